use super::{cyclic, engine::Engine, negacyclic};
use crate::{
    arch::Backend,
    dispatch::Auto,
    limb::{Limb, MAX_LIMBS},
    multiplier::{Operands, Shape},
    testing::{Pattern, Random, reference_product, reference_residue},
    tuning::{Threshold, Tuning},
};

#[track_caller]
fn check(auto: &Auto<'_>, n: usize, operands: Operands<'_>) {
    let shape = operands.shape();
    let mut product = vec![0; shape.product_len()];
    if shape.long * shape.short < 1 << 16 {
        product = reference_product(operands.long, operands.short);
    } else {
        crate::mul(&mut product, operands.long, operands.short).unwrap();
    }
    let poisoned = |len| vec![0xdead_beef_dead_beef; len];
    let mut residue = poisoned(n);
    cyclic::mul(auto, &mut residue, operands, &mut poisoned(cyclic::scratch_len(auto, n, shape)));
    assert!(residue == reference_residue(&product, n, 1), "B^{n} − 1, {shape:?}, {auto:?}");
    let mut small = poisoned(n);
    assert!(!cyclic::try_small(&mut small, operands) || small == residue, "B^{n} − 1, {shape:?}");
    let mut residue = poisoned(n + 1);
    let scratch = &mut poisoned(negacyclic::scratch_len(auto, n, shape));
    negacyclic::mul(auto, &mut residue, operands, scratch);
    assert!(residue == reference_residue(&product, n, -1), "B^{n} + 1, {shape:?}, {auto:?}");
}

#[test]
fn operands_of_any_length_give_the_least_residue() {
    let mut random = Random(1);
    for auto in Backend::available().map(Auto::on) {
        for n in 1..=70 {
            for pattern in Pattern::ALL {
                for longest in [n, 4 * n] {
                    let u = pattern.operand(1 + random.below(longest), &mut random);
                    let v = pattern.operand(1 + random.below(longest), &mut random);
                    check(&auto, n, Operands::product(&u, &v));
                    check(&auto, n, Operands::square(&u));
                }
            }
        }
    }
}

/// A tuning whose only transform is `engine`, from 100 limbs on.
fn only(engine: Engine, backend: Backend) -> Tuning {
    let from = |own| {
        if own == engine { Threshold { product: 100, square: 100 } } else { Threshold::NEVER }
    };
    Tuning {
        complex_fft: from(Engine::ComplexFft),
        schoenhage_strassen: from(Engine::SchoenhageStrassen),
        ntt: from(Engine::Ntt),
        ..*Tuning::of(backend)
    }
}

#[test]
fn every_engine_wraps_around() {
    let mut random = Random(2);
    for backend in Backend::available() {
        for engine in [Engine::ComplexFft, Engine::SchoenhageStrassen, Engine::Ntt] {
            let auto = Auto { tuning: &only(engine, backend), ..Auto::on(backend) };
            let n = 1024;
            assert_eq!(Engine::choose(&auto, n, Shape::product(n, n)), Some(engine));
            assert_eq!(cyclic::algorithm_for(&auto, n, Shape::product(n, n)), engine.algorithm());
            for pattern in Pattern::ALL {
                let (u, v) = (pattern.operand(n + 3, &mut random), pattern.operand(n, &mut random));
                check(&auto, n, Operands::square(&v));
                check(&auto, n, Operands::product(&u, &v));
                check(&auto, n, Operands::product(&u[..n], &v[..n / 3]));
            }
        }
    }
}

#[test]
fn suggested_lengths_and_their_neighbours_are_exact() {
    let mut random = Random(3);
    for auto in Backend::available().map(Auto::on) {
        for wanted in [90, 150, 210, 333, 500, 800, 1300, 2048, 5000] {
            let suited = cyclic::next_len(auto.backend, wanted);
            for n in [suited, suited + 2, negacyclic::next_len(auto.backend, wanted)] {
                let (u, v) =
                    (random.limbs(n), Pattern::Runs.operand(n - random.below(n / 2), &mut random));
                check(&auto, n, Operands::product(&u, &v));
            }
        }
    }
}

/// Operands and products that are 0, 1 or −1 modulo the factors of B^n − 1.
#[test]
fn residues_at_the_edges_of_each_factor_are_exact() {
    let n = 128;
    let mut operands: Vec<Vec<Limb>> = vec![vec![1], vec![2], vec![Limb::MAX - 1]];
    for len in [n / 4, n / 2, n] {
        operands.push(vec![Limb::MAX; len]);
        operands.push([vec![Limb::MAX - 1], vec![Limb::MAX; len - 1]].concat());
        operands.extend([0, 1, 2].map(|low| [vec![low], vec![0; len - 1], vec![1]].concat()));
    }
    // Padded, so that they take the same way as full operands.
    operands.iter_mut().for_each(|u| u.resize(n + 1, 0));
    for auto in Backend::available().map(Auto::on) {
        for u in &operands {
            check(&auto, n, Operands::square(u));
            operands.iter().for_each(|v| check(&auto, n, Operands::product(u, v)));
        }
    }
}

#[test]
fn a_tight_budget_is_kept() {
    let mut random = Random(4);
    let auto = Auto { budget: 4096, ..Auto::on(Backend::current()) };
    for (n, un, vn) in [(3072, 3072, 3000), (3001, 9000, 2000), (5000, 2600, 2500)] {
        for pattern in [Pattern::Random, Pattern::AllOnes] {
            let (u, v) = (pattern.operand(un, &mut random), pattern.operand(vn, &mut random));
            for operands in [Operands::product(&u, &v), Operands::square(&v)] {
                assert!(cyclic::scratch_len(&auto, n, operands.shape()) <= auto.budget);
                assert!(negacyclic::scratch_len(&auto, n, operands.shape()) <= auto.budget);
                check(&auto, n, operands);
            }
        }
    }
}

#[test]
fn suggested_lengths_are_monotone_and_near() {
    for backend in Backend::available() {
        assert_eq!(cyclic::next_len(backend, 2048), 2048);
        for next_len in [cyclic::next_len, negacyclic::next_len] {
            let (mut n, mut before) = (1, 0);
            while n < MAX_LIMBS {
                let len = next_len(backend, n);
                assert!(n <= len && 2 * len < 3 * n && before <= len, "{backend:?}: {n} → {len}");
                // No length with 2·len + 3 ≥ 3n is rounded up to `len`.
                let too_far = (2 * len + 3) / 3;
                assert!(too_far >= len || next_len(backend, too_far) < len, "{backend:?}: {len}");
                assert_eq!(next_len(backend, len), len, "{backend:?}: {n}");
                // The worst ratio comes just after a suggested length.
                (n, before) = ((n + 1 + n / 4096).min(len + 1).max(n + 1), len);
                n = if n > 1 << 20 { len + 1 + len / 4096 } else { n };
            }
        }
    }
}

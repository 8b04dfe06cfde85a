use super::{Context, Method, both_moduli, contexts, tunings::only};
use crate::{
    arch::Backend,
    limb::{Limb, MAX_LIMBS},
    multiplier::{Operands, Shape},
    plan::{self, method::TransformRing, next_len},
    request::Request,
    testing::{Pattern, Random, check_request},
};

/// Modulo both B^n − 1 and B^n + 1, by a plan and by the way in that small requests take.
#[track_caller]
fn check(context: &Context<'_>, n: usize, operands: Operands<'_>) {
    for wanted in both_moduli(n) {
        super::check(*context, wanted, operands);
        if context.backend == Backend::current() {
            check_request(wanted, operands, 0, |result, _| {
                plan::solve(|_| wanted, result, operands).map(|()| 0).unwrap()
            });
        }
    }
}

#[test]
fn operands_of_any_length_give_the_least_residue() {
    let mut random = Random(1);
    for context in contexts() {
        for n in 1..=70 {
            for pattern in Pattern::ALL {
                for longest in [n, 4 * n] {
                    let u = pattern.operand(1 + random.below(longest), &mut random);
                    let v = pattern.operand(1 + random.below(longest), &mut random);
                    check(&context, n, Operands::product(&u, &v));
                    check(&context, n, Operands::square(&u));
                }
            }
        }
    }
}

#[test]
fn every_transform_wraps_around() {
    let mut random = Random(2);
    for builtin in contexts() {
        let rings = [
            TransformRing::Complex,
            TransformRing::Fermat,
            TransformRing::Primes,
            TransformRing::Hybrid,
        ];
        for (ring, n) in rings.into_iter().zip([4096, 4096, 4096, 4736]) {
            let context = Context { tuning: &only(ring, builtin.backend), ..builtin };
            let [minus, plus] =
                both_moduli(n).map(|wanted| Request { shape: Shape::product(n, n), wanted });
            assert!(matches!(context.choose(plus), Method::Transform(chosen) if chosen == ring));
            assert!(matches!(
                context.choose(minus),
                Method::Transform(TransformRing::Primes) | Method::CyclicSplit(_)
            ));
            assert_eq!(context.plan(minus).algorithm(), ring.algorithm());
            for pattern in Pattern::ALL {
                let (u, v) = (pattern.operand(n + 3, &mut random), pattern.operand(n, &mut random));
                check(&context, n, Operands::square(&v));
                check(&context, n, Operands::product(&u, &v));
                check(&context, n, Operands::product(&u[..n], &v[..n / 3]));
            }
        }
    }
}

#[test]
fn suggested_lengths_and_their_neighbours_are_exact() {
    let mut random = Random(3);
    for context in contexts() {
        for wanted in [90, 150, 210, 333, 500, 800, 1300, 2048, 5000] {
            let suited = next_len::cyclic(context.backend, wanted);
            for n in [suited, suited + 2, next_len::negacyclic(context.backend, wanted)] {
                let (u, v) =
                    (random.limbs(n), Pattern::Runs.operand(n - random.below(n / 2), &mut random));
                check(&context, n, Operands::product(&u, &v));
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
    for context in contexts() {
        for u in &operands {
            check(&context, n, Operands::square(u));
            operands.iter().for_each(|v| check(&context, n, Operands::product(u, v)));
        }
    }
}

#[test]
fn short_even_lengths_are_split() {
    for context in contexts() {
        let n = context.tuning.cyclic_split.next_multiple_of(96);
        let request = Request { shape: Shape::product(n, n), wanted: both_moduli(n)[0] };
        assert!(n <= 192 && matches!(context.choose(request), Method::CyclicSplit(at) if at == n));
    }
}

#[test]
fn suggested_lengths_are_monotone_and_near() {
    for backend in Backend::available() {
        assert_eq!(next_len::cyclic(backend, 2048), 2048);
        for next_len in [next_len::cyclic, next_len::negacyclic] {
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

use super::*;
use crate::{
    testing::{Pattern, Random, assert_product, check_shape, reference_product},
    transform::{
        complex::{
            OperandKind, lengths,
            tests::{backends, with_digits},
        },
        fermat::residue,
    },
};

fn check(backend: Backend, shape: Shape, patterns: &[Pattern]) {
    let len = scratch_len(backend, shape);
    check_shape(shape, patterns, len, |product, operands, scratch| {
        mul(backend, product, operands, scratch)
    });
}

/// An operand whose digits of `bits` bits are all nearly as large as digits get.
fn extremal(len: usize, bits: usize, negative: fn(usize) -> bool) -> Vec<Limb> {
    with_digits(len, bits, 1 << (bits - 1), negative)
}

fn poisoned(len: usize) -> Vec<Limb> {
    vec![0xfff7_dead_beef_0bad; len]
}

#[test]
fn small_shapes() {
    for backend in backends() {
        for long in (1..=6).chain((7..200).step_by(17)) {
            check(backend, Shape::square(long), &Pattern::ALL);
            for short in [1, long.div_ceil(3), long] {
                check(backend, Shape::product(long, short), &Pattern::ALL);
            }
        }
    }
}

#[test]
fn around_each_capacity() {
    let patterns = [Pattern::Random, Pattern::AllOnes, Pattern::EdgeLimbs];
    for backend in backends() {
        for length in lengths(backend).iter().take_while(|length| length.points <= 4096) {
            let n = length.capacity(OperandKind::Typical);
            for total in [n - 1, n, n + 1, n + 2, n + n / 50, n + n / 20] {
                check(backend, Shape::square(total / 2), &patterns);
                check(backend, Shape::product(total / 2, total - total / 2), &patterns);
            }
        }
    }
}

#[test]
fn long_operands_go_in_pieces() {
    for backend in backends() {
        for (long, short) in [(3000, 1), (5000, 40), (4001, 300), (2100, 1000), (30_000, 2000)] {
            check(backend, Shape::product(long, short), &Pattern::ALL);
        }
    }
}

#[test]
fn the_largest_shapes_have_plans() {
    for backend in backends() {
        for long in [MAX_SHORT_LIMBS, 2 * MAX_SHORT_LIMBS - 1, 2 * MAX_SHORT_LIMBS, 1 << 33] {
            let shape = Shape::product(long, MAX_SHORT_LIMBS);
            let plan = Plan::new(backend, shape);
            assert!(plan.piece_len.min(plan.for_worst(shape).piece_len) >= MAX_SHORT_LIMBS / 2);
        }
        assert!(!fits(backend, Shape::square(MAX_SHORT_LIMBS + 1)));
    }
}

#[test]
fn large_digits_are_refused_and_then_narrowed() {
    for backend in backends() {
        let mut refusals = 0;
        for (long, short) in (150..1500).step_by(90).map(|len| (len, len)).chain([(9000, 700)]) {
            let shape = Shape::product(long, short);
            let plan = Plan::new(backend, shape);
            let bits = plan.transform.digit_bits();
            let (u, v) = (extremal(long, bits, |_| true), extremal(short, bits, |_| false));
            let operands = Operands::product(&u, &v);
            let mut product = poisoned(long + short);
            let mut scratch = poisoned(scratch_len(backend, shape));
            let first = attempt(plan, &mut product, operands, &mut scratch);
            refusals += usize::from(first.is_err());
            mul(backend, &mut product, operands, &mut scratch);
            assert_product(&product, &u, &v, &format!("{backend:?}, {shape:?}"));
        }
        assert!(refusals > 0);
    }
}

#[test]
fn negacyclic_lengths_are_monotone_and_idempotent() {
    for backend in backends() {
        let mut last = 0;
        for n in (1..3000).chain((3000..180_000).step_by(97)) {
            let next = negacyclic::next_len(backend, n).unwrap();
            assert!(next >= n.max(last));
            assert_eq!(negacyclic::next_len(backend, next), Some(next));
            assert!(negacyclic::fits(backend, next));
            last = next;
        }
        assert_eq!(negacyclic::next_len(backend, MAX_SHORT_LIMBS + 1), None);
    }
}

#[test]
fn negacyclic_products() {
    let mut random = Random(1);
    for backend in backends() {
        for n in (1..=130).chain([304, 1024]).filter(|&n| negacyclic::fits(backend, n)) {
            let mut operands: Vec<_> =
                Pattern::ALL.iter().map(|pattern| pattern.operand(n, &mut random)).collect();
            operands.extend((17..=21).map(|bits| extremal(n, bits, |_| true)));
            for u in &operands {
                let v = &operands[random.below(operands.len())][..n - random.below(2) * n / 3];
                for operands in [Operands::square(u), Operands::product(u, v)] {
                    let (mut got, mut expected) = (poisoned(n + 1), poisoned(n + 1));
                    let mut scratch =
                        poisoned(negacyclic::scratch_len(backend, n, operands.square));
                    negacyclic::mul(backend, &mut got, operands, &mut scratch);
                    let product = reference_product(operands.long, operands.short);
                    residue::reduce(backend, &mut expected, &product);
                    assert_eq!(got, expected, "{backend:?}, n = {n}");
                }
            }
        }
    }
}

#[test]
fn a_prepared_operand_takes_any_other() {
    let mut random = Random(2);
    for backend in backends() {
        for (vn, expected_un) in [(1, 1), (300, 300), (1200, 1200), (200, 5000), (2400, 100)] {
            let plan = prepared::Plan::new(backend, vn, expected_un).unwrap();
            for large_digits in [false, true] {
                let mut operand = |len| match large_digits {
                    true => extremal(len, 18, |_| true),
                    false => random.limbs(len),
                };
                let v = operand(vn);
                let mut stored = poisoned(plan.stored_len());
                plan.prepare(&mut stored, &v);
                for un in [1, expected_un.div_ceil(2), expected_un, expected_un + 1, 7001] {
                    let u = operand(un);
                    let mut product = poisoned(un + vn);
                    plan.mul(&mut product, &u, &v, &stored, &mut poisoned(plan.scratch_len(un)));
                    assert_product(&product, &u, &v, &format!("{backend:?}, {un} × {vn}"));
                }
            }
        }
    }
}

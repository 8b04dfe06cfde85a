use super::*;
use crate::{
    multiplier::Shape,
    nat::WrapModulus,
    plan::Context,
    testing::{Pattern, Random, assert_product, check_request, check_shape},
    transform::{
        complex::tests::{backends, with_digits},
        sum::tests::check_sums,
    },
    tuning::limits::COMPLEX_FFT as MAX_SHORT_LIMBS,
};

fn attempts(backend: Backend, shape: Shape) -> [ComplexPlan; 2] {
    let first = plan(backend, 1, Task::of(shape.whole()));
    [first, for_any_operands(&first).unwrap()]
}

/// Each attempt, in exactly its scratch. Only the first may be refused.
fn check(backend: Backend, shape: Shape, patterns: &[Pattern]) {
    let ([first, second], solver) = (attempts(backend, shape), &Context::builtin(backend));
    let [first, second]: [&Convolution<dyn Transform>; 2] = [&first, &second];
    for plan in [first, second] {
        check_shape(shape, patterns, plan.scratch_len(solver), |product, operands, scratch| {
            if plan.solve(product, operands.into(), scratch, solver).is_err() {
                convolution::mul_by_first(&[second], product, operands, solver).unwrap();
            }
        });
    }
}

/// An operand whose digits of `bits` bits are all nearly as large as digits get.
fn extremal(len: usize, bits: usize, negative: fn(usize) -> bool) -> Vec<Limb> {
    with_digits(len, bits, 1 << (bits - 1), negative)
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
fn long_operands_go_in_blocks() {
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
            for plan in attempts(backend, shape) {
                assert!(
                    matches!(plan.way, Way::Whole(blocks) if blocks.len >= MAX_SHORT_LIMBS / 2)
                );
            }
        }
    }
}

#[test]
fn the_largest_square_wraps_and_has_blocks_to_fall_back_on() {
    for backend in backends() {
        let [first, second] = attempts(backend, Shape::square(MAX_SHORT_LIMBS));
        assert_eq!((first.task.source, second.task.source), (Source::Itself, Source::Limbs));
        assert!(matches!(second.way, Way::Whole(blocks) if blocks.len < MAX_SHORT_LIMBS));
    }
    // The same way on a short transform.
    let (backend, u) = (Backend::current(), Random(2).limbs(150));
    let fft = Fft::widest(backend, &lengths(backend)[4], OperandKind::Worst);
    let plan = ComplexPlan::in_blocks(fft, Task::of(Shape::square(150).whole()), 0).unwrap();
    assert!(matches!(plan.way, Way::Whole(blocks) if blocks.len < 150));
    crate::testing::check_convolution(backend, &plan, Operands::square(&u));
}

#[test]
fn large_digits_are_refused_and_then_narrowed() {
    for backend in backends() {
        let mut refusals = 0;
        for (long, short) in (150..1500).step_by(90).map(|len| (len, len)).chain([(9000, 700)]) {
            let shape = Shape::product(long, short);
            let (first, solver) = (attempts(backend, shape)[0], Context::builtin(backend));
            let bits = first.transform.digit_bits();
            let (u, v) = (extremal(long, bits, |_| true), extremal(short, bits, |_| false));
            let (first, mut product): (&Convolution<dyn Transform>, _) =
                (&first, vec![7; long + short]);
            let scratch = &mut vec![7; first.scratch_len(&solver)];
            refusals += usize::from(
                first
                    .solve(&mut product, Operands::product(&u, &v).into(), scratch, &solver)
                    .is_err(),
            );
            solver
                .mul_with(
                    crate::Algorithm::ComplexFft,
                    None,
                    &mut product,
                    Operands::product(&u, &v),
                )
                .unwrap();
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
            let next = next_wrapping_len(backend, n).unwrap();
            assert!(next >= n.max(last));
            assert_eq!(next_wrapping_len(backend, next), Some(next));
            assert!(wrapping_at(backend, next).is_some());
            last = next;
        }
        assert_eq!(next_wrapping_len(backend, MAX_SHORT_LIMBS + 1), None);
    }
}

#[test]
fn negacyclic_products() {
    let mut random = Random(1);
    for backend in backends() {
        for n in (1..=130).chain([304, 1024]).filter(|&n| wrapping_at(backend, n).is_some()) {
            let mut operands: Vec<_> =
                Pattern::ALL.iter().map(|pattern| pattern.operand(n, &mut random)).collect();
            operands.extend((17..=21).map(|bits| extremal(n, bits, |_| true)));
            for u in &operands {
                let v = &operands[random.below(operands.len())][..n - random.below(2) * n / 3];
                for operands in [Operands::square(u), Operands::product(u, v)] {
                    let (request, solver) = (
                        operands.shape().modulo(WrapModulus::negacyclic(n)),
                        &Context::builtin(backend),
                    );
                    let plan: &Convolution<dyn Transform> = &plan(backend, 1, Task::of(request));
                    check_request(
                        request.wanted,
                        operands,
                        plan.scratch_len(solver),
                        |residue, scratch| {
                            plan.solve(residue, operands.into(), scratch, solver).unwrap_or_else(
                                |_| {
                                    // The same request again, which may now fall back on the whole product.
                                    let plan = solver.plan(request);
                                    plan.run(residue, operands, &mut vec![7; plan.scratch_len])
                                },
                            )
                        },
                    );
                }
            }
        }
    }
}

#[test]
fn planned_sums_of_random_factors_are_not_refused() {
    let mut random = Random(3);
    for backend in backends() {
        for long in (1..4).chain((4..600).step_by(13)).chain([1024, 2500]) {
            let short = [long, long, 1 + random.below(long)][long % 3];
            let (shape, terms) = (Shape::product(long, short), 1 + random.below(MAX_TERMS));
            check_sums(&for_sums(backend, 2, shape, terms).unwrap(), shape, terms);
        }
    }
}

#[test]
fn sums_have_short_transforms_until_the_lengths_end() {
    for backend in backends() {
        let lengths = lengths(backend);
        for terms in 1..=MAX_TERMS {
            for len in std::iter::successors(Some(1), |len| Some(len + len / 9 + 1))
                .take_while(|&len| len <= 250_000)
            {
                let fft = for_sums(backend, 1, Shape::product(len, len), terms).unwrap();
                let single = &lengths[first_holding(lengths, 2 * len, OperandKind::Typical)];
                assert!(fft.capacity() >= 2 * len && 2 * fft.length().points <= 3 * single.points);
            }
            for shape in [Shape::product(1 << 20, 1), Shape::square(crate::MAX_LIMBS / 2)] {
                assert!(for_sums(backend, 1, shape, terms).is_none());
            }
        }
    }
}

use super::{Convolution, Task, Way, for_sums, next_wrapping_len, plan, reaches};
use crate::{
    MAX_LIMBS,
    arch::Backend,
    multiplier::Shape,
    nat::WrapModulus,
    request::{Request, Window},
    testing::{Pattern, check_convolution_on},
    transform::{MAX_TERMS, Transform, ntt::Format, sum::tests::check_sums},
};

fn check(backend: Backend, request: Request, patterns: &[Pattern]) -> Way {
    let plan = plan(backend, 1, Task::of(request));
    check_convolution_on(backend, &plan, patterns);
    plan.way
}

#[test]
fn planned_products_are_exact() {
    let mut in_blocks = 0;
    for backend in Backend::available() {
        for (long, short) in [(1, 1), (65, 64), (700, 700), (3000, 1), (9000, 200), (60_000, 900)] {
            for shape in [Shape::product(long, short), Shape::square(short)] {
                let way = check(backend, shape.whole(), &Pattern::ALL[..3]);
                in_blocks +=
                    usize::from(matches!(way, Way::Whole(blocks) if blocks.len < shape.long));
            }
        }
    }
    assert!(in_blocks > 0);
}

#[test]
fn large_shapes_have_a_plan_within_four_times_the_product() {
    for backend in Backend::available() {
        let mut len = 2_000_000;
        while len <= MAX_LIMBS {
            for ratio in [2, 3, 5, 9, 40, 1000] {
                let shape = Shape::product(len - len / ratio, len / ratio);
                let plan: &Convolution<dyn Transform> = &plan(backend, 1, Task::of(shape.whole()));
                assert!(
                    plan.scratch_len(&crate::plan::Context::builtin(backend)) <= len / 10 * 38,
                    "{shape:?}"
                );
            }
            len = if len == MAX_LIMBS { usize::MAX } else { MAX_LIMBS.min(len + len / 7) };
        }
    }
}

#[test]
fn wrapped_products_are_least_residues() {
    for backend in Backend::available() {
        for n in [128, 160, 176, 256, 704] {
            assert_eq!(next_wrapping_len(n - 3), Some(n));
            for modulus in [WrapModulus::cyclic(n), WrapModulus::negacyclic(n)] {
                let most = n + n / 4;
                assert!(reaches(n, most) && !reaches(n, most + 1));
                for shape in
                    [Shape::product(n, n), Shape::product(most, n + 1), Shape::square(most)]
                {
                    check(backend, shape.modulo(modulus), &Pattern::ALL);
                }
            }
        }
    }
}

#[test]
fn every_wrapping_length_has_its_reach() {
    let (mut n, backend) = (128, Backend::current());
    while let Some(len) = next_wrapping_len(n).filter(|&len| len <= MAX_LIMBS) {
        let request = Shape::square(len).modulo(WrapModulus::cyclic(len));
        assert_eq!(plan(backend, 1, Task::of(request)).transform.reach(), len + len / 4);
        n = len + 1;
    }
}

#[test]
fn middle_products_keep_their_bound() {
    for backend in Backend::available() {
        for n in (300..1100).step_by(61) {
            let way = check(
                backend,
                Shape::product(2 * n, n).window(Window::estimate(n, n)),
                &Pattern::ALL[..4],
            );
            assert!(matches!(way, Way::Middle(_)));
        }
    }
}

#[test]
fn planned_sums_are_exact() {
    for backend in Backend::available() {
        for (long, short, terms) in
            [(1, 1, 4), (64, 64, 2), (65, 64, 1), (704, 704, 3), (3000, 9, 2)]
        {
            let shape = Shape::product(long, short);
            check_sums(&for_sums(backend, 2, shape, terms).unwrap(), shape, terms);
        }
    }
}

#[test]
fn the_format_of_a_sum_counts_its_terms() {
    let backend = Backend::current();
    for terms in 1..=MAX_TERMS {
        let ends =
            Format::ALL[..2].iter().map(|format| format.max_terms() / terms * format.bytes / 8);
        for short in ends.flat_map(|end| [end, end + 1]).chain([MAX_LIMBS / 2]) {
            for long in (8..16).map(|eighths| (short * eighths / 8).min(MAX_LIMBS - short)) {
                let ntt = for_sums(backend, 1, Shape::product(long, short), terms).unwrap();
                let format = ntt.format();
                assert!(terms * format.coefficients(short) <= format.max_terms());
                assert!(ntt.capacity() >= long + short);
            }
        }
        assert!(for_sums(backend, 1, Shape::product(MAX_LIMBS, 1), terms).is_none());
    }
}

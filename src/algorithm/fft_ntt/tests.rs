use super::{Convolution, Task, Way, for_sums, next_wrapping_len, plan};
use crate::{
    MAX_LIMBS,
    arch::Backend,
    multiplier::Shape,
    nat::WrapModulus,
    plan::Context,
    request::{Request, Window},
    testing::{Pattern, check_convolution_on},
    transform::{MAX_TERMS, Transform, sum::tests::check_sums},
    tuning::limits,
};

fn check(backend: Backend, request: Request, patterns: &[Pattern]) -> Way {
    let plan = plan(backend, 2, Task::of(request));
    check_convolution_on(backend, &plan, patterns);
    plan.way
}

#[test]
fn planned_products_are_exact() {
    let mut in_blocks = 0;
    for backend in Backend::available() {
        for (long, short) in [(1, 1), (38, 37), (700, 700), (3000, 1), (9000, 200), (60_000, 900)] {
            for shape in [Shape::product(long, short), Shape::square(short)] {
                let way = check(backend, shape.whole(), &Pattern::ALL[..3]);
                in_blocks +=
                    usize::from(matches!(way, Way::Whole(blocks) if blocks.len < shape.long));
            }
        }
    }
    assert!(in_blocks > 0);
}

/// At 38 bits, 9,728 limbs fill 2^14 digits. An operand of a multiple of 38 limbs has a digit past its top.
#[test]
fn products_that_just_fill_or_pass_a_power_of_two_of_digits_wrap_around() {
    for backend in Backend::available() {
        for shape in [4864, 4865, 4950]
            .into_iter()
            .flat_map(|len| [Shape::square(len), Shape::product(len + 38, len - 38)])
        {
            let plan = plan(backend, 1, Task::of(shape.whole()));
            assert_eq!(plan.transform.capacity(), 38 << 8, "{shape:?}");
            check_convolution_on(backend, &plan, &Pattern::ALL[..3]);
        }
    }
}

#[test]
fn wrapped_products_are_least_residues() {
    for backend in Backend::available() {
        for n in [1024, 1056, 1216, 2368] {
            assert_eq!(next_wrapping_len(backend, n - 3), Some(n));
            for shape in [Shape::product(n, n), Shape::product(n, n / 3), Shape::square(n)] {
                check(backend, shape.modulo(WrapModulus::negacyclic(n)), &Pattern::ALL);
            }
        }
    }
}

#[test]
fn middle_products_keep_their_bound() {
    for backend in Backend::available() {
        for n in (600..1500).step_by(161) {
            let request = Shape::product(2 * n, n).window(Window::estimate(n, n));
            assert!(matches!(check(backend, request, &Pattern::ALL[..4]), Way::Middle(_)));
        }
    }
}

#[test]
fn planned_sums_are_exact() {
    for backend in Backend::available() {
        for (long, short, terms) in
            [(1, 1, 4), (38, 37, 2), (38, 38, 1), (704, 704, 3), (3000, 9, 2)]
        {
            let shape = Shape::product(long, short);
            check_sums(&for_sums(backend, 2, shape, terms).unwrap(), shape, terms);
        }
    }
}

#[test]
fn every_shape_within_the_limit_has_a_plan_that_cannot_be_refused() {
    for backend in Backend::available() {
        let shorts = std::iter::successors(Some(limits::FFT_NTT), |len| Some(len - len / 8));
        for short in shorts.take_while(|&len| len > 1000) {
            for long in [1, 2, 3, 5, 9, 40, MAX_LIMBS]
                .map(|ratio| ratio.saturating_mul(short).min(MAX_LIMBS - short))
            {
                let shape = Shape::product(long, short);
                for request in [shape.whole(), shape.window(Window::estimate(short, long - 1))] {
                    let plan = plan(backend, 2, Task::of(request));
                    assert!(plan.is_taken(), "{request:?}");
                    let len = (&plan as &Convolution<dyn Transform>)
                        .scratch_len(&Context::builtin(backend));
                    assert!(len <= 7 * shape.product_len() + 100_000, "{plan:?}");
                }
            }
            assert!(for_sums(backend, 1, Shape::product(short, short), MAX_TERMS).is_some());
        }
    }
}

//! The closed-form bounds, against exact plans.

use super::{Context, contexts, tunings::any_request};
use crate::{
    multiplier::{Operands, Shape},
    plan::Keeping,
    request::{Request, Wanted},
    testing::{Pattern, Random, any_tuning, check_request},
    tuning::{Threshold, Tuning},
};

/// Requests of all kinds, whose lengths are spread evenly over the powers of two.
fn requests(count: usize, random: &mut Random) -> Vec<Request> {
    let any = |_| {
        let Request { shape, wanted } = any_request(2 << random.below(27), random);
        let lopsided = Shape::product(shape.long, 1 + (shape.short >> random.below(16)));
        if wanted == Wanted::Whole && !shape.square {
            lopsided.whole()
        } else {
            Request { shape, wanted }
        }
    };
    (0..count).map(any).collect()
}

#[test]
fn the_fastest_plan_of_every_request_fits_in_its_bound() {
    for builtin in contexts() {
        let mut tightest = 0;
        for (request, threads) in
            requests(20_000, &mut Random(1)).into_iter().zip([1, 1, 2, 8].repeat(5000))
        {
            let (context, shape) = (Context { threads, ..builtin }, request.shape);
            let (exact, bound) = (context.plan(request).scratch_len, context.bounds(shape).fastest);
            assert!(exact <= bound, "{request:?} on {context:?}");
            tightest = tightest.max(100 * exact / bound);
            // A fresh window of a lopsided product trims its operands, which a spectrum cannot do.
            if request.wanted == Wanted::Whole || shape.ratio_below(4, 1) {
                Keeping::new(
                    context,
                    [shape.short, shape.long],
                    request.wanted,
                    |spectrum, scratch| {
                        assert!(
                            spectrum <= context.spectrum_bound(shape) && scratch <= bound,
                            "{request:?}"
                        );
                        true
                    },
                );
            }
        }
        assert!(tightest > 75, "the bound has become loose");
    }
}

#[test]
fn bounds_never_fall_as_a_shape_grows() {
    for (context, threads) in contexts().zip([1, 3].repeat(3)) {
        let context = Context { threads, ..context };
        for Request { shape, .. } in requests(10_000, &mut Random(2)) {
            let bounds = context.bounds_with_spectrum(shape);
            assert!(bounds.least <= bounds.fastest);
            for (long, short) in [(1, 0), (0, 1), (shape.long / 9, 0), (0, shape.short / 9)] {
                let grown = context
                    .bounds_with_spectrum(Shape::product(shape.long + long, shape.short + short));
                assert_eq!(bounds.then(grown), grown, "{shape:?}");
            }
        }
    }
}

#[test]
fn under_any_tuning_a_request_is_solved_in_its_least_bound_and_even_in_five_limbs() {
    let random = &mut Random(3);
    for builtin in contexts().flat_map(|context| [context; 30]) {
        let context = Context { tuning: &any_tuning(builtin.backend, random), ..builtin };
        let Request { shape, wanted } = any_request(2 << random.below(10), random);
        let pattern = Pattern::ALL[random.below(4)];
        let (u, v) = (pattern.operand(shape.long, random), pattern.operand(shape.short, random));
        let operands = if shape.square { Operands::square(&u) } else { Operands::product(&u, &v) };
        for len in [context.bounds(shape).least, if shape.long < 100 { 5 } else { 50 }] {
            check_request(wanted, operands, len, |result, scratch| {
                context.solve_to_fit(wanted, result, operands, scratch)
            });
        }
    }
}

#[test]
fn a_loaded_table_still_applies_with_workers_and_when_memory_is_short() {
    let builtin = Context { threads: 2, ..Context::simple() };
    let early = Threshold { product: 2000, square: 2000 };
    let tuning = &Tuning { ntt: early, fft_ntt: Threshold::NEVER, toom32: 77, ..*builtin.tuning };
    for context in (Context { tuning, ..builtin }).and_leaner() {
        assert_eq!(context.tuning, tuning);
        assert!(
            format!("{:?}", context.choose(Shape::product(3000, 3000).whole())).contains("Primes")
        );
    }
}

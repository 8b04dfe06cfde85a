//! No tuning file can cause a wrong product or a crash.

use super::{Context, both_moduli, check_within, contexts};
use crate::{
    arch::Backend,
    memory::LOCKER_LIMBS,
    multiplier::{Operands, Shape},
    plan::method::TransformRing,
    request::{Request, Wanted, Window},
    testing::{Pattern, Random, any_tuning},
    tuning::{
        Threshold, Tuning,
        limits::{self, SMALL_LIMBS, TINY_LIMBS, TINY_SCRATCH},
    },
};
use proptest::{prelude::*, sample::select, test_runner::RngSeed};

/// A tuning whose only transform is over `ring`, from as early as is legal for all of them.
pub fn only(ring: TransformRing, backend: Backend) -> Tuning {
    let from = |own: TransformRing, len: usize| {
        if own == ring { Threshold { product: len, square: len } } else { Threshold::NEVER }
    };
    Tuning {
        complex_fft: from(TransformRing::Complex, 100),
        schoenhage_strassen: from(TransformRing::Fermat, limits::LEAST_LARGE),
        ntt: from(TransformRing::Primes, limits::LEAST_LARGE),
        fft_ntt: from(TransformRing::Hybrid, limits::LEAST_LARGE),
        fermat_wrap: Threshold::NEVER,
        ..*Tuning::builtin(backend)
    }
}

pub fn any_request(longest: usize, random: &mut Random) -> Request {
    let long = 1 + random.below(longest);
    let shape = match random.below(4) {
        0 => Shape::square(long),
        1 => Shape::product(long, long),
        _ => Shape::product(long, 1 + random.below(long)),
    };
    let from = random.below(shape.product_len());
    let wanted = match random.below(6) {
        0 | 1 => Wanted::Whole,
        2 => Wanted::Window(Window::exact(from, 1 + random.below(shape.product_len() - from))),
        3 => Wanted::Window(Window::exact(shape.long * random.below(2), shape.short)),
        _ => both_moduli(
            (long + random.below(long) / 4)
                .next_multiple_of(1 << random.below(long.ilog2() as usize + 1)),
        )[random.below(2)],
    };
    Request { shape, wanted }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_file_that_loads_gives_right_results(seed: u64, builtin in select(contexts().collect::<Vec<_>>())) {
        let mut random = Random(seed);
        let tuning = &any_tuning(builtin.backend, &mut random);
        for longest in [20, 60, 60, 300, 300, 3000] {
            let Request { shape, wanted } = any_request(longest, &mut random);
            let budget = if random.below(4) == 0 { LOCKER_LIMBS } else { usize::MAX };
            let pattern = Pattern::ALL[random.below(4)];
            let (u, v) = (pattern.operand(shape.long, &mut random), pattern.operand(shape.short, &mut random));
            let operands = if shape.square { Operands::square(&u) } else { Operands::product(&u, &v) };
            check_within(Context { tuning, ..builtin }, budget, wanted, operands);
        }
    }

    #[test]
    fn any_file_plans_every_size_and_keeps_small_requests_on_the_stack(
        seed: u64,
        builtin in select(contexts().collect::<Vec<_>>()),
    ) {
        let mut random = Random(seed);
        let context = Context { tuning: &any_tuning(builtin.backend, &mut random), ..builtin };
        for _ in 0..300 {
            for (longest, frame) in [(TINY_LIMBS, TINY_SCRATCH), (SMALL_LIMBS, LOCKER_LIMBS)] {
                let request = any_request(longest, &mut random);
                prop_assert!(context.plan(request).scratch_len <= frame / 8 * 7, "{:?}", request);
            }
        }
        for log in [14, 17, 18, 19, 22, 27, 33] {
            let request = any_request(1 << log, &mut random);
            let len = Context { threads: 1 + log % 2, ..context }.plan(request).scratch_len;
            prop_assert!(len <= 40 * request.shape.product_len() + LOCKER_LIMBS, "{:?}", request);
        }
    }
}

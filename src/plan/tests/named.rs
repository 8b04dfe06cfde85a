//! Named algorithms from top to bottom.

use super::Context;
use crate::{
    algorithm::{
        Algorithm,
        call::probe_memory,
        cut::{Recursive, Rule},
        karatsuba, split,
        toom::{knuth, toom3, toom4, toom32},
    },
    arch::Backend,
    error::Error,
    multiplier::{Multiplier, Shape},
    plan::named::mul_toom,
    testing::{Counting, Pattern, check_shape},
};
use proptest::{prelude::*, sample::select, test_runner::RngSeed};

const RULES: [Rule<'_>; 6] =
    [split::RULE, karatsuba::RULE, toom32::RULE, toom3::RULE, toom4::RULE, knuth::RULE];

/// What reaches the simpler methods, given exactly the scratch asked for.
fn leaves(rule: Rule<'_>, cutoff: usize, shape: Shape) -> Vec<Shape> {
    let simpler = &Counting::on(Backend::current());
    let method = Recursive { rule, cutoff, simpler }.reaching(shape);
    check_shape(shape, &[Pattern::Random], method.scratch_len(shape), |p, o, s| {
        method.mul(p, o, s)
    });
    simpler.take_shapes()
}

#[test]
fn limb_products_at_1024_limbs() {
    for (rule, count) in [(karatsuba::RULE, 59_049), (split::RULE, 1_048_576)] {
        let made = leaves(rule, 1, Shape::product(1024, 1024));
        assert_eq!(made.len(), count);
        assert!(made.iter().all(|&leaf| leaf == Shape::product(1, 1)));
    }
}

#[test]
fn a_rule_does_the_top_level_whatever_the_cutoff() {
    for (rule, long, count) in [
        (split::RULE, 60, 4),
        (karatsuba::RULE, 60, 3),
        (karatsuba::RULE, 600, 10 * 3),
        (toom32::RULE, 90, 4),
        (toom32::RULE, 60, 4 + 1),
        (toom3::RULE, 60, 5),
        (toom3::RULE, 120, 5),
        (toom4::RULE, 60, 7),
        (toom4::RULE, 600, 10 * 7),
    ] {
        assert_eq!(leaves(rule, usize::MAX, Shape::product(long, 60)).len(), count, "{long}");
    }
}

#[test]
fn a_rule_recurses_down_to_its_cutoff_on_every_shape() {
    for rule in RULES {
        for (long, short) in (13..60).flat_map(|long| (13..=long).map(move |short| (long, short))) {
            let made = leaves(rule, 12, Shape::product(long, short));
            assert!(made.iter().all(|leaf| leaf.short <= 12), "{long} × {short}");
        }
    }
}

#[test]
fn a_huge_recursion_is_refused_without_planning_all_of_it() {
    // Planning these to the bottom would not end.
    let shape = Shape::product(0x0076_5432_10fe_dcba, 0x0045_6789_abcd_ef01);
    for rule in RULES {
        let method = Recursive { rule, cutoff: 1, simpler: &Counting::on(Backend::Portable) };
        assert_eq!(probe_memory(&method, shape), Err(Error::OutOfMemory));
    }
}

/// Whether it is among the transforms that are a hundred times slower than `auto`, or more.
fn is_slow(algorithm: Algorithm) -> bool {
    (Algorithm::Rader.rank()..=Algorithm::HarveyHoeven.rank()).contains(&algorithm.rank())
}

#[test]
fn the_deepest_recursions_fit_a_small_stack() {
    let work = || {
        for algorithm in Algorithm::all() {
            let long = if is_slow(algorithm) { 30 } else { 611 };
            check_shape(Shape::product(long, long * 5 / 8), &[Pattern::Random], 0, |p, o, _| {
                Context::simple().mul_with(algorithm, Some(1), p, o).unwrap()
            });
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

fn any_shape() -> impl Strategy<Value = Shape> {
    let len = || prop_oneof![1..12_usize, 1..80_usize, 1..400_usize];
    prop_oneof![
        len().prop_map(Shape::square),
        (len(), 0..3_usize).prop_map(|(len, more)| Shape::product(len + more, len)),
        (len(), len()).prop_map(|(un, vn)| Shape::product(un, vn)),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_algorithm_is_exact(
        algorithm in select(Algorithm::all().collect::<Vec<_>>()),
        shape in any_shape(),
        cutoff in proptest::option::of(prop_oneof![1..4_usize, 1..100_usize]),
        backend in select(Backend::available().collect::<Vec<_>>()),
        pattern in select(&Pattern::ALL[..]),
    ) {
        // Past this it would take most of the test's time.
        prop_assume!(!is_slow(algorithm) || shape.long <= 40);
        check_shape(shape, &[pattern], 0, |product, operands, _| {
            Context::builtin(backend).mul_with(algorithm, cutoff, product, operands).unwrap()
        });
    }

    #[test]
    fn toom_takes_any_shape_in_any_pieces(
        pieces in [2..=16_usize, 2..=16_usize],
        shape in any_shape(),
        pattern in select(&Pattern::ALL[..]),
    ) {
        check_shape(shape, &[pattern], 0, |product, operands, _| {
            mul_toom(pieces, product, operands).unwrap()
        });
    }
}

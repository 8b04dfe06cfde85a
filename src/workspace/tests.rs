use super::{Uses, with_workspace};
use crate::{
    arch::Backend,
    limb::Limb,
    memory::LOCKER_LIMBS,
    multiplier::Shape,
    nat,
    plan::{Bounds, Context},
    request::Wanted,
    testing::{Pattern, Random, in_workspace, lens_within, poisoned, product_of},
    transform::{Term, tally},
};

#[test]
fn what_a_loan_takes_comes_back_when_it_ends() {
    let bounds = Bounds { fastest: 3 * LOCKER_LIMBS, least: 100 };
    let done = with_workspace(&Context::simple(), bounds, |mut space| {
        let first = space.take(10);
        assert_eq!(space.lend().take_aligned(20).as_ptr().addr() % 64, 0);
        assert_eq!((first.len(), space.left()), (10, bounds.fastest - 10));
    });
    assert_eq!(done, Ok(()));
}

#[test]
fn the_least_bound_counts_even_if_the_fastest_is_lower() {
    let bounds = Bounds { fastest: 100, least: 2 * LOCKER_LIMBS };
    assert_eq!(with_workspace(&Context::simple(), bounds, |space| space.left()), Ok(bounds.least));
}

#[test]
fn a_spectrum_is_kept_only_if_it_pays_and_leaves_room_for_earlier_ones() {
    let (context, random) = (Context::simple(), &mut Random(1));
    let (u, v, shape) = (random.limbs(2000), random.limbs(2000), Shape::product(2000, 2000));
    let uses = Uses { other: 2000, wanted: Wanted::Whole, count: 5, buffers: 0 };
    let transforms = |len: usize, uses: Uses| {
        in_workspace(context, len, |mut space| {
            let mut space = space.lend();
            let kept = [space.keep(&u, uses), space.keep(&v, uses)];
            [(&v, &kept[0]), (&u, &kept[1])].map(|(other, by)| {
                let mut product = poisoned(4000);
                let count =
                    tally::during(|| _ = space.solve_by(Wanted::Whole, &mut product, other, by));
                assert!(product == product_of(&u, &v));
                count
            })
        })
    };
    let (for_one, spectrum) = in_workspace(context, 1 << 20, |mut space| {
        let mut space = space.lend();
        let use_len = space.keep(&u, uses).use_len();
        (use_len, (1 << 20) - space.left())
    });
    assert_eq!(transforms(for_one + 2 * spectrum, uses), [2, 2]);
    assert_eq!(transforms(for_one + 2 * spectrum - 1, uses), [2, 3]);
    assert_eq!(transforms(1 << 20, Uses { count: 1, ..uses }), [3, 3]);
    assert_eq!(transforms(context.bounds(shape).least, uses), [0, 0]);
}

#[test]
fn a_multiplicand_serves_other_requests_and_less_room_than_it_was_kept_for() {
    let (context, random) = (Context::simple(), &mut Random(2));
    let (u, v) = (random.limbs(5000), random.limbs(1500));
    in_workspace(context, 1 << 18, |mut space| {
        let mut space = space.lend();
        let kept =
            space.keep(&v, Uses { other: 1500, wanted: Wanted::Whole, count: 9, buffers: 0 });
        for (len, left) in [(1, 1 << 17), (1400, 1 << 17), (5000, 1 << 17), (1500, 900)] {
            let (mut space, mut product) = (space.lend(), poisoned(len + 1500));
            space.take(space.left() - left);
            space.solve_by(Wanted::Whole, &mut product, &u[..len], &kept);
            assert!(product == product_of(&u[..len], &v), "{len} in {left}");
        }
    });
}

#[test]
fn differences_of_products_come_in_twos_complement_with_or_without_spectra() {
    let (random, n) = (&mut Random(3), 900);
    for (context, pattern) in Backend::available()
        .map(Context::builtin)
        .flat_map(|context| Pattern::ALL.map(|pattern| (context, pattern)))
    {
        let numbers = [pattern.operand(n, random), random.limbs(n), pattern.operand(n - 9, random)];
        let terms = [([0, 1], true), ([2, 2], false), ([0, 0], true), ([1, 2], false)]
            .map(|(factors, is_subtracted)| Term { factors, is_subtracted });
        let mut expected: Vec<Limb> = vec![0; 2 * n + 1];
        for Term { factors: [u, v], is_subtracted } in terms {
            let add = if is_subtracted { nat::sub_assign } else { nat::add_assign };
            add(Backend::Portable, &mut expected, &product_of(&numbers[u], &numbers[v]));
        }
        for len in lens_within(context.bounds_of_sums(Shape::square(n), 3), random) {
            let mut sum = poisoned(2 * n + 1);
            in_workspace(context, len, |mut space| {
                let mut space = space.lend();
                let summer = space.summer(Shape::product(n, n), 4, 3);
                let summands = numbers.each_ref().map(|number| space.summand(&summer, number));
                let terms = terms.map(|Term { factors, is_subtracted }| Term {
                    factors: factors.map(|place| summands[place]),
                    is_subtracted,
                });
                space.sum(&summer, &mut sum, &terms);
            });
            assert!(sum == expected, "{pattern:?} in {len}");
        }
    }
}

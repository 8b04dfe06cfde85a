use super::{bounds, sqrtrem, sqrtrem_in, words};
use crate::{
    arch::Backend,
    limb::Limb,
    nat,
    ops::dividend::Dividend,
    plan::Context,
    testing::{
        Pattern, Random, any_tuning, eager_tuning, in_workspace, lens_within, poisoned, product_of,
    },
};

/// Radicands s² + r with known answers, for r of 0, 1, 2s and a random one.
fn check(
    len: usize,
    random: &mut Random,
    mut extract: impl FnMut(&mut [Limb], Dividend<'_>) -> usize,
) {
    for (pattern, kind) in
        Pattern::ALL.into_iter().flat_map(|pattern| (0..8).map(move |kind| (pattern, kind)))
    {
        let mut s = pattern.operand(len, random);
        s[len - 1] =
            if kind < 4 { s[len - 1] | 1 << 63 } else { (s[len - 1] >> random.below(64)).max(1) };
        let r = match kind % 4 {
            2 => product_of(&s, &[2]),
            3 => random.limbs(len - 1),
            small => vec![small],
        };
        let mut n = product_of(&s, &s);
        nat::add_assign(Backend::Portable, &mut n, &r);
        let (mut n, r, mut root) = (nat::trimmed(&n).to_vec(), nat::trimmed(&r), poisoned(len));
        let is_square = extract(&mut root, Dividend::Alone(&n)) == 0;
        assert!(root == s && is_square == r.is_empty(), "{len} alone, {pattern:?}, kind {kind}");
        root.fill(7);
        let rest_len = extract(&mut root, Dividend::InPlace(&mut n));
        assert!(root == s && n[..rest_len] == *r, "{len}, {pattern:?}, kind {kind}");
    }
}

/// The inverse root errs most at the ends of each range of its table.
#[test]
fn the_roots_of_one_and_two_limbs_are_right_beside_squares_across_the_table() {
    let mut random = Random(1);
    let edges =
        (128_u64..=512).flat_map(|index| [0, 1].map(|below| (index << 55).wrapping_sub(below)));
    for a in edges.chain((0..100_000).map(|_| random.limb() | 1 << 62)).filter(|a| a >> 62 != 0) {
        let square = a.isqrt().pow(2);
        for a in [a, square, (square - 1).max(1 << 62)] {
            assert_eq!(words::of_one(a), a.isqrt());
        }
        for a in [0, Limb::MAX].map(|low| u128::from(a) << 64 | u128::from(low)) {
            let square = a.isqrt().pow(2);
            for a in [a, square, (square - 1).max(1 << 126)] {
                let (root, rest) = words::corrected(a, words::estimate_of_two(a));
                assert_eq!((root.into(), rest), (a.isqrt(), a - a.isqrt().pow(2)));
            }
        }
    }
}

#[test]
fn short_roots_are_exact() {
    let mut random = Random(2);
    for len in (1..=45).chain([1, 2, 3].repeat(100)) {
        check(len, &mut random, |root, n| sqrtrem(root, n).unwrap());
    }
}

fn check_in_workspace(context: Context<'_>, len: usize, random: &mut Random) {
    let mut lens = lens_within(bounds(&context, len), random).into_iter().cycle();
    check(len, random, |root, n| {
        in_workspace(context, lens.next().unwrap(), |space| sqrtrem_in(space, root, n))
    });
}

#[test]
fn every_method_works_in_any_workspace_within_its_bounds() {
    let mut random = Random(3);
    for backend in Backend::available() {
        let context = Context { tuning: &eager_tuning(backend), ..Context::builtin(backend) };
        for len in [100, 301, 700].into_iter().take(2 + usize::from(backend == Backend::current()))
        {
            check_in_workspace(context, len, &mut random);
        }
    }
}

#[test]
fn any_tuning_takes_exact_roots() {
    let random = &mut Random(4);
    for backend in Backend::available().flat_map(|backend| [backend; 20]) {
        let context = Context { tuning: &any_tuning(backend, random), ..Context::builtin(backend) };
        let longest = 8 << random.below(5);
        check_in_workspace(context, 3 + random.below(longest), random);
    }
}

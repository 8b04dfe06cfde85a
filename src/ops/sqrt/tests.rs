use super::{run, scratch_len, sqrtrem, words};
use crate::{
    arch::Backend,
    limb::Limb,
    nat,
    ops::dividend::Dividend,
    plan::Context,
    testing::{Pattern, Random, eager_tuning, poisoned, product_of},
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

#[test]
fn the_root_of_a_limb_is_right_beside_squares_across_the_table() {
    let mut random = Random(1);
    let edges =
        (128_u64..=512).flat_map(|index| [0, 1].map(|below| (index << 55).wrapping_sub(below)));
    for a in edges.chain((0..100_000).map(|_| random.limb() | 1 << 62)).filter(|a| a >> 62 != 0) {
        let square = a.isqrt().pow(2);
        for a in [a, square, (square - 1).max(1 << 62)] {
            assert_eq!(words::of_one(a), (a.isqrt(), a - a.isqrt().pow(2)));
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

#[test]
fn every_method_keeps_to_its_scratch_and_a_budget_makes_it_leaner() {
    let mut random = Random(3);
    for backend in Backend::available() {
        let tuning = &eager_tuning(backend);
        let context = Context { tuning, ..Context::builtin(backend) };
        let lean = Context { budget: scratch_len(&context, 1000, true) * 2 / 3, ..context };
        assert!(scratch_len(&lean, 1000, true) <= lean.budget);
        let is_current = backend == Backend::current();
        for (context, len) in [(context, 100), (context, 301), (lean, 1000)]
            .into_iter()
            .take(2 + usize::from(is_current))
        {
            check(len, &mut random, |root, n| {
                let scratch = &mut poisoned(scratch_len(&context, len, n.wants_remainder()));
                run(&context, root, n, scratch)
            });
        }
    }
}

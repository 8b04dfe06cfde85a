use super::{
    KeptDivisor, bounds, bounds_up_to,
    choose::{DivisionMethod, Sizes, choose},
    divrem, divrem_in,
    estimate::{RECIPROCAL_SHORTFALL, ShortReciprocal},
    reciprocal,
};
use crate::{
    arch::{Backend, limbs::FastDivider},
    limb::Limb,
    nat,
    ops::dividend::{Dividend, Wants},
    plan::Context,
    testing::{
        Pattern, Random, any_tuning, eager_tuning, in_workspace, lens_within, poisoned, product_of,
    },
};

const PORTABLE: Backend = Backend::Portable;

/// Divisors of every pattern, and those at the ends of the range: B^n/2, B^n/2 + 1 and B^(n−1).
fn divisors(len: usize, random: &mut Random) -> Vec<Vec<Limb>> {
    let mut all: Vec<_> = Pattern::ALL.map(|pattern| pattern.operand(len, random)).into();
    all.extend([random.limbs(len), vec![0; len], vec![0; len], vec![Limb::MAX; len]]);
    all[6][len - 1] >>= random.below(64);
    (all[7][0], all[8][len - 1], all[9][len - 1]) = (1, 1 << 63, 1 << 63);
    all[7][len - 1] |= 1 << 63;
    all.iter_mut().for_each(|d| d[len - 1] = d[len - 1].max(1));
    all
}

/// Dividends q·d + r with known answers, for r of 0, 1, d − 1 and a random one.
fn check(
    qn: usize,
    d: &[Limb],
    random: &mut Random,
    mut divide: impl FnMut(Option<&mut [Limb]>, Dividend<'_>),
) {
    let (dn, nn) = (d.len(), qn + d.len() - 1);
    for kind in 0..4 {
        let mut q = Pattern::ALL[random.below(6)].operand(qn, random);
        q[qn - 1] = q[qn - 1].min(Limb::MAX / d[dn - 1].saturating_add(1) - 1);
        let mut r = if kind == 3 { random.limbs(dn) } else { vec![0; dn] };
        r[dn - 1] %= d[dn - 1];
        if kind > 0 && kind < 3 && d != [1] {
            r[0] = 1;
        }
        if kind == 2 && d != [1] {
            nat::sub_from(PORTABLE, &mut r, d);
        }
        let mut n = product_of(&q, d);
        nat::add_assign(PORTABLE, &mut n, &r);
        assert_eq!(n.pop(), Some(0));
        let (mut quotient, mut remainder) = (poisoned(qn), poisoned(dn));
        divide(Some(&mut quotient), Dividend::Apart(&n, &mut remainder));
        assert!(quotient == q && remainder == r, "{nn} by {dn}, kind {kind}");
        let mut in_place = n.clone();
        divide(Some(&mut quotient), Dividend::InPlace(&mut in_place));
        assert!(quotient == q && in_place[..dn] == r, "{nn} by {dn} in place, kind {kind}");
        remainder.fill(7);
        divide(None, Dividend::Apart(&n, &mut remainder));
        assert!(remainder == r, "{nn} by {dn} without the quotient, kind {kind}");
        quotient.fill(7);
        divide(Some(&mut quotient), Dividend::Alone(&n));
        assert!(quotient == q, "{nn} by {dn} alone, kind {kind}");
    }
}

/// Divides in a workspace of exactly each bound, and of a length between them.
fn check_in_workspace(context: Context<'_>, qn: usize, dn: usize, random: &mut Random) {
    let lens = [Wants::Quotient, Wants::Remainder, Wants::Both]
        .map(|wants| (wants, lens_within(bounds(&context, [qn + dn - 1, dn], wants), random)));
    for (index, d) in divisors(dn, random).into_iter().enumerate() {
        check(qn, &d, random, |quotient, n| {
            let (_, lens) =
                lens.iter().find(|(wants, _)| *wants == Wants::of(&quotient, &n)).unwrap();
            in_workspace(context, lens[index % 3], |space| divrem_in(space, quotient, n, &d));
        });
    }
}

#[test]
fn short_divisions_are_exact() {
    let mut random = Random(1);
    for dn in (1..=12).chain([14, 15, 31, 32, 33, 40, 41, 70]) {
        for qn in (1..=7).chain([11, 12, 31, 32, dn, dn + 1, 2 * dn + 1, 192, 193, 386]) {
            for d in divisors(dn, &mut random) {
                check(qn, &d, &mut random, |quotient, n| divrem(quotient, n, &d).unwrap());
            }
        }
    }
}

/// Limbs at the ends of their range put estimates in doubt and make their top limbs wrap around.
#[test]
fn operands_of_extreme_limbs_are_divided_exactly() {
    const MAX: Limb = Limb::MAX;
    let random = &mut Random(7);
    let mut extreme = |len: usize| -> Vec<Limb> {
        let (usual, rarity) = ([0, MAX][random.below(2)], 2 << random.below(4));
        let limbs = [0, 1, 2, 27, 1 << 63, (1 << 63) - 1, MAX - 28, MAX - 1, MAX, random.limb()];
        (0..len)
            .map(|_| if random.below(rarity) == 0 { limbs[random.below(10)] } else { usual })
            .collect()
    };
    for (backend, case) in
        Backend::available().flat_map(|backend| (0..12_000).map(move |case| (backend, case)))
    {
        let (context, dn, qn) =
            (Context::builtin(backend), 2 + case % 11 * (1 + case % 3), 1 + case / 7 % 37);
        let (n, mut d) = (extreme(qn + dn - 1), extreme(dn));
        d[dn - 1] = d[dn - 1].max(1);
        let (mut quotient, mut alone, mut rest) = (poisoned(qn), poisoned(qn), poisoned(dn));
        in_workspace(context, 2000, |mut space| {
            divrem_in(space.lend(), Some(&mut quotient), Dividend::Apart(&n, &mut rest), &d);
            divrem_in(space, Some(&mut alone), Dividend::Alone(&n), &d);
        });
        let mut back = product_of(&quotient, &d);
        nat::add_assign(PORTABLE, &mut back, &rest);
        let is_right = nat::compare(&back, &n).is_eq() && nat::compare(&rest, &d).is_lt();
        assert!(is_right && alone == quotient, "{n:x?} by {d:x?} on {backend:?}");
    }
}

#[test]
fn every_method_works_in_any_workspace_within_its_bounds() {
    let mut random = Random(2);
    for backend in Backend::available() {
        let tuning = &eager_tuning(backend);
        for (qn, dn) in [
            (2, 900),
            (30, 530),
            (33, 1300),
            (97, 97),
            (201, 200),
            (150, 230),
            (333, 60),
            (170, 400),
        ] {
            check_in_workspace(
                Context { tuning, ..Context::builtin(backend) },
                qn,
                dn,
                &mut random,
            );
        }
    }
}

#[test]
fn any_tuning_divides_exactly() {
    let random = &mut Random(3);
    for backend in Backend::available().flat_map(|backend| [backend; 40]) {
        let context = Context { tuning: &any_tuning(backend, random), ..Context::builtin(backend) };
        let [qn, dn] = [(); 2].map(|()| {
            let longest = 4 << random.below(6);
            1 + random.below(longest)
        });
        check_in_workspace(context, qn, dn, random);
    }
}

#[test]
fn memory_follows_the_shorter_of_the_quotient_and_the_divisor() {
    let context = &Context::builtin(Backend::current());
    for wants in [Wants::Quotient, Wants::Remainder, Wants::Both] {
        for dn in [2, 7, 33, 500] {
            assert!(bounds(context, [5_000_000, dn], wants).least <= 3 * dn + 200);
        }
        assert!(bounds(context, [300_040, 300_000], wants).least < 600);
    }
    let alone = |dn: usize| bounds(context, [dn + 40, dn], Wants::Quotient);
    assert_eq!(alone(300_000), alone(3000));
    check_in_workspace(*context, 5000, 33, &mut Random(6));
}

#[test]
fn the_bounds_up_to_a_size_serve_every_shorter_division() {
    let (random, context) = (&mut Random(8), &Context::builtin(Backend::current()));
    for _ in 0..20_000 {
        let longest = 4 << random.below(20);
        let [qn, dn] = [(); 2].map(|()| 1 + random.below(longest));
        let wants = if qn > dn && random.below(2) == 0 { Wants::Quotient } else { Wants::Both };
        assert!(
            bounds(context, [qn + dn - 1, dn], wants).least <= bounds_up_to(context, qn, dn).least
        );
    }
}

#[test]
fn the_chooser_reaches_every_method() {
    FastDivider::ask_cpu();
    let tuning = Context::builtin(Backend::Portable).tuning;
    let method = |qn, dn, wants_remainder| {
        choose(|| tuning, Sizes { qn, dn, n_top: Limb::MAX, d_top: 1 }, wants_remainder)
    };
    let long = |tail, in_blocks| DivisionMethod::Long(super::choose::Long { tail, in_blocks });
    assert_eq!(method(9, 1, true), DivisionMethod::OneLimb);
    assert_eq!(
        method(2, 2, true),
        FastDivider::known().map_or(DivisionMethod::Registers, DivisionMethod::TwoLimbs)
    );
    assert_eq!(method(9, 4, true), DivisionMethod::Registers);
    assert_eq!(method(3, 1000, true), DivisionMethod::TruncatedInRegisters(3));
    assert_eq!(method(20, 40, false), DivisionMethod::Truncated);
    assert_eq!(method(20, 20, true), DivisionMethod::School);
    assert_eq!(method(100, 100, true), long(0, false));
    assert_eq!(method(100, 1000, true), long(898, false));
    assert_eq!(method(9000, 9000, true), long(0, true));
}

#[test]
fn a_kept_divisor_takes_any_dividend() {
    let mut random = Random(4);
    let tuning = &eager_tuning(Backend::current());
    let context = Context { tuning, ..Context::simple() };
    for (dn, room) in [(8, usize::MAX), (33, usize::MAX), (130, usize::MAX), (130, 0)] {
        let divisor = KeptDivisor::new(&context, dn, room);
        let preparing = lens_within(divisor.preparing_bounds(&context), &mut random);
        let dividing = lens_within(divisor.bounds(&context), &mut random);
        for (index, d) in divisors(dn, &mut random).into_iter().enumerate() {
            let mut held = poisoned(divisor.held_len());
            in_workspace(context, preparing[index / 3 % 3], |space| {
                divisor.prepare(space, &mut held, &d)
            });
            for qn in [1, dn / 2, dn, dn + 1, dn + 2, 3 * dn + 1] {
                check(qn, &d, &mut random, |quotient, n| {
                    in_workspace(context, dividing[index % 3], |mut space| {
                        let space = space.lend();
                        divisor.ready(&space, [&d, &held]).divide(space, quotient, n);
                    });
                });
            }
        }
    }
}

/// X·(d + 1) ≤ B^2k < (X + shortfall)·d, for X = B^k + `inverse`.
fn assert_reciprocal(inverse: &[Limb], d: &[Limb], shortfall: Limb) {
    let (k, mut x) = (d.len(), [inverse, &[1]].concat());
    let power = [vec![0; 2 * k], vec![1]].concat();
    let mut product = product_of(&x, d);
    nat::add_assign(PORTABLE, &mut product, &x);
    assert!(nat::compare(&product, &power).is_le(), "too large for {d:x?}");
    nat::add_limb(&mut x, shortfall);
    assert!(nat::compare(&product_of(&x, d), &power).is_gt(), "too small for {d:x?}");
}

#[test]
fn reciprocals_keep_to_their_bounds() {
    let mut random = Random(5);
    let tuning = &eager_tuning(Backend::current());
    let context = Context { tuning, ..Context::simple() };
    for len in [2, 3, 47, 48, 49, 96, 97, 301, 640].into_iter().chain([2; 500]) {
        for mut d in divisors(len, &mut random) {
            d[len - 1] |= 1 << 63;
            let lens = lens_within(reciprocal::bounds(&context, len), &mut random);
            let mut inverse = poisoned(len);
            in_workspace(context, lens[random.below(3)], |space| {
                reciprocal::of_top(space, &mut inverse, (&d, 0))
            });
            assert_reciprocal(&inverse, &d, 13);
            let short = ShortReciprocal::new(super::estimate::top_pair(&d)).0;
            assert_reciprocal(&short, &d[len - 2..], RECIPROCAL_SHORTFALL - 1);
        }
    }
}

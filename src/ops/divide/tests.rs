use super::{
    Division, Divisor, divrem,
    estimate::{RECIPROCAL_SHORTFALL, ShortReciprocal},
    reciprocal,
};
use crate::{
    arch::Backend,
    limb::Limb,
    nat,
    ops::dividend::Dividend,
    plan::Context,
    testing::{Pattern, Random, eager_tuning, poisoned, product_of},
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
    mut divide: impl FnMut(&mut [Limb], Dividend<'_>),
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
        divide(&mut quotient, Dividend::Apart(&n, &mut remainder));
        assert!(quotient == q && remainder == r, "{nn} by {dn}, kind {kind}");
        let mut in_place = n.clone();
        divide(&mut quotient, Dividend::InPlace(&mut in_place));
        assert!(quotient == q && in_place[..dn] == r, "{nn} by {dn} in place, kind {kind}");
        quotient.fill(7);
        divide(&mut quotient, Dividend::Alone(&n));
        assert!(quotient == q, "{nn} by {dn} alone, kind {kind}");
    }
}

fn check_planned(context: Context<'_>, qn: usize, dn: usize, random: &mut Random) {
    let plans = [false, true].map(|wants| Division::new(context, qn + dn - 1, dn, wants));
    for d in divisors(dn, random) {
        check(qn, &d, random, |quotient, n| {
            let plan = &plans[usize::from(n.wants_remainder())];
            plan.run(quotient, n, &d, &mut poisoned(plan.scratch_len));
        });
    }
}

#[test]
fn short_divisions_are_exact() {
    let mut random = Random(1);
    for dn in (1..=12).chain([14, 15, 31, 32, 33, 40, 41, 70]) {
        for qn in (1..=7).chain([11, 12, dn, dn + 1, 2 * dn + 1, 121 - dn, 122 - dn]) {
            for d in divisors(dn, &mut random) {
                check(qn, &d, &mut random, |quotient, n| divrem(Some(quotient), n, &d).unwrap());
            }
        }
    }
}

#[test]
fn every_method_keeps_to_its_scratch() {
    let mut random = Random(2);
    for backend in Backend::available() {
        let tuning = &eager_tuning(backend);
        for (qn, dn) in
            [(2, 90), (30, 130), (97, 97), (201, 200), (150, 230), (333, 60), (170, 400)]
        {
            check_planned(Context { tuning, ..Context::builtin(backend) }, qn, dn, &mut random);
        }
    }
}

#[test]
fn a_budget_makes_it_leaner() {
    let context = Context::builtin(Backend::current());
    let tuning = &eager_tuning(context.backend);
    let context = Context { tuning, ..context };
    let mut last = Division::new(context, 2400, 1200, true).scratch_len;
    for _ in 0..2 {
        let lean = Context { budget: last * 2 / 3, ..context };
        last = Division::new(lean, 2400, 1200, true).scratch_len;
        assert!(last <= lean.budget);
        check_planned(lean, 1201, 1200, &mut Random(3));
    }
}

#[test]
fn a_long_dividend_needs_no_copy_of_itself() {
    let context = Context { budget: 4096, ..Context::builtin(Backend::current()) };
    for dn in [2, 7, 33] {
        assert!(Division::new(context, 5000, dn, true).scratch_len <= context.budget);
        let (division, spare_len) = Division::for_remainder(context, 5000, dn);
        assert!(spare_len == 0 && division.scratch_len <= context.budget);
        check_planned(context, 5001 - dn, dn, &mut Random(6));
    }
}

#[test]
fn a_prepared_divisor_takes_any_dividend() {
    let mut random = Random(4);
    let tuning = &eager_tuning(Backend::current());
    let context = Context { tuning, ..Context::simple() };
    for dn in [1, 2, 9, 33, 130] {
        let divisor = Divisor::new(context, dn);
        for d in divisors(dn, &mut random) {
            let mut held = poisoned(divisor.held_len());
            divisor.prepare(context, &mut held, &d, &mut poisoned(divisor.preparing_len(context)));
            for qn in [1, dn, dn + 1, dn + 2, 3 * dn + 1] {
                check(qn, &d, &mut random, |quotient, n| {
                    let plan = divisor.plan(context, qn + dn - 1, n.wants_remainder());
                    plan.run(Some(quotient), n, [&d, &held], &mut poisoned(plan.scratch_len()));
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
            let (mut inverse, scratch_len) = (poisoned(len), reciprocal::scratch_len(context, len));
            reciprocal::approximate(context, &mut inverse, &d, &mut poisoned(scratch_len));
            assert_reciprocal(&inverse, &d, 13);
            let short = ShortReciprocal::new(super::estimate::top_pair(&d)).0;
            assert_reciprocal(&short, &d[len - 2..], RECIPROCAL_SHORTFALL);
        }
    }
}

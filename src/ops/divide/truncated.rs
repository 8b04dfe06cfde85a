//! A quotient from the top limbs alone, and then its remainder from one product.
//!
//! The last limbs of a quotient hardly depend on the low limbs of the divisor. So the row of limb j
//! leaves out all but the divisor's top j + 2 limbs, which saves half of the work or more, and reads
//! only the dividend's limbs from `dn − 2` up. Such a row takes away too little, by less than B^(dn−1).
//! That is as if the dividend were larger, by less than 2 units of the last guard for each row.
//!
//! So the true quotient and guard are at most that far below those that are found, and they are less
//! than the [estimate's](super::estimate) own [`SHORTFALL`] above. If no whole number lies in that
//! range, the quotient is right. Otherwise, as for every exact quotient, it is that whole
//! number c or one less, and the sign of n − c·d decides. That difference is below 91·d/B in size, so
//! its sign shows modulo B^dn.
//!
//! The estimate never overflows its limbs. Every row's divisor is still at least B^(dn−1), and the rows
//! together take away no more than n.

use super::{
    estimate::{SHORTFALL, ShortReciprocal, is_in_doubt, joined, passes_top, top_pair},
    pieces, school,
};
use crate::{
    arch::{Backend, limbs, rarely},
    limb::Limb,
    memory,
    multiplier::Operands,
    nat,
    ops::dividend::Dividend,
    plan,
    tuning::limits::{QUOTIENT_IN_REGISTERS, SCHOOL_DIVISOR, SCHOOL_ONLY, SMALL_LIMBS},
};
use std::array;

/// As [`divrem`](super::divrem), if only the low `len` limbs of the quotient can be other than zero.
/// They are at most [`QUOTIENT_IN_REGISTERS`], and fewer than the divisor's.
#[inline(always)]
pub fn in_registers(len: usize, quotient: Option<&mut [Limb]>, n: Dividend<'_>, d: &[Limb]) {
    let quotient = quotient.unwrap_or_default();
    match len {
        1 => of_len::<1>(quotient, n, d),
        2 => of_len::<2>(quotient, n, d),
        3 => of_len::<3>(quotient, n, d),
        _ => of_len::<QUOTIENT_IN_REGISTERS>(quotient, n, d),
    }
}

#[inline(never)]
fn of_len<const LEN: usize>(quotient: &mut [Limb], n: Dividend<'_>, d: &[Limb]) {
    let (mut found, guard) = estimate_in_registers::<LEN>(n.limbs(), d);
    if n.wants_remainder() || is_near_whole(guard, LEN) {
        let mut checked = found;
        check(Backend::current(), &mut checked, guard, n, d);
        found = checked;
    }
    if let Some((low, high)) = quotient.split_first_chunk_mut::<LEN>() {
        *low = found;
        if let Some(top) = high.first_mut() {
            *top = 0;
        }
    }
}

#[inline(always)]
fn estimate_in_registers<const LEN: usize>(n: &[Limb], d: &[Limb]) -> ([Limb; LEN], Limb) {
    const MOST: usize = QUOTIENT_IN_REGISTERS;
    let dn = d.len();
    assert!(dn > LEN && dn >= 3 && n.len() >= dn + LEN - 1);
    let shift = (d[dn - 1] | 1).leading_zeros();
    let shifted = |u: &[Limb], at: usize| {
        let limb = |at: usize| u.get(at).copied().unwrap_or(0);
        joined(limb(at), limb(at.wrapping_sub(1)), shift)
    };
    // The first `LEN` + 1 limbs of the one array matter, and `LEN` + 2 of the other.
    let top: [Limb; MOST + 1] =
        array::from_fn(|at| if at <= LEN { shifted(d, dn - LEN - 1 + at) } else { 0 });
    let mut w: [Limb; MOST + 2] =
        array::from_fn(|at| if at <= LEN + 1 { shifted(n, dn - 2 + at) } else { 0 });
    let d_top = top_pair(&top[..=LEN]);
    let (reciprocal, mut found) = (ShortReciprocal::new(d_top), [0; LEN]);
    for at in (1..LEN).rev() {
        let (limb, guard) = reciprocal.estimate(top_pair(&w[..at + 3]));
        let (rest, row) = (&mut w[..at + 2], &top[LEN - at - 1..=LEN]);
        // Modulo B^n, taking q·D away is adding q·!D + q.
        let mut carry = limb;
        for (rest, d) in rest.iter_mut().zip(row) {
            (*rest, carry) = (!d).carrying_mul_add(limb, *rest, carry);
        }
        found[at] = limb;
        if passes_top(guard, top_pair(rest), d_top) {
            rarely();
            let (mut borrow, mut carry) = (false, true);
            for (rest, &d) in rest.iter_mut().zip(row) {
                (*rest, borrow) = rest.borrowing_sub(d, borrow);
            }
            for found in &mut found[at..] {
                (*found, carry) = found.carrying_add(0, carry);
            }
        }
    }
    let guard;
    (found[0], guard) = reciprocal.estimate(top_pair(&w[..3]));
    (found, guard)
}

/// As [`divrem`](super::divrem), for the lengths that [`school::estimate`] takes. If the quotient is not
/// wanted, it is the shorter of the two.
#[inline(never)]
pub fn by_rows(backend: Backend, quotient: Option<&mut [Limb]>, n: Dividend<'_>, d: &[Limb]) {
    memory::in_this_frame::<SCHOOL_DIVISOR, _>(
        #[inline(always)]
        |spare| {
            let quotient = quotient.unwrap_or_else(|| &mut spare[..=n.limbs().len() - d.len()]);
            let guard = school::estimate(backend, quotient, n.limbs(), d);
            if n.wants_remainder() || is_near_whole(guard, quotient.len()) {
                check(backend, quotient, guard, n, d);
            }
        },
    );
}

/// Whether a whole number lies within the error of an estimate of `len` limbs. Its last row is not
/// needed, and no more than [`SCHOOL_DIVISOR`] rows are ever truncated.
#[inline(always)]
fn is_near_whole(guard: Limb, len: usize) -> bool {
    let excess = 2 * (len - 1).min(SCHOOL_DIVISOR) as Limb;
    guard.wrapping_add(SHORTFALL) < SHORTFALL + excess
}

/// Makes an estimate into the quotient, and writes the remainder if that is wanted.
#[inline(always)]
fn check(backend: Backend, quotient: &mut [Limb], guard: Limb, mut n: Dividend<'_>, d: &[Limb]) {
    let mut is_unsure = is_near_whole(guard, quotient.len());
    if nat::add_limb(quotient, is_in_doubt(guard).into()) != 0 {
        // The whole number is too long to be the quotient, which is then the one below it.
        rarely();
        quotient.fill(Limb::MAX);
        is_unsure = false;
    }
    let top = match (&mut n, &*quotient) {
        // A product and a difference are quicker than a row that subtracts.
        (Dividend::Apart(n, place), &[limb]) => {
            let place = &mut place[..d.len()];
            nat::mul_1(backend, place, d, limb);
            nat::sub_from(backend, place, &n[..d.len()]);
            place[d.len() - 1]
        }
        (Dividend::InPlace(place), &[limb]) => {
            limbs::submul_1(backend, &mut place[..d.len()], d, limb);
            place[d.len() - 1]
        }
        (n, factor) => subtract_product(backend, n, &factor[..factor.len().min(d.len())], d),
    };
    if is_unsure & ((top as i64) < 0) {
        nat::sub_limb(quotient, 1);
        if let Some(place) = n.remainder(d.len()) {
            nat::add_assign(backend, place, d);
        }
    }
}

/// Takes `factor × d` from n modulo B^dn, and returns the top limb of the difference. The factor is no
/// longer than `d`, and shorter than [`SCHOOL_DIVISOR`].
#[inline(never)]
fn subtract_product(backend: Backend, n: &mut Dividend<'_>, factor: &[Limb], d: &[Limb]) -> Limb {
    memory::in_this_frame::<{ memory::FRAME_LIMBS - 16 }, _>(
        #[inline(always)]
        |frame| {
            let is_thin = factor.len() <= SCHOOL_ONLY;
            // Neither way to multiply allocates for pieces of these lengths.
            let room =
                if is_thin { &mut frame[..] } else { &mut frame[..SMALL_LIMBS + 2 * factor.len()] };
            pieces::subtract_product(backend, n, (factor.len(), d), room, |product, piece| {
                let operands = Operands::product(piece, factor);
                match is_thin {
                    true => limbs::mul(backend, product, operands.long, operands.short),
                    false => multiply_small(product, operands),
                }
            })
        },
    )
}

#[inline(never)]
fn multiply_small(product: &mut [Limb], operands: Operands<'_>) {
    plan::mul(product, operands).expect("so short a product never allocates");
}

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
//! number c or one less, and the sign of n − c·d decides. With at most 32 rows that difference is
//! below (27 + 2·32)·d/B in size, so its sign shows modulo B^dn.
//!
//! A run of ones that is [skipped](super::rows) takes away what its rows would have, to within 2/B
//! of a unit. The bound covers that, because the short reciprocal falls short by less than 17, not
//! 18.
//!
//! The estimate never overflows its limbs. Every row's divisor is still at least B^(dn−1), and the rows
//! together take away no more than n.

use super::{
    estimate::{
        SHORTFALL, ShortReciprocal, is_in_doubt, joined, normalising_shift, passes_top, top_pair,
        write_shifted,
    },
    pieces,
    rows::RowDivisor,
};
use crate::{
    arch::{Backend, limbs, rarely, unroll},
    limb::Limb,
    memory,
    multiplier::Operands,
    nat,
    ops::dividend::Dividend,
    plan,
    tuning::{
        kernels::DIFFERENCES_BY_COLUMNS,
        limits::{QUOTIENT_IN_REGISTERS, SCHOOL_DIVISOR},
    },
};
use std::array;

/// As [`divrem`](super::divrem), if only the low `len` limbs of the quotient can be other than zero.
/// They are at most [`QUOTIENT_IN_REGISTERS`], and fewer than the divisor's.
#[inline(always)]
pub fn in_registers(len: usize, quotient: Option<&mut [Limb]>, n: &mut Dividend<'_>, d: &[Limb]) {
    let quotient = quotient.unwrap_or_default();
    match len {
        1 => of_len::<1>(quotient, n, d),
        2 => of_len::<2>(quotient, n, d),
        3 => of_len::<3>(quotient, n, d),
        4 => of_len::<4>(quotient, n, d),
        5 => of_len::<5>(quotient, n, d),
        6 => of_len::<6>(quotient, n, d),
        _ => of_len::<QUOTIENT_IN_REGISTERS>(quotient, n, d),
    }
}

#[inline(never)]
fn of_len<const LEN: usize>(quotient: &mut [Limb], n: &mut Dividend<'_>, d: &[Limb]) {
    let (mut found, guard) = estimate_in_registers::<LEN>(n.limbs(), d);
    if n.wants_remainder() || is_near_whole(guard, LEN) {
        found = check(
            found,
            guard,
            (n, d),
            #[inline(always)]
            |n, &factor| match d.len() {
                ..=DIFFERENCES_BY_COLUMNS => subtract_by_columns(n, factor, d),
                _ => subtract_by_kernels(Backend::current(), n, &{ factor }, d),
            },
        );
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
    let shift = normalising_shift(d);
    // An array's length cannot depend on `LEN`. Only `LEN + 1` limbs of `top` are used, and `LEN +
    // 2` of `w`.
    let (d, n) = (
        (&d[dn - LEN - 1..], d.get(dn.wrapping_sub(LEN + 2))),
        (&n[dn - 3..][..LEN + 2], n.get(dn + LEN - 1)),
    );
    let top: [Limb; MOST + 1] = array::from_fn(|at| match at {
        0 => joined(d.0[0], d.1.copied().unwrap_or(0), shift),
        _ if at <= LEN => joined(d.0[at], d.0[at - 1], shift),
        _ => 0,
    });
    let mut w: [Limb; MOST + 2] = array::from_fn(|at| match at {
        _ if at <= LEN => joined(n.0[at + 1], n.0[at], shift),
        _ if at == LEN + 1 => joined(n.1.copied().unwrap_or(0), n.0[at], shift),
        _ => 0,
    });
    let d_top = top_pair(&top[..=LEN]);
    let (reciprocal, mut found) = (ShortReciprocal::new(d_top), [0; LEN]);
    // The compiler would not unroll a loop of so many rows, and the limbs would leave the registers.
    const { assert!(MOST == 7) };
    unroll!(AT in [6 5 4 3 2 1] {
        if AT < LEN {
            row(reciprocal, &mut found[AT..], &mut w[..AT + 3], &top[LEN - AT - 1..=LEN]);
        }
    });
    let guard;
    (found[0], guard) = reciprocal.estimate(top_pair(&w[..3]));
    (found, guard)
}

/// Finds the first limb of `found`, and takes its row from `w`, which has one limb more than `d`.
#[inline(always)]
fn row(reciprocal: ShortReciprocal, found: &mut [Limb], w: &mut [Limb], d: &[Limb]) {
    let ((limb, guard), rest) = (reciprocal.estimate(top_pair(w)), &mut w[..d.len()]);
    // Modulo B^n, taking q·D away is adding q·!D + q.
    let mut carry = limb;
    for at in 0..d.len() {
        (rest[at], carry) = (!d[at]).carrying_mul_add(limb, rest[at], carry);
    }
    found[0] = limb;
    if passes_top(guard, top_pair(rest), top_pair(d)) {
        rarely();
        let (mut borrow, mut carry) = (false, true);
        for at in 0..d.len() {
            (rest[at], borrow) = rest[at].borrowing_sub(d[at], borrow);
        }
        for found in found {
            (*found, carry) = found.carrying_add(0, carry);
        }
    }
}

/// As [`divrem`](super::divrem), for a quotient of 2 limbs or more that is shorter than both the divisor
/// and [`SCHOOL_DIVISOR`].
#[inline(never)]
pub fn by_rows(backend: Backend, quotient: Option<&mut [Limb]>, n: &mut Dividend<'_>, d: &[Limb]) {
    memory::in_this_frame::<SCHOOL_DIVISOR, _>(
        #[inline(always)]
        |spare| {
            let quotient = quotient.unwrap_or_else(|| &mut spare[..=n.limbs().len() - d.len()]);
            let guard = estimate_by_rows(backend, quotient, n.limbs(), d);
            if n.wants_remainder() || is_near_whole(guard, quotient.len()) {
                check(quotient, guard, (n, d), |n, factor| {
                    subtract_by_kernels(backend, n, factor, d)
                });
            }
        },
    );
}

#[inline(always)]
fn estimate_by_rows(backend: Backend, quotient: &mut [Limb], n: &[Limb], d: &[Limb]) -> Limb {
    memory::in_this_frame::<{ 4 * SCHOOL_DIVISOR }, _>(
        #[inline(always)]
        |frame| {
            let (qn, shift) = (quotient.len(), normalising_shift(d));
            let (room, frame) = frame.split_first_chunk_mut().expect("the frame has room");
            let ([top, w], _) = memory::carve(frame, [qn + 1, 2 * qn + 1]);
            let rows = RowDivisor::shifting(backend, (room, top), (d, shift));
            w[2 * qn] = write_shifted(backend, &mut w[qn - 1..2 * qn], (n, shift), d.len() - 2);
            let left = rows.try_top_limb(quotient, w, top);
            rows.estimate(quotient, left, w, top)
        },
    )
}

/// Whether a whole number lies within the error of an estimate of `len` limbs. Its last row is not
/// needed, and so adds no error.
#[inline(always)]
fn is_near_whole(guard: Limb, len: usize) -> bool {
    let excess = 2 * (len - 1) as Limb;
    guard.wrapping_add(SHORTFALL) < SHORTFALL + excess
}

/// Makes an estimate into the quotient, and writes the remainder if that is wanted. `subtract` takes
/// a quotient times `d` from the dividend, as [`subtract_by_columns`] does.
#[inline(always)]
fn check<Quotient: AsMut<[Limb]>>(
    mut quotient: Quotient,
    guard: Limb,
    (n, d): (&mut Dividend<'_>, &[Limb]),
    subtract: impl FnOnce(&mut Dividend<'_>, &Quotient) -> Limb,
) -> Quotient {
    let (mut is_unsure, mut carry) =
        (is_near_whole(guard, quotient.as_mut().len()), is_in_doubt(guard));
    for limb in quotient.as_mut() {
        (*limb, carry) = limb.carrying_add(0, carry);
    }
    if carry {
        // The whole number is too long to be the quotient, which is then the one below it.
        rarely();
        quotient.as_mut().fill(Limb::MAX);
        is_unsure = false;
    }
    let top = subtract(n, &quotient);
    if ((top & Limb::from(is_unsure) << 63) as i64) < 0 {
        let mut borrow = true;
        for limb in quotient.as_mut() {
            (*limb, borrow) = limb.borrowing_sub(0, borrow);
        }
        if let Some(place) = n.remainder(d.len()) {
            nat::add_assign(Backend::current(), place, d);
        }
    }
    quotient
}

/// Takes `factor × d` from n modulo B^dn, and returns the top limb of the difference. It keeps the factor
/// and the carries in registers, which beats calling a kernel while `d` is short.
#[inline(always)]
fn subtract_by_columns<const LEN: usize>(
    n: &mut Dividend<'_>,
    factor: [Limb; LEN],
    d: &[Limb],
) -> Limb {
    // Modulo B^n, taking q·D away is adding q·!D + q.
    let (mut carries, (low, high)) = (factor, d.split_at(d.len() - LEN));
    let mut column = |mut carry: Limb, d: Limb| {
        let limb;
        (limb, carry) = factor[0].carrying_mul_add(!d, carries[0], carry);
        for at in 1..LEN {
            (carries[at - 1], carry) = factor[at].carrying_mul_add(!d, carries[at], carry);
        }
        carries[LEN - 1] = carry;
        limb
    };
    match n {
        Dividend::Alone(n) => n.iter().zip(low).for_each(|(&n, &d)| _ = column(n, d)),
        Dividend::Apart(n, place) => {
            place.iter_mut().zip(*n).zip(low).for_each(|((place, &n), &d)| *place = column(n, d));
        }
        Dividend::InPlace(n) => n.iter_mut().zip(low).for_each(|(n, &d)| *n = column(*n, d)),
    }
    // The last columns are written out, so that the compiler drops their products beyond B^dn.
    let (mut top, limbs) = ([0; LEN], &n.limbs()[low.len()..][..LEN]);
    unroll!(AT in [0 1 2 3 4 5 6] {
        if let Some(top) = top.get_mut(AT) {
            *top = column(limbs[AT], high[AT]);
        }
    });
    if let Some(place) = n.remainder(d.len()) {
        place[low.len()..].iter_mut().zip(top).for_each(|(place, limb)| *place = limb);
    }
    top[LEN - 1]
}

/// The same by kernels, for a factor that is shorter than both `d` and [`SCHOOL_DIVISOR`].
#[inline(always)]
fn subtract_by_kernels(
    backend: Backend,
    n: &mut Dividend<'_>,
    factor: &[Limb],
    d: &[Limb],
) -> Limb {
    // The top limb of a quotient is often zero.
    let factor = &factor[..factor.len() - usize::from(matches!(factor, [_, .., 0]))];
    match (n, factor) {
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
        (Dividend::Alone(n), _) => {
            // Low limbs of the factor that are zero leave those of the dividend as they are.
            let zeros = nat::low_zeros(&factor[..factor.len() - 1]);
            let n = &mut Dividend::Alone(&n[zeros..]);
            subtract_in_pieces(backend, n, &factor[zeros..], &d[..d.len() - zeros])
        }
        (n, _) => subtract_in_pieces(backend, n, factor, d),
    }
}

#[inline(never)]
fn subtract_in_pieces(backend: Backend, n: &mut Dividend<'_>, factor: &[Limb], d: &[Limb]) -> Limb {
    memory::in_this_frame::<{ memory::FRAME_LIMBS - 16 }, _>(
        #[inline(always)]
        |room| {
            let multiply = |product: &mut [Limb], piece: &[Limb]| {
                plan::mul_by_school(backend, product, Operands::product(piece, factor));
            };
            pieces::subtract_product::<false>(backend, n, (factor.len(), d), room, multiply)
        },
    )
}

//! Division of a number by one limb.
//!
//! In long division each limb waits for the remainder of the one before, which takes two products
//! or a `div`. *Folding* waits for one product. With d normalised and B + v its reciprocal,
//! B² = (B + v)·d + c for some c from 1 to d. So a limb h of weight B² may be replaced by h·c, if the
//! quotient gains h·(B + v). The remainder stays two limbs long, and is reduced once, at the end.
//! The idea is Montgomery's for remainders, and Möller's for quotients.
//!
//! A remainder alone folds several limbs at once, each by its own power of B modulo d.

use super::{
    limb_divisor::LimbDivisor,
    native::{self, FastDivider},
    shifts::{shift, short_shift},
};
use crate::{
    arch::{Backend, rarely},
    limb::Limb,
    tuning::kernels::{
        FRACTIONS_BY_DIVIDER, FRACTIONS_BY_FOLDING, QUOTIENTS_BY_DIVIDER, REMAINDERS_BY_DIVIDER,
        REMAINDERS_BY_EIGHTS, REMAINDERS_BY_FOURS, REMAINDERS_BY_TWOS,
    },
};
use std::hint::select_unpredictable;

/// A divisor other than zero, as a plain limb or already prepared.
pub trait OneLimb: Copy {
    fn value(self) -> Limb;
    fn prepared(self) -> LimbDivisor;
}

impl OneLimb for Limb {
    #[inline(always)]
    fn value(self) -> Limb {
        self
    }

    #[inline(always)]
    fn prepared(self) -> LimbDivisor {
        LimbDivisor::new(self)
    }
}

impl OneLimb for LimbDivisor {
    #[inline(always)]
    fn value(self) -> Limb {
        self.value()
    }

    #[inline(always)]
    fn prepared(self) -> LimbDivisor {
        self
    }
}

/// `out = u / divisor`; returns the remainder.
///
/// # Safety
///
/// Both pointers must be valid for `len` limbs. They may overlap if `out >= u`.
#[inline(always)]
pub unsafe fn divrem_1(out: *mut Limb, u: *const Limb, len: usize, divisor: impl OneLimb) -> Limb {
    #[inline(never)]
    unsafe fn long(out: *mut Limb, u: *const Limb, len: usize, divisor: impl OneLimb) -> Limb {
        let (divisor, Some(last)) = (divisor.prepared(), len.checked_sub(1)) else { return 0 };
        // SAFETY: passed on from the caller.
        unsafe {
            let (u, len, top) = if divisor.shift() == 0 {
                let (top, over) = reduce_once(*u.add(last), divisor.normalised());
                *out.add(last) = over.into();
                (u, last, top)
            } else {
                // The dividend is shifted like the divisor, and then divided in place.
                let top = short_shift::<true>(out, u, len, divisor.shift()).unwrap_or_else(|| {
                    shift::<true>(Backend::current(), out, u, len, divisor.shift())
                });
                (out.cast_const(), len, top)
            };
            by_folding(out, |at| *u.add(at), len, top, divisor) >> divisor.shift()
        }
    }

    // SAFETY: the caller vouches for the limbs, and each is read before its place is written.
    unsafe {
        let (read, write) = (|at| *u.add(at), |at, limb| *out.add(at) = limb);
        by_divider(len, QUOTIENTS_BY_DIVIDER, divisor.value(), read, write)
            .unwrap_or_else(|| long(out, u, len, divisor))
    }
}

/// `out = u·B^fraction / divisor`; returns the remainder.
///
/// # Safety
///
/// `u` must be valid for `len` limbs, and `out` for `fraction` more. They may overlap if `out + fraction >= u`.
#[inline(always)]
pub unsafe fn divrem_1_past_the_point(
    out: *mut Limb,
    fraction: usize,
    u: *const Limb,
    len: usize,
    divisor: Limb,
) -> Limb {
    // SAFETY: the caller vouches for the limbs, and each is read before its place is written.
    unsafe {
        let read = |at: usize| at.checked_sub(fraction).map_or(0, |at| *u.add(at));
        let write = |at, limb| *out.add(at) = limb;
        let in_two_passes = || {
            let divisor = LimbDivisor::new(divisor);
            let rest = divrem_1(out.add(fraction), u, len, divisor);
            divide_fraction(out, fraction, rest, divisor)
        };
        by_divider(fraction + len, FRACTIONS_BY_DIVIDER, divisor, read, write)
            .unwrap_or_else(in_two_passes)
    }
}

/// `out = rest·B^len / divisor`; returns the new remainder.
///
/// # Safety
///
/// `out` must be valid for `len` limbs, and `rest` below the divisor.
#[inline(always)]
unsafe fn divide_fraction(out: *mut Limb, len: usize, rest: Limb, divisor: LimbDivisor) -> Limb {
    let mut rest = rest << divisor.shift();
    // SAFETY: passed on from the caller.
    unsafe {
        if len < FRACTIONS_BY_FOLDING {
            for at in (0..len).rev() {
                (*out.add(at), rest) = divisor.step(rest, 0);
            }
        } else {
            rest = by_folding(out, |_| 0, len, rest, divisor);
        }
    }
    rest >> divisor.shift()
}

/// `u mod divisor`
#[inline(always)]
pub fn mod_1(u: &[Limb], divisor: impl OneLimb) -> Limb {
    #[inline(always)]
    fn by_each(u: &[Limb], divisor: impl OneLimb) -> Limb {
        let divisor = divisor.prepared();
        let rest = match *u {
            [] => return 0,
            [low] => [low, 0],
            [ref below @ .., low, high] => fold_each(below, [low, high], divisor),
        };
        reduce(rest, divisor)
    }

    /// `u` has at least two limbs.
    #[inline(never)]
    fn by_groups<const GROUP: usize, const POWERS: usize, const NARROW: bool>(
        u: &[Limb],
        divisor: impl OneLimb,
    ) -> Limb {
        let ((below, top), divisor) =
            (u.split_last_chunk().expect("it is long"), divisor.prepared());
        reduce(fold_groups::<GROUP, POWERS, NARROW>(below, *top, divisor), divisor)
    }

    #[inline(never)]
    fn long(u: &[Limb], divisor: impl OneLimb) -> Limb {
        // The top three bits tell how large a group can be narrow.
        match (u.len(), divisor.value() >> 61) {
            (..REMAINDERS_BY_TWOS, _) => by_each(u, divisor),
            (REMAINDERS_BY_EIGHTS.., 0) => by_groups::<8, 10, true>(u, divisor),
            (REMAINDERS_BY_FOURS.., ..2) => by_groups::<4, 6, true>(u, divisor),
            (_, ..4) => by_groups::<2, 4, true>(u, divisor),
            (REMAINDERS_BY_EIGHTS.., _) => by_groups::<8, 10, false>(u, divisor),
            (REMAINDERS_BY_FOURS.., _) => by_groups::<4, 6, false>(u, divisor),
            _ => by_each(u, divisor),
        }
    }

    by_divider(u.len(), REMAINDERS_BY_DIVIDER, divisor.value(), |at| u[at], |_, _| ())
        .unwrap_or_else(|| long(u, divisor))
}

/// Long division by the CPU's divider, if that is the fastest way.
#[inline(always)]
fn by_divider(
    len: usize,
    most: usize,
    divisor: Limb,
    read: impl Fn(usize) -> Limb,
    mut write: impl FnMut(usize, Limb),
) -> Option<Limb> {
    if (1..=most).contains(&len)
        && divisor != 0
        && let Some(divider) = FastDivider::known()
    {
        let top = read(len - 1);
        let (quotient, mut rest) = if divisor >> 63 == 1 {
            let (rest, over) = reduce_once(top, divisor);
            (over.into(), rest)
        } else {
            // SAFETY: 0 is below the divisor.
            unsafe { divider.step(0, top, divisor) }
        };
        write(len - 1, quotient);
        for at in (0..len - 1).rev() {
            let quotient;
            // SAFETY: a remainder is below the divisor.
            (quotient, rest) = unsafe { divider.step(rest, read(at), divisor) };
            write(at, quotient);
        }
        return Some(rest);
    }
    None
}

/// Divides the limbs that `read` gives, with `top` above them, by the normalised divisor, which
/// must exceed `top`.
///
/// # Safety
///
/// `out` must be valid for `len` limbs. Each is written only after those from there up were read.
#[inline(always)]
unsafe fn by_folding(
    out: *mut Limb,
    read: impl Fn(usize) -> Limb,
    len: usize,
    top: Limb,
    divisor: LimbDivisor,
) -> Limb {
    let (d, v) = (divisor.normalised(), divisor.reciprocal());
    // SAFETY: every place is below `len`, and is read before it is written. The quotient only
    // grows and ends below B^len, so a carry stops within `out`.
    unsafe {
        let settle = move |at: usize, limb: Limb, carries: Limb| {
            let ripples;
            (*out.add(at), ripples) = limb.overflowing_add(carries);
            if ripples {
                rarely();
                let mut above = out.add(at + 1);
                while *above == Limb::MAX {
                    (*above, above) = (0, above.add(1));
                }
                *above += 1;
            }
        };
        if len < 2 {
            let Some(at) = len.checked_sub(1) else { return top };
            let (quotient, rest) = divisor.step(top, read(at));
            *out = quotient;
            return rest;
        }
        // Once limb `at` is folded in, both have weight B^at. Higher limbs of the quotient are in `out`.
        let (mut rest, over) = fold(read(len - 2), [read(len - 1), top], divisor);
        let (gain_low, gain_high) = top.carrying_mul(v, 0);
        let mut quotient = [gain_low, gain_high + top + Limb::from(over)];
        for at in (0..len - 2).rev() {
            let (high, over);
            (high, (rest, over)) = (rest[1], fold(read(at), rest, divisor));
            let (sum, first_carry) = quotient[0].carrying_add(high, over);
            let (gain_low, gain_high) = high.carrying_mul(v, 0);
            let (sum, second_carry) = sum.overflowing_add(gain_high);
            settle(at + 2, quotient[1], Limb::from(first_carry) + Limb::from(second_carry));
            quotient = [gain_low, sum];
        }
        let (high, over) = reduce_once(rest[1], d);
        let (last, rest) = divisor.step(high, rest[0]);
        let carry;
        (*out, carry) = quotient[0].overflowing_add(last);
        settle(1, quotient[1], Limb::from(over) + Limb::from(carry));
        rest
    }
}

/// Two limbs that are `rest`·B + `limb` − `rest[1]`·(B + v)·d, less d·B if the flag is set.
#[inline(always)]
fn fold(limb: Limb, [low, high]: [Limb; 2], divisor: LimbDivisor) -> ([Limb; 2], bool) {
    // The sum is below B² + B·d, so taking B·d from one that overflows leaves two limbs.
    let product = u128::from(high) * u128::from(second_power(divisor));
    let (sum, over) = join(limb, low).overflowing_add(product);
    let high = (sum >> 64) as Limb;
    ([sum as Limb, select_unpredictable(over, high.wrapping_sub(divisor.normalised()), high)], over)
}

/// Two limbs that equal `below` with `top` above it, modulo the normalised divisor.
#[inline(always)]
fn fold_each(below: &[Limb], top: [Limb; 2], divisor: LimbDivisor) -> [Limb; 2] {
    below.iter().rfold(top, |rest, &limb| fold(limb, rest, divisor).0)
}

/// As [`fold_each`], by groups, and modulo the divisor itself.
///
/// `NARROW` needs a divisor d below B/g, where g is `GROUP`. Then B mod d is at most B − g·d, and a group has
/// g other powers, each below d. With its lowest limb, its sum is at most (B − 1)(B − g + 1): two limbs.
#[inline(always)]
fn fold_groups<const GROUP: usize, const POWERS: usize, const NARROW: bool>(
    below: &[Limb],
    top: [Limb; 2],
    divisor: LimbDivisor,
) -> [Limb; 2] {
    const { assert!(POWERS == GROUP + 2 && POWERS < 16) };
    let (d, shift) = (divisor.normalised(), divisor.shift() % Limb::BITS);
    debug_assert!(!NARROW || shift >= GROUP.ilog2());
    // `powers[i]` is B^(i + 1) modulo d, and below d from the second on. Each comes from two of
    // half its exponent, so that few wait for each other.
    let mut powers = [d.wrapping_neg(); POWERS];
    if NARROW {
        // With `NARROW` they are modulo the divisor itself.
        powers[0] = divisor.step(reduce_once(1 << shift, d).0, 0).1;
        powers[1] = divisor.step(powers[0], 0).1 >> shift;
        powers[0] >>= shift;
    } else {
        powers[1] = reduce_once(second_power(divisor), d).0;
        powers[2] = divisor.step(powers[1], 0).1;
    }
    for i in (if NARROW { 2 } else { 3 })..POWERS - usize::from(NARROW) {
        let shift = if NARROW { shift } else { 0 };
        let (low, high) = (powers[i / 2] << shift).carrying_mul(powers[(i - 1) / 2], 0);
        powers[i] = divisor.step(high, low).1 >> shift;
    }
    let (groups, odd) = below.as_chunks::<GROUP>();
    let [low, high] = fold_each(odd, top, divisor);
    // The third limb counts carries, one at most for each product.
    let mut rest = [low, high, 0];
    for group in groups.iter().rev() {
        let mut sum = [group[0], 0, 0];
        add_product::<true>(&mut sum, group[1], powers[0]);
        for i in 2..GROUP {
            add_product::<NARROW>(&mut sum, group[i], powers[i - 1]);
        }
        for i in 0..3 - usize::from(NARROW) {
            add_product::<NARROW>(&mut sum, rest[i], powers[GROUP - 1 + i]);
        }
        rest = sum;
    }
    if NARROW { [rest[0], rest[1]] } else { fold(rest[0], [rest[1], rest[2]], divisor).0 }
}

/// `sum += a × b`. With `NARROW` the sum stays within two limbs.
#[inline(always)]
fn add_product<const NARROW: bool>(sum: &mut [Limb; 3], a: Limb, b: Limb) {
    match sum {
        [low, high, _] if NARROW => native::add_narrow_product([low, high], a, b),
        _ => native::add_product(sum, a, b),
    }
}

/// The remainder of any two limbs by the divisor itself.
#[inline(always)]
fn reduce([low, high]: [Limb; 2], divisor: LimbDivisor) -> Limb {
    let shift = divisor.shift() % Limb::BITS;
    let (_, rest) = divisor.step(reduce_once(high, divisor.normalised()).0, low);
    if shift == 0 {
        return rest;
    }
    divisor.step(rest >> (Limb::BITS - shift), rest << shift).1 >> shift
}

/// The remainder and the quotient of a limb by `d`, whose top bit is set.
#[inline(always)]
fn reduce_once(limb: Limb, d: Limb) -> (Limb, bool) {
    (select_unpredictable(limb >= d, limb.wrapping_sub(d), limb), limb >= d)
}

/// c = B² − (B + v)·d
#[inline(always)]
fn second_power(divisor: LimbDivisor) -> Limb {
    divisor.normalised().wrapping_neg().wrapping_mul(divisor.reciprocal())
}

#[inline(always)]
fn join(low: Limb, high: Limb) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

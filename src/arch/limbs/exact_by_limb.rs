//! Division by one limb from the low end, which gives exact quotients (Hensel; Jebelean, 1993).
//!
//! For an odd d, the quotient q is u times the inverse i of d, modulo B^len. Limb by limb, each would wait
//! for two products. But d·i = 1 + h·B for some h, so q is also u·i − h·B·q. There the first product
//! waits for nothing, and a limb of the second only for the low half of one product.

use super::shifts::{shift, short_shift};
use crate::{
    arch::{Backend, opaque},
    limb::Limb,
    tuning::kernels::FEW_FROM_THE_LOW_END,
};

/// `1 / odd` modulo B, by Newton's iteration. Each step doubles the correct bits.
#[inline(always)]
fn inverse(odd: Limb) -> Limb {
    /// Modulo 2^8. An odd number is its own inverse modulo 8, and two steps follow.
    static FIRST: [u8; 128] = {
        let (mut inverses, mut index) = ([0; 128], 0);
        while index < 128 {
            let odd = 2 * index as u8 + 1;
            let error = 1_u8.wrapping_sub(odd.wrapping_mul(odd));
            inverses[index] =
                odd.wrapping_mul(1 + error).wrapping_mul(1 + error.wrapping_mul(error));
            index += 1;
        }
        inverses
    };
    debug_assert!(odd % 2 == 1);
    let mut inverse = Limb::from(FIRST[odd as usize / 2 % 128]);
    let mut error = 1_u64.wrapping_sub(odd.wrapping_mul(inverse));
    for _ in 0..3 {
        inverse = inverse.wrapping_mul(error.wrapping_add(1));
        error = error.wrapping_mul(error);
    }
    inverse
}

/// `−1 / odd` modulo B.
#[inline]
pub fn negated_inverse(odd: Limb) -> Limb {
    inverse(odd).wrapping_neg()
}

/// As [`by_odd`], limb by limb. That takes fewer instructions, and so is faster for a few limbs.
#[inline(always)]
fn few_by_odd(
    len: usize,
    odd: Limb,
    read: impl Fn(usize) -> Limb,
    mut write: impl FnMut(usize, Limb),
) -> Limb {
    let inverse = inverse(odd);
    let (mut last, mut borrows) = (read(0).wrapping_mul(inverse), 0);
    write(0, last);
    for at in 1..len {
        let (limb, first_borrow) = read(at).overflowing_sub(borrows);
        let (rest, second_borrow) = opaque(limb).overflowing_sub(last.carrying_mul(odd, 0).1);
        (last, borrows) =
            (rest.wrapping_mul(inverse), Limb::from(first_borrow) + Limb::from(second_borrow));
        write(at, last);
    }
    last
}

/// Hands each limb of the quotient to `write`, and returns the last. `len` is not 0.
#[inline(always)]
fn by_odd(
    len: usize,
    odd: Limb,
    read: impl Fn(usize) -> Limb,
    mut write: impl FnMut(usize, Limb),
) -> Limb {
    let inverse = inverse(odd);
    let (mut last, mut carry) = read(0).carrying_mul(inverse, 0);
    write(0, last);
    // `owed` is what h·B·q has in this limb, apart from the low half of h times the last one.
    let (h, mut owed) = (odd.carrying_mul(inverse, 0).1, 0);
    for at in 1..len {
        let (product, (taken, high));
        ((product, carry), (taken, high)) =
            (read(at).carrying_mul(inverse, carry), h.carrying_mul(last, 0));
        let (rest, first_borrow) = product.overflowing_sub(owed);
        let (found, second_borrow) = opaque(rest).overflowing_sub(taken);
        // A product and a limb together are at most B² − B, so this fits.
        (last, owed) = (found, opaque(high + Limb::from(first_borrow)) + Limb::from(second_borrow));
        write(at, last);
    }
    last
}

/// Writes `u` without the twos of `d`, over the odd part of `d`, modulo B^len. That is also what GMP
/// gives if `d` does not divide, and its Toom–Cook code relies on it.
///
/// # Safety
///
/// Both pointers must be valid for `len` limbs, and may overlap if `out <= u`. Neither `len` nor `d` is 0.
#[inline(always)]
pub unsafe fn divexact_1(out: *mut Limb, u: *const Limb, len: usize, d: Limb) {
    #[inline(never)]
    unsafe extern "C" fn many(out: *mut Limb, mut u: *const Limb, len: usize, d: Limb) {
        let twos = d.trailing_zeros();
        // SAFETY: passed on from the caller.
        unsafe {
            if twos > 0 {
                short_shift::<false>(out, u, len, twos)
                    .unwrap_or_else(|| shift::<false>(Backend::current(), out, u, len, twos));
                u = out;
            }
            by_odd(len, d >> twos, |at| *u.add(at), |at, limb| *out.add(at) = limb);
        }
    }

    #[inline(never)]
    unsafe extern "C" fn few_by_even(out: *mut Limb, u: *const Limb, len: usize, d: Limb) {
        let twos = d.trailing_zeros() % 64;
        // SAFETY: passed on from the caller.
        unsafe {
            let above = |at: usize| {
                if at + 1 < len { *u.add(at + 1) << (twos.wrapping_neg() % 64) } else { 0 }
            };
            few_by_odd(
                len,
                d >> twos,
                |at| *u.add(at) >> twos | above(at),
                |at, limb| *out.add(at) = limb,
            );
        }
    }

    // SAFETY: the caller vouches for the limbs, and each is read before its place is written.
    unsafe {
        if len > FEW_FROM_THE_LOW_END {
            many(out, u, len, d);
        } else if d.is_multiple_of(2) {
            few_by_even(out, u, len, d);
        } else {
            few_by_odd(len, d, |at| *u.add(at), |at, limb| *out.add(at) = limb);
        }
    }
}

/// The limb c below `odd` for which `u` is −c·B^len modulo that. It is cheaper than a short number's
/// remainder, and shares the same factors with `odd`. `u` is not empty.
#[inline(always)]
pub fn low_end_remainder(u: &[Limb], odd: Limb) -> Limb {
    // q·odd is u + c·B^len. The carry into its top limb wraps that just if the limb ends up smaller.
    let last = match u.len() > FEW_FROM_THE_LOW_END {
        true => by_odd(u.len(), odd, |at| u[at], |_, _| ()),
        false => few_by_odd(u.len(), odd, |at| u[at], |_, _| ()),
    };
    let (low, high) = last.carrying_mul(odd, 0);
    high + Limb::from(u[u.len() - 1] < low)
}

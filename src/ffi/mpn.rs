//! The functions shaped like GMP's.

use super::{bigmul_limb_t, bigmul_size_t};
use crate::{
    Limb,
    arch::{Backend, limbs::raw, rarely},
    os,
    plan::jump,
};

/// Writes the un + vn limbs of {up, un} times {vp, vn} to rp and returns the top one, even if it
/// is 0.
///
/// The lengths come in any order and may be 0. The inputs may overlap each other, and the same
/// pointer and length is a square. The output may overlap neither, except that rp may be up when
/// vn is 1. Short of memory it falls back to leaner methods; if none fits, it prints one line and
/// aborts. `bigmul_mul` returns a status instead.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_mul(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    un: bigmul_size_t,
    vp: *const bigmul_limb_t,
    vn: bigmul_size_t,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    unsafe { jump::mul(rp, up, un as usize, vp, vn as usize) }
}

/// Writes the 2n limbs of {up, n} times {vp, n} to rp, as `bigmul_mpn_mul` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_mul_n(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    vp: *const bigmul_limb_t,
    n: bigmul_size_t,
) {
    // SAFETY: the contract above.
    unsafe { jump::mul(rp, up, n as usize, vp, n as usize) };
}

/// Writes the 2n limbs of the square of {up, n} to rp, as `bigmul_mpn_mul` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_sqr(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    n: bigmul_size_t,
) {
    // SAFETY: the contract above.
    unsafe { jump::mul(rp, up, n as usize, up, n as usize) };
}

/// Writes the low n limbs of {up, n} times v to rp and returns the top limb. n may be 0.
/// The output may overlap the input if rp <= up.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_mul_1(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    n: bigmul_size_t,
    v: bigmul_limb_t,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    unsafe { any_row::<{ raw::WRITE }>(rp, up, n, v) }
}

/// Adds {up, n} times v to {rp, n} and returns the carry limb. n may be 0.
/// The two may overlap if rp <= up.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_addmul_1(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    n: bigmul_size_t,
    v: bigmul_limb_t,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    unsafe { any_row::<{ raw::ADD }>(rp, up, n, v) }
}

/// Subtracts {up, n} times v from {rp, n} and returns the borrow limb. n may be 0.
/// The two may overlap if rp <= up.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_submul_1(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    n: bigmul_size_t,
    v: bigmul_limb_t,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    unsafe { any_row::<{ raw::SUBTRACT }>(rp, up, n, v) }
}

/// Writes the low n limbs of {up, n} plus {vp, n} to rp and returns the carry, 0 or 1. n may be 0.
/// rp may be up, vp or both; otherwise it may overlap neither.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_add_n(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    vp: *const bigmul_limb_t,
    n: bigmul_size_t,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    unsafe { any_sum::<false>(rp, up, vp, n) }
}

/// Writes the low n limbs of {up, n} minus {vp, n} to rp and returns the borrow, 0 or 1. n may
/// be 0. rp may be up, vp or both; otherwise it may overlap neither.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_sub_n(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    vp: *const bigmul_limb_t,
    n: bigmul_size_t,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    unsafe { any_sum::<true>(rp, up, vp, n) }
}

/// One limb takes less time than the way to a kernel.
#[inline(always)]
unsafe fn any_row<const EFFECT: u8>(
    rp: *mut Limb,
    up: *const Limb,
    n: bigmul_size_t,
    v: Limb,
) -> Limb {
    // SAFETY: passed on from the caller.
    unsafe {
        if n == 1 {
            rarely();
            return raw::row_reading_ahead::<EFFECT>(rp, up, 1, v);
        }
        row::<EFFECT>(rp, up, n, v)
    }
}

#[inline(always)]
pub(super) unsafe fn any_sum<const SUBTRACT: bool>(
    rp: *mut Limb,
    up: *const Limb,
    vp: *const Limb,
    n: bigmul_size_t,
) -> Limb {
    // SAFETY: passed on from the caller.
    unsafe {
        raw::short_add_or_sub::<SUBTRACT>(rp, up, vp, n as usize)
            .unwrap_or_else(|| sum::<SUBTRACT>(rp, up, vp, n))
    }
}

/// A length as a `usize`. A negative one ends the process.
#[inline(always)]
pub(super) fn length(n: bigmul_size_t) -> usize {
    #[cold]
    #[inline(never)]
    fn refuse(n: bigmul_size_t) -> ! {
        os::abort(format_args!("a length of {n} limbs is negative"))
    }

    usize::try_from(n).unwrap_or_else(|_| refuse(n))
}

/// Defines the way into a linear kernel. Its first call, which chooses the back end, and the
/// refusal of a negative length are out of line, so that the usual way saves no registers.
macro_rules! linear {
    (fn $name:ident<const $variant:ident: $kind:ty>($($argument:ident: $type:ty),*) = $kernel:ident, $n:ident) => {
        #[inline(always)]
        unsafe fn $name<const $variant: $kind>($($argument: $type),*) -> bigmul_limb_t {
            #[cold]
            #[inline(never)]
            unsafe fn unusual<const $variant: $kind>($($argument: $type),*) -> bigmul_limb_t {
                let $n = length($n);
                // SAFETY: passed on from the caller.
                unsafe { raw::$kernel::<$variant>(Backend::current(), $($argument),*) }
            }

            // SAFETY: passed on from the caller.
            unsafe {
                match (Backend::chosen(), usize::try_from($n)) {
                    (Some(backend), Ok($n)) => raw::$kernel::<$variant>(backend, $($argument),*),
                    _ => unusual::<$variant>($($argument),*),
                }
            }
        }
    };
}

linear!(fn row<const EFFECT: u8>(rp: *mut Limb, up: *const Limb, n: bigmul_size_t, v: Limb) = row, n);
linear!(fn sum<const SUBTRACT: bool>(rp: *mut Limb, up: *const Limb, vp: *const Limb, n: bigmul_size_t) = add_or_sub, n);

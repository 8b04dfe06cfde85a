//! The functions shaped like GMP's that take linear time, other than those of `mpn.rs`.

use super::{
    bigmul_limb_t, bigmul_size_t,
    mpn::{any_sum, length},
};
use crate::{
    Limb, MAX_LIMBS,
    arch::{
        Backend,
        limbs::raw::{self, FEW_LIMBS},
        rarely,
    },
    nat, os,
};
use libc::{c_int, c_uint};
use std::slice;

/// Evaluates `$body` with `$n` as a `usize`. Lengths from 1 to `$few` get a copy of it on the spot,
/// which makes no call and so saves no registers. The others, negative ones too, jump to a second.
macro_rules! by_length {
    ($n:ident <= $few:expr, |$($argument:ident: $type:ty),*| $(-> $result:ty)? $body:block) => {{
        #[inline(never)]
        unsafe extern "C" fn any($($argument: $type),*) $(-> $result)? {
            let $n = length($n);
            // SAFETY: passed on from the caller.
            unsafe { $body }
        }

        if (1..=$few).contains(&($n as usize)) {
            let $n = $n as usize;
            $body
        } else {
            rarely();
            any($($argument),*)
        }
    }};
}

/// Writes the low un limbs of {up, un} plus {vp, vn} to rp and returns the carry, 0 or 1.
/// un >= vn >= 0. rp may be up, vp or both; otherwise it may overlap neither.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_add(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    un: bigmul_size_t,
    vp: *const bigmul_limb_t,
    vn: bigmul_size_t,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    unsafe { uneven_sum::<false>(rp, up, un, vp, vn) }
}

/// Writes the low un limbs of {up, un} minus {vp, vn} to rp and returns the borrow, 0 or 1.
/// un >= vn >= 0. rp may be up, vp or both; otherwise it may overlap neither.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_sub(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    un: bigmul_size_t,
    vp: *const bigmul_limb_t,
    vn: bigmul_size_t,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    unsafe { uneven_sum::<true>(rp, up, un, vp, vn) }
}

/// Writes the low n limbs of {up, n} plus v to rp and returns the carry, 0 or 1. If n is 0 it
/// returns v. rp may be up; otherwise the two may not overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_add_1(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    n: bigmul_size_t,
    v: bigmul_limb_t,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    unsafe { sum_with_limb::<false>(rp, up, n, v) }
}

/// Writes the low n limbs of {up, n} minus v to rp and returns the borrow, 0 or 1. If n is 0 it
/// returns v. rp may be up; otherwise the two may not overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_sub_1(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    n: bigmul_size_t,
    v: bigmul_limb_t,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    unsafe { sum_with_limb::<true>(rp, up, n, v) }
}

/// Writes the low n limbs of 0 minus {up, n} to rp and returns the borrow, which is 1 unless the
/// number is 0. n may be 0. rp may be up; otherwise the two may not overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_neg(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    n: bigmul_size_t,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    unsafe {
        by_length!(n <= FEW_LIMBS, |rp: *mut Limb, up: *const Limb, n: bigmul_size_t| -> Limb {
            raw::negate(rp, up, n)
        })
    }
}

/// Writes {up, n} with every bit flipped to rp. n may be 0. rp may be up; otherwise the two may
/// not overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_com(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    n: bigmul_size_t,
) {
    // SAFETY: the contract above.
    unsafe {
        by_length!(n <= FEW_LIMBS, |rp: *mut Limb, up: *const Limb, n: bigmul_size_t| {
            raw::complement(rp, up, n)
        })
    }
}

/// Returns 1, 0 or -1 as {up, n} is above, equal to or below {vp, n}. n may be 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_cmp(
    up: *const bigmul_limb_t,
    vp: *const bigmul_limb_t,
    n: bigmul_size_t,
) -> c_int {
    // SAFETY: the contract above.
    unsafe {
        by_length!(n <= MAX_LIMBS, |up: *const Limb, vp: *const Limb, n: bigmul_size_t| -> c_int {
            nat::compare(limbs(up, n), limbs(vp, n)) as c_int
        })
    }
}

/// Returns 1 if {up, n} is 0, and 0 if not. n may be 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_zero_p(up: *const bigmul_limb_t, n: bigmul_size_t) -> c_int {
    // SAFETY: the contract above.
    unsafe {
        by_length!(n <= MAX_LIMBS, |up: *const Limb, n: bigmul_size_t| -> c_int {
            nat::is_zero(limbs(up, n)).into()
        })
    }
}

/// Writes the low n limbs of {up, n} shifted left by count bits to rp, and returns the bits that
/// leave, at the bottom of a limb. count is below 64; it and n may be 0. The output may overlap the
/// input if rp >= up.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_lshift(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    n: bigmul_size_t,
    count: c_uint,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    unsafe { shift::<true>(rp, up, n, count) }
}

/// Writes {up, n} shifted right by count bits to rp, and returns the bits that leave, at the top of
/// a limb. count is below 64; it and n may be 0. The output may overlap the input if rp <= up.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_rshift(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    n: bigmul_size_t,
    count: c_uint,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    unsafe { shift::<false>(rp, up, n, count) }
}

/// Copies {up, n} to rp. n may be 0. The output may overlap the input if rp <= up.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_copyi(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    n: bigmul_size_t,
) {
    // SAFETY: the contract above.
    unsafe {
        by_length!(n <= FEW_LIMBS, |rp: *mut Limb, up: *const Limb, n: bigmul_size_t| {
            raw::copy::<false>(rp, up, n)
        })
    }
}

/// Copies {up, n} to rp. n may be 0. The output may overlap the input if rp >= up.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_copyd(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    n: bigmul_size_t,
) {
    // SAFETY: the contract above.
    unsafe {
        by_length!(n <= FEW_LIMBS, |rp: *mut Limb, up: *const Limb, n: bigmul_size_t| {
            raw::copy::<true>(rp, up, n)
        })
    }
}

/// Writes n zero limbs to rp. n may be 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_zero(rp: *mut bigmul_limb_t, n: bigmul_size_t) {
    // SAFETY: the contract above.
    unsafe { by_length!(n <= FEW_LIMBS, |rp: *mut Limb, n: bigmul_size_t| { raw::clear(rp, n) }) }
}

/// Writes the qxn + n limbs of {up, n} times B^qxn, divided by d, to qp, and returns the remainder.
/// So the low qxn limbs are a fraction. qxn and n may be 0. Either qp or qp + qxn may be up;
/// otherwise the two may not overlap. If d is 0, it prints one line and aborts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_divrem_1(
    qp: *mut bigmul_limb_t,
    qxn: bigmul_size_t,
    up: *const bigmul_limb_t,
    n: bigmul_size_t,
    d: bigmul_limb_t,
) -> bigmul_limb_t {
    #[inline(never)]
    unsafe extern "C" fn any(
        qp: *mut Limb,
        qxn: bigmul_size_t,
        up: *const Limb,
        n: bigmul_size_t,
        d: Limb,
    ) -> Limb {
        // SAFETY: passed on from the caller.
        unsafe { raw::divrem_1_past_the_point(qp, length(qxn), up, length(n), divisor(d)) }
    }

    // SAFETY: the contract above.
    unsafe {
        if qxn == 0 && n > 0 && d != 0 {
            raw::divrem_1(qp, up, n as usize, d)
        } else {
            any(qp, qxn, up, n, d)
        }
    }
}

/// Returns {up, n} modulo d. n may be 0. If d is 0, it prints one line and aborts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_mod_1(
    up: *const bigmul_limb_t,
    n: bigmul_size_t,
    d: bigmul_limb_t,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    unsafe { nat::mod_1(limbs(up, length(n)), divisor(d)) }
}

#[inline(always)]
fn divisor(d: Limb) -> Limb {
    #[cold]
    #[inline(never)]
    fn refuse() -> ! {
        os::abort(format_args!("cannot divide by zero"))
    }

    if d == 0 { refuse() } else { d }
}

/// With a length of 0 the pointer may be null.
#[inline(always)]
unsafe fn limbs<'a>(up: *const Limb, n: usize) -> &'a [Limb] {
    // SAFETY: the caller vouches for `n` limbs.
    if n == 0 { &[] } else { unsafe { slice::from_raw_parts(up, n) } }
}

#[inline(always)]
unsafe fn sum_with_limb<const SUBTRACT: bool>(
    rp: *mut Limb,
    up: *const Limb,
    n: bigmul_size_t,
    v: Limb,
) -> Limb {
    #[inline(never)]
    unsafe extern "C" fn any<const SUBTRACT: bool>(
        rp: *mut Limb,
        up: *const Limb,
        n: bigmul_size_t,
        v: Limb,
    ) -> Limb {
        // SAFETY: passed on from the caller.
        unsafe { raw::add_or_sub_limb::<SUBTRACT>(rp, up, length(n), v) }
    }

    // SAFETY: passed on from the caller.
    unsafe {
        // Neither of the first two copies makes a call.
        if up == rp && n > 0 {
            raw::add_or_sub_limb::<SUBTRACT>(rp, rp, n as usize, v)
        } else if (1..=FEW_LIMBS).contains(&(n as usize)) {
            raw::add_or_sub_limb::<SUBTRACT>(rp, up, n as usize, v)
        } else {
            any::<SUBTRACT>(rp, up, n, v)
        }
    }
}

#[inline(always)]
unsafe fn uneven_sum<const SUBTRACT: bool>(
    rp: *mut Limb,
    up: *const Limb,
    un: bigmul_size_t,
    vp: *const Limb,
    vn: bigmul_size_t,
) -> Limb {
    #[inline(never)]
    unsafe extern "C" fn in_two_parts<const SUBTRACT: bool>(
        rp: *mut Limb,
        up: *const Limb,
        un: bigmul_size_t,
        vp: *const Limb,
        vn: bigmul_size_t,
    ) -> Limb {
        let (low, high) = (length(vn), length(un.wrapping_sub(vn)));
        // SAFETY: passed on from the caller.
        unsafe {
            let (rp_high, up_high) = (rp.wrapping_add(low), up.wrapping_add(low));
            let carry = any_sum::<SUBTRACT>(rp, up, vp, vn);
            raw::add_or_sub_limb::<SUBTRACT>(rp_high, up_high, high, carry)
        }
    }

    // SAFETY: passed on from the caller.
    unsafe {
        if un == vn {
            any_sum::<SUBTRACT>(rp, up, vp, vn)
        } else {
            in_two_parts::<SUBTRACT>(rp, up, un, vp, vn)
        }
    }
}

#[inline(always)]
unsafe fn shift<const LEFT: bool>(
    rp: *mut Limb,
    up: *const Limb,
    n: bigmul_size_t,
    count: c_uint,
) -> Limb {
    #[inline(never)]
    unsafe extern "C" fn any<const LEFT: bool>(
        rp: *mut Limb,
        up: *const Limb,
        n: bigmul_size_t,
        count: c_uint,
    ) -> Limb {
        if count >= Limb::BITS {
            os::abort(format_args!("cannot shift by {count} bits: the most is 63"))
        }
        // SAFETY: passed on from the caller.
        unsafe { raw::shift::<LEFT>(Backend::current(), rp, up, length(n), count) }
    }

    // SAFETY: passed on from the caller.
    unsafe {
        raw::short_shift::<LEFT>(rp, up, n as usize, count)
            .unwrap_or_else(|| any::<LEFT>(rp, up, n, count))
    }
}

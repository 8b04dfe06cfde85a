//! Greatest common divisors, inverses and Jacobi symbols.

use super::{
    arguments::{optional_outputs, slices},
    bigmul_limb_t, bigmul_size_t,
    status::*,
};
use crate::{
    Limb, MAX_LIMBS, api,
    arch::limbs::raw,
    nat,
    ops::gcd::{self, Bezout},
    os,
};
use std::{ffi::c_int, slice};

/// Writes the greatest common divisor of {up, un} and {vp, vn} to gp, as exactly max(un, vn) limbs with
/// zeros on top. gcd(u, 0) is u.
///
/// Top limbs may be zero, and either length may be 0. The output may not overlap an input. Returns a
/// status. Like all the functions for gcds, it is not constant-time: give it no secrets.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_gcd(
    gp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    un: usize,
    vp: *const bigmul_limb_t,
    vn: usize,
) -> c_int {
    status_of(|| {
        // SAFETY: the contract above.
        let (result, [u, v]) = unsafe { slices((gp, un.max(vn)), [(up, un), (vp, vn)]) }?;
        Ok(gcd::padded(result, u, v)?)
    })
}

/// As `bigmul_gcd`, with cofactors s and t such that the gcd is s·u − t·v, or t·v − s·u if it sets
/// *negative to 1. They are the magnitudes of the cofactors of GMP's `mpz_gcdext`, which are the
/// smallest.
///
/// gp, sp and tp each take exactly max(un, vn) limbs. sp and tp may be NULL. That saves work for the
/// cofactor of the shorter number, which is found from the other. If both are NULL, negative may be too.
/// The outputs may overlap neither an input nor each other. Returns a status. It is not constant-time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_gcdext(
    gp: *mut bigmul_limb_t,
    sp: *mut bigmul_limb_t,
    tp: *mut bigmul_limb_t,
    negative: *mut c_int,
    up: *const bigmul_limb_t,
    un: usize,
    vp: *const bigmul_limb_t,
    vn: usize,
) -> c_int {
    status_of(|| {
        let len = un.max(vn);
        // SAFETY: the contract above.
        let ([result, s, t], [u, v]) =
            unsafe { optional_outputs([(gp, len), (sp, len), (tp, len)], [(up, un), (vp, vn)]) }?;
        if result.is_none() && len > 0 || negative.is_null() && (s.is_some() || t.is_some()) {
            return Err(Refusal(BIGMUL_ERROR_NULL_POINTER));
        }
        if negative.is_null() {
            return Ok(gcd::padded(result.unwrap_or_default(), u, v)?);
        }
        let is_negative = api::gcd::gcdext(result.unwrap_or_default(), s, t, u, v)?;
        // SAFETY: the contract above.
        unsafe { negative.write_unaligned(is_negative.into()) };
        Ok(())
    })
}

/// Writes the inverse of {up, un} modulo {mp, mn} to rp, as exactly mn limbs. It is below the modulus.
///
/// Top limbs may be zero, and u may be larger than the modulus. Modulo 1 every inverse is 0. The output
/// may not overlap an input. Returns a status: `BIGMUL_ERROR_NOT_INVERTIBLE` if there is no inverse, and
/// `BIGMUL_ERROR_DIVISION_BY_ZERO` if the modulus is zero. It is not constant-time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_invert(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    un: usize,
    mp: *const bigmul_limb_t,
    mn: usize,
) -> c_int {
    status_of(|| {
        // SAFETY: the contract above.
        let (result, [u, m]) = unsafe { slices((rp, mn), [(up, un), (mp, mn)]) }?;
        Ok(gcd::invert(result, u, m)?)
    })
}

/// Sets *symbol to the Jacobi symbol of {up, un} over {vp, vn}: 1, −1, or 0 if they share a factor.
///
/// Top limbs may be zero. Returns a status: `BIGMUL_ERROR_INVALID_ARGUMENT` if v is even or zero. It is
/// not constant-time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_jacobi(
    symbol: *mut c_int,
    up: *const bigmul_limb_t,
    un: usize,
    vp: *const bigmul_limb_t,
    vn: usize,
) -> c_int {
    status_of(|| {
        // SAFETY: the contract above.
        let (_, [u, v]) = unsafe { slices((std::ptr::null_mut(), 0), [(up, un), (vp, vn)]) }?;
        if symbol.is_null() {
            return Err(Refusal(BIGMUL_ERROR_NULL_POINTER));
        }
        let found = api::gcd::jacobi(u, v)?;
        // SAFETY: the contract above.
        unsafe { symbol.write_unaligned(found.into()) };
        Ok(())
    })
}

/// Writes the greatest common divisor of {up, un} and {vp, vn} to gp, and returns its length, which is
/// at most vn.
///
/// un >= vn >= 1, and the top limb of v is not 0. Unlike GMP's, it leaves the inputs as they are, takes
/// two even ones, and lets gp overlap them in any way. If a length is below 1, or that top limb is 0, or
/// even the leanest method finds no memory, prints one line and aborts. It is not constant-time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_gcd(
    gp: *mut bigmul_limb_t,
    up: *mut bigmul_limb_t,
    un: bigmul_size_t,
    vp: *mut bigmul_limb_t,
    vn: bigmul_size_t,
) -> bigmul_size_t {
    // SAFETY: the contract above. The result lies in the workspace, and is copied once the inputs are done with.
    unsafe {
        let lens @ [un, vn] = checked_lens(up, un, vp, vn);
        gcd::gcd(
            || [slice::from_raw_parts(up, un), slice::from_raw_parts(vp, vn)],
            #[inline(always)]
            |gcd| match gcd {
                Some(gcd) => deliver(gp, gcd),
                None => {
                    gp.copy_from(vp, vn);
                    vn as bigmul_size_t
                }
            },
        )
        .unwrap_or_else(|error| fail(lens, &error))
    }
}

/// Returns the greatest common divisor of {up, n} and v.
///
/// n may be 0. v may be 0 only if the number fits in one limb; otherwise it prints one line and aborts.
/// It is not constant-time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_gcd_1(
    up: *const bigmul_limb_t,
    n: bigmul_size_t,
    v: bigmul_limb_t,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    let u = if n > 0 { unsafe { slice::from_raw_parts(up, n as usize) } } else { &[] };
    match (v, u) {
        (1.., _) => gcd::gcd_1(u, v),
        (0, [_, high @ ..]) if !nat::is_zero(high) => fail([u.len(), 1], &"the limb is 0"),
        (0, _) => u.first().copied().unwrap_or(0),
    }
}

/// As `bigmul_mpn_gcd`, with the cofactor s that GMP's manual defines: the gcd g is s·u modulo v, and s is
/// 1 or below v/2g in size. It writes the magnitude of s to sp, which has room for vn + 1 limbs, and its
/// length to *sn. That is negative if s is, and 0 if v divides u. gp and sp do not overlap each other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_gcdext(
    gp: *mut bigmul_limb_t,
    sp: *mut bigmul_limb_t,
    sn: *mut bigmul_size_t,
    up: *mut bigmul_limb_t,
    un: bigmul_size_t,
    vp: *mut bigmul_limb_t,
    vn: bigmul_size_t,
) -> bigmul_size_t {
    // SAFETY: as in `bigmul_mpn_gcd`.
    unsafe {
        let lens @ [un, vn] = checked_lens(up, un, vp, vn);
        if vn == 1 {
            let (gcd, s, is_negative) = gcd::extended_1(slice::from_raw_parts(up, un), *vp);
            (*gp, *sp, *sn) = (gcd, s, if is_negative { -bigmul_size_t::from(s != 0) } else { 1 });
            return 1;
        }
        gcd::with_room(
            lens,
            Some([true, false]),
            #[inline(always)]
            |mut space| {
                let operands = [slice::from_raw_parts(up, un), slice::from_raw_parts(vp, vn)];
                let Bezout { gcd, cofactors: [s, _], is_negative } =
                    gcd::extended(&mut space, operands, [true, false]);
                *sn = deliver(sp, s) * if is_negative { -1 } else { 1 };
                deliver(gp, gcd)
            },
        )
        .unwrap_or_else(|error| fail(lens, &error))
    }
}

/// The lengths without zeros on top, or the end of the process if one is out of range.
///
/// # Safety
///
/// Lengths that are in range must be those of the numbers.
#[inline(always)]
unsafe fn checked_lens(
    up: *const Limb,
    un: bigmul_size_t,
    vp: *const Limb,
    vn: bigmul_size_t,
) -> [usize; 2] {
    let lens @ [un, vn] = [un as usize, vn as usize];
    // SAFETY: the numbers are read only if their lengths are in range.
    unsafe {
        if un.max(vn) > MAX_LIMBS || un.min(vn) == 0 || *vp.add(vn - 1) == 0 {
            fail(lens, &"a length is out of range, or the second number's top limb is 0");
        }
        [nat::trimmed(slice::from_raw_parts(up, un)).len(), vn]
    }
}

/// Copies a result, and returns its length.
///
/// # Safety
///
/// `place` has room for it, and lies apart from it.
#[inline(always)]
unsafe fn deliver(place: *mut Limb, result: &[Limb]) -> bigmul_size_t {
    // SAFETY: passed on from the caller.
    unsafe { raw::copy::<false>(place, result.as_ptr(), result.len()) };
    result.len() as bigmul_size_t
}

#[cold]
fn fail([un, vn]: [usize; 2], cause: &dyn std::fmt::Display) -> ! {
    os::abort(format_args!(
        "cannot find the gcd of {} and {} limbs: {cause}",
        un as isize, vn as isize
    ))
}

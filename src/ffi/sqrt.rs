//! Square roots.

use super::{arguments::optional_outputs, bigmul_limb_t, bigmul_size_t, status::*};
use crate::{
    MAX_LIMBS,
    ops::{dividend::Dividend, sqrt},
    os,
};
use std::{ffi::c_int, slice};

/// Writes the square root of {np, nn}, rounded down, to sp, as exactly (nn + 1) / 2 limbs. Writes
/// the remainder, which is the number less the root's square, to rp, as exactly one limb more.
///
/// rp may be NULL, which saves its work. Top limbs may be zero, and nn may be 0. The outputs may
/// overlap neither the input nor each other. Returns a status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_sqrtrem(
    sp: *mut bigmul_limb_t,
    rp: *mut bigmul_limb_t,
    np: *const bigmul_limb_t,
    nn: usize,
) -> c_int {
    status_of(|| {
        let len = nn.div_ceil(2);
        // SAFETY: the contract above.
        let ([root, remainder], [n]) =
            unsafe { optional_outputs([(sp, len), (rp, len + 1)], [(np, nn)]) }?;
        if root.is_none() && len > 0 {
            return Err(Refusal(BIGMUL_ERROR_NULL_POINTER));
        }
        Ok(sqrt::padded(root.unwrap_or_default(), remainder, n)?)
    })
}

/// Writes the (nn + 1) / 2 limbs of the square root of {np, nn} to sp, and the remainder to rp, which
/// has room for nn limbs. Returns the remainder's length without leading zeros.
///
/// nn >= 1, and the top limb is not 0. rp may be np; otherwise the outputs overlap nothing. If rp is
/// NULL, the result only tells whether the remainder is 0. If the number breaks these rules, or even
/// the leanest method finds no memory, prints one line and aborts. `bigmul_sqrtrem` returns a status
/// instead.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_sqrtrem(
    sp: *mut bigmul_limb_t,
    rp: *mut bigmul_limb_t,
    np: *const bigmul_limb_t,
    nn: bigmul_size_t,
) -> bigmul_size_t {
    let nn = nn as usize;
    // SAFETY: the contract above; the number is read only if it has a limb.
    unsafe {
        if !(1..=MAX_LIMBS).contains(&nn) || *np.add(nn - 1) == 0 {
            fail(nn, &"the length is out of range, or the top limb is 0");
        }
        let n = if rp.cast_const() == np {
            Dividend::InPlace(slice::from_raw_parts_mut(rp, nn))
        } else {
            let remainder = (!rp.is_null()).then(|| slice::from_raw_parts_mut(rp, nn));
            Dividend::new(slice::from_raw_parts(np, nn), remainder)
        };
        sqrt::sqrtrem(slice::from_raw_parts_mut(sp, nn.div_ceil(2)), n)
            .unwrap_or_else(|error| fail(nn, &error)) as bigmul_size_t
    }
}

#[cold]
fn fail(nn: usize, cause: &dyn std::fmt::Display) -> ! {
    os::abort(format_args!("cannot take the root of {} limbs: {cause}", nn as isize))
}

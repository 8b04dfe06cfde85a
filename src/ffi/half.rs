//! One half of a product.

use super::{bigmul_limb_t, bigmul_size_t};
use crate::{
    Error, Limb,
    dispatch::run_planned,
    host,
    limb::product_len,
    multiplier::Operands,
    product::{high, low},
};
use std::slice;

/// Writes the low n limbs of {up, n} times {vp, n} to rp, and nothing past them.
///
/// The inputs may overlap each other, and the output neither. n may be 0. If even the leanest
/// method finds no memory, prints one line and aborts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_mullo_n(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    vp: *const bigmul_limb_t,
    n: bigmul_size_t,
) {
    // SAFETY: the contract above.
    unsafe {
        half_product("bigmul_mpn_mullo_n", rp, up, vp, n, |half, operands| {
            run_planned(
                |auto| low::scratch_len(auto, operands.shape()),
                |auto, scratch| low::mul(auto, half, operands, scratch),
            )
        });
    }
}

/// Writes the high n limbs of {up, n} times {vp, n} to rp, exactly: the product divided by B^n
/// and rounded down. Otherwise as `bigmul_mpn_mullo_n`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_mulhi_n(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    vp: *const bigmul_limb_t,
    n: bigmul_size_t,
) {
    // SAFETY: the contract above.
    unsafe {
        half_product("bigmul_mpn_mulhi_n", rp, up, vp, n, |half, operands| {
            run_planned(
                |auto| high::scratch_len(auto, operands.shape()),
                |auto, scratch| high::mul(auto, half, operands, scratch),
            )
        });
    }
}

/// Calls `multiply` unless `n` is 0, and aborts in the name of `function` if it fails.
///
/// # Safety
///
/// Each pointer has `n` limbs, and the output overlaps neither input.
#[inline(always)]
unsafe fn half_product(
    function: &str,
    rp: *mut Limb,
    up: *const Limb,
    vp: *const Limb,
    n: bigmul_size_t,
    multiply: impl FnOnce(&mut [Limb], Operands<'_>) -> Result<(), Error>,
) {
    let Ok(n) = usize::try_from(n) else {
        host::abort(format_args!("{function}: the length is negative"));
    };
    if n == 0 {
        return;
    }
    let result = product_len(n, n).and_then(|_| {
        // SAFETY: passed on from the caller.
        let (half, u, v) = unsafe {
            let input = |start| slice::from_raw_parts(start, n);
            (slice::from_raw_parts_mut(rp, n), input(up), input(vp))
        };
        multiply(half, Operands { long: u, short: v, square: up == vp })
    });
    if let Err(error) = result {
        host::abort(format_args!("{function}: {error}"));
    }
}

//! Toom–Cook with the caller's numbers of pieces.

use super::{bigmul_limb_t, checked::checked_product, status::*};
use crate::api::product::by_toom;
use libc::{c_int, c_uint};

/// As `bigmul_mul`, by Toom-Cook with {up, un} in ku pieces and {vp, vn} in kv, each from 2 to 16.
///
/// All pieces have one length, the least that covers both operands. That makes ku + kv - 1
/// sub-products, less one for each piece that stays empty. Sub-products are cut in the same way
/// while they fill every piece and pass the tuned cut-off.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mul_toom(
    ku: c_uint,
    kv: c_uint,
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    un: usize,
    vp: *const bigmul_limb_t,
    vn: usize,
) -> c_int {
    status_of(|| {
        let multiply = by_toom([ku as usize, kv as usize], [un, vn])?;
        // SAFETY: the contract above.
        unsafe { checked_product(rp, (up, un), (vp, vn), multiply) }
    })
}

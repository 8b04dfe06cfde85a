//! The functions shaped like GMP's.

use super::{bigmul_limb_t, bigmul_size_t, checked::bigmul_mul};

/// Writes the un + vn limbs of {up, un} times {vp, vn} to rp and returns the top one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_mul(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    un: bigmul_size_t,
    vp: *const bigmul_limb_t,
    vn: bigmul_size_t,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    unsafe {
        assert_eq!(bigmul_mul(rp, up, un as usize, vp, vn as usize), 0);
        if un + vn == 0 { 0 } else { *rp.offset((un + vn - 1) as isize) }
    }
}

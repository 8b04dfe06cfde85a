//! The part of `bigmul.h` that is fuzzed. The `bigmul` crate defines these symbols.

use std::ffi::{c_char, c_int, c_long, c_uint, c_ulong, c_void};

pub const BIGMUL_OK: c_int = 0;
pub const BIGMUL_ERROR_OUT_OF_MEMORY: c_int = 6;
pub const BIGMUL_ERROR_DIVISION_BY_ZERO: c_int = 9;
pub const BIGMUL_ERROR_NOT_INVERTIBLE: c_int = 11;

type Input = *const u64;
type Output = *mut u64;
type Prepared = *mut c_void;
pub type Modulus = *mut c_void;

unsafe extern "C" {
    pub fn bigmul_mul(rp: Output, up: Input, un: usize, vp: Input, vn: usize) -> c_int;
    pub fn bigmul_mul_with_cutoff(
        algorithm: c_int,
        cutoff: usize,
        rp: Output,
        up: Input,
        un: usize,
        vp: Input,
        vn: usize,
    ) -> c_int;
    pub fn bigmul_mul_toom(
        ku: c_uint,
        kv: c_uint,
        rp: Output,
        up: Input,
        un: usize,
        vp: Input,
        vn: usize,
    ) -> c_int;
    pub fn bigmul_mul_window(
        rp: Output,
        from: usize,
        count: usize,
        up: Input,
        un: usize,
        vp: Input,
        vn: usize,
    ) -> c_int;
    pub fn bigmul_pow(rp: Output, rn: usize, up: Input, un: usize, exponent: c_ulong) -> c_int;

    pub fn bigmul_mulmod_bnm1(
        rp: Output,
        n: usize,
        up: Input,
        un: usize,
        vp: Input,
        vn: usize,
    ) -> c_int;
    pub fn bigmul_mulmod_bnp1(
        rp: Output,
        n: usize,
        up: Input,
        un: usize,
        vp: Input,
        vn: usize,
    ) -> c_int;
    pub safe fn bigmul_mulmod_bnm1_next_size(n: usize) -> usize;
    pub safe fn bigmul_mulmod_bnp1_next_size(n: usize) -> usize;

    pub fn bigmul_prepare(prepared: *mut Prepared, vp: Input, vn: usize, un: usize) -> c_int;
    pub fn bigmul_mul_prepared(rp: Output, up: Input, un: usize, prepared: Prepared) -> c_int;
    pub fn bigmul_prepared_free(prepared: Prepared);

    pub fn bigmul_mpn_mul(rp: Output, up: Input, un: c_long, vp: Input, vn: c_long) -> u64;
    pub fn bigmul_mpn_mullo_n(rp: Output, up: Input, vp: Input, n: c_long);
    pub fn bigmul_mpn_mulhi_n(rp: Output, up: Input, vp: Input, n: c_long);

    pub fn bigmul_divrem(
        qp: Output,
        rp: Output,
        np: Input,
        nn: usize,
        dp: Input,
        dn: usize,
    ) -> c_int;
    pub fn bigmul_mpn_tdiv_qr(
        qp: Output,
        rp: Output,
        zero: c_long,
        np: Input,
        nn: c_long,
        dp: Input,
        dn: c_long,
    );
    pub fn bigmul_divexact(qp: Output, np: Input, nn: usize, dp: Input, dn: usize) -> c_int;
    pub fn bigmul_gcd(gp: Output, up: Input, un: usize, vp: Input, vn: usize) -> c_int;
    pub fn bigmul_gcdext(
        gp: Output,
        sp: Output,
        tp: Output,
        negative: *mut c_int,
        up: Input,
        un: usize,
        vp: Input,
        vn: usize,
    ) -> c_int;
    pub fn bigmul_invert(rp: Output, up: Input, un: usize, mp: Input, mn: usize) -> c_int;
    pub fn bigmul_jacobi(symbol: *mut c_int, up: Input, un: usize, vp: Input, vn: usize) -> c_int;
    pub fn bigmul_mpn_gcd(gp: Output, up: Output, un: c_long, vp: Output, vn: c_long) -> c_long;
    pub fn bigmul_sqrtrem(sp: Output, rp: Output, np: Input, nn: usize) -> c_int;
    pub fn bigmul_mpn_sqrtrem(sp: Output, rp: Output, np: Input, nn: c_long) -> c_long;

    pub fn bigmul_to_text(
        text: *mut c_char,
        room: usize,
        base: c_int,
        up: Input,
        un: usize,
    ) -> c_int;
    pub fn bigmul_from_text(
        rp: Output,
        room: usize,
        used: *mut usize,
        base: c_int,
        text: *const c_char,
        len: usize,
    ) -> c_int;
    pub fn bigmul_mpn_get_str(digits: *mut u8, base: c_int, up: Output, un: c_long) -> usize;
    pub fn bigmul_mpn_set_str(rp: Output, digits: *const u8, len: usize, base: c_int) -> c_long;

    pub fn bigmul_powm(
        rp: Output,
        bp: Input,
        bn: usize,
        ep: Input,
        en: usize,
        mp: Input,
        mn: usize,
    ) -> c_int;
    pub fn bigmul_modulus_new(modulus: *mut Modulus, mp: Input, mn: usize) -> c_int;
    pub fn bigmul_modulus_mul(rp: Output, up: Input, vp: Input, modulus: Modulus) -> c_int;
    pub fn bigmul_modulus_pow(
        rp: Output,
        bp: Input,
        bn: usize,
        ep: Input,
        en: usize,
        modulus: Modulus,
    ) -> c_int;
    pub fn bigmul_modulus_divrem(
        qp: Output,
        rp: Output,
        np: Input,
        nn: usize,
        modulus: Modulus,
    ) -> c_int;
    pub fn bigmul_residue_limbs(modulus: Modulus) -> usize;
    pub fn bigmul_residue_from(xp: Output, up: Input, un: usize, modulus: Modulus) -> c_int;
    pub fn bigmul_residue_to(rp: Output, xp: Input, modulus: Modulus) -> c_int;
    pub fn bigmul_residue_mul(xp: Output, ap: Input, bp: Input, modulus: Modulus) -> c_int;
    pub fn bigmul_residue_add(xp: Output, ap: Input, bp: Input, modulus: Modulus) -> c_int;
    pub fn bigmul_residue_sub(xp: Output, ap: Input, bp: Input, modulus: Modulus) -> c_int;
    pub fn bigmul_modulus_free(modulus: Modulus);
}

/// The status of `call` on a handle for `m`, or else that of making the handle.
pub fn with_modulus(m: &[u64], call: impl FnOnce(Modulus) -> c_int) -> c_int {
    let mut modulus = std::ptr::null_mut();
    // SAFETY: the pointer and the length come from one slice.
    let status = unsafe { bigmul_modulus_new(&mut modulus, m.as_ptr(), m.len()) };
    let status = if status == BIGMUL_OK { call(modulus) } else { status };
    // SAFETY: it is null, or a handle that is no longer in use.
    unsafe { bigmul_modulus_free(modulus) };
    status
}

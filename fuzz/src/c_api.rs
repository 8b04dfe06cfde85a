//! The part of `bigmul.h` that is fuzzed. The `bigmul` crate defines these symbols.

use std::ffi::{c_int, c_long, c_uint, c_ulong, c_void};

pub const BIGMUL_OK: c_int = 0;
pub const BIGMUL_ERROR_OUT_OF_MEMORY: c_int = 6;

type Input = *const u64;
type Output = *mut u64;
type Prepared = *mut c_void;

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
}

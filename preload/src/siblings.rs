//! Functions that GMP keeps in one object file with one that we replace. Each has GMP's contract as its
//! safety condition.
//!
//! A static link that needed GMP's would bring back that whole object. And in assembly, a sibling jumps
//! into the first bytes of the other function, so that cannot be redirected without it. A shared GMP that
//! the loader binds has neither trouble, so these are hidden from the loader.

use crate::{
    host::{Original, is_first_unknown},
    loops::any_cpu,
    stand_in,
    symbol::c_name,
};
use bigmul::{
    Limb,
    drop_in::{ADD, SUBTRACT, WRITE, add_or_sub_limb, inner_loops::add_or_sub_secrets},
};
use std::{
    ffi::{CStr, c_int, c_long},
    mem::transmute,
};

/// A row is `signature = body;`. Rust cannot give a symbol hidden visibility, so assembly does.
macro_rules! siblings {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {$(
        unsafe extern "C" fn $name($($argument: $type),*) -> $result {
            static ORIGINAL: Original = Original::new(c_name!($name));
            // SAFETY: GMP's contract, for a function of the same name or for ours.
            unsafe {
                if !is_first_unknown() {
                    return $body;
                }
                let gmps = ORIGINAL.get().unwrap_or_else(|| stand_in::refuse(ORIGINAL.name));
                transmute::<*const (), unsafe extern "C" fn($($type),*) -> $result>(gmps)($($argument),*)
            }
        }

        std::arch::global_asm!(
            concat!(".pushsection .text.", stringify!($name), ", \"ax\""),
            concat!(".globl ", stringify!($name)),
            concat!(".hidden ", stringify!($name)),
            concat!(".type ", stringify!($name), ", @function"),
            concat!(stringify!($name), ":"),
            ".cfi_startproc",
            "jmp {}",
            ".cfi_endproc",
            ".popsection",
            sym $name,
        );
    )*};
}

siblings! {
    fn __gmpn_mul_1c(rp: *mut Limb, up: *const Limb, n: c_long, v: Limb, carry: Limb) -> Limb
        = any_cpu::row::<WRITE>(rp, up, n, v) + carry_in::<false>(rp, n, carry);
    fn __gmpn_addmul_1c(rp: *mut Limb, up: *const Limb, n: c_long, v: Limb, carry: Limb) -> Limb
        = any_cpu::row::<ADD>(rp, up, n, v) + carry_in::<false>(rp, n, carry);
    fn __gmpn_submul_1c(rp: *mut Limb, up: *const Limb, n: c_long, v: Limb, carry: Limb) -> Limb
        = any_cpu::row::<SUBTRACT>(rp, up, n, v) + carry_in::<true>(rp, n, carry);
    fn __gmpn_add_nc(rp: *mut Limb, up: *const Limb, vp: *const Limb, n: c_long, carry: Limb) -> Limb
        = add_or_sub_secrets::<false>(rp, up, vp, n as usize) + carry_in::<false>(rp, n, carry);
    fn __gmpn_sub_nc(rp: *mut Limb, up: *const Limb, vp: *const Limb, n: c_long, carry: Limb) -> Limb
        = add_or_sub_secrets::<true>(rp, up, vp, n as usize) + carry_in::<true>(rp, n, carry);
    fn __gmpn_preinv_divrem_1(qp: *mut Limb, qxn: c_long, up: *const Limb, n: c_long, d: Limb,
        _reciprocal: Limb, _shift: c_int) -> Limb = any_cpu::divrem_1(qp, qxn, up, n, d);
    // Our `__gmpn_mul_fft` takes any length. These make it a multiple of about its square root, which suits
    // a transform.
    fn __gmpn_fft_best_k(n: c_long, _is_square: c_int) -> c_int = (n.max(256).ilog2() / 2) as c_int;
    fn __gmpn_fft_next_size(n: c_long, k: c_int) -> c_long = (n as usize).next_multiple_of(1 << k) as c_long;
}

/// The sibling that may jump into the function `name`, with its address.
pub fn side_entry(name: &CStr) -> Option<(&'static CStr, *const ())> {
    macro_rules! side {
        ($sibling:ident) => {
            Some((c_name!($sibling), $sibling as *const ()))
        };
    }
    match name.to_bytes() {
        b"__gmpn_mul_1" => side!(__gmpn_mul_1c),
        b"__gmpn_addmul_1" => side!(__gmpn_addmul_1c),
        b"__gmpn_submul_1" => side!(__gmpn_submul_1c),
        b"__gmpn_add_n" => side!(__gmpn_add_nc),
        b"__gmpn_sub_n" => side!(__gmpn_sub_nc),
        b"__gmpn_divrem_1" => side!(__gmpn_preinv_divrem_1),
        _ => None,
    }
}

/// Adds or subtracts the carry that came in, and returns what that carries out. The whole result has one limb
/// more than `n`, so the two carries out sum to less than B.
#[inline(always)]
unsafe fn carry_in<const SUBTRACTS: bool>(rp: *mut Limb, n: c_long, carry: Limb) -> Limb {
    // SAFETY: `rp` has `n` limbs.
    unsafe { add_or_sub_limb::<SUBTRACTS>(rp, rp, n as usize, carry) }
}

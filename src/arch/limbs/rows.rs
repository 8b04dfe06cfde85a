//! A number times one limb: written, added or subtracted.

use super::{for_each_block, portable::Portable};
use crate::{arch::Backend, limb::Limb};

/// One back end's code for a block of at most 8 limbs. Each method takes the carry from the block
/// below and returns its own, and needs what [`mul_1`] needs as well as the back end's instructions.
pub(super) trait Rows {
    unsafe fn mul<const LEN: usize>(
        out: *mut Limb,
        u: *const Limb,
        factor: Limb,
        carry: Limb,
    ) -> Limb;
    unsafe fn addmul<const LEN: usize>(
        out: *mut Limb,
        u: *const Limb,
        factor: Limb,
        carry: Limb,
    ) -> Limb;
    unsafe fn submul<const LEN: usize>(
        out: *mut Limb,
        u: *const Limb,
        factor: Limb,
        carry: Limb,
    ) -> Limb;
}

macro_rules! row {
    ($(#[$doc:meta])* $name:ident, $block:ident) => {
        $(#[$doc])*
        ///
        /// # Safety
        ///
        /// Both pointers must be valid for `len` limbs. They may overlap if `out <= u`.
        #[inline]
        pub unsafe fn $name(backend: Backend, out: *mut Limb, u: *const Limb, len: usize, factor: Limb) -> Limb {
            #[inline(never)]
            unsafe fn whole<R: Rows>(out: *mut Limb, u: *const Limb, len: usize, factor: Limb) -> Limb {
                let mut carry = 0;
                for_each_block!(len, |at, LEN| {
                    // SAFETY: the block lies within `len`.
                    carry = unsafe { R::$block::<LEN>(out.add(at), u.add(at), factor, carry) };
                });
                carry
            }

            // SAFETY: passed on from the caller; the back end proves the instructions.
            unsafe {
                match backend {
                    #[cfg(target_arch = "x86_64")]
                    _ if backend.adx().is_some() => whole::<crate::arch::Adx>(out, u, len, factor),
                    _ => whole::<Portable>(out, u, len, factor),
                }
            }
        }
    };
}

row! {
    /// `out = u × factor`; returns the carry.
    mul_1, mul
}
row! {
    /// `out += u × factor`; returns the carry.
    addmul_1, addmul
}
row! {
    /// `out −= u × factor`; returns the borrow.
    submul_1, submul
}

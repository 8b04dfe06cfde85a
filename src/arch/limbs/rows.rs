//! A number times one limb: written, added or subtracted.

use crate::limb::Limb;

/// What a row does with its product.
pub type Effect = u8;
pub const WRITE: Effect = 0;
pub const ADD: Effect = 1;
pub const SUBTRACT: Effect = 2;

/// One back end's code for rows.
pub(super) trait RowKernels {
    /// Whether `out` may be one limb above `u`.
    const READS_AHEAD: bool = false;

    /// As [`row`](super::raw::row), if the CPU has the back end's instructions. Without
    /// `READS_AHEAD`, an overlap must have `out <= u`.
    unsafe fn row<const EFFECT: Effect>(
        out: *mut Limb,
        u: *const Limb,
        len: usize,
        factor: Limb,
    ) -> Limb;
}

/// As [`row`](super::raw::row), if the CPU has the instructions of `R`.
#[inline(always)]
pub(super) unsafe fn row_on<R: RowKernels, const EFFECT: Effect>(
    out: *mut Limb,
    u: *const Limb,
    len: usize,
    factor: Limb,
) -> Limb {
    #[cold]
    #[inline(never)]
    unsafe fn one_limb_up<const EFFECT: Effect>(
        out: *mut Limb,
        u: *const Limb,
        len: usize,
        factor: Limb,
    ) -> Limb {
        // SAFETY: passed on from the caller.
        unsafe { row_reading_ahead::<EFFECT>(out, u, len, factor) }
    }

    // SAFETY: passed on from the caller.
    unsafe {
        if !R::READS_AHEAD && u.wrapping_add(1) == out {
            return one_limb_up::<EFFECT>(out, u, len, factor);
        }
        R::row::<EFFECT>(out, u, len, factor)
    }
}

/// A row that reads each limb of `u` a step early, so that `out` may even be one limb above `u`.
///
/// # Safety
///
/// As for [`row`](super::raw::row).
#[inline(always)]
pub unsafe fn row_reading_ahead<const EFFECT: Effect>(
    out: *mut Limb,
    u: *const Limb,
    len: usize,
    factor: Limb,
) -> Limb {
    let flip = if EFFECT == SUBTRACT { Limb::MAX } else { 0 };
    // SAFETY: the caller vouches for `len` limbs at each pointer.
    unsafe {
        let read = |at| if at < len { *u.add(at) } else { 0 };
        let (mut limb, mut carry) = (read(0), 0);
        for at in 0..len {
            let old = if EFFECT == WRITE { 0 } else { *out.add(at) ^ flip };
            let sum;
            (sum, carry) = limb.carrying_mul_add(factor, old, carry);
            limb = read(at + 1);
            *out.add(at) = sum ^ flip;
        }
        carry
    }
}

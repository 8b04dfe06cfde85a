//! Two limbs in a vector that every CPU of the target has. Code on these needs no back end, whose
//! choice would cost as much as the work on a few limbs.

use super::native::pair::{self, Pair};
use crate::{arch::rarely, limb::Limb, tuning::kernels::FEW_LIMBS};

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct TwoLimbs(Pair);

impl TwoLimbs {
    // SAFETY: any bits are valid.
    pub const ZERO: Self = unsafe { std::mem::zeroed() };

    /// # Safety
    ///
    /// `from` must be valid for two limbs.
    #[inline(always)]
    pub unsafe fn read(from: *const Limb) -> Self {
        // SAFETY: passed on from the caller; any bits are valid.
        unsafe { from.cast::<Self>().read_unaligned() }
    }

    /// # Safety
    ///
    /// `to` must be valid for two limbs.
    #[inline(always)]
    pub unsafe fn write(self, to: *mut Limb) {
        // SAFETY: passed on from the caller.
        unsafe { to.cast::<Self>().write_unaligned(self) }
    }

    #[inline(always)]
    pub fn xor(self, limb: Limb) -> Self {
        Self(pair::xor(self.0, limb))
    }

    /// `self >> down | high << up` in each limb, for counts below 64.
    #[inline(always)]
    pub fn join(self, down: u32, high: Self, up: u32) -> Self {
        Self(pair::join(self.0, down, high.0, up))
    }
}

/// Writes `len` limbs, upwards or with `DOWN` downwards, in straight-line code. `pair(at)` gives the
/// two from `at` on. It is asked for the far end first, and then for each pair just before its turn.
///
/// # Safety
///
/// `out` must be valid for `len` limbs, from 2 to [`FEW_LIMBS`].
#[inline(always)]
pub(super) unsafe fn write_pairs<const DOWN: bool>(
    out: *mut Limb,
    len: usize,
    pair: impl Fn(usize) -> TwoLimbs,
) {
    const { assert!(FEW_LIMBS.is_multiple_of(2)) };
    debug_assert!((2..=FEW_LIMBS).contains(&len));
    let place = |done: usize| if DOWN { len - 2 - done } else { done };
    let end = pair(place(len - 2));
    // SAFETY: `done + 2 <= len` for each pair.
    unsafe {
        for i in 0..FEW_LIMBS / 2 - 1 {
            pair(place(2 * i)).write(out.add(place(2 * i)));
            if len <= 2 * i + 4 {
                rarely();
                break;
            }
        }
        end.write(out.add(place(len - 2)));
    }
}

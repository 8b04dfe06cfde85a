//! The running sum of a strip, which the compiler keeps in registers.

use crate::{arch::limbs::native::add_row, limb::Limb};

pub struct RunningSum<const WIDTH: usize>(pub [Limb; WIDTH]);

impl<const WIDTH: usize> RunningSum<WIDTH> {
    /// Adds `factor × v` and `extra`, and moves the lowest limb out. The limbs of the sum past
    /// `v.len()` must be zero.
    #[inline(always)]
    pub fn row(&mut self, factor: Limb, v: &[Limb], extra: Limb) -> Limb {
        add_row(&mut self.0, factor, v, extra)
    }

    /// Runs the row whose lowest limb belongs at `out`.
    #[inline(always)]
    pub(super) unsafe fn row_at<const ACCUMULATE: bool>(
        &mut self,
        out: *mut Limb,
        factor: Limb,
        v: &[Limb],
    ) {
        // SAFETY: the caller vouches for `out`.
        unsafe { *out = self.row(factor, v, if ACCUMULATE { *out } else { 0 }) };
    }

    /// Runs the full rows from `first` to `un` and stores what remains.
    #[inline(always)]
    pub(super) unsafe fn finish<const ACCUMULATE: bool>(
        mut self,
        product: *mut Limb,
        u: *const Limb,
        first: usize,
        un: usize,
        v: &[Limb; WIDTH],
    ) -> Limb {
        // SAFETY: the caller vouches for `un` limbs of `u` and `un + WIDTH` of `product`.
        unsafe {
            for row in first..un {
                self.row_at::<ACCUMULATE>(product.add(row), *u.add(row), v);
            }
            for (column, limb) in self.0.into_iter().enumerate() {
                *product.add(un + column) = limb;
            }
        }
        self.0[WIDTH - 1]
    }
}

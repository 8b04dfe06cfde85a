//! Kernels in plain Rust.

use super::{basecase::Basecase, rows::Rows};
use crate::limb::Limb;

pub(super) struct Portable;

/// The running sum of a strip.
struct Window<const WIDTH: usize>([Limb; WIDTH]);

impl<const WIDTH: usize> Window<WIDTH> {
    /// Adds `factor × v` and `extra`, and moves the lowest limb out. The limbs of the window past
    /// `v.len()` must be zero.
    #[inline(always)]
    fn row(&mut self, factor: Limb, v: &[Limb], extra: Limb) -> Limb {
        let (lowest, mut carry) = factor.carrying_mul_add(v[0], self.0[0], extra);
        for (column, &limb) in v.iter().enumerate().skip(1) {
            (self.0[column - 1], carry) = factor.carrying_mul_add(limb, self.0[column], carry);
        }
        self.0[v.len() - 1] = carry;
        lowest
    }

    /// Runs the row whose lowest limb belongs at `out`.
    #[inline(always)]
    unsafe fn row_at<const ACCUMULATE: bool>(&mut self, out: *mut Limb, factor: Limb, v: &[Limb]) {
        // SAFETY: the caller vouches for `out`.
        unsafe { *out = self.row(factor, v, if ACCUMULATE { *out } else { 0 }) };
    }

    /// Runs the full rows from `first` to `un` and stores what remains.
    #[inline(always)]
    unsafe fn finish<const ACCUMULATE: bool>(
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

impl Basecase for Portable {
    unsafe extern "C" fn product<const UN: usize, const VN: usize>(
        product: *mut Limb,
        u: *const Limb,
        _: usize,
        v: *const Limb,
        _: usize,
    ) -> Limb {
        // SAFETY: the same contract.
        unsafe {
            if UN < VN {
                Self::product::<VN, UN>(product, v, VN, u, UN)
            } else {
                Self::strip::<VN, false>(product, u, UN, v, VN)
            }
        }
    }

    unsafe extern "C" fn square<const LEN: usize>(
        product: *mut Limb,
        u: *const Limb,
        _: usize,
        _: *const Limb,
        _: usize,
    ) -> Limb {
        // SAFETY: the triangle writes the `2 × LEN` limbs of the product but the first.
        unsafe {
            *product = 0;
            Self::triangle::<LEN, false>(product, u, LEN, u, LEN);
            Self::add_diagonal(product, u, LEN, u, LEN)
        }
    }

    #[inline]
    unsafe extern "C" fn strip<const WIDTH: usize, const ACCUMULATE: bool>(
        product: *mut Limb,
        u: *const Limb,
        un: usize,
        v: *const Limb,
        _: usize,
    ) -> Limb {
        // SAFETY: the contract of a strip.
        unsafe {
            Window([0; WIDTH]).finish::<ACCUMULATE>(
                product,
                u,
                0,
                un,
                &v.cast::<[Limb; WIDTH]>().read(),
            )
        }
    }

    #[inline]
    unsafe extern "C" fn triangle<const WIDTH: usize, const ACCUMULATE: bool>(
        product: *mut Limb,
        u: *const Limb,
        un: usize,
        _: *const Limb,
        _: usize,
    ) -> Limb {
        let mut window = Window([0; WIDTH]);
        // SAFETY: the contract of a triangle, with `WIDTH <= un`.
        unsafe {
            let v = &u.cast::<[Limb; WIDTH]>().read();
            for row in 1..WIDTH {
                window.row_at::<ACCUMULATE>(product.add(row), v[row], &v[..row]);
            }
            window.finish::<ACCUMULATE>(product, u, WIDTH, un, v)
        }
    }

    #[inline]
    unsafe extern "C" fn add_diagonal(
        product: *mut Limb,
        u: *const Limb,
        un: usize,
        _: *const Limb,
        _: usize,
    ) -> Limb {
        let (mut carry, mut top) = (0, 0);
        for i in 0..un {
            // SAFETY: `u` has `un` limbs and `product` twice as many.
            let (limb, [low, high]) =
                unsafe { (*u.add(i), &mut *product.add(2 * i).cast::<[Limb; 2]>()) };
            // The carry is at most 2, so the first sum fits in two limbs.
            let (square_low, square_high) = limb.carrying_mul_add(limb, *low << 1, carry);
            let over;
            (top, over) = square_high.overflowing_add(*high << 1 | *low >> 63);
            carry = (*high >> 63) + Limb::from(over);
            (*low, *high) = (square_low, top);
        }
        top
    }
}

impl Rows for Portable {
    #[inline(always)]
    unsafe fn mul<const LEN: usize>(
        out: *mut Limb,
        u: *const Limb,
        factor: Limb,
        mut carry: Limb,
    ) -> Limb {
        for i in 0..LEN {
            // SAFETY: the caller vouches for `LEN` limbs at each pointer.
            unsafe { (*out.add(i), carry) = (*u.add(i)).carrying_mul(factor, carry) };
        }
        carry
    }

    #[inline(always)]
    unsafe fn addmul<const LEN: usize>(
        out: *mut Limb,
        u: *const Limb,
        factor: Limb,
        mut carry: Limb,
    ) -> Limb {
        for i in 0..LEN {
            // SAFETY: as in `mul`.
            unsafe {
                (*out.add(i), carry) = (*u.add(i)).carrying_mul_add(factor, *out.add(i), carry)
            };
        }
        carry
    }

    #[inline(always)]
    unsafe fn submul<const LEN: usize>(
        out: *mut Limb,
        u: *const Limb,
        factor: Limb,
        mut borrow: Limb,
    ) -> Limb {
        for i in 0..LEN {
            // SAFETY: as in `mul`.
            unsafe {
                // out − x = !(!out + x), with the carry as the borrow.
                let sum;
                (sum, borrow) = (*u.add(i)).carrying_mul_add(factor, !*out.add(i), borrow);
                *out.add(i) = !sum;
            }
        }
        borrow
    }
}

//! Kernels in plain Rust.

use super::{
    basecase::{Basecase, WINDOW, long_square_kernel},
    rows::{Effect, Rows, SUBTRACT, WRITE},
};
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

/// Writes `{rows, len} × {columns, WIDTH}`, with `ACCUMULATE` plus `{product, len}`.
#[inline(always)]
unsafe fn strip<const WIDTH: usize, const ACCUMULATE: bool>(
    product: *mut Limb,
    rows: *const Limb,
    len: usize,
    columns: *const Limb,
) -> Limb {
    // SAFETY: the caller vouches for those limbs, and for `len + WIDTH` at `product`.
    unsafe {
        let columns = &columns.cast::<[Limb; WIDTH]>().read();
        Window([0; WIDTH]).finish::<ACCUMULATE>(product, rows, 0, len, columns)
    }
}

/// As [`strip`], for the products `u[i] × u[j]` with `j < i` and `j < WIDTH <= un`. It leaves
/// limb 0 alone.
#[inline(always)]
unsafe fn triangle<const WIDTH: usize, const ACCUMULATE: bool>(
    product: *mut Limb,
    u: *const Limb,
    un: usize,
) {
    let mut window = Window([0; WIDTH]);
    // SAFETY: the caller vouches for `un` limbs at `u` and `un + WIDTH` at `product`.
    unsafe {
        let columns = &u.cast::<[Limb; WIDTH]>().read();
        for row in 1..WIDTH {
            window.row_at::<ACCUMULATE>(product.add(row), columns[row], &columns[..row]);
        }
        window.finish::<ACCUMULATE>(product, u, WIDTH, un, columns);
    }
}

/// Doubles a triangle, whose limb 0 counts as zero, and adds each `u[i]²` at limb `2i`.
#[inline(always)]
unsafe fn add_diagonal(product: *mut Limb, u: *const Limb, un: usize) -> Limb {
    let (mut carry, mut top) = (0, 0);
    // SAFETY: the caller vouches for `un` limbs at `u` and twice as many at `product`.
    unsafe {
        *product = 0;
        for i in 0..un {
            let (limb, [low, high]) = (*u.add(i), &mut *product.add(2 * i).cast::<[Limb; 2]>());
            let (square_low, square_high) = limb.carrying_mul_add(limb, *low << 1, carry);
            let over;
            (top, over) = square_high.overflowing_add(*high << 1 | *low >> 63);
            carry = (*high >> 63) + Limb::from(over);
            (*low, *high) = (square_low, top);
        }
    }
    top
}

/// Adds the full strips of a product, from column `done`.
#[inline(never)]
unsafe fn add_strips(
    product: *mut Limb,
    u: *const Limb,
    un: usize,
    v: *const Limb,
    vn: usize,
    done: usize,
) -> Limb {
    let mut top = 0;
    for done in (done..un).step_by(WINDOW) {
        // SAFETY: the strips so far have written `done + vn` limbs, and whole windows remain.
        top = unsafe { strip::<WINDOW, true>(product.add(done), v, vn, u.add(done)) };
    }
    top
}

/// Adds the full strips of a triangle, from column `done`, and then the diagonal.
#[inline(never)]
unsafe fn finish_square(product: *mut Limb, u: *const Limb, un: usize, done: usize) -> Limb {
    // SAFETY: the strips so far have written `done + un` limbs, and whole windows remain.
    unsafe {
        for done in (done..un).step_by(WINDOW) {
            triangle::<WINDOW, true>(product.add(2 * done), u.add(done), un - done);
        }
        add_diagonal(product, u, un)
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
        // SAFETY: a kernel's contract covers its strip.
        unsafe {
            if UN < VN {
                strip::<UN, false>(product, v, VN, u)
            } else {
                strip::<VN, false>(product, u, UN, v)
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
        // SAFETY: a kernel's contract covers both steps.
        unsafe {
            if LEN > WINDOW {
                return long_square_kernel::<Self>(LEN)(product, u, LEN, u, LEN);
            }
            triangle::<LEN, false>(product, u, LEN);
            add_diagonal(product, u, LEN)
        }
    }

    unsafe extern "C" fn long_product<const ODD: usize>(
        product: *mut Limb,
        u: *const Limb,
        un: usize,
        v: *const Limb,
        vn: usize,
    ) -> Limb {
        // SAFETY: a kernel's contract covers both steps.
        unsafe {
            strip::<ODD, false>(product, v, vn, u);
            add_strips(product, u, un, v, vn, ODD)
        }
    }

    unsafe extern "C" fn long_square<const ODD: usize>(
        product: *mut Limb,
        u: *const Limb,
        un: usize,
        _: *const Limb,
        _: usize,
    ) -> Limb {
        // SAFETY: a kernel's contract covers both steps.
        unsafe {
            triangle::<ODD, false>(product, u, un);
            finish_square(product, u, un, ODD)
        }
    }
}

impl Rows for Portable {
    #[inline(always)]
    unsafe fn row<const EFFECT: Effect>(
        out: *mut Limb,
        u: *const Limb,
        len: usize,
        factor: Limb,
    ) -> Limb {
        // out − x = !(!out + x), with the carry as the borrow.
        let flip = if EFFECT == SUBTRACT { Limb::MAX } else { 0 };
        let mut carry = 0;
        for i in 0..len {
            // SAFETY: the caller vouches for `len` limbs at each pointer.
            unsafe {
                let old = if EFFECT == WRITE { 0 } else { *out.add(i) ^ flip };
                let sum;
                (sum, carry) = (*u.add(i)).carrying_mul_add(factor, old, carry);
                *out.add(i) = sum ^ flip;
            }
        }
        carry
    }
}

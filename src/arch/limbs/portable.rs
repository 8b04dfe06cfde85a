//! Kernels in plain Rust.

use super::{
    basecase::{Basecase, WINDOW},
    rows::Rows,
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
            triangle::<LEN, false>(product, u, LEN);
            add_diagonal(product, u, LEN)
        }
    }

    unsafe extern "C" fn long_row(
        product: *mut Limb,
        u: *const Limb,
        un: usize,
        v: *const Limb,
        _: usize,
    ) -> Limb {
        // SAFETY: a kernel's contract covers its strip.
        unsafe { strip::<1, false>(product, u, un, v) }
    }

    unsafe extern "C" fn long_product<const FIRST_WIDTH: usize>(
        product: *mut Limb,
        u: *const Limb,
        un: usize,
        v: *const Limb,
        vn: usize,
    ) -> Limb {
        // SAFETY: a kernel's contract covers both steps.
        unsafe {
            strip::<FIRST_WIDTH, false>(product, v, vn, u);
            add_strips(product, u, un, v, vn, FIRST_WIDTH)
        }
    }

    unsafe extern "C" fn long_square<const FIRST_WIDTH: usize>(
        product: *mut Limb,
        u: *const Limb,
        un: usize,
        _: *const Limb,
        _: usize,
    ) -> Limb {
        // SAFETY: a kernel's contract covers both steps.
        unsafe {
            triangle::<FIRST_WIDTH, false>(product, u, un);
            finish_square(product, u, un, FIRST_WIDTH)
        }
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

//! The school method in Rust.

use super::{Portable, running_sum::RunningSum};
use crate::{
    arch::limbs::{
        basecase::{Basecase, STRIP, long_square_kernel},
        kernel::{on_copies, overlaps},
        rows::{WRITE, row_reading_ahead},
    },
    limb::Limb,
};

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
        RunningSum([0; WIDTH]).finish::<ACCUMULATE>(product, rows, 0, len, columns)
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
    let mut sum = RunningSum([0; WIDTH]);
    // SAFETY: the caller vouches for `un` limbs at `u` and `un + WIDTH` at `product`.
    unsafe {
        let columns = &u.cast::<[Limb; WIDTH]>().read();
        // Unrolled, so that every row's width is a constant.
        macro_rules! growing_rows {
            ($($row:literal)*) => {$(
                if let Some((&factor, below)) = columns.get(..=$row).and_then(<[_]>::split_last) {
                    sum.row_at::<ACCUMULATE>(product.add($row), factor, below);
                }
            )*};
        }
        growing_rows!(1 2 3 4 5 6 7);
        sum.finish::<ACCUMULATE>(product, u, WIDTH, un, columns);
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
    for done in (done..un).step_by(STRIP) {
        // SAFETY: the strips so far have written `done + vn` limbs, and whole strips remain.
        top = unsafe { strip::<STRIP, true>(product.add(done), v, vn, u.add(done)) };
    }
    top
}

/// Adds the full strips of a triangle, from column `done`, and then the diagonal.
#[inline(never)]
unsafe fn finish_square(product: *mut Limb, u: *const Limb, un: usize, done: usize) -> Limb {
    // SAFETY: the strips so far have written `done + un` limbs, and whole strips remain.
    unsafe {
        for done in (done..un).step_by(STRIP) {
            triangle::<STRIP, true>(product.add(2 * done), u.add(done), un - done);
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
            if VN == 1 {
                let top = row_reading_ahead::<WRITE>(product, u, UN, *v);
                *product.add(UN) = top;
                top
            } else if UN < VN {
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
            if LEN > STRIP {
                return long_square_kernel::<Self>(LEN)(product, u, LEN, u, LEN);
            }
            // Read first, since the product may overlap it.
            let u = u.cast::<[Limb; LEN]>().read();
            triangle::<LEN, false>(product, u.as_ptr(), LEN);
            add_diagonal(product, u.as_ptr(), LEN)
        }
    }

    unsafe extern "C" fn long_product<const ODD: usize, const TESTS: bool>(
        product: *mut Limb,
        u: *const Limb,
        un: usize,
        v: *const Limb,
        vn: usize,
    ) -> Limb {
        // SAFETY: a kernel's contract covers both steps.
        unsafe {
            if TESTS && overlaps(product, un + vn, [(u, un), (v, vn)]) {
                return on_copies(product, u, un, v, vn, Self::long_product::<ODD, false>);
            }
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
            if overlaps(product, 2 * un, [(u, un); 2]) {
                return on_copies(product, u, un, u, un, Self::long_square::<ODD>);
            }
            triangle::<ODD, false>(product, u, un);
            finish_square(product, u, un, ODD)
        }
    }
}

//! The school method on limbs.
//!
//! The long operand is cut into *strips* of 8 limbs, after one narrow strip for its *odd* limbs. A
//! strip is multiplied by the short operand one *row* at a time: a row adds the strip times one
//! limb to a running sum, stores the sum's lowest limb and moves the rest down. The sum stays in
//! registers, so memory is read and written only once for 8 products of limbs. As on paper, a
//! *column* is a limb's place within its strip.
//!
//! A square needs only the *triangle* of products `u[i] × u[j]` with `j < i`, in strips whose
//! first rows grow from one column. One more pass doubles it and adds the *diagonal* `u[i]²`.

use super::{
    kernel::Kernel,
    rows::{RowKernels, WRITE, row_on},
};
use crate::limb::Limb;

/// The limbs in a full strip.
pub(super) const STRIP: usize = 8;

/// Declares methods that are [`Kernel`]s.
macro_rules! kernels {
    ($($(#[$doc:meta])* fn $name:ident<$(const $parameter:ident: $kind:ty),*>;)*) => {$(
        $(#[$doc])*
        unsafe extern "C" fn $name<$(const $parameter: $kind),*>(
            product: *mut Limb,
            u: *const Limb,
            un: usize,
            v: *const Limb,
            vn: usize,
        ) -> Limb;
    )*};
}

/// One back end's kernels. Each needs that back end's instructions, and returns the top limb.
pub(super) trait Basecase: RowKernels {
    /// Straight-line code for balanced products of one limb more than a strip, of two more, and so on.
    const PAST_A_STRIP: &[Kernel] = &[];
    /// In place of `long_product` for `vn = 2`, by the odd limbs.
    const TWO_ROWS: Option<[Kernel; STRIP]> = None;

    kernels! {
        /// Straight-line code for one shape.
        fn product<const UN: usize, const VN: usize>;
        /// Straight-line code for one square.
        fn square<const LEN: usize>;
        /// For `un` = `ODD` plus one or more strips, and `vn >= 2`. With `TESTS` it looks for an
        /// overlap, which it need not if `vn` is from 3 to 8.
        fn long_product<const ODD: usize, const TESTS: bool>;
        /// For `un` = `ODD` plus two or more strips, or in `Portable` one.
        fn long_square<const ODD: usize>;
    }
}

/// An array with `$kernel` for each `$len` from 1 to `STRIP`.
macro_rules! each_len {
    ($len:ident => $kernel:expr) => { each_len!($len => $kernel; 1 2 3 4 5 6 7 8) };
    ($len:ident => $kernel:expr; $($value:literal)*) => { [$({ const $len: usize = $value; $kernel }),*] };
}
#[allow(unused_imports, reason = "only some targets have tables of their own")]
pub(super) use each_len;

/// The kernel of `B` for a shape.
#[inline(always)]
pub(super) fn kernel_of<B: Basecase>(un: usize, vn: usize, square: bool) -> Kernel {
    type Table<const ROWS: usize> = [[Kernel; STRIP]; ROWS];
    let (strips, odd) = ((un - 1) / STRIP, (un - 1) % STRIP);
    if square {
        let fixed: &Table<2> = const {
            &[each_len!(LEN => B::square::<LEN>), each_len!(ODD => B::square::<{ STRIP + ODD }>)]
        };
        if strips < 2 { fixed[strips][odd] } else { long_square_kernel::<B>(un) }
    } else if (un - 1) | (vn - 1) < STRIP {
        let fixed: &Table<STRIP> =
            const { &each_len!(VN => each_len!(UN => B::product::<UN, VN>)) };
        fixed[vn - 1][odd]
    } else if un == vn
        && let Some(&kernel) = B::PAST_A_STRIP.get(un - 1 - STRIP)
    {
        kernel
    } else if un < vn {
        swapped::<B>
    } else if vn == 2
        && strips > 1
        && let Some(kernels) = const { &B::TWO_ROWS }
    {
        kernels[odd]
    } else if vn > 2 || (vn == 2 && strips > 1) {
        // No strip writes more than `vn` limbs past its own. So with at most 8 rows, only the last
        // strip reaches limb `un`, where `v` may start, and only after reading each limb of `v`.
        let long: &Table<2> = const {
            &[
                each_len!(ODD => B::long_product::<ODD, true>),
                each_len!(ODD => B::long_product::<ODD, false>),
            ]
        };
        long[usize::from((3..=STRIP).contains(&vn))][odd]
    } else if strips == 1 {
        let fixed: &Table<2> =
            const { &each_len!(VN => each_len!(ODD => B::product::<{ STRIP + ODD }, VN>); 1 2) };
        fixed[vn - 1][odd]
    } else {
        long_row::<B>
    }
}

#[inline(always)]
pub(super) fn long_square_kernel<B: Basecase>(len: usize) -> Kernel {
    let long: &[Kernel; STRIP] = const { &each_len!(ODD => B::long_square::<ODD>) };
    long[(len - 1) % STRIP]
}

unsafe extern "C" fn long_row<B: Basecase>(
    product: *mut Limb,
    u: *const Limb,
    un: usize,
    v: *const Limb,
    _: usize,
) -> Limb {
    // SAFETY: a kernel's contract, for `vn = 1`.
    unsafe {
        let top = row_on::<B, WRITE>(product, u, un, *v);
        *product.add(un) = top;
        top
    }
}

unsafe extern "C" fn swapped<B: Basecase>(
    product: *mut Limb,
    u: *const Limb,
    un: usize,
    v: *const Limb,
    vn: usize,
) -> Limb {
    // SAFETY: the same product, by the kernel for its shape.
    unsafe { kernel_of::<B>(vn, un, false)(product, v, vn, u, un) }
}

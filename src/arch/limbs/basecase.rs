//! The school method on limbs.
//!
//! A *window* of up to 8 limbs of the running sum stays in registers. Each *row* adds one limb
//! times up to 8 *columns* to it, stores its lowest limb and moves the rest down. A *strip* is the
//! rows of the whole short operand, so it reads and writes memory once for 8 limb products. The
//! columns are the long operand's: one narrow strip for its *odd* limbs, and full ones for the rest.
//!
//! A square needs only the *triangle* of products `u[i] × u[j]` with `j < i`, in strips whose
//! first rows grow from one column. One more pass doubles it and adds the *diagonal* `u[i]²`.

use super::{
    kernel::Kernel,
    portable::Portable,
    rows::{Rows, WRITE, row_on},
};
use crate::{arch::Backend, limb::Limb};

/// The limbs in a full window.
pub(super) const WINDOW: usize = 8;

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
pub(super) trait Basecase: Rows {
    kernels! {
        /// Straight-line code for one shape.
        fn product<const UN: usize, const VN: usize>;
        /// Straight-line code for one square.
        fn square<const LEN: usize>;
        /// For `un` = `ODD` plus one or more windows, and `vn >= 2`.
        fn long_product<const ODD: usize>;
        /// For `un` = `ODD` plus two or more windows, or in `Portable` one.
        fn long_square<const ODD: usize>;
    }
}

/// An array with `$kernel` for each `$len` from 1 to `WINDOW`.
macro_rules! each_len {
    ($len:ident => $kernel:expr) => { each_len!($len => $kernel; 1 2 3 4 5 6 7 8) };
    ($len:ident => $kernel:expr; $($value:literal)*) => { [$({ const $len: usize = $value; $kernel }),*] };
}

/// The kernel for `un × vn` limbs, or for a square of `un`. Neither length is 0.
#[inline(always)]
pub fn kernel(backend: Backend, un: usize, vn: usize, square: bool) -> Kernel {
    match backend {
        #[cfg(target_arch = "x86_64")]
        _ if backend.adx().is_some() => kernel_of::<crate::arch::Adx>(un, vn, square),
        _ => kernel_of::<Portable>(un, vn, square),
    }
}

#[inline(always)]
fn kernel_of<B: Basecase>(un: usize, vn: usize, square: bool) -> Kernel {
    type Table<const ROWS: usize> = [[Kernel; WINDOW]; ROWS];
    let (windows, odd) = ((un - 1) / WINDOW, (un - 1) % WINDOW);
    if square {
        let fixed: &Table<2> = const {
            &[each_len!(LEN => B::square::<LEN>), each_len!(ODD => B::square::<{ WINDOW + ODD }>)]
        };
        if windows < 2 { fixed[windows][odd] } else { long_square_kernel::<B>(un) }
    } else if (un - 1) | (vn - 1) < WINDOW {
        let fixed: &Table<WINDOW> =
            const { &each_len!(VN => each_len!(UN => B::product::<UN, VN>)) };
        fixed[vn - 1][odd]
    } else if un < vn {
        swapped::<B>
    } else if vn > 2 || (vn == 2 && windows > 1) {
        let long: &[Kernel; WINDOW] = const { &each_len!(ODD => B::long_product::<ODD>) };
        long[odd]
    } else if windows == 1 {
        let fixed: &Table<2> =
            const { &each_len!(VN => each_len!(ODD => B::product::<{ WINDOW + ODD }, VN>); 1 2) };
        fixed[vn - 1][odd]
    } else {
        long_row::<B>
    }
}

#[inline(always)]
pub(super) fn long_square_kernel<B: Basecase>(len: usize) -> Kernel {
    let long: &[Kernel; WINDOW] = const { &each_len!(ODD => B::long_square::<ODD>) };
    long[(len - 1) % WINDOW]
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

//! The school method on limbs.
//!
//! A *window* of up to 8 limbs of the running sum stays in registers. Each *row* adds one limb
//! times up to 8 *columns* to it, stores its lowest limb and moves the rest down. A *strip* is the
//! rows of the whole short operand, so it reads and writes memory once for 8 limb products. The
//! first strip takes the long operand's odd limbs as its columns, and full strips add to it.
//!
//! A square needs only the *triangle* of products `u[i] × u[j]` with `j < i`, in strips whose
//! first rows grow from one column. One more pass doubles it and adds the *diagonal* `u[i]²`.

use super::portable::Portable;
use crate::{arch::Backend, limb::Limb};

/// The limbs in a full window.
pub(super) const WINDOW: usize = 8;

/// Code with the arguments and result of `mpn_mul`, so that an entry point can jump to it. The
/// product must have room for `un + vn` limbs apart from the operands, or start at `u` if `vn` is 1.
pub type Kernel = unsafe extern "C" fn(
    product: *mut Limb,
    u: *const Limb,
    un: usize,
    v: *const Limb,
    vn: usize,
) -> Limb;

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
pub(super) trait Basecase {
    kernels! {
        /// Straight-line code for one shape.
        fn product<const UN: usize, const VN: usize>;
        /// Straight-line code for one square.
        fn square<const LEN: usize>;
        /// For `un > WINDOW` and `vn = 1`.
        fn long_row<>;
        /// For `un` = `FIRST_WIDTH` plus one or more windows, and `vn >= 2`.
        fn long_product<const FIRST_WIDTH: usize>;
        /// For `un` = `FIRST_WIDTH` plus one or more windows.
        fn long_square<const FIRST_WIDTH: usize>;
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
    let (odd_limbs, long) = ((un - 1) % WINDOW, un > WINDOW);
    if square {
        let squares: &[[Kernel; WINDOW]; 2] = const {
            &[each_len!(LEN => B::square::<LEN>), each_len!(ODD => B::long_square::<ODD>)]
        };
        squares[usize::from(long)][odd_limbs]
    } else if (un - 1) | (vn - 1) < WINDOW {
        let products: &[[Kernel; WINDOW]; WINDOW] =
            const { &each_len!(UN => each_len!(VN => B::product::<UN, VN>)) };
        products[un - 1][vn - 1]
    } else if vn == 1 {
        let rows: &[Kernel; WINDOW] =
            const { &each_len!(MORE => B::product::<{ WINDOW + MORE }, 1>) };
        rows.get(un - WINDOW - 1).copied().unwrap_or(B::long_row)
    } else if un >= vn {
        let products: &[Kernel; WINDOW] = const { &each_len!(ODD => B::long_product::<ODD>) };
        products[odd_limbs]
    } else {
        swapped::<B>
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

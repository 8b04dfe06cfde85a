//! The school method on limbs.
//!
//! A *window* of up to 8 limbs of the running sum stays in registers. Each *row* adds one limb
//! times up to 8 limbs to it, stores its lowest limb and moves the rest down. A *strip* is the
//! rows of a whole operand, so it reads and writes the product once for 8 limb products a limb.
//! The first strip takes the odd limbs of the short operand, and full strips add to it.
//!
//! A square needs only the *triangle* of products `u[i] × u[j]` with `j < i`, in strips whose
//! first rows grow from 1 limb; one more pass doubles it and adds the *diagonal* `u[i]²`.

use super::portable::Portable;
use crate::{arch::Backend, limb::Limb};

/// The limbs in a full window.
const WINDOW: usize = 8;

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
        /// Writes `u × v[..WIDTH]`, with `ACCUMULATE` plus the first `un` limbs of `product`.
        fn strip<const WIDTH: usize, const ACCUMULATE: bool>;
        /// As `strip`, for the products `u[i] × u[j]` with `j < i` and `j < WIDTH <= un`.
        /// It leaves limb 0 alone.
        fn triangle<const WIDTH: usize, const ACCUMULATE: bool>;
        /// Doubles the `2 × un` limbs of `product` and adds each `u[i]²` at limb `2i`.
        fn add_diagonal<>;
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
    let (row, column) = (un - 1, vn - 1);
    if square {
        let fixed: &[Kernel; WINDOW] = const { &each_len!(LEN => B::square::<LEN>) };
        fixed.get(row).copied().unwrap_or(square_by_strips::<B>)
    } else if row | column < WINDOW {
        let fixed: &[[Kernel; WINDOW]; WINDOW] =
            const { &each_len!(UN => each_len!(VN => B::product::<UN, VN>)) };
        fixed[row][column]
    } else if column < WINDOW {
        first_strip::<B>(vn)
    } else {
        product_by_strips::<B>
    }
}

#[inline(always)]
fn first_strip<B: Basecase>(width: usize) -> Kernel {
    let strips: &[Kernel; WINDOW] = const { &each_len!(WIDTH => B::strip::<WIDTH, false>) };
    strips[width - 1]
}

unsafe extern "C" fn product_by_strips<B: Basecase>(
    product: *mut Limb,
    u: *const Limb,
    un: usize,
    v: *const Limb,
    vn: usize,
) -> Limb {
    let mut done = (vn - 1) % WINDOW + 1;
    // SAFETY: the strips so far have written `un + done` limbs, and `done + WINDOW <= vn`.
    unsafe {
        let mut top = first_strip::<B>(done)(product, u, un, v, done);
        while done < vn {
            top = B::strip::<WINDOW, true>(product.add(done), u, un, v.add(done), WINDOW);
            done += WINDOW;
        }
        top
    }
}

unsafe extern "C" fn square_by_strips<B: Basecase>(
    product: *mut Limb,
    u: *const Limb,
    un: usize,
    _: *const Limb,
    _: usize,
) -> Limb {
    let first: &[Kernel; WINDOW] = const { &each_len!(WIDTH => B::triangle::<WIDTH, false>) };
    let mut done = (un - 1) % WINDOW + 1;
    // SAFETY: the strips so far have written `un + done` limbs, and `done + WINDOW <= un`.
    unsafe {
        *product = 0;
        first[done - 1](product, u, un, u, done);
        while done < un {
            let rest = u.add(done);
            B::triangle::<WINDOW, true>(product.add(2 * done), rest, un - done, rest, WINDOW);
            done += WINDOW;
        }
        B::add_diagonal(product, u, un, u, un)
    }
}

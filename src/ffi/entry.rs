//! The way from `mpn_mul`'s arguments to a product: for small ones, a single jump through a table.

use crate::{
    Error, Limb, MAX_LIMBS,
    algorithm::digits,
    arch::{
        Backend,
        limbs::raw::{self, Kernel},
        rarely,
    },
    dispatch::{self, small},
    limb::product_len,
    multiplier::{Operands, Shape},
    os,
};
use std::{
    mem::transmute,
    ptr, slice,
    sync::atomic::{AtomicPtr, Ordering::Relaxed},
};

/// What an entry point does with a product that may need memory.
pub trait Larger {
    /// Writes the product, or does not return.
    fn mul(product: &mut [Limb], operands: Operands<'_>);
}

/// Multiplies, and ends the process if that fails.
pub struct OrAbort;

impl Larger for OrAbort {
    #[inline(always)]
    fn mul(product: &mut [Limb], operands: Operands<'_>) {
        if let Err(error) = dispatch::mul(product, operands) {
            fail(operands.long.len(), operands.short.len(), error);
        }
    }
}

/// The tables cover operands of up to this many limbs. Their products never allocate.
pub(super) const TABLE_LIMBS: usize = 32;

type Kernels = [AtomicPtr<()>; TABLE_LIMBS + 1];
const fn unfilled() -> Kernels {
    [const { AtomicPtr::new(first_call as *mut ()) }; _]
}

/// Kernels by the lengths of the operands.
static PRODUCTS: [Kernels; TABLE_LIMBS + 1] = [const { unfilled() }; _];
static SQUARES: Kernels = unfilled();

/// `mpn_mul`, for lengths in either order that may be 0.
///
/// # Safety
///
/// The operands must be readable and `un + vn` limbs at `product` writable. The product must be
/// apart from the operands, or overlap them only as a [`Kernel`] allows.
#[inline(always)]
pub unsafe fn mul<L: Larger>(
    product: *mut Limb,
    u: *const Limb,
    un: usize,
    v: *const Limb,
    vn: usize,
) -> Limb {
    // SAFETY: the tables hold only kernels, each for the shape of its place.
    unsafe {
        for len in [un, vn] {
            if len > TABLE_LIMBS {
                rarely();
                return past_the_table::<L>(product, u, un, v, vn);
            }
        }
        let jump = |place: &AtomicPtr<()>| {
            transmute::<*mut (), Kernel>(place.load(Relaxed))(product, u, un, v, vn)
        };
        if u == v {
            // A branch costs products less than choosing the table by arithmetic would.
            rarely();
            if un == vn {
                return jump(&SQUARES[un]);
            }
        }
        jump(&PRODUCTS[un][vn])
    }
}

/// The kernel that suits a shape, for lengths above 0.
#[inline(always)]
fn kernel_for<L: Larger>(un: usize, vn: usize, same_start: bool) -> Kernel {
    let backend = Backend::current();
    // One limb may multiply in place, which only the school method's products allow.
    let shape = Shape { square: same_start && un == vn && vn > 1, ..Shape::product(un, vn) };
    if vn == 1 || small::is_schoolbook(backend, shape) {
        raw::kernel(backend, un, vn, shape.square)
    } else {
        let lanes = small::digit_lanes(backend, shape).filter(|_| un >= vn);
        lanes.and_then(|lanes| digits::kernel(lanes, shape)).unwrap_or(through_slices::<L>)
    }
}

/// Fills this shape's place in its table. Threads that race here store the same kernel.
#[cold]
unsafe extern "C" fn first_call(
    product: *mut Limb,
    u: *const Limb,
    un: usize,
    v: *const Limb,
    vn: usize,
) -> Limb {
    let kernel = if un == 0 || vn == 0 {
        empty_or_huge::<OrAbort>
    } else {
        kernel_for::<OrAbort>(un, vn, u == v)
    };
    let place = if u == v && un == vn { &SQUARES[un] } else { &PRODUCTS[un][vn] };
    place.store(kernel as *mut (), Relaxed);
    // SAFETY: the kernel is for this shape and this CPU.
    unsafe { kernel(product, u, un, v, vn) }
}

#[inline(never)]
unsafe extern "C" fn past_the_table<L: Larger>(
    product: *mut Limb,
    u: *const Limb,
    un: usize,
    v: *const Limb,
    vn: usize,
) -> Limb {
    if vn == 1
        && (TABLE_LIMBS..MAX_LIMBS).contains(&un)
        && let Some(backend) = Backend::chosen()
    {
        // SAFETY: the kernel is for this shape and this CPU.
        return unsafe { raw::kernel(backend, un, 1, false)(product, u, un, v, 1) };
    }
    let ordinary = un.wrapping_sub(1) | vn.wrapping_sub(1) < MAX_LIMBS / 2;
    let kernel = if ordinary { kernel_for::<L>(un, vn, u == v) } else { empty_or_huge::<L> };
    // SAFETY: the kernel is for this shape and this CPU.
    unsafe { kernel(product, u, un, v, vn) }
}

#[cold]
unsafe extern "C" fn empty_or_huge<L: Larger>(
    product: *mut Limb,
    u: *const Limb,
    un: usize,
    v: *const Limb,
    vn: usize,
) -> Limb {
    let len = product_len(un, vn).unwrap_or_else(|error| fail(un, vn, error));
    // SAFETY: the contract of `mul`; the kernel is for this shape and this CPU.
    unsafe {
        if un > 0 && vn > 0 {
            return kernel_for::<L>(un, vn, u == v)(product, u, un, v, vn);
        }
        (0..len).for_each(|i| *product.add(i) = 0);
    }
    0
}

unsafe extern "C" fn through_slices<L: Larger>(
    product: *mut Limb,
    u: *const Limb,
    un: usize,
    v: *const Limb,
    vn: usize,
) -> Limb {
    if raw::overlaps(product, un + vn, [(u, un), (v, vn)]) {
        // SAFETY: the contract of `mul`.
        return unsafe { raw::on_copies(product, u, un, v, vn, through_slices::<L>) };
    }
    // SAFETY: the contract of `mul`, and the product is apart from the operands.
    let (product, u, v) = unsafe {
        (
            slice::from_raw_parts_mut(product, un + vn),
            slice::from_raw_parts(u, un),
            slice::from_raw_parts(v, vn),
        )
    };
    L::mul(product, Operands { square: ptr::eq(u, v), ..Operands::product(u, v) });
    product[un + vn - 1]
}

/// Ends the process for a product that could not be made. A negative length shows as such.
#[cold]
#[inline(never)]
pub fn fail(un: usize, vn: usize, error: Error) -> ! {
    os::abort(format_args!("cannot multiply {} by {} limbs: {error}", un as isize, vn as isize))
}

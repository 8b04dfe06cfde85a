//! The way from `mpn_mul`'s arguments to a product: for small ones, a single jump through a table.
//! Each place in the table is filled from the chooser when its shape first comes.

use super::{alone, context::Context, method::Method};
use crate::{
    arch::{
        Backend,
        limbs::raw::{self, Kernel},
        rarely,
    },
    compose::bands::LOPSIDED_FROM,
    error::Error,
    limb::{Limb, MAX_LIMBS, product_len},
    multiplier::{Operands, Shape},
    os,
    tuning::{Tuning, limits},
};
use std::{
    mem::transmute,
    slice,
    sync::atomic::{AtomicPtr, Ordering::Relaxed},
};

/// The tables cover operands of up to this many limbs. Their products never allocate.
pub const TABLE_LIMBS: usize = 32;

type KernelTable = [AtomicPtr<()>; TABLE_LIMBS + 1];
const fn unfilled() -> KernelTable {
    [const { AtomicPtr::new(first_call as *mut ()) }; _]
}

/// Kernels by the lengths of the operands.
static PRODUCTS: [KernelTable; TABLE_LIMBS + 1] = [const { unfilled() }; _];
static SQUARES: KernelTable = unfilled();

/// `mpn_mul`, for lengths in either order that may be 0.
///
/// # Safety
///
/// The operands must be readable and `un + vn` limbs at `product` writable. The product must be
/// apart from the operands, or overlap them only as a [`Kernel`] allows.
#[inline(always)]
pub unsafe fn mul(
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
                return past_the_table(product, u, un, v, vn);
            }
        }
        let jump = |place: &AtomicPtr<()>| {
            transmute::<*mut (), Kernel>(place.load(Relaxed))(product, u, un, v, vn)
        };
        if u == v {
            // A branch for squares delays other products less than computing the table's address
            // would.
            rarely();
            if un == vn {
                return jump(&SQUARES[un]);
            }
        }
        jump(&PRODUCTS[un][vn])
    }
}

/// Writes the product if the tables cover its shape.
#[inline(always)]
pub(super) fn try_mul(
    product: &mut [Limb],
    Operands { long, short, .. }: Operands<'_>,
) -> Option<()> {
    let (un, vn) = (long.len(), short.len());
    assert!(product.len() == un + vn);
    if un > TABLE_LIMBS {
        return None;
    }
    // SAFETY: the slices have these lengths, and the product is apart from the operands.
    unsafe { mul(product.as_mut_ptr(), long.as_ptr(), un, short.as_ptr(), vn) };
    Some(())
}

/// The kernel that suits a shape which is too short for threads. Neither length is 0.
#[inline(always)]
fn kernel_for(context: &Context<'_>, un: usize, vn: usize, same_start: bool) -> Kernel {
    // A product by one limb may overwrite its operand. The kernels for squares do not allow that,
    // so one limb never counts as a square.
    let shape = Shape { square: same_start && un == vn && vn > 1, ..Shape::product(un, vn) };
    match if vn == 1 { Method::Schoolbook } else { context.choose(shape.whole()) } {
        Method::Schoolbook => raw::kernel(context.backend, un, vn, shape.square),
        Method::Digits(_) if un < vn => swapped,
        Method::Digits(lanes) => lanes.kernel(un, vn, shape.square).unwrap_or(through_slices),
        Method::DigitKaratsuba(lanes) => {
            lanes.pairs_kernel(un, vn, shape.square).unwrap_or(through_slices)
        }
        Method::Quarters(lanes) => {
            lanes.quarters_kernel(un, vn, shape.square).unwrap_or(through_slices)
        }
        _ => through_slices,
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
    let (tuning, builtin) = (Tuning::loaded(), Context::builtin(Backend::current()));
    // No tuning file may move the shapes that are promised constant time off their kernels.
    let tuned = tuning.filter(|_| un.max(vn) > limits::SCHOOL_ONLY);
    let context = Context { tuning: tuned.unwrap_or(builtin.tuning), ..builtin };
    let kernel = match un.min(vn) {
        0 => empty_or_long,
        _ => kernel_for(&context, un, vn, u == v),
    };
    if tuning.is_some() {
        let place = if u == v && un == vn { &SQUARES[un] } else { &PRODUCTS[un][vn] };
        place.store(kernel as *mut (), Relaxed);
    }
    // SAFETY: the kernel is for this shape and this CPU.
    unsafe { kernel(product, u, un, v, vn) }
}

#[inline(never)]
unsafe extern "C" fn past_the_table(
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
    let kernel = match un.wrapping_sub(1) | vn.wrapping_sub(1) {
        ordinary if ordinary < LOPSIDED_FROM / 2 => kernel_for(&Context::simple(), un, vn, u == v),
        _ => empty_or_long,
    };
    // SAFETY: the kernel is for this shape and this CPU.
    unsafe { kernel(product, u, un, v, vn) }
}

#[cold]
unsafe extern "C" fn empty_or_long(
    product: *mut Limb,
    u: *const Limb,
    un: usize,
    v: *const Limb,
    vn: usize,
) -> Limb {
    let len = product_len(un, vn).unwrap_or_else(|error| fail(un, vn, error));
    // SAFETY: the contract of `mul`; each kernel is for this shape and this CPU.
    unsafe {
        match (un, vn) {
            (0, _) | (_, 0) => (0..len).for_each(|i| *product.add(i) = 0),
            (_, 1) => return raw::kernel(Backend::current(), un, 1, false)(product, u, un, v, 1),
            _ => return through_slices(product, u, un, v, vn),
        }
    }
    0
}

unsafe extern "C" fn swapped(
    product: *mut Limb,
    u: *const Limb,
    un: usize,
    v: *const Limb,
    vn: usize,
) -> Limb {
    // SAFETY: the same product.
    unsafe { mul(product, v, vn, u, un) }
}

unsafe extern "C" fn through_slices(
    product: *mut Limb,
    u: *const Limb,
    un: usize,
    v: *const Limb,
    vn: usize,
) -> Limb {
    if raw::overlaps(product, un + vn, [(u, un), (v, vn)]) {
        // SAFETY: the contract of `mul`.
        return unsafe { raw::on_copies(product, u, un, v, vn, through_slices) };
    }
    // SAFETY: the contract of `mul`, and the product is apart from the operands.
    let (product, u, v) = unsafe {
        (
            slice::from_raw_parts_mut(product, un + vn),
            slice::from_raw_parts(u, un),
            slice::from_raw_parts(v, vn),
        )
    };
    let operands = Operands::given(u, v);
    if let Err(error) = alone::mul(product, operands) {
        fail(un, vn, error);
    }
    product[un + vn - 1]
}

/// Ends the process for a product that could not be made. A negative length shows as such.
#[cold]
#[inline(never)]
pub fn fail(un: usize, vn: usize, error: Error) -> ! {
    os::abort(format_args!("cannot multiply {} by {} limbs: {error}", un as isize, vn as isize))
}

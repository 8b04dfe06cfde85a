//! One half of a product.

use super::{
    bigmul_limb_t, bigmul_size_t,
    entry::{self, OrAbort},
};
use crate::{
    Limb, MAX_LIMBS,
    arch::{
        Backend,
        limbs::{raw, triangle},
    },
    dispatch::{Auto, run_planned},
    limb::product_len,
    memory::with_stack_scratch,
    multiplier::{Operands, Shape},
    os,
    product::half::{Method, SHORT_LEN, SHORT_SCRATCH, TINY_LEN, high, low, try_triangle},
};
use std::{mem::MaybeUninit, slice};

/// Writes the low n limbs of {up, n} times {vp, n} to rp, and nothing past them.
///
/// The inputs may overlap each other, and the output neither. n may be 0. If even the leanest
/// method finds no memory, prints one line and aborts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_mullo_n(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    vp: *const bigmul_limb_t,
    n: bigmul_size_t,
) {
    // SAFETY: the contract above.
    unsafe { half::<false>(rp, up, vp, n) }
}

/// Writes the high n limbs of {up, n} times {vp, n} to rp, exactly: the product divided by B^n
/// and rounded down. Otherwise as `bigmul_mpn_mullo_n`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_mulhi_n(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    vp: *const bigmul_limb_t,
    n: bigmul_size_t,
) {
    // SAFETY: the contract above.
    unsafe { half::<true>(rp, up, vp, n) }
}

/// The `HIGH` half or the low one. All but the shortest are out of line, so that these jump
/// straight to their kernel.
///
/// # Safety
///
/// Each pointer has `n` limbs, and the output overlaps neither input. A low half may overlap them
/// as [`triangle::low_at`] allows, which covers what GMP gets right.
#[inline(always)]
unsafe fn half<const HIGH: bool>(
    rp: *mut Limb,
    up: *const Limb,
    vp: *const Limb,
    n: bigmul_size_t,
) {
    // SAFETY: passed on from the caller.
    unsafe {
        if (1..=TINY_LEN).contains(&(n as usize)) {
            if !HIGH {
                return triangle::low_at(rp, up, vp, n as usize);
            }
            let (half, u, v) = slices(rp, up, vp, n as usize);
            if try_triangle::<HIGH>(half, u, v) {
                return;
            }
        }
        short_half::<HIGH>(rp, up, vp, n as usize);
    }
}

/// As [`half`]: the lengths at which a plan would show in the time.
#[inline(never)]
unsafe fn short_half<const HIGH: bool>(rp: *mut Limb, up: *const Limb, vp: *const Limb, n: usize) {
    // SAFETY: passed on from the caller. `product` has room for 2n limbs, and gets them all.
    unsafe {
        if !(1..=SHORT_LEN).contains(&n) {
            return planned_half::<HIGH>(rp, up, vp, n);
        }
        let auto = Auto::on(Backend::current());
        let method = Method::choose(&auto, Shape { long: n, short: n, square: up == vp });
        if !HIGH && method == Method::Triangle {
            return triangle::low_at(rp, up, vp, n);
        }
        if !HIGH && low_half_if_overlapping(rp, up, vp, n) {
            return;
        }
        let (half, u, v) = slices(rp, up, vp, n);
        match method {
            Method::Triangle if try_triangle::<HIGH>(half, u, v) => {}
            Method::Whole
                if !HIGH
                    && low::try_fixed(
                        auto.backend,
                        half,
                        Operands { long: u, short: v, square: up == vp },
                    ) => {}
            Method::Triangle | Method::Whole => {
                let mut product = MaybeUninit::<[Limb; 2 * SHORT_LEN]>::uninit();
                let product = product.as_mut_ptr().cast();
                entry::mul::<OrAbort>(product, up, n, vp, n);
                rp.copy_from_nonoverlapping(product.add(if HIGH { n } else { 0 }), n);
            }
            _ => with_stack_scratch::<SHORT_SCRATCH, _>(move |scratch| {
                compute::<HIGH>(&Auto::on(Backend::current()), half, u, v, scratch);
            }),
        }
    }
}

/// Writes the low half from copies of the operands if it overlaps one, and says whether it did.
#[inline(always)]
unsafe fn low_half_if_overlapping(
    rp: *mut Limb,
    up: *const Limb,
    vp: *const Limb,
    n: usize,
) -> bool {
    unsafe extern "C" fn low(
        rp: *mut Limb,
        up: *const Limb,
        n: usize,
        vp: *const Limb,
        _: usize,
    ) -> Limb {
        // SAFETY: passed on from the caller.
        unsafe { short_half::<false>(rp, up, vp, n) };
        0
    }
    let overlaps = raw::overlaps(rp, n, [(up, n), (vp, n)]);
    if overlaps {
        // SAFETY: passed on from the caller.
        unsafe { raw::on_copies(rp, up, n, vp, n, low) };
    }
    overlaps
}

/// As [`half`].
#[inline(never)]
unsafe fn planned_half<const HIGH: bool>(
    rp: *mut Limb,
    up: *const Limb,
    vp: *const Limb,
    n: usize,
) {
    // SAFETY: passed on from the caller.
    if n == 0 || !HIGH && n <= MAX_LIMBS && unsafe { low_half_if_overlapping(rp, up, vp, n) } {
        return;
    }
    let result = product_len(n, n).and_then(|_| {
        // SAFETY: passed on from the caller.
        let (half, u, v) = unsafe { slices(rp, up, vp, n) };
        let shape = || Shape { long: n, short: n, square: up == vp };
        run_planned(
            |auto| {
                if HIGH {
                    high::scratch_len(auto, shape())
                } else {
                    low::scratch_len(auto, shape())
                }
            },
            |auto, scratch| compute::<HIGH>(auto, half, u, v, scratch),
        )
    });
    if let Err(error) = result {
        os::abort(format_args!("cannot multiply {0} by {0} limbs: {error}", n as isize));
    }
}

#[inline(always)]
fn compute<const HIGH: bool>(
    auto: &Auto<'_>,
    half: &mut [Limb],
    u: &[Limb],
    v: &[Limb],
    scratch: &mut [Limb],
) {
    let operands = Operands { long: u, short: v, square: u.as_ptr() == v.as_ptr() };
    if HIGH {
        high::mul(auto, half, operands, scratch)
    } else {
        low::mul(auto, half, operands, scratch)
    }
}

/// # Safety
///
/// As for [`half`], and `n` is not 0.
#[inline(always)]
unsafe fn slices<'a>(
    rp: *mut Limb,
    up: *const Limb,
    vp: *const Limb,
    n: usize,
) -> (&'a mut [Limb], &'a [Limb], &'a [Limb]) {
    // SAFETY: passed on from the caller.
    unsafe {
        (
            slice::from_raw_parts_mut(rp, n),
            slice::from_raw_parts(up, n),
            slice::from_raw_parts(vp, n),
        )
    }
}

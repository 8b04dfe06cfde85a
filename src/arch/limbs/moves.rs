//! Copies, complements and fills.
//!
//! A few limbs are done on the spot. More go to the C library or to the back end's vectors.

use super::two_limbs::{TwoLimbs, write_pairs};
use crate::{
    arch::{
        Backend,
        lanes::{Lanes, with_lanes},
        named, rarely,
    },
    limb::Limb,
    tuning::kernels::FEW_LIMBS,
};

/// Writes each limb from `limb` or from `pair`, if there are few.
#[inline(always)]
unsafe fn write_few<const DOWN: bool>(
    out: *mut Limb,
    len: usize,
    limb: impl Fn(usize) -> Limb,
    pair: impl Fn(usize) -> TwoLimbs,
) -> bool {
    // SAFETY: the caller vouches for `len` limbs.
    unsafe {
        match len {
            3..=FEW_LIMBS => write_pairs::<DOWN>(out, len, pair),
            1 | 2 => {
                // Not rare, but this way each length takes just one jump.
                rarely();
                (*out, *out.add(len - 1)) = (limb(0), limb(len - 1));
            }
            _ => return len == 0,
        }
    }
    true
}

/// `out = u`
///
/// # Safety
///
/// Both pointers must be valid for `len` limbs. They may overlap if `out <= u`, or with `DOWN` if
/// `out >= u`.
#[inline(always)]
pub unsafe fn copy<const DOWN: bool>(out: *mut Limb, u: *const Limb, len: usize) {
    // SAFETY: passed on from the caller.
    unsafe {
        if !write_few::<DOWN>(out, len, |at| *u.add(at), |at| TwoLimbs::read(u.add(at))) {
            out.copy_from(u, len);
        }
    }
}

/// `out = 0`
///
/// # Safety
///
/// `out` must be valid for `len` limbs.
#[inline(always)]
pub unsafe fn clear(out: *mut Limb, len: usize) {
    // SAFETY: passed on from the caller.
    unsafe {
        if !write_few::<false>(out, len, |_| 0, |_| TwoLimbs::ZERO) {
            out.write_bytes(0, len);
        }
    }
}

/// `out = B^len − 1 − u`
///
/// # Safety
///
/// Both pointers must be valid for `len` limbs. They may overlap if `out <= u`.
#[inline(always)]
pub unsafe fn complement(out: *mut Limb, u: *const Limb, len: usize) {
    #[inline(never)]
    unsafe fn many(out: *mut Limb, u: *const Limb, len: usize) {
        let backend = Backend::current();
        // SAFETY: passed on from the caller.
        unsafe {
            with_lanes!(backend, |lanes: Vectors| {
                ifma => on_lanes(lanes, out, u, len),
                fma => on_lanes(lanes, out, u, len),
                narrow_fma => on_lanes(lanes, out, u, len),
                scalar => on_lanes(lanes, out, u, len),
            })
        }
    }

    #[inline(always)]
    unsafe fn on_lanes<L: Lanes>(lanes: L, out: *mut Limb, u: *const Limb, len: usize) {
        const { assert!(L::WIDTH <= FEW_LIMBS) };
        // SAFETY: each vector lies within `len > FEW_LIMBS`. The last is read first, and the
        // others before their own places are written.
        lanes.run(
            named!(complement),
            #[inline(always)]
            move || unsafe {
                let read =
                    |at| lanes.xor(u.add(at).cast::<L::Words>().read_unaligned(), lanes.splat(!0));
                let write = |at, words| out.add(at).cast::<L::Words>().write_unaligned(words);
                let last = read(len - L::WIDTH);
                for at in 0..(len - 1) / L::WIDTH {
                    write(at * L::WIDTH, read(at * L::WIDTH));
                }
                write(len - L::WIDTH, last);
            },
        )
    }

    // SAFETY: passed on from the caller.
    unsafe {
        if !write_few::<false>(out, len, |at| !*u.add(at), |at| TwoLimbs::read(u.add(at)).xor(!0)) {
            many(out, u, len);
        }
    }
}

//! Shifts by less than a limb.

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

/// Up to this length every back end has the same code.
const SHORT: usize = FEW_LIMBS + 1;

/// `out = u << bits` with `LEFT`, else `u >> bits`. Returns the bits shifted out, where they
/// would stand in the next limb.
///
/// # Safety
///
/// Both pointers must be valid for `len` limbs. They may overlap if `out >= u` with `LEFT`, and
/// else if `out <= u`.
#[inline]
pub unsafe fn shift<const LEFT: bool>(
    backend: Backend,
    out: *mut Limb,
    u: *const Limb,
    len: usize,
    bits: u32,
) -> Limb {
    #[inline(never)]
    unsafe fn short<const LEFT: bool>(
        out: *mut Limb,
        u: *const Limb,
        len: usize,
        bits: u32,
    ) -> Limb {
        // SAFETY: passed on from the caller.
        unsafe { short_shift::<LEFT>(out, u, len, bits).unwrap_or_default() }
    }

    debug_assert!(bits < Limb::BITS);
    // SAFETY: passed on from the caller.
    unsafe {
        if bits == 0 || len == 0 {
            if u != out {
                out.copy_from(u, len);
            }
            return 0;
        }
        if len <= SHORT {
            return short::<LEFT>(out, u, len, bits);
        }
        with_lanes!(backend, |lanes: Vectors| {
            ifma => on_lanes::<_, LEFT>(lanes, out, u, len, bits),
            fma => on_lanes::<_, LEFT>(lanes, out, u, len, bits),
            narrow_fma => on_lanes::<_, LEFT>(lanes, out, u, len, bits),
            scalar => on_lanes::<_, LEFT>(lanes, out, u, len, bits),
        })
    }
}

/// As [`shift`], if the length is from 1 to `SHORT` and `bits` from 1 to 63.
///
/// # Safety
///
/// As for `shift`, in that case.
#[inline(always)]
pub unsafe fn short_shift<const LEFT: bool>(
    out: *mut Limb,
    u: *const Limb,
    len: usize,
    bits: u32,
) -> Option<Limb> {
    if !(1..=SHORT).contains(&len) || !(1..Limb::BITS).contains(&bits) {
        rarely();
        return None;
    }
    // SAFETY: the pairs run against the shift, so no limb is read after it was written.
    Some(unsafe {
        around::<LEFT>(
            out,
            u,
            len,
            bits,
            #[inline(always)]
            |out, up, down| {
                let pair = move |at| {
                    TwoLimbs::read(u.add(at)).join(down, TwoLimbs::read(u.add(at + 1)), up)
                };
                if len > 2 {
                    write_pairs::<LEFT>(out, len - 1, pair);
                } else {
                    // With one limb this result is of no use, and is overwritten.
                    let joined = *u >> down | *u.add(len - 1) << up;
                    *if LEFT { out.sub(1).add(len - 1) } else { out } = joined;
                }
            },
        )
    })
}

/// Does the one result that needs one limb only, and returns the bits shifted out. Every other
/// result joins two neighbours, `low >> down | high << up`: `joins(out, up, down)` writes those.
#[inline(always)]
unsafe fn around<const LEFT: bool>(
    out: *mut Limb,
    u: *const Limb,
    len: usize,
    bits: u32,
    joins: impl FnOnce(*mut Limb, u32, u32),
) -> Limb {
    let (up, down) = if LEFT { (bits, Limb::BITS - bits) } else { (Limb::BITS - bits, bits) };
    // SAFETY: the caller vouches for `len > 0` limbs. Both are read before any is written.
    unsafe {
        let (bottom, top) = (*u << up, *u.add(len - 1) >> down);
        joins(out.add(usize::from(LEFT)), up, down);
        if LEFT {
            *out = bottom;
            top
        } else {
            *out.add(len - 1) = top;
            bottom
        }
    }
}

/// As [`shift`], for `bits > 0` and `len > SHORT`.
#[inline(always)]
unsafe fn on_lanes<L: Lanes, const LEFT: bool>(
    lanes: L,
    out: *mut Limb,
    u: *const Limb,
    len: usize,
    bits: u32,
) -> Limb {
    const { assert!(L::WIDTH < SHORT) };
    // SAFETY: the pairs from `at` span limbs `at..=at + WIDTH`, with `at + WIDTH < len`. The loop
    // runs against the shift and the vector at its far end is read first, so that no limb is read
    // after it was written.
    lanes.run(
        named!(shift),
        #[inline(always)]
        move || unsafe {
            around::<LEFT>(
                out,
                u,
                len,
                bits,
                #[inline(always)]
                |out, up, down| {
                    let last = len - 1 - L::WIDTH;
                    let store =
                        |at: usize, words| out.add(at).cast::<L::Words>().write_unaligned(words);
                    let end = if LEFT { 0 } else { last };
                    let at_end = join(lanes, u.add(end), up, down);
                    for done in 0..last.div_ceil(L::WIDTH) {
                        let at = if LEFT { last - done * L::WIDTH } else { done * L::WIDTH };
                        store(at, join(lanes, u.add(at), up, down));
                    }
                    store(end, at_end);
                },
            )
        },
    )
}

#[inline(always)]
unsafe fn join<L: Lanes>(lanes: L, pairs: *const Limb, up: u32, down: u32) -> L::Words {
    // SAFETY: the caller vouches for `WIDTH + 1` limbs.
    let (low, high) = unsafe {
        (
            pairs.cast::<L::Words>().read_unaligned(),
            pairs.add(1).cast::<L::Words>().read_unaligned(),
        )
    };
    lanes.or(lanes.shr(low, down), lanes.shl(high, up))
}

//! Shifts by less than a limb.

use crate::{
    arch::{
        Backend,
        lanes::{Lanes, Scalar, with_lanes},
        named,
    },
    limb::Limb,
};

/// `out = u << bits` with `LEFT`, else `u >> bits`. Returns the bits shifted out, where they
/// would stand in the next limb.
///
/// # Safety
///
/// Both pointers must be valid for `len` limbs, and equal or apart.
#[inline]
pub unsafe fn shift<const LEFT: bool>(
    backend: Backend,
    out: *mut Limb,
    u: *const Limb,
    len: usize,
    bits: u32,
) -> Limb {
    debug_assert!(bits < Limb::BITS);
    // SAFETY: passed on from the caller.
    unsafe {
        if bits == 0 || len == 0 {
            if u != out {
                out.copy_from_nonoverlapping(u, len);
            }
            return 0;
        }
        with_lanes!(backend, |lanes: Vectors| {
            ifma => if len > Vectors::WIDTH { return on_lanes::<_, LEFT>(lanes, out, u, len, bits) },
            fma => if len > Vectors::WIDTH { return on_lanes::<_, LEFT>(lanes, out, u, len, bits) },
            narrow_fma => if len > Vectors::WIDTH { return on_lanes::<_, LEFT>(lanes, out, u, len, bits) },
            scalar => (),
        });
        on_lanes::<_, LEFT>(Scalar::<1>, out, u, len, bits)
    }
}

/// As [`shift`], for `bits > 0` and a `len` of 1 or above `L::WIDTH`.
#[inline(always)]
unsafe fn on_lanes<L: Lanes, const LEFT: bool>(
    lanes: L,
    out: *mut Limb,
    u: *const Limb,
    len: usize,
    bits: u32,
) -> Limb {
    // Every result but one joins two neighbouring limbs.
    let (up, down) = if LEFT { (bits, Limb::BITS - bits) } else { (Limb::BITS - bits, bits) };
    // SAFETY: the pairs from `at` span limbs `at..=at + WIDTH`, with `at + WIDTH < len`. The loop
    // runs against the shift and the vector at its far end is read first, so that in place no
    // limb is read after it was written.
    lanes.run(
        named!(shift),
        #[inline(always)]
        || unsafe {
            let (bottom, top) = (*u << up, *u.add(len - 1) >> down);
            if let Some(last) = (len - 1).checked_sub(L::WIDTH) {
                let store = |at: usize, words: L::Words| {
                    out.add(at + usize::from(LEFT)).cast::<L::Words>().write_unaligned(words);
                };
                let end = if LEFT { 0 } else { last };
                let at_end = join(lanes, u.add(end), up, down);
                for done in 0..last.div_ceil(L::WIDTH) {
                    let at = if LEFT { last - done * L::WIDTH } else { done * L::WIDTH };
                    store(at, join(lanes, u.add(at), up, down));
                }
                store(end, at_end);
            }
            if LEFT {
                *out = bottom;
                top
            } else {
                *out.add(len - 1) = top;
                bottom
            }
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

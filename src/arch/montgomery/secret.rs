//! The [reduction on limbs](super::limbs) in constant time, which leaves its carry to the caller.

use super::{
    kernels::MontgomeryKernels,
    limbs::{KernelSet, lengthened},
    portable::PortableKernels,
};
use crate::{
    arch::{Backend, limbs::raw::add_or_sub_secrets},
    limb::Limb,
};
use std::slice::{from_raw_parts, from_raw_parts_mut};

/// Writes the low `n` limbs of `(t + q·m) / B^n`, for the `q` below B^n that makes it whole, and returns
/// the carry above them. It may spoil `t`. `inverse` is `−1/m` modulo B.
///
/// # Safety
///
/// `t` must be valid for `2n` limbs, and the others for `n`, which is not 0. `t` and `m` lie apart, and
/// `out` is apart from them too, or is `m` or a half of `t`.
#[inline(always)]
pub unsafe fn reduce_secret(
    backend: Backend,
    out: *mut Limb,
    t: *mut Limb,
    m: *const Limb,
    n: usize,
    inverse: Limb,
) -> Limb {
    #[inline(never)]
    unsafe extern "C" fn in_strips(
        out: *mut Limb,
        t: *mut Limb,
        m: *const Limb,
        n: usize,
        inverse: Limb,
        kernels: &KernelSet,
    ) -> Limb {
        // SAFETY: passed on from the caller. The slices end before `out` is written.
        unsafe {
            kernels.add_strips(from_raw_parts_mut(t, 2 * n), from_raw_parts(m, n), inverse);
            add_or_sub_secrets::<false>(out, t, t.add(n), n)
        }
    }

    let kernels = KernelSet::of::<false>(backend);
    // SAFETY: passed on from the caller; each kernel is for this CPU and this length.
    unsafe {
        if n == 2 {
            // A second limb of the inverse would take as long as it saves.
            PortableKernels::whole::<2, false>(out, t, m, inverse, 0)
        } else if let Some(whole) = kernels.whole.get(n.wrapping_sub(2)) {
            let [low, high] = lengthened(inverse, [*m, *m.add(1)]);
            whole(out, t, m, low, high)
        } else if n == 1 {
            let (_, above) = (*t).wrapping_mul(inverse).carrying_mul(*m, *t);
            let carry;
            (*out, carry) = above.overflowing_add(*t.add(1));
            carry.into()
        } else {
            in_strips(out, t, m, n, inverse, kernels)
        }
    }
}

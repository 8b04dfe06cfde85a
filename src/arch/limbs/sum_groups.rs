//! The steps that kernels for sums and differences share: a few limbs through one carry chain.

use super::{chains::chain, for_each_group, native::Carry};
use crate::limb::Limb;

/// Does the limbs past the last multiple of 8.
#[inline(always)]
pub(super) unsafe fn finish<const SUBTRACT: bool>(
    out: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    len: usize,
    mut carry: Carry,
) -> Limb {
    let rest = len % 8;
    for_each_group!(rest, 8, |at, LEN| {
        // SAFETY: the group lies within `len`.
        unsafe {
            // Three limbs make one group, like 1, 2 and 4, so that they too may overlap anyhow.
            if LEN == 2 && len == 3 {
                group::<SUBTRACT, 3>(out, u, v, 0, &mut carry);
                return carry as Limb;
            }
            group::<SUBTRACT, LEN>(out, u, v, len - rest + at, &mut carry)
        };
    });
    carry as Limb
}

/// Does `LEN` limbs from `at`, reading them all before it writes any. Returns the first.
#[inline(always)]
pub(super) unsafe fn group<const SUBTRACT: bool, const LEN: usize>(
    out: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    at: usize,
    carry: &mut Carry,
) -> Limb {
    // SAFETY: the caller vouches for those limbs at each pointer.
    unsafe {
        let limbs = chain::<SUBTRACT, LEN>(*u.add(at).cast(), &*v.add(at).cast(), carry);
        *out.add(at).cast() = limbs;
        limbs[0]
    }
}

//! A number times one limb, in groups of four limbs.

use super::{Portable, running_sum::RunningSum};
use crate::{
    arch::limbs::{
        for_each_group,
        rows::{Effect, RowKernels, SUBTRACT, WRITE},
    },
    limb::Limb,
};

impl RowKernels for Portable {
    #[inline(always)]
    unsafe fn row<const EFFECT: Effect>(
        out: *mut Limb,
        u: *const Limb,
        len: usize,
        factor: Limb,
    ) -> Limb {
        // out − x = !(!out + x), with the carry as the borrow.
        let flip = if EFFECT == SUBTRACT { Limb::MAX } else { 0 };
        let mut carry = 0;
        // SAFETY: the group lies within `len`, and is read before it is written.
        for_each_group!(len, 4, |at, LEN| unsafe {
            let (out, u) = (out.add(at), *u.add(at).cast::<[Limb; LEN]>());
            let old = |i| if EFFECT == WRITE { 0 } else { *out.add(i) ^ flip };
            let mut sum = RunningSum::<LEN>(std::array::from_fn(old));
            *out = sum.row(factor, &u, carry) ^ flip;
            for (i, limb) in sum.0[..LEN - 1].iter().enumerate() {
                *out.add(i + 1) = limb ^ flip;
            }
            carry = sum.0[LEN - 1];
        });
        carry
    }
}

//! The kernels of [`limbs`](super::limbs) in Rust, for every CPU without ADX.

use super::kernels::MontgomeryKernels;
use crate::{arch::limbs::RunningSum, limb::Limb};

pub(super) struct PortableKernels;

/// Clears `N` limbs by a multiple `q` of `m`, and returns what is left above them, and `q`.
#[inline(always)]
fn clear<const N: usize>(t: [Limb; N], m: &[Limb; N], inverse: Limb) -> (RunningSum<N>, [Limb; N]) {
    let (mut sum, mut q) = (RunningSum(t), [0; N]);
    for q in &mut q {
        *q = sum.0[0].wrapping_mul(inverse);
        let cleared = sum.row(*q, m, 0);
        debug_assert_eq!(cleared, 0);
    }
    (sum, q)
}

impl MontgomeryKernels for PortableKernels {
    unsafe extern "C" fn whole<const N: usize, const REDUCES: bool>(
        out: *mut Limb,
        t: *const Limb,
        m: *const Limb,
        inverse: Limb,
        _: Limb,
    ) -> Limb {
        // SAFETY: the trait's contract.
        let ([low, high], m) = unsafe { (&*t.cast::<[[Limb; N]; 2]>(), &*m.cast::<[Limb; N]>()) };
        let (RunningSum(mut sum), _) = clear(*low, m, inverse);
        let (mut carry, mut borrow) = (false, false);
        for (sum, &high) in sum.iter_mut().zip(high) {
            (*sum, carry) = sum.carrying_add(high, carry);
        }
        if REDUCES {
            let excess = m.map(|limb| std::hint::select_unpredictable(carry, limb, 0));
            for (sum, excess) in sum.iter_mut().zip(excess) {
                (*sum, borrow) = sum.borrowing_sub(excess, borrow);
            }
            debug_assert_eq!(borrow, carry);
        }
        // SAFETY: the trait's contract; the operands are not read again.
        unsafe { *out.cast() = sum };
        carry.into()
    }

    unsafe extern "C" fn strip<const ROWS: usize>(
        t: *mut Limb,
        m: *const Limb,
        n: usize,
        inverse: Limb,
        above: *mut Limb,
    ) {
        // SAFETY: the trait's contract.
        unsafe {
            let low = t.cast::<[Limb; ROWS]>();
            let (mut sum, q) = clear(*low, &*m.cast(), inverse);
            for column in ROWS..n {
                *t.add(column) = sum.row(*m.add(column), &q, *t.add(column));
            }
            *low = q;
            *above.cast() = sum.0;
        }
    }
}

//! Products modulo B^n − 1 that are too short to repay a plan: the same splitting as in
//! [`cyclic`], with its scratch on the stack and products that need none.

use super::cyclic;
use crate::{
    algorithm::schoolbook, arch::Backend, dispatch::small, limb::Limb, memory,
    multiplier::Operands, nat, product::thresholds::Thresholds, transform::fermat::residue,
};

/// The longest residue. Its scratch is less than a page, so that the stack needs no probes.
const MAX_LEN: usize = 160;

/// Up to this length a call to a kernel costs more than the fold itself.
const TINY_LEN: usize = 8;

/// Writes the least residue if that needs no plan, and says whether it did. If not, it may have
/// spoilt `residue`.
#[inline(always)]
pub fn try_mul(residue: &mut [Limb], operands: Operands<'_>) -> bool {
    let Operands { long: u, short: v, square } = operands;
    if residue.len() <= TINY_LEN && u.len() <= residue.len() {
        mul_tiny(residue, operands);
        return true;
    }
    residue.len() <= MAX_LEN
        && u.len() <= residue.len()
        && if square { on_stack::<true>(residue, u, u) } else { on_stack::<false>(residue, u, v) }
}

#[inline(always)]
fn mul_tiny(residue: &mut [Limb], operands: Operands<'_>) {
    let (mut product, mut carry) = ([0; 2 * TINY_LEN], false);
    schoolbook::mul(Backend::current(), &mut product[..operands.shape().product_len()], operands);
    let (low, high) = product.split_at(residue.len());
    for (sum, (low, &high)) in residue.iter_mut().zip(low.iter().zip(high)) {
        (*sum, carry) = low.carrying_add(high, carry);
    }
    // After a carry the sum is at most B^n − 2.
    nat::add_limb(residue, carry.into());
    cyclic::make_least(residue);
}

#[inline(always)]
fn on_stack<const SQUARE: bool>(residue: &mut [Limb], u: &[Limb], v: &[Limb]) -> bool {
    // Each split keeps n + 2 limbs and passes on n/2, and a whole product takes 2n.
    memory::with_stack_scratch::<{ 2 * MAX_LEN + 16 }, _>(|scratch| {
        let done = mul::<SQUARE>(Backend::current(), residue, u, v, scratch);
        cyclic::make_least(residue);
        done
    })
}

/// For `v` no longer than `u`, and `u` no longer than `residue`.
#[inline(always)]
fn mul<const SQUARE: bool>(
    backend: Backend,
    residue: &mut [Limb],
    u: &[Limb],
    v: &[Limb],
    scratch: &mut [Limb],
) -> bool {
    if cyclic::splitting_gains(Thresholds::of(backend), residue.len(), u.len(), v.len()) {
        return split::<SQUARE>(backend, residue, u, v, scratch);
    }
    let product = &mut scratch[..u.len() + v.len()];
    let done = small::try_mul(product, Operands { long: u, short: v, square: SQUARE });
    cyclic::reduce(backend, residue, product);
    done
}

#[inline(never)]
fn split<const SQUARE: bool>(
    backend: Backend,
    residue: &mut [Limb],
    u: &[Limb],
    v: &[Limb],
    scratch: &mut [Limb],
) -> bool {
    let half = residue.len() / 2;
    let (a, scratch) = scratch.split_at_mut(half + 1);
    let (b, scratch) = scratch.split_at_mut(half + 1);
    let short = v.len().min(half);

    residue::reduce(backend, a, u);
    if !SQUARE {
        residue::reduce(backend, b, v);
    }
    let (long, other) = (&a[..half], if SQUARE { &*a } else { &*b });
    let product = &mut scratch[..half + short];
    // The rare residue −1 is left to the general code.
    if a[half] | other[half] != 0
        || !small::try_mul(product, Operands { long, short: &other[..short], square: SQUARE })
    {
        return false;
    }
    residue::reduce(backend, &mut residue[..=half], product);
    let plus_top = residue[half];

    let (a, b) = (&mut a[..half], &mut b[..half]);
    cyclic::reduce(backend, a, u);
    if !SQUARE {
        cyclic::reduce(backend, b, v);
    }
    let done = mul::<SQUARE>(
        backend,
        &mut residue[half..],
        a,
        if SQUARE { a } else { &b[..short] },
        scratch,
    );
    cyclic::join(backend, residue, plus_top);
    done
}

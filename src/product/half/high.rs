//! The high half, exactly: the product P divided by B^n and rounded down.
//!
//! An *estimate* leaves out most of the lower triangle. It is the high half and one guard limb
//! below it, and it falls short of P/B^(n−1) by at least 0 and less than 9n − 7. What is missing
//! can thus carry into the high half only if the guard limb is within 9n of B. That is as good as
//! never for random operands; when it happens, the whole product decides.
//!
//! The bound holds by induction. A whole product falls short by less than 1, the digit kernel by
//! less than 2, and a triangle by less than n. A split adds 1 for its square, the shortfalls of two
//! corners of c < n/2 limbs, and 3 for each of the two rectangles that touch the diagonal between
//! square and corner: see `estimate`.

use super::{Method, split_shapes};
use crate::{
    algorithm::digits::halves,
    arch::limbs::triangle,
    dispatch::Auto,
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    nat,
    product::scan,
};

pub fn scratch_len(auto: &Auto<'_>, shape: Shape) -> usize {
    match lean_block(auto, shape) {
        Some(block) => scan::scratch_len(auto, block, shape),
        None => fastest_scratch_len(&auto.unlimited(), shape),
    }
}

/// Writes the high n limbs of a product of two operands of n limbs.
#[inline(always)]
pub fn mul(auto: &Auto<'_>, half: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
    let n = half.len();
    if let Some(block) = lean_block(auto, operands.shape()) {
        return scan::mul(auto, block, 2 * n, operands, scratch, &mut |offset, limbs| {
            let above = &limbs[n.saturating_sub(offset).min(limbs.len())..];
            half[offset.saturating_sub(n)..][..above.len()].copy_from_slice(above);
        });
    }
    let auto = &auto.unlimited();
    let guard = estimate(auto, half, operands, scratch);
    if !is_certain(guard, n) && Method::choose(auto, operands.shape()) != Method::Whole {
        cut_from_whole(auto, half, operands, scratch);
    }
}

#[inline]
fn lean_block(auto: &Auto<'_>, shape: Shape) -> Option<usize> {
    scan::block_if_over(auto, shape, |auto| fastest_scratch_len(auto, shape))
}

/// What an estimate falls short by is below this.
#[inline]
pub(super) fn shortfall_bound(n: usize) -> Limb {
    9 * n as Limb - 7
}

#[inline]
pub(super) fn is_certain(guard: Limb, n: usize) -> bool {
    guard.checked_add(shortfall_bound(n)).is_some()
}

fn fastest_scratch_len(auto: &Auto<'_>, shape: Shape) -> usize {
    let whole = shape.product_len() + auto.scratch_len(shape);
    if Method::choose(auto, shape) == Method::Whole {
        whole
    } else {
        whole.max(estimate_scratch_len(auto, shape))
    }
}

fn estimate_scratch_len(auto: &Auto<'_>, shape: Shape) -> usize {
    match Method::choose(auto, shape) {
        Method::Triangle => 0,
        Method::Digits(lanes) => shape.product_len() + halves::scratch_len(lanes, shape),
        Method::Split(len) => {
            let (main, corner) = split_shapes(shape, len);
            (main.product_len() + auto.scratch_len(main))
                .max(len + estimate_scratch_len(auto, corner))
        }
        Method::Whole => shape.product_len() + auto.scratch_len(shape),
    }
}

/// Writes an estimate of the high half and returns its guard limb.
pub(super) fn estimate(
    auto: &Auto<'_>,
    half: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
) -> Limb {
    let (n, Operands { long: u, short: v, square }) = (half.len(), operands);
    match Method::choose(auto, operands.shape()) {
        Method::Triangle => triangle::high(half, u, v),
        Method::Digits(lanes) => {
            let (product, scratch) = scratch.split_at_mut(2 * n);
            halves::high(lanes, product, n - 1, operands, scratch);
            take_top(half, product)
        }
        Method::Split(len) => {
            let side = n - len;
            let guard = cut_from_whole(auto, half, operands.part(&u[len..], &v[len..]), scratch);
            let (mut guard, mut corner_guard) = (u128::from(guard), 0);
            let (corner, scratch) = scratch.split_at_mut(len);
            for (index, (u, v)) in [(u, v), (v, u)].into_iter().enumerate() {
                // A square's corners are equal.
                if index == 0 || !square {
                    corner_guard =
                        estimate(auto, corner, Operands::product(&u[..len], &v[side..]), scratch);
                }
                nat::add_assign(auto.backend, half, corner);
                // u[..len]·v[..side] is left out, except for the high limb of its top term. The low
                // limb is below B^(n−1), and all other terms together are below 2·B^(n−1).
                let top_term = u128::from(u[len - 1]) * u128::from(v[side - 1]);
                guard += u128::from(corner_guard) + (top_term >> 64);
            }
            nat::add_limb(half, (guard >> 64) as Limb);
            guard as Limb
        }
        Method::Whole => cut_from_whole(auto, half, operands, scratch),
    }
}

/// Writes the top limbs of a whole product and returns the one below them.
fn cut_from_whole(
    auto: &Auto<'_>,
    top: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
) -> Limb {
    let (product, scratch) = scratch.split_at_mut(operands.shape().product_len());
    auto.mul(product, operands, scratch);
    take_top(top, product)
}

#[inline]
fn take_top(top: &mut [Limb], product: &[Limb]) -> Limb {
    let start = product.len() - top.len();
    top.copy_from_slice(&product[start..]);
    product[start - 1]
}

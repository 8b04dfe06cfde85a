//! A whole product by a transform: block by block, and each block perhaps a little longer than the
//! transform. Mending what wraps around fills the steps between the lengths of transform.

use super::task::{Blocks, Task};
use crate::{
    compose::overlap,
    limb::Limb,
    memory,
    multiplier::{Operands, Shape},
    nat::{self, WrapModulus},
    request::{Needs, Solver, Window},
    transform::{Factor, Refused, Source, Spectrum, Transform},
    tuning::limits::{TINY_LIMBS, TINY_SCRATCH},
};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The spectrum of a fixed operand that comes as limbs and meets several blocks.
fn spectrum_len(transform: &dyn Transform, blocks: Blocks, other: usize, fresh: bool) -> usize {
    if fresh && blocks.len < other { transform.spectrum_len() } else { 0 }
}

pub fn scratch_len(
    transform: &dyn Transform,
    task: Task,
    blocks: Blocks,
    solver: &dyn Solver,
) -> usize {
    let Task { other, fixed, source, .. } = task;
    let spectrum = spectrum_len(transform, blocks, other, source == Source::Limbs);
    let (source, n) = (if spectrum > 0 { Source::Spectrum } else { source }, transform.capacity());
    let serial = |len: usize| {
        overlap::scratch_len(blocks.len, len, fixed, |block| {
            let multiplying = transform.scratch_len(n.min(block + fixed), source, solver);
            match (block + fixed).saturating_sub(n) {
                0 => multiplying,
                // Asking would take a hundredth of the time of the shortest products that come here.
                ..=TINY_LIMBS if multiplying >= TINY_LIMBS + TINY_SCRATCH => multiplying,
                len => multiplying.max(low_half(len, source == Source::Itself).scratch_len(solver)),
            }
        })
    };
    let shared =
        blocks.bands.map(|bands| bands.scratch_len(task.shape(), &|[len, _], _| serial(len)));
    spectrum + shared.unwrap_or_else(|| serial(other))
}

pub fn mul(
    transform: &dyn Transform,
    blocks: Blocks,
    product: &mut [Limb],
    [other, fixed]: [&[Limb]; 2],
    factor: Factor<'_>,
    mut scratch: &mut [Limb],
    solver: &dyn Solver,
) -> Result<(), Refused> {
    let (backend, fresh) = (solver.backend(), matches!(factor, Factor::Limbs(_)));
    let spectrum = memory::take(&mut scratch, spectrum_len(transform, blocks, other.len(), fresh));
    let factor = if spectrum.is_empty() {
        factor
    } else {
        transform.forward(spectrum, fixed, scratch, solver);
        Factor::Spectrum(Spectrum::written_in(spectrum))
    };
    let serial = |product: &mut [Limb], other: &[Limb], scratch: &mut [Limb]| {
        overlap::mul(backend, blocks.len, product, other, scratch, |place, block, scratch| {
            mul_block(transform, place, [block, fixed], factor, scratch, solver)
        })
    };
    let Some(bands) = blocks.bands else { return serial(product, other, scratch) };
    assert!(other.len() > fixed.len());
    let refused = AtomicBool::new(false);
    bands.mul(
        backend,
        product,
        Operands::product(other, fixed),
        scratch,
        &|place, [band, _], _, scratch| {
            if !refused.load(Relaxed) && serial(place, band, scratch).is_err() {
                refused.store(true, Relaxed);
            }
        },
    );
    if refused.into_inner() { Err(Refused) } else { Ok(()) }
}

fn mul_block(
    transform: &dyn Transform,
    product: &mut [Limb],
    [block, fixed]: [&[Limb]; 2],
    factor: Factor<'_>,
    scratch: &mut [Limb],
    solver: &dyn Solver,
) -> Result<(), Refused> {
    let (n, len) = (transform.capacity(), product.len());
    let excess = transform.mul(&mut product[..len.min(n)], block, factor, scratch, solver)?;
    if len <= n {
        // Only balanced digits leave an excess here. Their two top digits have then wrapped around,
        // which took away B^n + 1.
        debug_assert!(excess == 0 || excess == -1);
        nat::add_limb(product, excess.unsigned_abs() as Limb);
        return Ok(());
    }
    WrapModulus::negacyclic(n).settle(&mut product[..=n], excess);
    let square = matches!(factor, Factor::Itself);
    let quotient = extend(n, product, [block, fixed], square, scratch, solver);
    // The product is below B^len, so these few limbs are all of the quotient.
    nat::add_assign(solver.backend(), product, quotient);
    Ok(())
}

/// What [`extend`] needs for `len` limbs.
pub fn low_half(len: usize, square: bool) -> Needs<1, 1> {
    let shape = Shape { square, ..Shape::product(len, len) };
    Needs { buffers: [len], requests: [shape.window(Window::estimate(0, len))] }
}

/// A product is R + Q·(B^n + 1), where R is its least residue. `limbs` starts with R, and is left
/// with the low limbs of R + Q·B^n. Returns as many limbs of Q as `limbs` has past n.
///
/// Modulo B^n, Q is the product less R. So its low limbs come from a small low product.
pub fn extend<'s>(
    n: usize,
    limbs: &mut [Limb],
    [u, v]: [&[Limb]; 2],
    square: bool,
    scratch: &'s mut [Limb],
    solver: &dyn Solver,
) -> &'s [Limb] {
    let len = limbs.len() - n;
    let needs = low_half(len, square);
    let ([quotient], scratch) = needs.carve(scratch);
    let low = Operands { long: &u[..len], short: &v[..len], square };
    solver.solve(needs.requests[0].wanted, quotient, low, scratch);
    nat::sub_assign(solver.backend(), quotient, &limbs[..len]);
    let residue_top = limbs[n];
    limbs[n..].copy_from_slice(quotient);
    nat::add_limb(&mut limbs[n..], residue_top);
    quotient
}

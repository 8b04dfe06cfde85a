//! Schönhage and Strassen's first method: convolve the digits by a complex Fourier transform.
//!
//! The digits are first made as wide as random operands allow. The transform refuses operands
//! whose norms are too large for its rounding bound, and the product then starts again with digits
//! that are narrow enough for any.
//!
//! This module chooses the length and the digits; `transform::complex` computes.

#[cfg(test)]
mod tests;

use super::{
    call::Call,
    convolution::{self, Convolution, Task, Way},
};
use crate::{
    arch::{Backend, lanes::DigitKernels},
    error::Error,
    limb::Limb,
    multiplier::{Operands, Shape},
    request::{Wanted, Window},
    transform::{
        MAX_TERMS, Source, Transform,
        complex::{
            Fft, Length, MIN_DIGIT_BITS, OperandKind, SURE_CAPACITY, first_holding, lengths,
        },
    },
    tuning::{costs::complex as costs, limits},
};

pub type ComplexPlan = Convolution<Fft>;

/// The lengths worth trying for a long operand in blocks: four doublings.
const CANDIDATES: usize = 16;

// The longest transform has room for a block beside any fixed operand.
const _: () = assert!(3 * limits::COMPLEX_FFT <= 2 * SURE_CAPACITY);

pub fn by_name(call: &Call<'_>, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    if operands.short.len() > limits::COMPLEX_FFT {
        return Err(Error::UnsupportedShape);
    }
    let first = plan(call.backend(), 1, Task::of(operands.shape().whole()));
    let second = for_any_operands(&first).expect("it is a whole product");
    convolution::mul_by_first(&[&first, &second], product, operands, call.parts)
}

/// The fastest plan for typical operands, once it is put [`on_threads`]. The fixed one is within the limit.
#[inline(always)]
pub fn plan(backend: Backend, threads: usize, task: Task) -> ComplexPlan {
    if let Wanted::Residue(modulus) = task.wanted {
        let fft = wrapping_at(backend, modulus.n).expect("the chooser has checked the length");
        return ComplexPlan::once(fft, task, Way::Residue(modulus), 0);
    }
    match task.inner_window() {
        Some(window) => {
            whole(backend, threads, task).or_cheaper(wrapped(backend, threads, task, window))
        }
        None => whole(backend, threads, task),
    }
}

/// The same plan with workers: in bands if it has many blocks, or else within each transform.
#[inline(always)]
pub fn on_threads(plan: ComplexPlan, threads: usize) -> ComplexPlan {
    let plan = plan.in_bands(threads);
    let has_bands = matches!(plan.way, Way::Whole(blocks) if blocks.bands.is_some());
    ComplexPlan {
        transform: plan.transform.on_threads(if has_bands { 1 } else { threads }),
        ..plan
    }
}

fn whole(backend: Backend, threads: usize, task: Task) -> ComplexPlan {
    let (Task { other, fixed, .. }, total, lengths) = (task, task.total(), lengths(backend));
    let fft = |length: &'static Length| Fft::widest(backend, length, OperandKind::Typical);
    // Each limb of overlap is copied and added, in about a cycle.
    let in_blocks = |length: &'static Length| ComplexPlan::in_blocks(fft(length), task, fixed);

    let holding = first_holding(lengths, total, OperandKind::Typical);
    let mut best = match lengths.get(holding) {
        Some(length) => ComplexPlan::unblocked(fft(length), task, 0),
        None => in_blocks(&lengths[holding - 1]).expect("the longest transform has room"),
    };
    // A length that falls a little short, and a small product for what wraps around.
    if let Some(length) = lengths.get(holding.wrapping_sub(1))
        // One bit fewer makes room for the norms of much longer operands.
        && let bits = length.digit_bits(OperandKind::Typical) - usize::from(total > length.typical_limbs)
        && let shorter = Fft::new(backend, length, bits)
        && let excess = total - shorter.capacity()
        && excess < other.min(fixed) / 2
    {
        let mending = mending_cost(shorter.on_threads(threads), task, excess);
        best = best.or_cheaper(Some(ComplexPlan::unblocked(shorter, task, mending)));
    }
    if other >= 2 * fixed {
        let first = first_holding(lengths, 2 * fixed, OperandKind::Typical);
        for length in lengths[first..holding].iter().take(CANDIDATES) {
            best = best.or_cheaper(in_blocks(length));
        }
    }
    best
}

/// The cheapest transform whose wrapping misses the window, or nearly does.
fn wrapped(backend: Backend, threads: usize, task: Task, window: Window) -> Option<ComplexPlan> {
    let (lengths, ideal) = (lengths(backend), window.end().max(task.total() + 1 - window.from));
    let nearby =
        lengths.iter().skip(first_holding(lengths, ideal, OperandKind::Typical).saturating_sub(1));
    let plans = nearby.take(3).filter_map(|length| {
        // Norms multiply, so what counts is the geometric mean of the operands' lengths.
        let other = task.other.min(length.capacity(OperandKind::Typical));
        let typical = 4 * other * task.fixed <= length.typical_limbs.pow(2);
        let fft = Fft::widest(
            backend,
            length,
            if typical { OperandKind::Typical } else { OperandKind::TypicalWrapped },
        );
        let mending = task.mending(window, fft.capacity())?.into_iter().filter(|&len| len > 0);
        let further =
            mending.map(|len| mending_cost(fft.on_threads(threads), task, len)).sum::<usize>();
        Some(ComplexPlan::once(fft, task, Way::Wrapped(window), further))
    });
    plans.min_by_key(|plan| plan.cost)
}

/// So short a product gains little or nothing from the workers that share the transform.
fn mending_cost(fft: Fft, task: Task, len: usize) -> usize {
    let backend = fft.backend();
    let product = costs::mending(len, DigitKernels::of(backend).is_some(), || {
        let lengths = lengths(backend);
        lengths[first_holding(lengths, 2 * len, OperandKind::Typical)].cost
    });
    let product = if task.source == Source::Itself { product * 2 / 3 } else { product };
    fft.workers() * (costs::mending_passes(len) + product)
}

/// What stands in for a plan when it is refused: the whole product, with digits for any operands.
/// There always is one for a whole product of limbs.
#[inline(always)]
pub fn for_any_operands(plan: &ComplexPlan) -> Option<ComplexPlan> {
    let (mut task, backend) = (plan.task, plan.transform.backend());
    let (lengths, fft) =
        (lengths(backend), |length| Fft::widest(backend, length, OperandKind::Worst));
    if task.source == Source::Spectrum {
        task.source = Source::Limbs;
    }
    let in_blocks = matches!(plan.way, Way::Whole(blocks) if blocks.len < task.other);
    if !in_blocks
        && let Some(length) = lengths.get(first_holding(lengths, task.total(), OperandKind::Worst))
    {
        return Some(ComplexPlan::unblocked(fft(length), task, 0));
    }
    if !matches!(plan.way, Way::Whole(_)) || plan.task.source == Source::Spectrum {
        return None;
    }
    // A length for blocks held over 1.5 times the fixed operand, and `Length` asserts that narrower
    // digits keep two thirds of a capacity.
    let length = if in_blocks { plan.transform.length() } else { lengths.last()? };
    ComplexPlan::in_blocks(fft(length), task, task.fixed)
}

/// The cheapest transform for sums of up to `terms` products of typical factors within `shape`, on
/// up to `threads` threads.
pub fn for_sums(backend: Backend, threads: usize, shape: Shape, terms: usize) -> Option<Fft> {
    assert!((1..=MAX_TERMS).contains(&terms));
    let (lengths, total) = (lengths(backend), shape.product_len());
    let holding = lengths[first_holding(lengths, total, OperandKind::Typical)..].iter();
    // The narrowest digits that hold the product have the smallest norms.
    let transforms = holding.map(|length| {
        Fft::new(backend, length, total.div_ceil(length.points / 32).max(MIN_DIGIT_BITS))
    });
    // The next length may have cheaper passes.
    let suitable = transforms.filter(|fft| fft.suits_typical_sums(shape, terms)).take(2);
    Some(suitable.min_by_key(|fft| fft.length().cost)?.on_threads(threads))
}

/// The least n from `n` up at which the shortest transform for `n` wraps, if there is one. It is
/// at least 52.
pub fn next_wrapping_len(backend: Backend, n: usize) -> Option<usize> {
    let lengths = lengths(backend);
    let limbs_per_bit =
        lengths.get(first_holding(lengths, n, OperandKind::TypicalWrapped))?.points / 32;
    let next = n.div_ceil(limbs_per_bit).max(MIN_DIGIT_BITS) * limbs_per_bit;
    (next <= limits::COMPLEX_FFT).then_some(next)
}

/// A transform whose digits fill exactly n limbs, less than twice as long as the shortest for n.
pub fn wrapping_at(backend: Backend, n: usize) -> Option<Fft> {
    let lengths = lengths(backend);
    let shortest = first_holding(lengths, n, OperandKind::TypicalWrapped);
    lengths[shortest..].iter().take(4).find_map(|length| {
        let limbs_per_bit = length.points / 32;
        // A short division is much quicker, and an n that it cuts is refused below.
        let bits = (n as u32 / limbs_per_bit as u32) as usize;
        (bits * limbs_per_bit == n && bits >= MIN_DIGIT_BITS && n <= limits::COMPLEX_FFT)
            .then(|| Fft::new(backend, length, bits))
    })
}

/// For a half product of n limbs: the corner for Mulders' split that lets the main product take
/// the next shorter transform, if that pays. The FFT is used from `threshold` limbs on.
pub fn corner_for_shorter_length(backend: Backend, n: usize, threshold: usize) -> Option<usize> {
    let lengths = lengths(backend);
    let (shorter, longer) = lengths.split_at(first_holding(lengths, 2 * n, OperandKind::Typical));
    let (shorter, longer_cost) =
        (shorter.last()?, longer.iter().take(2).map(|length| length.cost).min()?);
    let side = shorter.capacity(OperandKind::Typical) / 2;
    // Costs count here in limbs of the main product. A corner of c limbs costs about
    // c·√(c/threshold), and at most c.
    let saved = (side * longer_cost / shorter.cost).checked_sub(side + costs::SPLIT_LIMBS)?;
    let corner = n - side;
    let pays = 2 * corner < saved || 4 * corner.pow(3) < saved.pow(2) * threshold;
    (pays && corner <= n / 8).then_some(corner)
}

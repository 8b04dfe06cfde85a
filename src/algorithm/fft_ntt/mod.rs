//! Multiplication by one complex FFT and one number-theoretic transform, on the same digits.
//!
//! With digits of some 37 bits, a coefficient of the product has over 90. A transform modulo a 50-bit
//! prime gives its residue, and one in doubles gives its size to within half that prime. One rounding
//! joins the two. The NTT alone takes nearly twice as many butterflies modulo a prime, and each of those
//! takes longer than a complex one, which does the work of two.
//!
//! This module chooses the digits and the length; `transform::fft_ntt` computes.

#[cfg(test)]
mod tests;

use super::{
    call::Call,
    convolution::{
        self, Convolution, Task, Way,
        truncated::{self, Family},
    },
};
use crate::{
    arch::Backend,
    error::Error,
    limb::Limb,
    multiplier::{Operands, Shape},
    request::Wanted,
    transform::{
        MAX_TERMS, Source, Transform,
        fft_ntt::{DIGIT_WIDTHS, FftNtt, MIN_WRAPPING_DIGITS},
    },
    tuning::limits,
};

pub type FftNttPlan = Convolution<FftNtt>;

/// A longer product goes in blocks, so no transform outgrows the rows or the roots of unity that there are.
const MAX_CAPACITY: usize = 16 * limits::FFT_NTT;

pub fn by_name(call: &Call<'_>, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    if operands.short.len() > limits::FFT_NTT {
        return Err(Error::UnsupportedShape);
    }
    let plan = plan(call.backend(), call.threads, Task::of(operands.shape().whole()));
    convolution::mul_by_first(&[&plan], product, operands, call.parts)
}

/// The cheapest plan, on up to `threads` threads. The fixed operand is within the limit.
pub fn plan(backend: Backend, threads: usize, task: Task) -> FftNttPlan {
    if let Wanted::Residue(modulus) = task.wanted {
        let wrapping =
            FftNtt::wrapping(backend, modulus.n).expect("the chooser has checked the length");
        return FftNttPlan::once(wrapping.on_threads(threads), task, Way::Residue(modulus), 0);
    }
    let family = &Widths { backend, threads };
    let best = truncated::plan(family, task);
    best.expect("the narrowest digits take any operand within the limit")
        .or_cheaper(mended(family, task))
}

/// Just past a power of two of digits, truncation costs more than it saves. There the product wraps around
/// by a little, and a short product mends it.
fn mended(family: &Widths, task: Task) -> Option<FftNttPlan> {
    let total = Some(task.total()).filter(|&len| len <= MAX_CAPACITY)?;
    // No spectrum is kept for the short product.
    let transforms = if task.source == Source::Itself { 2 } else { 3 };
    let plans = DIGIT_WIDTHS.filter_map(|bits| {
        let wrapping = FftNtt::wrapping(family.backend, filled_by(bits, total + 1) / 2)?
            .on_threads(family.threads);
        let excess = Some(total - wrapping.capacity())
            .filter(|&len| len < task.other.min(task.fixed) / 2)?;
        let mending = family.holding(2 * excess).next()?.cost(transforms);
        Some(FftNttPlan::unblocked(wrapping, task, mending))
    });
    plans.filter(FftNttPlan::is_taken).min_by_key(|plan| plan.cost)
}

struct Widths {
    backend: Backend,
    threads: usize,
}

impl Family for Widths {
    type Member = FftNtt;

    fn holding(&self, len: usize) -> impl Iterator<Item = FftNtt> {
        let widest_first = DIGIT_WIDTHS.rev().filter(move |_| len <= MAX_CAPACITY);
        widest_first
            .map(move |bits| FftNtt::holding(self.backend, bits, len).on_threads(self.threads))
    }

    fn full_lens(&self, len: usize) -> impl Iterator<Item = usize> {
        // A transform that does not wrap keeps a limb spare.
        DIGIT_WIDTHS.map(move |bits| filled_by(bits, len + 1) - 1)
    }

    fn len_with_spectrum(transform: &FftNtt) -> usize {
        transform.len_with_spectrum()
    }
}

/// The transform with the widest digits for any sum of up to `terms` products within `shape`, on up to
/// `threads` threads.
pub fn for_sums(backend: Backend, threads: usize, shape: Shape, terms: usize) -> Option<FftNtt> {
    assert!((1..=MAX_TERMS).contains(&terms));
    let lens = [shape.long, shape.short];
    Widths { backend, threads }
        .holding(shape.product_len())
        .find(|member| member.takes_sum(lens, terms))
}

/// The least length from `n` on at which a transform takes any residues modulo B^n + 1. It is a width of digit times a
/// power of two.
pub fn next_wrapping_len(backend: Backend, n: usize) -> Option<usize> {
    let lens = DIGIT_WIDTHS.map(|bits| filled_by(bits, n));
    let takes_any =
        |len: usize| FftNtt::wrapping(backend, len).is_some_and(|it| it.takes([len, len]));
    lens.filter(|&len| len <= limits::FFT_NTT && takes_any(len)).min()
}

/// The least length from `len` on that a power of two of digits fills.
fn filled_by(digit_bits: usize, len: usize) -> usize {
    len.div_ceil(digit_bits).max(MIN_WRAPPING_DIGITS / 64).next_power_of_two() * digit_bits
}

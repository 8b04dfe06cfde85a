//! Multiplication by number-theoretic transforms (Pollard, 1971).
//!
//! Cut both operands into coefficients of about a limb. The product's coefficients are their
//! convolution, and each is below the product of a few word-sized primes. Modulo each prime a
//! Fourier transform turns the convolution into pointwise products, with no rounding; the Chinese
//! remainder theorem then gives each coefficient, and carrying gives the limbs. The transform is
//! truncated (van der Hoeven, 2004), so its cost follows the length rather than a power of two.
//!
//! This module chooses the format and the length; `transform::ntt` computes.

#[cfg(test)]
mod tests;

use super::{
    call::Call,
    convolution::{self, Convolution, Task, Way},
};
use crate::{
    arch::Backend,
    error::Error,
    limb::{self, Limb},
    multiplier::{Operands, Shape},
    nat::Wrap,
    request::Wanted,
    transform::{
        MAX_TERMS, Source, Transform,
        ntt::{Format, MIN_COLUMNS, Ntt, reach_at},
    },
};

pub type NttPlan = Convolution<Ntt>;

pub fn by_name(call: &Call<'_>, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    let plan = plan(call.backend(), call.threads, Task::of(operands.shape().whole()));
    convolution::mul_by_first(&[&plan], product, operands, call.parts)
}

/// The cheapest plan, on up to `threads` threads.
pub fn plan(backend: Backend, threads: usize, task: Task) -> NttPlan {
    let Task { other, fixed, source, .. } = task;
    let ntt = |format: Format, wrap: Wrap, len: usize| {
        Ntt::new(backend, format, wrap, format.coefficients(len)).on_threads(threads)
    };
    if let Wanted::Residue(modulus) = task.wanted {
        let format = wrapping_lens(modulus.n).find(|&(_, len)| len == modulus.n);
        let (format, n) = format.expect("the chooser has checked the length");
        return NttPlan::once(ntt(format, modulus.wrap, n), task, Way::Residue(modulus), 0);
    }
    // A coefficient of the product has at most as many terms as the fixed operand has coefficients.
    let formats = || {
        Format::ALL.into_iter().filter(|format| format.coefficients(fixed) <= format.max_terms())
    };
    let holding = |len: usize| formats().map(move |format| ntt(format, Wrap::Cyclic, len));

    let whole = holding(task.total()).map(|ntt| NttPlan::unblocked(ntt, task, 0));
    let mut best = cheapest(whole).expect("some format holds every length up to MAX_LIMBS");
    if let Some(window) = task.inner_window().filter(|_| source != Source::Itself) {
        let plans = holding(task.middle_len(window));
        best = best.or_cheaper(cheapest(
            plans.map(|ntt| NttPlan::once(ntt, task, Way::Middle(window), 0)),
        ));
    }
    if other < 3 * fixed && source != Source::Spectrum {
        return best;
    }

    // Blocks: as many as each power of two of points would need, but of equal length. Past 32
    // times the fixed length, a longer transform saves less than its layers cost.
    let longest = task.total().min(32 * fixed.max(256));
    let counts = formats().flat_map(|format| {
        let smallest = format.coefficients(fixed + fixed / 2 + 8).next_power_of_two();
        std::iter::successors(Some(smallest), |points| Some(2 * points))
            .map(move |points| format.limbs(points))
            .take_while(|&capacity| capacity < longest)
            .map(|capacity| other.div_ceil(capacity.max(fixed + 1) - fixed))
    });
    let transforms = counts.flat_map(|count| holding(fixed + other.div_ceil(count)));
    let in_blocks = cheapest(transforms.filter_map(|ntt| NttPlan::in_blocks(ntt, task, 0)));
    // They hold two spectra, which must not take more memory than one whole convolution may.
    let is_lean =
        |plan: &NttPlan| fixed + plan.transform.len_with_spectrum() <= task.total() / 2 * 7;
    best.or_cheaper(in_blocks.filter(|plan| source == Source::Spectrum || is_lean(plan)))
}

/// The cheapest transform for any sum of up to `terms` products within `shape`, on up to `threads`
/// threads.
pub fn for_sums(backend: Backend, threads: usize, shape: Shape, terms: usize) -> Option<Ntt> {
    assert!((1..=MAX_TERMS).contains(&terms));
    let total = limb::product_len(shape.long, shape.short).ok()?;
    let transforms = Format::ALL
        .into_iter()
        .filter(|format| terms * format.coefficients(shape.short) <= format.max_terms())
        .map(|format| Ntt::new(backend, format, Wrap::Cyclic, format.coefficients(total)));
    // In a product of matrices, each sum of two terms comes to three transforms.
    Some(transforms.min_by_key(|ntt| ntt.cost(3))?.on_threads(threads))
}

fn cheapest(plans: impl Iterator<Item = NttPlan>) -> Option<NttPlan> {
    plans.min_by_key(|plan| plan.cost)
}

/// For each format, the least length from `n` on that makes a power of two of coefficients. There
/// the transform wraps around by itself.
fn wrapping_lens(n: usize) -> impl Iterator<Item = (Format, usize)> {
    Format::ALL.into_iter().filter_map(move |format| {
        let points = format.coefficients(n).next_power_of_two().max(MIN_COLUMNS);
        (points <= format.max_terms()).then(|| (format, format.limbs(points)))
    })
}

/// Whether the transform that wraps at n limbs reads an operand of `len` limbs as it is. Each has
/// room for the terms, as its points are a power of two and so at most 32/63 of the most.
pub fn reaches(n: usize, len: usize) -> bool {
    len <= reach_at(n)
}

/// The least length from `n` on at which a transform wraps: 8, 10 or 11 times a power of two.
pub fn next_wrapping_len(n: usize) -> Option<usize> {
    wrapping_lens(n).map(|(_, len)| len).min()
}

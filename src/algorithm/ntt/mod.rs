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
    convolution::{
        self, Convolution, Task, Way,
        truncated::{self, Family},
    },
};
use crate::{
    arch::Backend,
    error::Error,
    limb::{self, Limb},
    multiplier::{Operands, Shape},
    nat::Wrap,
    request::Wanted,
    transform::{
        MAX_TERMS, Transform,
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
    if let Wanted::Residue(modulus) = task.wanted {
        let format = wrapping_lens(modulus.n).find(|&(_, len)| len == modulus.n);
        let (format, n) = format.expect("the chooser has checked the length");
        let ntt = Ntt::new(backend, format, modulus.wrap, format.coefficients(n));
        return NttPlan::once(ntt.on_threads(threads), task, Way::Residue(modulus), 0);
    }
    let family = &Formats { backend, threads, fixed: task.fixed };
    truncated::plan(family, task).expect("some format holds every length up to MAX_LIMBS")
}

/// The formats that suit a fixed operand of so many limbs.
struct Formats {
    backend: Backend,
    threads: usize,
    fixed: usize,
}

impl Formats {
    /// A coefficient of the product has at most as many terms as the fixed operand has coefficients.
    fn each(&self) -> impl Iterator<Item = Format> {
        Format::ALL
            .into_iter()
            .filter(|format| format.coefficients(self.fixed) <= format.max_terms())
    }
}

impl Family for Formats {
    type Member = Ntt;

    fn holding(&self, len: usize) -> impl Iterator<Item = Ntt> {
        self.each().map(move |format| {
            Ntt::new(self.backend, format, Wrap::Cyclic, format.coefficients(len))
                .on_threads(self.threads)
        })
    }

    fn full_lens(&self, len: usize) -> impl Iterator<Item = usize> {
        self.each().map(move |format| format.limbs(format.coefficients(len).next_power_of_two()))
    }

    fn len_with_spectrum(ntt: &Ntt) -> usize {
        ntt.len_with_spectrum()
    }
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

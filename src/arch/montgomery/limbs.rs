//! The reduction on limbs, with `R = B^n` for a modulus of `n` limbs.
//!
//! Each *row* adds the multiple `q·m` that clears the lowest limb of `t`, and drops that limb. The
//! rows go in strips of up to 8, whose running sum stays in registers. A strip first finds its `q`
//! from the low limbs of `m`, and then multiplies them by the other limbs. What is left in the sum
//! belongs above limb `n`, where no later `q` depends on it. So it waits in the limbs that the strip
//! has cleared, and one sum of the two halves of `t` ends the reduction.
//!
//! # Range
//!
//! Residues are below `R`, and may be `m` or more. With `t < R²` and `q < R`, the result
//! `(t + q·m) / R` is below `R + m`. So it is below `R` again once `m` is subtracted for a carry.

use super::{
    kernels::{MontgomeryKernels, SquaringKernel, StripKernel, Whole},
    portable::PortableKernels,
};
use crate::{
    arch::{
        Backend,
        limbs::{
            Input::{self, Apart, InPlace},
            add_or_sub, negated_inverse,
            raw::{Kernel, kernel},
        },
    },
    limb::Limb,
    tuning::kernels::EVEN_STRIPS,
};
use std::mem::MaybeUninit;

/// The most rows in a strip.
pub const STRIP: usize = 8;

pub(super) struct KernelSet {
    /// From 2 limbs on.
    pub whole: &'static [Whole],
    /// Likewise, as far as a square fits in the registers.
    squares: &'static [SquaringKernel],
    strip: [StripKernel; STRIP],
}

/// The kernels of a back end, with whole ones for these lengths.
macro_rules! table {
    ($kernels:ty: $($len:literal)*) => { table!($kernels: $($len)*; 1 2 3 4 5 6 7 8) };
    ($kernels:ty: $($len:literal)*; $($rows:literal)*) => {
        KernelSet {
            whole: &[$(<$kernels>::whole::<$len, REDUCES>),*],
            squares: &[],
            strip: [$(<$kernels>::strip::<$rows>),*],
        }
    };
}

impl KernelSet {
    /// Its whole kernels subtract the modulus for a carry if it `REDUCES`.
    #[inline(always)]
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
    pub fn of<const REDUCES: bool>(backend: Backend) -> &'static Self {
        #[cfg(target_arch = "x86_64")]
        if backend.adx().is_some() {
            use super::adx::squares;
            return const {
                &KernelSet {
                    squares: &[squares::<2>, squares::<3>, squares::<4>, squares::<5>],
                    ..table!(crate::arch::Adx: 2 3 4 5 6 7 8 9 10 11 12)
                }
            };
        }
        const { &table!(PortableKernels: 2 3 4 5 6 7 8) }
    }

    /// Adds all the rows to `t`, whose two halves then sum to its reduction. The modulus is longer than a
    /// strip.
    #[inline(always)]
    pub fn add_strips(&self, t: &mut [Limb], modulus: &[Limb], inverse: Limb) {
        let (n, mut done) = (modulus.len(), 0);
        assert!(n > STRIP);
        while done < n {
            let rows = match n - done {
                left @ ..=STRIP => left,
                left @ ..EVEN_STRIPS => left.div_ceil(2),
                _ => STRIP,
            };
            let rest = t[done..done + n].as_mut_ptr();
            // SAFETY: the kernel is for this CPU, both have `n` limbs, and `n > STRIP`.
            unsafe { self.strip[rows - 1](rest, modulus.as_ptr(), n, inverse, rest) };
            done += rows;
        }
    }
}

/// Adds to `t` the multiple of `m` that clears its first limbs, one for each limb of `above`, and leaves the
/// multiplier in those. `above` takes the rest of the sum. `inverse` is `−1/m` modulo B.
#[inline(always)]
pub fn add_strip(backend: Backend, t: &mut [Limb], above: &mut [Limb], m: &[Limb], inverse: Limb) {
    assert!(t.len() == m.len() && above.len() < m.len());
    let strip = KernelSet::of::<true>(backend).strip[above.len() - 1];
    // SAFETY: the kernel is for this CPU and these lengths.
    unsafe { strip(t.as_mut_ptr(), m.as_ptr(), m.len(), inverse, above.as_mut_ptr()) }
}

/// `−1/m` modulo B², from its low limb and two limbs of `m`.
#[inline(always)]
pub(super) fn lengthened(inverse: Limb, m: [Limb; 2]) -> [Limb; 2] {
    // One more step of Newton's iteration: m·inverse + 1 is a multiple of B.
    let error = inverse.carrying_mul(m[0], 1).1.wrapping_add(inverse.wrapping_mul(m[1]));
    [inverse, inverse.wrapping_mul(error)]
}

/// The longest modulus for [`Short`].
pub const SHORT_LIMBS: usize = 12;

/// An odd modulus of at least two limbs, with its kernels.
#[derive(Clone, Copy)]
pub struct Reducer<'a> {
    backend: Backend,
    kernels: &'static KernelSet,
    modulus: &'a [Limb],
    inverse: [Limb; 2],
}

/// The kernels for a short modulus, whose products go straight to those of the school method. Each method
/// takes that modulus.
#[derive(Clone, Copy)]
pub struct Short {
    backend: Backend,
    inverse: [Limb; 2],
    len: usize,
    square: Kernel,
    product: Kernel,
    whole: Option<Whole>,
    squares: Option<SquaringKernel>,
}

impl Short {
    /// For a modulus of `len` limbs with this [inverse](Reducer::inverse_of).
    #[inline(always)]
    pub fn new(backend: Backend, len: usize, inverse: [Limb; 2]) -> Self {
        assert!((2..=SHORT_LIMBS).contains(&len));
        let kernels = KernelSet::of::<true>(backend);
        Self {
            backend,
            inverse,
            len,
            square: kernel(backend, len, len, true),
            product: kernel(backend, len, len, false),
            whole: kernels.whole.get(len - 2).copied(),
            squares: kernels.squares.get(len - 2).copied(),
        }
    }

    #[inline(always)]
    pub fn reducer<'a>(&self, modulus: &'a [Limb]) -> Reducer<'a> {
        Reducer::with_inverse(self.backend, modulus, self.inverse)
    }

    /// `x = x² / R`, so many times.
    #[inline(always)]
    pub fn square(&self, x: &mut [Limb], times: usize, modulus: &[Limb]) {
        let [low, high] = self.inverse;
        assert!(x.len() == self.len && modulus.len() == self.len);
        match self.squares.filter(|_| times > 0) {
            // SAFETY: the kernel is for this CPU and this length.
            Some(squares) => unsafe { squares(x.as_mut_ptr(), times, modulus.as_ptr(), low, high) },
            None => (0..times).for_each(|_| self.mul(x, [InPlace; 2], modulus)),
        }
    }

    /// `x = a·b / R`
    #[inline(always)]
    pub fn mul(&self, x: &mut [Limb], [a, b]: [Input<'_>; 2], modulus: &[Limb]) {
        let (a, b, n, [low, high]) = (a.or(x), b.or(x), self.len, self.inverse);
        assert!(x.len() == n && a.len() == n && b.len() == n && modulus.len() == n);
        let kernel = if std::ptr::eq(a, b) { self.square } else { self.product };
        let mut t = MaybeUninit::<[Limb; 2 * SHORT_LIMBS]>::uninit();
        let t = t.as_mut_ptr().cast();
        // SAFETY: the kernels are for this CPU and this length. The product writes `2n` limbs.
        unsafe {
            kernel(t, a.as_ptr(), n, b.as_ptr(), n);
            match self.whole {
                Some(whole) => _ = whole(x.as_mut_ptr(), t, modulus.as_ptr(), low, high),
                None => self
                    .reducer(modulus)
                    .reduce_in_strips(x, std::slice::from_raw_parts_mut(t, 2 * n)),
            }
        }
    }
}

impl<'a> Reducer<'a> {
    #[inline(always)]
    pub fn new(backend: Backend, modulus: &'a [Limb]) -> Self {
        Self::with_inverse(backend, modulus, Self::inverse_of(modulus))
    }

    /// `−1/m` modulo B².
    #[inline(always)]
    pub fn inverse_of(modulus: &[Limb]) -> [Limb; 2] {
        lengthened(negated_inverse(modulus[0]), [modulus[0], modulus[1]])
    }

    /// For a modulus whose [inverse](Self::inverse_of) has been kept.
    #[inline(always)]
    pub fn with_inverse(backend: Backend, modulus: &'a [Limb], inverse: [Limb; 2]) -> Self {
        Self { backend, kernels: KernelSet::of::<true>(backend), modulus, inverse }
    }

    /// As [`reduce`](Self::reduce) for `t < R`, whose reduction is at most `m`. It gives the least
    /// residue.
    #[inline]
    pub fn reduce_to_least(&self, out: &mut [Limb], t: &mut [Limb]) {
        self.reduce(out, t);
        if out.iter().eq(self.modulus) {
            out.fill(0);
        }
    }

    /// Writes `t / R`, and spoils `t`, which has twice the modulus's limbs.
    #[inline(always)]
    pub fn reduce(&self, out: &mut [Limb], t: &mut [Limb]) {
        let (m, n, [low, high]) = (self.modulus.as_ptr(), self.modulus.len(), self.inverse);
        assert!(out.len() == n && t.len() == 2 * n);
        match self.kernels.whole.get(n - 2) {
            // SAFETY: the kernel is for this CPU and these lengths.
            Some(whole) => _ = unsafe { whole(out.as_mut_ptr(), t.as_ptr(), m, low, high) },
            None => self.reduce_in_strips(out, t),
        }
    }

    fn reduce_in_strips(&self, out: &mut [Limb], t: &mut [Limb]) {
        let Self { backend, kernels, modulus, inverse: [inverse, _] } = *self;
        kernels.add_strips(t, modulus, inverse);
        let (low, high) = t.split_at(modulus.len());
        if add_or_sub::<false>(backend, out, Apart(low), Apart(high)) != 0 {
            let borrow = add_or_sub::<true>(backend, out, InPlace, Apart(modulus));
            debug_assert_eq!(borrow, 1);
        }
    }
}

//! The kernels for AVX2, which multiplies digits as doubles and sums the products in chains.
//!
//! They multiply whole vectors, padding included. Each adds up its columns in memory by [`passes`],
//! and carries them afterwards, so that neither part waits for the other's long latencies.

mod pairs;
mod passes;
mod school;
pub(super) mod table;

use super::{Number, basecase::DigitBasecase, carry::Sink};
use crate::{
    arch::{Avx2, lanes::Lanes},
    limb::Limb,
};
use std::{arch::x86_64::__m256i, ops::Range};

impl DigitBasecase for Avx2 {
    const PAIRS_REACH: usize = 6;

    #[inline(always)]
    fn school_scratch(long: usize, short: usize) -> usize {
        school::scratch_vectors(long, short)
    }

    #[inline(always)]
    fn school_mul(
        self,
        product: &mut [Limb],
        from: usize,
        long: &[Limb],
        short: &[Limb],
        scratch: &mut [__m256i],
    ) {
        school::mul(self, product, from, long, short, scratch);
    }

    #[inline(always)]
    fn school_square(self, product: &mut [Limb], from: usize, u: &[Limb], scratch: &mut [__m256i]) {
        school::square(self, product, from, u, scratch);
    }

    #[inline(always)]
    fn leaf_scratch(len: usize, square: bool) -> usize {
        if square { 3 * len } else { pairs::scratch_vectors(len) }
    }

    #[inline(always)]
    fn leaf_mul(
        self,
        a: Number<'_, Self>,
        b: Number<'_, Self>,
        len: usize,
        sink: &mut impl Sink<Self>,
        scratch: &mut [__m256i],
    ) {
        let (a, b) = if a.digits >= b.digits { (a, b) } else { (b, a) };
        sink.put_all(&pairs::columns::<0>(self, a.vectors, b.vectors, scratch)[..len]);
    }

    #[inline(always)]
    fn leaf_square(
        self,
        a: Number<'_, Self>,
        len: usize,
        sink: &mut impl Sink<Self>,
        scratch: &mut [__m256i],
    ) {
        sink.put_all(&school::square_columns(self, a.vectors, 0..a.vectors.len(), scratch)[..len]);
    }
}

/// Cuts a range into runs of at most `most`.
#[inline(always)]
fn runs(Range { mut start, end }: Range<usize>, most: usize) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(
        #[inline(always)]
        move || {
            let run = start..end.min(start + most);
            start += most;
            (run.start < end).then_some(run)
        },
    )
}

/// Sets a few vectors to zero, without the call to `memset` that the compiler would make of it.
#[inline(always)]
fn clear(lanes: Avx2, vectors: &mut [__m256i]) {
    for vector in vectors {
        // SAFETY: a reference is valid for a write.
        unsafe { std::ptr::write_volatile(vector, lanes.splat(0)) };
    }
}

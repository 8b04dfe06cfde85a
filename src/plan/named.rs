//! Products by an algorithm that the caller names.

use super::{context::Context, entry};
use crate::{
    algorithm::{Algorithm, call::Call, toom::general},
    error::Error,
    limb::Limb,
    multiplier::Operands,
    settings,
    tuning::{NEVER, Threshold, Tuning},
};

/// The product by a named algorithm. Sub-products whose shorter operand has at most `cutoff` limbs
/// go to simpler methods; `None` stands for the tuned cut-off.
#[inline]
pub fn mul_with(
    algorithm: Algorithm,
    cutoff: Option<usize>,
    product: &mut [Limb],
    operands: Operands<'_>,
) -> Result<(), Error> {
    if algorithm == Algorithm::Auto {
        return entry::mul(product, operands);
    }
    Context { threads: settings::threads(), ..Context::simple() }
        .mul_with(algorithm, cutoff, product, operands)
}

/// The product by Toom–Cook with up to so many pieces of the long operand and of the short one.
pub fn mul_toom(
    pieces: [usize; 2],
    product: &mut [Limb],
    operands: Operands<'_>,
) -> Result<(), Error> {
    Context::simple().call(Algorithm::ToomKnuth, None, |call| {
        general::in_pieces(pieces, call, product, operands)
    })
}

impl Context<'_> {
    /// As the free function, in this context.
    pub fn mul_with(
        self,
        algorithm: Algorithm,
        cutoff: Option<usize>,
        product: &mut [Limb],
        operands: Operands<'_>,
    ) -> Result<(), Error> {
        self.call(algorithm, cutoff, |call| algorithm.run(call, product, operands))
    }

    fn call<R>(
        self,
        algorithm: Algorithm,
        cutoff: Option<usize>,
        run: impl FnOnce(&Call<'_>) -> R,
    ) -> R {
        let tuning = &below_rank(self.tuning, algorithm.rank() + u8::from(cutoff.is_none()));
        let parts = &Context { tuning, ..self.on_one_thread() };
        run(&Call { tuning: self.tuning, threads: self.threads, cutoff, parts })
    }
}

/// `tuning` without the methods of this rank or higher. The school method always remains.
fn below_rank(tuning: &Tuning, rank: u8) -> Tuning {
    let keep = |method: Algorithm, threshold: Threshold| {
        if method.rank() < rank { threshold } else { Threshold::NEVER }
    };
    Tuning {
        quarters: keep(Algorithm::Karatsuba, tuning.quarters),
        digit_karatsuba: keep(Algorithm::Karatsuba, tuning.digit_karatsuba),
        karatsuba: keep(Algorithm::Karatsuba, tuning.karatsuba),
        toom32: if Algorithm::Toom32.rank() < rank { tuning.toom32 } else { NEVER },
        toom3: keep(Algorithm::Toom3, tuning.toom3),
        toom4: keep(Algorithm::Toom4, tuning.toom4),
        complex_fft: keep(Algorithm::ComplexFft, tuning.complex_fft),
        schoenhage_strassen: keep(Algorithm::SchoenhageStrassen, tuning.schoenhage_strassen),
        ntt: keep(Algorithm::Ntt, tuning.ntt),
        fft_ntt: keep(Algorithm::FftNtt, tuning.fft_ntt),
        ..*tuning
    }
}

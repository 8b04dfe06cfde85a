//! From integers to a convolution with several dimensions (Agarwal and Cooley, 1977).
//!
//! The product of two integers in chunks of b bits is the convolution of the chunks, plus carries.
//! For coprime sᵢ with product S, sending chunk j to (j mod s₁, …, j mod s_d) turns a cyclic
//! convolution of length S into one of size s₁ × … × s_d. With F the DFT divided by its length,
//!
//! ```text
//! (u ∗ v)ⱼ = S²·F(Fu · Fv)₋ⱼ
//! ```
//!
//! so all three transforms run forwards.

use super::plan::Parameters;
use crate::{
    algorithm::reductions::fixed::{Cell, FixedComplex},
    limb::Limb,
    multiplier::Operands,
};

/// Leaves F(Fu · Fv) in `u`, for chunks scaled to below 1. A square needs no `v`.
pub fn convolve(
    plan: &Parameters,
    operands: Operands<'_>,
    u: &mut [Cell],
    mut v: Option<&mut [Cell]>,
    mut dft: impl FnMut(&mut [Cell]),
) {
    spread(plan, u, operands.long);
    dft(u);
    if let Some(v) = &mut v {
        spread(plan, v, operands.short);
        dft(v);
    }
    for (position, cell) in u.iter_mut().enumerate() {
        let other = FixedComplex::load(v.as_ref().map_or(cell, |v| &v[position]));
        *cell = (FixedComplex::load(cell) * other).cell();
    }
    dft(u);
}

fn position(plan: &Parameters, chunk: usize) -> usize {
    plan.axes().iter().map(|axis| chunk % axis.s * axis.stride).sum()
}

fn spread(plan: &Parameters, array: &mut [Cell], number: &[Limb]) {
    let chunking = plan.chunking();
    array.fill(Cell::default());
    for index in 0..chunking.len {
        let chunk = FixedComplex::fraction(chunking.chunk(number, index), chunking.bits);
        array[position(plan, index)] = chunk.cell();
    }
}

/// Coefficient `index` of the convolution, and whether it was within 1/4 of that natural number.
pub fn coefficient(plan: &Parameters, array: &[Cell], index: usize) -> (u128, bool) {
    let scale = (plan.chunks() as i128).pow(2) << (2 * plan.chunk_bits);
    FixedComplex::load(&array[position(plan, plan.chunks() - index)]).rounded(scale)
}

#[cfg(test)]
mod tests {
    use super::{super::tests::*, *};
    use crate::testing::Random;

    #[test]
    fn three_forward_dfts_give_the_cyclic_convolution() {
        for plan in small_plans() {
            let (len, bits) = (plan.chunks(), plan.chunk_bits);
            // Long enough to wrap around.
            let [x, y] = [1, 2].map(|seed| Random(seed).limbs(len * bits / 64));
            let chunk = |number: &[Limb], index: usize| -> u128 {
                let bit = |at: usize| number.get(at / 64).map_or(0, |limb| limb >> (at % 64) & 1);
                (0..bits).map(|place| u128::from(bit(index * bits + place)) << place).sum()
            };
            let [xs, ys] =
                [&x, &y].map(|number| Vec::from_iter((0..len).map(|j| chunk(number, j))));

            let [mut u, mut v] = [0; 2].map(|_| vec![[1; 4]; plan.cells()]);
            let dft = |array: &mut [Cell]| direct_dft(&plan, array, |axis| axis.s);
            convolve(&plan, Operands::product(&x, &y), &mut u, Some(&mut v), dft);
            for index in 0..len {
                let expected = (0..len).map(|j| xs[j] * ys[(len + index - j) % len]).sum();
                assert_eq!(coefficient(&plan, &u, index), (expected, true));
            }
        }
    }
}

//! Takes an operand's digits through the NTT's column transform.

use super::{
    digits::{self, StripDigits},
    layout::{HybridLayout, STRIP},
};
use crate::{
    arch::{
        lanes::{Lanes, as_vectors_mut, bit_fields::BitFieldLanes},
        named,
    },
    limb::Limb,
    parallel::Grid,
    transform::{
        complex::vector::{ComplexLanes, kernel},
        ntt::{
            columns::{self, Outputs},
            field::{Field, Vector},
            twiddles::{Tables, constant},
        },
    },
};

/// How much of the factor that undoes the transform's own an operand takes on. That is cheaper on an
/// operand than on the product, which is longer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scale {
    None,
    /// For a square, and for the terms of a sum.
    Root,
    Whole,
}

/// An operand, the scale that it takes on, and the rows that are wanted of it.
pub type Reading<'a> = (&'a [Limb], Scale, Outputs);

pub fn strip_words(layout: &HybridLayout) -> usize {
    layout.residues.height * STRIP
}

/// Fills the columns of `grid` from an operand.
pub fn forward<L: BitFieldLanes, F: Field>(
    (lanes, field, tables): (L, F, &Tables<'_>),
    layout: &HybridLayout,
    (limbs, scale, outputs): Reading<'_>,
    grid: Grid<'_>,
    scratch: &mut [u64],
) {
    let (matrix, layers) = (&layout.residues, layout.residues.layers());
    let read = |column: usize, buffer: &mut [u64]| {
        let digits = StripDigits::new(layout, limbs, column);
        let words = &mut buffer[..digits.rows * STRIP];
        read::<L, F>(lanes, digits, as_vectors_mut(words));
        let residues = as_vectors_mut(words);
        match scale {
            Scale::None => {}
            Scale::Root => multiply(field, residues, tables.prime.own_scale_roots[layers]),
            Scale::Whole => multiply(field, residues, tables.prime.own_scales[layers]),
        }
        (residues.len(), digits.next_strip())
    };
    columns::forward((field, tables), matrix, (&read, outputs), grid, scratch);
}

/// A digit is a narrow residue as it stands, or with the prime added if the field has no signs.
fn read<L: BitFieldLanes, F: Field>(lanes: L, digits: StripDigits<'_>, residues: &mut [L::Words]) {
    kernel!(to_residues, lanes, {
        // A copy stays in registers, whereas the original would be loaded again after each store.
        let (digits, reader) = ({ digits }, digits.reader(lanes));
        for (row, residues) in residues.chunks_exact_mut(STRIP / L::WIDTH).enumerate() {
            digits.read_row(
                &reader,
                row,
                #[inline(always)]
                |index, x| {
                    residues[index] = match F::IS_FLOAT {
                        true => lanes.bits(digits::as_float(lanes, x)),
                        false => digits::as_word(lanes, x),
                    };
                },
            );
        }
        if digits.has_wrapped_digit {
            residues[0] = match F::IS_FLOAT {
                true => lanes.bits(lanes.fsub(lanes.floats(residues[0]), lanes.in_first_lane(1.0))),
                false => lanes.sub(residues[0], lanes.bit_lanes(1)),
            };
        }
    });
}

fn multiply<F: Field>(field: F, residues: &mut [Vector<F>], seed: u64) {
    field.lanes().run(
        named!(scaling),
        #[inline(always)]
        move || {
            let factor = constant(field, seed);
            for residue in residues {
                *residue = field.mul(*residue, factor);
            }
        },
    );
}

//! The first phase: limbs become residues, which go through the column transform strip by strip.

use super::{
    columns::{self, Outputs},
    field::{Field, Vector},
    layout::{MAX_STRIP, NttLayout},
    primes::Prime,
    twiddles::{Tables, constant},
};
use crate::{
    arch::{
        cache::Lookahead,
        lanes::{Lanes, as_bytes, as_vectors_mut, records::RecordLanes},
        named,
    },
    limb::Limb,
    parallel::Grid,
};

pub fn scratch_words(layout: &NttLayout) -> usize {
    (layout.matrix.height + layout.matrix.height.div_ceil(4)) * layout.matrix.strip
}

/// An operand, and whether it takes on the scale that the result needs. That is cheaper here than
/// on the result, which is longer; only a square and a sum have no one factor to give it to.
#[derive(Clone, Copy)]
pub struct ScaledOperand<'a> {
    pub limbs: &'a [Limb],
    pub scaled: bool,
}

/// Fills the columns of `grid` from `operand`, which is within the layout's reach.
pub fn transform_columns<F: Field>(
    field: F,
    tables: &Tables<'_>,
    layout: &NttLayout,
    operand: ScaledOperand<'_>,
    grid: Grid<'_>,
    scratch: &mut [u64],
) {
    assert!(operand.limbs.len() <= layout.reach());
    let (matrix, row_len) = (&layout.matrix, layout.matrix.strip / F::WIDTH);
    let read = match layout.format.bytes {
        8 => read_strip::<F, 8>,
        10 => read_strip::<F, 10>,
        _ => read_strip::<F, 11>,
    };
    let strip_limbs = layout.format.limbs(matrix.strip);
    let read = |column: usize, buffer: &mut [u64]| {
        let buffer = as_vectors_mut::<Vector<F>>(buffer);
        let limbs = operand.limbs.get(layout.format.limbs(column)..).unwrap_or_default();
        let given = limbs.len().div_ceil(layout.row_limbs()).max(1) * row_len;
        read(field, tables.prime, layout, ScaledOperand { limbs, ..operand }, &mut buffer[..given]);
        let (buffer, beyond) = buffer.split_at_mut(matrix.height * row_len);
        if given > buffer.len() {
            fold(field, tables, layout, buffer, &beyond[..given - buffer.len()]);
        }
        let next = limbs.get(strip_limbs..).unwrap_or_default();
        (given.min(buffer.len()), Lookahead::over(next, strip_limbs, layout.row_limbs()))
    };
    let outputs = match layout.middle_from {
        Some(_) if !operand.scaled => Outputs::ForMiddle,
        _ => Outputs::Rows(0..matrix.rows),
    };
    columns::forward((field, tables), matrix, (&read, outputs), grid, scratch);
}

/// Wraps the rows `beyond` the matrix around. That is one more layer, whose twiddle is 1.
fn fold<F: Field>(
    field: F,
    tables: &Tables<'_>,
    layout: &NttLayout,
    rows: &mut [Vector<F>],
    beyond: &[Vector<F>],
) {
    field.lanes().run(
        named!(folding),
        #[inline(always)]
        || {
            let one = tables.forward.columns.get(field.lanes(), 0);
            for (x, y) in rows.iter_mut().zip(beyond) {
                *x = field.forward2([*x, *y], one)[layout.matrix.root()];
            }
        },
    );
}

/// Reads one strip's coefficients from each row of `limbs`, which starts at that strip.
fn read_strip<F: Field, const BYTES: usize>(
    field: F,
    prime: &Prime,
    layout: &NttLayout,
    ScaledOperand { limbs, scaled }: ScaledOperand<'_>,
    buffer: &mut [Vector<F>],
) {
    let lanes = field.lanes();
    let (strip_limbs, row_limbs) = (layout.format.limbs(layout.matrix.strip), layout.row_limbs());
    lanes.run(
        named!(to_residues),
        #[inline(always)]
        move || {
            let weight = constant(field, prime.high_part_weight);
            let scale = constant(field, prime.scale(layout.format.primes, layout.matrix.layers()));
            let mut padded;
            for (row, vectors) in
                buffer.chunks_exact_mut(layout.matrix.strip / F::WIDTH).enumerate()
            {
                let rest = &limbs[row * row_limbs..];
                let source = if rest.len() >= strip_limbs {
                    rest
                } else {
                    padded = [0; MAX_STRIP / 8 * 11];
                    padded[..rest.len()].copy_from_slice(rest);
                    &padded
                };
                for (vector, records) in
                    vectors.iter_mut().zip(as_bytes(source).chunks_exact(F::WIDTH * BYTES))
                {
                    let [first, last] = lanes.load_records::<BYTES>(records);
                    let low = lanes.and(first, lanes.splat((1 << 48) - 1));
                    let residue =
                        field.combine(low, lanes.shr(last, 8 * (14 - BYTES as u32)), weight);
                    *vector = if scaled { field.mul(residue, scale) } else { residue };
                }
            }
        },
    );
}

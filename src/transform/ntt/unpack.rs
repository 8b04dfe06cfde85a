//! The first phase: limbs become residues, which go through the column transform strip by strip.

use super::{
    field::{Field, Vector},
    layout::{MAX_STRIP, NttLayout},
    primes::Prime,
    transfer::StripSink,
    truncated::Strip,
    twiddles::{Tables, constant},
};
use crate::{
    arch::{
        cache::{Lookahead, Streamer},
        lanes::{Lanes, as_bytes, as_vectors_mut, records::RecordLanes},
        named,
    },
    limb::Limb,
    parallel::Grid,
};

use std::cell::Cell;

pub fn scratch_words(layout: &NttLayout) -> usize {
    (layout.height + layout.height.div_ceil(4)) * layout.strip
}

/// An operand, and whether it takes on the scale that the result needs. That is cheaper here than
/// on the result, which is longer; only a square and a sum have no one factor to give it to.
#[derive(Clone, Copy)]
pub struct ScaledOperand<'a> {
    pub limbs: &'a [Limb],
    pub scaled: bool,
}

/// Fills the columns of `matrix` from `operand`, which is within the layout's reach.
pub fn transform_columns<F: Field>(
    field: F,
    tables: &Tables<'_>,
    layout: &NttLayout,
    operand: ScaledOperand<'_>,
    mut matrix: Grid<'_>,
    scratch: &mut [u64],
) {
    assert!(operand.limbs.len() <= layout.reach());
    let lookahead = Cell::default();
    let row_len = layout.strip / F::WIDTH;
    let strip = Strip::new(field, tables, row_len, layout.needs_lookahead().then_some(&lookahead));
    let buffer = as_vectors_mut::<Vector<F>>(&mut scratch[..scratch_words(layout)]);
    let read = match layout.format.bytes {
        8 => read_strip::<F, 8>,
        10 => read_strip::<F, 10>,
        _ => read_strip::<F, 11>,
    };
    let (columns, strip_limbs) = (matrix.columns(), layout.format.limbs(layout.strip));
    Streamer::scope(|streamer| {
        let streamer = layout.outgrows_caches().then_some(streamer);
        for column in columns.clone().step_by(layout.strip) {
            let limbs = operand.limbs.get(layout.format.limbs(column)..).unwrap_or_default();
            let given = limbs.len().div_ceil(layout.row_limbs()).max(1) * row_len;
            read(
                field,
                tables.prime,
                layout,
                ScaledOperand { limbs, ..operand },
                &mut buffer[..given],
            );
            let (buffer, beyond) = buffer.split_at_mut(layout.height * row_len);
            if given > buffer.len() {
                fold(field, tables, layout, buffer, &beyond[..given - buffer.len()]);
            }
            let given = given.min(buffer.len());
            let next = limbs.get(strip_limbs..).unwrap_or_default();
            lookahead.set(Lookahead::over(next, strip_limbs, layout.row_limbs()));
            let (offset, first_row_node) = (column - columns.start, layout.first_row_node());
            let mut sink = StripSink { matrix: &mut matrix, offset, first_row_node, streamer };
            let wanted = layout.rows * row_len;
            if layout.middle_from.is_some() && !operand.scaled {
                strip.clear(&mut buffer[given..wanted]);
                strip.forward_with_zeros(buffer, layout.root(), wanted, false, &mut sink);
            } else {
                strip.forward(buffer, layout.root(), given, wanted, &mut sink);
            }
        }
    });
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
                *x = field.forward2([*x, *y], one)[layout.root()];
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
    let (strip_limbs, row_limbs) = (layout.format.limbs(layout.strip), layout.row_limbs());
    lanes.run(
        named!(to_residues),
        #[inline(always)]
        move || {
            let weight = constant(field, prime.high_part_weight);
            let scale = constant(field, prime.scale(layout.format.primes, layout.layers()));
            let mut padded;
            for (row, vectors) in buffer.chunks_exact_mut(layout.strip / F::WIDTH).enumerate() {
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

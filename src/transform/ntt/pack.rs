//! The last phase: each strip goes through the inverse column transform for every prime, and is
//! recombined into limbs while it is still in cache.

use super::{
    carries::{self, PENDING_VECTORS, Pending},
    columns,
    field::{Field, Vector},
    format::Format,
    layout::{MAX_STRIP, NttLayout},
    stagger::staggered,
    twiddles::{Tables, constant},
};
use crate::{
    arch::{
        cache::{Lookahead, prefetch},
        lanes::{Lanes, as_bytes_mut, as_vectors_mut},
        named,
    },
    parallel::Grid,
};

fn pending_words(layout: &NttLayout) -> usize {
    (layout.matrix.rows * PENDING_VECTORS * layout.matrix.width).next_multiple_of(8)
}

/// The scratch holds each row's pending carries, and then one strip for each prime. A strip needs
/// `height` rows while it is transformed but only `rows` afterwards, so the next one overlaps it.
pub fn scratch_words(layout: &NttLayout) -> usize {
    pending_words(layout)
        + ((layout.format.primes - 1) * layout.matrix.rows + layout.matrix.height)
            * layout.matrix.strip
}

/// A carry is a signed number of two words, the low one first.
pub const CARRY_WORDS: usize = 2;

/// Writes the columns of `output`, a grid of limbs, and for each row the carry that belongs just
/// past them. `matrices` holds one matrix for each prime, `scaled` already if a factor was.
pub fn write_columns<F: Field>(
    lanes: F::Lanes,
    tables: &[Tables<'_>],
    layout: &NttLayout,
    (matrices, scaled): (&[u64], bool),
    mut output: Grid<'_>,
    carries: &mut [[u64; CARRY_WORDS]],
    scratch: &mut [u64],
) {
    let (stored, strips) = scratch.split_at_mut(pending_words(layout));
    stored.fill(0);
    let (pending, strips) = (as_vectors_mut(stored), as_vectors_mut(strips));
    let row_len = layout.matrix.strip / F::WIDTH;
    let known = layout.matrix.rows * row_len;
    let write = match layout.format.bytes {
        8 => write_strip::<F, 3, 8>,
        10 => write_strip::<F, 4, 10>,
        _ => write_strip::<F, 4, 11>,
    };
    for limb in output.columns().step_by(layout.format.limbs(layout.matrix.strip)) {
        let column = 8 * limb / layout.format.bytes;
        let matrix = |index: usize| {
            // After the last prime comes the first one's next strip.
            let (index, column) = if index < tables.len() {
                (index, column)
            } else {
                (0, column + layout.matrix.strip)
            };
            &matrices[index * layout.matrix.words()..][column..layout.matrix.words()]
        };
        for (index, tables) in tables.iter().enumerate() {
            let next =
                Lookahead::over(matrix(index + 1), layout.matrix.strip, layout.matrix.pitch());
            columns::inverse(
                (F::new(lanes, tables.prime), tables),
                (&layout.matrix, layout.middle_from.is_some()),
                (matrix(index), next),
                &mut strips[index * known..],
            );
        }
        let offset = limb - output.columns().start;
        write(lanes, layout, (strips, scaled), pending, &mut output, offset);
    }
    for (carry, stored) in carries.iter_mut().zip(stored.chunks(PENDING_VECTORS * F::WIDTH)) {
        let value = carries::pending_value::<F::Lanes>(stored, layout.format.bytes);
        *carry = [value as u64, (value >> 64) as u64];
    }
}

/// Recombines one strip from its residues modulo `K` primes, and writes it `offset` limbs into each
/// row.
fn write_strip<F: Field, const K: usize, const BYTES: usize>(
    lanes: F::Lanes,
    layout: &NttLayout,
    (strips, scaled): (&[Vector<F>], bool),
    pending: &mut [Vector<F>],
    output: &mut Grid<'_>,
    offset: usize,
) {
    let fields: [F; K] = std::array::from_fn(|index| F::new(lanes, &F::PRIMES[index]));
    let (rows, row_len) = (layout.matrix.rows, layout.matrix.strip / F::WIDTH);
    let first_row = layout.middle_from.unwrap_or(0);
    let (strip_limbs, layers) = (layout.format.limbs(layout.matrix.strip), layout.matrix.layers());
    lanes.run(
        named!(recombine_and_carry),
        #[inline(always)]
        move || {
            let constants = const { &Format { primes: K, bytes: BYTES }.recombination() };
            let mut scales = [constant(fields[0], F::PRIMES[0].scale(K, layers)); K];
            for index in 1..K {
                scales[index] = constant(fields[index], F::PRIMES[index].scale(K, layers));
            }
            let mut spill = [0; MAX_STRIP / 8 * 11];
            for (row, stored) in
                pending.as_chunks_mut().0[..rows].iter_mut().enumerate().skip(first_row)
            {
                let limbs = output.row(row).get_mut(offset..).unwrap_or_default();
                let whole = limbs.len() >= strip_limbs;
                let place =
                    if whole { &mut limbs[..strip_limbs] } else { &mut spill[..strip_limbs] };
                let mut pending = Pending::load(*stored);
                let mut sources = [&strips[..row_len]; K];
                for (index, source) in sources.iter_mut().enumerate() {
                    *source = &strips[(index * rows + row) * row_len..][..row_len];
                }
                staggered::<F, _, _>(
                    (as_bytes_mut(place), row_len),
                    #[inline(always)]
                    |_, i| {
                        let mut residues = [lanes.splat(0); K];
                        for index in 0..K {
                            residues[index] = sources[index][i];
                        }
                        if !scaled {
                            for index in 0..K {
                                residues[index] = fields[index].mul(residues[index], scales[index]);
                            }
                        }
                        F::recombine(lanes, residues, constants)
                    },
                    #[inline(always)]
                    |bytes, i, digits| {
                        let records = &mut bytes[i * F::WIDTH * BYTES..][..F::WIDTH * BYTES];
                        prefetch(records.as_ptr().wrapping_add(8 * strip_limbs));
                        pending.push::<_, BYTES>(lanes, digits, records);
                    },
                );
                *stored = pending.vectors();
                if !whole {
                    limbs.copy_from_slice(&spill[..limbs.len()]);
                }
            }
        },
    );
}

//! Joins each coefficient's two results, and carries the coefficients into limbs.
//!
//! With the residue y and the FFT's estimate z, a coefficient is y + t·p, for the integer t nearest to
//! (z − y)/p. As 2^b divides p − 1, that is y + t in its own place, and t·(p − 1)/2^b in the next.
//!
//! After a transposition each lane holds one row of the strip, and carries along it as a scalar loop
//! would. So no run of ones or zeros costs time.

use super::{
    bound::{CARRY_BITS, MAX_DIGIT_BITS, MIN_DIGIT_BITS, PRIME},
    digits::{GROUP, GROUPS},
    layout::{HybridLayout, STRIP},
    points,
};
use crate::{
    arch::{
        cache::{LINE_BYTES, Lookahead, prefetch},
        lanes::{MASK_52, as_bytes_mut, bit_fields::BitFieldLanes},
    },
    parallel::Grid,
    transform::{
        complex::{
            digits::ROUNDER,
            vector::{Complex, kernel, unrolled},
        },
        ntt::field::Field,
    },
};
use std::ops::Range;

/// It makes the sum of a coefficient and a carry positive, and has no bit in a digit.
const BIAS: u64 = 1 << 63;

/// A carry is stored with this added, which becomes `BIAS` when it meets the bits of the rounder.
pub const NO_CARRY: u64 = BIAS.wrapping_sub(ROUNDER.to_bits());

/// The value of a stored carry.
pub fn carry_value(stored: u64) -> i128 {
    (stored.wrapping_sub(NO_CARRY) as i64).into()
}

/// One strip after both inverse transforms.
#[derive(Clone, Copy)]
pub struct Results<'a, L: BitFieldLanes> {
    pub points: &'a [Complex<L>],
    /// They are narrow.
    pub residues: &'a [L::Words],
}

/// Writes `rows` of the strip, `offset` limbs into those of `output`. `carries` has one for each row,
/// and `ahead` is the memory that is needed afterwards.
#[inline(always)]
pub fn write_strip<L: BitFieldLanes, F: Field>(
    lanes: L,
    layout: &HybridLayout,
    (results, rows): (Results<'_, L>, Range<usize>),
    carries_and_ahead: (&mut [u64], Lookahead),
    (output, offset): (&mut Grid<'_>, usize),
) {
    kernel!(join_and_carry, lanes, {
        if const { L::WIDTH == 8 } {
            write_rows::<L, F, 8>(
                lanes,
                layout,
                (results, rows),
                carries_and_ahead,
                (output, offset),
            );
        } else {
            write_rows::<L, F, 4>(
                lanes,
                layout,
                (results, rows),
                carries_and_ahead,
                (output, offset),
            );
        }
    });
}

#[inline(always)]
fn write_rows<L: BitFieldLanes, F: Field, const W: usize>(
    lanes: L,
    layout: &HybridLayout,
    (results, rows): (Results<'_, L>, Range<usize>),
    (carries, mut ahead): (&mut [u64], Lookahead),
    (output, offset): (&mut Grid<'_>, usize),
) {
    // The limits let the compiler drop the bounds checks.
    let (bits, row_len) = (layout.digit_bits.clamp(MIN_DIGIT_BITS, MAX_DIGIT_BITS), STRIP / W);
    let (joiner, mut spill) = (ResultJoiner::new(lanes, layout, bits), [[0; MAX_DIGIT_BITS]; W]);
    for first in (rows.start / W * W..rows.end).step_by(W) {
        let mut segments = output.rows_from::<W>(first);
        let is_whole = segments[W - 1].len() >= offset + bits;
        let mut places: [&mut [u8]; W] = [(); W].map(|()| Default::default());
        for ((place, segment), spill) in places.iter_mut().zip(&mut segments).zip(&mut spill) {
            let limbs = if is_whole { &mut segment[offset..] } else { spill };
            *place = as_bytes_mut(&mut limbs[..bits]);
        }
        let (start, part) = points::place_of::<L>(layout, first);
        let (mut points, mut residues) = ([results.points; W], [results.residues; W]);
        unrolled!(for k in 0..W {
            points[k] = &results.points[start + k * row_len..][..row_len];
            // A lane past the last row writes nothing, but must still read residues.
            residues[k] = &results.residues[(first + k).min(rows.end - 1) * row_len..][..row_len];
        });
        let mut carry = lanes.load(&carries[first..]);
        for group in 0..GROUPS {
            let mut digits = [carry; GROUP];
            unrolled!(for half in 0..2 {
                if half < GROUP / W {
                    let index = group * (GROUP / W) + half;
                    let (mut lows, mut quotients) = ([carry; W], [carry; W]);
                    unrolled!(for k in 0..W {
                        let y = joiner.signed(residues[k][index], F::IS_FLOAT);
                        [lows[k], quotients[k]] = joiner.split(points[k][index][part], y);
                    });
                    unrolled!(for k in 0..W {
                        if k < W / 2 {
                            ahead.step();
                        }
                    });
                    lanes.transpose(&mut lows);
                    lanes.transpose(&mut quotients);
                    unrolled!(for k in 0..W {
                        digits[(half * W + k) % GROUP] =
                            joiner.next_digit(&mut carry, lows[k], quotients[k]);
                    });
                }
            });
            for place in &places {
                prefetch(place.as_ptr().wrapping_add((GROUPS + group) * bits + LINE_BYTES));
            }
            joiner.store(digits, &mut places, group * bits);
        }
        lanes.store(&mut carries[first..], carry);
        if !is_whole {
            for (segment, spill) in segments.into_iter().zip(&spill) {
                let place = segment.get_mut(offset..).unwrap_or_default();
                let len = bits.min(place.len());
                place[..len].copy_from_slice(&spill[..len]);
            }
        }
    }
}

struct ResultJoiner<L: BitFieldLanes> {
    lanes: L,
    bits: u32,
    /// It undoes the FFT's factor.
    scale: L::Floats,
    /// What turns the next carry's own bias, and that of a quotient's multiple, into [`NO_CARRY`].
    adjustment: L::Words,
}

impl<L: BitFieldLanes> ResultJoiner<L> {
    #[inline(always)]
    fn new(lanes: L, layout: &HybridLayout, bits: usize) -> Self {
        let points = layout.point_rows() * layout.residues.columns;
        let biases = (BIAS >> bits).wrapping_add(ROUNDER.to_bits().wrapping_mul(PRIME >> bits));
        Self {
            lanes,
            bits: bits as u32,
            scale: lanes.fsplat(1.0 / points as f64),
            adjustment: lanes.splat(NO_CARRY.wrapping_sub(biases)),
        }
    }

    /// A narrow residue as a double within ±p.
    #[inline(always)]
    fn signed(&self, residue: L::Words, is_float: bool) -> L::Floats {
        const EXPONENT: f64 = (1_u64 << 52) as f64;
        let l = self.lanes;
        if is_float {
            return l.floats(residue);
        }
        let raised = l.or(l.and(residue, l.splat(MASK_52)), l.splat(EXPONENT.to_bits()));
        l.fsub(l.floats(raised), l.fsplat(EXPONENT + PRIME as f64))
    }

    /// y + t and t, each plus the bits of the rounder. As |t| < 2^47, both are within its ±2^51.
    #[inline(always)]
    fn split(&self, unscaled: L::Floats, y: L::Floats) -> [L::Words; 2] {
        let l = self.lanes;
        let multiple = l.mul_sub(unscaled, self.scale, y);
        let t = l.mul_add(multiple, l.fsplat(1.0 / PRIME as f64), l.fsplat(ROUNDER));
        debug_assert!(self.is_within(l.sub(l.bits(t), l.splat(ROUNDER.to_bits())), 47));
        [l.bits(l.fadd(t, y)), l.bits(t)]
    }

    /// A coefficient over 2^b is within 2^`CARRY_BITS` and a little, so carries and sums are within
    /// twice that. The multiples wrap around in words, but what they add up to does not.
    #[inline(always)]
    fn next_digit(&self, carry: &mut L::Words, low: L::Words, t: L::Words) -> L::Words {
        let (l, bits) = (self.lanes, self.bits);
        let sum = l.add(*carry, low);
        debug_assert!(self.is_within(l.sub(sum, l.splat(BIAS)), CARRY_BITS as u32 + 1));
        let high = l.sub(l.shl(t, 50 - bits), l.shl(t, MAX_DIGIT_BITS as u32 - bits));
        *carry = l.add(l.shr(sum, bits), l.add(high, self.adjustment));
        l.and(sum, l.splat((1 << bits) - 1))
    }

    #[inline(always)]
    fn is_within(&self, signed: L::Words, bits: u32) -> bool {
        let l = self.lanes;
        l.is_zero(l.shr(l.add(signed, l.splat(1 << bits)), bits + 1))
    }

    /// Writes eight digits of each lane as exactly b bytes: the first three words, and the last two.
    #[inline(always)]
    fn store(&self, d: [L::Words; GROUP], places: &mut [&mut [u8]], start: usize) {
        let (l, b) = (self.lanes, self.bits);
        let first = l.or(d[0], l.shl(d[1], b));
        let second =
            l.or(l.or(l.shr(d[1], 64 - b), l.shl(d[2], 2 * b - 64)), l.shl(d[3], 3 * b - 64));
        let third = l
            .or(l.or(l.shr(d[3], 128 - 3 * b), l.shl(d[4], 4 * b - 128)), l.shl(d[5], 5 * b - 128));
        // The shift by 128 − 2b may be a whole word, so it is made in two.
        let from_sixth = l.shl(l.shl(d[6], 64 - b), 64 - b);
        let next_to_last =
            l.or(l.or(l.shr(d[4], 4 * b - 128), l.shl(d[5], 128 - 3 * b)), from_sixth);
        let last = l.or(l.shr(d[6], 2 * b - 64), l.shl(d[7], 64 - b));
        l.store_double_words(places, start, [first, second]);
        l.store_double_words(places, start + 8, [second, third]);
        l.store_double_words(places, start + b as usize - 16, [next_to_last, last]);
    }
}

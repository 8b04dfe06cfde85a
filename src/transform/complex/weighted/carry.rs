//! Turns weighted coefficients into weighted digits, in place, and measures their norm.
//!
//! After a transposition each lane holds one stream, and carries from one coefficient to the next as a
//! scalar loop would. What leaves a stream then enters the next one, and what leaves the last wraps around.
//!
//! Values are kept in units of their block's first digit. Adding 1.5·2^52 times a digit's own unit, its
//! *rounder*, rounds to a multiple of that unit. So one addition makes a coefficient an integer, and one
//! more, with the next digit's rounder, splits off the carry. Both are exact while a coefficient with its
//! carry is below 2^51 of its units.
//!
//! # Range
//!
//! β is from 8 up to 21. A sweep leaves each word within `X`, and carries below 2^41. What wraps around is at
//! most twice that, and has shrunk to 2^19 by the fourth digit of a seam, which keeps it. The last digit
//! gains less than `2^n·(k + 1)`, so its word stays within about `3X`.

use super::{
    WeightedModulus,
    weights::{BLOCK, BlockPowers, FRACTION, FRACTION_BITS, Weights},
};
use crate::{
    arch::lanes::{FloatLanes, bit_fields::MAX_WIDTH},
    limb::Limb,
    nat::Wrap,
    transform::complex::{
        digits::ROUNDER,
        vector::{Complex, ComplexLanes, as_complex_mut, kernel, unrolled},
    },
};

/// Coefficients are smaller than this.
pub const COEFFICIENT_LIMIT: f64 = (1_u64 << 49) as f64;
/// The words that come of them are smaller than this.
pub const WORD_LIMIT: f64 = (1 << 23) as f64;

/// The bits of a double for each stream.
type StreamCarries = [u64; 2 * MAX_WIDTH];

/// Each of `words`, times its entry of `up` and its block's inverse weight, must be less than ½ from its
/// integer. Returns at least the sum of the squares of the words, but for its rounding.
pub fn carry<L: FloatLanes>(
    lanes: L,
    words: &mut [Limb],
    (modulus, weights): (WeightedModulus, &Weights<'_>),
    up: &BlockPowers,
) -> f64 {
    let (places, streams, carries) = (weights.places, 2 * L::WIDTH, &mut [0; _]);
    let mut squares = sweep(lanes, as_complex_mut::<L>(words), (weights, up), carries, false);

    // The last carry is h·2^n, and with h = q·k + r that is r·2^n ∓ q.
    let top =
        (f64::from_bits(carries[streams - 1]) as i64) << (places.bit(places.count) - modulus.n);
    let mut wrapped = top;
    if modulus.k > 1 {
        wrapped = top / modulus.k as i64;
        squares += add_on_top(words, (modulus.n, weights), top % modulus.k as i64);
    }
    let wrapped = if modulus.wrap == Wrap::Cyclic { wrapped as f64 } else { -(wrapped as f64) };
    carries.copy_within(..streams - 1, 1);
    carries[0] = wrapped.to_bits();
    squares + sweep(lanes, as_complex_mut::<L>(words), (weights, weights.up), carries, true)
}

/// Adds `value·2^n` to the last two digits, for a value of at most `k + 1` in size. Returns the sum of the
/// squares of their words.
pub fn add_on_top(words: &mut [Limb], (n, weights): (usize, &Weights<'_>), value: i64) -> f64 {
    let places = weights.places;
    let (digit, along) = (places.count - 2, places.stream_len() - 2);
    let (block, index) = (weights.block(2 * places.width - 1, along / BLOCK), along % BLOCK);
    let [first, low, high] = [digit - index, digit, digit + 1].map(|digit| places.bit(digit));
    let words: &mut [Limb; 2] =
        words[places.word(digit)..].first_chunk_mut().expect("both are in one vector");
    let pair = block.pair(*words, index, (low - first) as u64).wrapping_add(value << (n - low));
    let upper = (pair >> (high - low - 1)).wrapping_add(1) >> 1;
    *words = [
        block.weigh(pair.wrapping_sub(upper << (high - low)), index, (low - first) as u64),
        block.weigh(upper, index + 1, (high - first) as u64),
    ];
    words.iter().map(|&word| f64::from_bits(word) * f64::from_bits(word)).sum()
}

/// Carries along each stream, from `carries` into `carries`. For a `seam` it takes only the first `W` digits,
/// of which the last keeps its carry. Returns the sum of the squares of the words that it writes.
#[inline(never)]
fn sweep<L: FloatLanes>(
    lanes: L,
    points: &mut [Complex<L>],
    tables: (&Weights<'_>, &BlockPowers),
    carries: &mut StreamCarries,
    seam: bool,
) -> f64 {
    kernel!(sweep, lanes, {
        if const { L::WIDTH == 8 } {
            sweep_on::<L, 8>(lanes, points, tables, carries, seam)
        } else {
            sweep_on::<L, 4>(lanes, points, tables, carries, seam)
        }
    })
}

#[inline(always)]
fn sweep_on<L: FloatLanes, const W: usize>(
    lanes: L,
    points: &mut [Complex<L>],
    (weights, up): (&Weights<'_>, &BlockPowers),
    carries: &mut StreamCarries,
    seam: bool,
) -> f64 {
    let (places, columns) = (weights.places, weights.places.stream_len() / W);
    let end = if seam { 1 } else { columns };
    let (stride, passed_on) =
        (lanes.splat(places.stride), lanes.fsplat(if seam { 0.0 } else { 1.0 }));
    let mut phases: StreamCarries = [0; _];
    for (stream, phase) in phases[..2 * W].iter_mut().enumerate() {
        *phase = places.phase(stream * W * columns);
    }
    let mut parts = [
        CarryState::new(lanes, &phases[..W], &carries[..W]),
        CarryState::new(lanes, &phases[W..], &carries[W..]),
    ];
    let mut squares = lanes.complex_zero();
    let (up, down) = (up.as_chunks::<W>().0, weights.down.as_chunks::<W>().0);
    for (start, block) in (0..end).step_by(BLOCK / W).zip(weights.blocks.chunks_exact(4 * W)) {
        // No block has a gap in it.
        let (mut firsts, count) = ([0; W], (end - start).min(BLOCK / W));
        unrolled!(for lane in 0..W {
            firsts[lane] = places.padded((lane * columns + start) * W) / W;
        });
        let rows = runs(points, firsts, count);
        for (column, (up, down)) in (0..count).zip(up.iter().zip(down)) {
            let mut x = [[stride; W]; 2];
            unrolled!(for part in 0..2 {
                unrolled!(for lane in 0..W {
                    x[part][lane] = lanes.bits(rows[lane][column][part]);
                });
                lanes.transpose(&mut x[part]);
            });
            // Each step waits for the one before, so the two parts take turns.
            unrolled!(for k in 0..W {
                let [up, down] =
                    [lanes.floats(lanes.splat(up[k])), lanes.floats(lanes.splat(down[k]))];
                unrolled!(for part in 0..2 {
                    let (weight, inverse) = (&block[part * W..], &block[(2 + part) * W..]);
                    let factors =
                        [lanes.fmul(lanes.floats(x[part][k]), up), lanes.load_floats(inverse)];
                    let [sum, carry] = parts[part].step(lanes, factors, stride);
                    let digit = match k + 1 == W {
                        true => lanes.neg_mul_add(carry, passed_on, sum),
                        false => lanes.fsub(sum, carry),
                    };
                    let word = lanes.fmul(lanes.fmul(digit, down), lanes.load_floats(weight));
                    (x[part][k], squares[part]) =
                        (lanes.bits(word), lanes.mul_add(word, word, squares[part]));
                });
            });
            unrolled!(for part in 0..2 {
                lanes.transpose(&mut x[part]);
                unrolled!(for lane in 0..W {
                    rows[lane][column][part] = lanes.floats(x[part][lane]);
                });
            });
        }
        parts = [parts[0].rebased(lanes), parts[1].rebased(lanes)];
    }
    unrolled!(for part in 0..2 {
        let carry = lanes.fsub(parts[part].carry, lanes.fsplat(ROUNDER));
        lanes.store(&mut carries[part * W..], lanes.bits(carry));
    });
    lanes.store(&mut phases, lanes.bits(lanes.fadd(squares[0], squares[1])));
    phases[..W].iter().map(|&bits| f64::from_bits(bits)).sum()
}

/// Runs of `len` vectors from each of these, which ascend.
#[inline(always)]
fn runs<T, const W: usize>(mut points: &mut [T], firsts: [usize; W], len: usize) -> [&mut [T]; W] {
    let mut runs: [&mut [T]; W] = [(); W].map(|()| Default::default());
    unrolled!(for lane in 0..W {
        let (front, back) = points.split_at_mut(firsts[W - 1 - lane]);
        (points, runs[W - 1 - lane]) = (front, &mut back[..len]);
    });
    let _ = points;
    runs
}

/// The state of `W` streams.
#[derive(Clone, Copy)]
struct CarryState<L: FloatLanes> {
    /// The exponent of the next digit's rounder, with the digit's phase below it.
    place: L::Words,
    /// The carry into that digit, plus its rounder.
    carry: L::Floats,
}

impl<L: FloatLanes> CarryState<L> {
    /// The exponent of the rounder of a block's first digit.
    const FIRST: u64 = ROUNDER.to_bits() & !FRACTION;

    #[inline(always)]
    fn new(lanes: L, phases: &[u64], carries: &[u64]) -> Self {
        Self {
            place: lanes.or(lanes.load(phases), lanes.splat(Self::FIRST)),
            carry: lanes.fadd(lanes.load_floats(carries), lanes.fsplat(ROUNDER)),
        }
    }

    #[inline(always)]
    fn rounder(self, lanes: L) -> L::Floats {
        let exponent = lanes.and(self.place, lanes.splat(!FRACTION));
        lanes.floats(lanes.or(exponent, lanes.splat(1 << (FRACTION_BITS - 1))))
    }

    /// Takes the coefficient `a·b`. Returns its integer plus the carry, and the part of that to pass on.
    #[inline(always)]
    fn step(&mut self, lanes: L, [a, b]: [L::Floats; 2], stride: L::Words) -> [L::Floats; 2] {
        let sum = lanes.fsub(lanes.mul_add(a, b, self.carry), self.rounder(lanes));
        self.place = lanes.add(self.place, stride);
        self.carry = lanes.fadd(sum, self.rounder(lanes));
        [sum, lanes.fsub(self.carry, self.rounder(lanes))]
    }

    /// The same in units of the next digit, which starts a block.
    #[inline(always)]
    fn rebased(self, lanes: L) -> Self {
        let excess =
            lanes.sub(lanes.and(self.place, lanes.splat(!FRACTION)), lanes.splat(Self::FIRST));
        Self {
            place: lanes.sub(self.place, excess),
            carry: lanes.floats(lanes.sub(lanes.bits(self.carry), excess)),
        }
    }
}

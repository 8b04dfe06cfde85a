//! Lehmer's method on vectors of digits, which is more than twice as fast in each pass as on limbs.
//!
//! A number is held as signed digits in base β = 2^51, in doubles. Each digit lies within ±2β, so no carry
//! goes further than to the next digit. A batch has entries below 2^49, so |p| + |q| ≤ 2^50 − 2.
//!
//! A digit's share of a result is p·x + q·y, within ±(β² − 4β). Fused multiply-adds put the two products
//! on top of 3β², where doubles are β apart. That rounds each to a multiple of β, and the sum stays
//! between 2β² and 4β². Two more give exactly what was rounded off, which is within ±β/2 each time. The
//! new digit is the sum of those two and of the multiples from the digit below, at most β − 3 of them.
//! So it lies within ±2β again, and no operation on it has rounded.

use super::{
    state::{Euclid, Extent, NumberPair},
    symbol::Symbol,
    words::{self, Matrix},
};
use crate::{
    arch::{
        float_environment,
        lanes::{FloatLanes, as_vectors_mut, with_lanes},
        named,
    },
    limb::Limb,
    memory::LINE_LIMBS,
    tuning::{Tuning, gcds::BATCHES_TO_REPAY_DIGITS},
    workspace::Workspace,
};

const BITS: usize = 51;
const BASE: f64 = (1_u64 << BITS) as f64;
/// The heads are below 2^127. If they stay at 2^78 or more, the entries are below 2^49.
const LEAST_BIT: u32 = 78;

/// Two numbers as the bits of doubles. All digits from `len` on are zero.
#[derive(Default)]
struct DigitPair<'a> {
    places: [&'a mut [u64]; 2],
    len: usize,
}

/// The room for a number of `len` limbs. It may have a digit too many, and a pass writes one more.
#[inline(always)]
fn room_for(len: usize) -> usize {
    ((64 * len).div_ceil(BITS) + 2).next_multiple_of(LINE_LIMBS)
}

/// The scratch for remainders of `len` limbs, and for columns whose places have `rooms` limbs each.
#[inline(always)]
pub fn scratch_len(len: usize, rooms: impl IntoIterator<Item = usize>) -> usize {
    2 * (room_for(len) + rooms.into_iter().map(room_for).sum::<usize>()) + LINE_LIMBS
}

/// The length of the remainders at which a stay on digits ends.
#[inline(always)]
fn last_len(tuning: &Tuning, euclid: &Euclid<'_, '_>, extent: Extent) -> usize {
    // Columns grow as the remainders shrink, so with them a pass never gets shorter.
    let shortest = if euclid.columns.is_empty() { tuning.gcd_digits / 2 } else { 0 };
    // The heads take three digits.
    extent.len.max(shortest).max(2)
}

/// Whether to go on with digits.
#[inline(always)]
pub fn pays(tuning: &Tuning, euclid: &Euclid<'_, '_>, extent: Extent) -> bool {
    let len = euclid.remainders.len;
    len + euclid.columns.iter().map(|column| column.len).sum::<usize>() >= tuning.gcd_digits
        && len >= last_len(tuning, euclid, extent) + BATCHES_TO_REPAY_DIGITS
}

/// Takes batches until the extent is near or the heads show no step, and returns how many. It takes none
/// if the back end has no fused multiply-add, or the workspace no room.
#[inline(never)]
pub fn reduce(space: Workspace<'_>, euclid: &mut Euclid<'_, '_>, extent: Extent) -> usize {
    with_lanes!(space.backend(), |lanes: Lanes| {
        ifma => reduce_on(lanes, space, euclid, extent),
        fma => reduce_on(lanes, space, euclid, extent),
        narrow_fma => reduce_on(lanes, space, euclid, extent),
        scalar => {
            _ = (euclid, extent);
            0
        },
    })
}

#[inline(always)]
pub(super) fn reduce_on<L: FloatLanes>(
    lanes: L,
    mut space: Workspace<'_>,
    euclid: &mut Euclid<'_, '_>,
    extent: Extent,
) -> usize {
    const { assert!(L::FUSED) };
    let (len, count) = (euclid.remainders.len, euclid.columns.len());
    if space.left() < scratch_len(len, euclid.columns.iter().map(NumberPair::room)) {
        return 0;
    }
    let last_len = last_len(space.tuning(), euclid, extent);
    float_environment::with_default(|| {
        let mut remainders = DigitPair::of(&mut space, &euclid.remainders, len);
        let mut columns: [DigitPair<'_>; 2] = Default::default();
        for (digits, column) in columns.iter_mut().zip(euclid.columns.iter()) {
            *digits = DigitPair::of(&mut space, column, column.room());
        }
        let batches = lanes.run(
            named!(gcd_batches),
            #[inline(always)]
            || batches(lanes, &mut remainders, &mut columns[..count], &mut euclid.symbol, last_len),
        );
        remainders.write_to(&mut euclid.remainders);
        for (digits, column) in columns.iter().zip(euclid.columns.iter_mut()) {
            digits.write_to(column);
        }
        batches
    })
}

#[inline(always)]
fn batches<L: FloatLanes>(
    lanes: L,
    remainders: &mut DigitPair<'_>,
    columns: &mut [DigitPair<'_>],
    symbol: &mut Symbol,
    last_len: usize,
) -> usize {
    let mut count = 0;
    while let Some((heads, cut)) = remainders.heads()
        && cut + 125 > 64 * last_len
    {
        // The heads err by less than 2^26, which a batch turns into less than 2^76. So it takes off
        // under 50 bits, and stays above any floor.
        let Some(matrix) = words::batch::<LEAST_BIT>(heads, symbol) else { break };
        debug_assert!(matrix.as_flattened().iter().all(|entry| entry >> 49 == 0));
        let [[p, q], [r, s]] = matrix;
        let [p, q, r, s] = [p as i64 as f64, q as i64 as f64, r as i64 as f64, s as i64 as f64];
        remainders.apply(lanes, [[p, -q], [-r, s]]);
        for column in columns.iter_mut() {
            column.apply(lanes, [[p, q], [r, s]]);
        }
        count += 1;
    }
    count
}

impl<'a> DigitPair<'a> {
    /// The digits of `pair`, with room for numbers of `most` limbs.
    #[inline(never)]
    fn of(space: &mut Workspace<'a>, pair: &NumberPair<'_>, most: usize) -> Self {
        let len = (64 * pair.len).div_ceil(BITS);
        let places = pair.places.each_ref().map(|limbs| {
            let (limbs, place) = (&limbs[..pair.len], space.take_aligned(room_for(most)));
            for (index, digit) in place[..len].iter_mut().enumerate() {
                let (at, bit) = (index * BITS / 64, index * BITS % 64);
                let above = limbs.get(at + 1).copied().unwrap_or(0);
                let bits = (limbs[at] >> bit | above << 1 << (63 - bit)) % (1 << BITS);
                *digit = (bits as i64 as f64).to_bits();
            }
            place[len..].fill(0);
            place
        });
        let mut digits = Self { places, len };
        digits.trim();
        digits
    }

    /// Carries the digits into limbs. Neither number is negative, and each fits its place.
    #[inline(never)]
    fn write_to(&self, pair: &mut NumberPair<'_>) {
        let len = (BITS * self.len + 2).div_ceil(64).max(pair.len).min(pair.room());
        for (digits, limbs) in self.places.iter().zip(&mut pair.places) {
            let mut digits = digits[..self.len].iter().map(|&digit| f64::from_bits(digit) as i64);
            // The next digit belongs at bit `filled` of `sum`.
            let (mut sum, mut filled) = (0_i128, 0);
            for limb in &mut limbs[..len] {
                while filled < 64 {
                    sum += i128::from(digits.next().unwrap_or(0)) << filled;
                    filled += BITS;
                }
                (*limb, sum, filled) = (sum as Limb, sum >> 64, filled - 64);
            }
            debug_assert!(sum == 0 && digits.all(|digit| digit == 0));
        }
        pair.measure(len);
    }

    /// Joins the top two digits while they make only one, in both numbers. After that the top two of
    /// one number are worth more than β, unless there is only one.
    #[inline(always)]
    fn trim(&mut self) {
        let [x, y] = &mut self.places;
        while let ([.., x_low, x_high], [.., y_low, y_high]) =
            (&mut x[..self.len], &mut y[..self.len])
        {
            // A sum that passes the test is an integer below 2^53, and so is exact.
            let joined = |low: u64, high: u64| f64::from_bits(high) * BASE + f64::from_bits(low);
            let (x_joined, y_joined) = (joined(*x_low, *x_high), joined(*y_low, *y_high));
            if (x_joined.abs() > BASE) | (y_joined.abs() > BASE) {
                break;
            }
            (*x_low, *x_high, *y_low, *y_high) = (x_joined.to_bits(), 0, y_joined.to_bits(), 0);
            self.len -= 1;
        }
    }

    /// The numbers without some low bits, and the count of those. The larger head lies from 2^125 to
    /// 2^127. It is `None` if the numbers are too short for that.
    #[inline(always)]
    fn heads(&self) -> Option<([u128; 2], usize)> {
        let [x, y] =
            [top_digits(&self.places[0][..self.len])?, top_digits(&self.places[1][..self.len])?];
        // The third digit adds at most 2 to the other two, which are worth from β to 2^104.
        let shift = (x.0.max(y.0) + 2).leading_zeros() - 1;
        debug_assert!((23..=75).contains(&shift));
        // The digits that are left out are worth less than 2.001 times the third one's unit, 2^(shift − 51).
        let head = |(top, third): (i128, i64)| {
            ((top << shift) + (i128::from(third) << 24 >> (75 - shift))).max(0) as u128
        };
        Some(([head(x), head(y)], (BITS * (self.len - 2)).checked_sub(shift as usize)?))
    }

    /// Multiplies the pair by a matrix of signed entries.
    #[inline(always)]
    fn apply<L: FloatLanes>(&mut self, lanes: L, [[p, q], [r, s]]: Matrix<f64>) {
        let [p, q, r, s] = [lanes.fsplat(p), lanes.fsplat(q), lanes.fsplat(r), lanes.fsplat(s)];
        self.len += 1;
        debug_assert!(self.places.iter().all(|digits| {
            digits.iter().all(|&digit| f64::from_bits(digit).abs() <= 2.0 * BASE)
        }));
        let (end, [x, y]) = (self.len.next_multiple_of(L::WIDTH), &mut self.places);
        let (x, y) = (as_vectors_mut::<L::Floats>(&mut x[..end]), as_vectors_mut(&mut y[..end]));
        let (mut x_carries, mut y_carries) = (lanes.splat(0), lanes.splat(0));
        for (x, y) in x.iter_mut().zip(y) {
            (*x, *y) = (
                row(lanes, [p, q], [*x, *y], &mut x_carries),
                row(lanes, [r, s], [*x, *y], &mut y_carries),
            );
        }
        self.trim();
    }
}

/// The value of the top two digits, and the third.
#[inline(always)]
fn top_digits(digits: &[u64]) -> Option<(i128, i64)> {
    let &[third, second, first] = digits.last_chunk()?;
    let whole = |digit: u64| f64::from_bits(digit) as i64;
    Some(((i128::from(whole(first)) << BITS) + i128::from(whole(second)), whole(third)))
}

/// One vector of a·x + b·y. It takes the carries of the vector below, and leaves its own.
#[inline(always)]
fn row<L: FloatLanes>(
    lanes: L,
    [a, b]: [L::Floats; 2],
    [x, y]: [L::Floats; 2],
    carries: &mut L::Words,
) -> L::Floats {
    let offset = lanes.fsplat(3.0 * BASE * BASE);
    let with_x = lanes.mul_add(a, x, offset);
    let with_both = lanes.mul_add(b, y, with_x);
    let low = lanes.fadd(
        lanes.mul_add(a, x, lanes.fsub(offset, with_x)),
        lanes.mul_add(b, y, lanes.fsub(with_x, with_both)),
    );
    let high =
        lanes.bits(lanes.mul_sub(with_both, lanes.fsplat(1.0 / BASE), lanes.fsplat(3.0 * BASE)));
    let below = lanes.shift_in(std::mem::replace(carries, high), high);
    lanes.fadd(low, lanes.floats(below))
}

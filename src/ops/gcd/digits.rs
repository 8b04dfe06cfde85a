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
//!
//! The remainders never grow, so they are kept only modulo β^len, and their top digits are just dropped.

use super::{
    state::{Euclid, Extent, NumberPair},
    words::{self, Batcher, Head, Matrix},
};
use crate::{
    arch::{
        float_environment,
        lanes::{FloatLanes, as_bytes, as_bytes_mut, as_vectors_mut, with_lanes},
        named,
    },
    limb::Limb,
    memory::LINE_LIMBS,
    nat,
    tuning::{Tuning, gcds::BATCHES_TO_REPAY_DIGITS},
    workspace::Workspace,
};

const BITS: usize = 51;
const BASE: f64 = (1_u64 << BITS) as f64;
/// If the heads stay at 2^78 or more, the entries are below 2^49.
const LEAST_BIT: u32 = 78;

/// Two numbers as the bits of doubles. Remainders are below β^`len`/2, and their higher digits mean nothing.
/// Those of a column are zero.
#[derive(Default)]
struct DigitPair<'a> {
    places: [&'a mut [u64]; 2],
    len: usize,
}

/// The digits for a number of `len` limbs, with two bits to spare.
#[inline(always)]
fn digits_in(len: usize) -> usize {
    (64 * len + 2).div_ceil(BITS)
}

/// The room for a number of `len` limbs. A column may have a digit too many, a pass writes one more, and
/// the carry out of that reads a third.
#[inline(always)]
fn room_for(len: usize) -> usize {
    (digits_in(len) + 3).next_multiple_of(LINE_LIMBS)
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
    let shortest = if euclid.columns.is_empty() { 3 * tuning.gcd_digits / 5 } else { 0 };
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
        lanes.run(
            named!(gcd_batches),
            #[inline(always)]
            || {
                let columns = &mut columns[..count];
                let batches = match words::inline_batcher(euclid.symbol) {
                    Some(mut divider) => {
                        batches(lanes, &mut remainders, columns, &mut divider, last_len)
                    }
                    None => batches(lanes, &mut remainders, columns, &mut euclid.symbol, last_len),
                };
                remainders.write_to(lanes, &mut euclid.remainders, 0);
                // A column's top digit may carry.
                for (digits, column) in columns.iter_mut().zip(euclid.columns.iter_mut()) {
                    digits.write_to(lanes, column, 1);
                }
                batches
            },
        )
    })
}

#[inline(always)]
fn batches<L: FloatLanes>(
    lanes: L,
    remainders: &mut DigitPair<'_>,
    columns: &mut [DigitPair<'_>],
    batcher: &mut impl Batcher,
    last_len: usize,
) -> usize {
    let mut count = 0;
    // The heads err by less than 2^27.01, which a batch turns into less than 2^77.01. So it takes off at
    // most 51 bits, and stays above any floor.
    while let Some(heads) = remainders.heads(lanes, 64 * last_len)
        && let Some([[p, q], [r, s]]) = batcher.batch::<LEAST_BIT>(heads)
    {
        debug_assert!((p | q | r | s) >> 49 == 0);
        let splat = |entry: Limb| lanes.fsplat(entry as i64 as f64);
        remainders.apply(
            lanes,
            [[splat(p), splat(q.wrapping_neg())], [splat(r.wrapping_neg()), splat(s)]],
        );
        for column in columns.iter_mut() {
            column.join_top();
            column.len += 1;
            column.apply(lanes, [[splat(p), splat(q)], [splat(r), splat(s)]]);
        }
        count += 1;
    }
    count
}

impl<'a> DigitPair<'a> {
    /// The digits of `pair`, with room for numbers of `most` limbs.
    #[inline(never)]
    fn of(space: &mut Workspace<'a>, pair: &NumberPair<'_>, most: usize) -> Self {
        let len = digits_in(pair.len);
        let mut digits_of = |limbs: &[Limb]| {
            let (place, bytes) = (space.take_aligned(room_for(most)), as_bytes(limbs));
            for (index, digit) in place[..len].iter_mut().enumerate() {
                // The last digits come from the last limb, and zeros follow that.
                let start = (index * BITS / 8).min(bytes.len() - 8);
                let word =
                    Limb::from_le_bytes(*bytes[start..].first_chunk().expect("there is a limb"));
                let bits = word.unbounded_shr((index * BITS - 8 * start) as u32) % (1 << BITS);
                *digit = (bits as i64 as f64).to_bits();
            }
            place[len..].fill(0);
            place
        };
        Self { places: [digits_of(pair.places[0]), digits_of(pair.places[1])], len }
    }

    /// Writes the numbers, modulo β^(`len` + `spare`), over those that they came from. They fit there.
    #[inline(always)]
    fn write_to<L: FloatLanes>(&mut self, lanes: L, pair: &mut NumberPair<'_>, spare: usize) {
        let count = self.len + spare;
        let len = (BITS * count).div_ceil(64).min(pair.room());
        for (digits, limbs) in self.places.iter_mut().zip(&mut pair.places) {
            // They are packed where they lie: no digit's bytes reach into the next one.
            let (bytes, mut carry, mut partial) = (as_bytes_mut(digits), 0, 0);
            for index in 0..count {
                let digit =
                    f64::from_le_bytes(*bytes[8 * index..].first_chunk().expect("there is room"));
                let (sum, bit) = (lanes.whole(digit) + carry, index * BITS);
                let word = (sum as Limb % (1 << BITS)) << (bit % 8) | partial;
                bytes[bit / 8..][..8].copy_from_slice(&word.to_le_bytes());
                (carry, partial) = (sum >> BITS, word >> ((bit % 8 + BITS) & !7));
            }
            bytes[BITS * count / 8..][..8].copy_from_slice(&partial.to_le_bytes());
            nat::copy_padded(&mut limbs[..len.max(pair.len)], &digits[..len]);
        }
        pair.measure(len);
    }

    /// Joins the top two digits of a column while they make only one. After that the top two of one number
    /// are worth more than β, unless there is only one.
    #[inline(always)]
    fn join_top(&mut self) {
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

    /// Drops the remainders' spent digits, and returns their heads. It is `None` if one of them is so
    /// small that it seems negative, or if neither is sure to have more than `last_bits`.
    #[inline(always)]
    fn heads<L: FloatLanes>(&mut self, lanes: L, last_bits: usize) -> Option<[Head; 2]> {
        loop {
            let [x, y] = &self.places;
            let (x, y) = (top_limbs(lanes, &x[..self.len])?, top_limbs(lanes, &y[..self.len])?);
            // The lower digits are worth less than 2.001 units of the third, and may make a number seem
            // negative. This is a little below β^(len − 1)/2.
            if (x[2] as i64).max(y[2] as i64) < (1 << 12) - 2 {
                self.len -= 1;
                continue;
            }
            // There are at most 52 zeros, so a unit of the third digit is at most 2^26 in a head.
            let (heads, zeros) = words::heads(x, y);
            return (zeros > 0 && BITS * self.len > last_bits + zeros as usize + 1)
                .then_some(heads);
        }
    }

    /// Multiplies the pair by a matrix of signed entries, modulo β^`len`.
    #[inline(always)]
    fn apply<L: FloatLanes>(&mut self, lanes: L, [first, second]: Matrix<L::Floats>) {
        let (end, [x, y]) = (self.len.next_multiple_of(L::WIDTH), &mut self.places);
        let (x, y) = (&mut x[..end], &mut y[..end]);
        debug_assert!(x.iter().chain(&*y).all(|&digit| f64::from_bits(digit).abs() <= 2.0 * BASE));
        let (mut x_carries, mut y_carries) = (lanes.splat(0), lanes.splat(0));
        for (x, y) in as_vectors_mut(x).iter_mut().zip(as_vectors_mut(y)) {
            (*x, *y) = (
                row(lanes, first, [*x, *y], &mut x_carries),
                row(lanes, second, [*x, *y], &mut y_carries),
            );
        }
    }
}

/// The value of the top three digits modulo β³, at the top of three limbs.
#[inline(always)]
fn top_limbs<L: FloatLanes>(lanes: L, digits: &[u64]) -> Option<[Limb; 3]> {
    let &[third, second, first] = digits.last_chunk()?;
    let whole = |digit: u64| lanes.whole(f64::from_bits(digit));
    let (third, middle) = (whole(third), whole(second) + (whole(third) >> BITS));
    let low = (third as Limb % (1 << BITS)) >> 25 | (middle as Limb) << 26;
    Some([
        (third as Limb) << 39,
        low,
        ((middle >> 38) as Limb).wrapping_add((whole(first) as Limb) << 13),
    ])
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arch::{Backend, lanes::Scalar};

    /// The largest entries meet the largest digits, and those that round furthest, in every sign.
    fn check_extremes<L: FloatLanes>(lanes: L) {
        let (most, base) = ((1 << 49) - 1, 1_i64 << BITS);
        let sizes = [2 * base, 2 * base - 1, base + base / 2, base / 2, 1];
        let digits = sizes.into_iter().flat_map(|size| [size, -size]);
        for (x, y) in digits.clone().flat_map(|x| digits.clone().map(move |y| (x, y))) {
            for entries in [[most, most], [most, -most], [-most, -most], [most, 1]] {
                let (splat, mut carries) =
                    (|value: i64| lanes.fsplat(value as f64), lanes.splat(0));
                let (mut first, mut high) = ([0; 8], [0; 8]);
                let digits = row(lanes, entries.map(splat), [x, y].map(splat), &mut carries);
                lanes.store(&mut first, lanes.bits(digits));
                lanes.store(&mut high, carries);
                let [low, next, high] =
                    [first[0], first[1], high[0]].map(|bits| f64::from_bits(bits) as i128);
                let exact =
                    i128::from(entries[0]) * i128::from(x) + i128::from(entries[1]) * i128::from(y);
                assert!(
                    low + (high << BITS) == exact && next == low + high && next.abs() <= 2 << BITS
                );
            }
        }
    }

    #[test]
    fn a_pass_is_exact_and_keeps_its_range_at_the_extremes() {
        check_extremes(Scalar::<8>);
        for backend in Backend::available() {
            with_lanes!(backend, |lanes: Lanes| {
                ifma => check_extremes(lanes), fma => check_extremes(lanes), narrow_fma => check_extremes(lanes), scalar => (),
            });
        }
    }
}

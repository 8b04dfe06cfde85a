//! Euclid's algorithm on single limbs, which finds the steps for longer numbers (Lehmer, 1938).
//!
//! A *round* reduces two limbs as far as a bound `least`. Its time is the divider's latency, so it
//! divides by the smaller of y and x − y. That leaves out every quotient of 1, and 26 divisions do the
//! work of 37. It also stops a little early, on a value that is known two divisions before the end, so
//! that the CPU recovers from the mispredicted branch while it divides.
//!
//! A *batch* is two rounds on *heads* of 127 bits. If it leaves those at 2^64 or more, its matrix has
//! entries below 2^63, and takes about 59 bits off each number.

use super::symbol::{ONES, Symbol};
use crate::{
    arch::{
        limbs::{FastDivider, PlainDivider, WordDivider},
        opaque, opaque_after, rarely,
    },
    limb::Limb,
    tuning::gcds::ROUND_MARGIN,
};
use std::hint::select_unpredictable;

/// The magnitudes [[p, q], [r, s]] of some steps, which take (x, y) to (p·x − q·y, s·y − r·x).
pub type Matrix<T> = [[T; 2]; 2];

/// The top bits of a number: one limb, and the 63 bits after it.
pub type Head = (Limb, i64);

/// The heads of two numbers with these top limbs, and the zero bits that stood above them. One of the
/// highest limbs is not zero.
#[inline(always)]
pub fn heads(x: [Limb; 3], y: [Limb; 3]) -> ([Head; 2], u32) {
    // The `| 1` tells the compiler that the shift is below 64.
    let zeros = (x[2] | y[2] | 1).leading_zeros();
    let joined =
        |high: Limb, low: Limb| ((u128::from(high) << 64 | u128::from(low)) << zeros >> 64) as Limb;
    let head =
        |[low, middle, high]: [Limb; 3]| (joined(high, middle), (joined(middle, low) / 2) as i64);
    ([head(x), head(y)], zeros)
}

/// Whether the next [`ONES`] quotients are all 1, and leave at least `large`/2^15. Such runs are the worst
/// case of Euclid's algorithm.
#[inline(always)]
fn is_golden(large: Limb, small: Limb) -> bool {
    /// B divided by the golden ratio.
    const GOLDEN: Limb = 0x9e37_79b9_7f4a_7c15;
    // At the golden ratio itself they leave 1.08 and 0.66 times `large`/2^14. This distance moves those by
    // less than 0.05.
    let distance = large >> 32;
    small.wrapping_sub(large.carrying_mul(GOLDEN, 0).1).wrapping_add(distance) < 2 * distance
}

/// A remainder a·x + b·y, with its row a + b·2^32 modulo B.
#[derive(Clone, Copy)]
struct Remainder {
    value: Limb,
    row: Limb,
}

impl Remainder {
    /// `factor·self − other_factor·other`
    #[inline(always)]
    fn less(self, [factor, other_factor]: [Limb; 2], other: Self) -> Self {
        let combined = |own: Limb, others: Limb| {
            factor.wrapping_mul(own).wrapping_sub(other_factor.wrapping_mul(others))
        };
        Self { value: combined(self.value, other.value), row: combined(self.row, other.row) }
    }

    /// Chooses field by field, which keeps both in registers.
    #[inline(always)]
    fn or_if(self, condition: bool, other: Self) -> Self {
        Self {
            value: select_unpredictable(condition, other.value, self.value),
            row: select_unpredictable(condition, other.row, self.row),
        }
    }

    /// a and b, if they are below 2^31 in size.
    #[inline(always)]
    fn entries(self) -> [i64; 2] {
        [(self.row as i32).into(), self.row.wrapping_add(1 << 31) as i64 >> 32]
    }
}

/// Two remainders in a round, and the symbol if one is wanted.
#[derive(Clone, Copy)]
struct WordPair {
    large: Remainder,
    small: Remainder,
    symbol: Option<Symbol>,
}

impl WordPair {
    #[inline(always)]
    fn sorted([x, y]: [Remainder; 2], symbol: Option<Symbol>) -> Self {
        let swaps = x.value < y.value;
        Self {
            large: x.or_if(swaps, y),
            small: y.or_if(swaps, x),
            symbol: symbol.map(|symbol| symbol.swapped_if(swaps)),
        }
    }

    /// Takes steps on remainders that are at least `least` and stay so. It may stop once a dividend is
    /// below `enough`, and else goes on until they differ by less than `least`. They end in either order.
    #[inline(always)]
    fn round(self, divider: impl WordDivider, least: Limb, enough: Limb) -> Self {
        let Self { mut large, mut small, mut symbol } = self;
        loop {
            let (dividend, is_difference) = (large.value, small.value > large.value / 2);
            let divisor = select_unpredictable(is_difference, dividend - small.value, small.value);
            if divisor < least {
                break;
            }
            let (quotient, rest) = divider.divide(dividend, divisor);
            // Any earlier, the choice of the row would hold up the division.
            let row = opaque_after(quotient, small.row);
            let row = select_unpredictable(is_difference, large.row.wrapping_sub(row), row);
            small =
                Remainder { value: rest, row: large.row.wrapping_sub(quotient.wrapping_mul(row)) };
            large = Remainder { value: divisor, row };
            symbol = symbol.map(|symbol| symbol.after_dividing(is_difference, quotient));
            if dividend < enough {
                break;
            }
        }
        // Every quotient is at least 2, so the last can give back a subtraction that went too far.
        let undoes = small.value < least;
        let symbol = symbol.map(|symbol| symbol.after_subtracting(1, 3 * Limb::from(undoes)));
        Self { large, small: small.or_if(undoes, small.less([1, Limb::MAX], large)), symbol }
    }

    /// A round on the top limbs of two numbers. Counted in those limbs' units, the whole numbers stay at
    /// 2^`least_bit` or more.
    #[inline(always)]
    fn of_tops(
        divider: impl WordDivider,
        [x, y]: [Limb; 2],
        least_bit: u32,
        symbol: Option<Symbol>,
    ) -> Self {
        // With remainders of 2^33 or more the entries are below 2^31. They have opposite signs, so the bits
        // that were cut off change a remainder by less than that.
        let least = Limb::max(1 << 33, (1 << 31) + (1 << least_bit));
        let mut words = Self::sorted(
            [Remainder { value: x, row: 1 }, Remainder { value: y, row: 1 << 32 }],
            symbol,
        );
        if words.small.value < least {
            return words;
        }
        // An inline batch has no symbol, and has handed over any heads that start with such a run.
        while symbol.is_some()
            && words.large.value >> 15 >= least
            && is_golden(words.large.value, words.small.value)
        {
            words = words.after_ones();
        }
        words.round(divider, least, least << ROUND_MARGIN)
    }

    /// Takes [`ONES`] quotients of 1.
    #[inline(always)]
    fn after_ones(self) -> Self {
        /// The three Fibonacci numbers that the matrix of those steps is made of.
        const FIBONACCI: [Limb; 3] = [4181, 6765, 10946];
        const { assert!(ONES == 20) };
        let ([before, middle, after], Self { large, small, symbol }) = (FIBONACCI, self);
        Self {
            large: large.less([before, middle], small),
            small: small.less([after, middle], large),
            symbol: symbol.map(Symbol::after_ones),
        }
    }
}

/// How a loop finds its batches. Only the most common way is compiled into it, so it comes in two forms.
pub trait Batcher {
    /// Steps that leave both heads at 2^`LEAST_BIT` or more, if there are any.
    fn batch<const LEAST_BIT: u32>(&mut self, heads: [Head; 2]) -> Option<Matrix<Limb>>;
}

/// The divider, if it is fast and there is no symbol to keep.
#[inline(always)]
pub fn inline_batcher(symbol: Option<Symbol>) -> Option<FastDivider> {
    FastDivider::known().filter(|_| symbol.is_none())
}

impl Batcher for FastDivider {
    #[inline(always)]
    fn batch<const LEAST_BIT: u32>(&mut self, heads: [Head; 2]) -> Option<Matrix<Limb>> {
        let [(x, _), (y, _)] = heads;
        if is_golden(x.max(y), x.min(y)) {
            rarely();
            let [[p, q], [r, s]] = None.batch::<LEAST_BIT>(heads)?;
            return Some([[opaque(p), opaque(q)], [opaque(r), opaque(s)]]);
        }
        batch_by::<LEAST_BIT>(*self, heads, None).map(|(matrix, _)| matrix)
    }
}

impl Batcher for Option<Symbol> {
    #[inline(never)]
    fn batch<const LEAST_BIT: u32>(&mut self, heads: [Head; 2]) -> Option<Matrix<Limb>> {
        // Where none is wanted, a symbol is made up, so that one copy of this code serves both.
        let symbol = Some(self.unwrap_or(Symbol::of([0; 2])));
        let (matrix, after) = match FastDivider::known() {
            Some(divider) => batch_by::<LEAST_BIT>(divider, heads, symbol),
            None => batch_by::<LEAST_BIT>(PlainDivider, heads, symbol),
        }?;
        *self = self.and(after);
        Some(matrix)
    }
}

#[inline(always)]
pub(super) fn batch_by<const LEAST_BIT: u32>(
    divider: impl WordDivider,
    [(x, x_low), (y, y_low)]: [Head; 2],
    symbol: Option<Symbol>,
) -> Option<(Matrix<Limb>, Option<Symbol>)> {
    const { assert!(63 < LEAST_BIT && LEAST_BIT + ROUND_MARGIN < 96) };
    debug_assert!(x_low >= 0 && y_low >= 0);
    // If the compiler knew their sign, it would make each signed product of two others.
    let (x_low, y_low) = (opaque(x_low as Limb) as i64, opaque(y_low as Limb) as i64);
    let first = WordPair::of_tops(divider, [x, y], LEAST_BIT - 63, symbol);
    // Any step takes from the larger number.
    if first.large.value.max(first.small.value) == x.max(y) {
        return None;
    }
    // Each remainder is now from 2^33 to B − 2^33, and the low bits add less than 2^31 to it.
    let zeros = (first.large.value.max(first.small.value) + (1 << 31)).leading_zeros() % 32;
    let ([a, b], [c, d]) = (first.large.entries(), first.small.entries());
    let top = |value: Limb, [a, b]: [i64; 2]| {
        let low = i128::from(a) * i128::from(x_low) + i128::from(b) * i128::from(y_low);
        (value << zeros).wrapping_add((low >> (63 - zeros)) as Limb)
    };
    let tops = [top(first.large.value, [a, b]), top(first.small.value, [c, d])];
    let second = WordPair::of_tops(divider, tops, LEAST_BIT - 63 + zeros, first.symbol);

    let row = |[e, f]: [i64; 2]| (e * a + f * c, e * b + f * d);
    let (one, other) = (row(second.large.entries()), row(second.small.entries()));
    // Only the row of x starts with a positive entry.
    let swaps = one.0 <= 0;
    let pick = |own: i64, others: i64| select_unpredictable(swaps, others, own);
    let matrix = [
        [pick(one.0, other.0) as Limb, -pick(one.1, other.1) as Limb],
        [-pick(other.0, one.0) as Limb, pick(other.1, one.1) as Limb],
    ];
    Some((matrix, second.symbol.map(|symbol| symbol.swapped_if(swaps))))
}

/// The gcd g of two limbs other than zero, and the smallest cofactor of `x`. Of 1 and −1 it is 1.
#[inline(always)]
pub fn cofactor(x: Limb, y: Limb) -> (Limb, i64) {
    // These rows hold only the coefficient of x, and it may fill them.
    let words =
        WordPair::sorted([Remainder { value: x, row: 1 }, Remainder { value: y, row: 0 }], None);
    let WordPair { large, small, .. } = match FastDivider::known() {
        Some(divider) => words.round(divider, 1, 0),
        None => words.round(PlainDivider, 1, 0),
    };
    // The two sizes add up to y/g, so the smaller fits its sign, and the other cannot wrap to below it.
    let size = |row: Limb| 2 * u128::from((row as i64).unsigned_abs()) - u128::from(row == 1);
    let is_smaller = size(small.row) < size(large.row);
    (large.value, select_unpredictable(is_smaller, small.row, large.row) as i64)
}

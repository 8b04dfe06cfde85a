//! Euclid's algorithm on single limbs, which finds the steps for longer numbers (Lehmer, 1938).
//!
//! A *round* reduces two limbs as far as a bound `least`. Its time is the divider's latency, so it
//! divides by the smaller of y and x − y. That leaves out every quotient of 1, and 26 divisions do the
//! work of 37. It also stops a little early, on a value that is known before the last division ends,
//! so that the CPU recovers from the mispredicted branch while it divides.
//!
//! A *batch* is two rounds on the top 128 bits of two numbers, its *heads*. With a bound of 2^65 its
//! matrix has entries below 2^63, and takes about 61 bits off each number.

use super::symbol::{ONES, Symbol};
use crate::{
    arch::{limbs::WordDivider, rarely},
    limb::Limb,
    tuning::gcds::ROUND_MARGIN,
};
use std::{array::from_fn, hint::select_unpredictable};

/// The magnitudes [[p, q], [r, s]] of some steps, which take (x, y) to (p·x − q·y, s·y − r·x).
pub type Matrix<T> = [[T; 2]; 2];

/// The coefficients of x and y in one remainder, modulo B. They have opposite signs. Either each has
/// a limb, or they are below 2^32 and share one, as the first plus 2^32 times the second.
type Row<const LIMBS: usize> = [Limb; LIMBS];

/// `a − factor·b`
#[inline(always)]
fn less<const LIMBS: usize>(a: Row<LIMBS>, factor: Limb, b: Row<LIMBS>) -> Row<LIMBS> {
    from_fn(|at| a[at].wrapping_sub(factor.wrapping_mul(b[at])))
}

#[inline(always)]
fn swapped_if<T: Copy>(swaps: bool, [a, b]: [T; 2]) -> [T; 2] {
    [select_unpredictable(swaps, b, a), select_unpredictable(swaps, a, b)]
}

/// The matrix of [`ONES`] quotients of 1 is made of three Fibonacci numbers.
const FIBONACCI: [Limb; 3] = {
    let (mut numbers, mut done) = ([1, 0, 1], 0);
    while done < ONES {
        (numbers, done) = ([numbers[1], numbers[2], numbers[1] + numbers[2]], done + 1);
    }
    assert!(ONES.is_multiple_of(2));
    numbers
};

/// What [`ONES`] quotients of 1 leave of two numbers, if that is at least `least`. Such runs are the
/// worst case of Euclid's algorithm.
#[inline(always)]
fn after_ones([large, small]: [Limb; 2], least: Limb) -> Option<[Limb; 2]> {
    let [before, middle, after] = FIBONACCI.map(u128::from);
    let [large, small] = [large, small].map(u128::from);
    // One test, which nearly always fails, covers both signs: a negative number wraps far above it.
    let first = (before * large).wrapping_sub(middle * small);
    if first > large >> 13 {
        return None;
    }
    rarely();
    let second = (after * small).checked_sub(middle * large)?;
    (first >= second && second >= least.into()).then_some([first as Limb, second as Limb])
}

/// Takes steps on two limbs, which stay at `least` or more. It may stop once a divisor is below
/// `enough`, and else goes on until they differ by less than `least`. Returns them and their rows.
#[inline(always)]
fn round<const LIMBS: usize>(
    (numbers, rows): ([Limb; 2], [Row<LIMBS>; 2]),
    [least, enough]: [Limb; 2],
    symbol: &mut Symbol,
) -> ([Limb; 2], [Row<LIMBS>; 2]) {
    debug_assert!(least > 0 && !symbol.is_swapped());
    let (divider, swaps) = (WordDivider::best(), numbers[0] < numbers[1]);
    let [mut large, mut small] = swapped_if(swaps, numbers);
    if small < least {
        return (numbers, rows);
    }
    let ([mut large_row, mut small_row], mut state) =
        (swapped_if(swaps, rows), symbol.swapped_if(swaps));
    while let Some(rest) = after_ones([large, small], least) {
        let [before, middle, after] = FIBONACCI;
        let times = |factor: Limb, row: Row<LIMBS>| row.map(|entry| entry.wrapping_mul(factor));
        ([large, small], state) = (rest, state.after_ones());
        (large_row, small_row) = (
            less(times(before, large_row), middle, small_row),
            less(times(after, small_row), middle, large_row),
        );
    }
    loop {
        let is_difference = small > large / 2;
        let divisor = select_unpredictable(is_difference, large - small, small);
        if divisor < least {
            break;
        }
        let (quotient, rest) = divider.divide(large, divisor);
        let row = select_unpredictable(is_difference, less(large_row, 1, small_row), small_row);
        (large, small, large_row, small_row) = (divisor, rest, row, less(large_row, quotient, row));
        state = state.after_dividing(is_difference, quotient);
        if divisor < enough {
            break;
        }
    }
    // Every quotient is at least 2, so the last can give back a subtraction that went too far.
    let undone = Limb::from(small < least).wrapping_neg();
    let small_row = from_fn(|at| small_row[at].wrapping_add(large_row[at] & undone));
    let swaps = state.is_swapped();
    *symbol = state.after_subtracting(1, undone).swapped_if(swaps);
    (
        swapped_if(swaps, [large, small + (large & undone)]),
        swapped_if(swaps, [large_row, small_row]),
    )
}

/// A round on the top limbs of two numbers. Counted in those limbs' units, the whole numbers stay at
/// 2^`least_bit` or more. Returns what is left of the limbs, and the matrix.
#[inline(always)]
fn round_on_tops(
    tops: [Limb; 2],
    least_bit: u32,
    symbol: &mut Symbol,
) -> ([Limb; 2], Matrix<Limb>) {
    // With remainders above 2^32 the entries are below 2^32, and so the bits that were cut off change a
    // remainder by less than that.
    let least = (1 << 32) + (1 << least_bit.min(63));
    let enough = least.min(Limb::MAX >> ROUND_MARGIN) << ROUND_MARGIN;
    let (rest, [[first], [second]]) = round((tops, [[1], [1 << 32]]), [least, enough], symbol);
    let [low, high] = [|row: Limb| Limb::from(row as u32), |row: Limb| row >> 32];
    // The rows are p − q·2^32 and s·2^32 − r.
    let ([p, r], q) = ([first, second.wrapping_neg()].map(low), low(high(first).wrapping_neg()));
    (rest, [[p, q], [r, high(second.wrapping_add(u32::MAX.into()))]])
}

/// Steps that leave both heads at 2^`LEAST_BIT` or more, if there are any.
#[inline(always)]
pub fn batch<const LEAST_BIT: u32>([x, y]: [u128; 2], symbol: &mut Symbol) -> Option<Matrix<Limb>> {
    const { assert!(64 < LEAST_BIT && LEAST_BIT < 96) };
    let top = |head: u128| (head >> 64) as Limb;
    let (rest, [[p, q], [r, s]]) = round_on_tops([x, y].map(top), LEAST_BIT - 64, symbol);
    if q | r == 0 {
        return None;
    }
    let mended = |rest: Limb, [a, x]: [Limb; 2], [b, y]: [Limb; 2]| {
        (u128::from(rest) << 64)
            .wrapping_add(u128::from(a) * u128::from(x))
            .wrapping_sub(u128::from(b) * u128::from(y))
    };
    let (x, y) = (x as Limb, y as Limb);
    let [x, y] = [mended(rest[0], [p, x], [q, y]), mended(rest[1], [s, y], [r, x])];
    // The top limbs are not zero, which the `| 1` tells the compiler.
    let zeros = (top(x | y) | 1).leading_zeros();
    let tops = [x, y].map(|head| top(head << zeros));
    let (_, second) = round_on_tops(tops, LEAST_BIT - 64 + zeros, symbol);
    Some(second.map(|[a, b]| [a * p + b * r, a * q + b * s]))
}

/// The gcd of two limbs other than zero, and the matrix that takes both to it.
#[inline]
pub fn to_the_end(numbers: [Limb; 2]) -> (Limb, Matrix<Limb>) {
    let ([gcd, _], [[p, q], [r, s]]) =
        round((numbers, [[1, 0], [0, 1]]), [1, 0], &mut Symbol::of(numbers));
    (gcd, [[p, q.wrapping_neg()], [r.wrapping_neg(), s]])
}

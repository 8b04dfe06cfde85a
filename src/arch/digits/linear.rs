//! Linear-time passes over digits and columns.

use crate::arch::lanes::DigitLanes;

/// Vector `index`, or zeros past the end.
#[inline(always)]
pub fn padded<L: DigitLanes>(lanes: L, vectors: &[L::Words], index: usize) -> L::Words {
    if index < vectors.len() { vectors[index] } else { lanes.splat(0) }
}

/// `difference = |u − v|` as factors, where neither is longer than `difference`. Returns whether
/// `u < v`.
#[inline(always)]
pub fn abs_diff<L: DigitLanes>(
    lanes: L,
    difference: &mut [L::Words],
    u: &[L::Words],
    v: &[L::Words],
) -> bool {
    let mut negative = false;
    for index in (0..difference.len()).rev() {
        let (u, v) = (lanes.digits(padded(lanes, u, index)), lanes.digits(padded(lanes, v, index)));
        let (less, more) = (lanes.below(u, v), lanes.below(v, u));
        if less != more {
            negative = less > more;
            break;
        }
    }
    let (u, v) = std::hint::select_unpredictable(negative, (v, u), (u, v));
    let mut borrowed = 0;
    for (index, vector) in difference.iter_mut().enumerate() {
        let (u, v) = (lanes.digits(padded(lanes, u, index)), lanes.digits(padded(lanes, v, index)));
        // With a bit for each lane, one addition runs each borrow through the equal lanes above it.
        let (short, equal) = (lanes.below(u, v), lanes.equal(u, v));
        borrowed = ((short << 1) + equal + (borrowed >> L::WIDTH)) ^ equal;
        let digits = lanes.add_in(borrowed, lanes.sub(u, v), lanes.splat(u64::MAX));
        *vector = lanes.factors(lanes.and(digits, lanes.largest_digit()));
    }
    negative
}

/// `sum += columns`, over the shorter of the two.
#[inline(always)]
pub fn add_columns<L: DigitLanes>(lanes: L, sum: &mut [L::Words], columns: &[L::Words]) {
    for (sum, &columns) in sum.iter_mut().zip(columns) {
        *sum = lanes.add(*sum, columns);
    }
}

/// With `a0·b0` and `a1·b1` side by side in `columns`, adds `(a0·b0 + a1·b1 ∓ middle)·X`.
#[inline(always)]
pub fn interpolate<L: DigitLanes>(
    lanes: L,
    columns: &mut [L::Words],
    middle: &[L::Words],
    subtract: bool,
) {
    let half = middle.len() / 2;
    let (first, columns) = columns.split_at_mut(half);
    let (second, columns) = columns.split_at_mut(half);
    let (third, fourth) = columns.split_at_mut(half);
    // `−x = (x xor −1) + 1` spares a branch that could not be predicted.
    let sign = lanes.splat(u64::from(subtract).wrapping_neg());
    for index in 0..half {
        let shared = lanes.add(lanes.sub(second[index], sign), third[index]);
        let low = lanes.add(first[index], lanes.xor(middle[index], sign));
        let high = lanes.add(padded(lanes, fourth, index), lanes.xor(middle[half + index], sign));
        (second[index], third[index]) = (lanes.add(shared, low), lanes.add(shared, high));
    }
}

//! The shortest length on which random residues pass the norm check.

use super::{
    WeightedModulus,
    base::Precise,
    nodes::Node,
    weights::{DigitPlaces, FRACTION, FRACTION_BITS},
};
use crate::{
    transform::complex::{bound, roots::ONE},
    tuning::costs::weighted as costs,
};

/// The fewest and the most points.
const POINTS: [usize; 2] = [128, 5 << 18];
/// The ranges in `carry.rs` and `limbs.rs` are proved for such a β. With less, a whole product is as fast.
const DIGIT_BITS: std::ops::Range<u64> = 8..21;

/// The digits, and the limit on the product of two norms, if some length holds the modulus.
pub fn digits(
    modulus: WeightedModulus,
    log: i128,
    width: usize,
    fused: bool,
) -> Option<(DigitPlaces, u64)> {
    let least = POINTS[0].max(modulus.n / (2 * DIGIT_BITS.end as usize) + 1);
    (least.ilog2() - 3..)
        .flat_map(|doublings| costs::LENGTHS.map(|eighths| eighths << doublings))
        .skip_while(|&points| points < least)
        .take_while(|&points| points <= POINTS[1])
        .filter(|&points| points.is_multiple_of(costs::LEAST_SQUARES * width * width))
        .map(|points| DigitPlaces::new(2 * points, width, log))
        .filter(|places| DIGIT_BITS.contains(&(places.stride >> FRACTION_BITS)))
        .map(|places| (places, norm_limit(modulus, places, fused)))
        .find(|&(places, limit)| holds_random_residues(places, limit))
}

/// The largest product of norms for which each coefficient, times `k`, is off by less than ½.
fn norm_limit(modulus: WeightedModulus, places: DigitPlaces, fused: bool) -> u64 {
    let transform = Node::root(places.count / 2, modulus.wrap, places.width).error(fused);
    bound::norm_limit(bound::weighted(transform, fused)) / modulus.k
}

/// 4^f in 256ths, at the middle of each 64th of the fractions f.
const SQUARED_WEIGHTS: [u16; 64] = {
    let (mut table, mut index) = ([0; _], 0);
    while index < 64 {
        table[index] =
            Precise::exp2((2 * index as i128 + 1) * ONE / 64).whole(9).div_ceil(2) as u16;
        index += 1;
    }
    table
};

/// A random digit times its weight lies evenly within ±½·X times the next digit's weight. So the mean of
/// its square is a twelfth of the square of that product. An error here costs only time.
fn holds_random_residues(places: DigitPlaces, limit: u64) -> bool {
    let squared = |fraction: u64| {
        u64::from(SQUARED_WEIGHTS[((fraction & FRACTION) >> (FRACTION_BITS - 6)) as usize])
    };
    let count = places.count as u64;
    // The seams are counted twice. The margin is for this table, and for four standard deviations.
    let counted = count + 2 * places.width.pow(2) as u64 + count / 64 + 5 * count.isqrt();
    let holds = |squared_weights: u64| {
        let unscaled = u128::from(squared_weights * squared(places.stride)) * u128::from(counted);
        (unscaled << (2 * (places.stride >> FRACTION_BITS))) / u128::from((12 * count) << 16)
            <= limit.into()
    };
    // The squared weights are from 1 to 4. Their mean is near 2.16, unless β is close to a simple fraction.
    holds(count << 10)
        || holds(count << 8)
            && holds((0..places.count).map(|digit| squared(!places.phase(digit))).sum())
}

//! The low end of an exact quotient, column by column. `ops::exact` has the method.
//!
//! A column of the product of the quotient and the divisor is summed but for one term, the quotient's next
//! limb times the divisor's lowest. That limb is the one which makes the column end as the dividend does.
//! No column depends on the length, so one run of straight-line code serves all, and is left early.

use super::{
    exact_by_limb::negated_inverse,
    native::{add_product, add_terms},
    terms::ALL,
};
use crate::{arch::opaque, limb::Limb, memory};

/// The longest quotient that it finds.
pub const MOST_COLUMNS: usize = 33;

/// Writes as many low limbs of `n / d` as `quotient` has. `n` is longer than that, and the low limb of `d`
/// is not zero.
#[inline(never)]
pub fn divide_by_columns(quotient: &mut [Limb], n: &[Limb], d: &[Limb]) {
    const LEN: usize = MOST_COLUMNS - 2;
    assert!((1..=MOST_COLUMNS).contains(&quotient.len()));
    let (n, twos) = (&n[..=quotient.len()], opaque(d[0].trailing_zeros().into()) % 64);
    let shifted =
        |low: Limb, high: Limb| ((u128::from(high) << 64 | u128::from(low)) >> twos) as Limb;
    let of_d = |at: usize| d.get(at).copied().unwrap_or(0);
    let lowest = [shifted(d[0], of_d(1)), shifted(of_d(1), of_d(2))];
    let (negated, mut previous, mut below) = (negated_inverse(lowest[0]), 0, [0; 3]);
    memory::in_this_frame::<{ 2 * LEN }, ()>(
        #[inline(always)]
        |frame| {
            // These are the quotient so far, and the shifted divisor from its third limb on.
            let ([found, higher], []) = frame.as_chunks_mut::<LEN>() else { return };
            unroll!(AT in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32] {
                const OLDER: usize = AT.saturating_sub(2);
                let mut sum = [0; 3];
                if !matches!(AT, 0 | 1) {
                    higher[OLDER] = shifted(of_d(AT), of_d(AT + 1));
                    add_terms::<LEN, OLDER, ALL>(&mut sum, found, higher);
                }
                // Only these two products wait for the previous limb. The first completes its own column.
                if AT != 0 {
                    add_product(&mut below, previous, lowest[0]);
                    add_product(&mut sum, previous, lowest[1]);
                    let pair = |low: Limb, high: Limb| u128::from(high) << 64 | u128::from(low);
                    let (low, overflows) = pair(sum[0], sum[1]).overflowing_add(pair(below[1], below[2]));
                    sum = [low as Limb, (low >> 64) as Limb, sum[2] + Limb::from(overflows)];
                }
                (previous, below) = (sum[0].wrapping_sub(shifted(n[AT], n[AT + 1])).wrapping_mul(negated), sum);
                quotient[AT] = previous;
                if quotient.len() == AT + 1 {
                    return;
                }
                if let Some(place) = found.get_mut(AT) {
                    *place = previous;
                }
            });
        },
    );
}

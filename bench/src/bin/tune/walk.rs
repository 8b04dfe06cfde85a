//! Looks for a better value of one threshold, starting from the present one.
//!
//! Moving a threshold changes the method at the lengths that it passes, and nowhere else. The
//! curves of two methods have steps and cross more than once, so the first loss means little: the
//! best value is the one that has gained the most over all the lengths on the way to it.

use std::{iter::successors, ops::RangeInclusive};

// Times are compared as natural logarithms of their ratios.

/// A walk ends once it has lost this much since its best value.
const HOPELESS: f64 = 0.25;
/// A new value must gain this much on average at the lengths that it changes, twice over.
const CLEAR_GAIN: f64 = 0.03;

/// A value within `range` that clearly beats `present`, and its mean gain.
///
/// `compare(from, to, len)` times the value `to` against `from`, at a length that lies between
/// them. It is negative if `to` wins, and `None` if both pick the same method.
pub fn improve(
    present: usize,
    range: RangeInclusive<usize>,
    mut compare: impl FnMut(usize, usize, usize) -> Option<f64>,
) -> Option<(usize, f64)> {
    let stride = |len: usize| (len / if len < 8000 { 12 } else { 6 }).max(1);
    let start = present.min(range.end() + 1);
    // Each step is a value, and the lowest length at which it differs from the one before.
    let down =
        successors(Some(start), |&len| len.checked_sub(stride(len))).skip(1).map(|len| (len, len));
    let up =
        successors(Some(start), |&len| Some(len + stride(len))).map(|len| (len + stride(len), len));

    let mut best: (f64, usize, Vec<usize>) = (0.0, present, Vec::new());
    for steps in [&mut { down } as &mut dyn Iterator<Item = (usize, usize)>, &mut { up }] {
        let (mut gain, mut most, mut changed) = (0.0, 0.0_f64, Vec::new());
        for (value, len) in steps.take_while(|(value, _)| range.contains(value)) {
            let Some(loss) = compare(present, value, len) else { continue };
            changed.push(len);
            gain -= loss;
            most = most.max(gain);
            if gain > best.0 {
                best = (gain, value, changed.clone());
            } else if gain < most - HOPELESS {
                break;
            }
        }
    }

    // The best of many noisy sums flatters itself, so a second measurement must agree.
    let (gain, value, changed) = best;
    let count = changed.len().max(1) as f64;
    let again = -changed.iter().filter_map(|&len| compare(present, value, len)).sum::<f64>();
    (gain.min(again) / count >= CLEAR_GAIN).then_some((value, again / count))
}

#[cfg(test)]
mod tests {
    use super::improve;

    /// For a method that changes the time by `effect` from its threshold on.
    fn tuned(present: usize, mut effect: impl FnMut(usize) -> f64) -> Option<usize> {
        let better = improve(present, 2..=1000, |from, to, len| {
            Some(effect(len) * if to < from { 1.0 } else { -1.0 })
        });
        better.map(|(value, _)| value)
    }

    #[test]
    fn a_lone_win_or_loss_does_not_move_the_threshold() {
        let effect = |len| match len {
            15 => -0.2,
            23 => 0.2,
            ..20 => 0.1,
            _ => -0.1,
        };
        assert_eq!([8, 20, 22].map(|present| tuned(present, effect)), [Some(20), None, Some(20)]);
        assert!(tuned(usize::MAX, effect).is_some_and(|value| (19..=21).contains(&value)));
    }

    #[test]
    fn a_small_gain_or_one_that_does_not_repeat_keeps_the_present_value() {
        assert_eq!(tuned(100, |_| -0.02), None);
        let mut seen = std::collections::HashSet::new();
        assert_eq!(tuned(100, |len| if seen.insert(len) { -0.2 } else { 0.0 }), None);
    }
}

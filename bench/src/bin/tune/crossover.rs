//! Finds a threshold from comparisons at many lengths.
//!
//! The curves of two methods have steps and cross more than once, so the first win means little.
//! The threshold is the one that saves the most over all the lengths tried.

use std::ops::RangeInclusive;

/// The search ends once the challenger has gained this much in all, in natural logarithms...
const CLEAR_GAIN: f64 = 0.8;
/// ...over at least this many lengths, which span a doubling: one period of a transform's steps.
const LEAST_SPAN: usize = 9;
/// While the challenger loses by more than this, the search takes longer strides.
const FAR_BEHIND: f64 = 0.4;
/// So it does from this length, where every comparison takes a while.
const SLOW_LIMBS: usize = 8000;

/// The length from which the challenger is best used, and the one tried before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Crossover {
    pub before: usize,
    pub from: usize,
}

/// `log_ratio` compares the methods at one length, and is negative where the challenger wins.
pub fn find(
    range: RangeInclusive<usize>,
    mut log_ratio: impl FnMut(usize) -> f64,
) -> Option<Crossover> {
    let (mut best, mut gain, mut span) = (None, 0.0, 0);
    let (mut before, mut len) = (*range.start(), *range.start());
    while range.contains(&len) {
        // The best suffix of the lengths so far either extends the last one or is empty.
        let ratio = log_ratio(len);
        gain -= ratio;
        span += 1;
        if gain > 0.0 {
            best.get_or_insert(Crossover { before, from: len });
        } else {
            (best, gain, span) = (None, 0.0, 0);
        }
        if gain >= CLEAR_GAIN && span >= LEAST_SPAN {
            break;
        }
        let percent = if ratio > FAR_BEHIND || len > SLOW_LIMBS { 20 } else { 8 };
        (before, len) = (len, len + (len * percent / 100).max(1));
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lone_win_or_loss_does_not_move_the_threshold() {
        let found = find(2..=1000, |len| match len {
            5 => -0.3,
            23 => 0.2,
            ..20 => 0.1,
            _ => -0.1,
        });
        assert_eq!(found, Some(Crossover { before: 19, from: 20 }));
    }

    #[test]
    fn a_method_that_never_wins_has_no_threshold() {
        assert_eq!(find(2..=1000, |_| 0.01), None);
    }
}

//! Compares two ways to compute one product.

use bigmul::{
    Limb,
    internals::multiplier::{Operands, Shape},
};
use std::{
    hint::black_box,
    time::{Duration, Instant},
};

/// Long against the clock's own cost, and short enough that most batches escape interrupts.
const BATCH: Duration = Duration::from_micros(100);
const BUDGET: Duration = Duration::from_millis(15);
const LEAST_ROUNDS: usize = 5;

/// The natural logarithm of the challenger's time over the incumbent's: negative if it wins.
///
/// The two take turns in short batches and the median ratio counts, so neither a change of clock
/// speed nor a few disturbed batches can move it.
pub fn log_ratio(
    shape: Shape,
    mut incumbent: impl FnMut(&mut [Limb], Operands<'_>),
    mut challenger: impl FnMut(&mut [Limb], Operands<'_>),
) -> f64 {
    let limbs = random_limbs(shape.product_len());
    let (long, short) = limbs.split_at(shape.long);
    let operands =
        if shape.square { Operands::square(long) } else { Operands::product(long, short) };

    // These first calls also pay for tables and fresh memory.
    let (mut product, mut other) = (vec![0; limbs.len()], vec![0; limbs.len()]);
    incumbent(&mut product, operands);
    challenger(&mut other, operands);
    assert!(product == other, "two methods disagree at {shape:?}");

    let mut calls = 1;
    while batch(calls, &mut incumbent, &mut product, operands) < BATCH {
        calls *= 2;
    }
    let (start, mut ratios) = (Instant::now(), Vec::new());
    while ratios.len() < LEAST_ROUNDS || start.elapsed() < BUDGET {
        let old = batch(calls, &mut incumbent, &mut product, operands);
        let new = batch(calls, &mut challenger, &mut product, operands);
        ratios.push(new.div_duration_f64(old));
    }
    ratios.sort_by(f64::total_cmp);
    ratios[ratios.len() / 2].ln()
}

fn batch(
    calls: usize,
    mul: &mut impl FnMut(&mut [Limb], Operands<'_>),
    product: &mut [Limb],
    operands: Operands<'_>,
) -> Duration {
    let start = Instant::now();
    for _ in 0..calls {
        mul(black_box(product), operands);
    }
    start.elapsed()
}

/// Marsaglia's xorshift.
fn random_limbs(len: usize) -> Vec<Limb> {
    let mut state: Limb = 0x9e37_79b9_7f4a_7c15;
    let mut next = || {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        state
    };
    (0..len).map(|_| next()).collect()
}

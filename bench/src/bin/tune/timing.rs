//! Compares two ways to compute one request.

use bigmul::{
    Limb,
    internals::{
        multiplier::Operands,
        request::{Request, Wanted},
    },
};
use std::{
    hint::black_box,
    time::{Duration, Instant},
};

/// Long against the clock's own cost, and short enough that most batches escape interrupts.
const BATCH: Duration = Duration::from_micros(100);
const BUDGET: Duration = Duration::from_millis(15);
const LEAST_ROUNDS: usize = 5;

/// Writes the result of a request, in scratch that it may grow.
pub trait Contender: Fn(Request, &mut [Limb], Operands<'_>, &mut Vec<Limb>) {}
impl<F: Fn(Request, &mut [Limb], Operands<'_>, &mut Vec<Limb>)> Contender for F {}

/// The natural logarithm of the challenger's time over the incumbent's: negative if it wins.
///
/// The two take turns in short batches and the median ratio counts, so neither a change of clock
/// speed nor a few disturbed batches can move it.
pub fn log_ratio(request: Request, incumbent: impl Contender, challenger: impl Contender) -> f64 {
    let Request { shape, wanted } = request;
    let limbs = random_limbs(shape.product_len());
    let (long, short) = limbs.split_at(shape.long);
    let operands =
        if shape.square { Operands::square(long) } else { Operands::product(long, short) };
    let len = match wanted {
        Wanted::Whole => limbs.len(),
        Wanted::Window(window) => window.count,
        Wanted::Residue(modulus) => modulus.residue_len(),
    };
    let (mut result, mut scratch) = (vec![0; len], Vec::new());
    let mut batch = |calls: usize, contender: &dyn Contender| {
        let start = Instant::now();
        (0..calls).for_each(|_| contender(request, black_box(&mut result), operands, &mut scratch));
        (start.elapsed(), result.clone())
    };

    // These first calls also pay for fresh memory.
    assert!(
        batch(1, &incumbent).1 == batch(1, &challenger).1,
        "two methods disagree at {request:?}"
    );
    let mut calls = 1;
    while batch(calls, &incumbent).0 < BATCH {
        calls *= 2;
    }
    let (start, mut ratios) = (Instant::now(), Vec::new());
    while ratios.len() < LEAST_ROUNDS || start.elapsed() < BUDGET {
        let old = batch(calls, &incumbent).0;
        ratios.push(batch(calls, &challenger).0.div_duration_f64(old));
    }
    ratios.sort_by(f64::total_cmp);
    ratios[ratios.len() / 2].ln()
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

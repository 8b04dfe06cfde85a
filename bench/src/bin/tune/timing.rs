//! Compares two ways to compute the same thing.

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

/// As [`log_ratio`], for two ways to compute one request on random operands.
pub fn of_request(request: Request, incumbent: impl Contender, challenger: impl Contender) -> f64 {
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
    let mut scratch = Vec::new();
    log_ratio(&mut vec![0; len], |is_challenger, calls, result| {
        let contender: &dyn Contender = if is_challenger { &challenger } else { &incumbent };
        (0..calls).for_each(|_| contender(request, black_box(result), operands, &mut scratch));
    })
}

/// The natural logarithm of the challenger's time over the incumbent's: negative if it wins.
/// `run(is_challenger, calls, result)` makes so many calls, and leaves the result of the last.
///
/// The two take turns in short batches and the median ratio counts, so neither a change of clock
/// speed nor a few disturbed batches can move it.
pub fn log_ratio(result: &mut [Limb], mut run: impl FnMut(bool, usize, &mut [Limb])) -> f64 {
    let mut batch = |calls: usize, is_challenger: bool| {
        let start = Instant::now();
        run(is_challenger, calls, result);
        (start.elapsed(), result.to_vec())
    };

    // These first calls also pay for fresh memory.
    assert!(batch(1, false).1 == batch(1, true).1, "two methods disagree");
    let mut calls = 1;
    while batch(calls, false).0 < BATCH {
        calls *= 2;
    }
    let (start, mut ratios) = (Instant::now(), Vec::new());
    while ratios.len() < LEAST_ROUNDS || start.elapsed() < BUDGET {
        let old = batch(calls, false).0;
        ratios.push(batch(calls, true).0.div_duration_f64(old));
    }
    ratios.sort_by(f64::total_cmp);
    ratios[ratios.len() / 2].ln()
}

/// Marsaglia's xorshift.
pub fn random_limbs(len: usize) -> Vec<Limb> {
    let mut state: Limb = 0x9e37_79b9_7f4a_7c15;
    let mut next = || {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        state
    };
    (0..len).map(|_| next()).collect()
}

//! `BIGMUL_STATS`: counts calls and their time by size and algorithm, and prints them at exit.

use bigmul::{
    Algorithm,
    drop_in::{Context, Request, Setting, Wanted, parse_switch, process, report},
};
use std::{
    sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    time::Instant,
};

static SWITCH: Setting =
    Setting::new(c"BIGMUL_STATS", "1 or 0, or a word such as on or off", 0, |text| {
        parse_switch(text).map(usize::from)
    });

pub fn is_on() -> bool {
    SWITCH.get() == 1
}

const OPERATIONS: [&str; 3] = ["mul", "sqr", "mulmod"];
/// Class k holds the shorter operands of 2^k to 2^(k+1) − 1 limbs.
const SIZE_CLASSES: usize = bigmul::MAX_LIMBS.ilog2() as usize + 1;
/// With room for algorithms to come.
const ALGORITHMS: usize = 32;

struct Tally {
    calls: AtomicU64,
    nanoseconds: AtomicU64,
}

static TALLIES: [[[Tally; ALGORITHMS]; SIZE_CLASSES]; OPERATIONS.len()] =
    [const { [const { [const { Tally::new() }; ALGORITHMS] }; SIZE_CLASSES] }; OPERATIONS.len()];

impl Tally {
    const fn new() -> Self {
        Self { calls: AtomicU64::new(0), nanoseconds: AtomicU64::new(0) }
    }
}

/// Runs `multiply`, which returns the algorithm that it was forced to use, if any.
pub fn record(request: Request, multiply: impl FnOnce() -> Option<Algorithm>) {
    if !is_on() {
        multiply();
        return;
    }
    watch_exit_and_fork();
    let start = Instant::now();
    let forced = multiply();
    let nanoseconds = start.elapsed().as_nanos() as u64;
    let algorithm = forced.unwrap_or_else(|| Context::current().plan(request).algorithm());
    let operation =
        if request.wanted == Wanted::Whole { usize::from(request.shape.square) } else { 2 };
    let tally = &TALLIES[operation][request.shape.short.ilog2() as usize][algorithm as usize];
    tally.calls.fetch_add(1, Relaxed);
    tally.nanoseconds.fetch_add(nanoseconds, Relaxed);
}

/// Reports for a program that made no call at all.
#[used]
#[unsafe(link_section = ".fini_array")]
static AT_UNLOAD: extern "C" fn() = print_once;

fn watch_exit_and_fork() {
    static WATCHING: AtomicBool = AtomicBool::new(false);
    if !WATCHING.load(Relaxed) && !WATCHING.swap(true, Relaxed) {
        // This prints earlier than `AT_UNLOAD`, and than the handlers by which programs close
        // stderr. SAFETY: this library is never unloaded.
        unsafe { process::watch_exit_and_fork(print_once, forget_parents_calls) };
    }
}

extern "C" fn forget_parents_calls() {
    for tally in TALLIES.as_flattened().as_flattened() {
        tally.calls.store(0, Relaxed);
        tally.nanoseconds.store(0, Relaxed);
    }
}

extern "C" fn print_once() {
    static PRINTED: AtomicBool = AtomicBool::new(false);
    if is_on() && !PRINTED.swap(true, Relaxed) {
        print();
    }
}

fn print() {
    let tallies = TALLIES.as_flattened().as_flattened();
    let calls: u64 = tallies.iter().map(|tally| tally.calls.load(Relaxed)).sum();
    let time: u64 = tallies.iter().map(|tally| tally.nanoseconds.load(Relaxed)).sum();
    let (program, pid) = (process::name().to_bytes().escape_ascii(), std::process::id());
    if calls == 0 {
        return report(format_args!("{program}[{pid}]: no products arrived"));
    }
    let (seconds, isa) = (time as f64 / 1e9, bigmul::isa());
    report(format_args!("{program}[{pid}]: {calls} products in {seconds:.6} s on {isa}"));
    report(format_args!(
        "{:<7}{:>19}  {:<20}{:>12}{:>12}{:>7}",
        "call", "shorter operand", "algorithm", "calls", "seconds", "share"
    ));
    for (operation, classes) in OPERATIONS.iter().zip(&TALLIES) {
        for (class, tallies) in classes.iter().enumerate() {
            for (algorithm, tally) in Algorithm::all().zip(tallies) {
                print_row(operation, class, algorithm, tally, time);
            }
        }
    }
}

fn print_row(operation: &str, class: usize, algorithm: Algorithm, tally: &Tally, total_time: u64) {
    let calls = tally.calls.load(Relaxed);
    if calls == 0 {
        return;
    }
    let (least, most) = (1u64 << class, (2u64 << class) - 1);
    let name = algorithm.name();
    let time = tally.nanoseconds.load(Relaxed) as f64;
    let (seconds, share) = (time / 1e9, 100.0 * time / total_time.max(1) as f64);
    report(format_args!(
        "{operation:<7}{least:>8} ..{most:>8}  {name:<20}{calls:>12}{seconds:>12.6}{share:>6.1}%"
    ));
}

//! `BIGMUL_STATS`: counts calls and their time by size and algorithm, and prints them at exit.

use crate::{algorithm, host::standard_error};
use bigmul::{
    Algorithm, Limb,
    drop_in::{
        Context, Request, Setting, Wanted, parse_switch, process, report_to, scratch_budget,
        with_variable,
    },
};
use std::{
    ffi::CStr,
    fmt,
    os::fd::RawFd,
    sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    time::Instant,
};

const VARIABLE: &CStr = c"BIGMUL_STATS";

static SWITCH: Setting = Setting::new(VARIABLE, "1 or 0, or a word such as on or off", 0, |text| {
    parse_switch(text).map(usize::from)
});

pub fn is_on() -> bool {
    SWITCH.get() == 1
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Call {
    Mul,
    Sqr,
    Mullo,
    Mulmod,
    Div,
    Sqrt,
    GetStr,
    SetStr,
    Powm,
    Gcd,
    Gcdext,
    Jacobi,
    Divexact,
    /// A product that a forced algorithm made inside one of the others. Its time is theirs too.
    Part,
}

const CALLS: [&str; 14] = [
    "mul", "sqr", "mullo", "mulmod", "div", "sqrt", "get_str", "set_str", "powm", "gcd", "gcdext",
    "jacobi", "divexact", "part",
];

impl Call {
    pub fn name(self) -> &'static str {
        CALLS[self as usize]
    }
}

/// Class k holds the operands of 2^k to 2^(k+1) − 1 limbs.
const SIZE_CLASSES: usize = bigmul::MAX_LIMBS.ilog2() as usize + 1;
/// With room for algorithms to come.
const ALGORITHMS: usize = 32;

struct Tally {
    calls: AtomicU64,
    nanoseconds: AtomicU64,
}

static TALLIES: [[[Tally; ALGORITHMS]; SIZE_CLASSES]; CALLS.len()] =
    [const { [const { [const { Tally::new() }; ALGORITHMS] }; SIZE_CLASSES] }; CALLS.len()];

impl Tally {
    const fn new() -> Self {
        Self { calls: AtomicU64::new(0), nanoseconds: AtomicU64::new(0) }
    }
}

/// Runs `work`, and counts it under the algorithm that `used` gives, if any.
#[inline(always)]
fn record<R>(
    call: Call,
    limbs: usize,
    work: impl FnOnce() -> R,
    used: impl FnOnce(&R) -> Option<Algorithm>,
) -> R {
    let start = is_on().then(|| {
        watch_exit_and_fork();
        Instant::now()
    });
    let result = work();
    if let Some(time) = start.map(|start| start.elapsed())
        && let Some(algorithm) = used(&result)
    {
        let class = limbs.clamp(1, bigmul::MAX_LIMBS).ilog2() as usize;
        let tally = &TALLIES[call as usize][class][algorithm as usize];
        tally.calls.fetch_add(1, Relaxed);
        tally.nanoseconds.fetch_add(time.as_nanos() as u64, Relaxed);
    }
    result
}

/// Runs `multiply`, which returns the algorithm that it was forced to use, if any.
pub fn record_product(request: Request, multiply: impl FnOnce() -> Option<Algorithm>) {
    let call = match request.wanted {
        Wanted::Whole if request.shape.square => Call::Sqr,
        Wanted::Whole => Call::Mul,
        Wanted::Window(_) => Call::Mullo,
        _ => Call::Mulmod,
    };
    let chosen = || Context::current().plan_within(request, scratch_budget()).algorithm();
    record(call, request.shape.short, multiply, |forced| Some(forced.unwrap_or_else(chosen)));
}

/// Runs `multiply`, which returns a guard if `algorithm` made the product.
pub fn record_part(
    algorithm: Algorithm,
    limbs: usize,
    multiply: impl FnOnce() -> Option<Limb>,
) -> Option<Limb> {
    record(Call::Part, limbs, multiply, |guard| guard.map(|_| algorithm))
}

pub fn record_operation<R>(call: Call, limbs: usize, work: impl FnOnce() -> R) -> R {
    record(call, limbs, work, |_| Some(algorithm::forced().unwrap_or_default()))
}

/// A program may also set the variable itself, so its absence is not remembered yet.
pub fn at_start() {
    if with_variable(VARIABLE, |_| ()).is_some() && is_on() {
        standard_error::keep();
    }
}

fn watch_exit_and_fork() {
    static WATCHING: AtomicBool = AtomicBool::new(false);
    if !WATCHING.load(Relaxed) && !WATCHING.swap(true, Relaxed) {
        standard_error::keep();
        // SAFETY: this library is never unloaded.
        unsafe { process::watch_exit_and_fork(print_once, forget_parents_calls) };
    }
}

extern "C" fn forget_parents_calls() {
    for tally in TALLIES.as_flattened().as_flattened() {
        tally.calls.store(0, Relaxed);
        tally.nanoseconds.store(0, Relaxed);
    }
}

pub extern "C" fn print_once() {
    static PRINTED: AtomicBool = AtomicBool::new(false);
    if is_on() && !PRINTED.swap(true, Relaxed) {
        standard_error::keep();
        if let Some(file) = standard_error::kept() {
            print(file);
        }
    }
}

/// The calls and their nanoseconds.
fn total(calls: &[[[Tally; ALGORITHMS]; SIZE_CLASSES]]) -> (u64, u64) {
    calls.as_flattened().as_flattened().iter().fold((0, 0), |(calls, time), tally| {
        (calls + tally.calls.load(Relaxed), time + tally.nanoseconds.load(Relaxed))
    })
}

fn print(file: RawFd) {
    let (products, others) = TALLIES[..Call::Part as usize].split_at(Call::Div as usize);
    let [(products, product_time), (others, other_time)] = [products, others].map(total);
    let (program, pid) = (process::name().to_bytes().escape_ascii(), std::process::id());
    if products + others == 0 {
        return report_to(file, format_args!("{program}[{pid}]: no products arrived"));
    }
    let (time, isa) = (product_time + other_time, bigmul::isa());
    let [product_seconds, other_seconds] = [product_time, other_time].map(|time| time as f64 / 1e9);
    let of_others = fmt::from_fn(|formatter| match others {
        0 => Ok(()),
        _ => write!(formatter, ", and {others} other operations in {other_seconds:.6} s"),
    });
    report_to(
        file,
        format_args!(
            "{program}[{pid}]: {products} products in {product_seconds:.6} s on {isa}{of_others}"
        ),
    );
    report_to(
        file,
        format_args!(
            "{:<8}{:>19}  {:<20}{:>12}{:>12}{:>7}",
            "call", "shorter operand", "algorithm", "calls", "seconds", "share"
        ),
    );
    for (operation, classes) in CALLS.iter().zip(&TALLIES) {
        for (class, tallies) in classes.iter().enumerate() {
            for (algorithm, tally) in Algorithm::all().zip(tallies) {
                print_row(file, operation, class, algorithm, tally, time);
            }
        }
    }
}

fn print_row(
    file: RawFd,
    operation: &str,
    class: usize,
    algorithm: Algorithm,
    tally: &Tally,
    total_time: u64,
) {
    let calls = tally.calls.load(Relaxed);
    if calls == 0 {
        return;
    }
    let (least, most) = (1u64 << class, (2u64 << class) - 1);
    let name = algorithm.name();
    let time = tally.nanoseconds.load(Relaxed) as f64;
    let (seconds, share) = (time / 1e9, 100.0 * time / total_time.max(1) as f64);
    report_to(
        file,
        format_args!(
            "{operation:<8}{least:>8} ..{most:>8}  {name:<20}{calls:>12}{seconds:>12.6}{share:>6.1}%"
        ),
    );
}

//! One test for each file in `c/suites`.

use crate::SHARED;
use bigmul_c_tests::{Harness, Linkage, Platform, Selection, System, announce, run, suites};

/// Slow suites about the host's memory, stack, threads and secrets.
const HOST_SUITES: [&str; 11] = [
    "concurrency",
    "exhaustion",
    "floating_point",
    "footprint",
    "forks_and_jumps",
    "memory_limit",
    "scratch",
    "secrets",
    "signals",
    "small_stack",
    "unwinding",
];

/// Whether `make test` leaves a run to `make test-hosts`. The back end `adx` has the limb kernels of `avx2` and
/// the rest of `portable`.
fn is_put_off(suite: &str, backend: &str) -> bool {
    backend != SHARED.best_backend() && (HOST_SUITES.contains(&suite) || backend == "adx")
}

fn run_on_backends(suite: &str, put_off: bool) {
    for backend in SHARED.backends_for(suite) {
        if is_put_off(suite, backend) == put_off {
            run_suite(&SHARED, suite, backend, false);
        }
    }
}

fn run_suite(harness: &Harness, suite: &str, backend: &str, quick: bool) {
    println!("{suite} on {backend}");
    let report =
        run(&mut harness.suite(suite, backend, &Selection { quick, ..Selection::default() }));
    for line in report.lines().filter(|line| !quick && line.starts_with("skipped")) {
        announce(&format!("{suite} on {backend}: {line}"));
    }
}

macro_rules! suites {
    ($($suite:ident)*) => {
        $(#[test]
        fn $suite() {
            run_on_backends(stringify!($suite), false);
        })*

        #[test]
        fn none_is_left_out() {
            assert_eq!(suites(System::Glibc), [$(stringify!($suite)),*]);
        }
    };
}

suites! {
    any_modulus concurrency cutoffs division every_kernel exact_division exhaustion extremes
    floating_point footprint forks_and_jumps gcd guard_pages huge huge_operations known_answers
    memory_limit names operand_kinds overlaps powers prepared primitives product_windows random_mix
    refusals registers residues roots scratch secrets shapes signals small_stack text truncated unwinding
    wrap_around
}

#[test]
#[ignore = "`make test-hosts` runs it"]
fn hosts_on_the_other_back_ends() {
    suites(System::Glibc).iter().for_each(|suite| run_on_backends(suite, true));
}

#[test]
fn linked_statically() {
    let harness = Harness::build(Platform::default(), Linkage::Static);
    assert_eq!(harness.backends, SHARED.backends);
    for suite in suites(System::Glibc).iter().filter(|suite| *suite != "huge") {
        run_suite(&harness, suite, harness.best_backend(), true);
    }
}

#[test]
fn without_gmp() {
    let harness =
        Harness::build(Platform { without_gmp: true, ..Platform::default() }, Linkage::Shared);
    assert!(harness.reference().contains("NOT GMP"));
    for suite in ["any_modulus", "division", "gcd", "primitives", "random_mix", "roots", "shapes"] {
        run_suite(&harness, suite, harness.best_backend(), true);
    }
}

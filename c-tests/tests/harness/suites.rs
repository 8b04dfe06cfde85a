//! One test for each file in `c/suites`.

use crate::SHARED;
use bigmul_c_tests::{Harness, Linkage, Platform, Selection, System, announce, run, suites};

/// Slow suites about the host's memory, stack and threads. `make test` runs them on the best back end, and
/// `make test-hosts` on the others.
const HOST_SUITES: [&str; 9] = [
    "concurrency",
    "exhaustion",
    "footprint",
    "forks_and_jumps",
    "memory_limit",
    "scratch",
    "signals",
    "small_stack",
    "unwinding",
];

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
            let backends = SHARED.backends_for(stringify!($suite));
            let later = if HOST_SUITES.contains(&stringify!($suite)) { backends.len() - 1 } else { 0 };
            for backend in &backends[later..] {
                run_suite(&SHARED, stringify!($suite), backend, false);
            }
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
    for backend in SHARED.backends.iter().rev().skip(1) {
        HOST_SUITES.iter().for_each(|suite| run_suite(&SHARED, suite, backend, false));
    }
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

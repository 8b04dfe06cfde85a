//! One test for each file in `c/suites`.

use crate::SHARED;
use bigmul_c_tests::{Harness, Linkage, Platform, Selection, announce, run, suites};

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
            for backend in SHARED.backends_for(stringify!($suite)) {
                run_suite(&SHARED, stringify!($suite), backend, false);
            }
        })*

        #[test]
        fn none_is_left_out() {
            assert_eq!(suites(), [$(stringify!($suite)),*]);
        }
    };
}

suites! {
    concurrency cutoffs every_kernel exhaustion extremes floating_point footprint forks_and_jumps
    guard_pages huge known_answers memory_limit modular names operand_kinds overlaps powers prepared
    primitives random_mix refusals registers scratch secrets shapes signals small_stack truncated
    unwinding
    windows
}

#[test]
fn linked_statically() {
    let harness = Harness::build(Platform::default(), Linkage::Static);
    assert_eq!(harness.backends, SHARED.backends);
    for suite in suites().iter().filter(|suite| *suite != "huge") {
        run_suite(&harness, suite, harness.best_backend(), true);
    }
}

#[test]
fn without_gmp() {
    let harness =
        Harness::build(Platform { without_gmp: true, ..Platform::default() }, Linkage::Shared);
    assert!(harness.reference().contains("NOT GMP"));
    for suite in ["primitives", "random_mix", "shapes"] {
        run_suite(&harness, suite, harness.best_backend(), true);
    }
}

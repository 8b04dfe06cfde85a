//! `BIGMUL_ALGORITHM`, `BIGMUL_REPLACE` and `BIGMUL_STATS`.

use crate::support::*;
use bigmul::Algorithm;
use bigmul_c_tests::run;
use std::{fs, process::Command};

#[test]
fn a_forced_algorithm_makes_every_product() {
    if !has_gmp() {
        return;
    }
    for algorithm in Algorithm::all().skip(1) {
        let limbs = if algorithm as u8 >= Algorithm::HarveyHoeven as u8 { "8" } else { "150" };
        let expected = run(Command::new(plain_mpz_program()).arg(limbs));
        let name = format!(" {} ", algorithm.name().to_uppercase());
        let mut program = preloaded(plain_mpz_program());
        program.arg(limbs).envs([("BIGMUL_ALGORITHM", &*name), ("BIGMUL_STATS", "1")]);
        let (results, report) = outputs(&mut program);
        assert_eq!(results, expected, "{name}");
        let rows = rows(&report);
        assert!(
            !rows.is_empty() && rows.iter().all(|row| row.algorithm == algorithm.name()),
            "{report}"
        );
    }
}

#[test]
fn auto_steps_in_where_the_forced_algorithm_refuses() {
    if !has_gmp() {
        return;
    }
    let mut program = preloaded(plain_mpz_program());
    program.arg("700").envs([("BIGMUL_ALGORITHM", "ntt"), ("BIGMUL_MEMORY_LIMIT", "1")]);
    let (results, warnings) = outputs(&mut program);
    assert_eq!(results, run(Command::new(plain_mpz_program()).arg("700")));
    assert_eq!(warnings.matches("using auto where ntt refuses").count(), 1, "{warnings}");
}

#[test]
fn a_bad_value_gets_one_line_and_the_default() {
    if !has_gmp() {
        return;
    }
    let names: Vec<_> = Algorithm::all().map(Algorithm::name).collect();
    for (variable, accepted) in [
        ("BIGMUL_ALGORITHM", &names[..]),
        ("BIGMUL_STATS", &["1 or 0"]),
        ("BIGMUL_REPLACE", &[&OPERATIONS[..], &LOOPS].concat()),
    ] {
        let (results, line) = outputs(preloaded(plain_mpz_program()).arg("9").env(variable, "?"));
        assert_eq!(results, run(Command::new(plain_mpz_program()).arg("9")));
        assert!(line.lines().count() == 1 && line.contains(&format!("{variable}=?")), "{line}");
        assert!(accepted.iter().all(|value| line.contains(value)), "{line}");
    }
}

#[test]
fn values_are_understood_as_people_type_them() {
    let complaints = |variable, value| outputs(preloaded("true").env(variable, value)).1;
    for value in ["true", "YES", "'on'"] {
        assert!(complaints("BIGMUL_STATS", value).ends_with("no products arrived\n"), "{value}");
    }
    for value in ["off", "False", "no"] {
        assert_eq!(complaints("BIGMUL_STATS", value), "", "{value}");
    }
    if !has_gmp() {
        return;
    }
    for (value, name) in [("Toom-3", "toom3"), ("fft", "complex-fft"), ("none", "schoolbook")] {
        let mut program = preloaded(plain_mpz_program());
        program.arg("9").envs([("BIGMUL_ALGORITHM", value), ("BIGMUL_STATS", "1")]);
        let (_, report) = outputs(&mut program);
        let is_used = rows(&report).iter().any(|row| row.algorithm == name);
        assert!(is_used && !report.contains("ignoring"), "{report}");
    }
}

#[test]
fn each_process_reports_its_own_calls() {
    let program = build("forking_host.c", "forking", &[preload_library().to_str().unwrap()]);
    let (_, report) = outputs(command(program).env("BIGMUL_STATS", "1"));
    let row = |least_limbs, calls| Row { call: "sqr", least_limbs, algorithm: "schoolbook", calls };
    assert_eq!(rows(&report), [row(2, 1), row(4, 3)], "{report}");
}

#[test]
fn a_program_without_gmp_runs_as_before_and_reports_no_products() {
    let mut echo = preloaded("echo");
    assert_eq!(outputs(echo.arg("hello")), ("hello\n".into(), String::new()));
    let (_, report) = outputs(preloaded("true").env("BIGMUL_STATS", "1"));
    assert!(
        report.starts_with("bigmul: true[") && report.ends_with("no products arrived\n"),
        "{report}"
    );
}

#[test]
fn statistics_reach_the_standard_error_that_the_host_has_closed() {
    let program = build("closing_host.c", "closing", &[preload_library().to_str().unwrap()]);
    let data = empty_dir("closing").join("data");
    for (closed, is_reported) in [("2", true), ("3 and up", true), ("2 and up", false)] {
        let (_, report) =
            outputs(command(&program).arg(closed).arg(&data).env("BIGMUL_STATS", "1"));
        assert_eq!(rows(&report).len(), usize::from(is_reported), "{closed}: {report}");
        assert_eq!(fs::read_to_string(&data).unwrap(), "", "{closed}");
    }
}

/// The calls in the statistics of `mpz_only.c`, without the partial products, which GMP makes only
/// for some lengths and choices.
fn calls_replaced(mut program: Command, list: &str) -> String {
    let report = check_small_mpz_program(program.env("BIGMUL_REPLACE", list), true);
    assert!(!report.contains("ignoring"), "{report}");
    let mut calls: Vec<_> = rows(&report).iter().map(|row| row.call).collect();
    calls.retain(|&call| call != "mulmod" && call != "mullo");
    calls.dedup();
    calls.join(" ")
}

#[test]
fn only_the_listed_operations_are_replaced() {
    if !has_gmp() {
        return;
    }
    for (list, calls) in [
        ("mul", "mul sqr"),
        ("div,powm", "div powm"),
        ("'Square Roots' + Division;", "div sqrt"),
        ("radix-conversion and MULTIPLICATION", "mul sqr get_str set_str"),
        ("GCD, exact division", "gcd gcdext jacobi divexact"),
        ("all", "mul sqr div sqrt get_str set_str powm gcd gcdext jacobi divexact"),
    ] {
        assert_eq!(calls_replaced(preloaded(plain_mpz_program()), list), calls);
        if let Some(gmp) = symbolic_gmp().filter(|_| cfg!(target_arch = "x86_64")) {
            let mut program = launched(&[], plain_mpz_program());
            program.env("LD_LIBRARY_PATH", gmp);
            assert_eq!(calls_replaced(program, list), calls);
        }
    }
    for list in ["-div", "no div", "mul, dvi"] {
        let (_, line) =
            outputs(preloaded(plain_mpz_program()).arg("9").env("BIGMUL_REPLACE", list));
        assert!(line.starts_with("bigmul: ignoring BIGMUL_REPLACE="), "{line}");
    }
}

#[test]
fn a_forced_algorithm_makes_the_products_inside_each_operation() {
    if !has_gmp() {
        return;
    }
    let expected = run(Command::new(plain_mpz_program()).arg("500"));
    for operation in &OPERATIONS[1..] {
        let mut program = preloaded(plain_mpz_program());
        program.envs([("BIGMUL_ALGORITHM", "toom3"), ("BIGMUL_REPLACE", operation)]);
        let (results, report) = outputs(program.arg("500").env("BIGMUL_STATS", "1"));
        assert_eq!(results, expected, "{operation}");
        let is_steered = |row: &Row<'_>| (row.call, row.algorithm) == ("part", "toom3");
        assert!(rows(&report).iter().any(is_steered), "{operation}: {report}");
    }
}

#[test]
fn a_forked_child_holds_no_copy_of_standard_error() {
    let mut shell = command("bash");
    shell.args(["-c", "ls /proc/$$/fd; echo child; (ls /proc/$BASHPID/fd; :)"]);
    let (listed, _) = outputs(shell.env("LD_PRELOAD", preload_library()).env("BIGMUL_STATS", "1"));
    let (parent, child) = listed.split_once("child").unwrap();
    assert!(child.split_whitespace().count() < parent.split_whitespace().count(), "{listed}");
}

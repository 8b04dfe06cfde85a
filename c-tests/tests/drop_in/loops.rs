//! GMP's inner loops, by each route: their siblings, a fat GMP's table, and where they stay GMP's.

#![cfg(target_arch = "x86_64")]

use crate::support::*;
use bigmul_c_tests::run;
use std::{path::PathBuf, process::Command};

/// The operations for which `bigmul-run --check` saw calls, after the program's output.
fn arrivals(command: &mut Command) -> (String, Vec<String>) {
    let (output, report) = outputs(command);
    let list = report.split_once("calls arrived for: ").map_or("", |(_, list)| list);
    let mut names: Vec<_> = list.trim().split(", ").map(String::from).collect();
    names.sort();
    (output, names)
}

#[test]
fn internal_functions_and_siblings_give_gmps_results_by_each_route() {
    if !has_gmp() || !has_tool("pkg-config") || !has_fast_loops() {
        return;
    }
    let shared = build("internal_calls.c", "internal", &["-lgmp"]);
    let expected = run(&mut Command::new(&shared));
    let archives = pkg_config(&prefix().join("lib"), &["--static", "bigmul-gmp"]);
    let flags = [vec!["-static".into()], archives].concat();
    let linked = build("internal_calls.c", "internal-static", &flags);
    let mut routes = vec![launched(&["--check"], &shared), launched(&["--check"], linked)];
    if let Some(gmp) = symbolic_gmp() {
        routes.push(launched(&["--check"], &shared));
        routes[2].env("LD_LIBRARY_PATH", gmp);
    }
    for mut route in routes {
        let (output, names) = arrivals(&mut route);
        assert_eq!(output, expected);
        for name in ["div_1", "mul", "redc", "rows", "sums"] {
            assert!(names.iter().any(|each| each == name), "no {name} in {names:?}: {route:?}");
        }
    }
}

#[test]
fn only_the_listed_loops_are_replaced() {
    if !has_gmp() || !has_fast_loops() {
        return;
    }
    let expected = run(Command::new(plain_mpz_program()).arg("20"));
    for (list, names) in [
        ("Rows and shifts", &["rows", "shifts"][..]),
        ("add_n, copy", &["copies", "sums"]),
        ("div-1; Montgomery reduction", &["div_1", "redc"]),
        ("text", &["text"]),
    ] {
        for gmp in [None, symbolic_gmp()] {
            let mut program = launched(&["--check"], plain_mpz_program());
            program
                .arg("20")
                .env("BIGMUL_REPLACE", list)
                .envs(gmp.map(|dir| ("LD_LIBRARY_PATH", dir)));
            let (output, arrived) = arrivals(&mut program);
            assert_eq!(output, expected);
            assert_eq!(arrived, names, "{list}, {gmp:?}");
        }
    }
}

fn on_fat_gmp(version: &str) -> PathBuf {
    let flags = ["-shared", "-fPIC", &format!("-DVERSION=\"{version}\"")];
    let gmp = build("fat_gmp.c", &format!("libfat-{version}.so"), &flags);
    build("fat_gmp.c", &format!("on-fat-{version}"), &["-DPROGRAM", gmp.to_str().unwrap()])
}

#[test]
fn a_fat_gmps_table_takes_the_loops_whose_contracts_it_shares() {
    if !has_fast_loops() {
        return;
    }
    let program = on_fat_gmp("6.3.0");
    assert_eq!(run(&mut preloaded(&program)), "bigmul bigmul, 1 -2\n");
    assert_eq!(run(preloaded(&program).env("BIGMUL_REPLACE", "sums")), "bigmul GMP, 77 0\n");
    // This version expects the modulus to be subtracted for a carry.
    assert_eq!(run(&mut preloaded(on_fat_gmp("5.0.5"))), "bigmul GMP, 0 -1\n");
    assert_eq!(run(&mut preloaded(on_fat_gmp("7.0.0"))), "GMP GMP, 77 0\n");
}

#[test]
fn a_cpu_without_adx_keeps_gmps_loops() {
    if has_tool("qemu-x86_64") {
        let mut emulator = command("qemu-x86_64");
        emulator
            .args(["-cpu", "Haswell,check=off", "-E", "LD_PRELOAD=libbigmul_gmp.so"])
            .arg(on_fat_gmp("6.2.1"));
        assert_eq!(run(&mut emulator), "GMP GMP, 77 0\n");
    }
}

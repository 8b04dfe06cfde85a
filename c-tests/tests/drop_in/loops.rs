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
        ("div-1", &["div_1"]),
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

fn fat_gmp(version: &str, name: &str) -> String {
    let flags = ["-shared", "-fPIC", &format!("-DVERSION=\"{version}\"")];
    build("fat_gmp.c", &format!("libfat-{name}.so"), &flags).display().to_string()
}

fn on_fat_gmp(version: &str) -> PathBuf {
    build("fat_gmp.c", &format!("on-fat-{version}"), &["-DPROGRAM", &fat_gmp(version, version)])
}

#[test]
fn a_fat_gmps_table_takes_the_chosen_loops_if_its_version_is_known() {
    if !has_fast_loops() {
        return;
    }
    let program = on_fat_gmp("6.3.0");
    assert_eq!(run(&mut preloaded(&program)), "bigmul bigmul, 1 -2\n");
    assert_eq!(run(preloaded(&program).env("BIGMUL_REPLACE", "sums")), "bigmul GMP, 77 0\n");
    let reducing = run(preloaded(&program).env("BIGMUL_REPLACE", "Montgomery reduction"));
    assert_eq!(reducing, "GMP bigmul, 1 -2\n");
    // This version expects the modulus to be subtracted for a carry.
    assert_eq!(run(&mut preloaded(on_fat_gmp("5.0.5"))), "bigmul bigmul, 0 -1\n");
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

#[test]
fn a_second_fat_gmp_leaves_the_first_ones_table_alone_and_may_need_the_early_redc() {
    if has_fast_loops() {
        let (first, second) = (fat_gmp("6.3.0", "first"), fat_gmp("5.0.5", "second"));
        let flags = ["-DPROGRAM", "-Wl,--no-as-needed", &first, &second];
        assert_eq!(
            run(&mut preloaded(build("fat_gmp.c", "on-two", &flags))),
            "bigmul bigmul, 0 -1\n"
        );
    }
}

#[test]
fn a_loop_that_is_left_to_gmp_follows_it_when_it_is_loaded_again() {
    if has_gmp() {
        let module = build("internal_calls.c", "internal.so", &["-shared", "-fPIC", "-lgmp"]);
        let host = build("reloading_host.c", "reloading", &["-D_GNU_SOURCE", "-ldl"]);
        let expected = run(Command::new(&host).arg(&module));
        assert_eq!(run(preloaded(&host).arg(&module).env("BIGMUL_REPLACE", "mul")), expected);
    }
}

#[test]
fn the_archive_hides_its_siblings_from_a_shared_gmp() {
    if has_gmp() {
        let archive = prefix().join("lib/libbigmul_gmp.a").display().to_string();
        let program = build("mpz_only.c", "mpz-archive", &["-Wl,-u,__gmpn_mul", &archive, "-lgmp"]);
        let exports = symbols(&program, &["--dynamic", "--defined-only"]);
        let has = |name: &str| exports.iter().any(|each| each == name);
        assert!(has("__gmpn_mul_1") && !has("__gmpn_mul_1c") && !has("__gmpn_fft_best_k"));
        check_small_mpz_program(&mut command(program), true);
    }
}

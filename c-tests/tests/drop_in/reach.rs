//! GMPs whose calls the loader does not bind to us, and what `bigmul-run --check` says of each.

#![cfg(target_arch = "x86_64")]

use crate::support::*;
use bigmul_c_tests::run;
use std::{
    path::{Path, PathBuf},
    process::Command,
    sync::OnceLock,
};

const REDIRECTED: &str = "its entries were redirected";

#[track_caller]
fn assert_says(report: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(report.contains(phrase), "no '{phrase}' in\n{report}");
    }
}

/// The program's results are GMP's, and every operation arrives.
#[track_caller]
fn check_reached(command: &mut Command, phrases: &[&str]) {
    let report = check_small_mpz_program(command, true);
    assert_says(&report, phrases);
    let names = [&OPERATIONS[..], if has_fast_loops() { &LOOPS } else { &[] }].concat();
    assert_says(&report, &[&format!("replaced: {}\n", names.join(", "))]);
    // Some builds of GMP have no use for `redc` in an mpz function.
    let used: Vec<_> = names.into_iter().filter(|&name| name != "redc").collect();
    assert_says(report.split_once("calls arrived for").unwrap().1, &used);
}

fn loading_host(steps: &[&str]) -> Command {
    static HOST: OnceLock<PathBuf> = OnceLock::new();
    let host = HOST.get_or_init(|| build("loading_host.c", "loader", &["-D_GNU_SOURCE", "-ldl"]));
    let mut command = launched(&["--check"], host);
    command.args(steps);
    command
}

/// `mpz_only.c` as a module on the system's GMP.
fn module() -> &'static str {
    static MODULE: OnceLock<PathBuf> = OnceLock::new();
    let build = || build("mpz_only.c", "module.so", &["-shared", "-fPIC", "-lgmp"]);
    MODULE.get_or_init(build).to_str().unwrap()
}

fn on_gmp_in(dir: &Path, program: &Path) -> Command {
    let mut command = launched(&["--check"], program);
    command.env("LD_LIBRARY_PATH", dir);
    command
}

#[test]
fn an_ordinary_gmp_is_left_as_it_is() {
    if has_gmp() {
        let phrases = ["uses GMP ", "libgmp.so", "the loader binds its calls"];
        check_reached(&mut launched(&["--check"], plain_mpz_program()), &phrases);
        check_reached(&mut loading_host(&["strict", module()]), &phrases);
    }
}

#[test]
fn a_gmp_that_binds_its_own_calls_is_reached() {
    let Some(dir) = symbolic_gmp() else { return };
    check_reached(&mut on_gmp_in(dir, plain_mpz_program()), &["symbolic/libgmp.so.10", REDIRECTED]);

    if has_tool("pkg-config") {
        let lib = prefix().join("lib");
        let program = build("mpz_only.c", "mpz-linked", &pkg_config(&lib, &["bigmul-gmp"]));
        let search_path = std::env::join_paths([dir, &lib]).unwrap();
        check_small_mpz_program(command(program).env("LD_LIBRARY_PATH", search_path), true);
    }
}

#[test]
fn a_deeply_bound_gmp_is_reached_near_or_far_and_when_loaded_again() {
    if has_gmp() {
        for steps in [&["deep"][..], &["deep", "far"], &["deep", module()]] {
            check_reached(loading_host(steps).arg(module()), &[REDIRECTED]);
        }
    }
}

#[test]
fn a_module_keeps_the_gmp_that_it_brings() {
    let dir = empty_dir("wheel");
    if !has_gmp() || !relink_gmp(&dir, "libgmp-1a2b.so.10", &["-Wl,--hash-style=sysv"]) {
        return;
    }
    let gmp = dir.join("libgmp-1a2b.so.10");
    let flags = ["-shared", "-fPIC", gmp.to_str().unwrap(), "-Wl,-rpath,$ORIGIN/../wheel"];
    let wheel = build("mpz_only.c", "wheel.so", &flags);
    let report = check_small_mpz_program(loading_host(&[]).arg(wheel), true);
    assert_says(&report, &["wheel/libgmp-1a2b.so.10", REDIRECTED]);
    assert_eq!(report.matches("uses GMP").count(), 1, "{report}");
}

#[test]
fn plain_gmp_runs_where_it_cannot_be_redirected_and_the_check_says_why() {
    let Some(dir) = symbolic_gmp() else { return };
    let check = |command: &mut Command, reason| {
        assert_says(&check_small_mpz_program(command, false), &[reason]);
    };
    check(&mut loading_host(&["deep", "strict", module()]), "the system forbids");

    let profiled = build("mpz_only.c", "mpz-shared-pg", &["-pg", "-lgmp"]);
    check(on_gmp_in(dir, &profiled).current_dir(empty_dir("shared-pg")), "built with -pg");

    let future = empty_dir("future");
    assert!(relink_gmp(&future, "libgmp.so.10", &["-Wl,--defsym=__mpir_version=__gmp_version"]));
    check(&mut on_gmp_in(&future, plain_mpz_program()), "not a GMP 5 or 6");

    for (flag, reason) in [("-static", "never got into"), ("-l:libgmp.a", "no shared GMP")] {
        let program = build("mpz_only.c", &format!("mpz{flag}-alone"), &[flag, "-lgmp"]);
        check(&mut launched(&["--check"], program), reason);
    }

    let mut unwanted = on_gmp_in(dir, plain_mpz_program());
    check(unwanted.env("BIGMUL_REPLACE", "none"), "as BIGMUL_REPLACE asks");
}

#[test]
fn the_check_names_dlmopen() {
    if has_gmp() {
        let kept = outputs(&mut loading_host(&["apart", module(), "3"])).1;
        assert_says(&kept, &["uses GMP from /", "dlmopen loaded it", "no calls arrived"]);

        let other = build("unknown_gmp.c", "other.so", &["-shared", "-fPIC", "-DVERSION=\"\""]);
        let mut host = loading_host(&["apart", other.to_str().unwrap()]);
        assert_says(&String::from_utf8(host.output().unwrap().stderr).unwrap(), &["used dlmopen"]);
    }
}

#[test]
fn an_unknown_gmp_keeps_all_its_own_code() {
    let mpir = "-Wl,--defsym=__mpir_version=__gmp_version";
    // A program built with -pg hides the loading of its libraries.
    for (version, library_flag, program_flag) in [
        ("7.0.0", "-O1", "-O1"),
        ("6.4.0", "-fno-plt", "-O1"),
        ("6.3.99", "-O1", "-pg"),
        ("4.3.2", "-Wl,-z,now", "-O1"),
        ("6.0.0", mpir, "-O1"),
    ] {
        let flags = ["-shared", "-fPIC", &format!("-DVERSION=\"{version}\""), library_flag];
        let gmp = build("unknown_gmp.c", &format!("libgmp-{version}.so"), &flags);
        let flags = ["-DPROGRAM", program_flag, gmp.to_str().unwrap()];
        let mut run = launched(&["--check"], build("unknown_gmp.c", "on-unknown", &flags));
        let report = outputs(run.current_dir(empty_dir("unknown"))).1;
        let verdict = "nothing in it was replaced: it is not a GMP 5 or 6";
        assert_says(&report, &[&format!("uses GMP {version}"), verdict, "no calls arrived"]);
    }
}

#[test]
fn a_library_with_a_nameless_part_of_gmp_does_not_keep_bigmul_from_the_real_one() {
    if has_gmp() {
        let flags = ["-shared", "-fPIC", "-DVERSION=\"\"", "-D__gmp_version=unrelated"];
        let part = build("unknown_gmp.c", "nameless.so", &flags);
        let mut host = loading_host(&[part.to_str().unwrap(), module()]);
        check_reached(&mut host, &["it does not tell its version"]);
    }
}

#[test]
fn a_static_link_with_an_unknown_gmp_stops_at_its_first_internal_call() {
    let gmp = build("unknown_gmp.c", "unknown.o", &["-c", "-DVERSION=\"7.0.0\""]);
    let ours = prefix().join("lib/libbigmul_gmp.a");
    let flags = ["-DPROGRAM", "-Wl,-u,__gmpn_mul", ours.to_str().unwrap(), gmp.to_str().unwrap()];
    let output = command(build("unknown_gmp.c", "on-unknown-static", &flags)).output().unwrap();
    assert!(!output.status.success());
    assert_says(&String::from_utf8_lossy(&output.stderr), &["cannot stand in for __gmpn_div_q"]);
}

#[test]
fn php_is_reached() {
    if !has_tool("php") {
        return;
    }
    let script = ["-n", "-d", "extension=gmp", "-r", "echo md5(gmp_strval(gmp_pow(3, 200000)));"];
    let (digest, report) =
        outputs(launched(&["--check"], "php").args(script).env("BIGMUL_STATS", "1"));
    assert_eq!(digest, run(Command::new("php").args(script)));
    assert!(rows(&report).iter().any(|row| row.call == "get_str"), "{report}");
    assert_says(&report, &["php uses GMP"]);
}

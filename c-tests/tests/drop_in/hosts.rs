//! Hosts that run out of memory, jump out of a product, keep secrets or are instrumented.

use crate::support::*;
use bigmul_c_tests::run;

#[test]
fn gmps_allocator_has_the_last_word() {
    if !has_gmp() || !has_tool("pkg-config") {
        return;
    }
    let build = |name, flags: &[&str]| build("exhausted_host.c", name, flags);
    run(&mut preloaded(build("exhausted", &["-lgmp"])));
    run(&mut preloaded(build("exhausted-local", &["-D_GNU_SOURCE", "-DLOCAL_GMP", "-ldl"])));

    let flags = pkg_config(&prefix().join("lib"), &["--static", "bigmul-gmp"]);
    let flags: Vec<_> = ["-static"].into_iter().chain(flags.iter().map(String::as_str)).collect();
    run(&mut command(build("exhausted-static", &flags)));
}

#[test]
fn gp_multiplies_on_after_an_alarm() {
    if !has_tool("gp") {
        return;
    }
    for threads in ["1", "2"] {
        let mut gp = preloaded("timeout");
        gp.args(["60", "gp", "-q", "-f", "-s", "64M"]).arg(source("alarm.gp"));
        assert_eq!(run(gp.env("BIGMUL_THREADS", threads)), "e_ALARM 1 1\n");
    }
}

#[test]
fn gp_reports_its_usual_error_when_memory_runs_out() {
    if has_tool("gp") {
        let mut gp = preloaded("timeout");
        gp.args(["60", "gp", "-q", "-f", "-s", "128M"]).arg(source("exhaustion.gp"));
        assert_eq!(run(&mut gp), "e_MEM 1\n");
    }
}

#[test]
fn gmps_constant_time_functions_reach_nothing_but_loops() {
    if !has_gmp() {
        return;
    }
    let program = build("constant_time.c", "constant-time", &["-lgmp"]);
    let mut runs = vec![launched(&[], &program)];
    if let Some(gmp) = symbolic_gmp() {
        runs.push(launched(&[], &program));
        runs[1].env("LD_LIBRARY_PATH", gmp);
    }
    for mut run in runs {
        let (_, report) = outputs(run.env("BIGMUL_STATS", "1"));
        assert!(
            report.lines().count() == 1 && report.ends_with("no products arrived\n"),
            "{report}"
        );
        assert_ne!(rows(&outputs(run.arg("and an ordinary power")).1), []);
    }
}

#[test]
fn programs_built_for_a_sanitizer_or_a_profiler_run() {
    if !has_gmp() || !has_tool("pkg-config") {
        return;
    }
    let sanitized = build("mpz_only.c", "mpz-asan", &["-fsanitize=address", "-lgmp"]);
    let mut run = launched(&[], &sanitized);
    check_small_mpz_program(run.env("ASAN_OPTIONS", "detect_leaks=0"), true);

    let mut flags = pkg_config(&prefix().join("lib"), &["--static", "bigmul-gmp"]);
    flags.extend(["-static".into(), "-pg".into()]);
    let (profiled, dir) = (build("mpz_only.c", "mpz-pg", &flags), empty_dir("profiled"));
    check_small_mpz_program(command(profiled).current_dir(&dir), true);
    assert!(dir.join("gmon.out").is_file());
}

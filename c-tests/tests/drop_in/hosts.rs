//! Hosts that run out of memory or jump out of a product.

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

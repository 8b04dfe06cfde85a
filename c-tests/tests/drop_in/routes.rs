//! Link time and run time: the calls arrive, and the results are GMP's.

use crate::support::*;
use bigmul_c_tests::{Platform, release_dir, root, run};
use std::{
    collections::BTreeSet, fs, os::unix::fs::symlink, path::PathBuf, process::Command,
    sync::OnceLock,
};

#[track_caller]
fn check_mpz_program(command: &mut Command) {
    static EXPECTED: OnceLock<String> = OnceLock::new();
    let expected = EXPECTED.get_or_init(|| run(&mut Command::new(plain_mpz_program())));
    assert_eq!(outputs(command), (expected.clone(), String::new()));

    let (results, report) = outputs(command.env("BIGMUL_STATS", "1"));
    assert_eq!(&results, expected);
    for call in "mul sqr div sqrt get_str set_str powm gcd gcdext jacobi divexact mulmod".split(' ')
    {
        assert!(rows(&report).iter().any(|row| row.call == call), "no {call} in\n{report}");
    }
}

#[test]
fn the_library_exports_the_chosen_symbols_and_needs_no_gmp() {
    let exports = symbols(&preload_library(), &["--dynamic", "--defined-only"]);
    let chosen = [
        "bc_mulmod_bnm1",
        "div_q",
        "divexact",
        "divexact_1",
        "gcd",
        "gcd_1",
        "gcdext",
        "get_str",
        "jacobi_n",
        "mul",
        "mul_fft",
        "mul_n",
        "mullo_n",
        "mulmod_bnm1",
        "mulmod_bnm1_next_size",
        "powm",
        "set_str",
        "sqr",
        "sqrtrem",
        "tdiv_qr",
    ];
    let loops = "add_n addmul_1 com copyd copyi divrem_1 lshift mod_1 mul_1 redc_1 redc_2 rshift \
        sub_n submul_1";
    let is_x86 = cfg!(target_arch = "x86_64");
    let names = chosen.into_iter().chain(loops.split(' ').filter(|_| is_x86));
    let hook = is_x86.then(|| "__gmon_start__".into());
    let expected = hook.into_iter().chain(names.map(|name| format!("__gmpn_{name}")));
    assert_eq!(BTreeSet::from_iter(exports), expected.collect());

    let dynamic_section = run(Command::new("readelf").arg("--dynamic").arg(preload_library()));
    assert!(dynamic_section.contains("[libbigmul_gmp.so.0]"), "{dynamic_section}");
    assert!(!dynamic_section.contains("libgmp") && !dynamic_section.contains("libbigmul.so"));
}

fn contract_suite(name: &str, flags: &[&str]) -> PathBuf {
    let (support, program) = (root().join("c-tests/c/support"), empty_dir(name).join("suite"));
    let files = fs::read_dir(&support).unwrap().map(|entry| entry.unwrap().path());
    run(Platform::default()
        .c_compiler()
        .args(flags)
        .args(["-D_GNU_SOURCE", "-pthread", "-I"])
        .arg(&support)
        .args(files.filter(|file| file.extension().is_some_and(|extension| extension == "c")))
        .arg(source("gmp_contract.c"))
        .args(cfg!(target_arch = "x86_64").then(|| source("gmp_loops.c")))
        .arg("-L")
        .arg(release_dir())
        .args(["-lbigmul_gmp", "-lbigmul", "-ldl", "-lm", "-o"])
        .arg(&program));
    program
}

#[test]
fn the_symbols_keep_gmps_contracts() {
    let program = contract_suite("contract", &[]);
    for (variable, value) in
        [("BIGMUL_ISA", ""), ("BIGMUL_ISA", "portable"), ("BIGMUL_ALGORITHM", "toom3")]
    {
        run(command(&program).arg("gmp_contract").env(variable, value));
    }
    if cfg!(target_arch = "x86_64") {
        for isa in ["portable", "adx", "avx2", ""] {
            run(command(&program).arg("gmp_loops").env("BIGMUL_ISA", isa));
        }
        run(command(&program).arg("gmp_loops").env("BIGMUL_ALGORITHM", "toom3"));
    }
}

#[test]
fn they_do_so_at_low_addresses_and_under_a_cap() {
    let low = ["-DAT_LOW_ADDRESSES", "-fno-pie", "-no-pie", "-Wl,-Ttext-segment=0x10000"];
    let capped = |mut shell: Command, program: PathBuf| {
        shell.args(["-c", r#"ulimit -v 500000; exec "$0" "$@""#]).arg(program);
        shell
    };
    run(capped(command("sh"), contract_suite("low-contract", &low)).arg("gmp_contract"));
    if has_gmp() {
        let program = build("mpz_only.c", "mpz-low", &[&low[..], &["-lgmp"]].concat());
        check_mpz_program(&mut capped(preloaded("sh"), program));
    }
}

#[test]
fn ld_preload_takes_effect() {
    if has_gmp() {
        check_mpz_program(&mut preloaded(plain_mpz_program()));
    }
}

#[test]
fn the_launcher_takes_effect_through_a_link_and_from_a_path_with_spaces() {
    if !has_gmp() {
        return;
    }
    let dir = empty_dir("launcher");
    run(Command::new("cp").arg("-a").arg(prefix()).arg(dir.join("two words")));
    symlink(prefix().join("bin/bigmul-run"), dir.join("link")).unwrap();
    for launcher in ["link", "two words/bin/bigmul-run"] {
        check_mpz_program(
            Platform::default().command(&dir.join(launcher)).arg(plain_mpz_program()),
        );
    }
}

#[test]
fn the_pkg_config_flags_take_effect() {
    if !has_gmp() || !has_tool("pkg-config") {
        return;
    }
    let lib = prefix().join("lib");
    let shared = pkg_config(&lib, &["bigmul-gmp"]);
    check_mpz_program(&mut command(build("mpz_only.c", "mpz-shared", &shared)));

    let archives = [vec!["-static".into()], pkg_config(&lib, &["--static", "bigmul-gmp"])].concat();
    let program = build("mpz_only.c", "mpz-static", &archives);
    check_mpz_program(&mut command(&program));
    let report = check_small_mpz_program(command(&program).env("BIGMUL_REPLACE", "mul"), true);
    assert_eq!(report.matches("ignoring BIGMUL_REPLACE").count(), 1, "{report}");
    let fat = [vec![source("fat_entries.c").display().to_string()], archives].concat();
    check_small_mpz_program(&mut command(build("mpz_only.c", "mpz-fat", &fat)), true);

    let program = build("gmpxx_only.cpp", "gmpxx", &pkg_config(&lib, &["gmpxx", "bigmul-gmp"]));
    let (result, report) = outputs(command(program).env("BIGMUL_STATS", "1"));
    assert!(result == "0\n" && !rows(&report).is_empty(), "{result}{report}");
}

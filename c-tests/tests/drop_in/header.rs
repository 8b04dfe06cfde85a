//! Compile time: `bigmul_gmp.h` and `bigmul_mpn.h`, in every order with `gmp.h`.

use crate::support::*;
use bigmul_c_tests::{Platform, release_dir, run};
use std::collections::BTreeSet;

/// Builds and runs a program as C and as C++. Returns the `bigmul_mpn_` functions that it calls.
fn functions_of(file: &str, name: &str, flags: &[&str], gmp: &[&str]) -> BTreeSet<String> {
    let (platform, program) = (Platform::default(), empty_dir(name).join("program"));
    let [from_c, from_cxx] = [
        (platform.c_compiler(), ["-xc", "-std=c99"]),
        (platform.cxx_compiler(), ["-xc++", "-std=c++11"]),
    ]
    .map(|(mut compiler, language)| {
        compiler.args(language).arg("-pedantic").args(flags).arg(source(file));
        compiler.arg("-L").arg(release_dir()).arg("-lbigmul").args(gmp);
        run(compiler.arg("-o").arg(&program));
        run(&mut command(&program));

        let needed = symbols(&program, &["--undefined-only"]);
        assert!(!needed.iter().any(|name| name.starts_with("__gmpn_")), "{needed:?}");
        mpn_functions(needed)
    });
    assert_eq!(from_c, from_cxx);
    from_c
}

fn mpn_functions(symbols: Vec<String>) -> BTreeSet<String> {
    symbols.into_iter().filter(|name| name.starts_with("bigmul_mpn_")).collect()
}

fn check(name: &str, flags: &[&str], gmp: &[&str]) {
    assert_eq!(functions_of("mpn_names.c", name, flags, gmp).len(), 10);
}

#[test]
fn maps_the_names_with_no_gmp() {
    check("header-alone", &["-DINCLUDE_MAP"], &[]);
}

#[test]
fn maps_the_names_after_gmp_h() {
    if has_gmp() {
        check("header-after", &["-DGMP_BEFORE", "-DINCLUDE_MAP"], &["-lgmp"]);
    }
}

#[test]
fn maps_the_names_from_the_command_line() {
    if has_gmp() {
        check(
            "header-forced",
            &["-include", "bigmul_gmp.h", "-DGMP_AFTER", "-DBIGMUL_MAP_GCD"],
            &["-lgmp"],
        );
    }
}

/// The compiler forgives much in the system's own folders.
#[test]
fn a_later_gmp_h_may_lie_anywhere() {
    if has_gmp() {
        let mut compiler = Platform::default().c_compiler();
        let files = run(compiler.args(["-M", "-include", "gmp.h", "-xc", "/dev/null"]));
        let gmp_h = files.split_whitespace().find(|file| file.ends_with("/gmp.h")).unwrap();
        let dir = empty_dir("own-gmp-h");
        std::fs::copy(gmp_h, dir.join("gmp.h")).unwrap();
        let flags =
            ["-pedantic-errors", "-DINCLUDE_MAP", "-DGMP_AFTER", "-I", dir.to_str().unwrap()];
        check("header-before", &flags, &["-lgmp"]);
    }
}

#[test]
fn ordinary_mpn_code_builds_with_every_name_and_no_gmp() {
    assert!(prefix().join("include/bigmul_mpn.h").is_file());
    let mut called =
        functions_of("mpn_names.c", "mpn-products", &["-include", "bigmul_mpn.h"], &[]);
    called.extend(functions_of("mpn_program.c", "mpn-alone", &[], &[]));
    assert!(!called.contains("bigmul_mpn_gcd"));
    called.extend(functions_of("mpn_program.c", "mpn-gcd", &["-DBIGMUL_MAP_GCD"], &[]));
    let library = release_dir().join("libbigmul.so");
    assert_eq!(called, mpn_functions(symbols(&library, &["--dynamic", "--defined-only"])));
}

#[test]
fn gmp_h_may_come_before_bigmul_mpn_h_but_not_after() {
    if has_gmp() {
        assert!(
            functions_of("mpn_program.c", "mpn-after", &["-DGMP_BEFORE", "-DBIGMUL_MAP_GCD"], &[])
                .contains("bigmul_mpn_add_1")
        );
        let mut compiler = Platform::default().c_compiler();
        compiler.args(["-fsyntax-only", "-DGMP_AFTER"]).arg(source("mpn_program.c"));
        let errors = String::from_utf8(compiler.output().unwrap().stderr).unwrap();
        assert!(errors.contains("error: include gmp.h before bigmul_mpn.h"), "{errors}");
    }
}

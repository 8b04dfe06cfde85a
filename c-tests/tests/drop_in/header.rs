//! Compile time: `bigmul_gmp.h`, in every order with `gmp.h`.

use crate::support::*;
use bigmul_c_tests::{Platform, release_dir, run};

fn check(name: &str, flags: &[&str], gmp: &[&str]) {
    let (platform, program) = (Platform::default(), empty_dir(name).join("program"));
    for (mut compiler, language) in [
        (platform.c_compiler(), ["-xc", "-std=c99"]),
        (platform.cxx_compiler(), ["-xc++", "-std=c++11"]),
    ] {
        compiler.args(language).arg("-pedantic").args(flags).arg(source("mpn_names.c"));
        compiler.arg("-L").arg(release_dir()).arg("-lbigmul").args(gmp);
        run(compiler.arg("-o").arg(&program));
        run(&mut command(&program));

        let needed = symbols(&program, &["--undefined-only"]);
        let count = |prefix| needed.iter().filter(|name| name.starts_with(prefix)).count();
        assert_eq!((count("bigmul_mpn_"), count("__gmpn_")), (10, 0), "{needed:?}");
    }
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
        check("header-forced", &["-include", "bigmul_gmp.h", "-DGMP_AFTER"], &["-lgmp"]);
    }
}

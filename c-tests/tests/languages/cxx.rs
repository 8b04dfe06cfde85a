//! `bigmul.hpp`.

use crate::run_cxx;
use bigmul_c_tests::{Platform, announce, root, scratch_dir};

const SANITIZERS: [&str; 2] = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"];

/// Some systems package their run-time libraries apart from the compiler.
fn has_sanitizers() -> bool {
    let mut compiler = Platform::default().cxx_compiler();
    compiler.args(SANITIZERS).args(["-shared", "-xc++", "/dev/null", "-o"]);
    compiler.arg(scratch_dir("natural").join("probe.so")).output().unwrap().status.success()
}

#[test]
fn naturals_are_right_under_the_sanitizers() {
    let mut flags = vec![];
    if has_sanitizers() {
        flags.extend(SANITIZERS);
    } else {
        announce("The sanitizers were not found, so bigmul.hpp is checked without them.");
    }
    if Platform::default().has_gmp() {
        flags.extend(["-DHAVE_GMP", "-lgmp"]);
    } else {
        announce("Without GMP, bigmul.hpp is checked by identities alone.");
    }
    let source = root().join("c-tests/c/languages/natural.cpp");
    assert_eq!(run_cxx("natural", &source, &flags), "passed\n");
}

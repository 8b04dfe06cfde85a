//! The library from Rust, C++ and Python.

mod cxx;
mod manual;
mod rust;

use bigmul_c_tests::{Platform, release_dir, run, scratch_dir};
use std::{fs, path::Path};

/// Builds a C++17 program against the shared library, runs it, and returns what it prints.
fn run_cxx(name: &str, source: &Path, flags: &[&str]) -> String {
    let (platform, dir) = (Platform::default(), scratch_dir(name));
    let (library, program) = (dir.join("libbigmul.so.0"), dir.join("program"));
    fs::copy(release_dir().join("libbigmul.so"), &library).unwrap();
    let mut compiler = platform.cxx_compiler();
    // Optimising would take longer than running does.
    compiler.args(["-std=c++17", "-pedantic", "-Wconversion", "-Wshadow", "-O0"]);
    run(compiler.arg(source).arg(library).args(flags).arg("-o").arg(&program));
    run(platform.command(&program).env("LD_LIBRARY_PATH", &dir))
}

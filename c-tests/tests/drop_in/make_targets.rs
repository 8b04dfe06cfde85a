//! The Makefile's own targets, in a checkout whose path is awkward.

use crate::support::*;
use bigmul_c_tests::{release_dir, root, run};
use std::{
    fs,
    os::unix::fs::symlink,
    path::{Path, PathBuf},
    process::Command,
};

/// Links to the sources, and to the libraries that the tests have built.
fn checkout(name: &str) -> PathBuf {
    let dir = empty_dir(name);
    let sources = ["Makefile", "make", "packaging", "include", "examples", "bench", "docs"];
    let files = ["Cargo.toml", "README.md", "LICENSE-APACHE", "LICENSE-MIT"];
    for name in sources.into_iter().chain(files) {
        symlink(root().join(name), dir.join(name)).unwrap();
    }
    fs::create_dir_all(dir.join("target/release")).unwrap();
    for name in ["libbigmul.so", "libbigmul.a", "libbigmul_gmp.so", "libbigmul_gmp.a"] {
        symlink(release_dir().join(name), dir.join("target/release").join(name)).unwrap();
    }
    dir
}

/// `make`, which prints cargo's commands and does not run them.
fn make_in(dir: &Path) -> Command {
    let mut make = Command::new("make");
    make.current_dir(dir).args(["--silent", "CARGO=echo cargo", "CFLAGS=-O0"]);
    for name in ["MAKEFLAGS", "CARGO_TARGET_DIR", "BUILD_DIR", "LD_LIBRARY_PATH"] {
        make.env_remove(name);
    }
    make
}

#[test]
fn a_checkout_may_have_spaces_commas_and_apostrophes_in_its_path() {
    let dir = checkout("Ann's code, new");
    assert_eq!(run(&mut make_in(&dir)), "cargo build --release\n");
    run(make_in(&dir).arg("run"));
    let table = run(make_in(&dir).args(["bench", "BUILD_DIR=my build", "ARGS=--time 0.001 9x4"]));
    assert!(table.contains("9x4") && dir.join("my build/bigmul-bench").exists(), "{table}");

    let target_dir = dir.join("other target");
    fs::rename(dir.join("target"), &target_dir).unwrap();
    run(make_in(&dir).args(["install", "DESTDIR=my stage"]).env("CARGO_TARGET_DIR", target_dir));
    assert!(dir.join("my stage/usr/local/lib/libbigmul.so").exists());
}

#[test]
fn gnus_targets_exist() {
    let dir = checkout("gnu-targets");
    let output = |target| run(make_in(&dir).args([target, "BUILD_DIR=my build"]));
    assert_eq!(output("all"), output("lib"));
    assert_eq!(output("check"), output("test"));

    let folders = ["my build", "fuzz/target", "my", "build", "fuzz/artifacts"];
    for folder in folders {
        fs::create_dir_all(dir.join(folder)).unwrap();
    }
    assert_eq!(output("distclean"), "cargo clean\n");
    assert_eq!(folders.map(|folder| dir.join(folder).exists()), [false, false, true, true, true]);
}

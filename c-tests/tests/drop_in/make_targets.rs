//! The Makefile's own targets, in a checkout whose path is awkward.

use crate::support::*;
use bigmul_c_tests::{Platform, release_dir, root, run};
use std::{
    fs,
    os::unix::fs::symlink,
    path::{Path, PathBuf},
    process::Command,
};

/// Links to the sources, and to the libraries that the tests have built. The plotter and the
/// tuner are stand-ins.
pub fn checkout(name: &str) -> PathBuf {
    let dir = empty_dir(name);
    let sources = ["Makefile", "make", "packaging", "include", "examples", "bench", "docs"];
    let files = ["c-tests", "Cargo.toml", "README.md", "LICENSE-APACHE", "LICENSE-MIT"];
    for name in sources.into_iter().chain(files) {
        symlink(root().join(name), dir.join(name)).unwrap();
    }
    fs::create_dir_all(dir.join("target/release")).unwrap();
    for name in ["libbigmul.so", "libbigmul.a", "libbigmul_gmp.so", "libbigmul_gmp.a", "bigmul-run"]
    {
        symlink(release_dir().join(name), dir.join("target/release").join(name)).unwrap();
    }
    fs::create_dir_all(dir.join("target/lab/release")).unwrap();
    for name in ["plot", "tune"] {
        write_script(&dir.join("target/lab/release").join(name), &format!("echo {name} \"$@\""));
    }
    dir
}

/// A child writes it: a file that this process had open might still be busy when it is run.
pub fn write_script(path: &Path, body: &str) {
    let script = r#"printf '#!/bin/sh\n%s\n' "$1" >"$0" && chmod +x "$0""#;
    run(Command::new("sh").args(["-c", script]).arg(path).arg(body));
}

/// `make`, which prints cargo's commands and does not run them.
pub fn make_in(dir: &Path) -> Command {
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
    assert_eq!(run(make_in(&dir).arg("lib")), "cargo build --release\n");
    run(make_in(&dir).arg("run"));
    let table = run(make_in(&dir).args(["bench", "BUILD_DIR=my build", "ARGS=--time 0.001 9x4"]));
    assert!(table.contains("9x4") && dir.join("my build/bigmul-bench").exists(), "{table}");

    let target_dir = dir.join("other target");
    fs::rename(dir.join("target"), &target_dir).unwrap();
    let make = || {
        let mut make = make_in(&dir);
        make.arg("BUILD_DIR=my build").env("CARGO_TARGET_DIR", &target_dir);
        make
    };
    assert!(run(make().arg("tune")).ends_with("\ntune my build/bigmul.tuning\n"));
    run(make().args(["install", "DESTDIR=my stage"]));
    assert!(dir.join("my stage/usr/local/lib/libbigmul.so").exists());
}

/// Under sudo there is no cargo, and nothing may be written into the checkout.
#[test]
fn make_builds_all_that_install_needs() {
    let (dir, stage) = (checkout("sudo"), empty_dir("sudo-stage"));
    let tools = format!("-p bigmul-bench --bins --target-dir {}/target/lab", dir.display());
    assert_eq!(
        run(&mut make_in(&dir)),
        format!("cargo build --release\ncargo build --release {tools}\n")
    );
    let built = files_under(&dir);
    run(make_in(&dir).args(["install", "CARGO=absent", "CC=false"]).env("DESTDIR", &stage));
    assert_eq!(files_under(&dir), built);
    let bin = stage.join("usr/local/bin");
    assert_eq!(run(Command::new(bin.join("bigmul-tune")).arg("FILE")), "tune FILE\n");
    let mut bench = Command::new(bin.join("bigmul-bench"));
    let table = run(bench.args(["--gmp", "none", "--plot", "a.svg", "1"]).current_dir(&stage));
    assert!(table.ends_with("\nplot race - a.svg\n"), "{table}");
}

#[test]
fn a_cross_build_has_the_laboratory_only_with_a_c_compiler_for_it() {
    let dir = checkout("cross");
    let recipes = |variables: &[&str]| {
        let mut make = make_in(&dir);
        run(make.args(["--dry-run", "CARGO_BUILD_TARGET=other"]).args(variables).env_remove("CC"))
    };
    assert!(!recipes(&[]).contains("bigmul-bench"));
    assert!(recipes(&["CC=other-cc"]).contains("-o \"build/other/bigmul-bench\""));
}

/// What a program of `examples/` prints, or else its complaint.
fn example(dir: &Path, name: &str, argument: &str) -> Result<String, String> {
    let output = command(dir.join("build").join(name)).arg(argument).output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    match output.status.code() {
        Some(0) => Ok(stdout),
        Some(2) if stdout.is_empty() => Err(stderr),
        _ => panic!("{name} {argument}: {}\n{stderr}", output.status),
    }
}

#[test]
fn make_pi_prints_the_digits_and_reports_its_phases() {
    let dir = checkout("pi");
    let (digits, phases) = outputs(make_in(&dir).args(["pi", "DIGITS=100000", "CARGO=:"]));
    assert_eq!(digits.len(), "3.\n".len() + 100_000);
    assert!(digits.starts_with("3.14159265358979323846") && digits.ends_with("5655493624646\n"));
    assert!(phases.contains("series") && phases.contains("in all"), "{phases}");
    // Six nines follow place 761, and must not round it up.
    for places in (1..60).chain([761, 767]) {
        assert_eq!(
            example(&dir, "pi", &places.to_string()),
            Ok(format!("{}\n", &digits[..places + 2]))
        );
    }
    for bad in ["", "0", "-5", "1.5", "1,000", "many", "nan", "1e11"] {
        assert!(example(&dir, "pi", bad).unwrap_err().contains("DIGITS must be"), "{bad}");
    }
    if has_gmp() {
        let mut compiler = Platform::default().c_compiler();
        run(compiler
            .args(["-DUSE_GMP", "examples/pi.c", "-lgmp", "-o", "build/pi-on-gmp"])
            .current_dir(&dir));
        assert!(example(&dir, "pi-on-gmp", "1e5") == Ok(digits));
    }
}

#[test]
fn make_mersenne_tells_primes_from_composites() {
    let dir = checkout("mersenne");
    let (verdict, progress) =
        outputs(make_in(&dir).args(["mersenne", "EXPONENT=44497", "CARGO=:"]));
    assert_eq!(verdict, "2^44497 - 1 is prime\n");
    assert!(progress.contains("step 44495 of 44495"), "{progress}");
    let verdict = |p: u32| example(&dir, "mersenne", &p.to_string()).unwrap();
    let primes: Vec<u32> = (2..130).filter(|&p| verdict(p).contains("prime")).collect();
    assert_eq!(primes, [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127]);
    // As Python's integers give it.
    assert!(verdict(1277).ends_with("5613A480590E78BA\n"));
    for bad in ["", "1", "-7", "7.0", "99999999999999999999"] {
        assert!(example(&dir, "mersenne", bad).unwrap_err().contains("EXPONENT must be"), "{bad}");
    }
}

#[test]
fn gnus_targets_exist() {
    let dir = checkout("gnu-targets");
    let output = |target| run(make_in(&dir).args([target, "BUILD_DIR=my build"]));
    assert_eq!(run(make_in(&dir).args(["all", "WITH_LAB=no"])), output("lib"));
    assert_eq!(output("check"), output("test"));

    let folders = ["my build", "fuzz/target", "my", "build", "fuzz/artifacts"];
    for folder in folders {
        fs::create_dir_all(dir.join(folder)).unwrap();
    }
    assert_eq!(output("distclean"), "cargo clean\n");
    assert_eq!(folders.map(|folder| dir.join(folder).exists()), [false, false, true, true, true]);
}

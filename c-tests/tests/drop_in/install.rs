//! `make install`, `make uninstall` and `make dist`, and building against what they give.

use crate::support::*;
use bigmul_c_tests::run;
use std::{fs, path::Path, process::Command};

fn files_under(dir: &Path) -> Vec<String> {
    let listing = run(Command::new("find").arg(dir).args(["!", "-type", "d", "-printf", "%P\n"]));
    let mut files: Vec<_> = listing.lines().map(String::from).collect();
    files.sort();
    files
}

fn needs_shared_bigmul(program: &Path) -> bool {
    run(Command::new("readelf").arg("--dynamic").arg(program)).contains("[libbigmul")
}

#[test]
fn a_staged_install_works_once_moved_and_uninstalls_cleanly() {
    let dir = empty_dir("install");
    let (stage, prefix) = (dir.join("stage"), dir.join("prefix"));
    let lib = prefix.join("lib/multiarch");
    let paths = [format!("PREFIX={}", prefix.display()), format!("LIBDIR={}", lib.display())];
    run(make().arg("install").args(&paths).arg(format!("DESTDIR={}", stage.display())));
    assert!(!prefix.exists());
    fs::rename(stage.join(prefix.strip_prefix("/").unwrap()), &prefix).unwrap();
    assert_eq!(files_under(&stage), [""; 0]);

    let versioned = format!("so.{}", env!("CARGO_PKG_VERSION"));
    for library in ["libbigmul", "libbigmul_gmp"] {
        for ending in ["a", "so", "so.0", &versioned] {
            assert!(lib.join(format!("{library}.{ending}")).is_file(), "{library}.{ending}");
        }
    }
    let preload = run(command(prefix.join("bin/bigmul-run")).args(["printenv", "LD_PRELOAD"]));
    assert!(preload.contains("lib/multiarch/libbigmul_gmp.so"), "{preload}");
    if has_tool("pkg-config") {
        let flags = pkg_config(&lib, &["bigmul"]);
        let expected = [format!("-I{}/include", prefix.display()), format!("-L{}", lib.display())];
        assert_eq!(flags[..2], expected);
    }

    fs::write(lib.join("libother.so"), "").unwrap();
    run(make().arg("uninstall").args(&paths));
    assert_eq!(files_under(&prefix), ["lib/multiarch/libother.so"]);
}

#[test]
fn a_bad_prefix_is_refused_before_anything_is_written() {
    let stage = empty_dir("refused");
    for (prefix, words) in [("PREFIX=relative", "absolute"), ("PREFIX=/a:b", "cannot take")] {
        let output = make().args(["install", prefix]).env("DESTDIR", &stage).output().unwrap();
        assert!(
            !output.status.success() && String::from_utf8_lossy(&output.stderr).contains(words)
        );
    }
    assert_eq!(files_under(&stage), [""; 0]);
}

#[test]
fn the_archives_show_only_what_the_shared_libraries_export() {
    for library in ["libbigmul", "libbigmul_gmp"] {
        let path = prefix().join("lib").join(library);
        assert_eq!(
            symbols(&path.with_extension("a"), &["--extern-only", "--defined-only"]),
            symbols(&path.with_extension("so"), &["--dynamic", "--defined-only"]),
        );
    }
}

#[test]
fn c_builds_from_the_tarball_through_pkg_config() {
    if !has_tool("pkg-config") {
        return;
    }
    for (name, compiler_flags, packages) in [
        ("names-shared", &[][..], &["bigmul"][..]),
        ("names-static", &["-static"], &["--static", "bigmul"]),
        ("names-both", &["-static"], &["--static", "bigmul", "bigmul-gmp"]),
    ] {
        if packages.contains(&"bigmul-gmp") && !has_gmp() {
            continue;
        }
        let mut flags = pkg_config(&prefix().join("lib"), packages);
        flags.extend(["-DINCLUDE_MAP"].iter().chain(compiler_flags).map(|flag| flag.to_string()));
        // Not `build`, whose compiler also sees the checkout's headers.
        let program = empty_dir(name).join("program");
        run(Command::new("cc").arg(source("mpn_names.c")).args(flags).arg("-o").arg(&program));
        run(&mut command(&program));
        assert_eq!(needs_shared_bigmul(&program), compiler_flags.is_empty());
    }
}

#[test]
fn cxx_builds_from_the_tarball_through_cmake() {
    if !has_tool("cmake") {
        return;
    }
    let dir = empty_dir("cmake");
    let search_path = format!("-DCMAKE_PREFIX_PATH={}", prefix().display());
    run(Command::new("cmake").arg(source("cmake_user")).arg(search_path).current_dir(&dir));
    run(Command::new("cmake").args(["--build", "."]).current_dir(&dir));

    let with_gmp = ["with_gmp", "with_gmp_static"].into_iter().filter(|_| has_gmp());
    for name in ["bigmul", "bigmul_static"].into_iter().chain(with_gmp) {
        let (_, report) = outputs(Command::new(dir.join(name)).env("BIGMUL_STATS", "1"));
        assert_eq!(rows(&report).is_empty(), !name.contains("gmp"), "{name}: {report}");
        assert_eq!(needs_shared_bigmul(&dir.join(name)), !name.ends_with("static"), "{name}");
    }
}

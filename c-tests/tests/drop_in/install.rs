//! `make install`, `make uninstall` and `make dist`, and building against what they give.

use crate::{
    build_tools::{check_program, cmake_build, needs_shared_bigmul},
    support::*,
};
use bigmul_c_tests::{release_dir, root, run};
use std::{collections::BTreeSet, fs, os::unix::fs::symlink, path::Path, process::Command};

/// The benchmark in `bin` loads the library under `lib`, with no help from the environment.
#[track_caller]
fn check_benchmark(bin: &Path, lib: &Path) {
    let mut bench = Command::new(bin.join("bigmul-bench"));
    bench.args(["--time", "0.001", "9x4"]).env_remove("LD_LIBRARY_PATH").env("LD_DEBUG", "files");
    let (table, loads) = outputs(&mut bench);
    let library = lib.canonicalize().unwrap().join("bigmul/libbigmul.so");
    assert!(table.contains("9x4") && loads.contains(library.to_str().unwrap()), "{table}{loads}");
}

#[test]
fn the_tarball_has_the_laboratory_every_header_and_the_whole_manual() {
    check_benchmark(&prefix().join("bin"), &prefix().join("lib"));
    assert!(LAB_PROGRAMS.iter().all(|program| prefix().join("bin").join(program).is_file()));
    for (source, installed) in [("include", "include"), ("docs", "share/doc/bigmul/docs")] {
        assert_eq!(files_under(&root().join(source)), files_under(&prefix().join(installed)));
    }
}

#[test]
fn the_laboratory_is_left_out_if_it_is_unwanted_or_unbuilt() {
    let unbuilt = format!("LAB_DIR={}", empty_dir("no-lab-built").display());
    for (variable, is_said) in [("WITH_LAB=no", false), (&unbuilt, true)] {
        let stage = empty_dir("no-lab");
        let (_, notes) = outputs(make().args(["install", variable]).env("DESTDIR", &stage));
        assert_eq!(files_under(&stage.join("usr/local/bin")), ["bigmul-run"]);
        assert_eq!(notes.contains("bigmul-tune is left out"), is_said, "{notes}");
    }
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
    let maps = run(command(prefix.join("bin/bigmul-run")).args(["cat", "/proc/self/maps"]));
    assert!(maps.contains("lib/multiarch/libbigmul_gmp.so"), "{maps}");
    check_benchmark(&prefix.join("bin"), &lib);
    if has_tool("pkg-config") {
        let flags = pkg_config(&lib, &["bigmul"]);
        let expected = [format!("-I{}/include", prefix.display()), format!("-L{}", lib.display())];
        assert_eq!(flags[..2], expected);
    }

    fs::write(lib.join("libother.so"), "").unwrap();
    run(make().arg("uninstall").args(&paths));
    assert_eq!(files_under(&prefix), ["lib/multiarch/libother.so"]);
    assert!(!lib.join("bigmul").exists());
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
fn the_archives_show_only_what_the_shared_libraries_export_and_their_siblings() {
    // In a static GMP, each shares an object with a function that is replaced.
    let siblings =
        "add_nc addmul_1c fft_best_k fft_next_size mul_1c preinv_divrem_1 sub_nc submul_1c";
    let siblings = siblings.split(' ').filter(|_| cfg!(target_arch = "x86_64"));
    let siblings: Vec<_> = siblings.map(|name| format!("__gmpn_{name}")).collect();
    for (library, extra) in [("libbigmul", Vec::new()), ("libbigmul_gmp", siblings)] {
        let path = prefix().join("lib").join(library);
        let shared = symbols(&path.with_extension("so"), &["--dynamic", "--defined-only"]);
        let archive = symbols(&path.with_extension("a"), &["--extern-only", "--defined-only"]);
        assert_eq!(BTreeSet::from_iter(archive), shared.into_iter().chain(extra).collect());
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
fn gnus_names_choose_the_directories() {
    let cases: [(&[&str], [&str; 4]); 4] = [
        (&["prefix=/a b"], ["a b/bin", "a b/lib", "a b/include", "a b/share/doc/bigmul"]),
        (
            &["prefix=/p", "exec_prefix=/e", "datarootdir=/d"],
            ["e/bin", "e/lib", "p/include", "d/doc/bigmul"],
        ),
        (&["bindir=/b", "libdir=/l", "includedir=/i", "docdir=/d"], ["b", "l", "i", "d"]),
        (
            &["PREFIX=/p", "libdir=$(prefix)/lib64", "BINDIR=/b", "DOCDIR=$(PREFIX)/d"],
            ["b", "p/lib64", "p/include", "p/d"],
        ),
    ];
    for (variables, [bin, lib, include, doc]) in cases {
        let stage = empty_dir("gnu-names");
        // As in GNU's packages, a lower-case name in the environment means nothing.
        let staged = |target| {
            run(make().arg(target).args(variables).env("DESTDIR", &stage).env("libdir", "/no"))
        };
        staged("install");
        for file in [format!("{include}/bigmul.h"), format!("{doc}/README.md")] {
            assert!(stage.join(&file).is_file(), "{variables:?} gave no {file}");
        }
        let launcher = stage.join(bin).join("bigmul-run");
        let maps = run(Command::new(launcher).args(["cat", "/proc/self/maps"]));
        assert!(maps.contains(&format!("gnu-names/{lib}/libbigmul_gmp.so")), "{maps}");
        check_benchmark(&stage.join(bin), &stage.join(lib));
        staged("uninstall");
        assert_eq!(files_under(&stage), [""; 0]);
    }
}

#[test]
fn install_strip_leaves_working_libraries_without_symbol_tables() {
    let dir = empty_dir("stripped");
    run(make().arg("install-strip").arg(format!("prefix={}", dir.display())));
    for file in ["lib/libbigmul.so", "lib/libbigmul_gmp.so", "bin/bigmul-bench"] {
        assert_eq!(symbols(&dir.join(file), &[]), [""; 0]);
        assert_ne!(symbols(&prefix().join(file), &[]), [""; 0]);
    }
    check_benchmark(&dir.join("bin"), &dir.join("lib"));
    let library = dir.join("lib/libbigmul.so");
    let program = build("mpn_names.c", "stripped", &["-DINCLUDE_MAP", library.to_str().unwrap()]);
    run(Command::new(program).env("LD_LIBRARY_PATH", dir.join("lib")));
}

/// For musl, cargo builds no shared libraries.
#[test]
fn the_archives_alone_can_be_installed() {
    let (built, dir) = (empty_dir("archives-built"), empty_dir("archives-installed"));
    let install = || {
        let mut make = make();
        make.arg("install").arg(format!("TARGET_DIR={}", built.display()));
        make.arg(format!("prefix={}", dir.display())).output().unwrap()
    };
    assert!(String::from_utf8_lossy(&install().stderr).contains("run 'make' first"));
    for archive in ["libbigmul.a", "libbigmul_gmp.a"] {
        symlink(release_dir().join(archive), built.join(archive)).unwrap();
    }
    let output = install();
    assert!(output.status.success(), "{output:?}");
    let files = files_under(&dir);
    assert!(!files.iter().any(|file| file.contains(".so") || file.starts_with("bin")), "{files:?}");

    if has_tool("cmake") {
        let programs = cmake_build("cmake_user", "archives-cmake", &dir);
        for name in ["bigmul", "with_gmp"].into_iter().filter(|name| *name == "bigmul" || has_gmp())
        {
            check_program(&programs.join(name), name.contains("gmp"), false);
        }
    }
}

/// A mark of IBT would be false: stable Rust starts no function with `endbr64`.
#[cfg(target_arch = "x86_64")]
#[test]
fn every_library_is_marked_for_a_shadow_stack_and_not_for_ibt() {
    for library in ["libbigmul.so", "libbigmul.a", "libbigmul_gmp.so", "libbigmul_gmp.a"] {
        let notes = run(Command::new("readelf").arg("-n").arg(prefix().join("lib").join(library)));
        assert!(notes.contains("x86 feature: SHSTK"), "{library}: {notes}");
    }
}

//! The header, the symbols, and linking and loading beside other code.

use bigmul_c_tests::{Platform, release_dir, root, run, scratch_dir};
use std::{collections::BTreeSet, fs, path::PathBuf, process::Command};

fn header() -> String {
    fs::read_to_string(root().join("include/bigmul.h")).unwrap()
}

fn shared_library() -> PathBuf {
    release_dir().join("libbigmul.so")
}

fn program(name: &str) -> PathBuf {
    root().join("c-tests/c/programs").join(name)
}

fn inspect(tool: &str, flags: &[&str]) -> String {
    run(Command::new(tool).args(flags).arg(shared_library()))
}

#[test]
fn the_committed_header_is_current() {
    assert!(header() == bigmul::internals::GENERATED_HEADER, "run `make header`");
}

#[test]
fn the_header_is_pedantic_c99_and_cxx11() {
    let platform = Platform::default();
    for (mut compiler, language) in [
        (platform.c_compiler(), ["-xc", "-std=c99"]),
        (platform.cxx_compiler(), ["-xc++", "-std=c++11"]),
    ] {
        compiler.args(language).args(["-pedantic", "-fsyntax-only"]);
        // Twice, for its include guard.
        run(compiler.args(["-include", "bigmul.h", "-include", "bigmul.h", "/dev/null"]));
    }
}

#[test]
fn the_exports_are_the_released_functions_and_the_header_declares_them() {
    let released: BTreeSet<&str> = include_str!("exports.txt").lines().collect();
    let exports = inspect("nm", &["--dynamic", "--defined-only", "--format=just-symbols"]);
    assert_eq!(exports.lines().collect::<BTreeSet<_>>(), released);

    let header = header();
    let declared = header.lines().filter(|line| !line.starts_with([' ', '/', '#']));
    let declared = declared.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next());
    assert_eq!(declared.collect::<BTreeSet<_>>(), released);
}

#[test]
fn the_shared_library_has_its_soname_and_needs_no_gmp() {
    let dynamic_section = inspect("readelf", &["--dynamic"]);
    let has_soname = |line: &str| line.contains("(SONAME)") && line.contains("[libbigmul.so.0]");
    assert!(dynamic_section.lines().any(has_soname), "{dynamic_section}");
    assert!(!dynamic_section.contains("gmp"), "{dynamic_section}");
    assert!(!inspect("nm", &["--dynamic"]).contains("gmp"));
}

/// An intrinsic that is called, not inlined, has lost its target feature and most of its speed.
#[test]
fn every_intrinsic_is_inlined() {
    let symbols = inspect("nm", &["--demangle"]);
    assert!(symbols.contains("bigmul::"), "the library has lost its symbol table");
    // `_xgetbv` belongs to the standard library's CPU detection.
    let is_intrinsic = |line: &&str| line.contains("core_arch") && !line.contains("_xgetbv");
    assert_eq!(symbols.lines().filter(is_intrinsic).collect::<Vec<_>>(), [""; 0]);
}

/// A profile is useless if the vector kernels share one symbol.
#[test]
#[cfg(target_arch = "x86_64")]
fn vector_kernels_have_names_of_their_own() {
    let symbols = inspect("nm", &["--demangle"]);
    let kernels: Vec<&str> =
        symbols.lines().filter_map(|line| Some(line.split_once(" <")?.1)).collect();
    for function in ["avx2", "avx512"] {
        for name in
            ["::radix_4", "::leaves", "::carry", "::butterflies", "::leaf_products", "::pairs"]
        {
            let symbol = format!("{name} as bigmul::arch::names::KernelName>::{function}");
            assert!(kernels.iter().any(|kernel| kernel.ends_with(&symbol)), "no {symbol}");
        }
    }
    let names: BTreeSet<_> = kernels.iter().filter(|name| name.contains("KernelName")).collect();
    assert!(names.len() >= 80, "only {} names", names.len());
}

#[test]
fn links_beside_gmp_libm_and_another_rust_library() {
    let (platform, dir) = (Platform::default(), scratch_dir("neighbours"));
    let neighbour = dir.join("libneighbour.a");
    run(Command::new("rustc")
        .args(["--edition=2024", "--crate-type=staticlib", "-o"])
        .args([&neighbour, &program("neighbour.rs")]));
    fs::copy(shared_library(), dir.join("libbigmul.so.0")).unwrap();
    let gmp = if platform.has_gmp() { &["-DHAVE_GMP", "-lgmp"][..] } else { &[] };

    let (raw, installed) = (release_dir().join("libbigmul.a"), dir.join("libbigmul.a"));
    let clean_archive = root().join("packaging/clean-archive.sh");
    run(Command::new(clean_archive).args([&raw, &installed]));

    for (library, beside_rust, is_cxx) in [
        (&shared_library(), false, false),
        (&shared_library(), true, true),
        (&installed, false, true),
        (&installed, true, false),
        (&raw, true, false),
    ] {
        let mut compiler = if is_cxx { platform.cxx_compiler() } else { platform.c_compiler() };
        compiler.args(if is_cxx { ["-xc++", "-std=c++11"] } else { ["-xc", "-std=c99"] });
        compiler.arg("-pedantic").arg(program("neighbours.c")).arg("-xnone").arg(library);
        if beside_rust {
            compiler.arg("-DBESIDE_RUST").arg(&neighbour);
        }
        run(compiler.args(gmp).args(["-lm", "-pthread", "-ldl", "-o"]).arg(dir.join("neighbours")));
        run(platform.command(&dir.join("neighbours")).env("LD_LIBRARY_PATH", &dir));
    }
}

#[test]
fn a_thread_exits_after_the_library_is_unloaded() {
    let (platform, unload) = (Platform::default(), scratch_dir("unload").join("unload"));
    run(platform
        .c_compiler()
        .arg(program("unload.c"))
        .args(["-pthread", "-ldl", "-o"])
        .arg(&unload));
    for workers in ["1", "2"] {
        run(platform.command(&unload).arg(shared_library()).arg(workers));
    }
}

#[test]
fn workers_run_beside_thread_local_data_of_any_size() {
    let (platform, host) = (Platform::default(), scratch_dir("thread-local-data").join("host"));
    // On both sides of the sizes that fill a worker's first stacks, and far beyond.
    for kib in [244, 248, 252, 256, 504, 506, 512, 1016, 20_000] {
        run(platform
            .c_compiler()
            .args(["-D_GNU_SOURCE", &format!("-DKIB={kib}"), "-rdynamic"])
            .arg(program("thread_local_data.c"))
            .args(["-pthread", "-ldl", "-o"])
            .arg(&host));
        run(platform.command(&host).arg(shared_library()));
    }
}

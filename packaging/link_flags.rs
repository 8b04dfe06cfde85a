// The link flags for Linux that the build scripts share. Each includes this file.

/// Links the unwinder that Rust's runtime names from GCC's archive, so that the result needs only
/// the C library. A `libgcc_s` of ours would be loaded first, and take the place of a newer one
/// that the host or its plug-ins bring.
fn link_without_libgcc_s() {
    if std::env::var("CARGO_CFG_TARGET_ENV").as_deref() != Ok("gnu") {
        return;
    }
    // Rust always asks for `-lgcc_s`, so that name is made to lead to the archive.
    let folder = std::env::var("OUT_DIR").expect("cargo sets OUT_DIR");
    std::fs::write(format!("{folder}/libgcc_s.so"), "INPUT(-lgcc_eh)\n")
        .expect("OUT_DIR is writable");
    println!("cargo::rustc-link-arg=-L{folder}");
}

#[allow(dead_code, reason = "the launcher is no library")]
fn link_shared_library(name: &str) {
    println!("cargo::rustc-link-arg=-Wl,-soname,{name}.so.0");
    // Unloading would strand the cached workspace.
    println!("cargo::rustc-link-arg=-Wl,-z,nodelete");
    // The gold linker lacks the next flag.
    let is_gold =
        std::env::var("CARGO_ENCODED_RUSTFLAGS").is_ok_and(|flags| flags.contains("=gold"));
    if std::env::var("CARGO_CFG_TARGET_ARCH").as_deref() == Ok("x86_64") && !is_gold {
        // Every `ret` of ours and of Rust's runtime goes back to its `call`, which is all that a
        // shadow stack asks. Stable Rust cannot say so, and one unmarked library turns the
        // shadow stack off for its whole process. IBT is not claimed: it would need `endbr64`.
        println!("cargo::rustc-link-arg=-Wl,-z,shstk");
    }
}

/// Orders the shared library by the crate's `src/layout.ld`, if the linker is lld. GNU ld would
/// put the constants among the code, and other linkers refuse such a script.
#[allow(dead_code, reason = "the launcher is no library")]
fn link_in_order() {
    let root = std::env::var("CARGO_MANIFEST_DIR").expect("cargo sets CARGO_MANIFEST_DIR");
    let layout = format!("-T{root}/src/layout.ld");
    println!("cargo::rerun-if-changed=src/layout.ld");
    if lld_takes(&layout) == Some(true) {
        println!("cargo::rustc-link-arg={layout}");
    }
}

/// Links an empty library as Cargo will link this one, with `flag` too, and looks for lld's mark.
fn lld_takes(flag: &str) -> Option<bool> {
    use std::process::{Command, Stdio};
    use std::{env, fs, path::Path};
    let library = Path::new(&env::var_os("OUT_DIR")?).join("probe.so");
    let mut rustc = Command::new(env::var_os("RUSTC")?);
    rustc.args(["-", "--crate-type=cdylib", "--target", &env::var("TARGET").ok()?]);
    rustc.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    rustc.args(env::var("CARGO_ENCODED_RUSTFLAGS").ok()?.split_terminator('\x1f'));
    rustc.arg(format!("-Clink-arg={flag}"));
    rustc.arg("-Cstrip=debuginfo").arg("-o").arg(&library).stdin(Stdio::null());
    rustc.output().ok()?.status.success().then_some(())?;
    let mark = b"Linker: LLD";
    Some(fs::read(library).ok()?.windows(mark.len()).any(|bytes| bytes == mark))
}

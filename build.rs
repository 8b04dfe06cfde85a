//! Generates the C header into `OUT_DIR` and sets the shared library's link flags.

use std::{env, path::PathBuf};

fn main() {
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    println!("cargo::rerun-if-changed=cbindgen.toml");
    println!("cargo::rerun-if-changed=src/ffi");
    cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml parses"))
        .with_src("src/ffi/mod.rs")
        .generate()
        .expect("src/ffi parses")
        .write_to_file(out_dir.join("bigmul.h"));

    if env::var("CARGO_CFG_TARGET_OS").as_deref() == Ok("linux") {
        // Not `rustc-cdylib-link-arg`, which would give dependent libraries this SONAME too.
        println!("cargo::rustc-link-arg=-Wl,-soname,libbigmul.so.0");
        // Unloading would strand the cached workspace.
        println!("cargo::rustc-link-arg=-Wl,-z,nodelete");
    }
}

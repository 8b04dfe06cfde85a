//! Generates the C header into `OUT_DIR` and sets the shared library's link flags.

use std::{env, path::PathBuf};

/// Makes the C constants of the registry's rows. cbindgen cannot see through a macro.
macro_rules! algorithms {
    ($($(#[doc = $doc:literal])* $(#[default])? $variant:ident = $number:literal, $rank:literal,
        [$name:literal $(, $alias:literal)*], $run:expr;)*) => {
        const ALGORITHMS: &[(&str, &str, u8)] = &[$((concat!($($doc),*), $name, $number)),*];
    };
}

include!("src/algorithm/rows.rs");

fn algorithm_constants() -> String {
    let constants = ALGORITHMS.iter().map(|(doc, name, number)| {
        let name = name.to_uppercase().replace('-', "_");
        format!("\n/**\n *{doc}\n */\n#define BIGMUL_ALGORITHM_{name} {number}")
    });
    constants.collect::<Vec<_>>().join("\n")
}

fn main() {
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    println!("cargo::rerun-if-changed=cbindgen.toml");
    println!("cargo::rerun-if-changed=src/ffi");
    cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml parses"))
        .with_after_include(algorithm_constants())
        .with_src("src/ffi/mod.rs")
        .generate()
        .expect("src/ffi parses")
        .write_to_file(out_dir.join("bigmul.h"));

    if env::var("CARGO_CFG_TARGET_OS").as_deref() == Ok("linux") {
        // Not `rustc-cdylib-link-arg`, which would give dependent libraries this SONAME too.
        println!("cargo::rustc-link-arg=-Wl,-soname,libbigmul.so.0");
        // Unloading would strand the cached workspace.
        println!("cargo::rustc-link-arg=-Wl,-z,nodelete");
        // The gold linker lacks the next flag.
        let is_gold =
            env::var("CARGO_ENCODED_RUSTFLAGS").is_ok_and(|flags| flags.contains("=gold"));
        if env::var("CARGO_CFG_TARGET_ARCH").as_deref() == Ok("x86_64") && !is_gold {
            // Every `ret` of ours and of Rust's runtime goes back to its `call`, which is all that a
            // shadow stack asks. Stable Rust cannot say so, and one unmarked library turns the
            // shadow stack off for its whole process. IBT is not claimed: it would need `endbr64`.
            println!("cargo::rustc-link-arg=-Wl,-z,shstk");
        }
    }
}

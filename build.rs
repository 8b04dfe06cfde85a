//! Sets the shared library's link flags and, with the `header` feature, generates the C header
//! into `OUT_DIR`.

use std::env;

/// False when another project builds this crate as a dependency, and so has no use for its
/// shared library.
const IS_OWN_BUILD: bool =
    cfg!(feature = "header") || option_env!("CARGO_PRIMARY_PACKAGE").is_some();

include!("packaging/link_flags.rs");

#[cfg(feature = "header")]
mod header {
    use std::{env, path::Path};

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

    fn version_constants() -> String {
        let numbers = ["MAJOR", "MINOR", "PATCH"].map(|part| {
            let number =
                env::var(format!("CARGO_PKG_VERSION_{part}")).expect("cargo sets the version");
            format!("#define BIGMUL_VERSION_{part} {number}\n")
        });
        format!(
            "\n/**\n * This header's version. `bigmul_version` gives the library's.\n */\n{}\
             #define BIGMUL_VERSION_STRING \"{}\"\n",
            numbers.concat(),
            env!("CARGO_PKG_VERSION")
        )
    }

    pub fn generate(out_dir: &Path) {
        println!("cargo::rerun-if-changed=cbindgen.toml");
        println!("cargo::rerun-if-changed=src/ffi");
        cbindgen::Builder::new()
            .with_config(
                cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml parses"),
            )
            .with_after_include(version_constants() + &algorithm_constants())
            .with_src("src/ffi/mod.rs")
            .generate()
            .expect("src/ffi parses")
            .write_to_file(out_dir.join("bigmul.h"));
    }
}

fn link_for_linux() {
    link_shared_library("libbigmul");
    if IS_OWN_BUILD {
        link_without_libgcc_s();
        link_in_order();
    }
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "header")]
    header::generate(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR").as_ref());

    println!("cargo::rustc-check-cfg=cfg(unoptimised)");
    if env::var("OPT_LEVEL").as_deref() == Ok("0") {
        println!("cargo::rustc-cfg=unoptimised");
    }

    // No flag is a `rustc-cdylib-link-arg`, which would give dependent libraries our name too.
    match env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("linux") => link_for_linux(),
        Ok("macos") => {
            println!("cargo::rustc-link-arg=-Wl,-install_name,@rpath/libbigmul.dylib");
            // `make install` writes a longer name.
            println!("cargo::rustc-link-arg=-Wl,-headerpad_max_install_names");
        }
        _ => {}
    }
}

//! Sets the shared library's link flags.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var("CARGO_CFG_TARGET_OS").as_deref() == Ok("linux") {
        println!("cargo::rustc-link-arg=-Wl,-soname,libbigmul_gmp.so.0");
        // Keeps `bigmul_*` out of the exports. Link-time optimisation would undo it.
        println!("cargo::rustc-link-arg=-Wl,--exclude-libs,ALL");
        // The address of an export must be ours, even where GMP comes first in the search order.
        println!("cargo::rustc-link-arg=-Wl,-Bsymbolic-functions");
        // Unloading would strand the cached workspace.
        println!("cargo::rustc-link-arg=-Wl,-z,nodelete");
        // Fit for a shadow stack, as the library's own build script explains.
        let is_gold =
            env::var("CARGO_ENCODED_RUSTFLAGS").is_ok_and(|flags| flags.contains("=gold"));
        if env::var("CARGO_CFG_TARGET_ARCH").as_deref() == Ok("x86_64") && !is_gold {
            println!("cargo::rustc-link-arg=-Wl,-z,shstk");
        }
    }
}

//! Sets the shared library's link flags.

include!("../packaging/link_flags.rs");

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_OS").as_deref() == Ok("linux") {
        link_shared_library("libbigmul_gmp");
        link_without_libgcc_s();
        link_in_order();
        // Keeps `bigmul_*` out of the exports. Link-time optimisation would undo it.
        println!("cargo::rustc-link-arg=-Wl,--exclude-libs,ALL");
        // The address of an export must be ours, even where GMP comes first in the search order.
        println!("cargo::rustc-link-arg=-Wl,-Bsymbolic-functions");
    }
}

//! Sets the shared library's link flags.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_OS").as_deref() == Ok("linux") {
        println!("cargo::rustc-link-arg=-Wl,-soname,libbigmul_gmp.so.0");
        // Keeps `bigmul_*` out of the exports. Link-time optimisation would undo it.
        println!("cargo::rustc-link-arg=-Wl,--exclude-libs,ALL");
        // Unloading would strand the cached workspace.
        println!("cargo::rustc-link-arg=-Wl,-z,nodelete");
    }
}

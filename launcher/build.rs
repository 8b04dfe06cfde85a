//! Sets the launcher's link flags. It starts in the environment that was meant for its program, so
//! it too needs only the C library.

include!("../packaging/link_flags.rs");

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_OS").as_deref() == Ok("linux") {
        link_without_libgcc_s();
    }
}

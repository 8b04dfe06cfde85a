//! Linking the harness to the library, in each system's way.

use crate::{Platform, System, command::write_atomically, root};
use std::{
    io::ErrorKind,
    os::unix::fs::symlink,
    path::{Path, PathBuf},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linkage {
    Shared,
    Static,
}

/// Makes a program of `object` in `dir`, with all that it loads beside it, and returns its path.
pub(crate) fn link(
    platform: &Platform,
    linkage: Linkage,
    object: &Path,
    has_gmp: bool,
    dir: &Path,
) -> PathBuf {
    let (system, libraries) = (platform.system(), platform.library_dir());
    let place_beside = |library: &str, name: &str| {
        if let Err(error) = symlink(libraries.join(library), dir.join(name)) {
            assert_eq!(error.kind(), ErrorKind::AlreadyExists, "{error}");
        }
    };
    let mut program = dir.join(if linkage == Linkage::Shared { "shared" } else { "static" });
    let mut linker = platform.c_compiler();
    linker.arg(object);
    match (linkage, system) {
        (Linkage::Static, _) => linker.arg(libraries.join("libbigmul.a")),
        (Linkage::Shared, System::Windows) => linker.arg(libraries.join("libbigmul.dll.a")),
        (Linkage::Shared, System::Glibc | System::Musl) => {
            place_beside("libbigmul.so", "libbigmul.so.0");
            linker.arg(libraries.join("libbigmul.so")).arg(format!("-Wl,-rpath,{}", dir.display()))
        }
    };
    linker.args(has_gmp.then_some("-lgmp")).args(["-lm", "-pthread"]);
    match system {
        System::Glibc => _ = linker.arg("-ldl"),
        // Debian's `musl-gcc` has only glibc's unwinder, which asks for this when it first runs.
        System::Musl => _ = linker.arg("-Wl,--defsym=_dl_find_object=abort"),
        System::Windows => {
            program.set_extension("exe");
            // A child is told addresses in its parent's image.
            linker.args(["-static", "-Wl,--disable-dynamicbase"]);
            linker.args(["-lntdll", "-luserenv", "-lws2_32", "-ldbghelp"]);
            place_beside("bigmul.dll", "bigmul.dll");
            let copy = std::fs::copy(libraries.join("bigmul.dll"), dir.join("plugin.dll"));
            copy.expect("the DLL was built");
            let mut stand_in = platform.c_compiler();
            stand_in.arg("-shared").arg(root().join("c-tests/c/programs/bcryptprimitives.c"));
            write_atomically(&mut stand_in, &dir.join("bcryptprimitives.dll"));
        }
    }
    write_atomically(&mut linker, &program);
    program
}

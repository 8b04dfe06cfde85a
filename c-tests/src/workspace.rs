//! Where things are, and the release build that C programs link.

use crate::run;
use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
    sync::OnceLock,
};

/// The top of the repository.
pub fn root() -> &'static Path {
    let root =
        Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("c-tests is in the repository");
    // Cargo keeps what it built in another checkout if the target directory was copied or moved.
    assert!(
        std::env::var_os("CARGO_MANIFEST_DIR").is_none_or(|now| Path::new(&now).starts_with(root)),
        "the harness was built for {}; run `cargo clean -p bigmul-c-tests`",
        root.display()
    );
    root
}

/// `OUT_DIR` is `TARGET_DIR/PROFILE/build/PACKAGE/out`.
fn target_dir() -> &'static Path {
    Path::new(env!("OUT_DIR")).ancestors().nth(4).expect("OUT_DIR is inside the target directory")
}

/// The directory of the release libraries, after a `cargo build --release`. `cargo test` does not
/// build them itself. It is the ordinary one, so that the tests and `make` share one build.
pub fn release_dir() -> &'static Path {
    static DIR: OnceLock<PathBuf> = OnceLock::new();
    DIR.get_or_init(|| {
        run(Command::new(env!("CARGO"))
            .args(["build", "--release", "--target-dir"])
            .arg(target_dir())
            .current_dir(root()));
        target_dir().join("release")
    })
}

/// A directory for one test's files. It keeps what earlier runs left.
pub fn scratch_dir(name: &str) -> PathBuf {
    let dir = target_dir().join("tmp").join(name);
    fs::create_dir_all(&dir).expect("the target directory is writable");
    dir
}

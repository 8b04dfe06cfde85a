//! A Rust crate that depends on bigmul by a git URL.

use crate::support::*;
use bigmul_c_tests::{release_dir, root, run};
use std::{env, fs, path::PathBuf, process::Command};

const MAIN: &str = r#"
fn main() {
    let mut product = [0; 2];
    bigmul::mul(&mut product, &[220629012020], &[314159265358]).unwrap();
    println!("{}", u128::from(product[1]) << 64 | u128::from(product[0]));
}
"#;

/// A repository of the working tree as it is now. The same files give the same commit.
fn snapshot() -> PathBuf {
    let repository = empty_dir("snapshot.git");
    let git = |arguments: &[&str]| {
        let mut git = Command::new("git");
        git.current_dir(root()).env_clear().env("PATH", env::var_os("PATH").unwrap());
        git.env("GIT_DIR", &repository).env("GIT_WORK_TREE", root());
        for role in ["AUTHOR", "COMMITTER"] {
            for (field, value) in [("NAME", "test"), ("EMAIL", ""), ("DATE", "@0 +0000")] {
                git.env(format!("GIT_{role}_{field}"), value);
            }
        }
        run(git.args(arguments));
    };
    git(&["init"]);
    git(&["add", "--all"]);
    git(&["commit", "--message=snapshot"]);
    repository
}

#[test]
fn a_crate_depends_on_bigmul_by_git_url() {
    if !has_tool("git") {
        return;
    }
    let dir = empty_dir("rust-user");
    // Unoptimised, and with the checkout's versions and target directory, to reuse what is built.
    let manifest = format!(
        r#"
        package = {{ name = "rust-user", edition = "2024" }}
        dependencies.bigmul.git = "file://{}"
        profile.release.package.bigmul = {{ opt-level = 0, codegen-units = 16 }}
        profile.release.codegen-units = 1
        profile.release.panic = "abort"
        [workspace]
        "#,
        snapshot().display()
    );
    fs::write(dir.join("Cargo.toml"), manifest).unwrap();
    fs::copy(root().join("Cargo.lock"), dir.join("Cargo.lock")).unwrap();
    fs::create_dir(dir.join("src")).unwrap();
    fs::write(dir.join("src/main.rs"), MAIN).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--release", "--target-dir"]).arg(release_dir().parent().unwrap());
    assert_eq!(run(cargo.current_dir(&dir)), "69312648332864551603160\n");
}

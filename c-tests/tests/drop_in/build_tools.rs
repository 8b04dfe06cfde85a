//! Finding the installed libraries with CMake, Meson and pkg-config.

use crate::support::*;
use bigmul_c_tests::{Platform, run};
use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

pub fn needs_shared_bigmul(program: &Path) -> bool {
    run(Command::new("readelf").arg("--dynamic").arg(program)).contains("[libbigmul")
}

/// The program runs without help to find its libraries, and GMP's products reach us if they should.
#[track_caller]
pub fn check_program(program: &Path, replaces_gmp: bool, is_shared: bool) {
    let mut command = Platform::default().command(program);
    let (_, report) = outputs(command.env_remove("LD_LIBRARY_PATH").env("BIGMUL_STATS", "1"));
    assert_eq!(!rows(&report).is_empty(), replaces_gmp, "{program:?}: {report}");
    assert_eq!(needs_shared_bigmul(program), is_shared, "{program:?}");
}

/// A program's name says how it was linked.
fn check_programs(dir: &Path, names: &[&str]) {
    for name in names.iter().filter(|name| !name.contains("gmp") || has_gmp()) {
        check_program(&dir.join(name), name.contains("gmp"), !name.ends_with("static"));
    }
}

fn cmake(project: &str, dir: &Path, prefix: &Path) -> Command {
    let mut cmake = Command::new("cmake");
    cmake.arg(source(project)).arg(format!("-DCMAKE_PREFIX_PATH={}", prefix.display()));
    cmake.current_dir(dir);
    cmake
}

pub fn cmake_build(project: &str, name: &str, prefix: &Path) -> PathBuf {
    let dir = empty_dir(name);
    run(&mut cmake(project, &dir, prefix));
    run(Command::new("cmake").args(["--build", "."]).current_dir(&dir));
    dir
}

#[test]
fn cmake_finds_the_package_and_refuses_an_unknown_component() {
    if !has_tool("cmake") {
        return;
    }
    let dir = cmake_build("cmake_user", "cmake", prefix());
    check_programs(&dir, &["bigmul", "bigmul_static", "with_gmp", "with_gmp_static"]);
    check_programs(&dir, &["through_gmp", "through_gmp_static"]);
    // Only a newer CMake builds these.
    if dir.join("through_late_gmp").exists() {
        check_programs(&dir, &["through_late_gmp", "through_late_gmp_static"]);
    }

    let output = cmake("cmake_user", &dir, prefix()).arg("-DCOMPONENT=mpfr").output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(!output.status.success() && message.contains("no component 'mpfr'"), "{message}");
}

#[test]
fn cmake_finds_the_libraries_through_pkg_config() {
    if has_gmp() && has_tool("cmake") && has_tool("pkg-config") {
        let dir = cmake_build("cmake_pkg_config_user", "cmake-pkg-config", prefix());
        check_programs(&dir, &["bigmul", "with_gmp"]);
    }
}

#[test]
fn meson_finds_the_shared_libraries_and_the_archives() {
    if !has_gmp() || !has_tool("meson") || !has_tool("pkg-config") {
        return;
    }
    let dir = empty_dir("meson");
    run(Command::new("meson")
        .arg("setup")
        .args([&dir, &source("meson_user")])
        .env("PKG_CONFIG_PATH", prefix().join("lib/pkgconfig")));
    run(Command::new("meson").arg("compile").current_dir(&dir));
    check_programs(&dir, &["bigmul", "bigmul_static", "with_gmp", "with_gmp_static"]);
}

#[test]
fn a_gmp_in_its_own_prefix_keeps_its_flags() {
    if !has_tool("pkg-config") {
        return;
    }
    let dir = empty_dir("own-gmp");
    let package = "Name: gmp\nDescription:\nVersion: 6.3.0\n\
                   Cflags: -I/own/include\nLibs: -L/own/lib -lgmp\n";
    fs::write(dir.join("gmp.pc"), package).unwrap();
    let search_path = env::join_paths([dir, prefix().join("lib/pkgconfig")]).unwrap();
    let flags = run(Command::new("pkg-config")
        .args(["--cflags", "--libs", "bigmul-gmp"])
        .env("PKG_CONFIG_PATH", search_path));
    assert!(flags.contains("-I/own/include") && flags.contains("-L/own/lib"), "{flags}");
    assert!(flags.trim_end().ends_with("-lgmp"), "{flags}");
}

#[test]
fn a_gmp_too_old_for_pkg_config_is_linked_by_name() {
    if !has_gmp() || !has_tool("pkg-config") {
        return;
    }
    let dir = empty_dir("old-gmp");
    // This hides the system's gmp.pc.
    let only_ours =
        [("PKG_CONFIG_LIBDIR", dir.join("lib/pkgconfig")), ("PKG_CONFIG_PATH", "".into())];
    run(make().arg("install").arg(format!("prefix={}", dir.display())).envs(only_ours.clone()));
    let flags = run(Command::new("pkg-config").args(["--libs", "bigmul-gmp"]).envs(only_ours));
    assert!(flags.trim_end().ends_with("-lbigmul_gmp -lgmp"), "{flags}");
}

//! The recipes for macOS, with a false `uname` and with stand-ins that log how Apple's tools are
//! called. Whether those tools accept the calls, only a Mac can tell.

use crate::{
    make_targets::{checkout, make_in, write_script},
    support::*,
};
use bigmul_c_tests::run;
use std::{env, fs, path::PathBuf};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Logs its call, and makes an empty program of the file after `-o`.
const STAND_IN: &str = r#"echo "${0##*/} $*" >>log
while [ $# -gt 1 ]; do
  if [ "$1" = -o ]; then echo '#!/bin/sh' >"$2" && chmod +x "$2"; fi
  shift
done"#;

struct Mac(PathBuf);

impl Mac {
    fn new(name: &str) -> Self {
        let dir = checkout(name);
        let (tools, release) = (dir.join("tools"), dir.join("target/release"));
        fs::create_dir(&tools).unwrap();
        write_script(&tools.join("uname"), r#"[ "$1" = -m ] && echo arm64 || echo Darwin"#);
        for tool in ["cargo", "cc", "codesign", "install_name_tool", "strip", "tar"] {
            write_script(&tools.join(tool), STAND_IN);
        }
        for absent in ["ld", "nm", "objcopy", "ldconfig", "realpath", "readlink"] {
            write_script(&tools.join(absent), "exit 1");
        }
        fs::remove_dir_all(&release).unwrap();
        fs::create_dir(&release).unwrap();
        for library in ["libbigmul.dylib", "libbigmul.a"] {
            fs::write(release.join(library), library).unwrap();
        }
        Self(dir)
    }

    /// The calls that `make` made of the stand-ins.
    fn make(&self, arguments: &[&str]) -> String {
        let (log, path) = (self.0.join("log"), env::var("PATH").unwrap());
        fs::write(&log, "").unwrap();
        let mut make = make_in(&self.0);
        make.env("PATH", format!("{}/tools:{path}", self.0.display()));
        run(make.args(["CARGO=cargo", "CC=cc"]).args(arguments));
        fs::read_to_string(log).unwrap()
    }
}

#[test]
fn make_builds_no_drop_in_and_links_the_dylib() {
    let mac = Mac::new("macos-build");
    let log = mac.make(&[]);
    assert!(
        log.starts_with("cargo build --release -p bigmul\n") && !log.contains("-falign"),
        "{log}"
    );
    let run_path = format!("-rpath -Xlinker {}/target/release -lbigmul", mac.0.display());
    for target in ["run", "pi", "mersenne"] {
        assert!(mac.make(&[target]).contains(&run_path), "{target}");
    }
    mac.make(&["bench"]);
    assert_eq!(fs::read_to_string(mac.0.join("build/libbigmul.dylib")).unwrap(), "libbigmul.dylib");
}

#[test]
fn install_names_and_signs_the_dylib_and_uninstall_removes_all() {
    let mac = Mac::new("macos-install");
    let variables = ["prefix=/opt/my tools", "DESTDIR=stage"];
    let log = mac.make(&[&["install-strip"], &variables[..]].concat());
    let file = format!("stage/opt/my tools/lib/libbigmul.{VERSION}.dylib.new");
    let calls = format!(
        "install_name_tool -id /opt/my tools/lib/libbigmul.0.dylib {file}\n\
         strip -x {file}\ncodesign --force --sign - {file}\n"
    );
    assert!(log.contains(&calls) && log.matches("install_name_tool").count() == 1, "{log}");

    let prefix = mac.0.join("stage/opt/my tools");
    assert_eq!(files_under(&prefix.join("bin")), LAB_PROGRAMS);
    let lib = prefix.join("lib");
    let files = files_under(&lib);
    assert!(!files.iter().any(|file| file.contains("gmp") || file.contains(".so")), "{files:?}");
    let read = |file: &str| fs::read_to_string(lib.join(file)).unwrap();
    for link in ["libbigmul.dylib", "libbigmul.0.dylib", "bigmul/libbigmul.dylib"] {
        assert_eq!(read(link), "libbigmul.dylib");
    }
    assert_eq!(read("libbigmul.a"), "libbigmul.a");
    let cmake = read("cmake/bigmul/bigmul-config.cmake");
    assert!(cmake.contains(&format!("/lib${{file}}.{VERSION}.dylib\"")), "{cmake}");
    assert!(cmake.contains("SONAME \"/opt/my tools/lib/lib${file}.0.dylib\""), "{cmake}");

    mac.make(&[&["uninstall"], &variables[..]].concat());
    assert_eq!(files_under(&prefix), [""; 0]);
}

#[test]
fn the_tarball_is_packed_by_bsd_tar_with_a_movable_dylib() {
    let log = Mac::new("macos-dist").make(&["dist"]);
    assert!(log.contains("install_name_tool -id @rpath/libbigmul.0.dylib "), "{log}");
    let tar = log.lines().last().unwrap();
    assert!(tar.starts_with("tar --no-xattrs --uid 0 --gid 0 "), "{tar}");
    assert!(tar.contains(&format!("build/bigmul-{VERSION}-arm64-macos.tar.gz")), "{tar}");
}

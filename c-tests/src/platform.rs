//! The machine, real or emulated, that C programs are built for and run on.

use crate::{release_dir, root};
use std::{
    env,
    path::{Path, PathBuf},
    process::Command,
};

/// The default is this machine, with the libraries of `cargo build --release`.
#[derive(Clone, Debug, Default)]
pub struct Platform {
    /// The target triple of a cross build.
    pub target: Option<String>,
    /// The emulator, with its arguments.
    pub runner: Vec<String>,
    /// Where the libraries are, if they were built some other way.
    pub library_dir: Option<PathBuf>,
    /// Further flags for compiling and linking.
    pub flags: Vec<String>,
    /// Behave as if GMP were not installed.
    pub without_gmp: bool,
}

/// What lies between a program and the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Glibc,
    Musl,
    Windows,
}

impl System {
    /// The suites that cannot run here.
    pub fn suites_left_out(self) -> &'static [&'static str] {
        match self {
            Self::Glibc => &["microsoft_windows"],
            // Debian has no unwinder for musl.
            Self::Musl => &["unwinding", "microsoft_windows"],
            // They need `fork`, signals or limits on resources.
            Self::Windows => &["footprint", "forks_and_jumps", "signals"],
        }
    }
}

impl Platform {
    pub fn system(&self) -> System {
        match self.target.as_deref().unwrap_or(env!("TARGET")) {
            triple if triple.contains("windows") => System::Windows,
            triple if triple.contains("musl") => System::Musl,
            _ => System::Glibc,
        }
    }

    /// The C compiler, with warnings as errors and `include/` on its path.
    pub fn c_compiler(&self) -> Command {
        self.compiler(false)
    }

    /// As [`Self::c_compiler`], for C++.
    pub fn cxx_compiler(&self) -> Command {
        self.compiler(true)
    }

    fn compiler(&self, is_cxx: bool) -> Command {
        let mut command = cc::Build::new()
            .cargo_metadata(false)
            .host(env!("TARGET"))
            .target(self.target.as_deref().unwrap_or(env!("TARGET")))
            .cpp(is_cxx)
            .opt_level(1)
            .debug(false)
            .include(root().join("include"))
            .get_compiler()
            .to_command();
        command.args(["-Wall", "-Wextra", "-Werror"]).args(&self.flags);
        command
    }

    /// Whether programs can link GMP. With `BIGMUL_REQUIRE_GMP` set, they must, unless cross-built.
    pub fn has_gmp(&self) -> bool {
        if self.without_gmp {
            return false;
        }
        let probe =
            self.c_compiler().args(["-E", "-include", "gmp.h", "-xc", "/dev/null"]).output();
        let found = probe.is_ok_and(|output| output.status.success());
        let required = self.target.is_none() && env::var_os("BIGMUL_REQUIRE_GMP").is_some();
        assert!(found || !required, "BIGMUL_REQUIRE_GMP is set, but gmp.h was not found");
        found
    }

    pub fn library_dir(&self) -> &Path {
        self.library_dir.as_deref().unwrap_or_else(|| release_dir())
    }

    /// Runs `program` on this platform, free of the caller's `BIGMUL_*` variables.
    pub fn command(&self, program: &Path) -> Command {
        let mut command = match self.runner.split_first() {
            None => Command::new(program),
            Some((emulator, arguments)) => {
                let mut command = Command::new(emulator);
                command.args(arguments).arg(program);
                command
            }
        };
        for (name, _) in env::vars_os() {
            if name.as_encoded_bytes().starts_with(b"BIGMUL_") {
                command.env_remove(name);
            }
        }
        command
    }
}

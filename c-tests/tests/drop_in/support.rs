//! The unpacked tarball, and building and running programs against it.

use bigmul_c_tests::{Platform, announce, release_dir, root, run, scratch_dir};
use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
    sync::OnceLock,
};

/// The names that `BIGMUL_REPLACE` takes and `bigmul-run --check` prints.
pub const OPERATIONS: [&str; 7] = ["mul", "div", "sqrt", "text", "powm", "gcd", "divexact"];

/// The same for GMP's inner loops.
pub const LOOPS: [&str; 6] = ["rows", "sums", "shifts", "copies", "div_1", "redc"];

/// Whether the loops are replaced on this CPU.
pub fn has_fast_loops() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("adx") && is_x86_feature_detected!("avx2");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

pub fn empty_dir(name: &str) -> PathBuf {
    let name = format!("drop-in/{name}");
    fs::remove_dir_all(scratch_dir(&name)).unwrap();
    scratch_dir(&name)
}

pub fn source(name: &str) -> PathBuf {
    root().join("c-tests/c/drop_in").join(name)
}

pub const LAB_PROGRAMS: [&str; 3] = ["bigmul-bench", "bigmul-plot", "bigmul-tune"];

fn make_with_lab_in(dir: &Path) -> Command {
    let mut make = Command::new("make");
    make.current_dir(root()).args(["--silent", "--assume-old=lib", "--assume-old=lab"]);
    make.env("CARGO_TARGET_DIR", release_dir().parent().unwrap()).env_remove("MAKEFLAGS");
    make.arg(format!("LAB_DIR={}", dir.display()));
    make
}

/// `make` on the libraries that the tests have built, and on the benchmark. Copies of that stand in
/// for the plotter and the tuner, which take minutes to build; `make test-bench` has the real ones.
pub fn make() -> Command {
    static LAB: OnceLock<PathBuf> = OnceLock::new();
    make_with_lab_in(LAB.get_or_init(|| {
        let dir = empty_dir("lab");
        run(make_with_lab_in(&dir).args(["bench-build", "CFLAGS=-O0"]));
        for program in &LAB_PROGRAMS[1..] {
            fs::copy(dir.join(LAB_PROGRAMS[0]), dir.join(program)).unwrap();
        }
        dir
    }))
}

pub fn files_under(dir: &Path) -> Vec<String> {
    let listing = run(Command::new("find").arg(dir).args(["!", "-type", "d", "-printf", "%P\n"]));
    let mut files: Vec<_> = listing.lines().map(String::from).collect();
    files.sort();
    files
}

/// What `make dist` packs, unpacked under another name, which has a space in it.
pub fn prefix() -> &'static Path {
    static PREFIX: OnceLock<PathBuf> = OnceLock::new();
    PREFIX.get_or_init(|| {
        let build_dir = format!("BUILD_DIR={}", empty_dir("dist").display());
        let tarball = run(make().args(["dist", &build_dir]));
        let prefix = empty_dir("unpacked here");
        run(Command::new("tar")
            .args(["--strip-components=1", "-xf", tarball.trim()])
            .current_dir(&prefix));
        prefix
    })
}

pub fn preload_library() -> PathBuf {
    release_dir().join("libbigmul_gmp.so")
}

pub fn pkg_config(lib_dir: &Path, arguments: &[&str]) -> Vec<String> {
    let mut command = Command::new("pkg-config");
    command.env("PKG_CONFIG_PATH", lib_dir.join("pkgconfig")).args(["--cflags", "--libs"]);
    // A space in a path comes escaped.
    let flags = run(command.args(arguments)).replace("\\ ", "\0");
    flags.split_whitespace().map(|flag| flag.replace('\0', " ")).collect()
}

/// Builds a program of `c/drop_in`, dropping unused libraries as many distributions do.
pub fn build(file: &str, name: &str, flags: &[impl AsRef<str>]) -> PathBuf {
    let platform = Platform::default();
    let mut compiler =
        if file.ends_with(".c") { platform.c_compiler() } else { platform.cxx_compiler() };
    let program = scratch_dir("drop-in/programs").join(name);
    compiler.arg(source(file)).arg("-Wl,--as-needed,--fatal-warnings");
    run(compiler.args(flags.iter().map(AsRef::as_ref)).arg("-o").arg(&program));
    program
}

/// Runs `program` with no `BIGMUL_*` variables, where the loader finds the unpacked libraries.
pub fn command(program: impl AsRef<Path>) -> Command {
    let mut command = Platform::default().command(program.as_ref());
    command.env("LD_LIBRARY_PATH", prefix().join("lib"));
    command
}

pub fn preloaded(program: impl AsRef<Path>) -> Command {
    let mut command = Platform::default().command(program.as_ref());
    // The loader splits LD_PRELOAD at spaces, but not its search path.
    command.env("LD_PRELOAD", "libbigmul_gmp.so").env("LD_LIBRARY_PATH", release_dir());
    command
}

/// `bigmul-run OPTION… PROGRAM`.
pub fn launched(options: &[&str], program: impl AsRef<Path>) -> Command {
    let mut command = Platform::default().command(&prefix().join("bin/bigmul-run"));
    command.args(options).arg(program.as_ref());
    command
}

/// The standard output and error of a command that must succeed.
#[track_caller]
pub fn outputs(command: &mut Command) -> (String, String) {
    let output = command.output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert!(output.status.success(), "{command:?}: {}\n{stdout}{stderr}", output.status);
    (stdout, stderr)
}

/// One line of the table that `BIGMUL_STATS` prints.
#[derive(Debug, PartialEq)]
pub struct Row<'a> {
    pub call: &'a str,
    pub least_limbs: u64,
    pub algorithm: &'a str,
    pub calls: u64,
}

pub fn rows(report: &str) -> Vec<Row<'_>> {
    let row = |line| match str::split_whitespace(line).collect::<Vec<_>>()[..] {
        ["bigmul:", call, least, "..", _most, algorithm, calls, _seconds, _share] => Some(Row {
            call,
            least_limbs: least.parse().ok()?,
            algorithm,
            calls: calls.parse().ok()?,
        }),
        _ => None,
    };
    report.lines().filter_map(row).collect()
}

pub fn has_gmp() -> bool {
    static FOUND: OnceLock<bool> = OnceLock::new();
    *FOUND.get_or_init(|| {
        let found = Platform::default().has_gmp();
        if !found {
            announce("GMP is not installed: the drop-in tests that need it are skipped");
        }
        found
    })
}

/// Where GMP is required, so is every tool that these tests use.
pub fn has_tool(name: &str) -> bool {
    let found = Command::new(name).arg("--version").output().is_ok();
    if !found {
        assert!(std::env::var_os("BIGMUL_REQUIRE_GMP").is_none(), "{name} is not installed");
        announce(&format!("{name} is not installed: a drop-in test is skipped"));
    }
    found
}

/// `mpz_only.c` on GMP alone.
pub fn plain_mpz_program() -> &'static Path {
    static PROGRAM: OnceLock<PathBuf> = OnceLock::new();
    PROGRAM.get_or_init(|| build("mpz_only.c", "mpz-plain", &["-lgmp"]))
}

/// Runs `mpz_only.c` in some form on short numbers, with statistics, and returns its standard error.
/// The results must be GMP's.
#[track_caller]
pub fn check_small_mpz_program(command: &mut Command, calls_arrive: bool) -> String {
    static EXPECTED: OnceLock<String> = OnceLock::new();
    let expected = EXPECTED.get_or_init(|| run(Command::new(plain_mpz_program()).arg("200")));
    let (results, report) = outputs(command.arg("200").env("BIGMUL_STATS", "1"));
    assert_eq!(&results, expected);
    assert_eq!(!rows(&report).is_empty(), calls_arrive, "{report}");
    report
}

/// Links the installed GMP's archive into a library that binds its own calls, as Ubuntu's does. The
/// archive is compiled for programs, so its variables must be bound too.
pub fn relink_gmp(dir: &Path, soname: &str, flags: &[&str]) -> bool {
    let mut compiler = Platform::default().c_compiler();
    compiler.arg(source("standard_streams.c")).args(["-shared", "-fPIC", "-Wl,-Bsymbolic"]);
    compiler.arg(format!("-Wl,-soname,{soname},--wrap=stdin,--wrap=stdout,--wrap=stderr"));
    compiler.args(["-Wl,--whole-archive", "-l:libgmp.a", "-Wl,--no-whole-archive"]).args(flags);
    let output = compiler.arg("-o").arg(dir.join(soname)).output().unwrap();
    if !output.status.success() {
        assert!(std::env::var_os("BIGMUL_REQUIRE_GMP").is_none(), "{output:?}");
        announce("libgmp.a does not link into a shared library: a drop-in test is skipped");
    }
    output.status.success()
}

/// A directory with such a `libgmp.so.10`.
pub fn symbolic_gmp() -> Option<&'static Path> {
    static DIR: OnceLock<Option<PathBuf>> = OnceLock::new();
    let build = || Some(empty_dir("symbolic")).filter(|dir| relink_gmp(dir, "libgmp.so.10", &[]));
    DIR.get_or_init(|| has_gmp().then(build)?).as_deref()
}

/// The names that `nm` lists with these flags.
pub fn symbols(file: &Path, flags: &[&str]) -> Vec<String> {
    let listing = run(Command::new("nm").args(flags).arg("--format=just-symbols").arg(file));
    listing.lines().map(String::from).collect()
}

//! Building the C harness and running its suites.

use crate::{
    Linkage, Platform, System,
    command::{command_line, write_atomically},
    linking, root, run, scratch_dir,
};
use std::{
    fs,
    hash::{DefaultHasher, Hash, Hasher},
    path::PathBuf,
    process::Command,
    sync::Mutex,
};

/// From the least capable to the most.
pub const BACKENDS: [&str; 5] = ["portable", "adx", "avx2", "avx512ifma", "neon"];

/// Which cases of a suite to run.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub quick: bool,
    pub algorithm: Option<String>,
    pub seed: Option<u64>,
}

/// The harness, linked and ready to run.
pub struct Harness {
    platform: Platform,
    program: PathBuf,
    /// The back ends that the CPU has, the most capable last.
    pub backends: Vec<&'static str>,
}

/// The names of the files in `c/suites` that can run on a system.
pub fn suites(system: System) -> Vec<String> {
    let stem = |path: &PathBuf| Some(path.file_stem()?.to_str()?.to_owned());
    let all = files_in("c-tests/c/suites").into_iter().filter_map(|path| stem(&path));
    all.filter(|suite| !system.suites_left_out().contains(&suite.as_str())).collect()
}

impl Harness {
    pub fn build(platform: Platform, linkage: Linkage) -> Self {
        Self::build_for(platform, linkage, &BACKENDS)
    }

    /// Looks only for the `wanted` back ends, since each look may boot an emulator.
    pub fn build_for(platform: Platform, linkage: Linkage, wanted: &[&'static str]) -> Self {
        let library_dir = platform.library_dir();
        let has_gmp = platform.has_gmp();
        let object = compile(&platform, has_gmp);
        let dir = scratch_dir(&format!("harness-{:x}", hash((&object, library_dir))));
        let program = linking::link(&platform, linkage, &object, has_gmp, &dir);

        let mut harness = Self { platform, program, backends: Vec::new() };
        let selects = |name: &&str| {
            run(harness.command().env("BIGMUL_ISA", name).arg("--isa")).trim() == *name
        };
        harness.backends = wanted.iter().copied().filter(selects).collect();
        harness
    }

    pub fn command(&self) -> Command {
        let mut command = self.platform.command(&self.program);
        // The emulator copies into its guest only what it is told of.
        command.env("AVX512_FILES", drop_in(&self.platform));
        command
    }

    pub fn best_backend(&self) -> &'static str {
        self.backends.last().expect("every CPU has the portable back end")
    }

    /// What the results are compared with.
    pub fn reference(&self) -> String {
        run(self.command().arg("--reference")).trim().to_owned()
    }

    /// Every back end, except for the suites that are too slow to repeat.
    pub fn backends_for(&self, suite: &str) -> &[&'static str] {
        let skipped = if suite.starts_with("huge") { self.backends.len() - 1 } else { 0 };
        &self.backends[skipped..]
    }

    /// Runs `SUITE` or `SUITE/TEST`.
    pub fn suite(&self, suite: &str, backend: &str, selection: &Selection) -> Command {
        let mut command = self.command();
        command.env("BIGMUL_ISA", backend).args(selection.quick.then_some("--quick"));
        command.args(selection.algorithm.iter().map(|name| format!("--algorithm={name}")));
        command.args(selection.seed.map(|seed| format!("--seed={seed}"))).arg(suite);
        command
    }
}

/// One object for the whole harness, kept until a source, a header or a flag changes.
fn compile(platform: &Platform, has_gmp: bool) -> PathBuf {
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _guard = ONE_AT_A_TIME.lock();

    let mut files = ["c-tests/c/support", "include"].map(files_in).concat();
    let source = |suite| root().join(format!("c-tests/c/suites/{suite}.c"));
    files.extend(suites(platform.system()).into_iter().map(source));
    let mut compiler = platform.c_compiler();
    compiler
        .args(["-std=gnu11", "-D_GNU_SOURCE", "-g1", "-r", "-nostdlib"])
        .arg(concat!("-DPACKAGE_VERSION=\"", env!("CARGO_PKG_VERSION"), "\""))
        .args(has_gmp.then_some("-DHAVE_GMP"))
        .arg(format!("-DDROP_IN={:?}", drop_in(platform)))
        .arg("-I")
        .arg(root().join("c-tests/c/support"))
        .args(files.iter().filter(|file| file.extension().is_some_and(|e| e == "c")));

    let name = format!("{:x}.o", hash(command_line(&compiler)));
    let object = scratch_dir("harness-objects").join(name);
    let modified = |path: &PathBuf| fs::metadata(path).and_then(|data| data.modified()).ok();
    if files.iter().any(|file| modified(file) >= modified(&object)) {
        write_atomically(&mut compiler, &object);
    }
    object
}

/// The suite `secrets` loads it by name.
fn drop_in(platform: &Platform) -> PathBuf {
    platform.library_dir().join("libbigmul_gmp.so")
}

fn files_in(dir: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(root().join(dir)).expect("the directory is in the repository");
    let mut files: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    files.sort();
    files
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

//! Measures where one method overtakes another, and writes a file for `BIGMUL_TUNING`.

mod operations;
mod probes;
mod timing;
mod walk;

use bigmul::internals::{
    arch::Backend,
    tuning::{Key, NEVER, Tuning, file},
};
use probes::Probe;
use std::{env, fs, io, path::Path, process::ExitCode, time::Instant};

const USAGE: &str = "Usage: bigmul-tune [FILE]
Measures the thresholds of the present back end, which BIGMUL_ISA selects, and writes them to FILE
or to standard output. BIGMUL_TUNING=FILE then loads them. The report goes to standard error.
Run it on an otherwise idle machine.";

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let path = match &arguments[..] {
        [] => None,
        [flag] if flag == "--help" || flag == "-h" => {
            println!("{USAGE}");
            return ExitCode::SUCCESS;
        }
        [path] if !path.starts_with('-') => Some(Path::new(path)),
        [.., other] => {
            eprintln!("bigmul-tune: unknown argument {other}\n{USAGE}");
            return ExitCode::from(2);
        }
    };
    let measure = || file::print(&tune(Backend::current()), Backend::current());
    let Some(path) = path else {
        print!("{}", measure());
        return ExitCode::SUCCESS;
    };
    if let Err(error) = replace(path, measure) {
        eprintln!("bigmul-tune: cannot write {}: {error}", path.display());
        return ExitCode::FAILURE;
    }
    let path = path.canonicalize().unwrap_or(path.into());
    eprintln!("To use these thresholds: export BIGMUL_TUNING='{}'", path.display());
    ExitCode::SUCCESS
}

/// Finds out first whether the file can be written, and keeps an old one until the new is whole.
fn replace(path: &Path, text: impl FnOnce() -> String) -> io::Result<()> {
    if path.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    } else if path.exists() && !path.is_file() {
        return fs::write(path, text());
    }
    let draft = path.with_added_extension("new");
    fs::write(&draft, "")?;
    fs::remove_file(&draft)?;
    fs::write(&draft, text())?;
    fs::rename(draft, path)
}

fn tune(backend: Backend) -> Tuning {
    let (builtin, start) = (*Tuning::builtin(backend), Instant::now());
    eprintln!("Tuning {}. A built-in value stays unless another clearly wins.\n", backend.name());
    eprintln!("{:28}{:>8}{:>8}  speed between the two", "threshold", "before", "after");
    let mut tuning = builtin;
    for probe in Probe::all() {
        let Key { key, place, .. } = probe.field;
        let before = probe.field.get(&tuning);
        let better = walk::improve(before, probe.lengths(), |from, to, len| {
            let [mut old, mut new] = [tuning; 2];
            (*place(&mut old), *place(&mut new)) = (from, to);
            probe.log_ratio(backend, len, [&old, &new])
        });
        let after = better.map_or(before, |(value, _)| value);
        let gain = better.map(|(_, gain)| format!("  {:.2} times", gain.exp())).unwrap_or_default();
        eprintln!("{key:28}{:>8}{:>8}{gain}", shown(before), shown(after));
        *place(&mut tuning) = after;
    }
    eprintln!("\nDone in {:.0} s.", start.elapsed().as_secs_f64());
    tuning
}

fn shown(value: usize) -> String {
    if value == NEVER { "never".into() } else { value.to_string() }
}

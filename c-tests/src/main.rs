//! Runs chosen suites of the C harness, natively or under an emulator, or soaks the library.

use bigmul_c_tests::{BACKENDS, Harness, Linkage, Platform, Selection, suites};
use std::{
    env,
    process::{Command, ExitCode},
    time::{Duration, Instant, SystemTime},
};

const USAGE: &str = "\
usage: harness [OPTION]... [SUITE[/TEST]]...
Runs the named suites, or all of them, on every back end that the CPU has.

  --isa NAME          only this back end
  --algorithm NAME    only this one of the named algorithms
  --quick             fewer and smaller cases, and not the suite `huge`
  --seed N            other random operands (default 1, or the time for --soak)
  --soak SECONDS      run `random_mix` with seed after seed; 0 runs one seed
  --static            link libbigmul.a, not libbigmul.so
  --without-gmp       check against a school product and residues
  --library-dir DIR   take the libraries from DIR, and do not build them
  --target TRIPLE     cross-compile the harness
  --runner COMMAND    run it under this emulator
  --fallback COMMAND  the same with --quick, but only if the CPU lacks the --isa
  --cflags FLAGS      compile and link it with these flags too";

#[derive(Default)]
struct Options {
    platform: Platform,
    selection: Selection,
    is_static: bool,
    isa: Option<&'static str>,
    fallback: Vec<String>,
    soak: Option<Duration>,
    suites: Vec<String>,
}

/// The former names of suites, which command lines may still have, and their current ones.
const FORMER_NAMES: [(&str, &str); 4] = [
    ("modular", "wrap_around"),
    ("moduli", "any_modulus"),
    ("win64", "microsoft_windows"),
    ("windows", "product_windows"),
];

/// Takes `SUITE` or `SUITE/TEST`.
fn with_current_name(argument: String) -> String {
    let (suite, test) = argument.split_at(argument.find('/').unwrap_or(argument.len()));
    match FORMER_NAMES.iter().find(|(former, _)| *former == suite) {
        Some((_, current)) => format!("{current}{test}"),
        None => argument,
    }
}

fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Option<Options>, String> {
    let mut options = Options::default();
    let unknown = |name: &str| format!("no option or suite is called {name} here; try --help");
    while let Some(argument) = arguments.next() {
        let mut value = || arguments.next().ok_or(format!("{argument} needs a value"));
        let words = |text: String| text.split_whitespace().map(str::to_owned).collect();
        let number = |text: String| {
            text.parse().map_err(|_| format!("{argument} takes a whole number, not {text}"))
        };
        match argument.as_str() {
            "--help" | "-h" => return Ok(None),
            "--isa" => {
                let name = value()?;
                let known = BACKENDS.into_iter().find(|backend| *backend == name);
                let choices = BACKENDS.join(", ");
                options.isa = Some(known.ok_or(format!("--isa takes {choices}, not {name}"))?);
            }
            "--algorithm" => options.selection.algorithm = Some(value()?),
            "--quick" => options.selection.quick = true,
            "--seed" => options.selection.seed = Some(number(value()?)?),
            "--soak" => options.soak = Some(Duration::from_secs(number(value()?)?)),
            "--static" => options.is_static = true,
            "--without-gmp" => options.platform.without_gmp = true,
            "--library-dir" => {
                let dir = value()?;
                let found =
                    std::fs::canonicalize(&dir).map_err(|error| format!("{dir}: {error}"))?;
                options.platform.library_dir = Some(found);
            }
            "--target" => options.platform.target = Some(value()?),
            "--runner" => options.platform.runner = words(value()?),
            "--fallback" => options.fallback = words(value()?),
            "--cflags" => options.platform.flags = words(value()?),
            _ if argument.starts_with('-') => return Err(unknown(&argument)),
            _ => options.suites.push(with_current_name(argument)),
        }
    }
    let known = suites(options.platform.system());
    let is_known = |name: &str| known.iter().any(|suite| name.split('/').next() == Some(suite));
    match options.suites.iter().find(|name| !is_known(name)) {
        Some(name) => Err(unknown(name)),
        None => Ok(Some(options)),
    }
}

fn passes(mut command: Command) -> bool {
    command.status().is_ok_and(|status| status.success())
}

fn run_suites(harness: &Harness, options: &Options) -> Result<(), String> {
    let (mut passed, mut failed) = (0, Vec::new());
    let mut chosen = options.suites.clone();
    if chosen.is_empty() {
        let system = options.platform.system();
        println!("Left out on this system: {}.", system.suites_left_out().join(", "));
        chosen = suites(system);
        if options.selection.quick {
            println!("Left out by --quick: the suite huge.");
            chosen.retain(|suite| suite != "huge");
        }
    }
    for suite in &chosen {
        for backend in harness.backends_for(suite) {
            println!("== {suite} on {backend}");
            if passes(harness.suite(suite, backend, &options.selection)) {
                passed += 1;
            } else {
                failed.push(format!("{suite} on {backend}"));
            }
        }
    }
    let place = match options.platform.runner.first() {
        Some(emulator) => format!("under {emulator}"),
        None => "on this CPU".to_owned(),
    };
    println!("{} {place}: {passed} passed, {} failed", harness.backends.join("+"), failed.len());
    if failed.is_empty() { Ok(()) } else { Err(format!("failed: {}", failed.join(", "))) }
}

/// Each seed runs in a fresh process and picks its own back end, so the seed alone replays it.
fn soak(harness: &Harness, options: &Options, duration: Duration) -> Result<(), String> {
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    let first = options.selection.seed.unwrap_or(now.as_millis() as u64);
    let start = Instant::now();
    for round in 0.. {
        let seed = first.wrapping_add(round);
        let backend = harness.backends[seed as usize % harness.backends.len()];
        let selection = Selection { seed: Some(seed), ..options.selection.clone() };
        eprint!("{:5} s  seed {seed} on {backend:10}  ", start.elapsed().as_secs());
        if !passes(harness.suite("random_mix", backend, &selection)) {
            return Err(format!(
                "to replay: make soak SECONDS=0 SEED={seed} ARGS='--isa {backend}'"
            ));
        }
        if start.elapsed() >= duration {
            println!("no wrong result from {} seeds in {} s", round + 1, start.elapsed().as_secs());
            break;
        }
    }
    Ok(())
}

/// Builds the harness for the chosen back ends, and moves to the fallback emulator if it must.
fn build(options: &mut Options) -> Result<Harness, String> {
    let linkage = if options.is_static { Linkage::Static } else { Linkage::Shared };
    let Some(isa) = options.isa else {
        return Ok(Harness::build(options.platform.clone(), linkage));
    };
    let mut harness = Harness::build_for(options.platform.clone(), linkage, &[isa]);
    if harness.backends.is_empty() && !options.fallback.is_empty() {
        println!("This CPU has no {isa}, so the harness is emulated, and runs as with --quick.");
        options.platform.runner = options.fallback.clone();
        options.selection.quick = true;
        harness = Harness::build_for(options.platform.clone(), linkage, &[isa]);
    }
    if harness.backends.is_empty() {
        return Err(format!("this CPU has no back end {isa}"));
    }
    Ok(harness)
}

fn run() -> Result<(), String> {
    let Some(mut options) = parse(env::args().skip(1))? else {
        println!("{USAGE}\n\nSuites: {}", suites(Platform::default().system()).join(" "));
        return Ok(());
    };
    let harness = build(&mut options)?;
    println!("Back ends: {}. Comparing with {}.", harness.backends.join(", "), harness.reference());
    match options.soak {
        Some(duration) => soak(&harness, &options, duration),
        None => run_suites(&harness, &options),
    }
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("harness: {message}");
            ExitCode::FAILURE
        }
    }
}

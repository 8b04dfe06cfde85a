//! Measures where one method overtakes another, and prints the table for `src/tuning.rs`.

mod crossover;
mod fields;
mod table;
mod timing;

use bigmul::internals::arch::Backend;
use std::{env, process::ExitCode, time::Instant};

const USAGE: &str = "Usage: tune
Measures the thresholds of the present back end, which BIGMUL_ISA selects, and prints its table
for src/tuning.rs. Progress goes to standard error. Run it on an otherwise idle machine.";

fn main() -> ExitCode {
    match env::args().nth(1).as_deref() {
        None => {}
        Some("--help" | "-h") => {
            println!("{USAGE}");
            return ExitCode::SUCCESS;
        }
        Some(other) => {
            eprintln!("tune: unknown argument {other}\n{USAGE}");
            return ExitCode::from(2);
        }
    }
    let (backend, start) = (Backend::current(), Instant::now());
    eprintln!("Tuning {}. At each length, + means that the new method won.", backend.name());
    let tuning = fields::measure_all(backend);
    eprintln!("Done in {:.0} s.\n", start.elapsed().as_secs_f64());
    print!("{}", table::source(backend, &tuning));
    ExitCode::SUCCESS
}

//! Draws the benchmark's CSV as an SVG picture.

mod chart;
mod outcome;
mod race;
mod speedup;
mod table;

use outcome::Result;
use std::{env, fs, io, process::ExitCode};
use table::Table;

const USAGE: &str = "Usage: bigmul-plot speedup|race INPUT.csv OUTPUT.svg
  speedup  speed as a multiple of GMP's, from `bigmul-bench --csv`
  race     time on logarithmic axes, from `bigmul-bench --csv --mode race`
An input of - is standard input. `bigmul-bench --plot OUTPUT.svg` measures and draws at once.";

fn plot(draw: fn(&Table) -> Result<String>, input: &str, output: &str) -> Result<()> {
    let read = || match input {
        "-" => io::read_to_string(io::stdin()),
        path => fs::read_to_string(path),
    };
    let read_and_draw = || draw(&Table::parse(&read()?)?);
    let svg = read_and_draw().map_err(|error| format!("{input}: {error}"))?;
    Ok(fs::write(output, svg).map_err(|error| format!("{output}: {error}"))?)
}

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let result = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["speedup", input, output] => plot(speedup::draw, input, output),
        ["race", input, output] => plot(race::draw, input, output),
        ["--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    result.map_or_else(
        |error| {
            eprintln!("bigmul-plot: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

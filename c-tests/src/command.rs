//! Running other programs.

use std::{
    fs,
    io::{self, Write},
    path::Path,
    process::{self, Command},
};

/// Runs a command that must succeed, and returns its standard output.
#[track_caller]
pub fn run(command: &mut Command) -> String {
    let line = command_line(command);
    let output = match command.output() {
        Ok(output) => output,
        Err(error) => panic!("cannot start {line}: {error}"),
    };
    let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{line}: {}\n{stdout}{stderr}", output.status);
    stdout
}

/// Runs a compiler. Another process may be using the old output, or making the same new one.
pub(crate) fn write_atomically(compiler: &mut Command, output: &Path) {
    let temporary = output.with_extension(process::id().to_string());
    run(compiler.arg("-o").arg(&temporary));
    fs::rename(temporary, output).expect("the compiler wrote its output");
}

/// Unlike `Debug`, leaves out the environment, which the `cc` crate copies in whole.
pub(crate) fn command_line(command: &Command) -> String {
    let words = [command.get_program()].into_iter().chain(command.get_args());
    words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ")
}

/// Prints a line that the test runner does not capture.
pub fn announce(line: &str) {
    // A closed standard error is no reason to fail a test.
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

//! The command line.

use crate::{check, launch};
use std::{
    ffi::{CStr, c_int},
    io::{self, Write},
};

const USAGE: &str = "\
Usage: bigmul-run [--check] [--] PROGRAM [ARGUMENT...]
       bigmul-run --help | --version

Runs PROGRAM, and whatever it starts, with the multiplication, division, square
root, radix conversion, modular power, gcd and inner loops of its shared GMP
replaced by bigmul's.

  --check                 afterwards, say which GMP the program used and what
                          was replaced, or why nothing was

  BIGMUL_REPLACE=LIST     replace only some of mul, div, sqrt, text, powm, gcd,
                          divexact, rows, sums, shifts, copies, div_1 and redc
  BIGMUL_STATS=1          print the calls and their time at exit
  BIGMUL_ALGORITHM=NAME   force a method for products, such as karatsuba or ntt
  BIGMUL_THREADS=N        threads for one large product; 0 means every core
  BIGMUL_MEMORY_LIMIT=2G  working memory of one product
  BIGMUL_ISA=NAME         cap the back end, such as avx2 or portable
";

/// Does what the words ask, and returns the status to exit with.
pub fn obey(mut words: &[&CStr]) -> Result<c_int, String> {
    let mut wants_check = false;
    while let Some(option) = words.first().filter(|word| word.to_bytes().starts_with(b"-")) {
        words = &words[1..];
        match &*option.to_string_lossy() {
            "-h" | "--help" => return print(USAGE),
            "--version" => return print(concat!("bigmul-run ", env!("CARGO_PKG_VERSION"), "\n")),
            "--check" => wants_check = true,
            "--" => break,
            other => return Err(format!("unknown option '{other}'; see bigmul-run --help")),
        }
    }
    if words.is_empty() {
        return Err("no program to run; see bigmul-run --help".into());
    }
    launch::preload()?;
    if wants_check { check::run(words) } else { Ok(launch::become_program(words)) }
}

fn print(text: &str) -> Result<c_int, String> {
    io::stdout().write_all(text.as_bytes()).map(|()| 0).map_err(|error| error.to_string())
}

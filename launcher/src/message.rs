//! The launcher's own messages.

use std::{
    fmt::Display,
    io::{self, Write},
};

/// Prints a line on standard error, which may well be closed.
pub fn say(text: impl Display) {
    _ = io::stderr().write_all(format!("bigmul-run: {text}\n").as_bytes());
}

//! What `bigmul-run --check` learns from inside the program.
//!
//! The launcher names a file, and each process appends its findings as they happen, so they outlast
//! a crash. A line is a kind and its text. The variable and the lines are private to the launcher.

use crate::{
    host::{Gmp, Reach, keeping_errno},
    operation::Operation,
};
use bigmul::drop_in::{Shown, process, with_trusted_variable};
use std::{
    ffi::CStr,
    fmt,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

const VARIABLE: &CStr = c"BIGMUL_RUN_FINDINGS";

pub const UNKNOWN_VERSION: &str = "it is not a GMP 5 or 6 with 64-bit limbs";
const UNSEEN: &str = if cfg!(target_arch = "x86_64") {
    "bigmul did not see it being loaded, as in a program built with -pg"
} else {
    "bigmul can redirect those only on x86-64"
};

fn is_on() -> bool {
    with_trusted_variable(VARIABLE, |_| ()).is_some()
}

fn note(line: fmt::Arguments<'_>) {
    with_trusted_variable(VARIABLE, |path| {
        let mut name = [0_u8; 1024];
        name[..1023].get_mut(..path.len())?.copy_from_slice(path);
        let name = CStr::from_bytes_until_nul(&name).ok()?;
        keeping_errno(|| process::append_line(name, line));
        Some(())
    });
}

pub fn at_start() {
    note(format_args!("started"));
}

/// Of several lines about one GMP in one program, the launcher believes the first.
pub fn note_gmp(gmp: Gmp<'_>, reach: Reach) {
    if !is_on() {
        return;
    }
    let program = Shown(process::name().to_bytes());
    let (kind, verdict, reason) = match reach {
        Reach::ByTheLoader => ("reached", "the loader binds its calls to bigmul", ""),
        Reach::Redirected => {
            ("reached", "it binds its own calls, so its entries were redirected to bigmul", "")
        }
        Reach::Missed(UNKNOWN_VERSION) => ("missed", "it was not redirected: ", UNKNOWN_VERSION),
        Reach::Missed(reason) => {
            ("missed", "nothing in it was replaced: it binds its own calls, and ", reason)
        }
    };
    note(format_args!("{kind}\t{program} uses {gmp}\t{verdict}{reason}"));
    for operation in Operation::ALL.into_iter().filter(|operation| operation.is_chosen()) {
        note(format_args!("chosen\t{}", operation.name()));
    }
}

pub fn note_call(operation: Operation) {
    static NOTED: [AtomicBool; Operation::ALL.len()] = [const { AtomicBool::new(false) }; _];
    let noted = &NOTED[operation as usize];
    if !noted.load(Relaxed) && !noted.swap(true, Relaxed) {
        note(format_args!("called\t{}", operation.name()));
    }
}

/// Finds the GMPs that were not seen as they were loaded.
pub fn at_exit() {
    if is_on() {
        Gmp::find_map(|gmp| {
            let reason = if gmp.is_known() { UNSEEN } else { UNKNOWN_VERSION };
            note_gmp(gmp, if gmp.calls_us() { Reach::ByTheLoader } else { Reach::Missed(reason) });
            None::<()>
        });
    }
}

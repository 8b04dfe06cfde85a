//! What `bigmul-run --check` learns from inside the program.
//!
//! The launcher names a file, and each process appends its findings as they happen, so they outlast
//! a crash. A line is a kind and its text. The variable and the lines are private to the launcher.

use crate::{
    host::{Gmp, Reach, is_first_unknown, namespaces, shown_path, version},
    operation::Operation,
};
use bigmul::drop_in::{Shown, process, with_trusted_variable};
use std::{
    ffi::CStr,
    fmt,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

const VARIABLE: &CStr = c"BIGMUL_RUN_FINDINGS";

const NOTHING: &str = "nothing in it was replaced";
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
        process::append_line(name, line);
        Some(())
    });
}

fn program() -> Shown<'static> {
    Shown(process::name().to_bytes())
}

pub fn at_start() {
    note(format_args!("started"));
}

/// Of several lines about one GMP in one program, the launcher believes the first.
pub fn note_gmp(gmp: Gmp<'_>, reach: Reach) {
    if !is_on() {
        return;
    }
    let verdict = fmt::from_fn(|formatter| match reach {
        Reach::ByTheLoader => formatter.write_str("the loader binds its calls to bigmul"),
        Reach::Redirected => {
            formatter.write_str("it binds its own calls, so its entries were redirected to bigmul")
        }
        Reach::Missed(reason) => {
            write!(formatter, "{NOTHING}: it binds its own calls, and {reason}")
        }
        Reach::LeftAlone(reason) => write!(formatter, "{NOTHING}: {reason}"),
        Reach::InDoubt => {
            write!(formatter, "its calls may have come to bigmul, though {}", version::UNKNOWN)
        }
    });
    let is_reached = matches!(reach, Reach::ByTheLoader | Reach::Redirected);
    let kind = if is_reached { "reached" } else { "missed" };
    note(format_args!("{kind}\t{} uses {gmp}\t{verdict}", program()));
    for operation in Operation::ALL.into_iter().filter(|operation| operation.is_asked_for()) {
        let kind = if operation.is_chosen() { "chosen" } else { "slower" };
        note(format_args!("{kind}\t{}", operation.name()));
    }
}

/// A function that a redirected GMP can do without, and whose entry takes no jump.
#[cfg(target_arch = "x86_64")]
pub fn note_unredirected(name: &CStr) {
    note(format_args!("unredirected\t{}", Shown(name.to_bytes())));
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
    if !is_on() {
        return;
    }
    Gmp::find_map(|gmp| {
        let reach = match gmp.reason_to_leave_alone() {
            Some(reason) if is_first_unknown() => Reach::LeftAlone(reason),
            Some(_) => Reach::InDoubt,
            None if gmp.calls_us() => Reach::ByTheLoader,
            None => Reach::Missed(UNSEEN),
        };
        note_gmp(gmp, reach);
        None::<()>
    });
    let has_others = namespaces::for_each_gmp(|path| {
        note(format_args!(
            "missed\t{} uses GMP from {}\t{NOTHING}: dlmopen loaded it into a namespace of its own, \
             which takes no preload",
            program(),
            shown_path(path)
        ));
    });
    if has_others {
        note(format_args!("namespaces"));
    }
}

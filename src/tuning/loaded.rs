//! The table that this process uses: the back end's own, or the one that `BIGMUL_TUNING` names.

use super::{file, table::Tuning};
use crate::{arch::Backend, os, settings::Shown};
use std::sync::{
    OnceLock,
    atomic::{AtomicBool, Ordering::Relaxed},
};

static LOADED: OnceLock<Tuning> = OnceLock::new();

/// The longest file, in bytes.
const MAX_BYTES: usize = 32 << 10;

impl Tuning {
    /// `None` only while another thread is reading the file. Waiting for that thread could hang,
    /// since the host may fork or jump away meanwhile.
    #[inline(always)]
    pub fn loaded() -> Option<&'static Self> {
        LOADED.get().or_else(load)
    }
}

#[cold]
fn load() -> Option<&'static Tuning> {
    // Only one thread ever sets `LOADED`, so it never waits for that cell's lock.
    static CLAIMED: AtomicBool = AtomicBool::new(false);
    if CLAIMED.swap(true, Relaxed) {
        return LOADED.get();
    }
    let backend = Backend::current();
    let read = os::with_trusted_variable(c"BIGMUL_TUNING", |path| read(path, backend));
    Some(LOADED.get_or_init(|| read.flatten().unwrap_or(*Tuning::builtin(backend))))
}

/// Says on standard error what is wrong with the file, in one line.
#[inline(never)]
fn read(path: &[u8], backend: Backend) -> Option<Tuning> {
    let (name, instead) = (Shown(path), "using the built-in thresholds");
    let parse = |room: &mut [u8]| {
        let len = os::read_file(path, room)?.len();
        Ok(match file::parse(&mut room[..len], backend) {
            Ok((tuning, warning)) => {
                warning.inspect(|warning| os::report(format_args!("{name}:{warning}")));
                Some(tuning)
            }
            Err(fault) => {
                os::report(format_args!("{name}:{fault}; {instead}"));
                None
            }
        })
    };
    os::with_file_room(MAX_BYTES, parse)
        .flatten()
        .map_err(|error| os::report(format_args!("BIGMUL_TUNING: {name}: {error}; {instead}")))
        .ok()?
}

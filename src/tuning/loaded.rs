//! The table that this process uses: the back end's own, or the one that `BIGMUL_TUNING` names.

use super::{file, table::Tuning};
use crate::{arch::Backend, os, settings::Shown};
use std::sync::{
    OnceLock,
    atomic::{AtomicBool, Ordering::Relaxed},
};

static LOADED: OnceLock<Tuning> = OnceLock::new();
#[cfg(feature = "internals")]
static ON_TRIAL: crate::memory::Slot<Tuning> = crate::memory::Slot::empty();

/// The longest file, in bytes.
const MAX_BYTES: usize = 32 << 10;

impl Tuning {
    /// `None` only while another thread is reading the file. Waiting for that thread could hang,
    /// since the host may fork or jump away meanwhile.
    #[inline(always)]
    pub fn loaded() -> Option<&'static Self> {
        #[cfg(feature = "internals")]
        if let Some(tuning) = ON_TRIAL.get() {
            return Some(tuning);
        }
        LOADED.get().or_else(load)
    }

    /// The loaded table, or the built-in one while there is none.
    #[inline(always)]
    pub fn current() -> &'static Self {
        #[cold]
        fn builtin() -> &'static Tuning {
            Tuning::builtin(Backend::current())
        }
        Self::loaded().unwrap_or_else(builtin)
    }

    /// Puts this table in the place of the loaded one, so that the tuner can time whole calls.
    #[cfg(feature = "internals")]
    pub fn put_on_trial(&'static self) {
        ON_TRIAL.set(self);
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

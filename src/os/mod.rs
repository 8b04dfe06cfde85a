//! Every call into the operating system and the C library. No type of either shows in this
//! module's interface, so a port to another system replaces only these files.
//!
//! Nothing here uses the heap or waits for a lock of ours, so it works in a forked child and when
//! memory has run out.

pub mod cores;
mod environment;
mod file;
#[allow(dead_code, reason = "`arch` sets the registers of the common CPUs itself")]
pub mod float_environment;
pub mod pages;
mod placement;
#[cfg(all(target_os = "linux", feature = "drop-in"))]
pub mod process;
#[cfg(target_os = "linux")]
mod quota;
pub mod signals;
mod standard_error;
pub mod threads;

#[cfg(feature = "drop-in")]
pub use standard_error::report_to;
pub use {
    environment::{with_trusted_variable, with_variable},
    file::read_file,
    standard_error::{abort, report},
};

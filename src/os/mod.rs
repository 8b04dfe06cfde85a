//! Every call into the operating system and the C library. No type of either shows in this
//! module's interface, which `unix/` and `windows/` both fill, file for file.
//!
//! Nothing here uses the heap or waits for a lock of ours, so it works in a forked child and when
//! memory has run out. A function whose calls may fail holds a [`KeptErrno`].

mod file;
mod standard_error;

#[cfg_attr(unix, path = "unix/cores.rs")]
#[cfg_attr(windows, path = "windows/cores.rs")]
pub mod cores;
#[cfg_attr(unix, path = "unix/environment.rs")]
#[cfg_attr(windows, path = "windows/environment.rs")]
mod environment;
#[cfg_attr(unix, path = "unix/errno.rs")]
#[cfg_attr(windows, path = "windows/errno.rs")]
mod errno;
#[cfg_attr(unix, path = "unix/handles.rs")]
#[cfg_attr(windows, path = "windows/handles.rs")]
mod handles;
#[cfg_attr(unix, path = "unix/pages.rs")]
#[cfg_attr(windows, path = "windows/pages.rs")]
pub mod pages;
#[cfg_attr(unix, path = "unix/signals.rs")]
#[cfg_attr(windows, path = "windows/signals.rs")]
pub mod signals;
#[cfg_attr(unix, path = "unix/threads.rs")]
#[cfg_attr(windows, path = "windows/threads.rs")]
pub mod threads;

#[cfg(unix)]
#[path = "unix/float_environment.rs"]
#[allow(dead_code, reason = "`arch` sets the registers of the common CPUs itself")]
pub mod float_environment;
#[cfg(unix)]
#[path = "unix/placement.rs"]
mod placement;
#[cfg(all(target_os = "linux", feature = "drop-in"))]
#[path = "unix/process.rs"]
pub mod process;
#[cfg(target_os = "linux")]
#[path = "unix/quota.rs"]
mod quota;

#[cfg(windows)]
#[path = "windows/kernel32.rs"]
mod kernel32;
#[cfg(windows)]
#[path = "windows/unloading.rs"]
pub mod unloading;

#[cfg(feature = "drop-in")]
pub use standard_error::report_to;
pub use {
    environment::{with_trusted_variable, with_variable},
    errno::KeptErrno,
    file::{read_file, with_file_room},
    standard_error::{abort, report},
};

/// The room for a worker's frames: twice what the deepest product needs. Without optimisation a kernel
/// gives every value a place of its own, and one frame can take a mebibyte.
const WORKER_STACK_BYTES: usize =
    if cfg!(any(unoptimised, debug_assertions)) { 4 << 20 } else { 256 << 10 };

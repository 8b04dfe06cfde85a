//! The program around us: its loaded objects, its GMP and its standard error.

pub mod allocator;
mod elf;
#[cfg(target_arch = "x86_64")]
mod fat;
mod gmp;
mod linked;
#[cfg(target_arch = "x86_64")]
mod loading;
pub mod namespaces;
#[cfg(target_arch = "x86_64")]
mod patch;
pub mod standard_error;
pub mod version;

pub use gmp::{Gmp, Original, Reach, is_first_unknown, shown_path};

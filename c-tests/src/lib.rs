//! Builds the release libraries and the C programs that test them; see `docs/testing.md`.
//! Everything here panics on failure, with the command and its output.

mod command;
mod harness;
mod platform;
mod workspace;

pub use command::{announce, run};
pub use harness::{BACKENDS, Harness, Linkage, Selection, suites};
pub use platform::Platform;
pub use workspace::{release_dir, root, scratch_dir};

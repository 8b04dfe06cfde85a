//! Builds the release libraries and the C programs that test them; see `docs/testing.md`.
//! Everything here panics on failure, with the command and its output.

mod command;
mod harness;
mod linking;
mod platform;
mod workspace;

pub use command::{announce, run};
pub use harness::{BACKENDS, Harness, Selection, suites};
pub use linking::Linkage;
pub use platform::{Platform, System};
pub use workspace::{release_dir, root, scratch_dir};

//! The three routes into a GMP program, and the installed files, used as a user would.

#![cfg(target_os = "linux")]

mod build_tools;
mod harmless;
mod header;
mod hosts;
mod install;
mod launcher;
mod loops;
mod macos;
mod make_targets;
mod reach;
mod routes;
mod rust_user;
mod support;
mod variables;

//! The three routes into a GMP program, and the installed files, used as a user would.

#![cfg(target_os = "linux")]

mod header;
mod hosts;
mod install;
mod routes;
mod rust_user;
mod support;
mod variables;

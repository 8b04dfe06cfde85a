//! A line on standard error that is worth printing once.

use bigmul::drop_in::report;
use std::{
    fmt,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

pub struct Warning {
    printed: AtomicBool,
}

impl Warning {
    pub const fn new() -> Self {
        Self { printed: AtomicBool::new(false) }
    }

    pub fn print(&self, message: fmt::Arguments<'_>) {
        if !self.printed.swap(true, Relaxed) {
            report(message);
        }
    }
}

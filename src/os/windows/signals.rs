//! Windows has nothing to hold back. It cancels no thread, and runs the handler of Ctrl-C on a new
//! one, which cannot take another thread out of our frames.

/// A set of signals.
#[derive(Clone, Copy)]
pub struct Signals;

impl Signals {
    pub fn without_handlers() -> Self {
        Self
    }
}

pub struct Undisturbed;

impl Undisturbed {
    pub fn begin() -> Self {
        Self
    }

    pub fn let_through(&self, _: &Signals) {}

    pub fn delays_a_signal(&self) -> bool {
        false
    }
}

pub(super) struct Uncancellable;

impl Uncancellable {
    pub fn new() -> Self {
        Self
    }
}

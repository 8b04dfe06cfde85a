//! Process-wide settings. Each reads its environment variable once, unless a call has set it.

mod spelling;

pub use spelling::{is_any_of, parse_count, parse_switch, same_name};

use crate::os;
use std::{
    ffi::CStr,
    fmt::{self, Display, Write},
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

/// A number with a default that an environment variable can replace.
pub struct Setting<Accepted = &'static str> {
    value: AtomicUsize,
    variable: &'static CStr,
    accepted: Accepted,
    default: usize,
    parse: fn(&str) -> Option<usize>,
}

const UNREAD: usize = usize::MAX;

impl<Accepted: Display> Setting<Accepted> {
    /// `accepted` completes the sentence "VARIABLE takes …". `parse` gets the value without any
    /// spaces and quotes around it. It never sees an empty value or `default`.
    pub const fn new(
        variable: &'static CStr,
        accepted: Accepted,
        default: usize,
        parse: fn(&str) -> Option<usize>,
    ) -> Self {
        Self { value: AtomicUsize::new(UNREAD), variable, accepted, default, parse }
    }

    #[inline]
    pub fn get(&self) -> usize {
        match self.value.load(Relaxed) {
            UNREAD => self.read_environment(),
            value => value,
        }
    }

    pub fn set(&self, value: usize) {
        self.value.store(value.min(UNREAD - 1), Relaxed);
    }

    #[cold]
    fn read_environment(&self) -> usize {
        os::with_variable(self.variable, |text| {
            let parsed = str::from_utf8(text).ok().and_then(|text| self.understand(text));
            let published = self.publish(parsed.unwrap_or(self.default));
            // Of several threads racing here, only the one that publishes the value complains.
            if parsed.is_none() && published.is_ok() {
                let (variable, accepted) = (Shown(self.variable.to_bytes()), &self.accepted);
                os::report(format_args!(
                    "ignoring {variable}={}; it takes {accepted}",
                    Shown(text)
                ));
            }
            published
        })
        .unwrap_or_else(|| self.publish(self.default))
        .unwrap_or_else(|earlier| earlier)
    }

    fn understand(&self, text: &str) -> Option<usize> {
        let text = text.trim_matches(spelling::is_padding);
        if text.is_empty() || same_name(text, "default") {
            return Some(self.default);
        }
        (self.parse)(text)
    }

    /// Fails with the value that a call or another thread has stored meanwhile.
    fn publish(&self, value: usize) -> Result<usize, usize> {
        let value = value.min(UNREAD - 1);
        self.value.compare_exchange(UNREAD, value, Relaxed, Relaxed).map(|_| value)
    }
}

/// Prints what a user typed, cut short and without control characters, so that it keeps to one
/// line.
pub struct Shown<'a>(pub &'a [u8]);

impl Display for Shown<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_BYTES: usize = 80;
        for chunk in self.0[..self.0.len().min(MOST_BYTES)].utf8_chunks() {
            for c in chunk.valid().chars() {
                formatter.write_char(if c.is_control() { '?' } else { c })?;
            }
            formatter.write_str(if chunk.invalid().is_empty() { "" } else { "?" })?;
        }
        formatter.write_str(if self.0.len() > MOST_BYTES { "..." } else { "" })
    }
}

const NO_LIMIT: [&str; 8] =
    ["auto", "all", "max", "maximum", "unlimited", "no limit", "inf", "infinity"];

static THREADS: Setting =
    Setting::new(c"BIGMUL_THREADS", "a whole number, or 0 or auto for every core", 1, |text| {
        parse_count(text, &["thread", "threads", "core", "cores", "cpu", "cpus"])
            .or_else(|| is_any_of(text, &NO_LIMIT).then_some(0))
            .or_else(|| parse_switch(text).map(|on| if on { 0 } else { 1 }))
            .map(worker_count)
    });

static MEMORY_LIMIT: Setting = Setting::new(
    c"BIGMUL_MEMORY_LIMIT",
    "a number of bytes with an optional unit, such as 512M, 1.5G or 2GiB, or 0 or none for no limit",
    0,
    |text| {
        let is_off = is_any_of(text, &NO_LIMIT) || parse_switch(text) == Some(false);
        if is_off { Some(0) } else { spelling::parse_bytes(text) }
    },
);

/// Lets one large product use up to `threads` threads, the caller's included. The default is 1;
/// 0 means every core that is available now, within any CPU quota.
pub fn set_threads(threads: usize) {
    THREADS.set(worker_count(threads));
}

/// Limits the working memory of each call. The default, 0, means no limit.
pub fn set_memory_limit(bytes: usize) {
    MEMORY_LIMIT.set(bytes);
}

/// The cores are counted here, once, because scratch is planned for a number of workers.
fn worker_count(threads: usize) -> usize {
    if threads == 0 { os::cores::usable() } else { threads }.min(os::threads::MAX_THREADS)
}

/// How many workers one product may use, the caller included.
#[inline]
pub fn threads() -> usize {
    THREADS.get()
}

/// The bytes that one call may allocate.
#[inline]
pub fn memory_limit() -> usize {
    match MEMORY_LIMIT.get() {
        0 => usize::MAX,
        bytes => bytes,
    }
}

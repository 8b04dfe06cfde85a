//! Process-wide settings. Each reads its environment variable once, unless a call has set it.

use crate::os;
use std::{
    ffi::CStr,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

/// A number with a default that an environment variable can replace.
pub struct Setting {
    value: AtomicUsize,
    variable: &'static CStr,
    accepted: &'static str,
    default: usize,
    parse: fn(&str) -> Option<usize>,
}

impl Setting {
    const UNREAD: usize = usize::MAX;

    /// `accepted` completes the sentence "VARIABLE takes …".
    pub const fn new(
        variable: &'static CStr,
        accepted: &'static str,
        default: usize,
        parse: fn(&str) -> Option<usize>,
    ) -> Self {
        Self { value: AtomicUsize::new(Self::UNREAD), variable, accepted, default, parse }
    }

    #[inline]
    pub fn get(&self) -> usize {
        match self.value.load(Relaxed) {
            Self::UNREAD => self.read_environment(),
            value => value,
        }
    }

    pub fn set(&self, value: usize) {
        self.value.store(value.min(Self::UNREAD - 1), Relaxed);
    }

    #[cold]
    fn read_environment(&self) -> usize {
        let parsed =
            os::with_variable(self.variable, |text| str::from_utf8(text).ok().and_then(self.parse));
        let value = parsed.flatten().unwrap_or(self.default).min(Self::UNREAD - 1);
        // Of several threads racing here, only the one that publishes the value complains.
        if let Err(published) = self.value.compare_exchange(Self::UNREAD, value, Relaxed, Relaxed) {
            return published;
        }
        if parsed == Some(None) {
            let variable = self.variable.to_bytes().escape_ascii();
            os::report(format_args!("ignoring {variable}, which takes {}", self.accepted));
        }
        value
    }
}

static THREADS: Setting =
    Setting::new(c"BIGMUL_THREADS", "a whole number, or 0 for every core", 1, |text| {
        text.parse().ok().map(worker_count)
    });

static MEMORY_LIMIT: Setting = Setting::new(
    c"BIGMUL_MEMORY_LIMIT",
    "a whole number of bytes with an optional unit, such as 512M, 2G or 2GiB, or 0 for no limit",
    0,
    parse_bytes,
);

/// Lets one large product use up to `threads` threads, the caller's included. The default is 1;
/// 0 means every core that is available now.
pub fn set_threads(threads: usize) {
    THREADS.set(worker_count(threads));
}

/// Limits the working memory of each call. The default, 0, means no limit.
pub fn set_memory_limit(bytes: usize) {
    MEMORY_LIMIT.set(bytes);
}

/// The cores are counted here, once, because scratch is planned for a number of workers.
fn worker_count(threads: usize) -> usize {
    if threads == 0 { os::cores::allowed() } else { threads }.min(os::threads::MAX_THREADS)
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

/// Every unit is binary: `K`, `KB` and `KiB` all mean 1024.
fn parse_bytes(text: &str) -> Option<usize> {
    let (digits, unit) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let units: [&[&str]; 5] = [
        &["", "b"],
        &["k", "kb", "kib"],
        &["m", "mb", "mib"],
        &["g", "gb", "gib"],
        &["t", "tb", "tib"],
    ];
    let is_unit = |name: &&str| unit.trim_ascii_start().eq_ignore_ascii_case(name);
    let power = units.iter().position(|names| names.iter().any(is_unit))?;
    digits.parse::<usize>().ok()?.checked_mul(1 << (10 * power))
}

#[cfg(test)]
mod tests {
    use super::parse_bytes;

    #[test]
    fn byte_counts_take_binary_units_in_any_case() {
        for (text, bytes) in
            [("0", 0), ("77", 77), ("512M", 512 << 20), ("2g", 2 << 30), ("2 GiB", 2 << 30)]
        {
            assert_eq!(parse_bytes(text), Some(bytes), "{text}");
        }
        for text in ["M", "-1", "1.5G", "2X", "1 2", "99999999999T"] {
            assert_eq!(parse_bytes(text), None, "{text}");
        }
    }
}

//! Hints and stores that steer the caches.

pub const LINE_BYTES: usize = 64;

/// Starts moving the cache line at `address` into the second-level cache. Any address will do.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults and changes no memory.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults and changes no memory.
    unsafe {
        std::arch::asm!("prfm pldl2keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    let _ = address;
}

/// Fetches evenly spaced runs of memory one line at a time, so that a loop can spread the waiting
/// over its arithmetic. A burst of prefetches would stall it instead.
#[derive(Clone, Copy, Default)]
pub struct Lookahead {
    next: usize,
    run_end: usize,
    run_bytes: usize,
    pitch_bytes: usize,
    runs_left: usize,
}

impl Lookahead {
    /// The first `run` words of each `pitch` words.
    #[inline]
    pub fn over(words: &[u64], run: usize, pitch: usize) -> Self {
        let start = words.as_ptr().addr();
        let next = start / LINE_BYTES * LINE_BYTES;
        let run_bytes = (start + 8 * run).next_multiple_of(LINE_BYTES) - next;
        Self {
            next,
            run_end: next + run_bytes,
            run_bytes,
            pitch_bytes: 8 * pitch,
            runs_left: words.len().div_ceil(pitch),
        }
    }

    /// As many words as `words`, starting `distance` words further on.
    #[inline]
    pub fn past(words: &[u64], distance: usize) -> Self {
        let here = Self::over(words, words.len(), words.len());
        Self { next: here.next + 8 * distance, run_end: here.run_end + 8 * distance, ..here }
    }

    #[inline(always)]
    pub fn step(&mut self) {
        if self.runs_left > 0 {
            prefetch(std::ptr::without_provenance::<u8>(self.next));
            self.next += LINE_BYTES;
            if self.next == self.run_end {
                self.run_end += self.pitch_bytes;
                self.next = self.run_end - self.run_bytes;
                self.runs_left -= 1;
            }
        }
    }
}

/// Permission to [`stream`](super::lanes::Lanes::stream) vectors around the caches, which saves
/// reading the lines that they replace. Such stores are weakly ordered, so its scope ends with a
/// fence.
pub struct Streamer(std::marker::PhantomData<*mut ()>);

impl Streamer {
    /// Other threads see the stores once this returns.
    pub fn scope<R>(work: impl FnOnce(&Self) -> R) -> R {
        let result = work(&Self(std::marker::PhantomData));
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a fence has no preconditions.
        unsafe {
            std::arch::x86_64::_mm_sfence();
        }
        result
    }
}

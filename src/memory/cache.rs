//! Pages kept between calls, since fresh memory costs as much as the arithmetic.
//!
//! The cache is a few spans of free pages, each described by one atomic word, so there is no lock.
//! A call cuts just its workspace off the front of a span, and joins it on again afterwards. A fork
//! or a jump out of a product therefore leaves only that one workspace behind.
//!
//! Where the system frees only whole mappings, each span is one, and is neither cut nor joined.

use super::{Allocator, cap, fresh, spare};
use crate::{
    os::pages::{self, ARE_DIVISIBLE, HUGE_PAGE},
    settings,
};
use std::{
    ffi::c_void,
    ptr::{self, NonNull},
    sync::atomic::{
        AtomicUsize,
        Ordering::{AcqRel, Relaxed},
    },
};

/// It must be asked for a size that [`size_for`] gave.
pub const CACHE: Allocator = Allocator { allocate: take, release: give_back };

/// Leaves room for the lockers and the constant tables within the promised 128 MiB.
const MAX_BYTES: usize = 116 << 20;

static SLOTS: [AtomicUsize; 64] = [const { AtomicUsize::new(0) }; 64];
/// No slot from this one on has ever been filled. Most programs need only the first.
static SLOTS_IN_USE: AtomicUsize = AtomicUsize::new(0);
/// Never less than the bytes in the slots.
static BYTES: AtomicUsize = AtomicUsize::new(0);
/// The workspaces that calls hold now, or have lost by a jump.
static LENT: AtomicUsize = AtomicUsize::new(0);

/// Whole pages. Whoever takes a span out of its slot owns them.
#[derive(Clone, Copy)]
struct Span {
    start: usize,
    size: usize,
}

impl Span {
    const NONE: Self = Self { start: 0, size: 0 };
    /// Divides every page size. A word holds the start and the size in this unit.
    const UNIT: usize = 4096;
    const SIZE_BITS: u32 = (MAX_BYTES / Self::UNIT).ilog2() + 1;

    /// 0 for an empty span. No system hands out an address of over 57 bits, so 45 and 15 bits do.
    fn to_word(self) -> usize {
        debug_assert!(
            self.size <= MAX_BYTES && (self.start | self.size).is_multiple_of(Self::UNIT)
        );
        let word = (self.start / Self::UNIT) << Self::SIZE_BITS | (self.size / Self::UNIT);
        if self.size == 0 { 0 } else { word }
    }

    fn from_word(word: usize) -> Self {
        let (start, size) = (word >> Self::SIZE_BITS, word % (1 << Self::SIZE_BITS));
        Self { start: start * Self::UNIT, size: size * Self::UNIT }
    }

    fn pointer(self) -> *mut c_void {
        ptr::with_exposed_provenance_mut(self.start)
    }

    fn after(self, bytes: usize) -> Self {
        Self { start: self.start + bytes, size: self.size - bytes }
    }

    fn touches(self, other: Self) -> bool {
        self.start + self.size == other.start || other.start + other.size == self.start
    }

    /// # Safety
    ///
    /// The caller must own the span.
    unsafe fn unmap(self) {
        // SAFETY: passed on from the caller.
        unsafe { pages::unmap(self.pointer(), self.size) };
    }
}

fn cached() -> impl Iterator<Item = (&'static AtomicUsize, Span)> {
    let words =
        SLOTS.iter().take(SLOTS_IN_USE.load(Relaxed)).map(|slot| (slot, slot.load(Relaxed)));
    words.filter(|&(_, word)| word != 0).map(|(slot, word)| (slot, Span::from_word(word)))
}

/// False if another thread has changed the slot.
fn replace(slot: &AtomicUsize, old: Span, new: Span) -> bool {
    slot.compare_exchange(old.to_word(), new.to_word(), AcqRel, Relaxed).is_ok()
}

/// Takes the first `size` bytes of `span` out of its slot, unless another thread came first.
fn cut(slot: &AtomicUsize, span: Span, size: usize) -> Option<Span> {
    replace(slot, span, span.after(size)).then(|| {
        BYTES.fetch_sub(size, Relaxed);
        Span { size, ..span }
    })
}

/// The smallest span that has at least `size` bytes.
fn best_fit(size: usize) -> Option<(&'static AtomicUsize, Span)> {
    cached().filter(|(_, span)| span.size >= size).min_by_key(|(_, span)| span.size)
}

/// What to ask for, for a workspace of `bytes`: all of a span, if spans cannot be cut.
#[inline]
pub fn size_for(bytes: usize) -> usize {
    let size = fresh::workspace_size(bytes);
    if ARE_DIVISIBLE {
        return size;
    }
    let whole = best_fit(size).map(|(_, span)| span.size);
    whole.filter(|&whole| whole <= settings::memory_limit()).unwrap_or(size)
}

extern "C" fn take(size: usize) -> *mut c_void {
    let is_alone = LENT.fetch_add(1, Relaxed) == 0;
    while let Some((slot, span)) = best_fit(size)
        && (ARE_DIVISIBLE || span.size == size)
    {
        if let Some(front) = cut(slot, span, size) {
            return front.pointer();
        }
    }
    if cap::is_set()
        && let Some(start) = spare::take(size)
    {
        return start;
    }
    cap::look_again();
    // On Linux our own libraries are linked so that they stay loaded.
    #[cfg(windows)]
    crate::os::unloading::call_then(super::release_memory);
    let start =
        outgrow_largest(size).map_or_else(|| fresh::map_workspace(size, is_alone), NonNull::as_ptr);
    // A failure may be the first that we learn of a cap.
    let start = if start.is_null() { spare::take(size).unwrap_or(start) } else { start };
    LENT.fetch_sub(start.is_null().into(), Relaxed);
    start
}

/// Grows the largest span to `size` bytes if it is made of huge pages, and otherwise frees it. So
/// products of growing size do not leave a trail of spans.
fn outgrow_largest(size: usize) -> Option<NonNull<c_void>> {
    let (slot, span) = cached().max_by_key(|(_, span)| span.size)?;
    let span = cut(slot, span, span.size)?;
    let is_huge = (span.start | span.size | size).is_multiple_of(HUGE_PAGE) && span.size < size;
    // SAFETY: the span has left its slot, so it is ours.
    unsafe {
        let grown = if is_huge { pages::grow(span.pointer(), span.size, size) } else { None };
        if grown.is_none() {
            span.unmap();
        }
        grown
    }
}

/// # Safety
///
/// The pages must come from [`take`] and be no longer in use.
unsafe extern "C" fn give_back(start: *mut c_void, size: usize) {
    LENT.fetch_sub(1, Relaxed);
    if !spare::give_back(start) {
        // SAFETY: passed on from the caller.
        unsafe { keep_or_free(Span { start: start.expose_provenance(), size }) };
    }
    // This comes last, so that a jump out of its system calls does not lose the workspace.
    if cap::needs_the_cache_freed(size, BYTES.load(Relaxed)) {
        release();
    }
}

/// Keeps as many of the pages as there is room for, and frees the others.
///
/// # Safety
///
/// The caller must own the span.
unsafe fn keep_or_free(span: Span) {
    let kept = reserve(span.size);
    // SAFETY: the caller gives up the pages, and `keep` has not published those that it refuses.
    unsafe {
        span.after(kept).unmap();
        if kept > 0
            && let Err(refused) = keep(Span { size: kept, ..span })
        {
            BYTES.fetch_sub(refused.size, Relaxed);
            refused.unmap();
        }
    }
}

/// Books room for `size` bytes, or else for as many whole huge pages as fit, and returns how much.
fn reserve(size: usize) -> usize {
    let most = MAX_BYTES.min(cap::allowance_with(size));
    let fitting = |used: usize| match most.saturating_sub(used) {
        room if room >= size => size,
        room if ARE_DIVISIBLE => room / HUGE_PAGE * HUGE_PAGE,
        _ => 0,
    };
    BYTES.fetch_update(Relaxed, Relaxed, |used| Some(used + fitting(used))).map_or(0, fitting)
}

/// Joins `span` to its neighbours in memory, or gives it a slot of its own if one is free.
fn keep(mut span: Span) -> Result<(), Span> {
    loop {
        let mut neighbours =
            cached().filter(move |(_, other)| ARE_DIVISIBLE && other.touches(span));
        let Some((slot, other)) = neighbours.next() else {
            let index = SLOTS.iter().position(|slot| slot.load(Relaxed) == 0).ok_or(span)?;
            SLOTS_IN_USE.fetch_max(index + 1, Relaxed);
            if replace(&SLOTS[index], Span::NONE, span) {
                return Ok(());
            }
            continue;
        };
        let joined = Span { start: span.start.min(other.start), size: span.size + other.size };
        if neighbours.next().is_none() {
            if replace(slot, other, joined) {
                return Ok(());
            }
        } else if replace(slot, other, Span::NONE) {
            span = joined;
        }
    }
}

/// Frees all the spans. Other threads may be multiplying.
pub fn release() {
    for slot in SLOTS.iter().take(SLOTS_IN_USE.load(Relaxed)).filter(|slot| slot.load(Relaxed) != 0)
    {
        let span = Span::from_word(slot.swap(0, AcqRel));
        BYTES.fetch_sub(span.size, Relaxed);
        // SAFETY: the swap has handed the span to this thread alone.
        unsafe { span.unmap() };
    }
}

#[cfg(test)]
mod tests {
    use crate::{memory::Buffer, testing::Random};

    #[test]
    fn threads_that_cut_and_join_spans_never_share_a_page() {
        let churn = |id: u64| {
            let mut random = Random(id);
            for _ in 0..2000 {
                let mut buffers =
                    [(); 2].map(|()| Buffer::cached(1 + random.below(50_000)).unwrap());
                for (mark, buffer) in (2 * id..).zip(&mut buffers) {
                    buffer.iter_mut().step_by(512).for_each(|limb| *limb = mark);
                }
                if random.below(100) == 0 {
                    super::release();
                }
                for (mark, buffer) in (2 * id..).zip(buffers) {
                    assert!(buffer.iter().step_by(512).all(|&limb| limb == mark));
                }
            }
        };
        std::thread::scope(|scope| (1..=8).for_each(|id| drop(scope.spawn(move || churn(id)))));
    }
}

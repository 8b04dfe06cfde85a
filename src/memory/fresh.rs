//! Chooses the size and the kind of pages for new memory.
//!
//! One huge page is filled as fast as a tenth of its size in small ones, and is faster to work in.
//! But a call should take about the memory that it needs, so little may be lost to rounding.

use super::Allocator;
use crate::{
    os::pages::{self, HUGE_PAGE},
    settings,
};
use std::{ffi::c_void, ptr::NonNull};

/// For values that are kept. There may be many, so they never get part of a huge page.
pub const LASTING: Allocator = Allocator { allocate: map_lasting, release: pages::unmap };

/// Up to here, filling small pages costs little more than filling a huge one and trimming it.
const MOST_IN_SMALL_PAGES: usize = 320 << 10;

/// Whole pages for a workspace of `bytes`: whole huge ones if that adds at most a half. Otherwise
/// it adds up to an eighth, so that slowly growing operands do not need new pages for every call.
pub fn workspace_size(bytes: usize) -> usize {
    let page = pages::size();
    let step = if bytes >= HUGE_PAGE / 3 * 2 && bytes.wrapping_neg() % HUGE_PAGE <= bytes / 2 {
        HUGE_PAGE
    } else {
        page.max((1 << bytes.ilog2()) / 8)
    };
    round_up(bytes, step).unwrap_or(bytes.next_multiple_of(page))
}

/// Whole huge pages for a value that is kept, if that adds at most a quarter.
pub fn lasting_size(bytes: usize) -> usize {
    round_up(bytes, HUGE_PAGE).filter(|_| bytes >= 4 * HUGE_PAGE).unwrap_or(bytes)
}

/// `None` if the result would pass the memory limit.
fn round_up(bytes: usize, step: usize) -> Option<usize> {
    Some(bytes.next_multiple_of(step)).filter(|&size| size <= settings::memory_limit())
}

/// Null if there is no memory. A trimmed huge page holds more than it shows for a while, so only a
/// workspace that `is_alone` gets one: a crowd of threads would hold 2 MiB each.
pub fn map_workspace(size: usize, is_alone: bool) -> *mut c_void {
    let last_part = size % HUGE_PAGE;
    let trims_last =
        is_alone && last_part > MOST_IN_SMALL_PAGES && round_up(size, HUGE_PAGE).is_some();
    let is_huge = trims_last || size >= HUGE_PAGE;
    let start = if is_huge { pages::map_huge(size, trims_last) } else { pages::map_resident(size) };
    start.map(NonNull::as_ptr).unwrap_or_default()
}

extern "C" fn map_lasting(size: usize) -> *mut c_void {
    let is_huge = size.is_multiple_of(HUGE_PAGE);
    let start = if is_huge { pages::map_huge(size, false) } else { pages::map(size) };
    start.map(NonNull::as_ptr).unwrap_or_default()
}

//! The host's allocate and release functions, published as a pair without a lock.

use std::{
    ffi::c_void,
    sync::atomic::{AtomicPtr, AtomicUsize, Ordering::SeqCst},
};

type Allocate = unsafe extern "C" fn(size: usize) -> *mut c_void;
type Release = unsafe extern "C" fn(pointer: *mut c_void, size: usize);

/// A source of memory. `allocate` returns null when it has none; any alignment will do.
#[derive(Clone, Copy)]
pub struct Allocator {
    pub allocate: Allocate,
    pub release: Release,
}

/// Each change takes a ticket and fills that ticket's slot before it publishes the ticket, so a
/// reader never sees half of one pair, and a fork or a jump in between leaves nothing stuck.
const SLOTS: usize = 64;
static PAIRS: [[AtomicPtr<()>; 2]; SLOTS] =
    [const { [const { AtomicPtr::new(std::ptr::null_mut()) }; 2] }; SLOTS];
static LAST_TICKET: AtomicUsize = AtomicUsize::new(0);
/// 0 while the built-in allocator is in use.
static PUBLISHED: AtomicUsize = AtomicUsize::new(0);

/// Routes every later allocation through `allocator`, or through the system's pages if `None`.
///
/// # Safety
///
/// `allocate` must return null or `size` writable bytes, and `release` must take them back, on
/// any thread and for as long as a block from them is alive.
pub unsafe fn set_allocator(allocator: Option<Allocator>) {
    let ticket = allocator.map_or(0, |Allocator { allocate, release }| {
        let ticket = LAST_TICKET.fetch_add(1, SeqCst) + 1;
        PAIRS[ticket % SLOTS][0].store(allocate as *mut (), SeqCst);
        PAIRS[ticket % SLOTS][1].store(release as *mut (), SeqCst);
        ticket
    });
    PUBLISHED.store(ticket, SeqCst);
    super::release_memory();
}

/// The allocator that the host has set, if any.
#[inline]
pub fn of_host() -> Option<Allocator> {
    loop {
        let ticket = PUBLISHED.load(SeqCst);
        if ticket == 0 {
            return None;
        }
        let [allocate, release] = PAIRS[ticket % SLOTS].each_ref().map(|slot| slot.load(SeqCst));
        // A slot is rewritten only `SLOTS` changes later, and by then another is published,
        // unless that many threads are changing the allocator at once.
        if PUBLISHED.load(SeqCst) == ticket {
            // SAFETY: `set_allocator` stored these very function types before it published.
            return Some(unsafe {
                Allocator {
                    allocate: std::mem::transmute::<*mut (), Allocate>(allocate),
                    release: std::mem::transmute::<*mut (), Release>(release),
                }
            });
        }
    }
}

//! Lockers hold a call's memory in such a way that, as with the stack, a jump out of the call loses
//! nothing for good.
//!
//! A locker has a block of scratch, which spares the host's stack, and a note of the workspace that
//! its call has from the cache. A call locks it with a *key*: an address inside the call's own
//! stack frame. Two calls that are both alive never have the same key. So a call that finds its own
//! key in a lock knows that the earlier call has been jumped out of, and takes over what that left.
//! This assumes only that nobody copies a call's frames away while it runs, to put them back later.
//!
//! Each thread keeps to lockers of its own where it can, so that threads share no cache line.
//! Thread-local data would do that too, but the C library takes it from every thread's stack, or
//! from `malloc` at its first use.

use super::{Buffer, buffer::Header, freeze};
use crate::{
    limb::Limb,
    os::{pages, threads},
};
use std::{
    mem::MaybeUninit,
    ptr::{NonNull, null_mut},
    sync::atomic::{
        AtomicPtr, AtomicUsize,
        Ordering::{Acquire, Relaxed, Release},
    },
};

/// The scratch in a locker: 32 KiB.
pub const LOCKER_LIMBS: usize = 4096;

const COUNT: usize = 256;

/// Keys are multiples of this, so that calls at nearly the same depth have the same one.
const KEY_BYTES: usize = 512;
const UNLOCKED: usize = 0;

/// A block starts on a page, so that the shortest operations stay within one. A masked store that
/// crosses into the next costs Zen 5 as much as several small products.
#[repr(align(4096))]
struct Block(#[allow(dead_code, reason = "it is reached through pointers")] [Limb; LOCKER_LIMBS]);

/// The first blocks are part of the library's image, so that the small calls of most programs
/// never ask the system for anything. Each is reached only through the locker that has drawn it.
static mut OWN_BLOCKS: [Block; 8] = [const { Block([0; _]) }; _];
static OWN_BLOCKS_DRAWN: AtomicUsize = AtomicUsize::new(0);

/// Only the holder of the key touches the other fields.
#[repr(align(64))]
struct Locker {
    key: AtomicUsize,
    block: AtomicPtr<Block>,
    workspace: AtomicPtr<Header>,
}

static LOCKERS: [Locker; COUNT] = [const {
    Locker {
        key: AtomicUsize::new(UNLOCKED),
        block: AtomicPtr::new(null_mut()),
        workspace: AtomicPtr::new(null_mut()),
    }
}; _];

/// The thread that last used each locker, or 0. This only guides the search.
static USERS: [AtomicUsize; COUNT] = [const { AtomicUsize::new(0) }; _];

/// The room in a stack frame that a key points into.
pub struct KeyRoom(MaybeUninit<[u8; KEY_BYTES]>);

impl KeyRoom {
    #[inline(always)]
    pub fn new() -> Self {
        Self(MaybeUninit::uninit())
    }

    /// The freezing keeps the compiler from shrinking the room, or giving it to another value.
    #[inline(always)]
    fn key(&mut self) -> usize {
        freeze(self.0.as_mut_ptr().cast());
        (self.0.as_ptr().addr() + KEY_BYTES - 1) & !(KEY_BYTES - 1)
    }
}

/// A locker that this call has locked.
pub struct Held<'a> {
    locker: &'static Locker,
    room: &'a mut KeyRoom,
}

impl<'a> Held<'a> {
    /// `None` if other calls hold all the lockers.
    #[inline(always)]
    pub fn any(room: &'a mut KeyRoom) -> Option<Self> {
        let (key, thread) = (room.key(), threads::own_id());
        // Fibonacci hashing (Knuth) spreads numbers that lie at equal distances.
        let home = thread.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (usize::BITS - COUNT.ilog2());
        let is_ours = USERS[home].load(Relaxed) == thread && LOCKERS[home].try_lock(key);
        Some(Self {
            locker: if is_ours { &LOCKERS[home] } else { search(home, thread, key)? },
            room,
        })
    }

    /// Its block of scratch. `None` if it has none yet, and there is no memory for one.
    #[inline(always)]
    pub fn scratch(&mut self) -> Option<&mut [Limb; LOCKER_LIMBS]> {
        let block = NonNull::new(self.locker.block.load(Relaxed));
        // SAFETY: a block is zeroed when it is made, and only its locker's holder uses it.
        Some(unsafe { block.or_else(|| self.locker.furnish())?.cast().as_mut() })
    }

    /// If this call is jumped out of, the one that takes the locker over will drop `workspace`.
    ///
    /// # Safety
    ///
    /// Until this value is dropped, the workspace must stay alive and this call's alone.
    pub unsafe fn note(&self, workspace: &Buffer) {
        self.locker.workspace.store(workspace.as_raw(), Relaxed);
    }
}

impl Drop for Held<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.locker.workspace.store(null_mut(), Relaxed);
        self.locker.key.store(UNLOCKED, Release);
        // The room must stay this call's until here.
        self.room.key();
    }
}

/// Locks one of the thread's own lockers or an unused one, and failing that any.
#[cold]
fn search(home: usize, thread: usize, key: usize) -> Option<&'static Locker> {
    let mut all = (home..home + COUNT).map(|at| at % COUNT);
    let mut preferred = all.clone().filter(|&at| [thread, 0].contains(&USERS[at].load(Relaxed)));
    let try_lock = |&at: &usize| LOCKERS[at].try_lock(key);
    let at = preferred.find(try_lock).or_else(|| all.find(try_lock))?;
    if USERS[at].load(Relaxed) != thread {
        USERS[at].store(thread, Relaxed);
    }
    Some(&LOCKERS[at])
}

impl Locker {
    #[inline(always)]
    fn try_lock(&self, key: usize) -> bool {
        match self.key.load(Acquire) {
            UNLOCKED => self.key.compare_exchange(UNLOCKED, key, Acquire, Relaxed).is_ok(),
            found => found == key && self.take_over(),
        }
    }

    /// Clears up after a call that was jumped out of.
    #[cold]
    fn take_over(&self) -> bool {
        // SAFETY: it is null, or a workspace whose owner is gone. The swap comes first, so another
        // jump from here on can lose it, but never have it dropped twice.
        drop(unsafe { Buffer::from_raw(self.workspace.swap(null_mut(), Acquire)) });
        true
    }

    #[cold]
    fn furnish(&self) -> Option<NonNull<Block>> {
        #[cfg(windows)]
        crate::os::unloading::call_then(super::release_memory);
        let own = own_blocks();
        let drawn = own.start.wrapping_add(OWN_BLOCKS_DRAWN.fetch_add(1, Relaxed));
        let block = match own.contains(&drawn) {
            true => NonNull::new(drawn)?,
            false => pages::map(size_of::<Block>())?.cast(),
        };
        self.block.store(block.as_ptr(), Relaxed);
        Some(block)
    }
}

fn own_blocks() -> std::ops::Range<*mut Block> {
    let blocks = &raw mut OWN_BLOCKS;
    blocks.cast()..blocks.wrapping_add(1).cast()
}

/// Frees the mapped blocks that no call is using.
pub fn release() {
    let mut room = KeyRoom::new();
    for locker in &LOCKERS {
        let is_mapped = |block: *mut Block| !block.is_null() && !own_blocks().contains(&block);
        if is_mapped(locker.block.load(Relaxed)) && locker.try_lock(room.key()) {
            let _held = Held { locker, room: &mut room };
            if is_mapped(locker.block.load(Relaxed)) {
                let block = locker.block.swap(null_mut(), Acquire);
                // SAFETY: `furnish` mapped it, and we hold its locker.
                unsafe { pages::unmap(block.cast(), size_of::<Block>()) };
            }
        }
    }
}

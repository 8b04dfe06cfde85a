//! The crate's settings for memory. They hold for a whole process, so this one has a single test.

use bigmul::{Algorithm, Error, Modulus, Prepared};
use std::{
    alloc::{GlobalAlloc, Layout, System},
    sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
};

/// The test runner's own blocks are smaller than this.
const LARGE: usize = 20_000;
static LARGE_BYTES: AtomicUsize = AtomicUsize::new(0);
static REFUSES_LARGE: AtomicBool = AtomicBool::new(false);

struct Watched;

// SAFETY: every block comes from the system's allocator, and goes back there.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() >= LARGE {
            if REFUSES_LARGE.load(Relaxed) {
                return std::ptr::null_mut();
            }
            LARGE_BYTES.fetch_add(layout.size(), Relaxed);
        }
        // SAFETY: passed on from the caller.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if layout.size() >= LARGE {
            LARGE_BYTES.fetch_sub(layout.size(), Relaxed);
        }
        // SAFETY: passed on from the caller.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Watched = Watched;

#[test]
fn memory_comes_from_where_it_is_told_and_its_lack_is_an_error() {
    let (number, mut product) = (vec![3; 3000], vec![7; 6000]);
    let before = LARGE_BYTES.load(Relaxed);
    let held = || LARGE_BYTES.load(Relaxed) - before;
    let own = Prepared::new(&number, 1).unwrap();
    assert_eq!(held(), 0);

    bigmul::use_global_allocator(true);
    let values = (Prepared::new(&number, 1).unwrap(), Modulus::new(&number).unwrap());
    assert!(held() >= 2 * size_of_val(&number[..]));
    drop(own);

    REFUSES_LARGE.store(true, Relaxed);
    let refused = [
        Prepared::new(&number, 1).err(),
        Modulus::new(&number).err(),
        bigmul::mul_with(Algorithm::Ntt, &mut product, &number, &number).err(),
    ];
    REFUSES_LARGE.store(false, Relaxed);
    assert_eq!(refused, [Some(Error::OutOfMemory); 3]);

    bigmul::use_global_allocator(false);
    drop(values);
    assert_eq!(held(), 0);

    bigmul::set_memory_limit(1);
    assert_eq!(bigmul::pow(&mut product, &[3], 200_000), Err(Error::OutOfMemory));
    assert_eq!(product, [7; 6000]);
}

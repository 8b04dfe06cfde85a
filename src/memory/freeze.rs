//! Scratch starts with arbitrary contents, which Rust can only be told of indirectly.

use crate::limb::Limb;

/// Makes the memory at `start` count as written, without the cost of writing it.
#[inline(always)]
pub fn freeze(start: *mut Limb) {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    // SAFETY: the assembly is empty, but the compiler must assume that it wrote through `start`.
    unsafe {
        std::arch::asm!("/* {} */", in(reg) start, options(nostack, preserves_flags))
    };
    // Not every CPU has a stable `asm!`. A function read through a volatile pointer is as opaque.
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    // SAFETY: the pointer comes from a reference.
    unsafe {
        std::ptr::read_volatile::<fn(*mut Limb)>(&((|_| {}) as fn(_)))(start)
    };
}

//! Everything that depends on the CPU, behind safe functions.

/// Repeats `$body` with the constant `$index` as each literal, where a loop might stay rolled.
macro_rules! unroll {
    ($index:ident in [$($value:literal)*] $body:block) => {$({
        const $index: usize = $value;
        $body
    })*};
}
pub(crate) use unroll;

mod backend;
pub mod cache;
#[cfg(target_arch = "x86_64")]
mod cpuid;
pub mod digits;
pub mod float_environment;
#[cfg(feature = "drop-in")]
pub mod inner_loops;
pub mod lanes;
pub mod limbs;
pub mod montgomery;
#[cfg(target_arch = "x86_64")]
mod naked;
mod names;
pub mod text;
mod tokens;

pub use backend::{Backend, Isa};
pub use names::KernelName;
pub(crate) use names::named;
#[cfg(target_arch = "aarch64")]
pub use tokens::Neon;
#[cfg(target_arch = "x86_64")]
pub use tokens::{Adx, Avx2, Avx512};
pub(crate) use tokens::{compiled_for_avx2, compiled_for_avx512, compiled_for_neon};

/// Tells the compiler to move the path that calls this out of the way.
#[cold]
#[inline(always)]
pub fn rarely() {}

/// The same value, of which the compiler then knows nothing. It costs no instruction, and stops rewrites
/// that would lengthen a chain of dependent steps.
#[inline(always)]
pub fn opaque(value: u64) -> u64 {
    opaque_after(value, value)
}

/// As [`opaque`], and the compiler puts all that uses it after the instruction that gives `earlier`.
#[inline(always)]
#[allow(unused_mut, unused_variables, reason = "only some targets have `asm!`")]
pub fn opaque_after(earlier: u64, mut value: u64) -> u64 {
    // SAFETY: there is no instruction.
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    unsafe {
        std::arch::asm!("/* {} {} */", inout(reg) value, in(reg) earlier, options(pure, nomem, nostack, preserves_flags));
    }
    value
}

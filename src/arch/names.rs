//! Gives each vector kernel a symbol of its own, so that a profile shows it by name.
//!
//! A kernel is a generic closure, inlined into a function that is compiled for one instruction set.
//! Rust leaves generic arguments out of symbols, so one shared function would give all kernels the
//! same name. [`named!`] makes new ones wherever it stands.

/// The functions that a kernel is inlined into.
///
/// # Safety
///
/// Each may need only the instructions of the token that it is named after, and its caller must
/// hold that token.
#[allow(clippy::missing_safety_doc)]
pub unsafe trait KernelName {
    #[cfg(target_arch = "x86_64")]
    unsafe fn avx2<R>(kernel: impl FnOnce() -> R) -> R;
    #[cfg(target_arch = "x86_64")]
    unsafe fn avx512<R>(kernel: impl FnOnce() -> R) -> R;
    #[cfg(target_arch = "aarch64")]
    unsafe fn neon<R>(kernel: impl FnOnce() -> R) -> R;
}

/// A name for [`Lanes::run`](super::lanes::Lanes::run). The kernel's symbol is then
/// `<module::function::name as KernelName>::avx2`, and so on.
macro_rules! named {
    ($name:ident) => {{
        #[allow(non_camel_case_types)]
        struct $name;
        #[allow(unsafe_code)]
        // SAFETY: each function is compiled for the instructions of its token.
        unsafe impl $crate::arch::KernelName for $name {
            $crate::arch::named!(@inline_into compiled_for_avx2, avx2);
            $crate::arch::named!(@inline_into compiled_for_avx512, avx512);
            $crate::arch::named!(@inline_into compiled_for_neon, neon);
        }
        $name
    }};
    (@inline_into $compiled_for:ident, $function:ident) => {
        $crate::arch::$compiled_for! {
            #[inline]
            unsafe fn $function<R>(kernel: impl FnOnce() -> R) -> R {
                kernel()
            }
        }
    };
}
pub(crate) use named;

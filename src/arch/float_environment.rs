//! Shields floating-point code from the host's rounding mode and traps, and the host from our flags.
//!
//! All floating-point arithmetic runs inside [`with_default`], so planning uses integers only.

/// Runs `work` rounding to nearest with every trap masked, then restores the host's state.
#[inline(always)]
pub fn with_default<R>(work: impl FnOnce() -> R) -> R {
    // A call of its own, so that the compiler cannot move arithmetic across the switch.
    #[inline(never)]
    fn call<R>(work: impl FnOnce() -> R) -> R {
        std::hint::black_box(());
        work()
    }
    let host = state::enter();
    let result = call(work);
    state::restore(host);
    result
}

#[cfg(target_arch = "x86_64")]
mod state {
    use std::arch::asm;

    const DEFAULT: u32 = 0x1f80;
    const FLAGS: u32 = 0x3f;

    #[inline(always)]
    pub fn enter() -> u32 {
        let host = read();
        if host & !FLAGS != DEFAULT {
            restore(DEFAULT);
        }
        host
    }

    #[inline(always)]
    pub fn restore(mxcsr: u32) {
        // SAFETY: the value is the default, or the host's own on the way back to the host.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &mxcsr, options(nostack)) };
    }

    #[inline(always)]
    fn read() -> u32 {
        let mut mxcsr = 0;
        // SAFETY: writes four bytes to `mxcsr`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &mut mxcsr, options(nostack, preserves_flags)) };
        mxcsr
    }
}

#[cfg(target_arch = "aarch64")]
mod state {
    use std::arch::asm;

    #[inline(always)]
    pub fn enter() -> (u64, u64) {
        let (control, status);
        // SAFETY: only reads the two registers.
        unsafe { asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) status) };
        if control != 0 {
            restore((0, status));
        }
        (control, status)
    }

    #[inline(always)]
    pub fn restore((control, status): (u64, u64)) {
        // SAFETY: the control word is the default, or the host's own on the way back to the host.
        unsafe { asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) control, in(reg) status) };
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
use crate::os::float_environment as state;

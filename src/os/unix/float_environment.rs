//! The floating-point environment through the C library, for CPUs whose registers `arch` does not
//! know.

/// Larger than the `fenv_t` of any C library.
type Environment = [u64; 32];
/// `FE_TONEAREST` on POWER, RISC-V and LoongArch.
const TO_NEAREST: libc::c_int = 0;

unsafe extern "C" {
    fn feholdexcept(saved: *mut Environment) -> libc::c_int;
    fn fesetround(mode: libc::c_int) -> libc::c_int;
    fn fesetenv(saved: *const Environment) -> libc::c_int;
}

pub fn enter() -> Environment {
    let mut host = [0; 32];
    // SAFETY: `host` has room for an environment, and the new one is the default.
    unsafe {
        feholdexcept(&mut host);
        fesetround(TO_NEAREST);
    }
    host
}

pub fn restore(host: Environment) {
    // SAFETY: `enter` filled it.
    unsafe { fesetenv(&host) };
}

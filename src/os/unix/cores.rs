//! How many cores the process may use.

use super::errno::KeptErrno;

/// The cores that this thread may run on.
#[cfg(target_os = "linux")]
pub(super) fn allowed_set() -> Option<libc::cpu_set_t> {
    // SAFETY: a zeroed `cpu_set_t` is the empty set, and the call is told its true size.
    unsafe {
        let mut cores = std::mem::zeroed();
        (libc::sched_getaffinity(0, size_of::<libc::cpu_set_t>(), &mut cores) == 0).then_some(cores)
    }
}

/// How many cores this thread may run on.
pub fn allowed() -> usize {
    let _errno = KeptErrno::now();
    #[cfg(target_os = "linux")]
    if let Some(cores) = allowed_set() {
        // SAFETY: it only reads the set.
        return unsafe { libc::CPU_COUNT(&cores) }.max(1) as usize;
    }
    // SAFETY: `sysconf` has no preconditions.
    unsafe { libc::sysconf(libc::_SC_NPROCESSORS_ONLN) }.max(1) as usize
}

/// How many cores the process can keep busy, which a quota may make fewer. It reads several files.
pub fn usable() -> usize {
    #[cfg(target_os = "linux")]
    if let Some(quota) = super::quota::cores() {
        return quota.min(allowed());
    }
    allowed()
}

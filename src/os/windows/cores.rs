//! How many cores the process may use.

use super::kernel32::*;

/// How many cores a new thread may run on.
pub fn allowed() -> usize {
    let (mut own, mut system) = (0, 0);
    // SAFETY: it only writes the two masks.
    unsafe { GetProcessAffinityMask(GetCurrentProcess(), &mut own, &mut system) };
    // A process with threads in several groups of 64 cores has no mask.
    let count =
        if own == 0 { GetActiveProcessorCount(ALL_PROCESSOR_GROUPS) } else { own.count_ones() };
    count.max(1) as usize
}

/// How many cores the process can keep busy. A job's quota of CPU time is not looked at.
pub fn usable() -> usize {
    allowed()
}

//! The standard error that the process started with, for a report at its exit. By then the program
//! may have closed descriptor 2, and even opened a file of its own there.

use bigmul::drop_in::{KeptErrno, process};
use libc::{F_DUPFD_CLOEXEC, STDERR_FILENO};
use std::{
    mem::MaybeUninit,
    os::fd::RawFd,
    sync::atomic::{AtomicBool, AtomicI32, AtomicU64, Ordering::Relaxed},
};

static COPY: AtomicI32 = AtomicI32::new(-1);
/// The file's device and inode.
static IDENTITY: [AtomicU64; 2] = [const { AtomicU64::new(0) }; 2];

fn identity(file: RawFd) -> Option<[u64; 2]> {
    let (_errno, mut status) = (KeptErrno::now(), MaybeUninit::uninit());
    // SAFETY: `fstat` fills `status` if it succeeds.
    let status =
        unsafe { (libc::fstat(file, status.as_mut_ptr()) == 0).then(|| status.assume_init()) };
    status.map(|status| [status.st_dev, status.st_ino])
}

/// Keeps a copy of the descriptor, on the first call.
pub fn keep() {
    static KEPT: AtomicBool = AtomicBool::new(false);
    if KEPT.swap(true, Relaxed) {
        return;
    }
    let _errno = KeptErrno::now();
    let Some(identity) = identity(STDERR_FILENO) else { return };
    IDENTITY.iter().zip(identity).for_each(|(stored, word)| stored.store(word, Relaxed));
    // Far above the numbers that scripts choose, if the limit on descriptors allows.
    // SAFETY: it only makes a new descriptor.
    let copy = |least: RawFd| unsafe { libc::fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, least) };
    COPY.store([900, 60, 10].into_iter().map(copy).find(|&copy| copy >= 0).unwrap_or(-1), Relaxed);
    // SAFETY: this library is never unloaded.
    unsafe { process::watch_fork(close_copy) };
}

/// A child may become a daemon, and its copy would then hold a pipeline open for ever.
extern "C" fn close_copy() {
    let _errno = KeptErrno::now();
    let copy = COPY.load(Relaxed);
    if kept() == Some(copy) {
        // SAFETY: the descriptor still leads to the file that was copied.
        unsafe { libc::close(copy) };
    }
    COPY.store(-1, Relaxed);
}

/// A descriptor that still leads to the file that was kept.
pub fn kept() -> Option<RawFd> {
    let original = IDENTITY.each_ref().map(|word| word.load(Relaxed));
    [COPY.load(Relaxed), STDERR_FILENO].into_iter().find(|&file| identity(file) == Some(original))
}

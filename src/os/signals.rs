//! Keeps a thread from leaving a call while its workers still write.

use libc::c_int;
use std::{mem::MaybeUninit, ptr};

/// A fault cannot wait.
const FAULTS: [c_int; 4] = [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE];
/// Without a handler these end or stop the whole process, which need not wait either.
const FROM_THE_USER: [c_int; 5] =
    [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGALRM, libc::SIGTSTP];

const PTHREAD_CANCEL_DISABLE: c_int = if cfg!(target_vendor = "apple") { 0 } else { 1 };

unsafe extern "C" {
    fn pthread_setcancelstate(state: c_int, before: *mut c_int) -> c_int;
}

/// Holds back cancellation, and signals whose handlers might jump away. Workers inherit the signal
/// mask, so the host's handlers never run on them.
pub(crate) struct Undisturbed {
    mask: libc::sigset_t,
    _uncancellable: Uncancellable,
}

impl Undisturbed {
    pub fn new() -> Self {
        // SAFETY: `sigfillset` and `sigemptyset` initialise the two sets.
        unsafe {
            let (mut held, mut mask) = (MaybeUninit::uninit(), MaybeUninit::uninit());
            libc::sigfillset(held.as_mut_ptr());
            for signal in
                FROM_THE_USER.into_iter().filter(|&signal| is_unhandled(signal)).chain(FAULTS)
            {
                libc::sigdelset(held.as_mut_ptr(), signal);
            }
            libc::sigemptyset(mask.as_mut_ptr());
            libc::pthread_sigmask(libc::SIG_BLOCK, held.as_ptr(), mask.as_mut_ptr());
            Self { mask: mask.assume_init(), _uncancellable: Uncancellable::new() }
        }
    }
}

impl Drop for Undisturbed {
    fn drop(&mut self) {
        // SAFETY: it was saved in `new`.
        unsafe {
            libc::pthread_sigmask(libc::SIG_SETMASK, &self.mask, ptr::null_mut());
        }
    }
}

fn is_unhandled(signal: c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_DFL
    }
}

/// Holds back the cancellation of this thread, which would unwind through our frames.
pub(super) struct Uncancellable(c_int);

impl Uncancellable {
    pub fn new() -> Self {
        let mut before = 0;
        // SAFETY: it only writes `before`.
        unsafe { pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &mut before) };
        Self(before)
    }
}

impl Drop for Uncancellable {
    fn drop(&mut self) {
        // SAFETY: it restores the state that `new` saved.
        unsafe { pthread_setcancelstate(self.0, &mut 0) };
    }
}

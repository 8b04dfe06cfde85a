//! Holds back signals and cancellation, either of which could take a thread out of our frames.

use libc::{c_int, sigset_t};
use std::ptr;

/// A fault cannot wait, so these are never held back.
const FAULTS: [c_int; 4] = [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE];

/// A set of signals.
#[derive(Clone, Copy)]
pub struct Signals(sigset_t);

impl Signals {
    /// Those that end the process, stop it or are ignored. It takes a system call for each signal.
    pub fn without_handlers() -> Self {
        Self::those(|signal| {
            // SAFETY: zeros are a valid `sigaction`, and the call only fills it in.
            unsafe {
                let mut action: libc::sigaction = std::mem::zeroed();
                libc::sigaction(signal, ptr::null(), &mut action) == 0
                    && matches!(action.sa_sigaction, libc::SIG_DFL | libc::SIG_IGN)
            }
        })
    }

    fn those(wanted: impl Fn(c_int) -> bool) -> Self {
        // SAFETY: zeros are a valid set, and these calls only write to it.
        unsafe {
            let mut set = std::mem::zeroed();
            libc::sigemptyset(&mut set);
            for signal in numbers().filter(|&signal| wanted(signal)) {
                libc::sigaddset(&mut set, signal);
            }
            Self(set)
        }
    }

    fn contains(&self, signal: c_int) -> bool {
        // SAFETY: it only reads the set.
        unsafe { libc::sigismember(&self.0, signal) == 1 }
    }

    /// Changes this thread's mask by the set, and returns the mask as it was.
    fn apply(&self, how: c_int) -> Self {
        let mut before = *self;
        // SAFETY: both sets are valid.
        unsafe { libc::pthread_sigmask(how, &self.0, &mut before.0) };
        before
    }
}

/// Every signal, without those that the C library keeps for itself.
fn numbers() -> impl Iterator<Item = c_int> {
    #[cfg(target_os = "linux")]
    return (1..32).chain(libc::SIGRTMIN()..=libc::SIGRTMAX());
    #[cfg(not(target_os = "linux"))]
    return 1..8 * size_of::<sigset_t>() as c_int;
}

/// While this lives, the thread is not cancelled and runs no signal handler. Threads that it starts
/// inherit its mask, so they run none either.
pub struct Undisturbed {
    hosts_mask: Signals,
    cancellation: Option<Uncancellable>,
}

impl Undisturbed {
    pub fn begin() -> Self {
        let hosts_mask = Signals::those(|signal| !FAULTS.contains(&signal)).apply(libc::SIG_BLOCK);
        Self { hosts_mask, cancellation: Some(Uncancellable::new()) }
    }

    /// Stops holding back `signals`, unless the host itself blocks them.
    pub fn let_through(&self, signals: &Signals) {
        Signals::those(|signal| signals.contains(signal) && !self.hosts_mask.contains(signal))
            .apply(libc::SIG_UNBLOCK);
    }

    /// Whether a signal would have arrived by now, had we not held it back.
    pub fn delays_a_signal(&self) -> bool {
        let mut pending = self.hosts_mask;
        // SAFETY: it only writes the set.
        unsafe { libc::sigpending(&mut pending.0) };
        numbers().any(|signal| pending.contains(signal) && !self.hosts_mask.contains(signal))
    }
}

impl Drop for Undisturbed {
    fn drop(&mut self) {
        // The mask comes last, since a handler may run at once and never return.
        self.cancellation = None;
        self.hosts_mask.apply(libc::SIG_SETMASK);
    }
}

const PTHREAD_CANCEL_DISABLE: c_int = if cfg!(target_vendor = "apple") { 0 } else { 1 };

unsafe extern "C" {
    fn pthread_setcancelstate(state: c_int, before: *mut c_int) -> c_int;
}

/// While this lives, the thread is not cancelled.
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

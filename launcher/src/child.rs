//! Runs the program as a child, while this process stands in for it: signals go on to the child,
//! and its way of ending becomes ours.

use crate::witness::Witness;
use libc::{c_int, pid_t, siginfo_t, sigset_t};
use std::{io, mem, os::unix::process::ExitStatusExt, process::ExitStatus, ptr};

/// These stop a job. The shell waits for us, so they must stop us too.
const STOPS: [c_int; 3] = [libc::SIGTSTP, libc::SIGTTIN, libc::SIGTTOU];

/// From now on, signals wait for [`run`]. Returns the mask as it was.
pub fn hold_signals() -> sigset_t {
    let mut before = all_signals();
    // SAFETY: both sets are valid.
    unsafe { libc::sigprocmask(libc::SIG_BLOCK, &all_signals(), &mut before) };
    before
}

fn all_signals() -> sigset_t {
    // SAFETY: zeros are a valid set, and the call only writes to it.
    unsafe {
        let mut set = mem::zeroed();
        libc::sigfillset(&mut set);
        set
    }
}

/// Runs `start` in a child that has the signal `mask`, and waits for the child to end.
pub fn run(mask: &sigset_t, start: impl FnOnce() -> c_int) -> io::Result<ExitStatus> {
    // SAFETY: this program has one thread and no handlers, and the pointers are to valid values.
    unsafe {
        // While SIGCHLD is ignored, no status is kept.
        let (on_child, parent) = (libc::signal(libc::SIGCHLD, libc::SIG_DFL), libc::getpid());
        match libc::fork() {
            -1 => Err(io::Error::last_os_error()),
            0 => {
                // SIGKILL cannot be passed on, so the system must do that.
                libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
                if libc::getppid() != parent {
                    libc::raise(libc::SIGKILL);
                }
                libc::signal(libc::SIGCHLD, on_child);
                libc::sigprocmask(libc::SIG_SETMASK, mask, ptr::null_mut());
                libc::_exit(start())
            }
            child => Ok(wait_for(child)),
        }
    }
}

fn wait_for(child: pid_t) -> ExitStatus {
    let mut witness = Witness::new().ok();
    // SAFETY: the pointers are to valid values, and the child's number is ours until we reap it.
    unsafe {
        loop {
            let (mut status, mut about) = (0, mem::zeroed());
            if libc::waitpid(child, &mut status, libc::WNOHANG) == child {
                return ExitStatus::from_raw(status);
            }
            let signal = libc::sigwaitinfo(&all_signals(), &mut about);
            if signal > 0 && is_for_program(&about, child, witness.as_mut()) {
                match about.si_code {
                    libc::SI_QUEUE => libc::sigqueue(child, signal, about.si_value()),
                    _ => libc::kill(child, signal),
                };
            }
            if STOPS.contains(&signal) {
                undergo(signal);
            }
        }
    }
}

/// Whether the signal was meant for the program, and has not reached it already.
fn is_for_program(about: &siginfo_t, child: pid_t, witness: Option<&mut Witness>) -> bool {
    let was_for_group = witness.is_some_and(|witness| witness.also_got(about.si_signo));
    // SAFETY: a signal from a process names its sender, and the two calls have no preconditions.
    unsafe {
        let is_from_process = about.si_code <= 0;
        let is_ours =
            if is_from_process { about.si_pid() == child } else { about.si_signo == libc::SIGCHLD };
        !(is_ours || was_for_group && libc::getpgid(child) == libc::getpgrp())
    }
}

/// Lets a signal that is held back act on this process.
fn undergo(signal: c_int) {
    let mut others = all_signals();
    // SAFETY: the sets are valid.
    unsafe {
        libc::sigdelset(&mut others, signal);
        libc::raise(signal);
        libc::sigprocmask(libc::SIG_SETMASK, &others, ptr::null_mut());
    }
    hold_signals();
}

/// Ends by the signal that ended the child, or else returns the status to exit with.
pub fn end_like(status: ExitStatus) -> c_int {
    let Some(signal) = status.signal() else { return libc::WEXITSTATUS(status.into_raw()) };
    // SAFETY: these only change the state of this process, which is about to end.
    unsafe {
        // A core dump of ours would overwrite the program's.
        libc::prctl(libc::PR_SET_DUMPABLE, 0 as libc::c_ulong);
        libc::signal(signal, libc::SIG_DFL);
    }
    undergo(signal);
    // The first process of a container cannot signal itself.
    128 + signal
}

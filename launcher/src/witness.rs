//! Tells a signal that was sent to the whole process group, as by Ctrl-C or a shell's `kill %1`,
//! from one that was sent to this process alone. The signal itself does not show that. So an idle
//! process of ours stands in the group, and is asked whether it got the signal too.

use libc::c_int;
use std::{
    io::{self, Read, Write},
    mem,
    os::unix::net::UnixStream,
    ptr,
};

pub struct Witness {
    line: UnixStream,
    process: libc::pid_t,
}

impl Witness {
    /// All signals must be held back. Linux signals a group's youngest member first, so the witness
    /// has each signal before we do.
    pub fn new() -> io::Result<Self> {
        let (line, its_line) = UnixStream::pair()?;
        // SAFETY: this program has one thread, and the name ends in a NUL.
        unsafe {
            match libc::fork() {
                -1 => Err(io::Error::last_os_error()),
                0 => {
                    // Under our name, `killall bigmul-run` would look like a signal to the group.
                    libc::prctl(libc::PR_SET_NAME, c"signal-witness".as_ptr());
                    drop(line);
                    _ = answer(its_line);
                    libc::_exit(0)
                }
                process => Ok(Self { line, process }),
            }
        }
    }

    pub fn also_got(&mut self, signal: c_int) -> bool {
        if signal == libc::SIGCONT {
            // It may have been stopped with the group, and then cannot answer. A second SIGCONT
            // does the program no harm.
            // SAFETY: it is our child, and has not been reaped.
            unsafe { libc::kill(self.process, signal) };
            return false;
        }
        let mut byte = [signal as u8];
        self.line.write_all(&byte).and_then(|()| self.line.read_exact(&mut byte)).is_ok()
            && byte == [1]
    }
}

impl Drop for Witness {
    fn drop(&mut self) {
        // SAFETY: it is our child, and has not been reaped.
        unsafe {
            libc::kill(self.process, libc::SIGKILL);
            libc::waitpid(self.process, ptr::null_mut(), 0);
        }
    }
}

/// Goes on until the launcher has ended.
fn answer(mut line: UnixStream) -> io::Result<()> {
    loop {
        let mut signal = [0];
        line.read_exact(&mut signal)?;
        // SAFETY: zeros are the empty set, and no time to wait.
        let was_pending = unsafe {
            let mut set = mem::zeroed();
            libc::sigaddset(&mut set, signal[0].into());
            libc::sigtimedwait(&set, ptr::null_mut(), &mem::zeroed()) > 0
        };
        line.write_all(&[was_pending.into()])?;
    }
}

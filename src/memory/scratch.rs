//! Finds the scratch of one call: in a locker if it is short, and otherwise in a workspace.

use super::{
    Buffer, buffer,
    frame::with_stack_scratch,
    locker::{Held, KeyRoom, LOCKER_LIMBS},
};
use crate::{error::Error, limb::Limb, settings};

/// The most scratch limbs that one call may have under the memory limit.
#[inline]
pub fn scratch_budget() -> usize {
    match settings::memory_limit() {
        usize::MAX => usize::MAX,
        bytes => (bytes.saturating_sub(buffer::OVERHEAD) / size_of::<Limb>()).max(LOCKER_LIMBS),
    }
}

/// The bytes that [`with_scratch`] allocates for `len` limbs.
pub fn allocated_bytes(len: usize) -> usize {
    if len <= LOCKER_LIMBS { 0 } else { buffer::bytes_for(len) }
}

/// Runs `work` on `len` limbs of scratch that start on a cache line.
#[inline]
pub fn with_scratch<R>(len: usize, work: impl FnOnce(&mut [Limb]) -> R) -> Result<R, Error> {
    with_scratch_or(Err, len, work)
}

/// The same, but where the limbs cannot be had, `instead` may find them elsewhere.
#[inline]
pub(super) fn with_scratch_or<R>(
    instead: impl FnOnce(Error) -> Result<Buffer, Error>,
    len: usize,
    work: impl FnOnce(&mut [Limb]) -> R,
) -> Result<R, Error> {
    let room = &mut KeyRoom::new();
    if len <= LOCKER_LIMBS {
        return Ok(in_locker(room, |scratch| work(&mut scratch[..len])));
    }
    let mut allocation =
        Allocation::new(room, len).or_else(|error| instead(error).map(Allocation::borrowed))?;
    Ok(work(&mut allocation.buffer[..len]))
}

/// Runs `work` on [`LOCKER_LIMBS`] limbs that start on a cache line. It cannot fail.
#[inline(always)]
pub fn with_locker_scratch<R>(work: impl FnOnce(&mut [Limb]) -> R) -> R {
    in_locker(&mut KeyRoom::new(), work)
}

#[inline(always)]
fn in_locker<R>(room: &mut KeyRoom, work: impl FnOnce(&mut [Limb]) -> R) -> R {
    match Held::any(room).as_mut().and_then(Held::scratch) {
        Some(scratch) => work(scratch),
        None => without_locker(work),
    }
}

/// For a crowd of threads. Only when memory has run out as well does the stack have to serve.
#[cold]
#[inline(never)]
fn without_locker<R>(work: impl FnOnce(&mut [Limb]) -> R) -> R {
    match Buffer::cached(LOCKER_LIMBS) {
        Ok(mut buffer) => work(&mut buffer[..LOCKER_LIMBS]),
        Err(_) => with_stack_scratch::<LOCKER_LIMBS, R>(|scratch| work(scratch)),
    }
}

struct Allocation<'a> {
    /// It has a note of a buffer from the cache, and so is dropped before that.
    _locker: Option<Held<'a>>,
    buffer: Buffer,
}

impl<'a> Allocation<'a> {
    fn new(room: &'a mut KeyRoom, len: usize) -> Result<Self, Error> {
        if len > scratch_budget() {
            return Err(Error::OutOfMemory);
        }
        if let Some(buffer) = Buffer::from_host(len) {
            return buffer.map(Self::borrowed);
        }
        // The locker comes first, since it may return a workspace that a jump has left behind.
        let (locker, buffer) = (Held::any(room), Buffer::cached(len)?);
        // SAFETY: both go into one value, which drops the locker first.
        locker.iter().for_each(|locker| unsafe { locker.note(&buffer) });
        Ok(Self { _locker: locker, buffer })
    }

    /// Memory of the host's gets no note. After a jump the host may have taken it back itself.
    fn borrowed(buffer: Buffer) -> Self {
        Self { _locker: None, buffer }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nested_calls_share_no_scratch_even_when_the_lockers_run_out() {
        fn nest(depth: u64, len: usize) {
            let work = |scratch: &mut [Limb]| {
                scratch.fill(depth);
                if depth > 0 {
                    nest(depth - 1, len);
                } else {
                    crate::memory::release_memory();
                }
                assert!(scratch.iter().all(|&limb| limb == depth));
            };
            with_scratch(len, work).unwrap();
        }
        std::thread::scope(|scope| {
            for len in [1, LOCKER_LIMBS, LOCKER_LIMBS + 1] {
                let thread = std::thread::Builder::new().stack_size(16 << 20);
                thread.spawn_scoped(scope, move || (0..20).for_each(|_| nest(300, len))).unwrap();
            }
        });
    }
}

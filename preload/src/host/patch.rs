//! The two changes that are ever made to a loaded GMP, on x86-64: a jump over the first bytes of a
//! function, and a new address in a slot. Both touch only this process's copy of the pages.

use super::elf::Object;
use libc::{PF_R, PF_W, PF_X, PROT_EXEC, PROT_READ, PROT_WRITE, PT_GNU_RELRO, c_int};
use std::{ops::Range, ptr::with_exposed_provenance_mut};

const PAGE: usize = 4096;

/// The code that takes the place of a function's first bytes. The rest of the function is never
/// run again, so it does not matter where its instructions end.
pub struct Jump {
    entry: usize,
    code: [u8; 13],
    len: usize,
}

impl Jump {
    pub fn new(
        object: Object<'_>,
        function: Range<usize>,
        target: usize,
    ) -> Result<Self, &'static str> {
        let (entry, mut code) = (function.start, [0; 13]);
        let len = if let Ok(offset) = i32::try_from(target.wrapping_sub(entry + 5) as isize) {
            code[0] = 0xe9; // jmp offset
            code[1..5].copy_from_slice(&offset.to_le_bytes());
            5
        } else {
            // No argument is passed in r11.
            code[..2].copy_from_slice(&[0x49, 0xbb]); // mov r11, target
            code[2..10].copy_from_slice(&target.to_le_bytes());
            code[10..].copy_from_slice(&[0x41, 0xff, 0xe3]); // jmp r11
            13
        };
        let before = object.read::<[u8; 13]>(entry, 0).filter(|_| function.len() >= len);
        let before = before.ok_or("one of its functions has no room for a jump")?;
        // A debugger would later put the old byte back, inside our jump. After the opcode of `mov`,
        // the same byte only names two registers.
        if (0..len).any(|at| before[at] == 0xcc && (at == 0 || before[at - 1] != 0x89)) {
            return Err("a debugger has a breakpoint in it");
        }
        Ok(Self { entry, code, len })
    }
}

/// Writes all the jumps, or none.
///
/// # Safety
///
/// Each target must do what its function does, and no thread may be running those functions.
pub unsafe fn write_jumps<'a>(
    object: Object<'_>,
    jumps: impl Iterator<Item = &'a Jump> + Clone,
) -> Result<(), &'static str> {
    let spans = jumps.clone().map(|jump| jump.entry..jump.entry + jump.len);
    let Some(span) = spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)) else {
        return Ok(());
    };
    if object.flags_at(span.start, span.len()) != Some(PF_R | PF_X) {
        return Err("its code is not in one read-only segment");
    }
    let write = || {
        for Jump { entry, code, len } in jumps {
            // SAFETY: the bytes are writable for now, and the caller vouches for the new code.
            unsafe { with_exposed_provenance_mut::<u8>(*entry).copy_from(code.as_ptr(), *len) };
        }
    };
    // SAFETY: the loader maps such a segment with these rights.
    let written = unsafe { while_writable(span, PROT_READ | PROT_EXEC, write) };
    written.ok_or("the system forbids this process to change its code")
}

/// Stores an address in one of the object's slots, if the system allows.
///
/// # Safety
///
/// The function at `target` must suit the slot, and no thread may be using the slot.
pub unsafe fn set_slot(object: Object<'_>, slot: usize, target: usize) {
    if object.flags_at(slot, 8) != Some(PF_R | PF_W) || !slot.is_multiple_of(8) {
        return;
    }
    // SAFETY: the slot is aligned, and writable when this runs.
    let write = || unsafe { with_exposed_provenance_mut::<usize>(slot).write(target) };
    // The loader has made the pages of this range read-only, all but a last part of one.
    let mut sealed = object.segments(PT_GNU_RELRO);
    if sealed.any(|(range, _)| (range.start & !(PAGE - 1)..range.end & !(PAGE - 1)).contains(&slot))
    {
        // SAFETY: as just said.
        unsafe { while_writable(slot..slot + 8, PROT_READ, write) };
    } else {
        write();
    }
}

/// Runs `write`, unless the system refuses to make `span` writable. The pages never lose a right
/// that they have, since a policy such as SELinux's might not give it back.
///
/// # Safety
///
/// The pages must be mapped with `rights`.
unsafe fn while_writable(span: Range<usize>, rights: c_int, write: impl FnOnce()) -> Option<()> {
    let start = span.start & !(PAGE - 1);
    // SAFETY: the pages keep all their rights throughout.
    let protect = |rights| unsafe {
        libc::mprotect(with_exposed_provenance_mut(start), span.end - start, rights) == 0
    };
    protect(rights | PROT_WRITE).then(|| {
        write();
        protect(rights);
    })
}

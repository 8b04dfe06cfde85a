//! Residues whose words must start on a cache line, in limbs that need not.
//!
//! Such a residue has a line to spare. Its first limb tells where the words start, and has a *note* for
//! the ring. Results are always written on a line. After the caller has copied one elsewhere it may be off
//! the line, and is then moved or copied before it is used.

use crate::{
    arch::limbs::Input,
    limb::Limb,
    memory::{self, LINE_LIMBS},
};

/// The limbs of a residue of so many words.
#[inline(always)]
pub const fn len(words: usize) -> usize {
    LINE_LIMBS + words
}

/// The limbs between the first and the words. Any first limb gives a number that fits.
#[inline(always)]
fn skipped(residue: &[Limb]) -> usize {
    residue[0] as usize % LINE_LIMBS
}

/// The words, wherever they are.
#[inline(always)]
pub fn words(residue: &[Limb]) -> &[Limb] {
    &residue[1 + skipped(residue)..][..residue.len() - LINE_LIMBS]
}

#[inline(always)]
pub fn is_on_line(residue: &[Limb]) -> bool {
    (residue.as_ptr().addr() / size_of::<Limb>() + 1 + skipped(residue)).is_multiple_of(LINE_LIMBS)
}

#[inline(always)]
pub fn note(residue: &[Limb]) -> Limb {
    residue[0] / LINE_LIMBS as Limb
}

/// Has `write` fill the words, on a line, and return the note. If it `keeps` them, it finds the old
/// words there.
#[inline(always)]
pub fn write(residue: &mut [Limb], keeps: bool, write: impl FnOnce(&mut [Limb]) -> Limb) {
    let (old, new, len) =
        (skipped(residue), memory::misalignment(&residue[1..]), residue.len() - LINE_LIMBS);
    if keeps && old != new {
        residue.copy_within(1 + old..1 + old + len, 1 + new);
    }
    residue[0] = write(&mut residue[1 + new..][..len]) * LINE_LIMBS as Limb + new as Limb;
}

/// The words of an operand that is not the result.
#[inline(always)]
pub fn words_apart(operand: Input<'_>) -> Input<'_> {
    match operand {
        Input::Apart(residue) => Input::Apart(words(residue)),
        Input::InPlace => Input::InPlace,
    }
}

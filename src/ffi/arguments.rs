//! Checks the arguments of the checked functions and turns them into slices.

use super::status::*;
use crate::{Limb, MAX_LIMBS};
use std::slice;

/// The output and the inputs as slices, if the lengths are in range, no pointer is null or
/// misaligned, and the output overlaps no input.
///
/// # Safety
///
/// Arguments that pass these checks must describe memory that is the caller's for `'a`.
#[inline(always)]
pub(super) unsafe fn slices<'a, const N: usize>(
    (rp, rn): (*mut Limb, usize),
    inputs: [(*const Limb, usize); N],
) -> Result<(&'a mut [Limb], [&'a [Limb]; N]), Refusal> {
    check((rp, rn), inputs)?;
    // SAFETY: each non-empty range is non-null, aligned and the caller's, and the output is
    // apart from the inputs.
    unsafe {
        let output = if rn == 0 { &mut [] } else { slice::from_raw_parts_mut(rp, rn) };
        let input =
            |(start, len)| if len == 0 { &[][..] } else { slice::from_raw_parts(start, len) };
        Ok((output, inputs.map(input)))
    }
}

type Output<'a> = Option<&'a mut [Limb]>;

/// As [`slices`] for two outputs, which may not overlap each other. One that is null is not wanted.
///
/// # Safety
///
/// As for [`slices`].
#[inline(always)]
pub(super) unsafe fn optional_outputs<'a, const N: usize>(
    [first, second]: [(*mut Limb, usize); 2],
    inputs: [(*const Limb, usize); N],
) -> Result<([Output<'a>; 2], [&'a [Limb]; N]), Refusal> {
    let wanted = |(start, len): (*mut Limb, usize)| (start, if start.is_null() { 0 } else { len });
    let (first, second) = (wanted(first), wanted(second));
    check(first, inputs)?;
    check(second, [(first.0.cast_const(), first.1)])?;
    // SAFETY: passed on from the caller; the first output is checked against all the rest.
    unsafe {
        let (second_limbs, inputs) = slices(second, inputs)?;
        let first = (!first.0.is_null()).then(|| slices(first, []).map(|(limbs, [])| limbs));
        Ok(([first.transpose()?, (!second.0.is_null()).then_some(second_limbs)], inputs))
    }
}

#[inline(always)]
fn check<const N: usize>(
    (rp, rn): (*mut Limb, usize),
    inputs: [(*const Limb, usize); N],
) -> Result<(), Refusal> {
    if rn > MAX_LIMBS || inputs.iter().any(|&(_, len)| len > MAX_LIMBS) {
        return Err(Refusal(BIGMUL_ERROR_TOO_LARGE));
    }
    check_pointer(rp, rn)?;
    for (start, len) in inputs {
        check_pointer(start, len)?;
    }
    let starts_within = |start: *const Limb, other: *const Limb, other_len: usize| {
        start.addr().wrapping_sub(other.addr()) < other_len * size_of::<Limb>()
    };
    for (start, len) in inputs {
        if rn > 0 && len > 0 && (starts_within(start, rp, rn) || starts_within(rp, start, len)) {
            return Err(Refusal(BIGMUL_ERROR_OVERLAP));
        }
    }
    Ok(())
}

#[inline(always)]
fn check_pointer(start: *const Limb, len: usize) -> Result<(), Refusal> {
    match len {
        0 => Ok(()),
        _ if start.is_null() => Err(Refusal(BIGMUL_ERROR_NULL_POINTER)),
        _ if !start.is_aligned() => Err(Refusal(BIGMUL_ERROR_INVALID_ARGUMENT)),
        _ => Ok(()),
    }
}

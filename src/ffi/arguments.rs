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
    // SAFETY: each non-empty range is non-null, aligned and the caller's, and the output is
    // apart from the inputs.
    unsafe {
        let output = if rn == 0 { &mut [] } else { slice::from_raw_parts_mut(rp, rn) };
        let input =
            |(start, len)| if len == 0 { &[][..] } else { slice::from_raw_parts(start, len) };
        Ok((output, inputs.map(input)))
    }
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

//! Checks the arguments of the checked functions and turns them into slices.

use super::status::*;
use crate::{
    Limb, MAX_LIMBS,
    arch::{limbs::Input, rarely},
};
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
    unsafe { Ok((output(rp, rn), inputs.map(|(start, len)| input(start, len)))) }
}

/// As [`slices`] for an output and two inputs of `len` limbs each, from 1 to
/// [`MAX_LIMBS`]. An input may be the output.
///
/// # Safety
///
/// As for [`slices`].
#[inline(always)]
pub(super) unsafe fn in_place_or_apart<'a>(
    rp: *mut Limb,
    inputs: [*const Limb; 2],
    len: usize,
) -> Result<(&'a mut [Limb], [Input<'a>; 2]), Refusal> {
    // Some of these calls take a few nanoseconds, so one quick test lets good arguments through.
    let (out, [a, b], reach) =
        (rp.addr(), inputs.map(<*const Limb>::addr), len * size_of::<Limb>() - 1);
    let fits = |start: usize| {
        start != 0 && (start == out || start.wrapping_sub(out).wrapping_add(reach) > 2 * reach)
    };
    if !((out | a | b).is_multiple_of(align_of::<Limb>()) && out != 0 && fits(a) && fits(b)) {
        rarely();
        check((rp, len), inputs.map(|start| (start, if start == rp { 0 } else { len })))?;
    }
    // SAFETY: as in `slices`. An input that is the output is read through the output's slice.
    unsafe {
        let operand = |start: *const Limb| match start == rp {
            true => Input::InPlace,
            false => Input::Apart(slice::from_raw_parts(start, len)),
        };
        Ok((slice::from_raw_parts_mut(rp, len), inputs.map(operand)))
    }
}

type Output<'a> = Option<&'a mut [Limb]>;

/// As [`slices`] for several outputs, which may not overlap each other. One that is null is not wanted.
///
/// # Safety
///
/// As for [`slices`].
#[inline(always)]
pub(super) unsafe fn optional_outputs<'a, const OUTPUTS: usize, const N: usize>(
    outputs: [(*mut Limb, usize); OUTPUTS],
    inputs: [(*const Limb, usize); N],
) -> Result<([Output<'a>; OUTPUTS], [&'a [Limb]; N]), Refusal> {
    let outputs = outputs.map(|(start, len)| (start, if start.is_null() { 0 } else { len }));
    for (index, &output) in outputs.iter().enumerate() {
        check(output, inputs)?;
        for &(start, len) in &outputs[..index] {
            check(output, [(start.cast_const(), len)])?;
        }
    }
    // SAFETY: passed on from the caller; each output is checked against all the rest.
    unsafe {
        let wanted =
            |(start, len): (*mut Limb, usize)| (!start.is_null()).then(|| output(start, len));
        Ok((outputs.map(wanted), inputs.map(|(start, len)| input(start, len))))
    }
}

/// # Safety
///
/// The range has passed [`check`], and is the caller's for `'a`.
#[inline(always)]
unsafe fn output<'a>(start: *mut Limb, len: usize) -> &'a mut [Limb] {
    // SAFETY: passed on from the caller. Only an empty range may be null or misaligned.
    if len == 0 { &mut [] } else { unsafe { slice::from_raw_parts_mut(start, len) } }
}

/// # Safety
///
/// As for [`output`].
#[inline(always)]
unsafe fn input<'a>(start: *const Limb, len: usize) -> &'a [Limb] {
    // SAFETY: as in `output`.
    if len == 0 { &[] } else { unsafe { slice::from_raw_parts(start, len) } }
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

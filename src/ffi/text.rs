//! Conversion to and from other bases.

use super::{arguments::slices, bigmul_limb_t, bigmul_size_t, status::*};
use crate::{
    Error, Limb, MAX_LIMBS,
    api::text::{MAX_TEXT, check_len, lettered_radix, limbs_for_text, read, unchecked},
    ops::text::{self, Measured, Radix, saved::Unchecked},
    os,
};
use libc::{c_char, c_int, c_uchar};
use std::{ptr, slice};

/// Returns how many digits {up, un} has in a base from 2 to 256, or one more.
///
/// It is exact if the base is a power of two. un may be 0 and top limbs may be zero; zero has one
/// digit. Any other base prints one line and aborts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_sizeinbase(
    up: *const bigmul_limb_t,
    un: bigmul_size_t,
    base: c_int,
) -> usize {
    // SAFETY: the contract above.
    Measured::new(radix_or_abort(base), unsafe { limbs_or_abort(up, un) }).size
}

/// Writes the digits of {up, un} in a base from 2 to 256 to str, and returns how many there are.
///
/// The digits are values, not characters, and run from the most significant. There are no leading
/// zeros, and zero is one digit. str needs the bytes that `bigmul_mpn_sizeinbase` gives, and may not
/// overlap the input. un may be 0, top limbs may be zero, and unlike in GMP the input is never
/// changed. With another base, or if no method fits in memory, it prints one line and aborts.
/// `bigmul_to_text` returns a status instead.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_get_str(
    str: *mut c_uchar,
    base: c_int,
    up: *mut bigmul_limb_t,
    un: bigmul_size_t,
) -> usize {
    // SAFETY: the contract above.
    let number = Measured::new(radix_or_abort(base), unsafe { limbs_or_abort(up, un) });
    // SAFETY: the contract above.
    let digits = unsafe { slice::from_raw_parts_mut(str, number.size) };
    number.to_digits(digits).unwrap_or_else(|error| cannot_convert(error))
}

/// Writes the number with the digits {str, len} to rp, and returns its length in limbs.
///
/// The digits are values below the base, which is from 2 to 256, and run from the most significant.
/// rp needs room for the largest number of len digits and one more limb, and may not overlap the
/// input. The top limb is not zero, and zero has length 0, except that as in GMP a base that is a
/// power of two writes and counts every limb that leading zeros fill. With a base out of range, or
/// if no method fits in memory, it prints one line and aborts. `bigmul_from_text` returns a status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_set_str(
    rp: *mut bigmul_limb_t,
    str: *const c_uchar,
    len: usize,
    base: c_int,
) -> bigmul_size_t {
    let radix = radix_or_abort(base);
    match len {
        0 => return 0,
        1..=MAX_TEXT => {}
        _ => cannot_convert(Error::TooLarge),
    }
    // SAFETY: the contract above.
    let (number, digits) = unsafe {
        (slice::from_raw_parts_mut(rp, radix.most_limbs(len)), slice::from_raw_parts(str, len))
    };
    text::from_digits(number, radix, digits).unwrap_or_else(|error| cannot_convert(error))
        as bigmul_size_t
}

/// Stores in *room a number of bytes that suffices for `bigmul_to_text`, the final NUL included.
///
/// It is at most one more than the text needs. Returns a status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_to_text_size(
    room: *mut usize,
    base: c_int,
    up: *const bigmul_limb_t,
    un: usize,
) -> c_int {
    status_of(|| {
        // SAFETY: the contract above.
        let (_, [number]) = unsafe { slices((ptr::null_mut(), 0), [(up, un)]) }?;
        let size = Measured::new(lettered_radix(base)?, number).size + 1;
        // SAFETY: the caller passes room for a `size_t`.
        unsafe { store(room, size) }
    })
}

/// Writes {up, un} in a base from 2 to 36 to text, which has room bytes.
///
/// The text is in lower case, has no leading zeros and ends with a NUL; zero is "0". un may be 0
/// and top limbs may be zero. The text may not overlap the input. Returns a status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_to_text(
    text: *mut c_char,
    room: usize,
    base: c_int,
    up: *const bigmul_limb_t,
    un: usize,
) -> c_int {
    status_of(|| {
        // SAFETY: the contract above.
        let (_, [number]) = unsafe { slices((ptr::null_mut(), 0), [(up, un)]) }?;
        let measured = Measured::new(lettered_radix(base)?, number);
        let room = room.min(measured.size + 1);
        check_text((text, room), number)?;
        if room == 0 {
            return Err(Error::OutputTooSmall.into());
        }
        // SAFETY: the bytes are the caller's, and apart from the input.
        let text = unsafe { slice::from_raw_parts_mut(text.cast(), room) };
        let len = measured.to_text(&mut text[..room - 1])?;
        text[len] = 0;
        Ok(())
    })
}

/// Stores in *room a number of limbs that suffices for `bigmul_from_text` to read {text, len}.
///
/// It is at least 1, and at most one more than the number has. It does not judge the text, so that
/// `bigmul_from_text` can tell where a bad one goes wrong. Returns a status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_from_text_size(
    room: *mut usize,
    base: c_int,
    text: *const c_char,
    len: usize,
) -> c_int {
    status_of(|| {
        // SAFETY: the contract above.
        let text = unsafe { unchecked_text((text, len), base, &[]) }?;
        let size = limbs_for_text(&text)?;
        // SAFETY: the caller passes room for a `size_t`.
        unsafe { store(room, size) }
    })
}

/// Reads the number in {text, len} to rp, as exactly room limbs with zeros on top.
///
/// The base is from 2 to 36, or 0, which means 10 unless the text starts with 0x, 0o or 0b. Bases
/// 16, 8 and 2 allow their own prefix. Letters may be in either case, and there may be leading
/// zeros and one leading +. White space, line ends, a backslash before a line end, _, and in UTF-8
/// a byte-order mark and no-break and thin spaces are skipped anywhere. Anything else, a NUL too,
/// gives `BIGMUL_ERROR_INVALID_TEXT`, and so does a text without digits.
///
/// *used becomes the number's length in limbs, which is 0 for zero. For an invalid text it becomes
/// the offset of the first bad byte, or len if there is no digit. used may be NULL. The output may
/// not overlap the text. Returns a status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_from_text(
    rp: *mut bigmul_limb_t,
    room: usize,
    used: *mut usize,
    base: c_int,
    text: *const c_char,
    len: usize,
) -> c_int {
    // SAFETY: the caller passes room for a `size_t`, or NULL.
    let tell = |value| _ = unsafe { store(used, value) };
    status_of(|| {
        // SAFETY: the contract above.
        let (number, []) = unsafe { slices((rp, room), []) }?;
        // SAFETY: the contract above.
        let text = unsafe { unchecked_text((text, len), base, number) }?;
        tell(read(number, text, tell)?);
        Ok(())
    })
}

/// Checks a text's length and pointer, and that it lies apart from `number`.
fn check_text((start, len): (*const c_char, usize), number: &[Limb]) -> Result<(), Refusal> {
    check_len(len)?;
    let limbs = number.as_ptr_range();
    let overlaps = || start.addr() < limbs.end.addr() && limbs.start.addr() < start.addr() + len;
    match len {
        0 => Ok(()),
        _ if start.is_null() => Err(Refusal(BIGMUL_ERROR_NULL_POINTER)),
        _ if !number.is_empty() && overlaps() => Err(Refusal(BIGMUL_ERROR_OVERLAP)),
        _ => Ok(()),
    }
}

/// # Safety
///
/// A text that passes [`check_text`] must be the caller's for `'a`.
#[inline(always)]
unsafe fn unchecked_text<'a>(
    (start, len): (*const c_char, usize),
    base: c_int,
    output: &[Limb],
) -> Result<Unchecked<'a>, Refusal> {
    check_text((start, len), output)?;
    // SAFETY: passed on from the caller.
    let text = if len == 0 { &[] } else { unsafe { slice::from_raw_parts(start.cast(), len) } };
    Ok(unchecked(text, base)?)
}

/// # Safety
///
/// `place` must be null, or valid for a write.
unsafe fn store(place: *mut usize, value: usize) -> Result<(), Refusal> {
    if place.is_null() {
        return Err(Refusal(BIGMUL_ERROR_NULL_POINTER));
    }
    // SAFETY: passed on from the caller.
    unsafe { place.write_unaligned(value) };
    Ok(())
}

#[inline(always)]
fn radix_or_abort(base: c_int) -> &'static Radix {
    Radix::new(base)
        .unwrap_or_else(|| os::abort(format_args!("a base of {} is not from 2 to 256", { base })))
}

/// # Safety
///
/// `start` must be valid for `len` limbs, if that length is in range.
#[inline(always)]
unsafe fn limbs_or_abort<'a>(start: *const Limb, len: bigmul_size_t) -> &'a [Limb] {
    match len as usize {
        0 => &[],
        // SAFETY: passed on from the caller.
        len @ 1..=MAX_LIMBS => unsafe { slice::from_raw_parts(start, len) },
        _ => os::abort(format_args!("a length of {} limbs is out of range", { len })),
    }
}

#[cold]
fn cannot_convert(error: Error) -> ! {
    os::abort(format_args!("cannot convert a number to or from its digits: {error}"))
}

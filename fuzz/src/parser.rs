//! Gives `bigmul_from_text` raw bytes, and compares it with a plain reading of its contract.
//! The first byte picks the base, and the second the room.

#![no_main]

use std::ffi::{c_char, c_int};

// It defines the symbols below.
use bigmul as _;

unsafe extern "C" {
    fn bigmul_from_text(
        rp: *mut u64,
        room: usize,
        used: *mut usize,
        base: c_int,
        text: *const c_char,
        len: usize,
    ) -> c_int;
    fn bigmul_from_text_size(
        room: *mut usize,
        base: c_int,
        text: *const c_char,
        len: usize,
    ) -> c_int;
}

const OK: c_int = 0;
const OUTPUT_TOO_SMALL: c_int = 8;
const INVALID_TEXT: c_int = 10;
const POISON: u64 = 0xa5a5_a5a5_a5a5_a5a5;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let [base, room, text @ ..] = bytes {
        let base = match base % 48 {
            base @ 2..=36 => base,
            rest => [0, 0, 10, 16, 2, 8][usize::from(rest % 6)],
        };
        check(base.into(), *room, text);
    }
});

fn check(base: u32, spare: u8, text: &[u8]) {
    let expected = read(base, text);
    let (start, len, base) = (text.as_ptr().cast(), text.len(), base as c_int);
    let needed = expected.as_ref().map_or(0, Vec::len);
    // From two limbs too few, through just enough, to plenty.
    let room = (needed + usize::from(spare % 8)).saturating_sub(2);
    let (mut output, mut used, mut size) = (vec![POISON; room], usize::MAX, 0);
    // SAFETY: each pointer comes with the length of its slice.
    let (status, size_status) = unsafe {
        let status = bigmul_from_text(output.as_mut_ptr(), room, &mut used, base, start, len);
        (status, bigmul_from_text_size(&mut size, base, start, len))
    };
    assert!(status == OK || output.iter().all(|&limb| limb == POISON), "a refusal wrote");
    match expected {
        Err(offset) => assert_eq!((status, used), (INVALID_TEXT, offset)),
        Ok(_) if room < needed => assert_eq!(status, OUTPUT_TOO_SMALL),
        Ok(mut limbs) => {
            limbs.resize(room, 0);
            assert_eq!((status, used, output), (OK, needed, limbs));
            assert!(size_status == OK && size >= needed.max(1));
        }
    }
}

const LINE_ENDS: [&str; 7] = ["\n", "\r", "\x0b", "\x0c", "\u{85}", "\u{2028}", "\u{2029}"];
const SPACES: [&str; 8] =
    [" ", "\t", "_", "\u{feff}", "\u{a0}", "\u{202f}", "\u{2007}", "\u{2009}"];

/// The bytes that are not skipped, each with its offset.
fn significant_bytes(text: &[u8]) -> Vec<(usize, u8)> {
    let match_at = |at: usize, choices: &[&str]| {
        choices
            .iter()
            .find(|choice| text[at..].starts_with(choice.as_bytes()))
            .map(|found| found.len())
    };
    let (mut kept, mut at) = (Vec::new(), 0);
    while at < text.len() {
        let wraps = text[at] == b'\\' && match_at(at + 1, &LINE_ENDS).is_some();
        let skipped = match_at(at, &LINE_ENDS).or(match_at(at, &SPACES)).or(wraps.then_some(1));
        if skipped.is_none() {
            kept.push((at, text[at].to_ascii_lowercase()));
        }
        at += skipped.unwrap_or(1);
    }
    kept
}

/// The number's limbs, with no zeros on top, or the offset of the first bad byte.
fn read(base: u32, text: &[u8]) -> Result<Vec<u64>, usize> {
    let bytes = significant_bytes(text);
    let unsigned = if let [(_, b'+'), rest @ ..] = &bytes[..] { rest } else { &bytes };
    let (base, digits) = match (base, unsigned) {
        (0 | 16, [(_, b'0'), (_, b'x'), rest @ ..]) => (16, rest),
        (0 | 8, [(_, b'0'), (_, b'o'), rest @ ..]) => (8, rest),
        (0 | 2, [(_, b'0'), (_, b'b'), rest @ ..]) => (2, rest),
        (0, _) => (10, unsigned),
        _ => (base, unsigned),
    };
    if digits.is_empty() {
        return Err(text.len());
    }
    let mut limbs = Vec::new();
    for &(offset, byte) in digits {
        let mut carry = u128::from(char::from(byte).to_digit(base).ok_or(offset)?);
        for limb in &mut limbs {
            carry += u128::from(*limb) * u128::from(base);
            *limb = carry as u64;
            carry >>= 64;
        }
        limbs.extend((carry > 0).then_some(carry as u64));
    }
    Ok(limbs)
}

//! The versions of GMP whose contracts we have read. Its internal functions may change with any
//! release, so every other GMP keeps all its own code.

use super::linked;
use std::{ffi::CStr, ops::RangeInclusive};

/// GMP numbers its snapshots of the next release from 90 on.
const KNOWN: RangeInclusive<[u32; 3]> = [5, 0, 0]..=[6, 3, 89];

pub const UNKNOWN: &str = "it is not a GMP 5 or 6.0 to 6.3 with 64-bit limbs";

/// Whether a text such as `6.2.1` names one of those.
pub fn is_known(text: impl Iterator<Item = u8>) -> bool {
    KNOWN.contains(&numbers(text))
}

/// Whether its `redc` functions subtract the modulus themselves, and return no carry.
#[cfg(target_arch = "x86_64")]
pub fn has_early_redc(text: impl Iterator<Item = u8>) -> bool {
    numbers(text) < [5, 1, 0]
}

fn numbers(text: impl Iterator<Item = u8>) -> [u32; 3] {
    let (mut numbers, mut at) = ([0_u32; 3], 0);
    for byte in text {
        match byte {
            b'0'..=b'9' => {
                numbers[at] = numbers[at].saturating_mul(10).saturating_add((byte - b'0').into());
            }
            b'.' if at < 2 => at += 1,
            _ => break,
        }
    }
    numbers
}

/// The version of the GMP that the program was linked with.
pub fn linked() -> Option<&'static CStr> {
    // SAFETY: it points to a constant that ends in a NUL.
    linked::VERSION.map(|text| unsafe { CStr::from_ptr(text.0) })
}

pub fn bytes(text: &CStr) -> impl Iterator<Item = u8> {
    text.to_bytes().iter().copied()
}

/// Whether a GMP that is linked into the program is an unknown one.
pub fn is_linked_unknown() -> bool {
    linked::MPIR_VERSION.is_some() || linked().is_some_and(|text| !is_known(bytes(text)))
}

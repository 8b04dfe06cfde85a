//! The versions of GMP whose contracts we have read. Its internal functions may change with any
//! release, so every other GMP keeps all its own code.

use super::linked;
#[cfg(target_arch = "x86_64")]
use crate::operation::Operation;
use std::{ffi::CStr, ops::RangeInclusive};

/// GMP numbers its snapshots of the next release from 90 on.
const KNOWN: RangeInclusive<[u32; 3]> = [5, 0, 0]..=[6, 3, 89];

pub const UNKNOWN: &str = "it is not a GMP 5 or 6.0 to 6.3 with 64-bit limbs";

/// Which contracts a GMP's functions have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Vintage {
    Unknown,
    /// Version 5.0, whose `redc` functions subtract the modulus themselves and return no carry.
    Early,
    Current,
}

impl Vintage {
    #[cfg(target_arch = "x86_64")]
    pub fn has_our_contracts(self, operation: Operation) -> bool {
        self == Self::Current || self == Self::Early && operation != Operation::Redc
    }
}

/// For a text such as `6.2.1`.
pub fn vintage(text: impl Iterator<Item = u8>) -> Vintage {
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
    match numbers {
        [5, 0, _] => Vintage::Early,
        _ if KNOWN.contains(&numbers) => Vintage::Current,
        _ => Vintage::Unknown,
    }
}

/// That of a GMP which is linked into the program. With none, it is current.
pub fn linked_vintage() -> Vintage {
    // SAFETY: it points to a constant that ends in a NUL.
    let text = linked::VERSION.map(|text| unsafe { CStr::from_ptr(text.0) }.to_bytes());
    match linked::MPIR_VERSION {
        Some(_) => Vintage::Unknown,
        None => text.map_or(Vintage::Current, |text| vintage(text.iter().copied())),
    }
}

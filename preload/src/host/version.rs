//! The versions of GMP whose contracts we have read. Its internal functions may change with any
//! release, so every other GMP keeps all its own code.

use super::{Gmp, linked};
use std::{
    ffi::CStr,
    ops::RangeInclusive,
    sync::atomic::{AtomicU8, Ordering::Relaxed},
};

/// GMP numbers its snapshots of the next release from 90 on.
const KNOWN: RangeInclusive<[u32; 3]> = [5, 0, 0]..=[6, 3, 89];

pub const UNKNOWN: &str = "it is not a GMP 5 or 6.0 to 6.3 with 64-bit limbs";

/// Whether a text such as `6.2.1` names one of those.
pub fn is_known(text: impl Iterator<Item = u8>) -> bool {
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
    KNOWN.contains(&numbers)
}

/// Whether the GMP that our symbols stand in for is an unknown one. That is the first shared GMP
/// that tells its version, or else one that is linked in. It is decided once, since a caller's
/// buffers must suit whichever function it gets.
pub fn is_first_unknown() -> bool {
    const UNDECIDED: u8 = 2;
    static ANSWER: AtomicU8 = AtomicU8::new(UNDECIDED);
    if ANSWER.load(Relaxed) == UNDECIDED {
        let answer = Gmp::find_map(|gmp| gmp.tells_version().then(|| !gmp.is_known()))
            .unwrap_or_else(is_linked_unknown);
        _ = ANSWER.compare_exchange(UNDECIDED, answer.into(), Relaxed, Relaxed);
    }
    ANSWER.load(Relaxed) == 1
}

fn is_linked_unknown() -> bool {
    // SAFETY: it points to a constant that ends in a NUL.
    let text = linked::VERSION.map(|text| unsafe { CStr::from_ptr(text.0) }.to_bytes());
    linked::MPIR_VERSION.is_some() || text.is_some_and(|text| !is_known(text.iter().copied()))
}

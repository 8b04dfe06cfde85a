//! Two limbs in an array, which the compiler may put in a vector.

use crate::limb::Limb;

pub type Pair = [Limb; 2];

#[inline(always)]
pub fn xor(pair: Pair, limb: Limb) -> Pair {
    pair.map(|own| own ^ limb)
}

/// `low >> down | high << up` in each limb, for counts below 64.
#[inline(always)]
pub fn join(low: Pair, down: u32, high: Pair, up: u32) -> Pair {
    [0, 1].map(|i| low[i] >> down | high[i] << up)
}

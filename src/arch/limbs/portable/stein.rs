//! A target may take some steps of Stein's binary gcd faster than its caller's own loop. These take none.

use crate::limb::Limb;

#[inline(always)]
pub fn steps_on_limbs(numbers: [Limb; 2]) -> [Limb; 2] {
    numbers
}

#[inline(always)]
pub fn steps_on_pairs(numbers: [[Limb; 2]; 2]) -> [[Limb; 2]; 2] {
    numbers
}

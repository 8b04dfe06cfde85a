//! A DFT with one axis for each prime factor of its length (Good, 1958).
//!
//! If N is a product of distinct primes q, each index is Σ j_q·N/q modulo N in just one way, with
//! j_q < q, and adding indices adds these coordinates. So a cyclic convolution of length N is one
//! in several dimensions, whose DFT is a short one along each axis in turn. There are no twiddles.

use super::ring::Ring;
use crate::limb::Limb;

/// The prime factors of a length that has no square among its divisors, in ascending order.
pub fn primes(mut len: usize) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let prime = (2..=len.isqrt()).find(|&divisor| len.is_multiple_of(divisor)).unwrap_or(len);
        len /= prime;
        (prime > 1).then_some(prime)
    })
}

/// Where entry (i, j) of an a × b array lies in a sequence of length ab, for coprime a and b.
pub fn place([i, j]: [usize; 2], [a, b]: [usize; 2]) -> usize {
    let sum = i * b + j * a;
    if sum < a * b { sum } else { sum - a * b }
}

pub fn transform(ring: &dyn Ring, array: &mut [Limb], scratch: &mut [Limb]) {
    let width = ring.width();
    let len = array.len() / width;
    for prime in primes(len) {
        let (lines, (line, rest)) = (len / prime, scratch.split_at_mut(prime * width));
        for i in 0..lines {
            let start = |j| width * place([i, j], [lines, prime]);
            for (j, element) in line.chunks_mut(width).enumerate() {
                element.copy_from_slice(&array[start(j)..][..width]);
            }
            ring.short_dft(line, rest);
            for (j, element) in line.chunks(width).enumerate() {
                array[start(j)..][..width].copy_from_slice(element);
            }
        }
    }
}

//! Vectors of 64-bit lanes. Transforms are written once over these traits; a back end's token
//! implements them, which makes every method safe.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
pub mod bit_fields;
mod digit;
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code, reason = "only tests run it there"))]
mod madd;
#[cfg(target_arch = "aarch64")]
mod neon;
mod pair;
pub mod records;
mod scalar;
mod select;

pub use digit::{ByteLanes, DigitLanes, Madd, SummingLanes};
pub use madd::{MASK_52, MaddLanes};
pub use pair::LanePair;
pub use scalar::Scalar;
pub use select::DigitKernels;
pub(crate) use select::{with_digit_lanes, with_float_lanes, with_lanes};

use super::{KernelName, cache::Streamer};

/// A vector that may be read from and written over limbs.
///
/// # Safety
///
/// It must have no padding, and every bit pattern must be valid.
pub unsafe trait Plain: Copy + Send + Sync + 'static {}

/// One complex number for each lane, as the bits of doubles: the real parts, then the imaginary
/// parts. On four lanes they so take one cache line, and the other is never touched.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct Powers(pub [u64; 16]);

// SAFETY: sixteen words fill two cache lines.
unsafe impl Plain for Powers {}

/// Views limbs as whole vectors. They must start on a vector boundary.
#[inline(always)]
pub fn as_vectors<V: Plain>(limbs: &[u64]) -> &[V] {
    let start = limbs.as_ptr().cast::<V>();
    assert!(start.is_aligned());
    // SAFETY: aligned, no longer than `limbs`, and `Plain` admits any contents.
    unsafe { std::slice::from_raw_parts(start, size_of_val(limbs) / size_of::<V>()) }
}

/// As [`as_vectors`], for writing.
#[inline(always)]
pub fn as_vectors_mut<V: Plain>(limbs: &mut [u64]) -> &mut [V] {
    let start = limbs.as_mut_ptr().cast::<V>();
    assert!(start.is_aligned());
    // SAFETY: as in `as_vectors`, and a `Plain` value leaves valid limbs behind.
    unsafe { std::slice::from_raw_parts_mut(start, size_of_val(limbs) / size_of::<V>()) }
}

/// The bytes of `limbs`, least significant first.
#[inline(always)]
pub fn as_bytes(limbs: &[u64]) -> &[u8] {
    // SAFETY: the same memory, and bytes need no alignment.
    unsafe { std::slice::from_raw_parts(limbs.as_ptr().cast(), size_of_val(limbs)) }
}

/// As [`as_bytes`], for writing.
#[inline(always)]
pub fn as_bytes_mut(limbs: &mut [u64]) -> &mut [u8] {
    // SAFETY: as in `as_bytes`, and any bytes make a limb.
    unsafe { std::slice::from_raw_parts_mut(limbs.as_mut_ptr().cast(), size_of_val(limbs)) }
}

/// Wrapping integer arithmetic on `WIDTH` words at once.
pub trait Lanes: Copy + Send + Sync + 'static {
    const WIDTH: usize;
    type Words: Plain;

    /// Runs `kernel` compiled for these lanes, under a name from `named!`. The closure and all that
    /// it calls must be `#[inline(always)]`, or the intrinsics stay out of line.
    fn run<N: KernelName, R>(self, name: N, kernel: impl FnOnce() -> R) -> R;

    fn splat(self, word: u64) -> Self::Words;
    fn add(self, a: Self::Words, b: Self::Words) -> Self::Words;
    fn sub(self, a: Self::Words, b: Self::Words) -> Self::Words;
    fn and(self, a: Self::Words, b: Self::Words) -> Self::Words;
    fn or(self, a: Self::Words, b: Self::Words) -> Self::Words;
    fn xor(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// `bits` is below 64.
    fn shl(self, a: Self::Words, bits: u32) -> Self::Words;
    /// `bits` is below 64.
    fn shr(self, a: Self::Words, bits: u32) -> Self::Words;
    fn is_zero(self, a: Self::Words) -> bool;
    /// Moves `current` up one lane and puts the last lane of `previous` first.
    fn shift_in(self, previous: Self::Words, current: Self::Words) -> Self::Words;
    /// Transposes the first `WIDTH` vectors as a square matrix.
    fn transpose(self, rows: &mut [Self::Words]);

    /// The first `WIDTH` words, at any alignment.
    #[inline(always)]
    fn load(self, words: &[u64]) -> Self::Words {
        const { assert!(size_of::<Self::Words>() == 8 * Self::WIDTH) };
        // SAFETY: the slice is as long as a vector, which is `Plain`.
        unsafe { words[..Self::WIDTH].as_ptr().cast::<Self::Words>().read_unaligned() }
    }

    /// Writes the first `WIDTH` words, at any alignment.
    #[inline(always)]
    fn store(self, words: &mut [u64], vector: Self::Words) {
        const { assert!(size_of::<Self::Words>() == 8 * Self::WIDTH) };
        // SAFETY: the slice is as long as a vector, which is `Plain`.
        unsafe { words[..Self::WIDTH].as_mut_ptr().cast::<Self::Words>().write_unaligned(vector) }
    }

    /// Stores around the caches if these lanes can, and otherwise in the ordinary way.
    #[inline(always)]
    fn stream(self, _: &Streamer, place: &mut Self::Words, vector: Self::Words) {
        *place = vector;
    }
}

/// IEEE double arithmetic on `WIDTH` values at once, for use under
/// [`with_default`](super::float_environment::with_default).
pub trait FloatLanes: Lanes {
    /// Whether the `mul_add` family rounds once. Otherwise it rounds the product too.
    const FUSED: bool;
    type Floats: Plain;

    fn bits(self, a: Self::Floats) -> Self::Words;
    fn floats(self, bits: Self::Words) -> Self::Floats;
    fn fadd(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn fsub(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn fmul(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    /// `a·b + c`
    fn mul_add(self, a: Self::Floats, b: Self::Floats, c: Self::Floats) -> Self::Floats;
    /// `a·b − c`
    fn mul_sub(self, a: Self::Floats, b: Self::Floats, c: Self::Floats) -> Self::Floats;
    /// `c − a·b`
    fn neg_mul_add(self, a: Self::Floats, b: Self::Floats, c: Self::Floats) -> Self::Floats;

    #[inline(always)]
    fn fsplat(self, value: f64) -> Self::Floats {
        self.floats(self.splat(value.to_bits()))
    }

    /// One double as an integer, if it holds one below 2^63 in size. Any other gives some number.
    #[inline(always)]
    fn whole(self, value: f64) -> i64 {
        value as i64
    }
}

/// Defines lane methods that are one expression of intrinsics each.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! intrinsics {
    ($(fn $name:ident($($argument:ident: $kind:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $kind),*) -> $result {
            // SAFETY: `self` is the token for these instructions, and they touch no memory.
            unsafe { $body }
        }
    )*};
}
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(super) use intrinsics;

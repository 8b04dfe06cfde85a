//! From columns to limbs with no branch on their values, for operands that may be secret.
//!
//! [`Packer`](super::carry::Packer) branches around a rare long carry. Here the columns are not
//! reduced to digits at all. Each fits in 8 bytes, and columns two apart start 13 bytes apart, so
//! the even columns, laid out in bytes, are one number and the odd ones another. The product is
//! their sum, which takes about as many instructions as the packer's usual way.

use super::carry::Sink;
use crate::{
    arch::{
        Avx512,
        lanes::{Lanes, Madd},
        limbs::add_lanes,
    },
    limb::Limb,
};
use std::{arch::x86_64::*, mem::transmute};

/// The longest operand, in limbs. It has 13 digits, so a column sums at most 26 halves of 52 bits
/// and is below 2^57. An odd column starts 4 bits into a byte, and so ends within 8 bytes.
pub const MAX_LEN: usize = 10;

/// All the columns of a product: 25 digits hold `2 × MAX_LEN` limbs.
pub struct AllColumns {
    lanes: Avx512,
    vectors: [__m512i; 4],
    len: usize,
}

impl Sink<Madd<Avx512, 52>> for AllColumns {
    #[inline(always)]
    fn put(&mut self, columns: __m512i) {
        debug_assert!(self.lanes.is_zero(self.lanes.shr(columns, 57)));
        self.vectors[self.len] = columns;
        self.len += 1;
    }
}

impl AllColumns {
    #[inline(always)]
    pub fn new(lanes: Avx512) -> Self {
        Self { lanes, vectors: [lanes.splat(0); _], len: 0 }
    }

    /// Writes the product, which has at most `2 × N` limbs.
    #[inline(always)]
    pub fn pack<const N: usize>(self, product: &mut [Limb]) {
        assert!(N <= MAX_LEN && product.len() <= 2 * N);
        // SAFETY: any 64 bytes are a vector.
        static ONES: __m512i = unsafe { transmute([u64::MAX; 8]) };
        // SAFETY: a static is readable. Knowing the value, the compiler would turn each masked
        // subtraction into two instructions.
        let (ones, mut carry) = (unsafe { (&raw const ONES).read_volatile() }, 0);
        unroll!(INDEX in [0 1] {
            let even = self.lay_out::<INDEX, false>(const { Packing::new(INDEX, &[0]) });
            let odd = self.lay_out::<INDEX, true>(const { Packing::new(INDEX, &[1]) });
            let sum = add_lanes::<false>(self.lanes, [even, odd], ones, &mut carry);
            let len = product.len().saturating_sub(8 * INDEX).min(8);
            let place = product.as_mut_ptr().wrapping_add(8 * INDEX).cast();
            // SAFETY: `lanes` is the token, and what lies past the product is masked.
            unsafe { _mm512_mask_storeu_epi64(place, ((1_u32 << len) - 1) as u8, sum) };
        });
        if const { N > 8 } {
            // Four limbs at most remain, which the idle scalar units add for less.
            let (mut both, mut carry) = ([0; 8], carry as u8);
            self.lanes
                .store(&mut both, self.lay_out::<2, true>(const { Packing::new(2, &[0, 1]) }));
            super::keep_in_memory(&mut both);
            let mut top = [0; 4];
            for at in 0..2 * N - 16 {
                carry = _addcarry_u64(carry, both[at], both[4 + at], &mut top[at]);
            }
            unroll!(AT in [0 1 2 3] {
                if let Some(limb) = product.get_mut(16 + AT) {
                    *limb = top[AT];
                }
            });
        }
    }

    /// Moves the bytes of vectors `INDEX` and `INDEX + 1` of the columns to their places in limbs.
    #[inline(always)]
    fn lay_out<const INDEX: usize, const SHIFTS: bool>(&self, layout: Packing) -> __m512i {
        let (lanes, low, high) = (self.lanes, self.vectors[INDEX], self.vectors[INDEX + 1]);
        // SAFETY: `lanes` is the token, and any 64 bytes are a vector.
        unsafe {
            // Two permutes cost Intel's cores less than one of bytes from two vectors.
            let mut columns = _mm512_permutex2var_epi64(low, lanes.load(&layout.columns), high);
            if SHIFTS {
                columns = _mm512_sllv_epi64(columns, lanes.load(&layout.shifts));
            }
            _mm512_permutexvar_epi8(transmute::<[u8; 64], __m512i>(layout.bytes), columns)
        }
    }
}

/// How to make limbs of the even or the odd number.
struct Packing {
    /// The columns that reach those limbs, as lanes of two vectors.
    columns: [u64; 8],
    /// The bit of its first byte at which each of these columns starts.
    shifts: [u64; 8],
    /// For each byte of the limbs, its place among the shifted columns.
    bytes: [u8; 64],
}

impl Packing {
    /// From limb `8 × index` on: eight limbs for one parity, or four for each of two.
    const fn new(index: usize, parities: &[usize]) -> Self {
        // The top byte of the last lane is zero, and fills the gaps between columns. That lane is
        // not shifted and holds column 0 or 23, which sum at most 5 halves.
        let spare = if index == 0 { 0 } else { 23 - 8 * index as u64 };
        let mut layout = Self { columns: [spare; 8], shifts: [0; 8], bytes: [63; 64] };
        let (share, mut lanes, mut byte) = (64 / parities.len(), 0, 0);
        while byte < 64 {
            let parity = parities[byte / share];
            // Column `2k + parity` starts at byte `13k + 6 × parity` of the product.
            if let Some(place) = (64 * index + byte % share).checked_sub(6 * parity)
                && place % 13 < 8
            {
                let column = (place / 13 * 2 + parity - 8 * index) as u64;
                lanes += (lanes == 0 || layout.columns[lanes - 1] != column) as usize;
                assert!(lanes < 8 && column < 16);
                (layout.columns[lanes - 1], layout.shifts[lanes - 1]) = (column, 4 * parity as u64);
                layout.bytes[byte] = (8 * (lanes - 1) + place % 13) as u8;
            }
            byte += 1;
        }
        layout
    }
}

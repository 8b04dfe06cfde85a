//! Moves between vectors and packed records of 8 to 16 bytes, one record to a lane.
//!
//! A record travels as its first eight bytes and its last eight, which overlap.

use super::{Lanes, Scalar};

pub trait RecordLanes: Lanes {
    /// The two ends of the first `WIDTH` records of `SIZE` bytes.
    #[inline(always)]
    fn load_records<const SIZE: usize>(self, bytes: &[u8]) -> [Self::Words; 2] {
        let bytes = &bytes[..Self::WIDTH * SIZE];
        let mut ends = [[0; 8]; 2];
        for lane in 0..Self::WIDTH {
            let record = &bytes[lane * SIZE..][..SIZE];
            ends[0][lane] = u64::from_le_bytes(*record.first_chunk().unwrap());
            ends[1][lane] = u64::from_le_bytes(*record.last_chunk().unwrap());
        }
        [self.load(&ends[0]), self.load(&ends[1])]
    }

    /// Writes `WIDTH` records of `SIZE` bytes from their two ends.
    #[inline(always)]
    fn store_records<const SIZE: usize>(self, bytes: &mut [u8], [first, last]: [Self::Words; 2]) {
        let bytes = &mut bytes[..Self::WIDTH * SIZE];
        let mut ends = [[0; 8]; 2];
        self.store(&mut ends[0], first);
        self.store(&mut ends[1], last);
        for lane in 0..Self::WIDTH {
            let record = &mut bytes[lane * SIZE..][..SIZE];
            record[..8].copy_from_slice(&ends[0][lane].to_le_bytes());
            record[SIZE - 8..].copy_from_slice(&ends[1][lane].to_le_bytes());
        }
    }
}

impl<const N: usize> RecordLanes for Scalar<N> {}
#[cfg(target_arch = "aarch64")]
impl RecordLanes for crate::arch::Neon {}

/// Each half of a vector takes one record: an even one from its start, an odd one up to its end.
#[cfg(target_arch = "x86_64")]
mod avx2 {
    use crate::arch::Avx2;
    use std::{arch::x86_64::*, mem::transmute};

    /// Picks the first and the last eight bytes of a record that starts `start` bytes into a half.
    const fn ends(size: usize, start: usize) -> __m256i {
        let (mut indices, mut byte) = ([0; 32], 0);
        while byte < 32 {
            indices[byte] = (start + byte % 8 + byte / 8 % 2 * (size - 8)) as u8;
            byte += 1;
        }
        // SAFETY: any 32 bytes are a vector.
        unsafe { transmute(indices) }
    }

    impl super::RecordLanes for Avx2 {
        #[inline(always)]
        fn load_records<const SIZE: usize>(self, bytes: &[u8]) -> [__m256i; 2] {
            let bytes = &bytes[..4 * SIZE];
            let half = |start: usize| bytes[start..][..16].as_ptr().cast();
            // SAFETY: `self` is the token, and each load reads a slice of its own length.
            unsafe {
                if SIZE == 8 {
                    return [_mm256_loadu_si256(bytes[..32].as_ptr().cast()); 2];
                }
                let even = _mm256_loadu2_m128i(half(2 * SIZE), half(0));
                let odd = _mm256_loadu2_m128i(half(4 * SIZE - 16), half(2 * SIZE - 16));
                let even = _mm256_shuffle_epi8(even, const { ends(SIZE, 0) });
                let odd = _mm256_shuffle_epi8(odd, const { ends(SIZE, 16 - SIZE) });
                [_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd)]
            }
        }
    }
}

/// Eight records are covered by two overlapping vectors, which one byte permute reads.
#[cfg(target_arch = "x86_64")]
mod avx512 {
    use crate::arch::Avx512;
    use std::{arch::x86_64::*, mem::transmute};

    /// Picks the eight bytes at `offset` in each record from the two covering vectors.
    const fn picks(size: usize, offset: usize) -> __m512i {
        let mut indices = [0; 64];
        let mut byte = 0;
        while byte < 64 {
            let source = byte / 8 * size + offset + byte % 8;
            indices[byte] = if source < 64 { source } else { source + 128 - 8 * size } as u8;
            byte += 1;
        }
        // SAFETY: any 64 bytes are a vector.
        unsafe { transmute(indices) }
    }

    /// Picks the 64 packed bytes from `start` on out of the two vectors of ends.
    const fn places(size: usize, start: usize) -> __m512i {
        let mut indices = [0; 64];
        let mut byte = 0;
        while byte < 64 {
            let (record, offset) = ((start + byte) / size, (start + byte) % size);
            indices[byte] =
                (8 * record + if offset < 8 { offset } else { 72 + offset - size }) as u8;
            byte += 1;
        }
        // SAFETY: any 64 bytes are a vector.
        unsafe { transmute(indices) }
    }

    impl super::RecordLanes for Avx512 {
        #[inline(always)]
        fn load_records<const SIZE: usize>(self, bytes: &[u8]) -> [__m512i; 2] {
            let bytes = &bytes[..8 * SIZE];
            // SAFETY: `self` is the token, and each load reads a slice of 64 bytes.
            unsafe {
                let head = _mm512_loadu_si512(bytes[..64].as_ptr().cast());
                if SIZE == 8 {
                    return [head; 2];
                }
                let tail = _mm512_loadu_si512(bytes[8 * SIZE - 64..].as_ptr().cast());
                [
                    _mm512_permutex2var_epi8(head, const { picks(SIZE, 0) }, tail),
                    _mm512_permutex2var_epi8(head, const { picks(SIZE, SIZE - 8) }, tail),
                ]
            }
        }

        #[inline(always)]
        fn store_records<const SIZE: usize>(self, bytes: &mut [u8], [first, last]: [__m512i; 2]) {
            let bytes = &mut bytes[..8 * SIZE];
            // SAFETY: `self` is the token, and each store writes a slice of 64 bytes.
            unsafe {
                if SIZE == 8 {
                    return _mm512_storeu_si512(bytes[..64].as_mut_ptr().cast(), first);
                }
                let head = _mm512_permutex2var_epi8(first, const { places(SIZE, 0) }, last);
                let tail =
                    _mm512_permutex2var_epi8(first, const { places(SIZE, 8 * SIZE - 64) }, last);
                _mm512_storeu_si512(bytes[..64].as_mut_ptr().cast(), head);
                _mm512_storeu_si512(bytes[8 * SIZE - 64..].as_mut_ptr().cast(), tail);
            }
        }
    }
}

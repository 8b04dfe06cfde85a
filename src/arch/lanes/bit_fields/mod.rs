//! Moves bit fields between packed bytes and lanes.

#[cfg(target_arch = "x86_64")]
mod x86;

use super::{FloatLanes, LanePair, as_bytes};

/// The most lanes in a vector.
pub const MAX_WIDTH: usize = 8;

/// The bytes from which one vector of fields is read.
pub type Chunk = [u8; 32];

/// How to [`spread`](BitFieldLanes::spread) fields of one width.
#[derive(Clone, Copy, Debug)]
pub struct Spread {
    /// For each byte of the result, the byte of the chunk that it copies.
    sources: [u64; MAX_WIDTH],
}

impl Spread {
    pub const fn new(field_bits: usize) -> Self {
        // Four lanes must find their bytes in half a chunk.
        assert!(3 * field_bits / 8 + 8 <= size_of::<Chunk>() / 2);
        let mut sources = [0; MAX_WIDTH];
        let mut lane = 0;
        while lane < MAX_WIDTH {
            let first = (lane * field_bits / 8) as u64;
            sources[lane] = first * 0x0101_0101_0101_0101 + 0x0706_0504_0302_0100;
            lane += 1;
        }
        Self { sources }
    }
}

/// The bytes from which eight wide fields are read.
pub type WideChunk = [u8; 64];

/// How to [`spread_wide`](BitFieldLanes::spread_wide) eight fields.
#[derive(Clone, Copy, Debug)]
pub struct WideSpread {
    /// For each byte of the result, the byte of the chunk that it copies.
    sources: [u64; MAX_WIDTH],
}

impl WideSpread {
    /// For fields of up to six bytes that start at these bytes. Fields 2k and 2k + 1 must lie within the
    /// 16 bytes from byte 8k on.
    pub const fn new(starts: [usize; MAX_WIDTH]) -> Self {
        let mut sources = [0; MAX_WIDTH];
        let mut lane = 0;
        while lane < MAX_WIDTH {
            assert!(lane / 2 * 8 <= starts[lane] && starts[lane] + 6 <= lane / 2 * 8 + 16);
            sources[lane] = starts[lane] as u64 * 0x0101_0101_0101_0101 + 0x0706_0504_0302_0100;
            lane += 1;
        }
        Self { sources }
    }
}

/// How to [`join`](BitFieldLanes::join) fields of one width.
#[derive(Clone, Copy, Debug)]
pub struct Join {
    /// Where in its first byte each field starts.
    shifts: [u64; MAX_WIDTH],
    /// For each byte of the result, the byte that it takes from the even and from the odd lanes,
    /// once they are shifted. Two fields share a byte only if they are neighbours.
    sources: [[u64; MAX_WIDTH]; 2],
}

impl Join {
    pub const fn new(field_bits: usize) -> Self {
        /// The top byte of the first lane, which no field reaches.
        const ZERO_BYTE: u64 = 7;
        assert!(8 <= field_bits && field_bits <= 48);
        let mut shifts = [0; MAX_WIDTH];
        let mut sources = [[ZERO_BYTE * 0x0101_0101_0101_0101; MAX_WIDTH]; 2];
        let mut lane = 0;
        while lane < MAX_WIDTH {
            let start = lane * field_bits;
            shifts[lane] = (start % 8) as u64;
            let mut byte = start / 8;
            while 8 * byte < start + field_bits {
                let source = (8 * lane + byte - start / 8) as u64;
                sources[lane % 2][byte / 8] ^= (source ^ ZERO_BYTE) << (byte % 8 * 8);
                byte += 1;
            }
            lane += 1;
        }
        Self { shifts, sources }
    }
}

/// Four or eight lanes that can be filled from packed fields and packed again.
pub trait BitFieldLanes: FloatLanes {
    /// Gives each lane the eight bytes of `chunk` from the one in which its field starts.
    #[inline(always)]
    fn spread(self, chunk: &Chunk, spread: &Spread) -> Self::Words {
        let mut words = [0; MAX_WIDTH];
        for (word, sources) in words[..Self::WIDTH].iter_mut().zip(spread.sources) {
            let first = (sources as u8).min(24).into();
            *word = u64::from_le_bytes(*chunk[first..].first_chunk().unwrap());
        }
        self.load(&words)
    }

    /// Gives the lanes the fields from number `first` on, which is a multiple of the width. Their top two
    /// bytes are arbitrary.
    #[inline(always)]
    fn spread_wide(self, chunk: &WideChunk, spread: &WideSpread, first: usize) -> Self::Words {
        let mut words = [0; MAX_WIDTH];
        for (word, &sources) in words[..Self::WIDTH].iter_mut().zip(&spread.sources[first..]) {
            let start = (sources as u8).min(56).into();
            *word = u64::from_le_bytes(*chunk[start..].first_chunk().unwrap());
        }
        self.load(&words)
    }

    /// Lays eight lanes, each below `2^field_bits`, end to end. The bits after them are arbitrary.
    #[inline(always)]
    fn join(self, fields: Self::Words, join: &Join) -> Self::Words {
        let fields = self.to_array(fields);
        let shifted: [u64; MAX_WIDTH] =
            std::array::from_fn(|lane| fields[lane] << join.shifts[lane]);
        let pick = |sources: u64| sources.to_le_bytes().map(|at| as_bytes(&shifted)[at as usize]);
        let [even, odd] = join.sources.map(|sources| sources.map(pick).map(u64::from_le_bytes));
        self.or(self.load(&even), self.load(&odd))
    }

    /// Writes each lane to its own place, `start` bytes in: its low word, then its high one.
    #[inline(always)]
    fn store_double_words(
        self,
        places: &mut [&mut [u8]],
        start: usize,
        [low, high]: [Self::Words; 2],
    ) {
        let (low, high) = (self.to_array(low), self.to_array(high));
        for (lane, place) in places[..Self::WIDTH].iter_mut().enumerate() {
            place[start..][..8].copy_from_slice(&low[lane].to_le_bytes());
            place[start..][8..16].copy_from_slice(&high[lane].to_le_bytes());
        }
    }

    /// The even and the odd lanes of `low` followed by `high`.
    #[inline(always)]
    fn unzip(self, low: Self::Words, high: Self::Words) -> [Self::Words; 2] {
        let mut both = [0; 2 * MAX_WIDTH];
        self.store(&mut both, low);
        self.store(&mut both[Self::WIDTH..], high);
        let (mut even, mut odd) = ([0; MAX_WIDTH], [0; MAX_WIDTH]);
        for lane in 0..Self::WIDTH {
            (even[lane], odd[lane]) = (both[2 * lane], both[2 * lane + 1]);
        }
        [self.load(&even), self.load(&odd)]
    }

    /// The top bit of each lane, the first lane lowest.
    #[inline(always)]
    fn top_bits(self, a: Self::Words) -> u32 {
        let words = self.to_array(a);
        (0..Self::WIDTH).map(|lane| ((words[lane] >> 63) as u32) << lane).sum()
    }

    /// Whether some lane has this bit set.
    #[inline(always)]
    fn any_with_bit(self, a: Self::Words, bit: u32) -> bool {
        !self.is_zero(self.and(a, self.splat(1 << bit)))
    }

    /// One bit of `bits` in each lane, the lowest first.
    #[inline(always)]
    fn bit_lanes(self, bits: u32) -> Self::Words {
        self.load(&std::array::from_fn::<_, MAX_WIDTH, _>(|lane| u64::from(bits >> lane & 1)))
    }

    /// The lanes, followed by zeros.
    #[inline(always)]
    fn to_array(self, a: Self::Words) -> [u64; MAX_WIDTH] {
        let mut words = [0; MAX_WIDTH];
        self.store(&mut words, a);
        words
    }
}

impl<L: FloatLanes> BitFieldLanes for LanePair<L> {}

/// Emulates AVX-512, down to its byte permutes, so that the FFT on eight lanes is tested anywhere.
#[cfg(test)]
impl BitFieldLanes for super::Scalar<8> {}

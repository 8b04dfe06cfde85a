//! From columns to digits and limbs.
//!
//! Finding all lanes' carries by one addition of bit masks is an idea shared with simd_bigint.

use crate::{
    arch::{lanes::DigitLanes, rarely},
    limb::Limb,
};

/// Signed columns are smaller than this in size.
pub const SIGNED_LIMIT: u64 = 3 << 61;

/// Carries along a row of columns, a vector at a time from the lowest.
pub(in crate::arch) struct ColumnCarry<L: DigitLanes> {
    lanes: L,
    /// Whether the columns are signed. They are then within ±[`SIGNED_LIMIT`].
    signed: bool,
    /// The part above a digit of each column in the previous vector: at most 2^64/β.
    excess: L::Words,
    /// 1 if a further carry has run out of the previous vector. It stays out of the vectors, so that
    /// in a long run of equal bits each waits only for an ordinary addition.
    rippling: u32,
}

impl<L: DigitLanes> ColumnCarry<L> {
    /// Signed columns are made positive by a loan: each borrows this much from the column above,
    /// where it is worth β times as much. The number that the columns stand for does not change.
    const LOAN: u64 = 1 << (63 - L::BITS);

    #[inline(always)]
    pub fn new(lanes: L, signed: bool) -> Self {
        Self {
            lanes,
            signed,
            excess: lanes.splat(if signed { Self::LOAN } else { 0 }),
            rippling: 0,
        }
    }

    /// One round of carries: each column keeps its lowest digit and passes the rest one place up.
    /// It is then at most 2^64/β above the largest digit.
    #[inline(always)]
    fn once(&mut self, columns: L::Words) -> L::Words {
        let lanes = self.lanes;
        let excess = lanes.shr(columns, L::BITS);
        let incoming = lanes.shift_in(self.excess, excess);
        self.excess = excess;
        lanes.add(lanes.and(columns, lanes.largest_digit()), incoming)
    }

    /// Carries all the way, which leaves digits.
    #[inline(always)]
    pub fn fully(&mut self, columns: L::Words) -> L::Words {
        self.exactly(columns, false)
    }

    /// The same, with no branch if a further carry `is_likely`.
    #[inline(always)]
    fn exactly(&mut self, columns: L::Words, is_likely: bool) -> L::Words {
        let lanes = self.lanes;
        let (largest, one) = (lanes.largest_digit(), lanes.splat(1));
        debug_assert!(
            !self.signed || {
                let half = lanes.shr(lanes.add(columns, lanes.splat(SIGNED_LIMIT)), 1);
                lanes.below(lanes.splat(SIGNED_LIMIT - 1), half) == 0
            }
        );
        let loans = if self.signed { (Self::LOAN << L::BITS) - Self::LOAN } else { 0 };
        let sums = self.once(lanes.add(columns, lanes.splat(loans)));
        let overflowing = lanes.below(largest, sums);
        if !is_likely {
            if overflowing | self.rippling == 0 {
                return sums;
            }
            rarely();
        }
        // A further carry is rare, unless the product has long runs of equal bits. It comes from a
        // lane that overflows, and runs through the full lanes above it. With one bit for each
        // lane, an ordinary addition does just that, since no lane both overflows and is full.
        let full = lanes.equal(sums, largest);
        let carried = ((overflowing << 1) + self.rippling + full) ^ full;
        self.rippling = carried >> L::WIDTH;
        lanes.and(lanes.add_in(carried, sums, one), largest)
    }
}

/// Where a kernel sends its columns, a vector at a time from the lowest.
pub trait Sink<L: DigitLanes> {
    fn put(&mut self, columns: L::Words);

    #[inline(always)]
    fn put_all(&mut self, columns: &[L::Words]) {
        for &vector in columns {
            self.put(vector);
        }
    }
}

/// Keeps columns as they are, and drops what does not fit.
pub struct Store<'a, W>(std::slice::IterMut<'a, W>);

impl<'a, W> Store<'a, W> {
    #[inline(always)]
    pub fn new(vectors: &'a mut [W]) -> Self {
        Self(vectors.iter_mut())
    }
}

impl<L: DigitLanes> Sink<L> for Store<'_, L::Words> {
    #[inline(always)]
    fn put(&mut self, columns: L::Words) {
        if let Some(place) = self.0.next() {
            *place = columns;
        }
    }
}

/// Writes columns as limbs, and drops what does not fit.
pub struct Packer<'a, L: DigitLanes> {
    carry: ColumnCarry<L>,
    limbs: &'a mut [Limb],
    index: usize,
}

impl<'a, L: DigitLanes> Packer<'a, L> {
    /// For the columns of the school method from vector `first` on.
    #[inline(always)]
    pub fn new(lanes: L, limbs: &'a mut [Limb], first: usize) -> Self {
        Self { carry: ColumnCarry::new(lanes, L::SIGNED), limbs, index: first }
    }

    /// Writes the top of a product. The zero digits above that often make a further carry, so a branch
    /// on it could not be predicted.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub fn put_last(mut self, columns: L::Words) {
        let digits = self.carry.exactly(columns, true);
        self.carry.lanes.pack(self.limbs, self.index, digits);
    }

    /// For signed columns.
    #[inline(always)]
    pub fn signed(lanes: L, limbs: &'a mut [Limb]) -> Self {
        Self { carry: ColumnCarry::new(lanes, true), limbs, index: 0 }
    }
}

impl<L: DigitLanes> Sink<L> for Packer<'_, L> {
    #[inline(always)]
    fn put(&mut self, columns: L::Words) {
        let digits = self.carry.fully(columns);
        self.carry.lanes.pack(self.limbs, self.index, digits);
        self.index += 1;
    }
}

/// Packs the products of successive blocks of a long operand, and adds them where they overlap.
/// Their columns are signed, within ±2^61.
pub struct Joiner<'a, L: DigitLanes> {
    packer: Packer<'a, L>,
    /// What the last product left for this one, and then what this one leaves for the next.
    overlap: &'a mut [L::Words],
    /// The vectors that the last product left.
    inherited: usize,
    /// The vectors of this product that no later one reaches.
    settled: usize,
    index: usize,
}

impl<'a, L: DigitLanes> Joiner<'a, L> {
    #[inline(always)]
    pub fn new(lanes: L, limbs: &'a mut [Limb], overlap: &'a mut [L::Words]) -> Self {
        Self { packer: Packer::signed(lanes, limbs), overlap, inherited: 0, settled: 0, index: 0 }
    }

    /// Starts on a product whose successor begins `settled` vectors higher.
    #[inline(always)]
    pub fn begin(&mut self, settled: usize) {
        self.inherited = self.index.saturating_sub(self.settled);
        (self.settled, self.index) = (settled, 0);
    }
}

impl<L: DigitLanes> Sink<L> for Joiner<'_, L> {
    #[inline(always)]
    fn put(&mut self, mut columns: L::Words) {
        let lanes = self.packer.carry.lanes;
        debug_assert!(lanes.is_zero(lanes.shr(lanes.add(columns, lanes.splat(1 << 61)), 62)));
        if self.index < self.inherited {
            columns = lanes.add(columns, self.overlap[self.index]);
        }
        if self.index < self.settled {
            self.packer.put(columns);
        } else {
            self.overlap[self.index - self.settled] = columns;
        }
        self.index += 1;
    }
}

/// Stores the columns of a product after one round of carries, which leaves them within
/// 2^64/β of a digit. Nothing leaves the top column of a product: it holds one high half at most.
pub struct CarryOnce<'a, L: DigitLanes> {
    carry: ColumnCarry<L>,
    vectors: std::slice::IterMut<'a, L::Words>,
}

impl<'a, L: DigitLanes> CarryOnce<'a, L> {
    #[inline(always)]
    pub fn new(lanes: L, vectors: &'a mut [L::Words], signed: bool) -> Self {
        Self { carry: ColumnCarry::new(lanes, signed), vectors: vectors.iter_mut() }
    }
}

impl<L: DigitLanes> Sink<L> for CarryOnce<'_, L> {
    #[inline(always)]
    fn put(&mut self, columns: L::Words) {
        let (lanes, loan) =
            (self.carry.lanes, if self.carry.signed { ColumnCarry::<L>::LOAN } else { 0 });
        let sums = self.carry.once(lanes.add(columns, lanes.splat(loan << L::BITS)));
        if let Some(vector) = self.vectors.next() {
            *vector = lanes.sub(sums, lanes.splat(loan));
        }
    }
}

/// Hands each vector on only when the next arrives. By then it has been computed, so the
/// instructions that pack it do not wait in the CPU's queues and keep multiplications out.
pub struct Delayed<'a, L: DigitLanes, S> {
    sink: &'a mut S,
    waiting: Option<L::Words>,
}

impl<'a, L: DigitLanes, S: Sink<L>> Delayed<'a, L, S> {
    #[inline(always)]
    pub fn new(sink: &'a mut S) -> Self {
        Self { sink, waiting: None }
    }

    #[inline(always)]
    pub fn flush(&mut self) {
        if let Some(columns) = self.waiting.take() {
            self.sink.put(columns);
        }
    }
}

impl<L: DigitLanes, S: Sink<L>> Sink<L> for Delayed<'_, L, S> {
    #[inline(always)]
    fn put(&mut self, columns: L::Words) {
        self.flush();
        self.waiting = Some(columns);
    }
}

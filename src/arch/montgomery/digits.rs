//! The product and its reduction on vectors of digits in base β, for a whole power.
//!
//! A residue has `v` vectors, and `R` is β to the number of their digits. The reduction needs no
//! quotient: a table holds `β^−j mod m` for `j` from 16 to 1. A *round* carries the lowest `k ≤ 16`
//! columns into digits `t_i`, drops them, and adds `Σ t_i · β^(i−k)` to the columns above. That
//! divides by `β^k` modulo `m`. Its products are independent of each other, and every load is
//! aligned. (Bos and Friedberger, 2017, give such a table for limbs.)
//!
//! Each round waits for the carries of the one before. If there are only two, nothing fills that
//! time, so the first *leaps* over the columns of the second, by further rows from `β^−17` on.
//!
//! # Range
//!
//! Residues are below `X = 128βm`, and `R ≥ 2X`. The rows of the table are at most `m`, so a round
//! adds less than `16βm = X/8`. At most two rounds count in full, and each one before them is divided
//! by β or more for each that follows. The reduced product is so below `X²/R + 3X/8 < X`. As
//! `128β < B`, it has at most one limb more than `m`.
//!
//! With `d` digits, a column sums the halves of at most `1.5 d` products for the product and `d` for
//! the rounds. Up to [`MAX_LIMBS`] that is below 2^63 on IFMA, and within ±2^59 on AVX2.

use super::chain::{CHAIN, ChainLanes, ChainSums};
use crate::{
    arch::{
        Backend,
        digits::{
            Number,
            carry::{ColumnCarry, Store},
            pairs::MAX_DIGITS,
        },
        float_environment,
        lanes::{DigitKernels, DigitLanes, Plain, as_vectors, as_vectors_mut, with_digit_lanes},
        limbs::negated_inverse,
        limbs::{
            self,
            Input::{self, InPlace},
        },
        named,
    },
    limb::Limb,
    memory::LINE_LIMBS,
};

/// The longest modulus.
pub const MAX_LIMBS: usize = 240;
/// The bits that `R` has more than `βm`.
const SPARE_BITS: usize = 8;
const _: () = assert!((64 * MAX_LIMBS + SPARE_BITS).div_ceil(48) + 4 <= MAX_DIGITS);

/// The sizes for one modulus. Lengths are in limbs, and keep to whole cache lines.
#[derive(Clone, Copy, Debug)]
pub struct DigitSizes {
    pub(super) kernels: DigitKernels,
    vectors: usize,
    /// The digits of a residue.
    pub(super) digits: usize,
    pub(super) digit_bits: usize,
}

impl DigitSizes {
    /// `None` if the modulus is too long.
    pub fn new(kernels: DigitKernels, modulus_bits: usize) -> Option<Self> {
        fn sizes<L: DigitLanes>(_: L) -> (usize, usize) {
            (L::WIDTH, L::BITS as usize)
        }
        let (width, digit_bits) = with_digit_lanes!(kernels, 52, |lanes| sizes(lanes));
        let vectors = (modulus_bits + digit_bits + SPARE_BITS).div_ceil(width * digit_bits);
        let layout = Self { kernels, vectors, digits: width * vectors, digit_bits };
        (modulus_bits <= 64 * MAX_LIMBS).then_some(layout)
    }

    /// The exponent of 2 in `R`.
    pub fn radix_bits(self) -> usize {
        self.digits * self.digit_bits
    }

    pub fn residue_len(self) -> usize {
        self.digits.next_multiple_of(LINE_LIMBS)
    }

    pub fn table_len(self) -> usize {
        (1 + usize::from(leaps(self.digits))) * ENTRY_VECTORS * self.digits
    }

    pub fn scratch_len(self) -> usize {
        fn leaves<L: ChainLanes>(_: L, vectors: usize) -> usize {
            L::WIDTH * L::leaf_scratch(vectors, false).max(L::leaf_scratch(vectors, true))
        }
        let leaves = with_digit_lanes!(self.kernels, 52, |lanes| leaves(lanes, self.vectors));
        (2 * self.digits + leaves).next_multiple_of(LINE_LIMBS)
    }

    /// Writes the table.
    ///
    /// Dividing a row of at most `m` by β gives `(row + q·m) / β ≤ m`, for the digit `q` that makes
    /// the division exact.
    pub fn fill_table(
        self,
        backend: Backend,
        table: &mut [Limb],
        m: &[Limb],
        scratch: &mut [Limb],
    ) {
        let (n, bits, inverse) = (m.len(), self.digit_bits as u32, negated_inverse(m[0]));
        let row = &mut scratch[..n + 1];
        row.fill(0);
        row[0] = 1;
        let parts = table[..self.table_len()].chunks_exact_mut(ENTRY_VECTORS * self.digits);
        for (part, rows) in parts.zip([CHAIN, first_round(self.digits)]) {
            for index in (CHAIN - rows..CHAIN).rev() {
                let q = row[0].wrapping_mul(inverse) & ((1 << bits) - 1);
                row[n] = limbs::addmul_1(backend, &mut row[..n], m, q);
                limbs::shift::<false>(backend, row, InPlace, bits);
                with_digit_lanes!(self.kernels, 52, |lanes| set_row(lanes, part, index, &row[..n]));
            }
            with_digit_lanes!(self.kernels, 52, |lanes| set_starts(lanes, part, rows));
        }
    }

    /// Makes a residue of a number below `128βm`.
    pub fn unpack(self, residue: &mut [Limb], limbs: &[Limb]) {
        let residue = &mut residue[..self.digits];
        with_digit_lanes!(self.kernels, 52, |lanes| unpack(lanes, residue, limbs));
    }

    /// Writes a residue as limbs, of which it needs one more than the modulus has.
    pub fn pack(self, limbs: &mut [Limb], residue: &[Limb]) {
        let len = limbs.len().min(self.radix_bits().div_ceil(64));
        let (limbs, padding) = limbs.split_at_mut(len);
        padding.fill(0);
        with_digit_lanes!(self.kernels, 52, |lanes| pack(lanes, limbs, &residue[..self.digits]));
    }

    /// `x = a·b / R`
    #[inline(always)]
    pub fn mul(self, x: &mut [Limb], [a, b]: [Input<'_>; 2], table: &[Limb], scratch: &mut [Limb]) {
        let other = (!a.is_same(b)).then(|| &b.or(x)[..self.digits]);
        with_digit_lanes!(self.kernels, 52, |lanes| {
            product(lanes, &a.or(x)[..self.digits], other, scratch);
            reduce(lanes, &mut x[..self.digits], table, scratch);
        });
    }

    /// Runs `work` in the floating-point environment that the other methods need.
    #[inline(always)]
    pub fn shielded<R>(self, work: impl FnOnce() -> R) -> R {
        // Only doubles round the high half of a product to nearest, and so leave a signed low half.
        fn uses_doubles<L: DigitLanes>(_: L) -> bool {
            L::SIGNED
        }
        match with_digit_lanes!(self.kernels, 52, |lanes| uses_doubles(lanes)) {
            true => float_environment::with_default(work),
            false => work(),
        }
    }

    /// `x = x / R`
    pub fn reduce(self, x: &mut [Limb], table: &[Limb], scratch: &mut [Limb]) {
        let x = &mut x[..self.digits];
        with_digit_lanes!(self.kernels, 52, |lanes| {
            widen(lanes, x, scratch);
            reduce(lanes, x, table, scratch);
        });
    }
}

#[inline(always)]
fn unpack<L: DigitLanes>(lanes: L, residue: &mut [Limb], limbs: &[Limb]) {
    lanes.run(
        named!(unpack),
        #[inline(always)]
        || _ = Number::unpack(lanes, as_vectors_mut(residue), limbs, 0),
    );
}

#[inline(always)]
fn pack<L: DigitLanes>(lanes: L, limbs: &mut [Limb], residue: &[Limb]) {
    lanes.run(
        named!(pack),
        #[inline(always)]
        || {
            for (index, &factors) in as_vectors(residue).iter().enumerate() {
                lanes.pack(limbs, index, lanes.digits(factors));
            }
        },
    );
}

/// Writes the columns of `x·y` or `x²` to the start of the scratch.
#[inline(always)]
fn product<L: ChainLanes>(lanes: L, x: &[Limb], y: Option<&[Limb]>, scratch: &mut [Limb]) {
    lanes.run(
        named!(product),
        #[inline(always)]
        || {
            let x = Number::<L>::whole(as_vectors(x));
            let len = 2 * x.vectors.len();
            let (columns, scratch) = as_vectors_mut(scratch).split_at_mut(len);
            let sink = &mut Store::new(columns);
            match y {
                Some(y) => lanes.columns([x, Number::whole(as_vectors(y))], sink, scratch),
                None => lanes.leaf_square(x, len, sink, scratch),
            }
        },
    );
}

/// Writes the columns of `x·1` to the start of the scratch.
#[inline(always)]
fn widen<L: DigitLanes>(lanes: L, x: &[Limb], scratch: &mut [Limb]) {
    scratch[x.len()..2 * x.len()].fill(0);
    lanes.run(
        named!(widen),
        #[inline(always)]
        || {
            for (columns, &factors) in as_vectors_mut(scratch).iter_mut().zip(as_vectors(x)) {
                *columns = lanes.digits(factors);
            }
        },
    );
}

/// What the table holds for each vector of a residue.
#[derive(Clone, Copy)]
#[repr(C)]
struct Entry<W> {
    /// Row `i` is `β^(i−16)`, or for a leap `β^(i−32)`.
    rows: [W; CHAIN],
    /// Chains that hold the dues of the rows: of the last rows for the first round, and of all.
    starts: [[W; 2]; 2],
}

const ENTRY_VECTORS: usize = size_of::<Entry<u8>>();

// SAFETY: it is nothing but vectors.
unsafe impl<W: Plain> Plain for Entry<W> {}

/// The digits in the first round for a residue of so many. All other rounds take `CHAIN`.
#[inline(always)]
fn first_round(digits: usize) -> usize {
    (digits - 1) % CHAIN + 1
}

/// Whether there are two rounds, of which the first leaps over the second.
#[inline(always)]
fn leaps(digits: usize) -> bool {
    digits.div_ceil(CHAIN) == 2
}

#[inline(always)]
fn set_row<L: ChainLanes>(lanes: L, table: &mut [Limb], row: usize, limbs: &[Limb]) {
    lanes.run(
        named!(set_row),
        #[inline(always)]
        || {
            for (index, entry) in as_vectors_mut::<Entry<L::Words>>(table).iter_mut().enumerate() {
                entry.rows[row] = lanes.unpack(limbs, index);
            }
        },
    );
}

#[inline(always)]
fn set_starts<L: ChainLanes>(lanes: L, table: &mut [Limb], rows_set: usize) {
    lanes.run(
        named!(set_starts),
        #[inline(always)]
        || {
            let table = as_vectors_mut::<Entry<L::Words>>(table);
            let unused = CHAIN - first_round(L::WIDTH * table.len());
            for Entry { rows, starts } in table {
                let ((others, first), mut chain) = (rows.split_at(unused), lanes.empty_chain());
                for (start, rows) in starts.iter_mut().zip([first, &others[CHAIN - rows_set..]]) {
                    for &pair in rows.as_chunks().0 {
                        chain = lanes.add_dues(chain, pair);
                    }
                    *start = chain;
                }
            }
        },
    );
}

/// Writes the reduction of the columns at the start of the scratch.
#[inline(always)]
fn reduce<L: ChainLanes>(lanes: L, residue: &mut [Limb], table: &[Limb], scratch: &mut [Limb]) {
    lanes.run(
        named!(reduce),
        #[inline(always)]
        || {
            let residue = as_vectors_mut::<L::Words>(residue);
            let (v, most) = (residue.len(), CHAIN / L::WIDTH);
            let (near, far) = as_vectors::<Entry<L::Words>>(table).split_at(v);
            let columns = &mut as_vectors_mut(scratch)[..2 * v];
            let (mut carry, leaps) = (ColumnCarry::new(lanes, L::SIGNED), leaps(L::WIDTH * v));
            let (mut start, mut end) = (0, first_round(L::WIDTH * v) / L::WIDTH);
            settle(lanes, &mut carry, &mut columns[..if leaps { v } else { end }]);
            while end <= v {
                let (table, target) = if leaps && start == 0 { (far, v) } else { (near, end) };
                let (digits, columns) = columns.split_at_mut(target);
                let (mut round, mut done) = (Round::new(lanes, &digits[start..end]), 0);
                while done < v {
                    let first = done;
                    done += round.add_group(&mut columns[first..v], &table[first..]);
                    // The next digits are ready long before their round.
                    if target < v && first < most && most <= done {
                        settle(lanes, &mut carry, &mut columns[..most]);
                    }
                }
                if let Some(above) = columns.get_mut(v) {
                    *above = lanes.add(*above, round.overflow());
                }
                (start, end) = (end, end + most);
            }
            for (factors, &columns) in residue.iter_mut().zip(&columns[v..]) {
                *factors = lanes.factors(carry.fully(columns));
            }
        },
    );
}

/// Carries columns into factors.
#[inline(always)]
fn settle<L: DigitLanes>(lanes: L, carry: &mut ColumnCarry<L>, columns: &mut [L::Words]) {
    for columns in columns {
        *columns = lanes.factors(carry.fully(*columns));
    }
}

/// The products of some digits with their rows of the table.
struct Round<'a, L: ChainLanes> {
    lanes: L,
    digits: &'a [L::Words],
    /// What turns the words of a chain into its sums, with the dues of the digits.
    mending: ChainSums<L>,
    /// The high sum of the last vector so far.
    below: L::Words,
}

impl<'a, L: ChainLanes> Round<'a, L> {
    #[inline(always)]
    fn new(lanes: L, digits: &'a [L::Words]) -> Self {
        assert!(L::WIDTH * digits.len() <= CHAIN);
        let (dues, empty) = (lanes.total_dues(digits), lanes.empty_chain());
        let mending = [lanes.sub(dues[0], empty[0]), lanes.sub(dues[1], empty[1])];
        Self { lanes, digits, mending, below: lanes.splat(0) }
    }

    /// Adds to the first few vectors of `columns`, and returns how many.
    #[inline(always)]
    fn add_group(&mut self, columns: &mut [L::Words], table: &[Entry<L::Words>]) -> usize {
        match columns.len() {
            1 => self.add::<1>(columns, table),
            2 => self.add::<2>(columns, table),
            len if len == L::GROUP + 1 => self.add::<2>(columns, table),
            len if len == 3 || L::GROUP == 3 => self.add::<3>(columns, table),
            _ => self.add::<4>(columns, table),
        }
    }

    #[inline(always)]
    fn add<const GROUP: usize>(
        &mut self,
        columns: &mut [L::Words],
        table: &[Entry<L::Words>],
    ) -> usize {
        let (lanes, table) = (self.lanes, &table[..GROUP]);
        let unused = CHAIN - L::WIDTH * self.digits.len();
        let mut chains = [lanes.empty_chain(); GROUP];
        for (chain, entry) in chains.iter_mut().zip(table) {
            *chain = entry.starts[usize::from(unused == 0)];
        }
        for (index, digits) in self.digits.iter().enumerate() {
            for lane in (0..L::WIDTH).step_by(2) {
                let t = [splat_lane(lanes, digits, lane), splat_lane(lanes, digits, lane + 1)];
                let row = unused + L::WIDTH * index + lane;
                for (chain, Entry { rows, .. }) in chains.iter_mut().zip(table) {
                    // SAFETY: the digits take the rows from `unused` to the last.
                    let r = unsafe { [*rows.get_unchecked(row), *rows.get_unchecked(row + 1)] };
                    *chain = lanes.add_pair(*chain, t, r);
                }
            }
        }
        for (columns, [low, high]) in columns[..GROUP].iter_mut().zip(chains) {
            let (low, high) = (lanes.add(low, self.mending[0]), lanes.add(high, self.mending[1]));
            *columns = lanes.add(lanes.add(*columns, low), lanes.shift_in(self.below, high));
            self.below = high;
        }
        GROUP
    }

    /// What is left for the vector above the last. The top digit of every row is zero, but dues may
    /// round otherwise than the product that they mend.
    #[inline(always)]
    fn overflow(&self) -> L::Words {
        self.lanes.shift_in(self.below, self.lanes.splat(0))
    }
}

#[inline(always)]
fn splat_lane<L: DigitLanes>(lanes: L, vector: &L::Words, lane: usize) -> L::Words {
    assert!(lane < L::WIDTH);
    // SAFETY: the word lies inside the vector, which is `Plain`.
    lanes.splat(unsafe { std::ptr::from_ref(vector).cast::<u64>().add(lane).read_volatile() })
}

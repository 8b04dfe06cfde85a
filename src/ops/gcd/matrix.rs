//! Multiplies pairs of numbers by a long matrix, in place.
//!
//! The four entries are transformed once. A pair then goes by blocks, from the low end, and each block
//! takes two transforms and two inverse ones. So a product of two matrices takes 12 transforms, where
//! its eight products by themselves would take 24, and the remainders share four of those.

use super::{
    state::{Euclid, NumberPair},
    words::Matrix,
};
use crate::{
    arch::Backend,
    limb::Limb,
    multiplier::Shape,
    nat,
    plan::{Bounds, Context},
    transform::Term,
    tuning::gcds::{is_worth_transforming, matrix_block},
    workspace::{Summand, Summer, Workspace},
};

/// The four entries, and one block of each number.
const SUMMANDS: usize = 6;

/// The bounds of [`apply`] for entries of `len` limbs and blocks of `block`. It can always make do with
/// blocks that are as long as the entries.
#[inline]
pub fn bounds(context: &Context<'_>, len: usize, block: usize) -> Bounds {
    context.bounds_of_sums(Shape::product(len, block), SUMMANDS) + 2 * (2 * len + block + 2)
}

/// A matrix that is ready for its products, with the buffers that they take.
struct Multiplication<'a> {
    summer: Summer,
    entries: Matrix<Summand<'a>>,
    block: usize,
    /// A block's two sums, and what they carry to the next block. All are in two's complement.
    sums: [&'a mut [Limb]; 2],
    carries: [&'a mut [Limb]; 2],
}

/// Takes the steps of `matrix`, which have been taken already on the remainders' limbs from `low` on.
#[inline(never)]
pub fn apply(
    mut space: Workspace<'_>,
    euclid: &mut Euclid<'_, '_>,
    matrix: Matrix<&[Limb]>,
    low: usize,
) {
    let len = matrix.as_flattened().iter().fold(0, |most, entry| entry.len().max(most));
    let longest_column = euclid.columns.iter().fold(0, |most, column| column.len.max(most));
    let mut space = space.lend();
    let mut block = matrix_block(len, low, (longest_column, euclid.columns.len()));
    while block > len && bounds(space.context, len, block).least > space.left() {
        block = len.max(block / 2);
    }
    let sums = [(); 2].map(|()| space.take(len + block + 1));
    let carries = [(); 2].map(|()| space.take(len + 1));
    let summer = space.summer(Shape::product(len, block), 2, SUMMANDS);
    let entries = matrix.map(|row| row.map(|entry| space.summand(&summer, entry)));
    let mut multiplication = Multiplication { summer, entries, block, sums, carries };

    multiplication.apply(space.lend(), &mut euclid.remainders, low, true);
    for column in euclid.columns.iter_mut() {
        multiplication.apply(space.lend(), column, column.len, false);
    }
}

impl Multiplication<'_> {
    /// Multiplies the `low` low limbs of the pair, and adds the others to the results. If it `subtracts`,
    /// q and r count as negative. The results must be natural numbers that fit their places.
    fn apply(
        &mut self,
        mut space: Workspace<'_>,
        pair: &mut NumberPair<'_>,
        low: usize,
        subtracts: bool,
    ) {
        let (backend, carry_len) = (space.backend(), self.carries[0].len());
        self.carries.iter_mut().for_each(|carry| nat::clear(carry));
        for start in (0..low).step_by(self.block) {
            let (len, mut space) = (self.block.min(low - start), space.lend());
            let summer =
                if is_worth_transforming(len, self.block) { &self.summer } else { &Summer::PLAIN };
            let blocks =
                pair.places.each_ref().map(|place| space.summand(summer, &place[start..][..len]));
            for (row, sum) in self.sums.iter_mut().enumerate() {
                let terms = [row, 1 - row].map(|column| Term {
                    factors: [self.entries[row][column], blocks[column]],
                    is_subtracted: subtracts && column != row,
                });
                space.sum(summer, &mut sum[..len + carry_len], &terms);
            }
            for row in 0..2 {
                let sum = &mut self.sums[row][..len + carry_len];
                if start > 0 {
                    add_signed(backend, sum, self.carries[row]);
                }
                pair.places[row][start..][..len].copy_from_slice(&sum[..len]);
                self.carries[row].copy_from_slice(&sum[len..]);
            }
        }
        for (place, carry) in pair.places.iter_mut().zip(&self.carries) {
            add_signed(backend, &mut place[low..], carry);
        }
        pair.measure(pair.len.max(low + carry_len));
    }
}

/// `sum += addend`, modulo the length of `sum`. `addend` is in two's complement, and of any length.
fn add_signed(backend: Backend, sum: &mut [Limb], addend: &[Limb]) {
    let (low, high) = sum.split_at_mut(addend.len().min(sum.len()));
    let carry = nat::add_assign(backend, low, &addend[..low.len()]);
    nat::add_signed_limb(high, carry as i64 + (addend[addend.len() - 1] as i64 >> 63));
}

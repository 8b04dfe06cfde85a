//! The tree over a number's chunks, and the powers of β that part its nodes.
//!
//! All leaves have the same length, so a node of level j has `leaf`·2^j chunks, and one power of β
//! serves a whole level. The number is padded with zero chunks to fill the tree. Each power is kept
//! without its low zero limbs: in decimal it is a power of 5 but for a short shift, and 30% shorter.

use super::{levels::is_shared, radix::Radix};
use crate::{
    limb::Limb, multiplier::Operands, ops::pow::pow, plan::Context, tuning::limits::TEXT_LEAF,
    workspace::Workspace,
};
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Tree<'a> {
    pub radix: &'a Radix,
    pub leaf: usize,
    /// The root's level, which is at least 1.
    pub depth: u32,
}

/// The size of a level's power, which is β raised to the number of chunks in a node.
#[derive(Clone, Copy)]
pub struct PowerSize {
    /// The low limbs that are 0, and are not kept.
    pub zeros: usize,
    /// The others, of which the top one is not 0.
    pub len: usize,
}

impl PowerSize {
    /// The limbs of the power, and so of the value of a node.
    pub fn total(self) -> usize {
        self.zeros + self.len
    }

    /// The limbs of a node's [fraction](super::output).
    pub fn fraction_len(self) -> usize {
        self.total() + 1
    }
}

impl<'a> Tree<'a> {
    /// The lowest tree for `chunks` whose leaves have at most `longest_leaf`.
    pub fn new(radix: &'a Radix, chunks: usize, longest_leaf: usize) -> Self {
        debug_assert!(longest_leaf <= TEXT_LEAF);
        let depth = chunks.div_ceil(longest_leaf).next_power_of_two().ilog2().max(1);
        Self { radix, leaf: ((chunks - 1) >> depth) + 1, depth }
    }

    /// The chunks in a node.
    pub fn chunks(&self, level: u32) -> usize {
        self.leaf << level
    }

    pub fn nodes(&self, level: u32) -> usize {
        1 << (self.depth - level)
    }

    /// The size of a level's power. It is found from a rounded logarithm, and a test of every tree
    /// shows that the rounding never changes it.
    pub fn power_size(&self, level: u32) -> PowerSize {
        let digits = self.chunks(level) * self.radix.chunk_digits();
        let zeros = digits * self.radix.base().trailing_zeros() as usize / 64;
        PowerSize { zeros, len: self.radix.most_bits_of_power(digits).div_ceil(64) - zeros }
    }

    /// The room in which a level's power is made, and where in it the power then starts.
    fn power_place(&self, level: u32) -> (usize, usize) {
        let zeros = self.power_size(level).zeros;
        match level.checked_sub(1).map(|below| self.power_size(below)) {
            None => (self.leaf + 1, zeros),
            Some(root) => (2 * root.len, zeros - 2 * root.zeros),
        }
    }

    /// The limbs that hold the powers of all levels below `end`.
    pub fn powers_len(&self, end: u32) -> usize {
        (0..end).map(|level| self.power_place(level).0).sum()
    }

    pub fn power<'p>(&self, powers: &'p [Limb], level: u32) -> &'p [Limb] {
        &powers[self.powers_len(level) + self.power_place(level).1..][..self.power_size(level).len]
    }

    /// The lowest level whose power is made by a product that workers share.
    pub fn first_shared_power(&self, context: &Context<'_>) -> u32 {
        let is_shared = |level: &u32| is_shared(context, self.power_size(level - 1).len);
        (1..self.depth).rev().take_while(is_shared).last().unwrap_or(self.depth)
    }

    /// Writes the powers of `levels`, each as the square of the last.
    pub fn make_powers(&self, mut space: Workspace<'_>, levels: Range<u32>, powers: &mut [Limb]) {
        let (context, alone) = (space.context, &space.context.on_one_thread());
        for level in levels {
            let (made, room) = powers.split_at_mut(self.powers_len(level));
            let room = &mut room[..self.power_place(level).0];
            let Some(root) = level.checked_sub(1).map(|below| self.power(made, below)) else {
                let digits = self.leaf * self.radix.chunk_digits();
                pow(room, &[self.radix.base()], digits as u64)
                    .expect("so short a power needs no memory");
                continue;
            };
            // A square that is not shared may be a worker's job, and so must start no threads.
            let context = if is_shared(context, root.len()) { context } else { alone };
            space.lend_to(context).mul(room, Operands::square(root));
        }
    }
}

//! From limbs to chunks. A short number goes by the [basecase](basecase::by_division), and one of
//! middle length by a [division](super::halving) in each node of a tree. A long one takes Bernstein's
//! scaled remainder tree ("Scaled remainder trees", 2004), which Bouvier and Zimmermann brought to
//! this task ("Division-free binary-to-decimal conversion", 2014).
//!
//! A node of s chunks with the value a is held as a *fraction* y = (a + δ)/β^s. Any *offset* δ in
//! [0, 1) gives the same chunks. With h = s/2,
//!
//! ```text
//! y·β^h = high + f,   where f = (low + δ)/β^h.
//! ```
//!
//! So the low half's fraction is f, a middle window of one product, and has the offset δ. The high
//! half's fraction is y itself, and has the offset f. No node divides but the root: its halves come
//! from one division, and their fractions from one more each, by the same prepared divisor.
//!
//! # Why it is exact
//!
//! A fraction has one limb more than β^s, so its last place is worth less than 1/B of offset.
//! Every rounding is downwards: cutting a fraction loses less than one such place, and an estimated
//! window less than two. So the only danger is an offset that falls below 0. The high half's does
//! start near 0 if the low half begins with a run of zeros. Therefore, if f as computed is below
//! 1/4, the high half is *lifted*: one bit is added to it that is worth from 1/4 to below 1/2.
//! Its offset is then at least 1/4 in either case, and still below 1. The root's halves start at 0,
//! and are always lifted. A run of nines does no harm, since nothing rounds up.
//!
//! From there down to the last chunk of a leaf, an offset loses less than 2/B in each of at most 35
//! levels, and 1/B for each of at most 64 chunks. So it stays above 1/4 − 2^8/B, as each leaf asserts.

use super::{
    basecase, chunks,
    halving::{Halving, lift},
    level::{Level, Team, crew_for},
    radix::Radix,
    tree::Tree,
};
use crate::{
    error::Error,
    limb::Limb,
    memory, nat,
    plan::{Context, with_leaner_plans},
    request::{Wanted, Window},
    tuning::{
        conversions::{DIVISION_LEAF, FRACTION_LEAF, JOB_LIMBS, OUTPUT_TREE_FROM},
        limits::TEXT_LEAF,
    },
};
use std::{iter::from_fn, mem::swap};

/// Writes the digits of `number`, whose top limb is not 0, and returns how many there are: `size`, or
/// one less.
#[inline(always)]
pub fn convert(
    digits: &mut [u8],
    radix: &Radix,
    number: &[Limb],
    size: usize,
) -> Result<usize, Error> {
    if digits.len() < size - 1 {
        return Err(Error::OutputTooSmall);
    }
    if number.len() < OUTPUT_TREE_FROM {
        return by_basecase(digits, radix, number);
    }
    by_tree(digits, radix, number, size)
}

#[inline(never)]
fn by_basecase(digits: &mut [u8], radix: &Radix, number: &[Limb]) -> Result<usize, Error> {
    memory::in_this_frame::<{ 3 * OUTPUT_TREE_FROM }, _>(|scratch| {
        let (copy, chunks) = scratch.split_at_mut(number.len());
        nat::copy(copy, number);
        let count = basecase::by_division(radix, chunks, copy);
        chunks::unpack(radix, digits, &chunks[..count]).ok_or(Error::OutputTooSmall)
    })
}

#[inline(never)]
fn by_tree(digits: &mut [u8], radix: &Radix, number: &[Limb], size: usize) -> Result<usize, Error> {
    let by_fractions = Context::simple().tuning.prefers_fractions(number.len());
    let longest_leaf = if by_fractions { FRACTION_LEAF } else { DIVISION_LEAF };
    let tree = Tree::new(radix, radix.chunks_for(size), longest_leaf);
    with_leaner_plans(
        |context| {
            Output::new(
                Tree::within_promise(context, number.len()),
                tree,
                number.len(),
                by_fractions,
            )
        },
        Output::scratch_len,
        |output, scratch| {
            unpack(&output.context, radix, digits, nat::trimmed(output.run(number, scratch)))
        },
    )?
    .ok_or(Error::OutputTooSmall)
}

/// As [`chunks::unpack`], with workers.
fn unpack(
    context: &Context<'_>,
    radix: &Radix,
    digits: &mut [u8],
    chunks: &[Limb],
) -> Option<usize> {
    let (mut full, top) = chunks.split_at(chunks.len() - 1);
    let full_len = full.len() * radix.chunk_digits();
    let top_room = digits.len().checked_sub(full_len)?;
    let top_len = chunks::unpack(radix, &mut digits[..top_room], top)?;
    let (mut rest, mut crew) = (&mut digits[top_len..], crew_for(context, full.len()));
    let jobs = from_fn(|| {
        let chunks =
            full.split_off(full.len().saturating_sub(JOB_LIMBS)..).filter(|job| !job.is_empty())?;
        Some((rest.split_off_mut(..chunks.len() * radix.chunk_digits())?, chunks))
    });
    crew.deal(jobs, |(digits, chunks), _| chunks::unpack_full(radix, digits, chunks));
    Some(top_len + full_len)
}

pub struct Output<'a> {
    context: Context<'a>,
    tree: Tree<'a>,
    number_len: usize,
    /// Whether the root's halves become fractions. Otherwise every level divides.
    by_fractions: bool,
    /// The nodes of one level, and the powers. The levels below the root's halves take one more
    /// array like the first.
    buffers: [usize; 2],
}

impl<'a> Output<'a> {
    /// For a number of `number_len` limbs, which is below the root's power and is at least as long
    /// as that of its halves.
    pub fn new(
        context: Context<'a>,
        tree: Tree<'a>,
        number_len: usize,
        by_fractions: bool,
    ) -> Self {
        let buffers = [Self::slot_len(&tree, tree.depth), tree.powers_len(tree.depth)];
        Self {
            context: context.beside(buffers.iter().sum()),
            tree,
            number_len,
            by_fractions,
            buffers,
        }
    }

    /// The room for a node's fraction, with the zero limb that a quotient has on top.
    fn slot_len(tree: &Tree<'_>, level: u32) -> usize {
        (tree.leaf + 2) << level
    }

    /// What parts values into those of `level`.
    fn halving(&self, level: u32) -> Halving<'a> {
        let (context, node_len) = match level + 1 {
            root if root == self.tree.depth => (self.context, self.number_len),
            above => (self.context.beside(self.buffers[0]), self.tree.power_size(above).total()),
        };
        Halving::new(context, &self.tree, level, node_len, self.by_fractions)
    }

    /// What parts fractions into those of `level`, and the limbs of each that it multiplies. The
    /// others add only to the whole part of the product.
    fn level(&self, level: u32) -> (Level<'a>, usize) {
        let (tree, size) = (&self.tree, self.tree.power_size(level));
        let (other, len) =
            (tree.power_size(level + 1).fraction_len() - size.zeros, size.fraction_len());
        let wanted = Wanted::Window(Window::estimate(other - len, len));
        let nodes = [self.number_len, tree.nodes(level + 1)];
        (Level::new(self.context.beside(self.buffers[0]), nodes, [size.len, other], wanted), other)
    }

    pub fn scratch_len(&self) -> usize {
        let top = self.tree.depth - 1;
        let levels = (0..top).map(|level| match self.by_fractions {
            true => self.level(level).0.scratch_len(),
            false => self.halving(level).scratch_len(),
        });
        let below = self.buffers[0] + levels.max().unwrap_or(0);
        let first =
            self.tree.powers_scratch_len(&self.context).max(self.halving(top).scratch_len());
        self.buffers.iter().sum::<usize>() + first.max(below)
    }

    /// Returns the chunks of `number`, as many as the tree has.
    pub fn run<'s>(&self, number: &[Limb], scratch: &'s mut [Limb]) -> &'s [Limb] {
        let (tree, top) = (&self.tree, self.tree.depth - 1);
        let ([mut made, powers], scratch) = memory::carve(scratch, self.buffers);
        tree.make_powers(&self.context, 0..tree.depth, powers, scratch);
        self.part_values(top, made, number, tree.power(powers, top), scratch);

        let (mut next, scratch) = scratch.split_at_mut(made.len());
        for level in (0..top).rev() {
            let part = if self.by_fractions { Self::part_fractions } else { Self::part_values };
            part(self, level, next, made, tree.power(powers, level), scratch);
            swap(&mut made, &mut next);
        }

        let (chunks, size) = (&mut next[..tree.chunks(tree.depth)], tree.power_size(0));
        let team = Team::new(self.context, [self.number_len, tree.nodes(0), 1], |_| 0);
        team.run((chunks, tree.leaf), &mut [], |index, chunks, _| {
            memory::in_this_frame::<{ TEXT_LEAF + 1 }, _>(|copy| {
                let copy =
                    &mut copy[..if self.by_fractions { size.fraction_len() } else { size.total() }];
                copy.copy_from_slice(&made[index * Self::slot_len(tree, 0)..][..copy.len()]);
                if self.by_fractions {
                    return basecase::from_fraction(tree.radix, chunks, copy);
                }
                let count = basecase::by_division(tree.radix, chunks, copy);
                chunks[count..].iter_mut().for_each(|chunk| *chunk = 0);
            });
        });
        chunks
    }

    #[inline(never)]
    fn part_values(
        &self,
        level: u32,
        halves: &mut [Limb],
        nodes: &[Limb],
        power: &[Limb],
        scratch: &mut [Limb],
    ) {
        self.halving(level).run((halves, Self::slot_len(&self.tree, level)), nodes, power, scratch);
    }

    #[inline(never)]
    fn part_fractions(
        &self,
        level: u32,
        halves: &mut [Limb],
        nodes: &[Limb],
        power: &[Limb],
        scratch: &mut [Limb],
    ) {
        let [len, whole_len] =
            [level, level + 1].map(|level| self.tree.power_size(level).fraction_len());
        let (slot_len, (products, other)) = (Self::slot_len(&self.tree, level), self.level(level));
        products.run(
            power,
            (halves, nodes, 2 * slot_len),
            scratch,
            |halves, whole, times, scratch| {
                let (low, high) = halves.split_at_mut(slot_len);
                let (low, high) = (&mut low[..len], &mut high[..len]);
                times.run(low, &whole[..other], scratch);
                high.copy_from_slice(&whole[whole_len - len..whole_len]);
                if low[len - 1] < 1 << 62 {
                    lift(high, power);
                }
            },
        );
    }
}

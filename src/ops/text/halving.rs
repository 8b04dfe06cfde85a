//! One level of a [tree](super::tree) by division, and the step from values to
//! [fractions](super::output). Both divide by the level's power, which is prepared once.
//!
//! The power is P·B^z. So a node's low z limbs belong to its remainder, and only the others are
//! divided, by P.

use super::{
    level::Team,
    tree::{PowerSize, Tree},
};
use crate::{
    limb::Limb,
    memory, nat,
    ops::{
        divide::{Dividing, Divisor},
        dividend::Dividend,
    },
    plan::Context,
};

/// Parts nodes into their halves.
pub struct Halving<'a> {
    /// Beside what is held for the divisor.
    context: Context<'a>,
    size: PowerSize,
    divisor: Divisor,
    /// The chunks of the whole number, its nodes to part, and the limbs of each.
    chunks: usize,
    nodes: usize,
    node_len: usize,
    /// Whether the halves then become fractions.
    scales: bool,
}

impl<'a> Halving<'a> {
    /// For halves of `level`, from nodes of `node_len` limbs: at least as many as the power has.
    pub fn new(
        context: Context<'a>,
        tree: &Tree<'_>,
        level: u32,
        node_len: usize,
        scales: bool,
    ) -> Self {
        let (size, nodes) = (tree.power_size(level), tree.nodes(level + 1));
        let divisions = if scales { 3 * nodes } else { nodes };
        let block = context.tuning.conversion_block(size.total() + 1, divisions);
        let divisor = Divisor::in_blocks(context.beside(3 * size.total()), size.len, block);
        let (context, chunks) = (context.beside(divisor.held_len()), tree.chunks(tree.depth));
        Self { context, size, divisor, chunks, nodes, node_len, scales }
    }

    /// Who does `tasks` divisions of `len` limbs, each with `own` limbs beside it, and how.
    #[inline(always)]
    fn plan(
        &self,
        tasks: usize,
        [len, own]: [usize; 2],
        wants_remainder: bool,
    ) -> (Team<'a>, Dividing<'_>) {
        let plan =
            |context: Context<'a>| self.divisor.plan(context.beside(own), len, wants_remainder);
        let sizes = [self.chunks, tasks, self.size.len];
        let team = Team::new(self.context, sizes, |one| own + plan(one).scratch_len());
        (team, plan(team.context))
    }

    fn parting(&self) -> (Team<'a>, Dividing<'_>) {
        self.plan(self.nodes, [self.node_len - self.size.zeros, 0], true)
    }

    /// The limbs of a·B^(F−z), for a half a whose fraction has F.
    fn scaled_len(&self) -> usize {
        self.size.fraction_len() + self.size.len
    }

    fn scaling(&self) -> (Team<'a>, Dividing<'_>) {
        self.plan(2 * self.nodes, [self.scaled_len(); 2], false)
    }

    pub fn scratch_len(&self) -> usize {
        let needs = |(team, plan): (Team<'_>, Dividing<'_>), own| {
            team.scratch_len(own + plan.scratch_len())
        };
        let scaling = if self.scales { needs(self.scaling(), self.scaled_len()) } else { 0 };
        let dividing = needs(self.parting(), 0).max(scaling);
        self.divisor.held_len() + dividing.max(self.divisor.preparing_len(self.context))
    }

    /// Writes each half to a slot of `slot_len` limbs, with room for a quotient's top limb above it.
    /// The nodes have two such slots each, unless there is only one.
    pub fn run(
        &self,
        (halves, slot_len): (&mut [Limb], usize),
        nodes: &[Limb],
        power: &[Limb],
        scratch: &mut [Limb],
    ) {
        let (size, (held, scratch)) = (self.size, scratch.split_at_mut(self.divisor.held_len()));
        self.divisor.prepare(self.context, held, power, scratch);
        let divisor = [power, held];

        let (team, plan) = self.parting();
        team.run((halves, 2 * slot_len), scratch, |index, halves, scratch| {
            let node = &nodes[index * 2 * slot_len..][..self.node_len];
            let ((low, high), (kept, divided)) =
                (halves.split_at_mut(slot_len), node.split_at(size.zeros));
            let (quotient, above) = high.split_at_mut(node.len() - size.total() + 1);
            let dividend = Dividend::Apart(divided, &mut low[size.zeros..size.total()]);
            plan.run(Some(quotient), dividend, divisor, scratch);
            low[..size.zeros].copy_from_slice(kept);
            above[..size.total().saturating_sub(quotient.len())].fill(0);
        });
        if !self.scales {
            return;
        }
        let ((team, plan), len) = (self.scaling(), size.fraction_len());
        team.run((halves, slot_len), scratch, |_, slot, scratch| {
            let ([scaled], scratch) = memory::carve(scratch, [self.scaled_len()]);
            let (zeros, value) = scaled.split_at_mut(len - size.zeros);
            zeros.fill(0);
            value.copy_from_slice(&slot[..size.total()]);
            plan.run(Some(&mut slot[..=len]), Dividend::Alone(scaled), divisor, scratch);
            debug_assert_eq!(slot[len], 0);
            lift(&mut slot[..len], power);
        });
    }
}

/// Adds 2^−(b+1) to a node's fraction, where its power of β has b bits.
#[inline(always)]
pub fn lift(fraction: &mut [Limb], power: &[Limb]) {
    let carry = nat::add_signed(fraction, 1 << (63 + power[power.len() - 1].leading_zeros()));
    debug_assert_eq!(carry, 0);
}

//! How a prepared modulus holds residues, and what it keeps for them.

use super::super::{even, placed, remainder, weighted::WeightedForm};
use crate::{
    arch::montgomery::{digits::DigitSizes, limbs::Short},
    limb::Limb,
    memory,
    plan::{Bounds, Context},
    workspace::Workspace,
};

/// A ring for residues, and its table.
#[derive(Clone, Copy)]
// A tag of its own is quicker to test than one that is folded into a field.
#[repr(u8)]
pub enum ResidueRing {
    /// Least residues, which need no table.
    Least,
    /// Least residues in Montgomery's form, which need none either.
    OneLimb {
        inverse: Limb,
    },
    /// Montgomery's form below `R = B^n`. The table has `n` zeros, and then `R` modulo `m`.
    Limbs {
        inverse: [Limb; 2],
    },
    /// The same for a few limbs.
    Short(Short),
    /// Montgomery's form on [placed] digits. The table has half their range, and then the rows.
    Digits(DigitSizes),
    Weighted(WeightedForm),
}

/// A residue is one in `ring`, followed by the low limbs of its number if the modulus is split.
#[derive(Clone, Copy)]
pub struct ResidueForm {
    pub ring: ResidueRing,
    /// The factors of 2 that are split off the modulus, and the limbs of what remains: the ring's modulus.
    pub twos: usize,
    pub modulus_len: usize,
    /// The limbs of a residue in the ring, and of a whole one.
    pub ring_len: usize,
    pub len: usize,
}

impl ResidueForm {
    pub fn new(ring: ResidueRing, twos: usize, modulus_len: usize) -> Self {
        let ring_len = match &ring {
            ResidueRing::Digits(sizes) => placed::len(sizes.residue_len()),
            ResidueRing::Weighted(form) => form.residue_len(),
            _ => modulus_len,
        };
        Self { ring, twos, modulus_len, ring_len, len: ring_len + twos.div_ceil(64) }
    }

    pub fn table_len(&self) -> usize {
        match &self.ring {
            ResidueRing::Least | ResidueRing::OneLimb { .. } => 0,
            ResidueRing::Limbs { .. } | ResidueRing::Short(_) => 2 * self.modulus_len,
            ResidueRing::Digits(sizes) => sizes.residue_len() + sizes.table_len(),
            ResidueRing::Weighted(form) => form.fft.table_len(),
        }
    }

    /// The limbs that are held from a cache line on: the table, and then the odd part of a split modulus,
    /// which may have a zero on top.
    pub fn held_len(&self) -> usize {
        self.table_len() + if self.twos > 0 { self.modulus_len + 1 } else { 0 }
    }

    /// The bounds of [`prepare`](Self::prepare).
    pub fn preparing_bounds(&self, context: &Context<'_>) -> Bounds {
        let n = self.modulus_len;
        match self.ring {
            ResidueRing::Limbs { .. } | ResidueRing::Short(_) => {
                remainder::shifted_bounds(context, (1, 64 * n), n)
            }
            ResidueRing::Digits(_) => Bounds::default() + (n + 1),
            _ => Bounds::default(),
        }
    }

    /// Writes what is held.
    pub fn prepare(&self, mut space: Workspace<'_>, held: &mut [Limb], modulus: &[Limb]) {
        let (backend, n) = (space.backend(), self.modulus_len);
        let ([table], room) = memory::carve(held, [self.table_len()]);
        let modulus =
            if self.twos > 0 { even::odd_part(backend, room, modulus, self.twos) } else { modulus };
        match &self.ring {
            ResidueRing::Least | ResidueRing::OneLimb { .. } => {}
            ResidueRing::Limbs { .. } | ResidueRing::Short(_) => {
                let (zeros, radix) = table.split_at_mut(n);
                zeros.fill(0);
                remainder::of_shifted(space, radix, (&[1], 64 * n), modulus);
            }
            ResidueRing::Digits(sizes) => sizes.shielded(|| {
                let ((half_range, rows), scratch) =
                    (table.split_at_mut(sizes.residue_len()), space.take(n + 1));
                sizes.fill_half_range(backend, half_range, modulus, scratch);
                sizes.fill_table(backend, rows, modulus, scratch);
            }),
            ResidueRing::Weighted(form) => form.fft.fill_table(table),
        }
    }
}

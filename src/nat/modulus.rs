//! The two moduli at which a product can wrap around, behind one type.

use super::{cyclic, linear::*, negacyclic};
use crate::{arch::Backend, limb::Limb};

/// What happens to the limbs of a product from limb n on.
// It fills a word, because requests are copied by words, and reading a word that was just written as a
// byte stalls the CPU.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(usize)]
pub enum Wrap {
    /// They are added at the bottom, since B^n = 1.
    Cyclic,
    /// They are subtracted there, since B^n = −1.
    Negacyclic,
}

/// B^n − 1 or B^n + 1, for n of at least 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WrapModulus {
    pub wrap: Wrap,
    pub n: usize,
}

impl WrapModulus {
    #[inline(always)]
    pub fn cyclic(n: usize) -> Self {
        Self { wrap: Wrap::Cyclic, n }
    }

    #[inline(always)]
    pub fn negacyclic(n: usize) -> Self {
        Self { wrap: Wrap::Negacyclic, n }
    }

    /// The limbs of a residue. Modulo B^n + 1, the residue B^n needs one more.
    #[inline(always)]
    pub fn residue_len(self) -> usize {
        self.n + usize::from(self.wrap == Wrap::Negacyclic)
    }

    /// Writes the least residue of `u`.
    #[inline(always)]
    pub fn reduce(self, backend: Backend, residue: &mut [Limb], u: &[Limb]) {
        match self.wrap {
            Wrap::Cyclic => {
                cyclic::reduce(backend, residue, u);
                cyclic::make_least(residue);
            }
            Wrap::Negacyclic => negacyclic::reduce(backend, residue, u),
        }
    }

    /// `u` if it has at most n limbs, and otherwise its least residue, in `room`. That still has
    /// n + 1 limbs if it is B^n.
    #[inline(always)]
    pub fn shortened<'a>(
        self,
        backend: Backend,
        u: &'a [Limb],
        room: &'a mut [Limb],
    ) -> &'a [Limb] {
        if u.len() <= self.n {
            return u;
        }
        self.reduce(backend, room, u);
        &room[..self.n + room.get(self.n).map_or(0, |&top| top as usize)]
    }

    /// The room that [`shortened`](Self::shortened) needs for an operand of `len` limbs.
    #[inline(always)]
    pub fn room_for(self, len: usize) -> usize {
        if len > self.n { self.residue_len() } else { 0 }
    }

    /// Adds `term`·B^`offset` to the first n limbs of `residue`. Returns the multiple of B^n that
    /// is left over for [`settle`](Self::settle).
    pub fn add_at(
        self,
        backend: Backend,
        residue: &mut [Limb],
        offset: usize,
        term: &[Limb],
    ) -> i128 {
        let (mut turns, mut start, mut rest, mut excess) =
            (offset / self.n, offset % self.n, term, 0);
        while !rest.is_empty() {
            let (place, piece) = (&mut residue[start..self.n], rest.len().min(self.n - start));
            if self.wrap == Wrap::Negacyclic && turns % 2 == 1 {
                excess -= i128::from(sub_assign(backend, place, &rest[..piece]));
            } else {
                excess += i128::from(add_assign(backend, place, &rest[..piece]));
            }
            (turns, start, rest) = (turns + 1, 0, &rest[piece..]);
        }
        excess
    }

    /// Makes `residue` the least residue of its first n limbs plus `excess`·B^n. The excess is
    /// below 2^62·B^n in size, and is not negative if the wrap is cyclic.
    #[inline]
    pub fn settle(self, residue: &mut [Limb], excess: i128) {
        match self.wrap {
            Wrap::Cyclic => {
                let carries = add_signed(residue, excess);
                debug_assert!((0..1 << 62).contains(&carries));
                cyclic::add_around(residue, carries as Limb);
                cyclic::make_least(residue);
            }
            Wrap::Negacyclic => {
                let carries = add_signed(&mut residue[..self.n], -excess);
                debug_assert!(carries.abs() <= 1 << 62);
                negacyclic::normalize(residue, carries as i64);
            }
        }
    }
}

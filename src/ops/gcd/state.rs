//! What Euclid's algorithm carries from step to step.

use super::symbol::Symbol;
use crate::{
    limb::Limb,
    nat,
    ops::{divide, dividend::Dividend},
    workspace::Workspace,
};

/// Two numbers that change together, in places of equal length. All limbs from `len` on are zero.
pub struct NumberPair<'a> {
    pub places: [&'a mut [Limb]; 2],
    pub len: usize,
}

impl<'a> NumberPair<'a> {
    /// The numbers that fill these places.
    #[inline(always)]
    pub fn new(places: [&'a mut [Limb]; 2]) -> Self {
        let mut pair = Self { len: places[0].len(), places };
        pair.trim();
        pair
    }

    /// `u` modulo `v`, and `v`, which is no longer and has no zeros on top. If they are equally long, `u`
    /// stays as it is.
    #[inline(always)]
    pub fn reduced(space: &mut Workspace<'a>, u: &[Limb], v: &[Limb]) -> Self {
        let (x, y) = space.take(2 * v.len()).split_at_mut(v.len());
        match u.len() == v.len() {
            true => nat::copy(x, u),
            false => divide::divrem_in(space.lend(), None, Dividend::Apart(u, x), v),
        }
        nat::copy(y, v);
        Self { places: [x, y], len: v.len() }
    }

    /// Column `which` of the matrix of no steps. Each entry gets half of `room`.
    #[inline(always)]
    pub fn unit(room: &'a mut [Limb], which: usize) -> Self {
        let half = room.len() / 2;
        nat::clear(room);
        room[which * half] = 1;
        Self { places: room.split_at_mut(half).into(), len: 1 }
    }

    /// The limbs of each place.
    #[inline(always)]
    pub fn room(&self) -> usize {
        self.places[0].len()
    }

    /// Shortens `len` to that of the larger number.
    #[inline(always)]
    pub fn trim(&mut self) {
        let [x, y] = &self.places;
        while self.len > 0 && x[self.len - 1] | y[self.len - 1] == 0 {
            self.len -= 1;
        }
    }

    /// Sets `len` after a change that has left each number with at most `most` limbs.
    #[inline(always)]
    pub fn measure(&mut self, most: usize) {
        self.len = most.min(self.room());
        self.trim();
    }

    /// Number `which`, without zeros on top.
    #[inline(always)]
    pub fn number(&self, which: usize) -> &[Limb] {
        nat::trimmed(&self.places[which][..self.len])
    }

    /// Both numbers, without zeros on top.
    #[inline(always)]
    pub fn into_numbers(self) -> [&'a [Limb]; 2] {
        let [x, y] = self.places;
        [nat::trimmed(&x[..self.len]), nat::trimmed(&y[..self.len])]
    }

    /// The two low limbs of each number.
    #[inline(always)]
    pub fn low_limbs(&self) -> [u128; 2] {
        [nat::low_two(self.places[0]), nat::low_two(self.places[1])]
    }

    /// The first `len` limbs of place `which`, and of the other.
    #[inline(always)]
    pub fn starting_with(&mut self, which: usize, len: usize) -> [&mut [Limb]; 2] {
        let [x, y] = &mut self.places;
        let (x, y) = (&mut x[..len], &mut y[..len]);
        if which == 0 { [x, y] } else { [y, x] }
    }
}

/// The remainders, and all that follows their steps.
pub struct Euclid<'a, 'b> {
    pub remainders: NumberPair<'a>,
    /// The columns (p, r) and (q, s) of the matrix of all steps so far, or only those that are wanted.
    pub columns: &'b mut [NumberPair<'a>],
    pub symbol: Option<Symbol>,
}

/// How far to reduce.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    /// No step may leave a remainder below B^`floor`.
    pub floor: usize,
    /// The work is done when no remainder has more limbs than this, which is above `floor`. The half-gcd
    /// may stop a little sooner.
    pub len: usize,
}

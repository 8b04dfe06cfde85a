//! A power by sliding windows (Thurber, 1973), in any ring.
//!
//! The exponent is cut, from the top, into zeros and odd windows of a few bits. Each bit costs a
//! square, and each window one product by an odd power of the base, from a table. The powers of a
//! small base fit in a limb, so they need no table and their products take linear time.

use super::exponent::Exponent;
use crate::{limb::Limb, plan::Bounds, tuning::powers, workspace::Workspace};

/// Arithmetic on residues of one length, in a form of the ring's own.
pub trait Arithmetic {
    /// Squares `x` so many times, perhaps none.
    fn square(&mut self, x: &mut [Limb], times: usize);
    /// `x = x·y`
    fn mul(&mut self, x: &mut [Limb], y: &[Limb]);
}

/// A ring that multiplies by a plain limb in linear time.
pub trait Scaling: Arithmetic {
    fn scale(&mut self, x: &mut [Limb], factor: Limb);
}

#[derive(Clone, Copy, Debug)]
pub struct Ladder<'a> {
    exponent: Exponent<'a>,
    /// The most bits in a window.
    width: u32,
    /// The base, if it is so small that the ladder multiplies by its powers as plain limbs.
    small_base: Option<Limb>,
}

impl<'a> Ladder<'a> {
    /// The fastest ladder for residues of `len` limbs whose table has at most `len + room` limbs.
    #[inline]
    pub fn new(exponent: Exponent<'a>, len: usize, room: usize) -> Self {
        let (mut width, room) = (1, room.min(powers::POWER_TABLE_LIMBS));
        while powers::prefers_wider_window(width, exponent.bits, exponent.ones)
            && (len << width) - len <= room
        {
            width += 1;
        }
        Self { exponent, width, small_base: None }
    }

    /// The ladder whose table holds the base alone.
    #[inline]
    pub fn binary(exponent: Exponent<'a>) -> Self {
        Self { exponent, width: 1, small_base: None }
    }

    /// The ladder that scales by factors up to `largest`, if the base is one of those and that is the
    /// faster way for a modulus of `len` limbs.
    #[inline]
    pub fn for_small_base(
        exponent: Exponent<'a>,
        base: &[Limb],
        largest: Limb,
        len: usize,
    ) -> Option<Self> {
        let &[base] = base else { return None };
        let fits =
            |width: &u32| base.checked_pow((1 << width) - 1).is_some_and(|power| power <= largest);
        let width = (1..=6).take_while(fits).last()?;
        let ladder = Self { exponent, width, small_base: Some(base) };
        powers::prefers_scaling(width, len).then_some(ladder)
    }

    /// The fastest ladder for a modulus of `n` limbs whose residues have `len`.
    #[inline]
    pub fn fastest(exponent: Exponent<'a>, base: &[Limb], [n, len]: [usize; 2]) -> Self {
        Self::for_small_base(exponent, base, Limb::MAX, n)
            .unwrap_or_else(|| Self::new(exponent, len, usize::MAX))
    }

    /// The limbs of the table, for residues of `len`.
    #[inline]
    pub fn table_len(&self, len: usize) -> usize {
        if self.small_base.is_some() { 0 } else { len << (self.width - 1) }
    }

    /// The bounds of [`take_table`](Self::take_table), and of steps with the bounds `steps` after it.
    #[inline(always)]
    pub fn bounds(&self, len: usize, steps: Bounds) -> Bounds {
        let least = self.table_len(len).min(len);
        steps.and_optional(self.table_len(len) - least) + least
    }

    /// Takes the table, for residues of `len` limbs. When memory is short, the windows get narrower
    /// before the steps get slower, since a narrow window costs little.
    #[inline(always)]
    pub fn take_table<'w>(
        &mut self,
        space: &mut Workspace<'w>,
        len: usize,
        steps: Bounds,
    ) -> &'w mut [Limb] {
        let room = space.left().saturating_sub(steps.fastest).max(len);
        while self.table_len(len) > room {
            self.width -= 1;
        }
        space.take(self.table_len(len))
    }

    /// Raises `x`, which holds the base, to the power. It multiplies by entries of `table` or, for
    /// a small base, by plain limbs.
    #[inline(always)]
    pub fn climb_or_scale(&self, ring: &mut impl Scaling, x: &mut [Limb], table: &mut [Limb]) {
        let Some(base) = self.small_base else { return self.climb(ring, x, table) };
        self.walk(
            ring,
            x,
            |ring, x, first| ring.scale(x, base.pow(first as u32 - 1)),
            |ring, x, window| ring.scale(x, base.pow(window as u32)),
        );
    }

    /// The same for a ladder with a table.
    #[inline(always)]
    pub fn climb(&self, ring: &mut impl Arithmetic, x: &mut [Limb], table: &mut [Limb]) {
        let len = x.len();
        let table = &mut table[..self.table_len(len)];
        table[..len].copy_from_slice(x);
        if self.width > 1 {
            ring.square(x, 1);
            let (mut entries, mut previous) = (table.chunks_exact_mut(len), None);
            for entry in &mut entries {
                if let Some(previous) = previous {
                    entry.copy_from_slice(previous);
                    ring.mul(entry, x);
                }
                previous = Some(&*entry);
            }
        }
        let entry = |window: usize| &table[window / 2 * len..][..len];
        self.walk(
            ring,
            x,
            |_, x, first| {
                if self.width > 1 {
                    x.copy_from_slice(entry(first));
                }
            },
            |ring, x, window| ring.mul(x, entry(window)),
        );
    }

    /// `start` makes `x` the power of the first window, and `times` multiplies by that of another.
    #[inline(always)]
    fn walk<R: Arithmetic>(
        &self,
        ring: &mut R,
        x: &mut [Limb],
        start: impl FnOnce(&mut R, &mut [Limb], usize),
        times: impl Fn(&mut R, &mut [Limb], usize),
    ) {
        let mut end = self.exponent.bits;
        start(ring, x, self.exponent.next_window(&mut end, self.width));
        while end > 0 {
            let before = end;
            let window = self.exponent.next_window(&mut end, self.width);
            ring.square(x, before - end);
            if window != 0 {
                times(ring, x, window);
            }
        }
    }
}

//! Remainders that cannot fail: in borrowed scratch or, if they are short, in a frame or a locker.

use crate::{
    limb::Limb,
    nat,
    ops::{
        divide::{self, Division},
        dividend::Dividend,
    },
    plan::Context,
    tuning::limits::TINY_LIMBS,
};

/// The longest number whose division, by at most `TINY_LIMBS`, never allocates.
pub const SHORT_NUMBER: usize = 2 * TINY_LIMBS;

/// Writes the remainder of a number of at most [`SHORT_NUMBER`] limbs, as long as the modulus.
#[inline(never)]
pub fn of_short(rest: &mut [Limb], number: &[Limb], modulus: &[Limb]) {
    debug_assert!(number.len() <= SHORT_NUMBER && modulus.len() <= TINY_LIMBS);
    if number.len() < modulus.len() {
        return extend(rest, number);
    }
    divide::divrem(None, Dividend::Apart(number, rest), modulus).expect("it never allocates");
}

fn extend(longer: &mut [Limb], number: &[Limb]) {
    let (low, high) = longer.split_at_mut(number.len());
    low.copy_from_slice(number);
    high.fill(0);
}

/// The plan for numbers of one length.
pub struct Remainder<'a> {
    /// With the limbs that its quotient needs. `None` for a short number, or one that needs no division.
    division: Option<(Division<'a>, usize)>,
}

impl<'a> Remainder<'a> {
    #[inline(always)]
    pub fn new(context: Context<'a>, len: usize, modulus_len: usize) -> Self {
        if (len <= SHORT_NUMBER && modulus_len <= TINY_LIMBS) || len < modulus_len {
            return Self { division: None };
        }
        Self { division: Some(Division::for_remainder(context, len, modulus_len)) }
    }

    #[inline(always)]
    pub fn scratch_len(&self) -> usize {
        self.division.as_ref().map_or(0, |(division, quotient)| quotient + division.scratch_len)
    }

    /// Writes the remainder, as long as the modulus.
    pub fn run(&self, rest: &mut [Limb], [number, modulus]: [&[Limb]; 2], scratch: &mut [Limb]) {
        match &self.division {
            Some((division, quotient_len)) => {
                let (quotient, scratch) = scratch.split_at_mut(*quotient_len);
                division.run(quotient, Dividend::Apart(number, rest), modulus, scratch);
            }
            None if number.len() < modulus.len() => extend(rest, number),
            None => of_short(rest, number, modulus),
        }
    }
}

/// The way from a base of any length to the least residue of `base · 2^shift`.
#[derive(Clone, Copy)]
pub struct Entrance<'a> {
    pub base: &'a [Limb],
    pub shift: usize,
}

impl Entrance<'_> {
    /// The limbs of the shifted base, and how many of them need room.
    fn lens(&self) -> [usize; 2] {
        let len = self.base.len() + self.shift.div_ceil(64);
        [len, if self.shift > 0 { len } else { 0 }]
    }

    pub fn scratch_len(&self, context: Context<'_>, modulus_len: usize) -> usize {
        let [len, own] = self.lens();
        own + Remainder::new(context.beside(own), len, modulus_len).scratch_len()
    }

    /// Writes the residue, as long as the modulus.
    pub fn run(
        &self,
        context: Context<'_>,
        residue: &mut [Limb],
        modulus: &[Limb],
        scratch: &mut [Limb],
    ) {
        let [len, own] = self.lens();
        let (shifted, scratch) = scratch.split_at_mut(own);
        let mut number = self.base;
        if own > 0 {
            shifted.fill(0);
            let (place, above) = shifted[self.shift / 64..].split_at_mut(self.base.len());
            let top = nat::shl(context.backend, place, self.base, (self.shift % 64) as u32);
            nat::add_limb(above, top);
            number = shifted;
        }
        let remainder = Remainder::new(context.beside(own), len, modulus.len());
        remainder.run(residue, [number, modulus], scratch);
    }
}

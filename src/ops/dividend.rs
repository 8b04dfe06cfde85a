//! A number to divide or take the root of, and the place of its remainder.

use crate::limb::Limb;

pub enum Dividend<'a> {
    /// The remainder is not wanted.
    Alone(&'a [Limb]),
    Apart(&'a [Limb], &'a mut [Limb]),
    /// The remainder goes over the number's low limbs.
    InPlace(&'a mut [Limb]),
}

impl<'a> Dividend<'a> {
    #[inline(always)]
    pub fn new(limbs: &'a [Limb], remainder: Option<&'a mut [Limb]>) -> Self {
        remainder.map_or(Self::Alone(limbs), |remainder| Self::Apart(limbs, remainder))
    }

    #[inline(always)]
    pub fn limbs(&self) -> &[Limb] {
        match self {
            Self::Alone(limbs) | Self::Apart(limbs, _) => limbs,
            Self::InPlace(limbs) => limbs,
        }
    }

    #[inline(always)]
    pub fn wants_remainder(&self) -> bool {
        !matches!(self, Self::Alone(_))
    }

    /// The first `len` limbs of the remainder's place, if it has one.
    #[inline(always)]
    pub fn remainder(&mut self, len: usize) -> Option<&mut [Limb]> {
        match self {
            Self::Alone(_) => None,
            Self::Apart(_, place) | Self::InPlace(place) => Some(&mut place[..len]),
        }
    }
}

/// The results of a division that its caller has places for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wants {
    Quotient,
    Remainder,
    Both,
}

impl Wants {
    #[inline(always)]
    pub fn of(quotient: &Option<&mut [Limb]>, n: &Dividend<'_>) -> Self {
        match (quotient, n.wants_remainder()) {
            (_, false) => Self::Quotient,
            (None, true) => Self::Remainder,
            (Some(_), true) => Self::Both,
        }
    }

    #[inline(always)]
    pub fn remainder(self) -> bool {
        self != Self::Quotient
    }
}

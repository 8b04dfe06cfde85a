//! The table of thresholds, and the one list of its fields that the parser, the printer and the
//! tuner share.

use super::limits::*;
use crate::{limb::MAX_LIMBS, multiplier::Shape};
use std::ops::RangeInclusive;

/// A threshold that no length reaches. It is small enough to be added to and doubled.
pub const NEVER: usize = 64 * MAX_LIMBS;

/// The length of the shorter operand, in limbs, from which a method is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Threshold {
    pub product: usize,
    pub square: usize,
}

impl Threshold {
    pub const NEVER: Self = Self { product: NEVER, square: NEVER };

    #[inline(always)]
    pub fn of(self, shape: Shape) -> usize {
        if shape.square { self.square } else { self.product }
    }

    #[inline(always)]
    pub fn reached_by(self, shape: Shape) -> bool {
        shape.short >= self.of(shape)
    }
}

/// One number of a [`Tuning`].
pub struct Key {
    /// Its key in a file. Keys are never renamed or given another meaning.
    pub key: &'static str,
    /// Every method is right, and its scratch bounded, for all of these values. Later releases may
    /// only widen the range, so that old files still load.
    pub legal: RangeInclusive<usize>,
    pub place: fn(&mut Tuning) -> &mut usize,
}

#[cfg(any(test, feature = "internals"))]
impl Key {
    pub fn get(&self, tuning: &Tuning) -> usize {
        *(self.place)(&mut { *tuning })
    }
}

/// A field in `pairs` is a [`Threshold`], with the keys `name` and `name_square`.
macro_rules! table {
    (
        pairs { $($(#[$pair_doc:meta])* $pair:ident: $pair_legal:expr,)* }
        singles { $($(#[$single_doc:meta])* $single:ident: $single_legal:expr,)* }
    ) => {
        /// One back end's thresholds, in limbs.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct Tuning {
            $($(#[$pair_doc])* pub $pair: Threshold,)*
            $($(#[$single_doc])* pub $single: usize,)*
        }

        impl Tuning {
            pub const FIELDS: &[Key] = &[
                $(
                    table!(stringify!($pair), $pair_legal, $pair.product),
                    table!(concat!(stringify!($pair), "_square"), $pair_legal, $pair.square),
                )*
                $(table!(stringify!($single), $single_legal, $single),)*
            ];
        }
    };
    ($key:expr, $legal:expr, $($place:ident).*) => {
        Key { key: $key, legal: $legal, place: |tuning| &mut tuning.$($place).* }
    };
}

table! {
    pairs {
        /// The school method on vectors of digits.
        digits: 3..=NEVER,
        /// Karatsuba's method on vectors of digits.
        digit_karatsuba: SCHOOL_ONLY + 1..=NEVER,
        /// Two levels of it across eight lanes go before all other methods from this length...
        quarters: SCHOOL_ONLY + 1..=NEVER,
        /// ...up to this one.
        quarters_end: SCHOOL_ONLY + 1..=NEVER,
        /// Karatsuba's method on limbs. The Tooms apply only from here on.
        karatsuba: SCHOOL_ONLY + 1..=NEVER,
        /// The Tooms compare their thresholds with the mean of the two lengths.
        toom3: SCHOOL_ONLY + 1..=NEVER,
        toom4: SCHOOL_ONLY + 1..=NEVER,
        complex_fft: 48..=NEVER,
        schoenhage_strassen: LEAST_LARGE..=NEVER,
        /// It takes over where the complex FFT ends, at the latest.
        ntt: LEAST_LARGE..=COMPLEX_FFT + 1,
        /// One complex FFT with one prime goes before all other transforms from this length. If that is
        /// no later than `ntt`, it also stands in wherever the NTT would come before its threshold.
        fft_ntt: LEAST_LARGE..=NEVER,
        /// From this n/2 on, products modulo B^n + 1 take the Fermat transform in place of the NTT,
        /// because it has more lengths.
        fermat_wrap: LEAST_LARGE..=NEVER,
        /// Half products are made on vectors of digits from this length...
        half_digits: TRIANGLE_ONLY + 1..=NEVER,
        /// ...up to this one.
        half_digits_end: TRIANGLE_ONLY + 1..=NEVER,
        /// Other half products may be split, by Mulders' method.
        half_split: TRIANGLE_ONLY + 1..=NEVER,
    }
    singles {
        /// Below `digits`, products still go on digits once long × (short − 1) passes this.
        thin_digits: 8..=NEVER,
        /// Toom-2.5, which has no square.
        toom32: SCHOOL_ONLY + 1..=NEVER,
        /// The pointwise products of Schönhage–Strassen recurse above this length.
        fermat_recursion: 64..=NEVER,
        /// A product modulo B^n − 1 is split between its two factors from this n on.
        cyclic_split: 12..=NEVER,
        /// Half products are straight-line code up to this length.
        triangle: TRIANGLE_ONLY..=TRIANGLE,
        /// Modular powers stay in vectors of digits from this length of the modulus on.
        montgomery_digits: 2..=NEVER,
        /// They take Barrett's reduction in place of Montgomery's from this length on.
        barrett: 2..=NEVER,
        /// Residues modulo k·2^n ± 1 stay in the digits of a weighted transform from this length on.
        weighted_fft: 33..=NEVER,

        /// From this length of quotient, a divisor of two limbs gets a reciprocal in place of the
        /// CPU's divider.
        two_limb_reciprocal: 4..=NEVER,
        /// From this length of divisor, the remainder leaves the registers.
        school_division: 3..=DIVISOR_IN_REGISTERS + 1,
        /// From this length, the estimate of a short quotient leaves the registers.
        truncated_division: 2..=QUOTIENT_IN_REGISTERS + 1,
        /// Below this length, a quotient is estimated by truncated rows whenever the divisor is longer.
        short_quotient: 2..=SCHOOL_DIVISOR,
        /// The same if its remainder is not wanted.
        short_quotient_alone: 2..=SCHOOL_DIVISOR,
        /// From this length of divisor, halves of the quotient beat the school method.
        division_by_halves: 4..=NEVER,
        /// The same for the halves whose remainder is not needed.
        halves_alone: 4..=NEVER,
        /// From this length of quotient, heads are divided exactly and not by truncated rows.
        exact_heads: 2..=SCHOOL_DIVISOR,
        /// The same for a quotient alone.
        exact_heads_alone: 2..=SCHOOL_DIVISOR,
        /// The heads are divided first if the divisor has this many limbs more than twice the
        /// quotient's.
        heads_lead: 3..=NEVER,
        /// The same for a quotient alone, and the limbs more than once the quotient's.
        heads_lead_alone: 3..=NEVER,
        /// A reciprocal pays once both the quotient and the divisor have this length.
        division_in_blocks: 8..=NEVER,
        /// For a quotient four times as long as the divisor, it pays from this length of divisor.
        long_division_in_blocks: 8..=NEVER,
        /// A reciprocal is made by Newton's iteration from this length on.
        newton: 8..=NEVER,
        /// A prepared divisor keeps its reciprocal from this length on.
        kept_reciprocal: 8..=NEVER,
        /// From this length, a root is found by halves.
        root_by_halves: 4..=SCHOOL_ROOT + 1,
        /// From this length, a root is found in blocks.
        root_in_blocks: 16..=NEVER,
        /// From this many chunks, digits are read four chunks at a time.
        from_text_in_groups: 2..=2 * TEXT_LEAF,
        /// From this many chunks, they are read by a tree of products.
        from_text_tree: 10..=2 * TEXT_LEAF,
        /// The most chunks in a leaf of that tree.
        from_text_leaf: 8..=TEXT_LEAF,
        /// From this length, a number is written by a tree of divisions.
        to_text_tree: 10..=TEXT_LEAF,
        /// The most chunks in a leaf of that tree.
        to_text_leaf: 8..=TEXT_LEAF,
        /// From this length, a number is written by a tree of fractions.
        text_fractions: 10..=NEVER,
        /// The most chunks in a leaf of that tree.
        text_fraction_leaf: 8..=TEXT_LEAF,
        /// From this length, a power of the base that divides three times gets a reciprocal.
        text_reciprocal: 8..=NEVER,

        /// From this length, a gcd's numbers are held as vectors of digits.
        gcd_digits: 8..=NEVER,
        /// From this length, the heads of a gcd's numbers are reduced by a recursive call.
        half_gcd: 8..=NEVER,
        /// From this length, a cofactor is put together from those of two numbers of half the length.
        cofactor_by_halves: 8..=NEVER,
        /// From this length of quotient, an exact division works from both ends.
        exact_from_both_ends: 4..=NEVER,
        /// From this length of divisor, it finds the low end in blocks, by an inverse.
        exact_in_blocks: 2..=NEVER,
    }
}

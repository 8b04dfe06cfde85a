//! The algorithms by name and number, made from the rows in `rows.rs`.

use super::{call::Call, *};
use crate::{error::Error, limb::Limb, multiplier::Operands, settings::is_any_of};
use std::ffi::CStr;

struct Listing {
    algorithm: Algorithm,
    rank: u8,
    /// The first is its own. Each also stands for every spelling that `is_any_of` takes for it.
    names: &'static [&'static str],
    c_name: &'static CStr,
    run: fn(&Call<'_>, &mut [Limb], Operands<'_>) -> Result<(), Error>,
}

macro_rules! algorithms {
    ($($(#[$($attribute:tt)*])* $variant:ident = $number:literal, $rank:literal,
        [$name:literal $(, $alias:literal)*], $run:expr;)*) => {
        /// A method of multiplication.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Algorithm {
            $($(#[$($attribute)*])* $variant = $number,)*
        }

        const ROWS: &[Listing] = &[$(Listing {
            algorithm: Algorithm::$variant,
            rank: $rank,
            names: &[$name $(, $alias)*],
            c_name: match CStr::from_bytes_with_nul(concat!($name, "\0").as_bytes()) {
                Ok(name) => name,
                Err(_) => panic!("a name has no NUL in it"),
            },
            run: $run,
        }),*];

        const _: () = { $(assert!(ROWS[$number].algorithm as usize == $number);)* };
    };
}

include!("rows.rs");

impl Algorithm {
    /// Every algorithm, `Auto` first.
    pub fn all() -> impl Iterator<Item = Self> {
        ROWS.iter().map(|row| row.algorithm)
    }

    /// The algorithm of this name, however it is typed: `Toom-3`, `Schönhage–Strassen` or `fft`.
    pub fn from_name(name: &str) -> Option<Self> {
        Some(ROWS.iter().find(|row| is_any_of(name, row.names))?.algorithm)
    }

    /// The name, such as `karatsuba` or `complex-fft`.
    pub fn name(self) -> &'static str {
        ROWS[self as usize].names[0]
    }

    pub(crate) fn c_name(self) -> &'static CStr {
        ROWS[self as usize].c_name
    }

    pub(crate) fn from_number(number: i32) -> Option<Self> {
        Some(ROWS.get(usize::try_from(number).ok()?)?.algorithm)
    }

    #[inline]
    pub(crate) fn rank(self) -> u8 {
        ROWS[self as usize].rank
    }

    pub(crate) fn run(
        self,
        call: &Call<'_>,
        product: &mut [Limb],
        operands: Operands<'_>,
    ) -> Result<(), Error> {
        (ROWS[self as usize].run)(call, product, operands)
    }
}

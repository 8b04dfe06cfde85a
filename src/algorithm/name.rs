//! The names and numbers of the algorithms.

use crate::settings::{is_any_of, same_name};
use std::ffi::CStr;

/// A method of multiplication.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest method for the operands and the CPU.
    #[default]
    Auto,
    /// Egyptian multiplication, by additions alone.
    DoubleAndAdd,
    /// Every digit by every digit.
    Schoolbook,
    /// Divide and conquer with four half-size products.
    Split,
    /// Three half-size products.
    Karatsuba,
    /// Toom-2.5: three pieces by two, in four products.
    Toom32,
    /// Five third-size products.
    Toom3,
    /// Seven quarter-size products.
    Toom4,
    /// Toom-Cook with more pieces as the operands grow.
    ToomKnuth,
    /// A floating-point FFT with a proved rounding bound.
    ComplexFft,
    /// A transform modulo 2^N + 1.
    SchoenhageStrassen,
    /// A truncated transform modulo several primes.
    Ntt,
    /// Harvey and van der Hoeven's method, with scaled-down parameters.
    HarveyHoeven,
}

/// In the order of the enum. An algorithm's place is its number in C, for ever.
const NAMED: [(Algorithm, &CStr); 13] = [
    (Algorithm::Auto, c"auto"),
    (Algorithm::DoubleAndAdd, c"double-and-add"),
    (Algorithm::Schoolbook, c"schoolbook"),
    (Algorithm::Split, c"split"),
    (Algorithm::Karatsuba, c"karatsuba"),
    (Algorithm::Toom32, c"toom32"),
    (Algorithm::Toom3, c"toom3"),
    (Algorithm::Toom4, c"toom4"),
    (Algorithm::ToomKnuth, c"toom-knuth"),
    (Algorithm::ComplexFft, c"complex-fft"),
    (Algorithm::SchoenhageStrassen, c"schoenhage-strassen"),
    (Algorithm::Ntt, c"ntt"),
    (Algorithm::HarveyHoeven, c"harvey-hoeven"),
];

/// What else people call them. Each also stands for every spelling that `same_name` takes for it.
const ALIASES: [(Algorithm, &[&str]); 11] = [
    (Algorithm::Auto, &["automatic", "default"]),
    (Algorithm::DoubleAndAdd, &["shift-and-add", "egyptian", "peasant", "russian-peasant"]),
    (Algorithm::Schoolbook, &["school", "grade-school", "basecase", "classical", "naive", "long"]),
    (Algorithm::Karatsuba, &["toom2", "toom22", "karatsuba-ofman"]),
    (Algorithm::Toom32, &["toom2.5", "toom-cook-2.5"]),
    (Algorithm::Toom3, &["toom33", "toom-cook-3"]),
    (Algorithm::Toom4, &["toom44", "toom-cook-4"]),
    (Algorithm::ComplexFft, &["fft"]),
    (Algorithm::SchoenhageStrassen, &["ss", "ssa", "schoenhage"]),
    (Algorithm::Ntt, &["number-theoretic-transform"]),
    (Algorithm::HarveyHoeven, &["harvey-van-der-hoeven", "hvdh"]),
];

impl Algorithm {
    /// Every algorithm, `Auto` first.
    pub fn all() -> impl Iterator<Item = Self> {
        NAMED.iter().map(|&(algorithm, _)| algorithm)
    }

    /// The algorithm of this name, however it is typed: `Toom-3`, `Schönhage–Strassen` or `fft`.
    pub fn from_name(name: &str) -> Option<Self> {
        let by_alias = || Some(ALIASES.iter().find(|(_, aliases)| is_any_of(name, aliases))?.0);
        Self::all().find(|algorithm| same_name(name, algorithm.name())).or_else(by_alias)
    }

    /// The name, such as `karatsuba` or `complex-fft`.
    pub fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }

    pub(crate) fn c_name(self) -> &'static CStr {
        NAMED[self as usize].1
    }

    pub(crate) fn from_number(number: i32) -> Option<Self> {
        Self::all().nth(number.try_into().ok()?)
    }
}

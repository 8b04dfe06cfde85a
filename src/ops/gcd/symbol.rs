//! The sign of a Jacobi symbol, as Euclid's algorithm changes the two numbers.
//!
//! Let J(x, y) be (x | y) if y is odd, and (y | x) otherwise. For numbers that are not both even:
//!
//! - Taking y from x changes nothing if y is odd. If y is even, the reciprocity law and the rule for
//!   (2 | x) show that the sign changes just when y ≡ 2 and x ≡ 3, modulo 4.
//! - Swapping x and y changes the sign just when both are 3 modulo 4.
//!
//! So the two low bits of each number and of each quotient suffice, and steps that are found from the
//! top limbs alone can keep the sign. The idea is Schönhage's, as told by Möller in "Efficient
//! computation of the Jacobi symbol" (2019).
//!
//! The rules are formal, so a step may also be undone, by taking y away three more times.

use crate::limb::Limb;

/// The first and the second number modulo 4, in bits 0–1 and 2–3, and then [`NEGATED`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbol(u8);

/// The sign has changed an odd number of times.
const NEGATED: u8 = 1 << 4;
const STATES: usize = 1 << 5;

/// The quotients of 1 that [`Symbol::after_ones`] takes.
pub const ONES: usize = 20;

/// Tabulates `$next` for each `$symbol`, and for each `$index` below `$count`.
macro_rules! table {
    ($count:literal, |$symbol:ident, $index:pat_param| $next:expr) => {{
        static TABLE: [[Symbol; STATES]; $count] = {
            let (mut table, mut at) = ([[Symbol(0); STATES]; $count], 0);
            while at < STATES * $count {
                let ($symbol, $index) = (Symbol((at % STATES) as u8), at / STATES);
                table[at / STATES][at % STATES] = $next;
                at += 1;
            }
            table
        };
        &TABLE
    }};
}

impl Symbol {
    /// For numbers with these low limbs.
    #[inline(always)]
    pub fn of([first, second]: [Limb; 2]) -> Self {
        Self(((first % 4) | (second % 4) << 2) as u8)
    }

    /// Whether J of the numbers at the start is −J of the present ones.
    #[inline(always)]
    pub fn is_negated(self) -> bool {
        self.0 & NEGATED != 0
    }

    const fn swapped(self) -> Self {
        let (first, second) = (self.0 % 4, (self.0 >> 2) % 4);
        let change = if first & second == 3 { NEGATED } else { 0 };
        Self((self.0 ^ change) & !15 | first << 2 | second)
    }

    const fn subtracted(self, times: usize) -> Self {
        if times == 0 {
            return self;
        }
        let (first, second) = (self.0 % 4, (self.0 >> 2) % 4);
        let change = if first == 3 && second == 2 { NEGATED } else { 0 };
        Self((self.0 ^ change) & !3 | (first.wrapping_sub(second) % 4)).subtracted(times - 1)
    }

    #[inline(always)]
    fn state(self) -> usize {
        usize::from(self.0) % STATES
    }

    #[inline(always)]
    pub fn swapped_if(self, swaps: bool) -> Self {
        table!(2, |symbol, swaps| if swaps == 1 { symbol.swapped() } else { symbol })
            [usize::from(swaps)][self.state()]
    }

    /// After `quotient` times the other number is taken from number `which`, 0 or 1.
    #[inline(always)]
    pub fn after_subtracting(self, which: usize, quotient: Limb) -> Self {
        table!(8, |symbol, index| match index / 4 {
            0 => symbol.subtracted(index % 4),
            _ => symbol.swapped().subtracted(index % 4).swapped(),
        })[4 * (which % 2) + (quotient % 4) as usize][self.state()]
    }

    /// After (x, y) becomes (d, x − `quotient`·d), where d is x − y if it `is_difference`, and else y.
    #[inline(always)]
    pub fn after_dividing(self, is_difference: bool, quotient: Limb) -> Self {
        table!(8, |symbol, index| match index / 4 {
            0 => symbol.subtracted(index % 4).swapped(),
            _ => symbol.subtracted(1).swapped().subtracted((index + 3) % 4).swapped(),
        })[4 * usize::from(is_difference) + (quotient % 4) as usize][self.state()]
    }

    /// After (x, y) becomes (y, x − y), [`ONES`] times.
    #[inline(always)]
    pub fn after_ones(self) -> Self {
        table!(1, |symbol, _| {
            let (mut symbol, mut done) = (symbol, 0);
            while done < ONES {
                (symbol, done) = (symbol.subtracted(1).swapped(), done + 1);
            }
            symbol
        })[0][self.state()]
    }
}

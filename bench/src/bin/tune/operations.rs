//! The call that each threshold of an operation is measured on. These are whole calls of the public
//! interface, under a table that is put in the place of the loaded one.

use crate::timing;
use bigmul::{Limb, Modulus, internals::tuning::Tuning};

/// The lengths are in limbs.
#[derive(Clone, Copy)]
pub enum Operation {
    /// The lengths of the quotient and the divisor, and whether the remainder is wanted.
    Divide(usize, usize, bool),
    /// A division of twice this length by a prepared modulus.
    DivideByPrepared(usize),
    /// The length of the root.
    Root(usize),
    /// The length in chunks of 19 decimal digits.
    FromText(usize),
    ToText(usize),
    /// The length of an odd modulus.
    Power(usize),
    /// The length of a modulus 2^n − 1.
    MersennePower(usize),
    /// The length of both operands, and whether a cofactor is wanted.
    Gcd(usize, bool),
    /// The lengths of the quotient and the divisor.
    DivideExactly(usize, usize),
}

use Operation::*;

/// Each threshold with the longest length to try, in the order of tuning, and the operation that the
/// threshold is the last to change if it has a given value. The table has the values found so far.
pub type Row = (&'static str, usize, fn(&Tuning, usize) -> Operation);

pub const ROWS: [Row; 33] = [
    ("two_limb_reciprocal", 40, |_, qn| Divide(qn, 2, true)),
    ("school_division", 7, |_, dn| Divide(dn + 1, dn, true)),
    ("truncated_division", 8, |_, qn| Divide(qn, 16, false)),
    ("short_quotient", 19, |_, qn| Divide(qn, qn + 10, true)),
    ("short_quotient_alone", 8, |_, qn| Divide(qn, qn.max(6) + 2, false)),
    ("division_by_halves", 200, |_, dn| Divide(dn + 1, dn, true)),
    ("halves_alone", 100, |_, dn| Divide(dn + 1, dn, false)),
    ("exact_heads_alone", 32, |_, qn| Divide(qn, 4 * qn + 40, false)),
    ("exact_heads", 32, |_, qn| Divide(qn, 4 * qn + 40, true)),
    // This key also sends quotients to truncated rows. Short ones lose most if it is too low, so it is
    // measured just past those that go there anyway.
    ("heads_lead", 200, |table, lead| {
        let qn = table.short_quotient + 2;
        Divide(qn, 2 * qn + lead, true)
    }),
    ("heads_lead_alone", 200, |_, lead| Divide(40, 40 + lead, false)),
    // The reciprocal of such a division is a third as long as its divisor.
    ("newton", 3000, |table, len| {
        Divide(
            (3 * len - 2).max(table.division_in_blocks + 1),
            (3 * len - 3).max(table.division_in_blocks),
            true,
        )
    }),
    ("division_in_blocks", 5000, |_, dn| Divide(dn + 1, dn, true)),
    ("long_division_in_blocks", 3000, |_, dn| Divide(5 * dn, dn, true)),
    ("kept_reciprocal", 1000, |_, dn| DivideByPrepared(dn)),
    ("root_by_halves", 41, |_, len| Root(len)),
    ("root_in_blocks", 8000, |_, len| Root(len)),
    ("from_text_in_groups", 60, |_, chunks| FromText(chunks)),
    ("from_text_leaf", 64, |_, leaf| FromText(16 * (leaf + 1))),
    ("from_text_tree", 128, |_, chunks| FromText(chunks)),
    ("to_text_leaf", 64, |_, leaf| ToText(4 * (leaf + 1) * 63 / 64)),
    ("to_text_tree", 64, |_, len| ToText(len)),
    ("text_fraction_leaf", 64, |_, leaf| ToText(256 * (leaf + 1) * 63 / 64)),
    ("text_reciprocal", 3000, |_, len| ToText(2 * len * if len < 200 { 4 } else { 1 })),
    ("text_fractions", 10_000, |_, len| ToText(len)),
    ("montgomery_digits", 40, |_, len| Power(len)),
    ("barrett", 300, |_, len| Power(len)),
    ("weighted_fft", 600, |_, len| MersennePower(len)),
    ("exact_in_blocks", 300, |_, dn| DivideExactly(8 * dn, dn)),
    ("exact_from_both_ends", 200, |_, qn| DivideExactly(qn, qn)),
    // Digits start after two batches, which take off as many limbs.
    ("gcd_digits", 200, |_, len| Gcd(len + 1, false)),
    ("half_gcd", 600, |_, head| Gcd(4 * head, false)),
    ("cofactor_by_halves", 600, |_, len| Gcd(len, true)),
];

/// Short calls cycle through this many operands, so that the CPU does not learn their branches.
const OPERANDS: usize = 61;

impl Operation {
    /// The logarithm of the second table's time over the first's.
    pub fn log_ratio(self, tables: [&Tuning; 2]) -> f64 {
        let tables = tables.map(|table| &*Box::leak(Box::new(*table)));
        let len = match self {
            Divide(qn, dn, _) | DivideExactly(qn, dn) => qn + 2 * dn,
            Gcd(len, _) | MersennePower(len) => 3 * len,
            DivideByPrepared(len) | Root(len) | FromText(len) | ToText(len) | Power(len) => 3 * len,
        };
        // Operands overlap, each starting one limb after the last.
        let limbs = timing::random_limbs(len + OPERANDS);
        let digits: Vec<u8> =
            timing::random_limbs(7 * len + OPERANDS).iter().map(|limb| (limb % 10) as u8).collect();
        let moduli = tables.map(|table| {
            table.put_on_trial();
            let DivideByPrepared(dn) = self else { return None };
            Modulus::new(&limbs[..dn]).ok()
        });
        // An exact division has few branches on its operands, so one pair will do.
        let (divisor, mut multiple) = (&limbs, Vec::new());
        if let DivideExactly(qn, dn) = self {
            multiple.resize(qn - 1 + dn, 0);
            bigmul::mul(&mut multiple, &limbs[dn..][..qn - 1], &divisor[..dn])
                .expect("it has room");
        }
        let (mut text, mut modulus) = (vec![0; 7 * len], vec![0; len / 3]);
        timing::log_ratio(&mut vec![0; len + 2], |is_challenger, calls, result| {
            tables[usize::from(is_challenger)].put_on_trial();
            for at in (0..calls).map(|call| call % OPERANDS) {
                let limbs: &[Limb] = &limbs[at..];
                match self {
                    Divide(qn, dn, wants_remainder) => {
                        let ((n, d), (quotient, rest)) =
                            (limbs.split_at(qn + dn - 1), result.split_at_mut(qn));
                        match wants_remainder {
                            true => bigmul::divrem(quotient, &mut rest[..dn], n, &d[..dn]),
                            false => bigmul::div(quotient, n, &d[..dn]),
                        }
                    }
                    DivideByPrepared(dn) => {
                        let modulus =
                            moduli[usize::from(is_challenger)].as_ref().expect("it is not zero");
                        modulus.rem(&mut result[..dn], &limbs[dn..3 * dn])
                    }
                    Root(len) => {
                        let (root, rest) = result.split_at_mut(len);
                        bigmul::sqrtrem(root, &mut rest[..=len], &limbs[..2 * len])
                    }
                    FromText(chunks) => {
                        bigmul::from_digits(&mut result[..chunks], 10, &digits[at..][..19 * chunks])
                            .map(drop)
                    }
                    ToText(len) => bigmul::to_digits(&mut text, 10, &limbs[..len]).map(|text| {
                        result[0] = text[text.len() / 2..][..19]
                            .iter()
                            .fold(0, |value, &digit| 10 * value + Limb::from(digit));
                    }),
                    Gcd(len, wants_cofactor) => {
                        let ((u, v), (gcd, s)) =
                            (limbs[..2 * len].split_at(len), result.split_at_mut(len));
                        match wants_cofactor {
                            true => bigmul::gcdext(gcd, Some(s), None, u, v).map(drop),
                            false => bigmul::gcd(gcd, u, v),
                        }
                    }
                    DivideExactly(qn, dn) => {
                        bigmul::divexact(&mut result[..qn], &multiple, &divisor[..dn])
                    }
                    MersennePower(len) => {
                        modulus.fill(Limb::MAX);
                        modulus[len - 1] >>= 1;
                        bigmul::powm(&mut result[..len], &limbs[..len], &[1 << 24], &modulus)
                    }
                    Power(len) => {
                        modulus.copy_from_slice(&limbs[..len]);
                        modulus[0] |= 1;
                        // The exponent is long enough to hide the set-up.
                        let exponent = &[0x9e37_79b9_7f4a_7c15; 6][..(256 / len).clamp(2, 6)];
                        bigmul::powm(&mut result[..len], &limbs[len..2 * len], exponent, &modulus)
                    }
                }
                .expect("the operands are sound");
            }
        })
    }
}

//! Stein's binary method, which is the fastest for numbers of one or two limbs.
//!
//! Of two odd numbers, the larger is replaced by the odd part of their difference. The Jacobi symbol
//! (a | b) changes its sign at each swap of two numbers that are both 3 modulo 4, and at each factor 2
//! that leaves a if b is 3 or 5 modulo 8.

use crate::{
    arch::{
        limbs::{low_end_remainder, stein},
        opaque,
    },
    limb::Limb,
    nat,
    ops::{divide, dividend::Dividend},
    tuning::{gcds::LOPSIDED_BITS, kernels::REMAINDERS_FROM_THE_LOW_END},
};
use std::hint::select_unpredictable;

/// The changes of a symbol's sign, counted modulo 2 in bit 1. The other bits mean nothing. Where only
/// the gcd is used, `SIGNED` is false and they mean nothing at all.
pub type Signs = Limb;

/// For taking `twos` factors of 2 from the numerator, over an odd `b`.
#[inline(always)]
pub fn signs_of_twos(twos: u32, b: Limb) -> Signs {
    doubled_signs_of_twos(twos, b) / 2
}

/// The same in bit 2. A loop adds these up and halves the sum, which saves it an instruction.
#[inline(always)]
fn doubled_signs_of_twos(twos: u32, b: Limb) -> Limb {
    (4 * Limb::from(twos)) & b.wrapping_add(2)
}

/// The gcd of a limb and an odd one, and the changes of (a | b) on the way.
#[inline(always)]
fn of_limbs<const SIGNED: bool>(mut a: Limb, mut b: Limb, mut signs: Signs) -> (Limb, Signs) {
    if a >> LOPSIDED_BITS > b {
        a %= b;
    }
    if a == 0 {
        return (b, signs);
    }
    signs ^= signs_of_twos(a.trailing_zeros(), b);
    a >>= a.trailing_zeros();
    if !SIGNED {
        [a, b] = stein::steps_on_limbs([a, b]);
    }
    let mut for_twos = 0;
    while a != b {
        let (negated, swaps) = (opaque(b.wrapping_sub(a)), a < b);
        let twos = negated.trailing_zeros();
        signs = select_unpredictable(swaps, opaque(signs ^ a & b), signs);
        (a, b) = (
            select_unpredictable(swaps, negated, a.wrapping_sub(b)) >> (twos % 64),
            select_unpredictable(swaps, a, b),
        );
        for_twos ^= doubled_signs_of_twos(twos, b);
    }
    signs ^= for_twos / 2;
    (b, signs)
}

/// As [`of_limbs`], for numbers of two limbs.
#[inline(always)]
fn of_two_limbs<const SIGNED: bool>(mut a: u128, mut b: u128, mut signs: Signs) -> (u128, Signs) {
    let high = |number: u128| (number >> 64) as Limb;
    let mut for_twos = 0;
    while high(b) != 0 {
        if a == 0 {
            return (b, signs);
        }
        signs ^= signs_of_twos(a.trailing_zeros(), b as Limb);
        a >>= a.trailing_zeros();
        // On whole `u128`s the compiler makes a chain that is twice as long.
        let ([mut a_low, mut a_high], [mut b_low, mut b_high]) =
            ([a as Limb, high(a)], [b as Limb, high(b)]);
        if !SIGNED && a_high != 0 {
            [[a_low, a_high], [b_low, b_high]] =
                stein::steps_on_pairs([[a_low, a_high], [b_low, b_high]]);
        }
        while a_low != b_low && a_high != b_high && a_high != 0 && b_high != 0 {
            let (low, borrow) = a_low.overflowing_sub(b_low);
            let (high, swaps) = (a_high.borrowing_sub(b_high, borrow).0, a_high < b_high);
            let twos = opaque(low.trailing_zeros().into()) as u32 % 64;
            signs = select_unpredictable(swaps, opaque(signs ^ a_low & b_low), signs);
            let pick =
                |if_swaps: Limb, otherwise: Limb| select_unpredictable(swaps, if_swaps, otherwise);
            let (low, high) = (pick(opaque(low.wrapping_neg()), low), pick(opaque(!high), high));
            (b_low, b_high) = (pick(a_low, b_low), pick(a_high, b_high));
            (a_low, a_high) =
                (((u128::from(high) << 64 | u128::from(low)) >> twos) as Limb, high >> twos);
            for_twos ^= doubled_signs_of_twos(twos, b_low);
        }
        (a, b) = (
            u128::from(a_high) << 64 | u128::from(a_low),
            u128::from(b_high) << 64 | u128::from(b_low),
        );
        signs ^= select_unpredictable(a < b, a_low & b_low, 0);
        (a, b) = (a.abs_diff(b), a.min(b));
    }
    // A number of two limbs gives way to one that differs by a square factor and the sign.
    let (a, signs) = match high(a) {
        0 => (a as Limb, signs),
        top => (low_end_remainder(&[a as Limb, top], b as Limb), signs ^ b as Limb),
    };
    let (gcd, signs) = of_limbs::<SIGNED>(a, b as Limb, signs ^ (for_twos / 2));
    (gcd.into(), signs)
}

/// The gcd of any number and a limb other than zero.
#[inline(always)]
pub fn gcd_1(u: &[Limb], v: Limb) -> Limb {
    #[inline(never)]
    fn of_many(u: &[Limb], v: Limb) -> Limb {
        let odd = v >> v.trailing_zeros();
        let gcd = if odd == 1 { 1 } else { of_limbs::<false>(one_limb_of(u, odd).0, odd, 0).0 };
        gcd << (u[0] | v).trailing_zeros()
    }

    match *u {
        [] | [0] => v,
        [low] => {
            // The smaller number goes second, where it can divide the other.
            let (a, b) = (low >> low.trailing_zeros(), v >> v.trailing_zeros());
            of_limbs::<false>(a.max(b), a.min(b), 0).0 << (low | v).trailing_zeros()
        }
        _ => of_many(u, v),
    }
}

/// The gcd of two numbers, of which the second is not zero.
#[inline(never)]
pub fn gcd_2(u: u128, v: u128) -> u128 {
    of_two_limbs::<false>(u, v >> v.trailing_zeros(), 0).0 << (u | v).trailing_zeros()
}

/// The Jacobi symbol of any number over an odd limb, with some changes of sign beforehand.
#[inline(never)]
pub fn jacobi_1(u: &[Limb], v: Limb, signs: Signs) -> i8 {
    let (gcd, signs) = match (u, v) {
        (_, 1) => (1, signs),
        _ => {
            let (limb, is_negated) = one_limb_of(u, v);
            of_limbs::<true>(limb, v, if is_negated { signs ^ v } else { signs })
        }
    };
    symbol(gcd == 1, signs)
}

/// The same for two numbers of two limbs.
#[inline(never)]
pub fn jacobi_2(u: u128, v: u128, signs: Signs) -> i8 {
    let (gcd, signs) = of_two_limbs::<true>(u, v, signs);
    symbol(gcd == 1, signs)
}

#[inline(always)]
fn symbol(is_coprime: bool, signs: Signs) -> i8 {
    i8::from(is_coprime) * (1 - (signs & 2) as i8)
}

/// A limb that equals `u` modulo an odd `v`, but for a power of B, and for the sign if it says so.
#[inline(always)]
fn one_limb_of(u: &[Limb], v: Limb) -> (Limb, bool) {
    match *u {
        [] => (0, false),
        [low] => (low, false),
        _ if u.len() <= REMAINDERS_FROM_THE_LOW_END => (low_end_remainder(u, v), true),
        _ => (nat::mod_1(u, v), false),
    }
}

/// Two limbs that equal `u` modulo `v`, which is not zero.
#[inline(always)]
pub fn two_limbs_of(u: &[Limb], v: u128) -> u128 {
    if u.len() <= 2 {
        return nat::low_two(u);
    }
    let (mut rest, v) = ([0; 2], [v as Limb, (v >> 64) as Limb]);
    let divided =
        divide::divrem(None, Dividend::Apart(u, &mut rest), if v[1] == 0 { &v[..1] } else { &v });
    debug_assert!(divided.is_ok(), "so short a divisor takes no memory");
    nat::low_two(&rest)
}

//! The low end of an exact quotient, a limb at a time.
//!
//! It builds up the product of the quotient and the odd divisor d, row by row. The next limb of the
//! quotient is the one whose row makes the next limb of that product equal to that of n.

use crate::{
    arch::{
        Backend,
        limbs::{self, RunningSum, negated_inverse},
        opaque, unroll,
    },
    limb::Limb,
    nat,
    tuning::limits::{EXACT_DIVISOR_IN_REGISTERS, EXACT_QUOTIENT_IN_REGISTERS},
};
use std::array;

/// A number, and the twos that are to be shifted out of it.
pub type Shifted<'a> = (&'a [Limb], u32);

/// Limb `at` of a shifted number, which may be past its end.
#[inline(always)]
pub fn limb_of((number, twos): Shifted<'_>, at: usize) -> Limb {
    let limb = |at: usize| u128::from(number.get(at).copied().unwrap_or(0));
    ((limb(at + 1) << 64 | limb(at)) >> (twos % 64)) as Limb
}

/// The limb of the quotient that turns `have` into `wanted`, where `negated` is −1/d modulo B.
#[inline(always)]
fn next_limb(wanted: Limb, have: Limb, negated: Limb) -> Limb {
    have.wrapping_sub(wanted).wrapping_mul(negated)
}

/// Writes the low end if the quotient or the divisor is short enough, and returns whether it has. The
/// low limb of `d` is not zero, and `n` is longer than `quotient`.
#[inline(always)]
pub fn try_in_registers(quotient: &mut [Limb], n: &[Limb], d: &[Limb]) -> bool {
    const { assert!(EXACT_QUOTIENT_IN_REGISTERS == 9 && EXACT_DIVISOR_IN_REGISTERS == 6) };
    type Method = fn(&mut [Limb], &[Limb], &[Limb]);
    const SHORT_QUOTIENTS: [Method; 9] = [
        triangle::<1>,
        triangle::<2>,
        triangle::<3>,
        triangle::<4>,
        triangle::<5>,
        triangle::<6>,
        triangle::<7>,
        triangle::<8>,
        triangle::<9>,
    ];
    const SHORT_DIVISORS: [Method; 5] =
        [strip::<2>, strip::<3>, strip::<4>, strip::<5>, strip::<6>];
    let (qn, dn) = (quotient.len(), d.len());
    let by_strip = SHORT_DIVISORS.get(dn - 2).filter(|_| qn > dn + 1);
    by_strip.or(SHORT_QUOTIENTS.get(qn - 1)).map(|method| method(quotient, n, d)).is_some()
}

/// For a quotient of `LEN` limbs.
#[inline(never)]
fn triangle<const LEN: usize>(quotient: &mut [Limb], n: &[Limb], d: &[Limb]) {
    let twos = opaque(d[0].trailing_zeros().into()) as u32;
    let d = array::from_fn(|at| limb_of((d, twos), at));
    last_rows::<LEN>(quotient, [0; LEN], (&n[..=LEN], twos), &d, negated_inverse(d[0]));
}

/// Finds the last `LEN` limbs, given what the earlier rows have put there. Each row is one column shorter
/// than the one before.
#[inline(always)]
fn last_rows<const LEN: usize>(
    quotient: &mut [Limb],
    product: [Limb; LEN],
    n: Shifted<'_>,
    d: &[Limb; LEN],
    negated: Limb,
) {
    let (quotient, mut product) = (&mut quotient[..LEN], RunningSum(product));
    unroll!(AT in [0 1 2 3 4 5 6 7 8] {
        if let Some(place) = quotient.get_mut(AT) {
            *place = next_limb(limb_of(n, AT), product.0[0], negated);
            product.row(*place, &d[..LEN - AT], 0);
        }
    });
}

/// For a divisor of `LEN` limbs.
#[inline(never)]
fn strip<const LEN: usize>(quotient: &mut [Limb], n: &[Limb], d: &[Limb]) {
    let twos = opaque(d[0].trailing_zeros().into()) as u32;
    let d: [Limb; LEN] = array::from_fn(|at| limb_of((&d[..LEN], twos), at));
    let (mut product, negated) = (RunningSum([0; LEN]), negated_inverse(d[0]));
    for (place, pair) in quotient.iter_mut().zip(n.windows(2)) {
        *place = next_limb(limb_of((pair, twos), 0), product.0[0], negated);
        product.row(*place, &d, 0);
    }
}

/// For an odd `d` that is no longer than the quotient. The product lies in the limbs of `quotient` that
/// are still to be found.
#[inline(never)]
pub fn in_memory(backend: Backend, quotient: &mut [Limb], n: Shifted<'_>, d: &[Limb]) {
    const LAST: usize = EXACT_QUOTIENT_IN_REGISTERS;
    let (negated, short) =
        (negated_inverse(d[0]), d.first_chunk::<LAST>().filter(|_| n.0.len() > quotient.len()));
    let rows = quotient.len() - short.map_or(0, |_| LAST);
    nat::clear(&mut quotient[..d.len()]);
    for at in 0..rows {
        let product = &mut quotient[at..];
        let (limb, len) =
            (next_limb(limb_of(n, at), product[0], negated), d.len().min(product.len()));
        let carry = limbs::addmul_1(backend, &mut product[..len], &d[..len], limb);
        product[0] = limb;
        if let Some(top) = product.get_mut(len) {
            *top = carry;
        }
    }
    if let Some(d) = short {
        let product = array::from_fn(|at| quotient[rows + at]);
        last_rows::<LAST>(&mut quotient[rows..], product, (&n.0[rows..][..=LAST], n.1), d, negated);
    }
}

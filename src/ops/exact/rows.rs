//! The low end of an exact quotient, a limb at a time.
//!
//! It builds up the product of the quotient and the odd divisor d, row by row. The next limb of the
//! quotient is the one whose row makes the next limb of that product equal to that of n.

use crate::{
    arch::{
        Backend,
        limbs::{self, MOST_COLUMNS, RunningSum, negated_inverse},
        opaque,
    },
    limb::Limb,
    nat,
    tuning::gcds::prefers_exact_columns,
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
    match (quotient.len(), d.len()) {
        (qn, dn) if qn <= MOST_COLUMNS && prefers_exact_columns(qn, dn) => {
            limbs::divide_by_columns(quotient, n, d)
        }
        (_, 2) => strip::<2>(quotient, n, d),
        (_, 3) => strip::<3>(quotient, n, d),
        (_, 4) => strip::<4>(quotient, n, d),
        (_, 5) => strip::<5>(quotient, n, d),
        (_, 6) => strip::<6>(quotient, n, d),
        _ => return false,
    }
    true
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
    let negated = negated_inverse(d[0]);
    nat::clear(&mut quotient[..d.len()]);
    for at in 0..quotient.len() {
        let product = &mut quotient[at..];
        let (limb, len) =
            (next_limb(limb_of(n, at), product[0], negated), d.len().min(product.len()));
        let carry = limbs::addmul_1(backend, &mut product[..len], &d[..len], limb);
        product[0] = limb;
        if let Some(top) = product.get_mut(len) {
            *top = carry;
        }
    }
}

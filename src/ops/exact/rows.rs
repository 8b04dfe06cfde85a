//! The low end of an exact quotient, a limb at a time.
//!
//! It builds up the product of the quotient and the odd divisor d, row by row. The next limb of the
//! quotient is the one whose row makes the next limb of that product equal to that of n.

use crate::{
    arch::{
        Backend,
        limbs::{self, MOST_COLUMNS, RunningSum, negated_inverse},
        montgomery::limbs::{STRIP, add_strip},
        opaque,
    },
    limb::Limb,
    nat,
    tuning::gcds::{LAST_EXACT_COLUMNS, prefers_exact_columns},
};
use std::array;

/// A number, and the twos that are to be shifted out of it.
pub type Shifted<'a> = (&'a [Limb], u32);

/// Limb `at` of a shifted number, which may be past its end.
#[inline(always)]
fn limb_of((number, twos): Shifted<'_>, at: usize) -> Limb {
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
        (_, 7) => strip::<7>(quotient, n, d),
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

/// Writes the low limbs of a shifted number that is longer than `place`.
#[inline(always)]
pub fn write_low_end(backend: Backend, place: &mut [Limb], n: Shifted<'_>) {
    let len = place.len();
    nat::shr(backend, place, &n.0[..len], n.1);
    place[len - 1] = limb_of(n, len - 1);
}

/// Turns the low limbs of a dividend into those of its quotient by an odd `d`, which has at least two limbs or
/// as many as those. The product starts from minus the dividend, so these are Montgomery's rows.
#[inline(never)]
pub fn in_place(backend: Backend, mut rest: &mut [Limb], d: &[Limb]) {
    const { assert!(STRIP <= LAST_EXACT_COLUMNS && LAST_EXACT_COLUMNS <= MOST_COLUMNS) };
    let (negated, mut carry) = (negated_inverse(d[0]), false);
    nat::negate(rest);
    while rest.len() > LAST_EXACT_COLUMNS {
        let (low, high) = rest.split_at_mut(d.len().min(rest.len()));
        let above = &mut [0; STRIP][..STRIP.min(low.len() - 1)];
        add_strip(backend, low, above, &d[..low.len()], negated);
        // The next strip's sum goes on where this one's carry belongs.
        for (limb, &more) in high.iter_mut().zip(&*above) {
            (*limb, carry) = limb.carrying_add(more, carry);
        }
        rest = &mut rest[above.len()..];
    }
    nat::add_limb(rest.get_mut(d.len()..).unwrap_or_default(), carry.into());
    let (mut dividend, mut borrow) = ([0; LAST_EXACT_COLUMNS + 1], false);
    for (place, &limb) in dividend.iter_mut().zip(&*rest) {
        (*place, borrow) = Limb::borrowing_sub(0, limb, borrow);
    }
    limbs::divide_by_columns(rest, &dividend, d);
}

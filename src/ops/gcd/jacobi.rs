//! The Jacobi symbol (u | v) of whole operands, for an odd v.
//!
//! A longer u is first reduced modulo v. A shorter one loses its twos, and then changes places with v by
//! the reciprocity law, so that the first division never has an even divisor.

use super::{
    binary::{self, Signs},
    half,
    room::with_room,
    state::{Euclid, NumberPair},
    symbol::Symbol,
};
use crate::{error::Error, limb::Limb, nat, workspace::Workspace};
use std::hint::select_unpredictable;

/// The operands have no zeros on top.
#[inline(always)]
pub fn jacobi(u: &[Limb], v: &[Limb]) -> Result<i8, Error> {
    debug_assert!(v[0] % 2 == 1);
    if v == [1] {
        return Ok(1);
    }
    // A zero limb is a square factor.
    match (&u[nat::low_zeros(u)..], v) {
        ([], _) => Ok(0),
        (u, &[limb]) => Ok(binary::jacobi_1(u, limb, 0)),
        (&[limb], _) => {
            let twos = limb.trailing_zeros();
            Ok(binary::jacobi_1(v, limb >> twos, signs_of_turning(limb >> twos, twos, v)))
        }
        (u, _) if nat::compare(u, v).is_eq() => Ok(0),
        (u, _) => of_longer(u, v),
    }
}

/// The changes of sign from (`odd`·2^`twos` | v) to (v | `odd`). Only the low limb of `odd` is given.
#[inline(always)]
fn signs_of_turning(odd: Limb, twos: u32, v: &[Limb]) -> Signs {
    binary::signs_of_twos(twos, v[0]) ^ odd & v[0]
}

/// For operands of at least two limbs, whose low ones are not zero.
#[inline(never)]
fn of_longer(u: &[Limb], v: &[Limb]) -> Result<i8, Error> {
    let twos = u[0].trailing_zeros();
    if v.len() == 2 {
        return Ok(binary::jacobi_2(binary::two_limbs_of(u, nat::low_two(v)), nat::low_two(v), 0));
    }
    if u.len() == 2 {
        let odd = nat::low_two(u) >> twos;
        return Ok(binary::jacobi_2(
            binary::two_limbs_of(v, odd),
            odd,
            signs_of_turning(odd as Limb, twos, v),
        ));
    }
    with_room(
        [u.len(), v.len()],
        None,
        #[inline(always)]
        |space| jacobi_in(space, u, v),
    )
}

/// As [`jacobi`], for operands of more than two limbs. The low one of `u` is not zero.
#[inline(always)]
pub(super) fn jacobi_in(mut space: Workspace<'_>, u: &[Limb], v: &[Limb]) -> i8 {
    let (mut operands, mut signs, mut space) = ([u, v], 0, space.lend());
    if u.len() < v.len() {
        let (odd, twos) = (space.take(u.len()), u[0].trailing_zeros());
        nat::shr(space.backend(), odd, u, twos);
        (operands, signs) = ([v, nat::trimmed(odd)], signs_of_turning(odd[0], twos, v));
    }
    let remainders = NumberPair::reduced(&mut space, operands[0], operands[1]);
    // The denominator has at least two limbs, so it is not 1.
    if nat::is_zero(remainders.places[0]) {
        return 0;
    }
    let symbol = Some(Symbol::of([remainders.places[0][0], remainders.places[1][0]]));
    let mut euclid = Euclid { remainders, columns: &mut [], symbol };
    half::start(space, &mut euclid, 2);
    if euclid.remainders.len > 2 {
        return 0;
    }
    let [x, y] = euclid.remainders.low_limbs();
    let (numerator, denominator) = select_unpredictable(y % 2 == 1, (x, y), (y, x));
    binary::jacobi_2(
        numerator,
        denominator,
        signs ^ (2 * Limb::from(euclid.symbol.is_some_and(Symbol::is_negated))),
    )
}

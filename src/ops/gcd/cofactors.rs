//! The cofactors of a gcd g, as GMP defines them.
//!
//! When the steps end, both rows of the matrix give g: it is p·u − q·v, and also s·v − r·u. There p + r =
//! v/g and q + s = u/g. GMP's cofactors are the smaller row, whose first entry is at most v/2g. A tie goes
//! to (p, q). Only the column (p, r) follows the steps. The other cofactor comes from an exact division.
//!
//! That column grows while the remainders shrink, so it follows long ones only halfway, and short ones down
//! to one limb. If the remainders there have the cofactors α and β, then that of u is α·p + β·r. Their
//! smaller row gives the smaller row here, because it is no larger than the other in either entry.

use super::{
    half,
    state::{Euclid, NumberPair},
    words,
};
use crate::{
    limb::Limb,
    multiplier::{Operands, Shape},
    nat,
    ops::exact,
    plan::{Bounds, Context},
    transform::Term,
    workspace::{Summer, Workspace},
};

/// Which cofactors are wanted: that of the first operand, and that of the second.
pub type Wished = [bool; 2];

/// gcd = s·u − t·v, or t·v − s·u if it `is_negative`. No number has zeros on top, and a cofactor that
/// was not wished for may be empty.
pub struct Bezout<'a> {
    pub gcd: &'a [Limb],
    pub cofactors: [&'a [Limb]; 2],
    pub is_negative: bool,
}

/// The bounds of [`extended`], given those of the first remainder.
#[inline]
pub fn bounds(
    context: &Context<'_>,
    reducing: Bounds,
    [un, vn]: [usize; 2],
    wished: Wished,
) -> Bounds {
    let (long, short) = (un.max(vn), un.min(vn));
    if short == 0 {
        return Bounds::default() + (long + 1);
    }
    // Each level holds 5 times its length, and needs 5.2 more for a second cofactor. The next is at most
    // 9/16 as long, so all that follow the first take under 7 times its length.
    let held = 5 * short + 2;
    let later_levels = Bounds { least: 7 * short + 300, ..half::bounds(context, short, 1) };
    let first = (reducing + (short + 2)).then(later_levels.and_optional(4 * short) + held);
    if wished[usize::from(un >= vn)] {
        let dividing = exact::bounds(context, long + 1, short)
            .then(context.bounds(Shape::product(long, short)));
        return first.then(dividing + (held + 2 * long + short + 2));
    }
    first
}

/// The gcd and the cofactors that are wished for. The operands have no zeros on top.
#[inline(always)]
pub fn extended<'a>(space: &mut Workspace<'a>, [u, v]: [&[Limb]; 2], wished: Wished) -> Bezout<'a> {
    // The cofactor of the longer number is the shorter one. Of equal numbers, the second gets the 1.
    let swaps = u.len() < v.len() || u.len() == v.len() && !wished[0] && u != v;
    let [u, v] = if swaps { [v, u] } else { [u, v] };
    let mut found = first(space, u, v);
    if wished[usize::from(!swaps)] && !v.is_empty() {
        found.cofactors[1] = second(space, [u, v], &found);
    }
    if swaps {
        found.cofactors.reverse();
        found.is_negative ^= true;
    }
    found
}

/// The gcd, and the cofactor of `u`, which is at least as long as `v`.
#[inline(never)]
fn first<'a>(space: &mut Workspace<'a>, u: &[Limb], v: &[Limb]) -> Bezout<'a> {
    let bezout = |gcd: &'a [Limb], cofactor: &'a [Limb], is_negative: bool| Bezout {
        gcd,
        cofactors: [nat::trimmed(cofactor), &[]],
        is_negative,
    };
    match *v {
        [] => {
            let gcd = space.take(u.len());
            nat::copy(gcd, u);
            return bezout(gcd, if u.is_empty() { &[] } else { &[1] }, false);
        }
        [limb] => {
            let (gcd, cofactor, is_negative) = extended_1(u, limb);
            let place = space.take(2);
            place.copy_from_slice(&[gcd, cofactor]);
            return bezout(&place[..1], &place[1..], is_negative);
        }
        _ if nat::compare(u, v).is_eq() => {
            let gcd = space.take(v.len());
            nat::copy(gcd, v);
            return bezout(gcd, &[], true);
        }
        _ => {}
    }
    let (len, backend, place) = (v.len(), space.backend(), space.take(v.len() + 2));
    let remainders = NumberPair::reduced(space, u, v);
    if nat::is_zero(remainders.places[0]) {
        return bezout(remainders.into_numbers()[1], &[], true);
    }
    let mut columns = [NumberPair::unit(space.take(2 * len), 0)];
    let mut euclid = Euclid { remainders, columns: &mut columns, symbol: None };
    let goal = if len < space.tuning().cofactor_by_halves { 1 } else { len / 2 };
    let has_ended = !half::start(space.lend(), &mut euclid, goal);

    let remainders = euclid.remainders;
    let [p, r] = columns.map(NumberPair::into_numbers)[0];
    if has_ended || nat::compare(remainders.number(0), remainders.number(1)).is_eq() {
        let is_negative = nat::compare(r, p).is_lt();
        return bezout(remainders.into_numbers()[1], if is_negative { r } else { p }, is_negative);
    }
    if remainders.len == 1 {
        let [x, y] = [remainders.places[0][0], remainders.places[1][0]];
        let (gcd, alpha, is_negative) = extended_1(&[x], y);
        let (mut beta, gcd_wide) = ([0; 2], u128::from(gcd));
        let multiple =
            u128::from(alpha) * u128::from(x) + 2 * gcd_wide * u128::from(is_negative) - gcd_wide;
        nat::divrem_1(&mut beta, &[multiple as Limb, (multiple >> 64) as Limb], y);
        remainders.places[1][0] = gcd;
        let cofactor = &mut place[..p.len().max(r.len()) + 2];
        nat::clear(cofactor);
        nat::addmul_1(backend, cofactor, p, alpha);
        nat::addmul_1(backend, cofactor, r, beta[0]);
        return bezout(remainders.into_numbers()[1], cofactor, is_negative);
    }

    let mut space = space.lend();
    let Bezout { gcd, cofactors: [alpha, beta], is_negative } =
        extended(&mut space, [remainders.number(0), remainders.number(1)], [true; 2]);
    let cofactor = &mut place[..(alpha.len() + p.len()).max(beta.len() + r.len()) + 1];
    let terms = [[alpha, p], [beta, r]].map(|factors| Term {
        factors: factors.map(|factor| space.summand(&Summer::PLAIN, factor)),
        is_subtracted: false,
    });
    space.sum(&Summer::PLAIN, cofactor, &terms);
    let [_, room] = remainders.places;
    nat::copy(&mut room[..gcd.len()], gcd);
    bezout(&room[..gcd.len()], cofactor, is_negative)
}

/// The gcd of any number and a limb other than zero, the cofactor of the number, and whether that is
/// negative.
#[inline(always)]
pub fn extended_1(u: &[Limb], v: Limb) -> (Limb, Limb, bool) {
    let rest = if let &[low] = u { low } else { nat::mod_1(u, v) };
    if rest == 0 {
        return (v, 0, true);
    }
    let (gcd, cofactor) = words::cofactor(rest, v);
    (gcd, cofactor.unsigned_abs(), cofactor <= 0)
}

/// The cofactor of `v`, which is (s·u ∓ g)/v.
#[inline(never)]
fn second<'a>(space: &mut Workspace<'a>, [u, v]: [&[Limb]; 2], found: &Bezout<'_>) -> &'a [Limb] {
    let s = found.cofactors[0];
    if s.is_empty() {
        return &[1];
    }
    let (backend, cofactor) = (space.backend(), space.take(s.len() + u.len() + 1 - v.len()));
    let mut space = space.lend();
    let multiple = space.take(s.len() + u.len());
    space.mul(multiple, Operands::product(s, u));
    // The gcd is at most u, so the sum is at most (s + 1)·u, and fits.
    let add = if found.is_negative { nat::add_assign } else { nat::sub_assign };
    add(backend, multiple, found.gcd);
    exact::divide_in(space, cofactor, multiple, v);
    nat::trimmed(cofactor)
}

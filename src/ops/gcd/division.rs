//! One step by long division, for a quotient that is too large to be seen in the heads.

use super::state::Euclid;
use crate::{
    arch::Backend,
    limb::Limb,
    multiplier::Operands,
    nat,
    ops::{divide, dividend::Dividend},
    plan::Context,
    workspace::Workspace,
};
use std::cmp::Ordering;

/// The scratch with which [`step`] is fastest, for remainders and columns of up to `len` limbs.
#[inline]
pub fn fastest_len(context: &Context<'_>, len: usize) -> usize {
    // The quotient and the divisor together have at most one limb more than the dividend. No product
    // with a column needs more than the division.
    len + divide::bounds_up_to(context, len / 2 + 1, len / 2 + 1).fastest
}

/// Takes the smaller remainder from the larger as often as leaves at least B^`floor`. Returns whether
/// there may be more steps.
#[inline(never)]
pub fn step(mut space: Workspace<'_>, euclid: &mut Euclid<'_, '_>, floor: usize) -> bool {
    let len = euclid.remainders.len;
    let [x, y] = euclid.remainders.starting_with(0, len);
    let (x_top, y_top) = (x[len - 1], y[len - 1]);
    let mut larger = usize::from(x_top < y_top);
    // A batch stops one subtraction short of a large quotient, so that comes first. It leaves less than
    // the other number.
    if x_top.max(y_top) / 2 < x_top.min(y_top) {
        larger = match nat::compare(x, y) {
            Ordering::Equal => return false,
            order => usize::from(order.is_lt()),
        };
        if !subtract(space.backend(), euclid, larger, floor) {
            return false;
        }
        larger = 1 - larger;
    }

    let [n, d] = euclid.remainders.starting_with(larger, len);
    let d = nat::trimmed(d);
    let dn = d.len();
    if dn <= floor {
        return false;
    }
    let quotient = space.take(len - dn + 1);
    divide::divrem_in(space.lend(), Some(quotient), Dividend::InPlace(n), d);
    nat::clear(&mut n[dn..]);
    let is_last = nat::trimmed(&n[..dn]).len() <= floor;
    if is_last {
        nat::add_assign(space.backend(), n, d);
        nat::sub_limb(quotient, 1);
    }
    euclid.remainders.len = dn + usize::from(is_last && n.get(dn).is_some_and(|&top| top != 0));
    follow(space, euclid, larger, quotient);
    !is_last
}

/// Takes the other remainder from the `larger`, once, unless that would leave less than B^`floor`.
#[inline(always)]
fn subtract(backend: Backend, euclid: &mut Euclid<'_, '_>, larger: usize, floor: usize) -> bool {
    let [n, d] = euclid.remainders.starting_with(larger, euclid.remainders.len);
    nat::sub_assign(backend, n, d);
    if floor > 0 && nat::is_zero(&n[floor..]) {
        nat::add_assign(backend, n, d);
        return false;
    }
    euclid.symbol = euclid.symbol.map(|symbol| symbol.after_subtracting(larger, 1));
    for column in euclid.columns.iter_mut() {
        let (old_len, room) = (column.len, column.room());
        let [sum, other] = column.starting_with(larger, room);
        nat::add_assign(backend, sum, &other[..old_len]);
        column.len += usize::from(sum.get(old_len) == Some(&1));
    }
    true
}

/// Brings the symbol and the columns up to date, after the `larger` remainder has lost `quotient` times
/// the other.
#[inline(always)]
fn follow(mut space: Workspace<'_>, euclid: &mut Euclid<'_, '_>, larger: usize, quotient: &[Limb]) {
    euclid.symbol = euclid.symbol.map(|symbol| symbol.after_subtracting(larger, quotient[0]));
    for column in euclid.columns.iter_mut() {
        let (backend, quotient) = (space.backend(), nat::trimmed(quotient));
        let (old_len, room) = (column.len, column.room());
        let [sum, other] = column.starting_with(larger, room);
        match (quotient, nat::trimmed(&other[..old_len])) {
            ([], _) | (_, []) => continue,
            (long, &[factor]) | (&[factor], long) => nat::addmul_1(backend, sum, long, factor),
            (_, other) => {
                let mut space = space.lend();
                let product = space.take(quotient.len() + other.len());
                space.mul(product, Operands::product(quotient, other));
                nat::add_assign(backend, sum, nat::trimmed(product))
            }
        };
        column.measure(old_len + quotient.len() + 1);
    }
}

//! One step by long division, for a quotient that is too large to be seen in the heads.

use super::state::Euclid;
use crate::{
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
    let (backend, len) = (space.backend(), euclid.remainders.len);
    let larger = match euclid.remainders.starting_with(0, len) {
        [x, y] => match nat::compare(x, y) {
            Ordering::Equal => return false,
            order => usize::from(order.is_lt()),
        },
    };
    let [n, d] = euclid.remainders.starting_with(larger, len);
    let d = nat::trimmed(d);
    if d.len() <= floor {
        return false;
    }
    let quotient = space.take(len - d.len() + 1);
    divide::divrem_in(space.lend(), Some(quotient), Dividend::InPlace(n), d);
    nat::clear(&mut n[d.len()..]);
    let is_last = nat::is_zero(&n[floor..d.len()]);
    if is_last {
        nat::add_assign(backend, n, d);
        nat::sub_limb(quotient, 1);
    }
    let most = d.len() + 1;
    euclid.remainders.measure(most);
    euclid.symbol = euclid.symbol.map(|symbol| symbol.after_subtracting(larger, quotient[0]));

    let quotient = nat::trimmed(quotient);
    for column in euclid.columns.iter_mut() {
        let (old_len, room) = (column.len, column.room());
        let [sum, other] = column.starting_with(larger, room);
        match (quotient, nat::trimmed(&other[..old_len])) {
            ([], _) | (_, []) => continue,
            (&[factor], long) | (long, &[factor]) => nat::addmul_1(backend, sum, long, factor),
            (_, other) => {
                let mut space = space.lend();
                let product = space.take(quotient.len() + other.len());
                space.mul(product, Operands::product(quotient, other));
                nat::add_assign(backend, sum, nat::trimmed(product))
            }
        };
        column.measure(old_len + quotient.len() + 1);
    }
    !is_last
}

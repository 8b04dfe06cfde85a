//! A quotient of a few limbs, however long the divisor. It needs no scratch.
//!
//! The [heads](super::division) give the quotient, or one too many if their own remainder has a top
//! of two zero limbs. The whole remainder is then below B^(dn−2) in size, so its sign shows modulo
//! B^dn.

use super::{few, short};
use crate::{
    arch::{Backend, limbs},
    limb::Limb,
    nat,
    ops::dividend::Dividend,
    tuning::limits::TINY_LIMBS,
};

/// Up to this many limbs of quotient, the heads are divided in registers.
pub const FEW_LIMBS: usize = few::MOST_LIMBS - 2;
const MOST_LIMBS: usize = 11;

/// As [`divrem`](super::divrem), for a divisor of more than [`few::MOST_LIMBS`], and three limbs
/// more than the quotient. Returns false, with nothing written, if the quotient is too long or,
/// when it is alone, in doubt.
#[inline(never)]
pub fn try_divide(quotient: Option<&mut [Limb]>, n: &mut Dividend<'_>, d: &[Limb]) -> bool {
    let (backend, dn) = (Backend::current(), d.len());
    let qn = n.limbs().len() - dn + 1;
    let tail = dn - qn - 2;
    let (n_head, d_head) = (&n.limbs()[tail..], &d[tail..]);
    if qn > FEW_LIMBS && !n.wants_remainder() {
        return short::takes(n_head.len(), d_head.len()) && try_alone(quotient, n_head, d_head);
    } else if qn > MOST_LIMBS {
        return false;
    }
    let (mut found, mut rest) = ([0; MOST_LIMBS], [0; MOST_LIMBS + 2]);
    let (found, heads) = (&mut found[..qn], Dividend::Apart(n_head, &mut rest));
    if qn <= FEW_LIMBS {
        few::divide(Some(found), heads, d_head);
    } else {
        short::divide(Some(found), heads, d_head);
    }
    let is_in_doubt = rest[qn] | rest[qn + 1] == 0;
    let factor = nat::trimmed(found);
    match n {
        Dividend::Alone(_) if is_in_doubt => return false,
        Dividend::Alone(_) => {}
        Dividend::Apart(n, place) if factor.is_empty() => place[..dn].copy_from_slice(&n[..dn]),
        // A product and a difference are quicker than rows that subtract.
        Dividend::Apart(n, place) if tail >= factor.len() => {
            let (product, padding) = place[..dn].split_at_mut(tail + factor.len());
            limbs::mul(backend, product, &d[..tail], factor);
            padding.iter_mut().for_each(|limb| *limb = 0);
            let (low, high) = place[..dn].split_at_mut(tail);
            let mut borrow = nat::sub_from(backend, low, &n[..tail]) != 0;
            for (high, rest) in high.iter_mut().zip(rest) {
                (*high, borrow) = rest.borrowing_sub(*high, borrow);
            }
        }
        Dividend::Apart(n, place) => {
            place[..dn].copy_from_slice(&n[..dn]);
            subtract_rows(backend, &mut place[..dn], factor, d);
        }
        Dividend::InPlace(place) => subtract_rows(backend, &mut place[..dn], factor, d),
    }
    if let Some(place) = n.remainder(dn).filter(|place| is_in_doubt && place[dn - 1] != 0) {
        nat::add_assign(backend, place, d);
        nat::sub_limb(found, 1);
    }
    quotient.into_iter().flatten().zip(found).for_each(|(place, limb)| *place = *limb);
    true
}

#[inline(never)]
fn try_alone(quotient: Option<&mut [Limb]>, n_head: &[Limb], d_head: &[Limb]) -> bool {
    let found = &mut [0; TINY_LIMBS][..d_head.len() - 2];
    let is_settled = short::divide(Some(found), Dividend::Alone(n_head), d_head);
    if let Some(quotient) = quotient.filter(|_| is_settled) {
        quotient.copy_from_slice(found);
    }
    is_settled
}

/// `rest −= factor × d`, modulo B^dn.
fn subtract_rows(backend: Backend, rest: &mut [Limb], factor: &[Limb], d: &[Limb]) {
    for (at, &limb) in factor.iter().enumerate() {
        limbs::submul_1(backend, &mut rest[at..], &d[..d.len() - at], limb);
    }
}

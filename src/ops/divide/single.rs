//! A quotient that is below B, as in most steps of Euclid's algorithm. Nothing is shifted but the
//! limbs that one [estimate](super::estimate) reads.

use super::estimate::{ShortReciprocal, is_in_doubt, resolve_doubt, top_pair};
use crate::{
    arch::{Backend, limbs},
    limb::Limb,
    nat,
    ops::dividend::Dividend,
};

/// For a quotient of 0 or 1.
#[inline(always)]
pub fn at_most_once(quotient: Option<&mut [Limb]>, n: Dividend<'_>, d: &[Limb]) {
    let goes = nat::compare(n.limbs(), d).is_ge();
    if let Some(quotient) = quotient {
        quotient[0] = goes.into();
    }
    match n {
        Dividend::Apart(n, place) if goes => {
            _ = nat::sub(Backend::current(), &mut place[..n.len()], n, d)
        }
        Dividend::Apart(n, place) => place[..n.len()].copy_from_slice(n),
        Dividend::InPlace(n) if goes => _ = nat::sub_assign(Backend::current(), n, d),
        Dividend::InPlace(_) | Dividend::Alone(_) => {}
    }
}

/// As [`divrem`](super::divrem), for a divisor of at least three limbs. Returns false, with nothing
/// written, if a quotient alone is in doubt.
#[inline(never)]
pub fn try_divide(quotient: Option<&mut [Limb]>, n: &mut Dividend<'_>, d: &[Limb]) -> bool {
    let (backend, dn, limbs) = (Backend::current(), d.len(), n.limbs());
    assert!(dn >= 3 && limbs.len() >= dn);
    let shift = (d[dn - 1] | 1).leading_zeros();
    let shifted = |top: u128, next: Limb| top << shift | u128::from(next >> 1 >> (63 - shift));
    let n_top = top_pair(&[limbs[dn - 1], *limbs.get(dn).unwrap_or(&0)]);
    let (limb, guard) = ShortReciprocal::new(shifted(top_pair(d), d[dn - 3]))
        .estimate(shifted(n_top, limbs[dn - 2]));
    match n {
        Dividend::Alone(_) if is_in_doubt(guard) => return false,
        Dividend::Alone(_) => {}
        // A product and a difference are quicker than a row that subtracts.
        Dividend::Apart(n, place) => {
            nat::mul_1(backend, &mut place[..dn], d, limb);
            nat::sub_from(backend, &mut place[..dn], &n[..dn]);
        }
        Dividend::InPlace(place) => _ = limbs::submul_1(backend, &mut place[..dn], d, limb),
    }
    let mut found = [limb];
    if let Some(place) = n.remainder(dn).filter(|_| is_in_doubt(guard)) {
        resolve_doubt(backend, &mut found, place, d);
    }
    match quotient {
        Some([low]) => *low = found[0],
        Some([low, high]) => (*low, *high) = (found[0], 0),
        _ => {}
    }
    true
}

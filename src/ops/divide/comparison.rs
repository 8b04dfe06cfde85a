//! A quotient of 0 or 1, as in many steps of Euclid's algorithm and after a modular addition.

use crate::{arch::Backend, limb::Limb, nat, ops::dividend::Dividend};

/// As [`divrem`](super::divrem), for a dividend of the divisor's length that is less than twice it.
#[inline(always)]
pub fn divide(quotient: Option<&mut [Limb]>, n: &mut Dividend<'_>, d: &[Limb]) {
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

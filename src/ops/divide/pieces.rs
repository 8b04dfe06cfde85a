//! Takes the product of a quotient and a long divisor from the dividend, a piece of the divisor at a
//! time. So the memory that it needs follows the length of the quotient.

use crate::{arch::Backend, limb::Limb, nat, ops::dividend::Dividend};

/// Takes `factor × d` from the low `d.len()` limbs of n, and writes the difference to the place of the
/// remainder, if there is one. Returns the top limb of that difference.
///
/// The factor has `len` limbs, and `multiply` writes its product with a piece of `d`. The pieces are as
/// long as `room` allows, beside twice `len`. If the caller `GOES_ON` with the higher limbs of n, the
/// first `len` limbs of `room` are left with what the product takes from those. That is at most the factor.
#[inline(always)]
pub fn subtract_product<const GOES_ON: bool>(
    backend: Backend,
    n: &mut Dividend<'_>,
    (len, d): (usize, &[Limb]),
    room: &mut [Limb],
    mut multiply: impl FnMut(&mut [Limb], &[Limb]),
) -> Limb {
    let (owed, room) = room.split_at_mut(len);
    let mut start = 0;
    loop {
        let range = start..d.len().min(start + room.len() - len);
        let product = &mut room[..range.len() + len];
        multiply(product, &d[range.clone()]);
        if start > 0 {
            nat::add_assign(backend, product, owed);
        }
        start = range.end;
        let (low, high) = product.split_at_mut(range.len());
        let (borrow, difference) = match n {
            Dividend::Alone(n) => (nat::sub_from(backend, low, &n[range]), low),
            Dividend::Apart(n, place) => {
                let place = &mut place[range.clone()];
                (nat::sub(backend, place, &n[range], low), place)
            }
            Dividend::InPlace(n) => {
                let place = &mut n[range];
                (nat::sub_assign(backend, place, low), place)
            }
        };
        let (top, is_last) = (difference[difference.len() - 1], start == d.len());
        if is_last && !GOES_ON {
            return top;
        }
        let mut carry = borrow != 0;
        for (owed, high) in owed.iter_mut().zip(high) {
            (*owed, carry) = high.carrying_add(0, carry);
        }
        debug_assert!(!carry);
        if is_last {
            return top;
        }
    }
}

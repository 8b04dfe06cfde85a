//! Division by a small number that is known to leave no remainder.
//!
//! An exact quotient can be found from the lowest limb up, with multiplications alone (Jebelean,
//! 1993). That is arithmetic modulo B^len, so it also suits numbers in two's complement.

use crate::{arch::Backend, limb::Limb, nat};

/// `u /= DIVISOR`, for a divisor of B − 1, such as 3 or 15, of either sign.
///
/// With m = (B − 1)/|DIVISOR|, the quotient satisfies q = q·B ∓ u·m. Multiplying by B moves q up a
/// limb, so each limb of q follows from the one before and from u·m, whose multiplications do not
/// wait for each other. GMP credits this recurrence to David Harvey.
#[inline]
pub fn by_factor_of_limb_max<const DIVISOR: i64>(u: &mut [Limb]) {
    const { assert!(Limb::MAX.is_multiple_of(DIVISOR.unsigned_abs())) };
    let cofactor = Limb::MAX / DIVISOR.unsigned_abs();
    let mut running: Limb = 0;
    for limb in u {
        let (low, high) = limb.carrying_mul(cofactor, 0);
        let carry;
        if DIVISOR > 0 {
            (*limb, carry) = running.overflowing_sub(low);
            running = limb.borrowing_sub(high, carry).0;
        } else {
            (*limb, carry) = running.overflowing_add(low);
            running = limb.carrying_add(high, carry).0;
        }
    }
}

/// `u /= divisor`, for `u` in two's complement and any positive divisor.
pub fn signed(backend: Backend, u: &mut [Limb], divisor: Limb) {
    let twos = divisor.trailing_zeros();
    if twos > 0 {
        let top = u.len() - 1;
        let shifted_top = (u[top].cast_signed() >> twos).cast_unsigned();
        let remainder = nat::shr_assign(backend, u, twos);
        debug_assert_eq!(remainder, 0);
        u[top] = shifted_top;
    }
    match divisor >> twos {
        1 => {}
        3 => by_factor_of_limb_max::<3>(u),
        5 => by_factor_of_limb_max::<5>(u),
        odd => by_odd(u, odd),
    }
}

fn by_odd(u: &mut [Limb], divisor: Limb) {
    // An odd number is its own inverse modulo 8, and each Newton step doubles the correct bits.
    let inverse = (0..5).fold(divisor, |inverse, _| {
        inverse.wrapping_mul(Limb::wrapping_sub(2, divisor.wrapping_mul(inverse)))
    });
    let mut owed = 0;
    for limb in u {
        let (rest, borrow) = limb.overflowing_sub(owed);
        *limb = rest.wrapping_mul(inverse);
        owed = limb.carrying_mul(divisor, 0).1 + Limb::from(borrow);
    }
}

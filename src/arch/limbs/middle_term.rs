//! The five additions that end a step of Karatsuba's method, in one pass over memory.

use super::{chains::chain, for_each_group, native::Carry};
use crate::limb::Limb;

/// With `product` = a + bX + cX² + dX³ and `cross` = e + fX, in pieces as long as e except for a
/// shorter d, sets `b = (b + c) + a ± e` and `c = (b + c) + d ± f`. Returns the carries out of
/// the new b and c, each from −1 to 3.
#[inline(always)]
pub fn add_middle_term<const SUBTRACT: bool>(product: &mut [Limb], cross: &[Limb]) -> [i64; 2] {
    let half = cross.len() / 2;
    assert!((3 * half..=4 * half).contains(&product.len()));
    let (with_d, without_d) = (product.len() - 3 * half, 4 * half - product.len());
    let (product, cross) = (product.as_mut_ptr(), cross.as_ptr());
    let mut carries = Carries::default();
    for_each_group!(with_d, 4, |at, LEN| {
        // SAFETY: the group lies within every piece.
        unsafe { group::<SUBTRACT, LEN, true>(product.add(at), cross.add(at), half, &mut carries) }
    });
    for at in half - without_d..half {
        // SAFETY: the limb lies within every piece but d.
        unsafe { group::<SUBTRACT, 1, false>(product.add(at), cross.add(at), half, &mut carries) }
    }
    let Carries { shared, a, d, e, f } = carries;
    let sign = if SUBTRACT { -1 } else { 1 };
    [(a, e), (d, f)].map(|(outer, cross)| (shared + outer) as i64 + sign * cross as i64)
}

/// The carry of each addition, by the piece that it adds.
#[derive(Default)]
struct Carries {
    shared: Carry,
    a: Carry,
    d: Carry,
    e: Carry,
    f: Carry,
}

#[inline(always)]
unsafe fn group<const SUBTRACT: bool, const LEN: usize, const WITH_D: bool>(
    product: *mut Limb,
    cross: *const Limb,
    half: usize,
    carries: &mut Carries,
) {
    // SAFETY: the caller vouches for `LEN` limbs of each piece, and of d only `WITH_D`.
    unsafe {
        let piece = |index: usize| product.add(index * half).cast::<[Limb; LEN]>();
        let cross = |index: usize| cross.add(index * half).cast::<[Limb; LEN]>();
        let shared = chain::<false, LEN>(*piece(1), &*piece(2), &mut carries.shared);
        let b = chain::<false, LEN>(shared, &*piece(0), &mut carries.a);
        *piece(1) = chain::<SUBTRACT, LEN>(b, &*cross(0), &mut carries.e);
        let c = chain::<false, LEN>(
            shared,
            if WITH_D { &*piece(3) } else { &[0; LEN] },
            &mut carries.d,
        );
        *piece(2) = chain::<SUBTRACT, LEN>(c, &*cross(1), &mut carries.f);
    }
}

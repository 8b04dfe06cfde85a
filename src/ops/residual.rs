//! What is left of a number when a product that is close to it is taken away.
//!
//! The difference is short, so it is its own residue modulo anything a little longer. A low half or
//! a wrap-around product then does the work of the whole product.

use crate::{
    arch::Backend,
    limb::Limb,
    multiplier::Shape,
    nat::{self, Wrap, WrapModulus},
    plan::{Context, next_len},
    request::{Wanted, Window},
    tuning::rules,
};

/// How to find the low `len` limbs of a difference that lies in [0, B^(len + 1)/2).
#[derive(Clone, Copy, Debug)]
pub struct Residual {
    len: usize,
    /// What to ask of the product.
    pub wanted: Wanted,
    /// The limbs of the answer to that request. They are at least `len`, and at most half as many more.
    pub product_len: usize,
}

impl Residual {
    /// For a product of this shape, which has at least `len` limbs. A wrap-around product is a little
    /// longer than a low half, so it is chosen only if it leaves some of `room` for making it.
    pub fn new(context: &Context<'_>, shape: Shape, len: usize, room: usize) -> Self {
        let modulus = context.tuning.wrap_for_residual(shape, len).map(|wrap| {
            let next = match wrap {
                Wrap::Cyclic => next_len::cyclic,
                Wrap::Negacyclic => next_len::negacyclic,
            };
            let fastest = WrapModulus { wrap, n: next(context.backend, len + 1) };
            if shape.short < rules::FRUGAL_LARGE {
                fastest
            } else {
                fitting(context, shape, (fastest, len), room)
            }
        });
        let fits =
            |modulus: &WrapModulus| modulus.residue_len() + context.bounds(shape).least <= room;
        match modulus.filter(|modulus| rules::wraps_enough(modulus.n, shape) && fits(modulus)) {
            Some(modulus) => {
                Self { len, wanted: Wanted::Residue(modulus), product_len: modulus.residue_len() }
            }
            None => Self { len, wanted: Wanted::Window(Window::exact(0, len)), product_len: len },
        }
    }

    /// Leaves the difference in the first `len` limbs of `minuend`, and spoils the others. `minuend`
    /// is as long as the whole product.
    #[inline]
    pub fn subtract(&self, backend: Backend, minuend: &mut [Limb], product: &[Limb]) {
        let Wanted::Residue(modulus) = self.wanted else {
            nat::sub_assign(backend, &mut minuend[..self.len], product);
            return;
        };
        let (low, high) = minuend.split_at_mut(modulus.n);
        let borrow = nat::sub_assign(backend, low, &product[..modulus.n]);
        let owed = match modulus.wrap {
            // After a borrow the limbs are not all zero, so this makes no other.
            Wrap::Cyclic => nat::sub_limb(low, borrow),
            Wrap::Negacyclic => borrow + product[modulus.n],
        };
        let excess = modulus.add_at(backend, low, modulus.n, high) - i128::from(owed);
        let difference = &mut minuend[..modulus.residue_len()];
        modulus.settle(difference, excess);
        debug_assert!(nat::trimmed(difference).len() <= self.len + 1);
    }
}

/// `fastest`, unless its product does not fit in `room`. The large transforms take its place then, and
/// they wrap at other lengths.
#[inline(never)]
fn fitting(
    context: &Context<'_>,
    shape: Shape,
    (fastest, len): (WrapModulus, usize),
    room: usize,
) -> WrapModulus {
    let fits = fastest.residue_len() + context.plan(shape.modulo(fastest)).scratch_len <= room;
    let frugal = || WrapModulus::negacyclic(next_len::of_large(context.backend, len + 1));
    if fits { fastest } else { frugal() }
}

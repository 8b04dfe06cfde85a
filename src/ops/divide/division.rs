//! One division as a plan: its method and its scratch.
//!
//! A quotient of qn limbs is nearly that of the *heads*: the divisor's top qn + 2 limbs, which are
//! at least B^(qn+1) however small the top one is, and as much of the dividend. So a long divisor's
//! other limbs enter only at the end, through one product, which makes the quotient at most one
//! smaller. That product is below 1/B of the divisor, which a settled quotient can spare.

use super::{
    once::Once,
    recursive::{self, Halving},
};
use crate::{
    arch::Backend,
    limb::Limb,
    memory,
    multiplier::{Operands, Shape},
    nat,
    ops::dividend::Dividend,
    plan::Context,
    tuning::quotients::{prefers_heads, prefers_school_division},
};

/// A division of `nn` limbs by `dn`, for `nn >= dn >= 1`, that can be run any number of times.
#[derive(Clone, Copy, Debug)]
pub struct Division<'a> {
    context: Context<'a>,
    /// The low limbs of each operand that are not in the heads.
    tail: usize,
    /// How the heads are divided, if not [by halves](recursive).
    in_blocks: Option<Once<'a>>,
    pub scratch_len: usize,
}

impl<'a> Division<'a> {
    pub fn new(context: Context<'a>, nn: usize, dn: usize, wants_remainder: bool) -> Self {
        let qn = nn - dn + 1;
        let tail = if prefers_heads(qn, dn, wants_remainder) { dn - qn - 2 } else { 0 };
        if dn == 1 {
            return Self { context, tail, in_blocks: None, scratch_len: 0 };
        }
        let (head, own) = (dn - tail, if tail > 0 { dn } else { 0 });
        let context = context.beside(own);
        let block = context.tuning.division_block(qn, head);
        let mut in_blocks =
            block.map(|block| Once::new(context, [qn, head, block], wants_remainder));
        let mut dividing = match &in_blocks {
            Some(once) => once.scratch_len,
            None => halving_len(context, qn, head, wants_remainder),
        };
        // Halving copies the whole dividend, and blocks hold only a little of it at a time.
        if dividing > context.budget && in_blocks.is_none() && qn > 2 {
            in_blocks = Some(Once::new(context, [qn, head, head.min(qn - 1)], wants_remainder));
            match &in_blocks {
                Some(lean) if lean.scratch_len < dividing => dividing = lean.scratch_len,
                _ => in_blocks = None,
            }
        }
        let finishing = match tail {
            0 => 0,
            _ => {
                qn + tail
                    + context.beside(qn + tail).scratch_within_budget(Shape::product(qn, tail))
            }
        };
        Self { context, tail, in_blocks, scratch_len: own + dividing.max(finishing) }
    }

    /// The same for a remainder alone, with the limbs of quotient that a run must be given besides its
    /// scratch. Blocks need none.
    // Out of line, so that the plans which it compares have left the stack before the run.
    #[inline(never)]
    pub fn for_remainder(context: Context<'a>, nn: usize, dn: usize) -> (Self, usize) {
        let (division, qn) = (Self::new(context, nn, dn, true), nn - dn + 1);
        match &division {
            Self { tail: 0, in_blocks: Some(_), .. } => (division, 0),
            _ if qn + division.scratch_len <= context.budget => (division, qn),
            _ => match Self::new(context.beside(qn), nn, dn, true) {
                lean @ Self { tail: 0, in_blocks: Some(_), .. } => (lean, 0),
                lean => (lean, qn),
            },
        }
    }

    /// Writes the `nn − dn + 1` limbs of the quotient, and the `dn` of the remainder if the plan was
    /// made for one. The top limb of `d` is not zero.
    pub fn run(
        &self,
        quotient: &mut [Limb],
        mut n: Dividend<'_>,
        d: &[Limb],
        scratch: &mut [Limb],
    ) {
        let (backend, dn, tail) = (self.context.backend, d.len(), self.tail);
        if let [divisor] = *d {
            return by_limb(quotient, n, divisor);
        }
        let ([whole], scratch) = memory::carve(scratch, [if tail > 0 { dn } else { 0 }]);
        let (heads, wants_remainder) = ([&n.limbs()[tail..], &d[tail..]], n.wants_remainder());
        let rest = match &self.in_blocks {
            Some(once) => (once.divide(quotient, heads, wants_remainder, scratch))
                .map(|limbs| Shifted { limbs, shift: 0 }),
            None => by_halves(self.context, quotient, heads, wants_remainder, scratch),
        };
        let Some(rest) = rest else { return };
        if tail == 0 {
            if let Some(place) = n.remainder(dn) {
                rest.write(backend, place);
            }
            return;
        }
        rest.write(backend, &mut whole[tail..]);
        self.subtract_tail(quotient, whole, [&n.limbs()[..tail], d], scratch);
        if let Some(place) = n.remainder(dn) {
            place.copy_from_slice(whole);
        }
    }

    /// Turns the heads' remainder, in the top of `rest`, into the whole one.
    fn subtract_tail(
        &self,
        quotient: &mut [Limb],
        rest: &mut [Limb],
        [n_tail, d]: [&[Limb]; 2],
        scratch: &mut [Limb],
    ) {
        let (backend, d_tail) = (self.context.backend, &d[..self.tail]);
        let ([product], scratch) = memory::carve(scratch, [quotient.len() + self.tail]);
        let context = self.context.beside(product.len());
        context.mul_within_budget(product, Operands::product(quotient, d_tail), scratch);
        let ((low, high), (product_low, product_high)) =
            (rest.split_at_mut(self.tail), product.split_at(self.tail));
        let borrow = nat::sub(backend, low, n_tail, product_low);
        if nat::sub_assign(backend, high, product_high) + nat::sub_limb(high, borrow) != 0 {
            nat::sub_limb(quotient, 1);
            let carry = nat::add_assign(backend, rest, d);
            debug_assert_eq!(carry, 1);
        }
    }
}

/// A remainder that is still shifted like its divisor.
pub(super) struct Shifted<'a> {
    limbs: &'a [Limb],
    shift: u32,
}

impl Shifted<'_> {
    #[inline(always)]
    pub(super) fn write(&self, backend: Backend, place: &mut [Limb]) {
        nat::shr(backend, place, self.limbs, self.shift);
    }
}

#[inline(always)]
pub(super) fn by_limb(quotient: &mut [Limb], mut n: Dividend<'_>, divisor: Limb) {
    let rest = nat::divrem_1(quotient, n.limbs(), divisor);
    if let Some(place) = n.remainder(1) {
        place[0] = rest;
    }
}

/// The operands, shifted.
#[inline(always)]
fn halving_buffers(qn: usize, dn: usize) -> [usize; 2] {
    [qn + dn, dn]
}

fn halving_len(context: Context<'_>, qn: usize, dn: usize, wants_remainder: bool) -> usize {
    let own = halving_buffers(qn, dn).iter().sum();
    own + recursive::scratch_len(&context.beside(own), qn - 1, dn, wants_remainder)
}

/// Shifts both operands until the divisor's top bit is set, and divides them [by halves](recursive).
#[inline(always)]
pub(super) fn by_halves<'s>(
    context: Context<'_>,
    quotient: &mut [Limb],
    [n, d]: [&[Limb]; 2],
    wants_remainder: bool,
    scratch: &'s mut [Limb],
) -> Option<Shifted<'s>> {
    let (backend, mut qn, dn) = (context.backend, quotient.len(), d.len());
    let ([w, shifted], scratch) = memory::carve(scratch, halving_buffers(qn, dn));
    let (context, shift) = (context.beside(w.len() + dn), d[dn - 1].leading_zeros());
    let d = if shift == 0 {
        d
    } else {
        nat::shl(backend, shifted, d, shift);
        shifted
    };
    w[n.len()] = nat::shl(backend, &mut w[..n.len()], n, shift);
    let (halving, top) = (Halving::new(&context, d), qn - 1);
    // The top limb goes apart, which leaves even halves, and is often too small to need a row.
    if w[n.len()] == 0 {
        let goes = nat::compare(&w[top..top + dn], d).is_ge();
        if goes {
            nat::sub_assign(backend, &mut w[top..top + dn], d);
        }
        (quotient[top], qn) = (goes.into(), top);
    } else if !prefers_school_division(top, dn, wants_remainder) {
        halving.school.divide(&mut quotient[top..], &mut w[top..], d);
        qn = top;
    }
    let (quotient, w) = (&mut quotient[..qn], &mut w[..qn + dn]);
    // The scratch was sized for `top` limbs, so they decide even where the top one has stayed.
    let is_settled = if prefers_school_division(top, dn, wants_remainder) {
        halving.by_school(quotient, w, d, wants_remainder)
    } else {
        halving.divide(quotient, w, d, wants_remainder, scratch)
    };
    if is_settled { None } else { Some(Shifted { limbs: &w[..dn], shift }) }
}

//! Modular products and powers. `docs/modular.md` tells which ring serves where. Nothing here is
//! constant-time.

mod choose;
mod direct;
mod even;
mod exponent;
mod ladder;
mod montgomery;
mod one_limb;
mod placed;
mod prepared;
mod products;
mod registers;
mod remainder;
mod residues;
mod short;
mod special;
#[cfg(test)]
mod tests;
mod weighted;

pub use prepared::PreparedModulus;

use super::divide::{self, KeptDivisor};
use crate::{error::Error, limb::Limb, nat, plan::Context, workspace::with_workspace};
use choose::Choice;
use exponent::Exponent;

/// A base, without zeros on top, and an exponent. Neither is zero.
#[derive(Clone, Copy)]
pub struct Power<'a> {
    base: &'a [Limb],
    exponent: Exponent<'a>,
}

impl<'a> Power<'a> {
    /// Fails with the value of the power, 0 or 1, if the base or the exponent is zero.
    #[inline]
    pub fn new(base: &'a [Limb], exponent: &'a [Limb]) -> Result<Self, Limb> {
        match (nat::trimmed(base), Exponent::new(exponent)) {
            (_, None) => Err(1),
            ([], _) => Err(0),
            (base, Some(exponent)) => Ok(Self { base, exponent }),
        }
    }
}

/// A modulus that is already prepared as a divisor, with what is held for it.
type Known<'a> = (&'a KeptDivisor, &'a [Limb]);

/// Writes the least residue of `base^exponent` to `result`, which is as long as `modulus`. Top limbs
/// may be zero, the base and the exponent may be empty, and x^0 is 1 modulo any modulus.
///
/// It fails for a zero modulus or for lack of memory, and then leaves `result` untouched.
pub fn powm(
    result: &mut [Limb],
    base: &[Limb],
    exponent: &[Limb],
    modulus: &[Limb],
) -> Result<(), Error> {
    assert!(result.len() == modulus.len());
    padded_power(result, [base, exponent, nat::trimmed(modulus)], None)
}

/// As [`powm`], for a modulus without zeros on top, and a result that may be longer.
#[inline(always)]
fn padded_power(
    result: &mut [Limb],
    [base, exponent, modulus]: [&[Limb]; 3],
    known: Option<Known<'_>>,
) -> Result<(), Error> {
    let (residue, padding) = result.split_at_mut(modulus.len());
    match (Power::new(base, exponent), modulus) {
        (_, []) => return Err(Error::DivisionByZero),
        (Err(value), _) => {
            residue.fill(0);
            residue[0] = if modulus == [1] { 0 } else { value };
        }
        (Ok(power), _) if power.exponent.bits == 1 => first_power(residue, power.base, modulus)?,
        (Ok(power), _) => {
            let context = Context::simple();
            let choice = Choice::new(context, power, modulus);
            match choice.in_frame() {
                Some(method) => method.run(context.backend, residue, power, modulus),
                None => allocate_and_raise(residue, choice, power, modulus, known)?,
            }
        }
    }
    if !padding.is_empty() {
        padding.fill(0);
    }
    Ok(())
}

#[inline(never)]
fn first_power(residue: &mut [Limb], base: &[Limb], modulus: &[Limb]) -> Result<(), Error> {
    if base.len() == modulus.len() && base.last() < modulus.last() {
        residue.copy_from_slice(base);
        return Ok(());
    }
    divide::divrem_padded(None, Some(residue), [base, modulus])
}

#[inline(never)]
fn allocate_and_raise(
    residue: &mut [Limb],
    choice: Choice,
    power: Power<'_>,
    modulus: &[Limb],
    known: Option<Known<'_>>,
) -> Result<(), Error> {
    let context = &Context::current();
    with_workspace(context, choice.bounds(context, power, modulus.len(), known), |space| {
        choice.run(space, residue, power, modulus, known);
    })
}

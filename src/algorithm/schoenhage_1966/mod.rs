//! Schönhage's modular method ("Multiplikation großer Zahlen", 1966): multiply the residues modulo
//! numbers of the form 2^e − 1, and join the results by the Chinese remainder theorem.
//!
//! Since gcd(2^e − 1, 2^f − 1) = 2^gcd(e, f) − 1, coprime exponents give coprime moduli mᵢ. Their
//! product exceeds 2^(Σe − 1), so it determines a product of up to Σe − 1 bits, as
//!
//! ```text
//! v₁ + m₁(v₂ + m₂(v₃ + …))      with vⱼ = (…((wⱼ − v₁)/m₁ − v₂)/m₂ − … − vⱼ₋₁)/mⱼ₋₁ mod mⱼ
//! ```
//!
//! where wⱼ is its residue modulo mⱼ. Nothing but the r products of residues multiplies: reducing
//! adds fields of e bits, a product by mᵢ is a shift and a difference, and even a quotient by mᵢ
//! takes only O(log e) rotations.
//!
//! Operands of n bits get r = 2^⌊√(2 lg n)⌋ moduli. That makes about √(2 lg n) levels, each of
//! cost nr·log n, and O(n·2^√(2 lg n)·(log n)^(3/2)) in all. Nothing is scaled down.

#[cfg(test)]
mod tests;

use super::{
    call::{self, Call},
    reductions::{chunks::limb_at, modular::WordModulus},
};
use crate::{
    arch::Backend,
    error::Error,
    limb::Limb,
    memory::{carve, take},
    multiplier::{Multiplier, Operands, Shape},
    nat,
    tuning::{SCHOENHAGE_1966_CUTOFF, limits},
};

pub fn by_name(call: &Call<'_>, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    if operands.shape().product_len() > limits::SCHOENHAGE_1966 {
        return Err(Error::UnsupportedShape);
    }
    let cutoff = call.cutoff.unwrap_or(SCHOENHAGE_1966_CUTOFF);
    call::run(&Schoenhage { cutoff, simpler: call.parts }, product, operands)
}

/// Residues are shorter than operands of two limbs or more, so any cut-off ends the recursion.
struct Schoenhage<'a> {
    cutoff: usize,
    simpler: &'a dyn Multiplier,
}

impl Schoenhage<'_> {
    fn for_residues(&self, len: usize) -> &dyn Multiplier {
        if len > self.cutoff { self } else { self.simpler }
    }
}

impl Multiplier for Schoenhage<'_> {
    fn backend(&self) -> Backend {
        self.simpler.backend()
    }

    fn scratch_len(&self, shape: Shape) -> usize {
        let mut room = [Mersenne(0); MOST_MODULI];
        let moduli = moduli(shape, &mut room);
        let (shortest, longest) = (moduli[0].len(), moduli[moduli.len() - 1].len());
        let part = |len| self.for_residues(len).scratch_len(shape.part(len, len));
        let parts = (shortest..=longest).map(part).fold(shape.product_len(), usize::max);
        (moduli.len() + 4) * (longest + 1) + parts
    }

    fn mul(&self, product: &mut [Limb], operands: Operands<'_>, mut scratch: &mut [Limb]) {
        let (backend, mut room) = (self.backend(), [Mersenne(0); MOST_MODULI]);
        let moduli = moduli(operands.shape(), &mut room);
        let width = moduli[moduli.len() - 1].len() + 1;
        let digits = take(&mut scratch, moduli.len() * width);
        let ([u, v, whole], scratch) = carve(scratch, [width, width, 2 * width]);

        for (j, modulus) in moduli.iter().enumerate() {
            let (earlier, rest) = digits.split_at_mut(j * width);
            let (digit, len) = (&mut rest[..width], modulus.len());
            modulus.reduce(u, operands.long);
            modulus.reduce(v, operands.short);
            let whole = &mut whole[..2 * len];
            self.for_residues(len).mul(whole, operands.part(&u[..len], &v[..len]), scratch);
            modulus.reduce(digit, whole);
            for (smaller, its_digit) in moduli.iter().zip(earlier.chunks(width)) {
                modulus.sub(backend, digit, its_digit);
                modulus.divide(digit, *smaller, u, v);
            }
        }

        // Horner's rule. It may wrap around on the way, since the result fits.
        let shifted = &mut scratch[..product.len()];
        product.fill(0);
        for (Mersenne(e), digit) in moduli.iter().zip(digits.chunks(width)).rev() {
            for (limb, from) in shifted.iter_mut().zip((-e.cast_signed()..).step_by(64)) {
                *limb = limb_at(product, from);
            }
            nat::sub_from(backend, product, shifted);
            nat::add_assign(backend, product, nat::trimmed(digit));
        }
    }
}

const fn count_of_moduli(product_len: usize) -> usize {
    1 << (2 * (32 * product_len).ilog2()).isqrt()
}

const MOST_MODULI: usize = count_of_moduli(limits::SCHOENHAGE_1966);

/// Each exponent is the next that is coprime to all before it, and Σe exceeds the product's bits.
fn moduli(shape: Shape, room: &mut [Mersenne; MOST_MODULI]) -> &[Mersenne] {
    let count = count_of_moduli(shape.product_len());
    let mut e = (64 * shape.product_len() + 1).div_ceil(count);
    for index in 0..count {
        while room[..index].iter().any(|&earlier| Mersenne(e).inverse_of(earlier).is_none()) {
            e += 1;
        }
        room[index] = Mersenne(e);
    }
    &room[..count]
}

/// The modulus 2^e − 1. A residue is below it, and is held in more than [`Self::len`] limbs.
#[derive(Clone, Copy, Debug)]
struct Mersenne(usize);

impl Mersenne {
    fn len(self) -> usize {
        self.0.div_ceil(64)
    }

    /// The inverse of the other exponent modulo this one.
    fn inverse_of(self, other: Self) -> Option<usize> {
        WordModulus(self.0 as Limb).try_inverse(other.0 as Limb).map(|inverse| inverse as usize)
    }

    fn reduce(self, residue: &mut [Limb], number: &[Limb]) {
        residue.fill(0);
        self.add_shifted(residue, number, 0);
    }

    /// `sum += number·2^shift`, field by field, with each carry out of the top added at the bottom.
    fn add_shifted(self, sum: &mut [Limb], number: &[Limb], shift: usize) {
        let (number, top_bits) = (nat::trimmed(number), self.0 % 64);
        let Some(last) = number.last() else { return };
        let end = 64 * number.len() - last.leading_zeros() as usize;
        let (sum, mask) = (&mut sum[..=self.0 / 64], (1 << top_bits) - 1);
        let top = sum.len() - 1;
        for field in (-shift.cast_signed()..end.cast_signed()).step_by(self.0) {
            let (mut from, mut carry) = (field, false);
            for limb in &mut sum[..top] {
                (*limb, carry) = limb.carrying_add(limb_at(number, from), carry);
                from += 64;
            }
            let highest = sum[top] + (limb_at(number, from) & mask) + Limb::from(carry);
            sum[top] = highest & mask;
            nat::add_limb(sum, highest >> top_bits);
            debug_assert!(sum[top] <= mask);
        }
        if sum[top] == mask && sum[..top].iter().all(|&limb| limb == Limb::MAX) {
            sum.fill(0);
        }
    }

    /// `x −= y`
    fn sub(self, backend: Backend, x: &mut [Limb], y: &[Limb]) {
        let top = self.0 / 64;
        let borrow = nat::sub_assign(backend, &mut x[..=top], &y[..=top]);
        nat::sub_limb(x, borrow);
        x[top] &= (1 << (self.0 % 64)) - 1;
    }

    /// `x /= 2^d − 1`. With hd ≡ 1 modulo e, (2^d − 1)·Σ_(s<h) 2^(sd) = 2^(hd) − 1 ≡ 1. So the
    /// quotient is A_h, where A_t = x·Σ_(s<t) 2^(sd), and the bits of h lead there by
    /// A_2t = A_t + 2^(td)·A_t and A_(t+1) = A_t + 2^(td)·x.
    fn divide(self, x: &mut [Limb], divisor: Self, dividend: &mut [Limb], copy: &mut [Limb]) {
        let h = self.inverse_of(divisor).expect("the exponents are coprime");
        let rotation = |t: usize| t * divisor.0 % self.0;
        dividend.copy_from_slice(x);
        for bit in (0..h.ilog2()).rev() {
            let t = h >> (bit + 1);
            copy.copy_from_slice(x);
            self.add_shifted(x, copy, rotation(t));
            if h >> bit & 1 == 1 {
                self.add_shifted(x, dividend, rotation(2 * t));
            }
        }
    }
}

//! Even moduli `m = 2^t·o`, as a power modulo the odd `o` and one modulo `2^t`.
//!
//! The second takes only low halves, and an exponent of at most `t` bits: an odd base has an order
//! that divides `2^t`, and an even one gives 0 from the exponent `t` on. The two are joined a limb at
//! a time, by adding the multiple of `o` that sets the next limb right. That multiplier is below
//! `2^t`, so the sum stays below `m`.

use super::{
    Power,
    exponent::Exponent,
    ladder::{Ladder, Ring},
    one_limb,
    products::Products,
};
use crate::{
    arch::{Backend, montgomery::negated_inverse},
    limb::Limb,
    memory,
    multiplier::Operands,
    nat,
    plan::Context,
};

/// The plan for the power modulo `2^t`, and for joining it to the other.
pub struct TwoPart<'a> {
    /// For the requests, beside the buffers.
    context: Context<'a>,
    twos: usize,
    base: &'a [Limb],
    /// `None` if the power is 0 for an even base, or 1 for an odd one.
    exponent: Option<Exponent<'a>>,
    ladder: Option<Ladder<'a>>,
    /// The power, a product, and the ladder's table.
    buffers: [usize; 3],
    pub scratch_len: usize,
}

impl<'a> TwoPart<'a> {
    pub fn new(context: Context<'a>, Power { base, exponent }: Power<'a>, twos: usize) -> Self {
        let exponent = match base[0] % 2 {
            0 => exponent.is_below(twos).then_some(exponent),
            _ => exponent.truncated(twos),
        };
        let len = twos.div_ceil(64);
        let context = context.beside(3 * len);
        let requests = Products::<true>::new(context, len).scratch_len();
        let room = context.beside(requests).budget;
        let ladder = exponent.filter(|_| len > 1).map(|exponent| Ladder::new(exponent, len, room));
        let buffers = [len, len, ladder.map_or(0, |ladder| ladder.table_len(len))];
        let scratch_len = buffers.iter().sum::<usize>() + requests;
        Self { context, twos, base, exponent, ladder, buffers, scratch_len }
    }

    /// Writes `o`, and returns it without zeros on top. `room` is as long as `m`.
    pub fn odd_part<'r>(&self, room: &'r mut [Limb], m: &[Limb]) -> &'r [Limb] {
        let high = &m[self.twos / 64..];
        let odd = &mut room[..high.len()];
        nat::shr(self.context.backend, odd, high, (self.twos % 64) as u32);
        nat::trimmed(odd)
    }

    /// Turns the power modulo `odd`, in the low limbs of `result`, into that modulo `m`.
    pub fn run(&self, result: &mut [Limb], odd: &[Limb], scratch: &mut [Limb]) {
        let ([x, product, table], scratch) = memory::carve(scratch, self.buffers);
        x.fill(0);
        match (self.exponent, self.ladder) {
            (None, _) => x[0] = self.base[0] % 2,
            (Some(exponent), None) => {
                x[0] = one_limb::climb(self.base[0], exponent, Limb::wrapping_mul);
            }
            (_, Some(ladder)) => {
                x.iter_mut().zip(self.base).for_each(|(x, &limb)| *x = limb);
                let products = &Products::new(self.context, x.len());
                ladder.climb(&mut LowHalves { products, product, scratch }, x, table);
            }
        }
        result[odd.len()..].fill(0);
        self.join(self.context.backend, result, odd, x);
    }

    fn join(&self, backend: Backend, result: &mut [Limb], odd: &[Limb], low: &[Limb]) {
        let inverse = negated_inverse(odd[0]);
        for (index, &wanted) in low.iter().enumerate() {
            let mask = Limb::MAX >> (64 * index + 64).saturating_sub(self.twos);
            let multiplier = result[index].wrapping_sub(wanted).wrapping_mul(inverse) & mask;
            let carry = nat::addmul_1(backend, &mut result[index..], odd, multiplier);
            debug_assert_eq!(carry, 0);
        }
    }
}

/// The ring modulo a power of B.
struct LowHalves<'a> {
    products: &'a Products<'a, true>,
    product: &'a mut [Limb],
    scratch: &'a mut [Limb],
}

impl Ring for LowHalves<'_> {
    #[inline(never)]
    fn square(&mut self, x: &mut [Limb], times: usize) {
        let (mut from, mut to) = (&mut *x, &mut *self.product);
        for _ in 0..times {
            self.products.run(to, Operands::square(from), self.scratch);
            (from, to) = (to, from);
        }
        if times % 2 == 1 {
            to.copy_from_slice(from);
        }
    }

    #[inline(never)]
    fn mul(&mut self, x: &mut [Limb], y: &[Limb]) {
        self.products.run(self.product, Operands::product(x, y), self.scratch);
        x.copy_from_slice(self.product);
    }
}

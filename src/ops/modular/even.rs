//! Even moduli `m = 2^t·o`, as a power modulo the odd `o` and one modulo `2^t`.
//!
//! The power modulo `2^t` takes only low halves, and an exponent of at most `t` bits: an odd base has an order
//! that divides `2^t`, and an even one gives 0 from the exponent `t` on. The two are joined a limb at
//! a time, by adding the multiple of `o` that sets the next limb right. That multiplier is below
//! `2^t`, so the sum stays below `m`.

use super::{
    Power,
    exponent::Exponent,
    ladder::{Arithmetic, Ladder},
    one_limb,
    products::{self, Products},
};
use crate::{
    arch::{Backend, limbs::negated_inverse},
    limb::Limb,
    multiplier::Operands,
    nat,
    plan::{Bounds, Context},
    workspace::Workspace,
};

/// The exponent that matters modulo `2^twos`. It is `None` if the power is 0 for an even base, or 1 for
/// an odd one.
fn short_exponent(Power { base, exponent }: Power<'_>, twos: usize) -> Option<Exponent<'_>> {
    match base[0] % 2 {
        0 => exponent.is_below(twos).then_some(exponent),
        _ => exponent.truncated(twos),
    }
}

/// The bounds of [`finish`].
pub fn bounds(context: &Context<'_>, power: Power<'_>, twos: usize) -> Bounds {
    let len = twos.div_ceil(64);
    let exponent = (len > 1).then(|| short_exponent(power, twos)).flatten();
    let ladder = exponent.map(|exponent| Ladder::new(exponent, len, usize::MAX));
    ladder.map_or(Bounds::default(), |ladder| {
        ladder.bounds(len, products::bounds(context, len)) + len
    }) + len
}

/// Writes `o`, and returns it without zeros on top. `room` has the limbs of `m` from bit `twos` on.
pub fn odd_part<'r>(backend: Backend, room: &'r mut [Limb], m: &[Limb], twos: usize) -> &'r [Limb] {
    let high = &m[twos / 64..];
    let odd = &mut room[..high.len()];
    nat::shr(backend, odd, high, (twos % 64) as u32);
    nat::trimmed(odd)
}

/// Turns the power modulo `odd`, in the low limbs of `result`, into that modulo `m`.
#[inline(never)]
pub fn finish(
    mut space: Workspace<'_>,
    result: &mut [Limb],
    power: Power<'_>,
    odd: &[Limb],
    twos: usize,
) {
    let (backend, len) = (space.backend(), twos.div_ceil(64));
    let x = space.take(len);
    nat::clear(x);
    match short_exponent(power, twos) {
        None => x[0] = power.base[0] % 2,
        Some(exponent) if len == 1 => {
            x[0] = one_limb::climb(power.base[0], exponent, Limb::wrapping_mul)
        }
        Some(exponent) => {
            x.iter_mut().zip(power.base).for_each(|(x, &limb)| *x = limb);
            let (product, steps) = (space.take(len), products::bounds(space.context, len));
            let mut ladder = Ladder::new(exponent, len, usize::MAX);
            let table = ladder.take_table(&mut space, len, steps);
            let products = &Products::new(&space, len);
            ladder.climb(&mut LowHalves { space: space.lend(), products, product }, x, table);
        }
    }
    nat::clear(&mut result[odd.len()..]);
    join(backend, result, odd, x, twos);
}

/// Adds the multiple of `odd` that makes the `twos` low bits of `result` those of `low`.
pub fn join(backend: Backend, result: &mut [Limb], odd: &[Limb], low: &[Limb], twos: usize) {
    let inverse = negated_inverse(odd[0]);
    for (index, &wanted) in low.iter().enumerate() {
        let mask = Limb::MAX >> (64 * index + 64).saturating_sub(twos);
        let multiplier = result[index].wrapping_sub(wanted).wrapping_mul(inverse) & mask;
        let carry = nat::addmul_1(backend, &mut result[index..], odd, multiplier);
        debug_assert_eq!(carry, 0);
    }
}

/// The ring modulo a power of B.
struct LowHalves<'a> {
    space: Workspace<'a>,
    products: &'a Products<'a, true>,
    product: &'a mut [Limb],
}

impl Arithmetic for LowHalves<'_> {
    #[inline(never)]
    fn square(&mut self, x: &mut [Limb], times: usize) {
        let (mut from, mut to) = (&mut *x, &mut *self.product);
        for _ in 0..times {
            self.products.run(&mut self.space, to, Operands::square(from));
            (from, to) = (to, from);
        }
        if times % 2 == 1 {
            to.copy_from_slice(from);
        }
    }

    #[inline(never)]
    fn mul(&mut self, x: &mut [Limb], y: &[Limb]) {
        self.products.run(&mut self.space, self.product, Operands::product(x, y));
        x.copy_from_slice(self.product);
    }
}

//! The school method: add up the long operand times each limb of the short one. A square takes
//! each product of two different limbs once and doubles it. The kernels are in `arch::limbs`.

use super::call::{self, Call};
use crate::{
    arch::{
        Backend,
        limbs::{self, triangle},
    },
    compose::bands::Bands,
    error::Error,
    limb::Limb,
    memory::with_scratch,
    multiplier::Operands,
    request::Window,
};

/// The methods of no higher rank are this one on limbs and on digits. Workers share the product if
/// that gains time and there is memory for it.
pub fn by_name(call: &Call<'_>, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    let shape = operands.shape();
    let shared = Bands::for_school(call.threads, shape).and_then(|bands| {
        let len = bands.scratch_len_by(shape, call.parts);
        with_scratch(len, |scratch| bands.mul_by(product, operands, scratch, call.parts)).ok()
    });
    shared.map_or_else(|| call::run(call.parts, product, operands), Ok)
}

/// A short half product, from the limb products on one side of the diagonal. Returns its guard.
#[inline(always)]
pub fn estimate_half(
    window: Window,
    half: &mut [Limb],
    Operands { long, short, .. }: Operands<'_>,
) -> Limb {
    if window.from > 0 {
        return triangle::high(half, long, short);
    }
    triangle::low(half, long, short);
    0
}

#[inline(always)]
pub fn mul(backend: Backend, product: &mut [Limb], operands: Operands<'_>) {
    if operands.square {
        limbs::square(backend, product, operands.long);
    } else {
        limbs::mul(backend, product, operands.long, operands.short);
    }
}

#[cfg(test)]
mod tests {
    use crate::{
        arch::Backend,
        multiplier::Shape,
        testing::{Pattern, check_shape},
    };

    #[test]
    fn every_shape_up_to_four_strips_is_exact() {
        for backend in Backend::available() {
            for long in 1..=33 {
                let products = (1..=long).map(|short| Shape::product(long, short));
                for shape in products.chain([Shape::square(long)]) {
                    check_shape(shape, &Pattern::ALL, 0, |product, operands, _| {
                        super::mul(backend, product, operands);
                    });
                }
            }
        }
    }
}

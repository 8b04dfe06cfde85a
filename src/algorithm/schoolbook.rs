//! The school method: add up the long operand times each limb of the short one. A square takes
//! each product of two different limbs once and doubles it. The kernels are in `arch::limbs`.

use crate::{
    arch::{Backend, limbs},
    limb::Limb,
    multiplier::Operands,
};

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

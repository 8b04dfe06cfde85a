//! The kernels for one length, on emulated lanes. The tests of `algorithm::digits` cover the rest.

use super::{carry::Packer, fixed, narrow};
use crate::{
    arch::lanes::{Madd, Scalar},
    multiplier::Shape,
    testing::{Pattern, check_shape},
};

const EMULATED: Madd<Scalar<8>, 52> = Madd(Scalar);

#[test]
fn fixed_kernels_take_padded_operands() {
    fn check<const N: usize>() {
        for len in N - 2..=N {
            check_shape(Shape::product(N, len), &Pattern::ALL, 0, |product, operands, _| {
                let unpacked =
                    fixed::unpack::<_, N, false>(EMULATED, operands.long, operands.short);
                fixed::mul::<_, N, false, false>(
                    EMULATED,
                    unpacked,
                    &mut Packer::new(EMULATED, product, 0),
                )
            });
            check_shape(Shape::square(len), &Pattern::ALL, 0, |product, operands, _| {
                let unpacked = fixed::unpack::<_, N, true>(EMULATED, operands.long, &[]);
                fixed::mul::<_, N, true, false>(
                    EMULATED,
                    unpacked,
                    &mut Packer::new(EMULATED, product, 0),
                )
            });
        }
    }
    check::<6>();
    check::<16>();
}

#[test]
fn narrow_kernels_take_every_length() {
    fn check<const N: usize>() {
        for long in N..60 {
            check_shape(Shape::product(long, N), &Pattern::ALL, 0, |product, operands, _| {
                let short = operands.short.try_into().unwrap();
                narrow::mul::<_, N>(
                    EMULATED,
                    operands.long,
                    short,
                    &mut Packer::new(EMULATED, product, 0),
                )
            });
        }
    }
    check::<3>();
    check::<13>();
}

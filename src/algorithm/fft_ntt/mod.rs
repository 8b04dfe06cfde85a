use super::{
    call::Call,
    convolution::{self, Convolution, Task},
};
use crate::{error::Error, limb::Limb, multiplier::Operands, transform::fft_ntt::FftNtt};

pub fn by_name(call: &Call<'_>, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    let task = Task::of(operands.shape().whole());
    let t = FftNtt::holding(call.backend(), task.total(), ([task.other, task.fixed], 1)).unwrap();
    let plan = Convolution::unblocked(t.on_threads(call.threads), task, 0);
    convolution::mul_by_first(&[&plan], product, operands, call.parts)
}

//! The kernels of [`limbs`](super::limbs) with `mulx`, `adcx` and `adox`.

use super::kernels::MontgomeryKernels;
use crate::{
    arch::{Adx, naked::naked_kernel},
    limb::Limb,
};

impl MontgomeryKernels for Adx {
    naked_kernel! {
        fn whole<const N: usize, const REDUCES: bool>(*mut Limb, *const Limb, *const Limb, Limb, Limb)
        -> Limb = ["../limbs/x86_64/adx.s", "adx.s"] ("montgomery_whole {}, {}"; const N, const REDUCES as u8)
    }

    naked_kernel! {
        fn strip<const ROWS: usize>(*mut Limb, *const Limb, usize, Limb, *mut Limb) =
            ["../limbs/x86_64/adx.s", "adx.s"] ("montgomery_strip {}"; const ROWS)
    }
}

naked_kernel! {
    /// A [`SquaringKernel`](super::kernels::SquaringKernel) kernel, for `N` from 2 to 5.
    pub(super) fn squares<const N: usize>(*mut Limb, usize, *const Limb, Limb, Limb) =
        ["../limbs/x86_64/adx.s", "adx.s"] ("montgomery_squares {}"; const N)
}

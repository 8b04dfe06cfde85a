//! The kernels of [`limbs`](super::limbs) with `mulx`, `adcx` and `adox`.

use super::kernels::Kernels;
use crate::{arch::Adx, limb::Limb};

/// The body of a kernel that is one macro of `adx.s`, for a constant length.
macro_rules! kernel {
    ($call:literal, $len:ident) => {
        std::arch::naked_asm!(
            include_str!("../limbs/adx.s"),
            include_str!("adx.s"),
            ".cfi_startproc",
            ".p2align 6",
            $call,
            ".cfi_endproc",
            const $len,
        )
    };
}

impl Kernels for Adx {
    #[unsafe(naked)]
    unsafe extern "C" fn whole<const N: usize>(
        _: *mut Limb,
        _: *const Limb,
        _: *const Limb,
        _: Limb,
        _: Limb,
    ) {
        kernel!("montgomery_whole {}", N)
    }

    #[unsafe(naked)]
    unsafe extern "C" fn strip<const ROWS: usize>(_: *mut Limb, _: *const Limb, _: usize, _: Limb) {
        kernel!("montgomery_strip {}", ROWS)
    }
}

/// A [`Squares`](super::kernels::Squares) kernel, for `N` from 2 to 5.
#[unsafe(naked)]
pub(super) unsafe extern "C" fn squares<const N: usize>(
    _: *mut Limb,
    _: usize,
    _: *const Limb,
    _: Limb,
    _: Limb,
) {
    kernel!("montgomery_squares {}", N)
}

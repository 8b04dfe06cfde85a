//! What each back end gives the [reduction on limbs](super::limbs).

use crate::limb::Limb;

pub type Whole = unsafe extern "C" fn(*mut Limb, *const Limb, *const Limb, Limb, Limb) -> Limb;
/// Squares and reduces a residue in place, one or more times, for a modulus and its inverse.
pub type SquaringKernel = unsafe extern "C" fn(*mut Limb, usize, *const Limb, Limb, Limb);
pub type StripKernel = unsafe extern "C" fn(*mut Limb, *const Limb, usize, Limb, *mut Limb);

/// One back end's kernels. Each needs that back end's instructions, and takes `−1/m` modulo B.
pub trait MontgomeryKernels {
    /// Writes `N` limbs of the reduction of `{t, 2N}`, and returns the carry above them. If it `REDUCES`,
    /// it has subtracted `m` for that carry, and if not, `out` may lie anywhere. It takes a second limb
    /// of the inverse.
    unsafe extern "C" fn whole<const N: usize, const REDUCES: bool>(
        out: *mut Limb,
        t: *const Limb,
        m: *const Limb,
        inverse: Limb,
        inverse_high: Limb,
    ) -> Limb;
    /// Adds the multiple of `{m, n}` that clears the first `ROWS < n` limbs of `{t, n}`. Those limbs
    /// then take the multiplier. Last of all, `above` takes the `ROWS` limbs of the sum from limb `n` on.
    unsafe extern "C" fn strip<const ROWS: usize>(
        t: *mut Limb,
        m: *const Limb,
        n: usize,
        inverse: Limb,
        above: *mut Limb,
    );
}

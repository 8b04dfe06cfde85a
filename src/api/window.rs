//! Some of the limbs of a product.

use super::{lengths::padded, product::or_zero};
use crate::{
    error::Error,
    limb::{Limb, product_len},
    plan,
    request::{Wanted, Window},
};

/// Fills `window` with the limbs of `u × v` from limb `from` on, exactly. Limbs past the end of the
/// product are zero.
///
/// It is faster than [`mul`](crate::mul) where much of the product is left out.
///
/// ```
/// // The whole product is [1, 3, 6, 5, 3, 0].
/// let mut middle = [0; 2];
/// bigmul::mul_window(&mut middle, 2, &[1, 2, 3], &[1, 1, 1])?;
/// assert_eq!(middle, [6, 5]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::TooLarge`] or [`Error::OutOfMemory`].
pub fn mul_window(window: &mut [Limb], from: usize, u: &[Limb], v: &[Limb]) -> Result<(), Error> {
    let count = product_len(u.len(), v.len())?.saturating_sub(from).min(window.len());
    padded(window, count, |window| within_product(window, from, u, v))
}

/// Writes the low n limbs of `u × v` to `low`, for two operands of n limbs each.
///
/// ```
/// let mut low = [0; 2];
/// bigmul::mul_low(&mut low, &[1, 2], &[3, 4])?;
/// assert_eq!(low, [3, 10]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::InvalidArgument`] if the operands differ in length, [`Error::OutputTooSmall`] if `low`
/// is shorter than they are, and those of [`mul_window`].
#[doc(alias = "mullo_n")]
pub fn mul_low(low: &mut [Limb], u: &[Limb], v: &[Limb]) -> Result<(), Error> {
    half(low, 0, u, v)
}

/// Writes the high n limbs of `u × v` to `high`, exactly, for two operands of n limbs each.
///
/// ```
/// let mut high = [0; 2];
/// bigmul::mul_high(&mut high, &[1, 2], &[3, 4])?;
/// assert_eq!(high, [8, 0]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`mul_low`].
#[doc(alias = "mulhi_n")]
pub fn mul_high(high: &mut [Limb], u: &[Limb], v: &[Limb]) -> Result<(), Error> {
    half(high, u.len(), u, v)
}

fn half(half: &mut [Limb], from: usize, u: &[Limb], v: &[Limb]) -> Result<(), Error> {
    if u.len() != v.len() {
        return Err(Error::InvalidArgument);
    }
    padded(half, u.len(), |half| mul_window(half, from, u, v))
}

/// As [`mul_window`], for a window that is empty or ends within the product.
#[inline(always)]
pub fn within_product(
    window: &mut [Limb],
    from: usize,
    u: &[Limb],
    v: &[Limb],
) -> Result<(), Error> {
    let count = window.len();
    if count == 0 {
        return Ok(());
    }
    or_zero(
        window,
        u,
        v,
        #[inline(always)]
        |window, operands| {
            plan::solve(move |_| Wanted::Window(Window::exact(from, count)), window, operands)
        },
    )
}

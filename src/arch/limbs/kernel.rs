//! What every kernel for whole products promises, and how it copes with an overlap.
//!
//! GMP forbids a product to overlap an operand, yet its x86-64 code gets some overlaps right, and
//! working programs may rely on those. With `d` the limbs from the product's start to an operand's:
//!
//! | Shape | The long operand `u` | The short operand `v` |
//! |---|---|---|
//! | `vn = 1` | `d ≥ −1` | anywhere |
//! | `vn = 2` | `d ≥ 1` | anywhere |
//! | `vn ≥ 3` | `d ≥ un + vn − 2` | `d ≥ un` |
//! | a square of `n` limbs | `d ≥ 2n − 2`; `d ≥ 0` if `n = 3`; anywhere if `n ≤ 2` | |
//!
//! Its Toom–Cook code, for long operands, happens to allow others. Kernels with few rows would feel
//! the cost of a test, so they read each limb before it can be overwritten in these cases. All
//! other code tests for an overlap first, and then works [on copies](on_copies).

use crate::{limb::Limb, memory, os};

/// Code with the arguments and result of `mpn_mul`, so that an entry point can jump to it. The
/// product has `un + vn` limbs, and lies apart from the operands or as the table above allows.
pub type Kernel = unsafe extern "C" fn(
    product: *mut Limb,
    u: *const Limb,
    un: usize,
    v: *const Limb,
    vn: usize,
) -> Limb;

/// Whether `len` limbs at `out` share memory with either operand. No length is 0.
#[inline(always)]
pub fn overlaps(out: *const Limb, len: usize, [u, v]: [(*const Limb, usize); 2]) -> bool {
    // An operand overlaps exactly if its last limb is one of the `len + its_len − 1` from `out` on.
    let reaches = |(start, its_len): (*const Limb, usize)| {
        let last = start.wrapping_add(its_len - 1);
        last.addr().wrapping_sub(out.addr()) < (len + its_len - 1) * size_of::<Limb>()
    };
    reaches(u) || reaches(v)
}

/// Runs `kernel` on copies of the operands, or ends the process if there is no memory for them.
///
/// # Safety
///
/// As for `kernel`, but that the product may lie anywhere.
#[cold]
#[inline(never)]
pub unsafe extern "C" fn on_copies(
    product: *mut Limb,
    u: *const Limb,
    un: usize,
    v: *const Limb,
    vn: usize,
    kernel: Kernel,
) -> Limb {
    let v_at = if u == v && un == vn { 0 } else { un };
    // SAFETY: the scratch has room for both copies, and lies apart from the caller's limbs.
    let top = memory::with_scratch(v_at + vn, |copies| unsafe {
        let copies = copies.as_mut_ptr();
        copies.copy_from_nonoverlapping(u, un);
        copies.add(v_at).copy_from_nonoverlapping(v, vn);
        kernel(product, copies, un, copies.add(v_at), vn)
    });
    top.unwrap_or_else(|error| {
        os::abort(format_args!("cannot copy operands that overlap their product: {error}"))
    })
}

//! Which way a power goes. Its *steps* are the squares and products of the binary method.

use super::table::Tuning;

/// The most bits in a window. One more would save under 1% of any power.
const WIDEST_WINDOW: u32 = 8;
/// The most limbs that a table of powers has beyond its first entry: 8 MiB.
pub const POWER_TABLE_LIMBS: usize = 1 << 20;

/// From this length on, a power's product by one limb repays the call to a kernel.
pub const ROW_KERNEL_LIMBS: usize = 8;
/// Up to this exponent, multiplying by one limb again and again beats squaring.
pub const BY_ROWS: u64 = 5;

/// From so many steps on, Montgomery's form repays its conversions...
pub const MONTGOMERY_STEPS: usize = 4;
/// ...or those for a modulus of one limb.
pub const ONE_LIMB_MONTGOMERY_STEPS: usize = 12;
/// From so many steps on, a reciprocal repays itself.
pub const RECIPROCAL_STEPS: usize = 4;

/// Whether one more bit in each window saves more products than it adds to the table, for an
/// exponent with so many bits and ones.
#[inline(always)]
pub fn prefers_wider_window(width: u32, bits: usize, ones: usize) -> bool {
    // If a share ρ of the bits are ones, a window takes in 1 + ρ·(width − 1) of them.
    let [added, width, bits, ones] =
        [(1 << width.max(2)) / 2, width.into(), bits as u128, ones as u128];
    let taken = bits + ones * width;
    ones > 4 && width < WIDEST_WINDOW.into() && ones * ones * bits > added * (taken - ones) * taken
}

/// Whether a power modulo an odd number of `len` limbs is fastest all in registers. The kernels for
/// longer exponents take more to set up, and a lone square does not repay Montgomery's form.
#[inline(always)]
pub fn prefers_registers(len: usize, steps: usize) -> bool {
    len <= 3 && (2..40).contains(&steps)
}

/// Whether products by one limb, in windows of this width, beat those from a table for a modulus of
/// `len` limbs.
#[inline(always)]
pub fn prefers_scaling(width: u32, len: usize) -> bool {
    len * (width as usize + 1) >= 64
}

/// Whether the reduction by a special form, which `divides` by a limb or not, beats Montgomery's.
#[inline(always)]
pub fn prefers_form(len: usize, divides: bool) -> bool {
    len >= if divides { 20 } else { 9 }
}

/// Whether it beats a division.
#[inline(always)]
pub fn prefers_form_to_division(len: usize, divides: bool) -> bool {
    len >= if divides { 8 } else { 4 }
}

impl Tuning {
    /// Whether Montgomery's reduction beats a division, for an odd modulus.
    #[inline(always)]
    pub fn prefers_montgomery(&self, len: usize, steps: usize) -> bool {
        steps >= MONTGOMERY_STEPS && len < self.barrett
    }

    /// Whether it is faster on digits. Their table takes a while, and the gain of each step grows
    /// faster than the length.
    #[inline(always)]
    pub fn prefers_montgomery_digits(&self, len: usize, steps: usize) -> bool {
        let lead = (len + 1).saturating_sub(self.montgomery_digits);
        steps.saturating_mul(lead.saturating_mul(lead)) >= 500
    }

    /// Whether a weighted transform beats whole products modulo k·2^n ± 1, and repays its tables and
    /// conversions. Each bit of `k` narrows its digits, so that a step gains less. It therefore adds two steps,
    /// and a twelfth of the length for `k = 1`.
    #[inline(always)]
    pub fn prefers_weights(&self, len: usize, k: u64, steps: usize) -> bool {
        let bits = k.ilog2() as usize;
        steps >= 12 + 2 * bits && 12 * len >= self.weighted_fft.saturating_mul(12 + bits)
    }

    /// Whether a product modulo B^n ± 1 wraps around, in place of being reduced. Without a transform that
    /// gains too little to repay its planning.
    #[inline(always)]
    pub fn prefers_wrapping(&self, n: usize) -> bool {
        n >= self.complex_fft.product
    }

    /// Whether to split an even modulus into an odd part and a power of two of these lengths. Long
    /// parts must both matter, and joining them takes the product of their lengths.
    #[inline(always)]
    pub fn prefers_split(&self, odd_len: usize, two_len: usize, steps: usize) -> bool {
        self.prefers_montgomery(odd_len, steps)
            || (steps >= MONTGOMERY_STEPS || two_len >= 8)
                && 16 * two_len >= odd_len
                && odd_len.min(two_len) <= 4 * steps
    }
}

//! Roots of unity as constants, computed in integers so that their accuracy is known.

pub use crate::arch::lanes::Powers;

/// Fractional bits of the fixed-point numbers here.
pub const POINT: u32 = 96;
pub const ONE: i128 = 1 << POINT;
/// 2π, rounded down.
const TAU: i128 = 0x6_487e_d511_0b46_11a6_2633_145c;

/// The table divides the circle into `2^STEP_BITS` steps.
pub const STEP_BITS: u32 = 9;
pub const STEPS: usize = 1 << STEP_BITS;

impl Powers {
    pub const ZERO: Self = Self([0; 16]);

    /// For four lanes: the first terms of a geometric series on the unit circle, rounded to nearest.
    pub const fn geometric([mut re, mut im]: [i128; 2], [cos, sin]: [i128; 2]) -> Self {
        let (mut powers, mut k) = (Self::ZERO, 0);
        while k < 4 {
            (powers.0[k], powers.0[4 + k]) = (to_double(re).to_bits(), to_double(im).to_bits());
            (re, im) =
                (fixed_mul(re, cos) - fixed_mul(im, sin), fixed_mul(re, sin) + fixed_mul(im, cos));
            k += 1;
        }
        powers
    }
}

const FIXED_ROOTS: [[i128; 2]; STEPS] = {
    let mut roots = [[0; 2]; STEPS];
    let mut step = 0;
    while step < STEPS / 4 {
        let [re, im] = fixed_root(fraction(step, STEPS));
        roots[step] = [re, im];
        roots[step + STEPS / 4] = [-im, re];
        roots[step + STEPS / 2] = [-re, -im];
        roots[step + 3 * STEPS / 4] = [im, -re];
        step += 1;
    }
    roots
};

/// No twiddle's base lies past half a turn.
const ROW_COUNT: usize = STEPS / 2 + 1;
/// A subtree's squares take every eighth row, so those stand together.
const ROW_GROUP: usize = ROW_COUNT.div_ceil(8);

/// The first `W` powers of the root of each number of steps. A row holds their real and imaginary
/// parts rounded to nearest, and then what that dropped. Together they are within 2^−80.
#[repr(align(64))]
struct RootRows<const W: usize>([[[u64; W]; 4]; 8 * ROW_GROUP]);

impl<const W: usize> RootRows<W> {
    const fn new() -> Self {
        let (roots, mut rows, mut entry) = (&FIXED_ROOTS, [[[0; W]; 4]; _], 0);
        while entry < 2 * W * ROW_COUNT {
            let (steps, part, power) = (entry / (2 * W), entry / W % 2, entry % W);
            let (value, row) = (roots[steps * power % STEPS][part], &mut rows[place(steps)]);
            row[part][power] = to_double(value).to_bits();
            row[2 + part][power] = to_double(value - value as f64 as i128).to_bits();
            entry += 1;
        }
        Self(rows)
    }
}

#[inline(always)]
const fn place(steps: usize) -> usize {
    steps % 8 * ROW_GROUP + steps / 8
}

/// The four vectors of the row for so many steps, on four or eight lanes.
#[inline(always)]
pub fn row(steps: usize, width: usize) -> &'static [u64] {
    static NARROW: RootRows<4> = RootRows::new();
    static WIDE: RootRows<8> = RootRows::new();
    if width == 4 {
        NARROW.0[place(steps)].as_flattened()
    } else {
        WIDE.0[place(steps)].as_flattened()
    }
}

/// The bits of the cosine and sine of so many steps, rounded to nearest.
pub const fn table_root(steps: usize) -> [u64; 2] {
    let [re, im] = const { &FIXED_ROOTS }[steps % STEPS];
    [to_double(re).to_bits(), to_double(im).to_bits()]
}

/// The cosine and sine of `2π·k/R` for each `k`, rounded to nearest.
pub const fn roots_of_order<const R: usize>() -> [[f64; 2]; R] {
    let mut roots = [[0.0; 2]; R];
    let mut k = 0;
    while k < R {
        let [re, im] = fixed_root(fraction(k, R));
        roots[k] = [to_double(re), to_double(im)];
        k += 1;
    }
    roots
}

const fn fraction(numerator: usize, denominator: usize) -> i128 {
    ONE * numerator as i128 / denominator as i128
}

const fn to_double(fixed: i128) -> f64 {
    fixed as f64 / ONE as f64
}

/// The cosine and sine of so many turns, each within 2^−86.
pub const fn fixed_root(turns: i128) -> [i128; 2] {
    let quarters = (turns >> (POINT - 2)) as usize;
    let angle = fixed_mul(TAU / 4, 4 * turns % ONE);
    // Taylor's series of e^(i·angle), times i^quarters. The angle is below π/2, so there are at
    // most 32 terms, each off by less than 20 units.
    let mut sums = [0; 4];
    let mut term = ONE;
    let mut degree = 0;
    while term != 0 {
        sums[(quarters + degree) % 4] += term;
        degree += 1;
        term = fixed_mul(term, angle) / degree as i128;
    }
    [sums[0] - sums[2], sums[1] - sums[3]]
}

/// Less than two units below the product, for factors below 2 in magnitude.
pub const fn fixed_mul(a: i128, b: i128) -> i128 {
    const HALF: u32 = POINT / 2;
    let (a_high, a_low) = (a >> HALF, a & ((1 << HALF) - 1));
    let (b_high, b_low) = (b >> HALF, b & ((1 << HALF) - 1));
    a_high * b_high + ((a_high * b_low + a_low * b_high) >> HALF)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Checks π and the series together: repeated multiplication must meet every root.
    #[test]
    fn roots_are_the_powers_of_the_first() {
        for order in [3, 5, 7, 9, 11, 13, STEPS] {
            let [cos, sin] = fixed_root(fraction(1, order));
            let [mut re, mut im] = [ONE, 0];
            for k in 1..=order {
                (re, im) = (
                    fixed_mul(re, cos) - fixed_mul(im, sin),
                    fixed_mul(re, sin) + fixed_mul(im, cos),
                );
                let root = fixed_root(fraction(k, order));
                assert!((re - root[0]).abs() + (im - root[1]).abs() < ONE >> 82, "{k}/{order}");
            }
        }
    }
}

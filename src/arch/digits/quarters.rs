//! Two levels of Karatsuba's method, with eight of their nine products side by side in the lanes.
//!
//! An operand is cut into quarters `a0` to `a3` of `d` digits each. Its nine factors are
//!
//! ```text
//! lane  0   1   2      3   4   5      6      7      apart
//!       a0  a1  a0+a1  a2  a3  a2+a3  a0+a2  a1+a3  a0+a1+a2+a3
//! ```
//!
//! Digits have 50 bits, so these sums need no carries. Transposed, the first eight become `d` *rows*,
//! which `abreast.rs` multiplies without moving a word between lanes. The ninth product is an
//! ordinary one. Transposed back, the columns of all nine are joined, and only then carried.
//!
//! # Range
//!
//! Let U be 2^52. The multiplier cuts each product of factors into a low half below U, and the rest.
//! If a column of the result has the low halves `E`, with their signs, and stands for the true sum of
//! products `C`, then `(C − E)/β` goes to the next one. Here `0 ≤ C/β < 4dβ = dU`.
//!
//! A column with `m` terms in one of the nine products has low halves within `±mU`. Its columns `t`
//! and `d + t` have `d` terms together, and a column of the result sums at most nine of either. So
//! `|E| < 9dU`, and every column is within `±(10d + 1)U`.

use super::{
    Number, abreast,
    carry::{Packer, SIGNED_LIMIT, Sink, Store},
    columns::Sums,
    digits_in, vectors_in,
};
use crate::{
    arch::{
        lanes::{ByteLanes, DigitLanes, Lanes, Madd, as_vectors, as_vectors_mut},
        named,
    },
    limb::Limb,
    memory,
};

const BITS: u32 = 50;

/// The longest operand.
pub const MAX_LIMBS: usize = 450;
const _: () = assert!((10 * quarter_digits(MAX_LIMBS) as u64 + 1) << 52 < SIGNED_LIMIT);

/// The digits in a quarter of so many limbs. [`interpolate`] needs a whole vector of them.
#[inline(always)]
const fn quarter_digits(limbs: usize) -> usize {
    let digits = (16 * limbs).div_ceil(BITS as usize);
    if digits < 8 { 8 } else { digits }
}

/// Both operands' rows, the sums that [`abreast`] keeps, and its columns. Then the same for the ninth
/// product, which keeps none.
#[inline(always)]
const fn buffers(limbs: usize) -> [usize; 7] {
    let digits = quarter_digits(limbs).next_multiple_of(8);
    [8 * digits, 8 * digits, 8 * digits, 16 * digits, digits, digits, 2 * digits]
}

/// The limbs of aligned scratch, if the long operand has so many.
#[inline(always)]
pub const fn scratch_len(limbs: usize) -> usize {
    let [x, y, own, columns, x_total, y_total, ninth] = buffers(limbs);
    x + y + own + columns + x_total + y_total + ninth
}

/// Writes `u × v`, or the `SQUARE` of `u`. It takes as long as if both had the longer length.
#[inline(never)]
pub fn mul<L: ByteLanes, const SQUARE: bool>(
    lanes: L,
    product: &mut [Limb],
    u: &[Limb],
    v: &[Limb],
    scratch: &mut [Limb],
) {
    let (len, lanes) = (u.len().max(v.len()), Madd::<L, BITS>(lanes));
    assert!(len <= MAX_LIMBS);
    lanes.run(
        named!(quarters),
        #[inline(always)]
        move || {
            let ([x, y, own, columns, x_total, y_total, ninth], _) =
                memory::carve(scratch, buffers(len));
            let (d, sink) = (quarter_digits(len), &mut Store::new(as_vectors_mut(ninth)));
            debug_assert!(4 * d >= digits_in::<Madd<L, BITS>>(len));
            let (own, columns) = (as_vectors_mut(own), as_vectors_mut(columns));
            let a = evaluate(lanes, as_vectors_mut(x), as_vectors_mut(x_total), u, d);
            let mut excess = None;
            if SQUARE {
                Sums::zero(lanes).square(a, 0..d.div_ceil(4), sink);
                abreast::square(lanes, columns, as_vectors(x), d);
            } else {
                let b = evaluate(lanes, as_vectors_mut(y), as_vectors_mut(y_total), v, d);
                Sums::zero(lanes).product(a, b, 0..d.div_ceil(4), sink);
                excess = Some(abreast::mul(lanes, columns, [as_vectors(x), as_vectors(y)], d, own));
            }
            interpolate(lanes, x, (columns, excess), ninth, d);
            let columns = &as_vectors(x)[..vectors_in::<Madd<L, BITS>>(product.len()).min(d)];
            Packer::signed(lanes, product).put_all(columns);
        },
    );
}

/// Writes the rows of an operand, of which those past `d` are of no use, and returns its ninth factor.
#[inline(always)]
fn evaluate<'a, L: ByteLanes>(
    lanes: Madd<L, BITS>,
    rows: &mut [L::Words],
    totals: &'a mut [L::Words],
    limbs: &[Limb],
    d: usize,
) -> Number<'a, Madd<L, BITS>> {
    let (zero, mut total) = (lanes.splat(0), lanes.splat(0));
    for (index, (rows, place)) in rows.as_chunks_mut().0.iter_mut().zip(&mut *totals).enumerate() {
        let mut a = [zero; 4];
        unroll!(Q in [0 1 2 3] {
            a[Q] = lanes.and(lanes.0.spread::<BITS>(limbs, Q * d, index), lanes.largest_digit());
        });
        let (low, high) = (lanes.add(a[0], a[1]), lanes.add(a[2], a[3]));
        let (even, odd) = (lanes.add(a[0], a[2]), lanes.add(a[1], a[3]));
        let mut factors = [a[0], a[1], low, a[2], a[3], high, even, odd];
        lanes.transpose(&mut factors);
        total = lanes.add(low, high);
        (*rows, *place) = (factors, total);
    }
    // The last vector of each quarter reaches into the next.
    totals[(d - 1) / 8] = lanes.add_in((2 << ((d - 1) % 8)) - 1, zero, total);
    Number { vectors: totals, digits: d }
}

/// Writes the `8d` columns of the product, from those of the eight and of the ninth.
#[inline(always)]
fn interpolate<L: ByteLanes>(
    lanes: Madd<L, BITS>,
    result: &mut [u64],
    (columns, excess): (&[L::Words], Option<abreast::Excess<'_, L::Words>>),
    ninth: &[u64],
    d: usize,
) {
    // The last vector of each piece spoils the start of the next, so the starts are written last.
    for first in (0..d.div_ceil(8)).rev().map(|index| 8 * index) {
        let [mut low, mut high] = abreast::finished(lanes, columns, excess, d, first);
        lanes.transpose(&mut low);
        lanes.transpose(&mut high);
        let ninth = [lanes.load(&ninth[first..]), lanes.load(&ninth[d + first..])];
        let lower = join(lanes, [low[0], high[0]], [low[2], high[2]], [low[1], high[1]]);
        let upper = join(lanes, [low[3], high[3]], [low[5], high[5]], [low[4], high[4]]);
        let sums = join(lanes, [low[6], high[6]], ninth, [low[7], high[7]]);
        unroll!(P in [0 1] {
            let pieces =
                join(lanes, [lower[P], lower[P + 2]], [sums[P], sums[P + 2]], [upper[P], upper[P + 2]]);
            unroll!(Q in [0 1 2 3] {
                lanes.store(&mut result[(P + 2 * Q) * d + first..], pieces[Q]);
            });
        });
    }
}

/// The four pieces of `lower + (sums − lower − upper)·X + upper·X²`, from the halves of each.
#[inline(always)]
fn join<L: Lanes>(
    lanes: L,
    lower: [L::Words; 2],
    sums: [L::Words; 2],
    upper: [L::Words; 2],
) -> [L::Words; 4] {
    let shared = lanes.sub(lower[1], upper[0]);
    let second = lanes.add(lanes.sub(sums[0], lower[0]), shared);
    [lower[0], second, lanes.sub(lanes.sub(sums[1], upper[1]), shared), upper[1]]
}

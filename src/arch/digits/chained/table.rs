//! AVX2 code with `mpn_mul`'s arguments, and the shapes that each takes.
//!
//! Each kernel keeps its scratch in its own frame. It has read both operands before it writes, so
//! they may overlap the product in any way.

use super::{
    pairs,
    passes::{BAND, Columns, DIAGONALS, PassSums, ROUNDS, SCHOOL_STEPS, row_for},
    school,
};
use crate::{
    arch::{
        Avx2, KernelName,
        digits::{
            Number,
            carry::{Packer, Sink},
        },
        lanes::{DigitLanes, Lanes, as_vectors_mut},
        limbs::raw::Kernel,
        named,
    },
    limb::Limb,
    memory,
};
use std::{
    arch::x86_64::__m256i,
    hint::{assert_unchecked, black_box},
    slice,
};

/// The limbs in one vector.
const LIMBS: usize = 3;

/// From this many vectors on, [`pairs`] is faster than the school method.
const PAIRS_FROM: usize = 7;

/// The most vectors in an operand of straight-line code. Beyond that a loop is about as fast.
const STRAIGHT: usize = 9;
/// The most vectors in an operand of a looping kernel.
const LOOPING: usize = 48;
/// The most for the smaller frame of [`pairs`], which is the one that operations meet.
const SHORT_PAIRS: usize = 14;

/// The limbs of scratch that a vector takes.
const VECTOR: usize = size_of::<__m256i>() / size_of::<Limb>();

/// The limbs of scratch for any kernel whose operands have at most so many vectors.
const fn frame(vectors: usize) -> usize {
    VECTOR * (2 * vectors + pairs::scratch_vectors(vectors))
}

/// Unpacks an operand of `N` vectors, or up to `SPARE` fewer, and returns it and the other scratch.
///
/// # Safety
///
/// `len` must be such a length, and that many limbs readable.
#[inline(always)]
unsafe fn unpack<const N: usize, const SPARE: usize>(
    lanes: Avx2,
    limbs: *const Limb,
    len: usize,
    scratch: &mut [__m256i],
) -> (&[__m256i], &mut [__m256i]) {
    // SAFETY: the contract above.
    let limbs = unsafe {
        assert_unchecked(LIMBS * (N - 1 - SPARE) < len && len <= LIMBS * N);
        slice::from_raw_parts(limbs, len)
    };
    const { assert!(N <= STRAIGHT) };
    let (vectors, scratch) = scratch.split_at_mut(N);
    unroll!(INDEX in [0 1 2 3 4 5 6 7 8] {
        if const { INDEX < N } {
            vectors[INDEX] = lanes.unpack(limbs, INDEX);
        }
    });
    (vectors, scratch)
}

/// Carries the first `len` vectors of a single pass straight from its rows.
#[inline(always)]
fn pack(lanes: Avx2, limbs: &mut [Limb], columns: Columns<'_>, len: usize) {
    let mut packer = Packer::new(lanes, limbs, 0);
    for index in 0..len {
        packer.put(columns.get(index));
    }
}

/// The same for straight-line code, in which `len` is a constant. Left to itself the compiler keeps a
/// loop for some lengths, and the whole product then takes a quarter longer.
#[inline(always)]
fn pack_unrolled(lanes: Avx2, limbs: &mut [Limb], columns: Columns<'_>, len: usize) {
    const { assert!(2 * STRAIGHT == 18) };
    let mut packer = Packer::new(lanes, limbs, 0);
    unroll!(INDEX in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17] {
        if (0..len).contains(&INDEX) {
            packer.put(columns.get(INDEX));
        }
    });
}

/// The same for tapered products, which are faster with a loop. Hiding its length keeps it one.
#[inline(always)]
fn pack_looping(lanes: Avx2, limbs: &mut [Limb], columns: Columns<'_>, len: usize) {
    let (mut packer, last) = (Packer::new(lanes, limbs, 0), len - 1);
    for index in 0..black_box(last).min(last) {
        packer.put(columns.get(index));
    }
    packer.put_last(columns.get(last));
}

/// Runs a kernel with its scratch.
#[inline(always)]
fn in_frame<const LEN: usize>(
    lanes: Avx2,
    name: impl KernelName,
    kernel: impl FnOnce(&mut [__m256i]),
) {
    lanes.shielded(
        name,
        #[inline(always)]
        move || {
            memory::in_this_frame::<LEN, _>(
                #[inline(always)]
                |scratch| kernel(as_vectors_mut(scratch)),
            )
        },
    );
}

/// Straight-line code for `M` vectors by `N`, or with [`pairs`] also by `N − 1`. `TAPERED` is for the
/// school method on operands with only one limb in their last vectors.
unsafe extern "C" fn straight<
    const M: usize,
    const N: usize,
    const SQUARE: bool,
    const TAPERED: bool,
>(
    out: *mut Limb,
    u: *const Limb,
    un: usize,
    v: *const Limb,
    vn: usize,
) -> Limb {
    // SAFETY: a kernel is handed out against a token, and called for its shape with operands and a
    // product that exist. The product's slice is made after the last use of the operands.
    unsafe {
        let lanes = Avx2::in_enabled_code();
        in_frame::<{ frame(STRAIGHT) }>(
            lanes,
            named!(unrolled),
            #[inline(always)]
            move |scratch| {
                let (un, vn) = if TAPERED { (LIMBS * M - 2, LIMBS * N - 2) } else { (un, vn) };
                let (a, scratch) = unpack::<M, 0>(lanes, u, un, scratch);
                let product = || slice::from_raw_parts_mut(out, un + if SQUARE { un } else { vn });
                if const { SQUARE } {
                    let (doubled, mut rows) = (&mut scratch[..N], PassSums::new(lanes));
                    school::double(lanes, doubled, a);
                    let columns = rows.square_band::<N>([doubled, a, a], 0..N);
                    // Each length takes the form that was measured to be faster on Zen 3.
                    match N {
                        7 | 8 => pack(lanes, product(), columns, 2 * N),
                        _ => pack_unrolled(lanes, product(), columns, 2 * N),
                    }
                } else if const { N < PAIRS_FROM } {
                    let (b, _) = unpack::<N, 0>(lanes, v, vn, scratch);
                    let mut rows = PassSums::new(lanes);
                    let columns = rows.straight_product::<M, N, true, TAPERED>(a, b);
                    if const { TAPERED } {
                        pack_looping(lanes, product(), columns, M + N - 1);
                    } else {
                        pack_unrolled(lanes, product(), columns, M + N);
                    }
                } else {
                    let (b, scratch) = unpack::<N, 1>(lanes, v, vn, scratch);
                    let columns = pairs::columns::<N>(lanes, a, b, scratch);
                    Packer::new(lanes, product(), 0).put_all(columns);
                }
            },
        );
        *out.add(un + vn - 1)
    }
}

/// Writes `a²` for at most [`ROUNDS`] vectors. Two passes suffice, and their columns are carried
/// straight from the rows.
#[inline(always)]
fn short_square(lanes: Avx2, product: &mut [Limb], a: &[__m256i], scratch: &mut [__m256i]) {
    const { assert!(ROUNDS <= 2 * BAND) };
    let (n, len) = (a.len(), product.len().div_ceil(LIMBS));
    let (doubled, mut near_rows) = (&mut scratch[..n], PassSums::new(lanes));
    let mut far_rows = PassSums::<{ row_for(2 * (ROUNDS - BAND)) }>::sized(lanes);
    school::double(lanes, doubled, a);
    let near = near_rows.square_band::<0>([doubled, a, a], 0..n);
    if n <= BAND {
        return pack(lanes, product, near, len);
    }
    let far = far_rows.square_band::<0>([doubled, doubled, &a[BAND..]], 0..n - BAND);
    let mut packer = Packer::new(lanes, product, 0);
    for index in 0..len {
        let mut columns = near.get(index);
        if (BAND..2 * n - BAND).contains(&index) {
            columns = lanes.add(columns, far.get(index - BAND));
        }
        packer.put(columns);
    }
}

/// The methods of [`looping`].
const SCHOOL: u8 = 0;
const SHORT_SQUARE: u8 = 1;
const LONG_SQUARE: u8 = 2;
const PAIRS: u8 = 3;

// Each has a frame that just fits it, since these are the largest on the caller's stack.
const BY_SCHOOL: Kernel = looping::<SCHOOL, { VECTOR * (DIAGONALS + 1) }>;
const BY_SHORT_SQUARE: Kernel = looping::<SHORT_SQUARE, { VECTOR * 2 * ROUNDS }>;
const BY_LONG_SQUARE: Kernel = looping::<LONG_SQUARE, { VECTOR * 4 * LOOPING }>;
const BY_SHORT_PAIRS: Kernel = looping::<PAIRS, { frame(SHORT_PAIRS) }>;
const BY_LONG_PAIRS: Kernel = looping::<PAIRS, { frame(LOOPING) }>;

/// A loop for `un ≥ vn`, or either order with [`PAIRS`], in `FRAME` limbs of scratch. [`SCHOOL`]
/// makes a single pass.
unsafe extern "C" fn looping<const METHOD: u8, const FRAME: usize>(
    out: *mut Limb,
    u: *const Limb,
    un: usize,
    v: *const Limb,
    vn: usize,
) -> Limb {
    let ((u, un), (v, vn)) =
        if METHOD == PAIRS && un < vn { ((v, vn), (u, un)) } else { ((u, un), (v, vn)) };
    // SAFETY: as in `straight`.
    unsafe {
        let lanes = Avx2::in_enabled_code();
        in_frame::<FRAME>(
            lanes,
            named!(rolled),
            #[inline(always)]
            move |scratch| {
                let (m, n) = (un.div_ceil(LIMBS), vn.div_ceil(LIMBS));
                let (a, scratch) = scratch.split_at_mut(m);
                let a = Number::unpack(lanes, a, slice::from_raw_parts(u, un), 0).vectors;
                let product = || slice::from_raw_parts_mut(out, un + vn);
                let len = (un + vn).div_ceil(LIMBS);
                if const { METHOD == SHORT_SQUARE } {
                    return short_square(lanes, product(), a, scratch);
                } else if const { METHOD == LONG_SQUARE } {
                    let columns = school::square_columns(lanes, a, 0..m, scratch);
                    return Packer::new(lanes, product(), 0).put_all(&columns[..len]);
                }
                let (b, scratch) = scratch.split_at_mut(n);
                let b = Number::unpack(lanes, b, slice::from_raw_parts(v, vn), 0).vectors;
                if const { METHOD == SCHOOL } {
                    pack(lanes, product(), PassSums::new(lanes).product(a, b, 0..m + n - 1), len);
                } else {
                    let columns = pairs::columns::<0>(lanes, a, b, scratch);
                    Packer::new(lanes, product(), 0).put_all(&columns[..len]);
                }
            },
        );
        *out.add(un + vn - 1)
    }
}

/// The kernel for `long ≥ short` limbs in that order, if there is one.
#[inline(always)]
pub fn kernel(lanes: Avx2, long: usize, short: usize, square: bool) -> Option<Kernel> {
    macro_rules! by_vectors {
        ($square:literal: $($vectors:literal)*) => { &[$(straight::<$vectors, $vectors, $square, false>),*] };
    }
    const PRODUCTS: &[Kernel] = by_vectors!(false: 4 5 6 7 8 9);
    const SQUARES: &[Kernel] = by_vectors!(true: 6 7 8 9);
    let (m, n) = (long.div_ceil(LIMBS), short.div_ceil(LIMBS));
    Some(match m {
        6..=STRAIGHT if square => SQUARES[m - 6],
        ..=ROUNDS if square => BY_SHORT_SQUARE,
        _ if square => return (m <= LOOPING).then_some(BY_LONG_SQUARE),
        5 if (long, short) == (13, 13) => straight::<5, 5, false, true>,
        6 if (long, short) == (16, 16) => straight::<6, 6, false, true>,
        6 if (long, short) == (16, 13) => straight::<6, 5, false, true>,
        6 if n == 5 => straight::<6, 5, false, false>,
        7 if n == 5 => straight::<7, 5, false, false>,
        4..=STRAIGHT if n == m || n + 1 == m && m >= PAIRS_FROM => PRODUCTS[m - 4],
        _ if n > PAIRS_FROM && 4 * m <= 5 * n => return pairs_kernel(lanes, long, short),
        _ if n <= SCHOOL_STEPS && m + n - 1 <= DIAGONALS && m <= LOOPING => BY_SCHOOL,
        _ => return None,
    })
}

/// The kernel for [`pairs`], if neither operand is long or half as long again as the other.
#[inline(always)]
pub fn pairs_kernel(_: Avx2, un: usize, vn: usize) -> Option<Kernel> {
    let (long, short) = (un.max(vn), un.min(vn));
    let kernel = if long <= LIMBS * SHORT_PAIRS { BY_SHORT_PAIRS } else { BY_LONG_PAIRS };
    (long <= LIMBS * LOOPING && 2 * long < 3 * short).then_some(kernel)
}

/// The lengths that [`try_low`] takes.
pub const LOW_LENS: std::ops::RangeInclusive<usize> = 17..=24;

/// Writes the low half of a balanced product if it has a kernel, and says whether it did.
#[inline]
pub fn try_low(lanes: Avx2, low: &mut [Limb], u: &[Limb], v: &[Limb]) -> bool {
    #[inline(always)]
    fn with<const N: usize>(lanes: Avx2, low: &mut [Limb], u: &[Limb], v: &[Limb]) {
        in_frame::<{ frame(STRAIGHT) }>(
            lanes,
            named!(low_half),
            #[inline(always)]
            move |scratch| {
                let len = low.len();
                assert!(len.div_ceil(LIMBS) == N && u.len() == len && v.len() == len);
                // SAFETY: as just asserted.
                let (a, scratch) = unsafe { unpack::<N, 0>(lanes, u.as_ptr(), len, scratch) };
                // SAFETY: likewise.
                let (b, _) = unsafe { unpack::<N, 0>(lanes, v.as_ptr(), len, scratch) };
                pack_unrolled(
                    lanes,
                    low,
                    PassSums::new(lanes).straight_product::<N, N, false, false>(a, b),
                    N,
                );
            },
        );
    }
    match low.len() {
        17..=18 => with::<6>(lanes, low, u, v),
        19..=21 => with::<7>(lanes, low, u, v),
        22..=24 => with::<8>(lanes, low, u, v),
        _ => return false,
    }
    true
}

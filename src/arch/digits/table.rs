//! IFMA code for the school method with `mpn_mul`'s arguments, and the shapes that each takes.

use super::{
    fixed, narrow,
    school::{self, FRAME_LIMBS},
};
use crate::{
    arch::{
        Avx512,
        lanes::{Madd, as_vectors_mut},
        limbs::raw::Kernel,
    },
    limb::{Limb, MAX_LIMBS},
    memory,
};
use std::{hint::assert_unchecked, slice};

/// Defines a [`Kernel`] for each `N`, whose `$body` may rely on `$shape`. It enables the features of
/// [`Avx512`] itself, since going through the token would cost a second call.
macro_rules! kernel {
    ($name:ident($lanes:ident, $product:ident, $u:ident: $un:ident, $v:ident: $vn:ident) if $shape:expr => $body:expr) => {
        #[target_feature(enable = "avx2,fma,bmi2,adx,avx512f,avx512dq,avx512bw,avx512vl,avx512ifma,avx512vbmi,avx512vbmi2")]
        unsafe extern "C" fn $name<const N: usize>($product: *mut Limb, $u: *const Limb, $un: usize, $v: *const Limb, $vn: usize) -> Limb {
            // SAFETY: a kernel is handed out against a token, and called for its shape with
            // operands and a product that exist and are apart.
            unsafe {
                assert_unchecked($shape);
                let $lanes = Madd::<_, 52>(std::mem::transmute::<(), Avx512>(()));
                let $product = slice::from_raw_parts_mut($product, $un + $vn);
                $body;
                *$product.get_unchecked($un + $vn - 1)
            }
        }
    };
}

kernel!(square(lanes, product, u: un, _v: vn) if un == vn && (shortest(N)..=N).contains(&un) =>
    fixed::mul::<_, N, true, false>(lanes, product, slice::from_raw_parts(u, un), &[]));
kernel!(balanced(lanes, product, u: un, v: vn) if (shortest(N)..=N).contains(&un) && vn <= un && vn >= narrowest(N) =>
    fixed::mul::<_, N, false, false>(lanes, product, slice::from_raw_parts(u, un), slice::from_raw_parts(v, vn)));
kernel!(by_short(lanes, product, u: un, v: vn) if vn == N && un >= N =>
    narrow::mul::<_, N>(lanes, product, slice::from_raw_parts(u, un), &*v.cast()));

kernel!(looping_square(lanes, product, u: un, _v: vn) if un == vn && (FIRST_LONG..=N).contains(&un) =>
memory::in_this_frame::<FRAME_LIMBS, _>(#[inline(always)] |scratch| {
    school::square(lanes, product, 0, slice::from_raw_parts(u, un), as_vectors_mut(scratch));
}));
kernel!(looping(lanes, product, u: un, v: vn) if un >= vn && (FIRST_SHORT..=N).contains(&vn) =>
memory::in_this_frame::<FRAME_LIMBS, _>(#[inline(always)] |scratch| {
    let (u, v) = (slice::from_raw_parts(u, un), slice::from_raw_parts(v, vn));
    school::mul(lanes, product, 0, u, v, as_vectors_mut(scratch));
}));

/// The longest short operand, and square, for which [`FRAME_LIMBS`] are scratch enough.
const LOOPING: usize = 78;
const LOOPING_SQUARE: usize = 390;
const _: () = {
    type Lanes = Madd<Avx512, 52>;
    assert!(8 * school::scratch_vectors::<Lanes>(MAX_LIMBS, LOOPING) <= FRAME_LIMBS);
    assert!(8 * super::vectors_in::<Lanes>(LOOPING_SQUARE) <= FRAME_LIMBS);
};

/// The shortest long operand that may be padded to `len` limbs.
#[inline(always)]
const fn shortest(len: usize) -> usize {
    len - len / 13
}

/// The shortest short operand for which padding to `len` limbs costs less than a loop.
#[inline(always)]
const fn narrowest(len: usize) -> usize {
    len - if len < 26 { len / 3 } else { 6 }
}

/// The kernels for one length of the long operand.
#[derive(Clone, Copy)]
struct Fixed {
    narrowest: usize,
    square: Kernel,
    balanced: Kernel,
}

/// Gives each length from `shortest` of the first on the smallest kernels that take it.
macro_rules! by_long {
    ($($len:literal)*) => {{
        let sizes = [$(($len, Fixed { narrowest: narrowest($len), square: square::<$len>, balanced: balanced::<$len> })),*];
        let (mut table, mut long, mut size) = ([sizes[0].1; _], FIRST_LONG, 0);
        while size < sizes.len() {
            assert!(long >= shortest(sizes[size].0));
            table[long - FIRST_LONG] = sizes[size].1;
            size += (long == sizes[size].0) as usize;
            long += 1;
        }
        assert!(long == FIRST_LONG + table.len());
        table
    }};
}

macro_rules! by_short {
    ($($len:literal)*) => { [$(by_short::<$len>),*] };
}

const FIRST_LONG: usize = 6;
static BY_LONG: [Fixed; 37] = by_long!(6 7 8 9 10 11 13 14 16 17 19 21 22 24 26 29 32 34 36 39 42);
const FIRST_SHORT: usize = 2;
static BY_SHORT: [Kernel; 12] = by_short!(2 3 4 5 6 7 8 9 10 11 12 13);

/// The kernel for `long ≥ short` limbs in that order, if there is one.
#[inline(always)]
pub fn kernel(_: Avx512, long: usize, short: usize, square: bool) -> Option<Kernel> {
    match BY_LONG.get(long.wrapping_sub(FIRST_LONG)) {
        Some(fixed) if square => Some(fixed.square),
        Some(fixed) if short >= fixed.narrowest => Some(fixed.balanced),
        _ if square => (FIRST_LONG..=LOOPING_SQUARE)
            .contains(&long)
            .then_some(looping_square::<LOOPING_SQUARE>),
        _ if !(FIRST_SHORT..=LOOPING).contains(&short) => None,
        _ => Some(BY_SHORT.get(short - FIRST_SHORT).copied().unwrap_or(looping::<LOOPING>)),
    }
}

/// Writes the product if there is a kernel for it, and says whether there was.
#[inline(always)]
pub fn try_mul(
    lanes: Avx512,
    product: &mut [Limb],
    long: &[Limb],
    short: &[Limb],
    square: bool,
) -> bool {
    let (un, vn) = (long.len(), short.len());
    assert!(un >= vn && product.len() == un + vn && (un == vn || !square));
    // SAFETY: the kernel is for this shape, and the slices have its lengths.
    let run = |kernel: Kernel| unsafe {
        kernel(product.as_mut_ptr(), long.as_ptr(), un, short.as_ptr(), vn)
    };
    kernel(lanes, un, vn, square).map(run).is_some()
}

/// Writes the low half of a balanced product if there is a kernel for it, and says whether there was.
#[inline]
pub fn try_low(lanes: Avx512, low: &mut [Limb], u: &[Limb], v: &[Limb]) -> bool {
    assert!(u.len() == low.len() && v.len() == low.len());
    macro_rules! by_len {
        ($($shortest:literal..=$len:literal),*) => {
            match low.len() {
                $($shortest..=$len => lanes.enable(#[inline(always)] move || {
                    // SAFETY: as matched and asserted above.
                    unsafe { assert_unchecked(($shortest..=$len).contains(&low.len()) && u.len() == low.len() && v.len() == low.len()) };
                    fixed::mul::<_, $len, false, true>(Madd::<_, 52>(lanes), low, u, v);
                }),)*
                _ => return false,
            }
        };
    }
    by_len!(7..=13, 14..=19, 20..=26, 27..=32, 33..=39);
    true
}

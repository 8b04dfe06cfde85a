//! IFMA code for the school method with `mpn_mul`'s arguments, and the shapes that each takes.
//!
//! Every shape of up to [`constant_time::MAX_LEN`] limbs has a kernel here, and none of those has a
//! branch or an address that depends on the operands' values.

use super::{
    carry::Packer,
    constant_time::{self, AllColumns},
    fixed, narrow, quarters, school,
};
use crate::{
    arch::{
        Avx512, Backend, compiled_for_avx512,
        lanes::{Lanes, Madd, as_vectors_mut},
        limbs::raw::{self, Kernel},
        named,
    },
    limb::{Limb, MAX_LIMBS},
    memory::{self, FRAME_LIMBS},
};
use std::{hint::assert_unchecked, slice};

/// Defines a [`Kernel`] for each `N`, whose `$body` may rely on `$shape`. It is itself compiled for
/// [`Avx512`], since going through [`Lanes::run`] would cost a second call.
///
/// `$product` makes the product's slice. The body calls it when it has finished with the operands,
/// unless the kernel is marked `apart`, and so has tested that they do not overlap.
macro_rules! kernel {
    ($name:ident($lanes:ident, $product:ident, $u:ident, $v:ident $(; $apart:ident)?)
        if |$un:ident, $vn:ident| $shape:expr => $body:expr) => {
        compiled_for_avx512! { unsafe extern "C" fn $name<const N: usize>(out: *mut Limb, u: *const Limb, $un: usize, v: *const Limb, $vn: usize) -> Limb {
            // SAFETY: a kernel is handed out against a token, and called for its shape with
            // operands and a product that exist. Slices that overlap are never in use together.
            unsafe {
                assert_unchecked($shape);
                $(let $apart = !raw::overlaps(out, $un + $vn, [(u, $un), (v, $vn)]);
                if !$apart {
                    return raw::on_copies(out, u, $un, v, $vn, $name::<N>);
                })?
                let $lanes = Madd::<_, 52>(Avx512::in_enabled_code());
                let ($u, $v) = (slice::from_raw_parts(u, $un), slice::from_raw_parts(v, $vn));
                let $product = || slice::from_raw_parts_mut(out, $un + $vn);
                $body;
                *out.add($un + $vn - 1)
            }
        } }
    };
}

kernel!(square(lanes, product, u, _v) if |un, vn| un == vn && (shortest(N)..=N).contains(&un) =>
    write_fixed::<N, true>(lanes, fixed::unpack::<_, N, true>(lanes, u, &[]), product()));
kernel!(balanced(lanes, product, u, v) if |un, vn| (shortest(N)..=N).contains(&un) && vn <= un && vn >= narrowest(N) =>
    write_fixed::<N, false>(lanes, fixed::unpack::<_, N, false>(lanes, u, v), product()));
kernel!(by_short(lanes, product, u, v; apart) if |un, vn| vn == N && un >= N =>
    narrow::mul::<_, N>(lanes, u, &*v.as_ptr().cast(), &mut Packer::new(lanes, product(), 0)));
kernel!(nine_by(lanes, product, u, v) if |un, vn| un == 9 && vn == N =>
    narrow_columns::<9, N>(lanes, u, v).pack::<7>(product()));
kernel!(ten_by(lanes, product, u, v) if |un, vn| un == 10 && vn == N =>
    narrow_columns::<10, N>(lanes, u, v).pack::<8>(product()));

kernel!(looping_square(lanes, product, u, _v; apart) if |un, vn| un == vn && (FIRST_LONG..=N).contains(&un) =>
memory::in_this_frame::<FRAME_LIMBS, _>(#[inline(always)] |scratch| {
    school::square(lanes, product(), 0, u, as_vectors_mut(scratch));
}));
kernel!(looping(lanes, product, u, v; apart) if |un, vn| un >= vn && (FIRST_SHORT..=N).contains(&vn) =>
memory::in_this_frame::<FRAME_LIMBS, _>(#[inline(always)] |scratch| {
    school::mul(lanes, product(), 0, u, v, as_vectors_mut(scratch));
}));

kernel!(square_by_quarters(lanes, product, u, _v; apart) if |un, vn| un == vn && un <= N =>
memory::in_this_frame::<{ quarters::scratch_len(FRAMED_QUARTERS) }, _>(#[inline(always)] |scratch| {
    quarters::mul::<_, true>(lanes.0, product(), u, u, scratch);
}));
kernel!(by_quarters(lanes, product, u, v; apart) if |un, vn| un <= N && vn <= N =>
memory::in_this_frame::<{ quarters::scratch_len(FRAMED_QUARTERS) }, _>(#[inline(always)] |scratch| {
    quarters::mul::<_, false>(lanes.0, product(), u, v, scratch);
}));

type IfmaLanes = Madd<Avx512, 52>;

#[inline(always)]
fn write_fixed<const N: usize, const SQUARE: bool>(
    lanes: IfmaLanes,
    operands: fixed::Unpacked<IfmaLanes>,
    product: &mut [Limb],
) {
    if const { N <= constant_time::MAX_LEN } {
        let mut columns = AllColumns::new(lanes.0);
        fixed::mul::<_, N, SQUARE, false>(lanes, operands, &mut columns);
        columns.pack::<N>(product);
    } else {
        fixed::mul::<_, N, SQUARE, false>(lanes, operands, &mut Packer::new(lanes, product, 0));
    }
}

#[inline(always)]
fn narrow_columns<const UN: usize, const VN: usize>(
    lanes: IfmaLanes,
    u: &[Limb],
    v: &[Limb],
) -> AllColumns {
    let mut columns = AllColumns::new(lanes.0);
    let short = v.first_chunk::<VN>().expect("the kernel is for this length");
    narrow::mul(lanes, &u[..UN], short, &mut columns);
    columns
}

/// The longest short operand, and square, for which [`FRAME_LIMBS`] are scratch enough.
const LOOPING: usize = 78;
const LOOPING_SQUARE: usize = 390;
const _: () = {
    assert!(8 * school::scratch_vectors::<IfmaLanes>(MAX_LIMBS, LOOPING) <= FRAME_LIMBS);
    assert!(8 * super::vectors_in::<IfmaLanes>(LOOPING_SQUARE) <= FRAME_LIMBS);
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

/// A table by the length of the long operand. Each length gets the kernels for the smallest listed
/// length that it can be padded to.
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
pub fn kernel(lanes: Avx512, long: usize, short: usize, square: bool) -> Option<Kernel> {
    match BY_LONG.get(long.wrapping_sub(FIRST_LONG)) {
        Some(fixed) if square => Some(fixed.square),
        Some(fixed) if short >= fixed.narrowest => Some(fixed.balanced),
        _ if long <= constant_time::MAX_LEN => Some(small_kernel(lanes, long, short, square)),
        _ if square => (long <= LOOPING_SQUARE).then_some(looping_square::<LOOPING_SQUARE>),
        _ if !(FIRST_SHORT..=LOOPING).contains(&short) => None,
        _ => Some(BY_SHORT.get(short - FIRST_SHORT).copied().unwrap_or(looping::<LOOPING>)),
    }
}

/// A constant-time kernel for a small shape that is too short or too lopsided to be padded. Digits
/// repay their unpacking on only three of those.
#[inline(never)]
fn small_kernel(lanes: Avx512, long: usize, short: usize, square: bool) -> Kernel {
    match (long, short) {
        (9, 5) => nine_by::<5>,
        (10, 5) => ten_by::<5>,
        (10, 6) => ten_by::<6>,
        _ => raw::kernel(Backend::Avx512Ifma(lanes), long, short, square),
    }
}

/// The longest operand for which the scratch of [`quarters`] is in a kernel's frame, of 14 KiB.
const FRAMED_QUARTERS: usize = 125;

#[inline(always)]
pub fn quarters_kernel(_: Avx512, long: usize, square: bool) -> Option<Kernel> {
    (long <= FRAMED_QUARTERS).then_some(match square {
        true => square_by_quarters::<FRAMED_QUARTERS>,
        false => by_quarters::<FRAMED_QUARTERS>,
    })
}

/// The lengths that [`try_low`] takes.
pub const LOW_LENS: std::ops::RangeInclusive<usize> = 7..=39;

/// Writes the low half of a balanced product if it has a kernel, and says whether it did.
#[inline]
pub fn try_low(lanes: Avx512, low: &mut [Limb], u: &[Limb], v: &[Limb]) -> bool {
    assert!(u.len() == low.len() && v.len() == low.len());
    macro_rules! by_len {
        ($($shortest:literal..=$len:literal),*) => {
            match low.len() {
                $($shortest..=$len => lanes.run(named!(low_half), #[inline(always)] move || {
                    // SAFETY: as matched and asserted above.
                    unsafe { assert_unchecked(($shortest..=$len).contains(&low.len()) && u.len() == low.len() && v.len() == low.len()) };
                    let (lanes, operands) = (Madd(lanes), fixed::unpack::<IfmaLanes, $len, false>(Madd(lanes), u, v));
                    fixed::mul::<IfmaLanes, $len, false, true>(lanes, operands, &mut Packer::new(lanes, low, 0));
                }),)*
                _ => return false,
            }
        };
    }
    by_len!(7..=13, 14..=19, 20..=26, 27..=32, 33..=39);
    true
}

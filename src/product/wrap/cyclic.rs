//! The product modulo B^n − 1.
//!
//! The NTT gives it directly. Otherwise an even n = 2h splits, as B^n − 1 = (B^h − 1)(B^h + 1): from
//! the residues `minus` and `plus` modulo the two factors, the result is
//!
//! ```text
//! plus + (B^h + 1)·t,   where t = (minus − plus)/2 mod B^h − 1.
//! ```
//!
//! Repeating that on `minus` leaves negacyclic products of n/2, n/4, … limbs. Together they cost a
//! third of the whole product by the school method, and half by Karatsuba's or by a transform.
//!
//! Until the very end, zero may stand as B^n − 1.

use super::{
    engine::{self, Engine, ntt_len},
    long_operands, negacyclic, reduced_shape, wrapped_parts,
};
use crate::{
    algorithm::{
        Algorithm, complex_fft,
        ntt::wrapped::{self, Wrap},
        schoenhage_strassen,
    },
    arch::Backend,
    dispatch::Auto,
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    nat,
    product::{
        scan,
        thresholds::{Thresholds, first_transform},
    },
    tuning::Tuning,
};

pub use super::small::try_mul as try_small;

/// Further halvings than this leave too little to matter.
const USEFUL_SPLITS: u32 = 4;
/// GMP counts on this length being its own `next_len`.
const KEPT_LEN: usize = 2048;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
    /// The whole product, folded.
    Whole,
    Split,
    Ntt,
}

/// The least length from `n` up that suits `mul`. It is monotone, keeps 2048, and is `n` or at
/// most 1.5 n − 2: GMP needs all three.
pub fn next_len(backend: Backend, n: usize) -> usize {
    let tuning = Tuning::of(backend);
    let (fft, (fermat, ntt)) = (tuning.complex_fft, engine::large_thresholds(backend, tuning));
    let shortest_split = Thresholds::of(backend).cyclic_split;
    if n < shortest_split {
        return n;
    }
    let split_len =
        |n: usize| n.next_multiple_of(1 << (2 * n / shortest_split).ilog2().min(USEFUL_SPLITS));
    let fft_len = |n: usize| {
        let next = |half| complex_fft::negacyclic::next_len(backend, half);
        // The odd part of the length is left to a whole product, which must be a small one.
        std::iter::successors(next(n.div_ceil(2)), |half| next(half + 1))
            .find(|half| half >> half.trailing_zeros() <= (half / 8).max(64))
            .map_or_else(|| ntt_len(n), |half| 2 * half)
    };
    let fermat_len = |n: usize| 8 * schoenhage_strassen::negacyclic::next_len(n.div_ceil(8));
    let len = engine::next_len(
        n,
        [
            (0, &split_len),
            (fft.product.saturating_mul(4) / 3 + 4, &fft_len),
            (fermat.product.saturating_mul(4), &fermat_len),
            (ntt.product.saturating_mul(2), &ntt_len),
        ],
    );
    if n <= KEPT_LEN { len.min(KEPT_LEN) } else { len }
}

/// The algorithm that does most of the work.
#[cfg_attr(not(feature = "internals"), allow(dead_code))]
pub fn algorithm_for(auto: &Auto<'_>, n: usize, shape: Shape) -> Algorithm {
    let (reduced, half) = (reduced_shape(n, shape), reduced_shape(n.div_ceil(2), shape));
    match method(auto, n, reduced) {
        Method::Whole => auto.algorithm_for(reduced),
        Method::Split => Engine::choose(auto, n / 2, half)
            .map_or_else(|| auto.algorithm_for(half), Engine::algorithm),
        Method::Ntt => Algorithm::Ntt,
    }
}

pub fn scratch_len(auto: &Auto<'_>, n: usize, shape: Shape) -> usize {
    match lean_block(auto, n, shape) {
        Some(block) => scan::scratch_len(auto, block, shape),
        None => fastest_scratch_len(&auto.unlimited(), n, shape),
    }
}

/// Writes the least residue modulo B^n − 1, where n is the length of `residue`.
#[inline]
pub fn mul(auto: &Auto<'_>, residue: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
    match lean_block(auto, residue.len(), operands.shape()) {
        Some(block) => mul_in_blocks(auto, block, residue, operands, scratch),
        None => mul_fastest(&auto.unlimited(), residue, operands, scratch),
    }
    make_least(residue);
}

#[inline]
fn lean_block(auto: &Auto<'_>, n: usize, shape: Shape) -> Option<usize> {
    scan::block_if_over(auto, shape, |auto| fastest_scratch_len(auto, n, shape))
}

/// For operands of at most n limbs.
#[inline]
fn method(auto: &Auto<'_>, n: usize, shape: Shape) -> Method {
    let (half, thresholds) = (n / 2, Thresholds::of(auto.backend));
    if n < thresholds.cyclic_split || !n.is_multiple_of(2) || shape.product_len() <= n + n / 8 {
        return Method::Whole;
    }
    let first = first_transform(auto.tuning, shape);
    if half >= first / 2 {
        let split = Engine::choose(auto, half, reduced_shape(half, shape)).is_some();
        let direct = !split || half >= auto.tuning.ntt.of(shape);
        if direct && Engine::choose(auto, n, shape) == Some(Engine::Ntt) {
            return Method::Ntt;
        } else if split {
            return Method::Split;
        }
    }
    // Two whole products of half the length cost as much as one transform.
    let gains = half < first.saturating_add(first / 4)
        && splitting_gains(thresholds, n, shape.long, shape.short);
    if gains { Method::Split } else { Method::Whole }
}

/// Whether splitting pays below the range of the transforms. The products that it leaves take about
/// 1.5 h² steps, and its folds eat the whole gain at the threshold.
#[inline(always)]
pub(super) fn splitting_gains(thresholds: &Thresholds, n: usize, un: usize, vn: usize) -> bool {
    n >= thresholds.cyclic_split
        && n.is_multiple_of(2)
        && 8 * un * vn >= (3 * n + 5 * thresholds.cyclic_split) * n
}

fn fastest_scratch_len(auto: &Auto<'_>, n: usize, shape: Shape) -> usize {
    let reduced = reduced_shape(n, shape);
    let multiplying = match method(auto, n, reduced) {
        Method::Whole if reduced.product_len() <= n => auto.scratch_len(reduced),
        Method::Whole => reduced.product_len() + auto.scratch_len(reduced),
        Method::Split => negacyclic::fastest_scratch_len(auto, n / 2, reduced)
            .max(fastest_scratch_len(auto, n / 2, reduced)),
        Method::Ntt => wrapped::scratch_len(auto.ntt(), Wrap::Cyclic, n, shape.square),
    };
    long_operands(n, shape) * n + multiplying
}

fn mul_fastest(
    auto: &Auto<'_>,
    residue: &mut [Limb],
    operands: Operands<'_>,
    mut scratch: &mut [Limb],
) {
    let (backend, n) = (auto.backend, residue.len());
    let u = reduced(backend, n, operands.long, &mut scratch);
    let v = if operands.square { u } else { reduced(backend, n, operands.short, &mut scratch) };
    let operands = operands.part(u, v);
    let len = operands.shape().product_len();
    match method(auto, n, operands.shape()) {
        Method::Whole if len <= n => {
            auto.mul(&mut residue[..len], operands, scratch);
            residue[len..].fill(0);
        }
        Method::Whole => {
            let (product, scratch) = scratch.split_at_mut(len);
            auto.mul(product, operands, scratch);
            reduce(backend, residue, product);
        }
        Method::Split => {
            negacyclic::mul_fastest(auto, &mut residue[..=n / 2], operands, scratch);
            let plus_top = residue[n / 2];
            mul_fastest(auto, &mut residue[n / 2..], operands, scratch);
            join(backend, residue, plus_top);
        }
        Method::Ntt => {
            let top = wrapped::mul(auto.ntt(), Wrap::Cyclic, residue, operands, scratch);
            let carry = wrapped::add_signed(residue, top);
            add_around(residue, carry as Limb);
        }
    }
}

/// Joins the residue modulo B^h + 1, which is the low half of `residue` and `plus_top`, with that
/// modulo B^h − 1 in the high half.
#[inline]
pub(super) fn join(backend: Backend, residue: &mut [Limb], plus_top: Limb) {
    let half = residue.len() / 2;
    let (plus, t) = residue.split_at_mut(half);

    // B^half counts as 1 here. If `plus_top` is set, the rest of `plus` is 0 and makes no borrow.
    let borrow = nat::sub_assign(backend, t, plus) + plus_top;
    if nat::sub_limb(t, borrow) != 0 {
        nat::sub_limb(t, 1);
    }
    t[half - 1] |= nat::shr_assign(backend, t, 1);

    let carry = nat::add_assign(backend, plus, t) + plus_top;
    let carry = nat::add_limb(t, carry);
    add_around(residue, carry);
}

#[cold]
fn mul_in_blocks(
    auto: &Auto<'_>,
    block: usize,
    residue: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
) {
    let (n, len, mut carries) = (residue.len(), operands.shape().product_len(), 0);
    residue.fill(0);
    scan::mul(auto, block, len, operands, scratch, &mut |offset, limbs| {
        for (_, start, part) in wrapped_parts(n, offset, limbs) {
            carries += nat::add_assign(auto.backend, &mut residue[start..], part);
        }
    });
    add_around(residue, carries);
}

/// `u`, or its residue if it has more than n limbs.
#[inline]
fn reduced<'a, 's: 'a>(
    backend: Backend,
    n: usize,
    u: &'a [Limb],
    scratch: &mut &'s mut [Limb],
) -> &'a [Limb] {
    if u.len() <= n {
        return u;
    }
    let residue = scratch.split_off_mut(..n).expect("planned scratch");
    reduce(backend, residue, u);
    residue
}

/// The sum of `u`'s pieces of n limbs.
#[inline(always)]
pub(super) fn reduce(backend: Backend, residue: &mut [Limb], u: &[Limb]) {
    let n = residue.len();
    let Some((first, rest)) = u.split_at_checked(n) else {
        residue[..u.len()].copy_from_slice(u);
        return residue[u.len()..].fill(0);
    };
    let (second, rest) = rest.split_at(n.min(rest.len()));
    let mut carries = nat::add(backend, residue, first, second);
    if !rest.is_empty() {
        carries +=
            rest.chunks(n).map(|piece| nat::add_assign(backend, residue, piece)).sum::<Limb>();
    }
    add_around(residue, carries);
}

/// Adds `carries`, which left the top, at the bottom. After one more carry there is room.
#[inline]
fn add_around(residue: &mut [Limb], carries: Limb) {
    if nat::add_limb(residue, carries) != 0 {
        nat::add_limb(residue, 1);
    }
}

#[inline]
pub(super) fn make_least(residue: &mut [Limb]) {
    if residue.iter().all(|&limb| limb == Limb::MAX) {
        residue.fill(0);
    }
}

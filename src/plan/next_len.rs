//! The lengths n at which a product modulo B^n ± 1 is fast.
//!
//! Callers size their buffers by them, so they follow the built-in tuning and never a file. The
//! functions are monotone, return n or at most 1.5 n − 2, and map each result to itself.

use crate::{
    algorithm::{complex_fft, fft_ntt, ntt, schoenhage_strassen},
    arch::Backend,
    multiplier::Shape,
    tuning::Tuning,
};

/// B^n − 1 is split into two factors at most this many times. The part that is then left is too
/// small to matter.
const USEFUL_SPLITS: u32 = 4;
/// GMP's code relies on `cyclic` returning this length unchanged.
const KEPT_LEN: usize = 2048;

/// For B^n − 1.
pub fn cyclic(backend: Backend, n: usize) -> usize {
    let tuning = Tuning::builtin(backend);
    let (fermat, ntt) = tuning.large_wraps(Shape::product(n, n));
    if n < tuning.cyclic_split {
        return n;
    }
    // `fft-ntt` wraps only modulo the factor B^(n/2) + 1.
    let large_len =
        |n: usize| nearest_large(n, hybrid_len(backend, n.div_ceil(2)).map(|half| 2 * half));
    let split_len = |n: usize| {
        n.next_multiple_of(1 << (2 * n / tuning.cyclic_split).ilog2().min(USEFUL_SPLITS))
    };
    let fft_len = |n: usize| {
        let next = |half| complex_fft::next_wrapping_len(backend, half);
        // The odd part of the length is left to a whole product, which must be a small one.
        std::iter::successors(next(n.div_ceil(2)), |half| next(half + 1))
            .find(|half| half >> half.trailing_zeros() <= (half / 8).max(64))
            .map_or_else(|| large_len(n), |half| 2 * half)
    };
    let fermat_len = |n: usize| 8 * schoenhage_strassen::next_wrapping_len(n.div_ceil(8));
    let fft = tuning.complex_fft.product * 4 / 3 + 4;
    let len = by_range(
        n,
        [(0, &split_len), (fft, &fft_len), (4 * fermat, &fermat_len), (2 * ntt, &large_len)],
    );
    if n <= KEPT_LEN { len.min(KEPT_LEN) } else { len }
}

/// For B^n + 1.
pub fn negacyclic(backend: Backend, n: usize) -> usize {
    let tuning = Tuning::builtin(backend);
    let (fermat, ntt) = tuning.large_wraps(Shape::product(n, n));
    let large_len = |n: usize| of_large(backend, n);
    let fft_len = |n| complex_fft::next_wrapping_len(backend, n).unwrap_or_else(|| large_len(n));
    let (fft, fermat_len) =
        (tuning.complex_fft.product / 3 * 2 + 2, schoenhage_strassen::next_wrapping_len);
    by_range(n, [(0, &|n| n), (fft, &fft_len), (2 * fermat, &fermat_len), (2 * ntt, &large_len)])
}

/// For B^n + 1 by a large transform, which needs less memory than the complex FFT.
pub fn of_large(backend: Backend, n: usize) -> usize {
    nearest_large(n, hybrid_len(backend, n))
}

/// The least length from `n` up that suits the method in whose range it falls.
///
/// `ranges` holds the length from which each method is used, the last one taking precedence, and
/// its own monotone rounding. Where one range ends, the lengths on either side are both candidates,
/// so that the result is monotone and is its own next length.
fn by_range(n: usize, ranges: [(usize, &dyn Fn(usize) -> usize); 4]) -> usize {
    let current = ranges.iter().rposition(|&(start, _)| start <= n).unwrap_or(0);
    let (start, round) = ranges[current];
    if start > 0
        && 2 * n < 3 * start
        && let earlier = by_range(start - 1, ranges)
        && earlier >= n
    {
        return earlier;
    }
    let own = round(n);
    let later = ranges[current + 1..].iter().filter(|&&(start, _)| start < own);
    later.map(|&(start, round)| round(start)).fold(own, usize::min)
}

/// The least length from `n` up at which `fft-ntt` wraps, if the back end takes it there.
fn hybrid_len(backend: Backend, n: usize) -> Option<usize> {
    let is_taken =
        |len: &usize| Tuning::builtin(backend).prefers_fft_ntt(Shape::product(len / 2, len / 2));
    fft_ntt::next_wrapping_len(backend, n).filter(is_taken)
}

/// The least length from `n` up that the NTT takes, or `of_hybrid` if that is less. From 1.5 n on that
/// would hardly beat the whole product, so then it is `n` itself. The margin is for GMP: at 1.5 n − 1
/// its `mpn_ni_invertappr` would call `mpn_add_nc` with a length of 0.
fn nearest_large(n: usize, of_hybrid: Option<usize>) -> usize {
    let lens = ntt::next_wrapping_len(n).into_iter().chain(of_hybrid);
    lens.min().filter(|len| 2 * len + 3 < 3 * n).unwrap_or(n)
}

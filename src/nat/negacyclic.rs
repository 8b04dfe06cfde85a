//! Least residues modulo B^n + 1. Each has n + 1 limbs, and only B^n, which is −1, uses the last.

use super::cyclic;
use super::linear as nat;
use crate::{arch::Backend, limb::Limb, tuning::kernels::folds_by_columns};

/// Makes `residue` the least residue of its first n limbs plus `excess`·B^n.
#[inline]
pub fn normalize(residue: &mut [Limb], excess: i64) {
    let (low, top) = residue.split_at_mut(residue.len() - 1);
    // The usual case, without a branch on the excess, which is a coin toss.
    if let Some(lowest) = low[0].checked_sub_signed(excess) {
        (low[0], top[0]) = (lowest, 0);
        return;
    }
    let mut owed = excess > 0 && nat::sub_limb(low, excess.unsigned_abs()) != 0;
    if excess < 0 && nat::add_limb(low, excess.unsigned_abs()) != 0 {
        // The carry is worth −1.
        owed = nat::sub_limb(low, 1) != 0;
    }
    // A borrow is worth +1.
    top[0] = if owed { nat::add_limb(low, 1) } else { 0 };
}

/// `residue = u mod (B^n + 1)`: the alternating sum of `u`'s pieces of n limbs.
#[inline]
pub fn reduce(backend: Backend, residue: &mut [Limb], u: &[Limb]) {
    let n = residue.len() - 1;
    let low = &mut residue[..n];
    if u.len() <= n {
        low[..u.len()].copy_from_slice(u);
        return residue[u.len()..].fill(0);
    }
    let (first, rest) = u.split_at(n);
    let (second, mut rest) = rest.split_at(n.min(rest.len()));
    if !rest.is_empty() && folds_by_columns(n, u.len()) {
        return by_columns(residue, u);
    }
    let mut excess = -(nat::sub(backend, low, first, second) as i64);
    let mut adding = true;
    while !rest.is_empty() {
        let piece;
        (piece, rest) = rest.split_at(n.min(rest.len()));
        if adding {
            excess += nat::add_assign(backend, low, piece) as i64;
        } else {
            excess -= nat::sub_assign(backend, low, piece) as i64;
        }
        adding = !adding;
    }
    normalize(residue, excess);
}

/// The same for so short a modulus that a call for each piece would cost more than its sum.
#[inline(never)]
fn by_columns(residue: &mut [Limb], u: &[Limb]) {
    let (n, mut excess) = (residue.len() - 1, 0);
    for (at, limb) in residue[..n].iter_mut().enumerate() {
        let [added, subtracted] =
            [at, at + n].map(|from| cyclic::column_sum(u, from, 2 * n) as i128);
        let sum = added - subtracted + excess;
        (*limb, excess) = (sum as Limb, sum >> 64);
    }
    normalize(residue, excess as i64);
}

/// `residue = −residue`
pub fn negate(residue: &mut [Limb]) {
    let n = residue.len() - 1;
    let excess = nat::negate(&mut residue[..n]) + residue[n];
    normalize(residue, -(excess as i64));
}

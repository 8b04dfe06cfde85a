//! Residues modulo B^n − 1, in n limbs. Zero may stand as B^n − 1 until [`make_least`].

use super::linear::*;
use crate::{
    arch::Backend,
    limb::Limb,
    tuning::kernels::{FOLDS_IN_LINE, folds_by_columns},
};

/// `residue = u mod (B^n − 1)`: the sum of `u`'s pieces of n limbs.
#[inline(always)]
pub fn reduce(backend: Backend, residue: &mut [Limb], u: &[Limb]) {
    let n = residue.len();
    let Some((first, rest)) = u.split_at_checked(n) else {
        residue[..u.len()].copy_from_slice(u);
        return residue[u.len()..].fill(0);
    };
    let (second, rest) = rest.split_at(n.min(rest.len()));
    if !rest.is_empty() && folds_by_columns(n, u.len()) {
        return by_columns(residue, u);
    }
    let mut carries = if n <= FOLDS_IN_LINE && second.len() == n {
        let mut carry = false;
        for (sum, (low, &high)) in residue.iter_mut().zip(first.iter().zip(second)) {
            (*sum, carry) = low.carrying_add(high, carry);
        }
        carry.into()
    } else {
        add(backend, residue, first, second)
    };
    if !rest.is_empty() {
        carries += rest.chunks(n).map(|piece| add_assign(backend, residue, piece)).sum::<Limb>();
    }
    add_around(residue, carries);
}

/// The same for so short a modulus that a call for each piece would cost more than its sum.
#[inline(never)]
fn by_columns(residue: &mut [Limb], u: &[Limb]) {
    let (n, mut carries) = (residue.len(), 0);
    for (at, limb) in residue.iter_mut().enumerate() {
        let sum = column_sum(u, at, n) + carries;
        (*limb, carries) = (sum as Limb, sum >> 64);
    }
    add_around(residue, carries as Limb);
}

/// The sum of every `step`th limb, from limb `from` on.
#[inline(always)]
pub(super) fn column_sum(u: &[Limb], from: usize, step: usize) -> u128 {
    let (mut sum, mut at) = (0, from);
    while let Some(&limb) = u.get(at) {
        (sum, at) = (sum + u128::from(limb), at + step);
    }
    sum
}

/// Adds `carries`, which left the top, at the bottom. After one more carry there is room.
#[inline]
pub fn add_around(residue: &mut [Limb], carries: Limb) {
    if add_limb(residue, carries) != 0 {
        add_limb(residue, 1);
    }
}

/// Subtracts `borrows`, which left the top, at the bottom, and then halves. Halving is a rotation.
#[inline(always)]
pub fn repay_and_halve(backend: Backend, residue: &mut [Limb], borrows: Limb) {
    if sub_limb(residue, borrows) != 0 {
        sub_limb(residue, 1);
    }
    let lowest_bit = shr_assign(backend, residue, 1);
    residue[residue.len() - 1] |= lowest_bit;
}

#[inline]
pub fn make_least(residue: &mut [Limb]) {
    if residue.iter().all(|&limb| limb == Limb::MAX) {
        residue.fill(0);
    }
}

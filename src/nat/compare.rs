//! Comparisons. The top limb usually decides, so it is tried alone, and the rest by blocks.

use crate::limb::Limb;
use std::cmp::Ordering;

/// The limbs that share one branch.
const BLOCK: usize = 8;

/// How `u` compares with `v`, at any lengths.
#[inline(always)]
pub fn compare(u: &[Limb], v: &[Limb]) -> Ordering {
    let common = u.len().min(v.len());
    let ((u, u_high), (v, v_high)) = (u.split_at(common), v.split_at(common));
    if !is_zero(u_high) {
        return Ordering::Greater;
    }
    if !is_zero(v_high) {
        return Ordering::Less;
    }
    let differences =
        |u: &[Limb; BLOCK], v: &[Limb; BLOCK]| u.iter().zip(v).fold(0, |bits, (u, v)| bits | u ^ v);
    let (mut u, mut v) = (u, v);
    if u.last() == v.last() {
        while let (Some((u_low, u_block)), Some((v_low, v_block))) =
            (u.split_last_chunk(), v.split_last_chunk())
            && differences(u_block, v_block) == 0
        {
            (u, v) = (u_low, v_low);
        }
    }
    u.iter().zip(v).rfind(|(u, v)| u != v).map_or(Ordering::Equal, |(u, v)| u.cmp(v))
}

#[inline(always)]
pub fn is_zero(u: &[Limb]) -> bool {
    let joined = |limbs: &[Limb]| limbs.iter().fold(0, |bits, limb| bits | limb);
    match *u {
        [] => true,
        [.., top] if top != 0 => false,
        [lowest] | [lowest, _] => lowest == 0,
        // Three places cover up to four limbs, beside the top one.
        [lowest, ..] if u.len() <= 4 => lowest | u[u.len() / 2] | u[(u.len() - 1) / 2] == 0,
        _ if u.len() <= BLOCK => joined(&u[..4]) | joined(&u[u.len() - 4..]) == 0,
        _ => {
            u.as_rchunks::<BLOCK>().1.iter().rev().all(|block| joined(block) == 0)
                && joined(&u[..BLOCK]) == 0
        }
    }
}

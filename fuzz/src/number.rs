//! Small steps on numbers, for building operands.

pub fn trimmed(x: &[u64]) -> &[u64] {
    &x[..x.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

/// The same number in `len` limbs.
pub fn padded(x: &[u64], len: usize) -> Vec<u64> {
    let mut x = trimmed(x).to_vec();
    assert!(x.len() <= len);
    x.resize(len, 0);
    x
}

/// Adds `amount` to `x`, modulo the power of B that holds it.
pub fn nudge(x: &mut [u64], mut amount: i128) {
    for limb in x {
        amount += i128::from(*limb);
        *limb = amount as u64;
        amount >>= 64;
    }
}

pub fn add(u: &[u64], v: &[u64]) -> Vec<u64> {
    let (mut sum, mut carry) = (padded(u, u.len().max(v.len()) + 1), false);
    for (at, limb) in sum.iter_mut().enumerate() {
        (*limb, carry) = limb.carrying_add(v.get(at).copied().unwrap_or(0), carry);
    }
    sum
}

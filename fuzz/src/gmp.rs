//! The oracle: the system's GMP, over slices.

#[link(name = "gmp")]
unsafe extern "C" {
    fn __gmpn_mul(rp: *mut u64, up: *const u64, un: isize, vp: *const u64, vn: isize) -> u64;
    fn __gmpn_tdiv_qr(
        qp: *mut u64,
        rp: *mut u64,
        zero: isize,
        np: *const u64,
        nn: isize,
        dp: *const u64,
        dn: isize,
    );
}

pub fn mul(u: &[u64], v: &[u64]) -> Vec<u64> {
    let (u, v) = if u.len() >= v.len() { (u, v) } else { (v, u) };
    let mut product = vec![0; u.len() + v.len()];
    if !v.is_empty() {
        let (un, vn) = (u.len() as isize, v.len() as isize);
        // SAFETY: un >= vn >= 1, and the product has un + vn limbs of its own.
        unsafe { __gmpn_mul(product.as_mut_ptr(), u.as_ptr(), un, v.as_ptr(), vn) };
    }
    product
}

/// As many limbs as the modulus, whose top limb is not zero.
pub fn remainder(mut x: Vec<u64>, modulus: &[u64]) -> Vec<u64> {
    assert!(modulus.last().is_some_and(|&top| top != 0));
    x.resize(x.len().max(modulus.len()), 0);
    let (mut quotient, mut remainder) = (vec![0; x.len()], vec![0; modulus.len()]);
    let (qp, rp) = (quotient.as_mut_ptr(), remainder.as_mut_ptr());
    let (nn, dn) = (x.len() as isize, modulus.len() as isize);
    // SAFETY: nn >= dn, the divisor's top limb is not zero, and both outputs are long enough.
    unsafe { __gmpn_tdiv_qr(qp, rp, 0, x.as_ptr(), nn, modulus.as_ptr(), dn) };
    remainder
}

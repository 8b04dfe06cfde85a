//! The oracle: the system's GMP, over slices.

use crate::number::{padded, trimmed};
use std::ffi::c_int;

#[repr(C)]
struct Mpz {
    room: c_int,
    len: c_int,
    limbs: *mut u64,
}

impl Mpz {
    fn input(x: &[u64]) -> Self {
        // GMP may read the first limb even of a zero.
        let limbs = if trimmed(x).is_empty() { &[0] } else { x }.as_ptr().cast_mut();
        Self { room: 0, len: trimmed(x).len() as c_int, limbs }
    }

    fn output(room: &mut [u64]) -> Self {
        Self { room: room.len() as c_int, len: 0, limbs: room.as_mut_ptr() }
    }
}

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
    fn __gmpn_sqrtrem(sp: *mut u64, rp: *mut u64, np: *const u64, nn: isize) -> isize;
    fn __gmpn_get_str(digits: *mut u8, base: c_int, up: *mut u64, un: isize) -> usize;
    fn __gmpn_set_str(rp: *mut u64, digits: *const u8, len: usize, base: c_int) -> isize;
    fn __gmpz_gcdext(g: *mut Mpz, s: *mut Mpz, t: *mut Mpz, u: *const Mpz, v: *const Mpz);
    fn __gmpz_jacobi(u: *const Mpz, v: *const Mpz) -> c_int;
    fn __gmpz_powm(power: *mut Mpz, base: *const Mpz, exponent: *const Mpz, modulus: *const Mpz);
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

/// The quotient and the remainder, as long as `n` and as `d`, which is not zero.
pub fn divrem(n: &[u64], d: &[u64]) -> (Vec<u64>, Vec<u64>) {
    let dn = trimmed(d).len();
    assert!(dn > 0);
    let x = padded(n, n.len().max(dn));
    let (mut quotient, mut remainder) = (vec![0; x.len()], vec![0; d.len()]);
    let (qp, rp) = (quotient.as_mut_ptr(), remainder.as_mut_ptr());
    // SAFETY: nn >= dn, the divisor's top limb is not zero, and both outputs are long enough.
    unsafe { __gmpn_tdiv_qr(qp, rp, 0, x.as_ptr(), x.len() as isize, d.as_ptr(), dn as isize) };
    (padded(&quotient, n.len()), remainder)
}

/// The root and the remainder, in the lengths of `bigmul_sqrtrem`.
pub fn sqrtrem(n: &[u64]) -> (Vec<u64>, Vec<u64>) {
    let (mut root, mut remainder) = (vec![0; n.len().div_ceil(2)], vec![0; n.len()]);
    let nn = trimmed(n).len() as isize;
    if nn > 0 {
        // SAFETY: the top limb is not zero, and both outputs are long enough.
        let rn =
            unsafe { __gmpn_sqrtrem(root.as_mut_ptr(), remainder.as_mut_ptr(), n.as_ptr(), nn) };
        remainder.truncate(rn as usize);
    }
    let remainder = padded(&remainder, root.len() + 1);
    (root, remainder)
}

/// Values below the base, with no leading zeros; zero has one digit.
pub fn to_digits(u: &[u64], base: c_int) -> Vec<u8> {
    let un = trimmed(u).len();
    if un == 0 {
        return vec![0];
    }
    let (mut copy, mut digits) = (padded(u, un + 1), vec![0; 64 * un + 1]);
    // SAFETY: the top limb is not zero, and no base has more digits than 2 has.
    let len = unsafe { __gmpn_get_str(digits.as_mut_ptr(), base, copy.as_mut_ptr(), un as isize) };
    digits[..len].iter().copied().skip_while(|&digit| digit == 0).collect()
}

/// With no zero top limbs.
pub fn from_digits(digits: &[u8], base: c_int) -> Vec<u64> {
    assert!(!digits.is_empty());
    let mut u = vec![0; digits.len() / 8 + 2];
    // SAFETY: a digit has at most 8 bits, and GMP asks for one more limb.
    let un = unsafe { __gmpn_set_str(u.as_mut_ptr(), digits.as_ptr(), digits.len(), base) };
    trimmed(&u[..un as usize]).to_vec()
}

/// As long as the modulus, which is not zero.
pub fn powm(base: &[u64], exponent: &[u64], modulus: &[u64]) -> Vec<u64> {
    assert!(!trimmed(modulus).is_empty());
    let ([b, e, m], mut limbs) =
        ([base, exponent, modulus].map(Mpz::input), vec![0; modulus.len() + 1]);
    let mut power = Mpz::output(&mut limbs);
    // SAFETY: GMP only reads the inputs, and the power has room, so that it is not reallocated.
    unsafe { __gmpz_powm(&mut power, &b, &e, &m) };
    padded(&limbs[..power.len as usize], modulus.len())
}

/// The gcd and the sizes of both cofactors, as long as the longer operand, and whether that of `v` is
/// positive.
pub fn gcdext(u: &[u64], v: &[u64]) -> ([Vec<u64>; 3], bool) {
    let mut limbs = [(); 3].map(|()| vec![0; u.len() + v.len() + 2]);
    let [mut g, mut s, mut t] = limbs.each_mut().map(|room| Mpz::output(room));
    // SAFETY: as in `powm`.
    unsafe { __gmpz_gcdext(&mut g, &mut s, &mut t, &Mpz::input(u), &Mpz::input(v)) };
    let lens = [g.len, s.len, t.len].map(|len| len.unsigned_abs() as usize);
    ([0, 1, 2].map(|at| padded(&limbs[at][..lens[at]], u.len().max(v.len()))), t.len > 0)
}

pub fn jacobi(u: &[u64], v: &[u64]) -> c_int {
    // SAFETY: GMP only reads them.
    unsafe { __gmpz_jacobi(&Mpz::input(u), &Mpz::input(v)) }
}

//! Quotients and square roots.

use crate::{
    c_api::*,
    case::{Case, Sizes},
    gmp,
    number::{nudge, padded, trimmed},
    operation::{Division, DivisionCall, Root, RootCall},
    outcome::{self, optional, poisoned},
};
use std::ptr::null_mut;

fn operand(u: Vec<u64>, v: &[u64], beside_product: Option<i8>) -> Vec<u64> {
    let Some(offset) = beside_product else { return u };
    let mut product = gmp::mul(&u, v);
    nudge(&mut product, offset.into());
    product
}

impl Division {
    pub fn check(self, case: &Case) {
        let Sizes { un, vn, .. } = case.sizes();
        let d = &case.v.operand(vn);
        let n = &operand(case.u.operand(un), d, self.beside_multiple);
        match self.call {
            DivisionCall::Checked { prepared, no_quotient, no_remainder } => {
                check_divrem(case, n, d, prepared, [no_quotient, no_remainder]);
            }
            DivisionCall::Mpn { in_place } => check_tdiv_qr(case, n, trimmed(d), in_place),
            DivisionCall::Exact => check_divexact(case, n, d),
        }
    }
}

fn check_divexact(case: &Case, n: &[u64], d: &[u64]) {
    let (mut quotient, may_refuse) = (poisoned(n.len()), case.limit_memory(n.len(), 6, true));
    // SAFETY: the quotient is as long as the dividend.
    let status =
        unsafe { bigmul_divexact(quotient.as_mut_ptr(), n.as_ptr(), n.len(), d.as_ptr(), d.len()) };
    if trimmed(d).is_empty() {
        return outcome::check_refusal(status, BIGMUL_ERROR_DIVISION_BY_ZERO, &quotient);
    }
    // With a remainder, any quotient will do.
    let (expected, rest) = gmp::divrem(n, d);
    outcome::check(
        status,
        may_refuse,
        &quotient,
        if trimmed(&rest).is_empty() { &expected } else { &quotient },
    );
}

fn check_divrem(case: &Case, n: &[u64], d: &[u64], prepared: bool, left_out: [bool; 2]) {
    let is_by_zero = trimmed(d).is_empty();
    let (mut q, mut r) = if is_by_zero { (n.to_vec(), d.to_vec()) } else { gmp::divrem(n, d) };
    let (quotient, qp) = optional(left_out[0], &mut q);
    let (remainder, rp) = optional(left_out[1], &mut r);
    let may_refuse = case.limit_memory(n.len().max(d.len()), 6, true);
    // SAFETY: each output is null, or as long as the input that goes with it.
    let status = unsafe {
        match prepared {
            true => with_modulus(d, |d| bigmul_modulus_divrem(qp, rp, n.as_ptr(), n.len(), d)),
            false => bigmul_divrem(qp, rp, n.as_ptr(), n.len(), d.as_ptr(), d.len()),
        }
    };
    let output = [quotient, remainder].concat();
    match is_by_zero {
        true => outcome::check_refusal(status, BIGMUL_ERROR_DIVISION_BY_ZERO, &output),
        false => outcome::check(status, may_refuse, &output, &[q, r].concat()),
    }
}

fn check_tdiv_qr(case: &Case, n: &[u64], d: &[u64], in_place: bool) {
    if d.is_empty() || n.len() < d.len() {
        return;
    }
    let (q, r) = gmp::divrem(n, d);
    let mut quotient = poisoned(n.len() - d.len() + 1);
    let mut remainder = if in_place { n.to_vec() } else { poisoned(d.len()) };
    let (qp, rp) = (quotient.as_mut_ptr(), remainder.as_mut_ptr());
    let np = if in_place { rp } else { n.as_ptr() };
    case.limit_memory(n.len(), 6, false);
    // SAFETY: nn >= dn, the divisor's top limb is not zero, and the outputs have GMP's lengths.
    unsafe { bigmul_mpn_tdiv_qr(qp, rp, 0, np, n.len() as _, d.as_ptr(), d.len() as _) };
    outcome::check(BIGMUL_OK, false, &quotient, &padded(&q, quotient.len()));
    outcome::check(BIGMUL_OK, false, &remainder[..d.len()], &r);
}

impl Root {
    pub fn check(self, case: &Case) {
        let u = case.u.operand(case.sizes().un);
        let n = &operand(u.clone(), &u, self.beside_square);
        match self.call {
            RootCall::Checked { no_remainder } => check_sqrtrem(case, n, no_remainder),
            _ if trimmed(n).is_empty() => {}
            RootCall::Mpn { in_place } => check_mpn_sqrtrem(case, trimmed(n), Some(in_place)),
            RootCall::MpnWithoutRemainder => check_mpn_sqrtrem(case, trimmed(n), None),
        }
    }
}

fn check_sqrtrem(case: &Case, n: &[u64], no_remainder: bool) {
    let (s, mut r) = gmp::sqrtrem(n);
    let (mut root, (remainder, rp)) = (poisoned(s.len()), optional(no_remainder, &mut r));
    let may_refuse = case.limit_memory(n.len(), 6, true);
    // SAFETY: the outputs have the lengths that the oracle gives them, which are the contract's.
    let status = unsafe { bigmul_sqrtrem(root.as_mut_ptr(), rp, n.as_ptr(), n.len()) };
    outcome::check(status, may_refuse, &[root, remainder].concat(), &[s, r].concat());
}

/// `in_place` is `None` if no remainder is wanted.
fn check_mpn_sqrtrem(case: &Case, n: &[u64], in_place: Option<bool>) {
    let (s, r) = gmp::sqrtrem(n);
    let mut root = poisoned(s.len());
    let mut remainder = if in_place == Some(true) { n.to_vec() } else { poisoned(n.len()) };
    let rp = if in_place.is_some() { remainder.as_mut_ptr() } else { null_mut() };
    let np = if in_place == Some(true) { rp } else { n.as_ptr() };
    case.limit_memory(n.len(), 6, false);
    // SAFETY: the top limb is not zero, and the outputs have GMP's lengths.
    let rn = unsafe { bigmul_mpn_sqrtrem(root.as_mut_ptr(), rp, np, n.len() as _) };
    outcome::check(BIGMUL_OK, false, &root, &s);
    match in_place {
        Some(_) => outcome::check(BIGMUL_OK, false, &remainder[..rn as usize], trimmed(&r)),
        None => assert_eq!(rn == 0, trimmed(&r).is_empty()),
    }
}

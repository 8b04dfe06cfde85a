//! Products, their windows and residues, and powers.

use crate::{
    c_api::*,
    case::{Case, Sizes},
    gmp,
    operation::{Product, algorithm_numbered},
    outcome::{self, poisoned},
};
use std::{ffi::c_int, ops::Range, ptr};

pub fn check(case: &Case, operation: Product) {
    let Sizes { un, vn, modulus, .. } = case.sizes();
    let is_half = matches!(operation, Product::LowHalf | Product::HighHalf);
    let u = &case.u.operand(un);
    let v = &case.v.operand(if is_half { un } else { vn });
    let v = if case.square { u } else { v };

    let is_checked = !is_half && !matches!(operation, Product::MpnMul);
    let may_refuse = case.limit_memory(u.len() + v.len(), 3, is_checked);
    let expected = expected(operation, modulus, u, v);
    let mut result = poisoned(expected.len());
    // SAFETY: `expected` has as many limbs as the operation writes.
    let status = unsafe { call(operation, &mut result, u, v) };
    outcome::check(status, may_refuse, &result, &expected);
}

/// `from` is a share of the product's limbs, and `count` a share of those above.
fn window(from: u16, count: u16, u: &[u64], v: &[u64]) -> Range<usize> {
    let share = |part: u16, len: usize| len * usize::from(part) / usize::from(u16::MAX);
    let from = share(from, u.len() + v.len());
    from..from + share(count, u.len() + v.len() - from)
}

fn expected(operation: Product, n: usize, u: &[u64], v: &[u64]) -> Vec<u64> {
    match operation {
        Product::Window { from, count } => gmp::mul(u, v)[window(from, count, u, v)].to_vec(),
        Product::LowHalf => gmp::mul(u, v)[..u.len()].to_vec(),
        Product::HighHalf => gmp::mul(u, v)[u.len()..].to_vec(),
        Product::Wrapped { negacyclic, suggested_size, .. } => {
            let n = match (suggested_size, negacyclic) {
                (false, _) => n,
                (true, false) => bigmul_mulmod_bnm1_next_size(n),
                (true, true) => bigmul_mulmod_bnp1_next_size(n),
            };
            let modulus = if negacyclic {
                [vec![1], vec![0; n - 1], vec![1]].concat()
            } else {
                vec![u64::MAX; n]
            };
            gmp::divrem(&gmp::mul(u, v), &modulus).1
        }
        Product::Pow { exponent } => (0..exponent).fold(vec![1], |power, _| gmp::mul(&power, u)),
        _ => gmp::mul(u, v),
    }
}

/// # Safety
///
/// `result` has as many limbs as [`expected`] gives, and a half product has equal lengths.
unsafe fn call(operation: Product, result: &mut [u64], u: &[u64], v: &[u64]) -> c_int {
    let (rp, rn) = (result.as_mut_ptr(), result.len());
    let (up, un, vp, vn) = (u.as_ptr(), u.len(), v.as_ptr(), v.len());
    // SAFETY: every pointer comes from a slice of the length that goes with it.
    unsafe {
        match operation {
            Product::Mul => return bigmul_mul(rp, up, un, vp, vn),
            Product::Named { algorithm, cutoff } => {
                let algorithm = algorithm_numbered(algorithm) as c_int;
                return bigmul_mul_with_cutoff(algorithm, cutoff.into(), rp, up, un, vp, vn);
            }
            Product::Toom { ku, kv } => {
                return bigmul_mul_toom(
                    (2 + ku % 15).into(),
                    (2 + kv % 15).into(),
                    rp,
                    up,
                    un,
                    vp,
                    vn,
                );
            }
            Product::Wrapped { negacyclic: false, .. } => {
                return bigmul_mulmod_bnm1(rp, rn, up, un, vp, vn);
            }
            Product::Wrapped { .. } => return bigmul_mulmod_bnp1(rp, rn - 1, up, un, vp, vn),
            Product::Window { from, count } => {
                return bigmul_mul_window(rp, window(from, count, u, v).start, rn, up, un, vp, vn);
            }
            Product::Pow { exponent } => return bigmul_pow(rp, rn, up, un, exponent.into()),
            Product::Prepared { expected } => {
                let mut prepared = ptr::null_mut();
                let mut status = bigmul_prepare(&mut prepared, vp, vn, expected.at_most(2 * un));
                if status == BIGMUL_OK {
                    status = bigmul_mul_prepared(rp, up, un, prepared);
                    bigmul_prepared_free(prepared);
                }
                return status;
            }
            Product::MpnMul => _ = bigmul_mpn_mul(rp, up, un as _, vp, vn as _),
            Product::LowHalf => bigmul_mpn_mullo_n(rp, up, vp, un as _),
            Product::HighHalf => bigmul_mpn_mulhi_n(rp, up, vp, un as _),
        }
    }
    BIGMUL_OK
}

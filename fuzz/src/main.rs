//! Compares the C interface with GMP. `BIGMUL_ISA` picks the back end, and the input all the rest.

#![no_main]

mod c_api;
mod case;
mod gmp;

use c_api::*;
use case::{Case, Operation, Sizes};
use std::{ffi::c_int, ops::Range, ptr};

const POISON: u64 = 0xa5a5_a5a5_a5a5_a5a5;

libfuzzer_sys::fuzz_target!(|case: Case| check(&case));

fn check(case: &Case) {
    let (operation, Sizes { un, vn, modulus, workers }) = (case.operation, case.sizes());
    let is_half = matches!(operation, Operation::LowHalf | Operation::HighHalf);
    let u = &case.u.operand(un);
    let v = &case.v.operand(if is_half { un } else { vn });
    let v = if case.square { u } else { v };

    // The mpn functions abort where the others refuse, so their limit leaves room for a plan.
    let least = if is_half || matches!(operation, Operation::MpnMul) { 96 } else { 1 };
    let limit = case.memory_limit.map(|n| (least + usize::from(n)) * (u.len() + v.len()) / 4);
    bigmul::set_memory_limit(limit.unwrap_or(0));
    bigmul::set_threads(workers);

    let expected = expected(operation, modulus, u, v);
    let mut result = vec![POISON; expected.len()];
    // SAFETY: `expected` has as many limbs as the operation writes.
    let status = unsafe { call(operation, &mut result, u, v) };
    if status == BIGMUL_ERROR_OUT_OF_MEMORY && limit.is_some() {
        assert!(result.iter().all(|&limb| limb == POISON), "a refused call wrote its output");
    } else {
        assert_eq!(status, BIGMUL_OK);
        let wrong = result.iter().zip(&expected).position(|(ours, gmps)| ours != gmps);
        assert_eq!(
            wrong,
            None,
            "a wrong limb on {}, {} x {} limbs",
            bigmul::isa(),
            u.len(),
            v.len()
        );
    }
}

/// `from` is a share of the product's limbs, and `count` a share of those above.
fn window(from: u16, count: u16, u: &[u64], v: &[u64]) -> Range<usize> {
    let share = |part: u16, len: usize| len * usize::from(part) / usize::from(u16::MAX);
    let from = share(from, u.len() + v.len());
    from..from + share(count, u.len() + v.len() - from)
}

fn expected(operation: Operation, n: usize, u: &[u64], v: &[u64]) -> Vec<u64> {
    match operation {
        Operation::Window { from, count } => gmp::mul(u, v)[window(from, count, u, v)].to_vec(),
        Operation::LowHalf => gmp::mul(u, v)[..u.len()].to_vec(),
        Operation::HighHalf => gmp::mul(u, v)[u.len()..].to_vec(),
        Operation::Wrapped { negacyclic, suggested_size, .. } => {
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
            gmp::remainder(gmp::mul(u, v), &modulus)
        }
        Operation::Pow { exponent } => (0..exponent).fold(vec![1], |power, _| gmp::mul(&power, u)),
        _ => gmp::mul(u, v),
    }
}

/// # Safety
///
/// `result` has as many limbs as [`expected`] gives, and a half product has equal lengths.
unsafe fn call(operation: Operation, result: &mut [u64], u: &[u64], v: &[u64]) -> c_int {
    let (rp, rn) = (result.as_mut_ptr(), result.len());
    let (up, un, vp, vn) = (u.as_ptr(), u.len(), v.as_ptr(), v.len());
    // SAFETY: every pointer comes from a slice of the length that goes with it.
    unsafe {
        match operation {
            Operation::Mul => return bigmul_mul(rp, up, un, vp, vn),
            Operation::Named { algorithm, cutoff } => {
                let algorithm = case::algorithm_numbered(algorithm) as c_int;
                return bigmul_mul_with_cutoff(algorithm, cutoff.into(), rp, up, un, vp, vn);
            }
            Operation::Toom { ku, kv } => {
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
            Operation::Wrapped { negacyclic: false, .. } => {
                return bigmul_mulmod_bnm1(rp, rn, up, un, vp, vn);
            }
            Operation::Wrapped { .. } => return bigmul_mulmod_bnp1(rp, rn - 1, up, un, vp, vn),
            Operation::Window { from, count } => {
                return bigmul_mul_window(rp, window(from, count, u, v).start, rn, up, un, vp, vn);
            }
            Operation::Pow { exponent } => return bigmul_pow(rp, rn, up, un, exponent.into()),
            Operation::Prepared { expected } => {
                let mut prepared = ptr::null_mut();
                let mut status = bigmul_prepare(&mut prepared, vp, vn, expected.at_most(2 * un));
                if status == BIGMUL_OK {
                    status = bigmul_mul_prepared(rp, up, un, prepared);
                    bigmul_prepared_free(prepared);
                }
                return status;
            }
            Operation::MpnMul => _ = bigmul_mpn_mul(rp, up, un as _, vp, vn as _),
            Operation::LowHalf => bigmul_mpn_mullo_n(rp, up, vp, un as _),
            Operation::HighHalf => bigmul_mpn_mulhi_n(rp, up, vp, un as _),
        }
    }
    BIGMUL_OK
}

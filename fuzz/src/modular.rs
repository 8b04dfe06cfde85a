//! Products and powers modulo any number.

use crate::{
    c_api::*,
    case::{Case, Sizes},
    gmp,
    number::{nudge, trimmed},
    operation::{Form, Modular, ModularCall},
    outcome::{self, Answers, poisoned},
    residues,
};

impl Form {
    fn modulus(self, mut m: Vec<u64>) -> Vec<u64> {
        match (self, m.len()) {
            (Self::Odd, 1..) => m[0] |= 1,
            (Self::Special { k, shift, c, minus }, len @ 2..) => {
                let top = u128::from(k) << (shift % 64);
                m.fill(0);
                m[len - 2..].copy_from_slice(&[top as u64, (top >> 64) as u64]);
                nudge(&mut m, if minus { -i128::from(c) } else { c.into() });
            }
            (Self::Weighted { k, shift, minus }, _) => {
                return Self::Special { k: k.into(), shift, c: 1, minus }.modulus(m);
            }
            _ => {}
        }
        m
    }
}

impl Modular {
    pub fn check(self, case: &Case) {
        let Sizes { un, vn, .. } = case.sizes();
        let m = &self.form.modulus(case.v.operand(vn));
        let may_refuse = case.limit_memory(vn.max(un), 32, true);
        let mut result = poisoned(vn);
        let (status, expected) = match self.call {
            ModularCall::Mul { in_place } => {
                let (u, w) = (&case.u.operand(vn), &self.w.operand(vn));
                multiply(&mut result, u, if case.square { u } else { w }, m, in_place)
            }
            ModularCall::Residues { steps, has_garbage } => {
                let numbers = [case.u.operand(un), self.w.operand(vn), self.w.operand(1)];
                residues::calculate(&mut result, numbers, m, &steps, has_garbage.then_some(self.w))
            }
            ModularCall::Pow { prepared, bits } => {
                // The longer the modulus, the shorter the exponent, so that a run stays short.
                let bits = bits.at_most(8 + 20_000 / (vn + 1));
                let mut exponent = self.w.operand(bits.div_ceil(64));
                if let Some(top) = exponent.last_mut() {
                    *top >>= bits.wrapping_neg() % 64;
                }
                raise(&mut result, &case.u.operand(un), &exponent, m, prepared)
            }
        };
        match expected {
            Some(expected) => outcome::check(status, may_refuse, &result, &expected),
            None => outcome::check_refusal(status, BIGMUL_ERROR_DIVISION_BY_ZERO, &result),
        }
    }
}

fn multiply(result: &mut Vec<u64>, u: &[u64], v: &[u64], m: &[u64], in_place: bool) -> Answers {
    if in_place {
        result.copy_from_slice(u);
    }
    let rp = result.as_mut_ptr();
    let [up, vp] = [u, v].map(|x| if in_place && std::ptr::eq(x, u) { rp } else { x.as_ptr() });
    // SAFETY: all three are as long as the modulus.
    let status = with_modulus(m, |m| unsafe { bigmul_modulus_mul(rp, up, vp, m) });
    if in_place && status != BIGMUL_OK && result == u {
        *result = poisoned(m.len());
    }
    (status, (!trimmed(m).is_empty()).then(|| gmp::divrem(&gmp::mul(u, v), m).1))
}

fn raise(result: &mut [u64], b: &[u64], e: &[u64], m: &[u64], prepared: bool) -> Answers {
    let (rp, bp, ep) = (result.as_mut_ptr(), b.as_ptr(), e.as_ptr());
    // SAFETY: the result is as long as the modulus, and the inputs come with their lengths.
    let status = unsafe {
        match prepared {
            true => with_modulus(m, |m| bigmul_modulus_pow(rp, bp, b.len(), ep, e.len(), m)),
            false => bigmul_powm(rp, bp, b.len(), ep, e.len(), m.as_ptr(), m.len()),
        }
    };
    (status, (!trimmed(m).is_empty()).then(|| gmp::powm(b, e, m)))
}

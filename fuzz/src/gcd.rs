//! Gcds, cofactors, inverses and Jacobi symbols.

use crate::{
    c_api::*,
    case::{Case, Sizes},
    gmp,
    number::{add, trimmed},
    operation::{Gcd, GcdCall},
    outcome::{self, optional, poisoned},
};

impl Gcd {
    fn operands(self, case: &Case) -> [Vec<u64>; 2] {
        let Sizes { un, vn, .. } = case.sizes();
        let mut pair = [case.u.operand(un), case.v.operand(vn)];
        for (pattern, len) in self.quotients.into_iter().flatten() {
            let [u, v] = pair;
            pair = [add(&gmp::mul(&pattern.operand(len.at_most(1000)), &u), &v), u];
        }
        let factor =
            self.factor.map_or(vec![1], |(pattern, len)| pattern.operand(len.at_most(1000)));
        pair.map(|number| gmp::mul(&number, &factor))
    }

    pub fn check(self, case: &Case) {
        let [u, mut v] = self.operands(case);
        if let (GcdCall::Jacobi, Some(low)) = (self.call, v.first_mut()) {
            *low |= 1;
        }
        let ([g, mut s, mut t], is_negative) = gmp::gcdext(&u, &v);
        let (up, un, vp, vn) = (u.as_ptr(), u.len(), v.as_ptr(), v.len());
        let may_refuse = case.limit_memory(g.len(), 24, !matches!(self.call, GcdCall::Mpn));
        let (mut result, mut number) = (poisoned(g.len()), 7);
        let rp = result.as_mut_ptr();
        // SAFETY: each output is null or as long as the longer operand, and inputs come with their lengths.
        unsafe {
            match self.call {
                GcdCall::Gcd => {
                    outcome::check(bigmul_gcd(rp, up, un, vp, vn), may_refuse, &result, &g)
                }
                GcdCall::Gcdext { no_s, no_t } => {
                    let ((our_s, sp), (our_t, tp)) =
                        (optional(no_s, &mut s), optional(no_t, &mut t));
                    let status = bigmul_gcdext(rp, sp, tp, &mut number, up, un, vp, vn);
                    outcome::check(
                        status,
                        may_refuse,
                        &[result, our_s, our_t].concat(),
                        &[g, s, t].concat(),
                    );
                    assert_eq!(number, if status == BIGMUL_OK { is_negative.into() } else { 7 });
                }
                GcdCall::Invert => {
                    let status = bigmul_invert(rp, up, un, vp, vn);
                    check_inverse(status, may_refuse, &result[..vn], [&u, &v, &g]);
                }
                GcdCall::Jacobi if !v.is_empty() => {
                    match bigmul_jacobi(&mut number, up, un, vp, vn) {
                        BIGMUL_ERROR_OUT_OF_MEMORY => assert!(may_refuse && number == 7),
                        status => assert_eq!((status, number), (BIGMUL_OK, gmp::jacobi(&u, &v))),
                    }
                }
                GcdCall::Mpn if (1..=un).contains(&trimmed(&v).len()) => {
                    let (vn, vp) = (trimmed(&v).len(), v.as_mut_ptr());
                    let len = bigmul_mpn_gcd(vp, up.cast_mut(), un as _, vp, vn as _);
                    assert_eq!(&v[..len as usize], trimmed(&g));
                }
                GcdCall::Jacobi | GcdCall::Mpn => {}
            }
        }
    }
}

fn check_inverse(
    status: std::ffi::c_int,
    may_refuse: bool,
    inverse: &[u64],
    [u, m, g]: [&[u64]; 3],
) {
    if trimmed(m).is_empty() {
        outcome::check_refusal(status, BIGMUL_ERROR_DIVISION_BY_ZERO, inverse);
    } else if may_refuse && status == BIGMUL_ERROR_OUT_OF_MEMORY {
        outcome::check_refusal(status, status, inverse);
    } else if trimmed(g) != [1] {
        outcome::check_refusal(status, BIGMUL_ERROR_NOT_INVERTIBLE, inverse);
    } else {
        outcome::check(status, false, inverse, &gmp::divrem(inverse, m).1);
        assert_eq!(gmp::divrem(&gmp::mul(inverse, u), m).1, gmp::divrem(&[1], m).1);
    }
}

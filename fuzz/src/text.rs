//! Numbers to digits and back. The target `parser` tries text that is not just digits.

use crate::{
    c_api::*,
    case::Case,
    gmp,
    number::{padded, trimmed},
    operation::Conversion,
    outcome::{self, poisoned},
};
use std::ffi::c_int;

impl Conversion {
    pub fn check(self, case: &Case) {
        let bases = if self.is_checked { 35 } else { 255 };
        let base = self.base.map_or(10, |n| 2 + c_int::from(n) % bases);
        let mut u = case.u.operand(case.sizes().un);
        let mut digits = gmp::to_digits(&u, base);
        if self.by_digits {
            let limbs = case.u.operand(digits.len());
            digits = limbs.iter().map(|&x| ((u128::from(x) * base as u128) >> 64) as u8).collect();
            u = gmp::from_digits(&digits, base);
        }
        let zeros = digits[..digits.len() - 1].iter().take_while(|&&digit| digit == 0).count();
        // Leading zeros may take memory too.
        let limbs = u.len().max(case.sizes().un);
        let may_refuse = case.limit_memory(limbs, 12, self.is_checked);
        if self.is_checked {
            let letter = |&digit: &u8| b"0123456789abcdefghijklmnopqrstuvwxyz"[usize::from(digit)];
            let text: Vec<u8> = digits.iter().map(letter).collect();
            self.check_to_text(&u, base, &text[zeros..], may_refuse);
            self.check_from_text(trimmed(&u), base, &text, may_refuse);
        } else {
            check_get_str(trimmed(&u), base, &digits[zeros..]);
            check_set_str(trimmed(&u), base, &digits);
        }
    }

    fn check_to_text(self, u: &[u64], base: c_int, text: &[u8], may_refuse: bool) {
        let mut output = poisoned::<u8>(text.len() + 1 + usize::from(self.spare));
        let (start, room) = (output.as_mut_ptr().cast(), output.len());
        // SAFETY: each pointer comes with the length of its slice.
        let status = unsafe { bigmul_to_text(start, room, base, u.as_ptr(), u.len()) };
        outcome::check(status, may_refuse, &output[..=text.len()], &[text, &[0]].concat());
    }

    fn check_from_text(self, u: &[u64], base: c_int, text: &[u8], may_refuse: bool) {
        let (mut output, mut used) = (poisoned(u.len() + usize::from(self.spare)), 0);
        let (rp, room, start) = (output.as_mut_ptr(), output.len(), text.as_ptr().cast());
        // SAFETY: each pointer comes with the length of its slice.
        let status = unsafe { bigmul_from_text(rp, room, &mut used, base, start, text.len()) };
        outcome::check(status, may_refuse, &output, &padded(u, room));
        assert!(status != BIGMUL_OK || used == u.len());
    }
}

fn check_get_str(u: &[u64], base: c_int, digits: &[u8]) {
    if u.is_empty() {
        return;
    }
    let room = gmp::to_digits(&vec![u64::MAX; u.len()], base).len() + 1;
    let (mut output, mut copy) = (poisoned(room), u.to_vec());
    // SAFETY: the top limb is not zero, and the room is what GMP asks for.
    let len =
        unsafe { bigmul_mpn_get_str(output.as_mut_ptr(), base, copy.as_mut_ptr(), u.len() as _) };
    let zeros = output.iter().take_while(|&&digit| digit == 0).count();
    outcome::check(BIGMUL_OK, false, &output[zeros..len], digits);
}

fn check_set_str(u: &[u64], base: c_int, digits: &[u8]) {
    let room = gmp::from_digits(&vec![(base - 1) as u8; digits.len()], base).len() + 1;
    let mut output = poisoned(room);
    // SAFETY: the digits are below the base, and the room is what GMP asks for.
    let len =
        unsafe { bigmul_mpn_set_str(output.as_mut_ptr(), digits.as_ptr(), digits.len(), base) };
    outcome::check(BIGMUL_OK, false, trimmed(&output[..len as usize]), u);
    assert!(digits[0] == 0 || len as usize == u.len());
}

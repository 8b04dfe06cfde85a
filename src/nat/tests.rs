//! Every function against limb-by-limb arithmetic, at each length around the kernels' blocks.

use super::*;
use crate::testing::{Pattern, Random};
use crate::{arch::Backend, limb::Limb};
use std::cmp::Ordering::Less;

/// `u ± v × factor` in `u.len()` limbs, and what is left over.
fn combined(u: &[Limb], v: &[Limb], factor: Limb, subtract: bool) -> (Vec<Limb>, Limb) {
    let mut carry = 0;
    let limbs = u.iter().enumerate().map(|(i, &limb)| {
        let (low, high) = v.get(i).unwrap_or(&0).carrying_mul(factor, carry);
        let (limb, over) =
            if subtract { limb.overflowing_sub(low) } else { limb.overflowing_add(low) };
        carry = high + Limb::from(over);
        limb
    });
    (limbs.collect(), carry)
}

fn after(start: &[Limb], change: impl FnOnce(&mut [Limb]) -> Limb) -> (Vec<Limb>, Limb) {
    let mut limbs = start.to_vec();
    let carry = change(&mut limbs);
    (limbs, carry)
}

fn for_each_pair(mut check: impl FnMut(Backend, &[Limb], &[Limb], &mut Random)) {
    let mut random = Random(1);
    for backend in Backend::available() {
        check(backend, &[], &[], &mut random);
        for len in (1..=72).chain([127, 200]) {
            for first in Pattern::ALL {
                for second in Pattern::ALL {
                    let u = first.operand(len, &mut random);
                    check(backend, &u, &second.operand(len, &mut random), &mut random);
                }
            }
        }
    }
}

#[test]
fn sums_and_differences_carry_across_every_block() {
    for_each_pair(|backend, u, v, random| {
        let junk = random.limbs(u.len());
        assert_eq!(after(v, |v| sub_from(backend, v, u)), combined(u, v, 1, true));
        for v in [v, &v[..random.below(v.len() + 1)]] {
            let (sum, difference) = (combined(u, v, 1, false), combined(u, v, 1, true));
            assert_eq!(after(&junk, |out| add(backend, out, u, v)), sum);
            assert_eq!(after(u, |u| add_assign(backend, u, v)), sum);
            assert_eq!(after(&junk, |out| sub(backend, out, u, v)), difference);
            assert_eq!(after(u, |u| sub_assign(backend, u, v)), difference);

            let distance = after(&junk, |out| abs_diff(backend, out, u, v).into());
            let (mut expected, negative) = difference;
            if negative == 1 {
                negate(&mut expected);
            }
            let order = if negative == 1 { Less } else { trimmed(&expected).len().cmp(&0) };
            assert_eq!((compare(u, v), compare(v, u)), (order, order.reverse()));
            assert_eq!(distance, (expected, negative));
        }
    });
}

#[test]
fn rows_take_the_largest_factor() {
    for_each_pair(|backend, u, v, random| {
        for factor in [Limb::MAX, random.limb(), random.limb() % 3] {
            let product = combined(&vec![0; v.len()], v, factor, false);
            assert_eq!(after(u, |out| mul_1(backend, out, v, factor)), product);
            for v in [v, &v[..random.below(v.len() + 1)]] {
                assert_eq!(
                    after(u, |u| addmul_1(backend, u, v, factor)),
                    combined(u, v, factor, false)
                );
                assert_eq!(
                    after(u, |u| submul_1(backend, u, v, factor)),
                    combined(u, v, factor, true)
                );
            }
        }
    });
}

#[test]
fn shifts_return_the_bits_that_leave() {
    for_each_pair(|backend, u, junk, random| {
        let zeros = vec![0; u.len()];
        for bits in [0, 1, 63, random.below(64) as u32] {
            let left = combined(&zeros, u, 1 << bits, false);
            assert_eq!(after(junk, |out| shl(backend, out, u, bits)), left);
            assert_eq!(after(u, |u| shl_assign(backend, u, bits)), left);

            let (mut limbs, mut lost) = (u.to_vec(), 0);
            for limb in limbs.iter_mut().rev() {
                (*limb, lost) = (*limb >> bits | lost, limb.unbounded_shl(64 - bits));
            }
            let right = (limbs, lost);
            assert_eq!(after(u, |u| shr_assign(backend, u, bits)), right);
            assert_eq!(after(junk, |out| shr(backend, out, u, bits)), right);
        }
    });
}

/// Each power of two and its neighbours, and a random divisor of each width.
fn hard_divisors(random: &mut Random) -> Vec<Limb> {
    let of_width = |bits: u32| {
        let (least, most): (Limb, Limb) = (1 << bits, Limb::MAX >> (63 - bits));
        [least, least + 1, most, random.limb() & most | least]
    };
    (0..64).flat_map(of_width).collect()
}

#[test]
fn a_reciprocal_divides_two_limbs() {
    let mut random = Random(2);
    // Both ends of every first guess of the reciprocal.
    let ends = (256..512).flat_map(|top: Limb| [top << 55, top << 55 | Limb::MAX >> 9]);
    for value in hard_divisors(&mut random).into_iter().chain(ends).chain(random.limbs(2000)) {
        let divisor = LimbDivisor::new(value);
        assert_eq!((divisor, divisor.value()), (LimbDivisor::constant(value), value));
        let d = divisor.normalised();
        assert_eq!(divisor.reciprocal(), (u128::MAX / u128::from(d)) as Limb);
        for high in [0, d - 1, random.limb() % d] {
            for low in [0, d - 1, d, Limb::MAX, random.limb()] {
                let (both, d) = (u128::from(high) << 64 | u128::from(low), u128::from(d));
                assert_eq!(divisor.step(high, low), ((both / d) as Limb, (both % d) as Limb));
            }
        }
    }
}

#[test]
fn quotients_by_one_limb_multiply_back() {
    let mut random = Random(3);
    assert_eq!((divrem_1(&mut [], &[], 7), mod_1(&[], 7)), (0, 0));
    for d in hard_divisors(&mut random) {
        for len in (1..=24).chain([25 + random.below(70), 100]) {
            for pattern in Pattern::ALL {
                // The pattern is once the dividend's and once the quotient's.
                let operand = pattern.operand(len, &mut random);
                let mut start = vec![0; len + 1];
                start[0] = [0, d - 1][random.below(2)];
                let (multiple, _) = combined(&start, &operand, d, false);
                for u in [operand, multiple] {
                    let junk = random.limbs(u.len());
                    let (quotient, rest) = after(&junk, |out| divrem_1(out, &u, d));
                    let mut start = vec![0; u.len()];
                    start[0] = rest;
                    assert!(rest < d && combined(&start, &quotient, d, false) == (u.clone(), 0));
                    let prepared = LimbDivisor::new(d);
                    assert_eq!(after(&u, |u| divrem_1_assign(u, prepared)), (quotient, rest));
                    assert_eq!((mod_1(&u, d), mod_1(&u, prepared)), (rest, rest));
                }
            }
        }
    }
}

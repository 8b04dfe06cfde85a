//! Every function against limb-by-limb arithmetic, at each length around the kernels' blocks.

use super::*;
use crate::testing::{Pattern, Random};
use crate::{arch::Backend, limb::Limb};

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

            let (mut limbs, mut lost) = (u.to_vec(), 0);
            for limb in limbs.iter_mut().rev() {
                (*limb, lost) = (*limb >> bits | lost, limb.unbounded_shl(64 - bits));
            }
            let right = (limbs, lost);
            assert_eq!(after(u, |u| shr_assign(backend, u, bits)), right);
        }
    });
}

use super::{
    len,
    long::in_workspace,
    pow,
    short::{BUFFER_LIMBS, SHORT_EXPONENT},
};
use crate::{
    error::Error,
    limb::{Limb, MAX_LIMBS},
    nat,
    testing::{Pattern, Random, reference_product},
};

#[test]
fn powers_match_repeated_multiplication_and_their_bound_is_tight() {
    let mut random = Random(1);
    let mut bases = vec![vec![], vec![1, 0], vec![2], vec![3], vec![10], vec![0, 0, 6, 1]];
    for len in [1, 1, 2, 2, 3, 9] {
        bases.extend(Pattern::ALL.map(|pattern| pattern.operand(len, &mut random)));
    }
    for base in bases {
        let mut expected = vec![1];
        for exponent in 0..70 {
            let bound = len(&base, exponent).unwrap();
            assert!((expected.len().max(1)..=expected.len() + 1).contains(&bound));
            let mut power = vec![7; bound + exponent as usize % 2];
            assert_eq!(pow(&mut power[..bound - 1], &base, exponent), Err(Error::OutputTooSmall));
            assert!(power.iter().all(|&limb| limb == 7));
            pow(&mut power, &base, exponent).unwrap();
            assert_eq!(nat::trimmed(&power), expected, "{base:x?}^{exponent}");
            expected = nat::trimmed(&reference_product(&expected, &base)).to_vec();
        }
    }
}

#[test]
fn short_powers_agree_with_planned_ones_where_they_end_or_fill_a_limb() {
    const MAX: Limb = Limb::MAX;
    let bases: [&[Limb]; 9] =
        [&[1], &[2], &[3], &[MAX], &[MAX - 1], &[MAX >> 32], &[MAX, 1], &[MAX; 2], &[MAX; 77]];
    for base in bases {
        let bits = 64 * base.len() as u64 - u64::from(base[base.len() - 1].leading_zeros());
        let last = 64 * (BUFFER_LIMBS as u64 - 1) / bits;
        let largest = if bits <= 2 { SHORT_EXPONENT } else { 64 };
        for exponent in (last - 2..last + 3).chain([largest, largest + 1]) {
            let bound = len(base, exponent).unwrap();
            let (mut power, mut expected) = (vec![7; bound], vec![8; bound]);
            assert_eq!(pow(&mut power[1..], base, exponent), Err(Error::OutputTooSmall));
            pow(&mut power, base, exponent).unwrap();
            in_workspace(&mut expected, base, exponent).unwrap();
            assert_eq!(power, expected, "{base:x?}^{exponent}");
        }
    }
}

#[test]
fn huge_exponents_are_sized_at_once() {
    assert_eq!(len(&[1], u64::MAX), Ok(1));
    assert_eq!(len(&[0], u64::MAX), Ok(1));
    assert_eq!(len(&[2], (1 << 40) - 1), Ok(MAX_LIMBS));
    assert_eq!(len(&[2], 1 << 40), Err(Error::TooLarge));
    assert_eq!(len(&[Limb::MAX; 3], u64::MAX), Err(Error::TooLarge));
    // 10^9 × lg 3 = 1,584,962,500.7 bits.
    assert_eq!(len(&[3], 1_000_000_000), Ok(1_584_962_501_usize.div_ceil(64)));
}

use super::{DigitKernels, halves, karatsuba, schoolbook};
use crate::{
    arch::Backend,
    multiplier::{Operands, Shape},
    nat,
    testing::{Pattern, Random, check_shape, reference_product},
};

/// The emulated lanes, and all that the CPU has.
fn all_lanes() -> impl Iterator<Item = DigitKernels> {
    Backend::available().filter_map(DigitKernels::of).chain([DigitKernels::Emulated])
}

fn check_schoolbook(shape: Shape, patterns: &[Pattern]) {
    for lanes in all_lanes() {
        check_shape(shape, patterns, schoolbook::scratch_len(lanes, shape), |r, operands, s| {
            schoolbook::mul(lanes, r, operands, s)
        });
    }
}

fn check_karatsuba(threshold: usize, shape: Shape, patterns: &[Pattern]) {
    for lanes in all_lanes() {
        check_shape(shape, patterns, karatsuba::scratch_len(lanes, shape), |r, operands, s| {
            karatsuba::mul(lanes, threshold, r, operands, s)
        });
    }
}

#[test]
fn schoolbook_takes_every_small_shape() {
    for long in 1..=45 {
        check_schoolbook(Shape::square(long), &Pattern::ALL);
        for short in 1..=long {
            check_schoolbook(Shape::product(long, short), &Pattern::ALL);
        }
    }
}

#[test]
fn schoolbook_slides_along_a_long_operand() {
    for short in [1, 2, 7, 13, 14, 30, 78, 79] {
        for long in (200..700).step_by(19) {
            check_schoolbook(Shape::product(long, short), &Pattern::ALL[..4]);
        }
    }
}

#[test]
fn schoolbook_tiles_large_shapes() {
    for (long, short) in
        [(390, 390), (391, 391), (468, 468), (469, 469), (1500, 468), (937, 600), (1100, 1100)]
    {
        check_schoolbook(Shape::product(long, short), &Pattern::ALL[..2]);
        check_schoolbook(Shape::square(short), &Pattern::ALL[..2]);
    }
}

#[test]
fn karatsuba_takes_every_split() {
    for long in (1..130).step_by(5) {
        for threshold in [1, 10, 100] {
            check_karatsuba(threshold, Shape::square(long), &Pattern::ALL);
            for short in (1..=long).rev().step_by(6) {
                check_karatsuba(threshold, Shape::product(long, short), &Pattern::ALL[..4]);
            }
        }
    }
}

#[test]
fn karatsuba_holds_its_largest_columns() {
    assert!(karatsuba::fits(Shape::square(1536)) && !karatsuba::fits(Shape::square(1537)));
    for shape in [Shape::square(1536), Shape::product(1536, 1536), Shape::product(3400, 1536)] {
        check_karatsuba(1, shape, &Pattern::ALL[..4]);
        check_karatsuba(usize::MAX, shape, &Pattern::ALL[..2]);
    }
}

/// 266 and 251 limbs are the most that go to `pairs` unsplit, in digits of 51 and of 48 bits.
#[test]
fn pairs_hold_their_largest_columns() {
    for short in [251, 252, 266, 267] {
        for long in [short, 390, 1000] {
            check_karatsuba(usize::MAX, Shape::product(long, short), &Pattern::ALL[..4]);
        }
    }
}

#[test]
fn scratch_fits_the_stack() {
    for lanes in all_lanes() {
        for short in [468, 469, 1 << 30] {
            let len = schoolbook::scratch_len(lanes, Shape::product(1 << 30, short));
            assert!(len <= crate::memory::STACK_LIMBS);
        }
    }
}

/// All ones make the low half of each product 1. These digits push both halves to their ends.
#[test]
fn columns_hold_the_largest_halves() {
    // (β − r − 1)(β − r + 1) has both halves near 2^52 if r² is 2^52, or 2^50 for a sum of two.
    let near_the_top =
        |bits: usize, root: u64| (bits, (1 << bits) - root - 1, (1 << bits) - root + 1);
    let signed_ends = [1, 3, (1 << 48) - 1].map(|digit| (48, 1 << 47, digit));
    let unsigned_ends =
        [near_the_top(52, 1 << 26), near_the_top(51, 1 << 26), near_the_top(51, 1 << 25)];
    for (bits, u, v) in unsigned_ends.into_iter().chain(signed_ends) {
        let repeated = |digit: u64, len: usize| -> Vec<u64> {
            let bit = |at: usize| (digit >> (at % bits) & 1) << (at % 64);
            (0..len).map(|limb| (64 * limb..64 * limb + 64).map(bit).sum()).collect()
        };
        for (long, short) in [(1536, 1536), (800, 266), (800, 251)] {
            let (u, v) = (repeated(u, long), repeated(v, short));
            let (operands, expected) = (Operands::product(&u, &v), reference_product(&u, &v));
            for lanes in all_lanes() {
                let mut scratch = vec![0; karatsuba::scratch_len(lanes, operands.shape())];
                let mut product = vec![0; expected.len()];
                karatsuba::mul(lanes, usize::MAX, &mut product, operands, &mut scratch);
                assert!(product == expected);
                if long == short {
                    halves::low(lanes, &mut product, operands, &mut scratch);
                    assert!(product == expected);
                }
            }
        }
    }
}

#[test]
fn halves_are_exact_or_one_short() {
    let mut random = Random(7);
    for (len, pattern) in (1..70).chain([300]).flat_map(|len| Pattern::ALL.map(|p| (len, p))) {
        let (u, v) = (pattern.operand(len, &mut random), pattern.operand(len, &mut random));
        for operands in [Operands::product(&u, &v), Operands::square(&u)] {
            let expected = reference_product(operands.long, operands.short);
            for lanes in all_lanes() {
                let mut scratch = random.limbs(halves::scratch_len(lanes, operands.shape()));
                let mut product = random.limbs(2 * len);
                halves::low(lanes, &mut product[..len], operands, &mut scratch);
                assert_eq!(product[..len], expected[..len]);

                let mut low = random.limbs(len);
                if halves::try_low(lanes, &mut low, operands) {
                    assert_eq!(low, expected[..len]);
                }

                let (mut product, from) = (random.limbs(2 * len), len - 1);
                halves::high(lanes, &mut product, from, operands, &mut scratch);
                if product[from..] != expected[from..] {
                    nat::add_limb(&mut product[from..], 1);
                }
                assert_eq!(product[from..], expected[from..], "{lanes:?}, {len}, {pattern:?}");
            }
        }
    }
}

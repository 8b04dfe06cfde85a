use super::{Native, halves, karatsuba, native, schoolbook};
use crate::{
    arch::{Backend, lanes::Scalar},
    multiplier::{Operands, Shape},
    nat,
    testing::{Pattern, Random, check_shape, reference_product},
};

/// The emulated lanes, and all that the CPU has.
fn all_lanes() -> impl Iterator<Item = Native> {
    Backend::available().filter_map(native).chain([Native::Emulated(Scalar)])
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
    for long in 1..=44 {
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

/// Digits of 48 bits whose products have a low half of exactly ±β/2, or just short of it.
#[test]
fn signed_halves_reach_both_ends() {
    let repeated = |digit: u64| {
        [digit | digit << 48, digit >> 16 | digit << 32, digit >> 32 | digit << 16].repeat(512)
    };
    for (u, v) in [(1 << 47, 1), (1 << 47, 3), ((1 << 47) + 1, 1), (1 << 47, (1 << 48) - 1)] {
        let (u, v) = (repeated(u), repeated(v));
        let expected = reference_product(&u, &v);
        for (lanes, threshold) in all_lanes().flat_map(|lanes| [(lanes, 1), (lanes, 2000)]) {
            let operands = Operands::product(&u, &v);
            let mut scratch = vec![0; karatsuba::scratch_len(lanes, operands.shape())];
            let mut product = vec![0; expected.len()];
            karatsuba::mul(lanes, threshold, &mut product, operands, &mut scratch);
            assert!(product == expected);
            halves::low(lanes, &mut product, operands, &mut scratch);
            assert!(product == expected);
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

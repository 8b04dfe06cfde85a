use super::{DigitKernels, karatsuba, quarters, schoolbook, window};
use crate::{
    arch::Backend,
    multiplier::{Operands, Shape},
    nat,
    request::Window,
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
fn schoolbook_takes_its_longest_short_operand() {
    for (long, short) in [(390, 390), (391, 391), (468, 468), (1500, 468)] {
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
    assert_eq!(crate::tuning::limits::DIGITS, 1536);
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

fn lanes_with_quarters() -> impl Iterator<Item = DigitKernels> {
    all_lanes().filter(|lanes| lanes.has_quarters())
}

#[test]
fn quarters_take_every_length() {
    for long in (1..=130).chain([199, 200, 201, 333, quarters::MAX_LIMBS]) {
        let products = [long, long - long / 3, 1].map(|short| Shape::product(long, short));
        for shape in products.into_iter().chain([Shape::square(long)]) {
            for lanes in lanes_with_quarters() {
                check_shape(
                    shape,
                    &Pattern::ALL,
                    quarters::scratch_len(shape),
                    |r, operands, s| quarters::mul(lanes, r, operands, s),
                );
            }
        }
    }
}

/// Each quarter repeats one digit. Of many such digits, these take the ones whose low halves push the
/// column with nine terms furthest up, and furthest down.
#[test]
fn quarters_hold_their_largest_columns() {
    let low = |x: u64, y: u64| (x.wrapping_mul(y) % (1 << 52)) as i64;
    let push = |[a, b]: &[[u64; 4]; 2]| -> i64 {
        let of = |set: &[usize]| [a, b].map(|x| set.iter().map(|&q| x[q]).sum::<u64>());
        let in_lane =
            |set: &[usize]| low(2 * of(set)[0], 2 * of(set)[1]) / 2 - low(of(set)[0], of(set)[1]);
        let pairs = [[0, 1], [2, 3], [0, 2], [1, 3]].map(|set| in_lane(&set));
        let [x, y] = of(&[0, 1, 2, 3]);
        low(x, y) - pairs.iter().sum::<i64>() + (0..4).map(|q| in_lane(&[q])).sum::<i64>()
    };
    let mut random = Random(3);
    let mut digit = || (1 << 50) - 1 - random.below(1 << 40) as u64;
    let tried: Vec<_> = (0..50_000).map(|_| [(); 2].map(|()| [(); 4].map(|()| digit()))).collect();
    let ends = [tried.iter().min_by_key(|x| push(x)), tried.iter().max_by_key(|x| push(x))];
    let len = quarters::MAX_LIMBS;
    for digits in ends.into_iter().flatten() {
        assert!(push(digits).abs() > 3 << 52);
        let [u, v] = digits.map(|quarters| -> Vec<u64> {
            let bit = |at: usize| (quarters[at / (16 * len)] >> (at % 50) & 1) << (at % 64);
            (0..len).map(|limb| (64 * limb..64 * limb + 64).map(bit).sum()).collect()
        });
        for operands in [Operands::product(&u, &v), Operands::square(&u)] {
            let expected = reference_product(operands.long, operands.short);
            for lanes in lanes_with_quarters() {
                let mut scratch = vec![0; quarters::scratch_len(operands.shape())];
                let mut product = vec![0; 2 * len];
                quarters::mul(lanes, &mut product, operands, &mut scratch);
                assert!(product == expected, "{lanes:?}");
            }
        }
    }
}

#[test]
fn scratch_fits_the_stack() {
    for lanes in all_lanes() {
        let longest = schoolbook::MAX_SHORT;
        for shape in
            [Shape::product(1 << 30, 1), Shape::product(1 << 30, longest), Shape::square(longest)]
        {
            assert!(schoolbook::scratch_len(lanes, shape) <= crate::memory::LOCKER_LIMBS);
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
                    window::estimate(
                        lanes,
                        Window::exact(0, 2 * long),
                        &mut product,
                        operands,
                        &mut scratch,
                    );
                    assert!(product == expected);
                }
            }
        }
    }
}

/// AVX2 sums 8 or 16 products in a double, and takes 48 diagonals in a pass. Operands whose one
/// half is all ones make every product on the middle diagonals as large as it gets, with either sign.
#[test]
fn chains_hold_their_largest_steps() {
    for len in (3..=84).map(|vectors| 3 * vectors) {
        let low: Vec<u64> =
            (0..len).map(|at| if at < len / 6 * 3 { u64::MAX } else { 0 }).collect();
        let high: Vec<u64> = low.iter().map(|limb| !limb).collect();
        let ones = vec![u64::MAX; len];
        let products =
            [(&low, &low), (&low, &high), (&ones, &ones)].map(|(u, v)| Operands::product(u, v));
        for operands in products.into_iter().chain([Operands::square(&ones)]) {
            let (shape, expected) =
                (operands.shape(), reference_product(operands.long, operands.short));
            for lanes in all_lanes() {
                let mut product = vec![0; 2 * len];
                let mut scratch = vec![0; karatsuba::scratch_len(lanes, shape)];
                karatsuba::mul(lanes, usize::MAX, &mut product, operands, &mut scratch);
                assert!(product == expected, "{lanes:?}, {shape:?}");
                product.fill(0);
                scratch.resize(schoolbook::scratch_len(lanes, shape), 0);
                schoolbook::mul(lanes, &mut product, operands, &mut scratch);
                assert!(product == expected, "{lanes:?}, {shape:?}");
            }
        }
    }
}

#[test]
fn windows_are_exact_or_one_short() {
    let mut random = Random(7);
    for (len, pattern) in
        (1..70).chain([100, 151, 300]).flat_map(|len| Pattern::ALL.map(|p| (len, p)))
    {
        let (u, v) = (pattern.operand(3 * len, &mut random), pattern.operand(len, &mut random));
        for operands in
            [Operands::product(&u[..len], &v), Operands::square(&v), Operands::product(&u, &v)]
        {
            let (shape, expected) =
                (operands.shape(), reference_product(operands.long, operands.short));
            let from = random.below(shape.product_len());
            for (from, count) in
                [(0, len), (len, len), (from, 1 + random.below(shape.product_len() - from))]
            {
                for (lanes, window) in
                    all_lanes().map(|lanes| (lanes, Window::estimate(from, count)))
                {
                    let mut scratch = random.limbs(window::scratch_len(lanes, shape, window));
                    let mut limbs = random.limbs(count + 1);
                    limbs[0] =
                        window::estimate(lanes, window, &mut limbs[1..], operands, &mut scratch);
                    let (limbs, expected) = (
                        &mut limbs[usize::from(from == 0)..],
                        &expected[from.max(1) - 1..window.end()],
                    );
                    if limbs != expected && from > 0 {
                        nat::add_limb(limbs, 1);
                    }
                    assert_eq!(limbs, expected, "{lanes:?}, {shape:?}, {window:?}, {pattern:?}");
                }
            }
        }
    }
}

use super::*;
use crate::algorithm::reductions::{
    constants::root_of_unity,
    fixed::Cell,
    tests::{
        check_capacity, counting, direct_line_dft, distance, hard_lines, inner_products, mean,
        sample_chunkings,
    },
};

fn with_ring(len: usize, inner: &dyn Multiplier, test: impl FnOnce(&FastRoots<'_>, &mut [Limb])) {
    let powers = &mut vec![!0; len / RADIX * WIDTH];
    let scratch = &mut vec![!0; len * WIDTH + PRODUCT.scratch_len(inner)];
    let ring = FastRoots::new(powers, scratch, inner);
    test(&ring, scratch);
}

/// `len` elements of nearly the greatest norm.
fn hard_array(len: usize, kind: usize) -> Vec<Cell> {
    let shrunk = |cell| FixedComplex::load(cell).scaled((1 << PRECISION) / 1000 * 177).cell();
    hard_lines(len * DEGREE)[kind].iter().map(shrunk).collect()
}

#[test]
fn the_chunks_are_as_long_as_the_budget_allows() {
    assert_eq!(sample_chunkings(nth_chunking), [(8 * 64, 46), (8 * 512, 42), (8 * 8192, 38)]);
}

#[test]
fn the_root_of_order_64_is_a_square_root_of_x() {
    with_ring(64, &counting(), |ring, scratch| {
        let [mut element, mut expected] = [[Cell::default(); DEGREE]; 2];
        (element[0], expected[1]) =
            (FixedComplex::fraction(1, 1).cell(), FixedComplex::fraction(1, 1).cell());
        ring.turn(element.as_flattened_mut(), Root::new(1, 64), scratch);
        let digits =
            |m: usize| FixedComplex::load(&element[m]).im / ((1 << PRECISION) / 20_000_000_000);
        assert_eq!([digits(0), digits(1)], [6_376_435_773, -6_376_435_773]);
        ring.turn(element.as_flattened_mut(), Root::new(1, 64), scratch);
        assert!(distance(&element, &expected) <= 28.0);
    });
}

/// At the root e^(2πij/32) of x^16 + 1 it is the complex DFT, with its outputs taken j apart.
#[test]
fn the_dft_is_the_complex_one_at_each_root_of_the_modulus() {
    for (len, kind, j) in [(64, 0, 1), (64, 1, 31), (128, 0, 13), (128, 2, 3)] {
        let powers = Vec::from_iter((0..DEGREE).map(|m| root_of_unity(j * m, DEGREE)));
        let values_over_16 = |array: &[Cell]| {
            let value = |element: &[Cell]| {
                mean(
                    element.iter().zip(&powers).map(|(cell, &x)| FixedComplex::load(cell) * x),
                    DEGREE,
                )
            };
            Vec::from_iter(array.chunks(DEGREE).map(value))
        };
        let mut array = hard_array(len, kind);
        let complex = direct_line_dft(len)(&values_over_16(&array));
        with_ring(len, &counting(), |ring, scratch| {
            cooley_tukey::radix_32(ring, array.as_flattened_mut(), scratch)
        });
        let expected = Vec::from_iter((0..len).map(|k| complex[j * k % len]));
        // A value is at most 4 times the norm. The test's own sums add 14.
        let e = f64::from(3 * len.ilog2() + 14);
        assert!(distance(&values_over_16(&array), &expected) <= e / 4.0 + 14.0);
    }
}

#[test]
fn only_twiddles_and_pointwise_products_multiply() {
    let inner = counting();
    with_ring(64, &inner, |ring, scratch| {
        ring.short_dft(hard_array(RADIX, 0).as_flattened_mut(), scratch)
    });
    assert_eq!(inner.take_shapes(), []);
    assert_eq!(inner_products(&Fuerer, 10), [(64, 3 * (3 * 16 + 64))]);
}

#[test]
fn products_that_fill_a_transform_are_exact() {
    for index in [0, 1, 5] {
        check_capacity(&Fuerer, nth_chunking(index));
    }
}

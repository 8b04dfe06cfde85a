use super::*;
use crate::algorithm::reductions::tests::{
    check_capacity, counting, direct_line_dft, distance, hard_lines, inner_products,
    sample_chunkings,
};

/// Short DFTs and long ones keep to their budgets, and full transforms give exact products.
pub fn check_stages(method: &BluesteinKronecker) {
    let (mut table, inner) = ([[0; 4]; 128], &counting());
    let ring = Numbers { roots: RootTable::new(&mut table), convolve: method.convolve, inner };
    let scratch = &mut vec![!0; method.scratch_len(Shape::square(40), inner)];
    for len in [2, 4, 8, 16, 32, 64, 128] {
        let direct = direct_line_dft(len);
        for mut line in hard_lines(len) {
            let expected = direct(&line);
            cooley_tukey::radix_32(&ring, line.as_flattened_mut(), scratch);
            // The last layer has no twiddle, and the direct sum has an error of its own.
            assert!(
                distance(&line, &expected) <= f64::from(12 * cooley_tukey::layers(len) - 3 + 5)
            );
        }
    }
    for index in [0, 2] {
        check_capacity(method, nth_chunking(index));
    }
}

#[test]
fn the_chunks_are_as_long_as_the_budget_allows() {
    assert_eq!(sample_chunkings(nth_chunking), [(64, 49), (4096, 43), (32768, 40)]);
}

#[test]
fn every_stage_is_within_its_budget() {
    check_stages(&METHOD);
    // The first with three layers.
    check_capacity(&METHOD, nth_chunking(5));
}

#[test]
fn every_short_dft_is_three_integer_products() {
    // Three transforms of length 64, each with 2 short DFTs of length 32 and 32 of length 2.
    assert_eq!(inner_products(&METHOD, 10), [(8, 9 * 32), (128, 9 * 2)]);
}

use super::*;
use crate::algorithm::reductions::tests::{
    check_capacity, inner_products, residues, sample_chunkings,
};
use std::cell::Cell;

/// Counts the butterflies and the pointwise products.
struct Counted<'a>(Polynomials<'a>, Cell<usize>, Cell<usize>);

impl Roots for Counted<'_> {
    fn width(&self) -> usize {
        1
    }

    fn turn(&self, element: &mut [Limb], root: Root, scratch: &mut [Limb]) {
        self.0.turn(element, root, scratch);
    }
}

impl Ring for Counted<'_> {
    fn mul(&self, element: &mut [Limb], factor: &[Limb], scratch: &mut [Limb]) {
        self.2.update(|count| count + 1);
        self.0.mul(element, factor, scratch);
    }

    fn short_dft(&self, line: &mut [Limb], scratch: &mut [Limb]) {
        self.1.update(|count| count + 1);
        self.0.short_dft(line, scratch);
    }
}

#[test]
fn the_lengths_are_the_divisors_of_two_to_the_32_minus_1() {
    assert_eq!(sample_chunkings(nth_chunking), [(51, 29), (13107, 25), (65535, 24)]);
    let lens = Vec::from_iter((0..31).map(|index| nth_chunking(index).len));
    assert!(
        lens.is_sorted_by(|a, b| a < b)
            && lens.iter().all(|&len| (u32::MAX as usize).is_multiple_of(len))
    );
}

#[test]
fn a_line_is_its_dft_by_two_transforms_of_length_one_less() {
    for s in FERMAT_PRIMES {
        let [roots, spectra, scratch] = &mut [s - 1, 2 * s, 2 * s].map(|len| vec![!0; len]);
        let field = Polynomials::new(FIELD, 1, root_of_order(s - 1), roots);
        let counted = Counted(field, Cell::new(0), Cell::new(0));
        let ring = PrimeLines::new(s, &counted, spectra, scratch);
        let (u, butterflies) = (residues(FIELD, s, 1), counted.1.take());
        let mut line = u.clone();
        ring.short_dft(&mut line, scratch);
        assert_eq!(butterflies, (s - 1) / 2 * s.ilog2() as usize);
        assert_eq!((counted.1.get(), counted.2.get()), (2 * butterflies, s - 1));
        for k in (0..s).step_by(1 + s / 300 * 60) {
            let mut x = [1];
            ring.turn(&mut x, Root::new(k, s).inverse(), scratch);
            let sum = u.iter().rev().fold(0, |sum, &term| FIELD.add(FIELD.mul(sum, x[0]), term));
            assert_eq!(line[k], sum, "{s} {k}");
        }
    }
}

#[test]
fn products_that_fill_a_transform_are_exact_and_need_no_other() {
    for index in 1..11 {
        check_capacity(&Rader, nth_chunking(index));
    }
    assert_eq!(inner_products(&Rader, 10), []);
}

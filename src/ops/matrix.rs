//! Products of 2 × 2 matrices of numbers, of which a subquadratic gcd is made.
//!
//! The eight entries are transformed once each, and the four sums are transformed back once each. That
//! is 12 transforms, where the eight products by themselves would take 24.

use crate::{
    limb::Limb,
    multiplier::Shape,
    plan::{Bounds, Context},
    transform::Term,
    workspace::Workspace,
};

/// The entries, row by row.
pub type Matrix<T> = [[T; 2]; 2];

/// The bounds of [`mul`], if the longest entries of the two matrices have this shape.
pub fn bounds(context: &Context<'_>, shape: Shape) -> Bounds {
    context.bounds_of_sums(shape, 8)
}

/// Writes `left × right`. No entry is empty, and each of the product has one limb more than the longest
/// entries of the two matrices together.
pub fn mul(
    mut space: Workspace<'_>,
    product: Matrix<&mut [Limb]>,
    [left, right]: [Matrix<&[Limb]>; 2],
) {
    let longest = |matrix: Matrix<&[Limb]>| {
        matrix.as_flattened().iter().fold(0, |most, entry| entry.len().max(most))
    };
    let (shape, mut space) = (Shape::product(longest(left), longest(right)), space.lend());
    let ([[a, b], [c, d]], [[e, f], [g, h]]) = (left, right);
    let summands = space.summands([a, b, c, d, e, f, g, h], shape, 2);
    for (row, entries) in product.into_iter().enumerate() {
        for (column, entry) in entries.into_iter().enumerate() {
            let term = |inner: usize| Term {
                factors: [2 * row + inner, 4 + 2 * inner + column],
                is_subtracted: false,
            };
            space.sum(entry, &[term(0), term(1)], &summands);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        arch::Backend,
        multiplier::Operands,
        nat,
        testing::{Pattern, Random, in_workspace, lens_within, poisoned, product_of},
        transform::tally,
        tuning::{Threshold, Tuning},
    };

    /// Checks a product in `len` limbs of workspace, and returns the transforms that it took.
    fn check(context: Context<'_>, len: usize, entries: &[Vec<Limb>; 8]) -> usize {
        let [a, b, c, d, e, f, g, h] = entries.each_ref().map(Vec::as_slice);
        let (left, right) = ([[a, b], [c, d]], [[e, f], [g, h]]);
        let mut product = [(); 2].map(|()| [(); 2].map(|()| poisoned(a.len() + e.len() + 1)));
        let places = product.each_mut().map(|row| row.each_mut().map(Vec::as_mut_slice));
        let transforms =
            tally::during(|| in_workspace(context, len, |space| mul(space, places, [left, right])));
        for (row, column) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let mut expected = vec![0; a.len() + e.len() + 1];
            for inner in 0..2 {
                nat::add_assign(
                    Backend::Portable,
                    &mut expected,
                    &product_of(left[row][inner], right[inner][column]),
                );
            }
            assert!(product[row][column] == expected, "{context:?} in {len}");
        }
        transforms
    }

    #[test]
    fn a_product_of_matrices_takes_12_transforms_in_place_of_24() {
        let random = &mut Random(1);
        for builtin in Backend::available().map(Context::builtin) {
            let entries = [(); 8].map(|()| random.limbs(1500));
            let early = Threshold { product: 1000, square: 1000 };
            let by_ntt = Tuning { ntt: early, fft_ntt: Threshold::NEVER, ..*builtin.tuning };
            let hybrid = Context { tuning: &Tuning { fft_ntt: early, ..by_ntt }, ..builtin };
            assert_eq!(check(hybrid, bounds(&hybrid, Shape::square(1500)).fastest, &entries), 12);
            for tuning in [builtin.tuning, &by_ntt] {
                let context = Context { tuning, ..builtin };
                let len = bounds(&context, Shape::square(1500)).fastest;
                assert_eq!(check(context, len, &entries), 12);
                let operands = Operands::product(&entries[0], &entries[4]);
                let one = || {
                    in_workspace(context, len, |mut space| space.mul(&mut poisoned(3000), operands))
                };
                assert_eq!(8 * tally::during(one), 24);
            }
        }
    }

    #[test]
    fn any_entries_are_multiplied_in_any_workspace_within_the_bounds() {
        let (random, context) = (&mut Random(2), Context::simple());
        for (pattern, [un, vn]) in Pattern::ALL.into_iter().flat_map(|pattern| {
            [[1_usize, 1], [70, 90], [600, 250], [9, 700]].map(|lens| (pattern, lens))
        }) {
            let lens = [un, un.div_ceil(2), 1, un, vn, vn, vn.div_ceil(3), vn];
            let entries = lens.map(|len| pattern.operand(len, random));
            for len in lens_within(bounds(&context, Shape::product(un, vn)), random) {
                check(context, len, &entries);
            }
        }
    }
}

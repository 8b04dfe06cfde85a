//! The whole chain, and what the tests of its stages share.

use super::{plan::Axis, *};
pub use crate::algorithm::reductions::{
    fixed::{FixedComplex, PRECISION},
    tests::{distance, mean},
};
use crate::{
    algorithm::reductions::{
        chain::Level,
        constants::root_of_unity,
        fixed::Real,
        tests::{check, direct_line_dft},
    },
    arch::Backend,
    plan::Context,
    testing::{Counting, Pattern, Random},
};

/// 8 × 8 to 16 × 32, 8 × 8 × 8 and 8 × 8 × 16.
pub fn small_plans() -> impl Iterator<Item = Parameters> {
    Parameters::all(2).take(4).chain(Parameters::all(3).take(2))
}

pub fn to_float(value: Real) -> f64 {
    value as f64 / 2_f64.powi(PRECISION as i32)
}

/// Two random arrays, a constant one and a pure wave, all of modulus 1 within `len` on each axis.
pub fn hard_arrays(plan: &Parameters, len: fn(&Axis) -> usize) -> [Vec<Cell>; 4] {
    let mut random = Random(plan.cells() as u64);
    let last = plan.axes()[plan.axes().len() - 1];
    [0, 1, 2, 3].map(|kind| {
        let entry = |position: usize| match kind {
            _ if plan.axes().iter().any(|axis| axis.coordinate(position) >= len(axis)) => {
                FixedComplex::default()
            }
            0 | 1 => root_of_unity(random.below(2000), 1000),
            2 => FixedComplex::real(-1 << PRECISION),
            _ => root_of_unity(2 * last.coordinate(position), len(&last)),
        };
        (0..plan.cells()).map(entry).map(FixedComplex::cell).collect()
    })
}

/// The normalised DFT by its definition, over `len` entries on each axis.
pub fn direct_dft(plan: &Parameters, array: &mut [Cell], len: fn(&Axis) -> usize) {
    for axis in plan.axes() {
        let dft = direct_line_dft(len(axis));
        for start in axis.line_starts(array.len()) {
            let line = Vec::from_iter((0..len(axis)).map(|j| array[start + j * axis.stride]));
            for (k, cell) in dft(&line).into_iter().enumerate() {
                array[start + k * axis.stride] = cell;
            }
        }
    }
}

/// The limbs in each of two equal operands that fill the plan.
fn capacity(plan: &Parameters) -> usize {
    plan.chunks().div_ceil(2) * plan.chunk_bits / 64
}

#[test]
fn products_are_exact_up_to_the_capacity_of_each_plan() {
    let inner = Context::builtin(Backend::current());
    for plan in small_plans() {
        let method = HarveyHoeven { dimensions: plan.axes().len() };
        let len = capacity(&plan);
        check(&method, &inner, Shape::product(len, len), &Pattern::ALL);
        for shape in [Shape::square(len), Shape::product(2 * len - 2, 1), Shape::product(1, 1)] {
            check(&method, &inner, shape, &[Pattern::AllOnes]);
        }
    }
    let method = HarveyHoeven { dimensions: 2 };
    check(&method, &inner, Shape::square(1637), &[Pattern::AllOnes]);
}

#[test]
fn each_transform_makes_three_inner_products_for_each_element() {
    for (dimensions, len, elements, inner_len) in [(2, 46, 16, 64), (3, 32, 64, 32)] {
        for (shape, transforms) in [(Shape::product(len, len), 3), (Shape::square(len), 2)] {
            let inner = Counting::on(Backend::Portable);
            check(&HarveyHoeven { dimensions }, &inner, shape, &[Pattern::Random]);
            let expected = vec![Shape::product(inner_len, inner_len); 3 * transforms * elements];
            assert_eq!(inner.shapes.into_inner().unwrap(), expected);
        }
    }
}

#[test]
fn it_can_make_its_own_inner_products() {
    let chain = &HarveyHoeven { dimensions: 2 };
    let inner = Level { chain, cutoff: 0, inner: &Context::builtin(Backend::current()) };
    check(chain, &inner, Shape::square(12), &[Pattern::Random]);
}

#[test]
fn the_checks_catch_chunks_that_are_too_long() {
    let inner = Context::builtin(Backend::current());
    for (dimensions, index) in [(2, 0), (2, 4), (3, 1)] {
        let mut plan = Parameters::all(dimensions).nth(index).unwrap();
        plan.chunk_bits += 10;
        let [u, v] = [1, 2].map(|seed| Random(seed).limbs(capacity(&plan)));
        let (mut product, mut scratch) =
            (vec![0; 2 * u.len()], vec![0; scratch_len(&plan, false, &inner)]);
        let checks = mul(&plan, &mut product, Operands::product(&u, &v), &mut scratch, &inner);
        assert!(!checks.near_integers && !checks.congruent, "{plan:?}: {checks:?}");
    }
}

#[test]
fn the_checks_catch_a_product_that_does_not_fit() {
    let (plan, inner) = (Parameters::all(2).next().unwrap(), Context::builtin(Backend::current()));
    let mut scratch = vec![0; scratch_len(&plan, true, &inner)];
    let checks = mul(&plan, &mut [0; 3], Operands::square(&[!0; 2]), &mut scratch, &inner);
    assert!(checks.near_integers && !checks.fits);
}

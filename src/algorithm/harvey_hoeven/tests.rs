//! The whole chain, and what the tests of its stages share.

use super::{
    constants::root_of_unity,
    fixed::{Complex, PRECISION, Real},
    plan::Axis,
    *,
};
use crate::{
    plan::Context,
    testing::{Counting, Pattern, Random, check_shape},
};

/// 8 × 8 to 16 × 32, 8 × 8 × 8 and 8 × 8 × 16.
pub fn small_plans() -> impl Iterator<Item = Plan> {
    Plan::all(2).take(4).chain(Plan::all(3).take(2))
}

pub fn to_float(value: Real) -> f64 {
    value as f64 / 2_f64.powi(PRECISION as i32)
}

/// The largest modulus of a difference, in units of ε.
pub fn distance(found: &[Cell], expected: &[Cell]) -> f64 {
    assert_eq!(found.len(), expected.len());
    let differences = found.iter().zip(expected).map(|(a, b)| Complex::load(a) - Complex::load(b));
    differences.map(|z| (z.re as f64).hypot(z.im as f64)).fold(0.0, f64::max)
}

/// Two random arrays, a constant one and a pure wave, all of modulus 1 within `len` on each axis.
pub fn hard_arrays(plan: &Plan, len: fn(&Axis) -> usize) -> [Vec<Cell>; 4] {
    let mut random = Random(plan.cells() as u64);
    let last = plan.axes()[plan.axes().len() - 1];
    [0, 1, 2, 3].map(|kind| {
        let entry = |position: usize| match kind {
            _ if plan.axes().iter().any(|axis| axis.coordinate(position) >= len(axis)) => {
                Complex::default()
            }
            0 | 1 => root_of_unity(random.below(2000), 1000),
            2 => Complex::real(-1 << PRECISION),
            _ => root_of_unity(2 * last.coordinate(position), len(&last)),
        };
        (0..plan.cells()).map(entry).map(Complex::cell).collect()
    })
}

/// The normalised DFT by its definition, over `len` entries on each axis.
pub fn direct_dft(plan: &Plan, array: &mut [Cell], len: fn(&Axis) -> usize) {
    for axis in plan.axes() {
        let n = len(axis);
        let roots: Vec<_> = (0..n).map(|j| root_of_unity(2 * (n - j), n)).collect();
        for start in axis.line_starts(array.len()) {
            let line: Vec<_> =
                (0..n).map(|j| Complex::load(&array[start + j * axis.stride])).collect();
            for k in 0..n {
                let sum =
                    (0..n).fold(Complex::default(), |sum, j| sum + line[j] * roots[j * k % n]);
                let mean = Complex { re: sum.re / n as i128, im: sum.im / n as i128 };
                array[start + k * axis.stride] = mean.cell();
            }
        }
    }
}

/// The limbs in each of two equal operands that fill the plan.
fn capacity(plan: &Plan) -> usize {
    plan.chunks().div_ceil(2) * plan.chunk_bits / 64
}

fn check(method: &HarveyHoeven<'_>, shape: Shape, patterns: &[Pattern]) {
    check_shape(shape, patterns, method.scratch_len(shape), |p, o, s| method.mul(p, o, s));
}

#[test]
fn products_are_exact_up_to_the_capacity_of_each_plan() {
    let inner = Context::builtin(Backend::current());
    for plan in small_plans() {
        let method = HarveyHoeven { dimensions: plan.axes().len(), inner: &inner };
        let len = capacity(&plan);
        check(&method, Shape::product(len, len), &Pattern::ALL);
        for shape in [Shape::square(len), Shape::product(2 * len - 2, 1), Shape::product(1, 1)] {
            check(&method, shape, &[Pattern::AllOnes]);
        }
    }
    let method = HarveyHoeven { dimensions: 2, inner: &inner };
    check(&method, Shape::square(1637), &[Pattern::AllOnes]);
}

#[test]
fn each_transform_makes_three_inner_products_for_each_element() {
    for (dimensions, len, elements, inner_len) in [(2, 46, 16, 64), (3, 32, 64, 32)] {
        for (shape, transforms) in [(Shape::product(len, len), 3), (Shape::square(len), 2)] {
            let inner = Counting::on(Backend::Portable);
            check(&HarveyHoeven { dimensions, inner: &inner }, shape, &[Pattern::Random]);
            let expected = vec![Shape::product(inner_len, inner_len); 3 * transforms * elements];
            assert_eq!(inner.shapes.into_inner().unwrap(), expected);
        }
    }
}

#[test]
fn it_can_make_its_own_inner_products() {
    let inner = HarveyHoeven { dimensions: 2, inner: &Context::builtin(Backend::current()) };
    check(&HarveyHoeven { dimensions: 2, inner: &inner }, Shape::square(12), &[Pattern::Random]);
}

#[test]
fn the_checks_catch_chunks_that_are_too_long() {
    let inner = Context::builtin(Backend::current());
    for (dimensions, index) in [(2, 0), (2, 4), (3, 1)] {
        let mut plan = Plan::all(dimensions).nth(index).unwrap();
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
    let (plan, inner) = (Plan::all(2).next().unwrap(), Context::builtin(Backend::current()));
    let mut scratch = vec![0; scratch_len(&plan, true, &inner)];
    let checks = mul(&plan, &mut [0; 3], Operands::square(&[!0; 2]), &mut scratch, &inner);
    assert!(checks.near_integers && !checks.fits);
}

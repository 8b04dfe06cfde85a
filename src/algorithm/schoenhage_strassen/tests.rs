use super::{
    Convolution, FermatLayout, Options, Task, Transform, next_wrapping_len, plan, wraps_at,
};
use crate::{
    arch::Backend,
    limb::{Limb, MAX_LIMBS},
    multiplier::{Operands, Shape},
    nat::WrapModulus,
    plan::Context,
    request::Solver,
    testing::{Counting, Pattern, Random, check_convolution, check_shape},
};

const FLAT: Options = Options { cutoff: usize::MAX, threads: 1 };
const DEEP: Options = Options { cutoff: 1, threads: 1 };

fn scratch_len(parts: &dyn Solver, options: Options, shape: Shape) -> usize {
    let plan: &Convolution<dyn Transform> =
        &plan(parts.backend(), options, Task::of(shape.whole()));
    plan.scratch_len(parts)
}

#[track_caller]
fn check(parts: &dyn Solver, options: Options, shape: Shape, patterns: &[Pattern]) {
    let plan: &Convolution<dyn Transform> =
        &plan(parts.backend(), options, Task::of(shape.whole()));
    check_shape(shape, patterns, plan.scratch_len(parts), |product, operands, scratch| {
        plan.solve(product, operands.into(), scratch, parts).unwrap();
    });
}

#[track_caller]
fn check_residue(options: Options, n: usize, operands: Operands<'_>) {
    let (backend, task) =
        (Backend::current(), Task::of(operands.shape().modulo(WrapModulus::negacyclic(n))));
    check_convolution(backend, &plan(backend, options, task), operands);
}

#[test]
fn small_shapes_are_exact() {
    for multiplier in Backend::available().map(Counting::on) {
        for short in (8..20).chain([33, 77, 190]) {
            for options in [FLAT, DEEP] {
                check(&multiplier, options, Shape::square(short), &Pattern::ALL);
                for long in [short, 2 * short - 1, 5 * short + 3] {
                    check(&multiplier, options, Shape::product(long, short), &Pattern::ALL);
                }
            }
        }
    }
}

#[test]
fn large_shapes_are_exact_with_any_number_of_workers() {
    let (context, patterns) =
        (Context::builtin(Backend::current()), [Pattern::Random, Pattern::AllOnes]);
    let shapes =
        [Shape::product(31_001, 29_000), Shape::square(40_000), Shape::product(90_000, 9_000)];
    for (shape, threads) in shapes.into_iter().flat_map(|shape| [(shape, 1), (shape, 3)]) {
        check(&context, Options { threads, ..FLAT }, shape, &patterns);
    }
    check(&context, Options { cutoff: 16, threads: 2 }, shapes[0], &patterns);
    check(&context, FLAT, Shape::product(20_000, 9), &patterns);
}

#[test]
fn negacyclic_products_are_least_residues() {
    let mut random = Random(3);
    for n in (8..200).chain([512, 1024]).filter(|&n| wraps_at(n)) {
        for (pattern, options) in Pattern::ALL.into_iter().flat_map(|p| [(p, FLAT), (p, DEEP)]) {
            let u = pattern.operand(n, &mut random);
            let v = pattern.operand(1 + random.below(n), &mut random);
            check_residue(options, n, Operands::product(&u, &v));
            check_residue(options, n, Operands::square(&u));
        }
    }
}

/// Single bits make values that are powers of two, −1 among them, and coefficients of −1. Ones in
/// the top pieces alone make the most negative coefficients.
#[test]
fn signs_are_right_at_the_edges_of_the_ring() {
    let n = 16;
    let bit = |place: usize| (0..n).map(|i| Limb::from(i == place / 64) << (place % 64)).collect();
    for place in 0..64 * n {
        let (u, v): (Vec<_>, Vec<_>) = (bit(place), bit((64 * n - place) % (64 * n)));
        for operands in
            [Operands::product(&u, &v), Operands::product(&u, &[!0; 16]), Operands::square(&u)]
        {
            check_residue(FLAT, n, operands);
        }
    }
    for zeros in 0..n {
        let u = [vec![0; zeros], vec![!0; n - zeros]].concat();
        check_residue(FLAT, n, Operands::square(&u));
    }
}

#[test]
fn one_level_makes_one_product_for_each_value_and_recursion_shortens_them() {
    let shape = Shape::product(2000, 2000);
    let (plan, _) = FermatLayout::whole(Backend::Portable, FLAT, shape);
    let shapes_under = |options| {
        let counting = Counting::on(Backend::Portable);
        check(&counting, options, shape, &[Pattern::Random]);
        counting.shapes.into_inner().unwrap()
    };
    let pointwise = Shape::product(plan.ring_len, plan.ring_len);
    assert_eq!(shapes_under(FLAT), vec![pointwise; plan.used_rows * plan.columns()]);
    assert!(shapes_under(Options { cutoff: 8, ..FLAT }).iter().all(|shape| shape.long <= 8));
}

#[test]
fn every_size_has_a_plan_and_large_ones_fit_in_three_products() {
    for backend in Backend::available() {
        let multiplier = Counting::on(backend);
        let lens = std::iter::successors(Some(8), |&len: &usize| Some(len + 1 + len / 16));
        for short in lens.take_while(|&len| len <= MAX_LIMBS / 2) {
            for long in [1, 2, 3, 5, 1000].map(|ratio| (ratio * short).min(MAX_LIMBS - short)) {
                let shape = Shape::product(long, short);
                assert!(FermatLayout::whole(backend, DEEP, shape).0.ring_len < short);
                let len = scratch_len(&multiplier, Options { cutoff: 400, threads: 1 }, shape);
                assert!(short < 50_000 || len <= 3 * shape.product_len(), "{shape:?}: {len}");
            }
            assert!(wraps_at(next_wrapping_len(short)));
            assert!(
                FermatLayout::negacyclic(backend, DEEP, next_wrapping_len(short)).ring_len
                    < 2 * short
            );
        }
    }
}

#[test]
fn whole_huge_pages_still_fit_in_three_products() {
    const HUGE_PAGE_LIMBS: usize = 1 << 18;
    for context in Backend::available().map(Context::builtin) {
        for shape in [100_000, 1_000_000].map(|len| Shape::product(len, len)) {
            let len = scratch_len(
                &context,
                Options { cutoff: context.tuning.fermat_recursion, threads: 1 },
                shape,
            );
            assert!(len.next_multiple_of(HUGE_PAGE_LIMBS) <= 3 * shape.product_len(), "{len}");
        }
    }
}

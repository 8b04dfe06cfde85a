//! Every kind of request, from the chooser down.

mod bounds;
mod kept;
mod named;
mod residues;
mod tunings;
mod windows;

use super::{
    Context,
    method::Method,
    value::{Plan, Route},
};
use crate::{
    algorithm::partial::two_residues,
    arch::Backend,
    limb::Limb,
    multiplier::{Operands, Shape},
    nat::WrapModulus,
    request::{Request, Wanted, Window},
    testing::{Pattern, Random, check_request},
};

fn contexts() -> impl Iterator<Item = Context<'static>> {
    Backend::available().map(Context::builtin)
}

/// Runs the plan for a request in exactly its scratch, and returns the length of that.
#[track_caller]
fn check(context: Context<'_>, wanted: Wanted, operands: Operands<'_>) -> usize {
    check_within(context, usize::MAX, wanted, operands)
}

#[track_caller]
fn check_within(
    context: Context<'_>,
    budget: usize,
    wanted: Wanted,
    operands: Operands<'_>,
) -> usize {
    let plan = context.plan_within(Request { shape: operands.shape(), wanted }, budget);
    check_request(wanted, operands, plan.scratch_len, |result, scratch| {
        plan.run(result, operands, scratch)
    });
    plan.scratch_len
}

fn both_moduli(n: usize) -> [Wanted; 2] {
    [WrapModulus::cyclic(n), WrapModulus::negacyclic(n)].map(Wanted::Residue)
}

#[test]
fn a_tight_budget_is_kept_by_every_kind_of_request() {
    let (context, mut random) = (Context::simple(), Random(4));
    for (n, un, vn) in
        [(3072, 3072, 3000), (3001, 9000, 2000), (2501, 2501, 2501), (5000, 2600, 2500)]
    {
        for pattern in [Pattern::Random, Pattern::AllOnes] {
            let (u, v) = (pattern.operand(un, &mut random), pattern.operand(vn, &mut random));
            let windows = [(0, vn), (vn, vn), (vn / 2, vn + 7)]
                .map(|(from, count)| Wanted::Window(Window::exact(from, count)));
            for wanted in both_moduli(n).into_iter().chain(windows).chain([Wanted::Whole]) {
                for operands in [Operands::product(&u, &v), Operands::square(&v)] {
                    assert!(check_within(context, 4096, wanted, operands) <= 4096);
                }
            }
        }
    }
}

#[test]
fn short_of_memory_a_plan_gives_up_workers_before_it_takes_blocks() {
    let request = Shape::product(3_000_000, 30_000).whole();
    for serial in contexts() {
        let one = serial.plan(request).scratch_len;
        let two = Context { threads: 2, ..serial };
        assert!(two.plan(request).scratch_len > one + one / 2);
        assert_eq!(two.plan_within(request, one + one / 2).scratch_len, one);
    }
}

#[test]
fn where_fft_ntt_is_used_a_large_product_takes_little_more_than_four_times_its_size() {
    let users = contexts().filter(|context| context.tuning.fft_ntt.product <= 200_000);
    for context in users.flat_map(|context| [1, 2].map(|threads| Context { threads, ..context })) {
        let lens = std::iter::successors(Some(200_000), |len| Some(len + len / 61));
        for short in lens.take_while(|&len| len < 1 << 27) {
            let products =
                [2, 3, 5, 7, 12, 60].map(|halves| Shape::product(short / 2 * halves + 1, short));
            for shape in products.into_iter().chain([Shape::square(short)]) {
                let most = shape.product_len() / 2 * if short < 1_000_000 { 9 } else { 8 };
                let plan = context.plan(shape.whole());
                assert!(plan.scratch_len <= most, "{plan:?}");
            }
        }
    }
}

#[test]
fn a_plan_runs_many_times() {
    let mut random = Random(5);
    for n in [40, 700] {
        for wanted in both_moduli(n)
            .into_iter()
            .chain([Wanted::Whole, Wanted::Window(Window::exact(n / 2, n))])
        {
            let plan = Context::simple().plan(Request { shape: Shape::product(n, n), wanted });
            for pattern in Pattern::ALL {
                let (u, v): (Vec<Limb>, _) = (pattern.operand(n, &mut random), random.limbs(n));
                let operands = Operands::product(&u, &v);
                check_request(wanted, operands, plan.scratch_len, |result, scratch| {
                    plan.run(result, operands, scratch)
                });
            }
        }
    }
}

#[test]
fn a_thin_product_gets_its_workers() {
    for context in contexts() {
        for short in [2, 10, 24, 60] {
            let method =
                Context { threads: 2, ..context }.choose(Shape::product(1 << 23, short).whole());
            assert!(
                matches!(method, Method::Bands(_) | Method::Transform(_)),
                "{short}: {method:?}"
            );
        }
    }
}

#[test]
fn two_residues_make_any_product_that_they_can_hold() {
    let (context, mut random, mut tried) = (Context::simple(), Random(6), [0; 6]);
    for (long, short) in (1..=16).flat_map(|long| (1..=long).map(move |short| (long, short))) {
        let shape = Shape::product(long, short);
        for [a, b] in (1..long + short).flat_map(|a| two_residues::choices(shape, a)).flatten() {
            tried[(a / b).ilog2() as usize + 3 * usize::from(a + b < long + short)] += 1;
            for pattern in Pattern::ALL {
                let (u, v) =
                    (pattern.operand(long, &mut random), pattern.operand(short, &mut random));
                let (operands, steps) =
                    (Operands::product(&u, &v), Route::Method(Method::TwoResidues([a, b])));
                let plan = Plan::new(context, operands.shape().whole(), steps);
                check_request(Wanted::Whole, operands, plan.scratch_len, |result, scratch| {
                    plan.run(result, operands, scratch)
                });
            }
        }
    }
    assert!(tried.iter().all(|&count| count > 1), "{tried:?}");
}

#[test]
fn twice_the_product_is_room_for_two_residues_wherever_all_formats_wrap() {
    for n in (300_000..1_800_000).step_by(9973) {
        let plan = Context::simple().plan_within(Shape::product(n, n).whole(), 4 * n);
        assert!(
            format!("{plan:?}").contains("TwoResidues") && plan.scratch_len <= 4 * n,
            "{plan:?}"
        );
    }
}

#[test]
fn short_of_memory_a_product_takes_two_residues_before_blocks() {
    let (u, v) = (Random(7).limbs(40_000), Pattern::AllOnes.operand(39_000, &mut Random(7)));
    for operands in [Operands::product(&u, &v), Operands::square(&v)] {
        let (context, budget) = (Context::simple(), operands.shape().product_len() / 10 * 23);
        let plan = context.plan_within(operands.shape().whole(), budget);
        assert!(format!("{plan:?}").contains("TwoResidues"), "{plan:?}");
        assert!(check_within(context, budget, Wanted::Whole, operands) <= budget);
    }
}

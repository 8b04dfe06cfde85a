use super::{Context, Method, check, contexts, tunings::only};
use crate::{
    algorithm::convolution::Way,
    limb::Limb,
    multiplier::{Operands, Shape},
    plan::{method::TransformRing, value::Route},
    request::{Wanted, Window},
    testing::{Pattern, Random},
};

/// Both as an estimate, whose shortfall is checked, and exactly.
#[track_caller]
fn check_window(context: Context<'_>, from: usize, count: usize, operands: Operands<'_>) {
    for window in [Window::estimate(from, count), Window::exact(from, count)] {
        check(context, Wanted::Window(window), operands);
    }
}

#[test]
fn every_window_of_small_products_is_right() {
    let mut random = Random(6);
    for (context, (un, vn)) in
        contexts().flat_map(|c| [(1, 1), (9, 1), (7, 7), (30, 4), (48, 25)].map(|lens| (c, lens)))
    {
        for pattern in [Pattern::Random, Pattern::AllOnes] {
            let (u, v) = (pattern.operand(un, &mut random), pattern.operand(vn, &mut random));
            for operands in [Operands::product(&u, &v), Operands::square(&v)] {
                let len = operands.shape().product_len();
                (0..len).for_each(|from| {
                    (1..=len - from).for_each(|count| check_window(context, from, count, operands))
                });
            }
        }
    }
}

/// All ones leave the most out of an estimate, and put it in doubt.
#[test]
fn both_halves_are_right_at_every_length() {
    let mut random = Random(1);
    for context in contexts() {
        for n in (1..=72).chain([99, 131, 200, 289, 300, 451, 620, 1060]) {
            for pattern in Pattern::ALL {
                let (u, v) = (pattern.operand(n, &mut random), pattern.operand(n, &mut random));
                for from in [0, n] {
                    check_window(context, from, n, Operands::product(&u, &v));
                    check_window(context, from, n, Operands::square(&u));
                }
            }
        }
    }
}

/// (B^m − 1)·v is (v − 1)·B^m + B^m − v, so any of its limbs can be made anything.
#[test]
fn guards_on_both_sides_of_a_carry_are_right() {
    let mut random = Random(2);
    for builtin in contexts() {
        for n in [2, 3, 12, 16, 17, 40, 64, 150, 400, 1100] {
            let by_ntt =
                Context { tuning: &only(TransformRing::Primes, builtin.backend), ..builtin };
            for guard in [0, 1, 2, 3, n as Limb / 2, n as Limb, !0, !1, !4, !(9 * n as Limb)] {
                let mut v = random.limbs(n);
                v[n - 1] = !guard;
                for (context, m) in [(builtin, n), (builtin, 2 * n), (by_ntt, 2 * n)] {
                    check_window(context, n, n, Operands::product(&vec![Limb::MAX; m], &v));
                }
            }
        }
    }
}

#[test]
fn inner_windows_are_right_in_every_way_and_random_operands_leave_no_doubt() {
    let (mut random, mut ways) = (Random(3), [0; 4]);
    for builtin in contexts() {
        for ring in [
            TransformRing::Complex,
            TransformRing::Primes,
            TransformRing::Hybrid,
            TransformRing::Fermat,
        ] {
            let context = Context { tuning: &only(ring, builtin.backend), ..builtin };
            for round in 0..if ring == TransformRing::Fermat { 3 } else { 40 } {
                let vn = 1000 + random.below(700);
                let (un, from, count) = match round % 3 {
                    0 => (2 * vn, vn, vn),
                    1 => (vn, vn - random.below(vn / 3), 1 + random.below(vn / 2)),
                    _ => (
                        2 * vn + random.below(99),
                        vn + 50 - random.below(99),
                        vn - random.below(99),
                    ),
                };
                let pattern = Pattern::ALL[round / 3 % 6];
                let (u, v) = (pattern.operand(un, &mut random), pattern.operand(vn, &mut random));
                let operands = if un == vn && round % 2 == 0 {
                    Operands::square(&u)
                } else {
                    Operands::product(&u, &v)
                };
                check_window(context, from, count, operands);

                let Route::Engine(engine) =
                    context.route(operands.shape().window(Window::exact(from, count)))
                else {
                    continue;
                };
                let plan = engine.convolution();
                match plan.way {
                    Way::Wrapped(window) => {
                        let lens = plan.task.mending(window, plan.transform.capacity()).unwrap();
                        ways[usize::from(lens[0] > 0 && lens[1] > 0)] += 1;
                    }
                    Way::Middle(_) => ways[2] += 1,
                    _ => ways[3] += 1,
                }
                if matches!(pattern, Pattern::Random) {
                    let (mut result, mut scratch) =
                        (vec![0; count], vec![0; plan.scratch_len(&context)]);
                    assert!(
                        plan.solve(&mut result, operands.into(), &mut scratch, &context).is_ok()
                    );
                }
            }
        }
    }
    assert!(ways.iter().all(|&count| count > 0), "{ways:?}");
}

#[test]
fn the_middle_of_a_large_product_takes_a_shorter_transform() {
    for context in contexts() {
        for n in std::iter::successors(Some(1000), |n| Some(n + n / 9)).take_while(|&n| n < 1 << 31)
        {
            let middle = Shape::product(2 * n, n).window(Window::exact(n, n));
            assert!(matches!(context.choose(middle), Method::Transform(_)));
            let Route::Engine(engine) = context.route(middle) else { unreachable!() };
            assert!(matches!(engine.convolution().way, Way::Wrapped(_) | Way::Middle(_)), "{n}");
        }
    }
}

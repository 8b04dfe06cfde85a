use super::{SHORT_LEN, SHORT_SCRATCH, high, low};
use crate::{
    arch::Backend,
    dispatch::Auto,
    limb::Limb,
    multiplier::Operands,
    nat,
    testing::{Pattern, Random, reference_product},
};

#[track_caller]
fn check(auto: &Auto<'_>, operands: Operands<'_>) {
    let (n, shape) = (operands.long.len(), operands.shape());
    let product = reference_product(operands.long, operands.short);
    let poisoned = |len| vec![0xdead_beef_dead_beef; len];
    let (mut half, context) = (poisoned(n), format!("{shape:?}, {:?}", auto.backend));
    low::mul(auto, &mut half, operands, &mut poisoned(low::scratch_len(auto, shape)));
    assert!(half == product[..n], "low, {context}");
    let scratch = &mut poisoned(high::scratch_len(auto, shape));
    high::mul(auto, &mut half, operands, scratch);
    assert!(half == product[n..], "high, {context}");
    assert!(n > SHORT_LEN || scratch.len().max(low::scratch_len(auto, shape)) <= SHORT_SCRATCH);

    if auto.budget == usize::MAX {
        let guard = high::estimate(auto, &mut half, operands, scratch);
        let mut shortfall = product[n - 1..].to_vec();
        let borrow = nat::sub_assign(auto.backend, &mut shortfall, &[&[guard], &half[..]].concat());
        assert!(
            borrow == 0
                && nat::trimmed(&shortfall).len() <= 1
                && shortfall[0] < high::shortfall_bound(n),
            "{context}"
        );
    }
}

/// All ones leave the most out of an estimate, and make it doubtful.
#[test]
fn both_halves_are_exact_at_every_length() {
    let mut random = Random(1);
    for auto in Backend::available().map(Auto::on) {
        for n in (1..=72).chain([99, 131, 200, 289, 300, 451, 620, 1060]) {
            for pattern in Pattern::ALL {
                let (u, v) = (pattern.operand(n, &mut random), pattern.operand(n, &mut random));
                check(&auto, Operands::product(&u, &v));
                check(&auto, Operands::square(&u));
            }
        }
    }
}

/// (B^n − 1)·v has the low half B^n − v, so its guard limb can be anything.
#[test]
fn guard_limbs_on_both_sides_of_a_carry_are_exact() {
    let mut random = Random(2);
    for auto in Backend::available().map(Auto::on) {
        for n in [2, 3, 12, 16, 17, 40, 64, 150, 400] {
            for guard in [0, 1, 2, n as Limb / 2, n as Limb, !0, !1, !(9 * n as Limb)] {
                let mut v = random.limbs(n);
                v[n - 1] = !guard;
                check(&auto, Operands::product(&vec![Limb::MAX; n], &v));
            }
        }
    }
}

#[test]
fn a_tight_budget_is_kept() {
    let (n, mut random) = (2501, Random(3));
    let auto = Auto { budget: 4096, ..Auto::on(Backend::current()) };
    for pattern in [Pattern::Random, Pattern::AllOnes] {
        let (u, v) = (pattern.operand(n, &mut random), pattern.operand(n, &mut random));
        for operands in [Operands::product(&u, &v), Operands::square(&u)] {
            assert!(low::scratch_len(&auto, operands.shape()) <= auto.budget);
            assert!(high::scratch_len(&auto, operands.shape()) <= auto.budget);
            check(&auto, operands);
        }
    }
}

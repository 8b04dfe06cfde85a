use super::{cyclic, negacyclic};
use crate::{
    arch::Backend,
    dispatch::Auto,
    multiplier::Operands,
    testing::{Pattern, Random, reference_product, reference_residue},
};

#[track_caller]
fn check(auto: &Auto<'_>, n: usize, operands: Operands<'_>) {
    let shape = operands.shape();
    let product = reference_product(operands.long, operands.short);
    let poisoned = |len| vec![0xdead_beef_dead_beef; len];
    let mut residue = poisoned(n);
    cyclic::mul(auto, &mut residue, operands, &mut poisoned(cyclic::scratch_len(auto, n, shape)));
    assert!(residue == reference_residue(&product, n, 1), "B^{n} − 1, {shape:?}, {auto:?}");
    let mut residue = poisoned(n + 1);
    let scratch = &mut poisoned(negacyclic::scratch_len(auto, n, shape));
    negacyclic::mul(auto, &mut residue, operands, scratch);
    assert!(residue == reference_residue(&product, n, -1), "B^{n} + 1, {shape:?}, {auto:?}");
}

#[test]
fn operands_of_any_length_give_the_least_residue() {
    let mut random = Random(1);
    for auto in Backend::available().map(Auto::on) {
        for n in 1..=70 {
            for pattern in Pattern::ALL {
                for longest in [n, 4 * n] {
                    let u = pattern.operand(1 + random.below(longest), &mut random);
                    let v = pattern.operand(1 + random.below(longest), &mut random);
                    check(&auto, n, Operands::product(&u, &v));
                    check(&auto, n, Operands::square(&u));
                }
            }
        }
    }
}

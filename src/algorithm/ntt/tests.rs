use super::{Ntt, Plan, Sections, wrapped};
use crate::{
    MAX_LIMBS,
    arch::Backend,
    multiplier::{Operands, Shape},
    nat,
    testing::{Pattern, Random, check_shape, reference_product},
};

fn engines() -> impl Iterator<Item = Ntt> {
    Backend::available().map(|backend| Ntt { backend, threads: 1 })
}

#[test]
fn planned_products_are_exact() {
    let mut sectioned = 0;
    for ntt in engines() {
        for (long, short) in [(1, 1), (65, 64), (700, 700), (3000, 1), (9000, 200), (60_000, 900)] {
            for shape in [Shape::product(long, short), Shape::square(short)] {
                let plan = ntt.plan(shape);
                sectioned += usize::from(matches!(plan, Plan::Sections(_)));
                check_shape(shape, &Pattern::ALL[..3], plan.scratch_len(shape), |p, o, s| {
                    plan.mul(ntt.backend, p, o, s)
                });
            }
        }
    }
    assert!(sectioned > 0);
}

#[test]
fn a_prepared_operand_takes_any_length() {
    let ntt = Ntt { backend: Backend::current(), threads: 1 };
    let mut random = Random(1);
    for (fixed, expected) in [(1, 1), (300, 1), (300, 300), (100, 5000)] {
        let (sections, v) = (Sections::cheapest(ntt, fixed, expected, 0), random.limbs(fixed));
        let (mut stored, mut scratch) =
            (vec![0; sections.stored_len()], vec![0; sections.scratch_len()]);
        sections.prepare(ntt.backend, &mut stored, &v, &mut scratch);
        for len in [1, 299, 2000] {
            let (u, mut product) = (random.limbs(len), vec![7; len + fixed]);
            sections.mul(ntt.backend, &mut product, &u, &stored, &mut scratch);
            assert_eq!(product, reference_product(&u, &v), "{fixed} {expected} {len}");
        }
    }
}

#[test]
fn large_shapes_have_a_plan_within_four_times_the_product() {
    for ntt in engines() {
        let mut len = 2_000_000;
        while len <= MAX_LIMBS {
            for ratio in [2, 3, 5, 9, 40, 1000] {
                let shape = Shape::product(len - len / ratio, len / ratio);
                assert!(ntt.plan(shape).scratch_len(shape) <= len / 10 * 38, "{shape:?}");
            }
            len = if len == MAX_LIMBS { usize::MAX } else { MAX_LIMBS.min(len + len / 7) };
        }
    }
}

#[test]
fn wrapped_products_are_congruent() {
    let mut random = Random(2);
    for ntt in engines() {
        for n in [128, 160, 176, 256, 704] {
            assert_eq!(wrapped::next_len(n - 3), Some(n));
            for (wrap, pattern) in Pattern::ALL.into_iter().flat_map(|pattern| {
                [(wrapped::Wrap::Cyclic, pattern), (wrapped::Wrap::Negacyclic, pattern)]
            }) {
                let (u, v) = (pattern.operand(n, &mut random), pattern.operand(n, &mut random));
                let mut residue = vec![7; n];
                let mut scratch = vec![7; wrapped::scratch_len(ntt, wrap, n, false)];
                let top =
                    wrapped::mul(ntt, wrap, &mut residue, Operands::product(&u, &v), &mut scratch);

                // The difference from the folded product must be a multiple of the modulus.
                let sign = if wrap == wrapped::Wrap::Cyclic { 1 } else { -1 };
                let product = reference_product(&u, &v);
                let (low, high) = product.split_at(n);
                let mut top = top - i128::from(nat::sub_assign(ntt.backend, &mut residue, low));
                top += match sign {
                    1 => -i128::from(nat::sub_assign(ntt.backend, &mut residue, high)),
                    _ => i128::from(nat::add_assign(ntt.backend, &mut residue, high)),
                };
                for _ in 0..2 {
                    top = wrapped::add_signed(&mut residue, sign * top);
                }
                let all = |limb| residue.iter().all(|&other| other == limb);
                assert!(
                    top == 0 && (all(0) || sign == 1 && all(u64::MAX)),
                    "{n} {wrap:?} {pattern:?}"
                );
            }
        }
    }
}

use super::*;
use crate::{
    algorithm::reductions::tests::{
        check, counting, direct_convolution, inner_products, residues, sample_chunkings,
    },
    arch::Backend,
    plan::Context,
    testing::Pattern,
};

fn with_levels(p: Limb, test: impl FnOnce(&CyclotomicRing<'_>, &CyclotomicRing<'_>, &mut [Limb])) {
    let inner = &Context::builtin(Backend::current());
    let mut scratch = &mut vec![!0; Cyclotomic.scratch_len(Shape::square(1000), inner)][..];
    let below = CyclotomicRing::new(p, INNER, &INNER_LENS, None, &mut scratch, inner);
    let top = CyclotomicRing::new(p, OUTER, &[1365], Some(&below), &mut scratch, inner);
    test(&top, &below, scratch);
}

#[test]
fn the_limit_is_the_capacity_of_the_last_length() {
    assert_eq!(sample_chunkings(nth_chunking), [(555, 34), (3885, 33), (50505, 31)]);
    assert_eq!(nth_chunking(OUTER_LENS.len() - 1).capacity(), limits::CYCLOTOMIC);
}

#[test]
fn the_roots_of_unity_exist_only_as_polynomials() {
    for p in PRIMES {
        assert!(prime_factor::primes(p as usize).eq([p as usize]));
        for alpha in [OUTER, INNER].map(|alpha| WordModulus(alpha as Limb)) {
            assert_eq!((1..).find(|&k| alpha.pow(p % alpha.0, k) == 1), Some(12));
        }
        assert!(ORDERS.iter().all(|&q| p % q as Limb != 1));
        with_levels(p, |top, _, scratch| {
            for (q, a) in ORDERS.into_iter().zip([1, 3, 1, 2]) {
                let powers = &mut vec![!0; OUTER * q];
                assert!(
                    p != PRIMES[0] || (1..=a).all(|b| top.try_root(b, powers, scratch) == (a == b))
                );
                let mut one = top.power(Root::new(q - 1, q)).to_vec();
                top.turn(&mut one, Root::new(1, q), scratch);
                one[0] = top.p.sub(one[0], 1);
                assert!(one.iter().all(|&x| x == one[0]));
            }
        });
    }
}

#[test]
fn each_level_is_a_cyclic_convolution() {
    with_levels(PRIMES[1], |top, below, scratch| {
        for (level, m) in [(below, 21), (below, 35), (top, 7), (top, 13)] {
            let [mut u, v] = [1, 2].map(|seed| residues(level.p, level.alpha * m, seed));
            let expected = direct_convolution(level.p, &u, &v);
            level.convolve(&mut u, Some(&v), scratch);
            assert_eq!(u, expected);
        }
    });
}

#[test]
fn two_levels_convolve_with_the_chirp_as_one_integer_product_does() {
    with_levels(PRIMES[2], |top, _, scratch| {
        for q in ORDERS {
            let [mut found, mut expected] = [0; 2].map(|_| residues(top.p, OUTER * q, 1));
            top.convolve_with_chirp(&mut found, scratch);
            CyclotomicRing { below: None, ..*top }.convolve_with_chirp(&mut expected, scratch);
            assert_eq!(found, expected);
        }
    });
}

#[test]
fn the_longest_integer_product_holds_its_largest_sums() {
    let (p, inner) = (PRIMES[0], &counting());
    let (mut f, scratch) =
        (vec![p - 1; 1365], &mut vec![!0; kronecker::residues_scratch_len(1365, inner)]);
    kronecker::convolve_residues(p, &mut f, &[p - 1; 1365], scratch, inner);
    assert_eq!(f, [1365; 1365]);
}

#[test]
fn inner_products_have_one_limb_for_each_residue_on_both_levels() {
    let lens = inner_products(&Cyclotomic, 10).into_iter().map(|(len, _)| len);
    assert!(lens.eq([13, 15, 21, 35, 37, 39, 65, 91]));
}

#[test]
fn products_that_fill_a_transform_are_exact() {
    let inner = &Context::builtin(Backend::current());
    // The axes 3 and 5, and 3 and 13, which needs the most scratch below it.
    for index in [0, 3] {
        let len = nth_chunking(index).capacity();
        check(&Cyclotomic, inner, Shape::square(len / 2), &[Pattern::AllOnes]);
    }
    check(&Cyclotomic, inner, Shape::product(400, 1), &[Pattern::Random]);
}

use super::*;
use crate::{
    algorithm::reductions::tests::counting,
    testing::{Pattern, Random, check_shape},
};

fn exponents(shape: Shape) -> Vec<usize> {
    moduli(shape, &mut [Mersenne(0); MOST_MODULI]).iter().map(|modulus| modulus.0).collect()
}

fn check(cutoff: usize, simpler: &dyn Multiplier, shape: Shape, patterns: &[Pattern]) {
    let method = Schoenhage { cutoff, simpler };
    check_shape(shape, patterns, method.scratch_len(shape), |p, o, s| method.mul(p, o, s));
}

#[test]
fn the_exponents_are_coprime_and_large_enough() {
    assert_eq!(exponents(Shape::square(1)), [17, 18, 19, 23, 25, 29, 31, 37]);
    let ten = exponents(Shape::square(10));
    assert_eq!((&ten[..4], ten[15]), (&[81, 82, 83, 85][..], 137));
    for (len, count) in [(2, 8), (1000, 32), (10_000, 64), (limits::SCHOENHAGE_1966 / 2, 64)] {
        let exponents = exponents(Shape::square(len));
        assert_eq!(exponents.len(), count);
        assert!(exponents.iter().sum::<usize>() > 128 * len);
        assert!(exponents[count - 1].div_ceil(64) < len);
        // They differ by less than this, so no larger factor is shared.
        let spread = exponents[count - 1] - exponents[0];
        assert!((2..=spread).all(|d| exponents.iter().filter(|&e| e % d == 0).count() <= 1));
    }
}

#[test]
fn a_quotient_times_its_divisor_is_the_dividend() {
    let mut x = [1, 0];
    Mersenne(7).divide(&mut x, Mersenne(5), &mut [0; 2], &mut [0; 2]);
    assert_eq!(x, [41, 0]);
    for (d, e) in [(17, 18), (63, 64), (64, 65), (65, 127), (127, 128), (81, 319)] {
        for pattern in Pattern::ALL {
            let (modulus, [mut x, mut back, mut spare]) = (Mersenne(e), [[0; 6]; 3]);
            modulus.reduce(&mut x, &pattern.operand(7, &mut Random(e as u64)));
            let mut quotient = x;
            modulus.divide(&mut quotient, Mersenne(d), &mut back, &mut spare);
            back.fill(0);
            modulus.add_shifted(&mut back, &quotient, d);
            modulus.sub(Backend::Portable, &mut back, &quotient);
            assert_eq!(back, x, "{d} {e} {pattern:?}");
        }
    }
}

#[test]
fn a_level_makes_one_product_for_each_modulus_and_no_other() {
    for shape in [Shape::product(1, 1), Shape::square(10), Shape::product(700, 300)] {
        let simpler = counting();
        check(usize::MAX, &simpler, shape, &[Pattern::Random]);
        let lens = exponents(shape).into_iter().map(|e| e.div_ceil(64));
        assert!(lens.map(|len| shape.part(len, len)).eq(simpler.take_shapes()));
    }
}

#[test]
fn products_are_exact_at_every_depth() {
    for len in 1..=9 {
        check(1, &counting(), Shape::product(len, len.div_ceil(2)), &Pattern::ALL);
    }
    let simpler = counting();
    check(1, &simpler, Shape::square(40), &[Pattern::AllOnes]);
    assert!(simpler.take_shapes().iter().all(|&shape| shape == Shape::square(1)));
    check(4, &simpler, Shape::product(300, 1), &[Pattern::Runs]);
}

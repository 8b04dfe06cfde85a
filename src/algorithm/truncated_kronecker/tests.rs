use super::*;
use crate::{
    algorithm::{
        bluestein_kronecker::{self, tests::check_stages},
        reductions::tests::{counting, hard_lines, inner_products},
    },
    testing::Random,
};

/// Numbers whose digits are all as large as they can be, with the signs of these bits.
fn extreme(signs: Limb) -> Real {
    let digit = |i: u32, size: i128| if signs >> i & 1 == 0 { size } else { -size } << (16 * i);
    ((0..7).map(|i| digit(i, (1 << 15) - 64)).sum::<i128>() + digit(7, 1 << 14)) >> 6
}

#[test]
fn the_series_have_their_known_terms_and_undo_each_other() {
    assert_eq!((to_y(7), to_z(1)), ([343, 343, 392, 476], [343, -49, -21, -13]));
    for (k, order) in (0..8).flat_map(|k| (0..4).map(move |order| (k, order))) {
        let term: i128 = (0..=order).map(|s| to_y(k)[s] * to_z(k + s)[order - s]).sum();
        assert_eq!(term, if order == 0 { CUBE * CUBE } else { 0 });
    }
}

#[test]
fn rounding_gives_the_high_half_of_the_schoolbook_product_exactly() {
    let mut random = Random(1);
    for round in 0..600 {
        let [x, y] = [0; 2].map(|_| match round % 3 {
            0 => extreme(random.limb()),
            1 => extreme(0) - (round as i128),
            _ => (i128::from(random.limb().cast_signed()) << 57) + i128::from(random.limb()),
        });
        // As 64 equal products, whose errors all add up.
        let (mut w, mut t) = ([0; 15], [0; 8]);
        let ([u, v], [a, b]) = ([x, y].map(digits), [x, y].map(coordinates));
        for (i, j) in (0..8).flat_map(|i| (0..8).map(move |j| (i, j))) {
            w[i + j] += 64 * u[i] * v[j];
            t[(i + j) % 7] += if i < 7 && j < 7 { 64 * a[i] * b[j] } else { 0 };
        }
        t[7] = 64 * a[7] * b[7];
        assert!(t.iter().all(|t| t.abs() < 1 << 126));
        let low = |i: usize| if i < 7 { w[i] } else { 0 };
        let expected = array::from_fn(|i| ((low(i) + w[7 + i]) << 16) - low(i.wrapping_sub(1)));
        assert_eq!(high_half(&t.map(|t| t >> 22)), Some(expected));
    }
}

#[test]
fn each_result_is_within_one_of_the_whole_products() {
    let (inner, whole) = (&counting(), &bluestein_kronecker::METHOD);
    for r in [2, 32] {
        let [random, _, wave] = hard_lines(r);
        let constant = |re, im| vec![FixedComplex { re: extreme(re), im: extreme(im) }.cell(); r];
        let scratch = &mut vec![!0; (METHOD.scratch_len)(r, inner)];
        for (f, g) in [(random, wave), (constant(0, 0), constant(0, !0))] {
            let (mut found, mut expected) = (f.clone(), f);
            convolve(&mut found, &g, scratch, inner);
            (whole.convolve)(&mut expected, &g, scratch, inner);
            for (a, b) in found.iter().zip(&expected) {
                let difference = FixedComplex::load(a) - FixedComplex::load(b);
                assert!(difference.re.abs() <= 1 && difference.im.abs() <= 1);
            }
        }
    }
}

#[test]
fn every_stage_is_within_its_budget() {
    check_stages(&METHOD);
}

#[test]
fn a_number_has_seven_coordinates_and_one() {
    assert_eq!(inner_products(&METHOD, 10), [(4, 288), (28, 288), (64, 18), (448, 18)]);
}

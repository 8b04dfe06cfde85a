use super::*;
use crate::{
    algorithm::reductions::tests::{check_capacity, inner_products, sample_chunkings},
    testing::Random,
};

fn at_theta(u: &Polynomial) -> u128 {
    u.iter().rev().fold(0, |sum, &x| (times(sum, THETA.cast_signed()) + times(1, x.into())) % Q)
}

fn pow(base: u128, exponent: u128) -> u128 {
    (0..u128::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
        let factor = if exponent >> bit & 1 == 1 { base } else { 1 };
        times(times(power, power.cast_signed()), factor.cast_signed())
    })
}

fn omega() -> u128 {
    pow(3, 119 * 998_244_353_u128.pow(3))
}

fn with_ring(test: impl FnOnce(&Residues<'_>, &mut [Limb])) {
    let mut scratch = &mut vec![!0; 4 * DEGREE * 128][..];
    let ring = Residues::new(64, &mut scratch);
    test(&ring, scratch);
}

/// `len` polynomials whose coefficients are all ±B.
fn extremes(len: usize, sign: &mut dyn FnMut() -> bool) -> Vec<Limb> {
    (0..DEGREE * len).map(|_| if sign() { BOUND } else { -BOUND }.cast_unsigned()).collect()
}

#[test]
fn the_constants_are_what_they_claim() {
    assert_eq!((pow(omega(), 1 << 19), pow(THETA, 8)), (THETA, Q - 1));
    assert_eq!((at_theta(&P), at_theta(&OMEGA)), (0, times(omega(), 1 << 32)));
    assert_eq!(polynomial_product(&P, &P_INVERSE).map(|x| x as i32), [1, 0, 0, 0, 0, 0, 0, 0]);
    let (largest, p_size) = (256 * BOUND * BOUND, P.iter().map(|x| x.abs()).sum::<i64>());
    assert!(largest + (p_size << 31) <= BOUND << 32 && 2 * largest < SMALLER.0.cast_signed());
    assert_eq!(sample_chunkings(nth_chunking), [(64, 56), (4096, 53), (32768, 52)]);
    assert!(
        Chunking::for_shape(Shape::square(limits::LATTICE / 2), nth_chunking).len <= OMEGA_ORDER
    );
}

#[test]
fn reducing_keeps_the_value_and_the_bound() {
    let mut random = Random(1);
    // This quotient has the signs that make the lowest coefficient of QP largest.
    let worst =
        array::from_fn(|i| P[(8 - i) % 8].signum() * if i == 0 { 1 } else { -1 } * 0x7fff_ffff);
    let worst = polynomial_product(&worst, &P).map(|x| i64::from(x as i32) - (80 << 32));
    assert!(reduced(&worst)[0] < -36_650);
    let others =
        (0..100).map(|_| array::from_fn(|_| random.limb().cast_signed() % (256 * BOUND * BOUND)));
    for g in others.chain([worst]) {
        assert!(reduced(&g).iter().all(|x| x.abs() <= BOUND));
        assert_eq!(times(at_theta(&reduced(&g)), 1 << 32), at_theta(&g));
    }
}

#[test]
fn dfts_modulo_the_smaller_power_give_the_exact_convolution() {
    let mut random = Random(2);
    with_ring(|ring, scratch| {
        for (r, all_positive) in [(2, false), (8, false), (32, false), (32, true)] {
            let [f, g] = [0; 2].map(|_| extremes(r, &mut || all_positive || random.below(2) == 0));
            let mut expected = vec![0_u64; DEGREE * r];
            for (j, k) in (0..r).flat_map(|j| (0..r).map(move |k| (j, k))) {
                let term = polynomial_product(&load(&f[DEGREE * j..]), &load(&g[DEGREE * k..]));
                for (sum, x) in expected[(j + k) % r * DEGREE..].iter_mut().zip(term) {
                    *sum = sum.wrapping_add_signed(x);
                }
            }
            let (mut f, mut g) = (f, g);
            ring.convolve(&mut f, &mut g, scratch);
            assert_eq!(f, expected);
        }
    });
}

#[test]
fn the_transform_is_a_dft_modulo_q() {
    let mut random = Random(3);
    let mut array = extremes(64, &mut || random.below(2) == 0);
    let values = Vec::from_iter(array.chunks(DEGREE).map(|x| at_theta(&load(x))));
    with_ring(|ring, scratch| cooley_tukey::radix_32(ring, &mut array, scratch));
    let root = pow(omega(), OMEGA_ORDER as u128 / 64);
    for (k, element) in (0..).zip(array.chunks(DEGREE)) {
        let x = pow(root, 64 - k).cast_signed();
        let sum = values.iter().rev().fold(0, |sum, value| (times(sum, x) + value) % Q);
        assert_eq!(at_theta(&load(element)), sum);
    }
}

#[test]
fn it_makes_no_integer_product() {
    assert_eq!(inner_products(&Lattice, 10), []);
}

#[test]
fn products_that_fill_a_transform_are_exact() {
    for index in [0, 2, 5] {
        check_capacity(&Lattice, nth_chunking(index));
    }
}

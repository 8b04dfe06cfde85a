//! Whole, partial and wrap-around products.

use super::*;
use bigmul::{Algorithm, MAX_LIMBS, Prepared};

#[test]
fn whole_products() {
    for_each_pair(&[1, 3, 40], |u, v| {
        let (len, product) = (u.len() + v.len(), mul_add(u, v, &[]));
        let prepared = Prepared::new(v, 3).unwrap();
        assert_eq!(written(len, |out| bigmul::mul(out, u, v)), product);
        assert_eq!(written(len, |out| bigmul::mul_with(Algorithm::Toom3, out, u, v)), product);
        assert_eq!(written(len, |out| bigmul::mul_toom(5, 2, out, u, v)), product);
        assert_eq!(written(len, |out| prepared.mul(out, u)), product);
        for cutoff in [0, 2, usize::MAX] {
            let karatsuba =
                |out: &mut _| bigmul::mul_with_cutoff(Algorithm::Karatsuba, cutoff, out, u, v);
            assert_eq!(written(len, karatsuba), product);
        }
    });
    for u in numbers(&[1, 40]) {
        assert_eq!(written(2 * u.len(), |out| bigmul::sqr(out, &u)), mul_add(&u, &u, &[]));
    }
}

#[test]
fn windows_and_halves() {
    for_each_pair(&[1, 3, 40], |u, v| {
        let (n, product) = (u.len(), resized(&mul_add(u, v, &[]), 200));
        for (from, count) in [(0, 0), (0, 1), (1, 3), (n, n), (0, 90), (90, 2), (usize::MAX, 2)] {
            let mut window = vec![STALE; count];
            bigmul::mul_window(&mut window, from, u, v).unwrap();
            assert_eq!(window, product[from.min(100)..][..count]);
        }
        if v.len() == n {
            assert_eq!(written(n, |out| bigmul::mul_low(out, u, v)), trimmed(&product[..n]));
            assert_eq!(written(n, |out| bigmul::mul_high(out, u, v)), trimmed(&product[n..]));
        } else {
            refuses(Error::InvalidArgument, 50, |out| bigmul::mul_low(out, u, v));
            refuses(Error::InvalidArgument, 50, |out| bigmul::mul_high(out, u, v));
        }
    });
}

#[test]
fn wrap_around_products() {
    for_each_pair(&[1, 3, 40], |u, v| {
        let product = mul_add(u, v, &[]);
        for n in [1, 3, 50] {
            let residue = |m: &[Limb]| written(m.len(), |out| bigmul::rem(out, &product, m));
            let (below, above) = (vec![Limb::MAX; n], [resized(&[1], n), vec![1]].concat());
            assert_eq!(written(n, |out| bigmul::mulmod_bnm1(out, n, u, v)), residue(&below));
            assert_eq!(written(n + 1, |out| bigmul::mulmod_bnp1(out, n, u, v)), residue(&above));
        }
    });
}

#[test]
fn lengths_and_counts_out_of_range() {
    for (ku, kv) in [(1, 2), (2, 17), (0, 0), (usize::MAX, 2)] {
        refuses(Error::InvalidArgument, 2, |out| bigmul::mul_toom(ku, kv, out, &[1], &[1]));
    }
    for mulmod in [bigmul::mulmod_bnm1, bigmul::mulmod_bnp1] {
        refuses(Error::InvalidArgument, 2, |out| mulmod(out, 0, &[1], &[1]));
        refuses(Error::TooLarge, 2, |out| mulmod(out, usize::MAX, &[1], &[1]));
    }
    for next_size in [bigmul::mulmod_bnm1_next_size, bigmul::mulmod_bnp1_next_size] {
        assert_eq!([0, usize::MAX].map(next_size), [0, usize::MAX]);
    }
    assert_eq!(Prepared::new(&[1], MAX_LIMBS).err(), Some(Error::TooLarge));
    assert_eq!(bigmul::working_memory(usize::MAX, 1), Err(Error::TooLarge));
    assert_eq!(bigmul::working_memory(0, MAX_LIMBS), Ok(0));
    assert_ne!(bigmul::algorithm_for(0, usize::MAX), Algorithm::Auto);
}

//! Powers, division, roots, gcds and modular arithmetic.

use super::*;
use bigmul::{Modulus, Residue};

/// `n` modulo `d`, which the test of division proves.
fn residue(n: &[Limb], d: &[Limb]) -> Vec<Limb> {
    written(trimmed(d).len(), |out| bigmul::rem(out, n, d))
}

#[test]
fn powers() {
    for base in numbers(&[1, 3]) {
        let mut power = vec![1];
        for exponent in 0..9 {
            let len = bigmul::pow_size(&base, exponent).unwrap();
            assert_eq!(written(len, |out| bigmul::pow(out, &base, exponent)), power);
            power = mul_add(&power, &base, &[]);
        }
    }
    assert_eq!(written(1, |out| bigmul::pow(out, &[1, 0], u64::MAX)), [1]);
    refuses(Error::TooLarge, 4, |out| bigmul::pow(out, &[2], u64::MAX));
}

#[test]
fn division() {
    for_each_pair(&[1, 2, 7, 40, 90], |n, d| {
        let Ok(prepared) = Modulus::new(d) else {
            assert_eq!(trimmed(d), []);
            refuses(Error::DivisionByZero, 99, |out| bigmul::divrem(out, &mut [], n, d));
            refuses(Error::DivisionByZero, 99, |out| bigmul::div(out, n, d));
            return refuses(Error::DivisionByZero, 0, |out| bigmul::rem(out, n, d));
        };
        let rn = trimmed(d).len();
        let qn = (trimmed(n).len() + 1).saturating_sub(rn);
        let (q, r) = (written(qn, |out| bigmul::div(out, n, d)), residue(n, d));
        assert!(mul_add(&q, d, &r) == trimmed(n) && is_less(&r, d));
        assert_eq!(written(qn, |out| bigmul::divrem(out, &mut vec![0; rn], n, d)), q);
        assert_eq!(written(rn, |out| bigmul::divrem(&mut vec![0; qn], out, n, d)), r);
        assert_eq!(written(qn, |out| prepared.divrem(out, &mut vec![0; rn], n)), q);
        assert_eq!(written(rn, |out| prepared.divrem(&mut vec![0; qn], out, n)), r);
        assert_eq!(written(qn, |out| prepared.div(out, n)), q);
        assert_eq!(written(rn, |out| prepared.rem(out, n)), r);
        refuses(Error::OutputTooSmall, qn, |out| bigmul::divrem(out, &mut [], n, d));
    });
}

#[test]
fn gcds_and_exact_quotients() {
    for_each_pair(&[1, 2, 7, 40], |u, v| {
        let (len, vn) = (trimmed(u).len().max(trimmed(v).len()), trimmed(v).len());
        let (g, room, mut is_negative) =
            (written(len, |out| bigmul::gcd(out, u, v)), &mut vec![0; len], false);
        let s = written(len, |out| bigmul::gcdext(room, Some(out), None, u, v));
        let t = written(len, |out| {
            bigmul::gcdext(room, None, Some(out), u, v).map(|sign| is_negative = sign)
        });
        assert_eq!(written(len, |out| bigmul::gcdext(out, None, None, u, v)), g);
        let [(a, x), (b, y)] = if is_negative { [(&t, v), (&s, u)] } else { [(&s, u), (&t, v)] };
        assert_eq!(mul_add(a, x, &[]), mul_add(b, y, &g));

        let is_odd = v.first().is_some_and(|low| low % 2 == 1);
        let size = if is_odd { Ok((g == [1]).into()) } else { Err(Error::InvalidArgument) };
        assert_eq!(bigmul::jacobi(u, v).map(i8::abs), size);
        if vn == 0 {
            refuses(Error::DivisionByZero, 99, |out| bigmul::invert(out, u, v));
            return refuses(Error::DivisionByZero, 99, |out| bigmul::divexact(out, u, v));
        }
        let quotient = written(vn + 1 - g.len(), |out| bigmul::divexact(out, v, &g));
        assert_eq!(mul_add(&quotient, &g, &[]), trimmed(v));
        if g != [1] {
            return refuses(Error::NotInvertible, vn, |out| bigmul::invert(out, u, v));
        }
        let inverse = written(vn, |out| bigmul::invert(out, u, v));
        assert!(is_less(&inverse, v) && residue(&mul_add(&inverse, u, &[]), v) == residue(&[1], v));
    });
}

#[test]
fn roots() {
    for n in numbers(&[1, 2, 3, 4, 9, 90]) {
        let len = trimmed(&n).len().div_ceil(2);
        let root = written(len, |out| bigmul::sqrt(out, &n));
        let rest = written(len + 1, |out| bigmul::sqrtrem(&mut vec![0; len], out, &n));
        assert_eq!(written(len, |out| bigmul::sqrtrem(out, &mut vec![0; len + 1], &n)), root);
        assert_eq!(mul_add(&root, &root, &rest), trimmed(&n));
        assert!(is_less(&rest, &mul_add(&root, &[2], &[1])));
        refuses(Error::OutputTooSmall, len, |out| bigmul::sqrtrem(out, &mut [], &n));
    }
}

#[test]
fn modular_products_of_any_lengths() {
    for m in numbers(&[1, 3, 20]).iter().filter(|m| !trimmed(m).is_empty()) {
        let (modulus, len) = (Modulus::new(m).unwrap(), trimmed(m).len());
        let mut operands = numbers(&[len]);
        operands.extend([vec![3, 5], vec![Limb::MAX - 9; 170]]);
        for u in &operands {
            let place = resized(u, u.len().max(len));
            for v in &operands {
                let (product, mut in_place) = (residue(&mul_add(u, v, &[]), m), place.clone());
                assert_eq!(written(len, |out| modulus.mul(out, u, v)), product);
                modulus.mul_assign(&mut in_place, v).unwrap();
                assert_eq!(trimmed(&in_place), product);
            }
            let mut square = place;
            modulus.sqr_assign(&mut square).unwrap();
            assert_eq!(trimmed(&square), residue(&mul_add(u, u, &[]), m));
        }
        refuses(Error::OutputTooSmall, len - 1, |out| modulus.sqr_assign(out));
    }
}

#[test]
fn residues_of_any_modulus() {
    for m in numbers(&[1, 3, 20]).iter().filter(|m| !trimmed(m).is_empty()) {
        let (modulus, len) = (Modulus::new(m).unwrap(), trimmed(m).len());
        let (u, v) = (vec![Limb::MAX - 9; 30], [3, 5]);
        let [a, b] = [&u[..], &v].map(|number| Residue::new(&modulus, number).unwrap());
        let value = |x: &Residue| written(len, |out| x.to_limbs(out));
        let mut x = a.clone();
        x.set_product(&a, &b).unwrap();
        x.add_assign(&b).unwrap();
        let sum = mul_add(&u, &v, &v);
        assert_eq!(value(&x), residue(&sum, m));
        x.sqr_assign().unwrap();
        x.mul_assign(&a).unwrap();
        assert_eq!(value(&x), residue(&mul_add(&mul_add(&sum, &sum, &[]), &u, &[]), m));
        x.set_sum(&a, &b).unwrap();
        x.sub_assign(&a).unwrap();
        assert_eq!(value(&x), residue(&v, m));
        x.set_difference(&a, &b).unwrap();
        x.add_assign(&b).unwrap();
        assert_eq!(value(&x), residue(&u, m));

        let other = Modulus::new(m).unwrap();
        assert_eq!(x.mul_assign(&Residue::new(&other, &[]).unwrap()), Err(Error::InvalidArgument));
        assert_eq!(value(&x), residue(&u, m));
        x.set(&[]).unwrap();
        assert_eq!(value(&x), []);
        refuses(Error::OutputTooSmall, len - 1, |out| x.to_limbs(out));
    }
}

#[test]
fn modular_powers() {
    for_each_pair(&[1, 3, 20], |base, m| {
        let Ok(modulus) = Modulus::new(m) else {
            return refuses(Error::DivisionByZero, 2, |out| bigmul::powm(out, base, &[], m));
        };
        let (len, mut power) = (trimmed(m).len(), residue(&[1], m));
        for exponent in [&[][..], &[1], &[2, 0], &[3]] {
            assert_eq!(written(len, |out| bigmul::powm(out, base, exponent, m)), power);
            assert_eq!(written(len, |out| modulus.pow(out, base, exponent)), power);
            power = residue(&mul_add(&power, base, &[]), m);
        }
    });
}

use super::{
    column,
    ring::{FermatRing, RootOfTwo},
};
use crate::{
    arch::Backend,
    limb::Limb,
    nat::negacyclic,
    testing::{Pattern, Random, reference_product, reference_residue},
};

fn times(u: &[Limb], v: &[Limb], n: usize) -> Vec<Limb> {
    reference_residue(&reference_product(u, v), n, -1)
}

/// `u + sign·v`, for least residues.
fn combined(u: &[Limb], sign: i32, v: &[Limb], n: usize) -> Vec<Limb> {
    let gap = vec![0; if sign < 0 { 2 * n - 1 } else { n - 1 }];
    reference_residue(&[u, &gap, v].concat(), n, -1)
}

/// The least residue of a lazy element.
fn value(x: &[Limb]) -> Vec<Limb> {
    let n = x.len() - 1;
    let excess = x[n] as i64;
    let mut magnitude = vec![0; n + 1];
    magnitude[0] = excess.unsigned_abs();
    combined(&[&x[..n], &[0]].concat(), if excess < 0 { 1 } else { -1 }, &magnitude, n)
}

fn element(n: usize, random: &mut Random) -> Vec<Limb> {
    let mut x = Pattern::ALL[random.below(6)].operand(n, random);
    x.push([0, 1, -1, 2, (1 << 38) - 1, 1 - (1_i64 << 38)][random.below(6)] as Limb);
    x
}

#[test]
fn every_root_multiplies_as_its_power_of_the_square_root_of_two() {
    let mut random = Random(1);
    for (backend, n) in Backend::available().flat_map(|backend| [(backend, 2), (backend, 12)]) {
        let ring = FermatRing { backend, len: n };
        let bit = |place: usize| {
            let mut x = vec![0; n + 1];
            x[place / 64] = 1 << (place % 64);
            x
        };
        let sqrt2 = combined(&bit(48 * n), -1, &bit(16 * n), n);
        let (mut power, spare) = (bit(0), &mut vec![0xdead; n + 1]);
        for root in (0..256 * n).map(RootOfTwo) {
            let (x, y) = (element(n, &mut random), element(n, &mut random));
            let (u, v) = (value(&x), value(&y));
            let term = times(&v, &power, n);

            let mut scaled = y.clone();
            ring.scale(&mut scaled, root, spare);
            ring.normalize(&mut scaled);
            assert_eq!(scaled, term, "{root:?}");

            let (mut sum, mut gap) = (x.clone(), y.clone());
            ring.forward_butterfly(&mut sum, &mut gap, root, spare);
            assert_eq!(value(&sum), combined(&u, 1, &term, n), "{root:?}");
            assert_eq!(value(&gap), combined(&u, -1, &term, n), "{root:?}");

            let (mut sum, mut gap) = (x, y);
            ring.inverse_butterfly(&mut sum, &mut gap, root, spare);
            assert_eq!(value(&sum), combined(&u, 1, &v, n), "{root:?}");
            assert_eq!(times(&value(&gap), &power, n), combined(&u, -1, &v, n), "{root:?}");

            power = times(&power, &sqrt2, n);
        }
        assert_eq!(power, bit(0));
    }
}

#[test]
fn residues_next_to_the_modulus_are_least() {
    const MAX: Limb = Limb::MAX;
    for low in [[0, 0], [1, 0], [2, 0], [MAX - 1, MAX], [MAX, MAX], [0, 1 << 63]] {
        for excess in -3..=3_i64 {
            let mut x = [low[0], low[1], excess as Limb];
            let expected = value(&x);
            negacyclic::normalize(&mut x, excess);
            assert_eq!(x[..], expected);
            negacyclic::negate(&mut x);
            assert_eq!(x[..], combined(&[0; 3], -1, &expected, 2));
        }
    }
}

#[test]
fn a_truncated_column_comes_back_at_every_length() {
    let (n, len, mut random) = (2, 32, Random(2));
    let ring = FermatRing { backend: Backend::current(), len: n };
    for twist in [RootOfTwo::ONE, ring.minus_one()] {
        for used in 1..=len {
            let mut original: Vec<_> = (0..len).map(|_| element(n, &mut random)).collect();
            original.iter_mut().for_each(|x| ring.normalize(x));
            let mut elements = original.clone();
            let mut column: Vec<_> = elements.iter_mut().map(|x| &mut x[..]).collect();
            column::forward(ring, &mut column, twist, used, 0..used, &mut [0; 3]);
            column[used..].iter_mut().for_each(|x| x.fill(0));
            column::inverse(ring, &mut column, twist, used, &mut [0; 3]);
            for (after, before) in elements.iter().zip(&original).take(used) {
                assert_eq!(value(after), times(before, &[len as Limb], n), "{used}");
            }
        }
    }
}

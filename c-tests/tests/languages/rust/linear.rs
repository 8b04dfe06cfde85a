//! The linear helpers, whose output sets the width.

use super::*;
use bigmul::linear::*;
// The reference, and not the function under test.
use super::trimmed;

const LENS: &[usize] = &[1, 2, 5, 9, 33];

/// What `call` writes and returns at the least width, `len`, and at wider ones. Less is refused.
fn at_each_width(
    len: usize,
    call: impl Fn(&mut [Limb]) -> Result<Limb, Error>,
) -> [(Vec<Limb>, Limb); 3] {
    if len > 0 {
        refuses(Error::OutputTooSmall, len - 1, &call);
    }
    [len, len + 1, len + 3].map(|width| {
        let mut output = vec![STALE; width];
        let carry = call(&mut output).unwrap();
        (output, carry)
    })
}

/// `call` must give `sum`, with its carry on top.
#[track_caller]
fn carries(len: usize, sum: &[Limb], call: impl Fn(&mut [Limb]) -> Result<Limb, Error>) {
    for (output, carry) in at_each_width(len, call) {
        assert_eq!(trimmed(&[output, vec![carry]].concat()), sum);
    }
}

/// `call` must give `u − v`, with its borrow on top of `u`.
#[track_caller]
fn borrows(len: usize, [u, v]: [&[Limb]; 2], call: impl Fn(&mut [Limb]) -> Result<Limb, Error>) {
    for (output, borrow) in at_each_width(len, call) {
        let lent = [resized(u, output.len()), vec![borrow]].concat();
        assert_eq!(mul_add(&[1], v, &output), trimmed(&lent));
    }
}

/// Makes a function that works in place on `u` look like one that writes an output.
fn on_copy<T>(
    u: &[Limb],
    call: impl Fn(&mut [Limb]) -> Result<T, Error>,
) -> impl Fn(&mut [Limb]) -> Result<T, Error> {
    move |output| {
        let mut copy = resized(u, output.len());
        let value = call(&mut copy)?;
        if output.len() < u.len() {
            return Err(Error::OutputTooSmall);
        }
        output.copy_from_slice(&copy);
        Ok(value)
    }
}

#[test]
fn two_numbers() {
    for_each_pair(LENS, |u, v| {
        let (len, factor) = (u.len().max(v.len()), Limb::MAX - 2);
        let (sum, multiple) = (mul_add(&[1], u, v), mul_add(&[factor], v, &[]));
        carries(len, &sum, |out| add(out, u, v));
        carries(len, &sum, on_copy(u, |u| add_assign(u, v)));
        borrows(len, [u, v], |out| sub(out, u, v));
        borrows(len, [u, v], on_copy(u, |u| sub_assign(u, v)));
        carries(len, &mul_add(&[factor], v, u), on_copy(u, |u| addmul_1(u, v, factor)));
        borrows(len, [u, &multiple], on_copy(u, |u| submul_1(u, v, factor)));
        assert_eq!(cmp(u, v), is_less(v, u).cmp(&is_less(u, v)));
    });
}

#[test]
fn a_number_and_a_limb() {
    for u in &numbers(LENS) {
        for limb in [0, 1, 10, Limb::MAX] {
            let (len, sum, product) =
                (u.len(), mul_add(&[1], u, &[limb]), mul_add(&[limb], u, &[]));
            carries(len, &sum, |out| add_1(out, u, limb));
            carries(len, &sum, on_copy(u, |u| Ok(add_1_assign(u, limb))));
            borrows(len, [u, &[limb]], |out| sub_1(out, u, limb));
            borrows(len, [u, &[limb]], on_copy(u, |u| Ok(sub_1_assign(u, limb))));
            carries(len, &product, |out| mul_1(out, u, limb));
            carries(len, &product, on_copy(u, |u| Ok(mul_1_assign(u, limb))));

            let Ok(remainder) = mod_1(u, limb) else {
                assert_eq!(limb, 0);
                refuses(Error::DivisionByZero, len, |out| divrem_1(out, u, limb));
                refuses(Error::DivisionByZero, len, |out| divrem_1_assign(out, limb));
                continue;
            };
            let results = at_each_width(len, |out| divrem_1(out, u, limb));
            assert_eq!(at_each_width(len, on_copy(u, |u| divrem_1_assign(u, limb))), results);
            for (quotient, rest) in results {
                assert!(rest == remainder && rest < limb);
                assert_eq!(mul_add(&[limb], &quotient, &[rest]), trimmed(u));
            }
        }
    }
}

#[test]
fn shifts_and_complements() {
    for u in &numbers(LENS) {
        let len = u.len();
        for bits in [0, 1, 63] {
            let shifted = mul_add(&[1 << bits], u, &[]);
            carries(len, &shifted, |out| lshift(out, u, bits));
            carries(len, &shifted, on_copy(u, |u| lshift_assign(u, bits)));
            let results = at_each_width(len, |out| rshift(out, u, bits));
            assert_eq!(at_each_width(len, on_copy(u, |u| rshift_assign(u, bits))), results);
            for (high, left) in results {
                let whole = mul_add(&[1 << bits], &[vec![left], high].concat(), &[]);
                assert_eq!(whole, mul_add(&[0, 1], u, &[]));
            }
        }
        for bits in [64, u32::MAX] {
            refuses(Error::InvalidArgument, len, |out| lshift(out, u, bits));
            refuses(Error::InvalidArgument, len, |out| rshift(out, u, bits));
            refuses(Error::InvalidArgument, len, |out| lshift_assign(out, bits));
            refuses(Error::InvalidArgument, len, |out| rshift_assign(out, bits));
        }
        borrows(len, [&[], u], |out| neg(out, u));
        borrows(len, [&[], u], on_copy(u, |u| Ok(neg_assign(u))));
        for (flipped, _) in at_each_width(len, |out| com(out, u).map(|()| 0)) {
            assert_eq!(mul_add(&[1], u, &flipped), vec![Limb::MAX; flipped.len()]);
        }
        assert_eq!(is_zero(u), trimmed(u).is_empty());
    }
}

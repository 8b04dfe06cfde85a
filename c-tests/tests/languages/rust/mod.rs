//! The crate's interface at its edges: empty slices, zeros on top, and outputs of every length.

mod linear;
mod operations;
mod products;
mod text;
mod unoptimised;

use bigmul::{Error, Limb};
use bigmul_c_tests::{root, run};
use std::process::Command;

/// What an output holds before a call.
const STALE: Limb = 0x5ca1_ab1e_5ca1_ab1e;

/// Numbers of these lengths: zero, one, all ones, and mixed bits with and without zeros on top.
fn numbers(lens: &[usize]) -> Vec<Vec<Limb>> {
    let mut state: Limb = 1;
    let mut next = || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        state ^ state >> 29
    };
    let mut numbers = vec![vec![], vec![0, 0], vec![1]];
    for &len in lens {
        numbers.push(vec![Limb::MAX; len]);
        numbers.push((0..len).map(|_| next()).collect());
        numbers.push((0..len).map(|_| next() >> 7).chain([0, 0]).collect());
    }
    numbers
}

fn for_each_pair(lens: &[usize], mut test: impl FnMut(&[Limb], &[Limb])) {
    let numbers = numbers(lens);
    numbers.iter().for_each(|u| numbers.iter().for_each(|v| test(u, v)));
}

fn trimmed(u: &[Limb]) -> &[Limb] {
    &u[..u.len() - u.iter().rev().take_while(|&&limb| limb == 0).count()]
}

/// `u` cut, or padded with zeros, to `len` limbs.
fn resized(u: &[Limb], len: usize) -> Vec<Limb> {
    u.iter().copied().chain(std::iter::repeat(0)).take(len).collect()
}

/// `u × v + w` by the school method, without zeros on top.
fn mul_add(u: &[Limb], v: &[Limb], w: &[Limb]) -> Vec<Limb> {
    let mut sum = resized(w, (u.len() + v.len()).max(w.len()) + 1);
    for (row, &factor) in u.iter().enumerate() {
        let mut carry = 0;
        for (column, place) in sum[row..].iter_mut().enumerate() {
            (*place, carry) = factor.carrying_mul_add(*v.get(column).unwrap_or(&0), *place, carry);
        }
    }
    trimmed(&sum).to_vec()
}

fn is_less(u: &[Limb], v: &[Limb]) -> bool {
    let len = u.len().max(v.len());
    resized(u, len).iter().rev().lt(resized(v, len).iter().rev())
}

/// `call` must fail like this, and leave an output of `len` limbs untouched.
#[track_caller]
fn refuses<T>(error: Error, len: usize, call: impl FnOnce(&mut [Limb]) -> Result<T, Error>) {
    let mut output = vec![STALE; len];
    assert_eq!(call(&mut output).err(), Some(error));
    assert_eq!(output, vec![STALE; len]);
}

/// What `call` writes, without zeros on top. It must need exactly `len` limbs, and zero any others.
#[track_caller]
fn written<T>(len: usize, mut call: impl FnMut(&mut [Limb]) -> Result<T, Error>) -> Vec<Limb> {
    if len > 0 {
        refuses(Error::OutputTooSmall, len - 1, &mut call);
    }
    let (mut exact, mut roomy) = (vec![STALE; len], vec![STALE; len + 3]);
    assert_eq!([call(&mut exact).err(), call(&mut roomy).err()], [None, None]);
    assert_eq!(roomy, resized(&exact, len + 3));
    trimmed(&exact).to_vec()
}

#[test]
fn a_dependent_builds_only_libc() {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["tree", "--package=bigmul", "--edges=no-dev", "--prefix=none"]);
    let tree = run(cargo.current_dir(root()));
    let crates: Vec<_> = tree.lines().filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(crates, ["bigmul", "libc"]);
}

#[test]
fn prepared_values_can_cross_threads() {
    fn shared<T: Send + Sync + 'static>(value: T) -> T {
        std::thread::spawn(|| value).join().unwrap()
    }
    assert_eq!(shared(bigmul::Prepared::new(&[7, 0], 1).unwrap()).limbs(), [7, 0]);
    assert_eq!(shared(bigmul::Modulus::new(&[7, 0]).unwrap()).residue_len(), 1);
}

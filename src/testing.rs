//! What the unit tests share: hard operands, an oracle, and a check of one product.

use crate::{
    algorithm::convolution::Convolution,
    arch::Backend,
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    nat::{self, Wrap},
    plan::{Bounds, Context},
    request::{Request, Solver, Wanted, shortfall_bound},
    transform::Transform,
    tuning::{NEVER, Tuning, file},
    workspace::Workspace,
};
use std::sync::Mutex;

/// SplitMix64, seeded so that every failure repeats.
pub struct Random(pub u64);

impl Random {
    pub fn limb(&mut self) -> Limb {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.limb() % bound as u64) as usize
    }

    pub fn limbs(&mut self, len: usize) -> Vec<Limb> {
        (0..len).map(|_| self.limb()).collect()
    }
}

/// Kinds of operand that have broken other libraries.
#[derive(Clone, Copy, Debug)]
pub enum Pattern {
    Random,
    AllOnes,
    /// Limbs drawn from {0, 1, 2^63, B − 1}.
    EdgeLimbs,
    /// Long runs of ones and zeros.
    Runs,
    SingleBit,
    Zero,
}

impl Pattern {
    pub const ALL: [Self; 6] =
        [Self::Random, Self::AllOnes, Self::EdgeLimbs, Self::Runs, Self::SingleBit, Self::Zero];

    pub fn operand(self, len: usize, random: &mut Random) -> Vec<Limb> {
        let mut limbs = vec![0; len];
        match self {
            Self::Random => limbs.fill_with(|| random.limb()),
            Self::AllOnes => limbs.fill(Limb::MAX),
            Self::EdgeLimbs => limbs.fill_with(|| [0, 1, 1 << 63, Limb::MAX][random.below(4)]),
            Self::Runs => {
                for _ in 0..4 {
                    let from = random.below(len);
                    limbs[from] ^= Limb::MAX << random.below(64);
                    limbs[from + 1..].iter_mut().for_each(|limb| *limb = !*limb);
                }
            }
            Self::SingleBit => limbs[random.below(len)] = 1 << random.below(64),
            Self::Zero => {}
        }
        limbs
    }
}

/// The product by the plainest code, sharing nothing with the library.
pub fn reference_product(u: &[Limb], v: &[Limb]) -> Vec<Limb> {
    let mut product = vec![0; u.len() + v.len()];
    for (row, &factor) in v.iter().enumerate() {
        let mut carry = 0;
        for (sum, &limb) in product[row..].iter_mut().zip(u) {
            (*sum, carry) = limb.carrying_mul_add(factor, *sum, carry);
        }
        product[row + u.len()] = carry;
    }
    product
}

/// The product by the library itself, for the tests of what is built on it.
pub fn product_of(u: &[Limb], v: &[Limb]) -> Vec<Limb> {
    let mut product = vec![0; u.len() + v.len()];
    crate::mul(&mut product, u, v).unwrap();
    product
}

/// Limbs that no result or scratch may rely on.
pub fn poisoned(len: usize) -> Vec<Limb> {
    vec![0xfff7_dead_beef_0bad; len]
}

/// A tuning under which transforms, and all methods that follow from them, start early.
pub fn eager_tuning(backend: Backend) -> Tuning {
    let mut text = b"bigmul tuning 1\ncomplex_fft = 48\ncomplex_fft_square = 48".to_vec();
    file::parse(&mut text, backend).ok().expect("it is legal").0
}

/// A file that loads: each key is missing, at an end of its range, or somewhere low in it.
pub fn any_tuning(backend: Backend, random: &mut Random) -> Tuning {
    let mut text = String::from("bigmul tuning 1\n");
    for field in Tuning::FIELDS {
        let (least, most) = (*field.legal.start(), *field.legal.end());
        let spread = 1 << random.below(12);
        let values = [least, most, most.min(least + random.below(spread)), most.min(NEVER - 1)];
        if let Some(value) = values.get(random.below(5)) {
            text += &format!("{} = {value}\n", field.key);
        }
    }
    let Ok((tuning, None)) = file::parse(&mut text.into_bytes(), backend) else {
        panic!("it is legal")
    };
    tuning
}

/// Runs `work` in a poisoned workspace of exactly `len` limbs.
pub fn in_workspace<R>(
    context: Context<'_>,
    len: usize,
    work: impl FnOnce(Workspace<'_>) -> R,
) -> R {
    work(Workspace::new(&context, &mut poisoned(len)))
}

/// Both bounds, and a length between them.
pub fn lens_within(Bounds { fastest, least }: Bounds, random: &mut Random) -> [usize; 3] {
    assert!(least <= fastest);
    [fastest, least, least + (random.below(fastest - least + 1) >> random.below(5))]
}

/// The least residue modulo B^n − `wrap`, where `wrap` is ±1, by signed column sums.
pub fn reference_residue(u: &[Limb], n: usize, wrap: i128) -> Vec<Limb> {
    let mut columns = vec![0_i128; n];
    for (i, &limb) in u.iter().enumerate() {
        columns[i % n] += wrap.pow((i / n) as u32) * i128::from(limb);
    }
    // Only −1 modulo B^n + 1 never settles.
    for _ in 0..8 {
        let mut carry = 0;
        for column in &mut columns {
            carry += *column;
            (*column, carry) = (i128::from(carry as Limb), carry >> 64);
        }
        if carry == 0 {
            let mut residue: Vec<Limb> = columns.iter().map(|&column| column as Limb).collect();
            if wrap < 0 {
                residue.push(0);
            } else if residue.iter().all(|&limb| limb == Limb::MAX) {
                residue.fill(0);
            }
            return residue;
        }
        columns[0] += wrap * carry;
    }
    [vec![0; n], vec![1]].concat()
}

/// Compares with the reference, or by residues modulo two primes where that would be slow.
#[track_caller]
pub fn assert_product(product: &[Limb], u: &[Limb], v: &[Limb], context: &str) {
    assert_eq!(product.len(), u.len() + v.len(), "{context}");
    if u.len() * v.len() <= 1 << 16 {
        let wrong = reference_product(u, v).iter().zip(product).position(|(a, b)| a != b);
        return assert_eq!(wrong, None, "first wrong limb, {context}");
    }
    for prime in [(1_u128 << 64) - 59, (1 << 64) - 83] {
        let residue = |limbs: &[Limb]| {
            limbs.iter().rev().fold(0, |high, &limb| (high << 64 | u128::from(limb)) % prime)
        };
        assert_eq!(residue(product), residue(u) * residue(v) % prime, "residue, {context}");
    }
}

/// Checks `mul` at one shape on each of `patterns`, with a poisoned output and exactly
/// `scratch_len` limbs of poisoned scratch at varying alignment.
#[track_caller]
pub fn check_shape(
    shape: Shape,
    patterns: &[Pattern],
    scratch_len: usize,
    mut mul: impl FnMut(&mut [Limb], Operands<'_>, &mut [Limb]),
) {
    let mut random = Random((shape.long as u64) << 32 | shape.short as u64);
    for pattern in patterns {
        let long = pattern.operand(shape.long, &mut random);
        let short = pattern.operand(shape.short, &mut random);
        let operands =
            if shape.square { Operands::square(&long) } else { Operands::product(&long, &short) };
        let skipped = random.below(8);
        let mut scratch = vec![0xfff7_dead_beef_0bad; skipped + scratch_len];
        let mut product = vec![0x5555_aaaa_5555_aaaa; skipped + shape.product_len()];
        mul(&mut product[skipped..], operands, &mut scratch[skipped..]);
        let context = format!("{shape:?}, {pattern:?}");
        assert_product(&product[skipped..], operands.long, operands.short, &context);
    }
}

/// Checks what `solve` writes to a poisoned result, given exactly `scratch_len` limbs of poisoned
/// scratch. An estimate must keep to its bound, with the guard that `solve` returns.
#[track_caller]
pub fn check_request(
    wanted: Wanted,
    operands: Operands<'_>,
    scratch_len: usize,
    solve: impl FnOnce(&mut [Limb], &mut [Limb]) -> Limb,
) {
    let (Operands { long, short, .. }, shape) = (operands, operands.shape());
    let product = reference_product(long, short);
    let expected = match wanted {
        Wanted::Whole => product.clone(),
        Wanted::Window(window) => product[window.from..window.end()].to_vec(),
        Wanted::Residue(modulus) => reference_residue(
            &product,
            modulus.n,
            if modulus.wrap == Wrap::Cyclic { 1 } else { -1 },
        ),
    };
    let (mut result, skipped) = (vec![0x5555_aaaa_5555_aaaa; expected.len()], long.len() % 8);
    let guard =
        solve(&mut result, &mut vec![0xfff7_dead_beef_0bad; skipped + scratch_len][skipped..]);
    if let Wanted::Window(window) = wanted
        && !window.exact
        && window.from > 0
    {
        let mut shortfall = product[window.from - 1..window.end()].to_vec();
        let borrow =
            nat::sub_assign(Backend::Portable, &mut shortfall, &[&[guard], &result[..]].concat());
        let within = nat::trimmed(&shortfall).len() <= 1 && shortfall[0] < shortfall_bound(shape);
        return assert!(
            within && (borrow == 0 || window.end() < product.len()),
            "{shape:?}, {window:?}"
        );
    }
    assert!(result == expected, "{shape:?}, {wanted:?}");
}

/// The same for a convolution that does not refuse these operands.
#[track_caller]
pub fn check_convolution(
    backend: Backend,
    plan: &Convolution<dyn Transform>,
    operands: Operands<'_>,
) {
    let solver = &Context::builtin(backend);
    check_request(plan.task.wanted, operands, plan.scratch_len(solver), |result, scratch| {
        plan.solve(result, operands.into(), scratch, solver).unwrap()
    });
}

/// The same on operands of each of `patterns`.
#[track_caller]
pub fn check_convolution_on(
    backend: Backend,
    plan: &Convolution<dyn Transform>,
    patterns: &[Pattern],
) {
    let (shape, mut random) = (plan.task.shape(), Random(1));
    for pattern in patterns {
        let [u, v] = [shape.long, shape.short].map(|len| pattern.operand(len, &mut random));
        let operands = if shape.square { Operands::square(&u) } else { Operands::product(&u, &v) };
        check_convolution(backend, plan, operands);
    }
}

/// Isolates one level of an algorithm: multiplies by the reference and records each shape. It
/// asks for scratch and ruins it, so that a caller which forgets to provide it fails.
pub struct Counting {
    pub backend: Backend,
    pub shapes: Mutex<Vec<Shape>>,
}

impl Counting {
    pub fn on(backend: Backend) -> Self {
        Self { backend, shapes: Mutex::default() }
    }

    /// The shapes since the last call.
    pub fn take_shapes(&self) -> Vec<Shape> {
        std::mem::take(&mut self.shapes.lock().unwrap())
    }
}

impl Solver for Counting {
    fn scratch_for(&self, _: Request) -> usize {
        unreachable!("it stands in only where whole products are asked for")
    }

    fn solve(&self, _: Wanted, _: &mut [Limb], _: Operands<'_>, _: &mut [Limb]) -> Limb {
        unreachable!("it stands in only where whole products are asked for")
    }
}

impl Multiplier for Counting {
    fn backend(&self) -> Backend {
        self.backend
    }

    fn scratch_len(&self, shape: Shape) -> usize {
        // Deliberately not monotonic.
        (7 * shape.long + 3 * shape.short + 5 * usize::from(shape.square)) % 11
    }

    fn mul(&self, product: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
        scratch[..self.scratch_len(operands.shape())].fill(0xdead);
        self.shapes.lock().unwrap().push(operands.shape());
        product.copy_from_slice(&reference_product(operands.long, operands.short));
    }
}

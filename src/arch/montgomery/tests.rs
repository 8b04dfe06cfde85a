use super::{
    chain::{CHAIN, ChainLanes},
    digits::{DigitSizes, MAX_LIMBS},
    limbs::{Reducer, SHORT_LIMBS, Short},
};
use crate::{
    arch::{
        Backend,
        lanes::{DigitKernels, with_digit_lanes},
        limbs::{
            Input::{Apart, InPlace},
            negated_inverse,
        },
        named,
    },
    limb::Limb,
    memory, nat,
    testing::{Pattern, Random, reference_product},
};

const PLAIN: Backend = Backend::Portable;

/// The least residue of `t / 2^bits`, where `bits` is a multiple of 32 and `t < 2^bits·m`.
fn divided(t: &[Limb], bits: usize, m: &[Limb]) -> Vec<Limb> {
    let mut t = [t, &vec![0; m.len() + 1]].concat();
    for _ in 0..bits / 32 {
        let q = t[0].wrapping_mul(negated_inverse(m[0])) & 0xffff_ffff;
        nat::add_assign(PLAIN, &mut t, &reference_product(m, &[q]));
        assert_eq!(nat::shr_assign(PLAIN, &mut t, 32), 0);
    }
    if nat::compare(&t, m).is_ge() {
        nat::sub_assign(PLAIN, &mut t, m);
    }
    nat::trimmed(&t).to_vec()
}

/// Odd moduli of so many bits. Just above a power of two, the table's digits are nearly all ones.
fn moduli(bits: usize, random: &mut Random) -> [Vec<Limb>; 4] {
    [Pattern::Random, Pattern::AllOnes, Pattern::Zero, Pattern::Runs].map(|pattern| {
        let mut m = pattern.operand(bits.div_ceil(64), random);
        let top = m.last_mut().unwrap();
        *top = (*top | 1 << 63) >> (bits.wrapping_neg() % 64);
        m[0] |= 1;
        m
    })
}

fn all_digit_kernels() -> impl Iterator<Item = DigitKernels> {
    Backend::available().filter_map(DigitKernels::of).chain([DigitKernels::Emulated])
}

#[test]
fn every_kernel_on_limbs_reduces_up_to_the_largest_product() {
    let random = &mut Random(1);
    for (backend, n) in Backend::available().flat_map(|backend| (2..=25).map(move |n| (backend, n)))
    {
        for m in [64 * n, 64 * n - 62].into_iter().flat_map(|bits| moduli(bits, &mut Random(2))) {
            for pattern in Pattern::ALL {
                let t = reference_product(&pattern.operand(n, random), &pattern.operand(n, random));
                let mut out = random.limbs(n);
                Reducer::new(backend, &m).reduce(&mut out, &mut t.clone());
                let expected = divided(&t, 64 * n + 64, &m);
                assert_eq!(divided(&out, 64, &m), expected, "{backend:?}, {n} limbs, {pattern:?}");
            }
        }
    }
}

#[test]
fn every_short_kernel_squares_and_multiplies_any_residue() {
    let random = &mut Random(4);
    for (backend, n) in
        Backend::available().flat_map(|backend| (2..=SHORT_LIMBS).map(move |n| (backend, n)))
    {
        for m in [64 * n, 64 * n - 62].into_iter().flat_map(|bits| moduli(bits, &mut Random(2))) {
            let reducer = Reducer::new(backend, &m);
            for (times, pattern) in Pattern::ALL.into_iter().cycle().take(12).enumerate() {
                let (mut x, y) = (pattern.operand(n, random), pattern.operand(n, random));
                let mut expected = x.clone();
                for step in 0..=times % 5 {
                    let other = if step < times % 5 { &expected } else { &y };
                    let mut t = reference_product(&expected, other);
                    reducer.reduce(&mut expected, &mut t);
                }
                let short = Short::new(backend, m.len(), Reducer::inverse_of(&m));
                short.square(&mut x, times % 5, &m);
                short.mul(&mut x, [InPlace, Apart(&y)], &m);
                assert_eq!(x, expected, "{backend:?}, {n} limbs, {pattern:?}");
            }
        }
    }
}

#[test]
fn digits_keep_their_range_at_both_ends_of_every_size() {
    let random = &mut Random(3);
    for kernels in all_digit_kernels() {
        let (digit_bits, vector_bits) = with_digit_lanes!(kernels, 52, |lanes| sizes(lanes));
        let fullest = (1..=13).map(|vectors| vectors * vector_bits - digit_bits - 8);
        for bits in fullest.flat_map(|bits| [bits, bits + 1]).chain([2, 64 * MAX_LIMBS]) {
            for m in moduli(bits, random) {
                check_digits(DigitSizes::new(kernels, bits).unwrap(), &m, digit_bits, random);
            }
        }
        assert!(DigitSizes::new(kernels, 64 * MAX_LIMBS + 1).is_none());
    }
}

fn sizes<L: ChainLanes>(_: L) -> (usize, usize) {
    (L::BITS as usize, L::WIDTH * L::BITS as usize)
}

fn check_digits(layout: DigitSizes, m: &[Limb], digit_bits: usize, random: &mut Random) {
    let lens =
        [layout.table_len(), layout.residue_len(), layout.residue_len(), layout.scratch_len()];
    let mut memory = random.limbs(lens.iter().sum::<usize>() + memory::LINE_LIMBS);
    let ([table, x, y, scratch], _) = memory::carve(memory::aligned(&mut memory), lens);
    layout.fill_table(PLAIN, table, m, scratch);

    let bound = reference_product(m, &[128 << digit_bits]);
    let mut largest = bound.clone();
    nat::sub_limb(&mut largest, 1);
    let top = nat::trimmed(&bound).len() - 1;
    let mut ones = vec![Limb::MAX; top + 1];
    ones[top] = (1 << bound[top].ilog2()) - 1;
    let any = random.limbs(top.max(1));
    let cases = [(&largest, None), (&ones, None), (&any, Some(&largest)), (&ones, Some(&ones))];
    for (u, v) in cases.into_iter().filter(|(u, _)| nat::compare(u, &bound).is_lt()) {
        layout.unpack(x, u);
        layout.unpack(y, v.unwrap_or(u));
        layout.mul(x, [InPlace, v.map_or(InPlace, |_| Apart(y))], table, scratch);
        let mut out = random.limbs(m.len() + 1);
        layout.pack(&mut out, x);
        assert!(nat::compare(&out, &bound).is_lt(), "{layout:?}");
        let expected = divided(&reference_product(u, v.unwrap_or(u)), layout.radix_bits() + 64, m);
        assert_eq!(divided(&out, 64, m), expected, "{layout:?}");
    }
}

#[test]
fn a_chain_holds_every_extreme_of_its_digits() {
    fn check<L: ChainLanes>(lanes: L) {
        let (largest, half) = ((1 << L::BITS) - 1, 1 << (L::BITS - 1));
        // Products by half the base round by the most.
        let values: [u64; 5] = [0, 1, half, half + 1, largest];
        for case in 0..values.len().pow(4) {
            let digits = [1, 5, 25, 125].map(|place| values[case / place % 5]);
            let mut sums = [[0; 8]; 2];
            lanes.shielded(
                named!(extremes),
                #[inline(always)]
                || {
                    let [t0, t1, r0, r1] = digits.map(|digit| lanes.factors(lanes.splat(digit)));
                    let (empty, mut chain, mut dues) =
                        (lanes.empty_chain(), lanes.empty_chain(), lanes.empty_chain());
                    for _ in 0..CHAIN / 2 {
                        (chain, dues) =
                            (lanes.add_dues(chain, [r0, r1]), lanes.add_dues(dues, [t0, t1]));
                    }
                    for _ in 0..CHAIN / 2 {
                        chain = lanes.add_pair(chain, [t0, t1], [r0, r1]);
                    }
                    for (index, sum) in sums.iter_mut().enumerate() {
                        let both = lanes.add(chain[index], dues[index]);
                        lanes.store(sum, lanes.sub(both, lanes.add(empty[index], empty[index])));
                    }
                },
            );
            let [low, high] = sums.map(|sum| i128::from(sum[0] as i64));
            let [t0, t1, r0, r1] = digits.map(i128::from);
            assert_eq!(
                low + (high << L::BITS),
                CHAIN as i128 / 2 * (t0 * r0 + t1 * r1),
                "{digits:?}"
            );
        }
    }
    for kernels in all_digit_kernels() {
        with_digit_lanes!(kernels, 52, |lanes| check(lanes));
    }
}

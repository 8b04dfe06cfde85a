use super::{Choice, Power, PreparedModulus, exponent::Exponent, powm, special::Special};
use crate::{
    arch::{
        Backend,
        lanes::DigitKernels,
        limbs::Input::{Apart, InPlace},
    },
    error::Error,
    limb::Limb,
    nat,
    ops::divide,
    plan::{Context, next_len},
    testing::{
        Pattern, Random, any_tuning, eager_tuning, in_workspace, lens_within, reference_product,
    },
    tuning::{NEVER, Tuning},
};

const PLAIN: Backend = Backend::Portable;

pub fn remainder(number: &[Limb], m: &[Limb]) -> Vec<Limb> {
    let mut rest = vec![0; m.len()];
    divide::divrem_padded(None, Some(&mut rest), [number, m]).unwrap();
    rest
}

/// By the binary method from the lowest bit, which shares nothing with the ladder.
fn reference_power(base: &[Limb], exponent: &[Limb], m: &[Limb]) -> Vec<Limb> {
    let (mut power, mut square) = (remainder(&[1], m), remainder(base, m));
    for bit in 0..Exponent::new(exponent).map_or(0, |exponent| exponent.bits) {
        if exponent[bit / 64] >> (bit % 64) & 1 == 1 {
            power = remainder(&reference_product(&power, &square), m);
        }
        square = remainder(&reference_product(&square, &square), m);
    }
    power
}

/// Raises in a poisoned workspace of exactly one of its bounds, or of a length between them.
#[track_caller]
pub fn check(kernels: Option<DigitKernels>, context: Context<'_>, numbers: [&[Limb]; 3]) {
    let [base, exponent, m] = numbers;
    let Ok(power) = Power::new(base, exponent) else { return };
    let (choice, expected) =
        (Choice::on(kernels, context, power, m), reference_power(base, exponent, m));
    for len in lens_within(choice.bounds(&context, power, m.len(), None), &mut Random(m[0])) {
        let mut result = vec![!0; m.len()];
        in_workspace(context, len + m.len() % 8, |mut space| {
            space.take(m.len() % 8);
            choice.run(space, &mut result, power, m, None);
        });
        assert_eq!(result, expected, "{kernels:?} {numbers:x?} in {len}");
    }
}

pub fn modulus(pattern: Pattern, n: usize, twos: usize, random: &mut Random) -> Vec<Limb> {
    let mut m = pattern.operand(n, random);
    m[n - 1] = (m[n - 1] >> random.below(64)).max(1);
    m[..twos / 64].fill(0);
    m[twos / 64] = (m[twos / 64] | 1) << (twos % 64);
    m[n - 1] = m[n - 1].max(1);
    m
}

/// k·2^shift ± c
pub fn special_modulus(k: Limb, shift: usize, c: Limb, is_minus: bool) -> Vec<Limb> {
    let mut m = [vec![0; shift / 64], reference_product(&[k], &[1 << (shift % 64)])].concat();
    _ = if is_minus { nat::sub_limb(&mut m, c) } else { nat::add_limb(&mut m, c) };
    nat::trimmed(&m).to_vec()
}

#[test]
fn weighted_and_wrapping_powers_agree_with_the_binary_method() {
    let random = &mut Random(8);
    for (backend, weighted_fft) in
        Backend::available().flat_map(|backend| [(backend, 33), (backend, NEVER)])
    {
        let context = Context {
            tuning: &Tuning { weighted_fft, ..eager_tuning(backend) },
            ..Context::builtin(backend)
        };
        for (k, n, is_minus) in [
            (1, 64 * next_len::cyclic(backend, 128), true),
            (1, 64 * next_len::negacyclic(backend, 128), false),
            (1, 4423, true),
            (3, 3189, false),
            (999, 5000, true),
        ] {
            let (m, exponent) =
                (special_modulus(k, n, 1, is_minus), [random.limb() >> 32 | 1 << 31]);
            let mut last = m.clone();
            nat::sub_limb(&mut last, 1);
            // The third and the fourth lie on either side of the largest factor that is scaled by.
            for base in [&random.limbs(2 * m.len())[..], &[3], &[(1 << 22) - 1], &[1 << 22], &last]
            {
                check(None, context, [base, &exponent, &m]);
            }
        }
    }
}

#[test]
fn every_ring_agrees_with_the_binary_method() {
    let random = &mut Random(1);
    for backend in Backend::available() {
        let tuning = |montgomery_digits, barrett| Tuning {
            montgomery_digits,
            barrett,
            ..*Tuning::builtin(backend)
        };
        let own = DigitKernels::of(backend);
        for (kernels, tuning) in [
            (own, *Tuning::builtin(backend)),
            (own.or(Some(DigitKernels::Emulated)), tuning(2, NEVER)),
            (None, tuning(NEVER, 2)),
        ] {
            for n in (1..=20).chain([33, 41]) {
                let context = Context { tuning: &tuning, ..Context::builtin(backend) };
                for twos in [0, 1 + random.below(63), random.below(64 * n)] {
                    let pattern = Pattern::ALL[random.below(6)];
                    let m = modulus(pattern, n, twos, random);
                    let base = match random.below(4) {
                        0 => vec![random.limb() >> random.below(64)],
                        1 => vec![2 + random.below(3) as Limb],
                        _ => pattern.operand(1 + random.below(6 * n), random),
                    };
                    let mut exponent = Pattern::ALL[random.below(5)].operand(2, random);
                    exponent[1] >>= 40;
                    check(kernels, context, [&base, &exponent, &m]);
                    check(kernels, context, [&base, &[1 + random.below(20) as Limb], &m]);
                }
            }
        }
    }
}

#[test]
fn every_width_of_window_reads_the_whole_exponent() {
    let random = &mut Random(2);
    for (pattern, len) in
        Pattern::ALL.into_iter().flat_map(|pattern| (1..5).map(move |len| (pattern, len)))
    {
        let limbs = pattern.operand(len, random);
        let Some(exponent) = Exponent::new(&limbs) else { continue };
        for width in 1..=8 {
            let (mut end, mut sum) = (exponent.bits, vec![0; len]);
            while end > 0 {
                let window = exponent.next_window(&mut end, width) as Limb;
                assert!(window < 1 << width && (window % 2 == 1 || end == 0));
                let term = reference_product(&[window], &[1 << (end % 64)]);
                nat::add_assign(PLAIN, &mut sum[end / 64..], nat::trimmed(&term));
            }
            assert_eq!(sum, limbs);
        }
    }
}

#[test]
fn a_power_of_a_factor_gives_zero_and_not_the_modulus() {
    let random = &mut Random(3);
    for n in [1, 2, 5, 9, 20] {
        let root = modulus(Pattern::Random, n, 0, random);
        let m = reference_product(&root, &root);
        for backend in Backend::available() {
            let numbers = [&root[..], &[0xffff_ffff], nat::trimmed(&m)];
            check(DigitKernels::of(backend), Context::builtin(backend), numbers);
        }
    }
}

#[test]
fn a_longer_exponent_needs_no_more_memory() {
    let (random, context) = (&mut Random(4), Context::simple());
    for (n, twos) in [(8, 0), (40, 0), (40, 1000), (200, 0)] {
        let (m, base) = (modulus(Pattern::Random, n, twos, random), random.limbs(n));
        let least = |exponent: &[Limb]| {
            let power = Power::new(&base, exponent).unwrap();
            Choice::new(context, power, &m).bounds(&context, power, n, None).least
        };
        assert!(least(&random.limbs(1000)) <= least(&[65_537]), "{n} limbs");
        check(DigitKernels::of(context.backend), context, [&base, &[random.limb() >> 30], &m]);
    }
}

#[test]
fn any_tuning_raises_exactly() {
    let random = &mut Random(7);
    for backend in Backend::available().flat_map(|backend| [backend; 40]) {
        let context = Context { tuning: &any_tuning(backend, random), ..Context::builtin(backend) };
        let (n, longest) = (2 + random.below(70), [1, 200][random.below(2)]);
        let twos = random.below(2) * random.below(64 * n);
        let (m, len) = (modulus(Pattern::Random, n, twos, random), 1 + random.below(longest));
        let exponent = 2 + (random.limb() >> (50 + random.below(14)));
        check(DigitKernels::of(backend), context, [&random.limbs(len), &[exponent], &m]);
    }
}

#[test]
fn special_forms_are_recognised_and_reduce_any_number() {
    let random = &mut Random(5);
    let limbs = [1, 3, 1 << 63 | 1, Limb::MAX];
    for (k, c, is_minus) in (0..40).map(|case| (limbs[case % 4], case / 4 % 5, case >= 20)) {
        let c = limbs.get(c).copied().unwrap_or(0);
        for shift in [193, 255, 256, 257, 383, 384, 640 + random.below(64)] {
            let m = &special_modulus(k, shift, c, is_minus)[..];
            let (multiple, n) = ([special_modulus(k, shift, 0, false), vec![0]].concat(), m.len());
            let form = Special::of(m).unwrap_or_else(|| panic!("{m:x?}"));
            let mut numbers = vec![m.to_vec(), multiple, reference_product(m, &random.limbs(n))];
            numbers.extend(
                Pattern::ALL.map(|pattern| pattern.operand(n + random.below(3 * n), random)),
            );
            for number in numbers {
                let (mut t, len) = (number.clone(), Special::scratch_len(number.len(), n));
                form.reduce(Backend::current(), &mut t, m, &mut vec![!0; len]);
                assert_eq!(t[..n], remainder(&number, m), "{number:x?} modulo {m:x?}");
            }
            let numbers = [&random.limbs(n)[..], &[random.limb() >> 50], m];
            check(None, Context::simple(), numbers);
        }
    }
    for m in [[5, 1, 0, 1], [0, !0, !0, 1], [5, 0, 1, 1], [5, !0, !0 - 1, 1]] {
        assert!(Special::of(&m).is_none(), "{m:x?}");
    }
}

#[test]
fn a_prepared_modulus_multiplies_raises_and_divides() {
    let random = &mut Random(6);
    for n in [1, 2, 4, 9, 33, 160, 161, 400] {
        for (pattern, padding) in
            [(Pattern::Random, 0), (Pattern::AllOnes, 0), (Pattern::Zero, 2 * n)]
        {
            let m = [modulus(pattern, n, n % 2, random), vec![0; padding]].concat();
            let prepared = PreparedModulus::new(&m).unwrap();
            let (u, mut out) = (random.limbs(m.len()), random.limbs(m.len()));
            for len in [m.len(), 1, 0] {
                let v = [random.limbs(len), vec![0; m.len() - len]].concat();
                let expected = remainder(&reference_product(&u, &v), &m);
                prepared.mul(&mut out, Apart(&u), Apart(&v)).unwrap();
                assert_eq!(out, expected);
                out.copy_from_slice(&v);
                prepared.mul(&mut out, Apart(&u), InPlace).unwrap();
                assert_eq!(out, expected);
                out.copy_from_slice(&v);
                prepared.mul(&mut out, InPlace, InPlace).unwrap();
                assert_eq!(out, remainder(&reference_product(&v, &v), &m));
            }
            for base in [&u[..], &[3]] {
                prepared.pow(&mut out, base, &[45]).unwrap();
                assert_eq!(out, reference_power(base, &[45], &m));
            }
            let number = random.limbs(2 * n + 1);
            prepared.divrem(None, Some(&mut out), &number).unwrap();
            assert_eq!(out, remainder(&number, &m));
        }
    }
}

#[test]
fn zeros_have_their_usual_meaning() {
    let power = |base: &[Limb], exponent: &[Limb], m: &[Limb]| {
        let mut result = vec![7; m.len()];
        (powm(&mut result, base, exponent, m), result)
    };
    assert_eq!(power(&[], &[], &[5, 0]), (Ok(()), vec![1, 0]));
    assert_eq!(power(&[3], &[0], &[1]), (Ok(()), vec![0]));
    assert_eq!(power(&[0], &[3], &[5, 1]), (Ok(()), vec![0, 0]));
    assert_eq!(power(&[3], &[3], &[0, 0]), (Err(Error::DivisionByZero), vec![7, 7]));
    assert!(matches!(PreparedModulus::new(&[0]), Err(Error::DivisionByZero)));
}

use super::{
    super::{
        choose::residue_form,
        tests::{modulus, remainder, special_modulus},
    },
    *,
};
use crate::{
    arch::{
        lanes::DigitKernels,
        limbs::Input::{Apart, InPlace},
    },
    testing::{Pattern, Random, product_of},
    tuning::{NEVER, Tuning},
};

fn prepared(kernels: Option<DigitKernels>, context: Context<'_>, m: &[Limb]) -> PreparedModulus {
    PreparedModulus::within(&context, m, residue_form(kernels, context, m), Some(usize::MAX))
        .unwrap()
}

/// A residue at any alignment, and the number that it should stand for.
#[derive(Clone)]
struct Slot {
    room: Vec<Limb>,
    start: usize,
    value: Vec<Limb>,
}

impl Slot {
    fn limbs(&self) -> &[Limb] {
        &self.room[self.start..][..self.room.len() - 8]
    }

    fn limbs_mut(&mut self) -> &mut [Limb] {
        let len = self.room.len() - 8;
        &mut self.room[self.start..][..len]
    }

    fn new(prepared: &PreparedModulus, m: &[Limb], number: &[Limb], random: &mut Random) -> Self {
        let room = random.limbs(prepared.residue_len() + 8);
        let mut slot = Self { room, start: random.below(8), value: remainder(number, m) };
        prepared.enter(slot.limbs_mut(), number).unwrap();
        slot
    }

    fn shift(&mut self, start: usize) {
        let len = self.room.len() - 8;
        self.room.copy_within(self.start..self.start + len, start);
        self.start = start;
    }
}

/// Applies operation 0 (product), 1 (sum) or 2 (difference) to the slots `a` and `b`, into `x`.
fn apply(
    prepared: &PreparedModulus,
    m: &[Limb],
    slots: &mut [Slot],
    operation: usize,
    [x, a, b]: [usize; 3],
) {
    let mut result =
        std::mem::replace(&mut slots[x], Slot { room: vec![], start: 0, value: vec![] });
    let [u, v] =
        [a, b].map(|at| if at == x { result.value.clone() } else { slots[at].value.clone() });
    let operands = [a, b].map(|at| if at == x { InPlace } else { Apart(slots[at].limbs()) });
    let mut number = [&u[..], &[0]].concat();
    match operation {
        0 => {
            prepared.residue_mul(result.limbs_mut(), operands).unwrap();
            number = product_of(&u, &v);
        }
        1 => {
            prepared.residue_sum::<false>(result.limbs_mut(), operands);
            nat::add_assign(Backend::Portable, &mut number, &v);
        }
        _ => {
            prepared.residue_sum::<true>(result.limbs_mut(), operands);
            nat::add_assign(Backend::Portable, &mut number, m);
            nat::sub_assign(Backend::Portable, &mut number, &v);
        }
    }
    result.value = remainder(&number, m);
    slots[x] = result;
}

#[track_caller]
fn check(prepared: &PreparedModulus, slot: &Slot) {
    let mut result = vec![!0; slot.value.len()];
    prepared.leave(&mut result, slot.limbs()).unwrap();
    assert!(result == slot.value, "modulo {:x?}", prepared.ring_modulus());
}

/// Runs random calls, in stretches that are mostly sums, and then the same on garbage.
fn check_calls(prepared: &PreparedModulus, m: &[Limb], calls: usize, random: &mut Random) {
    let (mut last, pattern) = (m.to_vec(), Pattern::ALL[random.below(6)]);
    nat::sub_limb(&mut last, 1);
    let long = pattern.operand(1 + random.below(3 * m.len()), random);
    let numbers =
        [&last[..], &random.limbs(m.len()), &long, &[random.limb() >> random.below(64)], &[]];
    let slots = &mut numbers.map(|number| Slot::new(prepared, m, number, random));
    slots.iter().for_each(|slot| check(prepared, slot));
    for call in 0..calls {
        let operation = if call / 16 % 2 == 1 { 1 + random.below(2) } else { random.below(3) };
        // The last two slots stay small.
        let places = [random.below(3), random.below(5), random.below(5)];
        apply(prepared, m, slots, operation, places);
        if random.below(4) == 0 {
            slots[places[random.below(3)]].shift(random.below(8));
        }
        check(prepared, &slots[places[0]]);
        if nat::is_zero(&slots[places[0]].value) && random.below(2) == 0 {
            slots[places[0]] = Slot::new(prepared, m, &random.limbs(m.len()), random);
        }
    }
    for (call, pattern) in Pattern::ALL.into_iter().cycle().take(12).enumerate() {
        let [mut x, mut a] = [(); 2].map(|()| pattern.operand(prepared.residue_len(), random));
        if call == 0 {
            // Doubles in the range of a product's coefficients.
            x.fill(1e9_f64.to_bits());
            a.fill((-1e9_f64).to_bits() | 7);
            a[0] = !0;
        }
        // A small first limb passes for a small norm.
        x[0] &= [0xfff, !0][call % 2];
        prepared.leave(&mut last, &x).unwrap();
        prepared.residue_mul(&mut x.clone(), [InPlace, [InPlace, Apart(&a)][call / 6]]).unwrap();
        prepared.residue_sum::<true>(&mut x, [Apart(&a), InPlace]);
        prepared.residue_mul(&mut x, [InPlace; 2]).unwrap();
    }
}

#[test]
fn every_ring_follows_any_calls_and_survives_garbage() {
    let random = &mut Random(1);
    for backend in Backend::available() {
        let (own, builtin) = (DigitKernels::of(backend), *Tuning::builtin(backend));
        for (kernels, tuning) in [
            (own, builtin),
            (
                own.or(Some(DigitKernels::Emulated)),
                Tuning { montgomery_digits: 2, barrett: NEVER, ..builtin },
            ),
            (None, Tuning { barrett: 2, ..builtin }),
        ] {
            let context = Context { tuning: &tuning, ..Context::builtin(backend) };
            for n in (1..=14).chain([33, 70]) {
                for twos in [0, [1 + random.below(63), random.below(64 * n)][n % 2]] {
                    let m = modulus(Pattern::ALL[random.below(6)], n, twos, random);
                    check_calls(&prepared(kernels, context, &m), &m, 40, random);
                }
            }
        }
    }
    for m in
        [&[1][..], &[2], &[0, 1], &[0, 0, 3], &[vec![0; 400], vec![3]].concat(), &random.limbs(300)]
    {
        check_calls(&PreparedModulus::new(m).unwrap(), m, 40, random);
    }
}

#[test]
fn sums_on_digits_keep_their_range_for_a_modulus_of_any_number_of_bits() {
    let (random, backend) = (&mut Random(2), Backend::current());
    let tuning = Tuning { montgomery_digits: 2, barrett: NEVER, ..*Tuning::builtin(backend) };
    let context = Context { tuning: &tuning, ..Context::builtin(backend) };
    let all = Backend::available().filter_map(DigitKernels::of).chain([DigitKernels::Emulated]);
    for (kernels, bits) in all.flat_map(|kernels| (310..=370).map(move |bits| (kernels, bits))) {
        // Both ends of the range of heads.
        for mut m in [vec![!0; 6], vec![1, 0, 0, 0, 0, 0]] {
            m.truncate(usize::div_ceil(bits, 64));
            *m.last_mut().unwrap() = (m.last().unwrap() | 1 << 63) >> (bits.wrapping_neg() % 64);
            let prepared = &prepared(Some(kernels), context, &m);
            let slots = &mut [(); 3].map(|()| Slot::new(prepared, &m, &random.limbs(6), random));
            let ResidueRing::Digits(sizes) = prepared.form().ring else { panic!() };
            let range =
                product_of(&m, &[128 << if sizes.radix_bits() % 52 == 0 { 52 } else { 48 }]);
            for call in 0..120 {
                // Doubling reaches the top of the range.
                let places =
                    if call < 60 { [call % 2; 3] } else { [(); 3].map(|()| random.below(3)) };
                apply(prepared, &m, slots, if call < 60 { 1 } else { 1 + random.below(2) }, places);
                let (mut digits, mut number) = (slots[places[0]].clone(), vec![0; 16]);
                super::super::placed::write(digits.limbs_mut(), true, |digits| {
                    sizes.pack(&mut number, digits);
                    0
                });
                assert!(nat::compare(&number, &range).is_lt());
            }
            apply(prepared, &m, slots, 0, [0, 1, 2]);
            slots.iter().for_each(|slot| check(prepared, slot));
        }
    }
}

#[test]
fn weighted_residues_follow_any_calls_and_survive_garbage() {
    let random = &mut Random(3);
    for backend in Backend::available() {
        let tuning = Tuning { weighted_fft: 33, ..*Tuning::builtin(backend) };
        for (k, n) in
            [(1, 4096), (1, 4423), (1, 9941), (3, 4001), (1023, 6000), (16383, 8191), (1, 76_001)]
        {
            for is_minus in [false, true] {
                let m = special_modulus(k, n, 1, is_minus);
                let prepared =
                    &prepared(None, Context { tuning: &tuning, ..Context::builtin(backend) }, &m);
                assert!(matches!(prepared.form().ring, ResidueRing::Weighted(_)));
                check_calls(prepared, &m, if n < 10_000 { 64 } else { 20 }, random);
            }
        }
    }
}

#[test]
fn factors_that_fail_the_norm_check_take_the_exact_path() {
    let (random, backend) = (&mut Random(4), Backend::current());
    let tuning = Tuning { weighted_fft: 33, ..*Tuning::builtin(backend) };
    let context = Context { tuning: &tuning, ..Context::builtin(backend) };
    for (k, n, is_minus) in
        [(1, 18_901, true), (1, 18_900, false), (7, 17_200, false), (7, 17_200, true)]
    {
        let m = special_modulus(k, n, 1, is_minus);
        let prepared = &prepared(None, context, &m);
        let ResidueRing::Weighted(form) = &prepared.form().ring else { panic!() };
        // Each of 1,024 digits is at its extreme, once the number has been divided by k.
        let (mut number, beta) = (vec![0; m.len()], (n as f64 + (k as f64).log2()) / 1024.0);
        for bit in (1..1024).map(|digit| (f64::from(digit) * beta).ceil() as usize - 1) {
            number[bit / 64] |= 1 << (bit % 64);
        }
        let number = product_of(&number, &[k]);
        for places in [[0, 0, 0], [2, 1, 1], [0, 0, 1], [0, 1, 0], [2, 0, 1]] {
            let slots = &mut [(); 3].map(|()| Slot::new(prepared, &m, &number, random));
            let bounds =
                InRing(prepared).on_weights(form).bounds(&context, slots[0].limbs(), [InPlace; 2]);
            assert!(bounds.least > 0, "{k} {n}");
            apply(prepared, &m, slots, 0, places);
            check(prepared, &slots[places[0]]);
        }
        super::super::tests::check(None, context, [&number, &[0x10_0035], &m]);
    }
}

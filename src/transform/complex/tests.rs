//! Holds the code against the figures in `bound.rs`.

use super::{
    roots::{ONE, Powers, STEP_BITS, STEPS, fixed_root},
    twiddle::{Angle, bit_reversed},
    *,
};
use crate::{
    arch::lanes::Scalar,
    memory,
    testing::{Pattern, Random, assert_product, reference_product, reference_residue},
};

/// One back end for each kind of lanes.
pub fn backends() -> Vec<Backend> {
    Backend::available().filter(|backend| backend.name() != "adx").collect()
}

/// Calls a test on the lanes of every back end, and on eight emulated ones.
macro_rules! on_all_lanes {
    ($test:ident) => {
        for backend in backends() {
            with_float_lanes!(backend, |lanes| $test(lanes, &format!("{backend:?}")));
        }
        $test(Scalar::<8>, "emulated");
    };
}

/// A transform for [`Fft::with_walk`], which takes its lanes as an argument.
fn widest(length: &'static Length, kind: OperandKind) -> Fft {
    Fft { backend: Backend::Portable, length, digit_bits: length.digit_bits(kind), workers: 1 }
}

/// An operand whose digits of `bits` bits have about this magnitude, and the given signs.
pub fn with_digits(
    len: usize,
    bits: usize,
    magnitude: u64,
    mut negative: impl FnMut(usize) -> bool,
) -> Vec<Limb> {
    let mut limbs = vec![0; len + 1];
    let half = 1 << (bits - 1);
    let mut bit_below = 0;
    for digit in 0..(64 * len).div_ceil(bits) {
        let field = match negative(digit) {
            true => (2 * half - magnitude - bit_below).max(half),
            false => (magnitude - bit_below).min(half - 1),
        };
        bit_below = field / half;
        let shifted = u128::from(field) << (digit * bits % 64);
        limbs[digit * bits / 64] |= shifted as Limb;
        limbs[digit * bits / 64 + 1] |= (shifted >> 64) as Limb;
    }
    limbs.truncate(len);
    limbs
}

/// For each short length that has them: operands that fill it, with norms between its two limits.
pub fn operands_that_need_the_check(backend: Backend) -> impl Iterator<Item = Vec<Limb>> {
    lengths(backend)[8..24].iter().filter_map(|length| {
        let (bits, mut random) = (length.digit_bits(OperandKind::Typical), Random(6));
        let magnitude = (length.norm_limit / 2 * 3 / length.points as u64).isqrt();
        let len = length.capacity(OperandKind::Typical) / 2;
        (magnitude < 1 << (bits - 1) && length.checked_norm_limit > length.norm_limit / 4 * 7)
            .then(|| with_digits(len, bits, magnitude, |_| random.limb() % 2 == 1))
    })
}

#[test]
fn derived_twiddles_keep_their_bound() {
    fn test<L: BitFieldLanes>(lanes: L, name: &str) {
        let mut random = Random(3);
        let mut largest: f64 = 0.0;
        for round in 0..1500 {
            let (count, radix) = (1 << random.below(4), 2 << random.below(6));
            let levels = usize::ilog2(count * radix);
            // The series is at its worst halfway between two rows.
            let halfway = 1_u64.unbounded_shl(63 - STEP_BITS + levels) ^ random.limb() >> 30;
            let angle = if round % 2 == 0 { random.limb() } else { halfway };
            let mut powers = vec![Powers::ZERO; count];
            twiddle::derive(lanes, Angle(angle), radix, &mut powers);
            let position = random.below(count);
            let turns = (bit_reversed(position, count) as i128) << 64 | i128::from(angle);
            for k in 0..L::WIDTH {
                let exact = fixed_root((k as i128 * turns * (ONE >> 64)) >> levels);
                let [re, im] = [0, 1].map(|part| {
                    let got = f64::from_bits(powers[position].0[part * L::WIDTH + k]) * ONE as f64;
                    (got as i128 - exact[part]) as f64 / (ONE >> 53) as f64
                });
                largest = largest.max(re.hypot(im));
            }
        }
        assert!(0.5 < largest && 100.0 * largest < bound::TWIDDLE as f64, "{name}: {largest}");
    }
    assert_eq!(STEPS, 512, "the bound's derivation is for this table");
    on_all_lanes!(test);
}

/// A node's angle, times the number of nodes on its level, is that of the whole transform. So it shows
/// the angle's error that many times over.
#[test]
fn the_angles_below_an_odd_split_are_too_small_by_less_than_two_units() {
    for (radix, levels) in [1, 3, 5, 7, 9, 11, 13]
        .into_iter()
        .flat_map(|radix| [0, 1, 5].map(|levels| (radix, levels)))
    {
        let count = radix << levels;
        let angles = (0..count).map(|node| {
            Angle::below_odd_part((radix, node >> levels), levels, node % (1 << levels)).0
        });
        let angles: std::collections::BTreeSet<_> = angles.collect();
        assert_eq!(angles.len(), count);
        assert!(
            angles
                .iter()
                .all(|angle| Angle::RIGHT.0.wrapping_sub(angle.wrapping_mul(count as u64))
                    < 2 * count as u64)
        );
    }
}

/// Multiplies, and compares the coefficients' distance from integers with the bound.
fn check<L: BitFieldLanes>(lanes: L, transform: Fft, u: &[Limb], v: &[Limb], context: &str) {
    let mut scratch = vec![0xfff7_dead_beef_0bad; transform.buffers(2).iter().sum::<usize>() + 7];
    let scratch = memory::aligned(&mut scratch);
    let mut product = vec![0; u.len() + v.len()];
    let factor = if std::ptr::eq(u, v) { Factor::Itself } else { Factor::Limbs(v) };
    let rest = transform
        .with_walk(lanes, |walk| transform.mul_on(walk, &mut product, u, factor, scratch))
        .expect(context);
    crate::nat::add_limb(&mut product, rest.unsigned_abs() as Limb);
    assert_product(&product, u, v, context);

    let points = &scratch[transform.buffers(0)[0]..][..transform.points_len()];
    let coefficients = points.iter().map(|&x| f64::from_bits(x) / transform.length.points as f64);
    let distance = coefficients.map(|x| (x - (x + digits::ROUNDER - digits::ROUNDER)).abs());
    // The bound allows ½ only if nearly every rounding on a path is as bad as it can be.
    assert!(distance.fold(0.0, f64::max) < 0.125, "{context}");
}

#[test]
fn the_largest_digits_pass_at_every_length() {
    fn test<L: BitFieldLanes>(lanes: L, name: &str) {
        for (index, length) in lengths_on(lanes).iter().enumerate() {
            // Emulation is slow, and longer transforms only repeat the same passes.
            if name == "emulated" && length.points > 1 << 16 {
                break;
            }
            let transform = widest(length, OperandKind::Worst);
            let (len, bits) = (transform.capacity() / 2, transform.digit_bits);
            let operand =
                |negative: fn(usize) -> bool| with_digits(len, bits, 1 << (bits - 1), negative);
            let signs: [fn(usize) -> bool; 3] = [|_| true, |_| false, |digit| digit % 2 == 1];
            let context = format!("{name}, {} points", length.points);
            if length.points > 1 << 14 {
                let u = operand(signs[index % 3]);
                check(lanes, transform, &u, &u, &context);
                continue;
            }
            let operands = signs.map(operand);
            for (u, v) in [(0, 0), (0, 1), (1, 1), (2, 2)] {
                check(lanes, transform, &operands[u], &operands[v], &context);
            }
        }
    }
    on_all_lanes!(test);
}

#[test]
fn norms_pass_up_to_the_limit_and_no_further() {
    fn test<L: BitFieldLanes>(lanes: L, name: &str) {
        let (mut random, mut tried) = (Random(4), 0);
        for length in lengths_on(lanes).iter().take_while(|length| length.points <= 1 << 15) {
            let transform = widest(length, OperandKind::Typical);
            let (len, bits) = (transform.capacity() / 2, transform.digit_bits);
            let context = format!("{name}, {} points", length.points);
            let mut scratch = vec![0; transform.buffers(1).iter().sum::<usize>() + 7];
            let (product, scratch) = (&mut vec![0; 2 * len], memory::aligned(&mut scratch));
            // Each operand has `points` digits, and perhaps a 1 on top.
            let [sure, checked] = [length.norm_limit, length.checked_norm_limit]
                .map(|limit| ((limit - 1) / length.points as u64).isqrt());
            let fits = |magnitude: u64| magnitude + 2 <= 1 << (bits - 1);
            if fits(sure) {
                let u = with_digits(len, bits, sure, |_| false);
                let v = with_digits(len, bits, sure, |_| random.limb() % 2 == 1);
                check(lanes, transform, &u, &u, &context);
                check(lanes, transform, &v, &v, &context);
                check(lanes, transform, &u, &v, &context);
            }
            if fits(checked) {
                let v = with_digits(len, bits, checked, |_| random.limb() % 2 == 1);
                check(lanes, transform, &v, &v, &context);
                // Equal digits may round too far from integers, but must never give a wrong product.
                let u = with_digits(len, bits, checked, |_| false);
                if let Ok(rest) = transform.with_walk(lanes, |walk| {
                    transform.mul_on(walk, product, &u, Factor::Itself, scratch)
                }) {
                    crate::nat::add_limb(product, rest.unsigned_abs() as Limb);
                    assert_product(product, &u, &u, &context);
                }
                let v = with_digits(len, bits, checked + 1, |_| random.limb() % 2 == 1);
                let result = transform.with_walk(lanes, |walk| {
                    transform.mul_on(walk, product, &v, Factor::Itself, scratch)
                });
                assert_eq!(result, Err(Refused), "{context}");
                tried += 1;
            }
        }
        assert!(tried > 5, "{name}");
    }
    on_all_lanes!(test);
}

#[test]
fn checked_coefficients_pass_up_to_a_sixteenth_from_integers_and_no_further() {
    fn test<L: BitFieldLanes>(lanes: L, name: &str) {
        let (mut random, largest) = (Random(5), (carry::COEFFICIENT_LIMIT - 2) as f64);
        let mut room = [0; 128 + 7];
        let room = &mut memory::aligned(&mut room)[..128];
        for bits in MIN_DIGIT_BITS..=digits::MAX_DIGIT_BITS {
            let integers = [(); 128].map(|()| {
                [largest, -largest, 0.0, -1.0, (random.limb() >> 20) as f64][random.below(5)]
            });
            let mut write = |checked: bool, offset: &dyn Fn(usize) -> f64| {
                (0..128).for_each(|at| room[at] = (integers[at] + offset(at)).to_bits());
                let (points, mut limbs) = (as_complex::<L>(room), vec![0; 2 * bits]);
                let rest = walk::write_limbs(lanes, &mut limbs, points, 1.0, bits, checked);
                rest.map(|rest| (limbs, rest))
            };
            let exact = write(false, &|_| 0.0);
            for sign in [-1.0, 1.0] {
                assert_eq!(write(true, &|_| sign / 16.0), exact, "{name}");
                for (place, sixty_fourths) in
                    (0..128).flat_map(|at| [(at, 5.0), (at, 32.0), (at, 59.0)])
                {
                    let offset = |at| if at == place { sign * sixty_fourths / 64.0 } else { 0.0 };
                    assert_eq!(write(true, &offset), None, "{name}, {place}");
                }
            }
        }
    }
    on_all_lanes!(test);
}

#[test]
fn division_by_one_less_than_the_base_undoes_multiplication() {
    let mut random = Random(7);
    for (n, pattern) in (2..12).flat_map(|n| Pattern::ALL.map(|pattern| (n, pattern))) {
        for excess in [0, 1, -1, 2, 1 << 47, 1 - (1 << 47)] {
            let mut residue = [pattern.operand(n, &mut random), vec![0]].concat();
            let mut quotient = residue.clone();
            let quotient_excess = repeats::divide(&mut quotient[..n], excess);
            WrapModulus::negacyclic(n).settle(&mut quotient, quotient_excess.into());
            WrapModulus::negacyclic(n).settle(&mut residue, excess.into());
            let multiple = reference_product(&quotient, &[Limb::MAX]);
            assert_eq!(reference_residue(&multiple, n, -1), residue);
        }
    }
}

#[test]
fn repeating_limbs_are_never_refused() {
    fn test<L: BitFieldLanes>(lanes: L, name: &str) {
        let mut random = Random(8);
        for length in lengths_on(lanes).iter().take(14) {
            let fft = widest(length, OperandKind::Typical);
            let n = fft.capacity();
            let scratch = &mut vec![7; fft.buffers(2).iter().sum::<usize>() + 7];
            let spectrum = &mut vec![7; fft.spectrum_len()];
            let limb = [0x5555_5555_5555_5555, 0xaaaa_aaaa_aaaa_aaaa, 0x8000_8000_8000_8000];
            for (limb, len) in limb
                .into_iter()
                .flat_map(|limb| [n / 2 - 1, n / 2, n - 1, n].map(|len| (limb, len)))
            {
                let (u, v) = (vec![limb; len], random.limbs(len / 3));
                fft.with_walk(lanes, |walk| fft.forward_on(walk, spectrum, &u, scratch));
                for (operand, factor, other) in [
                    (&u, Factor::Itself, &u),
                    (&u, Factor::Limbs(&v), &v),
                    (&v, Factor::Limbs(&u), &u),
                    (&u, Factor::Spectrum(crate::transform::Spectrum::written_in(spectrum)), &u),
                ] {
                    let (mut residue, len) = (vec![0; n + 1], n.min(operand.len() + other.len()));
                    let excess = fft.with_walk(lanes, |walk| {
                        fft.mul_on(walk, &mut residue[..len], operand, factor, scratch)
                    });
                    WrapModulus::negacyclic(n).settle(&mut residue, excess.expect(name));
                    let expected = reference_residue(&reference_product(operand, other), n, -1);
                    assert_eq!(residue, expected, "{name}, {} points", length.points);
                }
            }
        }
    }
    on_all_lanes!(test);
}

/// These lengths have every pair of first radices.
#[test]
fn workers_give_what_one_gives() {
    fn test<L: BitFieldLanes>(lanes: L, name: &str) {
        let mut random = Random(9);
        let lengths = lengths_on(lanes).iter().filter(|length| shared::row_count(length) > 1);
        for (index, length) in lengths.take(16).enumerate() {
            let alone = widest(length, OperandKind::TypicalWrapped);
            let (n, pattern) = (alone.capacity(), Pattern::ALL[index % 4]);
            let scratch = &mut vec![7; alone.buffers(2).iter().sum::<usize>() + 7];
            for [un, vn] in [[n, n], [n / 2, n / 2], [n - n / 3, n / 7], [n / 5, n / 9]] {
                let (u, v) = (pattern.operand(un, &mut random), random.limbs(vn));
                let [first, second] = [1, 2 + index % 2].map(|workers| {
                    let (fft, mut output) = (Fft { workers, ..alone }, vec![7; n.min(un + vn)]);
                    let excess = fft.with_walk(lanes, |walk| {
                        fft.mul_on(walk, &mut output, &u, Factor::Limbs(&v), scratch)
                    });
                    let mut spectrum = vec![0; fft.spectrum_len()];
                    fft.with_walk(lanes, |walk| fft.forward_on(walk, &mut spectrum, &u, scratch));
                    (
                        output,
                        excess.expect(name),
                        memory::aligned(&mut spectrum)[..=fft.points_len()].to_vec(),
                    )
                });
                assert!(first == second, "{name}, {} points", length.points);
            }
        }
    }
    on_all_lanes!(test);
}

#[test]
fn workers_refuse_a_coefficient_that_is_far_from_an_integer() {
    fn test<L: BitFieldLanes>(lanes: L, name: &str) {
        let length = lengths_on(lanes).iter().find(|length| shared::row_count(length) > 1).unwrap();
        let fft = Fft { workers: 2, ..widest(length, OperandKind::Typical) };
        let (mut room, mut limbs) = (vec![0; fft.points_len() + 7], vec![0; fft.capacity()]);
        let points = &mut memory::aligned(&mut room)[..fft.points_len()];
        for place in (0..points.len()).step_by(499) {
            let refused = [0.0, length.points as f64 / 3.0].map(|value| {
                points.fill(0);
                points[place] = value.to_bits();
                fft.with_walk(lanes, |walk| walk.write(&mut limbs, points, fft.digit_bits, true))
                    .is_none()
            });
            assert_eq!(refused, [false, true], "{name}, {place}");
        }
    }
    on_all_lanes!(test);
}

#[test]
fn constant_twiddles_are_within_the_bound_of_derived_ones() {
    fn test<L: BitFieldLanes>(lanes: L, name: &str) {
        let mut compared = 0;
        for length in lengths_on(lanes) {
            let squares = length.square_count();
            let table = short::twiddles(length, L::WIDTH).unwrap_or(&[]);
            for (position, constants) in
                table.chunks(subtree::twiddle_count(squares, 4)).enumerate()
            {
                let mut room: subtree::Room = [Powers::ZERO; _];
                let angle = Angle::first_part(length.radices()[0].into(), position);
                subtree::derive(lanes, angle, squares, &mut room);
                for (constant, derived) in constants.iter().zip(&room) {
                    for k in 0..4 {
                        let [re, im] = [0, 1].map(|part| {
                            f64::from_bits(constant.0[4 * part + k])
                                - f64::from_bits(derived.0[4 * part + k])
                        });
                        // A twisted twiddle's bound is 4.72, and a constant's 0.71.
                        assert!(
                            re.hypot(im) < 5.43 * f64::EPSILON / 2.0,
                            "{} points",
                            length.points
                        );
                        compared += 1;
                    }
                }
            }
        }
        assert_eq!(compared > 2000, L::WIDTH == 4, "{name}");
    }
    on_all_lanes!(test);
}

#[test]
fn the_search_for_a_length_finds_the_first() {
    for backend in backends() {
        let lengths = lengths(backend);
        for kind in [OperandKind::Worst, OperandKind::Typical, OperandKind::TypicalWrapped] {
            assert_eq!(first_holding(lengths, 0, kind), 0);
            assert_eq!(first_holding(lengths, usize::MAX, kind), lengths.len());
            for (index, length) in lengths.iter().enumerate() {
                assert_eq!(first_holding(lengths, length.capacity(kind), kind), index);
                assert_eq!(first_holding(lengths, length.capacity(kind) + 1, kind), index + 1);
            }
        }
    }
}

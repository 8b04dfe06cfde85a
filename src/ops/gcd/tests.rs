use super::{
    state::Extent,
    symbol::Symbol,
    words::{Head, Matrix},
    *,
};
use crate::{
    arch::{
        Backend,
        lanes::Scalar,
        limbs::{FastDivider, PlainDivider},
    },
    memory::{FRAME_LIMBS, LOCKER_LIMBS},
    ops::divide,
    plan::Context,
    testing::{Pattern, Random, any_tuning, eager_tuning, in_workspace, lens_within, product_of},
    transform::tally,
    tuning::{
        Threshold, Tuning,
        limits::{GCD_IN_FRAME, GCD_MEMORY, LARGE_GCD, SMALL_LIMBS},
    },
};

/// `u × v + w`, without zeros on top.
fn mul_add(u: &[Limb], v: &[Limb], w: &[Limb]) -> Vec<Limb> {
    let mut sum = if u.is_empty() || v.is_empty() { vec![] } else { product_of(u, v) };
    sum.resize(sum.len().max(w.len()) + 1, 0);
    nat::add_assign(Backend::Portable, &mut sum, w);
    nat::trimmed(&sum).to_vec()
}

fn remainder(n: &[Limb], d: &[Limb]) -> Vec<Limb> {
    let mut rest = vec![0; d.len()];
    divide::divrem_padded(None, Some(&mut rest), [n, d]).unwrap();
    nat::trimmed(&rest).to_vec()
}

/// By the rules in any textbook.
fn reference_symbol(u: &[Limb], v: &[Limb]) -> i8 {
    let (mut u, mut v, mut sign) = (remainder(u, v), v.to_vec(), 1);
    while !u.is_empty() {
        u.drain(..nat::low_zeros(&u));
        let twos = u[0].trailing_zeros();
        nat::shr_assign(Backend::Portable, &mut u, twos);
        if (twos % 2 == 1 && matches!(v[0] % 8, 3 | 5)) ^ (u[0] % 4 == 3 && v[0] % 4 == 3) {
            sign = -sign;
        }
        (u, v) = (remainder(&v, &u), nat::trimmed(&u).to_vec());
    }
    if v == [1] { sign } else { 0 }
}

/// Two numbers of about `len` limbs: patterns, or else made from small, large and huge quotients.
fn operands(len: usize, random: &mut Random) -> [Vec<Limb>; 2] {
    let any = |len: usize, random: &mut Random| {
        let number = Pattern::ALL[random.below(Pattern::ALL.len())].operand(len, random);
        mul_add(&number, &[1], &[1])
    };
    let (style, mut pair) = (random.below(5), [any(1 + random.below(len) / 4, random), vec![]]);
    if style < 2 {
        return [len, if style == 0 { len } else { 1 + random.below(len) }]
            .map(|len| any(len, random));
    }
    while pair[0].len() < len || pair[1].is_empty() {
        let quotient = match (random.below(20 * len), style) {
            (0, _) => any(1 + random.below(len) / 2, random),
            (_, 2) => vec![1],
            (_, 3) => vec![1 + (random.limb() >> (1 + random.below(63)))],
            _ => vec![1 + random.below(9) as Limb],
        };
        pair = [mul_add(&pair[0], &quotient, &pair[1]), pair[0].clone()];
    }
    pair
}

/// Checks all three results in each size of workspace.
fn check(context: Context<'_>, [u, v]: [&[Limb]; 2], random: &mut Random) {
    let (lens, about) =
        ([u.len(), v.len()], format!("{} and {} limbs, {context:?}", u.len(), v.len()));
    let mut g = vec![];
    for len in lens_within(room::bounds(&context, lens, Some([true; 2])), random) {
        g = in_workspace(context, len, |mut space| {
            let Bezout { gcd, cofactors: [s, t], is_negative } =
                extended(&mut space, [u, v], [true; 2]);
            let [(a, x), (b, y)] = if is_negative { [(t, v), (s, u)] } else { [(s, u), (t, v)] };
            assert!(mul_add(a, x, &[]) == mul_add(b, y, gcd), "{about}");
            for (cofactor, other) in [(s, v), (t, u)] {
                let size = mul_add(&mul_add(cofactor, &[2], &[]), gcd, &[]);
                assert!(cofactor == [1] || nat::compare(&size, other).is_lt(), "{about}");
                assert!(remainder(other, gcd).is_empty(), "{about}");
            }
            assert_eq!(s.is_empty(), gcd == v, "{about}");
            gcd.to_vec()
        });
    }
    let least = room::bounds(&context, lens, Some([true, false])).least;
    in_workspace(context, least, |mut space| {
        assert!(extended(&mut space, [u, v], [true, false]).gcd == g)
    });

    if u.len().min(v.len()) > 2 {
        let symbol = (v[0] % 2 == 1 && u[0] != 0).then(|| reference_symbol(u, v));
        for len in lens_within(room::bounds(&context, lens, None), random) {
            let sorted = if u.len() < v.len() { [v, u] } else { [u, v] };
            in_workspace(context, len, |mut space| {
                assert!(gcd_in(&mut space, sorted) == g, "{about}")
            });
            assert_eq!(
                symbol.map(|_| in_workspace(context, len, |space| jacobi::jacobi_in(space, u, v))),
                symbol,
                "{about}"
            );
        }
    }
}

#[test]
fn any_operands_work_under_any_tuning_in_any_workspace_within_the_bounds() {
    let random = &mut Random(1);
    for (round, backend) in
        (0..100).flat_map(|round| Backend::available().map(move |each| (round, each)))
    {
        let recursive = Tuning {
            half_gcd: 8 + round,
            gcd_digits: 8,
            cofactor_by_halves: 8,
            ..eager_tuning(backend)
        };
        let tuning = if round % 2 == 0 { recursive } else { any_tuning(backend, random) };
        let mut pair = operands(1 + random.below(4 << (round % 7)), random);
        pair.rotate_left(random.below(2));
        check(
            Context { tuning: &tuning, ..Context::builtin(backend) },
            [&pair[0], &pair[1]],
            random,
        );
    }
}

#[test]
fn the_bounds_keep_their_promises() {
    let context = &Context::simple();
    for wished in [None, Some([true; 2])] {
        let least = |len: usize| {
            (1..=len).map(|short| room::bounds(context, [len, short], wished).least).max()
        };
        assert!(least(SMALL_LIMBS) <= Some(LOCKER_LIMBS));
        let large = room::bounds(context, [LARGE_GCD; 2], wished);
        assert!(large.least <= large.promising_from(LARGE_GCD, GCD_MEMORY, LARGE_GCD).fastest);
        assert!(least(GCD_IN_FRAME) <= Some(FRAME_LIMBS), "{:?}", least(GCD_IN_FRAME));
    }
}

/// Takes the steps on the heads as whole numbers, if they stay positive.
fn stepped([[p, q], [r, s]]: Matrix<Limb>, [x, y]: [u128; 2]) -> [u128; 2] {
    assert_eq!((u128::from(p) * u128::from(s)) - (u128::from(q) * u128::from(r)), 1);
    let row = |[a, b]: [Limb; 2], [x, y]: [u128; 2]| {
        x.wrapping_mul(a.into()).wrapping_sub(y.wrapping_mul(b.into()))
    };
    let rest = [row([p, q], [x, y]), row([s, r], [y, x])];
    assert!(rest[0] <= x && rest[1] <= y);
    rest
}

#[test]
fn a_batch_keeps_its_bound_and_the_symbol_with_either_divider() {
    FastDivider::ask_cpu();
    let random = &mut Random(2);
    for _ in 0..3000 {
        let [u, v] = operands(3, random)
            .map(|number| [0, 1, 2].map(|at| number.get(at).copied().unwrap_or(0)));
        if u[2] | v[2] == 0 {
            continue;
        }
        let (heads, _) = words::heads(u, v);
        let whole = heads.map(|(top, low): Head| u128::from(top) << 63 | low as u128);
        let symbol = Symbol::of(whole.map(|head| head as Limb));
        let batches = [
            words::batch_by::<64>(PlainDivider, heads, Some(symbol)),
            words::batch_by::<78>(PlainDivider, heads, Some(symbol)),
        ];
        if let Some(divider) = FastDivider::known() {
            assert_eq!(words::batch_by::<64>(divider, heads, Some(symbol)), batches[0]);
        }
        for ((matrix, after), least_bit) in
            batches.into_iter().zip([64, 78]).filter_map(|(batch, bit)| Some((batch?, bit)))
        {
            let rest = stepped(matrix, whole);
            assert!(rest.iter().all(|rest| rest >> least_bit > 0));
            let of = |[x, y]: [u128; 2]| {
                if y % 2 == 1 { binary::jacobi_2(x, y, 0) } else { binary::jacobi_2(y, x, 0) }
            };
            if (whole[0] | whole[1]) % 2 == 1 {
                assert_eq!(
                    of(whole),
                    if after.unwrap().is_negated() { -of(rest) } else { of(rest) }
                );
            }
        }
    }
}

#[test]
fn the_binary_method_gives_the_textbooks_symbol() {
    let random = &mut Random(3);
    for _ in 0..3000 {
        let [u, mut v] = operands(1 + random.below(3), random);
        v[0] |= 1;
        assert_eq!(jacobi(&u, &v), Ok(reference_symbol(&u, &v)), "{u:x?} {v:x?}");
    }
}

/// Eight lanes that round as AVX-512 does.
#[test]
fn digits_take_the_same_steps_on_emulated_lanes() {
    let (random, context) = (&mut Random(4), Context::builtin(Backend::Portable));
    let [u, v] = [(); 2].map(|()| random.limbs(90));
    in_workspace(context, 9000, |mut space| {
        let mut columns = [0, 1].map(|which| NumberPair::unit(space.take(180), which));
        let mut euclid = Euclid {
            remainders: NumberPair::reduced(&mut space, &u, &v),
            columns: &mut columns,
            symbol: None,
        };
        assert!(
            digits::reduce_on(Scalar::<8>, space, &mut euclid, Extent { floor: 0, len: 5 }) > 100
        );
        let ([x, y], [[p, r], [q, s]]) =
            (euclid.remainders.into_numbers(), columns.map(NumberPair::into_numbers));
        assert!(x.len().max(y.len()) <= 6);
        assert!(mul_add(s, x, &mul_add(q, y, &[])) == u && mul_add(r, x, &mul_add(p, y, &[])) == v);
    });
}

#[test]
fn a_matrix_is_transformed_once_for_the_remainders_and_both_columns() {
    let random = &mut Random(5);
    for builtin in Backend::available().map(Context::builtin) {
        let early = Threshold { product: 1000, square: 1000 };
        let by_ntt = Tuning { ntt: early, fft_ntt: Threshold::NEVER, ..*builtin.tuning };
        for tuning in [builtin.tuning, &by_ntt, &Tuning { fft_ntt: early, ..by_ntt }] {
            let (context, [p, q, r, s]) =
                (Context { tuning, ..builtin }, [(); 4].map(|()| random.limbs(1500)));
            let mut places = [(); 6].map(|()| [random.limbs(1500), vec![0; 1501]].concat());
            let before = places.clone();
            let [x, y, a, b, c, d] = places.each_mut().map(Vec::as_mut_slice);
            (x[3000], y[3000]) = (1, 1);
            let mut columns = [NumberPair::new([a, b]), NumberPair::new([c, d])];
            let mut euclid =
                Euclid { remainders: NumberPair::new([x, y]), columns: &mut columns, symbol: None };
            let transforms = tally::during(|| {
                in_workspace(context, matrix::bounds(&context, 1500, 1500).fastest, |space| {
                    matrix::apply(space, &mut euclid, [[&p, &q], [&r, &s]], 1500);
                });
            });
            assert_eq!(transforms, 4 + 3 * 4);
            assert!(
                nat::trimmed(&places[5]) == mul_add(&r, &before[4], &mul_add(&s, &before[5], &[]))
            );
        }
    }
}

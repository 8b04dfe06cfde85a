use super::{Context, both_moduli, contexts, tunings::only};
use crate::{
    multiplier::Operands,
    plan::{Factors, Keeping, method::TransformRing, next_len},
    request::{Request, Wanted, Window},
    testing::{Pattern, Random, check_request},
    transform::{
        Spectrum,
        complex::tests::{operands_that_need_the_check, with_digits},
    },
};

fn keep(context: Context<'_>, len: usize, other: usize, wanted: Wanted) -> Keeping {
    Keeping::new(context, [len, other], wanted, |_, _| true).unwrap()
}

fn keeping_rings() -> impl Iterator<Item = (Context<'static>, TransformRing)> {
    let rings = [TransformRing::Complex, TransformRing::Primes, TransformRing::Hybrid];
    contexts().flat_map(move |context| rings.map(|ring| (context, ring)))
}

fn factors<'a>(other: &'a [u64], fixed: &'a [u64], spectrum: &'a [u64]) -> Factors<'a> {
    Factors { other, fixed, spectrum: Some(Spectrum::written_in(spectrum)) }
}

/// Keeps `v` for one request and puts others to it. Returns for each whether it read the spectrum.
fn reuses(
    context: Context<'_>,
    v: &[u64],
    first: (usize, Wanted),
    others: &[(&[u64], Wanted)],
) -> Vec<bool> {
    let kept = keep(context, v.len(), first.0, first.1);
    let mut spectrum = vec![0xfff7_dead_beef_0bad; kept.spectrum_len()];
    kept.transform(context, &mut spectrum, v, &mut vec![7; kept.scratch_len(context)]);
    let reused = others.iter().map(|&(u, wanted)| {
        let request = Request { shape: Operands::product(u, v).shape(), wanted };
        let plan = kept.plan(context, u.len(), wanted, usize::MAX).unwrap_or(context.plan(request));
        check_request(wanted, Operands::product(u, v), plan.scratch_len, |result, scratch| {
            plan.run_with_spectrum(result, factors(u, v, &spectrum), scratch)
        });
        format!("{plan:?}").contains("source: Spectrum")
    });
    reused.collect()
}

#[test]
fn one_spectrum_serves_whole_products_windows_and_residues() {
    let mut random = Random(1);
    for (builtin, ring) in keeping_rings() {
        let context = Context { tuning: &only(ring, builtin.backend), ..builtin };
        let n = match ring {
            TransformRing::Complex => next_len::negacyclic(context.backend, 2500),
            TransformRing::Hybrid => 2432,
            _ => 2816,
        };
        for pattern in Pattern::ALL {
            let (u, v) =
                (pattern.operand(5 * n, &mut random), pattern.operand(n / 2 - 9, &mut random));
            let residue = both_moduli(n)[1];
            let middle = Wanted::Window(Window::exact(n / 2, n / 2 - 9));
            let others = [
                (&u[..n], residue),
                (&u[..n + 99], residue),
                (&u[..n / 2], Wanted::Whole),
                (&u[..n - 9], middle),
            ];
            assert_eq!(reuses(context, &v, (n, residue), &others), [true; 4], "{ring:?}");
        }
    }
}

/// The lengths give first passes of several radices.
#[test]
fn workers_share_the_complex_fft_with_and_without_a_spectrum() {
    let mut random = Random(6);
    for (builtin, n) in
        contexts().flat_map(|context| [1800, 2200, 2600, 3100].map(|n| (context, n)))
    {
        let context = Context {
            tuning: &only(TransformRing::Complex, builtin.backend),
            threads: 3,
            ..builtin
        };
        let (u, v) = (random.limbs(n), random.limbs(n));
        for operands in [Operands::product(&u, &v), Operands::square(&u)] {
            let plan = context.plan(operands.shape().whole());
            assert!(!format!("{plan:?}").contains("workers: 1"));
            super::check(context, Wanted::Whole, operands);
        }
        assert_eq!(reuses(context, &v, (n, Wanted::Whole), &[(&u, Wanted::Whole)]), [true]);
    }
}

#[test]
fn a_kept_operand_takes_any_other() {
    let mut random = Random(2);
    for (builtin, ring) in keeping_rings() {
        let context = Context { tuning: &only(ring, builtin.backend), ..builtin };
        for (vn, expected) in [(1200, 1200), (1000, 9000), (2400, 1000)] {
            for large_digits in [false, true] {
                let mut operand = |len| {
                    if large_digits {
                        with_digits(len, 18, 1 << 17, |_| true)
                    } else {
                        random.limbs(len)
                    }
                };
                let (u, v) = (operand(12_001), operand(vn));
                let others = [expected, 1, vn / 10, vn / 3, expected / 2, expected + 1, u.len()]
                    .map(|len| (&u[..len], Wanted::Whole));
                assert_eq!(
                    reuses(context, &v, (expected, Wanted::Whole), &others)[..2],
                    [true, false]
                );
            }
        }
    }
}

#[test]
fn a_spectrum_that_was_kept_for_a_mended_product_serves_other_requests() {
    let (n, mut random) = (38 << 8, Random(7));
    for builtin in contexts() {
        let context = Context { tuning: &only(TransformRing::Hybrid, builtin.backend), ..builtin };
        let (u, v) = (vec![u64::MAX; n], random.limbs(n / 2));
        let planned = (n / 2 + 20, Wanted::Whole);
        assert!(
            format!("{:?}", keep(context, v.len(), planned.0, planned.1)).contains("Negacyclic")
        );
        let middle = Wanted::Window(Window::exact(n / 2 + 5, n / 2 - 5));
        let wholes = [planned.0, n / 2 + 1, n / 2, n / 2 - 1].map(|len| (&u[..len], Wanted::Whole));
        let others = [&wholes[..], &[(&u, middle), (&u, both_moduli(n)[1])]].concat();
        assert_eq!(reuses(context, &v, planned, &others), [true; 6]);
    }
}

#[test]
fn workers_planned_for_a_long_other_never_cut_the_kept_operand() {
    let context = Context { threads: 2, ..Context::simple() };
    let context = Context { tuning: &only(TransformRing::Complex, context.backend), ..context };
    let kept = keep(context, 200_000, 4_000_000, Wanted::Whole);
    let has_bands = |threads, other| {
        let plan = kept.plan(Context { threads, ..context }, other, Wanted::Whole, usize::MAX);
        format!("{plan:?}").contains("bands: Some")
    };
    assert!(has_bands(2, 4_000_000));
    assert!(!has_bands(1, 4_000_000) && !has_bands(2, 190_000));
}

/// Real rounding errors are far too small to show whether the check is made.
#[test]
fn a_spoilt_spectrum_fails_the_check_and_the_product_is_made_again() {
    for builtin in contexts() {
        let context = Context { tuning: &only(TransformRing::Complex, builtin.backend), ..builtin };
        let mut tried = 0;
        for v in operands_that_need_the_check(context.backend) {
            let kept = keep(context, v.len(), v.len(), Wanted::Whole);
            let mut spectrum = vec![0; kept.spectrum_len()];
            kept.transform(context, &mut spectrum, &v, &mut vec![7; kept.scratch_len(context)]);
            // A change in the 26th bit of one point moves the coefficients by many units.
            let middle = spectrum.len() / 2;
            spectrum[middle] += 1 << 26;
            let (u, plan) =
                (v.clone(), kept.plan(context, v.len(), Wanted::Whole, usize::MAX).unwrap());
            assert!(format!("{plan:?}").contains("source: Spectrum"));
            check_request(
                Wanted::Whole,
                Operands::product(&u, &v),
                plan.scratch_len,
                |result, scratch| {
                    plan.run_with_spectrum(result, factors(&u, &v, &spectrum), scratch)
                },
            );
            tried += 1;
        }
        assert!(tried > 2);
    }
}

//! Products by an algorithm that the caller names.
//!
//! The algorithm does the top level, recurses into itself down to a cut-off, and leaves the rest
//! to an [`Auto`] that knows only simpler methods. It has no leaner plan to fall back on.

use super::{
    Auto,
    recursive::{Recursive, Rule},
};
use crate::{
    algorithm::{
        Algorithm, bands, complex_fft, double_and_add, harvey_hoeven::HarveyHoeven, ntt::Ntt,
        schoenhage_strassen, toom::general,
    },
    arch::Backend,
    error::Error,
    limb::Limb,
    memory::with_scratch,
    multiplier::{Multiplier, Operands, Shape},
    settings,
    tuning::{Threshold, Tuning},
};

/// The product by a named algorithm. Sub-products whose shorter operand has at most `cutoff` limbs
/// go to simpler methods; `None` stands for the tuned cut-off.
pub fn mul_with(
    algorithm: Algorithm,
    cutoff: Option<usize>,
    product: &mut [Limb],
    operands: Operands<'_>,
) -> Result<(), Error> {
    match algorithm {
        Algorithm::Auto => super::mul(product, operands),
        _ => mul_on(Backend::current(), algorithm, cutoff, product, operands),
    }
}

/// As [`mul_with`], on the given back end.
pub fn mul_on(
    backend: Backend,
    algorithm: Algorithm,
    cutoff: Option<usize>,
    product: &mut [Limb],
    operands: Operands<'_>,
) -> Result<(), Error> {
    let (shape, tuned) = (operands.shape(), Tuning::of(backend));
    let tuning = simpler_than(algorithm, tuned);
    let simpler = Auto { tuning: &tuning, ..Auto::on(backend) };
    let mut recurse = |rule: Rule| {
        let cutoff = cutoff.unwrap_or_else(|| tuned_cutoff(rule, tuned, shape));
        probe_memory(rule, cutoff, shape)?;
        run(&Recursive::new(rule, cutoff, &simpler).reaching(shape), product, operands)
    };
    match algorithm {
        Algorithm::Auto => run(&Auto::on(backend), product, operands),
        Algorithm::DoubleAndAdd => with_scratch(double_and_add::scratch_len(shape), |scratch| {
            double_and_add::mul(backend, product, operands, scratch);
        }),
        Algorithm::Schoolbook => run_in_bands(&simpler, product, operands),
        Algorithm::Split => recurse(Rule::Split),
        Algorithm::Karatsuba if cutoff.is_none() && tuned.digit_karatsuba.reached_by(shape) => {
            // The same method carries on in radix 2^52, and takes the top level if it is small.
            let tuning = Tuning { digit_karatsuba: tuned.digit_karatsuba, ..tuning };
            let on_digits = Auto { tuning: &tuning, ..simpler };
            let cutoff = cutoff_before(tuned.karatsuba.of(shape));
            run(&Recursive::new(Rule::Karatsuba, cutoff, &on_digits), product, operands)
        }
        Algorithm::Karatsuba => recurse(Rule::Karatsuba),
        Algorithm::Toom32 => recurse(Rule::Toom32),
        Algorithm::Toom3 => recurse(Rule::Toom3),
        Algorithm::Toom4 => recurse(Rule::Toom4),
        Algorithm::ToomKnuth => recurse(Rule::ToomKnuth),

        Algorithm::ComplexFft if complex_fft::fits(backend, shape) => {
            with_scratch(complex_fft::scratch_len(backend, shape), |scratch| {
                complex_fft::mul(backend, product, operands, scratch);
            })
        }
        Algorithm::ComplexFft => Err(Error::UnsupportedShape),

        Algorithm::SchoenhageStrassen if schoenhage_strassen::fits(shape) => {
            let tuned = schoenhage_strassen::Options::tuned(backend, settings::threads());
            let options =
                schoenhage_strassen::Options { cutoff: cutoff.unwrap_or(tuned.cutoff), ..tuned };
            with_scratch(schoenhage_strassen::scratch_len(&simpler, options, shape), |scratch| {
                schoenhage_strassen::mul(&simpler, options, product, operands, scratch);
            })
        }
        Algorithm::SchoenhageStrassen => run(&simpler, product, operands),

        Algorithm::Ntt => {
            let plan = Ntt { backend, threads: settings::threads() }.plan(shape);
            with_scratch(plan.scratch_len(shape), |scratch| {
                plan.mul(backend, product, operands, scratch)
            })
        }

        Algorithm::HarveyHoeven => run_harvey_hoeven(cutoff, &simpler, product, operands),
    }
}

/// The product by Toom–Cook with up to so many pieces of the long operand and of the short one.
pub fn mul_toom(
    [long_pieces, short_pieces]: [usize; 2],
    product: &mut [Limb],
    operands: Operands<'_>,
) -> Result<(), Error> {
    let (backend, shape) = (Backend::current(), operands.shape());
    let tuning = simpler_than(Algorithm::ToomKnuth, Tuning::of(backend));
    let simpler = Auto { tuning: &tuning, ..Auto::on(backend) };
    let rule = Rule::Toom(long_pieces, short_pieces);
    let parts = Recursive::new(rule, tuned_cutoff(rule, Tuning::of(backend), shape), &simpler);
    let piece = shape.long.div_ceil(long_pieces).max(shape.short.div_ceil(short_pieces));
    with_scratch(general::scratch_len(piece, shape, &parts), |scratch| {
        general::mul(piece, product, operands, scratch, &parts);
    })
}

/// `tuning` without `algorithm` and those numbered after it. The school method always remains.
fn simpler_than(algorithm: Algorithm, tuning: &Tuning) -> Tuning {
    let keep = |method: Algorithm, threshold: Threshold| {
        if (method as u8) < (algorithm as u8) { threshold } else { Threshold::NEVER }
    };
    Tuning {
        digit_karatsuba: keep(Algorithm::Karatsuba, tuning.digit_karatsuba),
        karatsuba: keep(Algorithm::Karatsuba, tuning.karatsuba),
        toom32: keep(Algorithm::Toom32, tuning.toom32),
        toom3: keep(Algorithm::Toom3, tuning.toom3),
        toom4: keep(Algorithm::Toom4, tuning.toom4),
        complex_fft: keep(Algorithm::ComplexFft, tuning.complex_fft),
        schoenhage_strassen: keep(Algorithm::SchoenhageStrassen, tuning.schoenhage_strassen),
        ntt: keep(Algorithm::Ntt, tuning.ntt),
        ..*tuning
    }
}

fn tuned_cutoff(rule: Rule, tuning: &Tuning, shape: Shape) -> usize {
    cutoff_before(match rule {
        Rule::Split | Rule::Karatsuba => {
            tuning.karatsuba.of(shape).min(tuning.digit_karatsuba.of(shape))
        }
        Rule::Toom32 => tuning.toom32.product,
        Rule::Toom3 => tuning.toom3.of(shape),
        Rule::Toom4 | Rule::ToomKnuth | Rule::Toom(..) => tuning.toom4.of(shape),
    })
}

/// Capped, so that a method which never wins still shows its own growth.
fn cutoff_before(threshold: usize) -> usize {
    (threshold - 1).min(1024)
}

/// Planning a very deep recursion takes a while. So that a lack of memory is reported at once, this
/// tries for the scratch of the first few levels, which is nearly all of it.
pub(super) fn probe_memory(rule: Rule, cutoff: usize, shape: Shape) -> Result<(), Error> {
    if shape.short >> 16 <= cutoff {
        return Ok(());
    }
    let tuning = simpler_than(Algorithm::Schoolbook, Tuning::of(Backend::Portable));
    let no_scratch = Auto { tuning: &tuning, ..Auto::on(Backend::Portable) };
    with_scratch(Recursive::new(rule, shape.short / 64, &no_scratch).scratch_len(shape), |_| ())
}

fn run(method: &dyn Multiplier, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    with_scratch(method.scratch_len(operands.shape()), |scratch| {
        method.mul(product, operands, scratch);
    })
}

/// Shares the product between workers, if that gains time and there is memory for it.
fn run_in_bands(
    method: &dyn Multiplier,
    product: &mut [Limb],
    operands: Operands<'_>,
) -> Result<(), Error> {
    let shape = operands.shape();
    let useful = bands::useful_workers(shape);
    let workers = if useful > 1 { useful.min(settings::threads()) } else { 1 };
    let shared = workers > 1
        && with_scratch(bands::scratch_len(workers, shape, method), |scratch| {
            bands::mul(workers, product, operands, scratch, method);
        })
        .is_ok();
    if shared { Ok(()) } else { run(method, product, operands) }
}

/// A level multiplies the time by more than a hundred. So it recurses only for a caller's cut-off,
/// only where the inner products are the smaller ones, and only once.
fn run_harvey_hoeven(
    cutoff: Option<usize>,
    simpler: &dyn Multiplier,
    product: &mut [Limb],
    operands: Operands<'_>,
) -> Result<(), Error> {
    let shape = operands.shape();
    let once = HarveyHoeven { dimensions: 2, inner: simpler };
    if !once.fits(shape) {
        return Err(Error::UnsupportedShape);
    }
    let inner_len = once.inner_shape(shape).short;
    let recurses = cutoff.is_some_and(|cutoff| cutoff < inner_len && inner_len < shape.short);
    run(&HarveyHoeven { inner: if recurses { &once } else { simpler }, ..once }, product, operands)
}

//! The request that each threshold is measured on.

use crate::timing;
use bigmul::{
    Limb,
    internals::{
        algorithm::{
            convolution::{Convolution, Task},
            schoenhage_strassen::{self, Options},
        },
        arch::{Backend, lanes::DigitKernels},
        multiplier::{Operands, Shape},
        nat::Modulus,
        ops::modular::{Choice, Power, PowerPlan},
        plan::{Context, next_len},
        request::{Request, Wanted, Window},
        transform::Transform,
        tuning::{Field, Threshold, Tuning},
    },
};
use std::ops::RangeInclusive;

/// Makes the request that a threshold of this value is the last to change.
type Requests = fn(Backend, usize, bool) -> Request;

/// Each threshold with the longest length to try, in the order of tuning: a method comes after
/// those that make its sub-products. A row serves the key for squares too.
const ROWS: [(&str, usize, Requests); 21] = [
    ("digits", 200, balanced),
    // Three limbs by this many have that value of long × (short − 1).
    ("thin_digits", 1000, |_, value, _| Shape::product(value / 2 + 1, 3).whole()),
    ("digit_karatsuba", 1000, balanced),
    ("karatsuba", 3000, balanced),
    ("toom32", 5000, |_, mean, _| Shape::product(mean + mean / 5, mean - mean / 5).whole()),
    ("toom3", 5000, balanced),
    ("toom4", 10_000, balanced),
    ("complex_fft", 10_000, balanced),
    ("quarters", 450, balanced),
    ("quarters_end", 451, balanced),
    ("ntt", 350_001, balanced),
    ("fermat_recursion", 8000, |_, len, _| fermat(len + 1, false)),
    ("schoenhage_strassen", 200_000, balanced),
    ("fermat_wrap", 400_000, |_, half, square| fermat(2 * half, square)),
    ("cyclic_split", 200, |backend, len, _| {
        let n = next_len::cyclic(backend, len.next_multiple_of(2));
        Shape::product(n, n).modulo(Modulus::cyclic(n))
    }),
    ("triangle", 16, |backend, len, square| low_half(backend, len + 1, square)),
    ("half_digits", 500, low_half),
    ("half_digits_end", 1000, low_half),
    ("half_split", 1000, low_half),
    // The operands of these are the modulus and the base of a power.
    ("montgomery_digits", 40, balanced),
    ("barrett", 300, balanced),
];

fn balanced(_: Backend, len: usize, square: bool) -> Request {
    Shape { square, ..Shape::product(len, len) }.whole()
}

fn low_half(backend: Backend, len: usize, square: bool) -> Request {
    balanced(backend, len, square).shape.window(Window::exact(0, len))
}

fn fermat(len: usize, square: bool) -> Request {
    let n = schoenhage_strassen::next_wrapping_len(len);
    Shape { square, ..Shape::product(n, n) }.modulo(Modulus::negacyclic(n))
}

pub struct Probe {
    pub field: &'static Field,
    longest: usize,
    requests: Requests,
    square: bool,
}

impl Probe {
    pub fn all() -> impl Iterator<Item = Self> {
        ROWS.into_iter().flat_map(|(name, longest, requests)| {
            Tuning::FIELDS.iter().filter_map(move |field| {
                let square = field.key.strip_suffix("_square") == Some(name);
                (square || field.key == name).then_some(Self { field, longest, requests, square })
            })
        })
    }

    pub fn lengths(&self) -> RangeInclusive<usize> {
        *self.field.legal.start()..=self.longest.min(*self.field.legal.end())
    }

    /// The logarithm of the second table's time over the first's, unless they pick the same method.
    pub fn log_ratio(&self, backend: Backend, len: usize, tables: [&Tuning; 2]) -> Option<f64> {
        let request = (self.requests)(backend, len, self.square);
        // Quarters would hide these crossovers, which lopsided shapes and residues still go by.
        let hidden = ["digit_karatsuba", "karatsuba", "toom", "complex_fft"];
        let tables =
            tables.map(|tuning| match hidden.iter().any(|key| self.field.key.starts_with(key)) {
                true => Tuning { quarters: Threshold::NEVER, ..*tuning },
                false => *tuning,
            });
        let tables = tables.each_ref();
        let [old, new] = tables.map(|tuning| Context { tuning, ..Context::builtin(backend) });
        if self.field.key == "fermat_recursion" {
            let [old, new] =
                [old, new].map(|context| (context, context.tuning.fermat_recursion <= len));
            return (old.1 != new.1)
                .then(|| timing::log_ratio(request, pointwise(old), pointwise(new)));
        }
        if let "montgomery_digits" | "barrett" = self.field.key {
            let [was_reached, is_reached] = tables.map(|tuning| self.field.get(tuning) <= len);
            let applies = self.field.key == "barrett" || DigitKernels::of(backend).is_some();
            return (applies && was_reached != is_reached)
                .then(|| timing::log_ratio(request, power(old), power(new)));
        }
        let differ = old.describe(request) != new.describe(request);
        differ.then(|| timing::log_ratio(request, planned(old), planned(new)))
    }
}

/// One whole call, its planning included.
fn planned(context: Context<'_>) -> impl timing::Contender {
    move |request: Request, result: &mut [Limb], operands: Operands<'_>, scratch: &mut Vec<Limb>| {
        let plan = context.plan(request);
        scratch.resize(scratch.len().max(plan.scratch_len), 0);
        plan.run(result, operands, scratch);
    }
}

/// A modular power, with an exponent that is long enough to hide the set-up.
fn power(context: Context<'_>) -> impl timing::Contender {
    move |_: Request, result: &mut [Limb], operands: Operands<'_>, scratch: &mut Vec<Limb>| {
        let mut modulus = operands.long.to_vec();
        modulus[0] |= 1;
        let exponent = [0x9e37_79b9_7f4a_7c15; 6];
        let exponent = &exponent[..(256 / modulus.len()).clamp(2, exponent.len())];
        let power = Power::new(operands.short, exponent).expect("neither is zero");
        let plan =
            PowerPlan::new(context, Choice::new(context, power, &modulus), power, &modulus, None);
        scratch.resize(scratch.len().max(plan.scratch_len()), 0);
        plan.run(&mut result[..modulus.len()], scratch);
    }
}

/// One pointwise product of Schönhage–Strassen, which `recurses` or is a whole product.
fn pointwise((context, recurses): (Context<'_>, bool)) -> impl timing::Contender {
    move |request: Request, result: &mut [Limb], operands: Operands<'_>, scratch: &mut Vec<Limb>| {
        let Wanted::Residue(modulus) = request.wanted else {
            unreachable!("its row asks for a residue")
        };
        if !recurses {
            let mut product = vec![0; 2 * modulus.n];
            planned(context)(request.shape.whole(), &mut product, operands, scratch);
            return modulus.reduce(context.backend, result, &product);
        }
        let options = Options { cutoff: usize::MAX, threads: 1 };
        let plan: &Convolution<dyn Transform> =
            &schoenhage_strassen::plan(context.backend, options, Task::of(request));
        scratch.resize(scratch.len().max(plan.scratch_len(&context)), 0);
        plan.solve(result, operands.into(), scratch, &context).expect("it takes any operands");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_threshold_has_one_probe() {
        let mut probed: Vec<_> = Probe::all().map(|probe| probe.field.key).collect();
        let mut keys: Vec<_> = Tuning::FIELDS.iter().map(|field| field.key).collect();
        probed.sort();
        keys.sort();
        assert_eq!(probed, keys);
    }

    #[test]
    fn a_probe_sees_the_change_that_its_threshold_makes() {
        let old = Tuning::builtin(Backend::Portable);
        for (key, value, len) in [
            ("karatsuba", 15, 15),
            ("triangle", 12, 12),
            ("cyclic_split", 12, 12),
            ("fermat_recursion", 100, 100),
        ] {
            let (probe, mut new) =
                (Probe::all().find(|probe| probe.field.key == key).unwrap(), *old);
            *(probe.field.place)(&mut new) = value;
            assert!(probe.log_ratio(Backend::Portable, len, [old, &new]).is_some(), "{key}");
            assert!(
                probe.log_ratio(Backend::Portable, len - 1, [old, &new]).is_none()
                    || key == "cyclic_split",
                "{key}"
            );
        }
    }
}

//! The request that each threshold of the products is measured on, and the order of all thresholds.

use crate::{
    operations::{self, Operation},
    timing,
};
use bigmul::{
    Limb,
    internals::{
        algorithm::{
            convolution::{Convolution, Task},
            schoenhage_strassen::{self, Options},
        },
        arch::{Backend, Isa, lanes::DigitKernels},
        multiplier::{Operands, Shape},
        nat::WrapModulus,
        plan::{Context, next_len},
        request::{Request, Wanted, Window},
        transform::Transform,
        tuning::{Key, Threshold, Tuning},
    },
};
use std::ops::RangeInclusive;

/// Makes the request that a threshold of this value is the last to change.
type Requests = fn(Backend, usize, bool) -> Request;

/// Each threshold with the longest length to try, in the order of tuning: a method comes after
/// those that make its sub-products. A row serves the key for squares too.
const ROWS: [(&str, usize, Requests); 20] = [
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
    ("fft_ntt", 500_000, balanced),
    ("fermat_recursion", 8000, |_, len, _| fermat(len + 1, false)),
    ("schoenhage_strassen", 200_000, balanced),
    ("fermat_wrap", 400_000, |_, half, square| fermat(2 * half, square)),
    ("cyclic_split", 200, |backend, len, _| {
        let n = next_len::cyclic(backend, len.next_multiple_of(2));
        Shape::product(n, n).modulo(WrapModulus::cyclic(n))
    }),
    ("triangle", 16, |backend, len, square| low_half(backend, len + 1, square)),
    ("half_digits", 500, low_half),
    ("half_digits_end", 1000, low_half),
    ("half_split", 1000, low_half),
];

fn balanced(_: Backend, len: usize, square: bool) -> Request {
    Shape { square, ..Shape::product(len, len) }.whole()
}

fn low_half(backend: Backend, len: usize, square: bool) -> Request {
    balanced(backend, len, square).shape.window(Window::exact(0, len))
}

fn fermat(len: usize, square: bool) -> Request {
    let n = schoenhage_strassen::next_wrapping_len(len);
    Shape { square, ..Shape::product(n, n) }.modulo(WrapModulus::negacyclic(n))
}

/// What a threshold is measured on.
#[derive(Clone, Copy)]
enum Subject {
    /// With whether it is a square.
    Request(Requests, bool),
    Operation(fn(&Tuning, usize) -> Operation),
}

pub struct Probe {
    pub field: &'static Key,
    longest: usize,
    subject: Subject,
}

impl Probe {
    /// The products come first, since the operations are made of them.
    pub fn all() -> impl Iterator<Item = Self> {
        let field = |key: &str| Tuning::FIELDS.iter().find(|field| field.key == key);
        let products = ROWS.into_iter().flat_map(move |(name, longest, requests)| {
            [(field(name), false), (field(&format!("{name}_square")), true)].into_iter().filter_map(
                move |(field, square)| {
                    Some(Self {
                        field: field?,
                        longest,
                        subject: Subject::Request(requests, square),
                    })
                },
            )
        });
        products.chain(operations::ROWS.into_iter().filter_map(
            move |(name, longest, operation)| {
                Some(Self { field: field(name)?, longest, subject: Subject::Operation(operation) })
            },
        ))
    }

    pub fn lengths(&self) -> RangeInclusive<usize> {
        *self.field.legal.start()..=self.longest.min(*self.field.legal.end())
    }

    /// The logarithm of the second table's time over the first's, unless they pick the same method.
    pub fn log_ratio(&self, backend: Backend, len: usize, tables: [&Tuning; 2]) -> Option<f64> {
        let request = match self.subject {
            Subject::Request(requests, square) => requests(backend, len, square),
            Subject::Operation(operation) => {
                let [was_reached, is_reached] = tables.map(|table| self.field.get(table) <= len);
                let applies = match self.field.key {
                    "montgomery_digits" => DigitKernels::of(backend).is_some(),
                    "gcd_digits" => !matches!(backend.isa(), Isa::Portable | Isa::Adx),
                    _ => true,
                };
                return (applies && was_reached != is_reached)
                    .then(|| operation(tables[0], len).log_ratio(tables));
            }
        };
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
                .then(|| timing::of_request(request, pointwise(old), pointwise(new)));
        }
        let differ = old.describe(request) != new.describe(request);
        differ.then(|| timing::of_request(request, planned(old), planned(new)))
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
    fn both_sides_of_every_operations_threshold_give_the_same_result() {
        for probe in Probe::all().filter(|probe| matches!(probe.subject, Subject::Operation(_))) {
            let least = *probe.field.legal.start();
            let tables = [least + 1, least].map(|value| {
                let mut table = *Tuning::builtin(Backend::current());
                *(probe.field.place)(&mut table) = value;
                table
            });
            let ratio = probe.log_ratio(Backend::current(), least, tables.each_ref());
            assert!(ratio.is_some_and(f64::is_finite) || probe.field.key.ends_with("_digits"));
        }
    }

    #[test]
    fn a_probe_sees_the_change_that_its_threshold_makes() {
        let old = Tuning::builtin(Backend::Portable);
        for (key, value, len) in [
            ("karatsuba", 15, 15),
            ("triangle", 12, 12),
            ("cyclic_split", 12, 12),
            ("fermat_recursion", 100, 100),
            ("division_by_halves", 20, 20),
            ("root_in_blocks", 50, 50),
            ("to_text_tree", 20, 20),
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

//! From prime sizes to powers of two, by Gaussian resampling: the paper's new idea.
//!
//! For coprime s < t, read s values as spikes on a circle, blur them with a Gaussian and sample
//! the result at t points. The Fourier transform of a Gaussian is another, so with α = 2 and
//!
//! ```text
//! (𝒮u)ₖ = ½ Σⱼ exp(−π(j − sk/t)²/4)·uⱼ       (P_s u)ⱼ = u_(tj mod s)
//! (𝒯u)ₖ =   Σⱼ exp(−4π(k − tj/s)²)·uⱼ        (P_t w)ₖ = w_(−sk mod t)
//! ```
//!
//! Poisson's formula gives 𝒯·P_s·F_s = P_t·F_t·𝒮. To undo 𝒯, keep (C) only the row nearest to each
//! of its s peaks, and scale (D) the peaks to 1. What is left is I + E with a tiny E, so
//!
//! ```text
//! F_s = P_s⁻¹·D·(I + E)⁻¹·C·P_t·F_t·𝒮
//! ```
//!
//! All but F_t are narrow bands or permutations, applied along one axis after another.

use super::{
    plan::{Axis, MAX_DIMENSIONS, Parameters},
    power_of_two::PowerOfTwoDft,
};
use crate::{
    algorithm::reductions::{
        constants::exp_pi,
        fixed::{CELL_LIMBS, Cell, FixedComplex, Real, take_cells},
    },
    limb::Limb,
};
use std::{array, mem::swap};

/// 𝒮 takes this many terms on either side of its peak. The rest add up to less than ε.
const REACH: i64 = 10;

/// The diagonals of E whose entries can reach ε.
const DIAGONALS: [i64; 4] = [-2, -1, 1, 2];

/// The DFT of size s₁ × … × s_d, in the corner of an array that is otherwise zero.
pub struct PrimeDft<'a> {
    axes: [Option<Resampler<'a>>; MAX_DIMENSIONS],
    lines: [&'a mut [Cell]; 3],
    power_of_two: PowerOfTwoDft<'a>,
}

impl<'a> PrimeDft<'a> {
    pub fn scratch_len(plan: &Parameters) -> usize {
        let tables: usize = plan.axes().iter().flat_map(|&axis| Resampler::table_lens(axis)).sum();
        CELL_LIMBS * (tables + 3 * plan.ring_len())
    }

    pub fn new(
        plan: &Parameters,
        mut scratch: &'a mut [Limb],
        power_of_two: PowerOfTwoDft<'a>,
    ) -> Self {
        let mut axes = plan.axes().iter().map(|&axis| Resampler::new(axis, &mut scratch));
        let axes = array::from_fn(|_| axes.next());
        let lines = array::from_fn(|_| take_cells(&mut scratch, plan.ring_len()));
        Self { axes, lines, power_of_two }
    }

    pub fn apply(&mut self, array: &mut [Cell]) {
        for resampler in self.axes.iter().flatten() {
            for start in resampler.axis.line_starts(array.len()) {
                resampler.up(&mut array[start..], self.lines[0]);
            }
        }
        self.power_of_two.apply(array);
        for resampler in self.axes.iter().flatten() {
            for start in resampler.axis.line_starts(array.len()) {
                resampler.down(&mut array[start..], &mut self.lines);
            }
        }
    }
}

/// The matrices for one axis. Their entries are real.
struct Resampler<'a> {
    axis: Axis,
    /// The entries of 𝒮, by |tj − sk|.
    gaussian: &'a [Cell],
    /// The entries of E, row by row.
    band: &'a [Cell],
    /// The entries of D.
    scales: &'a [Cell],
}

impl<'a> Resampler<'a> {
    fn table_lens(axis: Axis) -> [usize; 3] {
        [REACH as usize * axis.t + axis.t / 2 + 1, DIAGONALS.len() * axis.s, axis.s]
    }

    fn new(axis: Axis, scratch: &mut &'a mut [Limb]) -> Self {
        let (s, t) = (axis.s as i64, axis.t as i64);
        let [gaussian, band, scales] = Self::table_lens(axis).map(|len| take_cells(scratch, len));
        let fill = |table: &mut [Cell], entry: &dyn Fn(i64) -> Real| {
            table
                .iter_mut()
                .zip(0..)
                .for_each(|(cell, at)| *cell = FixedComplex::real(entry(at)).cell());
        };
        // s times the distance from peak l to the row that is kept for it.
        let miss = |l: i64| t * l - s * nearest(t * l, s);
        let exp = |numerator: i64| exp_pi(4 * numerator, (s * s) as u64);
        fill(gaussian, &|distance| exp_pi(-distance * distance, (4 * t * t) as u64) >> 1);
        fill(band, &|index| {
            let (l, h) = (index / 4, DIAGONALS[index as usize % 4]);
            exp(miss(l + h).pow(2) - (t * h + miss(l)).pow(2))
        });
        fill(scales, &|l| exp(miss(l).pow(2)));
        Self { axis, gaussian, band, scales }
    }

    /// Applies 𝒮 to the line that starts `array`.
    fn up(&self, array: &mut [Cell], u: &mut [Cell]) {
        let Axis { s, t, stride } = self.axis;
        (0..s).for_each(|j| u[j] = array[j * stride]);
        let (s, t) = (s as i64, t as i64);
        for k in 0..t {
            let peak = nearest(s * k, t);
            let sum = (peak - REACH..=peak + REACH).fold(FixedComplex::default(), |sum, j| {
                let weight = entry(self.gaussian, (t * j - s * k).unsigned_abs() as usize);
                sum + FixedComplex::load(&u[wrapped(j, s)]).scaled(weight)
            });
            array[k as usize * stride] = sum.cell();
        }
    }

    /// Applies P_s⁻¹·D·(I + E)⁻¹·C·P_t to the line that starts `array`, and zeroes the rest of it.
    fn down(&self, array: &mut [Cell], [a, y, next]: &mut [&mut [Cell]; 3]) {
        let Axis { s, t, stride } = self.axis;
        for l in 0..s {
            let row = nearest((t * l) as i64, s as i64);
            a[l] = array[wrapped(-(s as i64) * row, t as i64) * stride];
        }
        y[..s].copy_from_slice(&a[..s]);
        for _ in 0..iterations(self.axis) {
            // y ← a − E·y
            for l in 0..s {
                let terms = DIAGONALS.iter().enumerate().map(|(column, h)| {
                    let neighbour = FixedComplex::load(&y[wrapped(l as i64 + h, s as i64)]);
                    neighbour.scaled(entry(self.band, 4 * l + column))
                });
                next[l] = terms.fold(FixedComplex::load(&a[l]), |rest, term| rest - term).cell();
            }
            swap(y, next);
        }
        for l in 0..s {
            array[t * l % s * stride] =
                FixedComplex::load(&y[l]).scaled(entry(self.scales, l)).cell();
        }
        (s..t).for_each(|k| array[k * stride] = Cell::default());
    }
}

/// Enough to take ‖E‖^(iterations + 1) below ε: ‖E‖ is at most 0.0019 if t ≥ 5s/4, else 0.042.
fn iterations(axis: Axis) -> usize {
    if 4 * axis.t >= 5 * axis.s { 14 } else { 27 }
}

#[inline]
fn entry(table: &[Cell], index: usize) -> Real {
    FixedComplex::load(&table[index]).re
}

/// The integer nearest to a fraction; halves go up.
fn nearest(numerator: i64, denominator: i64) -> i64 {
    (2 * numerator + denominator).div_euclid(2 * denominator)
}

#[inline]
fn wrapped(index: i64, len: i64) -> usize {
    (if (0..len).contains(&index) { index } else { index.rem_euclid(len) }) as usize
}

#[cfg(test)]
mod tests {
    use super::{super::tests::*, *};
    use crate::{arch::Backend, testing::Counting};
    use std::{collections::BTreeSet, f64::consts::PI};

    fn with_resampler(s: usize, t: usize, test: impl FnOnce(Resampler<'_>)) {
        let axis = Axis { s, t, stride: 1 };
        let mut scratch = vec![0; CELL_LIMBS * Resampler::table_lens(axis).iter().sum::<usize>()];
        test(Resampler::new(axis, &mut &mut scratch[..]));
    }

    fn floats(table: &[Cell]) -> Vec<f64> {
        table.iter().map(|cell| to_float(FixedComplex::load(cell).re)).collect()
    }

    #[test]
    fn the_resampling_identity_holds() {
        for (s, t) in [(5_i64, 8_i64), (13, 16), (53, 64)] {
            let gauss = |width: f64, x: i64, scale: i64| {
                (-PI * width * (x as f64 / scale as f64).powi(2)).exp()
            };
            // Entry (k, m) of either side, as its real and imaginary part.
            for (k, m) in (0..t).flat_map(|k| (0..s).map(move |m| (k, m))) {
                for part in [f64::cos, f64::sin] {
                    let dft = |n: i64, jk: i64| {
                        part(-2.0 * PI * jk.rem_euclid(n) as f64 / n as f64) / n as f64
                    };
                    let left: f64 =
                        (-s..2 * s).map(|j| gauss(4.0, s * k - t * j, s) * dft(s, t * j * m)).sum();
                    let right: f64 = (-5 * t..6 * t)
                        .map(|j| dft(t, -s * k * j) * gauss(0.25, t * m - s * j, t) / 2.0)
                        .sum();
                    assert!((left - right).abs() < 1e-14, "{s} {t} {k} {m}");
                }
            }
        }
    }

    #[test]
    fn five_to_eight_has_the_known_values() {
        with_resampler(5, 8, |resampler| {
            let close = |found: &[f64], known: &[f64]| {
                assert!(
                    found.iter().zip(known).all(|(a, b)| (a / b - 1.0).abs() < 1e-9),
                    "{found:?}"
                );
            };
            let (far, near) = (7.467940798546, 1.653104151762);
            close(&floats(resampler.scales), &[1.0, far, near, near, far]);
            close(&floats(resampler.band)[4 + 2..], &[2.288191766e-8]);
            let mut line: Vec<_> = (1..=8).map(|j| FixedComplex::real(j << 117).cell()).collect();
            resampler.up(&mut line, &mut [Cell::default(); 5]);
            close(
                &floats(&line),
                &[0.281253050497, 0.243809356945, 0.287181929396, 0.359708968563],
            );
        });
    }

    #[test]
    fn every_axis_of_every_plan_keeps_the_norms_of_the_error_budget() {
        let plans = Parameters::all(2).chain(Parameters::all(3));
        let sizes: BTreeSet<_> =
            plans.flat_map(|plan| plan.axes().to_vec()).map(|axis| (axis.s, axis.t)).collect();
        for (s, t) in sizes {
            with_resampler(s, t, |resampler| {
                let row_sums =
                    floats(resampler.band).chunks(4).map(|row| row.iter().sum()).collect();
                let largest = |values: Vec<f64>| values.into_iter().fold(0.0, f64::max);
                let (e, d) = (largest(row_sums), largest(floats(resampler.scales)));
                let mut ones = vec![FixedComplex::real(1 << PRECISION).cell(); t];
                resampler.up(&mut ones, &mut vec![Cell::default(); s]);
                let up = largest(floats(&ones));
                assert!(1.0 < up && up < 1.0 + 7e-6, "{s} {t}");
                assert!(e <= 0.042 && up * d / (1.0 - e) < 25.0, "{s} {t}");
                assert!(e.powi(iterations(resampler.axis) as i32 + 1) < to_float(1) / 2.0);
                let gaussian = floats(resampler.gaussian);
                assert!(gaussian[gaussian.len() - 1] <= to_float(1));
            });
        }
    }

    #[test]
    fn the_prime_dft_is_within_its_budget() {
        for plan in small_plans() {
            let inner = Counting::on(Backend::Portable);
            let mut tables = vec![!0; PrimeDft::scratch_len(&plan)];
            let mut scratch = vec![!0; PowerOfTwoDft::scratch_len(&plan, &inner)];
            let mut dft =
                PrimeDft::new(&plan, &mut tables, PowerOfTwoDft::new(&plan, &mut scratch, &inner));
            for mut array in hard_arrays(&plan, |axis| axis.s) {
                let mut expected = array.clone();
                direct_dft(&plan, &mut expected, |axis| axis.s);
                dft.apply(&mut array);
                assert!(distance(&array, &expected) <= plan.dft_error() as f64);
            }
        }
    }
}

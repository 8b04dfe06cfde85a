//! The pointwise products. The transform stops at one vector, a polynomial modulo x^WIDTH − z, and
//! those are multiplied by the school method, `WIDTH` at a time with one in each lane.

use super::{
    field::{Field, Twiddle, Vector},
    stagger::staggered,
    twiddles::constant,
};
use crate::{
    arch::{
        cache::{LINE_BYTES, prefetch},
        lanes::Lanes,
        named,
    },
    transform::Term,
};

/// Repeats a statement for each index below `$width`, at most 8, as straight-line code.
macro_rules! unrolled {
    ($index:ident in $width:expr => $body:expr) => {
        unrolled!($index, $width, $body, 0 1 2 3 4 5 6 7)
    };
    ($index:ident, $width:expr, $body:expr, $($value:literal)*) => {$(
        if $value < $width {
            let $index: usize = $value;
            $body;
        }
    )*};
}

/// The constants z of consecutive leaves: `seeds` times the residue whose seed is `factor`.
#[derive(Clone, Copy)]
pub struct Moduli<'a> {
    pub seeds: &'a [u64],
    pub factor: u64,
}

/// The second factors of some leaves.
#[derive(Clone, Copy)]
pub struct LeafFactors<'a, V> {
    pub leaves: &'a [V],
    /// Whether they have been through [`transpose`].
    pub transposed: bool,
}

/// Does beforehand what [`multiply`] would do to these factors each time.
pub fn transpose<F: Field>(field: F, leaves: &mut [Vector<F>]) {
    let lanes = field.lanes();
    lanes.run(
        named!(transposition),
        #[inline(always)]
        || {
            for group in leaves.chunks_exact_mut(F::WIDTH) {
                lanes.transpose(group);
            }
        },
    );
}

/// Multiplies `data` by `other`, or squares it: wide to narrow, divided by the seeds' radix.
///
/// This is the longest stretch without memory traffic, so it also fetches the factors that stand
/// `ahead` bytes further on.
#[inline(never)]
pub fn multiply<F: Field>(
    field: F,
    data: &mut [Vector<F>],
    other: Option<LeafFactors<'_, Vector<F>>>,
    moduli: Moduli<'_>,
    ahead: usize,
) {
    let lanes = field.lanes();
    lanes.run(
        named!(leaf_products),
        #[inline(always)]
        move || {
            let factor = constant(field, moduli.factor);
            let (count, seeds) = (data.len() / F::WIDTH, &moduli.seeds[..data.len()]);
            let span = |index: usize| index * F::WIDTH..(index + 1) * F::WIDTH;
            if let Some(LeafFactors { leaves, transposed }) = other {
                let leaves = &leaves[..data.len()];
                staggered::<F, _, _>(
                    (data, count),
                    #[inline(always)]
                    |_, index| field.twiddle(field.mul(lanes.load(&seeds[span(index)]), factor)),
                    #[inline(always)]
                    |data, index, z| {
                        fetch_ahead(&leaves[span(index)], ahead);
                        let mut other = loaded::<F>(&leaves[span(index)]);
                        if !transposed {
                            lanes.transpose(&mut other);
                        }
                        product(field, &mut data[span(index)], &other, z);
                    },
                );
            } else {
                staggered::<F, _, _>(
                    (data, count),
                    #[inline(always)]
                    |_, index| field.twiddle(field.mul(lanes.load(&seeds[span(index)]), factor)),
                    #[inline(always)]
                    |data, index, z| square(field, &mut data[span(index)], z),
                );
            }
        },
    );
}

/// Fills `data` with the sum of `terms`: wide to narrow, divided by the seeds' radix. The factors
/// have been through [`transpose`]. They and the moduli are read from leaf `first` on.
///
/// Each product is settled before it is added, since one takes up all that an unreduced sum can
/// hold in some fields. So the running sum is narrow, however many terms there are.
#[inline(never)]
pub fn sum<F: Field>(
    field: F,
    data: &mut [Vector<F>],
    terms: &[Term<&[Vector<F>]>],
    moduli: Moduli<'_>,
    first: usize,
) {
    let lanes = field.lanes();
    lanes.run(
        named!(leaf_sums),
        #[inline(always)]
        move || {
            let (factor, count) = (constant(field, moduli.factor), data.len() / F::WIDTH);
            let span = |index: usize| first + index * F::WIDTH..first + (index + 1) * F::WIDTH;
            staggered::<F, _, _>(
                (data, count),
                #[inline(always)]
                |_, index| field.twiddle(field.mul(lanes.load(&moduli.seeds[span(index)]), factor)),
                #[inline(always)]
                |data, index, z| {
                    // These bits are a narrow 0 in every field.
                    let mut total = [lanes.splat(0); 8];
                    for &Term { factors: [x, y], is_subtracted } in terms {
                        let y = factors(field, &loaded::<F>(&y[span(index)]), z);
                        let term = convolved(field, loaded::<F>(&x[span(index)]), &y);
                        if is_subtracted {
                            unrolled!(k in F::WIDTH => total[k] = field.sub(total[k], term[k]));
                        } else {
                            unrolled!(k in F::WIDTH => total[k] = field.add(total[k], term[k]));
                        }
                    }
                    store_transposed(field, &mut data[index * F::WIDTH..][..F::WIDTH], total);
                },
            );
        },
    );
}

#[inline(always)]
fn fetch_ahead<V>(group: &[V], ahead: usize) {
    for line in 0..size_of_val(group).div_ceil(LINE_BYTES) {
        prefetch(group.as_ptr().wrapping_byte_add(ahead + LINE_BYTES * line));
    }
}

#[inline(always)]
fn loaded<F: Field>(group: &[Vector<F>]) -> [Vector<F>; 8] {
    let mut rows = [group[0]; 8];
    unrolled!(i in F::WIDTH => rows[i] = group[i]);
    rows
}

#[inline(always)]
fn transposed<F: Field>(field: F, group: &[Vector<F>]) -> [Vector<F>; 8] {
    let mut rows = loaded::<F>(group);
    field.lanes().transpose(&mut rows);
    rows
}

/// The coefficients as factors: plain, and times z for the terms that wrap around.
#[inline(always)]
fn factors<F: Field>(field: F, y: &[Vector<F>; 8], z: Twiddle<Vector<F>>) -> [[F::Factor; 8]; 2] {
    let mut factors = [[field.factor(y[0]); 8]; 2];
    unrolled!(j in F::WIDTH => {
        factors[0][j] = field.factor(y[j]);
        factors[1][j] = field.factor_times(y[j], z);
    });
    factors
}

#[inline(always)]
fn store_transposed<F: Field>(field: F, group: &mut [Vector<F>], mut rows: [Vector<F>; 8]) {
    field.lanes().transpose(&mut rows);
    unrolled!(i in F::WIDTH => group[i] = rows[i]);
}

#[inline(always)]
fn product<F: Field>(
    field: F,
    group: &mut [Vector<F>],
    other: &[Vector<F>; 8],
    z: Twiddle<Vector<F>>,
) {
    let y = factors(field, other, z);
    let x = transposed(field, group);
    store_transposed(field, group, convolved(field, x, &y));
}

/// The coefficients of the products, narrow, from wide ones and from [`factors`].
#[inline(always)]
fn convolved<F: Field>(field: F, x: [Vector<F>; 8], y: &[[F::Factor; 8]; 2]) -> [Vector<F>; 8] {
    let mut result = x;
    unrolled!(k in F::WIDTH => {
        let mut sum = field.empty_sum();
        unrolled!(i in F::WIDTH => {
            sum = field.add_product(sum, x[i], y[usize::from(i > k)][(k + F::WIDTH - i) % F::WIDTH]);
        });
        result[k] = field.settle(sum);
    });
    result
}

#[inline(always)]
fn square<F: Field>(field: F, group: &mut [Vector<F>], z: Twiddle<Vector<F>>) {
    let x = transposed(field, group);
    let y = factors(field, &x, z);
    let mut result = x;
    unrolled!(k in F::WIDTH => {
        let mut sum = field.empty_sum();
        unrolled!(i in F::WIDTH => {
            let j = (k + F::WIDTH - i) % F::WIDTH;
            if i < j {
                sum = field.add_product(sum, x[i], y[usize::from(i > k)][j]);
            }
        });
        sum = field.double_sum(sum);
        if k.is_multiple_of(2) {
            let (plain, wrapped) = (k / 2, (k + F::WIDTH) / 2);
            sum = field.add_product(sum, x[plain], y[0][plain]);
            sum = field.add_product(sum, x[wrapped], y[1][wrapped]);
        }
        result[k] = field.settle(sum);
    });
    store_transposed(field, group, result);
}

//! Eight products at once, one in each lane. A *row* is a vector that holds digit `i` of each.
//!
//! Products use Karatsuba's identity on every pair of digits. With `D_i = x_i·y_i`,
//!
//! ```text
//! x_i·y_j + x_j·y_i = (x_i + x_j)(y_i + y_j) − D_i − D_j
//! ```
//!
//! That trades half of the multiplications for additions, which run beside them. The `D_i` that a
//! column must lose are consecutive, so running sums supply them. Digits are below 2^51, so that a
//! sum of two is a factor. All arithmetic is modulo 2^64.
//!
//! A *tile* is four rows. Two tiles and the sums of their seven columns fit in the registers.

use crate::arch::lanes::{ByteLanes, Lanes, Madd, SummingLanes};

const TILE: usize = 4;
type Tile<L> = [<L as Lanes>::Words; TILE];

/// What the columns of [`mul`] have too much.
#[derive(Clone, Copy)]
pub struct Excess<'a, W> {
    /// That of the first `d` columns: the low halves of `D_0` to `D_i`, and the high ones before `D_i`.
    running: &'a [W],
    /// That of columns `i` and `d + i` together.
    total: W,
}

/// Writes the columns of the products of `d` rows, for [`finished`]. The operands and `own` have room
/// for a multiple of eight rows, and `columns` for twice as many.
#[inline(always)]
pub fn mul<'a, L: ByteLanes, const BITS: u32>(
    lanes: Madd<L, BITS>,
    columns: &mut [L::Words],
    [x, y]: [&[L::Words]; 2],
    d: usize,
    own: &'a mut [L::Words],
) -> Excess<'a, L::Words> {
    let zero = lanes.splat(0);
    let (mut total, mut from_below) = (zero, zero);
    for (running, (&x, &y)) in own[..d].iter_mut().zip(x.iter().zip(y)) {
        debug_assert!(lanes.is_zero(lanes.shr(lanes.or(x, y), 51)));
        let [low, high] = lanes.add_halves([from_below, zero], x, y);
        (total, from_below) = (lanes.add(total, low), lanes.weighted(high));
        *running = total;
    }
    diagonals::<L, BITS, false>(lanes, columns, [x, y], d);
    Excess { running: own, total: lanes.add(total, from_below) }
}

/// The same for squares, whose columns have no excess.
#[inline(always)]
pub fn square<L: ByteLanes, const BITS: u32>(
    lanes: Madd<L, BITS>,
    columns: &mut [L::Words],
    x: &[L::Words],
    d: usize,
) {
    debug_assert!(x[..d].iter().all(|&x| lanes.is_zero(lanes.shr(x, 51))));
    diagonals::<L, BITS, true>(lanes, columns, [x, x], d);
}

/// Eight true columns from `first` on, and eight from `d + first` on. Those for which `first` and their
/// place add up to `d` or more are of no use.
#[inline(always)]
pub fn finished<L: Lanes>(
    lanes: L,
    columns: &[L::Words],
    excess: Option<Excess<'_, L::Words>>,
    d: usize,
    first: usize,
) -> [[L::Words; 8]; 2] {
    let eight =
        |rows: &[L::Words], at: usize| *rows[at..].first_chunk::<8>().expect("there is room");
    let (mut low, mut high) = (eight(columns, first), eight(columns, d + first));
    if let Some(Excess { running, total }) = excess {
        let running = eight(running, first);
        unroll!(I in [0 1 2 3 4 5 6 7] {
            low[I] = lanes.sub(low[I], running[I]);
            high[I] = lanes.add(high[I], lanes.sub(running[I], total));
        });
    }
    [low, high]
}

/// Sums the terms of all tiles `i ≤ j` with one `i + j`, for four columns at a time.
#[inline(always)]
fn diagonals<L: ByteLanes, const BITS: u32, const SQUARE: bool>(
    lanes: Madd<L, BITS>,
    columns: &mut [L::Words],
    [x, y]: [&[L::Words]; 2],
    d: usize,
) {
    let tiles = d.div_ceil(TILE);
    let (x, y) = (&x.as_chunks().0[..tiles], &y.as_chunks().0[..tiles]);
    // SAFETY: it is only called with an index below `tiles`.
    let tile = |index: usize| unsafe { [x.get_unchecked(index), y.get_unchecked(index)] };
    let zeros = [lanes.splat(0); 2 * TILE];
    let mut sums = HalfSums::<_, SQUARE> { lanes, low: zeros, high: zeros };
    for (index, columns) in columns.as_chunks_mut().0[..2 * tiles].iter_mut().enumerate() {
        let mut j = index.min(tiles - 1);
        let mut i = index - j;
        if i < j && j == d / TILE {
            sums.add_tiles::<false>(tile(i), tile(j), d % TILE);
            (i, j) = (i + 1, j - 1);
        }
        while i < j {
            sums.add_tiles::<false>(tile(i), tile(j), TILE);
            (i, j) = (i + 1, j - 1);
        }
        if i == j {
            sums.add_tiles::<true>(tile(i), tile(i), d - TILE * i);
        }
        *columns = sums.advance();
    }
}

/// The low and the high halves that eight columns have so far.
struct HalfSums<L: Lanes, const SQUARE: bool> {
    lanes: L,
    low: [L::Words; 2 * TILE],
    high: [L::Words; 2 * TILE],
}

impl<L: SummingLanes, const SQUARE: bool> HalfSums<L, SQUARE> {
    /// Adds the terms of one tile with the first `count` rows of a later one, or of the `SAME`. That
    /// is at least one row.
    #[inline(always)]
    fn add_tiles<const SAME: bool>(
        &mut self,
        [&x, &y]: [&Tile<L>; 2],
        [later_x, later_y]: [&Tile<L>; 2],
        count: usize,
    ) {
        let lanes = self.lanes;
        unroll!(J in [0 1 2 3] {
            if const { J != 0 } && count == J {
                return;
            }
            let (xj, yj) = (later_x[J], later_y[J]);
            let twice = lanes.add(xj, xj);
            unroll!(I in [0 1 2 3] {
                if const { SAME && I == J } {
                    self.add(2 * J, if SQUARE { xj } else { twice }, yj);
                } else if const { !SAME || I.saturating_sub(J) == 0 } {
                    match SQUARE {
                        true => self.add(I + J, x[I], twice),
                        false => self.add(I + J, lanes.add(x[I], xj), lanes.add(y[I], yj)),
                    }
                }
            });
        });
    }

    #[inline(always)]
    fn add(&mut self, column: usize, a: L::Words, b: L::Words) {
        [self.low[column], self.high[column + 1]] =
            self.lanes.add_halves([self.low[column], self.high[column + 1]], a, b);
    }

    /// Returns the first four columns, and moves the others down.
    #[inline(always)]
    fn advance(&mut self) -> Tile<L> {
        let (lanes, zero) = (self.lanes, self.lanes.splat(0));
        let mut columns = [zero; TILE];
        unroll!(I in [0 1 2 3] {
            columns[I] = lanes.add(self.low[I], lanes.weighted(self.high[I]));
            (self.low[I], self.high[I]) = (self.low[TILE + I], self.high[TILE + I]);
            (self.low[TILE + I], self.high[TILE + I]) = (zero, zero);
        });
        columns
    }
}

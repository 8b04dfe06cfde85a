//! Passes that sum products of vectors along diagonals, at four operations for each product of digits.
//! They are in assembly because they need every register, and the compiler spills.
//!
//! # One product
//!
//! Doubles from 2^100 to 2^101 are 2^48 apart. So a fused multiply-add that adds a product `p` to a
//! *high sum* in that range moves it by `h·2^48`, where `h` is the high half. The old sum less the
//! new one is exactly `−h·2^48`. The low half `p − h·2^48` is an integer within ±2^47, so a second
//! fused multiply-add gives it exactly. It goes to a *low sum* from 2^52 to 2^53, where doubles are
//! one apart. In these ranges, ends included, the bits of both sums count the halves as integers.
//!
//! # Range
//!
//! A *chain* is the products that go into one such pair of sums. A low sum starts at 1.5 × 2^52,
//! which leaves room for 16 low halves. A product of digits is at most (2^48 − 1)², so it moves a
//! high sum by less than 2^96, rounding included, and there is room for 16 of those too:
//!
//! | Factors | A step moves the high sum by | It starts at | Steps |
//! |---|---|---|---|
//! | two digits | 0 to 2^96 | 2^100 | 16 |
//! | a digit and twice a digit | 0 to 2^97 | 2^100 | 8 |
//! | two differences of digits | −2^96 to 2^96 | 1.5 × 2^100 | 8 |
//!
//! A pass makes one chain for each diagonal and lane offset, and has no code for further steps.
//! Longer diagonals take several passes.
//!
//! # Rows
//!
//! The sums at each lane offset are stored in a row of their own, and loads from 0 to 3 lanes further
//! down shift them into place afterwards. Shuffles at the end of each chain would wait in the CPU's
//! queues and keep the next chain out, which costs up to 16 cycles more for each diagonal.

use crate::arch::{Avx2, lanes::Lanes};
use std::{
    arch::{asm, x86_64::__m256i},
    mem::MaybeUninit,
    ops::Range,
};

/// The most steps on a diagonal of [`PassSums::product`].
pub const SCHOOL_STEPS: usize = 16;
/// The most steps on a diagonal of a triangle. So one pass takes a *band* of the pairs `(i, j)`:
/// those with `BAND` successive values of `j − i`.
const TRIANGLE_STEPS: usize = 8;
pub const BAND: usize = 2 * TRIANGLE_STEPS;

const LOW_START: u128 = 3 << 51;

/// What `passes.s` reads, each in four lanes.
#[repr(C, align(32))]
struct Constants([[u64; 4]; 4]);

impl Constants {
    /// For chains of `steps` products from `least` to `most`. It checks that they stay in range.
    const fn new(high_start: u128, steps: usize, least: i128, most: i128) -> Self {
        let (start, steps, rounding) = (high_start as i128, steps as i128, 1 << 47);
        let least = if least < 0 { least - rounding } else { 0 };
        assert!(start + steps * least >= 1 << 100 && start + steps * (most + rounding) <= 1 << 101);
        assert!(steps * rounding <= 1 << 51);
        let (high, low) = ((high_start as f64).to_bits(), (LOW_START as f64).to_bits());
        // The sum is a multiple of 2^48 below 2^101, so it is exact.
        let high_and_low = ((high_start + LOW_START) as f64).to_bits();
        Self([[high; 4], [high_and_low; 4], [low; 4], [high + low; 4]])
    }

    /// What the starting values add to a column, which takes four low and four high sums.
    const fn bias(&self) -> u64 {
        self.0[3][0].wrapping_mul(4)
    }
}

const LARGEST: i128 = ((1_i128 << 48) - 1).pow(2);
static DIGITS: Constants = Constants::new(1 << 100, SCHOOL_STEPS, 0, LARGEST);
static DOUBLED: Constants = Constants::new(1 << 100, TRIANGLE_STEPS, 0, 2 * LARGEST);
static DIFFERENCES: Constants = Constants::new(3 << 99, TRIANGLE_STEPS, -LARGEST, LARGEST);

/// The most diagonals in one pass.
pub const DIAGONALS: usize = 48;
/// The most rounds in one pass over a triangle. Round `r` is its diagonals `2r` and `2r + 1`.
pub const ROUNDS: usize = DIAGONALS / 2;

/// The places in a row for so many diagonals. It has an empty one at either end.
pub const fn row_for(diagonals: usize) -> usize {
    diagonals + 2
}

/// Room for the sums of one pass.
pub struct PassSums<const ROW: usize = { row_for(DIAGONALS) }> {
    lanes: Avx2,
    rows: MaybeUninit<[[__m256i; ROW]; 4]>,
}

/// The columns of one pass, from its first diagonal to one vector past its last.
#[derive(Clone, Copy)]
pub struct Columns<'a, const ROW: usize = { row_for(DIAGONALS) }> {
    rows: &'a PassSums<ROW>,
    len: usize,
    bias: u64,
}

impl<const ROW: usize> Columns<'_, ROW> {
    #[inline(always)]
    pub fn get(self, index: usize) -> __m256i {
        assert!(index < self.len);
        let (lanes, start) = (self.rows.lanes, self.rows.rows.as_ptr().cast::<u64>());
        let mut sum = lanes.splat(self.bias.wrapping_neg());
        unroll!(R in [0 1 2 3] {
            // SAFETY: the pass has written places 1 to `len` of each row, and place 0 of those that
            // are read from further down.
            let row = unsafe { start.add(4 * (R * ROW + 1 + index) - R).cast::<__m256i>().read_unaligned() };
            sum = lanes.add(sum, row);
        });
        // Each of the four rows holds a low and a high sum, within ±2^51 and ±2^52 of their starts.
        debug_assert!(lanes.is_zero(lanes.shr(lanes.add(sum, lanes.splat(1 << 55)), 56)));
        sum
    }

    #[inline(always)]
    pub fn add_to(self, columns: &mut [__m256i]) {
        for (index, vector) in columns[..self.len].iter_mut().enumerate() {
            *vector = self.rows.lanes.add(*vector, self.get(index));
        }
    }
}

/// Runs one of the macros of `passes.s`, which leave the stack alone, and returns its [`Columns`].
macro_rules! pass {
    ($rows:ident, $diagonals:expr, $constants:expr, $code:literal, $($operands:tt)*) => {{
        let diagonals = $diagonals;
        assert!((1..=ROW - row_for(0)).contains(&diagonals));
        asm!(
            include_str!("passes.s"),
            $code,
            row_bytes = const ROW * size_of::<__m256i>(),
            $($operands)*
            in("rdi") $rows.place(0),
            in("r10") &raw const $constants,
            clobber_abi("sysv64"),
            options(nostack),
        );
        Columns { rows: $rows, len: diagonals + 1, bias: $constants.bias() }
    }};
}

impl PassSums {
    #[inline(always)]
    pub fn new(lanes: Avx2) -> Self {
        Self::sized(lanes)
    }
}

impl<const ROW: usize> PassSums<ROW> {
    #[inline(always)]
    pub fn sized(lanes: Avx2) -> Self {
        Self { lanes, rows: MaybeUninit::uninit() }
    }

    /// Where a diagonal of the pass goes in the first row.
    #[inline(always)]
    fn place(&mut self, diagonal: usize) -> *mut __m256i {
        self.rows.as_mut_ptr().cast::<__m256i>().wrapping_add(1 + diagonal)
    }

    /// The products on some diagonals of `a × b`.
    #[inline(always)]
    pub fn product(
        &mut self,
        a: &[__m256i],
        b: &[__m256i],
        diagonals: Range<usize>,
    ) -> Columns<'_, ROW> {
        let Range { start, end } = diagonals;
        assert!(!a.is_empty() && (1..=SCHOOL_STEPS).contains(&b.len()));
        assert!(start < end && end < a.len() + b.len());
        let i = start.min(a.len() - 1);
        // SAFETY: `self` holds the token. Each diagonal has a step, and ends with either operand.
        unsafe {
            pass!(
                self,
                end - start,
                DIGITS,
                "chained_school {most}",
                most = const SCHOOL_STEPS,
                in("r11") self.place(end - start),
                in("rsi") a.as_ptr().add(i),
                in("rdx") b.as_ptr().add(start - i),
                in("r8") i + 1,
                in("r9") b.len() - (start - i),
                in("rcx") a.len(),
            )
        }
    }

    /// The same as straight-line code, for `M` vectors by `N ≤ M`: all diagonals, or the first `N`.
    /// If `TAPERED`, the last vector of each operand has at most two digits.
    #[inline(always)]
    pub fn straight_product<
        const M: usize,
        const N: usize,
        const WHOLE: bool,
        const TAPERED: bool,
    >(
        &mut self,
        a: &[__m256i],
        b: &[__m256i],
    ) -> Columns<'_, ROW> {
        assert!(a.len() == M && b.len() == N && N <= M && M <= SCHOOL_STEPS);
        // SAFETY: as in `product`.
        unsafe {
            pass!(
                self,
                if WHOLE { M + N - 1 } else { N },
                DIGITS,
                "chained_straight_school {long}, {short}, {count}, {tapered}",
                tapered = const TAPERED as u8,
                long = const M,
                short = const N,
                count = const if WHOLE { M + N - 1 } else { N },
                in("rsi") a.as_ptr(),
                in("rdx") b.as_ptr(),
            )
        }
    }

    /// The products `doubled[i] × a[j]` for `0 < j − i < BAND`, and `middle[i] × a[i]`, in some
    /// rounds. `N` is 0 for a loop. Otherwise it is the length of `a`, and straight-line code takes
    /// all rounds.
    #[inline(always)]
    pub fn square_band<const N: usize>(
        &mut self,
        [doubled, middle, a]: [&[__m256i]; 3],
        Range { start, end }: Range<usize>,
    ) -> Columns<'_, ROW> {
        let n = a.len();
        assert!(doubled.len() >= n && middle.len() >= n);
        assert!(start < end && end <= n && (N == 0 || (start, end, n) == (0, N, N)));
        // SAFETY: `self` holds the token. The steps of a diagonal end at vector 0 or `n − 1`.
        unsafe {
            pass!(
                self,
                2 * (end - start) - usize::from(end == n),
                DOUBLED,
                "chained_triangle chained_square_step, chained_square_next, {most}, {side}",
                most = const TRIANGLE_STEPS,
                side = const N,
                in("rsi") doubled.as_ptr().add(start),
                in("rcx") middle.as_ptr().add(start),
                in("rdx") a.as_ptr().add(start),
                in("r8") start + 1,
                in("r9") n - start,
                in("r12") end,
            )
        }
    }

    /// The products `(a_i − a_j)(b_j − b_i)` for `0 < j − i − gap ≤ BAND`, in some rounds from
    /// diagonal `gap + 1` on. `N` is as in [`Self::square_band`], and allows no gap.
    ///
    /// `b_next[i]` is `b_(i+1)`. Place `j − i` of `differences` holds the next `b_j − b_i`, at first
    /// that with `i = 0`, so the rounds must come in order. Each is stored two diagonals before its
    /// digits are broadcast, since loads from a store that is still under way are slow.
    #[inline(always)]
    pub fn pair_band<const N: usize>(
        &mut self,
        [a, b_next]: [&[__m256i]; 2],
        differences: &mut [__m256i],
        gap: usize,
        Range { start, end }: Range<usize>,
    ) -> Columns<'_, ROW> {
        let n = a.len();
        assert!(b_next.len() == n && differences.len() == n && start < end && gap + end < n);
        assert!(N == 0 || (gap, start, end + 1, n) == (0, 0, N, N));
        // SAFETY: `self` holds the token, and each step has `i < j < n`.
        unsafe {
            pass!(
                self,
                2 * (end - start) - usize::from(gap + end + 1 == n),
                DIFFERENCES,
                "chained_triangle chained_pair_step, chained_pair_next, {most}, {side}",
                most = const TRIANGLE_STEPS,
                side = const N.saturating_sub(1),
                in("rsi") a.as_ptr().add(start),
                in("rdx") a.as_ptr().add(start + gap + 1),
                in("rcx") b_next.as_ptr().expose_provenance().wrapping_sub(a.as_ptr().addr()),
                in("r11") differences.as_mut_ptr().add(gap + 1),
                in("r8") start + 1,
                in("r9") n - gap - 1 - start,
                in("r12") end,
            )
        }
    }

    /// The products `a[i] × b[i]`, each on diagonal `i`.
    #[inline(always)]
    pub fn unmixed(&mut self, a: &[__m256i], b: &[__m256i]) -> Columns<'_, ROW> {
        assert!(a.len() == b.len());
        // SAFETY: `self` holds the token, and there is one step for each vector.
        unsafe {
            pass!(
                self,
                a.len(),
                DIGITS,
                "chained_unmixed",
                in("rsi") a.as_ptr(),
                in("rdx") b.as_ptr(),
                in("r9") a.len(),
            )
        }
    }
}

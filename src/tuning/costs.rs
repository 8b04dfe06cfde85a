//! Models of time and of scratch, fitted to measurements. Each model of time compares the plans of one transform only, so each
//! has its own unit. They use integers, because planning must not meet the host's rounding mode.

use crate::arch::{Backend, Isa};

/// The complex FFT, in cycles on eight lanes. Narrower lanes take a multiple of that.
pub mod complex {
    /// What one product costs beyond its transforms.
    pub const PRODUCT: usize = 200;

    /// What repays starting a thread for one transform. Unit tests share far shorter ones.
    pub const POINTS_FOR_A_WORKER: usize = if cfg!(test) { 1 << 10 } else { 1 << 15 };

    /// A job of the first or last passes has about this many. With fewer, its runs in each row are too
    /// short for the CPU to fetch ahead.
    pub const POINTS_IN_A_BAND: usize = if cfg!(test) { 1 << 9 } else { 1 << 16 };

    /// A product of up to this many takes a few milliseconds on any back end.
    pub const BRIEF_POINTS: usize = 1 << 18;

    /// What Mulders' split costs beyond its products, as a number of limbs of the operands.
    pub const SPLIT_LIMBS: usize = 16;

    /// One transform of so many points, by passes of these radices over subtrees of so many squares.
    pub const fn transform(points: usize, radices: &[u8], squares: usize, width: usize) -> usize {
        let mut cycles = 185 + 2 * radices[0] as usize;
        let mut pass = 1;
        while pass < radices.len() {
            cycles += 16 + radices[pass] as usize;
            pass += 1;
        }
        if points > 1 << 15 {
            // Two operands' points no longer fit in the second-level cache.
            cycles += 15;
        }
        // Nor, more and more, in the third. That holds up narrower lanes less.
        cycles += points.saturating_sub(1 << 17) / if width == 8 { 4096 } else { 10_000 };
        // Small subtrees derive more twiddles.
        points / 64 * (cycles + 80 / (squares * squares))
    }

    /// A third of what it costs to check that the coefficients are close to integers.
    pub const fn checking(points: usize) -> usize {
        points / 16
    }

    /// The half product of `len` limbs that mends a wrapped one. `transform` gives the cost of the
    /// transform that it would take itself.
    pub fn mending(len: usize, on_digits: bool, transform: impl FnOnce() -> usize) -> usize {
        match len {
            12..=128 if on_digits => len * len / 4,
            ..=48 => len * len / 2,
            _ => 3 * transform() + 2 * PRODUCT,
        }
    }

    /// What mending costs beyond that product.
    pub const fn mending_passes(len: usize) -> usize {
        150 + 3 * len
    }
}

/// The weighted transform.
pub mod weighted {
    /// Its lengths are these times a power of two. A first pass of 11 or 13 takes longer than the points
    /// that it saves.
    pub const LENGTHS: [usize; 5] = [8, 9, 10, 12, 14];

    /// A length whose subtrees have fewer squares than this is slower than the next.
    pub const LEAST_SQUARES: usize = 2;

    /// From this radix on, the rows of the first pass are too many for one set of the cache.
    pub const RADIX_WITH_GAPS: usize = 9;

    /// The most points of a real node that is faster on twice as many than split again.
    pub const fn widened_points(width: usize) -> usize {
        8 * width
    }
}

/// The NTT, in half-layers of one residue.
pub mod ntt {
    /// Reading or writing a residue costs as much as this many layers of butterflies.
    pub const TRANSFER_LAYERS: usize = 2;
    /// The pointwise product and the Chinese remainder step.
    pub const POINTWISE: usize = 24;
    /// What coefficients of more than a limb add to that on four lanes.
    pub const UNEVEN_RECORDS: usize = 7;
}

/// The complex FFT with one prime, in the NTT's unit.
pub mod fft_ntt {
    /// Reading or writing a digit costs as much as this many layers of butterflies.
    pub const TRANSFER_LAYERS: usize = 2;
    /// The pointwise products, and joining the two results.
    pub const POINTWISE: usize = 24;

    /// The columns for up to 2^`digits_log` digits.
    pub fn columns(digits_log: u32) -> usize {
        1 << match digits_log {
            ..=22 => digits_log.saturating_sub(8).max(7),
            _ => 14 + (digits_log - 22) / 2,
        }
    }

    /// A pass of 13 takes longer than the rows that it saves. But without it the points may have a sixth
    /// more rows than they need, and narrow digits then take over four times the product in memory.
    pub const fn largest_odd_radix(digit_bits: usize) -> usize {
        if digit_bits < 36 { 13 } else { 11 }
    }

    /// The digits that repay a worker, if there are so many times as many for each worker.
    pub const DIGITS_FOR_A_WORKER: usize = if cfg!(test) { 1 << 9 } else { 1 << 15 };
}

/// Schönhage–Strassen, in cycles: a fixed part, and sixteenths for each limb or pair of limbs.
pub struct FermatCosts {
    butterfly: (u128, u128),
    school: (u128, u128),
    /// The longest product by the school method; longer ones take three of half the length.
    school_len: usize,
}

impl FermatCosts {
    pub fn of(backend: Backend) -> &'static Self {
        match backend.isa() {
            Isa::Avx512Ifma => &Self { butterfly: (80, 24), school: (120, 4), school_len: 96 },
            Isa::Portable | Isa::Adx | Isa::Avx2 | Isa::Neon => {
                &Self { butterfly: (60, 34), school: (60, 24), school_len: 28 }
            }
        }
    }

    pub fn butterfly(&self, len: usize) -> u128 {
        self.butterfly.0 + self.butterfly.1 * len as u128 / 16
    }

    pub fn product(&self, len: usize) -> u128 {
        if len <= self.school_len {
            self.school.0 + self.school.1 * (len * len) as u128 / 16
        } else {
            3 * self.product(len.div_ceil(2)) + self.butterfly(2 * len)
        }
    }
}

/// Work that is shared between threads, in limb products of the school method.
pub mod work {
    /// What repays starting a thread, even for the fastest kernel.
    pub const FOR_A_WORKER: usize = 1 << 22;
    /// About 15 ms: what a worker does before the host's signals are let through.
    pub const BETWEEN_SIGNALS: usize = 1 << 25;
    /// What a faster method spends on each limb of a long operand, at most.
    pub const FOR_A_LIMB: usize = 128;
}

/// The scratch of all requests up to a shape, in limbs. A test holds these against exact plans.
pub mod scratch {
    use crate::multiplier::Shape;

    /// No product of the complex FFT is longer than this, with its blocks or its mending.
    const LONGEST_FFT: usize = 800_000;

    /// The limbs of the product that one worker has in hand at once. A lopsided one goes in blocks.
    #[inline(always)]
    fn span(shape: Shape, threads: usize) -> usize {
        shape.product_len().min((34 * shape.short + 8000).saturating_mul(threads))
    }

    /// Room for the whole product, from which a window may have to be cut, and for a transform. A
    /// large one takes under 5 limbs for each of the product's, and the complex FFT or a simpler method 15.
    #[inline(always)]
    pub fn fastest(shape: Shape, threads: usize) -> usize {
        let span = span(shape, threads);
        let for_fft = 15 * span.min(LONGEST_FFT.saturating_mul(threads));
        shape.product_len() + for_fft.max(5 * span) + 400
    }

    /// Room for blocks of about a hundredth of the shorter operand.
    #[inline(always)]
    pub fn least(shape: Shape) -> usize {
        shape.short / 6 + 64
    }

    #[inline(always)]
    pub fn spectrum(shape: Shape) -> usize {
        let len = shape.product_len();
        (7 * len.min(LONGEST_FFT)).max(4 * len)
    }
}

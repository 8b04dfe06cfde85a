//! Sizes that a proof or a promise fixes, and that no tuning may move.

/// While the shorter operand has at most this many limbs, every product goes by the school method.
/// Only its kernels keep their branches and addresses independent of the operands' values.
pub const SCHOOL_ONLY: usize = 10;

/// Half products of up to this length are triangles under any tuning.
pub const TRIANGLE_ONLY: usize = 8;

/// The longest half product that has straight-line code.
pub const TRIANGLE: usize = 16;

/// The longest short operand whose columns of digits cannot overflow.
pub const DIGITS: usize = 1536;

/// The longest short operand for which the complex FFT has a length with a rounding bound.
pub const COMPLEX_FFT: usize = 350_000;

/// The longest short operand of `fft-ntt`. Its narrower digits take that beside any block of the other.
pub const FFT_NTT: usize = 1 << 27;

/// The longest products of the historical methods. Each is made within ten seconds, and
/// `cyclotomic` has no longer transform.
pub const SCHOENHAGE_1966: usize = 200_000;
pub const FUERER: usize = 200_000;
pub const BLUESTEIN_KRONECKER: usize = 200_000;
pub const TRUNCATED_KRONECKER: usize = 75_000;
pub const CYCLOTOMIC: usize = 24_463;
pub const LATTICE: usize = 200_000;
pub const RADER: usize = 200_000;

/// The shortest operand with which the NTT or the Fermat transform may be chosen. It keeps their
/// tables out of the small products, whose scratch must fit in a locker.
pub const LEAST_LARGE: usize = 1000;

/// With operands of up to this length, every request under every tuning needs less scratch than
/// a locker has. No large transform is legal so early, and the other methods take at most some
/// twenty limbs for each limb of the operands.
pub const SMALL_LIMBS: usize = 128;
/// The same for shorter operands, whose scratch fits on the stack if no operation is above them.
pub const TINY_LIMBS: usize = 40;
pub const TINY_SCRATCH: usize = 1280;

/// The longest divisor whose remainder has code that keeps it in registers.
pub const DIVISOR_IN_REGISTERS: usize = 6;
/// The longest quotient whose estimate has such code.
pub const QUOTIENT_IN_REGISTERS: usize = 7;
/// The longest row of the kernel for long division, and the longest divisor that fits in its frame.
pub const SCHOOL_DIVISOR: usize = 32;
/// The longest root whose school method fits in a frame.
pub const SCHOOL_ROOT: usize = 40;

/// The most chunks in a leaf of a conversion, for which its error bound and lengths are proved.
pub const TEXT_LEAF: usize = 64;

/// From this length on, a division or a root takes at most [`QUOTIENT_MEMORY`] times its operand.
pub const HUGE_LIMBS: usize = 1_000_000;
pub const QUOTIENT_MEMORY: usize = 6;
/// The same for a conversion to or from digits.
pub const CONVERSION_MEMORY: usize = 12;

/// From this length on, a gcd takes at most [`GCD_MEMORY`] times its longer operand.
pub const LARGE_GCD: usize = 100_000;
pub const GCD_MEMORY: usize = 24;

/// With operands of up to these lengths, the least workspace of an exact division or a gcd fits in a frame.
pub const EXACT_IN_FRAME: usize = 23;
pub const GCD_IN_FRAME: usize = 12;

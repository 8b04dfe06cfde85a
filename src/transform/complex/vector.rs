//! Vectors of complex numbers.

use crate::{
    arch::lanes::{FloatLanes, as_vectors, as_vectors_mut},
    limb::Limb,
};

/// `WIDTH` complex numbers: their real parts, then their imaginary parts.
pub type Complex<L> = [<L as FloatLanes>::Floats; 2];

pub fn as_complex<L: FloatLanes>(limbs: &[Limb]) -> &[Complex<L>] {
    as_vectors(limbs).as_chunks().0
}

pub fn as_complex_mut<L: FloatLanes>(limbs: &mut [Limb]) -> &mut [Complex<L>] {
    as_vectors_mut(limbs).as_chunks_mut().0
}

/// Repeats `body` for each index below a constant count of at most 13. The compiler leaves a loop
/// with a large body rolled, and its arrays would then live in memory.
macro_rules! unrolled {
    (for $index:ident in 0..$count:tt $body:block) => {
        unrolled!(@each $index, $count, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12)
    };
    (@each $index:ident, $count:tt, $body:block, $($value:literal)*) => {{const { assert!($count <= 13) }; $(
        if const { $value < $count } {
            let $index: usize = $value % $count;
            $body
        }
    )*}};
}

/// Runs `call` compiled for the lanes, as the kernel `name`.
macro_rules! kernel {
    ($name:ident, $lanes:ident, $call:expr) => {
        $lanes.run(
            $crate::arch::named!($name),
            #[inline(always)]
            || $call,
        )
    };
}

/// Runs `call` as a kernel with the constant `R` set to `radix`: one of those listed, or 8 if
/// there are eight lanes and the list is not marked `only`.
macro_rules! with_radix {
    ($lanes:ident, $radix:expr, only [$($listed:tt),*], $call:expr) => {
        match $radix {
            $($listed => {
                const R: usize = $listed;
                with_radix!(@kernel $listed, $lanes, $call)
            })*
            _ => unreachable!(),
        }
    };
    ($lanes:ident, $radix:expr, [$($listed:tt),*], $call:expr) => {
        match $radix {
            $($listed => {
                const R: usize = $listed;
                with_radix!(@kernel $listed, $lanes, $call)
            })*
            _ if const { L::WIDTH == 8 } => {
                const R: usize = 8;
                kernel!(radix_8, $lanes, $call)
            }
            _ => unreachable!(),
        }
    };
    (@kernel 1, $($rest:tt)*) => { kernel!(radix_1, $($rest)*) };
    (@kernel 2, $($rest:tt)*) => { kernel!(radix_2, $($rest)*) };
    (@kernel 3, $($rest:tt)*) => { kernel!(radix_3, $($rest)*) };
    (@kernel 4, $($rest:tt)*) => { kernel!(radix_4, $($rest)*) };
    (@kernel 5, $($rest:tt)*) => { kernel!(radix_5, $($rest)*) };
    (@kernel 7, $($rest:tt)*) => { kernel!(radix_7, $($rest)*) };
    (@kernel 9, $($rest:tt)*) => { kernel!(radix_9, $($rest)*) };
    (@kernel 11, $($rest:tt)*) => { kernel!(radix_11, $($rest)*) };
    (@kernel 13, $($rest:tt)*) => { kernel!(radix_13, $($rest)*) };
}
pub(in crate::transform) use {kernel, unrolled, with_radix};

pub trait ComplexLanes: FloatLanes {
    #[inline(always)]
    fn complex_zero(self) -> Complex<Self> {
        [self.fsplat(0.0); 2]
    }

    /// The other lanes are 0.
    #[inline(always)]
    fn in_first_lane(self, value: f64) -> Self::Floats {
        self.floats(self.shift_in(self.splat(value.to_bits()), self.splat(0)))
    }

    #[inline(always)]
    fn load_floats(self, bits: &[u64]) -> Self::Floats {
        self.floats(self.load(bits))
    }

    #[inline(always)]
    fn load_complex(self, bits: &[u64]) -> Complex<Self> {
        [self.load_floats(bits), self.load_floats(&bits[Self::WIDTH..])]
    }

    #[inline(always)]
    fn negated(self, a: Self::Floats) -> Self::Floats {
        // The compiler folds this form into the step that follows.
        self.fsub(self.fsplat(-0.0), a)
    }

    /// `a + b`
    #[inline(always)]
    fn sum(self, a: Complex<Self>, b: Complex<Self>) -> Complex<Self> {
        [self.fadd(a[0], b[0]), self.fadd(a[1], b[1])]
    }

    /// `a ± b`
    #[inline(always)]
    fn plus_minus(self, a: Complex<Self>, b: Complex<Self>) -> [Complex<Self>; 2] {
        [self.sum(a, b), [self.fsub(a[0], b[0]), self.fsub(a[1], b[1])]]
    }

    /// `a ± i·b`
    #[inline(always)]
    fn plus_minus_i(self, a: Complex<Self>, b: Complex<Self>) -> [Complex<Self>; 2] {
        [
            [self.fsub(a[0], b[1]), self.fadd(a[1], b[0])],
            [self.fadd(a[0], b[1]), self.fsub(a[1], b[0])],
        ]
    }

    /// `a·b`
    #[inline(always)]
    fn times(self, a: Complex<Self>, b: Complex<Self>) -> Complex<Self> {
        [
            self.neg_mul_add(a[1], b[1], self.fmul(a[0], b[0])),
            self.mul_add(a[0], b[1], self.fmul(a[1], b[0])),
        ]
    }

    /// `a` times the conjugate of `b`.
    #[inline(always)]
    fn times_conjugate(self, a: Complex<Self>, b: Complex<Self>) -> Complex<Self> {
        [
            self.mul_add(a[1], b[1], self.fmul(a[0], b[0])),
            self.neg_mul_add(a[0], b[1], self.fmul(a[1], b[0])),
        ]
    }

    /// `a·i^quarters`, exactly.
    #[inline(always)]
    fn turned(self, [re, im]: Complex<Self>, quarters: usize) -> Complex<Self> {
        match quarters % 4 {
            0 => [re, im],
            1 => [self.negated(im), re],
            2 => [self.negated(re), self.negated(im)],
            _ => [im, self.negated(re)],
        }
    }

    /// Transposes `W = WIDTH` vectors as a square matrix.
    #[inline(always)]
    fn transpose_complex<const W: usize>(self, rows: &mut [Complex<Self>; W]) {
        unrolled!(for part in 0..2 {
            let mut words = [self.splat(0); W];
            unrolled!(for row in 0..W {
                words[row] = self.bits(rows[row][part]);
            });
            self.transpose(&mut words);
            unrolled!(for row in 0..W {
                rows[row][part] = self.floats(words[row]);
            });
        });
    }
}

impl<L: FloatLanes> ComplexLanes for L {}

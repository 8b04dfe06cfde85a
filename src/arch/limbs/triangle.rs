//! Half products by the school method. Only the products of limbs on one side of the diagonal
//! count, a triangle, and they are summed column by column in straight-line code for each length.

use super::{
    native::{add_terms, add_twice},
    terms::{ALL, BELOW_DIAGONAL, DIAGONAL, terms},
};
use crate::limb::Limb;

pub const MAX_LEN: usize = 16;
/// Longer low halves are slower if they hold back their top limbs.
pub const OVERLAPPING_LEN: usize = 8;

/// Takes an output and two operands, each of its own length.
type TriangleKernel<R> = unsafe fn(*mut Limb, *const Limb, *const Limb) -> R;

/// Each length of `$kernel`, for products and for squares.
macro_rules! kernels {
    ($kernel:ident) => { kernels!($kernel: 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16) };
    ($kernel:ident: $($len:literal)*) => { [$([$kernel::<$len, false>, $kernel::<$len, true>]),*] };
}

/// Repeats `$body` with the constant `$index` as each column for which `$wanted` holds.
macro_rules! for_columns {
    ($index:ident if $wanted:expr => $body:expr) => {
        for_columns!($index, $wanted, $body; 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15
            16 17 18 19 20 21 22 23 24 25 26 27 28 29 30)
    };
    ($index:ident, $wanted:expr, $body:expr; $($value:literal)*) => {$({
        const $index: usize = $value;
        if const { $wanted } {
            $body;
        }
    })*};
}

/// Writes the low half of `u × v`. The same slice twice is a square.
#[inline(always)]
pub fn low(half: &mut [Limb], u: &[Limb], v: &[Limb]) {
    assert!(u.len() == half.len() && v.len() == half.len());
    // SAFETY: all three have that length.
    unsafe { low_at(half.as_mut_ptr(), u.as_ptr(), v.as_ptr(), half.len()) }
}

/// As [`low`], on pointers.
///
/// # Safety
///
/// Each must be valid for `len` limbs. Only the top three limbs of `half` may overlap an operand,
/// and only if `len` is at most [`OVERLAPPING_LEN`].
#[inline(always)]
pub unsafe fn low_at(half: *mut Limb, u: *const Limb, v: *const Limb, len: usize) {
    let kernels: &[[TriangleKernel<()>; 2]; MAX_LEN] = const { &kernels!(low_of) };
    // SAFETY: passed on from the caller.
    unsafe { kernels[len - 1][usize::from(u == v)](half, u, v) }
}

/// Writes an estimate of the high half and returns the limb below it. Read as one number, they are
/// too small by less than n, the length.
///
/// The columns up to n − 3 are left out. Column k is at most (k + 1)(B − 1)², so they sum to less
/// than (n − 2)·B^(n−1), and the limb dropped from column n − 2 is below B^(n−1) as well.
#[inline(always)]
pub fn high(half: &mut [Limb], u: &[Limb], v: &[Limb]) -> Limb {
    assert!(u.len() == half.len() && v.len() == half.len());
    let kernels: &[[TriangleKernel<Limb>; 2]; MAX_LEN] = const { &kernels!(high_of) };
    let kernel = kernels[half.len() - 1][usize::from(u.as_ptr() == v.as_ptr())];
    // SAFETY: all three have the kernel's length.
    unsafe { kernel(half.as_mut_ptr(), u.as_ptr(), v.as_ptr()) }
}

unsafe fn low_of<const N: usize, const SQUARE: bool>(
    half: *mut Limb,
    u: *const Limb,
    v: *const Limb,
) {
    // SAFETY: a kernel's contract. The top limbs wait in `top` until the operands are read.
    unsafe {
        let (u, v): (&[Limb; N], &[Limb; N]) = (&*u.cast(), &*v.cast());
        let held = if N <= OVERLAPPING_LEN { 3 } else { 1 };
        let (mut sum, mut top) = (Sum::default(), [0; 3]);
        for_columns!(INDEX if INDEX + 1 < N => {
            let limb = sum.column::<N, INDEX, SQUARE>(u, v);
            if INDEX + held < N { *half.add(INDEX) = limb } else { top[(INDEX + 3 - N) % 3] = limb }
        });
        // The last column's carries fall away.
        let terms = u.iter().zip(v.iter().rev()).map(|(u, v)| u.wrapping_mul(*v));
        top[2] = terms.fold(sum.0[0], Limb::wrapping_add);
        for at in N.saturating_sub(held)..N {
            *half.add(at) = top[at + 3 - N];
        }
    }
}

unsafe fn high_of<const N: usize, const SQUARE: bool>(
    half: *mut Limb,
    u: *const Limb,
    v: *const Limb,
) -> Limb {
    // SAFETY: a kernel's contract.
    let (half, u, v) = unsafe { (&mut *half.cast::<[Limb; N]>(), &*u.cast(), &*v.cast()) };
    let (mut sum, mut guard) = (Sum::default(), 0);
    for_columns!(INDEX if INDEX + 2 >= N && INDEX + 1 < 2 * N => {
        let limb = sum.column::<N, INDEX, SQUARE>(u, v);
        *INDEX.checked_sub(N).map_or(&mut guard, |index| &mut half[index]) = limb;
    });
    half[N - 1] = sum.0[0];
    guard
}

/// Three limbs: enough for a column and the carry into it.
#[derive(Clone, Copy, Default)]
struct Sum([Limb; 3]);

impl Sum {
    /// Adds all u[i]·v[j] with i + j = `INDEX`, and shifts the lowest limb out.
    #[inline(always)]
    fn column<const N: usize, const INDEX: usize, const SQUARE: bool>(
        &mut self,
        u: &[Limb; N],
        v: &[Limb; N],
    ) -> Limb {
        if !SQUARE {
            add_terms::<N, INDEX, ALL>(&mut self.0, u, v);
        } else {
            if const { terms(N, INDEX, BELOW_DIAGONAL).1 > 0 } {
                let mut below = Self::default();
                add_terms::<N, INDEX, BELOW_DIAGONAL>(&mut below.0, u, u);
                add_twice(&mut self.0, below.0);
            }
            add_terms::<N, INDEX, DIAGONAL>(&mut self.0, u, u);
        }
        let [low, middle, top] = self.0;
        self.0 = [middle, top, 0];
        low
    }
}

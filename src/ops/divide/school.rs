//! Long division by a divisor of a few dozen limbs. It shifts the dividend into a stack frame a piece
//! at a time, so it needs no other memory, however long the dividend is.

use super::{
    estimate::{ShortReciprocal, joined, top_pair, write_shifted},
    rows::Rows,
};
use crate::{
    arch::Backend, limb::Limb, memory, nat, ops::dividend::Dividend, tuning::limits::SCHOOL_DIVISOR,
};

/// The limbs of the quotient that one piece gives.
const PIECE: usize = 192;
/// The shifted divisor, a piece of the dividend below the remainder so far, and a piece of a quotient
/// that the caller has no place for.
const BUFFERS: [usize; 3] = [SCHOOL_DIVISOR, PIECE + SCHOOL_DIVISOR, PIECE];
const FRAME: usize = BUFFERS[0] + BUFFERS[1] + BUFFERS[2];

/// As [`divrem`](super::divrem), for a divisor of 3 to [`SCHOOL_DIVISOR`] limbs.
#[inline(never)]
pub fn divide(backend: Backend, quotient: Option<&mut [Limb]>, mut n: Dividend<'_>, d: &[Limb]) {
    memory::in_this_frame::<FRAME, _>(
        #[inline(always)]
        |frame| {
            let ([shifted, w, spare], _) = memory::carve(frame, BUFFERS);
            let (shifted, quotient) = (&mut shifted[..d.len()], quotient.unwrap_or_default());
            let (rows, shift) = prepare(backend, shifted, d);
            let number = (n.limbs(), shift);
            let left = all_but_last_piece(backend, &rows, [quotient, spare, w], number, shifted, 0);
            let found = if quotient.is_empty() { spare } else { quotient };
            rows.divide(&mut found[..left], &mut w[..left + d.len()], shifted);
            if let Some(place) = n.remainder(d.len()) {
                nat::shr(backend, place, &w[..d.len()], shift);
            }
        },
    );
}

/// Writes an estimate of the quotient by [truncated](super::truncated) rows, and returns its guard. The
/// quotient or the divisor is shorter than [`SCHOOL_DIVISOR`], and both have at least three limbs.
#[inline(never)]
pub fn estimate(backend: Backend, quotient: &mut [Limb], n: &[Limb], d: &[Limb]) -> Limb {
    memory::in_this_frame::<{ BUFFERS[0] + BUFFERS[1] }, _>(
        #[inline(always)]
        |frame| {
            let (shifted, w) = frame.split_at_mut(SCHOOL_DIVISOR);
            let shifted = &mut shifted[..d.len().min(quotient.len() + 1)];
            let (rows, shift) = prepare(backend, shifted, d);
            let (places, unread) = ([&mut *quotient, &mut [], &mut *w], shifted.len() - 2);
            let left = all_but_last_piece(backend, &rows, places, (n, shift), shifted, unread);
            rows.estimate(quotient, left, w, shifted)
        },
    )
}

/// Writes the top limbs of `d`, shifted until its top bit is set. Returns their rows, and the shift.
#[inline(always)]
fn prepare(backend: Backend, shifted: &mut [Limb], d: &[Limb]) -> (Rows, u32) {
    let [third, second, top] = *d.last_chunk().expect("it has three limbs");
    let shift = (top | 1).leading_zeros();
    let reciprocal =
        ShortReciprocal::new(top_pair(&[joined(second, third, shift), joined(top, second, shift)]));
    write_shifted(backend, shifted, (d, shift), d.len() - shifted.len());
    (Rows::with(backend, reciprocal, shifted), shift)
}

/// Divides the top limbs of `n << shift` by `d`, down to the last piece, which it only brings down into
/// `w`, but for its lowest `unread` limbs. Returns the limbs of the quotient that are still to be found.
/// If `quotient` is empty, its limbs go to `spare`.
#[inline(always)]
fn all_but_last_piece(
    backend: Backend,
    rows: &Rows,
    [quotient, spare, w]: [&mut [Limb]; 3],
    (n, shift): (&[Limb], u32),
    d: &[Limb],
    unread: usize,
) -> usize {
    let qn = if quotient.is_empty() { n.len() - d.len() + 1 } else { quotient.len() };
    // Limb i of the dividend has the place i − `tail` − `start` in `w`.
    let (tail, mut start) = (n.len() + 1 - qn - d.len(), (qn - 1) / PIECE * PIECE);
    let skipped = |start: usize| if start == 0 { unread } else { 0 };
    let (from, top) = (skipped(start), qn - start + d.len() - 1);
    w[top] = write_shifted(backend, &mut w[from..top], (n, shift), tail + start + from);
    let mut found = match quotient.get_mut(start..qn) {
        Some(found) => found,
        None => &mut spare[..qn - start],
    };
    let mut left = rows.try_top_limb(found, w, d);
    while start > 0 {
        rows.divide(&mut found[..left], &mut w[..left + d.len()], d);
        w.copy_within(..d.len(), PIECE);
        (start, left) = (start - PIECE, PIECE);
        let from = skipped(start);
        write_shifted(backend, &mut w[from..PIECE], (n, shift), tail + start + from);
        found = match quotient.get_mut(start..start + PIECE) {
            Some(found) => found,
            None => &mut *spare,
        };
    }
    left
}

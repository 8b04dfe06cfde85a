//! Long division by a divisor of a few dozen limbs. It shifts the dividend into a stack frame a piece
//! at a time, so it needs no other memory, however long the dividend is.

use super::{
    estimate::{normalising_shift, write_shifted},
    rows::RowDivisor,
};
use crate::{
    arch::Backend, limb::Limb, memory, nat, ops::dividend::Dividend, tuning::limits::SCHOOL_DIVISOR,
};

/// The limbs of the quotient that one piece gives.
const PIECE: usize = 192;
/// The divisor's complement, the shifted divisor, a piece of the dividend below the remainder so far,
/// and a piece of a quotient that the caller has no place for.
const FRAME: usize = 3 * SCHOOL_DIVISOR + 2 * PIECE;

/// As [`divrem`](super::divrem), for a divisor of 3 to [`SCHOOL_DIVISOR`] limbs.
#[inline(never)]
pub fn divide(
    backend: Backend,
    mut quotient: Option<&mut [Limb]>,
    n: &mut Dividend<'_>,
    d: &[Limb],
) {
    memory::in_this_frame::<FRAME, _>(
        #[inline(always)]
        |frame| {
            let (dn, shift, limbs) = (d.len(), normalising_shift(d), n.limbs());
            let (room, frame) = frame.split_first_chunk_mut().expect("the frame has room");
            let ([shifted, w], spare) = memory::carve(frame, [dn, PIECE + dn]);
            let rows = RowDivisor::shifting(backend, (room, shifted), (d, shift));

            let qn = limbs.len() - dn + 1;
            let mut piece = (qn - 1) / PIECE * PIECE..qn;
            let top = limbs.len() - piece.start;
            w[top] = write_shifted(backend, &mut w[..top], (limbs, shift), piece.start);
            loop {
                let found = match &mut quotient {
                    Some(quotient) => &mut quotient[piece.clone()],
                    None => &mut spare[..piece.len()],
                };
                let left =
                    if piece.end == qn { rows.try_top_limb(found, w, shifted) } else { PIECE };
                rows.divide(&mut found[..left], &mut w[..left + dn], shifted);
                if piece.start == 0 {
                    break;
                }
                piece = piece.start - PIECE..piece.start;
                w.copy_within(..dn, PIECE);
                write_shifted(backend, &mut w[..PIECE], (limbs, shift), piece.start);
            }
            if let Some(place) = n.remainder(dn) {
                nat::shr(backend, place, &w[..dn], shift);
            }
        },
    );
}

//! Moduli `m = k·2^s ± c`, with `k` and `c` of one limb, whose reduction takes linear time.
//!
//! To reduce a number `t`, divide it by `k·2^s`, which takes a shift and a division by one limb.
//! With that quotient `q` and remainder `r`, `t − q·m = r ∓ q·c`. Its magnitude is at most `t`,
//! since `c < k·2^s`, and it is shorter by nearly the length of `m`. The step is repeated on the
//! magnitude, with the sign kept apart, until `q` is 0. (Crandall and Pomerance, *Prime Numbers*,
//! section 9.2.3.)

use crate::{
    arch::Backend,
    limb::Limb,
    nat::{self, LimbDivisor, Wrap, WrapModulus},
    plan::{Context, next_len},
    transform::complex::weighted::WeightedModulus,
};

/// From this length on, each step takes at least two limbs off.
const LEAST_LIMBS: usize = 4;

#[derive(Clone, Copy, Debug)]
pub struct Special {
    /// `None` for 1.
    k: Option<LimbDivisor>,
    shift: usize,
    c: Limb,
    /// Whether `c` is subtracted.
    is_minus: bool,
}

impl Special {
    /// The form of `m`, whose top limb is not zero, if it has one.
    #[inline]
    pub fn of(m: &[Limb]) -> Option<Self> {
        if m.len() < LEAST_LIMBS {
            return None;
        }
        // The limbs between `c` and `k` are all zeros if `c` is added, and all ones if it is
        // subtracted.
        let (filler, [middle @ .., second, top]) = (m[1], &m[1..]) else { return None };
        let is_minus = filler == Limb::MAX && m[0] != 0;
        if !(is_minus || filler == 0) || middle.iter().any(|&limb| limb != filler) {
            return None;
        }
        let head = (u128::from(*top) << 64 | u128::from(*second)).wrapping_add(is_minus.into());
        // A head that wraps to 0 stands for 2^128.
        let zeros = head.trailing_zeros();
        let k = Limb::try_from(head.checked_shr(zeros).unwrap_or(1)).ok()?;
        Some(Self {
            k: (k > 1).then(|| LimbDivisor::new(k)),
            shift: 64 * (m.len() - 2) + zeros as usize,
            c: if is_minus { m[0].wrapping_neg() } else { m[0] },
            is_minus,
        })
    }

    /// Whether a step divides by `k`.
    pub fn divides(&self) -> bool {
        self.k.is_some()
    }

    /// The form for a weighted transform, if `c` is 1.
    #[inline(always)]
    pub fn for_weights(&self) -> Option<WeightedModulus> {
        let wrap = if self.is_minus { Wrap::Cyclic } else { Wrap::Negacyclic };
        (self.c == 1).then(|| WeightedModulus {
            k: self.k.map_or(1, LimbDivisor::value),
            n: self.shift,
            wrap,
        })
    }

    /// The form for a wrap-around product, if it is B^n ± 1 for an `n` at which that is fast.
    #[inline(always)]
    pub fn for_wrapping(&self, context: &Context<'_>) -> Option<WrapModulus> {
        let WeightedModulus { k, n: bits, wrap } = self.for_weights()?;
        let (n, is_plain) = (bits / 64, k == 1 && bits.is_multiple_of(64));
        let next_len = if wrap == Wrap::Cyclic { next_len::cyclic } else { next_len::negacyclic };
        let pays =
            is_plain && context.tuning.prefers_wrapping(n) && next_len(context.backend, n) == n;
        pays.then_some(WrapModulus { wrap, n })
    }

    /// Divides by `k` in place, and returns the remainder.
    #[inline(always)]
    pub fn divide_by_k(&self, number: &mut [Limb]) -> Limb {
        self.k.map_or(0, |k| nat::divrem_1_assign(number, k))
    }

    /// The scratch for numbers of `len` limbs, and a modulus of `n`.
    pub fn scratch_len(len: usize, n: usize) -> usize {
        len - n + 2
    }

    /// Leaves the least residue in the low limbs of `t`, which is at least as long as `m`.
    pub fn reduce(&self, backend: Backend, t: &mut [Limb], m: &[Limb], scratch: &mut [Limb]) {
        let (at, bit) = (self.shift / 64, (self.shift % 64) as u32);
        let (mut len, mut is_negative) = (t.len(), false);
        while len > at {
            let q = &mut scratch[..len - at];
            nat::shr(backend, q, &t[at..len], bit);
            let rest = self.divide_by_k(q);
            let q = nat::trimmed(q);
            if q.is_empty() {
                break;
            }
            len = len.min((at + 2).max(q.len() + 1) + 1);
            let top = [t[at] & !(Limb::MAX << bit) | rest << bit, rest.unbounded_shr(64 - bit)];
            for (index, limb) in t[at..len].iter_mut().enumerate() {
                *limb = top.get(index).copied().unwrap_or(0);
            }
            let r = &mut t[..len];
            let overflow = match (self.c, self.is_minus) {
                (0, _) => 0,
                (1, true) => nat::add_assign(backend, r, q),
                (1, false) => nat::sub_assign(backend, r, q),
                (c, true) => nat::addmul_1(backend, r, q, c),
                (c, false) => nat::submul_1(backend, r, q, c),
            };
            if overflow != 0 {
                debug_assert!(overflow == 1 && !self.is_minus);
                nat::negate(r);
                is_negative = !is_negative;
            }
        }
        // The magnitude is now below k·2^s, which is at most m + c.
        debug_assert!(nat::trimmed(&t[..len]).len() <= m.len());
        let t = &mut t[..m.len()];
        if is_negative && !nat::trimmed(t).is_empty() {
            nat::sub_from(backend, t, m);
        } else if nat::compare(t, m).is_ge() {
            nat::sub_assign(backend, t, m);
        }
    }
}

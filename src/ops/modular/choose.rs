//! Chooses the ring for a power, states its bounds, and runs it.

use super::{
    Known, Power, direct, even, montgomery, one_limb, registers,
    residues::{ResidueForm, ResidueRing},
    short,
    special::Special,
    weighted::WeightedForm,
};
use crate::{
    arch::{
        Backend,
        lanes::DigitKernels,
        limbs::negated_inverse,
        montgomery::{
            digits::{DigitSizes, MAX_LIMBS},
            limbs::{Reducer, SHORT_LIMBS, Short},
        },
    },
    limb::Limb,
    memory::LOCKER_LIMBS,
    nat,
    plan::{Bounds, Context},
    tuning::powers,
    workspace::Workspace,
};

/// How a power is made.
#[derive(Clone, Copy)]
pub struct Choice {
    /// The factors of 2 that are split off the modulus.
    twos: usize,
    /// The limbs of what remains of it, and how residues are reduced modulo that.
    len: usize,
    reduction: Reduction,
}

#[derive(Clone, Copy)]
enum Reduction {
    InFrame(InFrame),
    /// Residues are vectors of digits if their sizes are given, and otherwise limbs.
    Montgomery(Option<DigitSizes>),
    Direct(Option<Special>),
    Weighted(WeightedForm),
}

/// A reduction for so short a modulus that the whole power needs no workspace.
#[derive(Clone, Copy)]
pub enum InFrame {
    OneLimb,
    Registers,
    ShortMontgomery,
    ShortDivision,
}

impl Choice {
    /// The top limb of the modulus is not zero.
    #[inline(always)]
    pub fn new(context: Context<'_>, power: Power<'_>, modulus: &[Limb]) -> Self {
        Self::on(DigitKernels::of(context.backend), context, power, modulus)
    }

    /// The same with any kernels for digits, so that tests can pass emulated ones.
    #[inline(always)]
    pub(super) fn on(
        kernels: Option<DigitKernels>,
        context @ Context { tuning, .. }: Context<'_>,
        power: Power<'_>,
        modulus: &[Limb],
    ) -> Self {
        let (n, steps) = (modulus.len(), power.exponent.steps());
        if n == 1 {
            return Self { twos: 0, len: 1, reduction: Reduction::InFrame(InFrame::OneLimb) };
        }
        if let Some(form) = preferred_form(modulus) {
            let weighted = WeightedForm::of(context, form, n, steps);
            let reduction = weighted.map_or(Reduction::Direct(Some(form)), Reduction::Weighted);
            return Self { twos: 0, len: n, reduction };
        }
        let (mut bits, mut twos) = (nat::bit_len(modulus), 0);
        if modulus[0].is_multiple_of(2) {
            let zeros = low_zero_bits(modulus);
            if tuning.prefers_split((bits - zeros).div_ceil(64), zeros.div_ceil(64), steps) {
                (bits, twos) = (bits - zeros, zeros);
            }
        }
        let (len, is_odd) = (bits.div_ceil(64), twos > 0 || modulus[0] % 2 == 1);
        let is_montgomery = is_odd && tuning.prefers_montgomery(len, steps);
        let kernels = kernels.filter(|_| tuning.prefers_montgomery_digits(len, steps));
        let reduction = match (is_montgomery, kernels, short::takes(power, len)) {
            _ if len == 1 => Reduction::InFrame(InFrame::OneLimb),
            (_, _, true) if is_odd && powers::prefers_registers(len, steps) => {
                Reduction::InFrame(InFrame::Registers)
            }
            (true, Some(kernels), _) => Reduction::Montgomery(DigitSizes::new(kernels, bits)),
            (true, None, true) => Reduction::InFrame(InFrame::ShortMontgomery),
            (true, None, false) => Reduction::Montgomery(None),
            (false, _, true) => Reduction::InFrame(InFrame::ShortDivision),
            (false, _, false) => Reduction::Direct(None),
        };
        Self { twos, len, reduction }
    }

    /// The reduction, if the whole power needs no workspace.
    #[inline(always)]
    pub(super) fn in_frame(&self) -> Option<InFrame> {
        match self.reduction {
            Reduction::InFrame(method) if self.twos == 0 => Some(method),
            _ => None,
        }
    }
}

/// The special form of a modulus, if reducing by that beats Montgomery's reduction.
#[inline(always)]
fn preferred_form(modulus: &[Limb]) -> Option<Special> {
    let n = modulus.len();
    if !powers::prefers_form(n, false) || modulus[0] == 0 {
        return None;
    }
    Special::of(modulus).filter(|form| powers::prefers_form(n, form.divides()))
}

/// The form of residues is that of the longest powers. But a prepared modulus cannot divide by its odd part,
/// so it is split only for Montgomery's reduction. That ends where its digits do, so that its scratch is short.
pub fn residue_form(
    kernels: Option<DigitKernels>,
    context: Context<'_>,
    modulus: &[Limb],
) -> ResidueForm {
    let (n, steps, tuning) = (modulus.len(), usize::MAX, context.tuning);
    if let Some(form) = preferred_form(modulus) {
        let weighted = WeightedForm::of(context, form, n, steps);
        return ResidueForm::new(weighted.map_or(ResidueRing::Least, ResidueRing::Weighted), 0, n);
    }
    let twos = low_zero_bits(modulus);
    let bits = nat::bit_len(modulus) - twos;
    let len = bits.div_ceil(64);
    if len > MAX_LIMBS || !tuning.prefers_montgomery(len, steps) {
        return ResidueForm::new(ResidueRing::Least, 0, n);
    }
    let limb = |at: usize| modulus.get(twos / 64 + at).copied().unwrap_or(0);
    let low = [0, 1].map(|at| (nat::low_two(&[limb(at), limb(at + 1)]) >> (twos % 64)) as Limb);
    let kernels = kernels.filter(|_| tuning.prefers_montgomery_digits(len, steps));
    let ring = match kernels.and_then(|kernels| DigitSizes::new(kernels, bits)) {
        _ if len == 1 => ResidueRing::OneLimb { inverse: negated_inverse(low[0]).wrapping_neg() },
        Some(sizes) => ResidueRing::Digits(sizes),
        None if len <= SHORT_LIMBS => {
            ResidueRing::Short(Short::new(context.backend, len, Reducer::inverse_of(&low)))
        }
        None => ResidueRing::Limbs { inverse: Reducer::inverse_of(&low) },
    };
    ResidueForm::new(ring, twos, len)
}

#[inline(always)]
fn low_zero_bits(modulus: &[Limb]) -> usize {
    let lowest = nat::low_zeros(modulus);
    64 * lowest + modulus[lowest].trailing_zeros() as usize
}

impl InFrame {
    /// Writes the least residue, as long as the modulus.
    #[inline(always)]
    pub(super) fn run(self, backend: Backend, result: &mut [Limb], power: Power<'_>, m: &[Limb]) {
        match self {
            Self::OneLimb => result[0] = one_limb::power(power.base, power.exponent, m[0]),
            Self::Registers => registers::power(result, power, m),
            Self::ShortMontgomery => short::by_montgomery(backend, result, power, m),
            Self::ShortDivision => short::by_division(result, power, m),
        }
    }
}

impl Choice {
    /// The bounds of [`run`](Self::run), for a modulus of `n` limbs. Montgomery's reduction on
    /// digits and the weighted transform need long tables, so a power that is short of memory divides instead.
    pub fn bounds(
        &self,
        context: &Context<'_>,
        power: Power<'_>,
        n: usize,
        known: Option<Known<'_>>,
    ) -> Bounds {
        let direct = |form| direct::bounds(context, power, self.len, form, self.usable(known));
        let odd = match self.reduction {
            Reduction::InFrame(_) => Bounds::default(),
            Reduction::Direct(form) => direct(form),
            Reduction::Weighted(form) => Bounds {
                least: direct(Some(form.special)).least,
                ..form.power_bounds(context, power, n)
            },
            Reduction::Montgomery(digits) => {
                match montgomery::bounds(context, power, self.len, digits) {
                    bounds if bounds.least <= LOCKER_LIMBS => bounds,
                    bounds => Bounds { least: bounds.least.min(direct(None).least), ..bounds },
                }
            }
        };
        if self.twos == 0 { odd } else { odd.then(even::bounds(context, power, self.twos)) + n }
    }

    /// A divisor that was prepared for the whole modulus cannot divide by its odd part.
    fn usable<'k>(&self, known: Option<Known<'k>>) -> Option<Known<'k>> {
        known.filter(|_| self.twos == 0)
    }

    /// Writes the least residue, as long as the modulus.
    pub fn run(
        &self,
        mut space: Workspace<'_>,
        result: &mut [Limb],
        power: Power<'_>,
        modulus: &[Limb],
        known: Option<Known<'_>>,
    ) {
        let (backend, known) = (space.backend(), self.usable(known));
        let odd = match self.twos {
            0 => modulus,
            twos => even::odd_part(backend, space.take(modulus.len()), modulus, twos),
        };
        let (residue, room) = (&mut result[..odd.len()], space.left());
        match self.reduction {
            Reduction::InFrame(ring) => ring.run(backend, residue, power, odd),
            Reduction::Montgomery(digits)
                if room >= montgomery::bounds(space.context, power, self.len, digits).least =>
            {
                montgomery::run(space.lend(), residue, power, odd, digits);
            }
            Reduction::Montgomery(_) => {
                direct::run(space.lend(), residue, power, odd, (None, known))
            }
            Reduction::Weighted(ref form)
                if room >= form.power_bounds(space.context, power, self.len).least =>
            {
                form.raise(space.lend(), residue, power, odd);
            }
            Reduction::Weighted(WeightedForm { special, .. }) => {
                direct::run(space.lend(), residue, power, odd, (Some(special), known))
            }
            Reduction::Direct(form) => {
                direct::run(space.lend(), residue, power, odd, (form, known))
            }
        }
        if self.twos > 0 {
            even::finish(space, result, power, odd, self.twos);
        }
    }
}

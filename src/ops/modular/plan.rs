//! Chooses the ring for a power, and sizes it.

use super::{
    Known, Power, direct::Direct, even::TwoPart, montgomery::Montgomery, one_limb, short,
    special::Special,
};
use crate::{
    arch::{Backend, lanes::DigitKernels, montgomery::digits::Layout},
    limb::Limb,
    plan::Context,
    tuning::powers,
};

/// How a power is made.
#[derive(Clone, Copy)]
pub struct Choice {
    /// The factors of 2 that are split off the modulus. The rest is for what remains.
    twos: usize,
    len: usize,
    method: Method,
}

#[derive(Clone, Copy)]
enum Method {
    Unplanned(Unplanned),
    /// On digits, or else on limbs.
    Montgomery(Option<Layout>),
    Direct(Option<Special>),
}

/// A method that needs no scratch.
#[derive(Clone, Copy)]
pub enum Unplanned {
    OneLimb,
    ShortMontgomery,
    ShortDivision,
}

impl Choice {
    /// The top limb of the modulus is not zero.
    #[inline(always)]
    pub fn new(context: Context<'_>, power: Power<'_>, modulus: &[Limb]) -> Self {
        Self::on(DigitKernels::of(context.backend), context, power, modulus)
    }

    /// The same with any kernels for digits.
    #[inline(always)]
    pub(super) fn on(
        kernels: Option<DigitKernels>,
        Context { tuning, .. }: Context<'_>,
        power: Power<'_>,
        modulus: &[Limb],
    ) -> Self {
        let (n, steps) = (modulus.len(), power.exponent.steps());
        if n == 1 {
            return Self { twos: 0, len: 1, method: Method::Unplanned(Unplanned::OneLimb) };
        }
        if powers::prefers_form(n, false)
            && modulus[0] != 0
            && let Some(form) = Special::of(modulus)
            && powers::prefers_form(n, form.divides())
        {
            return Self { twos: 0, len: n, method: Method::Direct(Some(form)) };
        }
        let (mut bits, mut twos) = (64 * n - modulus[n - 1].leading_zeros() as usize, 0);
        if modulus[0].is_multiple_of(2) {
            let lowest = modulus.iter().take_while(|&&limb| limb == 0).count();
            let zeros = 64 * lowest + modulus[lowest].trailing_zeros() as usize;
            if tuning.prefers_split((bits - zeros).div_ceil(64), zeros.div_ceil(64), steps) {
                (bits, twos) = (bits - zeros, zeros);
            }
        }
        let (len, is_odd) = (bits.div_ceil(64), twos > 0 || modulus[0] % 2 == 1);
        let is_montgomery = is_odd && tuning.prefers_montgomery(len, steps);
        let kernels = kernels.filter(|_| tuning.prefers_montgomery_digits(len, steps));
        let method = match (is_montgomery, kernels, short::takes(power, len)) {
            _ if len == 1 => Method::Unplanned(Unplanned::OneLimb),
            (true, Some(kernels), _) => Method::Montgomery(Layout::new(kernels, bits)),
            (true, None, true) => Method::Unplanned(Unplanned::ShortMontgomery),
            (true, None, false) => Method::Montgomery(None),
            (false, _, true) => Method::Unplanned(Unplanned::ShortDivision),
            (false, _, false) => Method::Direct(None),
        };
        Self { twos, len, method }
    }

    /// The method, if the whole power needs no plan.
    #[inline(always)]
    pub(super) fn unplanned(&self) -> Option<Unplanned> {
        match self.method {
            Method::Unplanned(method) if self.twos == 0 => Some(method),
            _ => None,
        }
    }
}

impl Unplanned {
    /// Writes the least residue, as long as the modulus.
    #[inline(always)]
    pub(super) fn run(self, backend: Backend, result: &mut [Limb], power: Power<'_>, m: &[Limb]) {
        match self {
            Self::OneLimb => result[0] = one_limb::power(power.base, power.exponent, m[0]),
            Self::ShortMontgomery => short::by_montgomery(backend, result, power, m),
            Self::ShortDivision => short::by_division(result, power, m),
        }
    }
}

/// The plan for one power.
pub struct PowerPlan<'a> {
    modulus: &'a [Limb],
    /// For an even modulus that is split. The steps are then for its odd part.
    two_part: Option<TwoPart<'a>>,
    steps: Steps<'a>,
}

enum Steps<'a> {
    Unplanned(Unplanned, Backend, Power<'a>),
    Montgomery(Montgomery<'a>),
    Direct(Direct<'a>),
}

impl<'a> PowerPlan<'a> {
    /// The choice is for this power and this modulus.
    // Out of line, so that the plans which it compares have left the stack before the run.
    #[inline(never)]
    pub fn new(
        context: Context<'a>,
        Choice { twos, len, method }: Choice,
        power: Power<'a>,
        modulus: &'a [Limb],
        known: Option<Known<'a>>,
    ) -> Self {
        let (context, known) =
            if twos > 0 { (context.beside(modulus.len()), None) } else { (context, known) };
        let direct = |form| Steps::Direct(Direct::new(context, power, len, form, known));
        let steps = match method {
            Method::Unplanned(method) => Steps::Unplanned(method, context.backend, power),
            Method::Montgomery(digits) => match Montgomery::new(context, power, len, digits) {
                plan if plan.scratch_len <= context.budget => Steps::Montgomery(plan),
                // The table for digits is long, and a division needs none.
                _ => direct(None),
            },
            Method::Direct(form) => direct(form),
        };
        Self { modulus, two_part: (twos > 0).then(|| TwoPart::new(context, power, twos)), steps }
    }

    #[inline(always)]
    pub fn scratch_len(&self) -> usize {
        let steps = match &self.steps {
            Steps::Unplanned(..) => 0,
            Steps::Montgomery(plan) => plan.scratch_len,
            Steps::Direct(plan) => plan.scratch_len,
        };
        let two_part = self.two_part.as_ref();
        two_part.map_or(steps, |part| self.modulus.len() + steps.max(part.scratch_len))
    }

    /// Writes the least residue, as long as the modulus.
    pub fn run(&self, result: &mut [Limb], scratch: &mut [Limb]) {
        let Some(two_part) = &self.two_part else {
            return self.steps.run(result, self.modulus, scratch);
        };
        let (room, scratch) = scratch.split_at_mut(self.modulus.len());
        let odd = two_part.odd_part(room, self.modulus);
        self.steps.run(&mut result[..odd.len()], odd, scratch);
        two_part.run(result, odd, scratch);
    }
}

impl Steps<'_> {
    fn run(&self, result: &mut [Limb], modulus: &[Limb], scratch: &mut [Limb]) {
        match self {
            &Self::Unplanned(method, backend, power) => method.run(backend, result, power, modulus),
            Self::Montgomery(plan) => plan.run(result, modulus, scratch),
            Self::Direct(plan) => plan.run(result, modulus, scratch),
        }
    }
}

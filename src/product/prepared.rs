//! An operand that is transformed once and then multiplies many others, in two transforms each
//! rather than three.

use crate::{
    algorithm::{Algorithm, complex_fft, ntt::Sections},
    dispatch::{self, Auto},
    error::Error,
    limb::Limb,
    memory::{self, Headed},
    multiplier::{Operands, Shape},
};

/// The operand's limbs, followed by its transform if it has one.
pub struct Prepared(pub Headed<Contents>);

#[derive(Clone, Copy)]
pub struct Contents {
    len: usize,
    transform: Option<Transform>,
}

#[derive(Clone, Copy)]
enum Transform {
    Complex(complex_fft::prepared::Plan),
    Ntt(Sections),
}

impl Prepared {
    /// Prepares `v` for operands of about `expected` limbs. Where no transform pays, or there is no
    /// memory for one, it only copies `v`.
    pub fn new(v: &[Limb], expected: usize) -> Result<Self, Error> {
        Transform::suiting(v.len(), expected)
            .and_then(|transform| Self::transformed(v, transform, expected).ok())
            .map_or_else(|| Self::copied(v, None, 0), Ok)
    }

    fn copied(v: &[Limb], transform: Option<Transform>, stored_len: usize) -> Result<Self, Error> {
        let mut memory = Headed::new(Contents { len: v.len(), transform }, v.len() + stored_len)?;
        memory.limbs_mut()[..v.len()].copy_from_slice(v);
        Ok(Self(memory))
    }

    fn transformed(v: &[Limb], transform: Transform, expected: usize) -> Result<Self, Error> {
        let (stored_len, scratch_len) = match transform {
            Transform::Complex(plan) => (plan.stored_len(), plan.scratch_len(expected)),
            Transform::Ntt(sections) => (sections.stored_len(), sections.scratch_len()),
        };
        if Headed::<Contents>::total_len(v.len() + stored_len) + scratch_len
            > memory::scratch_budget()
        {
            return Err(Error::OutOfMemory);
        }
        let mut prepared = Self::copied(v, Some(transform), stored_len)?;
        let stored = &mut prepared.0.limbs_mut()[v.len()..];
        match transform {
            Transform::Complex(plan) => plan.prepare(stored, v),
            Transform::Ntt(sections) => {
                memory::with_scratch(sections.prepare_scratch_len(), |scratch| {
                    sections.prepare(Auto::current().backend, stored, v, scratch);
                })?
            }
        }
        Ok(prepared)
    }

    pub fn operand(&self) -> &[Limb] {
        &self.0.limbs()[..self.0.head().len]
    }

    /// Writes `u` times the operand. Neither is empty.
    pub fn mul(&self, product: &mut [Limb], u: &[Limb]) -> Result<(), Error> {
        let done =
            self.0.head().transform.and_then(|transform| self.mul_stored(transform, product, u));
        done.map_or_else(|| dispatch::mul(product, Operands::product(u, self.operand())), Ok)
    }

    /// Declines if `u` suits the transform badly or there is no memory to use it.
    fn mul_stored(&self, transform: Transform, product: &mut [Limb], u: &[Limb]) -> Option<()> {
        let (v, stored) = self.0.limbs().split_at(self.0.head().len);
        let (auto, shape) = (Auto::current(), Shape::product(u.len(), v.len()));
        match transform {
            Transform::Complex(plan) if auto.tuning.prefers_complex_fft(shape) => {
                memory::with_scratch(plan.scratch_len(u.len()), |scratch| {
                    plan.mul(product, u, v, stored, scratch)
                })
                .ok()
            }
            Transform::Ntt(sections)
                if sections.cost(u.len(), 0) < auto.ntt().plan(shape).cost(shape) =>
            {
                let sections = sections.shared(auto.ntt());
                memory::with_scratch(sections.scratch_len(), |scratch| {
                    sections.mul(auto.backend, product, u, stored, scratch);
                })
                .ok()
            }
            _ => None,
        }
    }
}

impl Transform {
    fn suiting(len: usize, expected: usize) -> Option<Self> {
        if len == 0 || expected == 0 {
            return None;
        }
        let auto = Auto::current().unlimited();
        match auto.algorithm_for(Shape::product(len, expected)) {
            Algorithm::ComplexFft => {
                complex_fft::prepared::Plan::new(auto.backend, len, expected).map(Self::Complex)
            }
            Algorithm::Ntt => Some(Self::Ntt(Sections::cheapest(auto.ntt(), len, expected, 0))),
            _ => None,
        }
    }
}

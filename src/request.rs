//! What can be asked of a product, and the trait through which a method asks for it.

use crate::{
    arch::Backend,
    limb::Limb,
    memory,
    multiplier::{Multiplier, Operands, Shape},
    nat::{self, WrapModulus},
};

/// The lengths of two operands, and what is wanted of their product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Request {
    pub shape: Shape,
    pub wanted: Wanted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Whole,
    Window(Window),
    /// The least residue. The operands may have any lengths.
    Residue(WrapModulus),
}

/// `count` limbs of a product from limb `from` on. It is not empty, and lies within the product.
///
/// Most methods leave out low terms, and so make only an *estimate*. That is the window with one
/// more limb below it, the *guard*. Read as one number modulo B^(count + 1), it falls short of the
/// product's limbs by less than [`shortfall_bound`]. If adding that bound to the guard does not
/// carry, the window is exact. For random operands that is as good as always so.
///
/// An estimate that starts at limb 0 is exact, and one that reaches the top never wraps below 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub from: usize,
    pub count: usize,
    /// Whether an estimate must be checked, and replaced if it is in doubt.
    pub exact: bool,
}

/// What an estimate falls short by is below this, in units of its guard.
#[inline(always)]
pub fn shortfall_bound(shape: Shape) -> Limb {
    9 * shape.short as Limb - 7
}

impl Window {
    #[inline(always)]
    pub fn exact(from: usize, count: usize) -> Self {
        Self { from, count, exact: true }
    }

    #[inline(always)]
    pub fn estimate(from: usize, count: usize) -> Self {
        Self { from, count, exact: false }
    }

    #[inline(always)]
    pub fn end(self) -> usize {
        self.from + self.count
    }

    /// Whether an estimate of it can be in doubt and must not be.
    #[inline(always)]
    pub fn is_checked(self) -> bool {
        self.exact && self.from > 0
    }

    /// Whether an estimate with this guard will do.
    #[inline(always)]
    pub fn accepts(self, shape: Shape, guard: Limb) -> bool {
        !self.is_checked() || guard.checked_add(shortfall_bound(shape)).is_some()
    }

    /// Copies the window out of the low limbs of a product, and returns its guard.
    #[inline(always)]
    pub fn cut(self, result: &mut [Limb], limbs: &[Limb]) -> Limb {
        let window = &limbs[self.from..self.end()];
        nat::copy(result, window);
        limbs[..self.from].last().copied().unwrap_or(0)
    }

    /// Whether it is the low or the high half of a balanced product.
    #[inline(always)]
    pub fn is_half_of(self, shape: Shape) -> bool {
        let n = shape.short;
        shape.long == n && self.count == n && (self.from == 0 || self.from == n)
    }
}

impl Wanted {
    /// The room that [`via_whole`](Self::via_whole) needs for a product of `len` limbs.
    #[inline(always)]
    pub fn room_for(self, len: usize) -> usize {
        match self {
            Self::Window(Window { count: held, .. })
            | Self::Residue(WrapModulus { n: held, .. })
                if held < len =>
            {
                len
            }
            _ => 0,
        }
    }

    /// Has `mul` write the whole product of `len` limbs, takes the result from it, and returns its
    /// guard.
    #[inline(always)]
    pub fn via_whole<E>(
        self,
        backend: Backend,
        len: usize,
        [result, room]: [&mut [Limb]; 2],
        mul: impl FnOnce(&mut [Limb]) -> Result<(), E>,
    ) -> Result<Limb, E> {
        mul(if room.is_empty() { &mut result[..len] } else { &mut *room })?;
        match self {
            Self::Window(window) if !room.is_empty() => return Ok(window.cut(result, room)),
            Self::Residue(modulus) if !room.is_empty() => modulus.reduce(backend, result, room),
            Self::Residue(_) => result[len..].fill(0),
            Self::Window(_) | Self::Whole => {}
        }
        Ok(0)
    }
}

impl Shape {
    #[inline(always)]
    pub fn whole(self) -> Request {
        Request { shape: self, wanted: Wanted::Whole }
    }

    #[inline(always)]
    pub fn window(self, window: Window) -> Request {
        Request { shape: self, wanted: Wanted::Window(window) }
    }

    #[inline(always)]
    pub fn modulo(self, modulus: WrapModulus) -> Request {
        Request { shape: self, wanted: Wanted::Residue(modulus) }
    }
}

/// A multiplier that answers every request.
pub trait Solver: Multiplier {
    /// The limbs of scratch that `solve` needs.
    fn scratch_for(&self, request: Request) -> usize;

    /// Writes what is wanted to `result`, which has exactly its length. Returns the guard of an
    /// estimate, and otherwise nothing of meaning.
    fn solve(
        &self,
        wanted: Wanted,
        result: &mut [Limb],
        operands: Operands<'_>,
        scratch: &mut [Limb],
    ) -> Limb;
}

/// An operation's scratch, stated once for sizing and for running: buffers of its own, and after
/// them room for the requests that it makes one at a time.
#[derive(Clone, Copy)]
pub struct Needs<const BUFFERS: usize, const REQUESTS: usize> {
    pub buffers: [usize; BUFFERS],
    pub requests: [Request; REQUESTS],
}

impl<const BUFFERS: usize, const REQUESTS: usize> Needs<BUFFERS, REQUESTS> {
    #[inline(always)]
    pub fn scratch_len(self, solver: &(impl Solver + ?Sized)) -> usize {
        let most = self.requests.iter().map(|&request| solver.scratch_for(request)).max();
        self.buffers.iter().sum::<usize>() + most.unwrap_or(0)
    }

    /// The buffers, and the scratch for the requests.
    #[inline(always)]
    pub fn carve(self, scratch: &mut [Limb]) -> ([&mut [Limb]; BUFFERS], &mut [Limb]) {
        memory::carve(scratch, self.buffers)
    }
}

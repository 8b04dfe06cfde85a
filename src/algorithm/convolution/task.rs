//! A request as a transform sees it, and the plan for one.

use crate::{
    compose::bands::Bands,
    limb::Limb,
    multiplier::{Operands, Shape},
    nat::{Wrap, WrapModulus},
    request::{Request, Wanted, Window},
    transform::{MIDDLE_MARGIN, Source, Spectrum, Transform},
};

/// A request, with its operands' lengths by their roles. Either may be the longer.
#[derive(Clone, Copy, Debug)]
pub struct Task {
    pub other: usize,
    pub fixed: usize,
    pub source: Source,
    pub wanted: Wanted,
}

/// The operands of a [`Task`].
#[derive(Clone, Copy, Debug)]
pub struct Factors<'a> {
    pub other: &'a [Limb],
    pub fixed: &'a [Limb],
    /// The spectrum of `fixed`, which a task with [`Source::Spectrum`] must have.
    pub spectrum: Option<Spectrum<'a>>,
}

impl<'a> From<Operands<'a>> for Factors<'a> {
    /// The shorter operand is the fixed one, as in [`Task::of`].
    #[inline]
    fn from(operands: Operands<'a>) -> Self {
        Self { other: operands.long, fixed: operands.short, spectrum: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Whole(Blocks),
    Residue(WrapModulus),
    Wrapped(Window),
    Middle(Window),
}

/// How the other operand is cut for a whole product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Blocks {
    /// The product of a block may pass the capacity of a negacyclic transform, by less than the
    /// length of either factor.
    pub len: usize,
    pub bands: Option<Bands>,
}

/// A transform, and how it does a task.
#[derive(Clone, Copy, Debug)]
pub struct Convolution<T: ?Sized> {
    pub task: Task,
    pub way: Way,
    /// In the transform's own unit.
    pub cost: usize,
    pub transform: T,
}

impl Task {
    /// The shorter operand is the fixed one.
    #[inline]
    pub fn of(Request { shape, wanted }: Request) -> Self {
        let source = if shape.square { Source::Itself } else { Source::Limbs };
        Self { other: shape.long, fixed: shape.short, source, wanted }
    }

    #[inline]
    pub fn shape(self) -> Shape {
        Shape { square: self.source == Source::Itself, ..Shape::product(self.other, self.fixed) }
    }

    /// The limbs of the whole product.
    #[inline]
    pub fn total(self) -> usize {
        self.other + self.fixed
    }

    /// The window that is wanted, if the product has limbs both below and above it. Only then can
    /// a shorter transform do.
    #[inline]
    pub fn inner_window(self) -> Option<Window> {
        match self.wanted {
            Wanted::Window(window) if window.from > 1 && window.end() < self.total() => {
                Some(window)
            }
            _ => None,
        }
    }

    /// For [`Way::Wrapped`] with a capacity of `n`: the limbs of the window that lie past the
    /// capacity, and the limbs that wrap onto the window or its guard. A half product of each
    /// length makes up for them. `None` if either would be long, or the fixed operand does not fit.
    #[inline]
    pub fn mending(self, window: Window, n: usize) -> Option<[usize; 2]> {
        let lens =
            [window.end().saturating_sub(n), self.total().saturating_sub(n + window.from - 1)];
        let short = lens.iter().all(|&len| 2 * len < self.other.min(self.fixed));
        (short && self.fixed <= n && n < self.total()).then_some(lens)
    }

    /// For [`Way::Middle`]: the zero limbs to put below the other operand, which lift the guard
    /// above the limbs that are spoilt.
    #[inline]
    pub fn lift(self, window: Window) -> usize {
        (self.fixed + MIDDLE_MARGIN + 1).saturating_sub(window.from)
    }

    /// For [`Way::Middle`]: the limbs of the other operand that can reach the window, and the zeros
    /// below them.
    #[inline]
    pub fn padded_len(self, window: Window) -> usize {
        self.lift(window) + self.other.min(window.end())
    }

    /// The capacity that [`Way::Middle`] needs.
    #[inline]
    pub fn middle_len(self, window: Window) -> usize {
        self.lift(window) + window.end()
    }
}

impl<T: Transform + Copy> Convolution<T> {
    /// One product by `transform`, which must suit the way. `further` is the cost of any mending.
    #[inline]
    pub fn once(transform: T, task: Task, way: Way, further: usize) -> Self {
        Self { task, way, cost: transform.cost(task.source.transforms()) + further, transform }
    }

    /// The whole product in one piece of work.
    #[inline]
    pub fn unblocked(transform: T, task: Task, further: usize) -> Self {
        Self::once(transform, task, Way::Whole(Blocks { len: task.other, bands: None }), further)
    }

    /// The whole product in the longest blocks that fit, if the fixed operand leaves room for any.
    /// `overlap` is what it costs to add up the products of two blocks. A square counts as a product.
    #[inline]
    pub fn in_blocks(transform: T, mut task: Task, overlap: usize) -> Option<Self> {
        if task.source == Source::Itself {
            task.source = Source::Limbs;
        }
        let len = transform.capacity().checked_sub(task.fixed).filter(|&len| len > 0)?;
        let each = transform.cost(2);
        let fixed = transform.cost(task.source.transforms()) - each;
        let cost = task.other.div_ceil(len).saturating_mul(each + overlap).saturating_add(fixed);
        Some(Self { task, way: Way::Whole(Blocks { len, bands: None }), cost, transform })
    }

    /// Whether the transform [takes](Transform::takes) the longest operands that it will be given.
    #[inline]
    pub fn is_taken(&self) -> bool {
        let Task { other, fixed, .. } = self.task;
        let longest = match self.way {
            Way::Whole(blocks) => other.min(blocks.len),
            Way::Residue(_) | Way::Wrapped(_) => other.min(self.transform.reach()),
            Way::Middle(window) => self.task.padded_len(window),
        };
        self.transform.takes([longest, fixed])
    }

    /// This one if the other is no cheaper.
    #[inline]
    pub fn or_cheaper(self, other: Option<Self>) -> Self {
        other.filter(|other| other.cost < self.cost).unwrap_or(self)
    }

    /// With its blocks shared between up to `threads` workers, if that pays.
    #[inline]
    pub fn in_bands(mut self, threads: usize) -> Self {
        if let Way::Whole(Blocks { len, bands }) = &mut self.way {
            // Bands cut the longer operand, which must not be the fixed one.
            let is_cut = self.task.other > self.task.fixed.max(*len);
            *bands = Bands::for_lopsided(threads, self.task.shape(), *len).filter(|_| is_cut);
        }
        self
    }

    /// The same transform and spectrum for another operand and request, if they can serve.
    /// `has_middle` says whether the transform offers [`Way::Middle`].
    pub fn reused(self, other: usize, wanted: Wanted, has_middle: bool) -> Option<Self> {
        let (transform, task) = (self.transform, Task { other, wanted, ..self.task });
        let (n, wrap) = (transform.capacity(), transform.wrap());
        let way = match (self.way, wanted, task.inner_window()) {
            // These were planned with their mending, which no shorter operand needs more of.
            (way, ..) if (other, wanted) == (self.task.other, self.task.wanted) => Some(way),
            (_, Wanted::Residue(modulus), _) if (modulus.n, Some(modulus.wrap)) == (n, wrap) => {
                Some(Way::Residue(modulus))
            }
            (.., Some(window)) if has_middle && task.middle_len(window) <= n => {
                Some(Way::Middle(window))
            }
            (.., Some(window))
                if wrap == Some(Wrap::Negacyclic) && task.mending(window, n) == Some([0; 2]) =>
            {
                Some(Way::Wrapped(window))
            }
            (Way::Whole(blocks), ..) if other <= blocks.len => Some(self.way),
            _ => None,
        };
        match way {
            Some(Way::Whole(blocks)) if other > blocks.len => Self::in_blocks(transform, task, 0),
            Some(way) => Some(Self::once(transform, task, way, 0)),
            None => Self::in_blocks(transform, task, 0),
        }
        .filter(Self::is_taken)
    }
}

//! The products and squares of residues, planned once for a whole power.

use crate::{
    arch::limbs::triangle,
    limb::Limb,
    multiplier::{Operands, Shape},
    plan::{self, Bounds, Context, Plan, jump::TABLE_LIMBS},
    request::{Request, Wanted, Window},
    tuning::limits::TRIANGLE_ONLY,
    workspace::Workspace,
};

/// The bounds of the products of residues of `len` limbs. The shortest take nothing from a workspace.
#[inline(always)]
pub fn bounds(context: &Context<'_>, len: usize) -> Bounds {
    if len <= TABLE_LIMBS { Bounds::default() } else { context.bounds(Shape::square(len)) }
}

/// For operands of one length: whole products or, with `LOW`, their low halves.
pub struct Products<'a, const LOW: bool> {
    /// The plans of the product and of the square. The shortest operands need none.
    plans: Option<[Plan<'a>; 2]>,
}

impl<'a, const LOW: bool> Products<'a, LOW> {
    #[inline(always)]
    fn wanted(shape: Shape) -> Wanted {
        if LOW { Wanted::Window(Window::exact(0, shape.long)) } else { Wanted::Whole }
    }

    #[inline(always)]
    pub fn new(space: &Workspace<'a>, len: usize) -> Self {
        let plan = |shape: Shape| space.plan(Request { shape, wanted: Self::wanted(shape) });
        let plans = || [plan(Shape::product(len, len)), plan(Shape::square(len))];
        Self { plans: (len > TABLE_LIMBS).then(plans) }
    }

    #[inline(always)]
    pub fn run(&self, space: &mut Workspace<'_>, result: &mut [Limb], operands: Operands<'_>) {
        if LOW && operands.long.len() <= TRIANGLE_ONLY {
            triangle::low(result, operands.long, operands.short);
        } else if operands.long.len() <= TABLE_LIMBS {
            match LOW {
                true => plan::solve(Self::wanted, result, operands),
                false => plan::mul(result, operands),
            }
            .expect("so short a product never allocates");
        } else {
            let plans = self.plans.as_ref().expect("they were made for this length");
            let plan = &plans[usize::from(operands.square)];
            space.run(plan, Self::wanted(operands.shape()), result, operands);
        }
    }
}

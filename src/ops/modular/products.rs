//! The products and squares of residues, planned once for a whole power.

use crate::{
    arch::limbs::triangle,
    limb::Limb,
    multiplier::{Operands, Shape},
    plan::{self, Context, Plan, jump::TABLE_LIMBS},
    request::{Request, Wanted, Window},
    tuning::limits::TRIANGLE_ONLY,
};

/// For operands of one length: whole products or, with `LOW`, their low halves.
pub struct Products<'a, const LOW: bool> {
    /// For the product and the square, unless they are short enough to need none.
    plans: Option<[Plan<'a>; 2]>,
}

impl<'a, const LOW: bool> Products<'a, LOW> {
    #[inline(always)]
    fn wanted(shape: Shape) -> Wanted {
        if LOW { Wanted::Window(Window::exact(0, shape.long)) } else { Wanted::Whole }
    }

    #[inline(always)]
    pub fn new(context: Context<'a>, len: usize) -> Self {
        #[inline(never)]
        fn plans(context: Context<'_>, len: usize, wanted: Wanted) -> [Plan<'_>; 2] {
            [Shape::product(len, len), Shape::square(len)]
                .map(|shape| context.plan(Request { shape, wanted }))
        }
        let wanted = Self::wanted(Shape::square(len));
        Self { plans: (len > TABLE_LIMBS).then(|| plans(context, len, wanted)) }
    }

    #[inline(always)]
    pub fn scratch_len(&self) -> usize {
        self.plans
            .as_ref()
            .map_or(0, |[product, square]| product.scratch_len.max(square.scratch_len))
    }

    #[inline(always)]
    pub fn run(&self, result: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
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
            plans[usize::from(operands.square)].run(result, operands, scratch);
        }
    }
}

//! Sums and differences of weighted digits. Both terms have the same weights, so their words just add.

use super::{END_WORDS, Norm, WeightedFft, WordKind, weights::Weights};
use crate::{
    arch::{
        float_environment,
        lanes::{FloatLanes, as_vectors_mut, with_float_lanes},
        limbs::Input,
    },
    limb::Limb,
    transform::complex::vector::{ComplexLanes, kernel},
};

impl WeightedFft {
    /// `x = a ± b`. The carries are put off if the sum could be squared without them.
    pub fn sum(
        &self,
        x: &mut [Limb],
        terms: [(Input<'_>, Norm); 2],
        is_subtracted: bool,
        table: &[Limb],
    ) -> Norm {
        let [(a, first), (b, second)] = terms;
        let lazy = Norm { bound: first.bound.saturating_add(second.bound), kind: WordKind::Summed };
        let adds_small = match (a, b) {
            (Input::InPlace, _) => second.kind == WordKind::Small,
            (_, Input::InPlace) => first.kind == WordKind::Small && !is_subtracted,
            _ => false,
        };
        let (len, edge) = (x.len(), if adds_small { END_WORDS } else { x.len() / 2 });
        float_environment::with_default(|| {
            for range in [0..edge, len - edge..len] {
                let terms = [a, b].map(|term| term.part(range.clone()));
                with_float_lanes!(self.backend, |lanes| {
                    add_words(lanes, &mut x[range], terms, is_subtracted)
                });
            }
            if ![first.kind, second.kind].contains(&WordKind::Summed) && self.takes([lazy; 2]) {
                return lazy;
            }
            let weights = &Weights::new(self.places, table);
            self.carry(x, weights, weights.up)
        })
    }
}

fn add_words<L: FloatLanes>(lanes: L, x: &mut [Limb], terms: [Input<'_>; 2], is_subtracted: bool) {
    kernel!(add_words, lanes, {
        let sign = lanes.fsplat(if is_subtracted { -1.0 } else { 1.0 });
        let places = as_vectors_mut::<L::Floats>(x).iter_mut();
        match terms {
            [Input::Apart(a), Input::Apart(b)] => {
                for (x, (a, b)) in
                    places.zip(a.chunks_exact(L::WIDTH).zip(b.chunks_exact(L::WIDTH)))
                {
                    *x = lanes.mul_add(lanes.load_floats(b), sign, lanes.load_floats(a));
                }
            }
            [Input::InPlace, Input::Apart(b)] => {
                for (x, b) in places.zip(b.chunks_exact(L::WIDTH)) {
                    *x = lanes.mul_add(lanes.load_floats(b), sign, *x);
                }
            }
            [Input::Apart(a), Input::InPlace] => {
                for (x, a) in places.zip(a.chunks_exact(L::WIDTH)) {
                    *x = lanes.mul_add(*x, sign, lanes.load_floats(a));
                }
            }
            [Input::InPlace, Input::InPlace] => {
                for x in places {
                    *x = lanes.mul_add(*x, sign, *x);
                }
            }
        }
    });
}

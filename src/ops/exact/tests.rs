use super::*;
use crate::{
    arch::Backend,
    memory::{FRAME_LIMBS, LOCKER_LIMBS},
    testing::{
        Pattern, Random, any_tuning, eager_tuning, in_workspace, lens_within, poisoned, product_of,
    },
};

#[test]
fn any_shape_is_divided_under_any_tuning_in_any_workspace_within_the_bounds() {
    let random = &mut Random(1);
    for (round, backend) in
        (0..120).flat_map(|round| Backend::available().map(move |each| (round, each)))
    {
        let tuning =
            if round % 4 == 0 { eager_tuning(backend) } else { any_tuning(backend, random) };
        let context = Context { tuning: &tuning, ..Context::builtin(backend) };
        let [q, mut d] = [(); 2].map(|()| {
            let len = 1 + random.below(4 << (round % 8));
            Pattern::ALL[random.below(Pattern::ALL.len())].operand(len, random)
        });
        d[0] <<= random.below(64);
        *d.last_mut().unwrap() |= 1 << random.below(64);
        let (n, qn) = (product_of(&q, &d), q.len() + 1);
        for len in lens_within(bounds(&context, qn, d.len()), random) {
            let mut quotient = poisoned(qn);
            in_workspace(context, len, |space| divide_in(space, &mut quotient, &n, &d));
            assert!(
                quotient[..q.len()] == q && quotient[q.len()] == 0,
                "{qn} by {} in {len}: {context:?}",
                d.len()
            );
        }
    }
}

#[test]
fn short_operands_fit_where_they_go_without_bounds() {
    for (short, room) in [(EXACT_IN_FRAME, FRAME_LIMBS), (SMALL_LIMBS, LOCKER_LIMBS)] {
        for (qn, dn) in [(short, 1 << 20), (1 << 20, short)] {
            assert!(bounds(&Context::simple(), qn, dn).least <= room);
        }
    }
}

#[test]
fn the_remainder_from_the_low_end_is_the_usual_one_but_for_its_weight_and_sign() {
    let random = &mut Random(2);
    for (pattern, len) in
        Pattern::ALL.into_iter().flat_map(|pattern| (1..14).map(move |len| (pattern, len)))
    {
        for odd in [1, 3, Limb::MAX, random.limb() | 1, (1 << 63) + 1] {
            let mut u = pattern.operand(len, random);
            u.push(limbs::low_end_remainder(&u, odd));
            assert!(u[len] < odd && nat::mod_1(&u, odd) == 0);
        }
    }
}

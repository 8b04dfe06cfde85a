//! One level of each divide-and-conquer method: its product, its scratch and its sub-products.

use super::{
    cut::Cut,
    karatsuba::{SMALL_LIMBS, SmallKaratsuba},
    toom::{general, knuth, toom3, toom4, toom32},
    *,
};
use crate::{
    arch::Backend,
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    testing::{Counting, Pattern, Random, assert_product, check_shape},
};

fn shapes(longest: usize) -> impl Iterator<Item = Shape> {
    (1..=longest).flat_map(|long| {
        (1..=long).map(move |short| Shape::product(long, short)).chain([Shape::square(long)])
    })
}

/// Checks one level on every pattern, and returns the sub-products of one product.
#[track_caller]
fn one_level(piece: usize, shape: Shape, cut: &Cut) -> Vec<Shape> {
    let parts = Counting::on(Backend::current());
    check_shape(
        shape,
        &Pattern::ALL,
        (cut.scratch_len)(piece, shape, &parts),
        |product, operands, scratch| {
            parts.take_shapes();
            (cut.mul)(piece, product, operands, scratch, &parts);
        },
    );
    parts.take_shapes()
}

#[test]
fn double_and_add_is_exact() {
    for shape in shapes(9) {
        check_shape(shape, &Pattern::ALL, double_and_add::scratch_len(shape), |p, o, s| {
            double_and_add::mul(Backend::current(), p, o, s)
        });
    }
}

#[test]
fn split_makes_four_products_and_karatsuba_three() {
    for (half, shape) in shapes(24).filter_map(|shape| Some((karatsuba::piece_len(shape)?, shape)))
    {
        let made = one_level(half, shape, split::RULE.cut);
        assert_eq!(made.len(), if shape.square { 3 } else { 4 });
        assert!(made.iter().all(|part| part.long <= shape.long.div_ceil(2)));

        let made = one_level(half, shape, karatsuba::RULE.cut);
        assert_eq!(made.len(), 3);
        assert!(made.iter().all(|part| part.long <= half && part.square == shape.square));
    }
}

#[test]
fn the_deepest_small_karatsuba_fits_its_scratch() {
    let method = SmallKaratsuba { backend: Backend::current(), threshold: 2 };
    for long in (2..40).chain([65, 129, 193, SMALL_LIMBS - 1, SMALL_LIMBS]) {
        let products = (long * 4 / 5..=long).map(|short| Shape::product(long, short));
        for shape in products.chain([Shape::square(long)]) {
            check_shape(shape, &Pattern::ALL[..3], method.scratch_len(shape), |p, o, s| {
                method.mul(p, o, s)
            });
        }
    }
}

/// The test that every Toom shares.
#[track_caller]
fn check_toom(piece: usize, shape: Shape, products: usize, cut: &Cut) {
    let (made, Cut { scratch_len, mul }) = (one_level(piece, shape, cut), cut);
    assert_eq!(made.len(), products, "{shape:?}");
    assert!(made.iter().all(|part| part.long <= piece + 1 && part.square == shape.square));

    // Whole pieces of ones or zeros drive the values, of either sign, to their extremes.
    let parts = Counting::on(Backend::current());
    let mut scratch = vec![0; scratch_len(piece, shape, &parts)];
    let mut random = Random(piece as u64);
    let [even, odd] = [0x5555, 0xaaaa];
    for masks in [[even, even], [even, odd], [odd, odd], [!0, odd], [random.limb(), random.limb()]]
    {
        let [u, v] = [(shape.long, masks[0]), (shape.short, masks[1])].map(|(len, mask)| {
            (0..len).map(|at| (mask >> (at / piece) & 1).wrapping_neg()).collect::<Vec<Limb>>()
        });
        let operands = if shape.square { Operands::square(&u) } else { Operands::product(&u, &v) };
        let mut product = vec![1; shape.product_len()];
        mul(piece, &mut product, operands, &mut scratch, &parts);
        assert_product(&product, operands.long, operands.short, &format!("{shape:?} {masks:x?}"));
    }
}

#[test]
fn each_fixed_toom_makes_one_product_for_each_point() {
    for (rule, products) in [(toom32::RULE, 4), (toom3::RULE, 5), (toom4::RULE, 7)] {
        let cut: Vec<_> =
            shapes(36).filter_map(|shape| Some(((rule.piece_len)(shape)?, shape))).collect();
        assert!(cut.len() > 300);
        for (piece, shape) in cut {
            check_toom(piece, shape, products, rule.cut);
        }
    }
}

#[test]
fn general_toom_makes_ku_plus_kv_minus_one_products() {
    for ku in 1..=general::MAX_PIECES {
        for kv in 1..=ku {
            let check = |piece, shape| check_toom(piece, shape, ku + kv - 1, &general::CUT);
            check(2, Shape::product(2 * ku, 2 * kv));
            if ku > 1 {
                check(3, Shape::product(3 * ku - 2, 3 * kv - 2));
            }
            if ku == kv {
                check(1, Shape::square(ku));
            }
        }
    }
}

#[test]
fn knuth_takes_more_pieces_as_the_operands_grow() {
    let pieces = [64, 1 << 9, 1 << 16, 1 << 25, 1 << 33]
        .map(|len: usize| len.div_ceil((knuth::RULE.piece_len)(Shape::square(len)).unwrap()));
    assert_eq!(pieces, [2, 4, 8, 16, 16]);
}

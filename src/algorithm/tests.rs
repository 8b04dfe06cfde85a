//! One level of each divide-and-conquer method: its product, its scratch and its sub-products.

use super::{
    toom::{general, knuth, toom3, toom4, toom32},
    *,
};
use crate::{
    arch::Backend,
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    testing::{Counting, Pattern, Random, assert_product, check_shape},
};

type PieceLen = fn(Shape) -> Option<usize>;
type ScratchLen = fn(usize, Shape, &dyn Multiplier) -> usize;
type Mul = fn(usize, &mut [Limb], Operands<'_>, &mut [Limb], &dyn Multiplier);

fn shapes(longest: usize) -> impl Iterator<Item = Shape> {
    (1..=longest).flat_map(|long| {
        (1..=long).map(move |short| Shape::product(long, short)).chain([Shape::square(long)])
    })
}

/// Checks one level on every pattern, and returns the sub-products of one product.
#[track_caller]
fn one_level(size: usize, shape: Shape, scratch_len: ScratchLen, mul: Mul) -> Vec<Shape> {
    let parts = Counting::on(Backend::current());
    let len = scratch_len(size, shape, &parts);
    check_shape(shape, &Pattern::ALL, len, |product, operands, scratch| {
        parts.shapes.lock().unwrap().clear();
        mul(size, product, operands, scratch, &parts);
    });
    parts.shapes.into_inner().unwrap()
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
    for shape in shapes(24).filter(|&shape| karatsuba::fits(shape)) {
        let half = shape.long.div_ceil(2);
        let made = one_level(
            0,
            shape,
            |_, shape, parts| split::scratch_len(shape, parts),
            |_, p, o, s, parts| split::mul(p, o, s, parts),
        );
        assert_eq!(made.len(), if shape.square { 3 } else { 4 });
        assert!(made.iter().all(|part| part.long <= half));

        let made = one_level(
            0,
            shape,
            |_, shape, parts| karatsuba::scratch_len(shape, parts),
            |_, p, o, s, parts| karatsuba::mul(p, o, s, parts),
        );
        assert_eq!(made.len(), 3);
        assert!(made.iter().all(|part| part.long <= half && part.square == shape.square));
    }
}

#[test]
fn slices_make_one_product_each() {
    for shape in shapes(12) {
        for step in 1..shape.long {
            let made = one_level(step, shape, slices::scratch_len, slices::mul);
            assert_eq!(made.len(), shape.long.div_ceil(step));
        }
    }
}

#[test]
fn bands_share_the_work_evenly() {
    for shape in [(1, 1), (7, 2), (9, 9), (40, 3)].map(|(un, vn)| Shape::product(un, vn)) {
        for workers in [1, 2, 3, 8] {
            one_level(workers, shape, bands::scratch_len, bands::mul);
            one_level(workers, Shape::square(shape.long), bands::scratch_len, bands::mul);
        }
    }
    // Bands of 30 and 70 limbs: 30²/2 + 30·70 is close to 70²/2.
    let mut made = one_level(2, Shape::square(100), bands::scratch_len, bands::mul);
    made.sort_by_key(|part| (part.long, part.short));
    assert_eq!(made, [Shape::square(30), Shape::product(70, 30), Shape::square(70)]);
}

/// The test that every Toom shares.
#[track_caller]
fn check_toom(piece: usize, shape: Shape, products: usize, scratch_len: ScratchLen, mul: Mul) {
    let made = one_level(piece, shape, scratch_len, mul);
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
    let tooms: [(PieceLen, _, ScratchLen, Mul); 3] = [
        (toom32::piece_len, 4, toom32::scratch_len, toom32::mul),
        (toom3::piece_len, 5, toom3::scratch_len, toom3::mul),
        (toom4::piece_len, 7, toom4::scratch_len, toom4::mul),
    ];
    for (piece_len, products, scratch_len, mul) in tooms {
        let cut: Vec<_> = shapes(36).filter_map(|shape| Some((piece_len(shape)?, shape))).collect();
        assert!(cut.len() > 300);
        for (piece, shape) in cut {
            check_toom(piece, shape, products, scratch_len, mul);
        }
    }
}

#[test]
fn general_toom_makes_ku_plus_kv_minus_one_products() {
    for ku in 1..=general::MAX_PIECES {
        for kv in 1..=ku {
            let check = |piece, shape| {
                check_toom(piece, shape, ku + kv - 1, general::scratch_len, general::mul)
            };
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
        .map(|len: usize| len.div_ceil(knuth::piece_len(Shape::square(len)).unwrap()));
    assert_eq!(pieces, [2, 4, 8, 16, 16]);
}

use super::{bands::Bands, blocks, overlap};
use crate::{
    arch::Backend,
    multiplier::{Multiplier, Operands, Shape},
    nat::WrapModulus,
    request::{Request, Wanted, Window},
    testing::{Counting, Pattern, Random, check_request, check_shape},
};

#[test]
fn overlap_add_makes_one_product_for_each_block() {
    for (long, short) in (1..=12).flat_map(|long| (1..=long).map(move |short| (long, short))) {
        for block in 1..=long {
            let parts = Counting::on(Backend::current());
            let len = overlap::scratch_len(block, long, short, |len| {
                parts.scratch_len(Shape::product(len, short))
            });
            check_shape(
                Shape::product(long, short),
                &Pattern::ALL,
                len,
                |product, operands, scratch| {
                    let done = overlap::mul(
                        parts.backend,
                        block,
                        product,
                        operands.long,
                        scratch,
                        |place, u, scratch| {
                            parts.mul(place, Operands::product(u, operands.short), scratch);
                            Ok::<(), ()>(())
                        },
                    );
                    assert_eq!((done, parts.take_shapes().len()), (Ok(()), long.div_ceil(block)));
                },
            );
        }
    }
}

#[test]
fn blocks_of_every_length_answer_every_request() {
    let (parts, mut random) = (Counting::on(Backend::current()), Random(1));
    let windows = [(0, 5), (13, 13), (7, 1), (3, 22)]
        .map(|(from, count)| Wanted::Window(Window::exact(from, count)));
    let moduli = [1, 4, 13, 50]
        .into_iter()
        .flat_map(|n| [WrapModulus::cyclic(n), WrapModulus::negacyclic(n)]);
    for wanted in moduli.map(Wanted::Residue).chain(windows).chain([Wanted::Whole]) {
        for pattern in Pattern::ALL {
            let (u, v) = (pattern.operand(31, &mut random), pattern.operand(13, &mut random));
            for operands in [
                Operands::square(&v),
                Operands::product(&u[..13], &v),
                Operands::product(&u, &v[..9]),
            ] {
                for block in 1..=operands.short.len() {
                    let len = blocks::scratch_len(
                        block,
                        Request { shape: operands.shape(), wanted },
                        &parts,
                    );
                    check_request(wanted, operands, len, |result, scratch| {
                        blocks::solve(block, wanted, result, operands, scratch, &parts)
                    });
                }
            }
        }
    }
}

/// The sub-products of the last of several products.
fn in_bands(bands: Bands, shape: Shape) -> Vec<Shape> {
    let parts = Counting::on(Backend::current());
    check_shape(
        shape,
        &Pattern::ALL[..4],
        bands.scratch_len_by(shape, &parts),
        |product, operands, scratch| {
            parts.take_shapes();
            bands.mul_by(product, operands, scratch, &parts);
        },
    );
    parts.take_shapes()
}

#[test]
fn bands_share_the_work_evenly() {
    for (un, vn) in [(1, 1), (7, 2), (9, 9), (40, 3), (101, 5)] {
        for (workers, rounds, block) in [(2, 1, 1), (3, 4, 1), (8, 1, 1), (2, 3, 7), (3, 9, 4)] {
            in_bands(Bands { workers, rounds, block }, Shape::product(un, vn));
            in_bands(Bands { workers, rounds, block }, Shape::square(un));
        }
    }
    // Bands of 30 and 70 limbs: 30²/2 + 30·70 is close to 70²/2.
    let mut made = in_bands(Bands { workers: 2, rounds: 1, block: 1 }, Shape::square(100));
    made.sort_by_key(|part| (part.long, part.short));
    assert_eq!(made, [Shape::square(30), Shape::product(70, 30), Shape::square(70)]);
}

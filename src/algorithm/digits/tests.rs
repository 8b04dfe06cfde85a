use super::{karatsuba, native, schoolbook};
use crate::{
    arch::{Backend, lanes::Scalar},
    multiplier::Shape,
    testing::{Pattern, check_shape},
};

/// Runs `$body` on the emulated lanes, and on the CPU's own if it has them.
macro_rules! on_all_lanes {
    (|$lanes:ident| $body:expr) => {{
        let $lanes = Scalar::<8>;
        $body;
        for $lanes in Backend::available().filter_map(native) {
            $body;
        }
    }};
}

fn check_schoolbook(shape: Shape, patterns: &[Pattern]) {
    on_all_lanes!(|lanes| {
        check_shape(shape, patterns, schoolbook::scratch_len(lanes, shape), |r, operands, s| {
            schoolbook::mul(lanes, r, operands, s)
        })
    });
}

fn check_karatsuba(threshold: usize, shape: Shape, patterns: &[Pattern]) {
    on_all_lanes!(|lanes| {
        check_shape(shape, patterns, karatsuba::scratch_len(lanes, shape), |r, operands, s| {
            karatsuba::mul(lanes, threshold, r, operands, s)
        })
    });
}

#[test]
fn schoolbook_takes_every_small_shape() {
    for long in 1..=42 {
        check_schoolbook(Shape::square(long), &Pattern::ALL);
        for short in 1..=long {
            check_schoolbook(Shape::product(long, short), &Pattern::ALL);
        }
    }
}

#[test]
fn schoolbook_slides_along_a_long_operand() {
    for short in [1, 4, 7, 13, 14, 30, 65] {
        for long in (200..700).step_by(19) {
            check_schoolbook(Shape::product(long, short), &Pattern::ALL[..4]);
        }
    }
}

#[test]
fn schoolbook_tiles_large_shapes() {
    for (long, short) in [(520, 520), (521, 521), (1500, 520), (1041, 600), (1100, 1100)] {
        check_schoolbook(Shape::product(long, short), &Pattern::ALL[..2]);
        check_schoolbook(Shape::square(short), &Pattern::ALL[..2]);
    }
}

#[test]
fn karatsuba_takes_every_split() {
    for long in (1..130).step_by(5) {
        for threshold in [1, 30] {
            check_karatsuba(threshold, Shape::square(long), &Pattern::ALL);
            for short in (1..=long).rev().step_by(6) {
                check_karatsuba(threshold, Shape::product(long, short), &Pattern::ALL[..4]);
            }
        }
    }
}

#[test]
fn karatsuba_holds_its_largest_columns() {
    assert!(karatsuba::fits(Shape::square(1664)) && !karatsuba::fits(Shape::square(1665)));
    for shape in [Shape::square(1664), Shape::product(1664, 1664), Shape::product(3400, 1664)] {
        check_karatsuba(1, shape, &Pattern::ALL[..4]);
    }
}

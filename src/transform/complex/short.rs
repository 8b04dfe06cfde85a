//! Constant twiddles for the short transforms on four lanes, where deriving them would take a
//! twelfth of the time. Each is rounded from 80 correct bits, so it is closer than a derived one.

use super::{
    length::{LENGTH_COUNT, Length},
    roots::{ONE, Powers, fixed_root},
    subtree::{self, INNER_RADIX},
    twiddle::{Angle, bit_reversed},
};

const WIDTH: usize = 4;
/// The lengths up to 1,280 points. Each has only one pass above its subtrees.
const COUNT: usize = 12;
const LENGTHS: &[Length; LENGTH_COUNT] = &Length::all(WIDTH, true);

/// Where the twiddles of each length start, and where the last ones end.
const STARTS: [usize; COUNT + 1] = {
    let (mut starts, mut index) = ([0; _], 0);
    while index < COUNT {
        let each = subtree::twiddle_count(LENGTHS[index].square_count(), WIDTH);
        starts[index + 1] = starts[index] + LENGTHS[index].radices()[0] as usize * each;
        index += 1;
    }
    starts
};

/// The twiddles of one subtree after another, if the length has constant ones on these lanes.
#[inline(always)]
pub fn twiddles(length: &Length, width: usize) -> Option<&'static [Powers]> {
    let index = length.index();
    (width == WIDTH && index < COUNT).then(|| &TWIDDLES[STARTS[index]..STARTS[index + 1]])
}

static TWIDDLES: [Powers; STARTS[COUNT]] = {
    let (mut table, mut next, mut index) = ([Powers::ZERO; _], 0, 0);
    while index < COUNT {
        let (radices, squares) = (LENGTHS[index].radices(), LENGTHS[index].square_count());
        assert!(radices.len() == 1);
        let (mut position, count) = (0, subtree::twiddle_count(squares, WIDTH));
        while position < radices[0] as usize * count {
            let angle = Angle::first_part(radices[0] as usize, position / count);
            table[next] = twiddle(angle, squares, position % count);
            (next, position) = (next + 1, position + 1);
        }
        index += 1;
    }
    table
};

/// Entry `index` of what [`subtree::derive`] gives for this angle.
const fn twiddle(angle: Angle, squares: usize, index: usize) -> Powers {
    let turns = angle.0 as i128 * (ONE >> 64);
    let [twisted, inner, _] = subtree::twiddle_counts(squares, WIDTH);
    if index < twisted {
        let outer = fixed_root(turns * index as i128 / twisted as i128);
        return Powers::geometric(outer, fixed_root(turns / (squares * WIDTH * WIDTH) as i128));
    }
    let (position, count, radix) = match index - twisted {
        position if position < inner => (position, inner, INNER_RADIX),
        position => (position - inner, squares, WIDTH),
    };
    let part = bit_reversed(position, count) as i128 * ONE + turns;
    Powers::geometric([ONE, 0], fixed_root(part / (count * radix) as i128))
}

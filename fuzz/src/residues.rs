//! Calculations on residues.

use crate::{
    c_api::*,
    gmp,
    number::{add, nudge, trimmed},
    operation::ResidueStep,
    outcome::Answers,
    pattern::Pattern,
};
use std::ffi::c_int;

/// Runs the steps on the residues of three numbers, and writes the last step's result.
pub fn calculate(
    result: &mut [u64],
    numbers: [Vec<u64>; 3],
    m: &[u64],
    steps: &[ResidueStep],
    garbage: Option<Pattern>,
) -> Answers {
    let status = with_modulus(m, |handle| {
        run(result, &numbers, handle, steps, garbage).err().unwrap_or(BIGMUL_OK)
    });
    let expected = match garbage {
        _ if trimmed(m).is_empty() => None,
        Some(_) => Some(result.to_vec()),
        None => Some(by_gmp(numbers, m, steps)),
    };
    (status, expected)
}

/// Each call with its arithmetic, its places, and where its result is then moved.
fn calls(steps: &[ResidueStep]) -> impl Iterator<Item = (usize, [usize; 3], usize)> {
    steps.iter().flat_map(|step| {
        let (arithmetic, places) =
            (usize::from(step.arithmetic % 3), step.places.map(|place| usize::from(place % 3)));
        let count = if arithmetic == 0 { 1 } else { 1 + usize::from(step.repeats % 40) };
        std::iter::repeat_n((arithmetic, places, usize::from(step.moved_to % 8)), count)
    })
}

fn by_gmp(numbers: [Vec<u64>; 3], m: &[u64], steps: &[ResidueStep]) -> Vec<u64> {
    let (mut values, mut minus_one, mut last) =
        (numbers.map(|number| gmp::divrem(&number, m).1), m.to_vec(), 0);
    nudge(&mut minus_one, -1);
    for (arithmetic, [x, a, b], _) in calls(steps) {
        let number = match arithmetic {
            0 => gmp::mul(&values[a], &values[b]),
            1 => add(&values[a], &values[b]),
            _ => add(&values[a], &gmp::mul(&values[b], &minus_one)),
        };
        (values[x], last) = (gmp::divrem(&number, m).1, x);
    }
    std::mem::take(&mut values[last])
}

fn run(
    result: &mut [u64],
    numbers: &[Vec<u64>; 3],
    handle: Modulus,
    steps: &[ResidueStep],
    garbage: Option<Pattern>,
) -> Result<(), c_int> {
    let ok = |status: c_int| if status == BIGMUL_OK { Ok(()) } else { Err(status) };
    // SAFETY: each residue has the limbs that the modulus asks for, and `result` is as long as the modulus.
    unsafe {
        let len = bigmul_residue_limbs(handle);
        // Each residue ends its room, where the sanitizer watches.
        let (mut rooms, mut last) = ([(); 3].map(|()| vec![0; len]), 0);
        let start = |room: &mut Vec<u64>| room.as_mut_ptr().add(room.len() - len);
        for (room, number) in rooms.iter_mut().zip(numbers) {
            ok(bigmul_residue_from(start(room), number.as_ptr(), number.len(), handle))?;
        }
        garbage.inspect(|garbage| rooms[1] = garbage.operand(len));
        for (arithmetic, places, moved_to) in calls(steps) {
            let [xp, ap, bp] = places.map(|place| start(&mut rooms[place]));
            ok([bigmul_residue_mul, bigmul_residue_add, bigmul_residue_sub][arithmetic](
                xp, ap, bp, handle,
            ))?;
            last = places[0];
            rooms[last] = [&[0; 8][..moved_to], &rooms[last][rooms[last].len() - len..]].concat();
        }
        ok(bigmul_residue_to(result.as_mut_ptr(), start(&mut rooms[last]), handle))
    }
}

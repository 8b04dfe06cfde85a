//! Joins the pieces of a product that were carried apart.

use crate::{nat::add_signed, parallel::Grid};

/// The columns of `output` were split at multiples of `unit` into `count` jobs, and each job's part of
/// each row has left `carry_of(job, row)` for the limbs that follow it. This adds them in, and returns
/// what leaves the last row.
#[inline(always)]
pub fn add_row_carries(
    output: &mut Grid<'_>,
    (unit, count): (usize, usize),
    carry_of: impl Fn(usize, usize) -> i128,
) -> i128 {
    let mut carry = 0;
    for row in output.rows() {
        for (job, mut columns) in output.split_columns(unit, count).enumerate() {
            carry = add_signed(columns.row(row), carry) + carry_of(job, row);
        }
    }
    carry
}

//! A matrix of words that can be dealt out to workers by rows or by columns.

use std::{marker::PhantomData, ops::Range, ptr::NonNull};

/// Exclusive access to a rectangle of a matrix whose rows start `pitch` words apart.
pub struct Grid<'a> {
    /// The rows fill the first part and go on in the second.
    parts: [NonNull<[u64]>; 2],
    first_part_rows: usize,
    pitch: usize,
    rows: Range<usize>,
    columns: Range<usize>,
    borrow: PhantomData<&'a mut [u64]>,
}

// SAFETY: a grid stands for exclusive borrows of plain words.
unsafe impl Send for Grid<'_> {}

impl<'a> Grid<'a> {
    /// Rows past the end of `words` are cut short or empty.
    pub fn new(words: &'a mut [u64], rows: usize, columns: usize, pitch: usize) -> Self {
        Self { first_part_rows: rows, ..Self::joined(words, &mut [], rows, columns, pitch) }
    }

    /// As many whole rows as fit in `first`, and the others in `second`.
    pub fn joined(
        first: &'a mut [u64],
        second: &'a mut [u64],
        rows: usize,
        columns: usize,
        pitch: usize,
    ) -> Self {
        assert!(columns <= pitch && rows.checked_mul(pitch).is_some(), "rows must not overlap");
        Self {
            first_part_rows: first.len() / pitch,
            parts: [first.into(), second.into()],
            pitch,
            rows: 0..rows,
            columns: 0..columns,
            borrow: PhantomData,
        }
    }

    pub fn rows(&self) -> Range<usize> {
        self.rows.clone()
    }

    pub fn columns(&self) -> Range<usize> {
        self.columns.clone()
    }

    /// This rectangle's segment of a row. Rows keep their numbers from the whole matrix.
    #[inline(always)]
    pub fn row(&mut self, row: usize) -> &mut [u64] {
        let [row] = self.rows_from(row);
        row
    }

    /// The segments of `N` consecutive rows.
    #[inline(always)]
    pub fn rows_from<const N: usize>(&mut self, first: usize) -> [&mut [u64]; N] {
        self.rows_apart(first, 1)
    }

    /// The segments of `N` rows that stand `step` apart.
    #[inline(always)]
    pub fn rows_apart<const N: usize>(&mut self, first: usize, step: usize) -> [&mut [u64]; N] {
        assert!(
            step > 0 && step.checked_mul(N).is_some_and(|span| span.checked_add(first).is_some())
        );
        let mut segments: [&mut [u64]; N] = std::array::from_fn(|_| Default::default());
        for (index, segment) in segments.iter_mut().enumerate() {
            // SAFETY: the segments lie in different rows of this rectangle, which no other grid
            // shares.
            *segment = unsafe { self.segment(first + index * step).as_mut() };
        }
        segments
    }

    #[inline(always)]
    fn segment(&self, row: usize) -> NonNull<[u64]> {
        assert!(self.rows.contains(&row));
        let (part, row) = match row.checked_sub(self.first_part_rows) {
            None => (self.parts[0], row),
            Some(row) => (self.parts[1], row),
        };
        let start = (row * self.pitch + self.columns.start).min(part.len());
        let len = self.columns.len().min(part.len() - start);
        // SAFETY: `start` lies within the part.
        NonNull::slice_from_raw_parts(unsafe { part.cast::<u64>().add(start) }, len)
    }

    /// Cuts it into `count` nearly equal runs of rows, from the top.
    pub fn split_rows(&mut self, count: usize) -> impl ExactSizeIterator<Item = Grid<'_>> + Send {
        let whole = self.reborrow();
        (0..count)
            .map(move |index| Grid { rows: share(&whole.rows, 1, index, count), ..whole.alias() })
    }

    /// The same, each with a run of as many rows from `other`, which has as many in all.
    pub fn split_rows_beside<'s>(
        &'s mut self,
        other: Option<&'s mut Grid<'_>>,
        count: usize,
    ) -> impl Iterator<Item = (Grid<'s>, Option<Grid<'s>>)> + Send {
        let mut others = other.map(|grid| grid.split_rows(count));
        self.split_rows(count).map(move |part| (part, others.as_mut().and_then(Iterator::next)))
    }

    /// Only these of its rows.
    pub fn with_rows(&mut self, rows: Range<usize>) -> Grid<'_> {
        assert!(self.rows.start <= rows.start && rows.end <= self.rows.end);
        Grid { rows, ..self.reborrow() }
    }

    /// Cuts it into `count` nearly equal runs of columns, from the left, at multiples of `unit`.
    pub fn split_columns(
        &mut self,
        unit: usize,
        count: usize,
    ) -> impl ExactSizeIterator<Item = Grid<'_>> + Send {
        let whole = self.reborrow();
        (0..count).map(move |index| Grid {
            columns: share(&whole.columns, unit, index, count),
            ..whole.alias()
        })
    }

    pub fn reborrow(&mut self) -> Grid<'_> {
        self.alias()
    }

    /// The caller must narrow or hide either the copy or the original.
    fn alias(&self) -> Self {
        Self { rows: self.rows(), columns: self.columns(), ..*self }
    }
}

/// Share `index` of `count` disjoint ones.
fn share(range: &Range<usize>, unit: usize, index: usize, count: usize) -> Range<usize> {
    let cut = |index: usize| range.start + range.len() / unit * index / count * unit;
    cut(index)..cut(index + 1)
}

#[cfg(test)]
mod tests {
    use super::Grid;

    #[test]
    fn bands_cover_each_cell_once() {
        let (mut first, mut second) = ([0; 25], [0; 30]);
        let mut grid = Grid::joined(&mut first, &mut second, 5, 8, 10);
        for mut band in grid.split_rows(3) {
            for mut segment in band.split_columns(2, 3) {
                segment
                    .rows()
                    .for_each(|row| segment.row(row).iter_mut().for_each(|cell| *cell += 1));
            }
        }
        let row = [1, 1, 1, 1, 1, 1, 1, 1, 0, 0];
        assert_eq!((&first[..20], &first[20..]), (&row.repeat(2)[..], &[0; 5][..]));
        assert_eq!(second[..], row.repeat(3));
    }
}

//! Reads the benchmark's CSV: `# key: value` notes, a header, and rows that start with a shape, or
//! with an operation and a shape.

use crate::outcome::Result;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Balanced(f64),
    Square(f64),
    Unbalanced(f64, f64),
}

impl Shape {
    fn parse(text: &str) -> Option<Self> {
        let length = |text: &str| text.parse::<u64>().ok().filter(|&n| n > 0).map(|n| n as f64);
        Some(match (text.strip_prefix("sqr:"), text.split_once('x')) {
            (Some(n), _) => Self::Square(length(n)?),
            (_, Some((un, vn))) => Self::Unbalanced(length(un)?, length(vn)?),
            _ => Self::Balanced(length(text)?),
        })
    }

    /// The length of the longer operand.
    pub fn limbs(self) -> f64 {
        let (Self::Balanced(n) | Self::Square(n) | Self::Unbalanced(n, _)) = self;
        n
    }
}

/// A column's figures over an operand's length, in ascending order.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub name: String,
    pub points: Vec<(f64, f64)>,
}

pub struct Table {
    notes: Vec<(String, String)>,
    titles: Vec<String>,
    rows: Vec<(Shape, Vec<Option<f64>>)>,
}

impl Table {
    pub fn parse(text: &str) -> Result<Self> {
        let notes = text.lines().filter_map(|line| line.strip_prefix("# ")?.split_once(": "));
        let notes = notes.map(|(key, value)| (key.to_owned(), value.to_owned())).collect();

        let mut lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
        let header = lines.next().unwrap_or_default();
        let after_operation = header.strip_prefix("operation,");
        let header = after_operation.unwrap_or(header).strip_prefix("limbs,");
        let header = header.ok_or("not the CSV of bigmul-bench --csv")?;
        let titles: Vec<_> = header.split(',').map(str::to_owned).collect();

        let mut rows = Vec::new();
        for line in lines {
            let mut cells = line.split(',').skip(after_operation.iter().len());
            let shape = cells.next().and_then(Shape::parse);
            let figure = |cell: &str| cell.parse().ok().filter(|x: &f64| x.is_finite() && *x > 0.0);
            let figures: Vec<_> = cells.map(figure).collect();
            let shape = shape.filter(|_| figures.len() == titles.len());
            rows.push((shape.ok_or_else(|| format!("bad row '{line}'"))?, figures));
        }
        rows.sort_by(|a, b| a.0.limbs().total_cmp(&b.0.limbs()));
        let table = Self { notes, titles, rows };
        if after_operation.is_some() && table.note("operation").is_none() {
            return Err("a picture shows one operation; choose it with --operation".into());
        }
        Ok(table)
    }

    pub fn note(&self, key: &str) -> Option<&str> {
        self.notes.iter().find(|note| note.0 == key).map(|note| note.1.as_str())
    }

    pub fn has_exponents(&self) -> bool {
        self.notes.iter().any(|note| note.0.starts_with("exponent of "))
    }

    /// The CPU and the versions, in one line.
    pub fn setting(&self) -> String {
        let note = |key| self.note(key).unwrap_or("unknown");
        format!("{}; bigmul {}; GMP {}", note("CPU"), note("bigmul"), note("GMP"))
    }

    pub fn shapes(&self) -> impl Iterator<Item = Shape> {
        self.rows.iter().map(|row| row.0)
    }

    /// Whether the unbalanced rows share one longer length, and so are drawn over the shorter.
    pub fn varies_shorter(&self) -> bool {
        let mut rows = self.shapes().filter(|shape| matches!(shape, Shape::Unbalanced(..)));
        let longer = rows.next().map(Shape::limbs);
        let mut others = rows.peekable();
        others.peek().is_some() && others.all(|shape| Some(shape.limbs()) == longer)
    }

    /// The columns whose titles end in `suffix` and that have any figure, over the `wanted` rows.
    pub fn series(&self, suffix: &str, wanted: fn(Shape) -> bool) -> Vec<Series> {
        let varies_shorter = self.varies_shorter();
        let length = |shape| match shape {
            Shape::Unbalanced(_, shorter) if varies_shorter => shorter,
            _ => shape.limbs(),
        };
        let series = |(column, title): (usize, &String)| {
            self.rows.iter().find_map(|row| row.1[column])?;
            let rows = self.rows.iter().filter(|row| wanted(row.0));
            let points = rows.filter_map(|row| Some((length(row.0), row.1[column]?))).collect();
            Some(Series { name: title.strip_suffix(suffix)?.to_owned(), points })
        };
        self.titles.iter().enumerate().filter_map(series).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_notes_and_series_with_gaps() {
        let text = "# GMP: 6.2.1\nlimbs,a_ns,b_ns,a_speedup\n8,3,,1\nsqr:4,9,9,9\n4x2,1.5,2,1\n";
        let table = Table::parse(text).unwrap();
        assert_eq!(table.note("GMP"), Some("6.2.1"));
        assert_eq!(
            table.series("_ns", |shape| !matches!(shape, Shape::Square(_))),
            [
                Series { name: "a".into(), points: vec![(4.0, 1.5), (8.0, 3.0)] },
                Series { name: "b".into(), points: vec![(4.0, 2.0)] },
            ]
        );
    }

    #[test]
    fn reads_one_operation_and_drops_empty_columns() {
        let rows = "operation,limbs,a_ns,b_ns\nroot,8,3,\n";
        let table = Table::parse(&format!("# operation: root\n{rows}")).unwrap();
        let expected = Series { name: "a".into(), points: vec![(8.0, 3.0)] };
        assert_eq!(table.series("_ns", |_| true), [expected]);
        assert!(Table::parse(rows).is_err());
    }

    #[test]
    fn refuses_other_files() {
        for text in ["", "a,b\n1,2", "limbs,a_ns\n1", "limbs,a_ns\n0,1", "limbs,a_ns\nx,1"] {
            assert!(Table::parse(text).is_err(), "{text}");
        }
    }
}

//! The time of every algorithm on logarithmic axes, with one panel for each family.
//!
//! Times are per limb, which spreads the curves: a slope is an exponent less 1.

use crate::{
    chart::{self, Chart},
    outcome::Result,
    table::{Series, Shape, Table},
};
use bigmul::Algorithm::{self, *};
use plotters::coord::combinators::IntoLogRange;

/// The second also takes whatever is not listed.
const FAMILIES: [(&str, &[Algorithm]); 3] = [
    (
        "Before transforms",
        &[
            DoubleAndAdd,
            Schoolbook,
            Split,
            Karatsuba,
            Toom32,
            Toom3,
            Toom4,
            ToomKnuth,
            Schoenhage1966,
        ],
    ),
    ("Transforms", &[]),
    (
        "Records since 2007",
        &[Fuerer, BluesteinKronecker, TruncatedKronecker, Cyclotomic, Lattice, HarveyHoeven],
    ),
];
const PANEL_HEIGHT: u32 = 400;

fn time_label(nanoseconds: &f64) -> String {
    let thousands = ((nanoseconds.log10() + 1e-6) / 3.0).clamp(0.0, 3.0) as usize;
    let unit = ["ns", "µs", "ms", "s"][thousands];
    format!("{:.0} {unit}", nanoseconds / 1000_f64.powi(thousands as i32))
}

/// General Toom, such as `toom:5x3`, goes with Knuth's.
fn algorithm_of(column: &str) -> Option<Algorithm> {
    let named = column.split('/').next().and_then(Algorithm::from_name);
    named.or(column.starts_with("toom:").then_some(ToomKnuth))
}

/// The panel of a column such as `toom3` or `toom3/16`, and its place in the legend. `auto` and GMP
/// have none: they are in all, as yardsticks.
fn place(column: &str) -> Option<(usize, usize)> {
    let algorithm = algorithm_of(column);
    let listed = FAMILIES.iter().enumerate().find_map(|(panel, (_, members))| {
        Some((panel, members.iter().position(|&member| Some(member) == algorithm)?))
    });
    (algorithm != Some(Auto) && column != "GMP").then(|| listed.unwrap_or((1, 0)))
}

fn is_balanced(shape: Shape) -> bool {
    matches!(shape, Shape::Balanced(_))
}

/// The curves of each panel that has any of its own, after the yardsticks.
fn panels(table: &Table) -> Vec<(&'static str, Vec<Series>)> {
    let (mut yardsticks, mut members) = (vec![], FAMILIES.map(|_| vec![]));
    // A curve through shapes of several sorts would zigzag.
    let has_balanced = table.shapes().any(is_balanced);
    let mut all = table.series("_ns", if has_balanced { is_balanced } else { |_| true });
    let has_families = all.iter().any(|series| algorithm_of(&series.name).is_some());
    let place = |column: &str| place(column).filter(|_| has_families);
    all.sort_by_key(|series| place(&series.name));
    for mut series in all {
        let list = place(&series.name).map_or(&mut yardsticks, |(panel, _)| &mut members[panel]);
        let note = table.note(&format!("exponent of {}", series.name));
        if let Some(exponent) = note.and_then(|note| note.split(' ').next()) {
            series.name += &format!("  ({exponent})");
        }
        series.points.iter_mut().for_each(|(limbs, time)| *time /= *limbs);
        list.push(series);
    }
    let filled = FAMILIES.iter().zip(members).filter(|(_, members)| !members.is_empty());
    let panels =
        Vec::from_iter(filled.map(|(family, own)| (family.0, [&yardsticks[..], &own].concat())));
    if panels.is_empty() { vec![("", yardsticks)] } else { panels }
}

pub fn draw(table: &Table) -> Result<String> {
    let panels = panels(table);
    let title = &match table.note("operation") {
        Some(operation) => format!("Time of {operation} per limb"),
        None if table.has_exponents() => {
            "Time of one product per limb, with the product's fitted exponent".to_owned()
        }
        None => "Time of one product per limb".to_owned(),
    };
    let x_title = if table.shapes().any(is_balanced) {
        "limbs of each operand"
    } else if table.varies_shorter() {
        "limbs of the shorter operand"
    } else {
        "limbs of the longer operand"
    };
    chart::page((920, 56 + PANEL_HEIGHT * panels.len() as u32), title, &table.setting(), |body| {
        for (area, (heading, series)) in body.split_evenly((panels.len(), 1)).iter().zip(&panels) {
            let slowest = chart::largest(series, |point| point.1).ok_or("no times")?;
            let fastest = -chart::largest(series, |point| -point.1).ok_or("no times")?;
            let (plot, margin) = area.split_horizontally(670);
            let chart = Chart { series, x_title, y_label: time_label, legend: None };
            chart.draw(&plot, (fastest.min(1.0)..1.3 * slowest).log_scale())?;
            chart::legend(&margin, heading, series)?;
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_family_has_a_panel_with_the_yardsticks() {
        let text = "# exponent of rader: 1.10 from 1 to 4 limbs\n\
                    limbs,auto_ns,toom3/8_ns,rader_ns,GMP_ns,peer_ns\n4,8,12,16,20,24\n";
        let panels = panels(&Table::parse(text).unwrap());
        let names =
            |panel: usize| Vec::from_iter(panels[panel].1.iter().map(|series| &series.name));
        assert_eq!(panels.len(), 2);
        assert_eq!(names(0), ["auto", "GMP", "toom3/8"]);
        assert_eq!(names(1), ["auto", "GMP", "rader  (1.10)", "peer"]);
        assert_eq!(panels[1].1[2].points, [(4.0, 4.0)]);
    }
}

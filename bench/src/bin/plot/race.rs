//! The time of every algorithm on logarithmic axes, where a slope is an exponent.

use crate::{
    Result,
    chart::{self, Chart},
    table::Table,
};
use plotters::{chart::SeriesLabelPosition, coord::combinators::IntoLogRange};

fn time_label(nanoseconds: &f64) -> String {
    let thousands = ((nanoseconds.log10() + 1e-6) / 3.0).clamp(0.0, 3.0) as usize;
    let unit = ["ns", "µs", "ms", "s"][thousands];
    format!("{:.0} {unit}", nanoseconds / 1000_f64.powi(thousands as i32))
}

pub fn draw(table: &Table) -> Result<String> {
    let mut series = table.series("_ns", |_| true);
    for series in &mut series {
        let note = table.note(&format!("exponent of {}", series.name));
        if let Some(exponent) = note.and_then(|note| note.split(' ').next()) {
            series.name += &format!("  ({exponent})");
        }
    }
    let slowest = chart::largest(&series, |point| point.1).ok_or("no times")?;
    let chart = Chart {
        series: &series,
        x_title: "limbs of each operand",
        y_label: time_label,
        legend: Some(SeriesLabelPosition::LowerRight),
    };
    let title = "Time of one product, with fitted exponents";
    chart::page((920, 700), title, &table.setting(), |body| {
        chart.draw(body, (1.0..1.5 * slowest).log_scale())
    })
}

//! Speed as a multiple of GMP's: a panel each for balanced products, squares and unbalanced ones.

use crate::{
    chart::{self, Area, Chart},
    outcome::Result,
    table::{Series, Shape, Table},
};
use plotters::chart::SeriesLabelPosition;

struct Panel {
    x_title: String,
    series: Vec<Series>,
}

fn panels(table: &Table) -> Vec<Panel> {
    let panel = |x_title: &str, wanted| Panel {
        x_title: x_title.to_owned(),
        series: table.series("_speedup", wanted),
    };
    let balanced = table.note("operation").map(|name| format!("{name}: N, in limbs"));
    let balanced = balanced.as_deref().unwrap_or("balanced products: limbs of each operand");
    let mut panels = vec![
        panel(balanced, |s| matches!(s, Shape::Balanced(_))),
        panel("squares: limbs", |s| matches!(s, Shape::Square(_))),
        panel(&unbalanced_title(table), |s| matches!(s, Shape::Unbalanced(..))),
    ];
    panels.retain(|panel| panel.series.iter().any(|series| !series.points.is_empty()));
    panels
}

/// Names the ratio of the lengths, if every row has it as nearly as whole limbs allow.
fn unbalanced_title(table: &Table) -> String {
    let lengths = |shape| if let Shape::Unbalanced(un, vn) = shape { Some((un, vn)) } else { None };
    let rows: Vec<_> = table.shapes().filter_map(lengths).collect();
    let ratio = rows.last().map_or(1.0, |(un, vn)| (un / vn).round());
    if table.varies_shorter() {
        format!("unbalanced, by {} limbs: limbs of the shorter operand", rows[0].0)
    } else if rows.iter().all(|(un, vn)| (un / ratio - vn).abs() < 1.0) {
        format!("unbalanced, {ratio} to 1: limbs of the longer operand")
    } else {
        "unbalanced: limbs of the longer operand".to_owned()
    }
}

fn draw_panel(area: &Area, panel: &Panel, legend: Option<SeriesLabelPosition>) -> Result<()> {
    let top = chart::largest(&panel.series, |point| point.1).unwrap_or(1.0).ceil();
    let y_label = |speedup: &f64| format!("{}×", (speedup * 10.0).round() / 10.0);
    Chart { series: &panel.series, x_title: &panel.x_title, y_label, legend }.draw(area, 0.0..top)
}

pub fn draw(table: &Table) -> Result<String> {
    const MAIN_HEIGHT: u32 = 420;
    let panels = panels(table);
    let (main, others) = panels.split_first().ok_or("no speed-ups; was GMP present?")?;
    let size = (920, MAIN_HEIGHT + if others.is_empty() { 60 } else { 360 });
    chart::page(size, "Speed as a multiple of GMP's", &table.setting(), |body| {
        let (upper, lower) = body.split_vertically(MAIN_HEIGHT);
        draw_panel(&upper, main, Some(SeriesLabelPosition::UpperLeft))?;
        let areas = lower.split_evenly((1, others.len()));
        areas.iter().zip(others).try_for_each(|(area, panel)| draw_panel(area, panel, None))
    })
}

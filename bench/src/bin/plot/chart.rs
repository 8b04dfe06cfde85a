//! What the pictures share: the page, the colours, and lines over a logarithmic length axis.

use crate::{outcome::Result, table::Series};
use plotters::{
    coord::{
        Shift,
        ranged1d::{AsRangedCoord, ValueFormatter},
    },
    prelude::*,
};

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

const FONT: &str = "sans-serif";
const PALETTE: [u32; 14] = [
    0xd62728, 0x7f7f7f, 0x1f77b4, 0x2ca02c, 0xff7f0e, 0x9467bd, 0x17becf, 0xe377c2, 0xbcbd22,
    0x000080, 0x006d5b, 0xf2b701, 0x8c564b, 0x000000,
];

/// A white page with a title and a subtitle, above what `draw` puts on it.
pub fn page(
    size: (u32, u32),
    title: &str,
    subtitle: &str,
    draw: impl FnOnce(&Area) -> Result<()>,
) -> Result<String> {
    let mut svg = String::new();
    {
        let root = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        root.fill(&WHITE)?;
        let (heading, body) = root.split_vertically(56);
        heading.draw_text(title, &(FONT, 24).into(), (16, 12))?;
        heading.draw_text(subtitle, &(FONT, 16).into_font().color(&BLACK.mix(0.7)), (16, 40))?;
        draw(&body)?;
        root.present()?;
    }
    Ok(svg)
}

/// The largest `coordinate` of any point, or `None` without points.
pub fn largest(series: &[Series], coordinate: fn(&(f64, f64)) -> f64) -> Option<f64> {
    series.iter().flat_map(|series| &series.points).map(coordinate).reduce(f64::max)
}

fn limbs_label(limbs: &f64) -> String {
    const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let exponent = limbs.log10().round();
    match SUPERSCRIPTS.get(exponent as usize) {
        Some(digit) if exponent >= 3.0 && (limbs.log10() - exponent).abs() < 1e-6 => {
            format!("10{digit}")
        }
        _ => format!("{limbs:.0}"),
    }
}

fn style(index: usize) -> ShapeStyle {
    let [_, red, green, blue] = PALETTE[index % PALETTE.len()].to_be_bytes();
    RGBColor(red, green, blue).stroke_width(if index == 0 { 3 } else { 2 })
}

/// A legend under a heading, in an area of its own, where it hides no line.
pub fn legend(area: &Area, heading: &str, series: &[Series]) -> Result<()> {
    area.draw_text(heading, &(FONT, 17, FontStyle::Bold).into(), (0, 14))?;
    for (index, series) in series.iter().enumerate() {
        let y = 46 + 24 * index as i32;
        area.draw(&PathElement::new([(0, y + 6), (24, y + 6)], style(index).stroke_width(4)))?;
        area.draw_text(&series.name, &(FONT, 17).into(), (32, y))?;
    }
    Ok(())
}

pub struct Chart<'a> {
    pub series: &'a [Series],
    pub x_title: &'a str,
    pub y_label: fn(&f64) -> String,
    pub legend: Option<SeriesLabelPosition>,
}

impl Chart<'_> {
    /// Draws the first series, which is bigmul's, bold and on top.
    pub fn draw<Y>(self, area: &Area, y_range: Y) -> Result<()>
    where
        Y: AsRangedCoord<Value = f64>,
        Y::CoordDescType: ValueFormatter<f64>,
    {
        let shortest = -largest(self.series, |point| -point.0).ok_or("no figures to draw")?;
        let longest = largest(self.series, |point| point.0).unwrap_or(shortest);
        let mut chart = ChartBuilder::on(area)
            .margin(12)
            .margin_right(24)
            .x_label_area_size(44)
            .y_label_area_size(56)
            .build_cartesian_2d((shortest..1.05 * longest).log_scale(), y_range)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.12))
            .label_style((FONT, 16))
            .x_desc(self.x_title)
            .x_label_formatter(&limbs_label)
            .y_label_formatter(&self.y_label)
            .draw()?;

        for (index, series) in self.series.iter().enumerate().rev() {
            chart.draw_series(LineSeries::new(series.points.iter().copied(), style(index)))?;
        }
        let Some(position) = self.legend else { return Ok(()) };
        // Empty lines, because the legend runs in the order of drawing.
        for (index, series) in self.series.iter().enumerate() {
            let key = move |(x, y)| PathElement::new([(x, y), (x + 22, y)], style(index));
            chart.draw_series(LineSeries::new([], style(index)))?.label(&series.name).legend(key);
        }
        let mut legend = chart.configure_series_labels();
        Ok(legend.position(position).label_font((FONT, 16)).background_style(WHITE).draw()?)
    }
}

//! Charts. Displaying one gives its SVG.

use std::fmt::{self, Display, Formatter};

const WIDTH: f64 = 860.0;
/// The room that the title and the legend take.
const HEADER: f64 = 64.0;
/// The mean width of a letter, generously.
const LETTER: f64 = 7.0;
/// The height of a bar.
const BAR: f64 = 11.0;
/// Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLOURS: [&str; 8] = ["#d55e00", "#0072b2", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#555555", "#b8a900"];

/// Groups of horizontal bars on one linear scale from zero.
pub struct Bars {
    /// What is measured, and which way is better.
    pub title: String,
    /// The name of each bar in a group.
    pub series: Vec<&'static str>,
    /// Each group's label, and its value for each series.
    pub groups: Vec<(String, Vec<Option<f64>>)>,
    /// Writes the value beside a bar.
    pub format: fn(f64) -> String,
}

/// Groups of horizontal bars on a logarithmic scale from 1, so that a loss points left as far as a like win points right.
pub struct Ratios {
    /// What is compared.
    pub title: String,
    /// The name of each bar in a group.
    pub series: Vec<String>,
    /// Each group's label, and its ratio for each series.
    pub groups: Vec<(String, Vec<Option<f64>>)>,
}

/// Panels of lines, two abreast, with a linear x axis and a logarithmic y axis.
pub struct Lines {
    /// What is measured, and which way is better.
    pub title: String,
    /// The name of each line in a panel.
    pub series: Vec<&'static str>,
    /// The panels.
    pub panels: Vec<Panel>,
    /// Writes a value on the y axis.
    pub format: fn(f64) -> String,
}

/// One plot among [`Lines`].
pub struct Panel {
    /// Stands above the plot.
    pub title: String,
    /// The `(x, y)` points of each series. Every `y` is positive.
    pub lines: Vec<Vec<(f64, f64)>>,
}

fn colour(series: usize) -> &'static str {
    COLOURS[series % COLOURS.len()]
}

fn text_width(text: &str) -> f64 {
    text.chars().count() as f64 * LETTER
}

fn text(f: &mut Formatter<'_>, (x, y): (f64, f64), attributes: &str, content: &str) -> fmt::Result {
    let content =
        content.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(char::is_control, " ");
    writeln!(f, r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{content}</text>"#)
}

fn rectangle(f: &mut Formatter<'_>, (x, y): (f64, f64), (width, height): (f64, f64), fill: &str) -> fmt::Result {
    writeln!(f, r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{fill}"/>"#)
}

/// Opens the picture, on a ground of its own so that it reads in a dark theme too.
fn header(f: &mut Formatter<'_>, height: f64, title: &str, series: &[impl AsRef<str>]) -> fmt::Result {
    let size = format!(r#"width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}""#);
    writeln!(f, r##"<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" fill="#222">"##)?;
    rectangle(f, (0.0, 0.0), (WIDTH, height), "#fff")?;
    text(f, (16.0, 24.0), r#"font-size="15" font-weight="bold""#, title)?;
    let mut x = 16.0;
    for (index, name) in series.iter().map(AsRef::as_ref).enumerate() {
        rectangle(f, (x, 37.0), (12.0, 12.0), colour(index))?;
        text(f, (x + 17.0, 47.0), r#"font-size="12""#, name)?;
        x += text_width(name) + 34.0;
    }
    Ok(())
}

/// Where the groups of a bar chart lie.
struct Rows<'a> {
    groups: &'a [(String, Vec<Option<f64>>)],
    group_height: f64,
    /// Where the labels end.
    left: f64,
}

impl<'a> Rows<'a> {
    fn new(groups: &'a [(String, Vec<Option<f64>>)], series: usize) -> Self {
        let left = groups.iter().map(|(label, _)| text_width(label)).fold(0.0, f64::max) + 24.0;
        Self { groups, group_height: BAR * series as f64 + 10.0, left }
    }

    fn top(&self, row: usize) -> f64 {
        HEADER + self.group_height * row as f64
    }

    fn bottom(&self) -> f64 {
        self.top(self.groups.len())
    }

    fn values(&self) -> impl Iterator<Item = f64> {
        self.groups.iter().flat_map(|(_, values)| values).flatten().copied()
    }

    /// Draws the labels, and each bar from `origin` to `x_at` its value.
    fn draw(
        &self,
        f: &mut Formatter<'_>,
        origin: f64,
        x_at: impl Fn(f64) -> f64,
        format: fn(f64) -> String,
    ) -> fmt::Result {
        for (row, (label, values)) in self.groups.iter().enumerate() {
            let middle = self.top(row) + self.group_height / 2.0 - 1.0;
            text(f, (self.left - 8.0, middle), r#"font-size="12" text-anchor="end""#, label)?;
            for (index, value) in values.iter().enumerate() {
                let Some(value) = *value else { continue };
                let (x, y) = (x_at(value), self.top(row) + BAR * index as f64);
                rectangle(f, (x.min(origin), y), ((x - origin).abs(), BAR - 1.0), colour(index))?;
                text(f, (x.max(origin) + 4.0, y + BAR - 2.0), r#"font-size="10""#, &format(value))?;
            }
        }
        Ok(())
    }
}

impl Display for Bars {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let rows = Rows::new(&self.groups, self.series.len());
        header(f, rows.bottom() + 4.0, &self.title, &self.series)?;
        let largest = rows.values().fold(0.0, f64::max);
        rows.draw(f, rows.left, |value| rows.left + value / largest * (WIDTH - rows.left - 64.0), self.format)?;
        writeln!(f, "</svg>")
    }
}

impl Display for Ratios {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let rows = Rows::new(&self.groups, self.series.len());
        header(f, rows.bottom() + 4.0, &self.title, &self.series)?;
        // The scale spans at least a half to twice, so that small differences look small.
        let (low, high) = (rows.values().fold(0.5, f64::min), rows.values().fold(2.0, f64::max));
        let x_at = |ratio: f64| rows.left + (ratio / low).log(high / low) * (WIDTH - rows.left - 64.0);
        rows.draw(f, x_at(1.0), x_at, |ratio| crate::figure(ratio) + "×")?;
        rectangle(f, (x_at(1.0) - 0.5, HEADER - 4.0), (1.0, rows.bottom() - HEADER), "#222")?;
        writeln!(f, "</svg>")
    }
}

impl Panel {
    const SIZE: (f64, f64) = (WIDTH / 2.0, 190.0);

    fn draw(&self, f: &mut Formatter<'_>, corner: (f64, f64), format: fn(f64) -> String) -> fmt::Result {
        let (left, top) = (corner.0 + 72.0, corner.1 + 24.0);
        let (width, height) = (Self::SIZE.0 - 96.0, Self::SIZE.1 - 56.0);
        text(f, (left, top - 10.0), r#"font-size="12" font-weight="bold""#, &self.title)?;
        let range = |value: fn(&(f64, f64)) -> f64| {
            let values = self.lines.iter().flatten().map(value);
            Some((values.clone().reduce(f64::min)?, values.reduce(f64::max)?))
        };
        let (Some((first, last)), Some((low, high))) = (range(|p| p.0), range(|p| p.1.log10())) else { return Ok(()) };
        let (low, high) = (low.floor(), high.floor() + 1.0);
        let x_at = |x: f64| left + (x - first) / (last - first).max(f64::MIN_POSITIVE) * width;
        let y_at = |power: f64| top + (high - power) / (high - low) * height;
        for power in low as i32..=high as i32 {
            let y = y_at(power.into());
            rectangle(f, (left, y - 0.5), (width, 1.0), "#ddd")?;
            // The nudge keeps a rounded 1e-6 from being written as 1000 ns.
            let label = format(10f64.powi(power) * (1.0 + 1e-9));
            text(f, (left - 6.0, y + 3.0), r#"font-size="10" text-anchor="end""#, &label)?;
        }
        for x in [first, f64::midpoint(first, last).floor(), last] {
            text(f, (x_at(x), top + height + 14.0), r#"font-size="10" text-anchor="middle""#, &x.to_string())?;
        }
        for (index, line) in self.lines.iter().enumerate() {
            let points: Vec<_> = line.iter().map(|&(x, y)| format!("{:.1},{:.1}", x_at(x), y_at(y.log10()))).collect();
            let (points, colour) = (points.join(" "), colour(index));
            writeln!(f, r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2"/>"#)?;
        }
        Ok(())
    }
}

impl Display for Lines {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        header(f, HEADER + Panel::SIZE.1 * self.panels.len().div_ceil(2) as f64, &self.title, &self.series)?;
        for (index, panel) in self.panels.iter().enumerate() {
            let corner = (Panel::SIZE.0 * (index % 2) as f64, HEADER + Panel::SIZE.1 * (index / 2) as f64);
            panel.draw(f, corner, self.format)?;
        }
        writeln!(f, "</svg>")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_stay_text() {
        let groups = vec![("<b>&".into(), vec![Some(1.0)])];
        let svg = Bars { title: String::new(), series: vec!["a"], groups, format: crate::figure }.to_string();
        assert!(svg.contains(">&lt;b&gt;&amp;</text>"), "{svg}");
    }
}

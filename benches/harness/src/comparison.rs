//! The heats of several cases, read as a table of speeds and ratios.

use crate::chart::Bars;
use crate::{Heat, Table, duration, figure};

/// How a time is shown.
#[derive(Clone, Copy)]
pub enum Unit {
    /// The race's work counts bytes.
    MegabytesPerSecond,
    /// The time for one item of the race's work.
    TimePerItem,
}

impl Unit {
    fn value(self, heat: &Heat, name: &str) -> Option<f64> {
        let per_item = heat.seconds(name)? / heat.work as f64;
        Some(match self {
            Self::MegabytesPerSecond => 1e-6 / per_item,
            Self::TimePerItem => per_item,
        })
    }

    fn format(self) -> fn(f64) -> String {
        match self {
            Self::MegabytesPerSecond => figure,
            Self::TimePerItem => duration,
        }
    }
}

/// Cases as rows, and contestants and ratios as columns.
pub struct Comparison {
    heading: String,
    unit: Unit,
    heats: Vec<Heat>,
    ratios: Vec<Ratio>,
}

/// How many times as fast one contestant is as the fastest of some others.
struct Ratio {
    heading: String,
    ours: &'static str,
    peers: Vec<&'static str>,
}

impl Ratio {
    fn fastest_peer(&self, heat: &Heat) -> Option<(&'static str, f64)> {
        self.peers.iter().filter_map(|&peer| Some((peer, heat.seconds(peer)?))).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    fn value(&self, heat: &Heat) -> Option<f64> {
        Some(self.fastest_peer(heat)?.1 / heat.seconds(self.ours)?)
    }
}

/// The geometric mean, unless there are no values.
pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (count, logs) = values.into_iter().fold((0.0, 0.0), |(count, logs), value| (count + 1.0, logs + value.ln()));
    (count > 0.0).then(|| (logs / count).exp())
}

impl Comparison {
    /// `heading` stands above the names of the cases.
    pub fn new(heading: &str, unit: Unit, mut heats: Vec<Heat>) -> Self {
        heats.retain(|heat| !heat.times.is_empty());
        Self { heading: heading.into(), unit, heats, ratios: Vec::new() }
    }

    /// Adds a column: how many times as fast `ours` is as the fastest of `peers` on each case.
    #[must_use]
    pub fn ratio(mut self, heading: &str, ours: &'static str, peers: &[&'static str]) -> Self {
        self.ratios.push(Ratio { heading: heading.into(), ours, peers: peers.to_vec() });
        self
    }

    fn contestants(&self) -> Vec<&'static str> {
        let mut names = Vec::new();
        for &(name, _) in self.heats.iter().flat_map(|heat| &heat.times) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    /// A row for each case, and one of geometric means.
    pub fn table(&self) -> Table {
        let names = self.contestants();
        let ratio_headings = self.ratios.iter().map(|ratio| ratio.heading.as_str());
        let mut table = Table::new([self.heading.as_str()].into_iter().chain(names.clone()).chain(ratio_headings));
        let mut add_row = |label: &str, heats: &[Heat]| {
            // A mean over some of the cases would not compare with its neighbours, so it is left out.
            let cell = |value: &dyn Fn(&Heat) -> Option<f64>, format: fn(f64) -> String| {
                heats.iter().map(value).collect::<Option<Vec<_>>>().and_then(geometric_mean).map_or("–".into(), format)
            };
            let speeds = names.iter().map(|name| cell(&|heat| self.unit.value(heat, name), self.unit.format()));
            let ratios = self.ratios.iter().map(|ratio| cell(&|heat| ratio.value(heat), |value| figure(value) + "×"));
            table.row([label.to_owned()].into_iter().chain(speeds).chain(ratios));
        };
        for heat in &self.heats {
            add_row(&heat.case, std::slice::from_ref(heat));
        }
        if self.heats.len() > 1 {
            add_row("**Geometric mean**", &self.heats);
        }
        table
    }

    /// A sentence that names each case with a ratio below 1, unless there is none.
    pub fn losses(&self) -> Option<String> {
        let mut losses = Vec::new();
        for ratio in &self.ratios {
            for heat in self.heats.iter().filter(|heat| ratio.value(heat).is_some_and(|value| value < 0.995)) {
                let loss = format!("{} ({} to {})", heat.case, ratio.ours, ratio.fastest_peer(heat)?.0);
                if !losses.contains(&loss) {
                    losses.push(loss);
                }
            }
        }
        (!losses.is_empty()).then(|| format!("Cases lost: {}.", losses.join("; ")))
    }

    /// A group of bars for each case.
    pub fn bars(&self, title: &str) -> Bars {
        let series = self.contestants();
        let values = |heat| series.iter().map(|name| self.unit.value(heat, name)).collect();
        let groups = self.heats.iter().map(|heat| (heat.case.replace('`', ""), values(heat))).collect();
        Bars { title: title.into(), series, groups, format: self.unit.format() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ratios_are_against_the_fastest_peer_of_each_case() {
        let heat = |case: &str, a, b| Heat { case: case.into(), work: 1, times: vec![("us", 1.0), ("a", a), ("b", b)] };
        let heats = vec![heat("x", 8.0, 9.0), heat("y", 3.0, 0.5)];
        let comparison = Comparison::new("Case", Unit::TimePerItem, heats).ratio("Lead", "us", &["a", "b"]);
        let table = comparison.table().to_string();
        let last_cells: Vec<_> = table.lines().skip(2).filter_map(|line| line.split_whitespace().nth_back(1)).collect();
        assert_eq!(last_cells, ["8.00×", "0.50×", "2.00×"]);
        assert_eq!(comparison.losses().unwrap(), "Cases lost: y (us to b).");
    }
}

//! The heats of several cases, read as a table of speeds and ratios.

use crate::chart::{Bars, Ratios};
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
    shows_least: bool,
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

    /// Its value on each heat, unless one of them has none.
    fn values(&self, heats: &[Heat]) -> Option<Vec<f64>> {
        heats.iter().map(|heat| self.value(heat)).collect()
    }

    /// The peer that wins `heat`, unless the ratio would be written as 1.00× or more.
    fn winner(&self, heat: &Heat) -> Option<&'static str> {
        let (peer, _) = self.fastest_peer(heat)?;
        (self.value(heat)? < 0.995).then_some(peer)
    }

    /// Each case lost, after the peer that wins it. Those within a mean bring their ratio, which no row shows.
    fn losses(&self, heat: &Heat) -> Vec<(&'static str, String)> {
        if heat.parts.is_empty() {
            return Vec::from_iter(self.winner(heat).map(|peer| (peer, heat.case.clone())));
        }
        let loss = |part| Some((self.winner(part)?, format!("{} ({})", part.case, times(self.value(part)?))));
        heat.parts.iter().filter_map(loss).collect()
    }
}

fn times(ratio: f64) -> String {
    figure(ratio) + "×"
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
        Self { heading: heading.into(), unit, heats, ratios: Vec::new(), shows_least: false }
    }

    /// Adds a column: how many times as fast `ours` is as the fastest of `peers` on each case.
    #[must_use]
    pub fn ratio(mut self, heading: &str, ours: &'static str, peers: &[&'static str]) -> Self {
        self.ratios.push(Ratio { heading: heading.into(), ours, peers: peers.to_vec() });
        self
    }

    /// Adds a row with the least value of each ratio.
    #[must_use]
    pub fn with_least(self) -> Self {
        Self { shows_least: true, ..self }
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
            let ratios = self.ratios.iter().map(|ratio| cell(&|heat| ratio.value(heat), times));
            table.row([label.to_owned()].into_iter().chain(speeds).chain(ratios));
        };
        for heat in &self.heats {
            add_row(&heat.case, std::slice::from_ref(heat));
        }
        if self.heats.len() > 1 {
            add_row("**Geometric mean**", &self.heats);
        }
        if self.shows_least && self.heats.len() > 1 {
            let least = |ratio: &Ratio| ratio.values(&self.heats)?.into_iter().reduce(f64::min);
            let ratios = self.ratios.iter().map(|ratio| least(ratio).map_or("–".into(), times));
            table.row(["**Least**".into()].into_iter().chain(vec![String::new(); names.len()]).chain(ratios));
        }
        table
    }

    /// A list of the cases with a ratio below 1, by who loses to whom, unless there is none.
    pub fn losses(&self) -> Option<String> {
        let mut lines = Vec::new();
        for ratio in &self.ratios {
            let losses: Vec<_> = self.heats.iter().flat_map(|heat| ratio.losses(heat)).collect();
            for peer in &ratio.peers {
                let lost: Vec<_> = losses.iter().filter(|(winner, _)| winner == peer).map(|(_, case)| case).collect();
                let cases = match lost.len() {
                    0 => continue,
                    3.. if lost.iter().copied().eq(self.heats.iter().map(|heat| &heat.case)) => "every case".into(),
                    _ => lost.into_iter().cloned().collect::<Vec<_>>().join("; "),
                };
                let line = format!("- *{}* to *{peer}*: {cases}\n", ratio.ours);
                if !lines.contains(&line) {
                    lines.push(line);
                }
            }
        }
        (!lines.is_empty()).then(|| format!("Cases lost:\n\n{}", lines.concat()))
    }

    /// Each ratio's mean as `HEADING`, its least as `HEADING: least`, and each of its values as `HEADING: CASE`.
    pub(crate) fn named_ratios(&self) -> Vec<(String, f64)> {
        let mut named = Vec::new();
        for ratio in &self.ratios {
            let (heading, values) = (&ratio.heading, ratio.values(&self.heats).unwrap_or_default());
            named.extend(geometric_mean(values.clone()).map(|mean| (heading.clone(), mean)));
            named.extend(values.into_iter().reduce(f64::min).map(|least| (format!("{heading}: least"), least)));
            let of_case = |heat: &Heat| Some((format!("{heading}: {}", heat.case), ratio.value(heat)?));
            named.extend(self.heats.iter().filter_map(of_case));
        }
        named
    }

    /// A bar for each ratio of each case.
    pub fn ratio_bars(&self, title: &str) -> Ratios {
        let values = |heat| self.ratios.iter().map(|ratio| ratio.value(heat)).collect();
        let groups = self.heats.iter().map(|heat| (heat.case.replace('`', ""), values(heat))).collect();
        Ratios { title: title.into(), series: self.ratios.iter().map(|ratio| ratio.heading.clone()).collect(), groups }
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

    fn heat(case: &str, a: f64, b: f64) -> Heat {
        Heat { case: case.into(), work: 1, times: vec![("us", 1.0), ("a", a), ("b", b)], parts: Vec::new() }
    }

    fn compare(heats: Vec<Heat>) -> Comparison {
        Comparison::new("Case", Unit::TimePerItem, heats).ratio("Lead", "us", &["a", "b"])
    }

    #[test]
    fn ratios_are_against_the_fastest_peer_of_each_case() {
        let comparison = compare(vec![heat("x", 8.0, 9.0), heat("y", 3.0, 0.5)]).with_least();
        let table = comparison.table().to_string();
        let last_cells: Vec<_> = table.lines().skip(2).filter_map(|line| line.split_whitespace().nth_back(1)).collect();
        assert_eq!(last_cells, ["8.00×", "0.50×", "2.00×", "0.50×"]);
        assert_eq!(comparison.losses().unwrap(), "Cases lost:\n\n- *us* to *b*: y\n");
    }

    #[test]
    fn a_mean_that_wins_does_not_hide_a_loss() {
        let mean = Heat::mean("both", &[heat("x", 8.0, 9.0), heat("y", 3.0, 0.5)]);
        assert_eq!(compare(vec![mean]).losses().unwrap(), "Cases lost:\n\n- *us* to *b*: y (0.50×)\n");
    }
}

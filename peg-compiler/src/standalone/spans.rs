//! What stands behind a [`Span`]: a range of bytes in one of the sources.

use crate::handle::Span;
use std::collections::BTreeMap;
use std::ops::Range;

/// Some bytes of a source.
#[derive(Clone)]
pub struct Location {
    /// 0 for the main source, and from 1 for the libraries.
    pub source: usize,
    pub bytes: Range<usize>,
}

/// Leads from the value of a string back to its source. They differ by quotes, escapes and line ends.
#[derive(Default)]
pub struct Shifts(Vec<Shift>);

/// From here to the next shift, the value and its source go on side by side.
struct Shift {
    in_value: usize,
    in_source: usize,
}

impl Shifts {
    /// Notes that the byte `in_value` comes from the byte `in_source`. Neither may be less than it was before.
    pub fn note(&mut self, in_value: usize, in_source: usize) {
        if self.0.is_empty() || self.in_source(in_value) != in_source {
            self.0.push(Shift { in_value, in_source });
        }
    }

    fn in_source(&self, in_value: usize) -> usize {
        let before = &self.0[..self.0.partition_point(|shift| shift.in_value <= in_value)];
        before.last().map_or(in_value, |shift| shift.in_source + in_value - shift.in_value)
    }
}

pub struct Spans {
    locations: Vec<Location>,
    strings: BTreeMap<Span, Shifts>,
}

impl Spans {
    pub fn new() -> Spans {
        Spans { locations: vec![Location { source: 0, bytes: 0..0 }], strings: BTreeMap::new() }
    }

    pub fn add(&mut self, source: usize, bytes: Range<usize>) -> Span {
        self.locations.push(Location { source, bytes });
        Span(u32::try_from(self.locations.len() - 1).expect("the length of the sources is limited"))
    }

    /// The span of a string that may hold rules in the text spelling.
    pub fn add_string(&mut self, source: usize, bytes: Range<usize>, shifts: Shifts) -> Span {
        let span = self.add(source, bytes);
        self.strings.insert(span, shifts);
        span
    }

    pub fn location(&self, span: Span) -> &Location {
        &self.locations[span.0 as usize]
    }

    /// Where these bytes of the value of `string` were written.
    pub fn location_inside(&self, string: Span, value: Range<usize>) -> Location {
        let whole = self.location(string).clone();
        match self.strings.get(&string) {
            Some(shifts) => Location { bytes: shifts.in_source(value.start)..shifts.in_source(value.end), ..whole },
            None => whole,
        }
    }
}

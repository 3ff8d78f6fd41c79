//! A pattern's values as a table takes them: one by one, in a number that may vary.

use crate::ty::Ty;

/// Once a stream has this many places, a new one is merged with an earlier one of the same type.
const MOST_PLACES: usize = 512;

/// How many values there may be: `least` plus any multiple of `step`. `{ a } ({ b } { c })*` has 1 and 2.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ValueCount {
    pub least: usize,
    pub step: usize,
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl ValueCount {
    pub fn exactly(least: usize) -> ValueCount {
        ValueCount { least, step: 0 }
    }

    pub fn is_fixed(self) -> bool {
        self.step == 0
    }

    /// The largest number that divides every possible count.
    pub fn divisor(self) -> usize {
        gcd(self.least, self.step)
    }

    pub fn then(self, next: ValueCount) -> ValueCount {
        ValueCount { least: self.least.saturating_add(next.least), step: gcd(self.step, next.step) }
    }

    fn or(self, other: ValueCount) -> ValueCount {
        let step = gcd(gcd(self.step, other.step), self.least.abs_diff(other.least));
        ValueCount { least: self.least.min(other.least), step }
    }
}

/// How many values a pattern gives a table, and of what types.
#[derive(Clone, PartialEq)]
pub struct Stream {
    pub count: ValueCount,
    /// The type of the values at each place, which is an index in the stream. A place counts only the fewest values
    /// that can come before it: any more make whole rows, since a row's width divides the step of the count.
    places: Vec<(ValueCount, Ty)>,
}

impl Stream {
    pub fn of(values: &[Ty]) -> Stream {
        let places = values.iter().cloned().enumerate().map(|(index, ty)| (ValueCount::exactly(index), ty)).collect();
        Stream { count: ValueCount::exactly(values.len()), places }
    }

    pub fn then(mut self, next: &Stream) -> Stream {
        self.add(next, ValueCount::exactly(self.count.least));
        Stream { count: self.count.then(next.count), ..self }
    }

    pub fn or(mut self, other: &Stream) -> Stream {
        self.add(other, ValueCount::exactly(0));
        Stream { count: self.count.or(other.count), ..self }
    }

    pub fn at_least(&self, turns: u32) -> Stream {
        let count = ValueCount { least: self.count.least.saturating_mul(turns as usize), step: self.count.divisor() };
        Stream { count, places: self.places.clone() }
    }

    pub fn times(&self, turns: u32) -> Stream {
        let mut all = Stream::of(&[]);
        if (turns as usize).saturating_mul(self.places.len().max(1)) <= MOST_PLACES {
            return (0..turns).fold(all, |all, _| all.then(self));
        }
        all.add(self, ValueCount { least: 0, step: self.count.least });
        Stream { count: ValueCount { least: self.count.least.saturating_mul(turns as usize), ..self.count }, ..all }
    }

    /// A stream of any number of the widest rows that these values make. Recursion can add places to a stream without
    /// end, but not to this form.
    pub fn as_rows(&self) -> Stream {
        let divisor = self.count.divisor();
        Stream::of(&self.columns(if divisor > MOST_PLACES { 1 } else { divisor })).at_least(0)
    }

    /// Whether the values at some place are all of this type.
    pub fn has(&self, ty: &Ty) -> bool {
        self.places.iter().any(|(_, own)| own == ty)
    }

    fn add(&mut self, other: &Stream, shift: ValueCount) {
        for (place, ty) in &other.places {
            let place = shift.then(*place);
            let is_crowded = self.places.len() >= MOST_PLACES;
            match self.places.iter_mut().find(|known| known.0 == place || (is_crowded && known.1 == *ty)) {
                Some(known) => *known = (known.0.or(place), known.1.clone().meet(ty.clone())),
                None => self.places.push((place, ty.clone())),
            }
        }
    }

    /// The types that meet in each column when the values are cut into rows of `width`.
    pub fn columns(&self, width: usize) -> Vec<Ty> {
        let column = |index: usize| {
            let is_in_column = |place: ValueCount| place.least.abs_diff(index).is_multiple_of(gcd(width, place.step));
            let types = self.places.iter().filter(|(place, _)| is_in_column(*place)).map(|(_, ty)| ty.clone());
            types.reduce(Ty::meet).unwrap_or(Ty::Action)
        };
        (0..width).map(column).collect()
    }
}

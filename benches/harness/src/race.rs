//! One case, its contestants, and how they are timed.

use crate::options::Options;
use crate::{Result, Usage, geometric_mean, usage};
use std::fmt::Debug;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// The contestants on one case. Each has an answer of type `A`, and all answers must be equal.
pub struct Race<'a, A> {
    case: String,
    work: usize,
    brief: bool,
    contestants: Vec<Contestant<'a, A>>,
}

struct Contestant<'a, A> {
    name: &'static str,
    job: Box<dyn Job<A> + 'a>,
}

impl<A> Contestant<'_, A> {
    fn answer(&mut self) -> Result<A> {
        Ok(self.job.answer().ok_or_else(|| format!("{} showed no result", self.name))?)
    }
}

/// Where a contestant shows its result. The answer is worked out only for the check, never while timing.
pub struct Judge<A> {
    checking: bool,
    answer: Option<A>,
}

impl<A> Judge<A> {
    /// Takes a result, and the way to turn it into an answer.
    #[inline]
    pub fn show<T>(&mut self, result: T, answer: impl FnOnce(T) -> A) {
        black_box(&result);
        if self.checking {
            self.answer = Some(answer(result));
        }
    }
}

trait Job<A> {
    fn answer(&mut self) -> Option<A>;
    fn time(&mut self, calls: u32) -> Duration;
}

impl<A, Run: FnMut(&mut Judge<A>)> Job<A> for Run {
    fn answer(&mut self) -> Option<A> {
        let mut judge = Judge { checking: true, answer: None };
        self(&mut judge);
        judge.answer
    }

    fn time(&mut self, calls: u32) -> Duration {
        let mut judge = Judge { checking: false, answer: None };
        let start = Instant::now();
        for _ in 0..calls {
            // Hiding the closure hides its input, so that no work moves out of the loop.
            black_box(&mut *self)(&mut judge);
        }
        start.elapsed()
    }
}

/// The outcome of a [`Race`].
#[derive(Clone, Debug)]
pub struct Heat {
    /// The case's name, as Markdown.
    pub case: String,
    /// The bytes or items that one call handles.
    pub work: usize,
    /// Each contestant's median time for one call, in seconds.
    pub times: Vec<(&'static str, f64)>,
    /// The heats that this one is the mean of, if any.
    pub parts: Vec<Heat>,
}

impl Heat {
    /// One heat that stands for several: each contestant's geometric mean time for a byte or an item.
    pub fn mean(case: &str, heats: &[Self]) -> Self {
        let per_item = |name| heats.iter().filter_map(move |heat| Some(heat.seconds(name)? / heat.work as f64));
        let entered = heats.iter().map(|heat| &heat.times).find(|times| !times.is_empty()).into_iter().flatten();
        let times = entered.filter_map(|&(name, _)| Some((name, geometric_mean(per_item(name))?))).collect();
        Self { case: case.into(), work: 1, times, parts: heats.to_vec() }
    }

    /// The seconds that `name` took, if it ran.
    pub fn seconds(&self, name: &str) -> Option<f64> {
        self.times.iter().find(|(entered, _)| *entered == name).map(|&(_, seconds)| seconds)
    }
}

impl<'a, A: PartialEq + Debug> Race<'a, A> {
    /// A race in which one call handles `work` bytes or items.
    pub fn new(case: impl Into<String>, work: usize) -> Self {
        Self { case: case.into(), work, brief: false, contestants: Vec::new() }
    }

    /// Takes short samples, for a section with hundreds of races.
    #[must_use]
    pub fn brief(self) -> Self {
        Self { brief: true, ..self }
    }

    /// Adds a contestant. `run` is timed, with dropping what it returns; `answer` is not.
    pub fn enter<T>(&mut self, name: &'static str, mut run: impl FnMut() -> T + 'a, answer: impl Fn(T) -> A + 'a) {
        self.enter_lending(name, move |judge| judge.show(run(), &answer));
    }

    /// Adds a contestant whose result borrows from a buffer of its own, and so cannot be returned.
    pub fn enter_lending(&mut self, name: &'static str, run: impl FnMut(&mut Judge<A>) + 'a) {
        self.contestants.push(Contestant { name, job: Box::new(run) });
    }

    pub(crate) fn run(mut self, options: &Options) -> Result<Heat> {
        self.contestants
            .retain(|contestant| options.cases.takes(&self.case) && options.contestants.takes(contestant.name));
        self.check_agreement()?;
        let (rounds, micros) = if options.quick { (7, 1500) } else { (21, 4000) };
        let sample = Duration::from_micros(if self.brief { micros / 16 } else { micros });
        let times = self.measure(options.rounds.unwrap_or(rounds), sample);
        Ok(Heat { case: self.case, work: self.work, times, parts: Vec::new() })
    }

    pub(crate) fn count(mut self) -> Result<Vec<(&'static str, Usage)>> {
        self.check_agreement()?;
        let count = |contestant: &mut Contestant<'_, A>| {
            // Buffers that a contestant reuses reach their size first.
            contestant.job.time(2);
            (contestant.name, usage(|| contestant.job.time(1)))
        };
        Ok(self.contestants.iter_mut().map(count).collect())
    }

    fn check_agreement(&mut self) -> Result {
        let Some((first, others)) = self.contestants.split_first_mut() else { return Ok(()) };
        let expected = first.answer()?;
        for other in others {
            let found = other.answer()?;
            if found != expected {
                let (a, b) = first_difference(&format!("{expected:?}"), &format!("{found:?}"));
                return Err(
                    format!("{}: {} answers `{a}` but {} answers `{b}`", self.case, first.name, other.name).into()
                );
            }
        }
        Ok(())
    }

    /// The contestants take turns in a changing order, so that a change in the machine's speed meets them all alike.
    fn measure(&mut self, rounds: usize, sample: Duration) -> Vec<(&'static str, f64)> {
        let calls: Vec<u32> = self.contestants.iter_mut().map(|each| calls_to_fill(sample, &mut *each.job)).collect();
        let (mut order, mut rng) = (Vec::from_iter(0..calls.len()), fastrand::Rng::with_seed(0));
        let take_round = |_| {
            let mut times = vec![0.0; calls.len()];
            rng.shuffle(&mut order);
            for &index in &order {
                let job = &mut self.contestants[index].job;
                // Untimed: this call pays for the caches and the heap that the previous contestant left.
                job.time(1);
                times[index] = job.time(calls[index]).as_secs_f64() / f64::from(calls[index]);
            }
            times
        };
        let rounds: Vec<Vec<f64>> = (0..rounds).map(take_round).collect();
        self.contestants.iter().map(|contestant| contestant.name).zip(typical_times(&rounds)).collect()
    }
}

impl<'a, A: PartialEq + Debug> Race<'a, Vec<A>> {
    /// Adds a contestant that takes many small inputs, and drops each result before it takes the next.
    pub fn enter_each<T>(
        &mut self,
        name: &'static str,
        inputs: &'a [String],
        run: impl Fn(&'a str) -> T + 'a,
        answer: impl Fn(T) -> A + 'a,
    ) {
        self.enter_lending(name, move |judge| {
            for input in inputs {
                black_box(&run(input));
            }
            judge.show(inputs, |inputs| inputs.iter().map(|input| answer(run(input))).collect());
        });
    }
}

/// Each contestant's median time, from rounds that hold a time for each. All rounds are first scaled to the pace of
/// the median one: on a shared machine, plain medians may come from a fast spell for one and a slow spell for another.
pub fn typical_times(rounds: &[Vec<f64>]) -> Vec<f64> {
    let paces: Vec<f64> = rounds.iter().filter_map(|round| geometric_mean(round.iter().copied())).collect();
    let relative = |index: usize| median(rounds.iter().zip(&paces).map(|(round, pace)| round[index] / pace).collect());
    (0..rounds.first().map_or(0, Vec::len)).map(|index| relative(index) * median(paces.clone())).collect()
}

fn calls_to_fill<A>(sample: Duration, job: &mut dyn Job<A>) -> u32 {
    job.time(1);
    (0..24).map(|power| 1 << power).find(|&calls| job.time(calls) >= sample * 2 / 3).unwrap_or(1 << 24)
}

/// The middle one of some samples.
pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

/// The two texts around the first place where they differ.
fn first_difference(a: &str, b: &str) -> (String, String) {
    let shared = a.chars().zip(b.chars()).take_while(|(a, b)| a == b).count();
    let window = |text: &str| text.chars().skip(shared.saturating_sub(40)).take(100).collect();
    (window(a), window(b))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_of_pace_within_a_round_leaves_the_ratio() {
        let times = typical_times(&[vec![1.0, 2.0], vec![1.0, 3.0], vec![1.5, 3.0]]);
        assert!((times[1] / times[0] - 2.0).abs() < 1e-9, "{times:?}");
    }

    #[test]
    fn a_wrong_answer_stops_the_race() {
        let mut race = Race::new("sums", 1);
        race.enter("right", || 2 + 2, |sum| sum);
        race.enter("wrong", || "5", |sum| sum.parse().unwrap());
        let error = race.run(&Options::default()).unwrap_err();
        assert_eq!(error.to_string(), "sums: right answers `4` but wrong answers `5`");
    }
}

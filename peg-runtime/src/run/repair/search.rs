//! The search for a repair where the author's recovery does not apply, after Burke and Fisher.
//!
//! First come the repairs of one token, at the error or just before it: something is supposed, dropped or replaced. Each
//! is tried for a few tokens. If several get through those, the one wins that gets farthest in the rest of the input. If
//! none does, the constructs around the error are ended one by one and the text after it is dropped token by token,
//! until the parse goes on well enough to be worth what that costs.

use super::Mender;
use super::complete::looks_at_end;
use super::edits::{Deletion, Edit};
use super::locate::{Setback, Stoppage, Wants};
use super::machine::{Event, OpenTokens, Outcome, Run, Shortcuts, Verdict};
use super::thread::Thread;
use crate::input::Encoding;
use alloc::{collections::BTreeMap, vec::Vec};

/// A repair that gets through so many tokens has passed its trial.
const ENOUGH: usize = 6;
/// How many steps a trial may take.
const FUEL: usize = 4000;
/// How many of the repairs that pass are run on through the input.
const MOST_FINALISTS: usize = 6;
/// How many threads that are stuck are looked at, and how many things may be supposed in each.
const MOST_STUCK: usize = 4;
const MOST_SUPPOSED: usize = 48;

/// What a token is worth that is parsed after a repair, and what one costs that is dropped or supposed.
const PARSED: isize = 4;
const DROPPED: isize = 3;
const SUPPOSED: isize = 1;

/// A way to go on after an error.
#[derive(Clone)]
pub(super) struct Repair {
    pub(super) thread: Thread,
    pub(super) edit: Edit,
}

/// What the search has chosen.
pub(super) enum Choice {
    /// With this the parse reaches the end.
    Matched(Repair, Thread),
    /// With what is known of the next error.
    Repair(Repair, Option<Setback>),
    /// There is no way on but to end all that is open.
    GiveUp(Thread),
}

/// The repairs that have been tried.
#[derive(Default)]
struct Ranking {
    /// The best of those that have not been run on, with its score.
    best: Option<(isize, Repair)>,
    /// The best of those that have, with how far it has got.
    leader: Option<(usize, Repair, Setback)>,
    /// Where the trials of those ended. Two that end alike will mostly go on alike.
    finalists: Vec<[usize; 3]>,
}

/// How a trial has gone.
struct Trial {
    /// The tokens that it has got through past the error, up to [`ENOUGH`]. The end of the input counts for as many.
    tokens: usize,
    /// The offset, the instruction and the height at which it was stopped.
    place: [usize; 3],
}

impl Ranking {
    fn add(&mut self, repair: &Repair, trial: &Trial, cost: isize) {
        let score = PARSED * trial.tokens as isize - cost;
        if trial.tokens > 0 && self.best.as_ref().is_none_or(|(best, _)| score > *best) {
            self.best = Some((score, repair.clone()));
        }
    }

    /// Whether a repair of this cost could still be the best.
    fn is_open_to(&self, cost: isize) -> bool {
        self.best.as_ref().is_none_or(|(best, _)| PARSED * ENOUGH as isize - cost > *best)
    }
}

impl<'a, 'i: 'a, I: Encoding + ?Sized> Mender<'a, 'i, I> {
    pub(super) fn search(&mut self, error: &Stoppage) -> Choice {
        let arrival = error.last_arrival();
        let mut here =
            Edit { at: error.at, is_in_token: arrival.at < error.at || arrival.nesting.tokens > 0, deletion: None };
        let mut wants = self.machine.wants(arrival, here.at, here.is_in_token);
        if wants.stuck.is_empty() && arrival.at < here.at {
            here = Edit { at: arrival.at, is_in_token: arrival.nesting.tokens > 0, deletion: None };
            wants = self.machine.wants(arrival, here.at, here.is_in_token);
        }
        wants.stuck.truncate(MOST_STUCK);
        let found = if self.machine.edits.has_one_at(here.at) {
            None
        } else if error.at == self.machine.text.len() && here.at == error.at {
            self.at_end(here, &wants)
        } else {
            self.best(error, here, &wants)
        };
        found.unwrap_or_else(|| Choice::GiveUp(self.least_incomplete(&wants.stuck).unwrap_or_else(|| arrival.clone())))
    }

    /// The one of the `stuck` threads that lacks least, with what has failed in it supposed.
    fn least_incomplete(&self, stuck: &[Thread]) -> Option<Thread> {
        let program = self.machine.program;
        let supposed = stuck.iter().map(|thread| thread.clone().suppose_failed(program));
        supposed.min_by_key(|thread| thread.clone().suppose_all(program))
    }

    /// Text that ends too soon is being typed, so all of it stays as it is.
    fn at_end(&mut self, edit: Edit, wants: &Wants) -> Option<Choice> {
        for repair in self.insertions(edit, wants) {
            if let Ok(thread) = self.run_on(&repair) {
                return Some(Choice::Matched(repair, thread));
            }
        }
        // A comment that is never closed does not begin the construct whose blanks it stands in.
        let mut thread = wants.stuck.first().filter(|_| edit.is_in_token)?.clone();
        thread.suppose_next(self.machine.program);
        Some(Choice::Repair(Repair { thread, edit }, None))
    }

    fn best(&mut self, error: &Stoppage, here: Edit, wants: &Wants) -> Option<Choice> {
        let (mut ranking, arrival) = (Ranking::default(), error.last_arrival());
        if let Some(matched) = self.try_one_token(arrival, here, wants, error.at, &mut ranking) {
            return Some(matched);
        }
        let last_edit = self.machine.edits.last();
        for earlier in error.arrivals.iter().rev().filter(|each| each.at < here.at && Some(each.at) > last_edit) {
            if ranking.leader.is_none() {
                let edit = Edit { at: earlier.at, is_in_token: false, deletion: None };
                let wants = self.machine.wants(earlier, edit.at, false);
                if let Some(matched) = self.try_one_token(earlier, edit, &wants, error.at, &mut ranking) {
                    return Some(matched);
                }
            }
        }
        if let Some((_, repair, setback)) = ranking.leader {
            return Some(Choice::Repair(repair, Some(setback)));
        }
        self.resynchronise(arrival, here, wants, error.at, &mut ranking);
        ranking.best.map(|(_, repair)| Choice::Repair(repair, None))
    }

    /// The repairs that suppose one thing.
    fn insertions(&self, edit: Edit, Wants { items, stuck }: &Wants) -> Vec<Repair> {
        let needed = stuck.iter().take(MOST_STUCK).map(|thread| thread.clone().suppose_failed(self.machine.program));
        let others = items.iter().map(|thread| thread.clone().take_for_item(edit.at..edit.at));
        needed.chain(others).map(|thread| Repair { thread, edit }).collect()
    }

    /// Tries each repair of one token at `edit`, where `arrival` has come to. Returns one that mends the whole input.
    fn try_one_token(
        &mut self,
        arrival: &Thread,
        edit: Edit,
        wants: &Wants,
        error: usize,
        ranking: &mut Ranking,
    ) -> Option<Choice> {
        let mut repairs = Vec::from_iter(self.insertions(edit, wants).into_iter().map(|repair| (repair, SUPPOSED)));
        let unit = self.machine.text.unit(edit.at).map(|(_, end)| Deletion { end, blanks_end: end });
        if let Some(deletion) = if edit.is_in_token { unit } else { self.lexer.deletion(edit.at) } {
            // A sign that no other completes is more likely stray than a word or a number is.
            let is_sign = !edit.is_in_token
                && deletion.end == edit.at + 1
                && self.machine.text.bytes[edit.at].is_ascii_punctuation();
            let dropped = Repair { thread: arrival.clone(), edit: Edit { deletion: Some(deletion), ..edit } };
            repairs.insert(if is_sign { wants.stuck.len().min(MOST_STUCK) } else { repairs.len() }, (dropped, DROPPED));
            let replaced = wants.items.iter().map(|thread| thread.clone().take_for_item(edit.at..deletion.end));
            repairs.extend(replaced.map(|thread| (Repair { thread, edit }, DROPPED)));
        }
        for (repair, cost) in repairs {
            let trial = self.trial(&repair, error);
            ranking.add(&repair, &trial, cost);
            if trial.tokens < ENOUGH || ranking.finalists.contains(&trial.place) {
                continue;
            }
            ranking.finalists.push(trial.place);
            match self.run_on(&repair) {
                Ok(thread) => return Some(Choice::Matched(repair, thread)),
                Err((end, _)) if ranking.leader.as_ref().is_some_and(|(leader, ..)| *leader >= end) => {}
                Err((end, setback)) => ranking.leader = Some((end, repair, setback)),
            }
            // A function that keeps state should see the rest of the input once.
            if ranking.finalists.len() == MOST_FINALISTS || self.keeps_state {
                break;
            }
        }
        None
    }

    /// Tries ending the constructs around the error, and dropping ever more of the text after it.
    fn resynchronise(&mut self, arrival: &Thread, mut edit: Edit, wants: &Wants, error: usize, ranking: &mut Ranking) {
        let starts = self.resumptions(arrival, &wants.stuck);
        for dropped in 0.. {
            for (thread, supposed) in &starts {
                let cost = DROPPED * dropped + SUPPOSED * supposed;
                if cost > 0 && ranking.is_open_to(cost) {
                    let repair = Repair { thread: thread.clone(), edit };
                    let trial = self.trial(&repair, error);
                    ranking.add(&repair, &trial, cost);
                }
            }
            edit.deletion = self.lexer.deletion(edit.deletion.map_or(edit.at, |deletion| deletion.blanks_end));
            if edit.deletion.is_none() || !ranking.is_open_to(DROPPED * (dropped + 1)) {
                break;
            }
        }
    }

    /// The threads from which the parse may go on after an error, each with how many things it has supposed.
    fn resumptions(&self, arrival: &Thread, stuck: &[Thread]) -> Vec<(Thread, isize)> {
        /// In deep nesting the same places come again and again.
        const MOST_ALIKE: usize = 3;
        let (mut found, mut alike) = (Vec::from([(arrival.clone(), 0)]), BTreeMap::new());
        for stuck in stuck {
            let mut thread = stuck.clone().suppose_failed(self.machine.program);
            for supposed in 1..=MOST_SUPPOSED as isize {
                let count = alike.entry((thread.pc, thread.frames.top().map(|frame| frame.return_pc))).or_insert(0);
                *count += 1;
                found.extend((*count <= MOST_ALIKE).then(|| (thread.clone(), supposed)));
                if !thread.suppose_next(self.machine.program) {
                    break;
                }
            }
        }
        found
    }

    fn trial(&mut self, Repair { thread, edit }: &Repair, error: usize) -> Trial {
        let (mut tokens, mut end, mark) = (0, error, self.machine.store.mark());
        // A repair may lead the parse to go back over it and on in another way, which is no merit of the repair.
        let repairs = thread.repairs + usize::from(edit.deletion.is_some());
        self.machine.edits.on_trial = Some(*edit);
        let (program, text, mut is_cut_short) = (self.machine.program, self.machine.text, false);
        let opens = if self.is_completing { OpenTokens::Failed } else { OpenTokens::None };
        let horizon = if self.is_completing { text.len() } else { usize::MAX };
        let run = Run { shortcuts: Shortcuts::Tokens, horizon, opens, fuel: FUEL };

        let outcome = self.machine.run(thread.clone(), run, &mut |thread, event, _| {
            let is_counted = thread.nesting.predicates == 0
                && (edit.is_in_token || thread.nesting.tokens == 0)
                && thread.repairs >= repairs;
            if matches!(event, Event::Passed(start) if start < thread.at) && is_counted && thread.at > end {
                (tokens, end) = (tokens + 1, thread.at);
            }
            is_cut_short |= matches!(event, Event::Missed)
                && thread.nesting.predicates == 0
                && looks_at_end(thread, event, program, text);
            if tokens == ENOUGH { Verdict::Stop } else { Verdict::Go }
        });
        self.machine.edits.on_trial = None;
        self.machine.store.rewind(mark);
        let length = text.len();
        match outcome {
            Outcome::Stopped(thread) => Trial { tokens, place: [thread.at, thread.pc, thread.frames.height()] },
            Outcome::Matched(thread) if thread.repairs < repairs => Trial { tokens: 0, place: [end, 0, 0] },
            Outcome::Matched(_) => Trial { tokens: ENOUGH, place: [length, 0, 0] },
            _ if (is_cut_short || self.machine.now.farthest == length) && error < length => {
                Trial { tokens: ENOUGH, place: [length, 1, 0] }
            }
            Outcome::Failed | Outcome::Halted(..) | Outcome::OutOfFuel => Trial { tokens, place: [end, 0, 0] },
        }
    }

    /// Runs on through the input. If that meets another error, returns how far the machine itself has got.
    fn run_on(&mut self, Repair { thread, edit }: &Repair) -> Result<Thread, (usize, Setback)> {
        self.machine.edits.on_trial = Some(*edit);
        let outcome = self.machine.dash(thread);
        self.machine.edits.on_trial = None;
        outcome.map_err(|setback| (self.machine.now.farthest, setback))
    }
}

//! The control flow as text.

use super::printer::{Printer, bounds, remark};
use super::terminals::{class, literal, literals, scan, symbol_test, symbols};
use crate::flow::{Arm, Case, Flow, Inlining, Loop, OnFailure, Seeker, Shortcuts, Step, Switch, SymbolTest, Width};
use crate::ir::EntryPoint;
use crate::ir::WideProbes;
use crate::sets::Input;
use std::fmt::{self, Display, Formatter};

/// Each entry point, and then each routine, callers first, with an empty line after each.
impl Display for Flow {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut printer = Printer::new(self.routines.iter().map(|(&id, routine)| (id, &routine.signature)));
        for (entry, shortcuts) in &self.entries {
            printer.entry(entry, shortcuts);
            printer.line("");
        }
        for &id in self.order.iter().rev() {
            let routine = &self.routines[&id];
            let notes =
                remark(routine.inlining == Inlining::Always, "inlined") + &remark(routine.checks_stack, "checks stack");
            printer.procedure((id, &routine.signature, routine.run), &notes, &routine.states, Printer::step);
            printer.line("");
        }
        f.write_str(&printer.text)
    }
}

fn seeker(Seeker { vector_search, scan: fallback, .. }: &Seeker) -> String {
    let vector_search = vector_search.iter().map(|search| match &search.probes {
        WideProbes::Bytes(probes) => format!("vector search, {} byte probes", probes.len()),
        WideProbes::Groups(probes) => format!("vector search, {} group probes", probes.len()),
    });
    Vec::from_iter(vector_search.chain(fallback.iter().map(scan))).join(", then ")
}

fn guard(test: &SymbolTest) -> String {
    remark(*test != SymbolTest::Always, format!("on {}", symbol_test(test)))
}

fn does_nothing(step: &Step) -> bool {
    matches!(step, Step::Require(SymbolTest::Always))
        || matches!(step, Step::Sequence(steps) if steps.iter().all(does_nothing))
}

fn backtracking(on_failure: &OnFailure) -> String {
    match on_failure {
        OnFailure::GiveUp => String::new(),
        OnFailure::Backtrack(undo) => {
            format!(" backtracks{}", remark(!undo.is_empty(), format!("and undoes {}", undo.len())))
        }
    }
}

impl Printer<'_> {
    fn entry(&mut self, entry: &EntryPoint, shortcuts: &Shortcuts) {
        let [build, check, explain] = [entry.build, entry.check, entry.explain].map(|id| self.name(id));
        self.block(format!("entry: build {build}, check {check}, explain {explain}"), |this| {
            let longest = shortcuts.longest.map(|longest| format!("={longest}"));
            this.line(format!("length {}..{}", shortcuts.shortest, longest.unwrap_or_default()));
            if let Some(needle) = &shortcuts.needle {
                this.line(format!("needle after {}: {}", symbols(needle.before), seeker(&needle.seeker)));
            }
            let to_candidate = seeker(&shortcuts.to_candidate);
            if !to_candidate.is_empty() {
                this.line(format!("candidates: {to_candidate}"));
            }
            shortcuts.after_failure.iter().for_each(|run| this.nested("after a failure", run));
        });
    }

    fn steps(&mut self, steps: &[Step]) {
        steps.iter().for_each(|step| self.step(step));
    }

    fn nested(&mut self, head: impl Display, body: &Step) {
        self.block(head, |this| this.step(body));
    }

    fn step(&mut self, step: &Step) {
        let (head, body): (String, Option<&Step>) = match step {
            Step::Sequence(steps) => return self.steps(steps),
            Step::Likely(steps) => return self.block("likely", |this| this.steps(steps)),
            Step::NotingFailure(steps) => return self.block("noting where it fails", |this| this.steps(steps)),
            Step::Choice { arms, last } if arms.is_empty() => return self.step(last),
            Step::Choice { arms, last } => return self.choice(arms, last),
            Step::Switch(switch) => return self.switch(switch),
            Step::Loop(repeat) => return self.repeat(repeat),
            Step::RecoverCall(recover) => {
                self.nested("call", &recover.call);
                ("or recover".into(), Some(&recover.recovery))
            }
            Step::Require(SymbolTest::Always) => return,
            Step::Require(test) => (format!("require {}", symbol_test(test)), None),
            Step::Advance(test, width) => {
                (format!("advance {}{}", symbol_test(test), remark(*width == Width::Character, "by a character")), None)
            }
            Step::Literal(text) => (literal(text), None),
            Step::Decode(set) => (format!("decode {}", class(set, Input::Text)), None),
            Step::LookUp(set) => (format!("look up {}", class(set, Input::Text)), None),
            Step::Scan(run) => (scan(run), None),
            Step::NonEmptyScan(run) => (format!("{}, not empty", scan(run)), None),
            &Step::CountedScan { bytes, least, most } => {
                (format!("scan {} {}", symbols(bytes), bounds(least, Some(most))), None)
            }
            &Step::Unpadded { digits, most, .. } => (format!("unpadded {} {}", symbols(digits), bounds(1, most)), None),
            &Step::ComputedScan { bytes, turns } => (format!("scan {} {}", symbols(bytes), self.var(turns)), None),
            Step::Word(run, table) => (format!("{}, one of {}", scan(run), literals(&table.words)), None),
            Step::External(external) => (self.external(external), None),
            Step::BackReference { slot } => (format!("text of group {slot}"), None),
            &Step::Number { format, result, .. } => (self.number(format, result), None),
            Step::NotAfter(set) => (format!("not after {}", class(set, Input::Text)), None),
            Step::Within { start, body } => (format!("within the text from {}", self.var(*start)), Some(body)),
            &Step::Room(least) => (self.room(least), None),
            Step::Objecting(body) => ("objecting".into(), Some(body)),
            Step::CountedLoop(counted) => {
                let passed = remark(!counted.passed.is_empty(), format!("passing {}", symbols(counted.passed)));
                (
                    format!("loop {}{passed}{}", self.var(counted.turns), backtracking(&counted.on_failure)),
                    Some(&counted.turn),
                )
            }
            Step::When(test, body) => (format!("if {}", self.test(*test)), Some(body)),
            Step::Predicate(predicate) => (if predicate.negated { "not" } else { "and" }.into(), Some(&predicate.body)),
            Step::Call(call, forwarded) => {
                let forwarded = remark(*forwarded != SymbolTest::Never, format!("forwarded{}", guard(forwarded)));
                (self.call(call) + &forwarded, None)
            }
            Step::Jump { state } => (format!("jump to state {state}"), None),
            Step::Test(test) => (format!("require {}", self.test(*test)), None),
            Step::Goto(mark) => (format!("go to {}", self.var(*mark)), None),
            Step::Certain(body) => ("certain".into(), Some(body)),
            Step::Do(statement) => (self.statement(statement), None),
            Step::Decide(call) => (self.match_time_call(call), None),
            Step::Try(call) => (self.try_call(call), None),
            Step::Throw(message) => (format!("throw {:?}", message.text), None),
            Step::RecoverLabel(message) => (format!("recover from {:?}", message.text), None),
            Step::Memoised { body, .. } => ("memoised".into(), Some(body)),
            Step::SharingOnFailure { body, unused_results } => {
                (format!("on failure share {}", self.unused(unused_results)), Some(body))
            }
            &Step::Receipt { receipt, is_handed_on } => (self.receipt(receipt, is_handed_on), None),
            Step::NoteLookAhead { ahead } => (format!("note look-ahead {ahead}"), None),
            Step::LeaveIfAbandoned => ("leave if abandoned".into(), None),
            Step::CachedLoop { turn, .. } => ("cached loop".into(), Some(turn)),
            Step::Candidate(external) => (format!("candidate{}", remark(external.is_some(), "unless plain")), None),
            Step::HorizonGuard(next) => (format!("before the horizon require {}", symbols(*next)), None),
            Step::Expect { body, what } => (format!("expect{}", remark(!what.is_empty(), what)), Some(body)),
            Step::ExpectLiteral { literal: text, .. } => (format!("expect literal {}", literal(text)), None),
            Step::ExpectBackReference { slot, .. } => (format!("expect text of group {slot}"), None),
            Step::Named { body, label } => (format!("named {label}"), Some(body)),
            Step::Muted(body) => ("muted".into(), Some(body)),
            Step::Scoped { body, name, .. } => {
                (format!("scoped{}", remark(name.is_some(), name.as_deref().unwrap_or_default())), Some(body))
            }
            Step::Hint(_, start) => (format!("hint from {}", self.var(*start)), None),
            Step::HaltIfRefused(site) => (format!("halt if refused from {}", self.var(site.start)), None),
            Step::Traced { body, rule, .. } => (format!("traced {rule}"), Some(body)),
        };
        self.block(head, |this| body.into_iter().for_each(|body| this.step(body)));
    }

    fn choice(&mut self, arms: &[Arm], last: &Step) {
        for (index, arm) in arms.iter().enumerate() {
            let word = if index == 0 { "either" } else { "or" };
            self.nested(format!("{word}{}{}", guard(&arm.guard), backtracking(&arm.on_failure)), &arm.body);
        }
        self.nested(if does_nothing(last) { "or nothing" } else { "else" }, last);
    }

    fn repeat(&mut self, repeat: &Loop) {
        let head =
            format!("loop {}{}", bounds(repeat.least, repeat.most), remark(repeat.resumption.is_some(), "resumable"));
        self.block(head, |this| {
            repeat.scan.iter().for_each(|run| this.line(scan(run) + &remark(repeat.keeps_stops, "keeps stops")));
            let word = if repeat.next_exception.is_some() { "rare turn" } else { "turn" };
            this.nested(format!("{word}{}{}", guard(&repeat.guard), backtracking(&repeat.on_failure)), &repeat.turn);
        });
    }

    fn switch(&mut self, switch: &Switch) {
        self.block("switch", |this| {
            for case in &switch.cases {
                let words =
                    Vec::from_iter(case.indexes().into_iter().map(|index| switch.table.literals[index].clone()));
                match case {
                    Case::Own(_, step) => this.nested(format!("case {}", literals(&words)), step),
                    Case::Shared(shared) => this.block(format!("shared case {}", literals(&words)), |this| {
                        this.step(&shared.guard);
                        this.step(&shared.rest);
                        for statement in shared.members.iter().flat_map(|member| &member.statements) {
                            let statement = this.statement(statement);
                            this.line(statement);
                        }
                    }),
                }
            }
        });
    }
}

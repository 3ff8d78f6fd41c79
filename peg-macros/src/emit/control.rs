//! Control flow. A step is statements that fall through when it matches and take an [`Exit`] when it does not.

use super::binary::{read_number, room};
use super::emitter::Emitter;
use super::exit::{Checkpoint, Exit};
use super::explain::{expect_back_reference, expect_literal, hint, horizon_guard};
use super::names::{number, variable};
use super::overlap::receipt as declare_receipt;
use super::recovery::{recover, throw};
use super::resume::Bookmark;
use super::terminal::{advance, condition, decode, literal, require};
use pegsmith_compiler::flow::{Arm, CountedLoop, Loop, Notice, OnFailure, Predicate, Scan, Step};
use pegsmith_compiler::ir::{Test, Undo, Var};
use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream};

fn name(var: Var) -> Ident {
    variable(var, Span::call_site())
}

fn test(test: Test) -> TokenStream {
    match test {
        Test::Never => code!(false),
        Test::IsPlain => code!(!__cx.is_recovering()),
        Test::Holds(var) => {
            let var = name(var);
            code!(#var)
        }
        Test::At(mark) => {
            let mark = name(mark);
            code!(__p == #mark)
        }
        Test::Beyond(mark) => {
            let mark = name(mark);
            code!(__p > #mark)
        }
        Test::Above(limit, index) => {
            let limit = name(limit);
            code!(#limit > #index)
        }
        Test::Is(limit, number) => {
            let limit = name(limit);
            code!(#limit == #number)
        }
        Test::Takes(level) => {
            let level = number(level);
            code!(__min_precedence[0] <= #level)
        }
        Test::TakesPrefix(level) => {
            let level = number(level);
            code!(__min_precedence[1] <= #level)
        }
    }
}

impl Emitter<'_> {
    pub(super) fn step(&mut self, step: &Step, exit: &Exit) -> TokenStream {
        match step {
            Step::Sequence(steps) => self.steps(steps, exit),
            Step::Likely(steps) => self.steps(steps, &exit.cold()),
            Step::NotingFailure(steps) => self.steps(steps, &exit.noting_position()),
            _ => self.single_step(step, exit),
        }
    }

    /// A function apart from `step`, so that nested sequences do not each take its large frame.
    fn single_step(&mut self, step: &Step, exit: &Exit) -> TokenStream {
        match step {
            Step::Sequence(_) | Step::Likely(_) | Step::NotingFailure(_) => self.step(step, exit),
            &Step::NoteLookAhead { ahead } => {
                let ahead = number(ahead);
                code!(__cx.look_ahead.note(__p, #ahead);)
            }
            Step::LeaveIfAbandoned => code!(if __cx.is_abandoned() {
                return __rt::None;
            }),
            Step::Require(next) => require(next, exit),
            Step::Advance(next, width) => advance(next, *width, exit),
            Step::Literal(text) => literal(text, exit),
            Step::Decode(set) => decode(set, exit),
            Step::LookUp(set) => self.look_up(set, exit),
            Step::Word(scan, table) => self.word(scan, table, exit),
            Step::Scan(scan) => self.scan(scan),
            Step::NonEmptyScan(scan) => {
                let scan = self.scan(scan);
                code!(let __start = __p; #scan if __p == __start { #exit })
            }
            &Step::CountedScan { bytes, least, most } => self.counted_scan(bytes, least as usize, most as usize, exit),
            &Step::Unpadded { zero, digits, most } => self.unpadded(zero, digits, most, exit),
            &Step::ComputedScan { bytes, turns } => self.computed_scan(bytes, turns, exit),
            &Step::Number { format, result, run } => read_number(format, result, run, exit),
            &Step::Room(least) => room(least, exit),
            Step::NotAfter(set) => self.not_after(set, exit),
            Step::Within { start, body } => self.within(*start, body, exit),
            Step::Objecting(body) => self.step(body, &exit.after(code!(__rt::object(__cx, __p);))),
            Step::Choice { arms, last } => self.choice(arms, last, exit),
            Step::Switch(switch) => self.switch(switch, exit),
            Step::Memoised { body, key, run } => self.memoised(body, key, *run, exit),
            Step::SharingOnFailure { body, unused_results } => self.sharing_on_failure(body, unused_results, exit),
            &Step::Receipt { receipt, is_handed_on } => declare_receipt(receipt, is_handed_on),
            Step::Certain(body) => self.step(body, &self.leave.clone()),
            &Step::HorizonGuard(firsts) => horizon_guard(firsts, exit),
            Step::CachedLoop { turn, index } => self.cached_loop(turn, *index),
            Step::Candidate(external) => self.candidate(external.as_deref()),
            Step::Loop(repeat) => self.repeat(repeat, exit),
            Step::CountedLoop(counted) => self.counted(counted, exit),
            Step::When(condition, body) => {
                let (condition, body) = (test(*condition), self.step(body, exit));
                code!(if #condition { #body })
            }
            Step::Predicate(predicate) => self.predicate(predicate, exit),
            Step::External(external) => self.external(external, exit),
            &Step::BackReference { slot } => {
                let slot = number(slot);
                code!(if let __rt::Some(__end) = __cx.look_ahead.back_reference(__b, __p, __lx.groups[#slot]) { __p = __end; } else { #exit })
            }
            Step::Call(call, is_forwarded) => self.call(call, is_forwarded, exit),
            Step::Jump { state } => {
                let closes = vec![code!(__cx.merge_scope();); self.open_scopes];
                // `if true` keeps the compiler from warning of what follows.
                code!(if true { #(#closes)* __state = #state; continue '__states; })
            }
            Step::Do(statement) => self.statement(statement),
            Step::Decide(decision) => self.decide(decision, exit),
            Step::Try(try_call) => self.try_call(try_call, exit),
            &Step::Test(condition) => {
                let condition = test(condition);
                code!(if !(#condition) { #exit })
            }
            &Step::Goto(mark) => {
                let mark = name(mark);
                code!(__p = #mark;)
            }
            Step::Throw(message) => throw(message, exit),
            Step::RecoverLabel(message) => recover(message, exit),
            Step::RecoverCall(recover_call) => self.recover_call(recover_call, exit),
            &Step::Hint(why, start) => hint(why, &name(start)),
            Step::Expect { body, what } => self.expect(body, what, exit),
            Step::ExpectLiteral { literal, what } => expect_literal(literal, what, exit),
            Step::ExpectBackReference { slot, what } => expect_back_reference(*slot, what, exit),
            Step::HaltIfRefused(site) => {
                let (site, start, keeps_state) = (number(site.pattern.0), name(site.start), site.keeps_state);
                code!(if __rt::was_refused(__cx, #site, #start..__p, #keeps_state) { return __rt::None; })
            }
            Step::Named { body, label } => self.named(body, label, exit),
            Step::Muted(body) => self.muted(body, exit),
            Step::Scoped { body, scope, name } => self.scoped(body, *scope, name.as_deref(), exit),
            Step::Traced { body, rule, is_blanks } => self.traced(body, rule, *is_blanks, exit),
        }
    }

    fn steps(&mut self, steps: &[Step], exit: &Exit) -> TokenStream {
        steps.iter().map(|step| self.step(step, exit)).collect()
    }

    pub(super) fn label(&mut self) -> TokenStream {
        let name = self.fresh("l");
        let mut tick = Punct::new('\'', Spacing::Joint);
        tick.set_span(name.span());
        code!(#tick #name)
    }

    pub(super) fn checkpoint(&mut self, changes: &[Undo]) -> Checkpoint {
        let position = self.fresh("s");
        let mut save = code!(let #position = __p;);
        let mut restore = code!(__p = #position;);
        for change in changes {
            let mark = self.fresh("s");
            match *change {
                Undo::Collector(var) => {
                    let collector = name(var);
                    save.extend(code!(let #mark = #collector.mark();));
                    restore.extend(code!(#collector.rewind(#mark);));
                }
                Undo::Flag(var) => {
                    let flag = name(var);
                    save.extend(code!(let #mark = #flag;));
                    restore.extend(code!(#flag = #mark;));
                }
                Undo::Recovered => {
                    save.extend(code!(let #mark = __cx.mark();));
                    restore.extend(code!(__cx.rewind(#mark);));
                }
                Undo::Group(slot) => {
                    save.extend(code!(let #mark = __lx.groups[#slot];));
                    restore.extend(code!(__lx.groups[#slot] = #mark;));
                }
                Undo::Tape => {
                    save.extend(code!(let #mark = __tape.mark();));
                    restore.extend(code!(__tape.rewind(#mark);));
                }
                Undo::Moved(_) => {}
            }
        }
        Checkpoint { save, restore }
    }

    /// Tries `body` and then `on_match`, which must leave.
    fn attempt(&mut self, body: &Step, on_failure: &OnFailure, on_match: TokenStream, exit: &Exit) -> TokenStream {
        match on_failure {
            OnFailure::GiveUp => {
                let body = self.step(body, exit);
                code!(#body #on_match)
            }
            OnFailure::Backtrack(changes) => {
                let label = self.label();
                let body = self.step(body, &Exit::new(code!(break #label;)));
                let Checkpoint { save, restore } = self.checkpoint(changes);
                code!(#save #label: { #body #on_match } #restore)
            }
        }
    }

    fn choice(&mut self, arms: &[Arm], last: &Step, exit: &Exit) -> TokenStream {
        let done = self.label();
        let mut tokens = TokenStream::new();
        for arm in arms {
            let guard = condition(&arm.guard);
            let body = self.attempt(&arm.body, &arm.on_failure, code!(break #done;), exit);
            tokens.extend(code!(if #guard { #body }));
        }
        let last = self.step(last, exit);
        code!(#done: { #tokens #last })
    }

    fn repeat(&mut self, repeat: &Loop, exit: &Exit) -> TokenStream {
        let (label, count) = (self.label(), self.fresh("n"));
        let least = number(repeat.least as usize);
        let Bookmark { resume, keep } = self.bookmark(repeat.resumption, repeat.is_counted.then_some(&count));
        let mut head = TokenStream::new();
        if let Some(most) = repeat.most.map(|most| number(most as usize)) {
            head.extend(code!(if #count == #most { break #label; }));
        }
        head.extend(repeat.scan.as_ref().map(|scan| match *scan {
            Scan::Blockwise { bytes, .. } if repeat.keeps_stops => self.scan_keeping_stops(bytes),
            _ => self.scan(scan),
        }));
        head.extend(keep);
        head.extend(require(&repeat.guard, &Exit::new(code!(break #label;))));
        let mut on_match = TokenStream::new();
        if repeat.is_counted {
            on_match.extend(code!(#count += 1;));
        }
        if repeat.may_stall {
            let before = self.fresh("s");
            let has_enough = repeat.is_counted.then(|| code!(&& #count >= #least));
            head.extend(code!(let #before = __p;));
            on_match.extend(code!(if __p == #before #has_enough { break #label; }));
        }
        let iteration = self.iteration(repeat, code!(#on_match if true { continue #label; }), exit);
        let looped = code!(#resume #label: loop { #head #iteration break; });
        if repeat.is_counted {
            let check = repeat.may_fall_short.then(|| code!(if #count < #least { #exit }));
            code!(let mut #count: __rt::usize = 0; #looped #check)
        } else if repeat.may_fall_short {
            let start = self.fresh("s");
            code!(let #start = __p; #looped if __p == #start { #exit })
        } else {
            looped
        }
    }

    /// One iteration of a loop, and then `next_iteration` if it has matched.
    fn iteration(&mut self, repeat: &Loop, next_iteration: TokenStream, exit: &Exit) -> TokenStream {
        let Some(is_another) = repeat.next_exception.as_ref().map(condition) else {
            return self.attempt(&repeat.turn, &repeat.on_failure, next_iteration, exit);
        };
        let label = self.label();
        let on_match = code!(if #is_another { continue #label; } #next_iteration);
        let iteration = self.attempt(&repeat.turn, &repeat.on_failure, on_match, exit);
        code!(__rt::cold_path(); #label: loop { #iteration break; })
    }

    fn counted(&mut self, counted: &CountedLoop, exit: &Exit) -> TokenStream {
        let (label, done, before, count) = (self.label(), self.fresh("n"), self.fresh("s"), name(counted.turns));
        let room = counted.checks_length.then(|| code!(if !__cx.look_ahead.has_room(__b, __p, #count.least) { #exit }));
        let note = counted.notes_impossible.then(|| code!(__rt::expect_possible_count(__cx, #count, __p);));
        let Bookmark { resume, keep } = self.bookmark(counted.resumption, Some(&done));
        let scan = (!counted.passed.is_empty()).then(|| {
            let end = self.bounded_scan(counted.passed, code!(#count.most.saturating_sub(#done)));
            code!(let __end = #end; #done += __end - __p; __p = __end;)
        });
        let on_match = code!(#done += 1; if __p > #before { continue #label; } if true { break #label; });
        let iteration = self.attempt(&counted.turn, &counted.on_failure, on_match, exit);
        code! {
            #room #note
            let mut #done: __rt::usize = 0;
            #resume
            #label: loop { #scan #keep if #done >= #count.most { break; } let #before = __p; #iteration break; }
            if #done < #count.least { #exit }
        }
    }

    /// `body` gets an input of its own, under the usual names.
    fn within(&mut self, start: Var, body: &Step, exit: &Exit) -> TokenStream {
        let (start, window, input) = (name(start), self.fresh("w"), self.fresh("s"));
        let close = code!(__cx.return_to_window(#window););
        let body = self.step(body, &exit.after(close.clone()));
        code! {
            let (#window, #input) = (__cx.open_window(#start, __p), (__in, __b));
            let __in = __rt::Encoding::part(__in, 0, __p);
            let __b: &[__rt::u8] = __rt::AsRef::as_ref(__in);
            __p = #start;
            #body
            #close
            let (__in, __b) = #input;
        }
    }

    fn predicate(&mut self, predicate: &Predicate, exit: &Exit) -> TokenStream {
        let (label, start, matched, negated) = (self.label(), self.fresh("s"), self.fresh("m"), predicate.negated);
        let Checkpoint { save, restore } = self.checkpoint(&predicate.undo);
        let body = self.step(&predicate.body, &Exit::new(code!(break #label false;)));
        let test = code!(let #matched = #label: { #body true };);
        let test = match predicate.notice {
            Notice::None => test,
            Notice::Predicate => code!(__cx.begin_predicate(); #test __cx.end_predicate();),
            Notice::Expecting => {
                code!(let #start = __p; __cx.begin_and_predicate(); #test __cx.end_and_predicate(#start, #matched);)
            }
        };
        let check = predicate.can_fail.then(|| code!(if #matched == #negated { #exit }));
        code!(#save #test #restore #check)
    }
}

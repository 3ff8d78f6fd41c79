//! Control flow. A pattern is statements that fall through when it matches and take an [`Exit`] when it does not.

use super::{Emitter, number, variable};
use crate::collections::{Collected, Collection};
use crate::ir::{Node, Op, Skip, Test, Undo};
use crate::sets::Symbols;
use proc_macro2::{Literal, Punct, Spacing, Span, TokenStream};
use std::{cell::Cell, rc::Rc};

/// Where a failure goes. The position is unspecified there.
pub struct Exit {
    code: TokenStream,
    /// Shared with the exits that lead to this one.
    is_taken: Rc<Cell<bool>>,
    /// Whether `code` says that it seldom runs.
    is_rare: bool,
    pub leaves_function: bool,
}

impl Exit {
    pub fn new(code: TokenStream) -> Exit {
        Exit { code, is_taken: Rc::default(), is_rare: false, leaves_function: false }
    }

    pub fn from_function() -> Exit {
        Exit { leaves_function: true, ..Exit::new(code!(return __rt::failure();)) }
    }

    /// An exit that runs `first` and then takes this one.
    fn after(&self, first: TokenStream) -> Exit {
        let fail = &self.code;
        Exit { is_taken: Rc::clone(&self.is_taken), ..Exit::new(code!(#first #fail)) }
    }

    pub fn take(&self) -> TokenStream {
        self.is_taken.set(true);
        self.code.clone()
    }
}

impl Emitter<'_> {
    fn label(&mut self) -> TokenStream {
        let (tick, name) = (Punct::new('\'', Spacing::Joint), self.fresh("l"));
        let mut tick = proc_macro2::TokenTree::from(tick);
        tick.set_span(name.span());
        code!(#tick #name)
    }

    pub(super) fn node(&mut self, node: &Node, exit: &Exit) -> TokenStream {
        let tokens = match &node.op {
            Op::Literal { bytes, any_case } => return self.literal(bytes, *any_case, exit),
            Op::Class(set, input) => return self.class(set, *input, exit),
            &Op::Span { bytes, at_least_one } => return self.span(bytes, at_least_one, exit),
            &Op::CountedSpan { bytes, least, most } => self.counted_span(bytes, least as usize, most as usize, exit),
            Op::Sequence(parts) => return self.sequence(parts, exit),
            Op::Peek { body, negated } => return self.peek(body, *negated, exit),
            Op::Do(statement) => return self.statement(statement),
            Op::Choice(alternatives) => self.choice(alternatives, exit),
            Op::Repeat { body, min, max, skip } => return self.repeat(body, (*min, *max), skip.as_ref(), exit),
            Op::Call(call) => self.call(call, exit),
            Op::External { value, shown, span } => self.external(value, shown.as_deref(), *span, exit),
            Op::Decide { function, arguments, result, ty, start } => {
                self.decide(function, arguments, (*result, ty), *start, exit)
            }
            // The most common step of the run that explains, which need not be fast, is one call.
            Op::Expect { body, what } if let Op::Literal { bytes, any_case: false } = &body.op => {
                let (text, length, fail) = (Literal::byte_string(bytes), number(bytes.len()), exit.take());
                code!(if __cx.expect_literal(__b, __p, #text, #what) { __p += #length; } else { #fail })
            }
            Op::Expect { body, what } => self.node(body, &exit.after(code!(__cx.expect(__p, #what);))),
            Op::Named { body, label } => {
                let start = self.fresh("s");
                let body = self.node(body, &exit.after(code!(__cx.unmute(); __cx.expect(#start, #label);)));
                code!(let #start = __p; __cx.mute(); #body __cx.unmute();)
            }
            Op::Traced { body, rule } if matches!(body.op, Op::Jump(..)) => {
                let jump = self.node(body, exit);
                code!(__cx.jump(#rule, __p); #jump)
            }
            Op::Traced { body, rule } => {
                let body = self.node(body, &exit.after(code!(__cx.leave(__rt::None);)));
                code!(__cx.enter(#rule, __p); #body __cx.leave(__rt::Some(__p));)
            }
            op => self.step(op, exit),
        };
        self.known = Symbols::ALL;
        tokens
    }

    /// A sequence that has begun to match seldom fails. Unless told so, LLVM halves the odds at every test, and gives
    /// the end of a long rule no registers.
    fn sequence(&mut self, parts: &[Node], exit: &Exit) -> TokenStream {
        let first_step = parts.iter().position(|part| !part.reach.may_stall());
        let opening = first_step.filter(|_| self.takes_shortcuts() && !exit.is_rare).map_or(parts.len(), |at| at + 1);
        let mut tokens: TokenStream = parts[..opening].iter().map(|part| self.node(part, exit)).collected();
        let rare =
            Exit { is_rare: true, leaves_function: exit.leaves_function, ..exit.after(code!(__rt::cold_path();)) };
        parts[opening..].iter().for_each(|part| tokens.add_all(self.node(part, &rare)));
        tokens
    }

    /// The operations that are one test or one move.
    fn step(&mut self, op: &Op, exit: &Exit) -> TokenStream {
        let name = |var| variable(var, Span::call_site());
        let unless = |condition: TokenStream| {
            let fail = exit.take();
            code!(if !(#condition) { #fail })
        };
        match op {
            &Op::BackReference(slot) => {
                let (slot, fail) = (number(slot), exit.take());
                code!(if let __rt::Some(__end) = __rt::repeat_of(__b, __p, __lx.groups[#slot]) { __p = __end; } else { #fail })
            }
            // `if true` keeps the compiler from warning of what follows.
            &Op::Jump(state, _) => code!(if true { __state = #state; continue '__states; }),
            &Op::Goto(mark) => {
                let mark = name(mark);
                code!(__p = #mark;)
            }
            &Op::Test(Test::At(mark)) => unless({
                let mark = name(mark);
                code!(__p == #mark)
            }),
            &Op::Test(Test::Beyond(mark)) => unless({
                let mark = name(mark);
                code!(__p > #mark)
            }),
            &Op::Test(Test::Above(limit, index)) => unless({
                let limit = name(limit);
                code!(#limit > #index)
            }),
            Op::Recover(message) => unless(code!(__cx.recover(__p, #message))),
            Op::Throw(message) => {
                let fail = exit.take();
                code!(if __cx.throw(__p, #message) { return __rt::None; } #fail)
            }
            _ => unless(code!(false)),
        }
    }

    /// The code that saves the position and `changes`, and the code that restores them.
    fn checkpoint(&mut self, changes: &[Undo]) -> (TokenStream, TokenStream) {
        let position = self.fresh("s");
        let (mut save, mut restore) = (code!(let #position = __p;), code!(__p = #position;));
        for change in changes {
            let mark = self.fresh("s");
            let owner = match *change {
                Undo::Collector(var) => variable(var, Span::call_site()),
                Undo::Recovered => proc_macro2::Ident::new("__cx", Span::mixed_site()),
                Undo::Group(slot) => {
                    save.add_all(code!(let #mark = __lx.groups[#slot];));
                    restore.add_all(code!(__lx.groups[#slot] = #mark;));
                    continue;
                }
                Undo::Moved(_) => continue,
            };
            save.add_all(code!(let #mark = #owner.mark();));
            restore.add_all(code!(#owner.rewind(#mark);));
        }
        (save, restore)
    }

    /// Tries `body` and then `on_match`, which must leave; if `body` fails, goes on as if it had not been tried.
    fn attempt(&mut self, body: &Node, on_match: TokenStream) -> TokenStream {
        let label = self.label();
        let exit = Exit::new(code!(break #label;));
        let tokens = self.node(body, &exit);
        if !exit.is_taken.get() {
            return code!(#tokens #on_match);
        }
        let (save, restore) = self.checkpoint(&body.effects.dirty);
        code!(#save #label: { #tokens #on_match } #restore)
    }

    /// Each alternative runs only if the next symbol allows it; where no later one could, its failure is final.
    fn choice(&mut self, alternatives: &[Node], exit: &Exit) -> TokenStream {
        let (done, mut known, is_quick) = (self.label(), self.known, self.takes_shortcuts());
        let guard_of = |alternative: &Node| if is_quick { alternative.reach.guard() } else { Symbols::ALL };
        let is_labelled = alternatives.last().is_some_and(|last| matches!(last.op, Op::Throw(_)));
        let live: Vec<_> = alternatives
            .iter()
            .filter(|alternative| guard_of(alternative).meets(known) || alternative.effects.has_values || is_labelled)
            .collected();
        let mut later = vec![Symbols::NONE; live.len() + 1];
        for (index, alternative) in live.iter().enumerate().rev() {
            later[index] = later[index + 1] | guard_of(alternative);
        }
        let mut tokens = if live.is_empty() { self.step(&Op::Test(Test::Never), exit) } else { TokenStream::new() };
        for (index, alternative) in live.iter().enumerate() {
            let guard = guard_of(alternative);
            self.known = known;
            let test = self.test(guard);
            // Code that cannot be reached stays for its types, and must assume nothing.
            self.known = if guard.meets(known) { guard & known } else { Symbols::ALL };
            if index + 1 == live.len() {
                let (check, body) = (test.map(|test| (test, exit.take())), self.node(alternative, exit));
                tokens.add_all(check.map(|(test, fail)| code!(if #test {} else { #fail })).into_iter().chain([body]));
                break;
            }
            let is_final = guard.meets(known) && !later[index + 1].meets(guard & known);
            let body = if is_final {
                [self.node(alternative, exit), code!(break #done;)].into_iter().collected()
            } else {
                self.attempt(alternative, code!(break #done;))
            };
            let test = test.unwrap_or_else(|| code!(true));
            tokens.add_all(code!(if #test { #body }));
            let rest = known & !if is_final { guard } else { alternative.reach.certain };
            known = if is_quick && !rest.is_empty() { rest } else { known };
        }
        code!(#done: { #tokens })
    }

    fn repeat(&mut self, body: &Node, (min, max): (u32, Option<u32>), skip: Option<&Skip>, exit: &Exit) -> TokenStream {
        let (label, turns, start) = (self.label(), self.fresh("n"), self.fresh("s"));
        // With a skip the turns are not counted, but the body consumes, so any progress shows that one was taken.
        let is_counted = max.is_some() || (min > 0 && skip.is_none());
        let (least, is_short) = (Literal::u32_suffixed(min), min > 0 && body.reach.can_fail());
        let is_first_turn_sure = body.reach.certain.includes(self.known) && min == 1;
        self.known = Symbols::ALL;
        let mut head =
            Collected::listed(max.map(Literal::u32_suffixed).map(|max| code!(if #turns == #max { break #label; })));
        head.add_all(skip.map(|skip| self.skip(skip)));
        // A call or a table costs more than a look at the next symbol.
        let is_costly = body.parts().first().is_some_and(|first| matches!(first.op, Op::Do(_) | Op::Call(_)))
            && !matches!(body.head().map(|head| &head.op), Some(Op::Span { .. } | Op::Choice(_)));
        let (guard, stops) = (body.reach.guard(), self.known);
        let is_exception =
            matches!(skip, Some(Skip::Over(_))) && guard.meets(stops) && !(guard | Symbols::END).includes(stops);
        if (is_costly || is_exception) && self.takes_shortcuts() && guard.meets(stops) {
            head.add_all(self.test(guard).map(|test| code!(if #test {} else { break #label; })));
            self.learn(stops & guard);
        }
        let mut on_match = Collected::listed(is_counted.then(|| code!(#turns = #turns.saturating_add(1);)));
        if max.is_none() && body.reach.may_stall() {
            let (before, has_enough) = (self.fresh("s"), is_counted.then(|| code!(&& #turns >= #least)));
            head.push(code!(let #before = __p;));
            on_match.push(code!(if __p == #before #has_enough { break #label; }));
        }
        let next = code!(#(#on_match)* if true { continue #label; });
        let turn = if is_exception { self.exceptions(body, next) } else { self.attempt(body, next) };
        self.learn(if max.is_none() && !body.reach.may_stall() { !body.reach.certain } else { Symbols::ALL });
        let counter = is_counted.then(|| code!(let mut #turns: __rt::u32 = 0;));
        let looped = code!(#counter #label: loop { #(#head)* #turn break; });
        if !is_short || is_first_turn_sure {
            return looped;
        }
        let fail = exit.take();
        if is_counted {
            code!(#looped if #turns < #least { #fail })
        } else {
            code!(let #start = __p; #looped if __p == #start { #fail })
        }
    }

    /// The turns of a loop that its scan cannot pass, like a string's escapes: rare, but often several in a row.
    fn exceptions(&mut self, body: &Node, back_to_scan: TokenStream) -> TokenStream {
        let (label, firsts) = (self.label(), std::mem::replace(&mut self.known, Symbols::ALL));
        let is_another = self.test(firsts).unwrap_or_else(|| code!(true));
        self.known = firsts;
        let turn = self.attempt(body, code!(if #is_another { continue #label; } #back_to_scan));
        code!(__rt::cold_path(); #label: loop { #turn break; })
    }

    fn peek(&mut self, body: &Node, negated: bool, exit: &Exit) -> TokenStream {
        let (known, reach) = (self.known, body.reach);
        if self.takes_shortcuts()
            && reach.guard() == reach.certain
            && !body.effects.acts
            && !matches!(body.op, Op::Call(_))
            && body.op.children().is_empty()
        {
            let wanted = if negated { !reach.certain } else { reach.certain };
            let check = self.test(wanted).map(|test| (test, exit.take()));
            self.learn(if wanted.meets(known) { known & wanted } else { known });
            return check.map(|(test, fail)| code!(if #test {} else { #fail })).unwrap_or_default();
        }
        let (label, matched) = (self.label(), self.fresh("m"));
        let (save, restore) = self.checkpoint(&[&body.effects.touched[..], &body.effects.dirty].concat());
        let tokens = self.node(body, &Exit::new(code!(break #label false;)));
        self.known = known;
        let is_felt = self.procedure.explains || body.effects.throws;
        let (begin, end) = is_felt.then(|| (code!(__cx.begin_peek();), code!(__cx.end_peek();))).unzip();
        let check =
            (negated || reach.can_fail()).then(|| exit.take()).map(|fail| code!(if #matched == #negated { #fail }));
        code!(#save #begin let #matched = #label: { #tokens true }; #end #restore #check)
    }
}

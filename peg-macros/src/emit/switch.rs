//! A long choice: a walk through its trie, and then the case of the literal that was found.

use super::emitter::Emitter;
use super::exit::{Checkpoint, Exit};
use super::names::{number, numbered, variable};
use super::terminal::range_patterns;
use super::value::stored;
use pegsmith_compiler::flow::{Case, Member, Shared, Switch};
use pegsmith_compiler::ir::{RunKind, Statement, Var};
use proc_macro2::{Ident, Span, TokenStream};

/// Rust checks a function in time that grows with the square of its size, so no function builds more values than this.
const VALUES_PER_FUNCTION: usize = 128;

/// The names under which the code of a case finds its literal.
struct Candidate {
    trie: Ident,
    /// What each literal is expected as.
    names: Ident,
    index: Ident,
    start: Ident,
}

/// The pattern that matches these indexes, which rise.
fn index_pattern(indexes: &[usize]) -> TokenStream {
    range_patterns(indexes.chunk_by(|index, next| index + 1 == *next).map(|run| (run[0], run[run.len() - 1])))
}

/// Runs the arm whose pattern matches `index`. The last takes whatever is left.
fn by_index(index: &Ident, mut arms: Vec<(TokenStream, TokenStream)>) -> TokenStream {
    let (_, last) = arms.pop().unwrap_or_default();
    if arms.is_empty() {
        return last;
    }
    let arms = arms.into_iter().map(|(pattern, body)| code!(#pattern => { #body }));
    code!(match #index { #(#arms)* _ => { #last } })
}

/// Where a closure leaves the new value of `var`, which may not have one yet and so cannot be captured.
fn slot(var: Var) -> Ident {
    numbered("slot", var.id)
}

impl Emitter<'_> {
    pub(super) fn switch(&mut self, switch: &Switch, exit: &Exit) -> TokenStream {
        let (done, failed, first) = (self.label(), self.label(), self.fresh("n"));
        let (trie, names, index, start) =
            (self.trie(&switch.table), self.fresh("NAMES"), self.fresh("n"), self.fresh("s"));
        let candidate = Candidate { trie, names, index, start };
        let on_failure = Exit::new(code!(break #failed;));
        let arm = |case: &Case| {
            let body = match case {
                Case::Own(_, step) => self.step(step, &on_failure),
                Case::Shared(shared) => self.shared(shared, &candidate, switch.run, &on_failure),
            };
            (index_pattern(&case.indexes()), body)
        };
        let cases = by_index(&candidate.index, switch.cases.iter().map(arm).collect());
        let Candidate { trie, names, index, start } = candidate;
        let Checkpoint { save, restore } = self.checkpoint(&switch.undo);
        let next = match switch.run {
            RunKind::Match => code!(let __rt::Some((#index, __literal_end)) = #trie.next(__b, __p, #first)),
            RunKind::Explain => {
                let texts = &switch.names;
                code! {
                    static #names: &[&__rt::str] = &[#(#texts),*];
                    let __rt::Some(#index) = __rt::next_literal_to_try(__cx, &#trie, __b, __p, #first)
                }
            }
        };
        code! {
            let (mut #first, #start) = (0, __p);
            #done: loop {
                #next else { #exit };
                #first = #index + 1;
                #save
                #failed: { #cases if false { break #failed; } break #done; }
                #restore
            }
        }
    }

    fn shared(&mut self, shared: &Shared, candidate: &Candidate, run: RunKind, exit: &Exit) -> TokenStream {
        let Candidate { trie, names, index, start } = candidate;
        let literal = match run {
            RunKind::Match => code!(__p = __literal_end;),
            RunKind::Explain => {
                let exit = exit.after(code!(__cx.unmute(); __rt::expect(__cx, #start, #names[#index]);));
                let guard = self.step(&shared.guard, &exit);
                code! {
                    __cx.mute();
                    let __rt::Some(__end) = __rt::expect_trie_literal(__cx, &#trie, #index, __b, __p) else { #exit };
                    __p = __end;
                    #guard
                    __cx.unmute();
                }
            }
        };
        let (rest, values) = (self.step(&shared.rest, exit), self.member_values(shared, candidate));
        code!(#literal #rest #values)
    }

    /// The statements of whichever member has matched.
    fn member_values(&mut self, Shared { members, assigned, .. }: &Shared, candidate: &Candidate) -> TokenStream {
        if members.iter().flat_map(|member| &member.statements).all(|each| matches!(each, Statement::Mark(_))) {
            return TokenStream::new();
        } else if members.len() <= VALUES_PER_FUNCTION {
            return self.some_values(members, candidate, Self::statement);
        }
        let chunk = |members: &[Member]| {
            let values = self.some_values(members, candidate, Self::statement_in_closure);
            (
                range_patterns([(members[0].index, members[members.len() - 1].index)]),
                code!(__rt::apart(|| { #values });),
            )
        };
        let chunks = by_index(&candidate.index, members.chunks(VALUES_PER_FUNCTION).map(chunk).collect());
        let slots = Vec::from_iter(assigned.iter().map(|&var| slot(var)));
        let variables = assigned.iter().map(|&var| variable(var, Span::call_site()));
        let assignments = code!(#(#variables = __rt::certain(#slots.take());)*);
        // The assignments that never run give each slot the type of its variable, before a value goes in.
        code!(#(let mut #slots = __rt::None;)* if false { #assignments } #chunks #assignments)
    }

    fn some_values(
        &mut self,
        members: &[Member],
        Candidate { index, start, .. }: &Candidate,
        statement: fn(&mut Self, &Statement) -> TokenStream,
    ) -> TokenStream {
        let arm = |member: &Member| {
            let starts = member.starts.iter().map(|&mark| variable(mark, Span::call_site()));
            let statements = member.statements.iter().map(|each| statement(self, each));
            let index = number(member.index);
            (code!(#index), code!(#(let #starts = #start;)* #(#statements)*))
        };
        by_index(index, members.iter().map(arm).collect())
    }

    fn statement_in_closure(&mut self, statement: &Statement) -> TokenStream {
        let (&Statement::Assign { var, ref value, span } | &Statement::Accumulate { var, ref value, span }) = statement
        else {
            return self.statement(statement);
        };
        let span = self.span(span);
        let (slot, value) = (slot(var), stored(var, self.value(value, span), span));
        code!(at span => #slot = __rt::Some(#value);)
    }
}

//! Puts the rules of the output together: pest's own, and those that stand for what pest has built in.

use super::comments::{Comment, Style};
use super::document::{Definition, Document, remark};
use super::lower::{Lowerer, Needs, Tags};
use super::names::{self, Names};
use super::pattern::Pattern;
use super::plan::{Plan, Shape};
use super::syntax::{Modifier, RuleId};
use std::mem;

const TOKEN: &str = "#[token]";
const GLUED: &str = "#[skip(\"\")]";
const SPACED: &str = "#[skip]";

pub fn document(plan: &Plan, stem: &str, tags: Tags) -> Document {
    let (grammar, names) = (plan.grammar, Names::new(plan));
    let mut lowerer = Lowerer { plan, names: &names, tags, needs: Needs::default() };
    let mut groups: Vec<Vec<Definition>> = grammar.ids().map(|id| definitions(&mut lowerer, id)).collect();
    put_entry_first(&mut groups, plan);

    let mut blank = Pattern::choice(grammar.blanks.iter().map(|&id| Pattern::atom(&names.rules[id])).collect());
    let mut helpers = Vec::new();
    if grammar.blanks.iter().any(|&id| plan.shapes[id] == Shape::WrappedToken) {
        // Directly in `#[skip]`, an unmarked rule would make no node.
        helpers.push(Definition::new(Some(GLUED), &names.blank, mem::replace(&mut blank, Pattern::atom(&names.blank))));
    }
    helpers.extend(self::helpers(&lowerer.needs, &names, &blank));
    if let Some(first) = helpers.first_mut() {
        first.follows_empty_line = true;
    }

    let mut footer = grammar.footer.clone();
    for comment in footer.iter_mut().filter(|comment| comment.style == Style::RuleDoc) {
        comment.style = Style::Line; // there is nothing left to document
    }
    Document {
        remarks: remarks(plan, &lowerer.needs, &names),
        header: grammar.header.clone(),
        blank: (!grammar.blanks.is_empty()).then_some(blank),
        allows_warnings: false,
        name: names::of_struct(stem),
        definitions: groups.into_iter().flatten().chain(helpers).collect(),
        footer,
    }
}

/// The one or two rules that a rule of pest becomes.
fn definitions(lowerer: &mut Lowerer, id: RuleId) -> Vec<Definition> {
    let (plan, names) = (lowerer.plan, lowerer.names);
    let (rule, name, body) = (&plan.grammar.rules[id], &names.rules[id], lowerer.body(id));
    let mut definitions = match plan.shapes[id] {
        Shape::Unmarked => vec![Definition::new(None, name, body)],
        Shape::Token => vec![Definition::new(Some(TOKEN), name, body)],
        Shape::Glued => vec![Definition::new(Some(GLUED), name, body)],
        Shape::Spaced => vec![Definition::new(Some(SPACED), name, body)],
        Shape::WrappedToken => {
            let inner = &names.seconds[&id];
            vec![Definition::new(None, name, Pattern::atom(inner)), Definition::new(Some(TOKEN), inner, body)]
        }
    };
    if plan.twins.contains(&id) {
        definitions.push(Definition::new(None, &names.seconds[&id], lowerer.atomic_body(id)));
    }
    definitions.iter_mut().for_each(|definition| definition.origin = rule.span.clone());

    let first = &mut definitions[0];
    first.is_public = plan.entry(id).is_some();
    (first.comments, first.follows_empty_line) = (rule.comments.clone(), rule.follows_empty_line);
    if rule.name.starts_with('_') && rule.modifier != Modifier::Silent {
        first.remarks =
            remark(&format!("This was `{}`, but a rule whose name begins with `_` makes no node.", rule.name));
    } else if is_built_into_vm(&rule.name) {
        first.remarks = remark("This hides the built-in rule, as in pest_derive. pest_vm would pass it over.");
    }
    definitions
}

fn is_built_into_vm(name: &str) -> bool {
    let classes = ["DIGIT", "NONZERO_DIGIT", "BIN_DIGIT", "OCT_DIGIT", "HEX_DIGIT"];
    let letters = ["ALPHA", "ALPHA_LOWER", "ALPHA_UPPER", "ALPHANUMERIC"];
    matches!(name, "NEWLINE" | "ASCII")
        || name.strip_prefix("ASCII_").is_some_and(|rest| classes.contains(&rest) || letters.contains(&rest))
}

/// Moves the main entry ahead of the other `pub` rules, which makes it the default.
fn put_entry_first(groups: &mut [Vec<Definition>], plan: &Plan) {
    let main = plan.entries[0].rule;
    let first = plan.entries.iter().map(|entry| entry.rule).min().unwrap_or(main);
    if first < main {
        groups[first..=main].rotate_right(1);
        groups[first..=first + 1].iter_mut().for_each(|group| group[0].set_apart());
    }
}

fn helpers(needs: &Needs, names: &Names, blank: &Pattern) -> Vec<Definition> {
    let mut helpers = Vec::new();
    if needs.newline {
        let ends = ["'\\n'", "\"\\r\\n\"", "'\\r'"].map(Pattern::atom);
        helpers.push(Definition::new(None, &names.newline, Pattern::choice(ends.into())));
    }
    if needs.blanks {
        let mut blanks = Definition::new(Some(TOKEN), &names.blanks, blank.clone().repeated(0, None));
        blanks.remarks =
            remark("For the rules in which it matters that pest also skips blanks next to an empty match.");
        helpers.push(blanks);
    }
    if needs.spaced {
        helpers.push(Definition::new(Some(SPACED), &format!("{}<p>", names.spaced), Pattern::atom("p")));
    }
    helpers
}

/// What a reader has to know of the whole grammar.
fn remarks(plan: &Plan, needs: &Needs, names: &Names) -> Vec<Comment> {
    let mut remarks = Vec::new();
    if needs.unicode {
        remarks.extend(remark("The Unicode classes need pegsmith's feature `unicode`."));
    }
    if plan.shapes.contains(&Shape::Glued) {
        remarks.extend(remark("An empty `skip` allows no blanks, but unlike `token` keeps the nodes inside."));
    }
    if plan.shapes.contains(&Shape::WrappedToken) {
        remarks.extend(remark("A rule `x <- _x` is a token that makes no node inside another token."));
    }
    if needs.scopes {
        remarks.extend(remark(&format!("After a `-> 0`, `={}` sees again the group from before it.", names.top)));
    }
    remarks
}

//! Attributes: ours are taken out, and the rest sorted for passing on.

use crate::collections::Collection;
use crate::diagnostic::{Diagnostics, Place, Result, nearest};
use crate::fragment::{group_of, is_sign, regroup, stream, string_of, visible};
use crate::syntax::{Attributes, Declared};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};

pub struct Attribute {
    pub name: String,
    pub place: Place,
    /// All that follows the name.
    rest: Vec<TokenTree>,
    pound: TokenTree,
    brackets: Group,
}

pub const RULE_OPTIONS: [&str; 3] = ["memo", "left_recursive", "label"];

impl Attribute {
    /// The attribute that these two trees are, if they are one.
    pub fn new(pound: Option<&TokenTree>, brackets: Option<&TokenTree>) -> Option<Self> {
        let brackets = group_of(brackets, Delimiter::Bracket).filter(|_| is_sign(pound, '#'))?.clone();
        let mut rest = visible(brackets.stream());
        let name = (!rest.is_empty()).then(|| rest.remove(0));
        let place = name.as_ref().map_or(brackets.span(), TokenTree::span).into();
        Some(Attribute {
            name: name.map(|name| name.to_string()).unwrap_or_default(),
            place,
            rest,
            pound: pound?.clone(),
            brackets,
        })
    }

    /// What stands in the parentheses after the name.
    pub fn arguments(&self) -> Vec<TokenTree> {
        group_of(self.rest.first(), Delimiter::Parenthesis).map(|group| visible(group.stream())).unwrap_or_default()
    }

    pub fn tokens(&self) -> TokenStream {
        stream(&[self.pound.clone(), self.brackets.clone().into()])
    }

    pub fn pass_on(&self, attributes: &mut Attributes) {
        match self.name.as_str() {
            "allow" | "warn" | "deny" | "forbid" | "cfg" => attributes.lints.add_all(self.tokens()),
            // A rule's lint levels are copied to several items, and an expectation could not hold on each.
            "expect" => {
                let allow = [&[Ident::new("allow", self.place.span).into()], &self.rest[..]].concat();
                attributes.lints.add_all([self.pound.clone(), regroup(&self.brackets, stream(&allow))]);
            }
            _ => attributes.others.add_all(self.tokens()),
        }
    }

    pub fn apply_to_rule(&self, declared: &mut Declared, diagnostics: &mut Diagnostics) {
        if let Err(error) = self.try_apply_to_rule(declared) {
            diagnostics.report(error);
        }
    }

    fn try_apply_to_rule(&self, declared: &mut Declared) -> Result<()> {
        const RUSTS: [&str; 10] =
            ["doc", "allow", "warn", "deny", "forbid", "expect", "deprecated", "must_use", "inline", "cfg_attr"];
        match self.name.as_str() {
            "memo" | "left_recursive" if !self.rest.is_empty() => {
                return self.place.error(format!("`#[{}]` takes no arguments", self.name));
            }
            "memo" => declared.memo = Some(self.place.span),
            "left_recursive" => declared.left_recursive = true,
            "label" => match string_of(&self.arguments()) {
                Some(text) => declared.label = Some(text),
                None => return self.place.error("expected a string in parentheses, as in `#[label(\"a number\")]`"),
            },
            "input" => {
                return self.place.error("`#[input]` belongs on the struct, since all its rules read the same input");
            }
            name if RUSTS.contains(&name) => self.pass_on(&mut declared.attributes),
            name => {
                let hint = nearest(name, RULE_OPTIONS)
                    .or_else(|| RULE_OPTIONS.into_iter().find(|option| name.starts_with(&option[..4])));
                let hint = hint.map(|near| format!("did you mean `{near}`? A")).unwrap_or("a".into());
                return self.place.error(format!(
                    "unknown option `{name}`; {hint} rule takes `#[memo]`, `#[left_recursive]`, `#[label(\"…\")]`, doc comments and lint levels"
                ));
            }
        }
        Ok(())
    }
}

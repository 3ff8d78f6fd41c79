//! The embedder for a source that no Rust compiler will see. It passes over the Rust in a grammar, and keeps only its
//! text and its place. What cannot be done without is refused afterwards, so that a rule's other mistakes are found
//! too.

use super::extent;
use super::sources::File;
use super::spans::Spans;
use crate::arithmetic;
use crate::code::{Arguments, Attribute, Code, CodeFacts, Function, FunctionForm, RustPattern, RustPatternForm};
use crate::diagnostic::{Place, Result};
use crate::embedder::{Embedder, Gap, Syntax};
use crate::handle::{Fragment, Span};
use crate::token_tree::{Delimiter, Tree, TreeKind, group_of, is_sign, is_word, spell};
use crate::ty::{DeclaredType, Ty, Written};
use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::slice;

pub struct Skimmer<'a> {
    spans: &'a Spans,
    files: &'a [File],
    /// Where each `Fragment` begins.
    fragments: RefCell<Vec<Place>>,
}

impl<'a> Skimmer<'a> {
    pub fn new(spans: &'a Spans, files: &'a [File]) -> Self {
        Skimmer { spans, files, fragments: RefCell::default() }
    }

    pub fn place_of(&self, code: &Code) -> Place {
        self.fragments.borrow()[code.tokens.0 as usize]
    }

    fn fragment(&self, place: impl Into<Place>) -> Fragment {
        let mut fragments = self.fragments.borrow_mut();
        fragments.push(place.into());
        Fragment(u32::try_from(fragments.len() - 1).expect("the length of the sources is limited"))
    }

    fn code(&self, trees: &[Tree], place: impl Into<Place>) -> Code {
        Code::new(self.facts(trees, place))
    }

    fn facts(&self, trees: &[Tree], place: impl Into<Place>) -> CodeFacts {
        let mut mentions = BTreeMap::new();
        add_mentions(trees, &mut mentions);
        CodeFacts {
            tokens: self.fragment(place),
            text: spell(trees, "").replace("r#", ""),
            mentions,
            free_variables: Default::default(),
            is_constant: false,
            operands: None,
            number_parse: None,
        }
    }
}

/// Adds each word that may be a variable, with its first use.
fn add_mentions(trees: &[Tree], found: &mut BTreeMap<String, Span>) {
    for (index, tree) in trees.iter().enumerate() {
        let is_field = is_sign(trees[..index].last(), '.') && !is_sign(trees[..index - 1].last(), '.');
        match &tree.kind {
            TreeKind::Word(word) if !is_field => {
                found.entry(word.trim_start_matches("r#").into()).or_insert(tree.span);
            }
            TreeKind::Group(group) => add_mentions(&group.trees, found),
            TreeKind::Word(_) | TreeKind::Sign { .. } | TreeKind::Literal(_) => {}
        }
    }
}

/// What a group holds, or else the tree itself.
fn inside(tree: &Tree) -> &[Tree] {
    if let TreeKind::Group(group) = &tree.kind { &group.trees } else { slice::from_ref(tree) }
}

fn is_unit(ty: &[Tree]) -> bool {
    let parentheses = group_of(ty.first(), Delimiter::Parenthesis).filter(|_| ty.len() == 1);
    parentheses.is_some_and(|group| group.trees.is_empty() || is_unit(&group.trees))
}

impl Embedder for Skimmer<'_> {
    fn gap(&self, left: Span, right: Span) -> Gap {
        match self.spans.location(left).bytes.end.cmp(&self.spans.location(right).bytes.start) {
            Ordering::Equal => Gap::Nothing,
            Ordering::Less => Gap::Blank,
            Ordering::Greater => Gap::Unknown,
        }
    }

    fn gap_after_sign(&self, sign: Span, next: Span) -> Gap {
        self.gap(sign, next)
    }

    fn character_after(&self, _: Span, _: &Tree) -> Option<char> {
        None
    }

    fn is_written_out(&self, _: Span) -> bool {
        true
    }

    fn span_inside(&self, string: Span) -> Span {
        string
    }

    fn measure(&self, syntax: Syntax, trees: &[Tree]) -> Result<usize> {
        match syntax {
            Syntax::Path | Syntax::Turbofish => extent::path(trees, 0),
            Syntax::ClosureHead => extent::closure_head(trees),
        }
    }

    fn ty(&self, trees: &[Tree]) -> Result<(DeclaredType, usize)> {
        let (trees, tokens) = (&trees[..extent::ty(trees, 0)?], self.fragment(trees[0].span));
        let written =
            Rc::new(Written { tokens, spelling: spell(trees, ""), constructor: tokens, lifetimes: Vec::new() });
        let ty = if is_unit(trees) { Ty::UNIT } else { Ty::Written(Rc::clone(&written)) };
        Ok((DeclaredType { ty, written }, trees.len()))
    }

    fn visibility(&self, trees: &[Tree]) -> Result<(Fragment, usize)> {
        Ok((self.fragment(trees[0].span), extent::visibility(trees)))
    }

    fn attribute(&self, trees: &[Tree]) -> Result<Attribute> {
        let (brackets, parts) = (Place::from(trees[1].span), inside(&trees[1]));
        let Some((name, span)) = parts.first().and_then(|first| Some((first.word()?, first.span))) else {
            return brackets.error("expected the name of an attribute in these brackets");
        };
        let arguments = match &parts[extent::path(parts, 0)?..] {
            [] => Arguments::None,
            [Tree { kind: TreeKind::Group(list), .. }] => {
                Arguments::List { trees: list.trees.clone(), spelling: spelling(&list.trees) }
            }
            [equals, _, ..] if is_sign(Some(equals), '=') => Arguments::Value,
            [other, ..] => return Place::from(other.span).error("expected `]`, or the attribute's arguments in `( )`"),
        };
        Ok(Attribute { name: name.into(), span, arguments, tokens: self.fragment(brackets) })
    }

    fn function(&self, trees: &[Tree], place: Place) -> Result<Function> {
        let form = if group_of(trees.last(), Delimiter::Brace).is_some() {
            FunctionForm::Closure(Rc::new([]))
        } else if is_word(trees.first(), "self") {
            FunctionForm::Method
        } else {
            FunctionForm::Path
        };
        Ok(Function::new(self.code(trees, place), form, place.span))
    }

    fn pattern(&self, trees: &[Tree], place: Place) -> Result<RustPattern> {
        let value = if let [only] = trees { inside(only) } else { trees };
        Ok(RustPattern { code: self.code(value, place), form: RustPatternForm::Constant })
    }

    fn parser(&self, trees: &[Tree]) -> Result<Code> {
        Ok(self.code(trees, trees[0].span))
    }

    fn block(&self, braces: &Tree) -> Result<Code> {
        Ok(self.code(slice::from_ref(braces), braces.span))
    }

    fn expression_in(&self, brackets: &Tree) -> Result<Code> {
        Ok(Code::new(CodeFacts {
            operands: arithmetic::operands(brackets),
            ..self.facts(inside(brackets), brackets.span)
        }))
    }

    fn load(&self, name: &str, place: Place) -> Result<String> {
        let text = self.files.iter().find(|file| file.name == name).map(|file| file.text.clone());
        text.ok_or_else(|| place.says("a grammar that is loaded at run time reads no files; put the text itself here"))
    }
}

/// `trees` as text that differs if they do, even only in which signs touch: `[+-/]` is not `[+ - /]`.
fn spelling(trees: &[Tree]) -> String {
    let spelt = |tree: &Tree| match &tree.kind {
        TreeKind::Sign { is_joint: true, .. } => tree.to_string(),
        TreeKind::Group(group) => {
            let (opening, closing) = group.delimiter.signs().unwrap_or_default();
            format!("{opening}{}{closing}", spelling(&group.trees))
        }
        _ => format!("{tree} "),
    };
    trees.iter().map(spelt).collect()
}

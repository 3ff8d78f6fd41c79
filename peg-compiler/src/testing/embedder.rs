//! Reads the little Rust that the grammars of the tests have: a function is a name or a method, and so is a type.

use crate::code::{Arguments, Attribute, Code, CodeFacts, Function, FunctionForm, RustPattern, RustPatternForm};
use crate::diagnostic::{Place, Result};
use crate::embedder::{Embedder, Gap, Syntax};
use crate::handle::{Fragment, Span};
use crate::token_tree::{Delimiter, Tree, TreeKind, group_of, is_word, spell};
use crate::ty::{DeclaredType, Ty, Written};
use std::cell::Cell;
use std::rc::Rc;
use std::slice;

#[derive(Default)]
pub struct Plain {
    fragments: Cell<u32>,
}

fn inside(tree: &Tree) -> &[Tree] {
    if let TreeKind::Group(group) = &tree.kind { &group.trees } else { slice::from_ref(tree) }
}

impl Plain {
    fn fragment(&self) -> Fragment {
        Fragment(self.fragments.replace(self.fragments.get() + 1))
    }

    fn code(&self, trees: &[Tree]) -> Code {
        let words = trees.iter().flat_map(inside).filter_map(|tree| Some((tree.word()?.into(), tree.span)));
        Code::new(CodeFacts {
            tokens: self.fragment(),
            text: spell(trees, ""),
            mentions: words.collect(),
            free_variables: Default::default(),
            is_constant: false,
            integer_parse: None,
        })
    }
}

impl Embedder for Plain {
    fn gap(&self, _: Span, _: Span) -> Gap {
        Gap::Unknown
    }

    fn gap_after_sign(&self, sign: Span, next: Span) -> Gap {
        if next.0 == sign.0 + 1 { Gap::Nothing } else { Gap::Blank }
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

    fn measure(&self, _: Syntax, _: &[Tree]) -> Result<usize> {
        Ok(1)
    }

    fn ty(&self, trees: &[Tree]) -> Result<(DeclaredType, usize)> {
        let tokens = self.fragment();
        let written = Rc::new(Written { tokens, spelling: trees[0].to_string(), constructor: tokens });
        let is_unit = group_of(trees.first(), Delimiter::Parenthesis).is_some();
        Ok((DeclaredType { ty: if is_unit { Ty::UNIT } else { Ty::Written(Rc::clone(&written)) }, written }, 1))
    }

    fn visibility(&self, _: &[Tree]) -> Result<(Fragment, usize)> {
        Ok((self.fragment(), 1))
    }

    fn attribute(&self, trees: &[Tree]) -> Result<Attribute> {
        let (name, list) = inside(&trees[1]).split_first().unwrap();
        let arguments = match list.first() {
            Some(list) => Arguments::List { trees: inside(list).to_vec(), spelling: list.to_string() },
            None => Arguments::None,
        };
        Ok(Attribute { name: name.to_string(), span: name.span, arguments, tokens: self.fragment() })
    }

    fn function(&self, trees: &[Tree], place: Place) -> Result<Function> {
        let form = if is_word(trees.first(), "self") { FunctionForm::Method } else { FunctionForm::Path };
        Ok(Function::new(self.code(trees), form, place.span))
    }

    fn pattern(&self, trees: &[Tree], _: Place) -> Result<RustPattern> {
        Ok(RustPattern { code: self.code(inside(&trees[0])), form: RustPatternForm::Constant })
    }

    fn parser(&self, trees: &[Tree]) -> Result<Code> {
        Ok(self.code(trees))
    }

    fn block(&self, braces: &Tree) -> Result<Code> {
        Ok(self.code(slice::from_ref(braces)))
    }

    fn expression_in(&self, brackets: &Tree) -> Result<Code> {
        Ok(self.code(inside(brackets)))
    }

    fn load(&self, _: &str, place: Place) -> Result<String> {
        place.error("the tests have no files")
    }
}

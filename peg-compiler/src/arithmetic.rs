//! Tells a count that is plain arithmetic, such as `2 * head.length as usize`, from one that may be a range.
//!
//! It goes by the tokens alone, so that every embedder gives the same answer, and the same warnings follow from it.

use crate::token_tree::{Delimiter, Tree, TreeKind, group_of, is_sign};
use crate::ty::INTEGERS;
use std::collections::BTreeSet;

/// The names in `tree`, less those of fields and of conversions. `None` if it has a `..` or calls a method.
pub fn operands(tree: &Tree) -> Option<BTreeSet<String>> {
    let mut names = BTreeSet::new();
    add_operands(std::slice::from_ref(tree), &mut names).map(|()| names)
}

fn add_operands(trees: &[Tree], names: &mut BTreeSet<String>) -> Option<()> {
    for (index, tree) in trees.iter().enumerate() {
        let is_after_dot = is_sign(trees[..index].last(), '.');
        let next = trees.get(index + 1);
        let is_called = group_of(next, Delimiter::Parenthesis).is_some() || is_sign(next, ':');
        match &tree.kind {
            TreeKind::Sign { .. } if is_after_dot => return None,
            _ if is_after_dot && is_called => return None,
            TreeKind::Word(word) if !is_after_dot && !is_of_conversion(word) => {
                names.insert(word.trim_start_matches("r#").into());
            }
            TreeKind::Group(group) => add_operands(&group.trees, names)?,
            TreeKind::Word(_) | TreeKind::Sign { .. } | TreeKind::Literal(_) => {}
        }
    }
    Some(())
}

/// Whether `word` may be a part of `n as usize` or `u64::from(n)`, other than the `n`.
fn is_of_conversion(word: &str) -> bool {
    ["as", "from", "usize"].into_iter().chain(INTEGERS.split(' ')).any(|known| known == word)
}

#[cfg(test)]
mod tests {
    use crate::core::Kind;
    use crate::testing::core;

    fn is_one_number(count: &str) -> bool {
        let grammar = core(&format!("a <- {{:n: %d -> f :}} 'x'^({count})"));
        grammar.patterns().any(|pattern| matches!(&pattern.kind, Kind::Counted { count, .. } if count.is_one_number()))
    }

    #[test]
    fn fields_and_conversions_are_arithmetic() {
        for count in ["n.0", "n.length", "(n.length + 1) * 2", "usize::from(n.length)", "r#n as usize"] {
            assert!(is_one_number(count), "{count}");
        }
    }

    #[test]
    fn a_range_may_hide_in_a_method_or_a_name_at_any_depth() {
        for count in ["(n..)", "1..n", "n.0..", "n.range()", "n.range::<u8>()", "((SOME))", "self.turns", "f(n)"] {
            assert!(!is_one_number(count), "{count}");
        }
    }
}

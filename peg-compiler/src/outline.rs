//! What each rule adds to a syntax tree, which depends on where it runs.
//!
//! Lowering asks as it goes, so only the nodes that a tree can have get a type.

use crate::core::{Grammar, Kind, Origin, Pattern, Role, Rule, RuleId};
use crate::limits::{Budget, Limits};
use crate::notation::{Capture, Terminal};
use pegsmith_runtime::__private::{Field, Tag};
use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

pub(crate) const TOO_MANY_NAMES: &str = "a tree has room for 65,000 names of rules, and as many of groups";

/// The names in the trees of a grammar: the runtime's `Schema`.
#[derive(Default)]
pub struct Schema {
    pub types: Vec<NodeType>,
    pub fields: Vec<String>,
}

impl Schema {
    /// Whether a tag or a field has overflowed.
    pub fn is_too_large(&self) -> bool {
        self.types.len().max(self.fields.len()) > usize::from(u16::MAX - Tag::FIRST_TYPE.0)
    }
}

/// See the runtime's `NodeType`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeType {
    pub rule: String,
    pub is_trivia: bool,
    pub is_in_blanks: bool,
    pub has_blank_gaps: bool,
}

/// Where a pattern runs, as far as a tree can tell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Surroundings {
    /// A template's `#[token]` does not count.
    is_in_token: bool,
    is_trivia: bool,
    holder: Holder,
}

/// What directly holds the elements that a pattern makes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Holder {
    /// A node that may have text between its entries, so that its blanks need entries.
    NodeWithText,
    /// A node that has only blanks between its entries.
    NodeWithoutText,
    Blanks,
}

/// How one call of a rule adds to a tree.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Outline {
    pub node: Option<Tag>,
    /// Those of the rule's body.
    pub inside: Surroundings,
}

impl Surroundings {
    /// Those of the call of an entry rule.
    pub const OUTERMOST: Surroundings =
        Surroundings { is_in_token: false, is_trivia: false, holder: Holder::NodeWithText };

    pub fn has_literals(self) -> bool {
        !self.is_in_token && self.has_fields()
    }

    pub fn has_fields(self) -> bool {
        self.holder != Holder::Blanks
    }

    pub fn has_blank_entries(self) -> bool {
        self.holder == Holder::NodeWithText
    }

    pub fn is_trivia(self) -> bool {
        self.is_trivia
    }

    /// Those of a pattern in an `Error` node that stands here.
    pub fn in_error(self) -> Surroundings {
        Surroundings { holder: Holder::NodeWithText, ..self }
    }
}

impl Outline {
    /// That of a pattern which is no rule.
    pub fn bare(inside: Surroundings) -> Outline {
        Outline { node: None, inside }
    }
}

/// Something that a match may have directly inside it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Content {
    Node(RuleId),
    Literal,
    Text,
    Group,
    Blanks(RuleId),
}

/// The kinds of [`Content`] that a rule has. One too many costs only entries on the tape.
#[derive(Clone, Copy)]
struct Summary {
    has_nodes: bool,
    has_literals: bool,
    has_text: bool,
    has_groups: bool,
    has_blanks: bool,
    /// Whether nodes may stand in those blanks, or in others that they skip.
    has_comments: bool,
}

impl Summary {
    const fn all(has: bool) -> Summary {
        Summary {
            has_nodes: has,
            has_literals: has,
            has_text: has,
            has_groups: has,
            has_blanks: has,
            has_comments: has,
        }
    }
}

pub struct Outliner<'a> {
    grammar: &'a Grammar,
    pub schema: Schema,
    tags: BTreeMap<NodeType, Tag>,
    fields: BTreeMap<String, Field>,
    /// The rules whose nodes may stand directly in blanks.
    comments: OnceCell<BTreeSet<&'a str>>,
    /// The rules that reach a `#[skip]` rule.
    spaced: OnceCell<BTreeSet<usize>>,
    /// By rule, and by whether its body runs in a token.
    contents: BTreeMap<(RuleId, bool), Summary>,
    /// For the rules of blanks, whether they have comments.
    commented: BTreeMap<RuleId, bool>,
    budget: Budget,
}

impl<'a> Outliner<'a> {
    /// It works nothing out until it is asked, so a grammar without a tree does not pay for it.
    pub fn new(grammar: &'a Grammar, limits: Limits) -> Self {
        Outliner {
            grammar,
            schema: Schema::default(),
            tags: BTreeMap::new(),
            fields: BTreeMap::new(),
            budget: limits.allowance(),
            comments: OnceCell::new(),
            spaced: OnceCell::new(),
            contents: BTreeMap::new(),
            commented: BTreeMap::new(),
        }
    }

    fn with_role(&self, role: Role) -> impl Iterator<Item = RuleId> {
        self.grammar.rule_ids().filter(move |&rule| self.grammar[rule].role == role)
    }

    fn comments(&self) -> &BTreeSet<&'a str> {
        let grammar = self.grammar;
        self.comments.get_or_init(|| {
            let in_blanks = contents(grammar, self.with_role(Role::Blanks), true, &Budget::default());
            in_blanks
                .into_iter()
                .filter_map(|content| if let Content::Node(rule) = content { Some(&*grammar[rule].name) } else { None })
                .collect()
        })
    }

    fn spaced(&self) -> &BTreeSet<usize> {
        self.spaced.get_or_init(|| {
            let callers = self.grammar.call_graph(|_, _| true).reversed();
            callers.search(self.with_role(Role::Spaced).map(|rule| rule.0)).postorder.into_iter().collect()
        })
    }

    /// That of a call of `rule` from `outside`.
    pub fn outline(&mut self, rule: RuleId, outside: Surroundings) -> Outline {
        let own = &self.grammar[rule];
        if own.role == Role::Blanks {
            Outline::bare(Surroundings { is_in_token: true, is_trivia: true, holder: Holder::Blanks })
        } else if makes_node(own, outside.is_in_token) {
            self.with_node(rule, outside)
        } else {
            self.without_node(rule, outside)
        }
    }

    /// The same if the rule made no node.
    pub fn without_node(&self, rule: RuleId, outside: Surroundings) -> Outline {
        Outline::bare(Surroundings { is_in_token: runs_in_token(&self.grammar[rule], outside.is_in_token), ..outside })
    }

    /// The tag of the root, which an entry `rule` makes whatever its name.
    pub fn root(&mut self, rule: RuleId) -> Tag {
        self.with_node(rule, Surroundings::OUTERMOST).node.expect("it has one")
    }

    fn with_node(&mut self, rule: RuleId, outside: Surroundings) -> Outline {
        let own = &self.grammar[rule];
        let is_in_token = runs_in_token(own, outside.is_in_token);
        let is_trivia = outside.is_trivia || self.comments().contains(&*own.name);
        let has_blank_gaps = !self.contents(rule, is_in_token).has_text;
        let is_in_blanks = outside.holder == Holder::Blanks;
        let node = NodeType { rule: own.name.clone(), is_trivia, is_in_blanks, has_blank_gaps };
        let tag = *self.tags.entry(node).or_insert_with_key(|node| {
            self.schema.types.push(node.clone());
            Tag(Tag::FIRST_TYPE.0.wrapping_add((self.schema.types.len() - 1) as u16))
        });
        let holder = if has_blank_gaps { Holder::NodeWithoutText } else { Holder::NodeWithText };
        Outline { node: Some(tag), inside: Surroundings { is_in_token, is_trivia, holder } }
    }

    /// Whether such a call of `rule` may add an entry to the tape. If not, the code that makes no tree serves for it.
    pub fn writes(&mut self, rule: RuleId, Outline { node, inside }: Outline) -> bool {
        if node.is_some() {
            return true;
        }
        let own = self.contents(rule, inside.is_in_token);
        own.has_nodes
            || own.has_comments
            // In a token too there are literals, in the `#[skip]` templates that it uses.
            || ((own.has_literals || own.has_groups) && inside.has_fields())
            || (own.has_blanks && inside.has_blank_entries())
    }

    /// Whether `rule` is a token that reaches no `#[skip]` rule.
    pub fn is_plain_token(&self, rule: RuleId) -> bool {
        let own = &self.grammar[rule];
        matches!(own.role, Role::Token(_)) && own.origin == Origin::Written && !self.spaced().contains(&rule.0)
    }

    pub fn field(&mut self, name: &str) -> Field {
        *self.fields.entry(name.into()).or_insert_with(|| {
            self.schema.fields.push(name.into());
            Field(self.schema.fields.len() as u16)
        })
    }

    fn contents(&mut self, rule: RuleId, is_in_token: bool) -> Summary {
        if let Some(&known) = self.contents.get(&(rule, is_in_token)) {
            return known;
        }
        let (found, mut summary) = (contents(self.grammar, [rule], is_in_token, &self.budget), Summary::all(false));
        for content in found {
            match content {
                Content::Node(_) => summary.has_nodes = true,
                Content::Literal => summary.has_literals = true,
                Content::Text => summary.has_text = true,
                Content::Group => summary.has_groups = true,
                Content::Blanks(blanks) => {
                    summary.has_blanks = true;
                    summary.has_comments |= self.has_comments(blanks);
                }
            }
        }
        let summary = if self.budget.is_spent() { Summary::all(true) } else { summary };
        self.contents.insert((rule, is_in_token), summary);
        summary
    }

    fn has_comments(&mut self, blanks: RuleId) -> bool {
        *self.commented.entry(blanks).or_insert_with(|| {
            let found = contents(self.grammar, [blanks], true, &self.budget);
            self.budget.is_spent()
                || found.iter().any(|content| matches!(content, Content::Node(_) | Content::Blanks(_)))
        })
    }
}

fn makes_node(rule: &Rule, is_called_in_token: bool) -> bool {
    rule.origin == Origin::Written
        && !rule.name.starts_with('_')
        && !(rule.role == Role::Unmarked && is_called_in_token)
}

fn runs_in_token(rule: &Rule, is_called_in_token: bool) -> bool {
    match rule.role {
        Role::Token(_) if rule.origin == Origin::Template => is_called_in_token,
        Role::Unmarked => is_called_in_token,
        Role::Token(_) | Role::Blanks => true,
        Role::Spaced => false,
    }
}

/// What a match of one of the `rules` may have directly inside it, if its body runs in a token or not. Some may be
/// missing if the `budget` is spent.
fn contents(
    grammar: &Grammar,
    rules: impl IntoIterator<Item = RuleId>,
    is_in_token: bool,
    budget: &Budget,
) -> BTreeSet<Content> {
    let (mut found, mut seen) = (BTreeSet::new(), BTreeSet::new());
    let mut pending: Vec<(&Pattern, bool)> = rules.into_iter().map(|rule| (&grammar[rule].body, is_in_token)).collect();
    while let Some((pattern, is_in_token)) = pending.pop().filter(|_| budget.spend(1)) {
        if !seen.insert((pattern.id, is_in_token)) {
            continue;
        }
        found.extend(pattern.inner_blanks().map(Content::Blanks));
        let (mut callee, mut inside) = (None, pattern.kind.children());
        match &pattern.kind {
            Kind::Terminal(Terminal::Literal(literal)) if literal.bytes.is_empty() => {}
            Kind::Terminal(Terminal::Literal(_) | Terminal::Word(..)) if !is_in_token => {
                _ = found.insert(Content::Literal)
            }
            Kind::Terminal(_) | Kind::Borrowed { .. } | Kind::Capture { capture: Capture::MatchTime(_), .. } => {
                found.insert(Content::Text);
            }
            Kind::Capture { capture: Capture::Named(_), .. } => _ = found.insert(Content::Group),
            Kind::Call(rule) => (callee, inside) = (Some(rule.id), vec![&grammar[rule.id].body]),
            Kind::Grow { rule, .. } if grammar[rule.id].body.id == pattern.id => {}
            Kind::Grow { rule, .. } | Kind::Inline { rule, .. } => callee = Some(rule.id),
            Kind::Predicate { .. } => inside.clear(),
            Kind::Within { body, .. } => inside = vec![body],
            Kind::Assertion(_) | Kind::With { .. } => {}
            // What stands in for a failure has an `Error` node to itself.
            Kind::Label { .. } | Kind::Recover { .. } => inside.truncate(1),
            Kind::Sequence(_) | Kind::Choice(_) | Kind::Optional(_) | Kind::Capture { .. } | Kind::Operators(_) => {}
            Kind::Repeat { .. } | Kind::Counted { .. } | Kind::Times { .. } | Kind::Invalid | Kind::Position => {}
            Kind::Left(_) | Kind::Seed { .. } | Kind::Marker { .. } => {}
        }
        if let Some(callee) = callee.filter(|&callee| makes_node(&grammar[callee], is_in_token)) {
            found.insert(Content::Node(callee));
        } else {
            let is_in_token = callee.map_or(is_in_token, |callee| runs_in_token(&grammar[callee], is_in_token));
            pending.extend(inside.into_iter().map(|part| (part, is_in_token)));
        }
    }
    found
}

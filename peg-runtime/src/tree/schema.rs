//! What the entries of a tape stand for.

use crate::stored::Stored;

/// The names in the trees of one grammar.
pub struct Schema {
    /// The types of the nodes of rules, in the order of their tags.
    pub types: Stored<[NodeType]>,
    /// The names of the named groups, in the order of their numbers.
    pub fields: Stored<[Stored<str>]>,
}

/// A rule's node in some surroundings. Its rule has other types if it also stands in the blanks, or in trivia.
pub struct NodeType {
    /// The rule's name.
    pub rule: Stored<str>,
    /// Whether it is trivia.
    pub is_trivia: bool,
    /// Whether it stands directly in the blanks.
    pub is_in_blanks: bool,
    /// Whether what lies between its entries is blanks. If not it is text, and the blanks have entries.
    pub has_blank_gaps: bool,
}

/// Says what an entry is: one of the constants, or a [`NodeType`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tag(pub u16);

impl Tag {
    pub(crate) const LITERAL: Tag = Tag(0);
    pub(crate) const TEXT: Tag = Tag(1);
    /// A run of blanks.
    pub(crate) const BLANK: Tag = Tag(2);
    /// Text that is passed over, or something that is missing.
    pub const ERROR: Tag = Tag(3);

    // Tidying removes these.
    /// A named group, which holds the entries that have its field.
    pub(crate) const GROUP: Tag = Tag(4);
    /// Takes back the blanks from its start on.
    pub(crate) const GIVE_BACK: Tag = Tag(5);
    /// Holds the match so far of a left recursion, which counts only where it is recalled.
    pub(crate) const SHELF: Tag = Tag(6);
    /// Stands for what a shelf holds. Its `start` is how many entries back that lies.
    pub(crate) const RECALL: Tag = Tag(7);
    /// Blanks that hold nodes.
    pub(crate) const BLANKS_AROUND: Tag = Tag(8);

    /// The tag of the first [`NodeType`].
    pub const FIRST_TYPE: Tag = Tag(9);

    /// That of blanks which hold so many entries.
    #[inline]
    pub(crate) fn of_blanks(size: usize) -> Tag {
        if size == 0 { Tag::BLANK } else { Tag::BLANKS_AROUND }
    }
}

/// A named group's name, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field(pub u16);

impl Field {
    pub(crate) const NONE: Field = Field(0);

    /// The innermost group wins.
    #[inline]
    pub(crate) fn or(self, outer: Field) -> Field {
        if self == Field::NONE { outer } else { self }
    }
}

impl Schema {
    /// `None` unless `tag` is that of a rule's node.
    #[inline]
    pub(crate) fn type_of(&self, tag: Tag) -> Option<&NodeType> {
        self.types.get(usize::from(tag.0.checked_sub(Tag::FIRST_TYPE.0)?))
    }

    #[inline]
    pub(crate) fn name_of(&self, field: Field) -> Option<&str> {
        self.fields.get(usize::from(field.0.checked_sub(1)?)).map(|name| &**name)
    }

    #[inline]
    pub(crate) fn has_blank_gaps(&self, tag: Tag) -> bool {
        self.type_of(tag).is_some_and(|node| node.has_blank_gaps)
    }

    /// Whether `tag` is that of blanks, or of a node that stands directly in them.
    #[inline]
    pub(crate) fn is_of_blanks(&self, tag: Tag) -> bool {
        tag == Tag::BLANK || self.type_of(tag).is_some_and(|node| node.is_in_blanks)
    }
}

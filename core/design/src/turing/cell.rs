//! What a cell of the tape holds while a machine is designed. Symbols are named only at the end.

use deltahat_core::SymbolId;

/// A cell, less its marks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Content {
    /// Nothing.
    Blank,
    /// A symbol as it stands in the input or the output.
    Letter(SymbolId),
    /// An input symbol, with the number of the part of the pattern that it belongs to.
    Labelled(SymbolId, usize),
    /// One unit of the binary number in this part, once that is written in unary.
    Tally(usize),
    /// A symbol of the output that would otherwise pass for input.
    Output(SymbolId),
    /// A digit of a binary number that is being counted up.
    Digit(bool),
    /// An input symbol with the rule that is to derive it.
    Derived {
        /// The symbol.
        letter: SymbolId,
        /// The position of the rule in its grammar.
        rule: usize,
        /// How many of the rule's variables have been begun; `None` until the rule is reached.
        begun: Option<usize>,
    },
}

impl Content {
    /// The symbol of the input or the output that it stands for.
    pub fn letter(self) -> Option<SymbolId> {
        match self {
            Content::Letter(letter)
            | Content::Labelled(letter, _)
            | Content::Output(letter)
            | Content::Derived { letter, .. } => Some(letter),
            Content::Blank | Content::Tally(_) | Content::Digit(_) => None,
        }
    }
}

/// A set of marks, one in each bit.
pub type Marks = u32;

/// It has been used up.
pub const CROSSED: Marks = 1;
/// It is part of a counter.
pub const COUNTER: Marks = 2;
/// It has been counted in the round that is under way.
pub const COUNTED: Marks = 4;
/// The mark of the outermost loop. Each loop inside it has the next bit.
pub const FIRST_LOOP: Marks = 8;

/// A tape symbol before it has a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cell {
    /// What is written in it.
    pub content: Content,
    /// What the routine at work has noted on it.
    pub marks: Marks,
    /// What is noted on it to cut the input into pieces, which the routines leave alone.
    pub zones: Marks,
}

impl Cell {
    pub(super) const BLANK: Self = Self::of(Content::Blank);

    pub(super) const fn of(content: Content) -> Self {
        Self {
            content,
            marks: 0,
            zones: 0,
        }
    }

    pub(super) fn is_blank(self) -> bool {
        self.content == Content::Blank
    }

    /// Whether it is one of `contents`, and lacks `mark`.
    pub(super) fn is_fresh(self, contents: &[Content], mark: Marks) -> bool {
        self.marks & mark == 0 && contents.contains(&self.content)
    }

    pub(super) fn holding(self, content: Content) -> Self {
        Self { content, ..self }
    }

    pub(super) fn marked(self, mark: Marks) -> Self {
        Self {
            marks: self.marks | mark,
            ..self
        }
    }

    pub(super) fn unmarked(self, marks: Marks) -> Self {
        Self {
            marks: self.marks & !marks,
            ..self
        }
    }

    /// Without its marks and its label.
    pub(super) fn restored(self) -> Self {
        let content = self.content.letter().map_or(self.content, Content::Letter);
        Self {
            content,
            marks: 0,
            ..self
        }
    }
}

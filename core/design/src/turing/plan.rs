//! A designed machine, with what its stages, states and markers are for.

use deltahat_core::language::description::syntax::Relation;
use deltahat_core::turing::Tm;
use deltahat_core::{Alphabet, Symbol, SymbolId};

use super::cell::{Cell, Content};

/// A deterministic machine with one tape, and its working.
pub struct Design {
    /// The machine.
    pub machine: Tm,
    /// The symbols of the input and the output, to which the ids in the working refer.
    pub letters: Alphabet,
    /// What it does, in order.
    pub stages: Vec<Stage>,
    /// One for each state.
    pub jobs: Vec<Job>,
    /// The tape symbols that it adds, each with the cells that it stands for.
    pub markers: Vec<(Symbol, Vec<Cell>)>,
    /// By the numbers in [`Content::Labelled`] and [`Content::Tally`].
    pub parts: Vec<PartName>,
}

impl Design {
    /// Whether it comes from a construction that suits any language of its kind, and so is larger
    /// than a machine made by hand.
    pub fn is_general(&self) -> bool {
        let is_general = |stage: &Stage| {
            matches!(
                stage,
                Stage::Cuts | Stage::Concat | Stage::Star | Stage::Parse
            )
        };
        self.stages.iter().any(is_general)
    }
}

/// What to call a part of the input.
#[derive(Clone, Debug, PartialEq)]
pub enum PartName {
    /// A word variable, and which of its uses this is, from 1, if it has several.
    Word(String, Option<usize>),
    /// A repeated word, counted from 1 among those.
    Block(usize),
    /// A fixed word.
    Fixed,
    /// A binary number, counted from 1 among those.
    Numeral(usize),
}

/// How much each cell adds to a sum.
pub type Weights = Vec<(Content, i64)>;

/// One thing that a machine does on its way.
#[derive(Clone, Debug, PartialEq)]
pub enum Stage {
    /// Reads the input as a DFA does.
    Automaton,
    /// Crosses off so many of each block's letter in each round.
    InStep(Vec<(SymbolId, usize)>),
    /// Checks in one pass whatever a DFA can.
    Shape,
    /// Tells the parts of the input apart in one pass.
    Label,
    /// Labels the two halves, from the outside in.
    Middle,
    /// Tries every way to cut the input into its parts.
    Cuts,
    /// Compares a sum with zero.
    Balance {
        /// What is added up.
        weights: Weights,
        /// What the sum starts from.
        constant: i64,
        /// What must hold of it.
        relation: Relation,
    },
    /// Checks that a sum is never negative on a prefix.
    Prefixes(Weights),
    /// Compares two parts, symbol by symbol.
    Same {
        /// Whether the second is read backwards.
        reversed: bool,
    },
    /// Matches the two ends of a word.
    Mirror,
    /// Crosses off these cells in nested loops.
    Product(Vec<Content>),
    /// Crosses off 1, 3, 5, … of these cells.
    Square(Vec<Content>),
    /// Divides a number of cells by a base, again and again.
    Power {
        /// What is divided.
        cells: Vec<Content>,
        /// What it is divided by.
        base: usize,
        /// Whether another count says how often.
        is_counted: bool,
    },
    /// Divides the number of these cells by 2, 3, 4, ….
    Prime(Vec<Content>),
    /// Tests for languages in turn, until one has the input.
    Either,
    /// Tests for two languages in turn, which must both have it.
    Both,
    /// Swaps yes and no.
    Complement,
    /// Tries every way to cut the input in two.
    Concat,
    /// Finds every place that a row of pieces can reach.
    Star,
    /// Tries the leftmost derivations of a grammar in Greibach normal form.
    Parse,
    /// Decides which case of a function applies.
    Cases,
    /// Rewrites each symbol where it stands.
    Overwrite,
    /// Writes fixed words at the ends.
    Surround,
    /// Erases so many symbols at the end.
    Trim(usize),
    /// Erases a symbol of each of two unary numbers in turn.
    Subtract,
    /// Writes the binary numbers of the input in unary.
    Tallies,
    /// Builds the output to the right of the input.
    Append,
    /// Copies a part to the output.
    Copy {
        /// Whether it starts from the part's end.
        reversed: bool,
    },
    /// Crosses off what is subtracted against what it is subtracted from.
    Cancel,
    /// Writes something for each cell of a part.
    Repeat {
        /// The cells that are counted.
        cells: Vec<Content>,
        /// What the count is divided by.
        divisor: i64,
    },
    /// Finds which of two counts is the greater, and writes one of them.
    Choose,
    /// Erases the input, and writes a fixed word.
    Answer,
    /// Writes in one loop inside another.
    Multiply,
    /// Counts modulo this number.
    Remainder(i64),
    /// Counts a binary number up from zero.
    CountUp,
    /// Erases the input, which leaves the output.
    EraseInput,
    /// Takes the marks off the input, with which the output begins.
    KeepInput,
    /// Turns a binary n into `factor` · n + `constant`.
    Affine {
        /// What n is multiplied by.
        factor: i64,
        /// What is then added.
        constant: i64,
    },
    /// Counts the second binary number down, and the first up or down with it.
    Transfer {
        /// Whether the first goes up.
        adds: bool,
    },
}

/// What a state is for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Job {
    /// Halts.
    Halt,
    /// Reads as a DFA does in the state that this word leads to.
    Read(Vec<SymbolId>),
    /// Goes to the first cell.
    Rewind,
    /// Goes past the last cell.
    ToEnd,
    /// Goes to the first cell, and takes marks off.
    Unmark,
    /// Goes to the first cell, and puts the plain symbols back.
    Restore,
    /// Looks to the right for a cell to mark.
    Take,
    /// Looks to the left for a cell to mark.
    TakeLast,
    /// Marks the cell under the head, as one of a group.
    TakeAdjacent,
    /// Begins a round, or sees that the first block is used up.
    Round,
    /// Goes back to where the next round begins.
    Return,
    /// Looks for anything that is not crossed off.
    Leftover,
    /// Looks for a cell to cross off, while those crossed off add up to this.
    Balance(i64),
    /// Looks to the right for a cell that lowers a sum, with this much in hand.
    Spend(i64),
    /// Looks to the left for cells that make up this much.
    Owe(i64),
    /// Takes the next symbol to compare.
    Pick,
    /// Moves right with a symbol in mind.
    Carry(SymbolId),
    /// Compares a symbol with the one in mind.
    Compare(SymbolId),
    /// Has met this many cells in a pass, none or one.
    Met(usize),
    /// Has met more cells than that, with this remainder.
    Group(usize),
    /// Counts, with this remainder so far.
    Remainder(i64),
    /// Labels a cell of the first half.
    Front,
    /// Moves right over the cells without a label.
    Across,
    /// Labels a cell of the second half.
    Back,
    /// Gives this part all the cells from here on.
    Relabel(usize),
    /// Looks for a cut that can move left.
    NextCut,
    /// Changes which cells are in the piece under test.
    Zone,
    /// Adds a cell to the piece under test.
    Extend,
    /// Goes to the first cell of the piece under test.
    EnterPiece,
    /// Notes that a piece can begin at the next cell.
    NoteStart,
    /// Goes on to the next cell where a piece can begin.
    NextStart,
    /// Deals with the empty input.
    Begin,
    /// Applies a rule for the variable with this name.
    Expand(String),
    /// Finds the leftmost variable that is still to be expanded.
    NextVariable,
    /// Changes the last choice of a rule.
    Backtrack,
    /// Writes at the right end.
    Append,
    /// Writes at the left end.
    Prepend,
    /// Rewrites symbols as it passes.
    Overwrite,
    /// Erases the last symbol.
    Trim,
    /// Erases the first symbol.
    TrimFirst,
    /// Erases what is not output.
    Erase,
    /// Moves left to the last digit of a number.
    ToNumber,
    /// Adds one to a binary number.
    Increment,
    /// Takes one from a binary number.
    Decrement,
    /// Gives a binary number a new first digit.
    Overflow,
    /// Works on a digit, with this carry.
    Digit(i64),
    /// Erases leading zeros.
    Strip,
}

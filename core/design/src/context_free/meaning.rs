//! What the parts of a design mean. Text in these is in the notation of descriptions.

use deltahat_core::Symbol;
use deltahat_core::regex::Term;

use super::regular::Paths;

/// `{ pattern | conditions }`.
#[derive(Clone, Debug, Default)]
pub struct Notation {
    /// What stands before the bar.
    pub pattern: String,
    /// Word variables that range over a regular language.
    pub members: Vec<(String, Paths)>,
    /// The other conditions.
    pub conditions: Vec<String>,
}

/// A language, such as the one that a variable derives.
#[derive(Clone, Debug)]
pub enum Meaning {
    /// A set in set-builder form.
    Set(Notation),
    /// A set that is already written out, braces and all.
    Written(String),
    /// A regular language.
    Regular(Paths),
    /// A part of a given expression.
    Term(Term),
    /// A given language, by its name.
    Named(String),
    /// What a variable (first) derives in a given grammar (second).
    Derived(String, String),
    /// The words of any of these.
    Union(Vec<Meaning>),
    /// A word of each in turn.
    Concat(Vec<Meaning>),
    /// With `*`, `+` or `R` raised after it.
    Raised(Box<Meaning>, &'static str),
    /// Those of its words that are also in a regular language.
    Within(Box<Meaning>, Paths),
}

impl Default for Meaning {
    /// The empty language.
    fn default() -> Self {
        Meaning::Union(Vec::new())
    }
}

/// A method that a design rests on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Idea {
    /// The language is regular.
    Regular,
    /// The structure of an expression is followed.
    Regex,
    /// One sum of counts is compared with another.
    Count(String, String),
    /// As `Count`, where a letter may count for any weight in a range.
    Between,
    /// In no prefix may the second sum get too far ahead of the first.
    Prefixes(String, String),
    /// The same, for suffixes.
    Suffixes(String, String),
    /// The second part is the first backwards.
    Mirror(String, String),
    /// A sum over an earlier part is compared with a sum over a later one.
    Lengths(String, String),
    /// A word is its own reversal.
    Palindrome,
    /// Two words, or the two ends of one, fail to mirror each other.
    Mismatch,
    /// Two words differ.
    Differ,
    /// Two words of the same length, side by side, differ.
    HalvesDiffer,
    /// Blocks with a linear condition.
    Blocks,
    /// A given grammar or PDA is a part.
    Given,
    /// There are cases.
    Union,
    /// There are independent parts in a row.
    Concat,
    /// A part is repeated.
    Repeat,
    /// A DFA checks a side condition.
    Within,
}

/// What a stack symbol stands for.
#[derive(Clone, Debug)]
pub enum Mark {
    /// The bottom of the stack.
    Bottom,
    /// This symbol of this part is still to be matched.
    Letter(Symbol, String),
    /// There is one for each unit by which the first sum so far exceeds the second.
    Surplus(String, String),
    /// It belongs to the machine for this language.
    Of(Meaning),
}

/// The job of a state.
#[derive(Clone, Debug, Default)]
pub enum Role {
    /// Guesses a case.
    Choose,
    /// Starts a repetition, or stops.
    Repeat,
    /// Reads this part and leaves the stack alone.
    Read(Meaning),
    /// Reads this part and pushes.
    Push(String),
    /// Reads this part and pops.
    Pop(String),
    /// Reads this part, which has already outrun the marks by so many, or if flagged at least so
    /// many.
    Overrun(String, i64, bool),
    /// This is true of what has been read.
    Holds(String),
    /// This is true of what has been read, unless the last mark has just been popped.
    Counting(String),
    /// Has still to take so much off the count, or to add it, without reading.
    Pending(u64),
    /// Looks at the top of the stack, without reading.
    Look,
    /// Has popped so many marks that were left over.
    Leftover(i64),
    /// Pops what is left over.
    Drain,
    /// All that has been read is matched.
    #[default]
    Done,
    /// It belongs to the machine for this language.
    Of(Meaning),
}

/// What a state of a PDA does and knows.
#[derive(Clone, Debug, Default)]
pub struct State {
    /// Its job.
    pub role: Role,
    /// What it has read of its own part is one of these words.
    pub progress: Option<Paths>,
    /// For each side condition, the words that can have been read since it began.
    pub sides: Vec<Paths>,
}

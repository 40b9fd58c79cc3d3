//! The quantities that are bounded, and their defaults.

macro_rules! limits {
    ($($variant:ident $name:literal $default:literal $unit:literal $about:literal;)*) => {
        /// A quantity that a [`Budget`] bounds.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Limit { $(#[doc = $about] $variant,)* }

        impl Limit {
            /// Every limit.
            pub const ALL: &[Limit] = &[$(Limit::$variant),*];

            /// The name by which a user sets it.
            pub const fn name(self) -> &'static str {
                match self { $(Limit::$variant => $name,)* }
            }

            /// What it bounds, as a sentence.
            pub const fn about(self) -> &'static str {
                match self { $(Limit::$variant => $about,)* }
            }

            pub(crate) fn unit(self) -> &'static str {
                match self { $(Limit::$variant => $unit,)* }
            }
        }

        impl Default for Limits {
            fn default() -> Self {
                Limits([$($default),*])
            }
        }
    };
}

limits! {
    CellSize "cell_size" 4_000_000 "bytes in a cell" "Bytes of text in one cell.";
    FileSize "file_size" 64_000_000 "bytes in a file" "Bytes in a file that is read.";
    Nesting "nesting" 500 "levels of nesting" "Depth of brackets and operators.";
    States "states" 5_000_000 "states" "States of a machine that is built.";
    Rules "rules" 200_000 "rules"
        "Rules of a grammar, moves of a machine or clauses that are built.";
    Steps "steps" 100_000_000 "steps" "Steps of one run.";
    Search "search" 2_000_000 "candidates" "Configurations or candidates that one search visits.";
    Words "words" 200_000 "words" "Words in a list.";
    WordLength "word_length" 5_000_000 "symbols in a word" "Symbols in one word.";
    RegexSize "regex_size" 200_000 "symbols and operators in a regular expression"
        "Symbols and operators in a regular expression.";
    Output "output" 8_000_000 "bytes of output" "Bytes of output from one statement.";
    Memory "memory" 1_000 "megabytes of memory" "Megabytes of memory in use.";
    Seconds "seconds" 600 "seconds" "Seconds that one cell runs.";
}

impl Limit {
    /// The most that it can be raised to.
    #[doc(hidden)]
    pub const fn greatest(self) -> usize {
        match self {
            // Readers and evaluation recurse on nesting, and their stack is sized for this much.
            Self::Nesting => 5_000,
            // A state's id has 32 bits.
            Self::States => u32::MAX as usize / 2,
            _ => usize::MAX,
        }
    }
}

/// A value for each [`Limit`]. The defaults are far above what a course needs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Limits([usize; Limit::ALL.len()]);

impl Limits {
    /// The most that `limit` allows.
    pub fn get(&self, limit: Limit) -> usize {
        self.0[limit as usize]
    }

    /// Changes one limit.
    pub fn set(&mut self, limit: Limit, value: usize) {
        self.0[limit as usize] = value;
    }
}

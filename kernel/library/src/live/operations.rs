//! The operations that the workbench offers, and how a cell writes each.

use deltahat_core::{Error, Result};
use deltahat_lang::{Library, did_you_mean, scan};

pub struct Operation {
    /// The builtin that does it.
    pub function: &'static str,
    pub title: &'static str,
    notation: Notation,
}

enum Notation {
    Between(&'static str),
    Before(&'static str),
    After(&'static str),
    CallOnOne,
    CallOnTwo,
}

const fn operation(function: &'static str, title: &'static str, notation: Notation) -> Operation {
    Operation {
        function,
        title,
        notation,
    }
}

use Notation::{After, Before, Between, CallOnOne, CallOnTwo};

static OPERATIONS: [Operation; 20] = [
    operation("union", "Union", Between("|")),
    operation("intersection", "Intersection", Between("&")),
    operation("difference", "Difference", Between("-")),
    operation("symmetric_difference", "Symmetric difference", CallOnTwo),
    operation("concat", "Concatenation", Between(".")),
    operation("shuffle", "Shuffle", CallOnTwo),
    operation("right_quotient", "Right quotient", CallOnTwo),
    operation("left_quotient", "Left quotient", CallOnTwo),
    operation("complement", "Complement", Before("~")),
    operation("star", "Star", After("*")),
    operation("plus", "Plus", CallOnOne),
    operation("reverse", "Reversal", After("^R")),
    operation("prefixes", "Prefixes", CallOnOne),
    operation("suffixes", "Suffixes", CallOnOne),
    operation("substrings", "Substrings", CallOnOne),
    operation("subsequences", "Subsequences", CallOnOne),
    operation("rotations", "Rotations", CallOnOne),
    operation("half", "First halves", CallOnOne),
    operation("min_words", "Minimal words", CallOnOne),
    operation("max_words", "Maximal words", CallOnOne),
];

/// Those that `library` can do.
pub fn all(library: &'static Library) -> impl Iterator<Item = &'static Operation> {
    let is_known = |operation: &&Operation| library.overloads(operation.function).next().is_some();
    OPERATIONS.iter().filter(is_known)
}

pub fn find(library: &'static Library, function: &str) -> Result<&'static Operation> {
    let found = all(library).find(|operation| operation.function == function);
    found.ok_or_else(|| {
        let names = || all(library).map(|operation| operation.function);
        let hint = did_you_mean(function, names())
            .unwrap_or_else(|| format!("they are {}", names().collect::<Vec<_>>().join(", ")));
        Error::new(format!("the workbench has no operation `{function}`")).with_hint(hint)
    })
}

impl Operation {
    pub fn operands(&self) -> usize {
        match self.notation {
            Between(_) | CallOnTwo => 2,
            Before(_) | After(_) | CallOnOne => 1,
        }
    }

    /// Cell text that applies it to the expressions `left` and, if it takes two, `right`.
    pub fn code(&self, left: &str, right: &str) -> String {
        let function = self.function;
        match self.notation {
            Between(sign) => format!("{} {sign} {}", term(left), term(right)),
            Before(sign) => format!("{sign}{}", term(left)),
            After(sign) => format!("{}{sign}", term(left)),
            CallOnOne => format!("{function}({left})"),
            CallOnTwo => format!("{function}({left}, {right})"),
        }
    }
}

/// `expression` in brackets, unless it is a name, a call or in braces.
fn term(expression: &str) -> String {
    let rest = expression[scan::name(expression).len()..].trim_start();
    let is_closed_by = |open, close| {
        rest.starts_with(open) && scan::bracketed_len(rest, open, close) == Some(rest.len())
    };
    if rest.is_empty() || is_closed_by('(', ')') || is_closed_by('{', '}') {
        expression.to_owned()
    } else {
        format!("({expression})")
    }
}

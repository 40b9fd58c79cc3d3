//! Constraints on the form of an answer: "a DFA", "at most 4 states", "in CNF".

use deltahat_core::finite::{Dfa, Nfa};
use deltahat_core::{Alphabet, Class, Error, Result, Verdict};
use deltahat_doc::{Text, plural, text};
use deltahat_lang::{Argument, Call, Judgement, Kind, Value, did_you_mean};

use crate::LIBRARY;
use crate::finite::kinds::{DFA, NFA};
use crate::grammar::kinds::GRAMMAR;
use crate::language::kinds::LANGUAGE;
use crate::pushdown::kinds::PDA;
use crate::regex::kinds::REGEX;
use crate::transducer::kinds::{MEALY, MOORE};
use crate::turing::kinds::{LBA, TM};

#[derive(Clone, Copy)]
pub enum Requirement {
    Form(&'static Form),
    /// A kind that no form names, asked for by the keyword of its block.
    Block(&'static Kind),
    AtMost(usize, Unit),
    /// No function or operator may have made it.
    WrittenOut,
}

/// What the size of an answer is counted in.
#[derive(Clone, Copy)]
pub enum Unit {
    State,
    Rule,
}

impl Unit {
    fn noun(self) -> &'static str {
        match self {
            Self::State => "state",
            Self::Rule => "rule",
        }
    }
}

pub struct Form {
    /// In lower case, without articles or hyphens.
    spellings: &'static [&'static str],
    phrase: &'static str,
    /// The kinds of value that can have it.
    kinds: Kinds,
    test: Test,
}

#[derive(Clone, Copy)]
enum Kinds {
    Only(&'static Kind),
    AnyOf(&'static [&'static Kind]),
    Machines,
}

impl Kinds {
    fn include(self, kind: &Kind) -> bool {
        match self {
            Self::Only(wanted) => kind.counts_as(wanted),
            Self::AnyOf(wanted) => wanted.iter().any(|wanted| kind.counts_as(wanted)),
            Self::Machines => kind.is_machine,
        }
    }
}

enum Test {
    Kind,
    /// A builtin, and the answer that it must give.
    Verdict(&'static str, bool),
    Holds(fn(&Value) -> bool),
    Complete,
}

const fn form(spellings: &'static [&str], phrase: &'static str, kinds: Kinds, test: Test) -> Form {
    Form {
        spellings,
        phrase,
        kinds,
        test,
    }
}

/// The form that any value of `kind` has.
const fn of_kind(spellings: &'static [&str], kind: &'static Kind) -> Form {
    form(spellings, kind.noun, Kinds::Only(kind), Test::Kind)
}

static FORMS: &[Form] = &[
    of_kind(&["dfa"], &DFA),
    form(
        &["nfa", "finite automaton"],
        NFA.noun,
        Kinds::AnyOf(&[&NFA, &DFA]),
        Test::Kind,
    ),
    of_kind(&["regex", "regular expression"], &REGEX),
    of_kind(&["grammar"], &GRAMMAR),
    of_kind(&["pda", "pushdown automaton"], &PDA),
    form(
        &["dpda"],
        "a deterministic PDA",
        Kinds::Only(&PDA),
        Test::Verdict("is_deterministic", true),
    ),
    of_kind(&["tm", "turing machine"], &TM),
    form(
        &["lba"],
        "a linear bounded automaton",
        Kinds::Only(&LBA),
        Test::Kind,
    ),
    of_kind(&["moore", "moore machine"], &MOORE),
    of_kind(&["mealy", "mealy machine"], &MEALY),
    form(
        &["description"],
        "a description in set-builder notation",
        Kinds::Only(&LANGUAGE),
        Test::Kind,
    ),
    form(
        &["deterministic"],
        "deterministic",
        Kinds::Machines,
        Test::Verdict("is_deterministic", true),
    ),
    form(
        &["minimal"],
        "minimal",
        Kinds::AnyOf(&[&DFA, &MOORE, &MEALY]),
        Test::Verdict("is_minimal", true),
    ),
    form(
        &["minimal dfa"],
        "a minimal DFA",
        Kinds::Only(&DFA),
        Test::Verdict("is_minimal", true),
    ),
    form(&["complete"], "complete", Kinds::Only(&DFA), Test::Complete),
    form(
        &["no ε moves", "no epsilon moves", "no epsilon"],
        "no ε-moves",
        Kinds::AnyOf(&[&NFA, &DFA]),
        Test::Holds(has_no_epsilon),
    ),
    form(
        &["cfg", "context free", "context free grammar"],
        "a context-free grammar",
        Kinds::Only(&GRAMMAR),
        Test::Holds(is_context_free),
    ),
    form(
        &["regular grammar"],
        "a left- or right-linear grammar",
        Kinds::Only(&GRAMMAR),
        Test::Holds(is_regular),
    ),
    form(
        &["cnf", "chomsky normal form"],
        "in Chomsky normal form",
        Kinds::Only(&GRAMMAR),
        Test::Verdict("is_cnf", true),
    ),
    form(
        &["gnf", "greibach normal form"],
        "in Greibach normal form",
        Kinds::Only(&GRAMMAR),
        Test::Verdict("is_gnf", true),
    ),
    form(
        &["ll1", "ll(1)"],
        "LL(1)",
        Kinds::Only(&GRAMMAR),
        Test::Verdict("is_ll1", true),
    ),
    form(
        &["slr", "slr(1)"],
        "SLR(1)",
        Kinds::Only(&GRAMMAR),
        Test::Verdict("is_slr", true),
    ),
    form(
        &["lalr", "lalr(1)"],
        "LALR(1)",
        Kinds::Only(&GRAMMAR),
        Test::Verdict("is_lalr", true),
    ),
    form(
        &["lr(1)", "lr1"],
        "LR(1)",
        Kinds::Only(&GRAMMAR),
        Test::Verdict("is_lr1", true),
    ),
    form(
        &["unambiguous"],
        "unambiguous",
        Kinds::Only(&GRAMMAR),
        Test::Verdict("is_ambiguous", false),
    ),
];

const WRITTEN_OUT: [&str; 3] = ["written out", "not computed", "by hand"];

/// A move that a DFA lacks, over its own alphabet and `wanted`.
fn missing_move(dfa: &Dfa, wanted: &Alphabet) -> Option<String> {
    if let Some(symbol) = wanted
        .symbols()
        .iter()
        .find(|symbol| !dfa.alphabet().contains(symbol))
    {
        return Some(format!("The answer has no move on {symbol}."));
    }
    let mut moves = dfa
        .states()
        .ids()
        .flat_map(|state| dfa.alphabet().ids().map(move |symbol| (state, symbol)));
    let (state, symbol) = moves.find(|&(state, symbol)| dfa.next(state, symbol).is_none())?;
    Some(format!(
        "The state {} has no move on {}.",
        dfa.states().peek(state),
        dfa.alphabet().symbol(symbol)
    ))
}

fn has_no_epsilon(value: &Value) -> bool {
    value
        .get::<Nfa>()
        .is_none_or(|nfa| nfa.edges().iter().all(|edge| edge.symbol.is_some()))
}

fn is_context_free(value: &Value) -> bool {
    value
        .class()
        .is_some_and(|class| class <= Class::ContextFree)
}

fn is_regular(value: &Value) -> bool {
    value.class() == Some(Class::Regular)
}

/// Whether a form asks for `kind` in words of its own. "A language" must not come to mean a
/// description, since a DFA is a language too.
fn has_form(kind: &Kind) -> bool {
    FORMS
        .iter()
        .filter(|form| matches!(form.test, Test::Kind))
        .any(|form| matches!(form.kinds, Kinds::Only(named) if named == kind))
}

fn hint(misspelled: &str) -> String {
    let spellings = FORMS.iter().flat_map(|form| form.spellings).copied();
    let spellings = spellings.chain(WRITTEN_OUT);
    did_you_mean(misspelled, spellings).unwrap_or_else(|| {
        let usual: Vec<&str> = FORMS.iter().map(|form| form.spellings[0]).collect();
        format!(
            "with commas between them, use `at most 4 states`, `at most 4 rules`, `written out`, \
             or any of: {}",
            usual.join(", ")
        )
    })
}

impl Requirement {
    /// Requirements separated by commas.
    pub fn read_list(text: &str) -> Result<Vec<Self>> {
        let mut at = 0;
        let read = |piece: &str| {
            let span = at + piece.len() - piece.trim_start().len()..at + piece.trim_end().len();
            at += piece.len() + 1;
            Self::read(piece).map_err(|error| error.at(span.start.min(span.end)..span.end))
        };
        text.split("//")
            .next()
            .unwrap_or_default()
            .split(',')
            .map(read)
            .collect()
    }

    fn read(text: &str) -> Result<Self> {
        let lower = text.to_lowercase().replace(['-', '_', '"'], " ");
        let words: Vec<&str> = lower
            .split_whitespace()
            .filter(|word| !["a", "an", "in", "with"].contains(word))
            .collect();
        if let ["at", "most", most, unit] | [unit, "<=" | "≤", most] = words[..] {
            let unit = [Unit::State, Unit::Rule]
                .into_iter()
                .find(|known| unit.trim_end_matches('s') == known.noun());
            if let (Ok(most), Some(unit)) = (most.parse(), unit) {
                return Ok(Self::AtMost(most, unit));
            }
        }
        let spelled = words.join(" ");
        if WRITTEN_OUT.contains(&spelled.as_str()) {
            return Ok(Self::WrittenOut);
        }
        if let Some(form) = FORMS
            .iter()
            .find(|form| form.spellings.contains(&spelled.as_str()))
        {
            return Ok(Self::Form(form));
        }
        if let Some(kind) = LIBRARY.block(&spelled)
            && !has_form(kind)
        {
            return Ok(Self::Block(kind));
        }
        let error = Error::new(format!("`{}` is not a requirement", text.trim()));
        Err(error.with_hint(hint(&spelled)))
    }

    /// False for the bare keyword of a block, such as "a graph", which may as well be prose.
    pub fn is_form_or_size(&self) -> bool {
        !matches!(self, Self::Block(_) | Self::WrittenOut)
    }

    pub fn phrase(self) -> String {
        match self {
            Self::Form(form) => form.phrase.to_owned(),
            Self::Block(kind) => kind.noun.to_owned(),
            Self::AtMost(most, unit) => format!("at most {}", plural(most, unit.noun())),
            Self::WrittenOut => "written out, not computed".to_owned(),
        }
    }

    /// Whether a value of this kind could meet it.
    pub fn applies_to(self, answer: &Value) -> bool {
        let kinds = match self {
            Self::Form(form) => form.kinds,
            Self::Block(kind) => Kinds::Only(kind),
            Self::AtMost(_, Unit::State) => Kinds::Machines,
            Self::AtMost(_, Unit::Rule) => Kinds::Only(&GRAMMAR),
            Self::WrittenOut => return true,
        };
        kinds.include(answer.kind())
    }

    /// Whether the `given` answer meets it, in an exercise over `alphabet`. The reason
    /// is empty where it surely does.
    pub fn judge(self, call: &Call, given: &Argument, alphabet: &Alphabet) -> Result<Judgement> {
        let answer = &given.value;
        let unmet = |why: Text| text![format!("Required: {}. ", self.phrase()), why];
        let fact = |holds: bool, why: String| {
            Judgement::new(
                Verdict::exact(holds),
                if holds {
                    Text::default()
                } else {
                    unmet(why.into())
                },
            )
        };
        if !self.applies_to(answer) {
            return Ok(fact(
                false,
                format!("The answer is {}.", answer.description()),
            ));
        }
        let ask = |function: &str| call.quietly(|| call.delegate(function, &[given]));
        Ok(match self {
            Self::WrittenOut => {
                let maker = given.maker.as_ref();
                let why = maker.map(|maker| format!("The answer is computed by {maker}."));
                fact(why.is_none(), why.unwrap_or_default())
            }
            Self::AtMost(most, unit) => {
                let Value::Number(size) = ask("size")? else {
                    return Err(Error::new("the answer has no size"));
                };
                fact(
                    size <= most.into(),
                    format!("The answer has {size} {}s.", unit.noun()),
                )
            }
            Self::Block(_)
            | Self::Form(Form {
                test: Test::Kind, ..
            }) => fact(true, String::new()),
            Self::Form(Form {
                test: Test::Complete,
                ..
            }) => {
                let missing = missing_move(&*given.get::<Dfa>()?, alphabet);
                fact(missing.is_none(), missing.unwrap_or_default())
            }
            Self::Form(Form {
                test: Test::Holds(holds),
                ..
            }) => fact(holds(answer), "The answer does not meet that.".into()),
            Self::Form(Form {
                test: Test::Verdict(function, wanted),
                ..
            }) => {
                let found = ask(function)?
                    .judgement()
                    .ok_or_else(|| Error::new("expected a verdict"))?;
                match (found.verdict.proved(), found.verdict.bound()) {
                    (Some(answer), _) if answer == *wanted => fact(true, String::new()),
                    // A search for a fault that found none.
                    (None, Some(bound)) => {
                        Judgement::new(Verdict::holds_up_to(bound), found.reason)
                    }
                    _ => {
                        let verdict = if *wanted {
                            found.verdict
                        } else {
                            found.verdict.negated()
                        };
                        Judgement::new(verdict, unmet(found.reason)).with_evidence(found.evidence)
                    }
                }
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exercises::directives;

    #[test]
    fn a_kind_with_a_block_is_required_by_its_keyword() {
        let required = Requirement::read("a graph").unwrap();
        assert_eq!(required.phrase(), "a graph");
        assert!(Requirement::read("a language").is_err());
    }

    #[test]
    fn the_keyword_of_a_block_may_be_prose() {
        assert!(directives::read("ask Be brief; require a graph").is_ok());
        assert!(directives::read("ask Be brief; require a DFA").is_err());
    }
}

//! Constraints on the form of an answer: "a DFA", "at most 4 states", "in CNF".

use deltahat_core::finite::{Dfa, Nfa};
use deltahat_core::{Alphabet, Class, Error, Result, Verdict};
use deltahat_doc::{Text, plural, text};
use deltahat_lang::{Call, Judgement, Value, did_you_mean};

use crate::legacy::Positional;

#[derive(Clone, Copy)]
pub enum Requirement {
    Form(&'static Form),
    AtMost(usize, &'static str),
}

pub struct Form {
    /// In lower case, without articles or hyphens.
    spellings: &'static [&'static str],
    phrase: &'static str,
    /// The kinds of value that can have it.
    kinds: &'static [&'static str],
    test: Test,
}

enum Test {
    Kind,
    /// A builtin, and the answer that it must give.
    Verdict(&'static str, bool),
    Holds(fn(&Value) -> bool),
    Complete,
}

const MACHINES: &[&str] = &["dfa", "nfa", "pda", "tm", "lba", "moore", "mealy"];
const GRAMMAR: &[&str] = &["grammar"];

const fn form(
    spellings: &'static [&str],
    phrase: &'static str,
    kinds: &'static [&str],
    test: Test,
) -> Form {
    Form {
        spellings,
        phrase,
        kinds,
        test,
    }
}

const FORMS: &[Form] = &[
    form(&["dfa"], "a DFA", &["dfa"], Test::Kind),
    form(
        &["nfa", "finite automaton"],
        "an NFA",
        &["nfa", "dfa"],
        Test::Kind,
    ),
    form(
        &["regex", "regular expression"],
        "a regular expression",
        &["regex"],
        Test::Kind,
    ),
    form(&["grammar"], "a grammar", GRAMMAR, Test::Kind),
    form(
        &["pda", "pushdown automaton"],
        "a PDA",
        &["pda"],
        Test::Kind,
    ),
    form(
        &["dpda"],
        "a deterministic PDA",
        &["pda"],
        Test::Verdict("is_deterministic", true),
    ),
    form(
        &["tm", "turing machine"],
        "a Turing machine",
        &["tm", "lba"],
        Test::Kind,
    ),
    form(&["lba"], "a linear bounded automaton", &["lba"], Test::Kind),
    form(
        &["moore", "moore machine"],
        "a Moore machine",
        &["moore"],
        Test::Kind,
    ),
    form(
        &["mealy", "mealy machine"],
        "a Mealy machine",
        &["mealy"],
        Test::Kind,
    ),
    form(
        &["description"],
        "a description in set-builder notation",
        &["language"],
        Test::Kind,
    ),
    form(
        &["deterministic"],
        "deterministic",
        MACHINES,
        Test::Verdict("is_deterministic", true),
    ),
    form(
        &["minimal"],
        "minimal",
        &["dfa", "moore", "mealy"],
        Test::Verdict("is_minimal", true),
    ),
    form(
        &["minimal dfa"],
        "a minimal DFA",
        &["dfa"],
        Test::Verdict("is_minimal", true),
    ),
    form(&["complete"], "complete", &["dfa"], Test::Complete),
    form(
        &["no ε moves", "no epsilon moves", "no epsilon"],
        "no ε-moves",
        &["nfa", "dfa"],
        Test::Holds(has_no_epsilon),
    ),
    form(
        &["cfg", "context free", "context free grammar"],
        "a context-free grammar",
        GRAMMAR,
        Test::Holds(is_context_free),
    ),
    form(
        &["regular grammar"],
        "a left- or right-linear grammar",
        GRAMMAR,
        Test::Holds(is_regular),
    ),
    form(
        &["cnf", "chomsky normal form"],
        "in Chomsky normal form",
        GRAMMAR,
        Test::Verdict("is_cnf", true),
    ),
    form(
        &["gnf", "greibach normal form"],
        "in Greibach normal form",
        GRAMMAR,
        Test::Verdict("is_gnf", true),
    ),
    form(
        &["ll1", "ll(1)"],
        "LL(1)",
        GRAMMAR,
        Test::Verdict("is_ll1", true),
    ),
    form(
        &["slr", "slr(1)"],
        "SLR(1)",
        GRAMMAR,
        Test::Verdict("is_slr", true),
    ),
    form(
        &["unambiguous"],
        "unambiguous",
        GRAMMAR,
        Test::Verdict("is_ambiguous", false),
    ),
];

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
            let unit = ["state", "rule"]
                .into_iter()
                .find(|known| unit.trim_end_matches('s') == *known);
            if let (Ok(most), Some(unit)) = (most.parse(), unit) {
                return Ok(Self::AtMost(most, unit));
            }
        }
        let spelled = words.join(" ");
        FORMS
            .iter()
            .find(|form| form.spellings.contains(&spelled.as_str()))
            .map(Self::Form)
            .ok_or_else(|| {
                let all = || {
                    FORMS
                        .iter()
                        .map(|form| form.spellings[0])
                        .collect::<Vec<_>>()
                        .join(", ")
                };
                let hint = did_you_mean(
                    &spelled,
                    FORMS.iter().flat_map(|form| form.spellings).copied(),
                )
                .unwrap_or_else(|| {
                    format!(
                        "with commas between them, use `at most 4 states`, `at most 4 rules`, or \
                         any of: {}",
                        all()
                    )
                });
                Error::new(format!("`{}` is not a requirement", text.trim())).with_hint(hint)
            })
    }

    pub fn phrase(self) -> String {
        match self {
            Self::Form(form) => form.phrase.to_owned(),
            Self::AtMost(most, unit) => format!("at most {}", plural(most, unit)),
        }
    }

    /// Whether the second argument of `call` meets it, in an exercise over `alphabet`. The reason
    /// is empty where it surely does.
    pub fn judge(self, call: &Call, alphabet: &Alphabet) -> Result<Judgement> {
        let answer = call.value(1);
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
        let kinds = match self {
            Self::Form(form) => form.kinds,
            Self::AtMost(_, "state") => MACHINES,
            Self::AtMost(..) => GRAMMAR,
        };
        if !kinds.contains(&answer.kind().keyword) {
            return Ok(fact(
                false,
                format!("The answer is {}.", answer.description()),
            ));
        }
        let ask = |function: &str| call.quietly(|| call.old_delegate(function, &[1]));
        Ok(match self {
            Self::AtMost(most, unit) => {
                let Value::Number(size) = ask("size")? else {
                    return Err(Error::new("the answer has no size"));
                };
                fact(
                    size <= most.into(),
                    format!("The answer has {size} {unit}s."),
                )
            }
            Self::Form(Form {
                test: Test::Kind, ..
            }) => fact(true, String::new()),
            Self::Form(Form {
                test: Test::Complete,
                ..
            }) => {
                let missing = missing_move(&*call.get::<Dfa>(1)?, alphabet);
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

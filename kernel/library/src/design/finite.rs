//! Finite automata, expressions and linear grammars, for a regular language.

use deltahat_core::finite::{Dfa, Nfa, accepting_path, dfa_within};
use deltahat_core::grammar::{Parse, parse};
use deltahat_core::language::Topic;
use deltahat_core::{Class, Language, Result};
use deltahat_design::finite::{self as design, Meaning};
use deltahat_design::linear;
use deltahat_doc::{Doc, Table, Text, name, text};
use deltahat_lang::{Call, Operand, Value};

use super::check::check;
use super::view::{Answer, finite as view};
use crate::grammar::view::derivation::derivation;
use crate::grammar::view::letter;
use crate::language::Described;

/// A regular language as its minimal DFA, and what its description speaks of.
pub struct Regular {
    pub dfa: Dfa,
    pub topics: Vec<Topic>,
}

impl Regular {
    pub fn of(call: &Call, language: &Operand) -> Result<Self> {
        let wanted = language.language(call)?;
        if wanted.class() != Class::Regular {
            return Err(language
                .error(
                    "this language is not known to be regular, so it gets no finite-state design",
                )
                .with_hint(
                    "a description must use each variable once, and compare counts only with \
                     constants or by remainders; otherwise try design(grammar, …)",
                ));
        }
        let described = language.value.get::<Described>();
        Ok(Self {
            dfa: design::dfa(wanted.as_ref(), call.budget())
                .map_err(|error| language.blame(error))?,
            topics: described
                .map(|own| own.description().topics())
                .unwrap_or_default(),
        })
    }

    /// An answer with the meaning of each state of `machine`, and a run of it.
    fn answer(&self, call: &Call, title: Text, idea: Text, machine: &Nfa) -> Result<Answer> {
        let meanings = design::state_meanings(machine, &self.topics, call.budget())?;
        let tables = vec![view::states(machine, &meanings, true)];
        let mut answer = Answer {
            title,
            idea,
            tables,
            example: Doc::new(),
        };
        if let Some((rule, table)) = view::remainders(&meanings, machine.alphabet()) {
            answer.idea.push(rule);
            answer.tables.push(table);
        }
        if let Some(word) = design::example(&self.dfa, call.budget())?
            && let Some(path) = accepting_path(machine, &word, call.budget())?
        {
            answer.example = view::run(text!["An accepting run on ", &word], machine, &path, &[]);
        }
        Ok(answer)
    }
}

/// A sentence for each state of `dfa`, if each has a short one.
pub fn sentences(call: &Call, dfa: &Dfa, topics: &[Topic]) -> Result<Option<Table>> {
    let machine = dfa.to_nfa(call.budget())?;
    let meanings = design::state_meanings(&machine, topics, call.budget())?;
    let is_short = |meaning: &Meaning| !matches!(meaning, Meaning::Example(_));
    Ok(meanings
        .iter()
        .all(is_short)
        .then(|| view::states(&machine, &meanings, true)))
}

/// `design(dfa, L)`.
pub fn dfa(call: &Call, language: &Operand) -> Result<Value> {
    let regular = Regular::of(call, language)?;
    let dfa = &regular.dfa;
    check(call, dfa, language.language(call)?.as_ref(), &[])?;
    Answer::give(call, Value::new(dfa.clone()), || {
        let mut idea = text![
            "Each state remembers just what matters about the input so far, and is final if such \
             an input is in the language."
        ];
        let is_dead = |&state: &_| {
            !dfa.is_accepting(state) && dfa.edges_from(state).all(|edge| edge.to == state)
        };
        if let Some(dead) = dfa.states().ids().find(is_dead) {
            let dead = name(dfa.states().peek(dead));
            idea.push(text![
                " ",
                dead,
                " is a dead state: no more input can put the word right."
            ]);
        }
        let title = text!["A DFA for ", language.label()];
        regular.answer(call, title, idea, &dfa.to_nfa(call.budget())?)
    })
}

/// `design(nfa, L)`.
pub fn nfa(call: &Call, language: &Operand) -> Result<Value> {
    let regular = Regular::of(call, language)?;
    let (nfa, guess) = design::nfa(&regular.dfa, &regular.topics, call.budget())?;
    check(call, &nfa, &regular.dfa, &[])?;
    Answer::give(call, Value::new(nfa.clone()), || {
        let title = text!["An NFA for ", language.label()];
        regular.answer(call, title, view::guessing(&nfa, &guess), &nfa)
    })
}

/// `design(regex, L)`.
pub fn regex(call: &Call, language: &Operand) -> Result<Value> {
    let budget = call.budget();
    let Regular { dfa, topics } = Regular::of(call, language)?;
    let regex = design::regex(&dfa, &topics, budget)?;
    check(call, &regex, &dfa, &[])?;
    Answer::give(call, Value::new(regex.clone()), || {
        let property = design::property(&dfa, &topics, budget)?;
        let (idea, rows) = view::parts(regex.term(), dfa.alphabet(), property.as_ref());
        let title = text!["A regular expression for ", language.label()];
        let mut answer = Answer {
            title,
            idea,
            ..Answer::default()
        };
        if !rows.is_empty() {
            answer.meanings(["Case", "Matches"], rows);
        }
        if let Some(word) = design::example(&dfa, budget)? {
            answer.example = view::pieces(&word, &design::example_pieces(&regex, &word, budget)?);
        }
        Ok(answer)
    })
}

/// Whether it is regular, and so small that a right-linear grammar is the natural answer.
pub fn has_few_states(call: &Call, language: &Operand) -> Result<bool> {
    const FEW: usize = 8;
    const MOST_BUILT: usize = 200;
    if !language.value.is_language_of(Class::Regular) {
        return Ok(false);
    }
    match dfa_within(language.language(call)?.as_ref(), MOST_BUILT, call.budget())? {
        Some(dfa) => Ok(design::dfa(&dfa, call.budget())?.states().len() <= FEW),
        None => Ok(false),
    }
}

/// `design(grammar, L)` for a regular language: a right-linear grammar.
pub fn grammar(call: &Call, language: &Operand) -> Result<Value> {
    let budget = call.budget();
    let Regular { dfa, topics } = Regular::of(call, language)?;
    let (nfa, _) = design::nfa(&dfa, &topics, budget)?;
    let linear = linear::grammar(&nfa, budget)?;
    let grammar = &linear.grammar;
    check(call, grammar, &dfa, &[])?;
    Answer::give(call, Value::new(grammar.clone()), || {
        let mut answer = Answer {
            title: text!["A grammar for ", language.label()],
            idea: "The language is regular, so a right-linear grammar will do. It writes a word \
                   from left to right, and the one variable at the end says what may still follow."
                .into(),
            ..Answer::default()
        };
        let meanings = linear.meanings(&nfa, &topics, budget)?;
        let rows = grammar
            .variables()
            .zip(&meanings)
            .map(|(variable, meaning)| {
                let derived = match meaning {
                    Meaning::Example(Some(word)) => text!["is, for example, ", word],
                    _ => view::meaning(meaning, dfa.alphabet()),
                };
                [letter(grammar, variable), derived]
            });
        answer.meanings(["Variable", "What it derives"], rows);
        if let Some(word) = design::example(&dfa, budget)?
            && let Parse::Accepted(tree) = parse(grammar, &word, budget)?
        {
            let steps = derivation(grammar, &tree.leftmost());
            answer
                .example
                .step(text!["A derivation of ", &word])
                .append(steps);
        }
        Ok(answer)
    })
}

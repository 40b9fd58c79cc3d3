//! What can be said of an answer with the wrong language: a repair, and what it does accept.

use std::sync::Arc;

use deltahat_core::finite::{Dfa, Nfa};
use deltahat_core::grammar::Grammar;

use deltahat_core::language::listing::attempt;
use deltahat_core::pushdown::Pda;
use deltahat_core::regex::Regex;
use deltahat_core::{Alphabet, Bound, Budget, Language, Limit, Result, StateId, StateNames};
use deltahat_design::describe::describe;
use deltahat_design::repair::{Edit, Editable, Sides, repair};
use deltahat_doc::{Text, math, name, strong, text};
use deltahat_lang::{Object, Value};
use deltahat_proof::checking::compare;

use crate::design::view::sentences::{account, listed};
use crate::language::subject;
use crate::{Core, grammar, pushdown, regex};

/// A longer repair is a new answer, and teaches nothing.
const MOST_EDITS_NAMED: usize = 3;
const MOST_CANDIDATES: usize = 50_000;

pub struct Mending {
    pub edits: usize,
    /// The size of the mended answer, to weigh the edits against.
    pub size: usize,
    steps: Vec<Text>,
    bound: Option<Bound>,
}

impl Mending {
    /// Any small machine is a few edits from any other, so a slip is at most a third of it.
    pub fn is_slip(&self) -> bool {
        3 * self.edits <= self.size
    }

    /// `To mend it: q2 should be final.`, if the repair is small.
    pub fn sentence(&self) -> Option<Text> {
        if self.edits > MOST_EDITS_NAMED || !self.is_slip() {
            return None;
        }
        let doubt = self
            .bound
            .map(|bound| format!(" (checked up to {bound}; not a proof)"));
        let steps = listed(self.steps.clone(), "and");
        Some(text![
            strong("To mend it:"),
            " ",
            steps,
            doubt.unwrap_or_default(),
            "."
        ])
    }
}

/// The fewest edits that were found to give `answer` the language `wanted`.
pub fn mending(answer: &Value, wanted: &Value, budget: &Budget) -> Result<Option<Mending>> {
    if let Some(dfa) = answer.get::<Dfa>() {
        mend(&*dfa, wanted, budget, |dfa, edit| {
            of_states(dfa.states(), edit)
        })
    } else if let Some(nfa) = answer.get::<Nfa>() {
        mend(&*nfa, wanted, budget, |nfa, edit| {
            of_states(nfa.states(), edit)
        })
    } else if let Some(pda) = answer.get::<Pda>() {
        mend(&*pda, wanted, budget, of_pda)
    } else if let Some(grammar) = answer.get::<Grammar>() {
        mend(&*grammar, wanted, budget, of_grammar)
    } else if let Some(expression) = answer.get::<Regex>() {
        mend(&*expression, wanted, budget, of_regex)
    } else {
        Ok(None)
    }
}

fn mend<T: Editable + Clone + Object<Core>>(
    answer: &T,
    wanted: &Value,
    budget: &Budget,
    word: fn(&T, &Edit) -> Option<Text>,
) -> Result<Option<Mending>> {
    let budget = budget.narrowed(Limit::Search, MOST_CANDIDATES);
    let language = wanted.language(&Alphabet::default())?;
    let wanted = subject(wanted, language.clone())?;
    let judge = |draft: &T| {
        let draft = Arc::new(draft.clone());
        let draft = subject(&Value::shared(draft.clone()), draft)?;
        Ok(compare(&draft, &wanted, None, &budget)?.verdict())
    };
    let found = attempt(repair(answer, language.as_ref(), &judge, &budget))?.flatten();
    // With no edits, the fault lies beyond what the search can see.
    let Some(found) = found.filter(|found| !found.edits.is_empty()) else {
        return Ok(None);
    };
    let steps = found.edits.iter();
    Ok(Some(Mending {
        edits: found.edits.len(),
        size: found.mended.size(),
        steps: steps.filter_map(|edit| word(&found.mended, edit)).collect(),
        bound: found.bound,
    }))
}

fn of_states(states: &StateNames, edit: &Edit) -> Option<Text> {
    let state = |id: &StateId| name(states.get(*id));
    Some(match edit {
        Edit::Start(start) => text![state(start), " should be the start state"],
        Edit::Final {
            state: id,
            is_final,
        } => {
            let should = if *is_final { "should" } else { "should not" };
            text![state(id), format!(" {should} be final")]
        }
        Edit::Arrow {
            from,
            symbol,
            old,
            new,
        } => {
            let read = symbol.as_ref().map_or_else(|| math("ε"), Text::from);
            let which = text!["move from ", state(from), " on ", read];
            match (old, new) {
                (Some(old), Some(new)) => {
                    text![
                        "the ",
                        which,
                        " should go to ",
                        state(new),
                        ", not ",
                        state(old)
                    ]
                }
                (Some(old), None) => text!["remove the ", which, " to ", state(old)],
                (None, new) => text!["add a ", which, " to ", state(new.as_ref()?)],
            }
        }
        Edit::NewState {
            from,
            symbol,
            old,
            new,
        } => {
            let likeness = old.map(|old| text![" that is a copy of ", state(&old)]);
            text![
                "the move from ",
                state(from),
                " on ",
                symbol,
                " should go to a new state ",
                state(new),
                likeness.unwrap_or_default()
            ]
        }
        _ => return None,
    })
}

fn of_pda(pda: &Pda, edit: &Edit) -> Option<Text> {
    let Edit::StackMove { old, new } = edit else {
        return of_states(pda.states(), edit);
    };
    let [old, new] = [old, new].map(|step| {
        let equation = pushdown::view::equation(pda, step.as_ref()?);
        Some(text![equation.left, math(" ∋ "), equation.right])
    });
    exchange("move", old, new)
}

fn of_grammar(grammar: &Grammar, edit: &Edit) -> Option<Text> {
    let Edit::Rule { old, new } = edit else {
        return None;
    };
    let rule = |(left, right): &Sides| {
        let [left, right] = [left, right].map(|side| grammar::view::form(grammar, side));
        text![left, math(" → "), right]
    };
    exchange("rule", old.as_ref().map(rule), new.as_ref().map(rule))
}

/// Each edit holds the whole expression, so only the last is worth showing.
fn of_regex(mended: &Regex, edit: &Edit) -> Option<Text> {
    let is_last = *edit == Edit::Expression(mended.term().clone());
    is_last.then(|| text!["write ", regex::view::term(mended.term())])
}

fn exchange(noun: &str, old: Option<Text>, new: Option<Text>) -> Option<Text> {
    Some(match (old, new) {
        (Some(old), Some(new)) => text![format!("the {noun} "), old, " should be ", new],
        (Some(old), None) => text![format!("remove the {noun} "), old],
        (None, new) => text![format!("add the {noun} "), new?],
    })
}

/// The language of the answer in a sentence, if a short one is found.
pub fn description(answer: &dyn Language, budget: &Budget) -> Result<Option<Text>> {
    let budget = budget.narrowed(Limit::Search, MOST_CANDIDATES);
    let Some(found) = attempt(describe(answer, &budget))?.flatten() else {
        return Ok(None);
    };
    let opening = match found.bound {
        None => "What it accepts instead:".to_owned(),
        Some(bound) => format!("What it seems to accept instead (checked up to {bound}):"),
    };
    Ok(Some(text![
        strong(opening),
        " ",
        account(&found.account, answer.alphabet())
    ]))
}

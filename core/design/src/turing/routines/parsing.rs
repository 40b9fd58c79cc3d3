//! Any context-free language, by trying the leftmost derivations of its Greibach normal form.
//!
//! Each step of such a derivation gives one input symbol, so its rule fits in that symbol's cell.
//! The stack is there too: its top is the next variable of the nearest unfinished rule on the left.

use std::rc::Rc;

use deltahat_core::grammar::{GnfMethod, Grammar, Letter, VariableId, gnf};
use deltahat_core::{Recorder, Result, SymbolId};

use super::Exits;
use crate::turing::cell::{Cell, Content};
use crate::turing::draft::{Draft, State};
use crate::turing::plan::Job;

struct Rule {
    head: VariableId,
    letter: SymbolId,
    variables: Vec<VariableId>,
}

/// The first rule from position `from` on that derives `letter` from `head`.
fn find_rule(rules: &[Rule], from: usize, head: VariableId, letter: SymbolId) -> Option<usize> {
    (from..rules.len()).find(|&rule| rules[rule].head == head && rules[rule].letter == letter)
}

pub fn parse(draft: &mut Draft, grammar: &Grammar, exits: Exits) -> Result<State> {
    let grammar = gnf(
        grammar,
        GnfMethod::Substitution,
        true,
        draft.budget,
        &mut Recorder::off(),
    )?;
    let mut rules = Vec::new();
    let mut has_empty = false;
    for rule in grammar.rules() {
        match (rule.head(), rule.right()) {
            (Some(head), [Letter::Terminal(first), rest @ ..]) => {
                let variables = rest.iter().filter_map(|letter| letter.variable()).collect();
                let letter = draft.letters.id(grammar.alphabet().symbol(*first));
                rules.extend(letter.map(|letter| Rule {
                    head,
                    letter,
                    variables,
                }));
            }
            _ => has_empty = true,
        }
    }
    let rules: Rc<[Rule]> = rules.into();
    let next_variable = draft.reserve(Job::NextVariable);
    let backtrack = draft.reserve(Job::Backtrack);
    let mut expanders = Vec::new();
    for head in grammar.variables() {
        draft.check_size()?;
        let rules = rules.clone();
        let job = Job::Expand(grammar.name(head).to_owned());
        expanders.push(draft.state(job, move |this, cell| {
            let (letter, rule) = match cell.content {
                Content::Derived { begun: Some(_), .. } => return cell.right(this),
                Content::Derived { letter, rule, .. } => (letter, Some(rule)),
                Content::Letter(letter) => (letter, find_rule(&rules, 0, head, letter)),
                _ => return cell.left(backtrack),
            };
            match rule {
                Some(rule) => cell
                    .holding(Content::Derived {
                        letter,
                        rule,
                        begun: Some(0),
                    })
                    .stay(next_variable),
                None => cell.left(backtrack),
            }
        }));
    }
    let start = expanders[grammar.start().index()];

    let yes = draft.restore(exits.yes);
    let finish = draft.state(Job::Leftover, move |this, cell| match cell.content {
        Content::Derived { .. } => cell.right(this),
        Content::Blank => cell.stay(yes),
        _ => cell.left(backtrack),
    });
    let known = rules.clone();
    draft.define(next_variable, move |cell| {
        if let Content::Derived {
            letter,
            rule,
            begun: Some(begun),
        } = cell.content
            && let Some(variable) = known.get(rule).and_then(|rule| rule.variables.get(begun))
        {
            let advanced = Content::Derived {
                letter,
                rule,
                begun: Some(begun + 1),
            };
            return cell.holding(advanced).right(expanders[variable.index()]);
        }
        if cell.is_blank() {
            cell.right(finish)
        } else {
            cell.left(next_variable)
        }
    });

    // After a choice is changed, the choices on the tape are played again from the start.
    let unplayed = |cell: Cell| match cell.content {
        Content::Derived { letter, rule, .. } => cell.holding(Content::Derived {
            letter,
            rule,
            begun: None,
        }),
        _ => cell,
    };
    let replay = draft.sweep(Job::Unmark, unplayed, start);
    draft.define(backtrack, move |cell| {
        let Content::Derived { letter, rule, .. } = cell.content else {
            return cell.right(exits.no);
        };
        match rules
            .get(rule)
            .and_then(|old| find_rule(&rules, rule + 1, old.head, letter))
        {
            Some(rule) => cell
                .holding(Content::Derived {
                    letter,
                    rule,
                    begun: None,
                })
                .stay(replay),
            None => cell.restored().left(backtrack),
        }
    });
    let if_empty = exits.on(has_empty);
    Ok(draft.state(Job::Begin, move |_, cell| {
        cell.stay(if cell.is_blank() { if_empty } else { start })
    }))
}

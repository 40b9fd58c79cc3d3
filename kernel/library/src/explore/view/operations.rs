//! Working for halves, rotations, shortest and longest words, subsequences and derivatives.

use deltahat_core::finite::{self, Dfa, Nfa};
use deltahat_core::{Budget, Language, Recorder, Result, StateId, Word};
use deltahat_doc::{Doc, Table, Text, math, name, sub, text, tuple};

use crate::finite::view::closure::opening;
use crate::finite::view::{Automaton, MOST_STATES_WORKED};
use crate::machine::view::abridged_set;

fn nth_set(index: impl ToString) -> Text {
    text![math("S"), sub(index.to_string())]
}

pub fn half(label: Text, dfa: &Dfa, working: &Recorder<Vec<StateId>>) -> Doc {
    let rule = text![
        "Let ",
        nth_set("i"),
        " be the set of states from which some word of length i leads to a final state. After \
         reading x, the new machine is in ",
        tuple([math("q"), nth_set("|x|")]),
        ", where q is the state of the old one. It accepts if q is in that set, for then some y \
         as long as x can finish the word."
    ];
    let mut doc = opening(text!["The first halves of ", &label], rule, &[(label, dfa)]);
    let sets = working.steps();
    let mut table = Table::new([math("i"), nth_set("i")]).with_row_heads();
    table.left_out = sets.len().saturating_sub(MOST_STATES_WORKED) + working.left_out();
    for (index, set) in sets.iter().enumerate().take(MOST_STATES_WORKED) {
        let mut members = dfa.state_set(set.iter().copied());
        if let Some(earlier) = sets[..index].iter().position(|earlier| earlier == set) {
            members.push(text![math(" = "), nth_set(earlier)]);
        }
        table.row([math(index.to_string()), members]);
    }
    doc.step("The sets")
        .paragraph(text![
            nth_set(0),
            " holds the final states, and each later set those with a move into the one before. \
             Once a set comes again, they go round in a cycle."
        ])
        .push(table);
    doc
}

pub fn rotations(label: Text, nfa: &Nfa) -> Doc {
    // The letters that stand for states must not be the names of any.
    let mut free = "pqfghrtuv"
        .chars()
        .map(String::from)
        .filter(|letter| nfa.states().find(letter).is_none());
    let [cut, now, last] =
        ["p", "q", "f"].map(|usual| math(free.next().unwrap_or(usual.to_owned())));
    let rule = text![
        "The input is yx, and the old machine is to accept xy. So guess the state ",
        &cut,
        " that x would lead to, and check both parts against that guess."
    ];
    let state = |old: &Text, part: &str| tuple([old.clone(), cut.clone(), math(part)]);
    let start = nfa.state(nfa.start());
    let mut doc = opening(text!["The rotations of ", &label], rule, &[(label, nfa)]);
    doc.step("The new machine").bullets([
        text![
            "In ",
            state(&now, "y"),
            " it is reading y, and in ",
            state(&now, "x"),
            " it is reading x. Either way ",
            &now,
            " moves as in the old machine, and ",
            &cut,
            " stays."
        ],
        text![
            "The new start ",
            name("s"),
            " has an ε-move to ",
            state(&cut, "y"),
            ", for each ",
            &cut,
            "."
        ],
        text![
            "For each final state ",
            &last,
            ", there is an ε-move from ",
            state(&last, "y"),
            " to ",
            state(&start, "x"),
            "."
        ],
        text![
            "The final states are ",
            state(&cut, "x"),
            ": x has led to the state guessed."
        ],
        "States that lead to no final state are left out.".into(),
    ]);
    doc
}

pub fn min_words(label: Text, dfa: &Dfa) -> Doc {
    let rule = "In a DFA, a word has a proper prefix in the language exactly when its run leaves \
                a final state. So remove every move out of a final state.";
    let title = text!["The words of ", &label, " with no proper prefix in it"];
    let mut doc = opening(title, rule.into(), &[(label, dfa)]);
    let removed = dfa.accepting().flat_map(|state| dfa.edges_from(state));
    let triple = |edge: finite::Edge| {
        tuple([
            dfa.state(edge.from),
            dfa.label(edge.symbol),
            dfa.state(edge.to),
        ])
    };
    doc.step("The moves removed")
        .paragraph(abridged_set(removed.map(triple)));
    doc
}

pub fn max_words(label: Text, dfa: &Dfa, budget: &Budget) -> Result<Doc> {
    let rule = "In a DFA, a word can be made into a longer one of the language exactly when a \
                nonempty word leads from its state to a final one. Only the other final states \
                stay final.";
    let title = text!["The words of ", &label, " that no other extends"];
    let mut doc = opening(title, rule.into(), &[(label, dfa)]);
    let mut table = Table::new(["final state", "goes on by", "stays final"]).with_row_heads();
    table.left_out = dfa.accepting().count().saturating_sub(MOST_STATES_WORKED);
    for state in dfa.accepting().take(MOST_STATES_WORKED) {
        let (word, stays) = match continuation(dfa, state, budget)? {
            Some(word) => (Text::from(&word), "no"),
            None => (math("–"), "yes"),
        };
        table.row([dfa.state(state), word, stays.into()]);
    }
    doc.step("The final states").push(table);
    Ok(doc)
}

/// The first nonempty word that leads from `state` to a final state.
fn continuation(dfa: &Dfa, state: StateId, budget: &Budget) -> Result<Option<Word>> {
    let nfa = dfa.to_nfa(budget)?;
    let mut words = Vec::new();
    for edge in dfa.edges_from(state) {
        let alphabet = nfa.alphabet().clone();
        let onward = Nfa::new(
            alphabet,
            nfa.states().clone(),
            edge.to,
            nfa.accepting(),
            nfa.edges().to_vec(),
        )?;
        if let (Some(symbol), Some(rest)) = (edge.symbol, finite::shortest_word(&onward, budget)?) {
            words.push(nfa.alphabet().decode(&[symbol]).concat(&rest));
        }
    }
    Ok(words.into_iter().min())
}

fn derivative_title(label: &Text, word: &Word) -> Text {
    text!["What may follow ", word, " in ", label]
}

pub fn derivative(label: Text, dfa: &Dfa, word: &Word) -> Doc {
    let rule = text![
        "Keep the machine, and start it in the state that ",
        word,
        " leads to."
    ];
    let mut doc = opening(derivative_title(&label, word), rule, &[(label, dfa)]);
    let reached = text![math("δ̂"), tuple([dfa.state(dfa.start()), word.into()])];
    doc.step("The new start")
        .paragraph(match dfa.walk(word).nth(word.len()) {
            Some(state) => text![reached, math(" = "), dfa.state(state)],
            None => text![
                "The machine gets stuck on ",
                word,
                ", so nothing may follow it."
            ],
        });
    doc
}

pub fn context_free_derivative(label: Text, word: &Word) -> Doc {
    let mut doc = Doc::new();
    doc.title(derivative_title(&label, word)).paragraph(text![
        "Keep the rules, and add a variable ",
        math("A"),
        sub("i"),
        " for each variable A. It derives what is left of a word of A once all but the first i \
         symbols of ",
        word,
        " are taken off its front. Its rules come from those of A, by choosing the letter in \
         which those symbols run out. The new start is the old one's copy with i = 0, and useless \
         variables are dropped."
    ]);
    doc
}

pub fn context_free_subsequences(label: Text) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["The subsequences of ", label])
        .paragraph("Put in place of each terminal a variable that derives that terminal or ε.");
    doc
}

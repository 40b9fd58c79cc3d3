//! The working of the conversions between linear grammars and finite automata.

use deltahat_core::finite::{Edge, Nfa};
use deltahat_core::grammar::{Form, Grammar, Letter, RulePath, VariableId};
use deltahat_core::{Recorder, StateId};
use deltahat_doc::{Doc, Text, math, name, text};
use deltahat_lang::choices;

use super::notation::table;
use super::stages::prose;
use super::{form, letter, rule};

choices! {
    /// Where the variable stands in the right side of a rule.
    pub enum Side {
        Right = "right",
        Left = "left",
    }
}

fn state(nfa: &Nfa, state: StateId) -> Text {
    name(nfa.states().peek(state))
}

/// `q ∈ δ(p, a)`.
fn edge(nfa: &Nfa, edge: &Edge) -> Text {
    let symbol = edge
        .symbol
        .map_or_else(|| math("ε"), |symbol| nfa.alphabet().symbol(symbol).into());
    text![
        state(nfa, edge.to),
        math(" ∈ δ("),
        state(nfa, edge.from),
        math(", "),
        symbol,
        math(")")
    ]
}

pub fn to_grammar(called: Text, nfa: &Nfa, grammar: &Grammar, side: Side) -> Doc {
    let rightward = side == Side::Right;
    let mut doc = Doc::new();
    doc.title(text![
        if rightward {
            "A right-linear grammar for "
        } else {
            "A left-linear grammar for "
        },
        called
    ]);
    doc.paragraph(prose(match side {
        Side::Right => {
            "Each state becomes a variable, which derives the words that lead from it to a final \
             state. A move from $P$ to $Q$ on $a$ gives $P → aQ$, a final state $F$ gives $F → ε$, \
             and the start state is the start variable."
        }
        Side::Left => {
            "Each state becomes a variable, which derives the words that lead to it from the start \
             state. A move from $P$ to $Q$ on $a$ gives $Q → Pa$, and the start state $I$ gives $I \
             → ε$. The start variable derives what the final states do."
        }
    }));
    let variable = |state: StateId| Letter::from(VariableId::new(state.index()));
    let ids = nfa.states().ids();
    let names = table(
        ["State", "Variable"],
        ids.clone()
            .map(|one| [state(nfa, one), letter(grammar, variable(one))]),
        0,
    );
    let arrow = |head: Letter, body: &[Letter]| {
        text![letter(grammar, head), math(" → "), form(grammar, body)]
    };
    let for_edge = |one: &Edge| {
        let from = Some(variable(one.from));
        let symbol = one.symbol.map(Letter::from);
        let to = Some(variable(one.to));
        let (head, body) = if rightward {
            (one.from, [symbol, to])
        } else {
            (one.to, [from, symbol])
        };
        [
            edge(nfa, one),
            arrow(
                variable(head),
                &body.into_iter().flatten().collect::<Vec<_>>(),
            ),
        ]
    };
    let for_final = |one: StateId| {
        let given = match grammar.start().into() {
            _ if rightward => arrow(variable(one), &[]),
            start if start == variable(one) => {
                text![letter(grammar, start), " is the start variable"]
            }
            start => arrow(start, &[variable(one)]),
        };
        [text![state(nfa, one), " is final"], given]
    };
    let finals: Vec<StateId> = ids.filter(|&one| nfa.is_accepting(one)).collect();
    let edges = nfa.edges();
    let begins = variable(nfa.start());
    let for_start = || {
        let given = if rightward {
            text![letter(grammar, begins), " is the start variable"]
        } else {
            arrow(begins, &[])
        };
        [text![state(nfa, nfa.start()), " is the start"], given]
    };
    // By index, so that only the rows that are shown are made.
    let rows = (0..edges.len() + finals.len() + 1).map(|index| {
        if let Some(one) = edges.get(index) {
            for_edge(one)
        } else if let Some(&one) = finals.get(index - edges.len()) {
            for_final(one)
        } else {
            for_start()
        }
    });
    doc.columns([
        Doc::of(names),
        Doc::of(table(["In the automaton", "In the grammar"], rows, 0)),
    ]);
    doc
}

pub fn to_nfa(called: Text, grammar: &Grammar, nfa: &Nfa, paths: &Recorder<RulePath>) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["An NFA for ", called]);
    doc.paragraph(prose(match grammar.violation(Form::RightLinear) {
        None => {
            "The grammar is right-linear. Each variable becomes a state, and the start variable \
             the start state. $A → wB$ gives a path from $A$ to $B$ that reads $w$, $A → w$ gives \
             one from $A$ to a new final state, and $A → ε$ makes $A$ final."
        }
        Some(_) => {
            "The grammar is left-linear, so it builds a word from its end. Each variable becomes a \
             state, and the start variable the final state. $A → Bw$ gives a path from $B$ to $A$ \
             that reads $w$, and $A → w$ gives one from a new start state to $A$."
        }
    }));
    let rows = paths.steps().iter().map(|path| {
        const MOST_MOVES: usize = 12;
        let more = (path.moves.len() > MOST_MOVES).then(|| math("…"));
        let moves = Text::join(
            path.moves
                .iter()
                .take(MOST_MOVES)
                .map(|one| edge(nfa, one))
                .chain(more),
            ",  ",
        );
        let head = form(grammar, grammar.rules()[path.rule].left());
        [
            rule(grammar, path.rule),
            if moves.is_empty() {
                text![head, " is final"]
            } else {
                moves
            },
        ]
    });
    doc.push(table(
        ["In the grammar", "In the automaton"],
        rows,
        paths.left_out(),
    ));
    doc
}

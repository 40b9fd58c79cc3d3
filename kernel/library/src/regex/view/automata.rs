//! From an expression to an automaton: Thompson's construction, and the position automaton.

use std::collections::BTreeSet;

use deltahat_core::finite::{Edge, Nfa};
use deltahat_core::regex::{Fragment, Regex, Term, TermKind, Token};
use deltahat_core::{Recorder, StateId};
use deltahat_doc::{
    Diagram, DiagramKind, Doc, Focus, Node, Scene, Steps, Table, Text, Tone, math, name, sub, text,
};

use super::{term, token};
use crate::machine::view::{MOST_ROWS, abridged_set, marked_state};
use crate::working::growth::uncoloured;

const MOST_FRAGMENTS: usize = 40;
const LARGEST_FRAGMENT_DRAWN: usize = 60;
/// The most states of an automaton that is shown growing, with each fragment in its last place.
const LARGEST_GROWN: usize = 40;
const LARGEST_MARKED: usize = 120;

pub fn thompson(regex: &Regex, nfa: &Nfa, working: &Recorder<Fragment>) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["Thompson's construction for ", term(regex.term())]);
    doc.paragraph(
        "Each subexpression gets a fragment with one start state and one final state, built from \
         the fragments of its operands. What a step adds is highlighted.",
    );
    let shown = &working.steps()[..working.steps().len().min(MOST_FRAGMENTS)];
    let mut built = Vec::new();
    let mut number = 0;
    let mut fallback = Doc::new();
    let mut scenes = Vec::new();
    let mut unmet: BTreeSet<usize> = (0..nfa.states().len()).collect();
    let moves: usize = shown.iter().map(|fragment| fragment.added.len()).sum();
    for group in shown.chunk_by(|one, next| one.operands.is_empty() && next.operands.is_empty()) {
        let moves_before = built.len();
        built.extend(group.iter().flat_map(|fragment| &fragment.added).copied());
        number += 1;
        let terms = Text::join(group.iter().map(|fragment| term(&fragment.term)), ", ");
        let (kind, rule) = rule(group[0].term.kind());
        let title = text![number, ". ", kind, ": ", terms];
        fallback.step(&title).paragraph(rule);
        let states = group.iter().flat_map(|fragment| fragment.states.clone());
        let focus = Focus {
            lit_nodes: states.filter(|state| unmet.remove(state)).collect(),
            hidden_nodes: unmet.iter().copied().collect(),
            lit_links: (moves_before..built.len()).collect(),
            hidden_links: (built.len()..moves).collect(),
        };
        scenes.push(Scene::new(title, Doc::of(Text::from(rule))).with_focus([focus]));
        let drawn = group
            .iter()
            .filter(|fragment| fragment.states.len() <= LARGEST_FRAGMENT_DRAWN);
        let pictures: Vec<Doc> = drawn
            .map(|fragment| Doc::of(picture(fragment, &built, nfa)))
            .collect();
        if pictures.is_empty() {
            fallback.callout(Tone::Muted, "This fragment is too large to draw.");
        } else {
            fallback.columns(pictures);
        }
    }
    match shown.last() {
        Some(last)
            if last.states == (0..nfa.states().len()) && last.states.len() <= LARGEST_GROWN =>
        {
            let whole = uncoloured(picture(last, &built, nfa));
            scenes[0].picture = Some(Doc::of(whole));
            doc.push(Steps { scenes, fallback })
        }
        _ => doc.append(fallback),
    };
    doc.left_out(
        working.steps().len() - shown.len() + working.left_out(),
        "fragment",
    );
    doc
}

fn rule(kind: &TermKind) -> (&'static str, &'static str) {
    match kind {
        TermKind::Empty | TermKind::Epsilon | TermKind::Symbol(_) | TermKind::Power(_, 0) => (
            "Basis",
            "Two states, joined by a move on the symbol or on ε; for ∅, by none.",
        ),
        TermKind::Union(_) => (
            "Union",
            "A new start state has an ε-move to each alternative, and each has one to a new final \
             state.",
        ),
        TermKind::Concat(_) => (
            "Concatenation",
            "An ε-move leads from the end of each factor to the start of the next.",
        ),
        TermKind::Power(..) => ("Power", "The copies are joined end to start by ε-moves."),
        TermKind::Star(_) => (
            "Star",
            "New start and final states enclose the fragment. One ε-move goes back to repeat it, \
             and one skips it.",
        ),
        TermKind::Plus(_) => (
            "One or more",
            "New start and final states enclose the fragment, and an ε-move goes back to repeat \
             it.",
        ),
        TermKind::Optional(_) => (
            "Option",
            "New start and final states enclose the fragment, and an ε-move skips it.",
        ),
    }
}

fn picture(fragment: &Fragment, built: &[Edge], nfa: &Nfa) -> Diagram {
    let states = &fragment.states;
    let tone = |is_new: bool| {
        if is_new && !fragment.operands.is_empty() {
            Tone::Accent
        } else {
            Tone::Normal
        }
    };
    let mut diagram = Diagram::new(
        DiagramKind::Machine,
        format!("The fragment for {}", term(&fragment.term).plain()),
    );
    for state in states.clone() {
        diagram.node(Node {
            label: name(nfa.states().peek(StateId::new(state))),
            start: state == states.start,
            accepting: state + 1 == states.end,
            tone: tone(
                !fragment
                    .operands
                    .iter()
                    .any(|operand| operand.contains(&state)),
            ),
            ..Node::default()
        });
    }
    for edge in built
        .iter()
        .filter(|edge| states.contains(&edge.from.index()))
    {
        let label = edge
            .symbol
            .map_or_else(|| math("ε"), |symbol| nfa.alphabet().symbol(symbol).into());
        let from = edge.from.index() - states.start;
        let to = edge.to.index() - states.start;
        diagram.link(from, to, label, tone(fragment.added.contains(edge)));
    }
    diagram
}

/// The working for `nfa`, which is what `Language::to_nfa` gave for `regex`.
pub fn positions(regex: &Regex, nfa: &Nfa) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["The position automaton of ", term(regex.term())]);
    if nfa.has_epsilon() {
        doc.paragraph("It would have too many moves, so Thompson's construction is used instead.");
        return doc;
    }
    doc.paragraph(
        "Number the places where a symbol is read, from left to right; a choice among single \
         symbols is one place. State i means that place i has just been read, and state 0 that \
         nothing has.",
    );
    if regex.term().size() <= LARGEST_MARKED {
        doc.paragraph(marked(regex.term(), &mut 0));
    }
    doc.paragraph(
        "A state moves to each place that can come next, on the symbols of that place. It is \
         final if a word can end there.",
    );
    let mut table = Table::new(["State", "Entered on", "Can be followed by"]).with_row_heads();
    let mut entered_on = vec![BTreeSet::new(); nfa.states().len().min(MOST_ROWS)];
    for edge in nfa.edges() {
        if let Some(symbols) = entered_on.get_mut(edge.to.index()) {
            symbols.extend(edge.symbol);
        }
    }
    table.left_out = nfa.states().len() - entered_on.len();
    for (state, symbols) in nfa.states().ids().zip(entered_on) {
        let next: BTreeSet<StateId> = nfa.edges_from(state).iter().map(|edge| edge.to).collect();
        table.row([
            marked_state(
                &nfa.states().peek(state),
                state == nfa.start(),
                nfa.is_accepting(state),
            ),
            abridged_set(
                symbols
                    .into_iter()
                    .map(|symbol| nfa.alphabet().symbol(symbol).into()),
            ),
            abridged_set(next.into_iter().map(|to| name(nfa.states().peek(to)))),
        ]);
    }
    doc.push(table);
    doc
}

/// The term with powers written out and the number of its place under each symbol.
fn marked(term: &Term, places: &mut usize) -> Text {
    let mut operand = |part: &Term| match (term.kind(), part.kind()) {
        (_, TermKind::Empty | TermKind::Epsilon | TermKind::Symbol(_)) => marked(part, places),
        (TermKind::Concat(_), kind) if !matches!(kind, TermKind::Union(_)) => marked(part, places),
        _ => text![math("("), marked(part, places), math(")")],
    };
    match term.kind() {
        TermKind::Empty | TermKind::Epsilon => super::term(term),
        TermKind::Power(_, 0) => math("ε"),
        TermKind::Concat(parts) => Text::join(parts.iter().map(operand), math(" ")),
        TermKind::Power(body, times) => Text::join((0..*times).map(|_| operand(body)), math(" ")),
        TermKind::Star(body) => text![operand(body), math("*")],
        TermKind::Optional(body) => text![operand(body), math("?")],
        TermKind::Plus(body) => text![operand(body), token(&Token::Plus)],
        TermKind::Symbol(_) | TermKind::Union(_) => {
            let mut choice = None;
            let alternative = |part: &Term| {
                if !matches!(part.kind(), TermKind::Symbol(_)) {
                    return marked(part, places);
                }
                if choice.is_none() {
                    *places += 1;
                }
                text![
                    super::term(part),
                    sub(choice.get_or_insert(*places).to_string())
                ]
            };
            let parts = if term.operands().is_empty() {
                std::slice::from_ref(term)
            } else {
                term.operands()
            };
            Text::join(parts.iter().map(alternative), math(" + "))
        }
    }
}

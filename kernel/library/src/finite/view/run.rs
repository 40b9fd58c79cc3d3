//! Runs: how one ended, its configurations, and δ̂ unfolded.

use std::collections::HashSet;

use deltahat_core::finite::Edge;
use deltahat_core::{StateId, Symbol, Word};
use deltahat_doc::{
    Diagram, Doc, Equation, Frame, Stepper, Strip, Table, Text, Tone, math, plural, text, tuple,
};

use super::{Automaton, applied, tone_if, toned_diagram};

/// The steps of a run that are shown, besides its end.
pub const MOST_STEPS: usize = 100;
/// The symbols shown of the unread input.
const LONGEST_INPUT: usize = 30;

/// A run of a DFA or, along all its paths at once, of an NFA.
pub struct Course {
    /// The states at the start and after each symbol, for at most [`MOST_STEPS`] symbols.
    pub visited: Vec<Vec<StateId>>,
    /// The number of symbols read, and the states after them.
    pub read: usize,
    pub last: Vec<StateId>,
}

/// One state of a DFA, or a set of an NFA's.
fn place<M: Automaton>(machine: &M, states: &[StateId]) -> Text {
    match states {
        [only] if M::DETERMINISTIC => machine.state(*only),
        _ => machine.state_set(states.iter().copied()),
    }
}

/// The start of `symbols`, spaced as the whole word would be.
fn input(symbols: &[Symbol]) -> Text {
    let shown = Word::from(&symbols[..symbols.len().min(LONGEST_INPUT)]);
    text![
        &shown,
        math(if shown.len() < symbols.len() {
            "…"
        } else {
            ""
        })
    ]
}

/// How to read a trace.
pub fn rules<M: Automaton>(label: Text, word: &Word) -> Doc {
    let rule = if M::DETERMINISTIC {
        "A configuration is the state and the unread input, and each step reads one symbol. The \
         word is accepted if all of it is read and the last state is final."
    } else {
        "A configuration is the set of states that the machine could be in, ε-moves included, and \
         the unread input. The word is accepted if all of it is read and the last set holds a \
         final state."
    };
    let mut doc = Doc::new();
    doc.title(text!["Running ", label, " on ", word])
        .paragraph(rule);
    doc
}

/// Where and why a run that was not cut short ended.
pub fn ending<M: Automaton>(machine: &M, word: &Word, course: &Course) -> Text {
    let at = place(machine, &course.last);
    if let Some(next) = word.get(course.read) {
        let when = match course.read {
            0 => "At the start".into(),
            read => text!["After ", &Word::from(&word[..read])],
        };
        let stuck = if M::DETERMINISTIC {
            ", which has no move on "
        } else {
            ", where no state has a move on "
        };
        return text![when, " the machine is in ", at, stuck, next, "."];
    }
    let finals: Vec<StateId> = course
        .last
        .iter()
        .copied()
        .filter(|&state| machine.is_final(state))
        .collect();
    let finality = match finals.first() {
        Some(_) if M::DETERMINISTIC => ", which is final.".into(),
        None if M::DETERMINISTIC => ", which is not final.".into(),
        Some(&state) => text![", which holds the final state ", machine.state(state), "."],
        None => ", which holds no final state.".into(),
    };
    text!["On ", word, " the machine ends in ", at, finality]
}

/// The moves that lead from the states `before` to the states `after`, ε-moves among the latter
/// included.
fn moves_taken(
    machine: &impl Automaton,
    before: &[StateId],
    symbol: Option<&Symbol>,
    after: &[StateId],
) -> Vec<Edge> {
    let on = |states: &[StateId], symbol| -> Vec<Edge> {
        states
            .iter()
            .flat_map(|&from| {
                machine
                    .targets(from, symbol)
                    .map(move |to| Edge { from, symbol, to })
            })
            .collect()
    };
    let reading = symbol
        .and_then(|symbol| machine.symbols().id(symbol))
        .map(|id| on(before, Some(id)));
    [reading.unwrap_or_default(), on(after, None)].concat()
}

/// The input around the head.
fn strip(word: &Word, read: usize) -> Strip {
    let first = read
        .saturating_sub(LONGEST_INPUT / 2)
        .min(word.len().saturating_sub(LONGEST_INPUT));
    let end = word.len().min(first + LONGEST_INPUT);
    let mut cells = Vec::new();
    if first > 0 {
        cells.push("…".to_owned());
    }
    let head = cells.len() + read - first;
    cells.extend(word[first..end].iter().map(Symbol::to_string));
    if end < word.len() {
        cells.push("…".to_owned());
    }
    Strip {
        label: "input".into(),
        cells,
        heads: vec![head],
        consumed: head,
        ..Strip::default()
    }
}

/// The configurations beside the diagram, with a stepper. An NFA's accepting `path` is marked if it
/// is given, and otherwise every move that was tried.
pub fn trace<M: Automaton>(
    machine: &M,
    word: &Word,
    course: &Course,
    path: Option<&[Edge]>,
) -> Doc {
    let configuration =
        |states: &[StateId], read: usize| tuple([place(machine, states), input(&word[read..])]);
    let is_drawn = machine.size() <= crate::machine::view::MOST_STATES_DRAWN;
    let frame = |caption: Text, states: &[StateId], read: usize| Frame {
        caption,
        nodes: states
            .iter()
            .filter(|_| is_drawn)
            .map(|state| state.index())
            .collect(),
        strips: vec![strip(word, read)],
        ..Frame::default()
    };
    let mut lines = Vec::new();
    let mut frames = Vec::new();
    let mut taken = Vec::new();
    for (read, states) in course.visited.iter().enumerate() {
        let (before, symbol) = read
            .checked_sub(1)
            .map_or((&[][..], None), |at| (&course.visited[at], Some(&word[at])));
        let rule = symbol.map(|symbol| {
            if M::DETERMINISTIC {
                text![
                    applied("δ", place(machine, before), symbol),
                    math(" = "),
                    place(machine, states)
                ]
            } else {
                text!["reading ", symbol]
            }
        });
        let line = Equation::new(
            "",
            if read == 0 { "" } else { "⊢" },
            configuration(states, read),
        );
        let caption = rule.as_ref().map_or_else(
            || text!["Start in ", &line.right],
            |rule| text![&line.right, " by ", rule],
        );
        lines.push(line.because(rule.unwrap_or_default()));
        let moves = if is_drawn {
            moves_taken(machine, before, symbol, states)
        } else {
            Vec::new()
        };
        frames.push(frame(caption, states, read));
        taken.push(moves);
    }
    let skipped = course.read + 1 - course.visited.len();
    if skipped > 0 {
        let end = configuration(&course.last, course.read);
        let gap = format!("{} later", plural(skipped, "step"));
        frames.push(frame(
            text![&end, ", ", gap.as_str()],
            &course.last,
            course.read,
        ));
        lines.push(Equation::new("", "⊢*", end).because(gap));
    }
    let tried = taken.concat();
    let marked: HashSet<Edge> = path.unwrap_or(&tried).iter().copied().collect();
    let on_path: HashSet<StateId> = marked
        .iter()
        .map(|edge| edge.to)
        .chain([machine.initial()])
        .collect();
    let state_tone = |state| tone_if(on_path.contains(&state), Tone::Accent);
    let diagram = toned_diagram(machine, state_tone, |edge| {
        tone_if(marked.contains(&edge), Tone::Accent)
    });
    for (frame, moves) in frames.iter_mut().zip(&taken) {
        match &diagram {
            Some(diagram) => frame.links = links(machine, diagram, moves),
            None => frame.nodes.clear(),
        }
    }
    let mut doc = Doc::of(Stepper {
        diagram,
        frames,
        fallback: Doc::of(lines),
        ..Stepper::default()
    });
    if let Some(path) = path.filter(|path| !path.is_empty()) {
        doc.paragraph(text![
            "One accepting path: ",
            single_path(machine, word, path)
        ]);
    }
    doc
}

/// The label of each move in the diagram. A symbol may be within a range, such as a–z.
fn links(machine: &impl Automaton, diagram: &Diagram, moves: &[Edge]) -> Vec<usize> {
    let link = |edge: &Edge| {
        let symbol = machine.label(edge.symbol);
        let covers = |link: &deltahat_doc::Link| {
            let holds_symbol = match &link.label.runs[..] {
                [low, _, high] => (&low.text..=&high.text).contains(&&symbol.plain()),
                [first, ..] => first.text == "…",
                [] => false,
            };
            (link.from, link.to) == (edge.from.index(), edge.to.index()) && holds_symbol
        };
        let own = diagram.link_index(edge.from.index(), edge.to.index(), &symbol);
        own.or_else(|| diagram.edges.iter().position(covers))
    };
    moves.iter().filter_map(link).collect()
}

fn single_path(machine: &impl Automaton, word: &Word, path: &[Edge]) -> Text {
    let mut read = 0;
    let mut line = tuple([machine.state(machine.initial()), input(word)]);
    for (index, edge) in path.iter().enumerate() {
        if edge.symbol.is_some() {
            read += 1;
        }
        if index < MOST_STEPS / 2 || index + 1 == path.len() {
            line.push(math(if index > MOST_STEPS / 2 {
                " ⊢* "
            } else {
                " ⊢ "
            }));
            line.push(tuple([machine.state(edge.to), input(&word[read..])]));
        }
    }
    line
}

/// What the short names of `drawn` stand for in `machine`.
pub fn legend<M: Automaton>(drawn: &M, machine: &M) -> Doc {
    let mut table = Table::new(["state", "stands for"]).with_row_heads();
    for state in machine.names().ids() {
        table.row([drawn.state(state), machine.state(state)]);
    }
    let mut doc = Doc::new();
    doc.fold("The states in full", Doc::of(table));
    doc
}

/// δ̂(`from`, `word`), one prefix at a time.
pub fn unfolding<M: Automaton>(machine: &M, from: StateId, word: &Word, course: &Course) -> Doc {
    let has_epsilon = machine.moves().any(|edge| edge.symbol.is_none());
    let closed = |inner: Text| {
        if has_epsilon {
            text![math("E("), inner, math(")")]
        } else {
            inner
        }
    };
    let hat = |len: usize| applied("δ̂", machine.state(from), &Word::from(&word[..len]));
    let mut doc = Doc::new();
    doc.title(text!["Unfolding ", hat(word.len())]);
    let (base, rule) = if M::DETERMINISTIC {
        ("q", text![math("δ̂(q, xa) = δ(δ̂(q, x), a)")])
    } else if has_epsilon {
        (
            "E(q)",
            text![
                math("δ̂(q, xa)"),
                " is the ε-closure of the union of ",
                math("δ(p, a)"),
                " over all p in ",
                math("δ̂(q, x)")
            ],
        )
    } else {
        (
            "{q}",
            text![
                math("δ̂(q, xa)"),
                " is the union of ",
                math("δ(p, a)"),
                " over all p in ",
                math("δ̂(q, x)")
            ],
        )
    };
    doc.paragraph(text![
        "By definition ",
        math(format!("δ̂(q, ε) = {base}")),
        ", and ",
        rule,
        "."
    ]);
    let first = if has_epsilon {
        text![closed(machine.state(from)), math(" = ")]
    } else {
        Text::default()
    };
    let mut lines = vec![Equation::new(
        hat(0),
        "=",
        text![first, place(machine, &course.visited[0])],
    )];
    let shown = word.len().min(course.read + 1).min(MOST_STEPS);
    for (at, symbol) in word[..shown].iter().enumerate() {
        let before = &course.visited[at];
        let after = course.visited.get(at + 1).map_or(&[][..], Vec::as_slice);
        let terms = super::conversion::union_of(
            before
                .iter()
                .map(|&state| applied("δ", machine.state(state), symbol)),
        );
        let outer = if M::DETERMINISTIC {
            text![applied("δ", hat(at), symbol), math(" = ")]
        } else {
            Text::default()
        };
        let line = Equation::new(
            hat(at + 1),
            "=",
            text![outer, closed(terms), math(" = "), place(machine, after)],
        );
        lines.push(line.because(if after.is_empty() {
            "no move, so the rest changes nothing"
        } else {
            ""
        }));
    }
    doc.push(lines);
    doc.left_out(word.len().min(course.read + 1) - shown, "step");
    doc
}

//! The parts of an answer that is a finite automaton, an expression or a linear grammar.

use deltahat_core::finite::{Edge, Nfa};
use deltahat_core::regex::{Term, TermKind};
use deltahat_core::{Alphabet, StateId, Word};
use deltahat_design::finite::{Guess, Meaning, Piece};
use deltahat_design::sentences::{Atom, Formula, Measure, Test};
use deltahat_doc::{Doc, Table, Text, math, name, text};

use super::sentences::{listed, predicate};
use crate::machine::view::marked_state;
use crate::regex::view::term;

const LARGEST_MODULUS: usize = 64;

/// What follows "it", for the words that `meaning` stands for.
pub fn meaning(meaning: &Meaning, alphabet: &Alphabet) -> Text {
    match meaning {
        Meaning::Property(property) => predicate(property, alphabet),
        Meaning::Form(regex) => text!["has the form ", term(regex.term())],
        Meaning::Example(Some(word)) => text!["is ", word, ", or another word that acts like it"],
        Meaning::Example(None) => "is no word at all".into(),
    }
}

/// A sentence for each state. Final states are marked if `has_finals`.
pub fn states(machine: &Nfa, meanings: &[Meaning], has_finals: bool) -> Table {
    let mut table = Table::new(["State", "The input so far"]).with_row_heads();
    table.left_out = machine.states().len() - meanings.len();
    for (state, own) in machine.states().ids().zip(meanings) {
        let is_final = has_finals && machine.is_accepting(state);
        let head = marked_state(
            &machine.states().peek(state),
            state == machine.start(),
            is_final,
        );
        let edges = machine.edges_from(state);
        let is_dead = has_finals
            && !is_final
            && !edges.is_empty()
            && edges.iter().all(|edge| edge.to == state);
        let is_short = matches!(own, Meaning::Property(property) if property.atoms().len() <= 2);
        if is_dead && !is_short {
            table.row([head, "begins no word of the language".into()]);
        } else {
            table.row([head, meaning(own, machine.alphabet())]);
        }
    }
    table
}

/// If the states stand for remainders of a numeral: how they change, in words and as a table.
pub fn remainders(meanings: &[Meaning], alphabet: &Alphabet) -> Option<(Text, Table)> {
    let mut moduli = Vec::new();
    for meaning in meanings {
        let Meaning::Property(property) = meaning else {
            continue;
        };
        for atom in property.atoms() {
            if let Atom::Number(Measure::Value(_), Test::Leaves { modulus, .. }) = atom {
                moduli.push(*modulus);
            }
        }
    }
    moduli.first()?;
    let is_common = |multiple: &usize| moduli.iter().all(|&own| multiple.is_multiple_of(own));
    let modulus = (2..=LARGEST_MODULUS).find(is_common)?;
    let base = alphabet.len();
    let rule = text![
        " Reading the digit ",
        math("d"),
        " turns the number ",
        math("n"),
        " into ",
        math(format!("{base}n + d")),
        ", so the remainder ",
        math("r"),
        " becomes ",
        math(format!("({base}r + d) mod {modulus}")),
        "; the empty word counts as 0."
    ];
    let digits = alphabet
        .symbols()
        .iter()
        .map(|digit| text!["After ", digit]);
    let mut table = Table::new([text!["Remainder"]].into_iter().chain(digits)).with_row_heads();
    for remainder in 0..modulus {
        let after = (0..base).map(|digit| match base * remainder + digit {
            value if base > 3 => Text::from(value % modulus),
            value => math(format!("{value} mod {modulus} = {}", value % modulus)),
        });
        table.row([Text::from(remainder)].into_iter().chain(after));
    }
    Some((rule, table))
}

/// The idea of an NFA.
pub fn guessing(nfa: &Nfa, guess: &Guess) -> Text {
    let called = |state: StateId| name(nfa.states().peek(state));
    let mut idea = match guess {
        Guess::Nothing => {
            text!["The machine needs no guess: it is the minimal DFA, with no dead state."]
        }
        Guess::Match(regex) => {
            text![
                "The words have the form ",
                term(regex.term()),
                ", and the machine follows it."
            ]
        }
        Guess::Case(cases) => {
            let case = |(property, start): &(_, StateId)| {
                text![
                    "from ",
                    called(*start),
                    " it checks that the word ",
                    predicate(property, nfa.alphabet())
                ]
            };
            let cases = Text::join(cases.iter().map(case), "; ");
            text!["The machine first guesses which case holds: ", cases, "."]
        }
    };
    let Some(choice) = nfa.choices().next() else {
        idea.push(
            " A word is rejected if a move is missing. The table says which words reach \
            each state.",
        );
        return idea;
    };
    if let (Guess::Match(_), Some(symbol)) = (guess, choice.symbol) {
        let targets = nfa.next(choice.from, choice.symbol).map(called).collect();
        idea.push(text![
            " On reading ",
            nfa.alphabet().symbol(symbol),
            " in ",
            called(choice.from),
            " it guesses whether to be in ",
            listed(targets, "or"),
            " next."
        ]);
    }
    idea.push(
        " A wrong guess does no harm, since one accepting run is enough. The table says \
        which words can reach each state.",
    );
    idea
}

/// A run along `path`, with the output at each state if there is any.
pub fn run(heading: Text, machine: &Nfa, path: &[Edge], outputs: &[Text]) -> Doc {
    let read = |edge: &Edge| {
        edge.symbol
            .map_or(math("ε"), |id| machine.alphabet().symbol(id).into())
    };
    let head = [text!["Read"], Text::default()]
        .into_iter()
        .chain(path.iter().map(read));
    let mut table = Table::new(head).with_row_heads();
    let visited = [machine.start()]
        .into_iter()
        .chain(path.iter().map(|edge| edge.to));
    table.row(
        [text!["State"]]
            .into_iter()
            .chain(visited.map(|state| name(machine.states().peek(state)))),
    );
    if !outputs.is_empty() {
        table.row([text!["Output"]].into_iter().chain(outputs.iter().cloned()));
    }
    let mut doc = Doc::new();
    doc.step(heading).push(table);
    doc
}

fn is_symbol(term: &Term) -> bool {
    matches!(term.kind(), TermKind::Symbol(_))
}

/// What `part` matches, as a noun. It is set as it stands if it is too deep to put into words.
fn matched(part: &Term, alphabet: &Alphabet, depth: usize) -> Text {
    let is_any_symbol = |own: &Term| {
        let parts = own.operands();
        matches!(own.kind(), TermKind::Union(_))
            && parts.len() == alphabet.len()
            && parts.iter().all(is_symbol)
    };
    let inner = |own: &Term| matched(own, alphabet, depth + 1);
    match part.kind() {
        TermKind::Empty => "no word".into(),
        TermKind::Epsilon if depth == 0 => "the empty word".into(),
        TermKind::Epsilon => "nothing".into(),
        _ if is_any_symbol(part) => "any one symbol".into(),
        TermKind::Star(body) if is_any_symbol(body) => "any word".into(),
        TermKind::Star(body) if is_symbol(body) => text!["any number of ", term(body), "'s"],
        TermKind::Power(body, times) if is_any_symbol(body) => text!["any ", *times, " symbols"],
        TermKind::Concat(factors) if factors.iter().all(is_any_symbol) => {
            text!["any ", factors.len(), " symbols"]
        }
        TermKind::Concat(factors) if factors.iter().all(is_symbol) => term(part),
        TermKind::Union(parts) if depth < 2 => listed(parts.iter().map(inner).collect(), "or"),
        TermKind::Concat(factors) if depth == 0 => {
            let runs = factors.chunk_by(|one, other| is_symbol(one) && is_symbol(other));
            let phrase = |run: &[Term]| match run {
                [only] => inner(only),
                _ => Text::join(run.iter().map(term), ""),
            };
            Text::join(runs.map(phrase), ", then ")
        }
        TermKind::Star(body) if depth < 2 => {
            text![
                "any number of pieces (each ",
                matched(body, alphabet, 1),
                ")"
            ]
        }
        _ => term(part),
    }
}

/// The idea of an expression, and a row for each of its alternatives.
pub fn parts(
    whole: &Term,
    alphabet: &Alphabet,
    known: Option<&Formula<Atom>>,
) -> (Text, Vec<[Text; 2]>) {
    let mut idea = Text::default();
    if let Some(property) = known.filter(|property| !property.atoms().is_empty()) {
        idea.push(text![
            "A word belongs when it ",
            predicate(property, alphabet),
            ". "
        ]);
    }
    let TermKind::Union(alternatives) = whole.kind() else {
        idea.push(text![
            "The expression matches ",
            matched(whole, alphabet, 0),
            "."
        ]);
        return (idea, Vec::new());
    };
    idea.push(text![
        "The words fall into ",
        alternatives.len(),
        " cases, and the expression is their union."
    ]);
    let row = |part: &Term| [term(part), matched(part, alphabet, 0)];
    (idea, alternatives.iter().map(row).collect())
}

/// How `word` is shared among the factors of an expression.
pub fn pieces(word: &Word, pieces: &[Piece]) -> Doc {
    let mut doc = Doc::new();
    if pieces.len() > 1 {
        let head = [text!["Part"]]
            .into_iter()
            .chain(pieces.iter().map(|piece| term(&piece.term)));
        let mut table = Table::new(head).with_row_heads();
        table.row(
            [text!["Matches"]]
                .into_iter()
                .chain(pieces.iter().map(|piece| Text::from(&piece.word))),
        );
        doc.step(text!["How ", word, " matches"]).push(table);
    }
    doc
}

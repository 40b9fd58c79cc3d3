//! Working with pairs of states: products, shuffles and pair tables; and the complement.

use deltahat_core::finite::{Dfa, Nfa, Operation, Pair, PairStep};
use deltahat_core::{Recorder, StateId, Word};
use deltahat_doc::{Diagram, Doc, Table, Text, Tone, math, name, text, tuple};

use super::closure::push_operands;
use super::scenes::{self, push_stepped};
use super::{Automaton, MOST_STATES_WORKED, MOST_SYMBOLS_WORKED, alphabet, diagram};

/// What is asked of two languages.
#[derive(Clone, Copy, PartialEq)]
pub enum Relation {
    Equal,
    Subset,
}

/// Two machines, each with what the reader calls it.
pub type Operands<'a, M> = [(Text, &'a M); 2];

fn pair_text<M: Automaton>([(_, left), (_, right)]: &Operands<M>, (p, q): Pair) -> Text {
    let side = |machine: &M, state: Option<StateId>, colour| {
        state
            .map_or_else(|| name("dead"), |state| machine.state(state))
            .toned(Tone::Series(colour))
    };
    tuple([side(left, p, 0), side(right, q, 1)])
}

/// The diagram of `result` with each half of each pair in its operand's colour.
fn paired_diagram<M: Automaton>(
    operands: &Operands<M>,
    result: &M,
    pairs: impl Iterator<Item = Pair>,
) -> Option<Diagram> {
    let mut picture = diagram(result)?;
    for (node, pair) in picture.nodes.iter_mut().zip(pairs) {
        node.label = pair_text(operands, pair);
    }
    Some(picture)
}

/// Adds a row for each pair: how it is reached, where it moves, and which machines accept there.
fn push_pairs(
    doc: &mut Doc,
    operands: &Operands<Dfa>,
    working: &Recorder<PairStep>,
    last: &str,
    judge: impl Fn(bool, bool) -> Text,
) {
    let [(first, left), (second, right)] = operands;
    let symbols = left.alphabet().union(right.alphabet());
    let moves = symbols
        .symbols()
        .iter()
        .take(MOST_SYMBOLS_WORKED)
        .map(|symbol| text!["on ", symbol]);
    let finality = [
        text!["final in ", first],
        text!["final in ", second],
        last.into(),
    ];
    let mut table = Table::new(
        ["pair".into(), "reached by".into()]
            .into_iter()
            .chain(moves)
            .chain(finality),
    )
    .with_row_heads();
    let steps = working.steps();
    table.left_out = steps.len().saturating_sub(MOST_STATES_WORKED) + working.left_out();
    for step in steps.iter().take(MOST_STATES_WORKED) {
        let accepts = [(left, step.pair.0), (right, step.pair.1)]
            .map(|(dfa, q)| q.is_some_and(|q| dfa.is_accepting(q)));
        let moves = step
            .next
            .iter()
            .take(MOST_SYMBOLS_WORKED)
            .map(|&pair| pair_text(operands, pair));
        let answers = accepts.map(|holds| Text::from(if holds { "yes" } else { "no" }));
        let head = [pair_text(operands, step.pair), (&step.word).into()];
        table.row(
            head.into_iter()
                .chain(moves)
                .chain(answers)
                .chain([judge(accepts[0], accepts[1])]),
        );
    }
    doc.push(table);
    doc.left_out(symbols.len().saturating_sub(MOST_SYMBOLS_WORKED), "symbol");
    if steps
        .iter()
        .take(MOST_STATES_WORKED)
        .flat_map(|step| &step.next)
        .any(|(p, q)| p.is_none() || q.is_none())
    {
        doc.paragraph(text![
            "A machine that meets a missing move is ",
            name("dead"),
            " from then on. A pair gets no row if that already settles the matter."
        ]);
    }
}

/// Letters for a state of each operand, which no state has as its name.
fn free_letters(operands: &Operands<Dfa>) -> [&'static str; 2] {
    const CHOICES: [[&str; 2]; 4] = [["p", "q"], ["r", "s"], ["u", "v"], ["x", "y"]];
    let is_free = |letter: &&str| {
        let mut machines = operands.iter().map(|(_, dfa)| dfa);
        machines.all(|dfa| dfa.states().find(letter).is_none())
    };
    let free = CHOICES.into_iter().find(|pair| pair.iter().all(is_free));
    free.unwrap_or(["σ", "τ"])
}

pub fn product(
    operands: &Operands<Dfa>,
    operation: Operation,
    result: &Dfa,
    working: &Recorder<PairStep>,
) -> Doc {
    let [p, q] = free_letters(operands);
    let (sign, rule) = match operation {
        Operation::Union => (" ∪ ", format!("at least one of {p} and {q} is final")),
        Operation::Intersection => (" ∩ ", format!("both {p} and {q} are final")),
        Operation::Difference => (" − ", format!("{p} is final and {q} is not")),
        _ => (" △ ", format!("exactly one of {p} and {q} is final")),
    };
    let mut doc = Doc::new();
    doc.title(text![
        "Product construction for ",
        &operands[0].0,
        math(sign),
        &operands[1].0
    ]);
    doc.paragraph(text![
        "Run the two DFAs side by side: ",
        math(format!("δ(({p}, {q}), a) = (δ₁({p}, a), δ₂({q}, a))")),
        format!(". The pair ({p}, {q}) is final if "),
        rule,
        "."
    ]);
    push_operands(&mut doc, operands);
    doc.step("Pairs reached from the start");
    let judge = |left, right| {
        if operation.apply(left, right) {
            Text::from("yes").toned(Tone::Good)
        } else {
            "no".into()
        }
    };
    let mut pairs = Doc::new();
    push_pairs(&mut pairs, operands, working, "final", judge);
    let picture = paired_diagram(
        operands,
        result,
        working.steps().iter().map(|step| step.pair),
    );
    let scenes = picture
        .as_ref()
        .and_then(|whole| scenes::product(whole, &pairs));
    if let Some(picture) = picture {
        pairs.push(picture);
    }
    push_stepped(&mut doc, pairs, scenes);
    doc
}

/// The pair table for equivalence  or for inclusion.
pub fn pair_table(
    operands: &Operands<Dfa>,
    relation: Relation,
    witness: Option<&Word>,
    working: &Recorder<PairStep>,
) -> Doc {
    let one_way = relation == Relation::Subset;
    let [(first, _), (second, _)] = operands;
    let mut doc = Doc::new();
    doc.title(text![
        "Is ",
        first,
        math(if one_way { " ⊆ " } else { " = " }),
        second,
        "?"
    ]);
    let clash = if one_way {
        "whose first state is final and whose second is not"
    } else {
        "of which just one state is final"
    };
    doc.paragraph(text![
        "Run the two DFAs side by side from their start states, and list each pair of states that \
         is reached. A pair ",
        clash,
        " is a clash: the word that reaches it is a counterexample."
    ]);
    push_operands(&mut doc, operands);
    doc.step("Pair table");
    let judge = |left: bool, right: bool| {
        if left != right && (left || !one_way) {
            Text::from("yes").toned(Tone::Bad)
        } else {
            "no".into()
        }
    };
    push_pairs(&mut doc, operands, working, "clash", judge);
    doc.paragraph(match witness {
        Some(word) => text![
            "The first clash is reached by ",
            word,
            ". Pairs were listed shortest word first, so no counterexample is shorter."
        ],
        None => "No new pair appears and none clashes, so there is no counterexample of any \
                 length."
            .into(),
    });
    doc
}

pub fn shuffle(operands: &Operands<Nfa>, result: &Nfa, pairs: &[Pair]) -> Doc {
    let mut doc = Doc::new();
    doc.title(text![
        "Shuffle of ",
        &operands[0].0,
        " and ",
        &operands[1].0
    ]);
    doc.paragraph(text![
        "The shuffle interleaves a word of each language. Its states are pairs, and on each \
         symbol either machine moves while the other waits: ",
        math("δ((p, q), a) = (δ₁(p, a) × {q}) ∪ ({p} × δ₂(q, a))"),
        ". A pair is final if both its states are."
    ]);
    push_operands(&mut doc, operands);
    if let Some(picture) = paired_diagram(operands, result, pairs.iter().copied()) {
        doc.step("Pairs reached from the start").push(picture);
    }
    doc
}

/// The complement of `partial`, which is `result`.
pub fn complement(label: Text, partial: &Dfa, result: &Dfa) -> Doc {
    let total = result.with_accepting(|state| !result.is_accepting(state));
    let mut doc = Doc::new();
    doc.title(text![
        "Complement of ",
        label,
        " over ",
        alphabet(result.alphabet())
    ]);
    doc.paragraph(
        "A complete DFA ends in exactly one state on each word, so swapping its final states with \
         the rest swaps the words that it accepts and rejects.",
    );
    super::conversion::push_completion(doc.step("Completing the DFA"), partial, &total);
    let old = total.state_set(total.accepting());
    let new = result.state_set(result.accepting());
    doc.step("Swapping the final states").paragraph(text![
        math("F = "),
        old,
        ", so ",
        math("F′ = Q − F = "),
        new,
        "."
    ]);
    doc
}

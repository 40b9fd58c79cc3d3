//! One letter never has two meanings. Where a state has the name of a part of the notation, the
//! notation gives way, since the state's name belongs to the value.

use deltahat_doc::{Diagram, DiagramKind, Doc, Run, Style};

/// Each letter, and what is written in its place.
const STAND_INS: [(char, &str); 4] = [('E', "ECLOSE"), ('F', "Final"), ('Q', "States"), ('P', "Π")];

pub fn keep_apart(doc: &mut Doc) {
    let machines: Vec<&Diagram> = doc.diagrams().into_iter().filter(is_machine).collect();
    let nodes = machines.iter().flat_map(|machine| &machine.nodes);
    let states: Vec<String> = nodes.map(|node| node.label.plain()).collect();
    for (letter, stand_in) in STAND_INS {
        if !states.iter().any(|state| state.chars().eq([letter])) {
            continue;
        }
        doc.edit_texts(&mut |text| {
            for at in 0..text.runs.len() {
                let is_indexed = |next: &Run| next.style == Style::Subscript;
                // P is notation only as a partition, such as P₀.
                let is_notation = letter != 'P' || text.runs.get(at + 1).is_some_and(is_indexed);
                let run = &mut text.runs[at];
                if run.style == Style::Math && is_notation {
                    run.text = replaced(&run.text, letter, stand_in);
                }
            }
        });
    }
}

/// Not so for a graph of variables, whose edges have no labels.
fn is_machine(diagram: &&Diagram) -> bool {
    diagram.kind == DiagramKind::Machine && diagram.edges.iter().all(|link| !link.label.is_empty())
}

/// Only a letter that stands alone is replaced, and E only as a function.
fn replaced(formula: &str, letter: char, stand_in: &str) -> String {
    let mut result = String::new();
    for (at, character) in formula.char_indices() {
        let after = &formula[at + character.len_utf8()..];
        let is_alone = !formula[..at].ends_with(char::is_alphabetic)
            && !after.starts_with(char::is_alphabetic);
        if character == letter && is_alone && (letter != 'E' || after.starts_with('(')) {
            result += stand_in;
        } else {
            result.push(character);
        }
    }
    result
}

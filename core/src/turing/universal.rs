//! The universal machine.

use std::collections::HashMap;

use super::assembly::{Assembly, among};
use super::{Role, Rule, RulePart, Shift, Tm};
use crate::{Alphabet, Budget, Recorder, Result, Word};

const MOVES: &str = include_str!("universal.txt");
const ROLES: [Role; 6] = [
    Role::Prepare,
    Role::Load,
    Role::Advance,
    Role::Finish,
    Role::Collect,
    Role::Update,
];

/// A four-tape machine that accepts [`Code::with_input`](super::Code::with_input) just when the
/// deterministic machine with that code accepts that input. It rejects a malformed code.
pub fn universal(budget: &Budget, working: &mut Recorder<Rule>) -> Result<Tm> {
    let mut assembly = Assembly::new(4, Alphabet::of_chars("01#"), &[], budget);
    let mut states = HashMap::from([
        ("from", assembly.state("from")),
        ("accept", assembly.accept_state()),
    ]);
    for line in MOVES.lines().filter(|line| !line.starts_with("//")) {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["=", name] => {
                assembly.role = ROLES
                    .into_iter()
                    .find(|role| format!("{role:?}") == name)
                    .unwrap_or(Role::Prepare)
            }
            [from, to, ref tapes @ ..] => {
                let [from, to] = [from, to]
                    .map(|name| *states.entry(name).or_insert_with(|| assembly.state(name)));
                assembly.rule(
                    from,
                    to,
                    tapes
                        .iter()
                        .enumerate()
                        .map(|(tape, text)| part(tape, text)),
                )?;
            }
            _ => {}
        }
    }
    assembly.finish(working)
}

fn part(tape: usize, text: &str) -> RulePart {
    let shift = [Shift::Left, Shift::Right]
        .into_iter()
        .find(|shift| text.ends_with(shift.letter()));
    let text = text.trim_end_matches(['L', 'R']);
    let (reads, write) = text
        .split_once('>')
        .map_or((text, None), |(reads, write)| (reads, Some(write.into())));
    RulePart {
        write,
        ..among(tape, &Word::of_chars(reads)).go(shift.unwrap_or(Shift::Stay))
    }
}

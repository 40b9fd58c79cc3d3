//! Machines as words over {0, 1}.

use std::collections::BTreeSet;

use super::{Shift, Tm, TmBuilder, single_tape};
use crate::{Alphabet, Budget, Error, Limit, Parsed, Recorder, Result, Symbol, Warning, Word};

const SHIFTS: [Shift; 3] = [Shift::Left, Shift::Right, Shift::Stay];
const START: usize = 1;
const ACCEPT: usize = 2;
const BLANK: usize = 3;

/// A one-tape machine with its states, symbols and directions numbered.
///
/// State 1 starts and state 2 accepts; symbols 1 and 2 are input symbols and 3 is the blank;
/// directions 1, 2 and 3 are L, R and S. The move δ(qᵢ, Xⱼ) = (qₖ, Xₗ, Dₘ) is written
/// 0ⁱ10ʲ10ᵏ10ˡ10ᵐ, and moves are separated by 11.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code {
    states: Vec<(String, usize)>,
    symbols: Vec<(Symbol, usize)>,
    moves: Vec<[usize; 5]>,
}

impl Code {
    /// Numbers `machine`, after making it a machine with one head on a two-way tape.
    pub fn of(machine: &Tm, budget: &Budget) -> Result<Self> {
        let machine = single_tape(machine, budget, &mut Recorder::off())?;
        let mut later = ACCEPT + 1..;
        let state_numbers: Vec<usize> = (machine.names.ids())
            .map(|state| match state {
                _ if machine.is_accepting(state) => ACCEPT,
                _ if state == machine.start => START,
                _ => later.next().unwrap_or_default(),
            })
            .collect();
        let bits = Alphabet::of_chars("01");
        let is_binary = machine
            .input
            .symbols()
            .iter()
            .all(|symbol| bits.contains(symbol));
        let mut later = BLANK + 1..;
        let symbol_numbers: Vec<usize> = (machine.symbols.ids())
            .map(|id| match machine.input.id(machine.symbol(id)) {
                Some(_) if is_binary && machine.symbol(id).as_str() == "1" => 2,
                Some(_) if is_binary => 1,
                Some(place) if place.index() < 2 => 1 + place.index(),
                _ if id == machine.blank => BLANK,
                _ => later.next().unwrap_or_default(),
            })
            .collect();
        let direction = |shift| 1 + SHIFTS.iter().take_while(|&&other| other != shift).count();
        let number = |transition: &super::Transition| {
            let action = transition.actions[0];
            let state = |state: crate::StateId| state_numbers[state.index()];
            let read = symbol_numbers[action.read.index()];
            let write = symbol_numbers[action.write.index()];
            [
                state(transition.from),
                read,
                state(transition.to),
                write,
                direction(action.shift),
            ]
        };
        let moves = if machine.is_accepting(machine.start) {
            // The code has no way to say that the start state accepts, so it accepts after one
            // move.
            symbol_numbers
                .iter()
                .map(|&any| [START, any, ACCEPT, any, direction(Shift::Stay)])
                .collect()
        } else {
            machine.groups().flatten().map(number).collect()
        };
        let mut states: Vec<_> = machine
            .names
            .ids()
            .map(|state| machine.names.get(state).to_owned())
            .zip(state_numbers)
            .collect();
        let mut symbols: Vec<_> = machine
            .symbols
            .symbols()
            .iter()
            .cloned()
            .zip(symbol_numbers)
            .collect();
        states.sort_by_key(|(_, number)| *number);
        symbols.sort_by_key(|(_, number)| *number);
        Ok(Self {
            states,
            symbols,
            moves,
        })
    }

    /// Reads a code, which may stand between two `111`s or be followed by an input.
    pub fn read(word: &Word, budget: &Budget) -> Result<Parsed<Self>> {
        let text: String = word.iter().map(Symbol::as_str).collect();
        let bare = text
            .strip_prefix("111")
            .filter(|_| text.ends_with("111"))
            .unwrap_or(&text);
        let end = ["111", "11#"]
            .iter()
            .filter_map(|separator| bare.find(separator))
            .min();
        let (code, input) = end.map_or((bare, ""), |end| (&bare[..end], &bare[end + 3..]));
        let mut moves = Vec::new();
        for (index, part) in code.split("11").filter(|_| !code.is_empty()).enumerate() {
            budget.check(Limit::Rules, index)?;
            let run = |zeros: &str| {
                Some(zeros.len()).filter(|&len| len > 0 && zeros.bytes().all(|byte| byte == b'0'))
            };
            let runs: Option<Vec<usize>> = part.split('1').map(run).collect();
            let numbers = runs
                .and_then(|runs| <[usize; 5]>::try_from(runs).ok())
                .filter(|n| n[4] <= SHIFTS.len());
            moves.push(numbers.ok_or_else(|| {
                let shown: String = part.chars().take(40).collect();
                Error::new(format!(
                    "move {} of this code, `{shown}`, is malformed",
                    index + 1
                ))
                .with_hint(
                    "a move is five runs of 0s separated by single 1s, and its last run is 0, 00 \
                     or 000",
                )
            })?);
        }
        let ignored = "The code is followed by an input, which is no part of the machine.";
        let warnings = (!input.is_empty())
            .then(|| Warning::new(ignored, None))
            .into_iter()
            .collect();
        Ok(Parsed {
            value: Self::from_moves(moves),
            warnings,
        })
    }

    pub(super) fn from_moves(moves: Vec<[usize; 5]>) -> Self {
        let states: BTreeSet<usize> = moves
            .iter()
            .flat_map(|m| [m[0], m[2]])
            .chain([START, ACCEPT])
            .collect();
        let symbols: BTreeSet<usize> = moves
            .iter()
            .flat_map(|m| [m[1], m[3]])
            .chain(1..=BLANK)
            .collect();
        Self {
            states: states
                .into_iter()
                .map(|number| (format!("q{number}"), number))
                .collect(),
            symbols: symbols
                .into_iter()
                .map(|number| (standard_symbol(number), number))
                .collect(),
            moves,
        }
    }

    /// Each state's name and number, in order of number.
    pub fn states(&self) -> &[(String, usize)] {
        &self.states
    }

    /// Each tape symbol and its number, in order of number.
    pub fn symbols(&self) -> &[(Symbol, usize)] {
        &self.symbols
    }

    /// The five numbers of each move.
    pub fn moves(&self) -> &[[usize; 5]] {
        &self.moves
    }

    /// The code itself.
    pub fn word(&self, budget: &Budget) -> Result<Word> {
        budget.check(
            Limit::WordLength,
            self.moves.iter().flatten().map(|run| run + 1).sum(),
        )?;
        let one_move = |numbers: &[usize; 5]| numbers.map(|run| "0".repeat(run)).join("1");
        Ok(Word::of_chars(
            &self
                .moves
                .iter()
                .map(one_move)
                .collect::<Vec<_>>()
                .join("11"),
        ))
    }

    /// The input of the [`universal`](super::universal) machine: the code, `111`, and `input` with
    /// 0 and 1 for symbols 1 and 2. An input with other symbols follows `11#`, as 0ʲ1 for each.
    pub fn with_input(&self, input: &Word, budget: &Budget) -> Result<Word> {
        let number = |symbol: &Symbol| {
            let known = self.symbols.iter().find(|(known, _)| known == symbol);
            known
                .map(|(_, number)| *number)
                .ok_or_else(|| Error::new(format!("the machine has no symbol {symbol}")))
        };
        let numbers: Vec<usize> = input.iter().map(number).collect::<Result<_>>()?;
        let text: String = if numbers.iter().all(|&number| number < BLANK) {
            ["111"]
                .into_iter()
                .chain(
                    numbers
                        .iter()
                        .map(|&number| if number == 1 { "0" } else { "1" }),
                )
                .collect()
        } else {
            budget.check(
                Limit::WordLength,
                numbers.iter().map(|number| number + 1).sum(),
            )?;
            ["11#".to_owned()]
                .into_iter()
                .chain(numbers.iter().map(|&number| "0".repeat(number) + "1"))
                .collect()
        };
        let code = self.word(budget)?;
        budget.check(Limit::WordLength, code.len() + text.len())?;
        Ok(code.concat(&Word::of_chars(&text)))
    }

    /// The machine over {0, 1} with states q1, q2, … and tape symbols 0, 1, B, X4, ….
    pub fn machine(&self, budget: &Budget) -> Result<Tm> {
        let mut builder = TmBuilder::new(standard_symbol(BLANK));
        let state = |builder: &mut TmBuilder, number: usize| builder.state(&format!("q{number}"));
        let start = state(&mut builder, START);
        let accept = state(&mut builder, ACCEPT);
        builder
            .alphabet(Alphabet::of_chars("01"))
            .start(start)
            .accept(accept);
        for &(_, number) in &self.states {
            state(&mut builder, number);
        }
        for &[from, read, to, write, direction] in &self.moves {
            let from = state(&mut builder, from);
            let to = state(&mut builder, to);
            builder.add(
                from,
                to,
                [(
                    standard_symbol(read),
                    standard_symbol(write),
                    SHIFTS[direction - 1],
                )],
                budget,
            )?;
        }
        builder.build(budget)
    }
}

fn standard_symbol(number: usize) -> Symbol {
    ["0", "1", "B"].get(number - 1).map_or_else(
        || Symbol::new(&format!("X{number}")),
        |name| Symbol::new(name),
    )
}

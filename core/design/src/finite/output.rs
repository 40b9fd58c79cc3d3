//! Moore and Mealy machines, for a language or learned from the values of a function.
//!
//! Two inputs may share a state if the function goes on in the same way after both. That is tested
//! on a list of *tails*. When the machine so built gets an input wrong, the input's suffixes join
//! the tails, and the machine is built again.

use std::collections::{BTreeSet, HashMap};

use deltahat_core::finite::Dfa;
use deltahat_core::language::Function;
use deltahat_core::transducer::{self, Mealy, Moore, Transducer};
use deltahat_core::{Budget, Random, Recorder, Result, StateId, StateNames, Word};

use crate::sentences::automata::unless_too_large;

const MOST_STATES: usize = 80;
const MOST_ROUNDS: usize = 40;
const LONGEST_LISTED: usize = 16;
const MOST_LISTED: usize = 1_100;
/// Some inputs of up to this length are tried too, to reach past the function's constants.
const LONGEST_TRIED: usize = 64;

/// Where a machine puts the value of a function.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Writes {
    /// It is all that the machine writes.
    Whole,
    /// It is the machine's last output.
    Last,
}

pub struct Learned {
    pub machine: Moore,
    pub writes: Writes,
    /// It is right on every input up to this length.
    pub length: usize,
    /// One of those inputs.
    pub example: Option<Word>,
}

/// Why there is no machine.
#[derive(Debug)]
pub enum Obstacle {
    /// Two inputs with their outputs. The first input begins the second, but its output does not.
    TakesBack([(Word, Word); 2]),
    /// None was found with at most this many states.
    TooManyStates(usize),
}

/// Writes 1 in the final states of `dfa`, and 0 in the others.
pub fn indicator(dfa: &Dfa) -> Result<Moore> {
    Moore::new(
        dfa.alphabet().clone(),
        dfa.states().clone(),
        dfa.start(),
        |state| Word::of_chars(if dfa.is_accepting(state) { "1" } else { "0" }),
        |state, symbol| dfa.next(state, symbol),
    )
}

/// The minimal Mealy machine that writes what `moore` does after its first output.
pub fn as_mealy(moore: &Moore, budget: &Budget) -> Result<Mealy> {
    let mealy = transducer::to_mealy(moore, budget)?;
    let mealy = transducer::minimize(&mealy, budget, &mut Recorder::off())?;
    Mealy::new(
        mealy.alphabet().clone(),
        StateNames::numbered(mealy.states().len()),
        mealy.start(),
        |state, symbol| {
            mealy
                .next(state, symbol)
                .map(|(to, output)| (to, output.clone()))
        },
    )
}

/// The states and moves of `machine`, with every state final.
pub fn control(machine: &dyn Transducer) -> Result<Dfa> {
    Dfa::new(
        machine.alphabet().clone(),
        machine.states().clone(),
        machine.start(),
        |_| true,
        |state, symbol| Some(machine.step(state, symbol)?.0),
    )
}

/// A minimal Moore machine that agrees with `function` on all short inputs and some long ones.
pub fn learn(function: &Function, budget: &Budget) -> Result<Result<Learned, Obstacle>> {
    let (mut tests, length) = function.sample(LONGEST_LISTED, MOST_LISTED, budget)?;
    let is_mixed = |input: &&Word| input.len() >= 4 && input[0] != input[1];
    let mut inputs = tests.iter().map(|(input, _)| input);
    let example = inputs
        .clone()
        .find(is_mixed)
        .or(inputs.nth(tests.len().clamp(1, 5) - 1))
        .cloned();
    let symbols = function.alphabet().symbols();
    let mut random = Random::new(1);
    let mut long: Vec<Word> = Vec::new();
    for symbol in symbols {
        long.push(vec![symbol.clone(); LONGEST_TRIED].into());
        long.push(
            (0..LONGEST_TRIED)
                .map(|_| random.pick(symbols).clone())
                .collect(),
        );
    }
    for input in long {
        for length in [20, 21, LONGEST_TRIED - 1, LONGEST_TRIED] {
            let input = Word::from(&input[..length]);
            // The value of a long input may be too large to work out.
            match function.apply(&input, budget) {
                Err(error) if error.kind == deltahat_core::ErrorKind::Invalid => {}
                other => tests.extend(
                    unless_too_large(other)?
                        .flatten()
                        .map(|value| (input, value)),
                ),
            }
        }
    }
    let mut learner = Learner {
        function,
        writes: Writes::Whole,
        tails: BTreeSet::new(),
        values: HashMap::new(),
        budget,
    };
    let mut found = learner.machine(&tests)?;
    if matches!(found, Err(Obstacle::TakesBack(_))) {
        learner.writes = Writes::Last;
        found = learner.machine(&tests)?.or(found);
    }
    Ok(found.map(|machine| Learned {
        machine,
        writes: learner.writes,
        length,
        example,
    }))
}

struct Learner<'f> {
    function: &'f Function,
    writes: Writes,
    tails: BTreeSet<Word>,
    values: HashMap<Word, Option<Word>>,
    budget: &'f Budget,
}

/// What is still to be written after each tail; `None` outside the domain.
type Future = Vec<Option<Word>>;

enum Attempt {
    Built(Moore),
    /// This tail shows that something was written too early.
    Needs(Word),
    Failed(Obstacle),
}

impl Learner<'_> {
    fn machine(&mut self, tests: &[(Word, Word)]) -> Result<Result<Moore, Obstacle>> {
        self.tails = self.function.alphabet().words(1).collect();
        for _ in 0..MOST_ROUNDS {
            let telling = match self.build()? {
                Attempt::Failed(obstacle) => return Ok(Err(obstacle)),
                Attempt::Needs(tail) => tail,
                Attempt::Built(machine) => match self.first_mistake(&machine, tests)? {
                    Some(input) => input,
                    None => return Ok(Ok(machine)),
                },
            };
            self.tails
                .extend((0..telling.len()).map(|cut| Word::from(&telling[cut..])));
        }
        Ok(Err(Obstacle::TooManyStates(MOST_STATES)))
    }

    fn first_mistake(&self, machine: &Moore, tests: &[(Word, Word)]) -> Result<Option<Word>> {
        for (input, wanted) in tests {
            let run = transducer::run(machine, input, self.budget)?;
            let written = run.states.get(input.len()).map(|&end| match self.writes {
                Writes::Whole => &run.output,
                Writes::Last => machine.output(end),
            });
            if written != Some(wanted) {
                return Ok(Some(input.clone()));
            }
        }
        Ok(None)
    }

    fn value(&mut self, input: Word) -> Result<Option<Word>> {
        self.budget.tick()?;
        if let Some(known) = self.values.get(&input) {
            return Ok(known.clone());
        }
        let value = self.function.apply(&input, self.budget)?;
        self.values.insert(input, value.clone());
        Ok(value)
    }

    /// The value of `input` followed by each tail, the first of which is ε.
    fn values_after(&mut self, input: &Word) -> Result<Future> {
        let longer: Vec<Word> = self.tails.iter().map(|tail| input.concat(tail)).collect();
        longer.into_iter().map(|word| self.value(word)).collect()
    }

    /// What is written by the end of `input`. Outside the domain, that is all that is certain.
    fn written(&self, input: &Word, values: &Future) -> Word {
        if values[0].is_some() || input.is_empty() || self.writes == Writes::Last {
            return values[0].clone().unwrap_or_default();
        }
        let common = |one: Word, other: Word| {
            let pairs = one.iter().zip(other.iter());
            pairs
                .take_while(|(x, y)| x == y)
                .map(|(x, _)| x.clone())
                .collect()
        };
        values
            .iter()
            .flatten()
            .cloned()
            .reduce(common)
            .unwrap_or_default()
    }

    /// A tail after which the value does not begin with `written`.
    fn contradiction(&self, written: &Word, values: &Future) -> Option<(Word, Word)> {
        let defined = self.tails.iter().zip(values);
        let mut defined = defined.filter_map(|(tail, value)| Some((tail, value.as_ref()?)));
        let (tail, value) = defined.find(|(_, value)| !value.starts_with(written))?;
        (self.writes == Writes::Whole).then(|| (tail.clone(), value.clone()))
    }

    fn build(&mut self) -> Result<Attempt> {
        let alphabet = self.function.alphabet().clone();
        // A state is a future and an output. Each is kept with its first input, and what that
        // writes.
        let mut numbers: HashMap<(Future, Word), StateId> = HashMap::new();
        let mut outputs = Vec::new();
        let mut targets = Vec::new();
        let mut inputs = vec![(Word::empty(), Word::empty())];
        while let Some((input, before)) = inputs.get(targets.len()).cloned() {
            let values = self.values_after(&input)?;
            if !input.is_empty() && values.iter().all(Option::is_none) {
                targets.push(None);
                continue;
            }
            let written = self.written(&input, &values);
            if let Some((tail, value)) = self.contradiction(&written, &values) {
                let longer = (input.concat(&tail), value);
                return Ok(Attempt::Failed(Obstacle::TakesBack([
                    (input, written),
                    longer,
                ])));
            }
            if let Some((tail, _)) = self.contradiction(&before, &values) {
                return Ok(Attempt::Needs(
                    Word::from(&input[input.len() - 1..]).concat(&tail),
                ));
            }
            let after = |whole: &Word, start: &Word| match self.writes {
                Writes::Whole => Word::from(&whole[start.len()..]),
                Writes::Last => whole.clone(),
            };
            let future = values
                .iter()
                .map(|value| Some(after(value.as_ref()?, &written)))
                .collect();
            let output = after(&written, &before);
            let state = *numbers.entry((future, output.clone())).or_insert_with(|| {
                for symbol in alphabet.symbols() {
                    inputs.push((input.concat(std::slice::from_ref(symbol)), written.clone()));
                }
                outputs.push(output);
                StateId::new(outputs.len() - 1)
            });
            targets.push(Some(state));
            if outputs.len() > MOST_STATES {
                return Ok(Attempt::Failed(Obstacle::TooManyStates(MOST_STATES)));
            }
        }
        // After ε, the inputs are the moves of each state in turn.
        let machine = Moore::new(
            alphabet.clone(),
            StateNames::numbered(outputs.len()),
            StateId::new(0),
            |state| outputs[state.index()].clone(),
            |state, symbol| targets[1 + state.index() * alphabet.len() + symbol.index()],
        )?;
        let least = transducer::minimize(&machine, self.budget, &mut Recorder::off())?;
        let renamed = Moore::new(
            alphabet,
            StateNames::numbered(least.states().len()),
            least.start(),
            |state| least.output(state).clone(),
            |state, symbol| least.next(state, symbol),
        );
        renamed.map(Attempt::Built)
    }
}

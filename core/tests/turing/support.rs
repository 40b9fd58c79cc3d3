//! Random machines, and a plain simulator to judge the real one by.

use std::collections::{BTreeMap, BTreeSet};

use deltahat_core::turing::{self, Run, RunOptions, Shift, TapeKind, Tm, TmBuilder};
use deltahat_core::{Alphabet, Budget, Random, StateId, Symbol, Word};

pub const KINDS: [TapeKind; 4] = [
    TapeKind::TwoWay,
    TapeKind::OneWay,
    TapeKind::OneWayStrict,
    TapeKind::Bounded,
];

#[derive(Clone, Copy)]
pub struct Shape {
    pub kind: TapeKind,
    pub tapes: usize,
    pub heads: usize,
    pub deterministic: bool,
}

pub const PLAIN: Shape = Shape {
    kind: TapeKind::TwoWay,
    tapes: 1,
    heads: 1,
    deterministic: true,
};

pub fn random_shape(random: &mut Random) -> Shape {
    let kind = *random.pick(&KINDS);
    let heads = 1 + random.below(2);
    let tapes = if kind != TapeKind::Bounded && random.chance(50) {
        heads
    } else {
        1
    };
    Shape {
        kind,
        tapes,
        heads,
        deterministic: random.chance(60),
    }
}

/// Three working states, an accept state and a reject state, over {a, b}.
pub fn random_machine(shape: Shape, random: &mut Random) -> Tm {
    let budget = Budget::default();
    let mut builder = TmBuilder::new("_".into());
    if shape.tapes > 1 {
        builder.tapes(shape.tapes);
    } else {
        builder.heads(shape.heads);
    }
    let states = ["p", "q", "r", "yes", "no"].map(|name| builder.state(name));
    builder
        .tape_kind(shape.kind)
        .alphabet(Alphabet::of_chars("ab"))
        .start(states[0])
        .accept(states[3])
        .reject(states[4]);
    let scanned = Alphabet::of_chars(if shape.kind == TapeKind::Bounded {
        "ab<>"
    } else {
        "ab_"
    });
    for &from in &states[..3] {
        for reads in scanned
            .words(shape.heads)
            .filter(|reads| reads.len() == shape.heads)
        {
            let count = usize::from(random.chance(90))
                + usize::from(!shape.deterministic && random.chance(20));
            for _ in 0..count {
                let to = states[*random.pick(&[0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 4])];
                let action = |read: &Symbol| match read.as_str() {
                    "<" => (read.clone(), read.clone(), Shift::Right),
                    ">" => (read.clone(), read.clone(), Shift::Left),
                    _ => {
                        let writable = if shape.kind == TapeKind::Bounded {
                            &["a", "b"][..]
                        } else {
                            &["a", "b", "_"]
                        };
                        let shift = *random.pick(&[
                            Shift::Left,
                            Shift::Left,
                            Shift::Right,
                            Shift::Right,
                            Shift::Stay,
                        ]);
                        (read.clone(), Symbol::from(*random.pick(writable)), shift)
                    }
                };
                builder
                    .add(
                        from,
                        to,
                        reads.iter().map(action).collect::<Vec<_>>(),
                        &budget,
                    )
                    .unwrap();
            }
        }
    }
    builder.build(&budget).unwrap()
}

pub fn parse(body: &str) -> Tm {
    Tm::parse(body, &Budget::default())
        .unwrap_or_else(|error| panic!("{error} in\n{body}"))
        .value
}

pub fn words(max_len: usize) -> Vec<Word> {
    Alphabet::of_chars("ab").words(max_len).collect()
}

pub fn run_for(machine: &Tm, word: &Word, steps: usize) -> Run {
    turing::run(
        machine,
        word,
        RunOptions::default().steps(steps),
        &Budget::default(),
    )
    .unwrap()
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment {
    pub state: StateId,
    /// The cells that are not blank, by tape and position.
    pub cells: BTreeMap<(usize, isize), Symbol>,
    pub heads: Vec<isize>,
}

impl Moment {
    pub fn first(machine: &Tm, word: &Word) -> Self {
        let mut cells: BTreeMap<_, _> = (0..).map(|at| (0, at)).zip(word.iter().cloned()).collect();
        if machine.tape_kind() == TapeKind::Bounded {
            cells.extend([
                ((0, -1), "<".into()),
                ((0, word.len() as isize), ">".into()),
            ]);
        }
        Self {
            state: machine.start(),
            cells,
            heads: vec![0; machine.heads()],
        }
    }

    pub fn successors(&self, machine: &Tm) -> Vec<Self> {
        let blank = machine.symbol(machine.blank());
        let place = |head: usize| (machine.tape_of(head), self.heads[head]);
        let mut all = Vec::new();
        for transition in machine
            .transitions()
            .iter()
            .filter(|t| t.from == self.state && !machine.is_halting(t.from))
        {
            let scans =
                |(head, id)| self.cells.get(&place(head)).unwrap_or(blank) == machine.symbol(id);
            if !transition.reads().enumerate().all(scans) {
                continue;
            }
            let mut next = Self {
                state: transition.to,
                ..self.clone()
            };
            for (head, action) in transition.actions.iter().enumerate() {
                if action.write != action.read {
                    next.cells
                        .insert(place(head), machine.symbol(action.write).clone());
                }
                next.heads[head] += action.shift.offset();
                if machine.tape_kind() == TapeKind::OneWay {
                    next.heads[head] = next.heads[head].max(0);
                }
            }
            next.cells.retain(|_, symbol| symbol != blank);
            if machine.tape_kind() != TapeKind::OneWayStrict || next.heads.iter().all(|&at| at >= 0)
            {
                all.push(next);
            }
        }
        all
    }
}

/// Whether it accepts, if some branch accepts or all halt within `steps`; and after how many steps.
pub fn oracle(machine: &Tm, word: &Word, steps: usize) -> Option<(bool, usize)> {
    let mut level = BTreeSet::from([Moment::first(machine, word)]);
    for step in 0..=steps {
        if level
            .iter()
            .any(|moment| machine.is_accepting(moment.state))
        {
            return Some((true, step));
        }
        level = level
            .iter()
            .flat_map(|moment| moment.successors(machine))
            .collect();
        if level.is_empty() {
            return Some((false, step));
        }
    }
    None
}

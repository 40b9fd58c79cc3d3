//! Running a machine on a word.

use super::engine::Engine;
use super::{Configuration, Ending, Run, TapeKind, Tm, Transition, looping, search};
use crate::{
    Alphabet, Bound, Budget, Class, Error, Language, Limit, Result, SymbolId, Verdict, Word,
};

/// Early on every step is watched for a loop; later only one part in `WATCHED_PART`.
const ALWAYS_WATCHED: usize = 1 << 9;
const WATCHED_PART: usize = 256;

/// What a modest run may use on the empty word.
const MODEST_STEPS: usize = 100_000;
const MODEST_CONFIGURATIONS: usize = 20_000;
/// On a word of length n it may use this many times n³ more of each.
const MODEST_PER_CUBE: usize = 20;

/// Where a run starts and how long it may take.
#[derive(Clone, Copy, Debug, Default)]
pub struct RunOptions {
    steps: Option<usize>,
    head: isize,
    configurations: Option<usize>,
    proves_drift: bool,
}

impl RunOptions {
    /// Stops after this many steps. Unless the options began as [`modest`](Self::modest), the only
    /// proof of looping that stops it sooner is a repeated configuration.
    #[must_use]
    pub fn steps(mut self, most: usize) -> Self {
        self.steps = Some(most);
        self
    }

    /// Starts the head at this position, where 0 is the first input symbol.
    #[must_use]
    pub fn head(mut self, position: isize) -> Self {
        self.head = position;
        self
    }

    /// Bounds modest enough for trying many words, which grow with the length of the word.
    /// A linear bounded automaton needs none: its runs halt or repeat.
    pub fn modest(machine: &Tm, length: usize) -> Self {
        if machine.kind == TapeKind::Bounded {
            return Self::default();
        }
        let cubic = length.saturating_pow(3).saturating_mul(MODEST_PER_CUBE);
        let steps = Some(cubic.saturating_add(MODEST_STEPS));
        let configurations = Some(cubic.saturating_add(MODEST_CONFIGURATIONS));
        Self {
            steps,
            head: 0,
            configurations,
            proves_drift: true,
        }
    }
}

impl Run {
    /// How it ended.
    pub fn ending(&self) -> Ending {
        self.ending
    }

    /// The number of moves made.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// The configuration that it ended in.
    pub fn last(&self) -> &Configuration {
        &self.last
    }

    /// For a nondeterministic machine, how many configurations the search saw.
    pub fn explored(&self) -> Option<usize> {
        self.branch.as_ref().map(|_| self.explored)
    }

    /// Whether the word is accepted. A run that provably never halts does not accept.
    pub fn verdict(&self) -> Verdict {
        match self.ending {
            Ending::Unfinished(bound) => Verdict::unknown(bound),
            ending => Verdict::exact(ending == Ending::Accepted),
        }
    }

    /// Whether it provably never halts.
    pub fn loops(&self) -> bool {
        matches!(self.ending, Ending::Repeats { .. } | Ending::Drifts { .. })
    }

    /// Whether the run that it describes came to a halt, accepting or not.
    pub fn halted(&self) -> bool {
        matches!(
            self.ending,
            Ending::Accepted | Ending::Rejected | Ending::Stuck | Ending::FellOff
        )
    }

    /// The run again from its start. `machine` must be the one that made it.
    pub fn replay<'a>(&'a self, machine: &'a Tm) -> Replay<'a> {
        Replay {
            run: self,
            engine: Engine::new(machine, self.initial.clone()),
        }
    }
}

/// Goes through the configurations of a [`Run`] without keeping them.
pub struct Replay<'a> {
    run: &'a Run,
    engine: Engine<'a>,
}

impl<'a> Replay<'a> {
    /// The current configuration.
    pub fn now(&self) -> &Configuration {
        &self.engine.now
    }

    /// The moves made so far.
    pub fn steps(&self) -> usize {
        self.engine.steps
    }

    /// Makes the next move and gives it, unless the run is over.
    pub fn step(&mut self) -> Option<&'a Transition> {
        let engine = &mut self.engine;
        if engine.steps >= self.run.steps {
            return None;
        }
        let Some(branch) = &self.run.branch else {
            return engine.step();
        };
        let transition = engine
            .now
            .choices(engine.machine)
            .get(branch[engine.steps] as usize)?;
        engine.now.apply(engine.machine, transition);
        engine.steps += 1;
        Some(transition)
    }

    /// Goes forward to `step`, or to the end of the run.
    pub fn skip_to(&mut self, step: usize, budget: &Budget) -> Result<()> {
        if self.run.branch.is_none() {
            self.engine.advance_to(step.min(self.run.steps), budget)?;
        }
        while self.steps() < step && self.step().is_some() {
            budget.tick()?;
        }
        Ok(())
    }
}

/// Runs `machine` on `input`, which may hold blanks. A nondeterministic machine is searched
/// breadth first. Reaching a limit on steps, tape or search is an [`Ending`], not an error.
pub fn run(machine: &Tm, input: &Word, options: RunOptions, budget: &Budget) -> Result<Run> {
    budget.check(
        Limit::WordLength,
        input.len().max(options.head.unsigned_abs()),
    )?;
    let on_tape = match machine.kind {
        TapeKind::TwoWay => true,
        TapeKind::OneWay | TapeKind::OneWayStrict => options.head >= 0,
        TapeKind::Bounded => (-1..=input.len() as isize).contains(&options.head),
    };
    if !on_tape {
        return Err(Error::new("the head cannot start off the end of the tape"));
    }
    let id = |symbol| {
        machine
            .symbols
            .id(symbol)
            .filter(|&id| id == machine.blank || machine.admits(symbol))
    };
    let ids: Option<Vec<SymbolId>> = input.iter().map(id).collect();
    let Some(ids) = ids else {
        let empty = Configuration::initial(machine, &[], 0);
        let ending = Ending::Foreign;
        let initial = empty.clone();
        return Ok(Run {
            ending,
            steps: 0,
            initial,
            last: empty,
            branch: None,
            explored: 0,
        });
    };
    let initial = Configuration::initial(machine, &ids, options.head);
    let most_steps = options
        .steps
        .unwrap_or(usize::MAX)
        .min(budget.limit(Limit::Steps));
    if !machine.deterministic {
        let most_seen = options
            .configurations
            .unwrap_or(usize::MAX)
            .min(budget.limit(Limit::Search));
        return search::breadth_first(machine, initial, most_steps, most_seen, budget);
    }
    let mut engine = Engine::new(machine, initial.clone());
    let drifts = options.proves_drift || options.steps.is_none();
    let ending = match drive(&mut engine, most_steps, drifts, budget)? {
        Ending::Repeats { since } => Ending::Repeats {
            since: looping::first_repetition(&mut engine, &initial, since, budget)?,
        },
        ending => ending,
    };
    Ok(Run {
        ending,
        steps: engine.steps,
        initial,
        last: engine.now,
        branch: None,
        explored: 0,
    })
}

/// Doubles the length of the run again and again, watching the start of each doubling for a loop.
/// As in Brent's method, a late enough window starts inside any loop and outlasts a round of it.
fn drive(engine: &mut Engine, most_steps: usize, drifts: bool, budget: &Budget) -> Result<Ending> {
    loop {
        if let Err(ending) = engine.next_move() {
            return Ok(ending);
        }
        if engine.steps >= most_steps {
            return Ok(Ending::Unfinished(Bound::Steps(most_steps)));
        }
        if engine.is_out_of_space(budget) {
            return Ok(Ending::Unfinished(Bound::Count(
                budget.limit(Limit::WordLength),
                "tape cells",
            )));
        }
        let goal = engine
            .steps
            .saturating_mul(2)
            .saturating_add(2)
            .min(most_steps);
        let stretch = goal - engine.steps;
        let window = match engine.machine.kind {
            TapeKind::Bounded => stretch,
            _ => stretch.min(ALWAYS_WATCHED.max(stretch / WATCHED_PART)),
        };
        if let Some(proof) = looping::watch(engine, window, drifts, budget)? {
            return Ok(proof);
        }
        engine.advance_to(goal, budget)?;
    }
}

impl Language for Tm {
    fn alphabet(&self) -> &Alphabet {
        &self.input
    }

    fn class(&self) -> Class {
        Class::General
    }

    /// Runs it within [`RunOptions::modest`].
    fn contains(&self, word: &Word, budget: &Budget) -> Result<Verdict> {
        if !word.iter().all(|symbol| self.admits(symbol)) {
            return Ok(Verdict::exact(false));
        }
        Ok(run(self, word, RunOptions::modest(self, word.len()), budget)?.verdict())
    }
}

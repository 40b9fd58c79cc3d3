//! Running finite automata on words.

use std::sync::Arc;

use deltahat_core::finite::{self, Dfa, Nfa};
use deltahat_core::{
    Bound, Budget, ErrorKind, Limit, Recorder, Result, StateId, Symbol, Verdict, Word,
};
use deltahat_doc::{Doc, plural, text};
use deltahat_lang::{Builtin, Call, Outcome, Topic, Value};

use super::{AUTOMATON, find_state};
use crate::finite::view::run::{Course, MOST_STEPS};
use crate::finite::view::{Automaton, MOST_STATES_WORKED, abbreviations, conversion, run as view};
use crate::legacy::{NAME, NAMES, NUMBER, Opt, Positional, REGULAR, Untyped, WORD};
use crate::machine::view::MOST_STATES_DRAWN;

pub const STEPS: Opt = Opt::of("steps", NUMBER, "the most symbols to read; by default all");
/// One accepting path is looked for only in a word as short as this.
const LONGEST_PATH: usize = 2_000;

pub const TOPIC: Topic = Topic {
    title: "Running a finite automaton",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "run",
            summary: "Whether a finite automaton accepts a word, and where it ends. A step is one \
                      symbol.",
            example: "dfa M { start p; accept q; p -> q : a; q -> p : a }\nrun(M, \"aaa\")",
            run: &Untyped {
                params: &[("M", REGULAR), ("w", WORD)],
                options: &[STEPS],
                run: |call| outcome(call, false),
            },
        },
        Builtin {
            name: "trace",
            summary: "The configurations beside the diagram, with a stepper. An NFA follows all \
                      its paths at once.",
            example: "nfa N { start p; accept q; p -> p : a, b; p -> q : b }\ntrace(N, \"abb\")",
            run: &Untyped {
                params: &[("M", REGULAR), ("w", WORD)],
                options: &[STEPS],
                run: |call| outcome(call, true),
            },
        },
        Builtin {
            name: "delta_hat",
            summary: "δ̂ from the start state: the state, or for an NFA the set of states, that a \
                      word leads to.",
            example: "dfa M { start p; accept q; p -> q : a; q -> p : a }\n\
                      explain delta_hat(M, \"aaa\")",
            run: &Untyped {
                params: &[("M", AUTOMATON), ("w", WORD)],
                options: &[],
                run: |call| delta_hat(call, None, 1),
            },
        },
        Builtin {
            name: "delta_hat",
            summary: "δ̂(q, w). It is ∅ if the machine gets stuck.",
            example: "nfa N { start p; accept q; p -> p : a, b; p -> q : b }\n\
                      delta_hat(N, p, \"ab\")",
            run: &Untyped {
                params: &[("M", AUTOMATON), ("q", NAME), ("w", WORD)],
                options: &[],
                run: |call| delta_hat(call, Some(1), 2),
            },
        },
        Builtin {
            name: "epsilon_closure",
            summary: "The table of the ε-closure of each state.",
            example: "nfa N { start p; accept r; p -> q : ε; q -> r : ε, a }\nepsilon_closure(N)",
            run: &Untyped {
                params: &[("N", AUTOMATON)],
                options: &[],
                run: closure_table,
            },
        },
        Builtin {
            name: "epsilon_closure",
            summary: "The states that ε-moves alone lead to from a state or a set of states, \
                      those included.",
            example: "nfa N { start p; accept r; p -> q : ε; q -> r : ε, a }\n\
                      epsilon_closure(N, q)",
            run: &Untyped {
                params: &[("N", AUTOMATON), ("states", NAMES)],
                options: &[],
                run: closure,
            },
        },
    ],
};

/// A machine that can be run from any of its states.
trait Runnable: Automaton {
    fn course(&self, from: StateId, word: &[Symbol], budget: &Budget) -> Result<Course>;
    fn path(&self, word: &[Symbol], budget: &Budget) -> Result<Option<Vec<finite::Edge>>>;
}

impl Runnable for Dfa {
    fn course(&self, from: StateId, word: &[Symbol], budget: &Budget) -> Result<Course> {
        let mut state = from;
        let mut visited = vec![vec![from]];
        let mut read = 0;
        while let Some(next) = word
            .get(read)
            .and_then(|symbol| self.next(state, self.alphabet().id(symbol)?))
        {
            budget.tick()?;
            state = next;
            read = read + 1;
            visited.extend((read <= MOST_STEPS).then(|| vec![state]));
        }
        Ok(Course {
            visited,
            read,
            last: vec![state],
        })
    }

    /// Its configurations are its path.
    fn path(&self, _: &[Symbol], _: &Budget) -> Result<Option<Vec<finite::Edge>>> {
        Ok(None)
    }
}

impl Runnable for Nfa {
    fn course(&self, from: StateId, word: &[Symbol], budget: &Budget) -> Result<Course> {
        if from != self.start() {
            let alphabet = self.alphabet().clone();
            let names = self.states().clone();
            return Nfa::new(
                alphabet,
                names,
                from,
                self.accepting(),
                self.edges().to_vec(),
            )?
            .course(from, word, budget);
        }
        let mut working = Recorder::on();
        let mut run = finite::run(
            self,
            &word[..word.len().min(MOST_STEPS)],
            budget,
            &mut working,
        )?;
        if word.len() > MOST_STEPS {
            run = finite::run(self, word, budget, &mut Recorder::off())?;
        }
        let visited = working
            .steps()
            .iter()
            .map(|step| step.states.clone())
            .collect();
        Ok(Course {
            visited,
            read: run.read,
            last: run.states,
        })
    }

    fn path(&self, word: &[Symbol], budget: &Budget) -> Result<Option<Vec<finite::Edge>>> {
        if word.len() > LONGEST_PATH || self.size() > MOST_STATES_DRAWN {
            return Ok(None);
        }
        match finite::accepting_path(self, word, budget) {
            Err(error) if error.kind == ErrorKind::Limit(Limit::Search) => Ok(None),
            found => found,
        }
    }
}

fn outcome(call: &Call, traced: bool) -> Result<Value> {
    if let Some(dfa) = call.value(0).get::<Dfa>() {
        return outcome_of(call, dfa, traced);
    }
    if let Some(nfa) = call.value(0).get::<Nfa>() {
        return outcome_of(call, nfa, traced);
    }
    let language = call.language(0)?;
    let budget = call.budget();
    let Some(dfa) = finite::dfa_within(language.as_ref(), 20 * MOST_STATES_WORKED, budget)? else {
        call.note(text![
            "The states are those of an NFA for ",
            call.label(0),
            "."
        ]);
        return outcome_of(call, Arc::new(language.to_nfa(budget)?), traced);
    };
    let minimal = finite::minimize(&dfa, budget, &mut Recorder::off())?;
    call.note(text![
        "The states are those of the minimal DFA for ",
        call.label(0),
        "."
    ]);
    outcome_of(
        call,
        Arc::new(minimal.renamed(super::conversions::numbered(&minimal))?),
        traced,
    )
}

fn outcome_of<M: Runnable>(call: &Call, original: Arc<M>, traced: bool) -> Result<Value> {
    let machine = super::as_displayed(original.clone())?;
    let budget = call.budget();
    let word = call.word(1, machine.symbols())?;
    let most = call
        .count_option("steps")?
        .unwrap_or(budget.limit(Limit::Steps));
    let course = machine.course(machine.initial(), &word[..word.len().min(most)], budget)?;
    let accepted =
        course.read == word.len() && course.last.iter().any(|&state| machine.is_final(state));
    let mut outcome = if course.read == most && most < word.len() {
        let cause = if call.option("steps").is_some() {
            ""
        } else {
            ", by the `steps` limit"
        };
        let reason = format!(
            "The run was stopped after {most} of {}{cause}.",
            plural(word.len(), "symbol")
        );
        Outcome::new(Verdict::unknown(Bound::Steps(most)), most, reason)
    } else {
        Outcome::new(
            Verdict::exact(accepted),
            course.read,
            view::ending(machine.as_ref(), &word, &course),
        )
    };
    call.explain(|| Ok(view::rules::<M>(call.label(0), &word)))?;
    if (traced || call.explaining()) && call.wants_documents() {
        let path = if accepted {
            machine.path(&word, budget)?
        } else {
            None
        };
        outcome.trace = view::trace(machine.as_ref(), &word, &course, path.as_deref());
        if abbreviations(original.as_ref()).is_some() {
            outcome
                .trace
                .append(view::legend(machine.as_ref(), &original));
        }
    }
    Ok(outcome.into())
}

fn state_set(machine: &impl Automaton, states: &[StateId]) -> Value {
    Value::Set(
        states
            .iter()
            .map(|&state| machine.names().peek(state).as_str().into())
            .collect(),
    )
}

fn delta_hat(call: &Call, state_at: Option<usize>, word_at: usize) -> Result<Value> {
    match call.value(0).get::<Dfa>() {
        Some(dfa) => delta_hat_of(call, dfa.as_ref(), state_at, word_at),
        None => delta_hat_of(call, call.nfa(0)?.as_ref(), state_at, word_at),
    }
}

fn delta_hat_of<M: Runnable>(
    call: &Call,
    machine: &M,
    state_at: Option<usize>,
    word_at: usize,
) -> Result<Value> {
    let from = state_at.map_or(Ok(machine.initial()), |at| {
        find_state(call.argument(at), machine, &call.name(at))
    })?;
    let word: Word = call.word(word_at, machine.symbols())?;
    let short = abbreviations(machine)
        .map(|names| machine.renamed(names))
        .transpose()?;
    let machine = short.as_ref().unwrap_or(machine);
    let course = machine.course(from, &word, call.budget())?;
    call.explain(|| Ok(view::unfolding(machine, from, &word, &course)))?;
    Ok(match course.last[..] {
        _ if course.read < word.len() => state_set(machine, &[]),
        [only] if M::DETERMINISTIC => machine.names().peek(only).as_str().into(),
        _ => state_set(machine, &course.last),
    })
}

fn closure_table(call: &Call) -> Result<Value> {
    let nfa = call.nfa(0)?;
    call.explain(|| Ok(conversion::remark("ε-closures", conversion::closure_rule())))?;
    Ok(Doc::of(conversion::closure_table(&nfa, call.budget())?).into())
}

fn closure(call: &Call) -> Result<Value> {
    let nfa = call.nfa(0)?;
    let names = if nfa.states().find(&call.name(1)).is_some() {
        vec![call.name(1)]
    } else {
        call.argument(1).names()
    };
    let states: Vec<StateId> = names
        .iter()
        .map(|name| find_state(call.argument(1), nfa.as_ref(), name))
        .collect::<Result<_>>()?;
    call.explain(|| conversion::closing(&nfa, &states, call.budget()))?;
    Ok(state_set(
        nfa.as_ref(),
        &finite::epsilon_closure(&nfa, &states, call.budget())?,
    ))
}

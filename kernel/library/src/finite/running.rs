//! Running finite automata on words.

use std::sync::Arc;

use deltahat_core::finite::{self, Dfa, Nfa};
use deltahat_core::{Bound, Budget, ErrorKind, Limit, Recorder, Result, StateId, Symbol, Verdict};
use deltahat_doc::{Doc, plural, text};
use deltahat_lang::types::{AName, ARegularLanguage, AWord, SomeNames};
use deltahat_lang::{Arg, Builtin, Call, Operand, Outcome, Topic, TypedWord, Value, typed};

use super::find_state;
use super::parameters::{AnAutomaton, Detail, DfaOrNfa, Steps};
use crate::conversion::Convert;
use crate::finite::view::run::{Course, MOST_STEPS};
use crate::finite::view::{Automaton, MOST_STATES_WORKED, abbreviations, conversion, run as view};
use crate::machine::view::MOST_STATES_DRAWN;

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
            run: &typed(["M", "w"], run),
        },
        Builtin {
            name: "trace",
            summary: "The configurations beside the diagram, with a stepper. An NFA follows all \
                      its paths at once.",
            example: "nfa N { start p; accept q; p -> p : a, b; p -> q : b }\ntrace(N, \"abb\")",
            run: &typed(["M", "w"], trace),
        },
        Builtin {
            name: "delta_hat",
            summary: "δ̂ from the start state: the state, or for an NFA the set of states, that a \
                      word leads to.",
            example: "dfa M { start p; accept q; p -> q : a; q -> p : a }\n\
                      explain delta_hat(M, \"aaa\")",
            run: &typed(["M", "w"], delta_hat_from_start),
        },
        Builtin {
            name: "delta_hat",
            summary: "δ̂(q, w). It is ∅ if the machine gets stuck.",
            example: "nfa N { start p; accept q; p -> p : a, b; p -> q : b }\n\
                      delta_hat(N, p, \"ab\")",
            run: &typed(["M", "q", "w"], delta_hat_from_state),
        },
        Builtin {
            name: "epsilon_closure",
            summary: "The table of the ε-closure of each state.",
            example: "nfa N { start p; accept r; p -> q : ε; q -> r : ε, a }\nepsilon_closure(N)",
            run: &typed(["N"], closure_table),
        },
        Builtin {
            name: "epsilon_closure",
            summary: "The states that ε-moves alone lead to from a state or a set of states, \
                      those included.",
            example: "nfa N { start p; accept r; p -> q : ε; q -> r : ε, a }\n\
                      epsilon_closure(N, q)",
            run: &typed(["N", "states"], closure),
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
            read += 1;
            if read <= MOST_STEPS {
                visited.push(vec![state]);
            }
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

fn run(
    call: &Call,
    language: Arg<ARegularLanguage>,
    word: Arg<AWord>,
    options: Steps,
) -> Result<Value> {
    outcome(call, &language, &word, &options, Detail::Verdict)
}

fn trace(
    call: &Call,
    language: Arg<ARegularLanguage>,
    word: Arg<AWord>,
    options: Steps,
) -> Result<Value> {
    outcome(call, &language, &word, &options, Detail::Trace)
}

fn outcome(
    call: &Call,
    given: &Operand,
    word: &TypedWord,
    options: &Steps,
    detail: Detail,
) -> Result<Value> {
    if let Some(dfa) = given.value.get::<Dfa>() {
        return outcome_of(call, given, word, options, dfa, detail);
    }
    if let Some(nfa) = given.value.get::<Nfa>() {
        return outcome_of(call, given, word, options, nfa, detail);
    }
    let language = given.language(call)?;
    let budget = call.budget();
    let Some(dfa) = finite::dfa_within(language.as_ref(), 20 * MOST_STATES_WORKED, budget)? else {
        call.note(text![
            "The states are those of an NFA for ",
            given.label(),
            "."
        ]);
        return outcome_of(
            call,
            given,
            word,
            options,
            Arc::new(language.to_nfa(budget)?),
            detail,
        );
    };
    let minimal = finite::minimize(&dfa, budget, &mut Recorder::off())?;
    call.note(text![
        "The states are those of the minimal DFA for ",
        given.label(),
        "."
    ]);
    outcome_of(
        call,
        given,
        word,
        options,
        Arc::new(minimal.renamed(super::conversions::numbered(&minimal))?),
        detail,
    )
}

fn outcome_of<M: Runnable>(
    call: &Call,
    given: &Operand,
    word: &TypedWord,
    options: &Steps,
    original: Arc<M>,
    detail: Detail,
) -> Result<Value> {
    let machine = super::as_displayed(original.clone())?;
    let budget = call.budget();
    let word = word.over(machine.symbols(), call)?;
    let most = options.steps.or(budget.limit(Limit::Steps));
    let course = machine.course(machine.initial(), &word[..word.len().min(most)], budget)?;
    let accepted =
        course.read == word.len() && course.last.iter().any(|&state| machine.is_final(state));
    let mut outcome = if course.read == most && most < word.len() {
        let cause = if options.steps.given().is_some() {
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
    call.explain(|| Ok(view::rules::<M>(given.label(), &word)))?;
    if (detail == Detail::Trace || call.explaining()) && call.wants_documents() {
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

fn delta_hat_from_start(call: &Call, machine: Arg<AnAutomaton>, word: Arg<AWord>) -> Result<Value> {
    match &*machine {
        DfaOrNfa::Dfa(dfa) => delta_hat(call, dfa.as_ref(), None, &word),
        DfaOrNfa::Nfa(nfa) => delta_hat(call, nfa.as_ref(), None, &word),
    }
}

fn delta_hat_from_state(
    call: &Call,
    machine: Arg<AnAutomaton>,
    state: Arg<AName>,
    word: Arg<AWord>,
) -> Result<Value> {
    match &*machine {
        DfaOrNfa::Dfa(dfa) => delta_hat(call, dfa.as_ref(), Some(&state), &word),
        DfaOrNfa::Nfa(nfa) => delta_hat(call, nfa.as_ref(), Some(&state), &word),
    }
}

fn delta_hat<M: Runnable>(
    call: &Call,
    machine: &M,
    state: Option<&Arg<AName>>,
    word: &TypedWord,
) -> Result<Value> {
    let from = match state {
        Some(state) => find_state(&state.argument, machine, state)?,
        None => machine.initial(),
    };
    let word = word.over(machine.symbols(), call)?;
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

fn closure_table(call: &Call, machine: Arg<AnAutomaton>) -> Result<Value> {
    let nfa = machine.operand().nfa(call)?;
    call.explain(|| Ok(conversion::remark("ε-closures", conversion::closure_rule())))?;
    Ok(Doc::of(conversion::closure_table(&nfa, call.budget())?).into())
}

fn closure(call: &Call, machine: Arg<AnAutomaton>, given: Arg<SomeNames>) -> Result<Value> {
    let nfa = machine.operand().nfa(call)?;
    let whole = given.argument.name();
    let names = if nfa.states().find(&whole).is_some() {
        vec![whole]
    } else {
        given.content.clone()
    };
    let states: Vec<StateId> = names
        .iter()
        .map(|name| find_state(&given.argument, nfa.as_ref(), name))
        .collect::<Result<_>>()?;
    call.explain(|| conversion::closing(&nfa, &states, call.budget()))?;
    Ok(state_set(
        nfa.as_ref(),
        &finite::epsilon_closure(&nfa, &states, call.budget())?,
    ))
}

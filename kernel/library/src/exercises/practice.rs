//! Seeded practice problems. Candidates are drawn until one is worth doing by hand.
//!
//! Stored notebooks and worksheets name their problems by seed, so the draws must never change.

use deltahat_core::finite::{Dfa, Edge, Nfa};
use deltahat_core::grammar::Grammar;
use deltahat_core::{Alphabet, Error, Random, Result, StateId, StateNames, SymbolId};
use deltahat_lang::types::{ACount, AName, ASeed};
use deltahat_lang::{Arg, Call, Value, did_you_mean, options};

use super::Marks;
use super::exercise::{AnExercise, Exercise, Goal, GoalKind};
use super::requirement::Requirement;

struct Kind {
    method: &'static str,
    title: &'static str,
    ask: &'static str,
    require: &'static str,
    name: &'static str,
    usual_size: usize,
    draw: fn(&Call, &mut Random, usize) -> Result<Option<Value>>,
}

const KINDS: [Kind; 4] = [
    Kind {
        method: "determinize",
        title: "Subset construction",
        ask: "Convert this NFA to a DFA.",
        require: "a DFA",
        name: "N",
        usual_size: 4,
        draw: nfa_to_determinize,
    },
    Kind {
        method: "minimize",
        title: "Minimisation",
        ask: "Find the minimal DFA for the language of this one.",
        require: "a minimal DFA",
        name: "M",
        usual_size: 6,
        draw: dfa_to_minimize,
    },
    Kind {
        method: "to_regex",
        title: "Automaton to expression",
        ask: "Find a regular expression for the language of this DFA.",
        require: "a regex",
        name: "M",
        usual_size: 3,
        draw: dfa_to_convert,
    },
    Kind {
        method: "cnf",
        title: "Chomsky normal form",
        ask: "Convert this grammar to Chomsky normal form.",
        require: "in CNF",
        name: "G",
        usual_size: 3,
        draw: grammar_to_normalize,
    },
];

options! {
    pub struct Drawing {
        /// which problem; the same seed always gives the same one (default 1)
        seed: ASeed,
        /// the states or variables of what is given, from 2 to 8
        size: ACount,
    }
}

pub fn practice(call: &Call, method: Arg<AName>, options: Drawing) -> Result<Value> {
    let wanted = method.to_lowercase().replace("ise", "ize");
    let Some(kind) = KINDS.iter().find(|kind| kind.method == wanted) else {
        let methods = KINDS.map(|kind| kind.method);
        let hint = did_you_mean(&wanted, methods)
            .unwrap_or_else(|| format!("the kinds are {}", methods.join(", ")));
        return Err(method
            .error(format!("there are no practice problems on `{wanted}`"))
            .with_hint(hint));
    };
    let seed = options.seed.or(1);
    let size = options.size.or(kind.usual_size);
    if !(2..=8).contains(&size) {
        return Err(Error::new(format!("a problem cannot have size {size}"))
            .with_hint("choose from 2 to 8"));
    }
    let mut random = Random::new(seed as u64);
    let given = loop {
        call.budget().tick()?;
        if let Some(given) = call.quietly(|| (kind.draw)(call, &mut random, size))? {
            break given;
        }
    };
    let name = Some(kind.name.to_owned());
    let exercise = Exercise {
        title: format!("{}, problem {seed}", kind.title),
        marks: Marks::whole(1),
        ask: vec![kind.ask.to_owned()],
        given: vec![(name.clone(), given.clone())],
        goal: Some(Goal {
            kind: GoalKind::Language,
            value: given,
            name,
        }),
        requirements: Requirement::read_list(kind.require)?,
        method: Some(kind.method),
        ..Exercise::default()
    };
    Ok(exercise.into())
}

pub fn solution(call: &Call, exercise: Arg<AnExercise>) -> Result<Value> {
    let Some((method, (_, given))) = exercise.method.zip(exercise.given.first()) else {
        let error = exercise.error("only a practice problem has a generated solution");
        return Err(error.with_hint("check an answer of your own with answer(E, X)"));
    };
    call.invoke(method, std::slice::from_ref(given))
}

/// The size of `value` after each of `functions` in turn.
fn size_after(call: &Call, value: &Value, functions: &[&str]) -> Result<usize> {
    let apply = |value: Value, function: &&str| call.invoke(function, &[value]);
    match functions
        .iter()
        .chain(&["size"])
        .try_fold(value.clone(), apply)?
    {
        Value::Number(size) => Ok(size.try_into().unwrap_or(usize::MAX)),
        _ => Err(Error::new("expected a size")),
    }
}

fn nfa_to_determinize(call: &Call, random: &mut Random, size: usize) -> Result<Option<Value>> {
    let edge = |_| {
        let from = StateId::new(random.below(size));
        let to = StateId::new(random.below(size));
        let symbol = (from == to || random.chance(88)).then(|| SymbolId::new(random.below(2)));
        Edge { from, symbol, to }
    };
    let edges = (0..2 * size).map(edge).collect();
    let last = StateId::new(size - 1);
    let nfa = Value::new(Nfa::new(
        Alphabet::of_chars("ab"),
        StateNames::numbered(size),
        StateId::new(0),
        [last],
        edges,
    )?);
    let worthwhile = size_after(call, &nfa, &["trim"])? == size
        && (size + 2..=2 * size).contains(&size_after(call, &nfa, &["determinize"])?)
        && size_after(call, &nfa, &["minimize"])? >= size;
    Ok(worthwhile.then_some(nfa))
}

/// A DFA whose state i behaves as state i mod `classes` of a random smaller one.
fn dfa_with_classes(random: &mut Random, size: usize, classes: usize) -> Result<Value> {
    let accepting: Vec<bool> = (0..classes).map(|_| random.chance(40)).collect();
    let targets: Vec<usize> = (0..2 * classes).map(|_| random.below(classes)).collect();
    let delta = |state: StateId, symbol: SymbolId| {
        let members: Vec<usize> = (targets[state.index() % classes * 2 + symbol.index()]..size)
            .step_by(classes)
            .collect();
        Some(StateId::new(*random.pick(&members)))
    };
    let is_accepting = |state: StateId| accepting[state.index() % classes];
    Ok(Value::new(Dfa::new(
        Alphabet::of_chars("01"),
        StateNames::numbered(size),
        StateId::new(0),
        is_accepting,
        delta,
    )?))
}

fn dfa_to_minimize(call: &Call, random: &mut Random, size: usize) -> Result<Option<Value>> {
    let classes = size - size.div_ceil(3);
    let dfa = dfa_with_classes(random, size, classes)?;
    let worthwhile = size_after(call, &dfa, &["trim"])? == size
        && size_after(call, &dfa, &["minimize"])? == classes;
    Ok(worthwhile.then_some(dfa))
}

fn dfa_to_convert(call: &Call, random: &mut Random, size: usize) -> Result<Option<Value>> {
    let dfa = dfa_with_classes(random, size, size)?;
    Ok((size_after(call, &dfa, &["minimize", "trim"])? == size).then_some(dfa))
}

/// Each variable uses the next, so none is unreachable; there is an ε-rule, a unit rule and a long
/// rule.
fn grammar_to_normalize(call: &Call, random: &mut Random, size: usize) -> Result<Option<Value>> {
    let variables: Vec<char> = "SABCDEFG".chars().take(size).collect();
    let nullable = 1 + random.below(size - 1);
    let unit = random.below(size - 1);
    let mut rules = String::new();
    for (index, variable) in variables.iter().enumerate() {
        let terminal = *random.pick(&['a', 'b']);
        let other = *random.pick(&variables);
        let next = variables.get(index + 1).unwrap_or(variable);
        let mut body = vec![terminal, *next];
        if index == 0 || random.chance(40) {
            body.insert(random.below(3), if random.chance(50) { other } else { 'b' });
        }
        body.rotate_left(random.below(2));
        let mut alternatives = vec![String::from_iter(body)];
        if index == unit {
            alternatives.push(next.to_string());
        }
        alternatives.push(if index == nullable {
            "ε".to_owned()
        } else {
            random.pick(&["a", "b", "ab"]).to_string()
        });
        rules += &format!("{variable} -> {}\n", alternatives.join(" | "));
    }
    let grammar = Value::new(Grammar::parse(&rules, call.budget())?.value);
    Ok((size_after(call, &grammar, &["cnf"])? <= 10 * size).then_some(grammar))
}

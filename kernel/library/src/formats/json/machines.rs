//! Machines and grammars in JSON, part by part.

use std::collections::{HashMap, HashSet};

use deltahat_core::finite::{Dfa, Edge, Nfa};
use deltahat_core::grammar::Grammar;
use deltahat_core::pushdown::{Acceptance, Move, Pda};
use deltahat_core::transducer::{Mealy, Moore};
use deltahat_core::turing::{Shift, TapeKind, Tm, TmBuilder};
use deltahat_core::{
    Alphabet, Budget, Error, Language, Limit, Result, StateId, StateNames, Symbol, Word,
};
use deltahat_lang::Value;
use serde_json::{Value as Json, json};

use super::fields::{Fields, States, names, symbols};
use crate::formats::rules;

const TAPES: [(TapeKind, &str); 4] = [
    (TapeKind::TwoWay, "two-way"),
    (TapeKind::OneWay, "one-way"),
    (TapeKind::OneWayStrict, "one-way strict"),
    (TapeKind::Bounded, "bounded"),
];

/// `None` for a value that has no parts in JSON, and so is saved by its source.
pub fn encode(value: &Value, budget: &Budget) -> Result<Option<Json>> {
    let frame = |states: &StateNames,
                 start: StateId,
                 alphabet: &Alphabet,
                 transitions: &mut dyn Iterator<Item = Json>| {
        let mut keys = json!({ "kind": value.kind().keyword, "states": those(states, |_| true), "alphabet": names(alphabet.symbols()), "start": states.get(start) });
        if let Some(layout) = states
            .ids()
            .map(|state| states.position(state))
            .collect::<Option<Vec<_>>>()
        {
            keys["layout"] = json!(layout);
        }
        let counted = transitions
            .enumerate()
            .map(|(count, transition)| budget.check(Limit::Rules, count).map(|()| transition));
        keys["transitions"] = counted.collect::<Result<Json>>()?;
        Ok::<_, Error>(keys)
    };
    let arrow = |states: &StateNames, from, read: Option<&Symbol>, to| json!({ "from": states.get(from), "read": read.map(Symbol::as_str), "to": states.get(to) });
    let pairs = |states: &StateNames, alphabet: &Alphabet| {
        let symbols = alphabet.ids();
        states
            .ids()
            .flat_map(move |state| symbols.clone().map(move |symbol| (state, symbol)))
    };
    let nfa = value
        .get::<Dfa>()
        .map(|dfa| dfa.to_nfa(budget).map(Into::into))
        .transpose()?
        .or(value.get::<Nfa>());
    Ok(Some(if let Some(nfa) = nfa {
        let edge = |edge: &Edge| {
            arrow(
                nfa.states(),
                edge.from,
                edge.symbol.map(|id| nfa.alphabet().symbol(id)),
                edge.to,
            )
        };
        let keys = frame(
            nfa.states(),
            nfa.start(),
            nfa.alphabet(),
            &mut nfa.edges().iter().map(edge),
        )?;
        with(
            keys,
            "accept",
            those(nfa.states(), |state| nfa.is_accepting(state)),
        )
    } else if let Some(moore) = value.get::<Moore>() {
        let states = moore.states();
        let alphabet = moore.alphabet();
        let mut edges = pairs(states, alphabet).filter_map(|(from, id)| {
            Some(arrow(
                states,
                from,
                Some(alphabet.symbol(id)),
                moore.next(from, id)?,
            ))
        });
        with(
            frame(states, moore.start(), alphabet, &mut edges)?,
            "outputs",
            states
                .ids()
                .map(|state| names(moore.output(state)))
                .collect(),
        )
    } else if let Some(mealy) = value.get::<Mealy>() {
        let states = mealy.states();
        let alphabet = mealy.alphabet();
        let edge = |(from, id)| {
            mealy.next(from, id).map(|(to, output)| {
                with(
                    arrow(states, from, Some(alphabet.symbol(id)), to),
                    "output",
                    names(output),
                )
            })
        };
        frame(
            states,
            mealy.start(),
            alphabet,
            &mut pairs(states, alphabet).filter_map(edge),
        )?
    } else if let Some(pda) = value.get::<Pda>() {
        let edge = |step: &Move| {
            with(
                with(
                    arrow(pda.states(), step.from, step.read.as_ref(), step.to),
                    "pop",
                    names(&step.pop),
                ),
                "push",
                names(&step.push),
            )
        };
        let mut keys = frame(
            pda.states(),
            pda.start(),
            pda.alphabet(),
            &mut pda.moves().iter().map(edge),
        )?;
        keys["stack_alphabet"] = names(pda.stack_alphabet().symbols());
        keys["stack"] = pda.bottom().map(Symbol::as_str).into();
        let by_stack = *pda.acceptance() == Acceptance::EmptyStack;
        with(
            keys,
            "accept",
            if by_stack {
                "empty stack".into()
            } else {
                those(pda.states(), |state| pda.is_accepting(state))
            },
        )
    } else if let Some(tm) = value.get::<Tm>().filter(|tm| tm.tracks() == 1) {
        let mut edges = tm.transitions().iter().map(|step| {
            let [read, write, shift] = [0, 1, 2].map(|part| {
                step.actions.iter().map(|a| [tm.symbol(a.read).as_str(), tm.symbol(a.write).as_str(), a.shift.letter()][part]).collect::<Json>()
            });
            json!({ "from": tm.states().get(step.from), "read": read, "to": tm.states().get(step.to), "write": write, "move": shift })
        });
        let mut keys = frame(tm.states(), tm.start(), tm.alphabet(), &mut edges)?;
        if !tm.declares_alphabet() {
            keys["alphabet"] = Json::Null;
        }
        keys["tape_alphabet"] = names(tm.tape_alphabet().symbols());
        keys["blank"] = tm.symbol(tm.blank()).as_str().into();
        keys["tapes"] = tm.tapes().into();
        keys["heads"] = tm.heads().into();
        keys["tape"] = TAPES
            .iter()
            .find(|(kind, _)| *kind == tm.tape_kind())
            .map(|(_, name)| *name)
            .into();
        keys["accept"] = those(tm.states(), |state| tm.is_accepting(state));
        with(
            keys,
            "reject",
            those(tm.states(), |state| tm.is_rejecting(state)),
        )
    } else if value.get::<Grammar>().is_some_and(|g| {
        g.variables()
            .all(|v| g.alphabet().find(g.name(v)).is_none())
    }) {
        let mut keys = value.json("G", budget)?;
        keys.as_object_mut().map(|keys| keys.shift_remove("source"));
        keys
    } else {
        return Ok(None);
    }))
}

fn with(mut keys: Json, key: &str, value: Json) -> Json {
    keys[key] = value;
    keys
}

fn those(states: &StateNames, test: impl Fn(StateId) -> bool) -> Json {
    states
        .ids()
        .filter(|&state| test(state))
        .map(|state| states.get(state))
        .collect()
}

pub fn decode(kind: &str, fields: Fields, budget: &Budget) -> Result<Value> {
    match kind {
        "grammar" => return grammar(fields, budget),
        "dfa" | "nfa" | "moore" | "mealy" | "pda" | "tm" | "lba" => {}
        _ => {
            return Err(Error::new(format!(
                "a value of the kind \"{kind}\" needs a \"source\""
            )));
        }
    }
    let states = States::new(fields)?;
    let mut arrows = Vec::new();
    for transition in fields.list("transitions")?.iter().map(Fields) {
        budget.check(Limit::Rules, arrows.len())?;
        arrows.push((
            states.one(transition, "from")?,
            states.one(transition, "to")?,
            transition,
        ));
    }
    let start = states.one(fields, "start")?;
    let names = states.names.clone();
    if let "tm" | "lba" = kind {
        return turing(kind, fields, &states, &arrows, budget);
    }
    if let ("dfa" | "nfa" | "pda", None) = (kind, fields.0.get("accept")) {
        return Err(Error::new(format!(
            "a {kind} needs \"accept\", the list of its final states"
        )));
    }
    let reads = arrows
        .iter()
        .map(|(.., transition)| transition.symbol("read"))
        .collect::<Result<Vec<_>>>()?;
    let alphabet = fields
        .alphabet("alphabet")?
        .union(&reads.iter().flatten().cloned().collect());
    let edges = arrows
        .iter()
        .zip(&reads)
        .map(|(&(from, to, _), read)| Edge {
            from,
            symbol: read.as_ref().and_then(|s| alphabet.id(s)),
            to,
        });
    if kind == "nfa" {
        return Ok(Value::new(Nfa::new(
            alphabet.clone(),
            names,
            start,
            states.several(fields, "accept")?,
            edges.collect(),
        )?));
    }
    if kind == "pda" {
        let step = |(&(from, to, keys), read): (&(_, _, Fields), _)| {
            Ok(Move {
                from,
                read,
                pop: keys.symbols("pop")?,
                to,
                push: keys.symbols("push")?,
            })
        };
        let moves = arrows.iter().zip(reads).map(step).collect::<Result<_>>()?;
        let by_stack = fields.0["accept"] == "empty stack";
        let acceptance = if by_stack {
            Acceptance::EmptyStack
        } else {
            Acceptance::FinalStates(states.several(fields, "accept")?)
        };
        return Ok(Value::new(
            Pda::new(names, start, fields.symbol("stack")?, acceptance, moves)?
                .widened(&alphabet, &fields.alphabet("stack_alphabet")?),
        ));
    }
    budget.reserve(
        names
            .len()
            .saturating_mul(alphabet.len() * size_of::<Word>()),
    )?;
    let mut table = HashMap::new();
    for (edge, (.., transition)) in edges.zip(&arrows) {
        if edge.symbol.is_none()
            || table
                .insert(
                    (edge.from, edge.symbol),
                    (edge.to, transition.symbols("output")?),
                )
                .is_some()
        {
            let message = format!(
                "a {kind} has no ε-moves and no choices, but the state {} has",
                names.get(edge.from)
            );
            return Err(Error::new(message));
        }
    }
    let entry = |state, symbol| table.get(&(state, Some(symbol))).cloned();
    let next = |state, symbol| entry(state, symbol).map(|(to, _)| to);
    Ok(match kind {
        "mealy" => Value::new(Mealy::new(alphabet, names, start, entry)?),
        "moore" => {
            let outputs: Option<Vec<Word>> = fields.list("outputs")?.iter().map(symbols).collect();
            let outputs = outputs.filter(|outputs| outputs.len() == names.len());
            let outputs = outputs.ok_or_else(|| {
                Error::new("\"outputs\" must have a list of symbols for each state")
            })?;
            Value::new(Moore::new(
                alphabet,
                names,
                start,
                |state| outputs[state.index()].clone(),
                next,
            )?)
        }
        _ => {
            let finals: HashSet<StateId> = states.several(fields, "accept")?.into_iter().collect();
            Value::new(Dfa::new(
                alphabet,
                names,
                start,
                |state| finals.contains(&state),
                next,
            )?)
        }
    })
}

fn turing(
    kind: &str,
    fields: Fields,
    states: &States,
    arrows: &[(StateId, StateId, Fields)],
    budget: &Budget,
) -> Result<Value> {
    let mut builder = TmBuilder::new(fields.symbol("blank")?.unwrap_or_else(|| "_".into()));
    for state in states.names.ids() {
        builder.fresh_state(states.names.get(state));
    }
    let tapes = fields.count("tapes")?.unwrap_or(1);
    match fields.count("heads")?.filter(|&heads| heads != tapes) {
        None => builder.tapes(tapes),
        Some(heads) if tapes == 1 => builder.heads(heads),
        Some(_) => {
            return Err(Error::new(
                "a machine with several tapes has one head on each",
            ));
        }
    };
    let tape = fields
        .symbol("tape")?
        .unwrap_or_else(|| if kind == "lba" { "bounded" } else { "two-way" }.into());
    let tape = TAPES
        .iter()
        .find(|(_, name)| *name == tape.as_str())
        .ok_or_else(|| Error::new(format!("\"tape\" cannot be \"{tape}\"")))?;
    builder
        .tape_kind(tape.0)
        .start(states.one(fields, "start")?);
    if !fields.0["alphabet"].is_null() {
        builder.alphabet(fields.alphabet("alphabet")?);
    }
    fields
        .symbols("tape_alphabet")?
        .iter()
        .cloned()
        .fold(&mut builder, TmBuilder::tape_symbol);
    states
        .several(fields, "accept")?
        .into_iter()
        .fold(&mut builder, TmBuilder::accept);
    states
        .several(fields, "reject")?
        .into_iter()
        .fold(&mut builder, TmBuilder::reject);
    for &(from, to, keys) in arrows {
        let read = keys.symbols("read")?;
        let write = keys.symbols("write")?;
        let moves = keys.symbols("move")?;
        let shift = |letter: &Symbol| {
            [Shift::Left, Shift::Right, Shift::Stay]
                .into_iter()
                .find(|shift| shift.letter() == letter.as_str())
        };
        let shifts: Option<Vec<Shift>> = moves.iter().map(shift).collect();
        let shifts =
            shifts.filter(|shifts| shifts.len() == read.len() && write.len() == read.len());
        let shifts = shifts.ok_or_else(|| {
            Error::new(
                "\"read\", \"write\" and \"move\" must have one entry for each head, and a move \
                 is L, R or S",
            )
        })?;
        builder.add(
            from,
            to,
            read.iter()
                .zip(write.iter())
                .zip(shifts)
                .map(|((read, write), shift)| (read.clone(), write.clone(), shift)),
            budget,
        )?;
    }
    Ok(Value::new(
        builder.build(budget)?.with_positions(states.layout.clone()),
    ))
}

fn grammar(fields: Fields, budget: &Budget) -> Result<Value> {
    let sides = |rule: &Json| {
        symbols(&rule[0])
            .zip(symbols(&rule[1]))
            .ok_or_else(|| Error::new("each of \"rules\" must be two lists of names"))
    };
    let rules = fields
        .list("rules")?
        .iter()
        .map(sides)
        .collect::<Result<Vec<_>>>()?;
    let variables = fields.symbols("variables")?;
    let start = fields.text("start")?;
    if !variables.contains(&start.into()) {
        return Err(Error::new(format!(
            "the start variable {start} is not in \"variables\""
        )));
    }
    Ok(Value::new(rules::grammar(
        &rules,
        start,
        &variables,
        &fields.alphabet("terminals")?,
        budget,
    )?))
}

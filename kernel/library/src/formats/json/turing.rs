//! Turing machines in JSON, part by part.

use deltahat_core::turing::{Shift, TapeKind, Tm, TmBuilder, Transition};
use deltahat_core::{Budget, Error, Result, Symbol};
use deltahat_lang::Value;
use serde_json::{Value as Json, json};

use super::fields::{Fields, names};
use super::frame::{Arrow, Frame, Skeleton, those};
use super::parts::HasParts;
use crate::turing::kinds::LBA;

const TAPES: [(TapeKind, &str); 4] = [
    (TapeKind::TwoWay, "two-way"),
    (TapeKind::OneWay, "one-way"),
    (TapeKind::OneWayStrict, "one-way strict"),
    (TapeKind::Bounded, "bounded"),
];

impl HasParts for Tm {
    fn write(&self, keyword: &str, budget: &Budget) -> Result<Option<Json>> {
        if self.tracks() != 1 {
            return Ok(None);
        }
        let states = self.states();
        let transitions = self.transitions().iter().map(|step| transition(self, step));
        let frame = Frame {
            keyword,
            states,
            start: self.start(),
            alphabet: self.alphabet(),
        };
        let mut keys = frame.around(transitions, budget)?;
        if !self.declares_alphabet() {
            keys["alphabet"] = Json::Null;
        }
        keys["tape_alphabet"] = names(self.tape_alphabet().symbols());
        keys["blank"] = self.symbol(self.blank()).as_str().into();
        keys["tapes"] = self.tapes().into();
        keys["heads"] = self.heads().into();
        let tape = TAPES.iter().find(|(kind, _)| *kind == self.tape_kind());
        keys["tape"] = tape.map(|(_, name)| *name).into();
        keys["accept"] = those(states, |state| self.is_accepting(state));
        keys["reject"] = those(states, |state| self.is_rejecting(state));
        Ok(Some(keys))
    }

    fn read(fields: Fields, budget: &Budget) -> Result<Value> {
        let skeleton = Skeleton::read(fields, budget)?;
        let states = &skeleton.states;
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
        builder.tape_kind(tape_kind(fields)?);
        builder.start(skeleton.start);
        if !fields.0["alphabet"].is_null() {
            builder.alphabet(fields.alphabet("alphabet")?);
        }
        for symbol in fields.symbols("tape_alphabet")?.iter() {
            builder.tape_symbol(symbol.clone());
        }
        for state in skeleton.finals()? {
            builder.accept(state);
        }
        for state in states.several(fields, "reject")? {
            builder.reject(state);
        }
        for arrow in &skeleton.arrows {
            builder.add(arrow.from, arrow.to, actions(arrow)?, budget)?;
        }
        let machine = builder.build(budget)?;
        Ok(Value::new(machine.with_layout(states.layout.clone())))
    }
}

fn transition(tm: &Tm, step: &Transition) -> Json {
    let actions = || step.actions.iter();
    let read: Json = actions()
        .map(|action| tm.symbol(action.read).as_str())
        .collect();
    let write: Json = actions()
        .map(|action| tm.symbol(action.write).as_str())
        .collect();
    let shifts: Json = actions().map(|action| action.shift.letter()).collect();
    json!({
        "from": tm.states().get(step.from),
        "read": read,
        "to": tm.states().get(step.to),
        "write": write,
        "move": shifts,
    })
}

fn tape_kind(fields: Fields) -> Result<TapeKind> {
    match fields.symbol("tape")? {
        None if fields.text("kind")? == LBA.keyword => Ok(TapeKind::Bounded),
        None => Ok(TapeKind::TwoWay),
        Some(given) => match TAPES.iter().find(|(_, name)| *name == given.as_str()) {
            Some((kind, _)) => Ok(*kind),
            None => Err(Error::new(format!("\"tape\" cannot be \"{given}\""))),
        },
    }
}

/// What each head reads, what it writes, and how it moves.
fn actions(arrow: &Arrow) -> Result<Vec<(Symbol, Symbol, Shift)>> {
    let read = arrow.keys.symbols("read")?;
    let write = arrow.keys.symbols("write")?;
    let shifts: Option<Vec<Shift>> = arrow.keys.symbols("move")?.iter().map(shift).collect();
    let Some(shifts) =
        shifts.filter(|shifts| shifts.len() == read.len() && write.len() == read.len())
    else {
        return Err(Error::new(
            "\"read\", \"write\" and \"move\" must have one entry for each head, and a move is L, \
             R or S",
        ));
    };
    let action = |head: usize| (read[head].clone(), write[head].clone(), shifts[head]);
    Ok((0..shifts.len()).map(action).collect())
}

fn shift(letter: &Symbol) -> Option<Shift> {
    [Shift::Left, Shift::Right, Shift::Stay]
        .into_iter()
        .find(|shift| shift.letter() == letter.as_str())
}

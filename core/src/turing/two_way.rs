//! One-way and bounded tapes, simulated on two-way tapes.

use std::borrow::Cow;

use super::assembly::combinations;
use super::builder::unused_symbol;
use super::{LEFT_END, NamedAction, RIGHT_END, Shift, TapeKind, Tm, TmBuilder};
use crate::{Budget, Result, StateId, Symbol};

/// A machine that first writes the ends of the tape as markers, and then respects them.
pub(super) fn two_way<'m>(machine: &'m Tm, budget: &Budget) -> Result<Cow<'m, Tm>> {
    if machine.kind == TapeKind::TwoWay {
        return Ok(Cow::Borrowed(machine));
    }
    let blank = machine.symbol(machine.blank);
    let is_strict = machine.kind == TapeKind::OneWayStrict;
    let mut builder = machine.builder_with_same_states(|state| {
        machine
            .answer_in(state)
            .filter(|&accepts| !(accepts && is_strict))
    });
    builder.tape_kind(TapeKind::TwoWay);
    for transition in machine.groups().flatten() {
        builder.add(
            transition.from,
            transition.to,
            machine.named_actions(transition),
            budget,
        )?;
    }
    let begin = builder.fresh_state("begin");
    let mark = builder.fresh_state("mark");
    builder.start(begin);
    // All heads move together here; on the other tapes they see only blanks.
    let together = |read: &Symbol, write: Option<&Symbol>, shift| -> Vec<NamedAction> {
        let scanned = (0..machine.heads).map(|head| {
            if machine.tape_of(head) == 0 {
                read
            } else {
                blank
            }
        });
        scanned
            .map(|read| (read.clone(), write.unwrap_or(read).clone(), shift))
            .collect()
    };
    for symbol in machine.input.symbols().iter().chain([blank]) {
        builder.add(begin, mark, together(symbol, None, Shift::Left), budget)?;
    }
    if machine.kind == TapeKind::Bounded {
        let cross = builder.fresh_state("cross");
        let back = builder.fresh_state("back");
        let left = Symbol::new(LEFT_END);
        let right = Symbol::new(RIGHT_END);
        builder.add(
            mark,
            cross,
            together(blank, Some(&left), Shift::Right),
            budget,
        )?;
        builder.add(
            cross,
            back,
            together(blank, Some(&right), Shift::Left),
            budget,
        )?;
        builder.add(
            back,
            machine.start,
            together(&left, None, Shift::Right),
            budget,
        )?;
        for symbol in machine.input.symbols() {
            builder.add(cross, cross, together(symbol, None, Shift::Right), budget)?;
            builder.add(back, back, together(symbol, None, Shift::Left), budget)?;
        }
    } else {
        let marker = unused_symbol("⊢", |symbol| machine.symbols.contains(symbol));
        builder.add(
            mark,
            machine.start,
            together(blank, Some(&marker), Shift::Right),
            budget,
        )?;
        respect_marker(machine, &marker, &mut builder, budget)?;
    }
    builder.build(budget).map(Cow::Owned)
}

/// A head on the marker has left a one-way tape. It steps back, or on a strict tape the machine is
/// stuck, and so may accept only once it has seen that no head is there.
fn respect_marker(
    machine: &Tm,
    marker: &Symbol,
    builder: &mut TmBuilder,
    budget: &Budget,
) -> Result<()> {
    let scannable = |head| {
        let own = machine.symbols_on(machine.tape_of(head), &machine.input);
        own.iter()
            .map(|&id| machine.symbol(id))
            .chain([marker])
            .cloned()
            .collect()
    };
    let alphabets: Vec<Vec<Symbol>> = (0..machine.heads).map(scannable).collect();
    let strict = machine.kind == TapeKind::OneWayStrict;
    let accept = strict.then(|| builder.fresh_state("accept"));
    if let Some(state) = accept {
        builder.accept(state);
    }
    let concerned = |state: &StateId| {
        if strict {
            machine.is_accepting(*state)
        } else {
            !machine.is_halting(*state)
        }
    };
    for state in machine.names.ids().filter(concerned) {
        for reads in combinations(&alphabets) {
            budget.tick()?;
            if reads.contains(marker) != strict {
                let shift = |read: &Symbol| {
                    if read == marker {
                        Shift::Right
                    } else {
                        Shift::Stay
                    }
                };
                let actions = reads
                    .iter()
                    .map(|read| (read.clone(), read.clone(), shift(read)));
                builder.add(state, accept.unwrap_or(state), actions, budget)?;
            }
        }
    }
    Ok(())
}

//! The moves of a `tm` or `lba` block, before they are put into a machine.

use std::collections::BTreeSet;
use std::mem;

use super::form::Form;
use super::move_text::{CellText, MoveReader, TypedMove};
use super::subroutine::{Call, Subroutines};
use super::{LEFT_END, RIGHT_END, Shift, TapeKind, wildcard};
use crate::notation::{Cursor, MachineText, MoveText, Target};
use crate::{Budget, Limit, Result, StateId, Symbol, Warning};

#[derive(Default)]
pub(super) struct Program {
    pub moves: Vec<TypedMove>,
    pub calls: Vec<Call>,
    /// Symbols that are declared, or head a column, but that no move need mention.
    pub idle: Vec<CellText>,
}

impl Program {
    pub fn read(
        text: &mut MachineText,
        form: &Form,
        subroutines: Subroutines,
        budget: &Budget,
    ) -> Result<Self> {
        let typed = mem::take(&mut text.moves);
        let mut read = |has_quadruples| {
            let reader = MoveReader {
                heads: form.tapes.max(form.heads),
                tracks: form.tracks,
                has_quadruples,
            };
            let mut program = Program::default();
            program.add_symbols(form, reader)?;
            for typed in &typed {
                budget.check(Limit::Rules, program.moves.len())?;
                match Call::read(typed, &mut text.states, subroutines)? {
                    Some(call) => program.calls.push(call),
                    None => program.add_move(typed, text, form, reader, budget)?,
                }
            }
            Ok(program)
        };
        // A direction that is missing is a slip, unless every move either writes or moves.
        let has_arrows = typed
            .iter()
            .any(|typed| matches!(typed.target, Target::Arrow(_)));
        let may_be_quadruples = !has_arrows && form.tapes.max(form.heads) == 1;
        read(false).or_else(|error| match may_be_quadruples.then(|| read(true)) {
            Some(Ok(program)) if program.moves_its_head() => Ok(program),
            _ => Err(error),
        })
    }

    fn moves_its_head(&self) -> bool {
        let mut actions = self.moves.iter().flat_map(|typed| &typed.actions);
        actions.any(|(_, _, shift)| *shift != Shift::Stay)
    }

    /// Every cell that the block mentions, but for the input alphabet.
    pub fn cells(&self) -> impl Iterator<Item = &CellText> {
        wildcard::cells_of(&self.moves).chain(&self.idle)
    }

    fn add_symbols(&mut self, form: &Form, reader: MoveReader) -> Result<()> {
        for list in &form.symbols {
            if form.tracks == 1 || !list.rest().contains('[') {
                let symbols = list.symbol_set()?.into_iter();
                self.idle.extend(symbols.map(|symbol| vec![symbol]));
            } else {
                self.idle.extend(list.set(|cursor| reader.cell(cursor))?);
            }
        }
        Ok(())
    }

    fn add_move(
        &mut self,
        typed: &MoveText,
        text: &mut MachineText,
        form: &Form,
        reader: MoveReader,
        budget: &Budget,
    ) -> Result<()> {
        let halts =
            |state: &StateId| text.accepting.contains(state) || form.rejecting.contains(state);
        let name = match typed.target {
            Target::Result(result) => result.whole(Cursor::state).ok(),
            _ => None,
        };
        let state = name.as_ref().and_then(|name| text.states.find(name));
        let says_halt = name.is_some_and(|name| name.text.eq_ignore_ascii_case("halt"));
        let is_no_move = match state {
            Some(state) => state == typed.from && halts(&state),
            None => says_halt || matches!(typed.target, Target::Nothing),
        };
        if is_no_move {
            self.idle
                .extend(reader.scanned(typed.label)?.into_iter().flatten());
        } else if let Some(to) = state.filter(halts) {
            // Nothing need be written on the way into a halting state.
            for reads in reader.scanned(typed.label)? {
                let stay = |read: CellText| (read.clone(), read, Shift::Stay);
                self.moves.push(TypedMove {
                    from: typed.from,
                    to,
                    actions: reads.into_iter().map(stay).collect(),
                    span: typed.span.clone(),
                });
            }
        } else {
            self.moves
                .extend(reader.read(typed, &mut text.states, budget)?);
        }
        Ok(())
    }

    /// Writes `<` and `>` for the end markers that the tuple of an LBA names.
    pub fn rename_markers(&mut self, text: &mut MachineText, form: &Form) {
        for (typed, own) in &form.markers {
            let marker = typed.symbol();
            if form.kind != TapeKind::Bounded {
                let message = format!(
                    "A `tm` puts no end marker on its tape, so {marker} is an ordinary symbol. \
                     Write it in each input, or use an `lba` block."
                );
                text.warnings
                    .push(Warning::new(message, Some(typed.span.clone())));
                continue;
            }
            let actions = self.moves.iter_mut().flat_map(|typed| &mut typed.actions);
            let cells = actions.flat_map(|(read, write, _)| [read, write]);
            let symbols = cells.chain(&mut self.idle).flatten();
            for symbol in symbols.filter(|symbol| **symbol == marker) {
                symbol.clone_from(own);
            }
            if let Some(alphabet) = &mut text.alphabet {
                let inputs = alphabet
                    .symbols()
                    .iter()
                    .filter(|symbol| **symbol != marker);
                *alphabet = inputs.cloned().collect();
            }
        }
    }

    /// Writes out the moves on `Σ`, `Γ` and the wildcard, and warns of a sign that looks like one.
    pub fn expand_wildcards(
        &mut self,
        body: &str,
        text: &mut MachineText,
        form: &Form,
        blank: &Symbol,
        budget: &Budget,
    ) -> Result<()> {
        let inputs = text.alphabet.iter().flat_map(|alphabet| alphabet.symbols());
        let inputs: BTreeSet<CellText> = inputs.map(|symbol| vec![symbol.clone()]).collect();
        let is_declared = |sign: &Symbol| {
            let mut lists = form.symbols.iter();
            sign == blank
                || form.wildcard.as_ref() == Some(sign)
                || inputs.contains(&vec![sign.clone()])
                || lists.any(|list| list.symbol_set().is_ok_and(|listed| listed.contains(sign)))
                || body.contains(&format!("'{sign}'"))
        };
        let mut signs = ["Σ", "Γ", "*"].map(Symbol::new).to_vec();
        signs.retain(|sign| wildcard::is_only_read(sign, &self.moves) && !is_declared(sign));

        for sign in &signs {
            let cells = match sign.as_str() {
                "Σ" if text.alphabet.is_some() => inputs.clone(),
                "Γ" if !form.symbols.is_empty() => self.tape_cells(&inputs, blank, sign, form),
                _ => {
                    text.warnings.push(self.taken_as_symbol(sign));
                    continue;
                }
            };
            self.expand(sign, &cells, false, budget)?;
        }
        if let Some(sign) = &form.wildcard {
            let cells = self.tape_cells(&inputs, blank, sign, form);
            self.expand(sign, &cells, true, budget)?;
        }
        Ok(())
    }

    fn expand(
        &mut self,
        sign: &Symbol,
        cells: &BTreeSet<CellText>,
        gives_way: bool,
        budget: &Budget,
    ) -> Result<()> {
        self.moves = wildcard::expand(mem::take(&mut self.moves), sign, cells, gives_way, budget)?;
        self.idle.retain(|cell| !cell.contains(sign));
        Ok(())
    }

    /// All that a cell may hold.
    fn tape_cells(
        &self,
        inputs: &BTreeSet<CellText>,
        blank: &Symbol,
        sign: &Symbol,
        form: &Form,
    ) -> BTreeSet<CellText> {
        let mut cells: BTreeSet<CellText> = self.cells().chain(inputs).cloned().collect();
        cells.insert(vec![blank.clone()]);
        for machine in self.calls.iter().map(|call| &call.machine) {
            let written = machine.symbols.ids().filter(|&id| id != machine.blank);
            cells.extend(written.map(|id| vec![machine.symbol(id).clone()]));
        }
        // The end markers of an LBA allow so few moves that they are best named.
        let is_marker = |symbol: &Symbol| matches!(symbol.as_str(), LEFT_END | RIGHT_END);
        let is_bounded = form.kind == TapeKind::Bounded;
        cells.retain(|cell| !(cell.contains(sign) || (is_bounded && cell.iter().any(is_marker))));
        cells
    }

    fn taken_as_symbol(&self, sign: &Symbol) -> Warning {
        let advice = match sign.as_str() {
            "Σ" => "To mean any input symbol, add an `alphabet` line",
            "Γ" => "To mean any symbol, list them all in a `tape alphabet` line",
            _ => "To mean any symbol that has no move of its own, add the line `wildcard *`",
        };
        let message = format!(
            "{sign} is read as a symbol, not as a wildcard. {advice}; if it is a symbol, write \
             '{sign}'."
        );
        let reads =
            |typed: &&TypedMove| typed.actions.iter().any(|(read, _, _)| read.contains(sign));
        let first = self.moves.iter().find(reads);
        Warning::new(message, first.map(|typed| typed.span.clone()))
    }
}

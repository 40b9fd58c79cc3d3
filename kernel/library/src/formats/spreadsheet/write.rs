//! Writes a machine as a transition table.

use std::any::Any;
use std::collections::BTreeMap;

use deltahat_core::finite::{Dfa, Nfa};
use deltahat_core::notation::{is_epsilon, quote};
use deltahat_core::pushdown::{Acceptance, Pda};
use deltahat_core::transducer::{Mealy, Moore};
use deltahat_core::turing::{TapeKind, Tm};
use deltahat_core::{
    Alphabet, Budget, Error, Limit, Parsed, Result, StateId, StateNames, Symbol, SymbolId,
};
use deltahat_lang::Value;
use deltahat_lang::kind::FileForm;

use super::find::NOTES;

/// Names that would be taken for something else in a sheet.
const RESERVED: [&str; 10] = [
    "start",
    "initial",
    "accept",
    "accepting",
    "final",
    "state",
    "states",
    "delta",
    "out",
    "output",
];

/// A name as it reads back. A quote in front also keeps a spreadsheet from taking it for a formula.
fn spelled(name: &str) -> String {
    let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric()) && !is_epsilon(name);
    if is_plain
        && !RESERVED
            .iter()
            .chain(&NOTES)
            .any(|word| word.eq_ignore_ascii_case(name))
    {
        name.to_owned()
    } else {
        quote(name)
    }
}

fn list(symbols: &[Symbol], separator: &str) -> String {
    let spell = |symbol: &Symbol| {
        if symbol.is_long() {
            quote(symbol.as_str())
        } else {
            spelled(symbol.as_str())
        }
    };
    if symbols.is_empty() {
        "ε".into()
    } else {
        symbols
            .iter()
            .map(spell)
            .collect::<Vec<_>>()
            .join(separator)
    }
}

fn headings(alphabet: &Alphabet) -> Vec<String> {
    alphabet
        .symbols()
        .iter()
        .map(|symbol| spelled(symbol.as_str()))
        .collect()
}

fn set(members: Vec<String>) -> String {
    if members.is_empty() {
        String::new()
    } else {
        format!("{{{}}}", members.join(", "))
    }
}

pub struct Table<'a> {
    out: csv::Writer<Vec<u8>>,
    budget: &'a Budget,
}

/// A machine that has a transition table.
pub trait Tabled: Any + Send + Sync {
    fn tabulate(&self, table: &mut Table) -> Result<()>;
}

/// The `.csv` and `.tsv` files of a kind whose values are of the type `T`.
pub const fn form<T: Tabled>() -> FileForm {
    FileForm {
        extensions: &["csv", "tsv"],
        write: write::<T>,
    }
}

pub fn no_table_for(value: &Value) -> Error {
    Error::new(format!("a {} has no transition table", value.kind()))
        .with_hint("convert it to a machine, or save it as .dh")
}

/// The text has a byte-order mark, without which Excel does not read UTF-8.
fn write<T: Tabled>(value: &Value, extension: &str, budget: &Budget) -> Result<Parsed<String>> {
    let machine = value.get::<T>().ok_or_else(|| no_table_for(value))?;
    let delimiter = if extension == "tsv" { b'\t' } else { b',' };
    let out = csv::WriterBuilder::new()
        .delimiter(delimiter)
        .flexible(true)
        .from_writer("\u{feff}".into());
    let mut table = Table { out, budget };
    table.row([value.kind().to_string()])?;
    machine.tabulate(&mut table)?;
    let bytes = table
        .out
        .into_inner()
        .map_err(|error| Error::new(error.to_string()))?;
    Ok(Parsed {
        value: String::from_utf8_lossy(&bytes).into_owned(),
        warnings: Vec::new(),
    })
}

impl Tabled for Dfa {
    fn tabulate(&self, table: &mut Table) -> Result<()> {
        let cell = |state, column| {
            let to = self.next(state, SymbolId::new(column))?;
            Some(spelled(self.states().get(to)))
        };
        let is_final = |state| self.is_accepting(state);
        table.body(
            self.states(),
            self.start(),
            is_final,
            headings(self.alphabet()),
            cell,
        )
    }
}

impl Tabled for Nfa {
    fn tabulate(&self, table: &mut Table) -> Result<()> {
        let mut columns = headings(self.alphabet());
        if self.edges().iter().any(|edge| edge.symbol.is_none()) {
            columns.push("ε".into());
        }
        let cell = |state, column| {
            let symbol = (column < self.alphabet().len()).then(|| SymbolId::new(column));
            let targets = self
                .next(state, symbol)
                .map(|to| spelled(self.states().get(to)));
            Some(set(targets.collect()))
        };
        let is_final = |state| self.is_accepting(state);
        table.body(self.states(), self.start(), is_final, columns, cell)
    }
}

impl Tabled for Mealy {
    fn tabulate(&self, table: &mut Table) -> Result<()> {
        let cell = |state, column| {
            let (to, output) = self.next(state, SymbolId::new(column))?;
            Some(format!(
                "{} / {}",
                spelled(self.states().get(to)),
                list(output, " ")
            ))
        };
        table.body(
            self.states(),
            self.start(),
            |_| false,
            headings(self.alphabet()),
            cell,
        )
    }
}

impl Tabled for Moore {
    fn tabulate(&self, table: &mut Table) -> Result<()> {
        let mut columns = headings(self.alphabet());
        columns.push("out".into());
        let cell = |state, column| {
            if column == self.alphabet().len() {
                return Some(list(self.output(state), " "));
            }
            let to = self.next(state, SymbolId::new(column))?;
            Some(spelled(self.states().get(to)))
        };
        table.body(self.states(), self.start(), |_| false, columns, cell)
    }
}

impl Tabled for Pda {
    fn tabulate(&self, table: &mut Table) -> Result<()> {
        table.pushdown(self)
    }
}

impl Tabled for Tm {
    fn tabulate(&self, table: &mut Table) -> Result<()> {
        table.turing(self)
    }
}

/// For each heading, and then each state, the moves in its cell.
type Cells = BTreeMap<String, BTreeMap<StateId, Vec<String>>>;

impl Table<'_> {
    fn row(&mut self, cells: impl IntoIterator<Item = String>) -> Result<()> {
        self.budget
            .check(Limit::FileSize, self.out.get_ref().len())?;
        self.out
            .write_record(cells)
            .map_err(|error| Error::new(error.to_string()))
    }

    fn body(
        &mut self,
        states: &StateNames,
        start: StateId,
        is_final: impl Fn(StateId) -> bool,
        columns: Vec<String>,
        cell: impl Fn(StateId, usize) -> Option<String>,
    ) -> Result<()> {
        let width = columns.len();
        if width == 0 {
            return Err(
                Error::new("this machine reads no symbols, so its table has no columns")
                    .with_hint("save it as .dh"),
            );
        }
        self.row(["δ".to_owned()].into_iter().chain(columns))?;
        for state in states.ids() {
            let marks = [(state == start, "→"), (is_final(state), "*")]
                .map(|(has, mark)| if has { mark } else { "" })
                .concat();
            let cells = (0..width).map(|column| cell(state, column).unwrap_or_default());
            self.row(
                [marks + &spelled(states.get(state))]
                    .into_iter()
                    .chain(cells),
            )?;
        }
        Ok(())
    }

    fn grouped(
        &mut self,
        states: &StateNames,
        start: StateId,
        is_final: impl Fn(StateId) -> bool,
        cells: &Cells,
    ) -> Result<()> {
        let columns: Vec<_> = cells.values().collect();
        let cell = |state, column: usize| {
            columns[column].get(&state).map(|moves| {
                if moves.len() == 1 {
                    moves.concat()
                } else {
                    set(moves.clone())
                }
            })
        };
        self.body(
            states,
            start,
            is_final,
            cells.keys().cloned().collect(),
            cell,
        )
    }

    fn declare(&mut self, directive: &str, symbols: &[Symbol]) -> Result<()> {
        if symbols.is_empty() {
            Ok(())
        } else {
            self.row([format!("{directive} {}", list(symbols, ", "))])
        }
    }

    fn pushdown(&mut self, pda: &Pda) -> Result<()> {
        self.declare("alphabet", pda.alphabet().symbols())?;
        self.declare("stack alphabet", pda.stack_alphabet().symbols())?;
        self.declare("stack", pda.bottom().map_or(&[], std::slice::from_ref))?;
        if *pda.acceptance() == Acceptance::EmptyStack {
            self.row(["accept by empty stack".to_owned()])?;
        }
        let mut cells = Cells::new();
        for step in pda.moves() {
            let column = cells
                .entry(format!(
                    "{}, {}",
                    list(step.read.as_slice(), ""),
                    list(&step.pop, " ")
                ))
                .or_default();
            column.entry(step.from).or_default().push(format!(
                "({}, {})",
                spelled(pda.states().get(step.to)),
                list(&step.push, " ")
            ));
        }
        self.grouped(
            pda.states(),
            pda.start(),
            |state| pda.is_accepting(state),
            &cells,
        )
    }

    fn turing(&mut self, tm: &Tm) -> Result<()> {
        if tm.heads() > 1
            || tm.tracks() > 1
            || !matches!(tm.tape_kind(), TapeKind::TwoWay | TapeKind::Bounded)
        {
            return Err(Error::new(
                "only a Turing machine with one two-way tape, one head and one track is saved as \
                 a table",
            )
            .with_hint("save it as .dh or .json"));
        }
        self.declare("blank", std::slice::from_ref(tm.symbol(tm.blank())))?;
        self.declare(
            "alphabet",
            if tm.declares_alphabet() {
                tm.alphabet().symbols()
            } else {
                &[]
            },
        )?;
        for state in tm.states().ids().filter(|&state| tm.is_rejecting(state)) {
            self.row([format!("reject {}", spelled(tm.states().get(state)))])?;
        }
        let symbol = |id| spelled(tm.symbol(id).as_str());
        let mut cells: Cells = tm
            .tape_alphabet()
            .ids()
            .map(|id| (symbol(id), BTreeMap::new()))
            .collect();
        for step in tm.transitions() {
            let action = step.actions[0];
            let to = spelled(tm.states().get(step.to));
            let moves = cells
                .entry(symbol(action.read))
                .or_default()
                .entry(step.from)
                .or_default();
            moves.push(format!(
                "({to}, {}, {})",
                symbol(action.write),
                action.shift.letter()
            ));
        }
        self.grouped(
            tm.states(),
            tm.start(),
            |state| tm.is_accepting(state),
            &cells,
        )
    }
}

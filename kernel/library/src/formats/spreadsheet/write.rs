//! Writes a machine as a transition table.

use std::collections::BTreeMap;

use deltahat_core::finite::{Dfa, Nfa};
use deltahat_core::notation::{is_epsilon, quote};
use deltahat_core::pushdown::{Acceptance, Pda};
use deltahat_core::transducer::{Mealy, Moore};
use deltahat_core::turing::{TapeKind, Tm};
use deltahat_core::{
    Alphabet, Budget, Error, Limit, Result, StateId, StateNames, Symbol, SymbolId, Word,
};
use deltahat_lang::Value;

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

struct Table<'a> {
    out: csv::Writer<Vec<u8>>,
    budget: &'a Budget,
}

/// The text has a byte-order mark, without which Excel does not read UTF-8.
pub fn write(value: &Value, delimiter: u8, budget: &Budget) -> Result<String> {
    let out = csv::WriterBuilder::new()
        .delimiter(delimiter)
        .flexible(true)
        .from_writer("\u{feff}".into());
    let mut table = Table { out, budget };
    table.row([value.kind().to_string()])?;
    if let Some(dfa) = value.get::<Dfa>() {
        let cell = |state, column| {
            dfa.next(state, SymbolId::new(column))
                .map(|to| spelled(dfa.states().get(to)))
        };
        table.body(
            dfa.states(),
            dfa.start(),
            |state| dfa.is_accepting(state),
            headings(dfa.alphabet()),
            cell,
        )?;
    } else if let Some(nfa) = value.get::<Nfa>() {
        let mut columns = headings(nfa.alphabet());
        let symbols = nfa.alphabet().len();
        columns.extend(
            nfa.edges()
                .iter()
                .any(|edge| edge.symbol.is_none())
                .then(|| "ε".into()),
        );
        let targets =
            |state, column| nfa.next(state, (column < symbols).then(|| SymbolId::new(column)));
        let cell = |state, column| {
            Some(set(targets(state, column)
                .map(|to| spelled(nfa.states().get(to)))
                .collect()))
        };
        table.body(
            nfa.states(),
            nfa.start(),
            |state| nfa.is_accepting(state),
            columns,
            cell,
        )?;
    } else if let Some(mealy) = value.get::<Mealy>() {
        let spell = |(to, output): (StateId, &Word)| {
            format!(
                "{} / {}",
                spelled(mealy.states().get(to)),
                list(output, " ")
            )
        };
        let cell = |state, column| mealy.next(state, SymbolId::new(column)).map(spell);
        table.body(
            mealy.states(),
            mealy.start(),
            |_| false,
            headings(mealy.alphabet()),
            cell,
        )?;
    } else if let Some(moore) = value.get::<Moore>() {
        let cell = |state, column| match column < moore.alphabet().len() {
            true => moore
                .next(state, SymbolId::new(column))
                .map(|to| spelled(moore.states().get(to))),
            false => Some(list(moore.output(state), " ")),
        };
        table.body(
            moore.states(),
            moore.start(),
            |_| false,
            [headings(moore.alphabet()), vec!["out".into()]].concat(),
            cell,
        )?;
    } else if let Some(pda) = value.get::<Pda>() {
        table.pushdown(&pda)?;
    } else if let Some(tm) = value.get::<Tm>() {
        table.turing(&tm)?;
    } else {
        return Err(
            Error::new(format!("a {} has no transition table", value.kind()))
                .with_hint("convert it to a machine, or save it as .dh"),
        );
    }
    let bytes = table
        .out
        .into_inner()
        .map_err(|error| Error::new(error.to_string()))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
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

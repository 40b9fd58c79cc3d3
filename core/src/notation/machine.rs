//! What the text of every kind of machine has in common.
//!
//! [`MachineText::read`] sorts the parts of a block into directives, equations, arrows and table
//! rows. A kind of machine then reads only its own directives, labels and results.

use std::collections::HashSet;

use super::sorting::{Draft, DraftTarget, Sorted, sort, words};
use super::syntax::{ACCEPT, ALPHABET, START, STATES};
use super::table::{self, Table};
use super::{Cursor, Directive, Name, StateTable, Syntax};
use crate::{Alphabet, Budget, Error, Limit, Result, Span, StateId, Symbol, Warning};

/// An equation, an arrow or a table cell.
#[derive(Clone, Debug)]
pub(crate) struct MoveText<'a> {
    pub from: StateId,
    /// Of an arrow, all that follows the `:`. Of an equation, the arguments after the state. Of a
    /// cell, the heading of its column.
    pub label: Cursor<'a>,
    pub target: Target<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Target<'a> {
    /// The state at the head of an arrow.
    Arrow(StateId),
    /// The right side of an equation, or a cell.
    Result(Cursor<'a>),
    /// `-`, `∅` or an empty cell: no move, though the label's symbols belong to the alphabet.
    Nothing,
}

/// A block, read as far as is possible without knowing the kind of machine.
///
/// States are numbered in this order: the `states` line, those that moves leave, the start state,
/// the final states, and the rest as they are met.
#[derive(Debug)]
pub(crate) struct MachineText<'a> {
    pub states: StateTable,
    pub start: StateId,
    pub accepting: Vec<StateId>,
    /// The first `accept` line or `*`, if there is any.
    pub accept_span: Option<Span>,
    /// What the `alphabet` line declares.
    pub alphabet: Option<Alphabet>,
    pub directives: Vec<Directive<'a>>,
    pub moves: Vec<MoveText<'a>>,
    /// The cells under one of [`Syntax::state_columns`].
    pub state_cells: Vec<(StateId, Cursor<'a>)>,
    pub warnings: Vec<Warning>,
    /// With a table, how many states have a row or are named by a common directive.
    introduced: Option<usize>,
}

impl<'a> MachineText<'a> {
    pub fn read(block: &'a str, syntax: &Syntax, budget: &Budget) -> Result<Self> {
        let sorted = sort(block, syntax, budget)?;
        let mut text = MachineText {
            states: StateTable::default(),
            start: StateId::new(0),
            accepting: Vec::new(),
            accept_span: None,
            alphabet: None,
            directives: Vec::new(),
            moves: Vec::new(),
            state_cells: Vec::new(),
            warnings: Vec::new(),
            introduced: None,
        };
        let table = read_table(&sorted, syntax, &mut text.warnings, budget)?;
        let rows = table.as_ref().map_or(&[][..], |table| &table.rows);
        let mut sources: Vec<&Name> = rows.iter().map(|row| &row.state).collect();
        sources.extend(sorted.drafts.iter().map(|draft| &draft.from));
        let mut set_names = StateTable::default();
        if syntax.braces_name_states {
            set_names = states_named_by_sets(&sorted, rows, &sources)?;
        }

        // The order of these steps is the order in which states are numbered.
        text.declare_states(&sorted, &mut set_names)?;
        for name in &sources {
            budget.check(Limit::States, text.states.len())?;
            text.states.define(name)?;
        }
        let starts = start_names(&sorted, rows, &set_names)?;
        text.set_start(&starts, table.is_some(), sources.first().copied(), block)?;
        text.set_accepting(&sorted, rows, &set_names)?;
        text.alphabet = declared_alphabet(&sorted)?;
        text.directives = sorted.with_keyword(syntax.directives).copied().collect();
        if let Some(table) = &table {
            text.introduced = Some(text.states.len());
            text.add_table(table, syntax, budget)?;
        }
        for draft in sorted.drafts {
            budget.tick()?;
            text.add_draft(draft, syntax)?;
        }
        Ok(text)
    }

    /// Fails if there is an `alphabet` line and `symbol`, typed at `span`, is not in it.
    pub fn check_symbol(&self, symbol: &Symbol, span: Span) -> Result<()> {
        match &self.alphabet {
            Some(alphabet) if !alphabet.contains(symbol) => Err(Error::new(format!(
                "the symbol {symbol} is not in the alphabet {alphabet}"
            ))
            .at(span)
            .with_hint("check its spelling, or add it to the `alphabet` line")),
            _ => Ok(()),
        }
    }

    /// The warnings. Call it last, once every move's states have been read.
    pub fn into_warnings(mut self) -> Vec<Warning> {
        const MOST_OF_A_SORT: usize = 10;
        self.warnings
            .extend(self.states.unused().take(MOST_OF_A_SORT));
        let directed: HashSet<&str> = self
            .directives
            .iter()
            .flat_map(|directive| words(&directive.value))
            .collect();
        let rowless = (self.introduced.unwrap_or(usize::MAX)..self.states.len()).map(StateId::new);
        for state in rowless
            .filter(|&state| !directed.contains(self.states.name(state)))
            .take(MOST_OF_A_SORT)
        {
            let message = format!(
                "The state {} has no row, so no move leaves it. Check its spelling.",
                self.states.name(state)
            );
            self.warnings
                .push(Warning::new(message, Some(self.states.span(state))));
        }
        self.warnings
    }

    /// Reads the `states` lines. If there is one, no other state may be named.
    fn declare_states(&mut self, sorted: &Sorted, set_names: &mut StateTable) -> Result<()> {
        for directive in sorted.with_keyword(&STATES) {
            for name in state_list(directive.value, set_names)? {
                self.states.define(&name)?;
                if is_set(&name) {
                    set_names.id(&name)?;
                }
            }
        }
        if sorted.with_keyword(&STATES).next().is_some() {
            self.states.close();
        }
        Ok(())
    }

    fn set_accepting(
        &mut self,
        sorted: &Sorted,
        rows: &[table::Row],
        set_names: &StateTable,
    ) -> Result<()> {
        let starred = rows.iter().filter(|row| row.is_final);
        let mut finals: Vec<Name> = starred.map(|row| row.state.clone()).collect();
        self.accept_span = match sorted.with_keyword(&ACCEPT).next() {
            Some(directive) => Some(directive.whole.span()),
            None => finals.first().map(|name| name.span.clone()),
        };
        for directive in sorted.with_keyword(&ACCEPT) {
            finals.extend(state_list(directive.value, set_names)?);
        }
        for name in &finals {
            self.accepting.push(self.states.mention(name)?);
        }
        self.accepting.sort_unstable();
        self.accepting.dedup();
        Ok(())
    }

    fn add_draft(&mut self, draft: Draft<'a>, syntax: &Syntax) -> Result<()> {
        let target = match draft.to {
            DraftTarget::Arrow(name) => Target::Arrow(self.states.id(&name)?),
            DraftTarget::Result(result) => self.target(result, syntax),
        };
        self.moves.push(MoveText {
            from: self.states.id(&draft.from)?,
            label: draft.label,
            target,
            span: draft.span,
        });
        Ok(())
    }

    fn set_start(
        &mut self,
        starts: &[Name],
        is_table: bool,
        first: Option<&Name>,
        block: &str,
    ) -> Result<()> {
        let Some(start) = starts.first() else {
            let name = first.map_or("q0", |name| &name.text);
            let hint = if is_table {
                format!("mark its row: -> {name}")
            } else {
                format!("add a line: start {name}")
            };
            let span = first.map_or(0..block.len(), |name| name.span.clone());
            return Err(Error::new("the machine has no start state")
                .at(span)
                .with_hint(hint));
        };
        let alone = first.is_none();
        self.start = if alone {
            self.states.id(start)?
        } else {
            self.states.mention(start)?
        };
        match starts
            .iter()
            .find(|other| self.states.find(other) != Some(self.start))
        {
            Some(other) => Err(Error::new(format!(
                "there are two start states, {} and {}",
                start.text, other.text
            ))
            .at(other.span.clone())
            .with_hint(
                "a machine has one; where ε-moves are allowed, add a new state with an ε-move to \
                 each",
            )),
            None => Ok(()),
        }
    }

    fn add_table(&mut self, table: &Table<'a>, syntax: &Syntax, budget: &Budget) -> Result<()> {
        let about_state = |column: &Cursor| {
            syntax
                .state_columns
                .iter()
                .any(|c| c.eq_ignore_ascii_case(column.rest()))
        };
        let state_column = table.columns.iter().rposition(about_state);
        let mut seen = HashSet::new();
        for row in &table.rows {
            let from = self.states.id(&row.state)?;
            if !seen.insert(from) {
                let message = format!("the state {} has two rows", row.state.text);
                return Err(Error::new(message)
                    .at(row.state.span.clone())
                    .with_hint("give each state one row"));
            }
            for (index, (&label, &cell)) in table.columns.iter().zip(&row.cells).enumerate() {
                budget.tick()?;
                if state_column == Some(index) {
                    self.state_cells.push((from, cell));
                } else {
                    self.moves.push(MoveText {
                        from,
                        label,
                        target: self.target(cell, syntax),
                        span: cell.span(),
                    });
                }
            }
        }
        Ok(())
    }

    /// `∅` is no move, unless it is the dead state of a subset construction.
    fn target(&self, result: Cursor<'a>, syntax: &Syntax) -> Target<'a> {
        let is_state = || {
            let mut ahead = result;
            ahead
                .state()
                .is_ok_and(|name| is_set(&name) && self.states.find(&name).is_some())
        };
        if result.is_nothing() && !(syntax.braces_name_states && is_state()) {
            Target::Nothing
        } else {
            Target::Result(result)
        }
    }
}

/// The table, if the block has one. A line that is nothing else and cannot be part of one is an
/// error.
fn read_table<'a>(
    sorted: &Sorted<'a>,
    syntax: &Syntax,
    warnings: &mut Vec<Warning>,
    budget: &Budget,
) -> Result<Option<Table<'a>>> {
    let Some((heading, rows)) = sorted.table_lines.split_first() else {
        return Ok(None);
    };
    if rows.is_empty() || !sorted.drafts.is_empty() {
        return Err(not_understood(heading, syntax, !rows.is_empty()));
    }
    if table::is_marked(heading) {
        return Err(heading
            .error("the table has no heading")
            .with_hint("its first line lists the symbols, one for each column"));
    }
    table::read(*heading, rows, warnings, budget).map(Some)
}

/// The states whose names look like sets. `accept {p,q}` lists two states, unless one of these
/// goes by that name.
fn states_named_by_sets(
    sorted: &Sorted,
    rows: &[table::Row],
    sources: &[&Name],
) -> Result<StateTable> {
    let mut names = sources.to_vec();
    let mut unread: Vec<Cursor> = rows.iter().flat_map(|row| &row.cells).copied().collect();
    for draft in &sorted.drafts {
        match &draft.to {
            DraftTarget::Arrow(name) => names.push(name),
            DraftTarget::Result(result) => unread.push(*result),
        }
    }
    unread.extend(sorted.with_keyword(&START).map(|start| start.value));

    let mut set_names = StateTable::default();
    for name in names {
        if is_set(name) {
            set_names.id(name)?;
        }
    }
    for mut text in unread {
        if text.rest().starts_with('{')
            && !text.is_nothing()
            && let Ok(name) = text.state()
        {
            set_names.id(&name)?;
        }
    }
    Ok(set_names)
}

/// The states that a directive lists, with or without braces.
fn state_list(value: Cursor, set_names: &StateTable) -> Result<Vec<Name>> {
    match value.list(Cursor::state) {
        Ok(names) if names.len() > 1 || set_names.find(&names[0]).is_some() => Ok(names),
        _ if value.is_nothing() => Ok(Vec::new()),
        _ => value.set(Cursor::state),
    }
}

/// Every state that is said to be the start, by an arrow at its row or by a directive.
fn start_names(sorted: &Sorted, rows: &[table::Row], set_names: &StateTable) -> Result<Vec<Name>> {
    let marked = rows.iter().filter(|row| row.is_start);
    let mut starts: Vec<Name> = marked.map(|row| row.state.clone()).collect();
    for directive in sorted.with_keyword(&START) {
        let listed = state_list(directive.value, set_names)?;
        if listed.is_empty() {
            let error = directive.whole.error("`start` names no state");
            return Err(error.with_hint("write it as `start q0`"));
        }
        starts.extend(listed);
    }
    Ok(starts)
}

/// The symbols of all the `alphabet` lines, if there is any.
fn declared_alphabet(sorted: &Sorted) -> Result<Option<Alphabet>> {
    if sorted.with_keyword(&ALPHABET).next().is_none() {
        return Ok(None);
    }
    let mut symbols = Vec::new();
    for directive in sorted.with_keyword(&ALPHABET) {
        symbols.extend(directive.value.set(Cursor::symbol)?);
    }
    Ok(Some(symbols.into_iter().collect()))
}

fn is_set(name: &Name) -> bool {
    name.text.starts_with('{') || super::is_empty_set(&name.text)
}

fn not_understood(part: &Cursor, syntax: &Syntax, may_be_table: bool) -> Error {
    let own: String = syntax
        .directives
        .iter()
        .map(|keyword| format!(", {keyword}"))
        .collect();
    let table = if may_be_table {
        "; a table cannot be mixed with equations or arrows"
    } else {
        ""
    };
    part.error("this is not a directive or a move")
        .with_hint(format!(
            "a move looks like {}, and the directives are start, accept, alphabet, \
             states{own}{table}",
            syntax.example
        ))
}

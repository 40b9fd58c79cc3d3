//! What the text of every kind of machine has in common.
//!
//! [`MachineText::read`] sorts the parts of a block into directives, equations, arrows and table
//! rows. A kind of machine then reads only its own directives, labels and results.

use std::collections::HashSet;

use super::drafts::{Draft, DraftTarget, Effect};
use super::rows::Row;
use super::sorting::{Sorted, sort};
use super::spellings::{has_subscript, respellings};
use super::syntax::{ACCEPT, ALPHABET, Family, START, STATES, is_common};
use super::table::{self, Table};
use super::vocabulary::{tokens, words};
use super::{Cursor, Directive, Name, StateTable, Syntax, layouts};
use crate::layout::Layout;
use crate::{Alphabet, Budget, Error, Limit, Result, Span, StateId, StateNames, Symbol, Warning};

/// An equation, an arrow or a table cell.
#[derive(Clone, Debug)]
pub(crate) struct MoveText<'a> {
    pub from: StateId,
    /// Of an arrow, all that follows the `:`. Of an equation, the arguments after the state. Of a
    /// cell, the heading of its column.
    pub label: Cursor<'a>,
    pub target: Target<'a>,
    /// The other fields of a quintuple, or the output in a column of its own.
    pub effect: Option<Effect<'a>>,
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
    /// The further start states of an NFA.
    pub other_starts: Vec<StateId>,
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
    layout_lines: Vec<Cursor<'a>>,
}

impl<'a> MachineText<'a> {
    pub fn read(block: &'a str, syntax: &Syntax, budget: &Budget) -> Result<Self> {
        let sorted = sort(block, syntax, budget)?;
        let mut text = MachineText {
            states: StateTable::default(),
            start: StateId::new(0),
            other_starts: Vec::new(),
            accepting: Vec::new(),
            accept_span: None,
            alphabet: None,
            directives: Vec::new(),
            moves: Vec::new(),
            state_cells: Vec::new(),
            warnings: Vec::new(),
            introduced: None,
            layout_lines: sorted.layout_lines.clone(),
        };
        let table = read_table(&sorted, syntax, &mut text.warnings, budget)?;
        let rows = table.as_ref().map_or(&[][..], |table| &table.rows);
        let mut sources: Vec<&Name> = rows.iter().map(|row| &row.state).collect();
        sources.extend(sorted.drafts.iter().map(|draft| &draft.from));
        let mut set_names = StateTable::default();
        if syntax.braces_name_states {
            set_names = states_named_by_sets(&sorted, rows, &sources)?;
        }

        if has_subscript(block) {
            let directives = sorted
                .directives
                .iter()
                .map(|directive| directive.value.rest());
            let moved = states_in_moves(&sorted, rows, &sources, syntax);
            text.states.respell(respellings(directives, moved));
        }

        // The order of these steps is the order in which states are numbered.
        text.declare_states(&sorted, &mut set_names)?;
        for name in &sources {
            budget.check(Limit::States, text.states.len())?;
            text.states.define(name)?;
        }
        let mut starts = start_names(&sorted, rows, &set_names)?;
        if starts.is_empty() {
            starts.push(
                text.first_row(rows, syntax)
                    .ok_or_else(|| no_start(sources.first().copied(), table.is_some(), block))?,
            );
        }
        text.set_starts(&starts, sources.is_empty(), syntax)?;
        text.set_accepting(&sorted, rows, &set_names)?;
        text.alphabet = declared_alphabet(&sorted)?;
        text.directives = sorted.directives.clone();
        text.directives
            .retain(|directive| !is_common(directive.keyword));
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

    /// What the `layout` lines say. Call it once every move's states have been read.
    pub fn layout(&self) -> Result<Layout> {
        layouts::read(&self.layout_lines, &self.states)
    }

    /// The names of the states, with their [`layout`](Self::layout).
    pub fn names(&self) -> Result<StateNames> {
        Ok(self.states.names().with_layout(self.layout()?))
    }

    /// The warnings. Call it last, once every move's states have been read.
    pub fn into_warnings(mut self) -> Vec<Warning> {
        const MOST_OF_A_SORT: usize = 10;
        self.warnings
            .extend(self.states.unused().take(MOST_OF_A_SORT));
        self.warnings.extend(self.states.look_alike());
        let directed: HashSet<&str> = self
            .directives
            .iter()
            .flat_map(|directive| words(directive.value.rest()))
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
        rows: &[Row],
        set_names: &StateTable,
    ) -> Result<()> {
        let starred = rows.iter().filter(|row| row.is_final);
        let mut finals: Vec<Name> = starred.map(|row| row.state.clone()).collect();
        self.accept_span = match sorted.with_keyword(&ACCEPT).next() {
            Some(directive) => Some(directive.whole.span()),
            None => finals.first().map(|name| name.span.clone()),
        };
        for directive in sorted.with_keyword(&ACCEPT) {
            let listed = state_list(directive.value, set_names)?;
            // `{∅}` is a slip for `∅`, unless that is a state.
            if !matches!(&listed[..], [only] if self.is_no_state(only)) {
                finals.extend(listed);
            }
        }
        let accepts_otherwise = sorted.with_keyword(&["accept by"]).next().is_some();
        if let Some(name) = sorted.undefined_finals
            && self.accept_span.is_none()
            && !accepts_otherwise
        {
            let hint = format!("add a line such as {} = {{q1}}", name.rest());
            return Err(name.error("the final states are not given").with_hint(hint));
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
            effect: draft.effect,
            span: draft.span,
        });
        Ok(())
    }

    /// The first row as the start state, for the kinds of machine that books minimise and convert
    /// without naming one.
    fn first_row(&mut self, rows: &[Row], syntax: &Syntax) -> Option<Name> {
        let may_lack_start = matches!(syntax.family, Family::Dfa | Family::Moore | Family::Mealy);
        let name = &rows.first().filter(|_| may_lack_start)?.state;
        let message = format!(
            "No row is marked as the start, so the first, {0}, is taken. Runs begin there, and \
             `minimize` drops the states that it cannot reach. To choose, mark a row: -> {0}",
            name.text
        );
        self.warnings
            .push(Warning::new(message, Some(name.span.clone())));
        Some(name.clone())
    }

    fn set_starts(&mut self, starts: &[Name], has_no_moves: bool, syntax: &Syntax) -> Result<()> {
        let start = &starts[0];
        self.start = if has_no_moves {
            self.states.id(start)?
        } else {
            self.states.mention(start)?
        };
        for other in &starts[1..] {
            if self.states.find(other) == Some(self.start) {
                continue;
            }
            if syntax.family != Family::Nfa {
                let message = format!(
                    "there are two start states, {} and {}",
                    start.text, other.text
                );
                let error = Error::new(message).at(other.span.clone());
                return Err(error.with_hint("keep one; only an `nfa` may have several"));
            }
            self.other_starts.push(self.states.mention(other)?);
        }
        Ok(())
    }

    /// Whether `name` is the empty set, and no state goes by that name.
    pub fn is_no_state(&self, name: &Name) -> bool {
        !name.quoted && super::is_empty_set(&name.text) && self.states.find(name).is_none()
    }

    fn add_table(&mut self, table: &Table<'a>, syntax: &Syntax, budget: &Budget) -> Result<()> {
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
                if table.state_column == Some(index) {
                    self.state_cells.push((from, cell));
                } else {
                    self.moves.push(MoveText {
                        from,
                        label,
                        target: self.target(cell, syntax),
                        effect: row.outputs.get(index).map(|&output| Effect {
                            write: Some(output),
                            shift: None,
                        }),
                        span: cell.span(),
                    });
                }
            }
        }
        Ok(())
    }

    /// `∅` and `{∅}` are no move, unless they name the dead state of a subset construction.
    fn target(&self, result: Cursor<'a>, syntax: &Syntax) -> Target<'a> {
        let is_state = |mut text: Cursor| {
            text.state()
                .is_ok_and(|name| is_set(&name) && self.states.find(&name).is_some())
        };
        let is_nothing = match result.inside('{', '}') {
            Some(inside) if super::is_empty_set(inside.rest()) => {
                !is_state(result) && !is_state(inside)
            }
            _ => result.is_nothing() && !(syntax.braces_name_states && is_state(result)),
        };
        if is_nothing {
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
    let mut alphabets = sorted.with_keyword(&ALPHABET);
    let context = table::Context {
        syntax,
        start: sorted
            .with_keyword(&START)
            .next()
            .map(|start| start.value.rest()),
        has_accept_line: sorted.with_keyword(&ACCEPT).next().is_some(),
        has_equals_in_symbols: alphabets.any(|line| line.value.rest().contains('=')),
    };
    table::read(&sorted.table_lines, &context, warnings, budget).map(Some)
}

/// The names that moves leave or lead to, as far as they show before the moves are read.
fn states_in_moves<'t>(
    sorted: &'t Sorted,
    rows: &'t [Row],
    sources: &[&'t Name],
    syntax: &Syntax,
) -> Vec<&'t str> {
    let mut names: Vec<&str> = sources.iter().map(|name| name.text.as_str()).collect();
    let mut results: Vec<&Cursor> = rows.iter().flat_map(|row| &row.cells).collect();
    for draft in &sorted.drafts {
        match &draft.to {
            DraftTarget::Arrow(name) => names.push(&name.text),
            DraftTarget::Result(result) => results.push(result),
        }
    }
    let per_result = if syntax.family == Family::Nfa {
        usize::MAX
    } else {
        1
    };
    for result in results {
        names.extend(tokens(result.rest()).take(per_result));
    }
    names
}

/// The states whose names look like sets. `accept {p,q}` lists two states, unless one of these
/// goes by that name.
fn states_named_by_sets(sorted: &Sorted, rows: &[Row], sources: &[&Name]) -> Result<StateTable> {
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
    match value.names(Cursor::state) {
        Ok(names) if names.len() > 1 || set_names.find(&names[0]).is_some() => Ok(names),
        _ if value.is_nothing() => Ok(Vec::new()),
        _ => value.name_set(Cursor::state),
    }
}

/// Every state that is said to be the start, by an arrow at its row or by a directive.
fn start_names(sorted: &Sorted, rows: &[Row], set_names: &StateTable) -> Result<Vec<Name>> {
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
        symbols.extend(directive.value.symbol_set()?);
    }
    Ok(Some(symbols.into_iter().collect()))
}

fn no_start(first: Option<&Name>, is_table: bool, block: &str) -> Error {
    let name = first.map_or("q0", |name| &name.text);
    let hint = if is_table {
        format!("mark its row: -> {name}")
    } else {
        format!("add a line: start {name}")
    };
    let span = first.map_or(0..block.len(), |name| name.span.clone());
    Error::new("the machine has no start state")
        .at(span)
        .with_hint(hint)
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

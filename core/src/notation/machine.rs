//! What the text of every kind of machine has in common.
//!
//! [`MachineText::read`] sorts the parts of a block into directives, equations, arrows and table
//! rows. A kind of machine then reads only its own directives, labels and results.

use std::collections::HashSet;

use super::parts::{self, unquoted};
use super::{Cursor, Name, StateTable, table};
use crate::{Alphabet, Budget, Error, Limit, Result, Span, StateId, Symbol, Warning};

/// What is particular to one kind of machine.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Syntax {
    /// Its own directives, in lower case. One may have several words, and then goes before any
    /// that it starts with; all are tried before the common ones, so `accept by` can be one.
    pub directives: &'static [&'static str],
    /// Headings of a last table column that says something about the state, such as `out`.
    pub state_columns: &'static [&'static str],
    /// Whether `{p,q}` is one state's name, and not a set of two states.
    pub braces_name_states: bool,
    /// A move as an arrow, for hints: `q0 -> q1 : a`.
    pub example: &'static str,
}

/// One of a kind's own directives.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Directive<'a> {
    /// As it is spelt in [`Syntax::directives`].
    pub keyword: &'static str,
    /// What follows the keyword and any `:` or `=`.
    pub value: Cursor<'a>,
    /// The whole directive.
    pub whole: Cursor<'a>,
}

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

const START: [&str; 4] = ["start state", "initial state", "start", "initial"];
const ACCEPT: [&str; 9] = [
    "accept states",
    "accept state",
    "accepting states",
    "accepting state",
    "final states",
    "final state",
    "accept",
    "accepting",
    "final",
];
const ALPHABET: [&str; 2] = ["input alphabet", "alphabet"];
const STATES: [&str; 1] = ["states"];

impl Syntax {
    pub(super) fn keywords(&self) -> impl Iterator<Item = &'static str> {
        self.directives
            .iter()
            .chain(&START)
            .chain(&ACCEPT)
            .chain(&ALPHABET)
            .chain(&STATES)
            .copied()
    }

    /// `Q = {…}`, `Σ = {…}`, `Γ = {…}` or `F = {…}`, as a blackboard has them.
    fn tuple_part<'a>(&self, whole: Cursor<'a>) -> Option<Directive<'a>> {
        let gamma = self
            .directives
            .iter()
            .find(|keyword| keyword.ends_with(" alphabet"))
            .copied();
        let mut value = whole;
        let signs = [
            ("Q", Some("states")),
            ("Σ", Some("alphabet")),
            ("F", Some("accept")),
            ("Γ", gamma),
        ];
        let keyword = signs.into_iter().find(|(sign, _)| value.eat(sign))?.1?;
        (value.eat("=") && value.rest().starts_with(['{', '∅'])).then_some(Directive {
            keyword,
            value,
            whole,
        })
    }

    fn directive<'a>(&self, whole: Cursor<'a>) -> Option<Directive<'a>> {
        if let Some(part) = self.tuple_part(whole) {
            return Some(part);
        }
        self.keywords().find_map(|keyword| {
            let mut value = whole;
            if !value.eat_keyword(keyword)
                || (value.rest().starts_with('*') && !self.takes_symbols(keyword))
            {
                return None;
            }
            // In `alphabet =, +` and `blank =` the sign is a symbol.
            let mut after = value;
            if (after.eat(":") || after.eat("=")) && !after.rest().starts_with(',') {
                value = if after.is_at_end() && self.takes_symbols(keyword) {
                    value
                } else {
                    after
                };
            }
            let names_a_state =
                keyword.ends_with(" state") && (value.is_at_end() || value.rest().starts_with(','));
            (!names_a_state).then_some(Directive {
                keyword,
                value,
                whole,
            })
        })
    }

    fn takes_symbols(&self, keyword: &str) -> bool {
        ALPHABET.contains(&keyword) || self.directives.contains(&keyword)
    }
}

/// A move whose states have no ids yet.
struct Draft<'a> {
    from: Name,
    label: Cursor<'a>,
    to: Result<Name, Cursor<'a>>,
    span: Span,
}

/// The parts of a block, by sort.
#[derive(Default)]
struct Sorted<'a> {
    directives: Vec<Directive<'a>>,
    drafts: Vec<Draft<'a>>,
    table_lines: Vec<Cursor<'a>>,
}

impl<'a> MachineText<'a> {
    pub fn read(block: &'a str, syntax: &Syntax, budget: &Budget) -> Result<Self> {
        let Sorted {
            directives,
            mut drafts,
            table_lines,
        } = sort(block, syntax, budget)?;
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
        let table = match table_lines.as_slice() {
            [] => None,
            [heading, rows @ ..] if drafts.is_empty() && !rows.is_empty() => {
                if table::is_marked(heading) {
                    return Err(heading
                        .error("the table has no heading")
                        .with_hint("its first line lists the symbols, one for each column"));
                }
                Some(table::read(*heading, rows, &mut text.warnings, budget)?)
            }
            [stray, ..] => return Err(not_understood(stray, syntax, table_lines.len() > 1)),
        };
        let rows = table.as_ref().map_or(&[][..], |table| &table.rows);
        let sources: Vec<&Name> = rows
            .iter()
            .map(|row| &row.state)
            .chain(drafts.iter().map(|d| &d.from))
            .collect();
        let of = |keywords: &'static [&str]| {
            directives
                .iter()
                .filter(move |d| keywords.contains(&d.keyword))
        };

        // `accept {p,q}` lists two states, unless a state goes by that name.
        let results = rows.iter().flat_map(|row| row.cells.iter().copied());
        let results = results.chain(drafts.iter().filter_map(|d| d.to.as_ref().err().copied()));
        let mut set_names = StateTable::default();
        if syntax.braces_name_states {
            let targets = results
                .chain(of(&START).map(|d| d.value))
                .filter(|cell| cell.rest().starts_with('{'));
            let targets = targets
                .filter(|cell| !cell.is_nothing())
                .filter_map(|mut cell| cell.state().ok());
            let heads = drafts.iter().filter_map(|draft| draft.to.as_ref().ok());
            for name in sources
                .iter()
                .copied()
                .chain(heads)
                .filter(|n| is_set(n))
                .cloned()
                .chain(targets)
            {
                set_names.id(&name)?;
            }
        }
        let names = |value: Cursor, set_names: &StateTable| match value.list(Cursor::state) {
            Ok(names) if names.len() > 1 || set_names.find(&names[0]).is_some() => Ok(names),
            _ if value.is_nothing() => Ok(Vec::new()),
            _ => value.set(Cursor::state),
        };

        for directive in of(&STATES) {
            for name in names(directive.value, &set_names)? {
                text.states.define(&name)?;
                if is_set(&name) {
                    set_names.id(&name)?;
                }
            }
        }
        if of(&STATES).next().is_some() {
            text.states.close();
        }
        for name in &sources {
            budget.check(Limit::States, text.states.len())?;
            text.states.define(name)?;
        }
        let mut starts: Vec<Name> = rows
            .iter()
            .filter(|row| row.is_start)
            .map(|row| row.state.clone())
            .collect();
        for directive in of(&START) {
            let listed = names(directive.value, &set_names)?;
            if listed.is_empty() {
                return Err(directive
                    .whole
                    .error("`start` names no state")
                    .with_hint("write it as `start q0`"));
            }
            starts.extend(listed);
        }
        text.set_start(&starts, table.is_some(), sources.first().copied(), block)?;
        let mut finals: Vec<Name> = rows
            .iter()
            .filter(|row| row.is_final)
            .map(|row| row.state.clone())
            .collect();
        text.accept_span = of(&ACCEPT)
            .map(|d| d.whole.span())
            .chain(finals.iter().map(|n| n.span.clone()))
            .next();
        for directive in of(&ACCEPT) {
            finals.extend(names(directive.value, &set_names)?);
        }
        text.accepting = finals
            .iter()
            .map(|name| text.states.mention(name))
            .collect::<Result<_>>()?;
        text.accepting.sort_unstable();
        text.accepting.dedup();
        let declared = of(&ALPHABET)
            .map(|directive| directive.value.set(Cursor::symbol))
            .collect::<Result<Vec<_>>>()?;
        text.alphabet = (!declared.is_empty()).then(|| declared.into_iter().flatten().collect());
        text.directives = of(syntax.directives).copied().collect();

        if let Some(table) = &table {
            text.introduced = Some(text.states.len());
            text.add_table(table, syntax, budget)?;
        }
        for Draft {
            from,
            label,
            to,
            span,
        } in drafts.drain(..)
        {
            budget.tick()?;
            let target = match to {
                Ok(name) => Target::Arrow(text.states.id(&name)?),
                Err(result) => text.target(result, syntax),
            };
            text.moves.push(MoveText {
                from: text.states.id(&from)?,
                label,
                target,
                span,
            });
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

    fn add_table(
        &mut self,
        table: &table::Table<'a>,
        syntax: &Syntax,
        budget: &Budget,
    ) -> Result<()> {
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
            { result }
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

fn is_set(name: &Name) -> bool {
    name.text.starts_with('{') || super::is_empty_set(&name.text)
}

fn sort<'a>(block: &'a str, syntax: &Syntax, budget: &Budget) -> Result<Sorted<'a>> {
    let mut sorted = Sorted::default();
    let mut others = Vec::new();
    for part in parts::split(block, budget)? {
        budget.tick()?;
        refuse_hash_comment(&part, syntax)?;
        if let Some(draft) = equation(part)? {
            sorted.drafts.push(draft);
        } else if let Some(draft) = arrow(part, syntax)? {
            sorted.drafts.push(draft);
        } else if !table::is_rule(&part) {
            others.push((part, syntax.directive(part)));
        }
    }
    // A table's line may begin with a state or a symbol that is spelt like a keyword.
    let first = others.iter().position(|(_, directive)| directive.is_none());
    let heading =
        first.map(
            |first| match first.checked_sub(1).and_then(|before| others[before].1) {
                Some(before) if is_heading(&before, &others[first..]) => first - 1,
                _ => first,
            },
        );
    let width = others
        .iter()
        .rfind(|(_, directive)| directive.is_none())
        .and_then(|(line, _)| table::width(line));
    let mentioned: HashSet<&str> = match heading {
        Some(_) => others
            .iter()
            .flat_map(|(line, _)| words(line).skip(1))
            .collect(),
        None => HashSet::new(),
    };
    for (index, (line, directive)) in others.into_iter().enumerate() {
        let is_row = || {
            heading.is_some_and(|heading| heading < index)
                && words(&line)
                    .next()
                    .is_some_and(|word| mentioned.contains(word))
                && table::width(&line) == width
        };
        match directive {
            Some(directive) if heading != Some(index) && !is_row() => {
                sorted.directives.push(directive)
            }
            _ => sorted.table_lines.push(line),
        }
    }
    Ok(sorted)
}

/// `#` is a symbol, so the words of `p -> q : a  # first move` would otherwise be more symbols.
fn refuse_hash_comment(part: &Cursor, syntax: &Syntax) -> Result<()> {
    let text = part.rest();
    let stands_apart = |before: &str| {
        before.is_empty()
            || (before.ends_with(char::is_whitespace)
                && !before
                    .trim_end()
                    .ends_with([',', ':', '/', '=', '|', '>', '→', '(', '{']))
    };
    let Some((at, _)) = unquoted(text).find(|&(at, c)| c == '#' && stands_apart(&text[..at]))
    else {
        return Ok(());
    };
    let is_prose = |word: &str| {
        word.len() > 2
            && word.chars().all(|c| c.is_ascii_alphabetic())
            && word.ends_with(|c: char| c.is_ascii_lowercase())
            && !super::is_epsilon(word)
            && !syntax
                .state_columns
                .iter()
                .any(|column| column.eq_ignore_ascii_case(word))
    };
    if !text[at + 1..].split_whitespace().any(is_prose) {
        return Ok(());
    }
    let start = part.span().start + at;
    Err(Error::new("inside a block `#` does not start a comment")
        .at(start..start + 1)
        .with_hint("start a comment with //; if this is a symbol, write '#'"))
}

fn words<'a>(line: &Cursor<'a>) -> impl Iterator<Item = &'a str> + use<'a> {
    line.rest()
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty())
}

/// Whether what looks like a directive heads the table whose other lines follow it.
fn is_heading(candidate: &Directive, lines: &[(Cursor, Option<Directive>)]) -> bool {
    let row_names: HashSet<&str> = lines
        .iter()
        .filter_map(|(line, _)| words(line).next())
        .collect();
    let own = table::width(&candidate.whole);
    let next = table::width(&lines[0].0);
    let fits = own.is_some_and(|own| next == Some(own) || next == Some(own + 1));
    let lists_rows = words(&candidate.value).any(|word| row_names.contains(word));
    let is_corner = candidate.keyword == "states";
    if table::is_marked(&lines[0].0) {
        fits && (is_corner || !lists_rows)
    } else {
        fits && is_corner && !lists_rows
    }
}

/// `δ(q, …) = …`, if the part starts like one.
fn equation(part: Cursor<'_>) -> Result<Option<Draft<'_>>> {
    let mut cursor = part;
    let named =
        cursor.eat("δ") || cursor.eat("𝛿") || cursor.eat("Δ") || cursor.eat_keyword("delta");
    let joined = named
        && !part.rest()[..cursor.span().start - part.span().start].ends_with(char::is_whitespace);
    if !cursor.eat("(") {
        return Ok(None);
    }
    let Span { start, end } = cursor.span();
    let sides = unquoted(cursor.rest())
        .filter(|(_, c)| *c == ')')
        .find_map(|(at, _)| {
            let mut right = cursor.slice(start + at + 1..end);
            let is_equation = right.eat("=") || (named && (right.eat("∋") || right.eat_arrow()));
            is_equation.then_some((cursor.slice(start..start + at), right))
        });
    let Some((mut label, mut result)) = sides else {
        let error = part
            .error("this equation has no `) =`")
            .with_hint("write it as δ(state, …) = …");
        return if joined { Err(error) } else { Ok(None) };
    };
    let from = label.state()?;
    label.expect(",")?;
    // In a book, equations are parts of a sentence.
    let is_one_state = || {
        { result }
            .state()
            .is_ok_and(|name| name.span == result.span())
    };
    if [",", ").", "}."]
        .iter()
        .any(|ending| result.rest().ends_with(ending))
        || (result.rest().ends_with('.') && is_one_state())
    {
        result = result.slice(result.span().start..result.span().end - 1);
    }
    if result.is_at_end() {
        return Err(part
            .error("this equation has no right side")
            .with_hint("write ∅ if there is no move"));
    }
    Ok(Some(Draft {
        from,
        label,
        to: Err(result),
        span: part.span(),
    }))
}

/// `p -> q : …`, if the part starts like one.
fn arrow<'a>(part: Cursor<'a>, syntax: &Syntax) -> Result<Option<Draft<'a>>> {
    let mut label = part;
    let Some(from) = label.state().ok().filter(|_| label.eat_arrow()) else {
        return Ok(None);
    };
    let hint = || format!("write a move as {}", syntax.example);
    let to = label.state().map_err(|error| error.with_hint(hint()))?;
    if !label.eat(":") {
        return Err(label.expected("`:` and a label").with_hint(hint()));
    }
    if label.is_at_end() {
        return Err(part.error("this arrow has no label").with_hint(hint()));
    }
    Ok(Some(Draft {
        from,
        label,
        to: Ok(to),
        span: part.span(),
    }))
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

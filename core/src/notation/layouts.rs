//! The `layout` lines of a machine's text:
//!
//! ```text
//! layout q0 (0, 0), q1 (1.5, 0)
//! layout row q0, q1
//! layout ring
//! layout down
//! layout scale 1.5
//! ```

use std::collections::HashSet;
use std::fmt;

use super::vocabulary::{is_corner_word, tokens};
use super::{Cursor, Name, StateTable, Syntax, parts, quote, relations, rows};
use crate::layout::{Layout, SCALES, UNIT};
use crate::{Budget, Error, Result, StateId, StateNames};

const KEYWORD: &str = "layout";
const WAYS: [&str; 5] = ["row", "ring", "down", "right", "scale"];
/// In units. A place further out is a slip.
const FARTHEST: f64 = 1e6;
/// A printed line holds this many places.
const PLACES_IN_A_LINE: usize = 4;
const HINT: &str = "write `layout q0 (0, 0), q1 (1.5, 0)`, or after `layout` one of: row q0, q1; \
                    ring; down; right; scale 1.5";

/// What follows the keyword, if the line starts with it.
fn value(mut line: Cursor<'_>) -> Option<Cursor<'_>> {
    let is_layout = line.eat_keyword(KEYWORD) && !line.rest().starts_with('=');
    line.eat(":");
    is_layout.then_some(line)
}

/// Takes the `layout` lines out of `lines`, which are the parts of a block other than its arrows
/// and equations. A state or a symbol may be called `layout` too, so a line that can be a move or
/// a line of a table stays.
pub(super) fn extract<'a>(
    lines: &mut Vec<Cursor<'a>>,
    has_moves: bool,
    syntax: &Syntax,
) -> Vec<Cursor<'a>> {
    if !lines.iter().any(|&line| value(line).is_some()) {
        return Vec::new();
    }
    let surroundings = Surroundings::new(lines, has_moves, syntax);
    let is_directive =
        |line: &Cursor| value(*line).is_some_and(|value| !surroundings.claim(*line, value));
    let (directives, others) = lines.iter().copied().partition(is_directive);
    *lines = others;
    directives
}

/// What the rest of a block says about a line that starts with `layout`.
struct Surroundings<'a, 's> {
    syntax: &'s Syntax,
    /// The other lines that may belong to a table.
    table: Vec<Cursor<'a>>,
    /// Whether a start line, a cell or a tuple names `layout`.
    is_mentioned: bool,
    /// The lines that start with `layout`, after any marks.
    namesakes: usize,
}

impl<'a, 's> Surroundings<'a, 's> {
    fn new(lines: &[Cursor<'a>], has_moves: bool, syntax: &'s Syntax) -> Self {
        let is_keyword = |word: &str| word.eq_ignore_ascii_case(KEYWORD);
        let in_table = |line: &Cursor| {
            let is_definition = line.rest().contains('=') && !line.rest().contains(['>', '→']);
            !has_moves
                && value(*line).is_none()
                && syntax.directive(*line).is_none()
                && !is_definition
                && !super::table::is_rule(line)
        };
        let mentions = |line: &Cursor| tokens(line.rest()).skip(1).any(is_keyword);
        let is_namesake = |line: &&Cursor| tokens(line.rest()).next().is_some_and(is_keyword);
        Self {
            syntax,
            table: lines.iter().copied().filter(in_table).collect(),
            is_mentioned: lines.iter().any(mentions),
            namesakes: lines.iter().filter(is_namesake).count(),
        }
    }

    /// Whether `line` is a move, a heading or a row.
    fn claim(&self, line: Cursor, value: Cursor) -> bool {
        let is_shaped = starts_with_place(value) || way(value).is_some();
        let is_tuple = |line: &Cursor| relations::read_line(*line, self.syntax).is_some();
        if is_tuple(&line) && (!is_shaped || self.is_mentioned) && !starts_with_place(value) {
            return true;
        }
        match self.table.first() {
            None => false,
            Some(_) if !is_shaped => true,
            Some(first) if first.span().start > line.span().start => self.is_heading(line, first),
            Some(_) => self.is_row(line, value),
        }
    }

    /// Whether the table would have no heading without `line`.
    fn is_heading(&self, line: Cursor, first: &Cursor) -> bool {
        let width = rows::width(first);
        let has_corner = tokens(first.rest()).next().is_some_and(is_corner_word);
        let is_like_the_rows = self.table.last().and_then(rows::width) == width && !has_corner;
        let own = rows::width(&line);
        let fits = own == width || own.map(|own| own + 1) == width;
        fits && !line.rest().contains('(') && (rows::is_marked(first) || is_like_the_rows)
    }

    fn is_row(&self, line: Cursor, value: Cursor) -> bool {
        let Some(own) = rows::spaced(line).filter(|_| self.namesakes == 1) else {
            return false;
        };
        if self.table.last().and_then(rows::width) != Some(own.cells.len()) {
            return false;
        }
        let rows = self.table.iter().copied().filter_map(rows::spaced);
        let names: HashSet<String> = rows.map(|row| row.state.text).collect();
        let is_state = |mut cell: Cursor| cell.state().is_ok_and(|name| names.contains(&name.text));
        // `layout (0,1) (1,0)` may be two moves of a Mealy machine, or the place of a pair.
        let has_pairs = value.rest().starts_with('(') && !is_state(value);
        self.is_mentioned || has_pairs || own.cells.iter().all(|&cell| is_state(cell))
    }
}

/// The word of [`WAYS`] that comes next, and what follows it.
fn way(value: Cursor<'_>) -> Option<(&'static str, Cursor<'_>)> {
    WAYS.into_iter().find_map(|way| {
        let mut rest = value;
        rest.eat_keyword(way).then_some((way, rest))
    })
}

fn starts_with_place(mut value: Cursor) -> bool {
    place(&mut value).is_ok()
}

/// `q0 (1.5, -1)`, in units.
fn place(cursor: &mut Cursor) -> Result<(Name, (f64, f64))> {
    let whole = *cursor;
    let mut name = cursor.state()?;
    let _ = cursor.eat(":") || cursor.eat("=") || cursor.eat_keyword("at");
    // In `q0(1, 0)` the brackets have been taken for a part of the name.
    if !cursor.rest().starts_with('(')
        && let Some(at) = whole.slice(name.span.clone()).rest().rfind('(')
        && at > 0
        && !name.quoted
    {
        *cursor = whole;
        name = cursor.take_text(at).whole(Cursor::state)?;
    }
    if !cursor.eat("(") {
        return Err(cursor.expected("a place such as (1, 0)"));
    }
    let x = number(cursor)?;
    cursor.expect(",")?;
    let y = number(cursor)?;
    cursor.expect(")")?;
    Ok((name, (x, y)))
}

fn number(cursor: &mut Cursor) -> Result<f64> {
    let rest = cursor.rest();
    let is_part = |c: char| c.is_ascii_digit() || "+-−.".contains(c);
    let len = rest.find(|c| !is_part(c)).unwrap_or(rest.len());
    let Ok(number) = rest[..len].replace('−', "-").parse::<f64>() else {
        return Err(cursor.expected("a number"));
    };
    let typed = cursor.take_text(len);
    if number.abs() > FARTHEST {
        let hint = "1 is the usual distance between neighbouring states";
        return Err(typed.error("this number is too large").with_hint(hint));
    }
    Ok(number)
}

/// The layout that `lines` give to `states`.
pub(super) fn read(lines: &[Cursor], states: &StateTable) -> Result<Layout> {
    let mut reader = Reader {
        states,
        layout: Layout::default(),
        named: HashSet::new(),
    };
    for &line in lines {
        reader.line(line).map_err(|error| match error.hint {
            Some(_) => error,
            None => error.with_hint(HINT),
        })?;
    }
    Ok(reader.layout)
}

struct Reader<'s> {
    states: &'s StateTable,
    layout: Layout,
    named: HashSet<StateId>,
}

impl Reader<'_> {
    fn line(&mut self, line: Cursor) -> Result<()> {
        let value = value(line).unwrap_or(line);
        let mut ahead = value;
        // A state may be called `row`.
        let is_place = place(&mut ahead).is_ok_and(|(name, _)| self.states.find(&name).is_some());
        match way(value).filter(|_| !is_place) {
            None => self.places(value)?,
            Some(("row", rest)) => {
                let row = self.list(rest)?;
                self.layout.rows.push(row);
            }
            Some(("ring", rest)) if rest.is_at_end() => {
                self.layout.ring.get_or_insert_default();
            }
            Some(("ring", rest)) => {
                let more = self.list(rest)?;
                self.layout.ring.get_or_insert_default().extend(more);
            }
            Some(("scale", rest)) => self.layout.scale = Some(scale(rest)?),
            Some((direction, rest)) => {
                rest.finish()?;
                self.layout.downward = Some(direction == "down");
            }
        }
        let layout = &self.layout;
        let ways = [
            !layout.places.is_empty(),
            !layout.rows.is_empty(),
            layout.ring.is_some(),
        ];
        if ways.into_iter().filter(|&is_used| is_used).count() > 1 {
            let error = line.error("this line arranges the states in a second way");
            return Err(error.with_hint("give places, or rows, or a ring"));
        }
        Ok(())
    }

    fn places(&mut self, mut cursor: Cursor) -> Result<()> {
        loop {
            let (name, (x, y)) = place(&mut cursor)?;
            let state = self.state(&name)?;
            self.layout.places.resize(self.states.len(), None);
            self.layout.places[state.index()] = Some((x * UNIT, y * UNIT));
            cursor.eat(",");
            if cursor.is_at_end() {
                return Ok(());
            }
        }
    }

    fn list(&mut self, mut cursor: Cursor) -> Result<Vec<StateId>> {
        let _ = cursor.eat(":") || cursor.eat("=");
        let is_known = |name: &Name| self.states.find(name).is_some();
        let names = match cursor.names(Cursor::state) {
            Ok(names) if names.iter().all(is_known) => names,
            typed => match cursor.inside('[', ']').or(cursor.inside('{', '}')) {
                Some(inside) => inside.names(Cursor::state)?,
                None => typed?,
            },
        };
        names.iter().map(|name| self.state(name)).collect()
    }

    fn state(&mut self, name: &Name) -> Result<StateId> {
        let error = |message: String| Error::new(message).at(name.span.clone());
        let Some(state) = self.states.find(name) else {
            let error = error(format!("the machine has no state {}", name.text));
            return Err(error.with_hint("check its spelling, or take it out of the layout"));
        };
        if !self.named.insert(state) {
            let error = error(format!("the layout has the state {} twice", name.text));
            return Err(error.with_hint("name each state once"));
        }
        Ok(state)
    }
}

fn scale(mut cursor: Cursor) -> Result<f64> {
    let _ = cursor.eat(":") || cursor.eat("=");
    let scale = cursor.whole(number)?;
    if !SCALES.contains(&scale) {
        let hint = format!("give {} to {}", SCALES.start(), SCALES.end());
        return Err(cursor.error("this scale is out of range").with_hint(hint));
    }
    Ok(scale)
}

/// For a block in a notation that has no `layout` of its own: the block with spaces in place of
/// those lines, so that everything else keeps its place.
pub fn without_layout(block: &str, budget: &Budget) -> Result<String> {
    let mut blanked = block.to_owned();
    for line in lines_of(block, budget)? {
        blanked.replace_range(line.span(), &" ".repeat(line.span().len()));
    }
    Ok(blanked)
}

/// The layout that the lines which [`without_layout`] takes out give to `names`.
pub fn layout_in(block: &str, names: &StateNames, budget: &Budget) -> Result<Layout> {
    let mut states = StateTable::default();
    for state in names.ids() {
        states.id(&Name {
            text: names.get(state).to_owned(),
            quoted: true,
            span: 0..0,
        })?;
    }
    read(&lines_of(block, budget)?, &states)
}

fn lines_of<'a>(block: &'a str, budget: &Budget) -> Result<Vec<Cursor<'a>>> {
    let mut lines = parts::split(block, budget)?;
    lines.retain(|&line| value(line).is_some());
    Ok(lines)
}

/// Writes the `layout` lines of a machine, if it has a layout.
pub(super) fn write(
    out: &mut impl fmt::Write,
    states: &StateNames,
    syntax: &Syntax,
) -> fmt::Result {
    let Some(layout) = states.layout() else {
        return Ok(());
    };
    let name = |state: StateId| syntax.state_text(states.get(state));
    let list = |way: &str, listed: &[StateId]| {
        // After a state called `row`, a name such as (0,1) would be read as its place.
        let is_doubtful = states.find(way).is_some();
        let text = |&state: &StateId| match name(state) {
            pair if is_doubtful && pair.starts_with('(') => quote(&pair).into(),
            other => other,
        };
        let names: Vec<_> = listed.iter().map(text).collect();
        format!("{KEYWORD} {way} {}", names.join(", "))
    };
    let in_units = |pixels: f64| (pixels / UNIT * 1e3).round() / 1e3 + 0.0;
    let place = |state: StateId| {
        let (x, y) = layout.place(state)?;
        let is_readable = x.abs().max(y.abs()) / UNIT <= FARTHEST;
        is_readable.then(|| format!("{} ({}, {})", name(state), in_units(x), in_units(y)))
    };
    let places: Vec<String> = states.ids().filter_map(place).collect();
    for line in places.chunks(PLACES_IN_A_LINE) {
        writeln!(out, "{KEYWORD} {}", line.join(", "))?;
    }
    for row in &layout.rows {
        writeln!(out, "{}", list("row", row))?;
    }
    if let Some(ring) = &layout.ring {
        writeln!(out, "{}", list("ring", ring).trim_end())?;
    }
    if let Some(downward) = layout.downward {
        writeln!(out, "{KEYWORD} {}", if downward { "down" } else { "right" })?;
    }
    if let Some(scale) = layout.scale {
        writeln!(out, "{KEYWORD} scale {scale}")?;
    }
    Ok(())
}

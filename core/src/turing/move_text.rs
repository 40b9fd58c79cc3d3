//! The many spellings of one move of a Turing machine.

use super::Shift;
use crate::notation::{self, Cursor, MoveText, Name, StateTable, Target, expand_ranges};
use crate::{Budget, Error, Limit, Result, Span, StateId, Symbol};

/// What a cell holds, track by track.
pub(super) type CellText = Vec<Symbol>;

/// A move whose symbols are not yet those of a machine, since the blank may not be known.
#[derive(Clone)]
pub(super) struct TypedMove {
    pub from: StateId,
    pub to: StateId,
    pub actions: Vec<(CellText, CellText, Shift)>,
    pub span: Span,
}

/// A symbol or a direction: which, depends on its place.
struct Item {
    /// As it was typed, unless it has tracks.
    name: Option<Name>,
    cell: CellText,
    shift: Option<Shift>,
}

/// What a head writes, if that is not what it read, and where it goes.
type Effect = (Option<CellText>, Shift);

#[derive(Clone, Copy)]
pub(super) struct MoveReader {
    pub heads: usize,
    pub tracks: usize,
    /// Whether each move either writes or moves, as in Lewis and Papadimitriou.
    pub has_quadruples: bool,
}

impl MoveReader {
    pub fn read(
        self,
        text: &MoveText,
        states: &mut StateTable,
        budget: &Budget,
    ) -> Result<Vec<TypedMove>> {
        let typed = |to, actions| TypedMove {
            from: text.from,
            to,
            actions,
            span: text.span.clone(),
        };
        let mut moves = Vec::new();
        if let (Target::Arrow(to), Some(fields)) = (text.target, text.effect) {
            let effects = [self
                .fields(fields)
                .map_err(|error| error.at(text.span.clone()))?];
            let scanned = self.scanned(text.label)?;
            let each = scanned
                .iter()
                .map(|reads| typed(to, actions(reads, &effects)));
            return Ok(each.collect());
        }
        match text.target {
            Target::Nothing => {}
            Target::Arrow(to) => moves.extend(
                self.arrow(text.label)?
                    .into_iter()
                    .map(|actions| typed(to, actions)),
            ),
            Target::Result(result) => {
                let scanned = self.scanned(text.label)?;
                let results = match self.run_together(result, states) {
                    Some(only) => vec![only],
                    None => result.set(|cursor| self.result(cursor, states))?,
                };
                for (to, effects) in results {
                    budget.check(Limit::Rules, moves.len() + scanned.len())?;
                    moves.extend(
                        scanned
                            .iter()
                            .map(|reads| typed(to, actions(reads, &effects))),
                    );
                }
            }
        }
        Ok(moves)
    }

    /// What the last fields of a quintuple or a quadruple do.
    fn fields(self, fields: notation::Effect) -> Result<Effect> {
        if self.heads > 1 {
            let error = Error::new("a quintuple is a move of one head");
            return Err(error.with_hint(self.example()));
        }
        let item = |field: Cursor| field.whole(|cursor| self.item(cursor));
        let write = fields.write.map(item).transpose()?;
        let shift = match fields.shift {
            Some(field) => item(field)?.shift.ok_or_else(|| self.no_direction())?,
            None => Shift::Stay,
        };
        Ok((write.map(|item| item.cell), shift))
    }

    /// A result with nothing between its parts, `xRq2` or `q2xR`, if it can be cut in just one way.
    fn run_together(self, result: Cursor, states: &StateTable) -> Option<(StateId, Vec<Effect>)> {
        const LONGEST: usize = 40;
        let text = result.rest();
        if self.heads > 1 || text.len() > LONGEST || text.contains([',', ' ', '(', '\'']) {
            return None;
        }
        let state = |span: Span| states.find(&result.part(span).whole(Cursor::state).ok()?);
        let effect = |write: Span, shift: Span| {
            let fields = notation::Effect {
                write: Some(result.part(write)),
                shift: Some(result.part(shift)),
            };
            self.fields(fields).ok()
        };
        let mut cuts = Vec::new();
        for (at, _) in text.match_indices(['L', 'R', 'N', 'S']) {
            cuts.extend(state(at + 1..text.len()).zip(effect(0..at, at..at + 1)));
            if at + 1 == text.len()
                && let Some((write, _)) = text[..at].char_indices().last()
            {
                cuts.extend(state(0..write).zip(effect(write..at, at..at + 1)));
            }
        }
        let (to, effect) = cuts.pop()?;
        (cuts.is_empty() && state(0..text.len()).is_none()).then(|| (to, vec![effect]))
    }

    /// The arguments of an equation or the heading of a column: one cell for each head, or with
    /// one head, several alternatives.
    pub fn scanned(self, mut label: Cursor) -> Result<Vec<Vec<CellText>>> {
        let span = label.span();
        let (items, _) = self.items(&mut label, |_| false)?;
        self.alternatives(items).map_err(|error| error.at(span))
    }

    fn alternatives(self, items: Vec<Item>) -> Result<Vec<Vec<CellText>>> {
        let names: Option<Vec<Name>> = items.iter().map(|item| item.name.clone()).collect();
        if let Some(names) = names.filter(|_| self.heads == 1) {
            let symbols = expand_ranges(names)?.into_iter();
            return Ok(symbols.map(|name| vec![vec![name.symbol()]]).collect());
        }
        let cells = items.into_iter().map(|item| item.cell);
        match cells.len() {
            _ if self.heads == 1 => Ok(cells.map(|cell| vec![cell]).collect()),
            count if count == self.heads => Ok(vec![cells.collect()]),
            count => Err(Error::new(format!(
                "a move reads {} symbols, one for each head, not {count}",
                self.heads
            ))),
        }
    }

    /// `(q, x, R)`, `[q, x, R]` or `q, x, R`.
    fn result(
        self,
        cursor: &mut Cursor,
        states: &mut StateTable,
    ) -> Result<(StateId, Vec<Effect>)> {
        if self.tracks == 1
            && let Some(inside) = cursor.square_result()
        {
            return inside.whole(|inside| self.plain_result(inside, states));
        }
        self.plain_result(cursor, states)
    }

    fn plain_result(
        self,
        cursor: &mut Cursor,
        states: &mut StateTable,
    ) -> Result<(StateId, Vec<Effect>)> {
        let whole = *cursor;
        let bracketed = cursor.eat("(");
        let to = states.read(cursor)?;
        cursor.eat(",");
        if cursor.is_at_end() {
            return Err(whole
                .error("this move names only a state")
                .with_hint(self.example()));
        }
        let (items, grouped) = self.items(cursor, |rest| bracketed && rest.starts_with(')'))?;
        if bracketed {
            cursor
                .expect(")")
                .map_err(|error| error.with_hint(self.example()))?;
        }
        let span = whole.span().start..cursor.span().start;
        Ok((
            to,
            self.effects(&items, grouped)
                .map_err(|error| error.at(span))?,
        ))
    }

    /// `a / b, R`, `a, b -> R` or `a, b, R`. Bars separate alternatives, or the heads of one move.
    fn arrow(self, label: Cursor) -> Result<Vec<Vec<(CellText, CellText, Shift)>>> {
        let mut cursor = label
            .inside('(', ')')
            .filter(|_| self.heads == 1)
            .unwrap_or(label);
        let mut moves = Vec::new();
        let mut head_by_head = Vec::new();
        loop {
            let start = cursor.span().start;
            let divides = |rest: &str| {
                ["/", "->", "→", "|"]
                    .iter()
                    .any(|sign| rest.starts_with(sign))
            };
            let (mut reads, _) = self.items(&mut cursor, divides)?;
            let (rest, grouped) = if cursor.eat("/") || cursor.eat_arrow() {
                self.items(&mut cursor, |rest| rest.starts_with('|'))?
            } else {
                let count = if reads.len() == 3 * self.heads {
                    self.heads
                } else {
                    1
                };
                (reads.split_off(count), false)
            };
            let place = |error: Error| error.at(start..cursor.span().start);
            if self.heads > 1 && reads.len() == 1 {
                let effects = Self { heads: 1, ..self }
                    .effects(&rest, false)
                    .map_err(place)?;
                head_by_head.extend(actions(&[reads.remove(0).cell], &effects));
            } else {
                let scanned = self.alternatives(reads).map_err(place)?;
                let effects = self.effects(&rest, grouped).map_err(place)?;
                moves.extend(scanned.iter().map(|reads| actions(reads, &effects)));
            }
            if !cursor.eat("|") {
                break;
            }
        }
        match head_by_head.len() {
            0 => {}
            count if count == self.heads => moves.push(head_by_head),
            count => {
                let error = label.error(format!(
                    "this move is for {count} of the {} heads",
                    self.heads
                ));
                return Err(error.with_hint("give each head its part, as in a / a, R | _ / a, R"));
            }
        }
        Ok(moves)
    }

    /// Reads items until `ends`, and tells whether they came in brackets. With one head a
    /// bracket is a symbol like any other, unless it stands right before one, as in `{a, b}`.
    fn items(self, cursor: &mut Cursor, ends: impl Fn(&str) -> bool) -> Result<(Vec<Item>, bool)> {
        let mut items = Vec::new();
        let mut grouped = false;
        loop {
            if let Some(close) = self.open_group(cursor) {
                grouped = true;
                items.push(self.item(cursor)?);
                while !cursor.eat(close) {
                    cursor.eat(",");
                    items.push(self.item(cursor)?);
                }
            } else {
                items.push(self.item(cursor)?);
            }
            if !cursor.eat(",") && (cursor.is_at_end() || ends(cursor.rest())) {
                return Ok((items, grouped));
            }
        }
    }

    /// Takes the bracket that opens a group of items, and gives the one that closes it.
    fn open_group(self, cursor: &mut Cursor) -> Option<&'static str> {
        if self.heads > 1 {
            return cursor.eat("(").then_some(")");
        }
        let rest = cursor.rest();
        let (open, close, inside) = match rest.strip_prefix('{') {
            Some(inside) => ("{", "}", inside.trim_start()),
            None => ("(", ")", rest.strip_prefix('(')?),
        };
        (inside.starts_with(|c: char| c.is_alphanumeric() || c == '_') && cursor.eat(open))
            .then_some(close)
    }

    fn item(self, cursor: &mut Cursor) -> Result<Item> {
        if self.tracks > 1 && cursor.rest().starts_with('[') {
            return Ok(Item {
                name: None,
                cell: self.cell(cursor)?,
                shift: None,
            });
        }
        let token = { *cursor }.token()?;
        if token.is_epsilon() && token.text != "∈" {
            return Err(Error::new(
                "a Turing machine reads and writes symbols, never the empty word",
            )
            .at(token.span)
            .with_hint("an empty cell holds the blank, written `_`"));
        }
        let shift = match token.text.to_lowercase().as_str() {
            _ if token.quoted => None,
            "l" | "left" | "←" => Some(Shift::Left),
            "r" | "right" | "→" => Some(Shift::Right),
            "s" | "n" | "stay" | "-" => Some(Shift::Stay),
            _ => None,
        };
        Ok(Item {
            name: Some(token),
            cell: vec![cursor.symbol()?],
            shift,
        })
    }

    /// A symbol, or on a tape with tracks, `[a, x]`.
    pub fn cell(self, cursor: &mut Cursor) -> Result<CellText> {
        let start = cursor.span().start;
        if self.tracks == 1 || !cursor.eat("[") {
            return Ok(vec![cursor.symbol()?]);
        }
        let mut tracks = Vec::new();
        loop {
            let rest = cursor.rest();
            let span = cursor.span();
            let len = if rest.starts_with(['\'', '"']) {
                None
            } else {
                rest.find([',', ']'])
            };
            let mut part = cursor.slice(span.start..len.map_or(span.end, |len| span.start + len));
            tracks.push(part.symbol()?);
            *cursor = cursor.slice(part.span().start..span.end);
            if cursor.eat("]") {
                break;
            }
            cursor.expect(",")?;
        }
        if tracks.len() != self.tracks {
            let message = format!(
                "this cell has {} tracks, but the tape has {}",
                tracks.len(),
                self.tracks
            );
            return Err(Error::new(message).at(start..cursor.span().start));
        }
        Ok(tracks)
    }

    /// Symbols and directions in pairs, or all the symbols and then all the directions, or
    /// directions alone.
    fn effects(self, items: &[Item], grouped: bool) -> Result<Vec<Effect>> {
        let heads = self.heads;
        if self.has_quadruples {
            return match items {
                [only] if only.shift.is_none() => Ok(vec![(Some(only.cell.clone()), Shift::Stay)]),
                [only] => Ok(only.shift.map(|shift| (None, shift)).into_iter().collect()),
                _ => Err(Error::new("this move both writes and moves")),
            };
        }
        let effect = |write: &Item, shift: &Item| Some((Some(write.cell.clone()), shift.shift?));
        let paired = || {
            items
                .chunks(2)
                .map(|pair| effect(&pair[0], &pair[1]))
                .collect::<Option<Vec<_>>>()
        };
        let halved = || {
            items
                .iter()
                .zip(&items[heads..])
                .map(|(write, shift)| effect(write, shift))
                .collect()
        };
        let effects = match items.len() {
            count if count == heads => items.iter().map(|item| Some((None, item.shift?))).collect(),
            count if count == 2 * heads && grouped => paired().or_else(halved),
            count if count == 2 * heads => halved().or_else(paired),
            count if heads == 1 && count > 2 => {
                let hint = format!(
                    "{}; put `|` between moves, and for more tapes add `tapes 2`",
                    self.example()
                );
                return Err(Error::new(
                    "this move has more than a symbol to write and a direction",
                )
                .with_hint(hint));
            }
            _ => {
                return Err(
                    Error::new("each head needs a symbol to write and a direction")
                        .with_hint(self.example()),
                );
            }
        };
        effects.ok_or_else(|| self.no_direction())
    }

    fn no_direction(self) -> Error {
        Error::new("this move needs a direction: L, R or S").with_hint(self.example())
    }

    fn example(self) -> &'static str {
        match self.heads {
            1 => "write a move as δ(p, a) = (q, x, R) or as p -> q : a / x, R",
            _ => "with two heads, write a move as δ(p, a, _) = (q, (a, R), (a, R))",
        }
    }
}

fn actions(reads: &[CellText], effects: &[Effect]) -> Vec<(CellText, CellText, Shift)> {
    let action = |(read, (write, shift)): (&CellText, &Effect)| {
        (
            read.clone(),
            write.clone().unwrap_or_else(|| read.clone()),
            *shift,
        )
    };
    reads.iter().zip(effects).map(action).collect()
}

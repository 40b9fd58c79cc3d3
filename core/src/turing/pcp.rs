//! Instances of Post's correspondence problem, and their notation.

use std::fmt;

use crate::notation::{Cursor, expand_powers, quote, word_text};
use crate::{Alphabet, Budget, Error, Limit, Parsed, Result, Word};

/// A domino with a word on each half.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tile {
    /// The upper word.
    pub top: Word,
    /// The lower word.
    pub bottom: Word,
}

/// Tiles, of which a row is wanted, with repeats allowed, whose two halves spell the same word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pcp {
    tiles: Vec<Tile>,
    modified: bool,
}

impl Pcp {
    /// The problem with these tiles. Fails if there are none.
    pub fn new(tiles: Vec<Tile>) -> Result<Self> {
        if tiles.is_empty() {
            return Err(Error::new("the problem has no tiles")
                .with_hint("write each as top / bottom, as in ab / b"));
        }
        Ok(Self {
            tiles,
            modified: false,
        })
    }

    /// Makes it the modified problem, whose row must start with the first tile, or the plain one.
    #[must_use]
    pub fn with_modified(mut self, modified: bool) -> Self {
        self.modified = modified;
        self
    }

    /// The tiles.
    pub fn tiles(&self) -> &[Tile] {
        &self.tiles
    }

    /// Whether the row must start with the first tile.
    pub fn is_modified(&self) -> bool {
        self.modified
    }

    /// The symbols on the tiles.
    pub fn alphabet(&self) -> Alphabet {
        self.tiles
            .iter()
            .flat_map(|tile| tile.top.iter().chain(tile.bottom.iter()))
            .cloned()
            .collect()
    }

    /// What the halves of a row spell. Tiles are counted from 0; an index past the last is skipped.
    pub fn spell(&self, row: &[usize]) -> Tile {
        let tiles = || row.iter().filter_map(|&index| self.tiles.get(index));
        Tile {
            top: tiles().flat_map(|tile| tile.top.iter().cloned()).collect(),
            bottom: tiles()
                .flat_map(|tile| tile.bottom.iter().cloned())
                .collect(),
        }
    }

    /// Reads tiles written `top / bottom` or `(top, bottom)`, or two lists, `A = …` and `B = …`.
    pub fn parse(body: &str, budget: &Budget) -> Result<Parsed<Self>> {
        let parts = parts(body, budget)?;
        let tiles = match parts
            .iter()
            .map(|part| named_list(*part))
            .collect::<Option<Vec<_>>>()
            .as_deref()
        {
            Some(&[tops, bottoms]) => paired(tops, bottoms)?,
            _ => {
                let mut tiles = Vec::new();
                for part in unframed(parts.into_iter().zip(1..).map(unnumbered).collect()) {
                    budget.check(Limit::Rules, tiles.len())?;
                    tiles.push(tile(part)?);
                }
                tiles
            }
        };
        Ok(Parsed {
            value: Self::new(tiles).map_err(|error| error.at(0..body.len()))?,
            warnings: Vec::new(),
        })
    }
}

/// The lines and `;` parts of a block, without comments.
fn parts<'a>(body: &'a str, budget: &Budget) -> Result<Vec<Cursor<'a>>> {
    let mut rest = Cursor::new(body, 0..body.len());
    let mut parts = Vec::new();
    while !rest.is_at_end() && !rest.rest().starts_with("//") {
        budget.tick()?;
        if !rest.eat(";") {
            let (part, after) = rest
                .split_once(&["\n", ";"])
                .unwrap_or((rest, rest.slice(body.len()..body.len())));
            parts.push(part.split_once(&["//"]).map_or(part, |(code, _)| code));
            rest = after;
        }
    }
    Ok(parts)
}

/// What follows `A =`, if the part starts with a name and `=` and is not a tile.
fn named_list(mut part: Cursor) -> Option<Cursor> {
    let is_tile = part.split_once(&["/"]).is_some();
    (!is_tile && part.state().is_ok() && part.eat("=")).then(|| bracketed(part).unwrap_or(part))
}

fn bracketed(part: Cursor) -> Option<Cursor> {
    [('(', ')'), ('[', ']'), ('{', '}')]
        .into_iter()
        .find_map(|(open, close)| part.inside(open, close))
}

fn paired(tops: Cursor, bottoms: Cursor) -> Result<Vec<Tile>> {
    let upper = tops.list(word)?;
    let lower = bottoms.list(word)?;
    if upper.len() == 1 && tops.split_once(&[" "]).is_some() {
        return Err(tops
            .error("this could be one word or several")
            .with_hint("put commas between the words"));
    }
    if upper.len() != lower.len() {
        return Err(bottoms.error(format!(
            "the first list has {} words and this one {}",
            upper.len(),
            lower.len()
        )));
    }
    Ok(upper
        .into_iter()
        .zip(lower)
        .map(|(top, bottom)| Tile { top, bottom })
        .collect())
}

fn unnumbered((mut part, number): (Cursor, usize)) -> Cursor {
    for mark in [":", ". ", ") "] {
        if part.eat(&format!("{number}{mark}")) {
            break;
        }
    }
    part
}

/// Brackets round every tile, as in `[a / ab]`, are the frames of dominoes and not symbols.
fn unframed(parts: Vec<Cursor>) -> Vec<Cursor> {
    let is_tile = |inside: &Cursor| {
        let has_halves = inside
            .split_once(&["/"])
            .is_some_and(|(_, bottom)| !bottom.is_at_end());
        has_halves && !inside.rest().contains(['(', ')', '[', ']', '{', '}'])
    };
    let insides: Option<Vec<Cursor>> = parts
        .iter()
        .map(|part| bracketed(*part).filter(is_tile))
        .collect();
    insides.unwrap_or(parts)
}

fn tile(part: Cursor) -> Result<Tile> {
    let halves = part
        .split_once(&["/"])
        .or_else(|| part.inside('(', ')')?.split_once(&[","]));
    let Some((top, bottom)) = halves.filter(|(_, bottom)| bottom.split_once(&["/"]).is_none())
    else {
        let hint =
            "write top / bottom, with ε for an empty half, and a new line or `;` between tiles";
        return Err(part.error("this is not one tile").with_hint(hint));
    };
    let half = |mut half: Cursor| word(&mut half).and_then(|word| half.finish().map(|()| word));
    Ok(Tile {
        top: half(top)?,
        bottom: half(bottom)?,
    })
}

fn word(cursor: &mut Cursor) -> Result<Word> {
    let whole = *cursor;
    let mut symbols = Vec::new();
    for piece in cursor.word(false)? {
        if piece.quoted {
            symbols.push(piece.symbol());
            continue;
        }
        let expanded = expand_powers(&piece.text, &Alphabet::default())
            .map_err(|error| error.at(whole.span()))?;
        symbols.extend_from_slice(&Word::of_chars(expanded.as_deref().unwrap_or(&piece.text)));
    }
    Ok(symbols.into())
}

/// A half of a tile as it reads back: a caret between two symbols would be taken for a power.
fn half_text(half: &Word) -> String {
    let text = word_text(half);
    if expand_powers(&text, &Alphabet::default()) == Ok(None) {
        return text;
    }
    let quoted: Vec<String> = half.iter().map(|symbol| quote(symbol.as_str())).collect();
    quoted.join(" ")
}

impl fmt::Display for Pcp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, tile) in self.tiles.iter().enumerate() {
            let top = half_text(&tile.top);
            // A top such as `1. a` would be taken for the tile's number.
            let number = if top.starts_with(&format!("{}. ", index + 1)) {
                format!("{}: ", index + 1)
            } else {
                String::new()
            };
            writeln!(f, "{number}{top} / {}", half_text(&tile.bottom))?;
        }
        Ok(())
    }
}

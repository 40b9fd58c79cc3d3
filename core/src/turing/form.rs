//! The directives of a `tm` or `lba` block.

use std::mem;

use super::builder::MOST_HEADS;
use super::{LEFT_END, RIGHT_END, TapeKind};
use crate::notation::{Cursor, Directive, HALTING, LEFT_MARKER, MachineText, Name, RIGHT_MARKER};
use crate::{Result, StateId, Symbol, Warning};

/// What books call the halting state that says no.
const REJECTING_NAMES: [&str; 8] = ["n", "no", "hr", "qn", "qno", "qrej", "qreject", "reject"];

/// What the directives of a block say.
pub(super) struct Form<'a> {
    pub blank: Option<Symbol>,
    pub rejecting: Vec<StateId>,
    pub symbols: Vec<Cursor<'a>>,
    pub wildcard: Option<Symbol>,
    /// What a tuple calls the end markers, with `<` or `>`.
    pub markers: Vec<(Name, Symbol)>,
    pub kind: TapeKind,
    pub tapes: usize,
    pub heads: usize,
    pub tracks: usize,
}

impl<'a> Form<'a> {
    pub fn read(text: &mut MachineText<'a>, kind: TapeKind) -> Result<Self> {
        let mut form = Form {
            blank: None,
            rejecting: Vec::new(),
            symbols: Vec::new(),
            wildcard: None,
            markers: Vec::new(),
            kind,
            tapes: 1,
            heads: 1,
            tracks: 1,
        };
        let directives = mem::take(&mut text.directives);
        let mut given = Vec::new();
        let mut halting = None;
        for Directive {
            keyword,
            value,
            whole,
        } in directives.iter().copied()
        {
            if given.contains(&keyword) {
                return Err(whole
                    .error(format!("`{keyword}` is given twice"))
                    .with_hint("keep one of them"));
            }
            match keyword {
                "blank" => form.blank = Some(value.whole(Cursor::symbol)?),
                "wildcard" => form.wildcard = Some(value.whole(Cursor::symbol)?),
                LEFT_MARKER => form
                    .markers
                    .push((value.whole(Cursor::typed_symbol)?, LEFT_END.into())),
                RIGHT_MARKER => form
                    .markers
                    .push((value.whole(Cursor::typed_symbol)?, RIGHT_END.into())),
                HALTING => halting = Some(value),
                "tape" if kind == TapeKind::Bounded => {
                    return Err(whole
                        .error("the tape of an LBA is its input")
                        .with_hint("use a `tm` block"));
                }
                "tape" => form.kind = tape_kind(value)?,
                "tapes" => form.tapes = count(value)?,
                "heads" => form.heads = count(value)?,
                "tracks" => form.tracks = count(value)?,
                "symbols" | "tape alphabet" => {
                    form.symbols.push(value);
                    continue;
                }
                _ => {
                    for name in state_list(value)? {
                        form.rejecting.push(text.states.id(&name)?);
                    }
                    continue;
                }
            }
            given.push(keyword);
            if form.tapes > 1 && form.heads > 1 && form.heads != form.tapes {
                return Err(whole.error("several tapes have one head each").with_hint(
                    "give `tapes n` alone, or `heads n` alone for n heads on one tape",
                ));
            }
        }
        if let Some(halting) = halting {
            form.add_halting(halting, text)?;
        }
        Ok(form)
    }

    /// The halting states of a tuple accept, but for those that are named or listed as rejecting.
    fn add_halting(&mut self, list: Cursor, text: &mut MachineText) -> Result<()> {
        let has_accept_line = text.accept_span.is_some();
        for name in state_list(list)? {
            let state = text.states.id(&name)?;
            let plain = name.text.replace('_', "").to_lowercase();
            if text.accepting.contains(&state) || self.rejecting.contains(&state) {
                continue;
            }
            if has_accept_line || REJECTING_NAMES.contains(&plain.as_str()) {
                self.rejecting.push(state);
            } else {
                text.accepting.push(state);
            }
        }
        if !has_accept_line && self.rejecting.is_empty() && text.accepting.len() > 1 {
            let message = "All of these halting states accept. If only some do, list those in an \
                           `accept` line.";
            text.warnings.push(Warning::new(message, Some(list.span())));
        }
        Ok(())
    }
}

fn count(value: Cursor) -> Result<usize> {
    let count = value
        .rest()
        .parse()
        .ok()
        .filter(|count| (1..=MOST_HEADS).contains(count));
    count.ok_or_else(|| value.expected(&format!("a number from 1 to {MOST_HEADS}")))
}

fn tape_kind(mut value: Cursor) -> Result<TapeKind> {
    let mut says = |phrases: &[&str]| phrases.iter().any(|phrase| value.eat_keyword(phrase));
    let kind = if says(&["two-way", "two way"]) {
        TapeKind::TwoWay
    } else if !says(&["one-way", "one way", "semi-infinite"]) {
        return Err(value.expected("`two-way`, `one-way` or `one-way strict`"));
    } else if says(&["strict"]) {
        TapeKind::OneWayStrict
    } else {
        TapeKind::OneWay
    };
    value.finish()?;
    Ok(kind)
}

/// The states of a `reject` line, with or without braces.
fn state_list(value: Cursor) -> Result<Vec<Name>> {
    match value.names(Cursor::state) {
        Ok(names) if !value.rest().starts_with('{') && !value.is_nothing() => Ok(names),
        _ => value.name_set(Cursor::state),
    }
}

//! Other tools' text, pasted into a cell.

use deltahat_core::{Error, Result};
use deltahat_lang::paste::Pasting;
use deltahat_lang::{Context, Kind, Value};

use super::bnf::backus;
use super::table::{FORMATS, Format, ReadText, Reader, Request};
use super::{Options, automatarium, dot, tikz};

pub const PASTING: Pasting = Pasting {
    extent: |text| {
        tikz::extent(text)
            .or_else(|| dot::extent(text))
            .or_else(|| automatarium::extent(text))
    },
    recognises: |text| format_of(&with_plain_line_ends(text)).is_some(),
    // A grammar block reads BNF itself.
    recognises_body: |text| {
        format_of(&with_plain_line_ends(text))
            .is_some_and(|(format, _)| format.name != backus::NAME)
    },
    read,
};

/// Every character stays in its place, for the sake of errors.
fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", " \n").replace('\r', "\n")
}

fn format_of(text: &str) -> Option<(&'static Format, ReadText)> {
    FORMATS.iter().find_map(|format| match format.reader {
        Reader::Text { recognises, read } if recognises(text) => Some((format, read)),
        _ => None,
    })
}

fn read(context: &Context, text: &str, block: Option<&'static Kind>) -> Result<Value> {
    let text = with_plain_line_ends(text);
    let (format, read) = format_of(&text)
        .ok_or_else(|| Error::new("the pasted text is in no format that can be read"))?;
    let options = Options {
        kind: block.map(|kind| kind.keyword),
        ..Options::default()
    };
    let request = Request {
        options: &options,
        session: context.session(),
        budget: context.budget(),
    };
    let value = context.accept(read(&text, request).map_err(|error| format.blame(error))?);
    if let Some(kind) = block.filter(|kind| !value.kind().counts_as(kind)) {
        let error = Error::new(format!("this is {}, not {}", value.kind().noun, kind.noun));
        return Err(format.blame(error.with_hint("paste it without the block around it")));
    }
    context.note(format!("Read as {}.", format.name));
    Ok(value)
}

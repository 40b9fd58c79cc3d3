//! Displays of the plain values: numbers, words and collections.

use deltahat_core::{Budget, Result, Word};
use deltahat_doc::{Doc, Table, Text, Tone, math, set, symbols, text};

use crate::Value;

const MOST_WORDS_SHOWN: usize = 500;
const MOST_OBJECTS_SHOWN: usize = 20;

/// What a cell shows for `value`.
pub fn show(value: &Value, name: Option<&str>, budget: &Budget) -> Result<Doc> {
    if let Some(table) = crate::tabulate::table(value, budget)? {
        return Ok(table);
    }
    let mut doc = Doc::new();
    match (value, inline(value)) {
        (Value::Object(object), _) => return object.show(name, budget),
        (Value::Map(pairs), Some(_)) => {
            let mut table = Table {
                left_out: pairs.len().saturating_sub(MOST_WORDS_SHOWN),
                ..Table::default()
            };
            for (key, value) in pairs.iter().take(MOST_WORDS_SHOWN) {
                table.row([
                    typed_word(key),
                    math("↦"),
                    inline(value).unwrap_or_default(),
                ]);
            }
            doc.push(table);
        }
        (_, Some(line)) => {
            doc.paragraph(line);
            if let Some(members) = value
                .members()
                .filter(|members| members.len() > MOST_WORDS_SHOWN)
            {
                doc.callout(
                    Tone::Muted,
                    format!("The first {MOST_WORDS_SHOWN} of {}.", members.len()),
                );
            }
        }
        (Value::Map(pairs), None) => {
            let entries = pairs
                .iter()
                .map(|(key, value)| (text![typed_word(key), math(" ↦")], value));
            show_each(&mut doc, entries, budget)?;
        }
        (_, None) => {
            let members = value.members().unwrap_or_default().iter().enumerate();
            show_each(
                &mut doc,
                members.map(|(index, member)| (text![index + 1, "."], member)),
                budget,
            )?;
        }
    }
    Ok(doc)
}

fn show_each<'a>(
    doc: &mut Doc,
    entries: impl ExactSizeIterator<Item = (Text, &'a Value)>,
    budget: &Budget,
) -> Result<()> {
    let left_out = entries.len().saturating_sub(MOST_OBJECTS_SHOWN);
    for (label, value) in entries.take(MOST_OBJECTS_SHOWN) {
        budget.tick()?;
        doc.step(label).append(show(value, None, budget)?);
    }
    doc.left_out(left_out, "value");
    Ok(())
}

fn typed_word(text: &str) -> Text {
    Text::from(&Word::of_chars(text))
}

/// The value as running text, unless it holds an object.
pub(crate) fn inline(value: &Value) -> Option<Text> {
    let each = |members: &[Value]| {
        let more = (members.len() > MOST_WORDS_SHOWN).then(|| Some(math("…")));
        members
            .iter()
            .take(MOST_WORDS_SHOWN)
            .map(inline)
            .chain(more)
            .collect::<Option<Vec<Text>>>()
    };
    Some(match value {
        Value::Number(number) => math(number.to_string()),
        Value::Text(text) => typed_word(text),
        Value::Word(word) => Text::from(word.as_ref()),
        Value::Name(name) => symbols(name.as_ref()),
        Value::Set(members) => set(each(members)?),
        Value::List(members) => text![math("["), Text::join(each(members)?, math(", ")), math("]")],
        Value::Map(pairs) => {
            let pair = |(key, value): &(String, Value)| {
                Some(text![typed_word(key), math(" ↦ "), inline(value)?])
            };
            set(pairs.iter().map(pair).collect::<Option<Vec<Text>>>()?)
        }
        Value::Object(_) => return None,
    })
}

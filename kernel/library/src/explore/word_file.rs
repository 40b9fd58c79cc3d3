//! A file of words to run, one to a line, each perhaps with its expected result as JFLAP writes it.

use deltahat_core::notation::is_epsilon;
use deltahat_core::{Alphabet, Budget, Error, Limit, Result};
use deltahat_doc::{Block, Doc};
use deltahat_lang::{Call, Kind, Object, Value};

use crate::formats::text;

static WORD_FILE: Kind = Kind::new("words", "a file of words");

/// Where a word ends depends on the machine, so the text is kept until there is one.
pub struct WordFile(String);

/// One word to run.
#[derive(Clone)]
pub struct Entry {
    pub word: Value,
    pub accepted: Option<bool>,
    pub output: Option<String>,
}

impl Entry {
    pub fn new(word: Value) -> Self {
        Self {
            word,
            accepted: None,
            output: None,
        }
    }
}

impl Object for WordFile {
    fn kind(&self) -> &'static Kind {
        &WORD_FILE
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        const MOST_LINES: usize = 200;
        let shown: Vec<&str> = self.0.lines().take(MOST_LINES).collect();
        let mut doc = Doc::of(Block::Code(shown.join("\n")));
        doc.left_out(self.0.lines().count() - shown.len(), "line");
        Ok(doc)
    }
}

/// The words of a `.txt` file that is in no other format: a list, unless results are given too.
pub fn load_words(call: &Call, bytes: &[u8]) -> Result<Option<Value>> {
    let file = WordFile::decode(call, bytes)?;
    let is_entry = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [] => true,
        [word] => !word.contains("->") && !word.contains(['→', '{', '=']),
        [_, last] | [_, _, last] => expectation(last).is_some(),
        _ => false,
    };
    if file.0.trim().is_empty() || !file.0.lines().all(is_entry) {
        return Ok(None);
    }
    if file.has_expectations() {
        return Ok(Some(file.into()));
    }
    let entries = file.entries(call, &Alphabet::default(), false)?;
    Ok(Some(Value::list(
        entries.into_iter().map(|entry| entry.word),
    )))
}

fn expectation(field: &str) -> Option<bool> {
    match field.to_ascii_lowercase().as_str() {
        "accept" | "accepted" => Some(true),
        "reject" | "rejected" => Some(false),
        _ => None,
    }
}

impl WordFile {
    pub fn decode(call: &Call, bytes: &[u8]) -> Result<Self> {
        let decoded = call.accept(text::decode(bytes, None)?);
        let composed = text::composed(decoded.trim_start_matches('\u{feff}'));
        Ok(Self(composed.replace("\r\n", "\n").replace('\r', "\n")))
    }

    fn has_expectations(&self) -> bool {
        let mut last_fields = self
            .0
            .lines()
            .filter_map(|line| line.split_whitespace().next_back());
        last_fields.any(|field| expectation(field).is_some())
    }

    /// The words for a machine over `alphabet`, which may be one that `has_output`.
    pub fn entries(
        &self,
        call: &Call,
        alphabet: &Alphabet,
        has_output: bool,
    ) -> Result<Vec<Entry>> {
        let is_symbol = |field: &str| alphabet.find(field).is_some();
        let has_expectations =
            self.has_expectations() && !is_symbol("accept") && !is_symbol("reject");
        // Spaces can be inside a word only if they part long symbols, or are symbols.
        let has_spaces = is_symbol(" ") || alphabet.symbols().iter().any(|symbol| symbol.is_long());
        let mut entries = Vec::new();
        let mut has_blank = false;
        for (index, line) in self.0.lines().enumerate() {
            call.budget().check(Limit::Words, entries.len())?;
            let mut text = line.trim();
            if text.is_empty() && (has_expectations || std::mem::replace(&mut has_blank, true)) {
                continue;
            }
            let mut accepted = None;
            if has_expectations {
                let last = text.split_whitespace().next_back().unwrap_or_default();
                // JFLAP takes a word with no result to be one that should be accepted.
                accepted = Some(expectation(last).unwrap_or(true));
                if expectation(last).is_some() {
                    text = text[..text.len() - last.len()].trim_end();
                }
            }
            let word = |text: &str| match is_epsilon(text) && !is_symbol(text) || text == "\"\"" {
                true => String::new(),
                false => text.to_owned(),
            };
            let entry = |text: &str| Entry {
                accepted,
                ..Entry::new(word(text).as_str().into())
            };
            let fields: Vec<&str> = text.split_whitespace().collect();
            match fields[..] {
                [input, output] if has_output && has_expectations && !has_spaces => {
                    let output = Some(word(output));
                    entries.push(Entry {
                        output,
                        ..entry(input)
                    });
                }
                _ if fields.len() < 2 || has_spaces => entries.push(entry(text)),
                _ if fields.iter().all(|field| is_symbol(field)) => {
                    call.note("Symbols with spaces between them are read as one word.");
                    entries.push(entry(text));
                }
                _ if has_expectations => {
                    let message = format!("line {} has more than a word and its result", index + 1);
                    return Err(Error::new(message).with_hint("write a line as `abba accept`"));
                }
                _ => {
                    call.note("A line with several words is read as JFLAP reads it, word by word.");
                    entries.extend(fields.into_iter().map(entry));
                }
            }
        }
        Ok(entries)
    }
}

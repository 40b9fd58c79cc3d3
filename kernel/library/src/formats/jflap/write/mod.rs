//! Writes the files of JFLAP 7.

mod expressions;
mod machines;
mod sheet;

use std::any::Any;
use std::collections::{BTreeMap, HashSet};

use deltahat_core::{Budget, Error, Parsed, Result, Symbol, Warning};

pub use self::sheet::FIRST_PLACE;
use super::xml::Writer;

/// A file being written.
pub struct File<'a> {
    xml: Writer,
    warnings: Vec<Warning>,
    budget: &'a Budget,
}

/// A value that JFLAP has a file for.
pub trait Drawn: Any + Send + Sync {
    fn draw(&self, file: &mut File) -> Result<()>;
}

/// The XML for `value`, with a warning for each thing that will be different in JFLAP.
pub fn drawing(value: &impl Drawn, budget: &Budget) -> Result<Parsed<String>> {
    let mut file = File {
        xml: Writer::default(),
        warnings: Vec::new(),
        budget,
    };
    file.xml.open("structure", &[]);
    value.draw(&mut file)?;
    Ok(Parsed {
        value: file.xml.finish()?,
        warnings: file.warnings,
    })
}

/// A Java `char` is one UTF-16 unit.
fn single(name: &str) -> Option<char> {
    name.parse()
        .ok()
        .filter(|character: &char| character.len_utf16() == 1)
}

impl File<'_> {
    fn warn(&mut self, message: impl Into<String>) {
        self.warnings.push(Warning::new(message, None));
    }

    /// One character for each name: what `fixed` says, or else its initial or a spare capital.
    fn characters(
        &mut self,
        what: &str,
        names: &[&str],
        fixed: impl Fn(&str) -> Option<char>,
    ) -> Result<BTreeMap<String, char>> {
        let mut chosen: BTreeMap<String, char> = names
            .iter()
            .filter_map(|&name| Some((name.to_owned(), fixed(name)?)))
            .collect();
        let mut taken: HashSet<char> = chosen.values().copied().collect();
        // Z is the bottom of JFLAP's stack, and Λ would be taken for the empty word.
        let mut spare = ('A'..='Y')
            .chain('À'..'\u{530}')
            .filter(|c| c.is_uppercase() && *c != 'Λ');
        for &name in names {
            if !chosen.contains_key(name) {
                let initial = name.chars().next().filter(|c| ('A'..='Y').contains(c));
                let free = initial
                    .into_iter()
                    .chain(&mut spare)
                    .find(|c| !taken.contains(c));
                let free = free.ok_or_else(|| {
                    Error::new(format!(
                        "there are too many {what} to give each one character, as JFLAP needs"
                    ))
                })?;
                taken.insert(free);
                chosen.insert(name.to_owned(), free);
            }
        }
        let changed = chosen
            .iter()
            .filter(|(name, new)| single(name) != Some(**new) && **new != '□');
        let mut changes: Vec<String> = changed
            .map(|(name, new)| format!("{name} is {new}"))
            .take(13)
            .collect();
        if let Some(last) = changes.get_mut(12) {
            *last = "…".into();
        }
        if !changes.is_empty() {
            self.warn(format!(
                "JFLAP needs other names for some {what}: {}.",
                changes.join(", ")
            ));
        }
        Ok(chosen)
    }

    /// JFLAP reads characters, so a long input symbol becomes a string of them.
    fn warn_of_long(&mut self, symbols: &[Symbol]) {
        if let Some(long) = symbols.iter().find(|symbol| symbol.is_long()) {
            self.warn(format!(
                "JFLAP reads a symbol such as {long} as a string of characters: type input there \
                 without spaces."
            ));
        }
    }
}

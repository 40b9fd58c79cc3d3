//! The files of JFLAP 4 to 7.1 and of the 8 beta.

mod automata;
mod blocks;
mod expressions;
mod graph;
mod labels;
mod original;
#[cfg(test)]
mod tests;
mod transducers;
mod turing;
mod write;
mod xml;

use deltahat_core::{Budget, Error, Parsed, Result, Warning};
use deltahat_lang::kind::FileForm;
use deltahat_lang::{Session, Value};
use roxmltree::Node;
pub use xml::decode;

use self::write::Drawn;
use super::Options;
use crate::machine::layout;

/// What is known about the file being read, and what there is to say about it.
struct Reader<'a> {
    options: &'a Options,
    budget: &'a Budget,
    is_eight: bool,
    /// JFLAP 7.0 calls itself 6.4.
    is_seven_zero: bool,
    /// The first warning on each subject, and how many there have been.
    warnings: Vec<(&'static str, String, usize)>,
}

impl Reader<'_> {
    fn warn(&mut self, subject: &'static str, message: impl Into<String>) {
        match self
            .warnings
            .iter_mut()
            .find(|(known, ..)| *known == subject)
        {
            Some((.., count)) => *count += 1,
            None => self.warnings.push((subject, message.into(), 1)),
        }
    }

    /// Whether to read something as its author probably meant it. If not, the user hears of the
    /// choice.
    fn doubt(
        &mut self,
        subject: &'static str,
        literal: impl std::fmt::Display,
        intended: &str,
    ) -> bool {
        if !self.options.intended {
            self.warn(
                subject,
                format!(
                    "JFLAP reads {literal}, and so does this. For {intended}, load it with \
                     reading=intended."
                ),
            );
        }
        self.options.intended
    }

    /// What an edge reads.
    fn input(&self, edge: Node) -> String {
        xml::field(edge, if self.is_eight { "input" } else { "read" })
    }
}

pub fn read(
    text: &str,
    options: &Options,
    session: &Session,
    budget: &Budget,
) -> Result<Parsed<Value>> {
    let mut drawn = read_drawing(text, options, budget)?;
    if has_stock_places(&drawn.value, budget) {
        drawn.value = layout::without_layout(&drawn.value);
    }
    let is_plain = !options.by_empty_stack && !options.intended && options.alphabet.is_none();
    let original = if is_plain {
        original::read(text, session, budget)
    } else {
        None
    };
    budget.tick()?;
    Ok(original.map_or(drawn, |value| Parsed {
        value,
        warnings: Vec::new(),
    }))
}

/// Whether the states stand where saving puts those of a machine with no layout. Those places are
/// nobody's wish, and the machine is drawn better without them.
fn has_stock_places(machine: &Value, budget: &Budget) -> bool {
    let layout_of = |value: &Value| layout::states_of(value)?.layout().cloned();
    let Some(own) = layout_of(machine).filter(|own| own.places.contains(&Some(write::FIRST_PLACE)))
    else {
        return false;
    };
    let saved = super::write(&layout::without_layout(machine), "M", "jff", budget);
    let reread = saved.and_then(|file| read_drawing(&file.value, &Options::default(), budget));
    reread.is_ok_and(|reread| layout_of(&reread.value) == Some(own))
}

/// The `.jff` file of a kind whose values are of the type `T`.
pub const fn form<T: Drawn>() -> FileForm {
    FileForm {
        extensions: &["jff"],
        write: |value, _, budget| write::<T>(value, budget),
    }
}

pub fn no_file_for(value: &Value) -> Error {
    Error::new(format!("JFLAP has no file for a {}", value.kind()))
        .with_hint("convert it first, as with to_dfa, to_grammar or to_tm; or save it as .dh")
}

/// A file that JFLAP 7 opens.
fn write<T: Drawn>(value: &Value, budget: &Budget) -> Result<Parsed<String>> {
    let has_layout = layout::states_of(value).is_some_and(|states| states.layout().is_some());
    let placed = if has_layout {
        in_view(value, budget)?
    } else {
        None
    };
    let object = placed.as_ref().unwrap_or(value).get::<T>();
    let object = object.ok_or_else(|| no_file_for(value))?;
    let mut file = write::drawing(object.as_ref(), budget)?;
    let reread = read_drawing(&file.value, &Options::default(), budget).ok();
    // Every file has places, but only an author's are worth a comment.
    let source_of = |reread: Parsed<Value>| {
        if has_layout {
            reread.value.source("M", budget)
        } else {
            layout::without_layout(&reread.value).source("M", budget)
        }
    };
    if reread.map(source_of).transpose()?.flatten() != value.source("M", budget)? {
        file.value += &original::comment(value, &file.value, budget)?;
    }
    Ok(file)
}

/// The machine with a place for every state, moved clear of the edges of JFLAP's window.
fn in_view(machine: &Value, budget: &Budget) -> Result<Option<Value>> {
    /// In units: a state nearer to an edge is cut off, and is moved in to the margin.
    const EDGE: f64 = 0.1;
    const MARGIN: f64 = 1.0;
    let Some(places) = layout::places(machine, budget)? else {
        return Ok(None);
    };
    let shift = |least: f64| if least < EDGE { MARGIN - least } else { 0.0 };
    let right = shift(places.iter().map(|at| at.0).fold(f64::MAX, f64::min));
    let down = shift(places.iter().map(|at| at.1).fold(f64::MAX, f64::min));
    let moved: Vec<_> = places.iter().map(|(x, y)| (x + right, y + down)).collect();
    Ok(layout::with_places(machine, &moved))
}

fn read_drawing(text: &str, options: &Options, budget: &Budget) -> Result<Parsed<Value>> {
    let document = xml::parse(text, budget)?;
    let mut root = document.root_element();
    if !root.has_tag_name("structure") {
        return Err(Error::new(format!(
            "this is not a JFLAP file: its root is <{}>, not <structure>",
            root.tag_name().name()
        )));
    }
    let is_version = |node: Node| {
        node.text()
            .is_some_and(|comment| comment.contains("JFLAP 6.4") || comment.contains("JFLAP 7.0"))
    };
    let is_seven_zero = document
        .root()
        .children()
        .filter(Node::is_comment)
        .any(is_version);
    let mut reader = Reader {
        options,
        budget,
        is_eight: root.has_attribute("type"),
        is_seven_zero,
        warnings: Vec::new(),
    };
    while let Some("editor_panel" | "transition_graph" | "block_tm_graph") = root.attribute("type")
    {
        root = xml::child(root, "structure")
            .ok_or_else(|| xml::fault(root, "the file holds no machine"))?;
    }
    let kind = root
        .attribute("type")
        .map_or_else(|| xml::field(root, "type"), str::to_owned);
    let is_turing = matches!(kind.trim(), "turing" | "turingbb" | "block_tm");
    if (options.by_empty_stack && kind.trim() != "pda")
        || (options.alphabet.is_some() && !is_turing)
    {
        reader.warn(
            "options",
            "The option accept= is only for a PDA, and alphabet= only for a Turing machine, so it \
             is ignored.",
        );
    }
    let value = match kind.trim() {
        "fa" | "fsa" => automata::finite(root, &mut reader),
        "pda" => automata::pushdown(root, &mut reader),
        "mealy" | "mealy_machine" => transducers::mealy(root, &mut reader),
        "moore" | "moore_machine" => transducers::moore(root, &mut reader),
        "grammar" => expressions::grammar(root, &mut reader),
        "re" | "regex" => expressions::regex(root, &mut reader),
        _ if is_turing => turing::read(root, &mut reader),
        "" => Err(Error::new(
            "the file does not say what it holds: it has no <type>",
        )),
        other => Err(Error::new(format!(
            "JFLAP files of the type `{other}` are not supported"
        ))
        .with_hint(
            "automata, Turing machines, Mealy and Moore machines, grammars and regular \
             expressions are",
        )),
    }?;
    let warning = |(_, message, count): (_, String, usize)| match count {
        1 => Warning::new(message, None),
        _ => Warning::new(format!("{message} ({count} places.)"), None),
    };
    Ok(Parsed {
        value,
        warnings: reader.warnings.into_iter().map(warning).collect(),
    })
}

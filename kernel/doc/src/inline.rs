//! Running text with a little typography: maths, names, words, scripts and colour.
//!
//! Notebooks store these types, so the order of fields and the numbers of variants must never
//! change: see [`crate::render::packed`].

use deltahat_core::{Alphabet, Symbol, Word};
use serde_repr::{Deserialize_repr, Serialize_repr};
use serde_tuple::{Deserialize_tuple, Serialize_tuple};

/// What a colour means. Each format chooses the colours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Normal,
    /// What is new or current.
    Accent,
    Good,
    Bad,
    Warning,
    Muted,
    /// The nth operand, class or colour of a colouring. The palette repeats.
    Series(u8),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize_repr, Deserialize_repr)]
#[repr(u8)]
pub enum Style {
    #[default]
    Prose = 0,
    Strong = 1,
    /// Mathematics in Unicode, shown as it stands.
    Math = 2,
    /// A state or variable: `q0`, `A_1` and `{q0,q1}` get their subscripts.
    Name = 3,
    /// Symbols of an alphabet, shown as they stand.
    Word = 4,
    Code = 5,
    Subscript = 6,
    /// A caret in it raises again, as in `2^n` or `2^(n+1)`.
    Superscript = 7,
    /// Prose in italics.
    Emphasis = 8,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize_tuple, Deserialize_tuple)]
pub struct Run {
    pub text: String,
    pub style: Style,
    pub tone: Tone,
}

/// Built with [`text!`]: `text!["From ", name("q0"), " on ", &symbol, "."]`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize_tuple, Deserialize_tuple)]
pub struct Text {
    pub runs: Vec<Run>,
}

/// Joins anything that converts into [`Text`]. Strings are prose; words and symbols keep their
/// style.
#[macro_export]
macro_rules! text {
    ($($part:expr),* $(,)?) => {{
        let parts: Vec<$crate::Text> = vec![$($crate::Text::from($part)),*];
        $crate::Text::join(parts, "")
    }};
}

pub fn strong(text: impl Into<String>) -> Text {
    Text::styled(text.into(), Style::Strong)
}

pub fn emphasis(text: impl Into<String>) -> Text {
    Text::styled(text.into(), Style::Emphasis)
}

pub fn math(text: impl Into<String>) -> Text {
    Text::styled(text.into(), Style::Math)
}

pub fn name(text: impl Into<String>) -> Text {
    Text::styled(text.into(), Style::Name)
}

pub fn symbols(text: impl Into<String>) -> Text {
    Text::styled(text.into(), Style::Word)
}

pub fn code(text: impl Into<String>) -> Text {
    Text::styled(text.into(), Style::Code)
}

pub fn sub(text: impl Into<String>) -> Text {
    Text::styled(text.into(), Style::Subscript)
}

pub fn sup(text: impl Into<String>) -> Text {
    Text::styled(text.into(), Style::Superscript)
}

/// `{a, b}`, or `∅`.
pub fn set(members: impl IntoIterator<Item = Text>) -> Text {
    let members: Vec<Text> = members.into_iter().collect();
    if members.is_empty() {
        math("∅")
    } else {
        text![math("{"), Text::join(members, math(", ")), math("}")]
    }
}

/// `(a, b)`.
pub fn tuple(members: impl IntoIterator<Item = Text>) -> Text {
    text![math("("), Text::join(members, math(", ")), math(")")]
}

/// `1 state`, `2 states`: for nouns whose plural adds an s.
pub fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl Text {
    fn styled(text: String, style: Style) -> Self {
        if text.is_empty() {
            return Self::default();
        }
        let run = Run {
            text,
            style,
            tone: Tone::Normal,
        };
        Self { runs: vec![run] }
    }

    pub fn join(parts: impl IntoIterator<Item = Text>, separator: impl Into<Text>) -> Self {
        let separator = separator.into();
        let mut joined = Text::default();
        for (index, part) in parts.into_iter().enumerate() {
            if index > 0 {
                joined.push(separator.clone());
            }
            joined.push(part);
        }
        joined
    }

    pub fn push(&mut self, more: impl Into<Text>) {
        self.runs.extend(more.into().runs);
    }

    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    pub fn toned(mut self, tone: Tone) -> Self {
        for run in &mut self.runs {
            run.tone = tone;
        }
        self
    }

    /// The tone that all of it shares, or `Normal`.
    pub fn tone(&self) -> Tone {
        let first = self.runs.first().map_or(Tone::Normal, |run| run.tone);
        if self.runs.iter().all(|run| run.tone == first) {
            first
        } else {
            Tone::Normal
        }
    }

    /// Without typography.
    pub fn plain(&self) -> String {
        let script = |sign: char, text: &str| match text.chars().count() {
            1 => format!("{sign}{text}"),
            _ => format!("{sign}({text})"),
        };
        let plain = |run: &Run| match run.style {
            Style::Subscript if run.text.chars().all(|c| c.is_ascii_digit()) => run.text.clone(),
            Style::Subscript => script('_', &run.text),
            Style::Superscript if run.text != "*" => script('^', &run.text),
            _ => run.text.clone(),
        };
        self.runs.iter().map(plain).collect()
    }
}

impl From<&str> for Text {
    fn from(prose: &str) -> Self {
        Self::from(prose.to_owned())
    }
}

impl From<String> for Text {
    fn from(prose: String) -> Self {
        Self::styled(prose, Style::Prose)
    }
}

impl From<usize> for Text {
    fn from(number: usize) -> Self {
        Self::from(number.to_string())
    }
}

impl From<&Text> for Text {
    fn from(text: &Text) -> Self {
        text.clone()
    }
}

impl From<&Symbol> for Text {
    fn from(symbol: &Symbol) -> Self {
        symbols(if symbol.as_str() == " " {
            "' '"
        } else {
            symbol.as_str()
        })
    }
}

/// A longer word is shown by its two ends.
const LONGEST_WORD_SHOWN: usize = 400;

impl From<&Word> for Text {
    fn from(word: &Word) -> Self {
        match word.len() {
            0 => math("ε"),
            len if len <= LONGEST_WORD_SHOWN => symbols(word.text()),
            len => {
                let end = |part: &[Symbol]| symbols(Word::from(part).text());
                text![
                    end(&word[..60]),
                    math("…"),
                    end(&word[len - 20..]),
                    format!(" ({len} symbols)")
                ]
            }
        }
    }
}

impl From<&Alphabet> for Text {
    fn from(alphabet: &Alphabet) -> Self {
        set(alphabet.symbols().iter().map(Text::from))
    }
}

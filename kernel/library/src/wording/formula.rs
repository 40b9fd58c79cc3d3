//! A LaTeX formula as running text, which every format sets in the font of the words around it.

use std::panic::catch_unwind;

use deltahat_doc::{Style, Text, math, strong, sub, sup, symbols, text};
use pulldown_latex::event::{
    Content, DelimiterType, EnvironmentFlow, Event, Font, Grouping, ScriptPosition, ScriptType,
    StateChange, Visual,
};
use pulldown_latex::{Parser, Storage};

const MOST_EVENTS: usize = 10_000;
const DEEPEST: usize = 40;
/// A macro could expand without end.
const DEFINING: [&str; 6] = [
    "\\def",
    "\\let",
    "\\futurelet",
    "newcommand",
    "providecommand",
    "\\char",
];
const BAR: char = '\u{304}';
/// Each sign with its crossed-out form.
const NEGATIONS: &str = "=≠ ∈∉ ⊆⊈ ⊂⊄ ⊇⊉ ≡≢ ∣∤ ∃∄ ⊢⊬ ∼≁ →↛ ⇒⇏ ≤≰ ≥≱";

/// The lines of the formula; `None` if it is malformed or needs more than running text can hold.
pub fn lines(tex: &str) -> Option<Vec<Text>> {
    if DEFINING.iter().any(|command| tex.contains(command)) {
        return None;
    }
    let tex = tex
        .replace("\\mbox", "\\text")
        .replace("\\emph", "\\textit");
    let text = catch_unwind(|| set(&tex)).ok()??;
    let lines = text.runs.split(|run| run.text == "\n");
    let lines = lines.map(|runs| trimmed(Text { runs: runs.into() }));
    Some(lines.filter(|line| !line.is_empty()).collect())
}

fn set(tex: &str) -> Option<Text> {
    let storage = Storage::new();
    let events = Parser::new(tex, &storage).take(MOST_EVENTS);
    let mut events: Vec<Event> = events.collect::<Result<_, _>>().ok()?;
    if events.len() == MOST_EVENTS {
        return None;
    }
    events.push(Event::End);
    let mut setter = Setter {
        events: events.into_iter(),
        depth: 0,
    };
    setter.group(Manner::default())
}

struct Setter<'a> {
    events: std::vec::IntoIter<Event<'a>>,
    depth: usize,
}

/// What a group passes on to its members.
#[derive(Clone, Copy, Default)]
struct Manner {
    font: Option<Font>,
    /// Signs get no space around them there.
    in_script: bool,
}

/// A piece of a formula, with what decides the space beside it.
struct Atom {
    text: Text,
    class: Class,
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Ordinary,
    Function,
    Binary,
    Relation,
    Open,
    Close,
    Comma,
    Space,
}

impl Class {
    fn of(self, text: Text) -> Atom {
        Atom { text, class: self }
    }

    fn is_spaced_from(self, next: Self) -> bool {
        match (self, next) {
            (Self::Space | Self::Open, _) | (_, Self::Space | Self::Close | Self::Comma) => false,
            (Self::Relation, Self::Relation) | (Self::Function, Self::Open) => false,
            (Self::Binary | Self::Relation | Self::Comma | Self::Function, _) => true,
            (_, next) => matches!(next, Self::Binary | Self::Relation | Self::Function),
        }
    }
}

impl Setter<'_> {
    /// Everything up to the end of the group that is open.
    fn group(&mut self, mut manner: Manner) -> Option<Text> {
        let mut text = Text::default();
        let mut last = Class::Open;
        loop {
            let mut atom = match self.events.next()? {
                Event::End => return Some(text),
                Event::StateChange(change) => {
                    if let StateChange::Font(font) = change {
                        manner.font = font;
                    }
                    continue;
                }
                event => self.atom(event, manner)?,
            };
            // A sign with nothing on its left, as in `-1`, stands close to what follows.
            let starts = matches!(last, Class::Open | Class::Relation | Class::Comma);
            if atom.class == Class::Binary && starts {
                atom.class = Class::Ordinary;
            }
            let is_function = last == Class::Function;
            if last.is_spaced_from(atom.class) && (is_function || !manner.in_script) {
                text.push(math(" "));
            }
            last = atom.class;
            text.push(atom.text);
        }
    }

    fn next(&mut self, manner: Manner) -> Option<Atom> {
        let event = self.events.next()?;
        self.atom(event, manner)
    }

    fn atom(&mut self, event: Event, manner: Manner) -> Option<Atom> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return None;
        }
        let atom = match event {
            Event::Content(content) => leaf(content, manner.font),
            Event::Begin(grouping) => Class::Ordinary.of(self.fenced(grouping, manner)?),
            Event::Script { ty, position } => self.scripted(ty, position, manner)?,
            Event::Visual(visual) => self.visual(visual, manner)?,
            Event::Space { width, .. } if width.is_some_and(|width| width.value > 0.0) => {
                Class::Space.of(math(" "))
            }
            Event::EnvironmentFlow(EnvironmentFlow::NewLine { .. }) => Class::Space.of(math("\n")),
            Event::EnvironmentFlow(EnvironmentFlow::Alignment) => Class::Space.of(math(" ")),
            Event::End => return None,
            _ => Class::Space.of(Text::default()),
        };
        self.depth -= 1;
        Some(atom)
    }

    fn fenced(&mut self, grouping: Grouping, manner: Manner) -> Option<Text> {
        let mut inside = self.group(manner)?;
        let (open, close) = match grouping {
            Grouping::LeftRight(open, close) => (open, close),
            Grouping::Cases { .. } => (Some('{'), Some('}')),
            _ => return Some(inside),
        };
        for run in inside.runs.iter_mut().filter(|run| run.text == "\n") {
            run.text = "; ".to_owned();
        }
        let fence = |sign: Option<char>| math(String::from_iter(sign));
        Some(text![fence(open), inside, fence(close)])
    }

    fn scripted(
        &mut self,
        ty: ScriptType,
        position: ScriptPosition,
        manner: Manner,
    ) -> Option<Atom> {
        let mut base = self.next(manner)?;
        let manner = Manner {
            in_script: true,
            ..manner
        };
        let is_stacked = position == ScriptPosition::AboveBelow;
        if ty != ScriptType::Superscript {
            let lower = on_one_level(&self.next(manner)?.text);
            if !(is_stacked && lower == "_") {
                base.text.push(sub(lower));
            }
        }
        if ty != ScriptType::Subscript {
            let upper = on_one_level(&self.next(manner)?.text);
            match combining(&upper).filter(|_| is_stacked) {
                Some(accent) => base.text = accented(base.text, accent),
                None if upper == "′" => base.text.push(math(upper)),
                None => base.text.push(sup(upper)),
            }
        }
        Some(base)
    }

    fn visual(&mut self, visual: Visual, manner: Manner) -> Option<Atom> {
        let first = self.next(manner)?;
        let text = match visual {
            Visual::Negation => return Some(first.class.of(math(negated(&first.text.plain())?))),
            Visual::SquareRoot => text![math("√"), as_operand(first.text)],
            Visual::Root => {
                let index = on_one_level(&self.next(manner)?.text);
                text![sup(index), math("√"), as_operand(first.text)]
            }
            // Without a bar it is a binomial coefficient.
            Visual::Fraction(Some(bar)) if bar.value == 0.0 => {
                text![first.text, " choose ", self.next(manner)?.text]
            }
            Visual::Fraction(_) => {
                let below = as_operand(self.next(manner)?.text);
                let fraction = text![as_operand(first.text), math("/"), below];
                // `\frac{1}{2}n` is not 1/2n.
                let is_followed = matches!(
                    self.events.as_slice().first(),
                    Some(
                        Event::Content(Content::Ordinary { .. } | Content::Number(_))
                            | Event::Script { .. }
                            | Event::Visual(_)
                            | Event::Begin(_)
                    )
                );
                if is_followed {
                    text![math("("), fraction, math(")")]
                } else {
                    fraction
                }
            }
        };
        Some(Class::Ordinary.of(text))
    }
}

fn leaf(content: Content, font: Option<Font>) -> Atom {
    let sign = |character: char| {
        let plain = match character {
            '⌀' => '∅',
            '∗' => '*',
            'ϵ' => 'ε',
            '∣' => '|',
            _ => character,
        };
        in_font(&plain.to_string(), font)
    };
    match content {
        Content::Text("&nbsp;") => Class::Space.of(math(" ")),
        Content::Text(words) => Class::Ordinary.of(match font {
            Some(Font::Monospace | Font::Bold) => in_font(&unescaped(words), font),
            _ => unescaped(words).into(),
        }),
        Content::Number(digits) => Class::Ordinary.of(in_font(digits, font)),
        Content::Function(name) => Class::Function.of(math(name)),
        Content::Ordinary { content, .. } => Class::Ordinary.of(sign(content)),
        Content::LargeOp { content, .. } => Class::Function.of(sign(content)),
        // A star is the Kleene star, and `\sqcup` is the blank.
        Content::BinaryOp { content, .. } if "*∗⊔".contains(content) => {
            Class::Ordinary.of(sign(content))
        }
        Content::BinaryOp { content, .. } => Class::Binary.of(sign(content)),
        Content::Relation { content, .. } => {
            let mut buffer = [0; 8];
            let signs = String::from_utf8_lossy(content.encode_utf8_to_buf(&mut buffer));
            Class::Relation.of(math(signs.replace('∣', "|")))
        }
        Content::Delimiter { content, ty, .. } => match ty {
            DelimiterType::Open => Class::Open.of(sign(content)),
            DelimiterType::Close => Class::Close.of(sign(content)),
            DelimiterType::Fence => Class::Ordinary.of(sign(content)),
        },
        Content::Punctuation('.') => Class::Ordinary.of(sign('.')),
        Content::Punctuation(mark) => Class::Comma.of(sign(mark)),
    }
}

fn in_font(signs: &str, font: Option<Font>) -> Text {
    match (font, signs) {
        (Some(Font::Monospace), _) => symbols(signs),
        (Some(Font::Bold | Font::BoldItalic | Font::BoldSymbol), _) => strong(signs),
        (Some(Font::UpRight | Font::SansSerif), _) => signs.into(),
        (Some(Font::DoubleStruck), "N") => math("ℕ"),
        (Some(Font::DoubleStruck), "Z") => math("ℤ"),
        (Some(Font::DoubleStruck), "Q") => math("ℚ"),
        (Some(Font::DoubleStruck), "R") => math("ℝ"),
        (Some(Font::Script), "P") => math("𝒫"),
        _ => math(signs),
    }
}

fn unescaped(words: &str) -> String {
    let mut plain = words.to_owned();
    for sign in ["#", "$", "%", "&", "_", "{", "}", " "] {
        plain = plain.replace(&format!("\\{sign}"), sign);
    }
    plain
}

fn negated(sign: &str) -> Option<String> {
    let sign = sign.replace('|', "∣");
    let mut pairs = NEGATIONS.split(' ');
    let crossed = pairs.find_map(|pair| pair.strip_prefix(&sign))?;
    Some(crossed.to_owned()).filter(|crossed| crossed.chars().count() == 1)
}

/// The content of a script as one string. The formats raise again what follows a caret in it.
fn on_one_level(text: &Text) -> String {
    let flat = text.runs.iter().map(|run| match run.style {
        Style::Superscript if run.text != "*" => after_sign('^', &run.text),
        Style::Subscript => lowered(&run.text).unwrap_or_else(|| after_sign('_', &run.text)),
        _ => run.text.clone(),
    });
    flat.collect()
}

fn after_sign(sign: char, script: &str) -> String {
    match script.chars().count() {
        1 => format!("{sign}{script}"),
        _ => format!("{sign}({script})"),
    }
}

/// In Unicode's subscript characters, if it has them all.
fn lowered(script: &str) -> Option<String> {
    let form = |character: char| {
        let at = "0123456789+−aijklmnprstx"
            .chars()
            .position(|plain| plain == character)?;
        "₀₁₂₃₄₅₆₇₈₉₊₋ₐᵢⱼₖₗₘₙₚᵣₛₜₓ".chars().nth(at)
    };
    script.chars().map(form).collect()
}

/// The form of an accent that goes after its letter.
fn combining(accent: &str) -> Option<char> {
    match accent {
        "^" => Some('\u{302}'),
        "~" => Some('\u{303}'),
        "‾" => Some(BAR),
        "˙" => Some('\u{307}'),
        _ => None,
    }
}

/// The accent goes on the first sign. Running text has no long bar, and short ones would make the
/// complement of a union read as a union of complements, so that is written (A ∪ B)ᶜ.
fn accented(mut text: Text, accent: char) -> Text {
    if accent == BAR && is_compound(&text) {
        return text![as_operand(text), sup("c")];
    }
    if let Some(first) = text.runs.first_mut() {
        // An italic letter would be set apart from its accent.
        if first.style == Style::Math && first.text.is_ascii() {
            first.style = Style::Prose;
        }
        first.text.push(accent);
    }
    text
}

fn is_compound(text: &Text) -> bool {
    let is_script = |style: Style| matches!(style, Style::Subscript | Style::Superscript);
    text.runs.iter().filter(|run| !is_script(run.style)).count() > 1
}

/// In brackets, unless it is one number, or one letter with its scripts.
fn as_operand(text: Text) -> Text {
    if is_compound(&text) {
        text![math("("), text, math(")")]
    } else {
        text
    }
}

fn trimmed(mut line: Text) -> Text {
    while line.runs.pop_if(|run| run.text == " ").is_some() {}
    let spaces = line.runs.iter().take_while(|run| run.text == " ").count();
    line.runs.drain(..spaces);
    line
}

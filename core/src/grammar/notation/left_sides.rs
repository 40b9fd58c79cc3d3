//! Decides whether a left side such as `CB` or `NP` is one variable or several symbols.
//!
//! It is several symbols when each of them also occurs by itself, and nothing shows it to be a name.

use hashbrown::{HashMap, HashSet};

use super::layout::Layout;
use super::source::Source;
use super::vocabulary::{Role, Token, Vocabulary, atom_len, bracketed};
use crate::notation::is_epsilon;
use crate::{Budget, Result, Span, Warning};

/// A longer left side is far more often a name than a context.
const SHORT: usize = 3;

pub fn is_identifier(text: &str) -> bool {
    let part = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-');
    text.starts_with(char::is_alphabetic) && text.trim_end_matches('\'').chars().all(part)
}

/// Like `A1` or `S0'`.
pub fn is_numbered(text: &str) -> bool {
    text.strip_prefix(char::is_uppercase)
        .is_some_and(|rest| rest.trim_end_matches('\'').chars().all(|c| c.is_ascii_digit()))
}

/// The name at `span` if it can be nothing but one variable.
fn certain_name(source: &Source, span: &Span) -> Option<String> {
    let text = source.text(span);
    match source.quoted(span.start) {
        Some(quoted) => (quoted.is_variable && quoted.len == text.len()).then(|| quoted.name.clone()),
        None if atom_len(text) == text.len() && text.starts_with(char::is_alphabetic) => Some(text.to_owned()),
        None => {
            let whole = bracketed(text).filter(|(_, len)| *len == text.trim_end_matches('\'').len());
            whole.map(|(name, len)| name + &text[len..])
        }
    }
}

/// Adds to `vocabulary`, which holds what was declared, the left sides that are variables.
pub fn name_variables(
    source: &Source,
    layout: &Layout,
    vocabulary: &mut Vocabulary,
    warnings: &mut Vec<Warning>,
    budget: &Budget,
) -> Result<()> {
    let alternatives = || layout.rules.iter().flat_map(|rule| &rule.alternatives);
    let spaced = alternatives().map(|side| source.text(side)).filter(|text| text.contains(char::is_whitespace));
    let set_apart: HashSet<&str> = spaced.flat_map(str::split_whitespace).collect();
    let (mut doubtful, mut heads) = (Vec::new(), HashSet::new());
    for (index, rule) in layout.rules.iter().enumerate() {
        budget.tick()?;
        let text = source.text(&rule.left);
        let is_start = index == 0 && layout.start.is_none();
        let named = is_identifier(text) && (is_start || set_apart.contains(text) || vocabulary.role(text).is_some());
        match certain_name(source, &rule.left).or(named.then(|| text.to_owned())) {
            Some(name) if is_epsilon(text) || vocabulary.role(&name) == Some(Role::Terminal) => {}
            Some(name) => {
                vocabulary.insert(&name, Role::Variable);
                heads.insert(name);
            }
            None if is_identifier(text) && !is_epsilon(text) => doubtful.push(index),
            None => {
                let groups = text.match_indices(['<', '[']).filter_map(|(at, _)| bracketed(&text[at..]));
                let names = groups.filter(|(name, _)| name.starts_with('<') || name.contains(','));
                names.for_each(|(name, _)| vocabulary.insert(&name, Role::Variable));
            }
        }
    }
    let mut first_round = true;
    while !doubtful.is_empty() {
        let mut hopeful = vocabulary.clone();
        doubtful.iter().for_each(|&index| hopeful.insert(source.text(&layout.rules[index].left), Role::Variable));
        let reading = Reading::new(source, layout, &hopeful, budget)?;
        let mut names = Vec::new();
        for &index in &doubtful {
            let rule = &layout.rules[index];
            let text = source.text(&rule.left);
            let Ok(pieces) = vocabulary.split(source, &rule.left, budget) else {
                names.push(index);
                continue;
            };
            let only = if let [only] = &rule.alternatives[..] { source.text(only) } else { "" };
            if !reading.prefers_symbols(text, &pieces, only, &heads) {
                names.push(index);
            } else if first_round && reading.complete && reading.used.contains_key(text) {
                let message = format!(
                    "The left side {text} was read as {} symbols. If it is one variable, add the line `variables {text}`.",
                    pieces.len()
                );
                warnings.push(Warning::new(message, Some(rule.left.clone())));
            }
        }
        if names.len() == doubtful.len() {
            let lefts = names.iter().map(|&index| &layout.rules[index].left);
            let mut like_words =
                lefts.filter(|left| left.len() <= SHORT && source.text(left).chars().all(char::is_lowercase));
            if let Some(left) = like_words.next().filter(|_| reading.start.starts_with(char::is_uppercase)) {
                let text = source.text(left);
                let message = format!(
                    "The left side {text} was read as one variable. If it is several terminals, put spaces between them."
                );
                warnings.push(Warning::new(message, Some(left.clone())));
            }
            *vocabulary = hopeful;
            break;
        }
        (doubtful, first_round) = (names, false);
    }
    Ok(())
}

/// The grammar as it reads if every doubtful left side is a name.
struct Reading {
    /// The symbols on right sides and in longer left sides.
    used: HashMap<String, Role>,
    has_longer_left_side: bool,
    start: String,
    /// Whether it is context-free and every variable has rules.
    complete: bool,
}

impl Reading {
    fn new(source: &Source, layout: &Layout, vocabulary: &Vocabulary, budget: &Budget) -> Result<Self> {
        let (mut used, mut has_longer_left_side) = (HashMap::new(), false);
        for rule in &layout.rules {
            let longer = vocabulary.split(source, &rule.left, budget)?.len() > 1;
            has_longer_left_side |= longer;
            for side in rule.alternatives.iter().chain(longer.then_some(&rule.left)) {
                used.extend(vocabulary.split(source, side, budget)?.into_iter().map(|token| (token.name, token.role)));
            }
        }
        let defined = |(name, role): (&String, &Role)| *role == Role::Terminal || vocabulary.role(name).is_some();
        let complete = !has_longer_left_side && used.iter().all(defined);
        let start = layout.start.as_ref().or(layout.rules.first().map(|rule| &rule.left));
        let start = start.map_or("", |span| source.text(span)).to_owned();
        Ok(Self { used, has_longer_left_side, start, complete })
    }

    fn prefers_symbols(&self, text: &str, pieces: &[Token], only_right: &str, heads: &HashSet<String>) -> bool {
        let occurs = |piece: &Token| self.used.contains_key(&piece.name) || heads.contains(&piece.name);
        let mut variables = pieces.iter().filter(|piece| piece.role == Role::Variable).peekable();
        if is_numbered(text) {
            let orphan = variables.any(|piece| !heads.contains(&piece.name));
            return pieces.iter().all(occurs) && (orphan || self.has_longer_left_side);
        }
        // `Ca -> a`, as in Chomsky normal form.
        if self.complete && self.used.contains_key(text) && matches!(pieces, [_, last] if last.name == only_right) {
            return false;
        }
        // A variable whose rules could never be used, or a terminal before a variable as in `aB`.
        let stranded = |piece: &Token| {
            heads.contains(&piece.name) && !self.used.contains_key(&piece.name) && piece.name != self.start
        };
        let in_context = text.starts_with(char::is_lowercase) && variables.clone().any(occurs);
        if pieces.len() <= SHORT && (in_context || variables.clone().any(stranded)) {
            return true;
        }
        let idle = !self.used.contains_key(text) && !self.complete && variables.peek().is_some();
        pieces.iter().all(occurs) || (idle && pieces.len() <= SHORT && variables.all(occurs))
    }
}

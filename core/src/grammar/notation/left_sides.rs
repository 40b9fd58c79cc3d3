//! Decides whether a left side such as `CB` or `NP` is one variable or several symbols.
//!
//! It is several symbols when each of them also occurs by itself, and nothing shows it to be a
//! name. Where the other reading makes sense too, a warning says which was taken.

use hashbrown::{HashMap, HashSet};

use super::layout::{Layout, Written};
use super::source::Source;
use super::vocabulary::{Role, Token, Vocabulary, atom_len, bracketed};
use crate::notation::is_epsilon;
use crate::{Budget, ErrorKind, Result, Span, Warning};

/// A longer left side is far more often a name than a context.
const SHORT: usize = 3;

pub fn is_identifier(text: &str) -> bool {
    let part = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-');
    text.starts_with(char::is_alphabetic) && text.trim_end_matches('\'').chars().all(part)
}

/// Like `A1` or `S0'`.
pub fn is_numbered(text: &str) -> bool {
    text.strip_prefix(char::is_uppercase).is_some_and(|rest| {
        rest.trim_end_matches('\'')
            .chars()
            .all(|c| c.is_ascii_digit())
    })
}

/// The name at `span` if it can be nothing but one variable.
fn certain_name(source: &Source, span: &Span) -> Option<String> {
    let text = source.text(span);
    match source.quoted(span.start) {
        Some(quoted) => {
            (quoted.is_variable && quoted.len == text.len()).then(|| quoted.name.clone())
        }
        None if atom_len(text) == text.len() && text.starts_with(char::is_alphabetic) => {
            Some(text.to_owned())
        }
        None => {
            let whole =
                bracketed(text).filter(|(_, len)| *len == text.trim_end_matches('\'').len());
            whole.map(|(name, len)| name + &text[len..])
        }
    }
}

/// Adds to `vocabulary`, which holds what was declared, the left sides that are variables.
pub fn name_variables(
    source: &Source,
    layout: &Layout,
    start: Option<&Token>,
    vocabulary: &mut Vocabulary,
    warnings: &mut Vec<Warning>,
    budget: &Budget,
) -> Result<()> {
    let alternatives = || layout.rules.iter().flat_map(|rule| &rule.alternatives);
    let spaced = alternatives()
        .map(|side| source.text(side))
        .filter(|text| text.contains(char::is_whitespace));
    let set_apart: HashSet<&str> = spaced.flat_map(str::split_whitespace).collect();
    let mut doubtful = Vec::new();
    let mut heads = HashSet::new();
    for (index, rule) in layout.rules.iter().enumerate() {
        budget.tick()?;
        let text = source.text(&rule.left);
        let is_start = index == 0 && start.is_none();
        let named = is_identifier(text)
            && (is_start
                || layout.ebnf
                || set_apart.contains(text)
                || vocabulary.role(text).is_some());
        match certain_name(source, &rule.left).or(named.then(|| text.to_owned())) {
            Some(name) if is_epsilon(text) || vocabulary.role(&name) == Some(Role::Terminal) => {}
            Some(name) => {
                vocabulary.insert(&name, Role::Variable);
                heads.insert(name);
            }
            None if is_identifier(text) && !is_epsilon(text) => doubtful.push(rule),
            None => {
                let groups = text
                    .match_indices(['<', '['])
                    .filter_map(|(at, _)| bracketed(&text[at..]));
                let names = groups.filter(|(name, _)| name.starts_with('<') || name.contains(','));
                for (name, _) in names {
                    vocabulary.insert(&name, Role::Variable);
                }
            }
        }
    }
    let mut first_round = true;
    while !doubtful.is_empty() {
        let mut hopeful = vocabulary.clone();
        for rule in doubtful.iter() {
            hopeful.insert(source.text(&rule.left), Role::Variable);
        }
        let reading = Reading::new(source, layout, start, &hopeful, &heads, budget)?;
        let mut names = Vec::new();
        let mut divided = Vec::new();
        let mut divisible = None;
        for &rule in &doubtful {
            let text = source.text(&rule.left);
            let pieces = match vocabulary.split(source, &rule.left, budget) {
                Err(error) if error.kind == ErrorKind::Invalid => Vec::new(),
                pieces => pieces?,
            };
            let only = if let [only] = &rule.alternatives[..] {
                source.text(only)
            } else {
                ""
            };
            if !pieces.is_empty() && reading.prefers_symbols(text, &pieces, only) {
                divided.push((rule, pieces));
                continue;
            }
            names.push(rule);
            if divisible.is_none() && reading.could_be_symbols(text, &pieces) {
                divisible = Some((rule, pieces));
            }
        }
        let Some((rule, pieces)) = divided.first() else {
            warnings.extend(divisible.map(|(rule, pieces)| doubt(source, rule, &pieces, false)));
            *vocabulary = hopeful;
            break;
        };
        if first_round
            && divided
                .iter()
                .all(|(rule, _)| reading.could_be_name(source.text(&rule.left)))
        {
            warnings.push(doubt(source, rule, pieces, true));
        } else if let Some((rule, pieces)) = divided
            .iter()
            .find(|(rule, pieces)| reading.is_never_apart(source.text(&rule.left), pieces))
        {
            warnings.push(doubt(source, rule, pieces, true));
        }
        doubtful = names;
        first_round = false;
    }
    Ok(())
}

fn doubt(source: &Source, rule: &Written, pieces: &[Token], divided: bool) -> Warning {
    let text = source.text(&rule.left);
    let count = pieces.len();
    let spaced = pieces
        .iter()
        .map(|piece| &source.body[piece.span.clone()])
        .collect::<Vec<_>>()
        .join(" ");
    let message = match divided {
        true => format!(
            "The left side {text} was read as {count} symbols. Write `{spaced}` to say so; for \
             one variable, add the line `variables {text}`."
        ),
        false => format!(
            "The left side {text} was read as one variable. Add the line `variables {text}` to \
             say so; for {count} symbols, write `{spaced}`."
        ),
    };
    Warning::new(message, Some(rule.left.clone()))
}

/// The grammar as it reads if every doubtful left side is a name.
struct Reading<'a> {
    /// The left sides that are certainly variables.
    heads: &'a HashSet<String>,
    /// The symbols on right sides and in longer left sides.
    used: HashMap<String, Role>,
    /// Those of them that stand in a rule other than their own.
    used_by_others: HashSet<String>,
    has_longer_left_side: bool,
    start: &'a str,
    /// Whether it is context-free and every variable has rules.
    complete: bool,
}

impl<'a> Reading<'a> {
    fn new(
        source: &'a Source,
        layout: &Layout,
        start: Option<&'a Token>,
        vocabulary: &Vocabulary,
        heads: &'a HashSet<String>,
        budget: &Budget,
    ) -> Result<Self> {
        let mut used = HashMap::new();
        let mut used_by_others = HashSet::new();
        let mut has_longer_left_side = false;
        for rule in &layout.rules {
            let longer = vocabulary.split(source, &rule.left, budget)?.len() > 1;
            has_longer_left_side |= longer;
            for side in rule.alternatives.iter().chain(longer.then_some(&rule.left)) {
                for token in vocabulary.split(source, side, budget)? {
                    used_by_others.extend(
                        (token.name != source.text(&rule.left)).then(|| token.name.clone()),
                    );
                    used.insert(token.name, token.role);
                }
            }
        }
        let defined = |(name, role): (&String, &Role)| {
            *role == Role::Terminal || vocabulary.role(name).is_some()
        };
        let complete = !has_longer_left_side && used.iter().all(defined);
        let first = layout
            .rules
            .first()
            .map_or("", |rule| source.text(&rule.left));
        let start = start.map_or(first, |token| &token.name);
        Ok(Self {
            heads,
            used,
            used_by_others,
            has_longer_left_side,
            start,
            complete,
        })
    }

    /// Whether `piece` also stands by itself somewhere.
    fn occurs(&self, piece: &Token) -> bool {
        self.used.contains_key(&piece.name) || self.heads.contains(&piece.name)
    }

    /// Whether `piece` has rules that could never be used.
    fn is_stranded(&self, piece: &Token) -> bool {
        self.heads.contains(&piece.name)
            && !self.used_by_others.contains(&piece.name)
            && piece.name != self.start
    }

    fn prefers_symbols(&self, text: &str, pieces: &[Token], only_right: &str) -> bool {
        let occurs = |piece: &Token| self.occurs(piece);
        let mut variables = pieces
            .iter()
            .filter(|piece| piece.role == Role::Variable)
            .peekable();
        if is_numbered(text) {
            let orphan = variables.any(|piece| !self.heads.contains(&piece.name));
            return pieces.iter().all(occurs) && (orphan || self.has_longer_left_side);
        }
        // `Ca -> a`, as in Chomsky normal form.
        if self.complete
            && self.used.contains_key(text)
            && matches!(pieces, [_, last] if last.name == only_right)
        {
            return false;
        }
        // A terminal before a variable, as in `aB`.
        let in_context = text.starts_with(char::is_lowercase) && variables.clone().any(occurs);
        if pieces.len() <= SHORT
            && (in_context || variables.clone().any(|piece| self.is_stranded(piece)))
        {
            return true;
        }
        let idle = !self.used.contains_key(text) && !self.complete && variables.peek().is_some();
        pieces.iter().all(occurs) || (idle && pieces.len() <= SHORT && variables.all(occurs))
    }

    /// Whether a left side like `A1` or `Stmt` is used whole, and its capital never without the
    /// rest. Then it may be a name, even among rules that do have a context.
    fn is_never_apart(&self, text: &str, pieces: &[Token]) -> bool {
        let [capital, rest @ ..] = pieces else {
            return false;
        };
        (is_numbered(text) || pieces.len() > SHORT)
            && capital.role == Role::Variable
            && rest.iter().all(|piece| piece.role == Role::Terminal)
            && self.used.contains_key(text)
            && !self.used.contains_key(&capital.name)
    }

    /// Whether a left side that is read as a name might have been meant as `pieces`.
    fn could_be_symbols(&self, text: &str, pieces: &[Token]) -> bool {
        let mut variables = pieces
            .iter()
            .filter(|piece| piece.role == Role::Variable)
            .peekable();
        if variables.peek().is_none() {
            return (1..=SHORT).contains(&pieces.len())
                && self.start.starts_with(char::is_uppercase);
        }
        // In `S1` or `Stmt`, a digit or letter that is nowhere else a symbol marks a name.
        let is_name = (is_numbered(text) || pieces.len() > SHORT)
            && !pieces.iter().all(|piece| self.occurs(piece));
        variables.any(|piece| self.is_stranded(piece) || (!is_name && self.occurs(piece)))
    }

    /// Whether a left side that is read as symbols might have been meant as a name: it looks like
    /// one, it is used as one, and nothing would be amiss if it were one. Any two of these will do.
    fn could_be_name(&self, text: &str) -> bool {
        let signs = [
            text.starts_with(char::is_uppercase),
            self.used.contains_key(text),
            self.complete,
        ];
        !self.has_longer_left_side && signs.into_iter().filter(|&sign| sign).count() >= 2
    }
}

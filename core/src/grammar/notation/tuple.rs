//! A grammar as books define it: `G = (V, T, P, S)`, and parts such as `V = {S}` or `P = {…}`.
//!
//! What is read here is cut from the text, which leaves the rules as if they stood alone.

use super::source::{ARROWS, Source};
use crate::{Budget, Error, Result, Span};

const VARIABLES: [&str; 6] = ["V", "N", "NT", "VN", "Vn", "Γ"];
const TERMINALS: [&str; 4] = ["T", "Σ", "VT", "Vt"];
const RULES: [&str; 2] = ["P", "R"];
/// The words that lead from one part to the next, as in "where P consists of".
const LINKS: &str = "where with and given by is are consists consisting contains of the following \
                     follows as defined set productions production rules let";

/// The sets of symbols, braces included, and the start variable.
#[derive(Default)]
pub struct Tuple {
    pub variables: Option<Span>,
    pub terminals: Option<Span>,
    pub start: Option<Span>,
}

struct Reader<'s, 't> {
    source: &'s Source<'t>,
    /// What has been read, and is no part of a rule.
    cuts: Vec<Span>,
    tuple: Tuple,
    /// The four fields between the brackets of the tuple.
    fields: Vec<Span>,
    /// The name in `P = {…}`.
    rules_name: Option<Span>,
    has_parts: bool,
    has_rules: bool,
    /// Only then can the first left side be several symbols, such as `P : S`.
    names_its_start: bool,
}

impl Tuple {
    /// The tuple in `source`. It is cut from `rules`, which starts as a copy.
    pub fn cut_from(source: &Source, rules: &mut Source, budget: &Budget) -> Result<Self> {
        let mut reader = Reader {
            names_its_start: source.has_start_or_variables(),
            source,
            cuts: Vec::new(),
            tuple: Self::default(),
            fields: Vec::new(),
            rules_name: None,
            has_parts: false,
            has_rules: false,
        };
        let mut at = 0;
        while at < reader.source.masked.len() {
            budget.tick()?;
            at = reader.statement(at)?;
        }
        for cut in std::mem::take(&mut reader.cuts) {
            rules.cut(cut);
        }
        Ok(reader.finish())
    }
}

impl Reader<'_, '_> {
    fn rest(&self, at: usize) -> &str {
        &self.source.masked[at..]
    }

    fn skip(&self, at: usize, skipped: impl Fn(char) -> bool) -> usize {
        self.source.masked.len() - self.rest(at).trim_start_matches(skipped).len()
    }

    fn skip_spaces(&self, at: usize) -> usize {
        self.skip(at, |c| c != '\n' && c.is_whitespace())
    }

    fn name_at(&self, at: usize) -> Span {
        at..self.skip(at, |c| c.is_alphanumeric() || "_'".contains(c))
    }

    /// A name without its number or primes: `V` for `V_1`, and `VN` for `V_N`.
    fn stem(&self, name: &Span) -> String {
        let text = self.source.text(name);
        text.replace(|c: char| !c.is_alphabetic(), "")
    }

    /// Reads what starts at `at`, and gives the place of the next thing that may be a part.
    fn statement(&mut self, at: usize) -> Result<usize> {
        let at = self.skip(at, char::is_whitespace);
        let continues_rule = self.source.masked[..at].trim_end().ends_with('|');
        if !continues_rule {
            let linked = self.skip_links(at);
            if let Some(part_end) = self.part(linked)? {
                let end = self.skip(part_end, |c| ",;. \t".contains(c));
                self.cuts.push(at..linked);
                self.cuts.push(part_end..end);
                self.has_parts = true;
                return Ok(end);
            }
            if let Some(end) = self.heading(at, linked) {
                self.cuts.push(at..end);
                return Ok(end);
            }
        }
        let line = self.rest(at).split('\n').next().unwrap_or_default();
        let first = line.split(';').next().unwrap_or_default();
        let is_rule = has_arrow(first);
        let len = if is_rule { line.len() } else { first.len() };
        self.has_rules |= is_rule;
        Ok(at + len + 1)
    }

    /// The place after any linking words, among which the name of the rules may stand.
    fn skip_links(&self, mut at: usize) -> usize {
        loop {
            let word = self.name_at(at);
            let next = self.skip_spaces(word.end);
            let text = self.source.text(&word).to_lowercase();
            let is_link = LINKS.split(' ').any(|link| link == text) || self.names_rules(&word);
            let rest = self.rest(next);
            let is_defined = rest.starts_with('=')
                || starts_with_arrow(rest)
                || (self.names_rules(&word) && rest.starts_with("is {"));
            if !is_link || is_defined {
                return at;
            }
            // As in "the set of rules, R, is".
            let has_comma = self.has_parts && rest.starts_with(", ");
            at = if has_comma {
                self.skip_spaces(next + 1)
            } else {
                next
            };
        }
    }

    /// Where the value starts, if `=`, `:` or the "is" of `V is {S}` stands at `at`.
    fn after_equals(&self, at: usize) -> Option<usize> {
        let rest = self.rest(at);
        let len = match rest {
            _ if rest.starts_with("is {") => "is".len(),
            _ if rest.starts_with(['=', ':']) && !starts_with_arrow(rest) => 1,
            _ => return None,
        };
        Some(self.skip(at + len, char::is_whitespace))
    }

    fn names_rules(&self, name: &Span) -> bool {
        RULES.contains(&self.stem(name).as_str()) || matches!(self.field_named(name), Some(2 | 3))
    }

    fn field_named(&self, name: &Span) -> Option<usize> {
        let text = self.source.text(name);
        let mut fields = self.fields.iter();
        fields.position(|field| self.source.text(field) == text)
    }

    /// The end of words that only announce the rules: `P:`, `G:`, `P =`, "with productions".
    fn heading(&self, at: usize, linked: usize) -> Option<usize> {
        if self.has_rules || (self.names_its_start && !self.has_parts) {
            return None;
        }
        let name = self.name_at(linked);
        let mark = self.skip_spaces(name.end);
        let rest = self.rest(mark);
        let is_named = self.names_rules(&name) || self.stem(&name) == "G";
        let has_mark = rest.starts_with([':', '=']) && !starts_with_arrow(rest);
        if has_mark && (is_named || (name.is_empty() && linked > at)) {
            return Some(mark + 1);
        }
        let ends_line = self.rest(linked).starts_with('\n');
        // A bare `P` or `R` before more symbols is part of a left side.
        let has_word = self.source.text(&(at..linked)).contains(char::is_lowercase);
        (linked > at && (ends_line || (self.has_parts && has_word))).then_some(linked)
    }

    /// Reads and cuts the tuple or one of its parts, if one starts at `at`, and gives its end.
    fn part(&mut self, at: usize) -> Result<Option<usize>> {
        let name = self.name_at(at);
        if name.is_empty() {
            return self.whole_tuple(at, at);
        }
        let sign = self.skip_spaces(name.end);
        let Some(value) = self.after_equals(sign) else {
            return Ok(None);
        };
        let stem = self.stem(&name);
        let field = self.field_named(&name);
        let may_be_start = stem == "S" || matches!(field, Some(2 | 3));
        if may_be_start && let Some(end) = self.start_part(at, value)? {
            return Ok(Some(end));
        }
        let Some(set) = self.braces_at(value) else {
            return self.whole_tuple(at, value);
        };
        if self.names_rules(&name) {
            self.rules_name = Some(name);
            self.cuts.push(at..set.start);
            self.open_rules(&set);
            return Ok(Some(set.end));
        }
        let slot = match field {
            _ if has_arrow(self.source.text(&set)) => return self.whole_tuple(at, value),
            Some(0) => &mut self.tuple.variables,
            Some(_) => &mut self.tuple.terminals,
            None if VARIABLES.contains(&stem.as_str()) => &mut self.tuple.variables,
            None if TERMINALS.contains(&stem.as_str()) => &mut self.tuple.terminals,
            None => return self.whole_tuple(at, value),
        };
        fill(slot, &set)?;
        self.cuts.push(at..set.end);
        Ok(Some(set.end))
    }

    /// `S = E` or `S = {E}`. With no other part, it is more likely a rule with the wrong arrow.
    fn start_part(&mut self, at: usize, value: usize) -> Result<Option<usize>> {
        let (start, end) = match self.braces_at(value) {
            Some(set) => (self.source.trim(set.start + 1..set.end - 1), set.end),
            None => {
                let end = self.skip(value, |c| !",;.\n".contains(c));
                (self.source.trim(value..end), end)
            }
        };
        let has_later_part = self.rest(end).contains("= {") || self.rest(end).contains("={");
        if !(self.has_parts || has_later_part) || !self.is_variable(&start) {
            return Ok(None);
        }
        fill(&mut self.tuple.start, &start)?;
        self.cuts.push(at..end);
        Ok(Some(end))
    }

    /// The braces that open at `at`, with all that they hold.
    fn braces_at(&self, at: usize) -> Option<Span> {
        self.rest(at).strip_prefix('{')?;
        let mut depth = 0;
        for (offset, brace) in self.rest(at).match_indices(['{', '}']) {
            depth += if brace == "{" { 1 } else { -1 };
            if depth == 0 {
                return Some(at..at + offset + 1);
            }
        }
        None
    }

    /// The fields of a tuple whose bracket is at `open`, and its end.
    fn fields_at(&self, open: usize) -> Option<(Vec<Span>, usize)> {
        let (opener, closer) = [('(', ')'), ('{', '}'), ('⟨', '⟩'), ('<', '>')]
            .into_iter()
            .find(|(opener, _)| self.rest(open).starts_with(*opener))?;
        let mut fields = Vec::new();
        let mut at = open + opener.len_utf8();
        loop {
            at = self.skip(at, char::is_whitespace);
            let field = match self.braces_at(at) {
                Some(set) => set,
                None if self.rest(at).starts_with('<') => at..at + self.rest(at).find('>')? + 1,
                None => Some(self.name_at(at)).filter(|name| !name.is_empty())?,
            };
            at = self.skip(field.end, char::is_whitespace);
            fields.push(field);
            if self.rest(at).starts_with(closer) {
                return Some((fields, at + closer.len_utf8()));
            }
            self.rest(at).strip_prefix(',')?;
            at += 1;
        }
    }

    fn whole_tuple(&mut self, at: usize, open: usize) -> Result<Option<usize>> {
        let Some((fields, end)) = self.fields_at(open) else {
            return Ok(None);
        };
        let is_set = |field: &Span| self.source.text(field).starts_with('{');
        // A label such as `(1)`, or a left side such as `(A,B)`.
        let has_set = fields.iter().any(is_set);
        let is_announced = at < open && !self.has_rules && self.rest(open).starts_with('(');
        let is_left_side = starts_with_arrow(self.rest(self.skip_spaces(end)));
        let could_be_tuple = has_set || (fields.len() == 4 && !self.has_rules);
        if is_left_side || !(could_be_tuple || (is_announced && fields.len() > 1)) {
            return Ok(None);
        }
        if fields.len() != 4 || !self.fields.is_empty() {
            return Err(Error::new("a grammar is one tuple of four parts")
                .at(open..end)
                .with_hint("write it as `G = ({S}, {a, b}, P, S)`"));
        }
        if is_set(&fields[0]) {
            fill(&mut self.tuple.variables, &fields[0])?;
        }
        if is_set(&fields[1]) {
            fill(&mut self.tuple.terminals, &fields[1])?;
        }
        let rules = fields[2..]
            .iter()
            .find(|field| has_arrow(self.source.text(field)));
        match rules {
            Some(rules) => {
                self.cuts.push(at..rules.start);
                self.open_rules(rules);
                self.cuts.push(rules.end..end);
            }
            None => self.cuts.push(at..end),
        }
        self.fields = fields;
        Ok(Some(end))
    }

    /// Cuts the braces around a set of rules, and the commas that end its lines.
    fn open_rules(&mut self, set: &Span) {
        self.has_rules = true;
        for line in self.source.split(set.start + 1..set.end - 1, |c| c == '\n') {
            let before = self.source.text(&line).strip_suffix([',', ';']);
            let is_alternative = |before: &str| {
                let before = before.trim_end();
                before.ends_with('|') || ARROWS.iter().any(|arrow| before.ends_with(arrow))
            };
            if before.is_some_and(|before| !is_alternative(before)) {
                self.cuts.push(line.end - 1..line.end);
            }
        }
        self.cuts.push(set.start..set.start + 1);
        self.cuts.push(set.end - 1..set.end);
    }

    /// Whether `name` is in V or stands before an arrow.
    fn is_variable(&self, name: &Span) -> bool {
        let name = self.source.text(name);
        let listed = self.tuple.variables.iter().any(|set| {
            let members = self.source.text(set).split([',', '{', '}']);
            members.map(str::trim).any(|member| member == name)
        });
        let masked = &self.source.masked;
        let heads_rule = |(at, _): (usize, &str)| {
            !masked[..at].ends_with(char::is_alphanumeric)
                && starts_with_arrow(masked[at + name.len()..].trim_start())
        };
        !name.is_empty() && (listed || masked.match_indices(name).any(heads_rule))
    }

    /// Books differ on whether the rules or the start variable come last.
    fn start_field(&self) -> Option<Span> {
        let rules_name = self.rules_name.as_ref().map(|name| self.source.text(name));
        let candidates = self.fields.iter().skip(2).filter_map(|field| {
            let text = self.source.text(field);
            match text.starts_with('{') {
                true => Some(self.source.trim(field.start + 1..field.end - 1)),
                false => (Some(text) != rules_name).then(|| field.clone()),
            }
        });
        let start = candidates
            .filter(|name| !name.is_empty() && !has_arrow(self.source.text(name)))
            .max_by_key(|name| {
                let is_usual_for_rules = RULES.contains(&self.stem(name).as_str());
                (self.is_variable(name), !is_usual_for_rules)
            })?;
        // In a bare `(V, T, P, S)`, S only stands for the start variable, whatever that is.
        (self.is_variable(&start) || self.source.text(&start) != "S").then_some(start)
    }

    fn finish(mut self) -> Tuple {
        if self.tuple.start.is_none() {
            self.tuple.start = self.start_field();
        }
        // A few books put the terminals first.
        let holds_start = |set: &Span| {
            let members = self.source.split(set.start + 1..set.end - 1, |c| c == ',');
            let start = self.tuple.start.as_ref().map(|name| self.source.text(name));
            members
                .iter()
                .any(|one| Some(self.source.text(one)) == start)
        };
        if let (Some(first), Some(second)) = (&self.tuple.variables, &self.tuple.terminals)
            && holds_start(second)
            && !holds_start(first)
        {
            std::mem::swap(&mut self.tuple.variables, &mut self.tuple.terminals);
        }
        self.tuple
    }
}

fn fill(slot: &mut Option<Span>, value: &Span) -> Result<()> {
    match slot.replace(value.clone()) {
        Some(_) => Err(Error::new("this part of the grammar is given twice")
            .at(value.clone())
            .with_hint("keep one of the two")),
        None => Ok(()),
    }
}

fn has_arrow(text: &str) -> bool {
    ARROWS.iter().any(|arrow| text.contains(arrow))
}

fn starts_with_arrow(text: &str) -> bool {
    ARROWS.iter().any(|arrow| text.starts_with(arrow))
}

//! Turns a formal definition, `M = (Q, Σ, δ, q0, F)` and `Q = {…}`, into directives.

use std::collections::HashMap;

use super::brackets::{fields, group_len, tuple_inside};
use super::parts::{after_number, delta_len};
use super::syntax::{EMPTY_STORE, Family, HALTING, LEFT_MARKER, RIGHT_MARKER};
use super::tuple_orders::{Role, orders, usual_role};
use super::vocabulary::tokens;
use super::{Cursor, Directive, Syntax};
use crate::{Error, Result};

/// A line with more than this many is no formal definition.
const MOST_ON_A_LINE: usize = 12;
const BLANKS: [&str; 8] = ["B", "b", "_", "□", "␣", "⊔", "#", "Δ"];

/// `name = value`. A tuple need not have a name.
#[derive(Clone, Copy)]
pub(super) struct Definition<'a> {
    name: &'a str,
    value: Cursor<'a>,
}

/// What the definitions of a block say.
#[derive(Default)]
pub(super) struct Formal<'a> {
    pub directives: Vec<Directive<'a>>,
    /// What is inside the braces of `Δ = {…}`.
    pub relations: Vec<Cursor<'a>>,
    /// The tuple's name for the final states, if nothing defines it.
    pub undefined_finals: Option<Cursor<'a>>,
}

/// The definitions of a line such as `where Q = {p, q}, Σ = {a} and F = {q}.`
fn definitions(line: Cursor<'_>) -> Option<Vec<Definition<'_>>> {
    let mut rest = after_number(line).unwrap_or(line);
    let mut found: Vec<Definition> = Vec::new();
    let mut is_prose = false;
    while found.len() <= MOST_ON_A_LINE {
        let links = ["let", "and", "with"];
        while rest.eat(",") || rest.eat(".") || links.iter().any(|link| rest.eat_keyword(link)) {}
        if rest.eat_keyword("where") {
            is_prose = true;
            continue;
        }
        if introduces_moves(rest) {
            return Some(found);
        }
        if rest.is_at_end() {
            return (is_prose || !found.is_empty()).then_some(found);
        }
        let definition = definition(&mut rest)?;
        // `I = 0   I = 1` heads a table.
        if found.iter().any(|other| other.name == definition.name) {
            return None;
        }
        found.push(definition);
    }
    None
}

/// Whether the text is `δ is given by` or the like.
fn introduces_moves(mut text: Cursor) -> bool {
    let Some(len) = delta_len(text.rest()) else {
        return false;
    };
    text.take_text(len);
    let verbs = [
        "is given",
        "is defined",
        "is described",
        "is as",
        "given by",
        "contains",
        "consists of",
    ];
    verbs.iter().any(|verb| text.eat_keyword(verb)) && !text.rest().contains('=')
}

fn definition<'a>(rest: &mut Cursor<'a>) -> Option<Definition<'a>> {
    let is_name_part = |c: char| c.is_alphanumeric() || "_'".contains(c);
    let name_len = rest.rest().find(|c| !is_name_part(c))?;
    let typed_name = rest.take_text(name_len);
    let name = typed_name.rest();
    if !name.is_empty() && rest.eat_keyword("is the start state") {
        return Some(Definition {
            name: "qstart",
            value: typed_name,
        });
    }
    if !name.is_empty() && !rest.eat("=") {
        return None;
    }
    let whole = *rest;
    let word_len = |text: &str| text.find([' ', '\t', ',']).unwrap_or(text.len());
    let mut value = rest.take_text(group_len(rest.rest()).unwrap_or(word_len(rest.rest())));
    // In `F = p, q` the list has no braces.
    let next = rest.rest().trim_start_matches([',', ' ']);
    let goes_on = rest.rest().starts_with([',', '{']) && !next.is_empty();
    let is_prose = ["where", "and ", "with", "δ"]
        .iter()
        .any(|word| next.starts_with(word));
    if goes_on && !is_prose && !next.contains('=') {
        value = whole;
        rest.take_text(rest.rest().len());
    }
    let definition = Definition {
        name,
        value: value.without_suffix("."),
    };
    let is_machine = || {
        let entries = definition.entries().unwrap_or_default();
        let is_states = |first: &Cursor| first.rest().starts_with('{') || first.rest() == "Q";
        entries.first().is_some_and(is_states) && entries.iter().any(|entry| is_delta(*entry))
    };
    (!value.is_at_end() && (!name.is_empty() || is_machine())).then_some(definition)
}

impl<'a> Definition<'a> {
    /// The entries, if this is the tuple of a machine.
    fn entries(&self) -> Option<Vec<Cursor<'a>>> {
        let entries = fields(tuple_inside(self.value)?);
        let names_a_state = matches!(self.name, "q0" | "s");
        (entries.len() >= 4 && !names_a_state).then_some(entries)
    }
}

fn is_delta(entry: Cursor) -> bool {
    let text = entry.rest();
    delta_len(text) == Some(text.len()) || matches!(text, "d" | "f" | "T")
}

fn is_set(value: Cursor) -> bool {
    value.rest().starts_with('{') || (value.is_nothing() && value.rest() != "-")
}

/// An entry of a tuple, and what another line defines it to be.
#[derive(Clone, Copy)]
struct Entry<'a> {
    typed: Cursor<'a>,
    defined: Option<Cursor<'a>>,
}

impl<'a> Entry<'a> {
    fn value(&self) -> Cursor<'a> {
        self.defined.unwrap_or(self.typed)
    }

    fn fits(&self, role: Role) -> bool {
        let text = self.value().rest();
        let is_set = is_set(self.value());
        match role {
            _ if text.is_empty() => false,
            Role::Moves => is_delta(self.typed) || (is_set && text.contains('(')),
            Role::Finals | Role::Halting => {
                is_set || self.typed.rest().starts_with('F') || matches!(text, "A" | "H")
            }
            _ if role.is_set() => is_set || text.starts_with(char::is_uppercase),
            Role::Start => !text.starts_with('δ'),
            Role::Accept | Role::Reject => !is_set && !BLANKS.contains(&text),
            _ => !is_set,
        }
    }
}

/// Reads the definitions among `lines`, and leaves the other lines there. `parts` is the whole
/// block, and `is_row` tells the lines that can only be rows of a table.
pub(super) fn extract<'a>(
    lines: &mut Vec<Cursor<'a>>,
    parts: &[Cursor<'a>],
    syntax: &Syntax,
    is_row: impl Fn(&Cursor) -> bool,
) -> Result<Formal<'a>> {
    let read: Vec<_> = lines
        .iter()
        .map(|&line| definitions(line).filter(|_| syntax.directive(line).is_none()))
        .collect();
    let all = || read.iter().flatten().flatten();
    let values: HashMap<&str, Cursor> = all().map(|given| (given.name, given.value)).collect();
    let mut reader = Reader {
        syntax,
        parts,
        formal: Formal::default(),
    };
    let mut tuples = all().filter_map(|given| Some((given.value, given.entries()?)));
    let mut in_tuple = Vec::new();
    if let Some((tuple, typed)) = tuples.next() {
        let entry = |&typed: &Cursor<'a>| Entry {
            typed,
            defined: values.get(typed.rest()).copied(),
        };
        let entries: Vec<Entry> = typed.iter().map(entry).collect();
        reader.add_tuple(tuple, &entries)?;
        in_tuple.extend(typed.iter().map(Cursor::rest));
    }
    if let Some((second, _)) = tuples.next() {
        let error = second.error("this is a second tuple");
        return Err(error.with_hint("a block defines one machine"));
    }

    let role = |given: &Definition| {
        let role = usual_role(given.name, syntax.family, |name| values.contains_key(name))?;
        Some(match role {
            Role::States if given.name == "S" && !is_set(given.value) => Role::Start,
            _ => role,
        })
    };
    let mut used = Vec::new();
    let mut others = Vec::new();
    for (index, (line, definitions)) in lines.iter().zip(&read).enumerate() {
        let is_read =
            |given: &Definition| in_tuple.contains(&given.name) || given.entries().is_some();
        // `B = a` above the rows of a table heads three columns.
        let is_heading =
            |given: &Definition| !is_set(given.value) && lines.get(index + 1).is_some_and(&is_row);
        let is_known =
            |given: &Definition| is_read(given) || (role(given).is_some() && !is_heading(given));
        let Some(definitions) = definitions.as_ref().filter(|all| all.iter().all(is_known)) else {
            others.push(*line);
            continue;
        };
        for given in definitions {
            if !is_read(given) {
                reader.add(role(given).unwrap_or(Role::OutputFunction), given.value);
            } else if used.contains(&given.name) {
                let error = given.value.error(format!("{} is given twice", given.name));
                return Err(error.with_hint("keep one of them"));
            } else {
                used.push(given.name);
            }
        }
    }
    *lines = others;
    Ok(reader.formal)
}

struct Reader<'s, 'a> {
    syntax: &'s Syntax,
    parts: &'s [Cursor<'a>],
    formal: Formal<'a>,
}

impl<'a> Reader<'_, 'a> {
    fn add_tuple(&mut self, tuple: Cursor<'a>, entries: &[Entry<'a>]) -> Result<()> {
        let family = self.syntax.family;
        let fits = |order: &&&[Role]| {
            let mut pairs = entries.iter().zip(**order);
            order.len() == entries.len() && pairs.all(|(entry, &role)| entry.fits(role))
        };
        let order = *(orders(family).iter().find(fits)).ok_or_else(|| no_order(tuple, family))?;
        let mut has_finals = false;
        for (entry, &role) in entries.iter().zip(order) {
            let is_final = matches!(role, Role::Finals | Role::Halting | Role::Accept);
            has_finals |= is_final && !entry.value().is_nothing();
            if !self.is_placeholder(entry, role) {
                self.add(role, entry.value());
            } else if role == Role::Finals && !matches!(family, Family::Moore | Family::Mealy) {
                self.formal.undefined_finals = Some(entry.typed);
            }
        }
        if !has_finals && order.contains(&Role::Bottom) {
            self.push(EMPTY_STORE, tuple);
        }
        if !has_finals && family == Family::Turing {
            self.add_halting_states();
        }
        Ok(())
    }

    /// Whether the entry only names its role, like the `Q` of a tuple that no `Q = {…}` follows.
    fn is_placeholder(&self, entry: &Entry, role: Role) -> bool {
        let name = entry.typed.rest();
        if entry.defined.is_some() || !name.starts_with(char::is_alphabetic) || is_set(entry.typed)
        {
            return false;
        }
        let mentions = |part: &Cursor| match role {
            // These may be part of a word, as in `aZ0`.
            Role::Bottom | Role::Blank => part.rest().matches(name).count(),
            _ => {
                let is_name = |token: &&str| token.replace('_', "") == name.replace('_', "");
                tokens(part.rest()).filter(is_name).count()
            }
        };
        role.is_set() || self.parts.iter().map(mentions).sum::<usize>() < 2
    }

    /// Martin's machines halt in `ha` and `hr`, which their tuples leave out.
    fn add_halting_states(&mut self) {
        let lists_states = |directive: &Directive| directive.keyword == "states";
        let has_states = self.formal.directives.iter().any(lists_states);
        for (spellings, role) in [(["ha", "h_a"], Role::Accept), (["hr", "h_r"], Role::Reject)] {
            let mention = self.parts.iter().find_map(|part| {
                let name = tokens(part.rest()).find(|token| spellings.contains(token))?;
                Some(part.locate(name))
            });
            if let Some(mention) = mention {
                self.add(role, mention);
                if has_states {
                    self.add(Role::States, mention);
                }
            }
        }
    }

    fn add(&mut self, role: Role, value: Cursor<'a>) {
        let own = |wanted: fn(&str) -> bool| {
            let mut keywords = self.syntax.directives.iter().copied();
            keywords.find(|keyword| wanted(keyword))
        };
        let keyword = match role {
            Role::States => Some("states"),
            Role::Input => Some("alphabet"),
            Role::Written => own(|keyword| keyword.ends_with(" alphabet")),
            Role::Start => Some("start"),
            Role::Finals | Role::Accept => Some("accept"),
            Role::Reject => Some("reject"),
            Role::Halting => Some(HALTING),
            Role::Bottom => own(|keyword| matches!(keyword, "stack" | "queue")),
            Role::Blank => Some("blank"),
            Role::LeftEnd => Some(LEFT_MARKER),
            Role::RightEnd => Some(RIGHT_MARKER),
            Role::OutputFunction => None,
            Role::Moves => {
                if !is_delta(value) && !value.is_nothing() {
                    let list = value.inside('{', '}').unwrap_or(value);
                    self.formal.relations.push(list);
                }
                None
            }
        };
        if let Some(keyword) = keyword {
            self.push(keyword, value);
        }
    }

    fn push(&mut self, keyword: &'static str, value: Cursor<'a>) {
        self.formal.directives.push(Directive {
            keyword,
            value,
            whole: value,
        });
    }
}

fn no_order(tuple: Cursor, family: Family) -> Error {
    let usual: Vec<&str> = orders(family)[0].iter().map(|role| role.letter()).collect();
    let hint = format!("write it as ({}), with sets in braces", usual.join(", "));
    let error = tuple.error("the parts of this tuple are in no known order for this machine");
    error.with_hint(hint)
}

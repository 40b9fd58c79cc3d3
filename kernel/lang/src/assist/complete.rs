//! What Tab offers.

use deltahat_core::Span;

use super::place::{Bracket, Place, Within, name_at_end};
use super::symbols;
use crate::kind::{Body, Kind};
use crate::parser::RESTRICTIONS;
use crate::{OwnFunction, Session, scan};

const MOST_ITEMS: usize = 500;

pub struct Completions {
    /// The text that an item replaces.
    pub span: Span,
    pub items: Vec<Completion>,
}

pub struct Completion {
    pub text: String,
    /// One of the kinds for which Jupyter has an icon.
    pub kind: String,
    pub detail: String,
}

fn item(text: impl Into<String>, kind: &str, detail: impl Into<String>) -> Completion {
    Completion {
        text: text.into(),
        kind: kind.to_owned(),
        detail: detail.into(),
    }
}

fn keywords(words: impl IntoIterator<Item = &'static str>) -> impl Iterator<Item = Completion> {
    words.into_iter().map(|word| item(word, "keyword", ""))
}

pub fn complete(session: &Session, code: &str, cursor: usize) -> Completions {
    let before = &code[..cursor];
    if let Some(completions) = symbol(before) {
        return completions;
    }
    if before.starts_with('%') && "%%rust".starts_with(before) {
        return Completions {
            span: 0..cursor,
            items: vec![item("%%rust", "magic", "")],
        };
    }
    let place = Place::after(before, session.library());
    let innermost = place.open.last().copied();
    let block = place.open.iter().find_map(|bracket| match bracket {
        Bracket::Block(kind, start) => Some((*kind, *start)),
        _ => None,
    });
    let mut start = cursor - name_at_end(before).len();
    let mut items = match (place.within, innermost, block) {
        (Some(Within::String(text)), Some(Bracket::Call(function)), _)
            if ["load", "save"].contains(&function) =>
        {
            start = before[text..]
                .rfind('/')
                .map_or(text, |slash| text + slash + 1);
            files(session, &before[text..start])
        }
        (Some(_), ..) => Vec::new(),
        (None, _, Some((kind, body))) => {
            in_block(session, kind, &code[body - 1..], start + 1 - body)
        }
        (None, ..) if is_in_quantifier(&before[..start]) => {
            keywords(RESTRICTIONS.into_iter().chain(["in", "over"])).collect()
        }
        (None, Some(Bracket::Call(function)), _) => in_call(session, function, &before[..start]),
        (None, ..) => in_expression(session),
    };
    if place.within.is_none() && block.is_none() && !before[..start].ends_with('=') {
        items.splice(..0, own_names(code, start));
    }
    let typed = before[start..].to_lowercase();
    let mut seen = std::collections::HashSet::new();
    items.retain(|item| {
        item.text.to_lowercase().starts_with(&typed) && seen.insert(item.text.clone())
    });
    // The other case is offered only when nothing fits as it was typed.
    if items
        .iter()
        .any(|item| item.text.starts_with(&before[start..]))
    {
        items.retain(|item| item.text.starts_with(&before[start..]));
    }
    items.truncate(MOST_ITEMS);
    Completions {
        span: start..cursor,
        items,
    }
}

/// `\delta` becomes δ, and `\va` lists the names that it starts.
fn symbol(before: &str) -> Option<Completions> {
    let start = before
        .trim_end_matches(|c: char| c.is_ascii_alphabetic())
        .strip_suffix('\\')?
        .len();
    let typed = &before[start + 1..];
    let named: Vec<_> = symbols::all()
        .filter(|(name, _)| name.starts_with(typed))
        .collect();
    let chosen = named
        .iter()
        .find(|(name, _)| *name == typed || named.len() == 1);
    let items = match chosen {
        Some((name, character)) => vec![item(*character, "text", format!("\\{name}"))],
        None => named
            .iter()
            .map(|(name, character)| item(format!("\\{name}"), "text", *character))
            .collect(),
    };
    Some(Completions {
        span: start..before.len(),
        items,
    })
}

fn bindings(session: &Session) -> impl Iterator<Item = Completion> {
    session
        .bindings()
        .map(|(name, value)| match value.get::<OwnFunction>() {
            Some(function) => item(name, "function", function.usage()),
            None => item(name, "instance", value.kind().keyword),
        })
}

/// Whether `before` ends just after a variable of a `forall`.
fn is_in_quantifier(before: &str) -> bool {
    let line = before.rsplit('\n').next().unwrap_or_default();
    let is_listed = |c: char| scan::is_name_part(c) || ", -".contains(c);
    line.rsplit_once("forall ").is_some_and(|(_, variables)| {
        let last = name_at_end(variables.trim_end());
        variables.chars().all(is_listed) && !["", "in", "over"].contains(&last)
    })
}

/// The functions, parameters and variables that `code` names, which the session does not yet know.
fn own_names(code: &str, typing_at: usize) -> Vec<Completion> {
    let mut items = Vec::new();
    let mut next = 0;
    for (at, _) in scan::unquoted(code) {
        if at < next {
            continue;
        }
        let word = scan::name(&code[at..]);
        next = at + word.len();
        let after = &code[next..];
        let is_defined = |(_, len): &(Vec<Span>, usize)| {
            let rest = after[*len..].trim_start_matches(' ');
            rest.starts_with('=') && !rest.starts_with("==")
        };
        let (offset, names) = match scan::loop_head(&code[at..]) {
            _ if word.is_empty() => continue,
            Some((names, _)) => (at, names),
            None if word == "forall" => (0, scan::names_from(code, next).0),
            None => match scan::names_in_brackets(after).filter(is_defined) {
                Some((names, _)) => {
                    items.extend((at != typing_at).then(|| item(word, "function", "")));
                    (next, names)
                }
                None => continue,
            },
        };
        for name in names
            .into_iter()
            .filter(|name| offset + name.start != typing_at)
        {
            items.push(item(&code[offset..][name], "instance", ""));
        }
    }
    items
}

fn in_expression(session: &Session) -> Vec<Completion> {
    let mut known: Vec<_> = keywords(["explain", "assert", "in", "not", "and", "or"]).collect();
    known.extend(keywords([
        "for", "forall", "if", "then", "else", "implies", "iff",
    ]));
    known.extend(
        session
            .library()
            .blocks()
            .map(|kind| item(kind.keyword, "keyword", "Name { … }")),
    );
    known.extend(
        session
            .library()
            .builtins()
            .map(|builtin| item(builtin.name, "function", builtin.usage())),
    );
    known.sort_by(|a, b| a.text.cmp(&b.text));
    bindings(session).chain(known).collect()
}

/// `before` is the text up to the name being typed.
fn in_call(session: &Session, function: &str, before: &str) -> Vec<Completion> {
    let options = || {
        session
            .library()
            .overloads(function)
            .flat_map(|builtin| builtin.signature().options)
    };
    let before = before.trim_end();
    if let Some(name) = before
        .strip_suffix('=')
        .map(|head| name_at_end(head.trim_end()))
    {
        let choices = options()
            .filter(|option| option.name == name)
            .flat_map(|option| option.accepts.choices());
        let choices: Vec<_> = keywords(choices.copied()).collect();
        return if choices.is_empty() {
            in_expression(session)
        } else {
            choices
        };
    }
    let named = options().map(|option| item(format!("{}=", option.name), "param", option.about));
    let starts_argument = before.ends_with(['(', ',']);
    named
        .filter(|_| starts_argument)
        .chain(in_expression(session))
        .collect()
}

/// The directives, and the names used elsewhere in the block that starts `text`.
fn in_block(session: &Session, kind: &Kind, text: &str, typing_at: usize) -> Vec<Completion> {
    let text = &text[..scan::bracketed_len(text, '{', '}').unwrap_or(text.len())];
    let mut items: Vec<_> = keywords(kind.directives()).collect();
    let mut next = 0;
    for (at, _) in scan::unquoted(text) {
        if at >= next {
            let name = scan::name(&text[at..]);
            next = at + name.len();
            if at != typing_at && name.chars().nth(1).is_some() {
                items.push(item(name, "text", ""));
            }
        }
    }
    if kind.body() == Some(Body::Expressions) {
        items.extend(in_expression(session));
    }
    items
}

/// The entries of `folder`, which is relative to the notebook.
fn files(session: &Session, folder: &str) -> Vec<Completion> {
    let Some(directory) = session.directory() else {
        return Vec::new();
    };
    let mut names = session.world().list(&directory.join(".").join(folder));
    names.retain(|name| !name.starts_with('.'));
    names.sort();
    names
        .into_iter()
        .map(|name| item(name, "path", ""))
        .collect()
}

//! The HTML that people write inside Markdown. A few harmless tags are kept; any other stays text.

/// Kept without their attributes.
const KEPT: [&str; 38] = [
    "b",
    "i",
    "u",
    "s",
    "em",
    "strong",
    "sub",
    "sup",
    "small",
    "mark",
    "code",
    "kbd",
    "tt",
    "samp",
    "var",
    "span",
    "div",
    "p",
    "center",
    "blockquote",
    "details",
    "summary",
    "ul",
    "ol",
    "li",
    "table",
    "thead",
    "tbody",
    "tr",
    "td",
    "th",
    "figure",
    "figcaption",
    "pre",
    "h1",
    "h2",
    "h3",
    "h4",
];

#[derive(Debug, PartialEq)]
pub enum Token {
    /// With its character references decoded.
    Text(String),
    Open(&'static str),
    Close(&'static str),
    Break,
    Image {
        url: String,
        alt: String,
        width: Option<u32>,
    },
}

/// `context` is the whole cell: a tag that is never closed in it, such as the variable `<S>`, is
/// text.
pub fn tokens(html: &str, context: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut rest = html;
    while let Some(start) = rest.find('<') {
        if start > 0 {
            tokens.push(Token::Text(decoded(&rest[..start])));
        }
        rest = &rest[start..];
        if rest.starts_with("<!--") {
            rest = rest.split_once("-->").map_or("", |(_, after)| after);
            continue;
        }
        let end = rest[1..]
            .find(['<', '>'])
            .map(|at| at + 1)
            .filter(|&at| rest[at..].starts_with('>'));
        match end.and_then(|end| Some((end, tag(&rest[1..end], context)?))) {
            Some((end, token)) => {
                tokens.extend(token);
                rest = &rest[end + 1..];
            }
            None => {
                tokens.push(Token::Text("<".to_owned()));
                rest = &rest[1..];
            }
        }
    }
    if !rest.is_empty() {
        tokens.push(Token::Text(decoded(rest)));
    }
    tokens
}

/// `None` if it is to stay text, and `Some(None)` if it is dropped.
fn tag(inside: &str, context: &str) -> Option<Option<Token>> {
    let (closes, inside) = inside
        .strip_prefix('/')
        .map_or((false, inside), |inside| (true, inside));
    let name = inside
        .split(|c: char| c.is_whitespace() || c == '/')
        .next()?;
    Some(Some(match name.to_ascii_lowercase().as_str() {
        "br" | "hr" => Token::Break,
        "img" => Token::Image {
            url: attribute(inside, "src")?,
            alt: attribute(inside, "alt").unwrap_or_default(),
            width: attribute(inside, "width")
                .and_then(|width| width.trim_end_matches("px").parse().ok()),
        },
        _ if !context.contains(&format!("</{name}>")) => return None,
        "a" | "font" => return Some(None),
        lower => {
            let kept = KEPT.iter().find(|kept| **kept == lower)?;
            if closes {
                Token::Close(kept)
            } else {
                Token::Open(kept)
            }
        }
    }))
}

fn attribute(tag: &str, name: &str) -> Option<String> {
    let mut values = tag
        .match_indices(name)
        .filter(|(at, _)| tag[..*at].ends_with(char::is_whitespace));
    let value = values
        .find_map(|(at, _)| tag[at + name.len()..].trim_start().strip_prefix('='))?
        .trim_start();
    let value = match value.chars().next()? {
        quote @ ('"' | '\'') => value[1..].split(quote).next(),
        _ => value.split_whitespace().next(),
    };
    value.map(decoded)
}

/// Leaves the table of named references to the Markdown parser.
fn decoded(text: &str) -> String {
    let mut parts = text.split('&');
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let is_name = |name: &str| {
            !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '#')
        };
        let Some((name, after)) = part.split_once(';').filter(|(name, _)| is_name(name)) else {
            plain.extend(["&", part]);
            continue;
        };
        for event in pulldown_cmark::Parser::new(&format!("&{name};")) {
            if let pulldown_cmark::Event::Text(character) = event {
                plain += &character;
            }
        }
        plain += after;
    }
    plain
}

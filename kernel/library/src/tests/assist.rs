use deltahat_core::Budget;
use deltahat_doc::{Doc, to_text};
use deltahat_lang::assist::{Completeness, complete, completeness, inspect};
use deltahat_lang::{Output, Session, help};

use crate::LIBRARY;

fn session() -> Session {
    let mut session = super::session();
    session
        .execute("Even = \"aa\"; Ελ' = 2", &mut Vec::<Output>::new())
        .unwrap();
    session
}

/// The cursor is at `‸`, or else at the end.
fn split(marked: &str) -> (String, usize) {
    (
        marked.replace('‸', ""),
        marked.find('‸').unwrap_or(marked.len()),
    )
}

fn offers(marked: &str) -> Vec<String> {
    let (code, cursor) = split(marked);
    complete(&session(), &code, cursor)
        .items
        .into_iter()
        .map(|item| item.text)
        .collect()
}

fn inspection(marked: &str) -> Option<Doc> {
    let (code, cursor) = split(marked);
    inspect(&session(), &code, cursor, &Budget::default())
}

#[test]
fn names_functions_and_keywords_complete() {
    assert_eq!(offers("x = Eve"), ["Even"]);
    assert_eq!(offers("source(Ε‸)"), ["Ελ'"]);
    assert_eq!(offers("sourc"), ["source"]);
    assert_eq!(offers("SOURC"), ["source"]);
    assert_eq!(offers("explai"), ["explain"]);
    assert_eq!(offers("gramma"), ["grammar"]);
}

#[test]
fn options_and_their_choices_complete() {
    assert_eq!(offers("minimize(size(Even), metho"), ["method="]);
    assert_eq!(
        offers("minimize(/(/, // )\n  method = "),
        ["partition", "table"]
    );
    assert_eq!(offers("minimize(Even, method=t‸)"), ["table"]);
    assert!(offers("minimize(Even)\nmetho").is_empty());
}

#[test]
fn blocks_offer_their_directives_and_states() {
    assert_eq!(offers("dfa M {\n  acc"), ["accept"]);
    assert_eq!(offers("pda P\n{ p -> q : (, # / ε\n  stac"), ["stack"]);
    assert_eq!(
        offers("dfa M { start od‸\n even -> odd : a }\nodder = 1"),
        ["odd"]
    );
    assert_eq!(offers("tm M { sym"), ["symbols"]);
    assert_eq!(offers("lba M { tra"), ["tracks"]);
    assert_eq!(offers("post M { que"), ["queue"]);
    assert!(offers("dfa M { que").is_empty());
    assert_eq!(offers("dfa M { p -> q : '{' }\nEve"), ["Even"]);
}

#[test]
fn latex_names_become_characters() {
    let completions = complete(&session(), "dfa M { \\delta", 14);
    assert_eq!(
        (completions.span, completions.items[0].text.as_str()),
        (8..14, "δ")
    );
    assert_eq!(offers("/a+\\eps"), ["ε"]);
    assert_eq!(offers("\\ne"), ["≠"]);
    assert_eq!(offers("\\var"), ["\\varepsilon", "\\varnothing"]);
}

#[test]
fn quotes_and_comments_offer_only_files() {
    for code in ["\"Eve", "/Eve", "1 // Eve", "# Eve"] {
        assert!(offers(code).is_empty(), "{code}");
    }
    assert_eq!(offers("load(\"sr"), ["src/"]);
    assert_eq!(offers("load(\"src/mai‸\")"), ["main.rs"]);
}

#[test]
fn inspection_finds_the_name_or_what_surrounds_it() {
    assert!(to_text(&inspection("source(Ev‸en)").unwrap()).contains("aa"));
    for code in ["sou‸rce(Even)", "source‸", "source(", "source([\"Even‸\"])"] {
        assert_eq!(
            inspection(code),
            Some(help::entry(&LIBRARY, "source")),
            "{code}"
        );
    }
    assert_eq!(
        inspection("dfa M { start "),
        Some(help::entry(&LIBRARY, "dfa"))
    );
    assert_eq!(inspection("nothing"), None);
}

#[test]
fn open_brackets_ask_for_more_lines() {
    assert_eq!(
        completeness("dfa M {\n start q0", &LIBRARY),
        Completeness::Open(1)
    );
    assert_eq!(completeness("source([1,", &LIBRARY), Completeness::Open(2));
    assert_eq!(completeness("source(1)", &LIBRARY), Completeness::Complete);
    assert_eq!(completeness("source(1))", &LIBRARY), Completeness::Invalid);
}

#[test]
fn every_cursor_position_is_safe() {
    let session = session();
    let budget = Budget::default();
    let code = "}) dfa Μ' {δ(q₀,'}')=\\é \"x\\\"{ }//\n}#\nload(\"é/\\\n/a'/'ε/ 'ε 3x=\"";
    for cursor in (0..=code.len()).filter(|at| code.is_char_boundary(*at)) {
        let span = complete(&session, code, cursor).span;
        assert!(code.get(span.clone()).is_some() && span.end == cursor);
        inspect(&session, code, cursor, &budget);
    }
}

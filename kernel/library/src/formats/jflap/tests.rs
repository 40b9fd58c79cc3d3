//! What JFLAP's files mean, on small files written here.

use deltahat_core::finite::Dfa;
use deltahat_core::pushdown::{Acceptance, Pda};
use deltahat_core::turing::Tm;
use deltahat_core::{Alphabet, Random, StateId};

use super::*;
use crate::formats::tests::{evaluate, load, load_with, random_values, source};

/// States 0 to 2, of which 0 is initial and 2 final, and edges written `from to tag=text tag=text`.
fn states_and_edges(edges: &[&str]) -> String {
    let state = |(id, mark)| format!("<state id=\"{id}\"><x>{id}0</x><y>5</y>{mark}</state>");
    let edge = |edge: &&str| {
        let fields = edge[4..]
            .split(' ')
            .filter_map(|field| field.split_once('='));
        let fields: String = fields
            .map(|(tag, text)| format!("<{tag}>{text}</{tag}>"))
            .collect();
        format!(
            "<transition><from>{}</from><to>{}</to>{fields}</transition>",
            &edge[..1],
            &edge[2..3]
        )
    };
    ["<initial/>", "", "<final/>"]
        .into_iter()
        .enumerate()
        .map(state)
        .chain(edges.iter().map(edge))
        .collect()
}

fn file(kind: &str, body: &str) -> String {
    format!("<?xml version=\"1.0\"?><structure><type>{kind}</type>{body}</structure>")
}

fn machine(kind: &str, edges: &[&str]) -> String {
    file(
        kind,
        &format!("<automaton>{}</automaton>", states_and_edges(edges)),
    )
}

fn intended() -> Options {
    Options {
        intended: true,
        ..Options::default()
    }
}

/// Checks assertions about the file's value, `M`, and gives the warnings.
fn check(text: &str, options: &Options, assertions: &str) -> String {
    let read = load_with(text, "jff", options).unwrap();
    let mut session = crate::tests::session().sealed();
    session.bind("M", read.value);
    for assertion in assertions.split("; ") {
        assert_eq!(
            session
                .execute(&format!("assert {assertion}"), &mut Vec::new())
                .map_err(|error| error.message),
            Ok(()),
            "{assertion}"
        );
    }
    read.warnings
        .into_iter()
        .map(|warning| warning.message)
        .collect()
}

fn output(value: &Value, word: &str) -> String {
    let mut session = crate::tests::session().sealed();
    session.bind("M", value.clone());
    session
        .execute(&format!("r = run(M, \"{word}\")"), &mut Vec::new())
        .unwrap();
    session
        .get("r")
        .unwrap()
        .json("r", &Budget::default())
        .unwrap()["output"]
        .as_str()
        .unwrap()
        .to_owned()
}

#[test]
fn doubtful_labels_are_read_as_jflap_does_unless_asked() {
    for (label, literal, meant) in [
        ("0,1", "/0','1/", "/0+1/"),
        ("λ", "/'λ'/", "/ε/"),
        ("[a-cx]", "/a+b+c/", "/a+b+c+x/"),
        ("x[a-b]", "/a+b/", "/x'['a'-'b']'/"),
    ] {
        let text = machine("fa", &[&format!("0 2 read={label}")]);
        assert!(
            check(&text, &Options::default(), &format!("M == {literal}"))
                .contains("reading=intended")
        );
        assert_eq!(check(&text, &intended(), &format!("M == {meant}")), "");
    }
    assert_eq!(
        check(
            &machine("fa", &["0 1 read=ab", "0 1 read=ac", "1 2 read=[0-1]"]),
            &Options::default(),
            "M == /a(b+c)(0+1)/; is_deterministic(M)"
        ),
        ""
    );
}

#[test]
fn the_layout_is_kept() {
    let dfa = load(&machine("fa", &["0 2 read=a"]), "jff").unwrap().value;
    let again = load(
        &crate::formats::write(&dfa, "M", "jff", &Budget::default())
            .unwrap()
            .value,
        "jff",
    )
    .unwrap()
    .value;
    assert_eq!(
        again
            .get::<Dfa>()
            .unwrap()
            .states()
            .position(StateId::new(2)),
        Some((20.0, 5.0))
    );
}

#[test]
fn a_pda_pops_and_reads_strings_and_accepts_either_way() {
    let text = machine(
        "pda",
        &["0 0 read=a push=xy", "0 1 read=b pop=xyZ", "1 2 read=cc"],
    );
    check(&text, &Options::default(), "words(M, 5) == [\"abcc\"]");
    check(
        &text,
        &Options {
            by_empty_stack: true,
            ..Options::default()
        },
        "words(M, 5) == [\"ab\", \"abcc\"]",
    );
}

#[test]
fn wildcards_and_variables_are_spelled_out() {
    // Carries the first symbol to the end of the word.
    let edges = [
        "0 1 read=a,b}w write= move=R",
        "1 1 read=! write=~ move=R",
        "1 2 read= write=w move=S",
    ];
    let read = load(&machine("turing", &edges), "jff").unwrap();
    assert_eq!(
        [output(&read.value, "abb"), output(&read.value, "ba")],
        ["bba", "ab"]
    );
    assert!(read.warnings[0].message.contains("alphabet="));
    let wider = Options {
        alphabet: Some(Alphabet::of_chars("c")),
        ..Options::default()
    };
    check(
        &machine("turing", &edges),
        &wider,
        "\"ac\" in M; \"ca\" ∉ M",
    );
}

#[test]
fn an_overlap_is_settled_as_the_files_own_version_did() {
    let text = machine(
        "turing",
        &["0 1 read=~ write=~ move=S", "0 2 read=a write=a move=S"],
    );
    check(
        &text,
        &Options::default(),
        "\"a\" in M; not is_deterministic(M)",
    );
    check(&text, &intended(), "\"a\" in M; is_deterministic(M)");
    check(
        &text.replace("?>", "?><!--Created with JFLAP 6.4.-->"),
        &Options::default(),
        "\"a\" ∉ M",
    );
}

#[test]
fn a_block_runs_until_it_is_stuck() {
    let inner = states_and_edges(&["0 2 read=a write=x move=R", "2 2 read=a write=y move=R"]);
    let outer = |inner: &str| {
        let blocks = "<block id=\"0\" name=\"mark\"><tag>m.jff</tag><initial/></block><block \
                      id=\"1\"><tag>Machine1</tag><final/></block>";
        let edge = "<transition block=\"true\"><from>0</from><to>1</to><read>~</read></transition>";
        file(
            "turingbb",
            &format!("<automaton>{blocks}{edge}<Machine1/><m.jff>{inner}</m.jff></automaton>"),
        )
    };
    assert_eq!(
        output(&load(&outer(&inner), "jff").unwrap().value, "aaa"),
        "xyy"
    );
    let endless = outer("<block id=\"0\"><tag>m.jff</tag><initial/></block>");
    assert!(
        load(&endless, "jff")
            .err()
            .unwrap()
            .message
            .contains("contains itself")
    );
}

#[test]
fn grammars_and_expressions() {
    let rule =
        |left, right| format!("<production><left>{left}</left><right>{right}</right></production>");
    let text = file(
        "grammar",
        &[rule("", "x"), rule("E", "a|bE"), rule("E", "")].concat(),
    );
    check(&text, &Options::default(), "words(M, 3) == [\"\", \"a|b\"]");
    check(&text, &intended(), "M == /b*(a+ε)/");
    let text = file("re", "<expression>a(b+!)*|c</expression>");
    check(&text, &Options::default(), "M == /ab*'|'c/");
    check(&text, &intended(), "M == /ab*+c/");
}

#[test]
fn moore_outputs_come_from_the_edges() {
    let text = machine("moore", &["0 1 read=a transout=x"])
        .replace("<y>5</y>", "<y>5</y><output>o</output>");
    assert_eq!(output(&load(&text, "jff").unwrap().value, "a"), "ox");
    assert_eq!(
        output(&load_with(&text, "jff", &intended()).unwrap().value, "a"),
        "oo"
    );
    let clash = machine("mealy", &["0 1 read=a transout=x", "0 2 read=a transout=y"]);
    assert!(
        load(&clash, "jff")
            .err()
            .unwrap()
            .message
            .contains("may write x or y")
    );
}

#[test]
fn version_eight_has_its_own_rules() {
    let state = |tag: &str, id: usize| format!("<{tag}><name>s{id}</name><id>{id}</id></{tag}>");
    let part = |kind: &str, body: &str| format!("<structure type=\"{kind}\">{body}</structure>");
    let eight = |kind: &str, edges: &[(usize, usize, &str)], more: &str| {
        let edge = |&(from, to, rest): &(usize, usize, &str)| {
            format!(
                "<transition>{}{}{rest}</transition>",
                state("from", from),
                state("to", to)
            )
        };
        let both = state("state", 0) + &state("state", 1);
        let edges = edges.iter().map(edge).collect::<String>();
        let parts = [
            ("state_set", both),
            ("start_state", state("state", 0)),
            ("final_states", state("state", 0)),
            ("transition_set", edges),
        ];
        part(
            "editor_panel",
            &part(
                kind,
                &(parts.map(|(kind, body)| part(kind, &body)).concat() + more),
            ),
        )
    };
    let symbols = part("input_alph", "<symbol>id</symbol><symbol>+</symbol>");
    check(
        &eight("fsa", &[(0, 0, "<input>id +</input>")], &symbols),
        &Options::default(),
        "M == /('id' '+')*/",
    );
    let edges = [
        (0, 0, "<read0>a</read0><write0>a</write0><move0>R</move0>"),
        (0, 1, "<read0>b</read0><write0>b</write0><move0>R</move0>"),
    ];
    check(
        &eight("turing", &edges, ""),
        &Options::default(),
        "\"aa\" in M; \"ab\" ∉ M",
    );
    let outputs = part(
        "output_set",
        &format!(
            "<output_func>{}<output>x</output></output_func>",
            state("state", 0)
        ),
    );
    assert_eq!(
        output(
            &load(
                &eight("moore_machine", &[(0, 0, "<input>a</input>")], &outputs),
                "jflap"
            )
            .unwrap()
            .value,
            "aa"
        ),
        "xx"
    );
}

#[test]
fn a_damaged_file_is_refused_with_its_cause() {
    let good = machine("fa", &["0 2 read=a"]);
    for (text, cause) in [
        (good[..good.len() - 20].to_owned(), "cut short"),
        (good.replace("<initial/>", ""), "no initial state"),
        (good.replace("<to>2", "<to>7"), "id 7"),
        (good.replace(">fa<", ">lsystem<"), "`lsystem`"),
        (
            good.replace("?>", "?><!DOCTYPE s [<!ENTITY e SYSTEM \"other.txt\">]>"),
            "DOCTYPE",
        ),
        ("<a>".repeat(100_000), "nesting"),
        ("<html></html>".to_owned(), "<html>"),
        (machine("turing", &["0 2 read=ab"]), "several characters"),
        (
            file("re", "<expression>(a</expression>"),
            "in the expression",
        ),
    ] {
        let error = load(&text, "jff").err().unwrap();
        assert!(error.message.contains(cause), "{cause}: {error}");
    }
}

/// Without the last comment, which JFLAP does not read.
fn drawing_of(value: &Value, budget: &Budget) -> Result<String> {
    let file = crate::formats::write(value, "M", "jff", budget)?.value;
    Ok(file.split("<!--deltahat").next().unwrap().to_owned())
}

#[test]
fn what_jflap_sees_behaves_as_the_value_does() {
    let mut random = Random::new(2);
    let budget = Budget::default();
    let regexes = ["/(a+ε)^+b?/", "/(ab)^2∅*+∅b/", "/(a*)*ε/", "/(a+b)^0/"].map(evaluate);
    for value in (0..15)
        .flat_map(|_| random_values(&["a", "b", "<", ",", "["], &mut random))
        .chain(regexes)
    {
        let by_empty_stack = value.get::<Pda>().is_some_and(|pda| {
            *pda.acceptance() == Acceptance::EmptyStack && pda.bottom().is_some()
        });
        let drawing = drawing_of(&value, &budget).unwrap();
        let seen = load_with(
            &drawing,
            "jff",
            &Options {
                by_empty_stack,
                ..Options::default()
            },
        )
        .unwrap()
        .value;
        let language = |value: &Value| {
            value
                .language(&Alphabet::default())
                .ok()
                .map(|language| language.words(3, &budget).unwrap())
        };
        if value.is::<Tm>() {
            let moves = |value: &Value| value.get::<Tm>().map(|tm| tm.transitions().len());
            assert_eq!(moves(&seen), moves(&value));
            assert_eq!(
                drawing_of(&seen, &budget).unwrap().len(),
                drawing.len(),
                "{}",
                source(&value)
            );
        } else if matches!(value.kind().keyword, "moore" | "mealy") {
            assert_eq!(drawing_of(&seen, &budget).unwrap(), drawing);
        } else {
            assert_eq!(language(&seen), language(&value), "{drawing}");
        }
    }
}

#[test]
fn an_edit_to_the_drawing_wins_over_the_source_comment() {
    let saved = crate::formats::write(
        &evaluate("nfa N { start p; accept p; p -> p : a }"),
        "M",
        "jff",
        &Budget::default(),
    )
    .unwrap()
    .value;
    assert_eq!(load(&saved, "jff").unwrap().value.kind().keyword, "nfa");
    check(
        &saved.replace("<read>a", "<read>b"),
        &Options::default(),
        "M == /b*/",
    );
}

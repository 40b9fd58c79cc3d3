//! TikZ, DOT and Automatarium, each against the same machine written as a block.

use deltahat_core::{Budget, Random};
use deltahat_lang::assist::{Completeness, completeness};
use deltahat_lang::outline::Outline;
use deltahat_lang::{Silent, Value};
use serde_json::{Value as Json, json};

use super::Options;
use super::tests::{evaluate, load, load_with};
use crate::LIBRARY;

/// The parts of a machine, in no particular order and without its layout.
fn parts(machine: &Value) -> Json {
    let write = machine.kind().parts.as_ref().unwrap().write;
    let mut parts = write(machine, &Budget::default()).unwrap().unwrap();
    parts.as_object_mut().unwrap().remove("layout");
    for key in ["states", "accept", "transitions"] {
        if let Some(list) = parts[key].as_array_mut() {
            list.sort_by_key(Json::to_string);
        }
    }
    parts
}

fn layout(machine: &Value) -> Json {
    let write = machine.kind().parts.as_ref().unwrap().write;
    write(machine, &Budget::default()).unwrap().unwrap()["layout"].take()
}

#[track_caller]
fn assert_reads(text: &str, extension: &str, block: &str) {
    let read = load(text, extension).unwrap_or_else(|error| panic!("{text}\n{error}"));
    assert_eq!(parts(&read.value), parts(&evaluate(block)), "{text}");
}

#[track_caller]
fn assert_refused(text: &str, extension: &str, cause: &str) {
    let error = load(text, extension).err().expect(text).to_string();
    assert!(error.contains(cause), "{text}\n{error}");
}

fn picture(paths: &str) -> String {
    format!(
        "\\begin{{tikzpicture}}[->]\n\\node[state,initial] (p) {{$p$}};\n\
         \\node[state,accepting,right of=p] (q) {{$q$}};\n{paths}\n\\end{{tikzpicture}}"
    )
}

const ONE_MOVE: &str = "dfa { start p; accept q; p -> q : a }";

#[test]
fn every_way_to_draw_an_arrow_gives_one_move() {
    for paths in [
        r"\path (p) edge node {a} (q);",
        r"\draw (p) edge[bend left=10, above] node[swap] {$\mathtt{a}$} (q.north);",
        r"\draw (p) to[out=30,in=150] node {a} (q);",
        r"\draw (p) -- (q) node[midway] {a};",
        r"\draw (p) |- (1,2) -| node {a} (q);",
        r"\draw (p) .. controls +(1,1) and (2,1) .. node {a} (q);",
        r"\draw[<-] (q) -- node {a} (p);",
        r"\path (q) edge[latex-] node {a} (p);",
        r#"\path (p) edge["$a$"'] (q);"#,
        r"\path (p) edge[edge label=a] (q) (q) edge[draw=none] node {b} (p);",
        r"\path (p) edge node {a} (q); \node[below=of p] {A caption}; \path (p) -- (q);",
        r"\coordinate (c) at (1,1); \draw (p) -- (c) -- node {a} (q);",
        r"\newcommand{\go}[3]{\path (#1) edge node {#3} (#2);} \go pq{a}",
        r"\foreach \x/\y in {p/q} \draw (\x) to node {a} (\y);",
        r"\begin{scope}[<-] \draw (q) to node {a} (p); \end{scope}",
        "\\path (p) edge node {a} (q) % edge node {b} (q)\n;",
    ] {
        assert_reads(&picture(paths), "tex", ONE_MOVE);
    }
}

#[test]
fn labels_tell_the_kind() {
    let pda = "pda { start p; accept q; stack Z0; p -> q : a, Z0 / AZ0; p -> q : ε, A / ε }";
    let tm = "tm { start p; accept q; p -> q : a / x, R; p -> q : ⊔ / ⊔, L }";
    for (label, block) in [
        (
            r"$a, \varepsilon$",
            "nfa { start p; accept q; p -> q : a, ε }",
        ),
        (
            r"\$, \#, \{",
            "dfa { start p; accept q; p -> q : '$', '#', '{' }",
        ),
        (r"$a, Z_0 / AZ_0$ \\ $\epsilon, A / \epsilon$", pda),
        (
            r"\shortstack{$a,Z_{0}\to AZ_0$\\[2pt]$\lambda,A\to\lambda$}",
            pda,
        ),
        (
            r"$\begin{array}{l} a, Z_0; AZ_0 \\ \lambda, A; \lambda \end{array}$",
            pda,
        ),
        (r"$a, Z_0, AZ_0$ \\ $\lambda, A, \lambda$", pda),
        (r"$a \to x, R$ \\ $\sqcup \to L$", tm),
        (r"$a/x\rightarrow$ \\ $\sqcup/\sqcup\leftarrow$", tm),
        (r"$(a,x,R)$ \\ $\sqcup;\sqcup,L$", tm),
        (r"$a/x,R$; $\sqcup/\sqcup,L$", tm),
        (r"$a/x,R$, $\sqcup/\sqcup,L$", tm),
        (
            "a/x,R | b/b,L",
            "tm { tapes 2; start p; accept q; p -> q : a / x, R | b / b, L }",
        ),
        (
            "0--2, x-z",
            "dfa { start p; accept q; p -> q : 0, 1, 2, x, y, z }",
        ),
        ("a/0, b/1", "mealy { start p; p -> q : a / 0, b / 1 }"),
    ] {
        let text = picture(&format!(r"\path (p) edge node {{{label}}} (q);"));
        assert_reads(&text, "tex", block);
    }
    let moore = r"\node[state with output,initial] (p) {$p$ \nodepart{lower} 1};
                  \path (p) edge[loop] node {a} ();";
    assert_reads(moore, "tex", "moore { start p; output p = 1; p -> p : a }");
}

#[test]
fn kind_settles_labels_that_fit_two_kinds() {
    let text = r#"digraph { start -> p; p -> p [label="a, b / c"] }"#;
    assert_refused(text, "dot", "kind=mealy or kind=pda");
    for kind in ["mealy", "pda"] {
        let options = Options {
            kind: Some(kind),
            ..Options::default()
        };
        let read = load_with(text, "dot", &options).unwrap();
        assert_eq!(read.value.kind().keyword, kind);
    }
}

#[test]
fn nothing_that_might_be_an_arrow_is_passed_over() {
    for (paths, cause) in [
        (r"\arrow{p}{q}", r"line 4: `\arrow` cannot be expanded"),
        (r"\foreach \x [count=\n] in {a} {}", r"`\foreach` cannot"),
        (r"\path (p) edge node {\sym} (q);", r"`\sym` is not known"),
        (r"\path (p) edge node {a} (r);", "no node is called `r`"),
        (r"\path (p) edge (q);", "from p to q has no label"),
        (
            r"\path (p) edge node {a} (3,3);",
            "does not join two states",
        ),
        (
            r"\path (p) edge node {a} (q); edge node {b} (q);",
            "outside any path",
        ),
        (r"\draw (p.north) arc (0:270:1) node {a};", "`arc` cannot"),
        (r"\def\x{\x}\x", "without end"),
        (r"\tikzset{s/.style={s}} \node[s] {};", "without end"),
    ] {
        assert_refused(&picture(paths), "tex", cause);
    }
}

#[test]
fn a_file_has_styles_and_several_pictures() {
    let file = r"\tikzstyle{st}=[circle,draw] \tikzset{fin/.style={st,double}, initial text=}
        \begin{tikzpicture} \draw (0,0) -- (1,1) circle (2); \end{tikzpicture}
        % \begin{tikzpicture}
        \begin{tikzpicture}
          \node[st] (a) at (0,0) {p}; \node[fin] (b) at (2,1) {q};
          \draw[<-] (a) -- ++(-1,0); \draw[->] (a) -- node {a} (b);
        \end{tikzpicture}";
    assert_reads(file, "tex", ONE_MOVE);
    let machine = load(file, "tex").unwrap().value;
    assert_eq!(layout(&machine).to_string(), "[[0.0,-0.0],[100.0,-50.0]]");
    let longer = file.to_owned() + &picture(r"\path (q) edge node {b} (p);");
    assert_refused(&longer, "tex", "pictures 2, 3 all show machines");
    let second = Options {
        picture: Some(2),
        ..Options::default()
    };
    let chosen = load_with(&longer, "tex", &second).unwrap().value;
    assert_eq!(parts(&chosen), parts(&machine));
}

#[test]
fn dot_has_defaults_groups_and_chains() {
    for body in [
        "node [shape=doublecircle]; q; node [shape=circle]; start -> p; p -> q [label=a]",
        r#""" [shape=none] q [peripheries=2] "" -> p:w p:e:n -> "q" [label=<<i>&#97;</i>>]"#,
        "{ node [shape=doublecircle] q } i [style=invis] i -> p edge [label=a] p -> {q}",
        "s [shape=point] s -> é; é [label=p] 01 [label=q, shape=doublecircle] /* é -> é */
         subgraph cluster { 01 -> é [dir=back; label=a] } é -> é [style=invis]",
    ] {
        assert_reads(&format!("digraph G {{ {body} }}"), "gv", ONE_MOVE);
    }
    assert_reads(
        "digraph { start -> p; q, r [shape=doublecircle]; {p q} -> r -> p, q [label=a] }",
        "dot",
        "nfa { start p; accept q, r; p -> r : a; q -> r : a; r -> p : a; r -> q : a }",
    );
    assert_refused(
        "digraph {\n p -> q\n [label=a+b] }",
        "dot",
        "DOT, line 3: `+`",
    );
    assert_refused("digraph { p -> q [label=a] } x", "dot", "`x`");
    assert_refused("graph { p -- q }", "dot", "no direction");
    assert_refused(&format!("digraph {}", "{".repeat(5_000)), "dot", "nested");
}

#[test]
fn random_automata_read_alike_from_each_format() {
    let mut random = Random::new(13);
    for _ in 0..40 {
        let mut block = "nfa { states q0, q1, q2; start q0; accept q2".to_owned();
        let mut dot = "digraph { start -> q0; q1; q2 [shape=doublecircle]".to_owned();
        let mut tikz = r"\node[state,initial] (0) {$q_0$}; \node[state] (1) {$q_{1}$};
                         \node[state,accepting] (2) {q2};"
            .to_owned();
        let mut transitions = Vec::new();
        for _ in 0..5 {
            let from = random.below(3);
            let to = random.below(3);
            let symbol = *random.pick(&["a", "0", ",", ";", "'", "(", "]", "/", "|", "-", "*"]);
            let quoted = deltahat_core::notation::quote(symbol);
            block += &format!("; q{from} -> q{to} : {quoted}");
            dot += &format!("; q{from} -> q{to} [label=\"{symbol}\"]");
            tikz += &format!(r"\draw ({from}) edge node {{{symbol}}} ({to});");
            transitions.push(json!({ "from": from, "to": to, "read": symbol }));
        }
        let states = [0, 1, 2].map(|id| json!({ "id": id, "isFinal": id == 2 }));
        let project = json!({ "initialState": 0, "states": states, "transitions": transitions });
        let expected = parts(&evaluate(&(block + "}")));
        let options = Options {
            kind: Some("nfa"),
            ..Options::default()
        };
        for (text, extension) in [
            (dot + "}", "dot"),
            (tikz, "tex"),
            (project.to_string(), "json"),
        ] {
            let read = load_with(&text, extension, &options).expect(&text);
            assert_eq!(parts(&read.value), expected, "{text}");
        }
    }
}

fn project(kind: &str, transitions: Json) -> String {
    let states = json!([{ "id": 0, "x": 0, "y": 0 }, { "id": 4, "x": 9, "y": 0, "isFinal": true }]);
    json!({ "projectType": kind, "initialState": 0, "states": states, "transitions": transitions })
        .to_string()
}

#[test]
fn automatarium_labels_mean_what_they_mean_there() {
    let finite = json!([
        { "from": 0, "to": 4, "read": "x[8-a]" },
        { "from": 4, "to": 4, "read": "!(a&z)" },
    ]);
    assert_reads(
        &project("FSA", finite),
        "json",
        "dfa { alphabet 8, 9, a, x, z; start q0; accept q4
               q0 -> q4 : 8, 9, a, x; q4 -> q4 : 8, 9, x }",
    );
    assert_reads(
        &project(
            "PDA",
            json!([{ "from": 0, "to": 4, "read": "a", "pop": "", "push": "A" }]),
        ),
        "json",
        "pda { start q0; stack ⊥; accept done; q0 -> q4 : a, ε / A; q4 -> done : ε, ⊥ / ε }",
    );
    let turing = json!([{ "from": 0, "to": 4, "read": "!a", "write": "", "direction": "L" }]);
    assert_reads(
        &project("TM", turing),
        "json",
        "tm { start q0; accept q4; symbols a; q0 -> q4 : _ / _, L }",
    );
    let broken = project("FSA", json!([{ "from": 0, "to": 7, "read": "a" }]));
    assert_refused(&broken, "json", "Automatarium JSON, transition 1");
}

#[test]
fn a_paste_is_one_statement_among_others() {
    let tikz = picture("\\path (p) edge node {$a$} (q); % it's } one");
    let dot = "digraph { start -> p; q [shape=doublecircle] # it's } one\n p -> q [label=a] }";
    let inside = r"\node[state,initial] (p) {p}; \node[state,accepting] (q) {q};
                   \path[>=stealth'] (p) edge node {$a$} (q);";
    for paste in [
        tikz.clone(),
        format!("M = {tikz}").replace('\n', "\r\n"),
        format!("\\tikzset{{x/.style={{}}}}\n\\begin{{center}}\n{tikz}\n\\end{{center}}"),
        dot.to_owned(),
        format!("M = trim({dot})"),
        format!("dfa M {{ {dot} }}"),
        format!("dfa M {{ {inside} }}"),
    ] {
        let cell = format!("x = 1\n{paste}\ny = size(M)");
        let outline = Outline::new(&cell, &LIBRARY, &Budget::default()).unwrap();
        assert_eq!(outline.statements.len(), 3, "{cell}");
        assert_eq!(completeness(&cell, &LIBRARY), Completeness::Complete);
        // Marking runs the outline's text.
        for code in [&cell, outline.text()] {
            let mut session = crate::tests::session();
            session.execute(code, &mut Silent::default()).expect(code);
            assert_eq!(parts(session.get("M").unwrap()), parts(&evaluate(ONE_MOVE)));
            assert!(session.get("y").is_some());
        }
    }
    for unfinished in ["M = digraph {\n p -> q", "\\begin{tikzpicture}\n\\node"] {
        assert!(matches!(
            completeness(unfinished, &LIBRARY),
            Completeness::Open(_)
        ));
    }
}

#[test]
fn cell_text_that_mentions_a_format_keeps_its_meaning() {
    for cell in [
        "digraph = 2\ndigraph\n{a, b}",
        "x = \"\\begin{tikzpicture}\" // \\begin{tikzpicture}",
        "dfa M { start p; p -> p : '\\\\begin{tikzpicture}' }",
        "dfa M { start p; p -> p : a // \\begin{tikzpicture}\n}",
    ] {
        let mut session = crate::tests::session();
        session.execute(cell, &mut Silent::default()).expect(cell);
    }
}

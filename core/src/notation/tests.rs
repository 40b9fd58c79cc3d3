use super::*;
use crate::{Budget, Random, Result, StateId, StateNames, Symbol};

const SYNTAX: Syntax = Syntax {
    family: Family::Dfa,
    directives: &["accept by", "stack"],
    state_columns: &["out"],
    braces_name_states: true,
    example: "p -> q : a",
};

/// The start, the final states and each move as `from|label|target`.
fn outline(block: &str) -> Result<String> {
    let text = MachineText::read(block, &SYNTAX, &Budget::default())?;
    let name = |state| text.states.name(state);
    let mut parts = vec![format!(">{}", name(text.start))];
    parts.extend(
        text.accepting
            .iter()
            .map(|&state| format!("*{}", name(state))),
    );
    parts.extend(
        text.directives
            .iter()
            .map(|d| format!("{}={}", d.keyword, d.value.rest())),
    );
    parts.extend(text.moves.iter().map(|m| {
        let target = match m.target {
            Target::Arrow(state) => name(state),
            Target::Result(result) => result.rest(),
            Target::Nothing => "",
        };
        format!("{}|{}|{target}", name(m.from), m.label.rest())
    }));
    parts.extend(
        text.state_cells
            .iter()
            .map(|(state, cell)| format!("{}:{}", name(*state), cell.rest())),
    );
    Ok(parts.join("  "))
}

#[test]
fn every_layout_of_a_table_reads_alike() {
    for block in [
        "0 1\n-> p q -\n*q {p, q} p",
        "δ 0 1\n→p q ∅\nq* {p, q} p // comment",
        "\t0\t1\n->p\tq\t\n*q\t{p, q}\tp",
        "Present state\t0\t1\n->p\tq\t-\n*q\t{p, q}\tp",
        "| δ | 0 | 1 |\n|---|:-:|---|\n| -> p | q | |\n| *q | {p, q} | p |",
        "| | | 0 | 1 |\n| -> | p | q | - |\n| * | q | {p, q} | p |",
        "  | 0 1\n--+----\n->p | q -\n*q | {p, q} p",
        "States 0 1; -> p q -; q * {p, q} p",
        "START p; Final q\n0 1\np q {}\nq {p, q} p",
    ] {
        assert_eq!(
            outline(block).unwrap(),
            ">p  *q  p|0|q  p|1|  q|0|{p, q}  q|1|p",
            "{block}"
        );
    }
}

#[test]
fn signs_and_keywords_can_be_symbols_and_states() {
    for (block, expected) in [
        (
            "( ) /\n->*p (p, x, R) p / 1 (p, (Z)",
            ">p  *p  p|(|(p, x, R)  p|)|p / 1  p|/|(p, (Z)",
        ),
        (
            "start stop\n->start accept start\naccept start -",
            ">start  start|start|accept  start|stop|start  accept|start|start  accept|stop|",
        ),
        (
            "start start; accept accept; start -> accept : ';', #",
            ">start  *accept  start|';', #|accept",
        ),
        (
            "start q'; δ(q', ), () = (q', ε); accept by empty stack",
            ">q'  accept by=empty stack  q'|), (|(q', ε)",
        ),
        (
            "start {p}; accept {q, p}; {p} -> {p,q} : a",
            ">{p}  *{q,p}  {p}|a|{q,p}",
        ),
        ("start p; accept {p, q}; p->q:a", ">p  *p  *q  p|a|q"),
        ("a\n->{p} ∅\n*∅ ∅", ">{p}  *∅  {p}|a|∅  ∅|a|∅"),
        (
            "Q = {p, q}; Σ = {a, b}; F = {q}; start p\nδ(p, a) = q, δ(p, b) = {p}.",
            ">p  *q  p|a|q  p|b|{p}",
        ),
        ("0, 1 out\n->p p 7", ">p  p|0, 1|p  p:7"),
        ("start p\ndelta(p, a) = {p,\n q}", ">p  p|a|{p,\n q}"),
    ] {
        assert_eq!(outline(block).unwrap(), expected, "{block}");
    }
}

#[test]
fn slips_are_errors_with_a_place() {
    for (block, message, place) in [
        ("p -> q : a", "no start state", "p"),
        ("start p; strat q; p -> q : a", "not a directive", "strat q"),
        ("0 1\n->p p p\nq p", "has 1 cell", "q p"),
        ("0 1\n->p p\nq p", "2 columns", "0"),
        ("start p; start q", "two start states", "q"),
        (
            "states p; start p; p -> r : a",
            "not in the `states` line",
            "r",
        ),
        ("start p; δ(p, a) q", "no `) =`", "δ(p, a) q"),
    ] {
        let error = outline(block).unwrap_err();
        assert!(error.message.contains(message), "{block}: {error}");
        assert_eq!(&block[error.span.unwrap()], place);
    }
}

#[test]
fn any_name_reads_back() {
    let pieces = [
        "q", "0", "'", "{", "}", "(", ")", "[", "]", ",", " ", ";", "/", "*", "-", ">", "|", "ε",
        "∅", "start", "by", "\"", "\\", "=", ":", "#",
    ];
    let mut random = Random::new(1);
    for _ in 0..1500 {
        let mut name = || {
            (0..=random.below(3))
                .map(|_| *random.pick(&pieces))
                .collect::<String>()
        };
        let states = StateNames::listed([name(), name()]);
        let symbol = Symbol::new(&name());
        let [p, q] = [0, 1].map(StateId::new);
        let [from, to] = [p, q].map(|state| SYNTAX.state_text(states.get(state)));
        let label = symbol_text(&symbol);
        let mut arrows = String::new();
        SYNTAX
            .write_states(&mut arrows, &states, p, [q], [p])
            .unwrap();
        let equations = format!("{arrows}δ({from}, {label}) = {to}");
        arrows += &format!("{from} -> {to} : {label}");
        for block in [
            arrows,
            equations,
            format!("δ {label}\n-> {from} {to}\n*{to} {to}"),
        ] {
            let read = || -> Result<_> {
                let mut text = MachineText::read(&block, &SYNTAX, &Budget::default())?;
                let target = match text.moves[0].target {
                    Target::Arrow(state) => Some(state),
                    Target::Result(mut result) => Some(text.states.read(&mut result)?),
                    Target::Nothing => None,
                };
                Ok((
                    text.states.names(),
                    text.start,
                    text.accepting,
                    target,
                    text.moves[0].label.list(Cursor::symbol)?,
                ))
            };
            assert_eq!(
                read(),
                Ok((states.clone(), p, vec![q], Some(q), vec![symbol.clone()])),
                "{block}"
            );
        }
    }
}

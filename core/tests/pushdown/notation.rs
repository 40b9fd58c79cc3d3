use deltahat_core::pushdown::{Acceptance, Move};
use deltahat_core::{StateId, StateNames, Symbol};

use super::*;

#[test]
fn equations_arrows_and_tables_say_the_same() {
    let expected =
        parse("start p; stack Z0; accept q; δ(p, (, Z0) = {(p, (Z0), (q, ε)}; δ(q, ε, () = (q, ))");
    assert_eq!(expected.moves()[0].push.len(), 2);
    for text in [
        "start p; stack Z0; accept q; p -> p : (, Z0 / (Z0; p -> q : (, Z0 -> λ; q → q : ∈, ( → )",
        "stack Z0\n(,Z0 ε,(\n->p {(p, (Z0), (q, eps)} -\n*q - (q, ))",
        "STACK Z0\n\
         | | '(', Z0 | (ε, '(') |\n\
         |--|--|--|\n\
         | ->p | (p, '(' Z0), (q, ε) | |\n\
         | *q | ∅ | q, ) |",
    ] {
        assert_eq!(parse(text), expected, "{text}");
    }
    let several = parse("start p; accept p; p -> p : a, ε / A | b, A A / ε");
    assert_eq!(
        several
            .moves()
            .iter()
            .map(|step| step.pop.len())
            .collect::<Vec<_>>(),
        [0, 2]
    );
}

#[test]
fn likely_slips_earn_a_warning() {
    for (text, warning) in [
        ("start p; accept p; p -> p : a, Z / AZ", "starts empty"),
        ("stack Z\na,Z\n->*p (pp, Z)", "pp has no row"),
        ("start p; stack Z; p -> p : a, Z / Z", "no final state"),
        (
            "start p; accept p; p -> p : a, ε / A; p -> p : b, AA / ε",
            "read as one symbol",
        ),
        (
            "start p; accept p; stack Z0; p -> p : a, z0 / ε",
            "never pushed",
        ),
        (
            "start p; accept p; stack Z0; p -> p : a, Z0 / aZ0 | a, a / aa | b, aZ0 / Z0",
            "aZ0 is read as one symbol",
        ),
        (
            "start p; accept p; stack Z; p -> p : a, Z / AZ | BZ",
            "| was read as a symbol",
        ),
        (
            "start p; accept p; stack Z; p -> p : a, Z / pop",
            "never popped",
        ),
        (
            "start p; accept p; p -> p : a, e / A | b, A / e",
            "empty word",
        ),
    ] {
        let warnings = Pda::parse(text, &Budget::default()).unwrap().warnings;
        assert!(
            warnings.iter().any(|found| found.message.contains(warning)),
            "{text}: {warnings:?}"
        );
    }
}

#[test]
fn source_reads_back_whatever_the_names() {
    let names = [
        "a", "A", "aA", "Z0", "Z", "0", "e", "p", "s", "ε", ",", ")", "(", "/", "|", " ", "A'",
        "'", "A_1", "_", "[p,X]", "$", "->", "stack", "{q}", "=", "#", "end", "Σ", ".", "δ",
    ];
    let mut random = Random::new(1);
    for _ in 0..1000 {
        let symbols: Vec<Symbol> = (0..4).map(|_| Symbol::from(*random.pick(&names))).collect();
        let states = StateNames::listed([*random.pick(&names), *random.pick(&names)]);
        let mut word = |most| {
            (0..random.below(most))
                .map(|_| random.pick(&symbols).clone())
                .collect::<Word>()
        };
        let mut step = |from| Move {
            from,
            read: word(2).first().cloned(),
            pop: word(3),
            to: StateId::new(word(2).len()),
            push: word(4),
        };
        let moves = vec![step(StateId::new(1)), step(StateId::new(0))];
        let acceptance = [
            Acceptance::EmptyStack,
            Acceptance::FinalStates(vec![]),
            Acceptance::FinalStates(vec![StateId::new(1)]),
        ];
        let pda = Pda::new(
            states,
            StateId::new(0),
            word(2).first().cloned(),
            random.pick(&acceptance).clone(),
            moves,
        )
        .unwrap();
        assert_eq!(
            Pda::parse(&pda.to_string(), &Budget::default()).map(|read| read.value),
            Ok(pda.clone()),
            "{pda}"
        );
    }
}

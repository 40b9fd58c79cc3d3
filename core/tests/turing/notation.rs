use std::sync::Arc;

use deltahat_core::turing::{self, Shift, TapeKind, Tm, TmBuilder};
use deltahat_core::{Alphabet, Budget, ErrorKind, Limit, Random, Recorder, Span, Symbol, Word};

use crate::support::*;

pub const AWKWARD: [&str; 29] = [
    "end", "Γ", "a..c", "halt", "wildcard", "qf", "q_f", "R", "S", "L", "ε", ",", "(", ")", "/",
    "|", ";", "}", "'", " ", "//", "[a,b]", "q_0", "{p,q}", "call", "reject", "*", "-", "#",
];

fn assert_reads_back(machine: &Tm) {
    let text = machine.to_string();
    let kind = if machine.tape_kind() == TapeKind::Bounded {
        TapeKind::Bounded
    } else {
        TapeKind::TwoWay
    };
    let read = Tm::parse_with(&text, kind, &|_| unreachable!(), &Budget::default());
    assert!(
        read.unwrap_or_else(|error| panic!("{error} in\n{text}"))
            .value
            == *machine,
        "{text}"
    );
}

#[test]
fn machines_of_every_shape_read_back() {
    let mut random = Random::new(10);
    for _ in 0..60 {
        assert_reads_back(&random_machine(random_shape(&mut random), &mut random));
    }
    let budget = Budget::default();
    let copier = parse(
        "tapes 2; start p; accept f; δ(p, a, _) = (p, (a, R), (a, R)); δ(p, _, _) = (f, (_, S), \
         (_, L))",
    );
    assert_reads_back(&turing::single_tape(&copier, &budget, &mut Recorder::off()).unwrap());
    assert_reads_back(&turing::union(&copier, &copier, &budget, &mut Recorder::off()).unwrap());
    assert_reads_back(&turing::universal(&budget, &mut Recorder::off()).unwrap());
}

#[test]
fn awkward_names_read_back() {
    let mut random = Random::new(11);
    let budget = Budget::default();
    for _ in 0..300 {
        let heads = 1 + random.below(2);
        let tracks = 1 + random.below(2);
        let mut builder = TmBuilder::new(Symbol::from(*random.pick(&AWKWARD)));
        let states = [(); 3].map(|()| builder.fresh_state(random.pick::<&str>(&AWKWARD)));
        builder
            .tapes(heads)
            .tracks(tracks)
            .start(states[0])
            .accept(states[1])
            .reject(states[2]);
        for _ in 0..3 {
            let mut cell = || {
                builder.stacked(
                    &(0..tracks)
                        .map(|_| Symbol::from(*random.pick(&AWKWARD)))
                        .collect::<Vec<_>>(),
                )
            };
            let actions: Vec<_> = (0..heads).map(|_| (cell(), cell(), Shift::Left)).collect();
            builder
                .add(states[0], *random.pick(&states), actions, &budget)
                .unwrap();
        }
        assert_reads_back(&builder.build(&budget).unwrap());
    }
}

#[test]
fn every_spelling_of_a_move_means_the_same() {
    let one_head = [
        "δ(p, a) = (q, x, R); δ(p, b) = (q, b, L)",
        "delta(p, a) = {(q, x, r)}; δ(p, b) = (q, L)",
        "p -> q : a / x, R | b / b, left",
        "p -> q : a -> x, R; p → q : b → L",
        "p -> q : {a} / (x, R); p -> q : { b } -> L",
        "p -> q : a, x, R; p -> q : (b, b, ←)",
        "\n a b \n p (q,x,R) (q,b,L) \n q - -",
    ];
    let two_heads = [
        "δ(p, a, _) = (q, (x, R), (S, L))",
        "δ(p, (a, _)) = (q, x, 'S', R, L)",
        "p -> q : a / x, R | _ / S, L",
        "p -> q : a, _ -> x, S, R, L",
        "p -> q : (a, _) / (x, R), (S, L)",
    ];
    for (heading, spellings) in [
        ("start p; accept q;", &one_head[..]),
        ("start p; accept q; tapes 2;", &two_heads),
    ] {
        for spelling in spellings {
            assert!(
                parse(&format!("{heading} {spelling}"))
                    == parse(&format!("{heading} {}", spellings[0])),
                "{spelling}"
            );
        }
    }
}

#[test]
fn brackets_are_symbols_for_one_head() {
    let machine = parse("start p; accept f; δ(p, () = (p, ), R); δ(p, )) = (f, (, S)");
    assert_eq!(
        run_for(&machine, &Word::of_chars("()"), 9)
            .last()
            .output(&machine),
        Word::of_chars(")(")
    );
}

#[test]
fn the_blank_and_the_input_alphabet_are_guessed() {
    let machine = parse(
        "start p; p -> p : a / X, R; p -> p : X / B, R; p -> p : # / 0, L; p -> p : 0 / □, L",
    );
    assert_eq!(machine.symbol(machine.blank()).as_str(), "□");
    assert_eq!(machine.alphabet(), &Alphabet::of_chars("a#0"));
    assert!(
        machine.admits(&"X".into()),
        "a marker may be input after all"
    );
}

#[test]
fn a_subroutine_returns_to_one_state_or_the_other() {
    let skip = Arc::new(parse(
        "start s; accept t; blank B; s -> s : a / x, R; s -> t : B / B, L",
    ));
    let body = "start p; accept f; p -> f : call Skip else g; g -> p : b / y, R; f -> f : _ / _, S";
    let machine = Tm::parse_with(
        body,
        TapeKind::TwoWay,
        &|_: Span| Ok(skip.clone()),
        &Budget::default(),
    )
    .unwrap()
    .value;
    let run = run_for(&machine, &Word::of_chars("abaab"), 99);
    assert_eq!(
        (run.verdict().proved(), run.last().output(&machine)),
        (Some(true), Word::of_chars("xyxxy"))
    );
}

#[test]
fn declaring_the_alphabet_later_is_like_an_alphabet_line() {
    let mut random = Random::new(12);
    for _ in 0..40 {
        let machine = random_machine(random_shape(&mut random), &mut random);
        let widened = machine
            .with_alphabet(Alphabet::of_chars("abc"), &Budget::default())
            .unwrap();
        assert_eq!(
            widened.to_string(),
            machine
                .to_string()
                .replace("alphabet a, b", "alphabet a, b, c")
        );
    }
}

#[test]
fn an_equation_for_too_many_moves_is_refused_before_they_are_built() {
    let list = |item: fn(usize) -> String| (0..20_000).map(item).collect::<Vec<_>>().join(", ");
    let body = format!(
        "start p; δ(p, {}) = {{{}}}",
        list(|n| format!("a{n}")),
        list(|n| format!("(p, b{n}, R)"))
    );
    assert_eq!(
        Tm::parse(&body, &Budget::default()).unwrap_err().kind,
        ErrorKind::Limit(Limit::Rules)
    );
}

//! `layout` lines: what they say, what they leave alone, and where they are carried.

use deltahat_core::finite::{Dfa, Nfa, complete, trim_dfa};
use deltahat_core::pushdown::Pda;
use deltahat_core::transducer::{Mealy, Moore};
use deltahat_core::turing::Tm;
use deltahat_core::{Budget, StateNames};

const MOVES: &str = "start p; accept r; p -> q : a; q -> r : a; r -> p : b\n";

fn dfa(body: &str) -> Dfa {
    Dfa::parse(body, &Budget::default()).expect(body).value
}

fn place(states: &StateNames, name: &str) -> Option<(f64, f64)> {
    states.position(states.find(name).unwrap())
}

#[test]
fn places_are_read_in_any_spelling() {
    for layout in [
        "layout p (0, 0), q (1.5, -1)",
        "layout p (0,0)\nlayout q (+1.50, −1.)",
        "Layout: 'p' (0, 0) q(1.5,-1), // tidy",
        "layout p at (0, 0), q = (1.5, -1)",
    ] {
        for body in [format!("{MOVES}{layout}"), format!("{layout}\n{MOVES}")] {
            let machine = dfa(&body);
            assert_eq!(machine, dfa(MOVES));
            let places = ["p", "q", "r"].map(|name| place(machine.states(), name));
            assert_eq!(places, [Some((0.0, 0.0)), Some((150.0, -100.0)), None]);
        }
    }
}

#[test]
fn a_table_may_have_layout_lines_anywhere() {
    let tables = [
        ["a", "->* p q", "q p"],
        ["a b", "->* p q p", "q p q"],
        ["δ a b", "p q p", "->* q p q"],
        ["a b c", "->* p q p p", "q p q q"],
    ];
    let layouts = [
        "p (0, 1)",
        "p (0,1), q (1,0)",
        "ring",
        "row q",
        "row q, p",
        "down",
        "scale 2",
    ];
    for table in tables {
        for layout in layouts {
            let expected = dfa(&format!("start p; p -> q : a; layout {layout}"));
            for at in 0..=table.len() {
                let line = format!("layout {layout}");
                let mut lines = table.to_vec();
                lines.insert(at, &line);
                let machine = dfa(&lines.join("\n"));
                assert_eq!(machine, dfa(&table.join("\n")), "{lines:?}");
                assert_eq!(machine.states().layout(), expected.states().layout());
            }
        }
    }
}

#[test]
fn a_state_or_a_symbol_may_be_called_layout() {
    for body in [
        "start layout; layout -> q : a",
        "start q; δ(layout, a) = q; δ(q, a) = layout",
        "a b\n-> q q layout\nlayout q q",
        "a b\n-> q q q\nlayout q q",
        "a\n-> ring layout\nlayout ring",
        "a\n-> ring ring\nlayout ring",
        "a b\n-> q q (0,1)\n(0,1) q q\nlayout q (0,1)",
        "a b\nstart layout\nlayout row q\nrow q q\nq q q",
        "layout ring\n-> p p q\nq q p",
        "layout down\np p q\n-> q q p",
        "layout\n-> p p",
    ] {
        let machine = dfa(body);
        let is_named = machine.states().find("layout").is_some();
        assert!(
            is_named || machine.alphabet().find("layout").is_some(),
            "{body}"
        );
        assert_eq!(machine.states().layout(), None, "{body}");
    }
    let budget = Budget::default();
    let quintuples = Tm::parse("start layout\nlayout 0 1 R q\nq 0 0 R layout", &budget);
    assert_eq!(quintuples.unwrap().value.transitions().len(), 2);
    let pairs = Mealy::parse("a b\n-> 0 (0,1) (0,0)\nlayout (0,1) (0,0)", &budget);
    assert_eq!(pairs.unwrap().value.states().len(), 2);
}

#[test]
fn every_kind_of_machine_prints_its_layout_back() {
    macro_rules! check {
        ($kind:ty, $label:literal, $more:literal) => {
            for layout in [
                "layout row (0.25, -3), 'a b' (1, 0)",
                "layout layout (1, 1)\nlayout scale 1.5",
                "layout row '(0,1)', row\nlayout row layout\nlayout down",
                "layout ring",
                "layout ring layout, 'a b'",
            ] {
                let pairs = [("row", "'a b'"), ("'a b'", "layout"), ("layout", "(0,1)")];
                let moves = pairs.map(|(from, to)| format!("{from} -> {to} : {}\n", $label));
                let body = format!("start row\n{}{}\n{layout}", moves.concat(), $more);
                let read = |body: &str| <$kind>::parse(body, &Budget::default()).expect(body).value;
                let machine = read(&body);
                let again = read(&machine.to_string());
                assert!(machine.states().layout().is_some());
                assert_eq!(machine, again);
                assert_eq!(machine.states().layout(), again.states().layout());
            }
        };
    }
    check!(Dfa, "a", "");
    check!(Nfa, "ε", "");
    check!(Mealy, "a / b", "");
    check!(
        Moore,
        "a",
        "output row = 0; output 'a b' = 0; output layout = 1; output (0,1) = 1"
    );
    check!(Pda, "a, Z / Z", "accept row");
    check!(Tm, "a / a, R", "");
}

#[test]
fn a_faulty_layout_is_refused_at_its_place() {
    for (layout, at) in [
        ("layout p (0, 0), z (1, 0)", "z"),
        ("layout p (0, 0), p (1, 0)", "p"),
        ("layout p (0, x)", "x)"),
        ("layout p (0 1)", "1)"),
        ("layout p (1e99, 0)", "e99,"),
        ("layout p (99999999, 0)", "99999999"),
        ("layout scale 0", "0"),
        ("layout row p, z", "z"),
        ("layout ring\nlayout p (0, 0)", "layout p (0, 0)"),
    ] {
        let body = format!("{MOVES}{layout}");
        let error = Dfa::parse(&body, &Budget::default()).unwrap_err();
        assert_eq!(&body[error.span.unwrap()], at, "{layout}");
        assert!(error.hint.is_some());
    }
}

#[test]
fn states_keep_their_places_when_others_come_and_go() {
    let budget = Budget::default();
    let machine = dfa(&format!(
        "u -> p : a\n{MOVES}layout u (5, 5), p (0, 0), r (1, 2)"
    ));
    let trimmed = trim_dfa(&machine, &budget).unwrap();
    assert_eq!(trimmed.states().find("u"), None);
    let completed = complete(&trimmed, &budget).unwrap();
    let places = ["p", "q", "r", "dead"].map(|name| place(completed.states(), name));
    assert_eq!(places, [Some((0.0, 0.0)), None, Some((100.0, 200.0)), None]);
}

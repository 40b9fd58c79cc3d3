//! Machines with output as books print them, against the same machines written plainly.

use deltahat_core::Budget;
use deltahat_core::transducer::{Mealy, Moore};

#[test]
fn the_output_column_of_a_moore_table_is_found() {
    let read = |text: &str| {
        let read = Moore::parse(text, &Budget::default());
        read.unwrap_or_else(|error| panic!("{error} in\n{text}"))
    };
    let plain = read("0 1 out\n-> p p q 0\nq p q 1").value;
    let headings = [
        "a = 0 a = 1 Output",
        "Present state 0 1 Output λ",
        "Present state Next state δ Output\na = 0 a = 1 λ",
        "Present state Next state Output\na = 0 a = 1",
        "PS NS z\nx = 0 x = 1",
        "PS x = 0 x = 1 z",
        "q δ(q,0) δ(q,1) λ(q)",
        "M = ({p, q}, {0, 1}, {0, 1}, δ, λ, p)\n0 1 o/p",
    ];
    let tables = headings.map(|heading| format!("{heading}\n-> p p q 0\nq p q 1"));
    let others = [
        "Old state Output New state\n0 1\n-> p 0 p q\nq 1 p q",
        "-> p q\n0 p p\n1 q q\nout 0 1",
        "start p; δ(p,0) = δ(q,0) = p  δ(p,1) = δ(q,1) = q; λ(p) = 0, λ(q) = 1",
    ];
    for text in tables.iter().map(String::as_str).chain(others) {
        let read = read(text);
        assert_eq!(read.value, plain, "{text}");
        assert_eq!(read.warnings, [], "{text}");
    }
}

#[test]
fn the_outputs_of_a_mealy_table_may_have_columns_of_their_own() {
    let read = |text: &str| {
        let read = Mealy::parse(text, &Budget::default());
        read.unwrap_or_else(|error| panic!("{error} in\n{text}"))
    };
    let plain = read("0 1\n-> p p/1 q/0\nq p/0 q/1").value;
    let headings = [
        "0 1",
        "States 0 1",
        "Present state 0 1",
        "0 0 1 1",
        "Present state Next state\na = 0 a = 1\nstate output state output",
    ];
    let tables = headings.map(|heading| format!("{heading}\n-> p p 1 q 0\nq p 0 q 1"));
    let others = [
        "PS NS, z\nx = 0 x = 1\n-> p p, 1 q, 0\nq p, 0 q, 1",
        "State f g\nInput Input\n0 1 0 1\n-> p p q 1 0\nq p q 0 1",
        "q δ(q,0) δ(q,1) λ(q,0) λ(q,1)\n-> p p q 1 0\nq p q 0 1",
        "| | a = 0 | | a = 1 | |\n| -> p | p | 1 | q | 0 |\n| q | p | 0 | q | 1 |",
        "| | 0 | 1 |\n| -> p | p 1 | q 0 |\n| q | p 0 | q 1 |",
    ];
    for text in tables.iter().map(String::as_str).chain(others) {
        let read = read(text);
        assert_eq!(read.value, plain, "{text}");
        assert_eq!(read.warnings, [], "{text}");
    }
    assert_eq!(
        read("start p; p -> p : 0..2 / x").value,
        read("start p; p -> p : 0, 1, 2 / x").value
    );
}

use deltahat_core::grammar::{
    Action, Grammar, Lookaheads, LrMethod, LrTable, Parse, lr0_states, parse, remove_useless,
    shift_reduce,
};
use deltahat_core::{Budget, Recorder, Word};

use crate::oracle::{self, grammar, samples};

const METHODS: [LrMethod; 3] = [LrMethod::Slr, LrMethod::Lalr, LrMethod::Lr1];
const LALR_ONLY: &str = "S -> L=R | R; L -> *R | i; R -> L";
const LR1_ONLY: &str = "S -> aAd | bBd | aBe | bAe; A -> c; B -> c";

fn table(grammar: &Grammar, method: LrMethod) -> LrTable<'_> {
    let budget = Budget::default();
    let sets = Lookaheads::new(grammar, &budget, &mut Recorder::off()).unwrap();
    LrTable::new(grammar, method, &sets, &budget).unwrap()
}

fn classes(grammar: &Grammar) -> [bool; 3] {
    METHODS.map(|method| table(grammar, method).conflicts().next().is_none())
}

fn reduced_samples(count: u64) -> impl Iterator<Item = Grammar> {
    let reduce =
        |grammar| remove_useless(&grammar, &Budget::default(), &mut Recorder::off()).unwrap();
    samples(count)
        .chain([LALR_ONLY, LR1_ONLY].map(grammar))
        .map(reduce)
}

#[test]
fn each_class_lies_within_the_next_and_is_unambiguous() {
    assert_eq!(classes(&grammar(LALR_ONLY)), [false, true, true]);
    assert_eq!(classes(&grammar(LR1_ONLY)), [false, false, true]);
    let mut beyond_slr = 0;
    for grammar in samples(1_500) {
        let classes = classes(&grammar);
        assert!(classes.is_sorted(), "{grammar}");
        if classes[2] {
            let counts = oracle::tree_counts(&grammar, 5);
            assert!(counts.values().all(|&count| count == 1), "{grammar}");
            beyond_slr += usize::from(!classes[0]);
        }
    }
    assert!(beyond_slr > 5, "{beyond_slr}");
}

#[test]
fn the_parsers_agree_with_earley() {
    let budget = Budget::default();
    for grammar in reduced_samples(400).filter(|grammar| !grammar.rules().is_empty()) {
        for method in METHODS {
            let table = table(&grammar, method);
            if table.conflicts().next().is_some() {
                assert!(
                    table
                        .run(&Word::empty(), &budget, &mut Recorder::off())
                        .is_err()
                );
                continue;
            }
            for word in grammar.alphabet().words(4) {
                let run = table.run(&word, &budget, &mut Recorder::off()).unwrap();
                match parse(&grammar, &word, &budget).unwrap() {
                    Parse::Accepted(tree) => {
                        let by_tree = shift_reduce(&tree, &budget, &mut Recorder::off()).unwrap();
                        assert_eq!(run.verdict.proved(), Some(true), "{grammar}{word}");
                        assert_eq!(run.steps, by_tree.steps, "{grammar}{word}");
                    }
                    Parse::Rejected(expected) => {
                        let found = run.rejection.unwrap();
                        assert_eq!(found.read, expected.read, "{grammar}{word}");
                    }
                }
            }
        }
    }
}

#[test]
fn merging_gives_the_lr0_automaton_and_no_new_shift_reduce_conflict() {
    let shifts = |table: &LrTable| {
        let mut cells = table.conflicts();
        cells.any(|(state, next)| matches!(table.actions(state, next)[0], Action::Shift(_)))
    };
    for grammar in reduced_samples(400) {
        let lalr = table(&grammar, LrMethod::Lalr);
        let lr0 = lr0_states(&grammar, &Budget::default()).unwrap();
        assert_eq!(lalr.states().len(), lr0.len(), "{grammar}");
        assert_eq!(
            shifts(&lalr),
            shifts(&table(&grammar, LrMethod::Lr1)),
            "{grammar}"
        );
    }
}

#[test]
fn merged_states_are_named_by_their_sets() {
    let names = |body| {
        let grammar = grammar(body);
        let table = table(&grammar, LrMethod::Lalr);
        let names = (0..table.states().len()).map(|state| table.state_name(state));
        names.collect::<Vec<_>>().join(" ")
    };
    assert_eq!(names("S -> CC; C -> cC | d"), "0 1 2 36 47 5 89");
    assert_eq!(names(LALR_ONLY), "0 1 2 3 4-11 5-12 6 7-13 8-10 9");
}

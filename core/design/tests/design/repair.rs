//! Repairs against brute force, and the share of words against counting.

use deltahat_core::finite::{Dfa, Nfa};
use deltahat_core::grammar::Grammar;
use deltahat_core::language::compare;
use deltahat_core::pushdown::Pda;
use deltahat_core::regex::Regex;
use deltahat_core::{Alphabet, Budget, Language, Random, StateId, StateNames, Word};
use deltahat_design::repair::{Editable, Repair, overlap, repair};

const STATES: usize = 3;
/// For each state: whether it is final, then its targets on a and on b.
type Table = [[usize; 3]; STATES];

fn dfa(table: &Table) -> Dfa {
    Dfa::new(
        Alphabet::of_chars("ab"),
        StateNames::numbered(STATES),
        StateId::new(0),
        |state| table[state.index()][0] == 1,
        |state, symbol| Some(StateId::new(table[state.index()][1 + symbol.index()])),
    )
    .unwrap()
}

fn random_table(random: &mut Random) -> Table {
    [(); STATES].map(|()| [random.below(2), random.below(STATES), random.below(STATES)])
}

fn accepted(language: &dyn Language, longest: usize) -> Vec<bool> {
    let words = Alphabet::of_chars("ab").words(longest);
    let has = |word: Word| language.contains(&word, &Budget::default()).unwrap();
    words.map(|word| has(word).proved().unwrap()).collect()
}

fn mend<T: Editable + Clone>(answer: &T, wanted: &dyn Language) -> Option<Repair<T>> {
    let budget = Budget::default();
    let judge = |draft: &T| Ok(compare(draft, wanted, Some(8), &budget)?.verdict());
    let found = repair(answer, wanted, &judge, &budget).unwrap()?;
    assert_eq!(accepted(&found.mended, 7), accepted(wanted, 7));
    Some(found)
}

#[test]
fn a_dfa_is_mended_in_no_more_edits_than_spoiled_it() {
    let mut random = Random::new(5);
    for round in 0..150 {
        let right = random_table(&mut random);
        let other = random_table(&mut random);
        let mut wrong = right;
        let slips = 1 + round % 3;
        for _ in 0..slips {
            let state = random.below(STATES);
            let field = random.below(3);
            wrong[state][field] = other[state][field];
        }
        let found = mend(&dfa(&wrong), &dfa(&right)).unwrap();
        assert!(found.edits.len() <= slips, "{wrong:?} for {right:?}");
        let differs = accepted(&dfa(&wrong), 7) != accepted(&dfa(&right), 7);
        assert_eq!(!found.edits.is_empty(), differs);
    }
}

#[test]
fn a_missing_state_is_added() {
    let budget = Budget::default();
    let text = "start p; accept q; p -> q : a; q -> q : a, b";
    let answer = Dfa::parse(text, &budget).unwrap().value;
    let wanted = Regex::parse("a(a+b)(a+b)*", &budget).unwrap().value;
    assert!(mend(&answer, &wanted).unwrap().mended.states().len() > 2);
}

#[test]
fn one_slip_in_any_notation_takes_one_edit() {
    let budget = Budget::default();
    let regex = |text| Regex::parse(text, &budget).unwrap().value;
    let grammar = |text| Grammar::parse(text, &budget).unwrap().value;
    let pairs = grammar("S -> aSb | ε");

    let found = mend(&regex("(a+b)abb"), &regex("(a+b)*abb"));
    assert_eq!(found.unwrap().edits.len(), 1);
    for text in ["S -> aSb | ab", "S -> aSbb | ε", "S -> bSa | aSb | ε"] {
        assert_eq!(mend(&grammar(text), &pairs).unwrap().edits.len(), 1);
    }
    let text = "start p; accept q; p -> p : a; p -> q : a";
    let nfa = Nfa::parse(text, &budget).unwrap().value;
    assert_eq!(mend(&nfa, &regex("(a+b)*a")).unwrap().edits.len(), 1);
    let text = "start p; accept by empty stack; p -> p : a, ε / A; p -> q : b, A / ε; \
                q -> p : b, A / ε";
    let pda = Pda::parse(text, &budget).unwrap().value;
    assert_eq!(mend(&pda, &pairs).unwrap().edits.len(), 1);
}

#[test]
fn the_share_agrees_with_counting_words() {
    let budget = Budget::default();
    let mut random = Random::new(9);
    let word = Word::of_chars("a");
    for _ in 0..10 {
        let [one, other] = [(); 2].map(|()| dfa(&random_table(&mut random)));
        let mut sums = [(0.0, 0.0); 2];
        for length in 0..=12 {
            let words: Vec<Word> = one.alphabet().words(length).collect();
            for (side, (sum, lengths)) in [true, false].into_iter().zip(&mut sums) {
                let count = |least: usize| {
                    let votes = |word: &Word| [&one, &other].map(|dfa| dfa.accepts(word) == side);
                    let all = words.iter().filter(|word| word.len() == length).map(votes);
                    all.filter(|votes| votes.iter().filter(|vote| **vote).count() >= least)
                        .count() as f64
                };
                if count(1) > 0.0 {
                    *sum += count(2) / count(1);
                    *lengths += 1.0;
                }
            }
        }
        let [accepting, rejecting] = sums.map(|(sum, lengths)| sum / f64::max(lengths, 1.0));
        let share = overlap(&one, &other, &word, &budget).unwrap();
        assert!((share - accepting.min(rejecting)).abs() < 1e-9);
    }
}

#[test]
fn accepting_nothing_or_everything_gets_no_share() {
    let budget = Budget::default();
    let pairs = Grammar::parse("S -> aSb | ε", &budget).unwrap().value;
    let share = |answer: &dyn Language| overlap(answer, &pairs, &Word::empty(), &budget).unwrap();
    for text in ["∅", "(a+b)*"] {
        assert_eq!(share(&Regex::parse(text, &budget).unwrap().value), 0.0);
    }
    assert!(share(&Grammar::parse("S -> aSb | ab", &budget).unwrap().value) > 0.8);
}

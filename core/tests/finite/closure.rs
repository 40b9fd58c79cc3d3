//! Each closure property against its definition.

use std::collections::BTreeMap;

use deltahat_core::finite::*;
use deltahat_core::{Language, Recorder, Result};

use super::*;

type Connective = fn(bool, bool) -> bool;

fn assert_language(
    name: &str,
    seed: u64,
    built: &Nfa,
    symbols: &str,
    definition: impl Fn(&[Symbol]) -> bool,
) {
    for word in words(symbols, if symbols.len() > 2 { 3 } else { 5 }) {
        assert_eq!(
            accepts(built, &word),
            definition(&word),
            "{name} of seed {seed} on {word}"
        );
    }
}

fn is_power(nfa: &Nfa, times: usize, word: &[Symbol]) -> bool {
    match times {
        0 => word.is_empty(),
        _ => (0..=word.len())
            .any(|cut| accepts(nfa, &word[..cut]) && is_power(nfa, times - 1, &word[cut..])),
    }
}

fn is_star(nfa: &Nfa, word: &[Symbol]) -> bool {
    word.is_empty()
        || (1..=word.len()).any(|cut| accepts(nfa, &word[..cut]) && is_star(nfa, &word[cut..]))
}

#[test]
fn boolean_operations_work_on_partial_machines_with_different_alphabets() -> Result<()> {
    let budget = Budget::default();
    for seed in 0..80 {
        let a = dfa(seed, "ab");
        let b = dfa(seed + 1000, if seed % 2 == 0 { "ab" } else { "bc" });
        let definitions: [(Operation, Connective); 4] = [
            (Operation::Union, |a, b| a | b),
            (Operation::Intersection, |a, b| a & b),
            (Operation::Difference, |a, b| a & !b),
            (Operation::SymmetricDifference, |a, b| a ^ b),
        ];
        for (operation, definition) in definitions {
            let built = product(&a, &b, operation, &budget, &mut Recorder::off())?;
            assert!(
                words("abc", 4)
                    .all(|w| built.accepts(&w) == definition(a.accepts(&w), b.accepts(&w))),
                "seed {seed}"
            );
        }
        for over in ["a", "ab", "bc"] {
            let opposite = complement(&a.over(&Alphabet::of_chars(over), &budget)?, &budget)?;
            assert!(words(over, 4).all(|word| opposite.accepts(&word) != a.accepts(&word)));
        }
    }
    Ok(())
}

#[test]
fn regular_operations_match_their_definitions() -> Result<()> {
    let budget = &Budget::default();
    let off = &mut Recorder::off();
    for seed in 0..50 {
        let a = &nfa(seed, "ab");
        let b = &nfa(seed + 1000, "bc");
        let times = seed as usize % 4;
        assert_language("union", seed, &union(a, b, budget, off)?, "abc", |w| {
            accepts(a, w) || accepts(b, w)
        });
        assert_language("concat", seed, &concat(a, b, budget, off)?, "abc", |w| {
            (0..=w.len()).any(|cut| accepts(a, &w[..cut]) && accepts(b, &w[cut..]))
        });
        assert_language("star", seed, &star(a, budget, off)?, "ab", |w| {
            is_star(a, w)
        });
        assert_language("plus", seed, &plus(a, budget, off)?, "ab", |w| {
            if w.is_empty() {
                accepts(a, w)
            } else {
                is_star(a, w)
            }
        });
        assert_language("power", seed, &power(a, times, budget, off)?, "ab", |w| {
            is_power(a, times, w)
        });
        assert_language("reverse", seed, &reverse(a, budget, off)?, "ab", |w| {
            accepts(a, &Word::from(w).reversed())
        });
        assert_language(
            "shuffle",
            seed,
            &shuffle(a, b, budget, &mut Recorder::off())?,
            "abc",
            |w| {
                let part = |mask: usize| {
                    w.iter()
                        .enumerate()
                        .filter(|(at, _)| mask >> at & 1 == 1)
                        .map(|(_, s)| s.clone())
                        .collect::<Word>()
                };
                (0..1 << w.len()).any(|mask| accepts(a, &part(mask)) && accepts(b, &part(!mask)))
            },
        );
    }
    Ok(())
}

#[test]
fn parts_of_words_match_their_definitions() -> Result<()> {
    let budget = &Budget::default();
    let off = &mut Recorder::off();
    // With at most five states, four symbols lead from any state to any other that can be reached.
    let paddings: Vec<Word> = words("ab", 4).collect();
    for seed in 0..25 {
        let a = &nfa(seed, "ab");
        let known = a.to_dfa(budget)?;
        let is_prefix = |w: &[Symbol]| {
            paddings
                .iter()
                .any(|y| known.accepts(&Word::from(w).concat(y)))
        };
        let built = [
            prefixes(a, budget)?,
            suffixes(a, budget, off)?,
            substrings(a, budget, off)?,
        ];
        for w in words("ab", 3) {
            let is_suffix = paddings.iter().any(|x| known.accepts(&x.concat(&w)));
            let expected = [
                is_prefix(&w),
                is_suffix,
                paddings.iter().any(|x| is_prefix(&x.concat(&w))),
            ];
            assert_eq!(
                built.each_ref().map(|nfa| accepts(nfa, &w)),
                expected,
                "seed {seed} on {w}"
            );
        }
    }
    Ok(())
}

#[test]
fn quotients_match_their_definitions() -> Result<()> {
    let budget = &Budget::default();
    for seed in 0..60 {
        let a = &nfa(seed, "ab");
        let b = &nfa(seed + 1000, "ab");
        let known = a.to_dfa(budget)?;
        let endings = words("ab", 7)
            .filter(|word| accepts(b, word))
            .collect::<Vec<_>>();
        let mut working = Recorder::on();
        let right = right_quotient(a, b, budget, &mut working)?;
        let left = left_quotient(a, b, budget, &mut working)?;
        assert!(working.steps().iter().all(|step| accepts(b, &step.word)));
        for w in words("ab", 3) {
            assert_eq!(
                accepts(&right, &w),
                endings.iter().any(|y| known.accepts(&w.concat(y))),
                "seed {seed} on {w}"
            );
            assert_eq!(
                accepts(&left, &w),
                endings.iter().any(|x| known.accepts(&x.concat(&w))),
                "seed {seed} on {w}"
            );
        }
    }
    Ok(())
}

#[test]
fn morphisms_match_their_definitions() -> Result<()> {
    let budget = &Budget::default();
    let off = &mut Recorder::off();
    for seed in 0..50 {
        let a = &nfa(seed, "ab");
        let mut random = Random::new(seed);
        let mut image = |choices: &[&str]| Word::of_chars(random.pick::<&str>(choices));
        let h = BTreeMap::from([
            ('a'.into(), image(&["", "a", "ba", "abb"])),
            ('b'.into(), image(&["b", "ab", "aa", "c"])),
        ]);
        let apply = |word: &[Symbol]| {
            word.iter()
                .flat_map(|symbol| h[symbol].to_vec())
                .collect::<Word>()
        };
        let inverse = inverse_homomorphism(&a.to_dfa(budget)?, &h, budget)?.to_nfa(budget)?;
        assert_language("inverse", seed, &inverse, "ab", |w| accepts(a, &apply(w)));
        let forward = homomorphism(a, &h, budget, off)?;
        let images: BTreeSet<Word> = a.words(9, budget)?.iter().map(|word| apply(word)).collect();
        assert_language("homomorphism", seed, &forward, "abc", |w| {
            images.contains(&w.into())
        });
    }
    Ok(())
}

#[test]
fn substitution_matches_its_definition() -> Result<()> {
    let budget = &Budget::default();
    for seed in 0..40 {
        let outer = nfa(seed, "xy");
        let s = BTreeMap::from([
            ('x'.into(), nfa(seed + 1000, "ab")),
            ('y'.into(), nfa(seed + 2000, "ab")),
        ]);
        // Search the outer machine, where a move on a symbol reads any word of that symbol's
        // language.
        let definition = |w: &[Symbol]| {
            let mut stack = vec![(outer.start(), 0)];
            let mut seen = BTreeSet::new();
            while let Some((state, read)) = stack.pop() {
                for edge in if seen.insert((state, read)) {
                    outer.edges_from(state)
                } else {
                    &[]
                } {
                    let reads = |end| {
                        edge.symbol.map_or(end == read, |id| {
                            accepts(&s[outer.alphabet().symbol(id)], &w[read..end])
                        })
                    };
                    stack.extend(
                        (read..=w.len())
                            .filter(|&end| reads(end))
                            .map(|end| (edge.to, end)),
                    );
                }
            }
            outer
                .accepting()
                .any(|state| seen.contains(&(state, w.len())))
        };
        assert_language(
            "substitute",
            seed,
            &substitute(&outer, &s, budget, &mut Recorder::off())?,
            "ab",
            definition,
        );
    }
    Ok(())
}

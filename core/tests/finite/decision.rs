//! Answers and witnesses against enumeration.

use deltahat_core::finite::*;
use deltahat_core::{ErrorKind, Language, Limit, Limits, Recorder, Result};
use num_bigint::BigUint;

use super::*;

#[test]
fn witnesses_are_the_first_words_that_show_a_difference() -> Result<()> {
    let budget = Budget::default();
    for seed in 0..250 {
        let a = nfa(seed, "ab");
        let b = nfa(seed + 1000, if seed % 5 == 0 { "b" } else { "ab" });
        let left = a.to_dfa(&budget)?;
        let right = b.to_dfa(&budget)?;
        let questions = [
            (subset(&a, &b, &budget)?, Operation::Difference),
            (equivalent(&a, &b, &budget)?, Operation::SymmetricDifference),
        ];
        for (verdict, operation) in questions {
            let first = words("ab", 6)
                .find(|word| operation.apply(left.accepts(word), right.accepts(word)));
            assert_eq!(
                verdict.witness().filter(|word| word.len() <= 6),
                first.as_ref(),
                "seed {seed}"
            );
            assert_eq!(
                verdict.witness(),
                search_pairs(&left, &right, operation, &budget, &mut Recorder::off())?.as_ref()
            );
            assert_eq!(verdict.proved(), Some(verdict.witness().is_none()));
        }
        assert_eq!(
            equivalent(&a, &left.to_nfa(&budget)?, &budget)?.proved(),
            Some(true)
        );
        assert_eq!(
            shortest_word(&a, &budget)?,
            words("ab", 4).find(|word| accepts(&a, word))
        );
    }
    Ok(())
}

#[test]
fn machines_with_huge_dfas_are_compared_without_them() -> Result<()> {
    let mut limits = Limits::default();
    limits.set(Limit::States, 50_000);
    let budget = &Budget::new(limits);
    let off = &mut Recorder::off();
    let end = nth_from_end(40);
    let further = nth_from_end(41);
    let start = reverse(&end, budget, off)?;
    let either = union(&end, &start, budget, off)?;
    let swapped = union(&start, &end, budget, off)?;
    assert_eq!(equivalent(&either, &swapped, budget)?.proved(), Some(true));
    assert_eq!(
        equivalent(&end, &further, budget)?.witness(),
        Some(&Word::of_chars(&"a".repeat(40)))
    );
    assert_eq!(
        subset(&further, &end, budget)?.witness(),
        Some(&Word::of_chars(&format!("ab{}", "a".repeat(39))))
    );
    Ok(())
}

#[test]
fn listing_counting_and_sampling_agree_with_enumeration() -> Result<()> {
    let budget = Budget::default();
    for seed in 0..120 {
        let nfa = nfa(seed, "ab");
        let dfa = nfa.to_dfa(&budget)?;
        let members = words("ab", 6)
            .filter(|word| accepts(&nfa, word))
            .collect::<Vec<_>>();
        assert_eq!(nfa.words(6, &budget)?, members);
        assert_eq!(dfa.words(6, &budget)?, members);
        for length in [0, 1, 6] {
            let exact: Vec<Word> = members
                .iter()
                .filter(|word| word.len() == length)
                .cloned()
                .collect();
            assert_eq!(count_words(&dfa, length, &budget)?, exact.len().into());
            assert_eq!(
                sample(&dfa, length, 100, &mut Random::new(seed), &budget)?,
                exact
            );
            let few = sample(&dfa, length, 3, &mut Random::new(seed), &budget)?;
            assert!(
                few.len() == exact.len().min(3)
                    && few.is_sorted_by(|a, b| a < b)
                    && few.iter().all(|w| exact.contains(w))
            );
        }
        let long = 200 + seed as usize;
        assert_eq!(
            count_words(&dfa, long, &budget)?,
            count_table(&dfa, long, &budget)?[long][dfa.start().index()]
        );
    }
    Ok(())
}

#[test]
fn sampling_is_even() -> Result<()> {
    let budget = Budget::default();
    let mut random = Random::new(1);
    let mut draws = std::collections::BTreeMap::new();
    let dfa = Dfa::parse(
        "start p; accept p, q; p -> p : b; p -> q : a; q -> p : b",
        &budget,
    )?
    .value;
    for _ in 0..2000 {
        for word in sample(&dfa, 3, 2, &mut random, &budget)? {
            *draws.entry(word).or_insert(0) += 1;
        }
    }
    assert!(
        draws.len() == 5 && draws.values().all(|count| (720..880).contains(count)),
        "{draws:?}"
    );
    Ok(())
}

#[test]
fn counts_are_exact_at_great_lengths_or_refused() -> Result<()> {
    let budget = Budget::default();
    let read = |body| Dfa::parse(body, &budget).map(|parsed| parsed.value);
    let sorted = read("start p; accept p, q; p -> p : a; p -> q : b; q -> q : b")?;
    let all = read("start p; accept p; p -> p : a, b, c")?;
    assert_eq!(
        count_words(&sorted, usize::MAX, &budget)?,
        BigUint::from(usize::MAX) + 1_u8
    );
    assert_eq!(
        count_words(&all, 200_001, &budget)?,
        BigUint::from(3_u8).pow(200_001)
    );
    assert_eq!(
        count_words(&all, 1 << 40, &budget).unwrap_err().kind,
        ErrorKind::Limit(Limit::Output)
    );
    assert_eq!(
        all.words(60, &budget).unwrap_err().kind,
        ErrorKind::Limit(Limit::Words)
    );
    assert_eq!(
        read("start p; accept q; p -> q : a")?.words(usize::MAX, &budget)?,
        [Word::of_chars("a")]
    );
    Ok(())
}

#[test]
fn a_language_is_infinite_exactly_if_it_has_a_word_as_long_as_its_machine() -> Result<()> {
    let budget = Budget::default();
    let mut empty = 0;
    let mut finite = 0;
    let mut infinite = 0;
    for seed in 0..400 {
        let nfa = nfa(seed, "ab");
        let size = nfa.states().len();
        let extent = extent(&nfa, &budget)?;
        let members = nfa.words(2 * size - 1, &budget)?;
        match members.last().map(|word| word.len()) {
            None => assert_eq!(extent, Extent::Empty),
            Some(longest) if longest < size => assert_eq!(extent, Extent::Longest(longest)),
            Some(_) => assert!(matches!(extent, Extent::Infinite(_)), "seed {seed}"),
        }
        assert_eq!(
            all_words(&nfa, 100, &budget)?,
            Some(members).filter(|_| !matches!(extent, Extent::Infinite(_)))
        );
        let Extent::Infinite(cycle) = extent else {
            if extent == Extent::Empty {
                empty += 1;
            } else {
                finite += 1;
            }
            continue;
        };
        infinite += 1;
        let pumped = |times| {
            (0..times)
                .fold(cycle.prefix.clone(), |word, _| word.concat(&cycle.repeated))
                .concat(&cycle.suffix)
        };
        assert!(
            !cycle.repeated.is_empty() && (0..4).all(|times| accepts(&nfa, &pumped(times))),
            "seed {seed}"
        );
    }
    let kinds = [empty, finite, infinite];
    assert!(kinds.iter().all(|&count| count > 20), "{kinds:?}");
    Ok(())
}

#[test]
fn the_pumpable_word_is_the_first_that_has_a_split() -> Result<()> {
    let budget = Budget::default();
    let mut without_a_loop = 0;
    for seed in 0..300 {
        let nfa = if seed % 2 == 0 {
            nfa(seed, "ab")
        } else {
            dfa(seed, "ab").to_nfa(&budget)?
        };
        let Extent::Infinite(cycle) = extent(&nfa, &budget)? else {
            continue;
        };
        let dfa = nfa.to_dfa(&budget)?;
        // With more repeats than states, the machine has been everywhere that y can take it.
        let pumps = |x: &[Symbol], y: &[Symbol], z: &[Symbol]| {
            let pumped = std::iter::successors(Some(Word::from(x)), |word| Some(word.concat(y)));
            pumped
                .take(dfa.states().len() + 1)
                .all(|word| dfa.accepts(&word.concat(z)))
        };
        let first = words("ab", 16).find(|w| {
            dfa.accepts(w)
                && (0..w.len())
                    .any(|i| (i + 1..=w.len()).any(|j| pumps(&w[..i], &w[i..j], &w[j..])))
        });
        let [x, y, z] = first_pumpable(&nfa, &cycle, &budget)?;
        assert!(!y.is_empty() && pumps(&x, &y, &z), "seed {seed}");
        assert_eq!(Some(x.concat(&y).concat(&z)), first, "seed {seed}");
        if [x, y, z] != [cycle.prefix, cycle.repeated, cycle.suffix] {
            without_a_loop += 1;
        }
    }
    assert!(without_a_loop > 10, "the cases are too easy");
    Ok(())
}

#[test]
fn random_machines_have_only_reachable_states() -> Result<()> {
    let budget = Budget::default();
    for (seed, symbols) in (0..60).zip(["a", "ab", "abc"].into_iter().cycle()) {
        let size = 1 + seed as usize / 3;
        let alphabet = Alphabet::of_chars(symbols);
        let dfa = random_dfa(size, &alphabet, &mut Random::new(seed), &budget)?;
        assert!(dfa.is_complete() && dfa.states().len() == size);
        for nfa in [
            dfa.to_nfa(&budget)?,
            random_nfa(size, &alphabet, true, &mut Random::new(seed), &budget)?,
        ] {
            assert!(!reachable_states(&nfa, &budget)?.contains(&false));
        }
    }
    Ok(())
}

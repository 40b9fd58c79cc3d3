//! Conversions keep the language, and minimisation leaves nothing to merge.

use deltahat_core::finite::*;
use deltahat_core::{ErrorKind, Language, Limit, Limits, Monitor, Recorder, Result};

use super::*;

#[test]
fn conversions_keep_the_language() -> Result<()> {
    let budget = Budget::default();
    for seed in 0..150 {
        let nfa = nfa(seed, "ab");
        let dfa = determinize(&nfa, &budget, &mut Recorder::off())?;
        let plain = remove_epsilon(&nfa, &budget)?;
        let trimmed = trim_nfa(&nfa, &budget)?;
        let partial = trim_dfa(&dfa, &budget)?;
        let total = complete(&partial, &budget)?;
        let direct = nfa.to_dfa(&budget)?;
        assert!(dfa.is_complete() && total.is_complete() && !plain.has_epsilon());
        let live = live_states(&trimmed, &budget)?;
        let reachable = reachable_states(&trimmed, &budget)?;
        assert!(
            trimmed.edges().is_empty() && live.len() == 1
                || !live.contains(&false) && !reachable.contains(&false)
        );
        for word in words("ab", 5) {
            let expected = accepts(&nfa, &word);
            assert_eq!(
                [&dfa, &partial, &total, &direct].map(|dfa| dfa.accepts(&word)),
                [expected; 4],
                "seed {seed}"
            );
            assert_eq!(
                [&plain, &trimmed].map(|nfa| accepts(nfa, &word)),
                [expected; 2],
                "seed {seed}"
            );
            assert_eq!(nfa.contains(&word, &budget)?.proved(), Some(expected));
            assert_eq!(dfa.contains(&word, &budget)?.proved(), Some(expected));
        }
    }
    Ok(())
}

#[test]
fn an_accepting_path_is_a_path_that_spells_the_word() -> Result<()> {
    for (nfa, word) in
        (0..60).flat_map(|seed| words("ab", 3).map(move |word| (nfa(seed, "ab"), word)))
    {
        let path = accepting_path(&nfa, &word, &Budget::default())?;
        assert_eq!(path.is_some(), accepts(&nfa, &word));
        let Some(path) = path else { continue };
        let follow =
            |at, edge: &Edge| (edge.from == at && nfa.edges().contains(edge)).then_some(edge.to);
        assert!(
            path.iter()
                .try_fold(nfa.start(), follow)
                .is_some_and(|end| nfa.is_accepting(end))
        );
        assert_eq!(
            nfa.alphabet().decode(
                &path
                    .iter()
                    .filter_map(|edge| edge.symbol)
                    .collect::<Vec<_>>()
            ),
            word
        );
    }
    Ok(())
}

#[test]
fn sets_stored_as_lists_give_the_same_dfa_as_bitsets() -> Result<()> {
    let budget = Budget::default();
    for (seed, padding) in (0..60).zip([40, 500, 600].into_iter().cycle()) {
        let small = nfa(seed, "abc");
        let shift = |state: StateId| StateId::new(state.index() * (padding / 5));
        let edges = small.edges().iter().map(|edge| Edge {
            from: shift(edge.from),
            to: shift(edge.to),
            ..*edge
        });
        let names = StateNames::numbered(padding);
        let finals = small.accepting().map(shift);
        let large = Nfa::new(
            small.alphabet().clone(),
            names,
            shift(small.start()),
            finals,
            edges.collect(),
        )?;
        let [one, other] =
            [small, large].map(|nfa| determinize(&nfa, &budget, &mut Recorder::off()).unwrap());
        assert_eq!(other.with_names(one.states().clone())?, one);
    }
    Ok(())
}

/// The words of at most `max_len` symbols that `dfa` accepts after `prefix`.
fn residual(dfa: &Dfa, prefix: &Word, max_len: usize) -> Vec<bool> {
    words("ab", max_len)
        .map(|suffix| dfa.accepts(&prefix.concat(&suffix)))
        .collect()
}

#[test]
fn the_three_minimisers_agree_and_leave_one_state_for_each_residual() -> Result<()> {
    let budget = Budget::default();
    for seed in 0..150 {
        let dfa = dfa(seed, "ab");
        let minimal = minimize(&dfa, &budget, &mut Recorder::off())?;
        assert_eq!(minimize(&dfa, &budget, &mut Recorder::on())?, minimal);
        assert_eq!(
            minimize_by_table(&dfa, &budget, &mut Recorder::off())?,
            minimal
        );
        assert!(
            minimal.is_complete()
                && words("ab", 6).all(|word| minimal.accepts(&word) == dfa.accepts(&word))
        );
        let prefixes = access_words(&minimal, usize::MAX, &budget)?;
        let residuals: BTreeSet<_> = prefixes
            .iter()
            .map(|(_, word)| residual(&dfa, word, 6))
            .collect();
        assert_eq!(residuals.len(), minimal.states().len(), "seed {seed}");
        let mut needed = minimal.states().len();
        // A partial DFA does without the dead state, unless that is the start.
        if !dfa.is_complete() && needed > 1 {
            needed -= 1;
        }
        let is_smallest = dfa.states().len() == needed
            && (dfa.is_complete()
                || live_states(&minimal.to_nfa(&budget)?, &budget)?.contains(&false));
        assert_eq!(
            redundancy(&dfa, &budget)?.is_none(),
            is_smallest,
            "seed {seed}"
        );
    }
    Ok(())
}

#[test]
fn hopcroft_agrees_with_the_rounds_on_larger_machines() -> Result<()> {
    let budget = Budget::default();
    for seed in 0..40 {
        let nfa = random_nfa(
            10,
            &Alphabet::of_chars("abc"),
            true,
            &mut Random::new(seed),
            &budget,
        )?;
        let dfa = nfa.to_dfa(&budget)?;
        assert_eq!(
            minimize(&dfa, &budget, &mut Recorder::off())?,
            minimize(&dfa, &budget, &mut Recorder::on())?
        );
    }
    let dfa = nth_from_end(11).to_dfa(&budget)?;
    assert_eq!(
        minimize(&dfa, &budget, &mut Recorder::off())?
            .states()
            .len(),
        2048
    );
    Ok(())
}

#[test]
fn table_filling_gives_the_first_word_that_tells_each_pair_apart() -> Result<()> {
    for seed in 0..80 {
        let mut working = Recorder::on();
        minimize_by_table(&dfa(seed, "ab"), &Budget::default(), &mut working)?;
        let MinimizeStep::Prepared { dfa, .. } = &working.steps()[0] else {
            panic!("no first step")
        };
        let accepts_from = |state, word: &Word| {
            let ids = dfa.alphabet().encode(word).unwrap();
            dfa.is_accepting(
                ids.into_iter()
                    .fold(state, |state, id| dfa.next(state, id).unwrap()),
            )
        };
        for step in working.steps() {
            let MinimizeStep::Marked {
                pair: (p, q), word, ..
            } = step
            else {
                continue;
            };
            let first =
                words("ab", 8).find(|word| accepts_from(*p, word) != accepts_from(*q, word));
            assert_eq!(first.as_ref(), Some(word));
        }
    }
    Ok(())
}

#[test]
fn a_blow_up_stops_at_the_limit_or_at_an_interrupt() {
    let mut limits = Limits::default();
    limits.set(Limit::States, 500);
    let refusal = nth_from_end(60).to_dfa(&Budget::new(limits)).unwrap_err();
    assert_eq!(refusal.kind, ErrorKind::Limit(Limit::States));
    let monitor = std::sync::Arc::new(Monitor::default());
    monitor.interrupt();
    let stopped = nth_from_end(60)
        .to_dfa(&Budget::default().watched_by(monitor))
        .unwrap_err();
    assert_eq!(stopped.kind, ErrorKind::Interrupted);
}

#[test]
fn moves_are_sorted_checked_and_counted_once() -> Result<()> {
    for seed in 0..60 {
        let nfa = nfa(seed, "ab");
        let rebuilt = |edges| {
            Nfa::new(
                nfa.alphabet().clone(),
                nfa.states().clone(),
                nfa.start(),
                nfa.accepting(),
                edges,
            )
        };
        assert!(nfa.edges().is_sorted_by(|one, next| one < next));
        assert_eq!(
            rebuilt(
                nfa.edges()
                    .iter()
                    .rev()
                    .chain(nfa.edges())
                    .copied()
                    .collect()
            )?,
            nfa
        );
        assert!(
            rebuilt(vec![Edge {
                from: nfa.start(),
                symbol: None,
                to: StateId::new(5)
            }])
            .is_err()
        );
        assert!(
            rebuilt(vec![Edge {
                from: nfa.start(),
                symbol: Some(SymbolId::new(2)),
                to: nfa.start()
            }])
            .is_err()
        );
    }
    Ok(())
}

#[test]
fn names_stay_short_however_often_they_are_combined() -> Result<()> {
    let budget = Budget::default();
    let mut dfa = dfa(3, "ab");
    for _ in 0..80 {
        dfa = product(&dfa, &dfa, Operation::Union, &budget, &mut Recorder::off())?;
    }
    assert!(
        dfa.states()
            .ids()
            .all(|state| dfa.states().get(state).len() <= 200)
    );
    Ok(())
}

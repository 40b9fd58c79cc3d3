//! The minimal DFA, by marking the pairs of states that some word tells apart.

use super::minimize::{in_order_of_appearance, merge, prepare};
use super::{Dfa, MinimizeStep};
use crate::{Budget, Limit, Recorder, Result, StateId, SymbolId, Word};

/// Why a pair is told apart.
#[derive(Clone, Copy)]
enum Mark {
    OneIsFinal,
    Move(SymbolId),
}

/// The triangular table.
struct Marks(Vec<Option<Mark>>);

impl Marks {
    fn cell(one: StateId, other: StateId) -> usize {
        let low = one.min(other).index();
        let high = one.max(other).index();
        high * (high - 1) / 2 + low
    }

    fn get(&self, one: StateId, other: StateId) -> Option<Mark> {
        if one == other {
            None
        } else {
            self.0[Self::cell(one, other)]
        }
    }

    fn word(&self, dfa: &Dfa, mut pair: (StateId, StateId)) -> Word {
        let mut symbols = Vec::new();
        while let Some(Mark::Move(symbol)) = self.get(pair.0, pair.1) {
            symbols.push(symbol);
            pair = moved(dfa, pair, symbol);
        }
        dfa.alphabet().decode(&symbols)
    }
}

fn moved(complete: &Dfa, (p, q): (StateId, StateId), symbol: SymbolId) -> (StateId, StateId) {
    (
        complete.next(p, symbol).unwrap_or(p),
        complete.next(q, symbol).unwrap_or(q),
    )
}

/// The same machine as [`minimize`](super::minimize) gives, by table filling. The table has a cell
/// for each pair of states, so it suits small machines only.
pub fn minimize_by_table(
    dfa: &Dfa,
    budget: &Budget,
    working: &mut Recorder<MinimizeStep>,
) -> Result<Dfa> {
    let dfa = prepare(dfa, budget, working)?;
    let states = dfa.states().ids();
    let cells = states.len().saturating_mul(states.len() - 1) / 2;
    if cells > budget.limit(Limit::Search) {
        let hint =
            "the table has a cell for each pair of states; the partition method has no such limit";
        return Err(budget.exceeded(Limit::Search).with_hint(hint));
    }
    let mut marks = Marks(vec![None; cells]);
    let mut open: Vec<_> = states
        .clone()
        .flat_map(|p| states.clone().skip(p.index() + 1).map(move |q| (p, q)))
        .collect();
    loop {
        // A round sees only the marks of earlier rounds, which makes each word a shortest one.
        let mut found = Vec::new();
        for &(p, q) in &open {
            budget.tick()?;
            let leads_to_mark = |&symbol: &SymbolId| {
                let (p, q) = moved(&dfa, (p, q), symbol);
                marks.get(p, q).is_some()
            };
            let by_finality =
                (dfa.is_accepting(p) != dfa.is_accepting(q)).then_some(Mark::OneIsFinal);
            let mark =
                by_finality.or_else(|| dfa.alphabet().ids().find(leads_to_mark).map(Mark::Move));
            found.extend(mark.map(|mark| ((p, q), mark)));
        }
        if found.is_empty() {
            break;
        }
        for (pair, mark) in found {
            marks.0[Marks::cell(pair.0, pair.1)] = Some(mark);
            let symbol = if let Mark::Move(symbol) = mark {
                Some(symbol)
            } else {
                None
            };
            working.record(|| MinimizeStep::Marked {
                pair,
                word: marks.word(&dfa, pair),
                symbol,
            });
        }
        open.retain(|&(p, q)| marks.get(p, q).is_none());
    }
    let first_equivalent = |q| {
        states
            .clone()
            .take_while(|&p| marks.get(p, q).is_some())
            .count() as u32
    };
    let classes = in_order_of_appearance(&states.clone().map(first_equivalent).collect::<Vec<_>>());
    merge(&dfa, classes, budget, working)
}

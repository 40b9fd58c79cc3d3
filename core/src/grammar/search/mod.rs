//! Membership in grammars of types 0 and 1, by a search among sentential forms, shortest first.
//!
//! The search runs forwards from the start variable, and backwards from the word if no rule erases
//! its whole left side. If either runs out of forms, the word is proved not to belong; for a
//! non-contracting grammar both must run out.

mod pruning;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use hashbrown::HashMap;
use pruning::{Code, Pruning, code, urgent_rules};

use super::{Derivation, DerivationStep, Grammar, Letter};
use crate::{Bound, Budget, Error, Limit, Result, SymbolId, Verdict, Word};

/// A search that need not end gives up after this share of [`Limit::Search`].
const OPEN_ENDED_SHARE: usize = 4;
/// Each of the forms allowed may hold this many letters on average, which bounds time and memory
/// where forms grow for ever.
const LETTERS_PER_FORM: usize = 64;

/// What [`search_derivation`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DerivationSearch {
    /// Whether the word is in the language; unknown if the search reached its bound.
    pub verdict: Verdict,
    /// A derivation of the word, if it is.
    pub derivation: Option<Derivation>,
    /// How many sentential forms were built.
    pub forms: usize,
}

/// A rule, read forwards or backwards.
#[derive(Clone)]
struct Rewriting {
    rule: usize,
    from: Vec<Code>,
    to: Vec<Code>,
    /// Wherever it can be applied, nothing is lost by applying a rule there first.
    urgent: bool,
}

/// The form that another was made from, and how.
type Source = Option<(usize, DerivationStep)>;

/// One direction of the search. Every form in it is joined to the first by the steps of its path.
struct Frontier {
    /// For each letter, the rewritings that start with it.
    rewritings: Vec<Vec<Rewriting>>,
    forms: Vec<(Rc<[Code]>, Source)>,
    /// The place of each form in `forms`.
    known: HashMap<Rc<[Code]>, usize>,
    /// The length and place of each form that has not been rewritten yet, shortest first.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    /// The total length of the forms.
    letters: usize,
}

impl Frontier {
    fn new(grammar: &Grammar, first: &[Code], forwards: bool, budget: &Budget) -> Result<Self> {
        let mut rewritings = vec![Vec::new(); grammar.terminals.len() + grammar.names.len()];
        let urgent = if forwards {
            urgent_rules(grammar, budget)?
        } else {
            vec![false; grammar.rules.len()]
        };
        let codes = |side: &[Letter]| {
            side.iter()
                .map(|&letter| code(grammar, letter))
                .collect::<Vec<Code>>()
        };
        for (index, rule) in grammar.rules.iter().enumerate() {
            let left = codes(&rule.left);
            let right = codes(&rule.right);
            let (from, to) = if forwards {
                (left, right)
            } else {
                (right, left)
            };
            if let Some(&first) = from.first() {
                rewritings[first as usize].push(Rewriting {
                    rule: index,
                    from,
                    to,
                    urgent: urgent[index],
                });
            }
        }
        let mut frontier = Self {
            rewritings,
            forms: Vec::new(),
            known: HashMap::new(),
            queue: BinaryHeap::new(),
            letters: 0,
        };
        frontier.add(first, None);
        Ok(frontier)
    }

    fn add(&mut self, form: &[Code], source: Source) {
        let form: Rc<[Code]> = form.into();
        self.letters += form.len();
        self.queue.push(Reverse((form.len(), self.forms.len())));
        self.known.insert(form.clone(), self.forms.len());
        self.forms.push((form, source));
    }

    /// Rewrites the shortest form that waits in every way, and tells whether there was one. It
    /// stops halfway if the cost passes `most`, so the search must then be given up.
    fn advance(
        &mut self,
        allows: impl Fn(&[Code]) -> bool,
        most: usize,
        budget: &Budget,
    ) -> Result<bool> {
        let Some(Reverse((_, index))) = self.queue.pop() else {
            return Ok(false);
        };
        let form = self.forms[index].0.clone();
        let mut next = Vec::new();
        let urgent = (0..form.len()).find(|&at| {
            self.rewritings[form[at] as usize]
                .iter()
                .any(|rewriting| rewriting.urgent && form[at..].starts_with(&rewriting.from))
        });
        // Steps that cannot affect each other need not be tried in every order.
        let places = match urgent {
            Some(at) => at..at + 1,
            None => 0..form.len(),
        };
        for at in places {
            for choice in 0..self.rewritings[form[at] as usize].len() {
                let Rewriting { rule, from, to, .. } = &self.rewritings[form[at] as usize][choice];
                if !form[at..].starts_with(from) {
                    continue;
                }
                budget.progress(self.forms.len(), "sentential forms")?;
                next.clear();
                next.extend_from_slice(&form[..at]);
                next.extend_from_slice(to);
                next.extend_from_slice(&form[at + from.len()..]);
                if !self.known.contains_key(&next[..]) && allows(&next) {
                    budget.reserve(size_of_val(&next[..]))?;
                    self.add(&next, Some((index, DerivationStep { rule: *rule, at })));
                    if self.cost() > most {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(true)
    }

    /// The steps between a form and the first one, starting from that form.
    fn path(&self, form: usize) -> Vec<DerivationStep> {
        std::iter::successors(self.forms[form].1, |(earlier, _)| self.forms[*earlier].1)
            .map(|(_, step)| step)
            .collect()
    }

    /// A form of this side, from the place `from` on, that `other` has too: its place in each.
    fn meeting(&self, from: usize, other: &Self) -> Option<(usize, usize)> {
        (from..self.forms.len()).find_map(|mine| {
            let theirs = other.known.get(&self.forms[mine].0)?;
            Some((mine, *theirs))
        })
    }

    /// The number of forms, or more if they are long.
    fn cost(&self) -> usize {
        self.forms.len().max(self.letters / LETTERS_PER_FORM)
    }
}

fn default_bound(grammar: &Grammar, budget: &Budget) -> usize {
    let limit = budget.limit(Limit::Search);
    if grammar.chomsky_type() == 0 {
        limit / OPEN_ENDED_SHARE
    } else {
        limit
    }
}

/// Looks for a derivation of `word` in a grammar of any type, among at most `most_forms` sentential
/// forms. The default bound follows from [`Limit::Search`].
pub fn search_derivation(
    grammar: &Grammar,
    word: &Word,
    most_forms: Option<usize>,
    budget: &Budget,
) -> Result<DerivationSearch> {
    let unfound = |verdict, forms| {
        Ok(DerivationSearch {
            verdict,
            derivation: None,
            forms,
        })
    };
    let Ok(symbols) = grammar.terminals.encode(word) else {
        return unfound(Verdict::exact(false), 0);
    };
    let target: Vec<Code> = symbols
        .into_iter()
        .map(|symbol| code(grammar, symbol.into()))
        .collect();
    let pruning = Pruning::new(grammar, Some(target.clone()), word.len(), budget)?;
    let start = [code(grammar, grammar.start.into())];
    let mut forward = Frontier::new(grammar, &start, true, budget)?;
    let mut backward = Frontier::new(grammar, &target, false, budget)?;
    // Read backwards, a rule with an empty right side would apply at every place of every form.
    let two_way = grammar.rules.iter().all(|rule| !rule.right.is_empty());
    let most = most_forms.unwrap_or_else(|| default_bound(grammar, budget));
    loop {
        // The side that has cost less goes next. Only its new forms can meet the other side.
        let advanced;
        let meeting;
        if two_way && backward.cost() < forward.cost() {
            let first_new = backward.forms.len();
            advanced = backward.advance(|_| true, most, budget)?;
            meeting = backward
                .meeting(first_new, &forward)
                .map(|(behind, ahead)| (ahead, behind));
        } else {
            let first_new = forward.forms.len();
            advanced = forward.advance(|form| pruning.allows(form), most, budget)?;
            meeting = forward.meeting(first_new, &backward);
        }
        let forms = forward.forms.len() + backward.forms.len() - 1;
        if let Some((ahead, behind)) = meeting {
            let mut steps = forward.path(ahead);
            steps.reverse();
            steps.extend(backward.path(behind));
            return Ok(DerivationSearch {
                verdict: Verdict::exact(true),
                derivation: Some(Derivation { steps }),
                forms,
            });
        }
        if !advanced {
            return unfound(Verdict::exact(false), forms);
        }
        if forward.cost() + backward.cost() > most {
            return unfound(
                Verdict::unknown(Bound::Count(forms.min(most), "sentential forms")),
                forms,
            );
        }
    }
}

/// All words of at most `max_len` symbols, if the forms that could lead to them run out.
pub(super) fn words(grammar: &Grammar, max_len: usize, budget: &Budget) -> Result<Vec<Word>> {
    let pruning = Pruning::new(grammar, None, max_len, budget)?;
    let mut frontier = Frontier::new(
        grammar,
        &[code(grammar, grammar.start.into())],
        true,
        budget,
    )?;
    let most = default_bound(grammar, budget);
    while frontier.advance(|form| pruning.allows(form), most, budget)? {
        if grammar.chomsky_type() > 0 {
            budget.check(Limit::Search, frontier.cost())?;
        } else if frontier.cost() > most {
            return Err(Error::new(format!(
                "the words up to length {max_len} cannot be listed: this grammar can shorten a \
                 form, and longer forms were still left after {} had been tried",
                frontier.forms.len()
            ))
            .with_hint("ask about one word at a time, as in \"ab\" in G"));
        }
    }
    let is_word = |form: &&[Code]| {
        form.len() <= max_len && form.iter().all(|&c| (c as usize) < grammar.terminals.len())
    };
    let spell = |form: &[Code]| {
        form.iter()
            .map(|&c| grammar.terminals.symbol(SymbolId::new(c as usize)).clone())
            .collect()
    };
    let mut words: Vec<Word> = frontier
        .forms
        .iter()
        .map(|(form, _)| &form[..])
        .filter(is_word)
        .map(spell)
        .collect();
    budget.check(Limit::Words, words.len())?;
    words.sort_unstable();
    Ok(words)
}

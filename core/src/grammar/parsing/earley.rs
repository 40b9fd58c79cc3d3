//! Earley's parser, with Leo's shortcut for right recursion, which makes it linear on LR grammars.
//!
//! For a word a₁…aₙ it builds the sets 0 to n of items. The invariant: if the item
//! `[A → α • β, i]` is in set j, then α derives aᵢ₊₁…aⱼ, and the start variable derives a form that
//! begins a₁…aᵢA. Each item is looked at once, and what follows its dot says what to do:
//!
//! - a terminal: *scan*. If it is the next symbol, the item goes to set j + 1, with the dot moved;
//! - a variable B: *predict*. Each rule of B goes into set j, with the dot in front;
//! - nothing: *complete*. Each item of set i that waits for A goes into set j, with the dot moved.
//!
//! A nullable variable is stepped over when it is predicted, so an item that spans nothing never
//! completes anything. Completing therefore looks only at finished sets.
//!
//! With a rule such as `S → aS`, one completion sets off another, all the way back to set 0, which
//! takes quadratic time. Leo's shortcut notes where such a chain ends, and adds only that item.

use std::ops::Range;

use hashbrown::HashMap;

use crate::grammar::dotted::{ACCEPTING_DOT, Dot, Dotted, NONE, STARTING_DOT};
use crate::grammar::{Grammar, Letter, VariableId};
use crate::{Budget, Limit, Result, SymbolId};

/// A dotted rule, and the set in which its rule was predicted.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub dot: u32,
    origin: u32,
    /// The first way in which it was made, which uses only older items.
    pub cause: Cause,
}

/// How an item was made. `before` is the same item with its dot one letter further left, and
/// `child` is the finished item for that letter.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    Predicted,
    Scanned {
        before: u32,
    },
    Completed {
        before: u32,
        child: u32,
    },
    Vanished {
        before: u32,
        variable: VariableId,
    },
    /// `child` completed the item that waits at `slot`, that the next, and so on up to this one.
    Chained {
        slot: u32,
        child: u32,
    },
}

/// An item of a finished set, filed under the variable after its dot.
#[derive(Clone, Copy)]
pub(super) struct Waiting {
    variable: VariableId,
    pub item: u32,
    /// In a chain of completions with no choice: the next slot up, and the item at the top.
    pub above: u32,
    top: Option<(u32, u32)>,
}

/// All the sets for one word.
pub(super) struct Chart<'g> {
    pub grammar: &'g Grammar,
    pub dotted: &'g Dotted,
    /// The sets, one after another. The part of the last that is not yet looked at is the
    /// worklist.
    pub items: Vec<Item>,
    /// For each set, sorted by variable. A place in this list is called a slot.
    pub waiting: Vec<Waiting>,
    /// The later causes of each item, as many as are wanted.
    pub other_causes: HashMap<u32, Vec<Cause>>,
    most_causes: usize,
    /// Where each set starts in `waiting`.
    sets: Vec<usize>,
    /// Finds an item of the last set by its dot and origin. Scanned and predicted items are left
    /// out, since they cannot be made twice.
    in_this_set: HashMap<(u32, u32), u32>,
    /// The item for the whole word, if it is in the language.
    pub accepted: Option<u32>,
    /// The length of the longest prefix of the word that starts some word of the language.
    pub read: usize,
    /// What can follow that prefix; `None` is the end of the word.
    pub expected: Vec<Option<SymbolId>>,
}

impl<'g> Chart<'g> {
    /// Keeps up to `most_causes` ways to make each item. A foreign symbol in `input` is `None`.
    pub fn new(
        grammar: &'g Grammar,
        input: &[Option<SymbolId>],
        most_causes: usize,
        budget: &Budget,
    ) -> Result<Self> {
        Self::watched(grammar, input, most_causes, budget, |_| Ok(()))
    }

    /// As [`new`](Self::new), and calls `closed` whenever the last set has all its items.
    pub fn watched(
        grammar: &'g Grammar,
        input: &[Option<SymbolId>],
        most_causes: usize,
        budget: &Budget,
        mut closed: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<Self> {
        grammar.require_context_free()?;
        let mut chart = Self {
            grammar,
            dotted: Dotted::of(grammar),
            items: vec![Item {
                dot: STARTING_DOT,
                origin: 0,
                cause: Cause::Predicted,
            }],
            waiting: Vec::new(),
            other_causes: HashMap::new(),
            most_causes,
            sets: vec![0],
            in_this_set: HashMap::new(),
            accepted: None,
            read: 0,
            expected: Vec::new(),
        };
        let mut first = 0;
        let mut predicted_at = vec![usize::MAX; grammar.names.len()];
        let mut scanned = Vec::new();
        loop {
            let symbol = input.get(chart.read).copied().flatten();
            chart.close_set(first, symbol, &mut predicted_at, &mut scanned, budget)?;
            closed(&mut chart)?;
            if scanned.is_empty() {
                chart.finish(first, input.len());
                return Ok(chart);
            }
            first = chart.items.len();
            chart.items.append(&mut scanned);
            chart.in_this_set.clear();
            chart.read += 1;
        }
    }

    /// Scans, predicts and completes until the last set, which starts at item `first`, has all its
    /// items. `symbol` comes next in the word, and the items that read it are left in `scanned`.
    fn close_set(
        &mut self,
        first: usize,
        symbol: Option<SymbolId>,
        predicted_at: &mut [usize],
        scanned: &mut Vec<Item>,
        budget: &Budget,
    ) -> Result<()> {
        let dotted = self.dotted;
        let here = self.read as u32;
        let mut index = first as u32;
        while let Some(&Item { dot, origin, .. }) = self.items.get(index as usize) {
            budget.check(Limit::Steps, self.items.len())?;
            if self.items.len() == self.items.capacity() {
                // The list is about to double.
                budget.reserve(size_of_val(&self.items[..]))?;
            }
            let Dot { rule, next, .. } = dotted.dots[dot as usize];
            match next {
                Some(Letter::Terminal(terminal)) => {
                    if Some(terminal) == symbol {
                        scanned.push(Item {
                            dot: dot + 1,
                            origin,
                            cause: Cause::Scanned { before: index },
                        });
                    }
                }
                Some(Letter::Variable(variable)) => {
                    self.waiting.push(Waiting {
                        variable,
                        item: index,
                        above: NONE,
                        top: None,
                    });
                    // Predicting a variable again in the same set would give the same items.
                    if predicted_at[variable.index()] != self.read {
                        predicted_at[variable.index()] = self.read;
                        self.predict(variable, symbol);
                    }
                    let is_nullable = !dotted.vanishing[variable.index()].is_empty();
                    if is_nullable {
                        let cause = Cause::Vanished {
                            before: index,
                            variable,
                        };
                        self.add(dot + 1, origin, cause);
                    }
                }
                None => {
                    // Nothing waits for S′, and a variable that spans nothing was stepped over.
                    if rule != NONE && origin != here {
                        self.complete(self.grammar.head(rule as usize), origin, index, budget)?;
                    }
                }
            }
            index += 1;
        }
        // Sorted, the items that wait for one variable can be found by binary search.
        self.waiting[self.sets[self.read]..]
            .sort_unstable_by_key(|waiting| (waiting.variable, waiting.item));
        self.sets.push(self.waiting.len());
        Ok(())
    }

    /// Adds the rules of `variable`, leaving out those that could never move their dot.
    #[inline]
    fn predict(&mut self, variable: VariableId, symbol: Option<SymbolId>) {
        let dotted = self.dotted;
        for &dot in &dotted.openings[variable.index()] {
            let can_move = match dotted.dots[dot as usize].next {
                Some(Letter::Variable(_)) => true,
                Some(Letter::Terminal(terminal)) => Some(terminal) == symbol,
                None => false,
            };
            if can_move {
                self.items.push(Item {
                    dot,
                    origin: self.read as u32,
                    cause: Cause::Predicted,
                });
            }
        }
    }

    /// Adds an item to the last set. If it is there already, notes this other way to make it.
    fn add(&mut self, dot: u32, origin: u32, cause: Cause) {
        let fresh = self.items.len() as u32;
        let index = *self.in_this_set.entry((dot, origin)).or_insert(fresh);
        if index == fresh {
            self.items.push(Item { dot, origin, cause });
        } else if self.most_causes > 1 {
            let others = self.other_causes.entry(index).or_default();
            if others.len() + 1 < self.most_causes {
                others.push(cause);
            }
        }
    }

    /// The slots of the items in a finished set that wait for `variable`.
    fn slots(&self, variable: VariableId, set: u32) -> Range<usize> {
        let from = self.sets[set as usize];
        let to = self.sets[set as usize + 1];
        let waiting = &self.waiting[from..to];
        let start = waiting.partition_point(|other| other.variable < variable);
        let end = waiting.partition_point(|other| other.variable <= variable);
        from + start..from + end
    }

    /// The item `child` has found `variable` between the set `origin` and here.
    fn complete(
        &mut self,
        variable: VariableId,
        origin: u32,
        child: u32,
        budget: &Budget,
    ) -> Result<()> {
        let slots = self.slots(variable, origin);
        if self.leaves_no_choice(&slots) {
            let (dot, origin) = self.top_of_chain(slots.start);
            self.add(
                dot,
                origin,
                Cause::Chained {
                    slot: slots.start as u32,
                    child,
                },
            );
            return Ok(());
        }
        for slot in slots {
            budget.tick()?;
            let before = self.waiting[slot].item;
            let Item { dot, origin, .. } = self.items[before as usize];
            self.add(dot + 1, origin, Cause::Completed { before, child });
        }
        Ok(())
    }

    /// Whether just one item waits there, and needs nothing more of the word afterwards.
    fn leaves_no_choice(&self, slots: &Range<usize>) -> bool {
        slots.len() == 1 && self.dot_of(self.waiting[slots.start].item).end != NONE
    }

    pub fn dot_of(&self, item: u32) -> Dot {
        self.dotted.dots[self.items[item as usize].dot as usize]
    }

    /// Leo's shortcut: the dot and origin of the last item in the chain of forced completions that
    /// starts at the slot `bottom`.
    fn top_of_chain(&mut self, bottom: usize) -> (u32, u32) {
        // Climb until the chain ends, or joins one that was climbed before.
        let mut slot = bottom;
        let top = loop {
            let Waiting { item, top, .. } = self.waiting[slot];
            if let Some(known) = top {
                break known;
            }
            let dot = self.dot_of(item);
            let origin = self.items[item as usize].origin;
            if dot.rule == NONE {
                break (dot.end, origin);
            }
            let above = self.slots(self.grammar.head(dot.rule as usize), origin);
            if !self.leaves_no_choice(&above) {
                break (dot.end, origin);
            }
            self.waiting[slot].above = above.start as u32;
            slot = above.start;
        };
        // Leave the answer at each slot on the way, so that none is climbed twice.
        let mut slot = bottom as u32;
        while slot != NONE && self.waiting[slot as usize].top.is_none() {
            self.waiting[slot as usize].top = Some(top);
            slot = self.waiting[slot as usize].above;
        }
        top
    }

    /// Reads the answer off the last set, which starts at item `first`, for a word of length `len`.
    fn finish(&mut self, first: usize, len: usize) {
        let whole = self.in_this_set.get(&(ACCEPTING_DOT, 0)).copied();
        self.accepted = whole.filter(|_| self.read == len);
        if self.accepted.is_some() {
            return;
        }
        // Rules that open with the wrong terminal were never added to the set.
        let predicted = self.waiting[self.sets[self.read]..]
            .chunk_by(|one, other| one.variable == other.variable);
        let openings = predicted.flat_map(|group| &self.dotted.openings[group[0].variable.index()]);
        let dots = self.items[first..]
            .iter()
            .map(|item| &item.dot)
            .chain(openings);
        let terminals = dots.filter_map(|&dot| self.dotted.dots[dot as usize].next?.terminal());
        self.expected = terminals.map(Some).chain(whole.map(|_| None)).collect();
        self.expected.sort_unstable();
        self.expected.dedup();
    }
}

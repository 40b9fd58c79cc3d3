//! Earley's parser, with Leo's shortcut for right recursion, which makes it linear on LR grammars.
//!
//! A nullable variable is stepped over when it is predicted, so an item that spans nothing never
//! completes anything.

use hashbrown::HashMap;

use crate::grammar::{Grammar, Letter, VariableId, analysis};
use crate::{Budget, Limit, Result, SymbolId};

pub(super) const NONE: u32 = u32::MAX;

/// A place in a rule.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dot {
    /// `NONE` for the rule that is added above the start variable.
    pub rule: u32,
    pub offset: u32,
    next: Option<Letter>,
    /// If all that follows `next` derives only ε, the dot at the end of the rule.
    end: u32,
}

/// The useful rules of a grammar, laid end to end.
#[derive(Clone, Debug)]
pub(in crate::grammar) struct Dotted {
    pub(super) dots: Vec<Dot>,
    /// For each variable, the first dot of each of its rules.
    openings: Vec<Vec<u32>>,
    /// For each variable, the rules by which it derives ε. Taking the first always ends.
    pub(super) vanishing: Vec<Vec<u32>>,
}

const ACCEPTING_DOT: u32 = 1;

impl Dotted {
    pub(super) fn of(grammar: &Grammar) -> &Self {
        grammar.dotted.get_or_init(|| Self::new(grammar))
    }

    fn new(grammar: &Grammar) -> Self {
        let useful = analysis::useful_rules(grammar);
        let found = analysis::nullable(grammar);
        let nullable = analysis::flags(grammar, &found);
        let grows = analysis::grows(grammar, &useful);
        let mut dots = vec![
            Dot {
                rule: NONE,
                offset: 0,
                next: Some(grammar.start.into()),
                end: ACCEPTING_DOT,
            },
            Dot {
                rule: NONE,
                offset: 1,
                next: None,
                end: NONE,
            },
        ];
        let mut openings = vec![Vec::new(); nullable.len()];
        let mut vanishing = vec![Vec::new(); nullable.len()];
        found
            .iter()
            .for_each(|found| vanishing[found.variable.index()].push(found.rule as u32));
        for (index, rule) in grammar
            .rules
            .iter()
            .enumerate()
            .filter(|(index, _)| useful[*index])
        {
            let head = grammar.head(index).index();
            let right = rule.right();
            if right
                .iter()
                .all(|&letter| analysis::flagged(&nullable, letter))
                && vanishing[head][0] != index as u32
            {
                vanishing[head].push(index as u32);
            }
            openings[head].push(dots.len() as u32);
            let solid = right.iter().rposition(|letter| {
                letter
                    .variable()
                    .is_none_or(|variable| grows[variable.index()])
            });
            let last = (dots.len() + right.len()) as u32;
            dots.extend((0..=right.len()).map(|offset| Dot {
                rule: index as u32,
                offset: offset as u32,
                next: right.get(offset).copied(),
                end: if Some(offset) >= solid { last } else { NONE },
            }));
        }
        Self {
            dots,
            openings,
            vanishing,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Item {
    pub dot: u32,
    origin: u32,
    /// The first way in which it was made, which uses only older items.
    pub cause: Cause,
}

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

pub(super) struct Chart<'g> {
    pub grammar: &'g Grammar,
    pub dotted: &'g Dotted,
    pub items: Vec<Item>,
    pub waiting: Vec<Waiting>,
    /// The later causes of each item, as many as are wanted.
    pub other_causes: HashMap<u32, Vec<Cause>>,
    most_causes: usize,
    /// Where each set starts in `waiting`.
    sets: Vec<usize>,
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
                dot: 0,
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
                budget.reserve(size_of_val(&self.items[..]))?;
            }
            let Dot { rule, next, .. } = dotted.dots[dot as usize];
            match next {
                Some(Letter::Terminal(terminal)) if Some(terminal) == symbol => {
                    scanned.push(Item {
                        dot: dot + 1,
                        origin,
                        cause: Cause::Scanned { before: index },
                    });
                }
                Some(Letter::Variable(variable)) => {
                    self.waiting.push(Waiting {
                        variable,
                        item: index,
                        above: NONE,
                        top: None,
                    });
                    if std::mem::replace(&mut predicted_at[variable.index()], self.read)
                        != self.read
                    {
                        for &dot in &dotted.openings[variable.index()] {
                            let opens_with = dotted.dots[dot as usize].next;
                            if opens_with.is_some_and(|first| {
                                first.terminal().is_none_or(|t| Some(t) == symbol)
                            }) {
                                self.items.push(Item {
                                    dot,
                                    origin: here,
                                    cause: Cause::Predicted,
                                });
                            }
                        }
                    }
                    if !dotted.vanishing[variable.index()].is_empty() {
                        self.add(
                            dot + 1,
                            origin,
                            Cause::Vanished {
                                before: index,
                                variable,
                            },
                        );
                    }
                }
                None if rule != NONE && origin != here => {
                    self.complete(self.grammar.head(rule as usize), origin, index, budget)?;
                }
                _ => {}
            }
            index += 1;
        }
        self.waiting[self.sets[self.read]..]
            .sort_unstable_by_key(|waiting| (waiting.variable, waiting.item));
        self.sets.push(self.waiting.len());
        Ok(())
    }

    fn add(&mut self, dot: u32, origin: u32, cause: Cause) {
        let fresh = self.items.len() as u32;
        let index = *self.in_this_set.entry((dot, origin)).or_insert(fresh);
        if index == fresh {
            self.items.push(Item { dot, origin, cause });
        } else if self.most_causes > 1 {
            let others = self.other_causes.entry(index).or_default();
            others.extend((others.len() + 1 < self.most_causes).then_some(cause));
        }
    }

    fn slots(&self, variable: VariableId, set: u32) -> std::ops::Range<usize> {
        let from = self.sets[set as usize];
        let waiting = &self.waiting[from..self.sets[set as usize + 1]];
        from + waiting.partition_point(|w| w.variable < variable)
            ..from + waiting.partition_point(|w| w.variable <= variable)
    }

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
    fn leaves_no_choice(&self, slots: &std::ops::Range<usize>) -> bool {
        slots.len() == 1 && self.dot_of(self.waiting[slots.start].item).end != NONE
    }

    pub fn dot_of(&self, item: u32) -> Dot {
        self.dotted.dots[self.items[item as usize].dot as usize]
    }

    fn top_of_chain(&mut self, bottom: usize) -> (u32, u32) {
        let mut slot = bottom;
        let top = loop {
            let Waiting { item, top, .. } = self.waiting[slot];
            if let Some(known) = top {
                break known;
            }
            let dot = self.dot_of(item);
            let origin = self.items[item as usize].origin;
            let above = (dot.rule != NONE)
                .then(|| self.slots(self.grammar.head(dot.rule as usize), origin));
            let Some(above) = above.filter(|slots| self.leaves_no_choice(slots)) else {
                break (dot.end, origin);
            };
            self.waiting[slot].above = above.start as u32;
            slot = above.start;
        };
        let mut slot = bottom;
        while let Some(waiting) = self
            .waiting
            .get_mut(slot)
            .filter(|waiting| waiting.top.is_none())
        {
            waiting.top = Some(top);
            slot = waiting.above as usize;
        }
        top
    }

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

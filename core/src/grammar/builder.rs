//! Builds a grammar rule by rule, with names that never clash.

use std::sync::OnceLock;

use hashbrown::{HashMap, HashSet};

use super::{Grammar, Letter, Rule, VariableId};
use crate::{Alphabet, Budget, Error, Limit, Result};

/// The names of variables, all different.
#[derive(Clone, Debug)]
pub(super) struct Names {
    pub list: Vec<String>,
    pub terminals: Alphabet,
    ids: HashMap<String, VariableId>,
    /// The last number tried after each stem, so that many fresh names take linear time.
    counters: HashMap<String, usize>,
}

impl Names {
    pub fn new(terminals: Alphabet) -> Self {
        Self {
            list: Vec::new(),
            terminals,
            ids: HashMap::new(),
            counters: HashMap::new(),
        }
    }

    pub fn named(&mut self, name: &str) -> VariableId {
        *self.ids.entry_ref(name).or_insert_with(|| {
            self.list.push(name.to_owned());
            VariableId::new(self.list.len() - 1)
        })
    }

    /// `A1` and `A_1` look alike on the page, so either takes both.
    fn is_free(&self, name: &str) -> bool {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let twin = || match stem.strip_suffix('_') {
            Some(bare) => format!("{bare}{}", &name[stem.len()..]),
            None => format!("{stem}_{}", &name[stem.len()..]),
        };
        !name.is_empty()
            && !self.ids.contains_key(name)
            && self.terminals.find(name).is_none()
            && (stem == name || !self.ids.contains_key(&twin()))
    }

    pub fn fresh(&mut self, wish: &str) -> VariableId {
        match (0..=3)
            .map(|primes| suffixed(wish, &"'".repeat(primes)))
            .find(|name| self.is_free(name))
        {
            Some(name) => self.named(&name),
            None => self.numbered(wish.trim_end_matches('\'')),
        }
    }

    pub fn numbered(&mut self, stem: &str) -> VariableId {
        loop {
            let counter = self.counters.entry_ref(stem).or_insert(0);
            *counter += 1;
            let name = suffixed(stem, &counter.to_string());
            if self.is_free(&name) {
                return self.named(&name);
            }
        }
    }
}

/// A mark goes inside the brackets of a name like `<list>`.
pub(super) fn suffixed(name: &str, mark: &str) -> String {
    match name.strip_suffix('>').filter(|_| name.starts_with('<')) {
        Some(open) => format!("{open}{mark}>"),
        None => format!("{name}{mark}"),
    }
}

/// Collects variables and rules. The ids that it hands out are those of the finished grammar.
///
/// ```
/// use deltahat_core::{Alphabet, Budget, SymbolId, grammar::GrammarBuilder};
///
/// let budget = Budget::default();
/// let mut builder = GrammarBuilder::new(Alphabet::of_chars("a"), &budget);
/// let start = builder.fresh("S");
/// builder.rule(start, [SymbolId::new(0).into(), start.into()])?;
/// builder.rule(start, [])?;
/// assert_eq!(builder.build(start)?.to_string().trim(), "S -> a S | ε");
/// # Ok::<(), deltahat_core::Error>(())
/// ```
#[derive(Debug)]
pub struct GrammarBuilder<'b> {
    names: Names,
    rules: Vec<Rule>,
    budget: &'b Budget,
}

impl<'b> GrammarBuilder<'b> {
    /// A builder with these terminals, whose rules count against [`Limit::Rules`].
    pub fn new(terminals: Alphabet, budget: &'b Budget) -> Self {
        Self {
            names: Names::new(terminals),
            rules: Vec::new(),
            budget,
        }
    }

    /// The variable called exactly `name`, added if there is none yet.
    pub fn variable(&mut self, name: &str) -> VariableId {
        self.names.named(name)
    }

    /// A new variable called `wish`, with primes or a number if a variable or terminal has that
    /// name.
    pub fn fresh(&mut self, wish: &str) -> VariableId {
        self.names.fresh(wish)
    }

    /// A new variable with the next free name among `stem1`, `stem2`, and so on.
    pub(crate) fn numbered(&mut self, stem: &str) -> VariableId {
        self.names.numbered(stem)
    }

    /// A new variable for each of `count` things: `S`, `A`, `B` and so on while letters last, and
    /// otherwise `S`, `A1`, `A2` and so on.
    #[doc(hidden)]
    pub fn lettered(&mut self, count: usize) -> Vec<VariableId> {
        const LETTERS: &str = "SABCDEFGHJKLMNPQRTUVWXYZ";
        let mut free = LETTERS
            .chars()
            .map(String::from)
            .filter(|name| self.names.is_free(name))
            .collect::<Vec<_>>();
        if free.len() < count {
            free.truncate(1);
        }
        (0..count)
            .map(|index| {
                if index < free.len() {
                    self.fresh(&free[index])
                } else {
                    self.numbered("A")
                }
            })
            .collect()
    }

    /// The name that `variable` was given.
    #[doc(hidden)]
    pub fn name(&self, variable: VariableId) -> &str {
        &self.names.list[variable.index()]
    }

    /// Adds `head → right`.
    pub fn rule(
        &mut self,
        head: VariableId,
        right: impl IntoIterator<Item = Letter>,
    ) -> Result<()> {
        self.general_rule([head.into()], right)
    }

    /// Adds `left → right`, where the left side may be any sequence but the empty one.
    pub fn general_rule(
        &mut self,
        left: impl IntoIterator<Item = Letter>,
        right: impl IntoIterator<Item = Letter>,
    ) -> Result<()> {
        self.budget.check(Limit::Rules, self.rules.len() + 1)?;
        self.rules.push(Rule {
            left: left.into_iter().collect(),
            right: right.into_iter().collect(),
        });
        Ok(())
    }

    /// Copies the rules of `grammar`, whose terminals must be among these, with a new variable for
    /// each of its own. Gives the new variables in the order of the old.
    pub fn include(&mut self, grammar: &Grammar) -> Result<Vec<VariableId>> {
        let copies: Vec<VariableId> = grammar
            .variables()
            .map(|old| self.fresh(grammar.name(old)))
            .collect();
        let terminals = self.names.terminals.encode(grammar.alphabet().symbols());
        let terminals = terminals
            .map_err(|missing| Error::new(format!("{missing} is not one of the terminals")))?;
        let copy = |letter: &Letter| match *letter {
            Letter::Variable(old) => Letter::from(copies[old.index()]),
            Letter::Terminal(old) => Letter::from(terminals[old.index()]),
        };
        for rule in grammar.rules() {
            self.general_rule(rule.left.iter().map(copy), rule.right.iter().map(copy))?;
        }
        Ok(copies)
    }

    /// The grammar. A repeated rule counts once; there need be no rules at all.
    pub fn build(self, start: VariableId) -> Result<Grammar> {
        let Names {
            list: names,
            terminals,
            ..
        } = self.names;
        let exists = |letter: &Letter| match letter {
            Letter::Variable(variable) => variable.index() < names.len(),
            Letter::Terminal(terminal) => terminal.index() < terminals.len(),
        };
        let start_side = [Letter::from(start)];
        if !self
            .rules
            .iter()
            .flat_map(|rule| rule.left.iter().chain(&rule.right))
            .chain(&start_side)
            .all(exists)
        {
            return Err(Error::new(
                "the grammar refers to a variable or terminal that it does not have",
            ));
        }
        if self.rules.iter().any(|rule| rule.left.is_empty()) || names.iter().any(String::is_empty)
        {
            return Err(Error::new("the left side of a rule cannot be empty"));
        }
        let mut groups: HashMap<&[Letter], usize> = HashMap::from([(&start_side[..], 0)]);
        let mut seen = HashSet::new();
        let mut places = Vec::new();
        for rule in &self.rules {
            self.budget.tick()?;
            let next = groups.len();
            places.push(
                seen.insert(rule)
                    .then(|| *groups.entry(&rule.left).or_insert(next)),
            );
        }
        drop((groups, seen));
        let mut placed: Vec<_> = places
            .into_iter()
            .zip(self.rules)
            .filter(|(place, _)| place.is_some())
            .collect();
        placed.sort_by_key(|(place, _)| *place);
        let rules: Vec<Rule> = placed.into_iter().map(|(_, rule)| rule).collect();
        let mut by_head = vec![0..0; names.len()];
        for (index, head) in rules
            .iter()
            .enumerate()
            .filter_map(|(index, rule)| Some((index, rule.head()?)))
        {
            let range = &mut by_head[head.index()];
            *range = if range.end == 0 { index } else { range.start }..index + 1;
        }
        Ok(Grammar {
            names,
            terminals,
            start,
            rules,
            by_head,
            chomsky_type: OnceLock::new(),
            dotted: OnceLock::new(),
        })
    }
}

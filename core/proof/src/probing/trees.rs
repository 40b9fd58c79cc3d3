//! Words of a context-free grammar whose parse trees use its rules in many combinations.
//!
//! Each word is built round a few chosen rules, and is otherwise as short as it can be. A PDA or an
//! automaton gives its words through its grammar, whose rules stand for its moves.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use deltahat_core::{Budget, Random, Result};

use super::alike::Groups;
use super::words::{LONGEST, Letters};
use crate::subject::{Node, Rules};

/// Where there are more combinations than this, a seeded sample is taken.
const MOST_NESTED_PAIRS: usize = 2_500;
const MOST_SIDE_BY_SIDE: usize = 1_000;
const MOST_NESTED_TRIPLES: usize = 600;
const MOST_CYCLES: usize = 24;
/// A cycle of rules is repeated until it has added about so many symbols.
const PUMPED_LENGTHS: [usize; 3] = [14, 40, 100];
const RANDOM_TREES: usize = 60;
/// The most rules of a random tree that are chosen freely.
const MOST_FREE_RULES: usize = 30;

/// A variable and its right side.
type Rule<'r> = (Node, &'r [Node]);

/// What stands before and after a variable.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Context {
    before: Letters,
    after: Letters,
}

impl Context {
    fn len(&self) -> usize {
        self.before.len() + self.after.len()
    }

    fn around(&self, word: &[Node]) -> Letters {
        [&self.before, word, &self.after].concat()
    }

    fn enclosing(&self, inner: &Self) -> Self {
        Self {
            before: [&self.before[..], &inner.before].concat(),
            after: [&inner.after[..], &self.after].concat(),
        }
    }
}

pub struct Trees<'r> {
    rules: &'r Rules,
    /// The first word of each node, unless it is very long.
    shortest: Vec<Option<Letters>>,
    /// For some variables, the shortest context in which each can be reached from them.
    links: BTreeMap<Node, BTreeMap<Node, Context>>,
    random: Random,
    pub words: BTreeSet<Letters>,
    budget: &'r Budget,
}

impl<'r> Trees<'r> {
    pub fn new(rules: &'r Rules, budget: &'r Budget) -> Self {
        let own = |node| rules.is_terminal(node).then(|| vec![node]);
        Self {
            rules,
            shortest: (0..rules.sides.len()).map(own).collect(),
            links: BTreeMap::new(),
            random: Random::new(1),
            words: BTreeSet::new(),
            budget,
        }
    }

    /// Adds words, the most telling kinds first, so that they are of use even if it is cut short.
    /// Cycles are also repeated just over each of `constants` times.
    pub fn grow(&mut self, groups: &Groups, constants: &[usize]) -> Result<()> {
        self.find_shortest()?;
        let mut plain = Vec::new();
        for rule in self.rules.all() {
            self.add_round(rule, &[])?;
            if groups.has_only_leaders(rule.1) {
                plain.push(rule);
            }
        }
        let mut sites = Vec::new();
        for &rule in &plain {
            sites.extend(self.variable_places(rule).map(|at| (rule, at)));
        }
        // A rule A → B adds nothing to a word, and the links between rules use it anyway.
        plain.retain(|&(_, side)| !matches!(side, [only] if !self.rules.is_terminal(*only)));
        self.add_cycles(&sites, constants)?;
        self.add_random_trees()?;
        for [site, inner] in self.combinations([sites.len(), plain.len()], MOST_NESTED_PAIRS) {
            let (rule, at) = sites[site];
            if let Some(part) = self.through(rule.1[at], plain[inner], &[])? {
                self.add_round(rule, &[(at, part)])?;
            }
        }
        self.add_side_by_side(&sites, &plain)?;
        self.add_nested_triples(&sites, &plain)
    }

    fn variable_places(&self, (_, side): Rule<'r>) -> impl Iterator<Item = usize> + use<'r> {
        let rules = self.rules;
        (0..side.len()).filter(move |&at| !rules.is_terminal(side[at]))
    }

    /// Every way to choose a number below each of `sizes`, or `most` random ways if there are more.
    fn combinations<const N: usize>(&mut self, sizes: [usize; N], most: usize) -> Vec<[usize; N]> {
        let total = sizes
            .iter()
            .fold(1, |total, size| size.saturating_mul(total));
        let choose = |mut number: usize| {
            sizes.map(|size| {
                let digit = number % size;
                number /= size;
                digit
            })
        };
        if total <= most {
            return (0..total).map(choose).collect();
        }
        (0..most)
            .map(|_| choose(self.random.below(total)))
            .collect()
    }

    fn find_shortest(&mut self) -> Result<()> {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (head, side) in self.rules.all().rev() {
                self.budget.tick()?;
                if let Some(word) = self.filled(side, &[])
                    && self.shortest[head]
                        .as_ref()
                        .is_none_or(|known| (word.len(), &word) < (known.len(), known))
                {
                    self.shortest[head] = Some(word);
                    changed = true;
                }
            }
        }
        Ok(())
    }

    /// `side` with the `chosen` words at their places, and the shortest elsewhere.
    fn filled(&self, side: &[Node], chosen: &[(usize, Letters)]) -> Option<Letters> {
        let mut word = Letters::new();
        for (at, &node) in side.iter().enumerate() {
            match chosen.iter().find(|(place, _)| *place == at) {
                Some((_, part)) => word.extend(part),
                None => word.extend(self.shortest[node].as_ref()?),
            }
        }
        (word.len() <= LONGEST).then_some(word)
    }

    fn context_in(&self, side: &[Node], at: usize) -> Option<Context> {
        Some(Context {
            before: self.filled(&side[..at], &[])?,
            after: self.filled(&side[at + 1..], &[])?,
        })
    }

    /// The shortest context in which `from` derives `to`, by Dijkstra's algorithm.
    fn link(&mut self, from: Node, to: Node) -> Result<Option<&Context>> {
        if !self.links.contains_key(&from) {
            let mut reached = BTreeMap::new();
            let mut queue = BinaryHeap::from([Reverse((0, from, Context::default()))]);
            while let Some(Reverse((length, node, outer))) = queue.pop() {
                if length > LONGEST || reached.contains_key(&node) {
                    continue;
                }
                for side in &self.rules.sides[node] {
                    for at in self.variable_places((node, side)) {
                        self.budget.tick()?;
                        if !reached.contains_key(&side[at])
                            && let Some(inner) = self.context_in(side, at)
                        {
                            let both = outer.enclosing(&inner);
                            queue.push(Reverse((both.len(), side[at], both)));
                        }
                    }
                }
                reached.insert(node, outer);
            }
            self.links.insert(from, reached);
        }
        Ok(self.links[&from].get(&to))
    }

    /// A word of `from` that uses `rule`, with the `chosen` words in it.
    fn through(
        &mut self,
        from: Node,
        (head, side): Rule,
        chosen: &[(usize, Letters)],
    ) -> Result<Option<Letters>> {
        self.budget.tick()?;
        let Some(inner) = self.filled(side, chosen) else {
            return Ok(None);
        };
        Ok(self.link(from, head)?.map(|link| link.around(&inner)))
    }

    fn add_round(&mut self, rule: Rule, chosen: &[(usize, Letters)]) -> Result<()> {
        let word = self.through(self.rules.start, rule, chosen)?;
        self.words.extend(word);
        Ok(())
    }

    /// Two rules under two variables of a third, as in (a)+(a).
    fn add_side_by_side(&mut self, sites: &[(Rule, usize)], plain: &[Rule]) -> Result<()> {
        let mut neighbours = Vec::new();
        for pair in sites.windows(2) {
            if pair[0].0 == pair[1].0 {
                neighbours.push((pair[0].0, [pair[0].1, pair[1].1]));
            }
        }
        let sizes = [neighbours.len(), plain.len(), plain.len()];
        for [site, one, other] in self.combinations(sizes, MOST_SIDE_BY_SIDE) {
            let (rule, [first, second]) = neighbours[site];
            if let Some(left) = self.through(rule.1[first], plain[one], &[])?
                && let Some(right) = self.through(rule.1[second], plain[other], &[])?
            {
                self.add_round(rule, &[(first, left), (second, right)])?;
            }
        }
        Ok(())
    }

    fn add_nested_triples(&mut self, sites: &[(Rule, usize)], plain: &[Rule]) -> Result<()> {
        let sizes = [sites.len(), sites.len(), plain.len()];
        for [outer, middle, inner] in self.combinations(sizes, MOST_NESTED_TRIPLES) {
            let (outer, outer_at) = sites[outer];
            let (middle, middle_at) = sites[middle];
            if let Some(core) = self.through(middle.1[middle_at], plain[inner], &[])?
                && let Some(part) = self.through(outer.1[outer_at], middle, &[(middle_at, core)])?
            {
                self.add_round(outer, &[(outer_at, part)])?;
            }
        }
        Ok(())
    }

    /// A ⇒ uAv many times over, as in the pumping lemma.
    fn add_cycles(&mut self, sites: &[(Rule, usize)], constants: &[usize]) -> Result<()> {
        let mut cycles = BTreeSet::new();
        for &((head, side), at) in sites {
            if let Some(outer) = self.context_in(side, at)
                && let Some(back) = self.link(side[at], head)?
            {
                cycles.insert((head, outer.enclosing(back)));
            }
        }
        let cycles: Vec<_> = cycles.iter().filter(|(_, one)| one.len() > 0).collect();
        for [chosen] in self.combinations([cycles.len()], MOST_CYCLES) {
            let (head, cycle) = cycles[chosen];
            let Some(mut word) = self.shortest[*head].clone() else {
                continue;
            };
            let Some(outer) = self.link(self.rules.start, *head)?.cloned() else {
                continue;
            };
            let by_length = PUMPED_LENGTHS.map(|length| length.div_ceil(cycle.len()));
            let is_near = |times: usize| constants.iter().any(|&one| times.abs_diff(one) <= 1);
            for times in 1..=LONGEST / cycle.len() {
                word = cycle.around(&word);
                if by_length.contains(&times) || is_near(times) {
                    self.words.insert(outer.around(&word));
                }
            }
        }
        Ok(())
    }

    fn add_random_trees(&mut self) -> Result<()> {
        for round in 0..RANDOM_TREES {
            // Each tree has its own favourite rules, so that some are far from the average.
            let taste = self.random.bits();
            let size = 4 + round * MOST_FREE_RULES / RANDOM_TREES;
            let word = self.random_word(self.rules.start, size, taste)?;
            self.words.extend(word);
        }
        Ok(())
    }

    /// A word of `node`, at most `size` of whose rules are chosen freely.
    fn random_word(&mut self, node: Node, size: usize, taste: u64) -> Result<Option<Letters>> {
        self.budget.tick()?;
        let rules = self.rules;
        let sides = &rules.sides[node];
        if size == 0 || sides.is_empty() {
            return Ok(self.shortest[node].clone());
        }
        let merit = |choice: &usize| {
            let goes_on = sides[*choice].iter().any(|&node| !rules.is_terminal(node));
            (
                goes_on || size == 1,
                taste >> ((7 * node + choice) % 64) & 1,
            )
        };
        let choices = [(); 3].map(|()| self.random.below(sides.len()));
        let side = &sides[choices.into_iter().max_by_key(merit).unwrap_or(0)];
        let mut shares: Vec<(usize, usize)> = self
            .variable_places((node, side))
            .map(|at| (at, 0))
            .collect();
        for _ in 1..size {
            let lucky = self.random.below(shares.len());
            if let Some((_, share)) = shares.get_mut(lucky) {
                *share += 1;
            }
        }
        let mut chosen = Vec::new();
        for (at, share) in shares {
            chosen.extend(
                self.random_word(side[at], share, taste)?
                    .map(|part| (at, part)),
            );
        }
        Ok(self.filled(side, &chosen))
    }
}

//! A language taken apart into languages whose designs are known.

use std::sync::Arc;

use deltahat_core::finite::Dfa;
use deltahat_core::grammar::Grammar;
use deltahat_core::language::Description;
use deltahat_core::pushdown::Pda;
use deltahat_core::regex::Regex;

use super::meaning::{Idea, Meaning, Notation};
use super::regular::Paths;
use super::totals::{Totals, Weights};

/// How a grammar or PDA for a language is to be made.
pub struct Plan {
    pub(super) shape: Shape,
    pub(super) meaning: Meaning,
    /// The insight that gave it this shape, if the description had another.
    pub(super) insight: Option<Idea>,
    /// Its description, if the methods for blocks may apply.
    pub(super) blocks: Option<Arc<Description>>,
}

pub enum Shape {
    Regular(Arc<Dfa>),
    Regex(Regex),
    Count(Count),
    Pair(Box<Pair>),
    /// Only the methods for blocks apply.
    Blocks(Arc<Description>),
    Grammar(Arc<Grammar>, String),
    Pda(Arc<Pda>, String),
    Union(Vec<Plan>),
    Concat(Vec<Plan>),
    Repeat {
        body: Box<Plan>,
        may_be_absent: bool,
    },
    Within(Box<Plan>, Arc<Dfa>),
}

/// The words whose total is one of `totals`.
#[derive(Clone)]
pub struct Count {
    /// What to call the word.
    pub word: String,
    pub weights: Weights,
    pub totals: Totals,
    pub extra: Extra,
}

#[derive(Clone)]
pub enum Extra {
    Nothing,
    /// Each letter may count for anything from its weight up to this one.
    UpTo(Weights),
    /// No prefix has a total below this, which is not positive.
    PrefixFloor(i64),
    /// No suffix has. Every total is then allowed.
    SuffixFloor(i64),
}

impl Count {
    /// The weights that each letter may count for.
    pub fn choices(&self) -> Weights {
        let Extra::UpTo(highest) = &self.extra else {
            return self.weights.clone();
        };
        let mut choices = Vec::new();
        for (symbol, lowest) in &self.weights.0 {
            choices.extend((*lowest..=highest.of(symbol)).map(|weight| (symbol.clone(), weight)));
        }
        Weights(choices)
    }
}

/// Two ends that depend on each other, round a middle that depends on neither.
pub struct Pair {
    pub left: End,
    pub middle: Plan,
    pub right: End,
    /// What the total of the left less that of the right may be; `None` for a mirror image.
    pub totals: Option<Totals>,
    pub middle_notation: Notation,
}

pub struct End {
    /// As in the description.
    pub text: String,
    /// A word variable that can stand for it.
    pub name: String,
    pub dfa: Arc<Dfa>,
    /// None is negative.
    pub weights: Weights,
}

impl Plan {
    pub(super) fn new(shape: Shape, meaning: Meaning) -> Self {
        Self {
            shape,
            meaning,
            insight: None,
            blocks: None,
        }
    }

    pub(super) fn regular(dfa: Arc<Dfa>) -> Self {
        let meaning = Meaning::Regular(Paths::onward(&dfa, dfa.start()));
        Self::new(Shape::Regular(dfa), meaning)
    }

    pub(super) fn is_regular(&self) -> bool {
        match &self.shape {
            Shape::Regular(_) | Shape::Regex(_) => true,
            Shape::Union(parts) | Shape::Concat(parts) => parts.iter().all(Self::is_regular),
            _ => false,
        }
    }

    /// Whether it leaves a part to the methods for blocks.
    pub fn has_blocks(&self) -> bool {
        self.ideas().contains(&Idea::Blocks)
    }

    /// The methods that it uses, from the outside in.
    pub fn ideas(&self) -> Vec<Idea> {
        let mut ideas = Vec::new();
        match self.shape {
            Shape::Regex(_) => ideas.push(Idea::Regex),
            Shape::Regular(_) => ideas.push(Idea::Regular),
            Shape::Union(_) if self.is_regular() => ideas.push(Idea::Union),
            Shape::Concat(_) if self.is_regular() => ideas.push(Idea::Concat),
            _ => self.collect_ideas(&mut ideas),
        }
        ideas
    }

    fn collect_ideas(&self, ideas: &mut Vec<Idea>) {
        let mut add = |idea: Idea| {
            let kind = std::mem::discriminant(&idea);
            if !ideas
                .iter()
                .any(|known| std::mem::discriminant(known) == kind)
            {
                ideas.push(idea);
            }
        };
        if let Some(insight) = &self.insight {
            return add(insight.clone());
        }
        match &self.shape {
            Shape::Regular(_) | Shape::Regex(_) => {}
            Shape::Blocks(_) => add(Idea::Blocks),
            Shape::Grammar(..) | Shape::Pda(..) => add(Idea::Given),
            Shape::Count(count) => {
                let gains = count.weights.gains(&count.word);
                let losses = count.weights.losses(&count.word);
                add(match count.extra {
                    Extra::Nothing => Idea::Count(gains, losses),
                    Extra::UpTo(_) => Idea::Between,
                    Extra::PrefixFloor(_) => Idea::Prefixes(gains, losses),
                    Extra::SuffixFloor(_) => Idea::Suffixes(gains, losses),
                });
            }
            Shape::Pair(pair) => {
                let sum = |end: &End| end.weights.gains(&end.text);
                add(match pair.totals {
                    None => Idea::Mirror(pair.left.text.clone(), pair.right.text.clone()),
                    Some(_) => Idea::Lengths(sum(&pair.left), sum(&pair.right)),
                });
                pair.middle.collect_ideas(ideas);
            }
            Shape::Union(parts) | Shape::Concat(parts) => {
                let is_union = matches!(self.shape, Shape::Union(_));
                if !self.is_regular() {
                    add(if is_union { Idea::Union } else { Idea::Concat });
                }
                for part in parts {
                    part.collect_ideas(ideas);
                }
            }
            Shape::Repeat { body, .. } => {
                add(Idea::Repeat);
                body.collect_ideas(ideas);
            }
            Shape::Within(inner, _) => {
                inner.collect_ideas(ideas);
                if !ideas.contains(&Idea::Within) {
                    ideas.push(Idea::Within);
                }
            }
        }
    }
}

//! The proof of an inclusion, as numbered lines that each follow from earlier ones.

use deltahat_doc::{Equation, Text, math, text};
use deltahat_proof::identity::{Fact, Rule, Side};

use super::Page;
use crate::regex::view::{factor, identity as formula};

/// A larger right side is given a name, if it would be repeated.
const LARGEST_REPEATED: usize = 9;

impl<'p> Page<'p> {
    pub(super) fn inclusion(&mut self, goal: &'p Fact) {
        let mut facts = goal.written_out();
        facts.retain(|fact| self.number(fact).is_none());
        if !facts.iter().any(|fact| fact.says_the_same_as(goal)) && self.number(goal).is_none() {
            facts.push(goal);
        }
        let is_letter_free = goal
            .outer
            .symbols()
            .symbols()
            .iter()
            .all(|own| own.as_str() != "T");
        if facts.len() > 3 && goal.outer.size() > LARGEST_REPEATED && is_letter_free {
            let whole = self.show(&goal.outer);
            self.doc
                .paragraph(text!["Write ", math("T"), " for ", whole, "."]);
            self.abbreviated = Some(goal.outer.clone());
        }
        let mut lines = Vec::new();
        for fact in facts {
            let (inner, outer) = self.sides(fact);
            let reason = self.grounds(fact);
            self.numbered.push(fact);
            let number = format!("({})  ", self.numbered.len());
            let claim = text![inner, math(" ⊆ "), outer];
            lines.push(Equation::new(number, "", claim).because(reason));
        }
        self.abbreviated = None;
        if !lines.is_empty() {
            self.doc.push(lines);
        }
    }

    fn number(&self, fact: &Fact) -> Option<usize> {
        let index = self
            .numbered
            .iter()
            .position(|line| line.says_the_same_as(fact))?;
        Some(index + 1)
    }

    /// Its two sides, with dots where the rule cuts them.
    fn sides(&mut self, fact: &Fact) -> (Text, Text) {
        let mut inners = Vec::new();
        let mut outers = Vec::new();
        for premise in &fact.premises {
            inners.push(factor(&self.order.arranged(&premise.inner)));
            outers.push(factor(&self.order.arranged(&premise.outer)));
        }
        let dotted = |pieces| Text::join(pieces, math(" · "));
        match fact.rule {
            Rule::Factors => (dotted(inners), dotted(outers)),
            Rule::Pieces => (dotted(inners), self.show(&fact.outer)),
            _ => (self.show(&fact.inner), self.show(&fact.outer)),
        }
    }

    /// The numbers of the nearest lines on which `fact` rests.
    fn sources(&self, fact: &Fact, numbers: &mut Vec<usize>) {
        for premise in &fact.premises {
            match self.number(premise) {
                Some(number) => numbers.push(number),
                None => self.sources(premise, numbers),
            }
        }
    }

    fn grounds(&mut self, fact: &'p Fact) -> Text {
        let rule: Text = match &fact.rule {
            Rule::Immediate if fact.inner == fact.outer => "the two sides are the same".into(),
            Rule::Immediate if fact.inner.is_epsilon() => "it matches the empty word".into(),
            Rule::Immediate => text![math("∅"), " has no words"],
            Rule::Cases => "each alternative on the left is within the right".into(),
            Rule::Alternative => {
                text![
                    "it is within the alternative ",
                    self.show(&fact.premises[0].outer)
                ]
            }
            Rule::Factors => "factor by factor".into(),
            Rule::Once => text!["one repeat: ", formula("R ⊆ R*")],
            Rule::Pieces => text!["each piece is within the star, and ", formula("R*R* = R*")],
            Rule::Repeats => formula("R* ⊆ S* when R ⊆ S*"),
            Rule::Induction(side) => {
                let has_rest = !fact.premises[0].inner.is_epsilon();
                let law = match (side, has_rest) {
                    (Side::Left, true) => "R*S ⊆ T when S ⊆ T and RT ⊆ T",
                    (Side::Right, true) => "SR* ⊆ T when S ⊆ T and TR ⊆ T",
                    (Side::Left, false) => "R* ⊆ T when ε ∈ T and RT ⊆ T",
                    (Side::Right, false) => "R* ⊆ T when ε ∈ T and TR ⊆ T",
                };
                text!["induction: ", formula(law)]
            }
            Rule::InnerRewritten(step) => {
                text![
                    "the left is ",
                    self.show(&step.after),
                    " by ",
                    self.name(step)
                ]
            }
            Rule::OuterRewritten(step) => {
                text![
                    "the right is ",
                    self.show(&step.after),
                    " by ",
                    self.name(step)
                ]
            }
        };
        let mut numbers = Vec::new();
        self.sources(fact, &mut numbers);
        numbers.sort_unstable();
        numbers.dedup();
        if numbers.is_empty() {
            return rule;
        }
        let cited = numbers
            .iter()
            .map(|number| Text::from(format!("({number})")));
        text![rule, "; see ", Text::join(cited, ", ")]
    }
}

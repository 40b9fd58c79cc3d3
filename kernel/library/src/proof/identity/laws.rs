//! How a law is cited, and why it holds.

use deltahat_core::regex::Term;
use deltahat_doc::{Doc, Text, math, strong, text};
use deltahat_proof::identity::{Family, Reason, Step};

use super::Page;
use crate::proof::theorems::markup;
use crate::regex::view::identity as formula;

/// Larger bindings are not spelled out beside a law.
const LARGEST_BINDINGS: usize = 12;

impl<'p> Page<'p> {
    /// The name of the law that `step` uses.
    pub(super) fn name(&mut self, step: &'p Step) -> &'static str {
        self.cited.push(step);
        step.reason.family().name()
    }

    /// The reason in the margin: the law, and what makes it apply.
    pub(super) fn cite(&mut self, step: &'p Step) -> Text {
        let name = self.name(step);
        let Reason::Law {
            law,
            bindings,
            conditions,
        } = &*step.reason
        else {
            return name.into();
        };
        let statement = text![
            name,
            ": ",
            formula(&format!("{} = {}", law.left, law.right))
        ];
        let mut grounds = Vec::new();
        for (fact, (inner, _)) in conditions.iter().zip(law.conditions) {
            let within = match *inner {
                "ε" => math("ε ∈ "),
                _ => text![self.show(&fact.inner), math(" ⊆ ")],
            };
            grounds.push(text![within, self.show(&fact.outer)]);
        }
        let sizes = || bindings.iter().flatten().map(Term::size);
        let is_worth_spelling =
            sizes().any(|size| size > 1) && sizes().sum::<usize>() <= LARGEST_BINDINGS;
        match law.family {
            Family::Distribution => name.into(),
            Family::Absorption | Family::SameClosure => {
                text![name, ", as ", Text::join(grounds, " and ")]
            }
            _ if !grounds.is_empty() => text![statement, ", as ", Text::join(grounds, " and ")],
            _ if is_worth_spelling => {
                let mut values = Vec::new();
                for (letter, value) in ["R = ", "S = ", "T = "].into_iter().zip(bindings) {
                    values.extend(
                        value
                            .iter()
                            .map(|value| text![math(letter), self.show(value)]),
                    );
                }
                text![statement, ", with ", Text::join(values, ", ")]
            }
            _ => statement,
        }
    }

    /// Ends the page with the reasons for the laws that it cites, and for their conditions.
    pub(super) fn justify(&mut self, is_open: bool) {
        let proof = std::mem::take(&mut self.doc);
        let mut families = Vec::new();
        for step in self.cited.clone() {
            let family = step.reason.family();
            if !families.contains(&family) {
                families.push(family);
            }
            for fact in step
                .reason
                .conditions()
                .iter()
                .filter(|fact| !fact.is_plain())
            {
                self.inclusion(fact);
            }
        }
        let conditions = std::mem::replace(&mut self.doc, proof);
        let mut notes = Doc::new();
        for family in families {
            let mut name = family.name().to_owned();
            if let Some(initial) = name.get_mut(..1) {
                initial.make_ascii_uppercase();
            }
            notes.paragraph(text![strong(name + "."), " ", markup(why(family))]);
        }
        if !conditions.is_empty() {
            notes
                .paragraph("The inclusions that are used:")
                .append(conditions);
        }
        if is_open {
            self.doc.append(notes);
        } else if !notes.is_empty() {
            self.doc.fold("Why these laws hold", notes);
        }
    }
}

fn why(family: Family) -> &'static str {
    match family {
        Family::Distribution => {
            "$R(S+T) = RS + RT$, since both are a word of $R$ followed by a word of $S$ or of \
             $T$. Likewise $(S+T)R = SR + TR$."
        }
        Family::EmptyClosure => "Repeating no word, or the empty word, gives only the empty word.",
        Family::ClosureOfClosure => {
            "What is repeated on either side can be cut into pieces that the other side repeats, \
             so the two stars make the same words."
        }
        Family::EpsilonUnderStar => "An empty piece adds nothing to a word, so it can be left out.",
        Family::TwoClosures => {
            "Some words of $R$ followed by some more are some words of $R$; and the second lot \
             may be none."
        }
        Family::Unrolling => {
            "A star repeats no times, which gives $ε$, or at least once, and then its first or \
             last piece can be written separately."
        }
        Family::Sliding => {
            "$R(SR)^n$ and $(RS)^nR$ are the same product $RSR…SR$ with different brackets, for \
             every $n$. With $S = ε$ this is $RR* = R*R$."
        }
        Family::Denesting => {
            "In a row of words of $R$ and of $S$, mark those of $S$. Before, between and after \
             the marks are runs of words of $R$, and each mark can be grouped with the run \
             before it, or with the run after it."
        }
        Family::FirstOrLast => {
            "In a row of words of $R$ and of $S$ that has a word of $R$, only words of $S$ come \
             before the first of those, and only words of $S$ after the last."
        }
        Family::EvenAndOdd => {
            "Take the words of $R$ in a row two at a time. None is left over, or one."
        }
        Family::Absorption => {
            "If $R ⊆ S$, then $R + S = S$. If $R ⊆ S*$, then $R$ adds nothing under that star: \
             $(R+S)* = S*$. If also $ε ∈ R$, then $S* ⊆ RS* ⊆ S*S* = S*$, and likewise for $S*R$."
        }
        Family::SameClosure => {
            "If $R ⊆ S*$, then $R* ⊆ (S*)* = S*$. With $S ⊆ R*$ as well, the two stars are equal."
        }
    }
}

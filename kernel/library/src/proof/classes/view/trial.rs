//! What is said of a word that a student has chosen.

use deltahat_core::{Bound, Budget, Result, Verdict};
use deltahat_doc::{Doc, Equation, Text, code, math, text};
use deltahat_lang::Judgement;
use deltahat_proof::classes::{Defeat, Family, Finding, Pumping, variable};
use deltahat_proof::symbolic::{Blocks, Subject};

use super::letters::{Called, Letters};
use super::written::proof;

pub struct Trial<'t> {
    pub subject: &'t Subject,
    pub called: &'t Called,
    pub family: Family,
    /// The student's name for n.
    pub constant: &'t str,
    pub word: &'t Blocks,
}

impl Trial<'_> {
    fn letters(&self, word: &Blocks, budget: &Budget) -> Letters {
        let parts = if self.family == Family::Regular { 3 } else { 5 };
        let mut letters = Letters::new(self.subject, word, parts, Some(self.constant), budget);
        letters.name(variable::I, "it");
        letters
    }

    /// "every n", or "every n ≥ 3".
    fn every(&self, least: i64) -> Text {
        match least {
            1 => text!["every ", math(self.constant)],
            _ => text!["every ", math(format!("{} ≥ {least}", self.constant))],
        }
    }

    pub fn judgement(&self, finding: &Finding, budget: &Budget) -> Result<Judgement> {
        let letters = self.letters(self.word, budget);
        let word = letters.blocks(self.word);
        let name = &self.called.name;
        let n = math(self.constant);
        let mut evidence = Doc::new();
        let fault = match finding {
            Finding::Works(found) => {
                let evidence = proof(
                    self.subject,
                    self.called,
                    found,
                    Some(self.constant),
                    budget,
                )?;
                let reason = text!["The word ", word, " makes a proof."];
                return Ok(Judgement::new(Verdict::exact(true), reason).with_evidence(evidence));
            }
            Finding::Unknown => {
                evidence.paragraph(text![
                    "To see every split for one value, put a number for ",
                    &n,
                    ", as in ",
                    code("pumping_cases(L, 4, …)"),
                    "."
                ]);
                let reason = text![
                    "No proof with ",
                    word,
                    " was found, and no split that defeats it for all large ",
                    n,
                    "."
                ];
                let verdict = Verdict::unknown(Bound::Count(2, "searches"));
                return Ok(Judgement::new(verdict, reason).with_evidence(evidence));
            }
            Finding::TooShort(least) => text![
                "For ",
                self.every(*least),
                " it has fewer than ",
                n,
                " symbols, and the lemma says nothing of such a word."
            ],
            Finding::Outside {
                least,
                remainder,
                modulus,
            } => text![
                "For ",
                self.every(*least),
                match modulus {
                    1 => Text::default(),
                    _ => text![" with ", n, math(format!(" ≡ {remainder} (mod {modulus})"))],
                },
                " it is not in ",
                name,
                ", and the lemma speaks only of words that are."
            ],
            Finding::Defeated(defeat) => {
                evidence = self.defeat(&letters, defeat);
                "One of its splits can be pumped.".into()
            }
        };
        let reason = text!["The word ", word, " does not make a proof. ", fault];
        Ok(Judgement::new(Verdict::exact(false), reason).with_evidence(evidence))
    }

    fn defeat(&self, letters: &Letters, defeat: &Defeat) -> Doc {
        let i = letters.of(variable::I);
        let parts = letters.parts.iter().zip(&defeat.parts);
        let parts =
            parts.map(|(name, part)| text![math(format!("{name} = ")), letters.blocks(part)]);
        let mut doc = Doc::new();
        doc.paragraph(text![
            "The split is not yours to choose. For ",
            self.every(defeat.least),
            " the lemma allows ",
            Text::join(parts, ", "),
            ". Then"
        ]);
        doc.push(vec![Equation::new(
            letters.pumped(&i),
            "=",
            letters.blocks(&defeat.pumped),
        )]);
        doc.paragraph(text![
            "This is in ",
            &self.called.name,
            " for every ",
            math(format!("{i} ≥ 0")),
            ", so there is no contradiction."
        ]);
        doc
    }

    pub fn better_word(&self, proof: &Pumping, budget: &Budget) -> Doc {
        let letters = self.letters(&proof.word, budget);
        let mut word = letters.blocks(&proof.word);
        if proof.word.length().mentions(variable::PRIME) {
            let bound = format!("{} ≥ {} + 2", letters.of(variable::PRIME), self.constant);
            word.push(text![", for a prime ", math(bound)]);
        }
        Doc::of(text!["Try ", word, "."])
    }
}

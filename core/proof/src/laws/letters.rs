//! Deciding an inclusion between terms made with ∪, ·, * and reversal.
//!
//! Put a new letter for each variable, and another for its reversal. Putting languages back for the
//! letters commutes with these operations and leaves the real letters alone, so what holds of the
//! two regular languages holds of all. It does not commute with ∩, − or complement, so a part made
//! with any other operation gets a letter as a whole.

use deltahat_core::finite::{self, Nfa};
use deltahat_core::language::WordSet;
use deltahat_core::{Budget, Class, Language, Recorder, Result, Symbol, Word};

use super::term::{Constant, Operation, Term};

struct Lettering<'a> {
    constants: &'a [Constant],
    budget: &'a Budget,
    /// What each new letter stands for.
    parts: Vec<Term>,
    /// It starts each new letter, and is longer than any real one.
    prefix: String,
    /// What Σ* is taken for, if it is not to get a letter.
    everything: Option<Nfa>,
}

/// The parts that were read as letters, if that shows `left` to be within `right`.
pub(super) fn within(
    left: &Term,
    right: &Term,
    constants: &[Constant],
    budget: &Budget,
) -> Result<Option<Vec<Term>>> {
    let symbols = constants
        .iter()
        .flat_map(|one| one.language.alphabet().symbols());
    let longest = symbols.map(|symbol| symbol.as_str().len()).max();
    let mut lettering = Lettering {
        constants,
        budget,
        parts: Vec::new(),
        prefix: "#".repeat(longest.unwrap_or(0)),
        everything: None,
    };
    let smaller = lettering.automaton(left, false)?;
    // Each letter stands for a part of Σ*, so on the right Σ* may count as any string of letters.
    let letters = smaller
        .alphabet()
        .symbols()
        .iter()
        .map(|symbol| vec![symbol.clone()].into());
    let letters = words(letters, budget)?;
    lettering.everything = Some(finite::star(&letters, budget, &mut Recorder::off())?);
    let larger = lettering.automaton(right, false)?;
    let holds = finite::subset(&smaller, &larger, budget)?.proved() == Some(true);
    Ok(holds.then_some(lettering.parts))
}

fn words(words: impl IntoIterator<Item = Word>, budget: &Budget) -> Result<Nfa> {
    words.into_iter().collect::<WordSet>().to_nfa(budget)
}

impl Lettering<'_> {
    /// An automaton for `term`, or for its reversal.
    fn automaton(&mut self, term: &Term, is_reversed: bool) -> Result<Nfa> {
        let budget = self.budget;
        let off = &mut Recorder::off();
        let (operation, operands) = match term {
            Term::Empty => return words([], budget),
            Term::Epsilon => return words([Word::empty()], budget),
            Term::Everything => match &self.everything {
                Some(everything) => return Ok(everything.clone()),
                None => return self.letter(term, false),
            },
            Term::Symbols => return self.letter(term, false),
            Term::Constant(place) if self.constants[*place].language.class() == Class::Regular => {
                let nfa = self.constants[*place].language.to_nfa(budget)?;
                return if is_reversed {
                    finite::reverse(&nfa, budget, off)
                } else {
                    Ok(nfa)
                };
            }
            Term::Variable(_) | Term::Constant(_) => return self.letter(term, is_reversed),
            Term::Apply(operation, operands) => (*operation, operands),
        };
        let mut operand = |place: usize| self.automaton(&operands[place], is_reversed);
        match operation {
            Operation::Union => finite::union(&operand(0)?, &operand(1)?, budget, off),
            Operation::Concat => {
                let first = operand(0)?;
                let second = operand(1)?;
                match is_reversed {
                    true => finite::concat(&second, &first, budget, off),
                    false => finite::concat(&first, &second, budget, off),
                }
            }
            Operation::Star => finite::star(&operand(0)?, budget, off),
            Operation::Plus => finite::plus(&operand(0)?, budget, off),
            Operation::Power(times) => finite::power(&operand(0)?, times, budget, off),
            Operation::Reverse => self.automaton(&operands[0], !is_reversed),
            _ => self.letter(term, is_reversed),
        }
    }

    fn letter(&mut self, term: &Term, is_reversed: bool) -> Result<Nfa> {
        let part = match is_reversed {
            true => Operation::Reverse.of([term.clone()]),
            false => term.clone(),
        };
        let known = self.parts.iter().position(|known| *known == part);
        let place = known.unwrap_or(self.parts.len());
        if known.is_none() {
            self.parts.push(part);
        }
        let letter = Symbol::new(&format!("{}{place}", self.prefix));
        words([vec![letter].into()], self.budget)
    }
}

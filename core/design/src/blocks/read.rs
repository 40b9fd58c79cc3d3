//! Reads a description as blocks with a linear condition, if it is one.

use std::collections::BTreeMap;

use deltahat_core::arithmetic::{Atom, Formula, Term, Test, cases, simplest_cases};
use deltahat_core::language::Description;
use deltahat_core::language::description::syntax::{
    Cond, Form, Head, Item, Mentions, Num, Op, Relation, Variable,
};
use deltahat_core::{Alphabet, Budget, Result, Symbol, Word};

use super::case::{Block, Case, Unit, too_large};
use super::outcomes::{
    MOST_OUTCOMES, Outcomes, Read, Stop, always, apply, congruence, test, under, whichever,
};
use super::runs::runs;

/// A constant becomes that many symbols in a rule, or that many states.
const LARGEST_CONSTANT: i64 = 200;

/// The cases whose words together make up `description`, if it is a block language.
pub fn read(description: &Description, budget: &Budget) -> Result<Option<Vec<Case>>> {
    read_with(description, budget, |formula| {
        refuse_large_constants(formula)?;
        simplest_cases(formula, budget)
    })
}

/// As [`read`], for cases that nobody will see: they are not simplified, and the constants in their
/// conditions may be large.
pub fn read_unsimplified(description: &Description, budget: &Budget) -> Result<Option<Vec<Case>>> {
    read_with(description, budget, |formula| cases(formula, budget))
}

fn read_with(
    description: &Description,
    budget: &Budget,
    cases_of: impl Fn(&Formula) -> Result<Vec<Vec<Atom>>>,
) -> Result<Option<Vec<Case>>> {
    let form = description.form();
    let mut heads = Vec::new();
    for head in &form.heads {
        let mut reader = Reader {
            form,
            budget,
            names: Vec::new(),
            numbers: BTreeMap::new(),
            words: BTreeMap::new(),
            required: Vec::new(),
        };
        match reader.head(head) {
            Ok(blocks) => heads.push((blocks, reader)),
            Err(Stop::NotBlocks) => return Ok(None),
            Err(Stop::Failed(error)) => return Err(error),
        }
    }
    let mut cases = Vec::new();
    for (blocks, reader) in heads {
        for atoms in cases_of(&Formula::All(reader.required))? {
            cases.push(Case {
                blocks: blocks.clone(),
                atoms,
                names: reader.names.clone(),
            });
        }
    }
    Ok(Some(cases))
}

fn refuse_large_constants(formula: &Formula) -> Result<()> {
    match formula {
        Formula::All(parts) | Formula::Any(parts) => {
            parts.iter().try_for_each(refuse_large_constants)
        }
        Formula::Not(inner) | Formula::Exists(_, inner) => refuse_large_constants(inner),
        Formula::Atom(Atom { term, test }) => {
            let coefficients = term.parts().map(|(_, coefficient)| coefficient);
            let mut numbers = coefficients.chain([term.constant()]).chain(test.modulus());
            // `n > 200` is stored with 201.
            match numbers.any(|number| number.abs() > LARGEST_CONSTANT + 1) {
                true => Err(too_large().with_hint(format!(
                    "the constants of a block language can be at most {LARGEST_CONSTANT}"
                ))),
                false => Ok(()),
            }
        }
    }
}

/// Variables are numbered as they are met, so those of earlier blocks come first.
struct Reader<'a> {
    form: &'a Form,
    budget: &'a Budget,
    names: Vec<Option<String>>,
    numbers: BTreeMap<usize, Term>,
    words: BTreeMap<usize, Vec<Block>>,
    required: Vec<Formula>,
}

impl Reader<'_> {
    fn head(&mut self, head: &Head) -> Read<Vec<Block>> {
        let used = head.pattern.iter().filter_map(|item| match item {
            Item::Variable { index, .. } => Some(index),
            _ => None,
        });
        let used: Vec<_> = used.collect();
        if (1..used.len()).any(|at| used[..at].contains(&used[at])) {
            return Err(Stop::NotBlocks);
        }
        let blocks = joined(self.blocks(&head.pattern)?)?;
        for condition in self.form.conditions(head) {
            let formula = self.condition(condition)?;
            self.required.push(formula);
        }
        for block in &blocks {
            self.required
                .push(test(block.exponent.clone(), Test::NotNegative));
        }
        Ok(blocks)
    }

    fn fresh(&mut self, name: &str) -> Term {
        self.names
            .push(Some(name.to_owned()).filter(|name| !name.is_empty()));
        Term::variable(self.names.len() - 1)
    }

    fn blocks(&mut self, pattern: &[Item]) -> Read<Vec<Block>> {
        let mut blocks = Vec::new();
        for item in pattern {
            match item {
                Item::Letters(letters) => blocks.push(fixed(self.form.word(letters))?),
                Item::Variable {
                    index,
                    reversed: false,
                } => blocks.extend(self.word(*index)?),
                Item::Variable {
                    index,
                    reversed: true,
                } => {
                    blocks.extend(self.word(*index)?.into_iter().rev());
                }
                Item::Repeat(body, count) => blocks.extend(self.repeat(body, count)?),
                Item::At(..) => return Err(Stop::NotBlocks),
            }
        }
        Ok(blocks)
    }

    fn repeat(&mut self, body: &[Item], count: &Num) -> Read<Vec<Block>> {
        // A repeated word variable is the same word each time, which blocks cannot say.
        if body
            .variables()
            .iter()
            .any(|variable| matches!(variable, Variable::Word(_)))
        {
            return Err(Stop::NotBlocks);
        }
        let body = joined(self.blocks(body)?)?;
        let count = self.exponent(count)?;
        if count.is_constant() {
            if count.constant() > LARGEST_CONSTANT {
                return Err(too_large().into());
            }
            let length = body
                .iter()
                .map(|block| block.unit.positions().len())
                .sum::<usize>();
            let copies = usize::try_from(count.constant()).map_err(|_| Stop::NotBlocks)?;
            if length * copies > 2 * LARGEST_CONSTANT as usize {
                return Err(too_large().into());
            }
            return Ok(vec![body; copies].concat());
        }
        match &body[..] {
            [] => Ok(Vec::new()),
            [
                Block {
                    unit: Unit::Fixed(word),
                    ..
                },
            ] => {
                let root = root(word);
                let exponent = count.times((word.len() / root.len()) as i64)?;
                Ok(vec![Block {
                    unit: Unit::Repeated(root),
                    exponent,
                }])
            }
            _ => Err(Stop::NotBlocks),
        }
    }

    fn exponent(&mut self, count: &Num) -> Read<Term> {
        let outcomes = self.number(count)?;
        if let [(_, term)] = &outcomes[..] {
            return Ok(term.clone());
        }
        let exponent = self.fresh("");
        let equals = |term: Term| Ok(test(term.minus(&exponent)?, Test::Zero));
        self.required.push(whichever(outcomes, equals)?);
        Ok(exponent)
    }

    /// The blocks that a word variable stands for.
    fn word(&mut self, index: usize) -> Read<Vec<Block>> {
        if let Some(blocks) = self.words.get(&index) {
            return Ok(blocks.clone());
        }
        let form = self.form;
        let variable = &form.words[index];
        let mut blocks = Vec::new();
        if let Some(within) = variable.within {
            let language = form.languages[within].language.as_ref();
            for (symbol, least) in runs(language, self.budget)?.ok_or(Stop::NotBlocks)? {
                let exponent = self.fresh("");
                self.required
                    .push(test(exponent.shifted(-(least as i64))?, Test::NotNegative));
                // The variable may range over fewer symbols than the language has.
                if !form.word(&variable.letters).contains(&symbol) {
                    self.required.push(test(exponent.clone(), Test::Zero));
                }
                blocks.push(Block {
                    unit: Unit::Repeated(vec![symbol].into()),
                    exponent,
                });
            }
        } else {
            let letters = form.word(&variable.letters);
            let unit = match letters.len() {
                0 => return Err(Stop::NotBlocks),
                1 => Unit::Repeated(letters),
                _ => Unit::Free(letters.iter().cloned().collect::<Alphabet>()),
            };
            let exponent = self.fresh(&format!("|{}|", variable.name));
            blocks.push(Block { unit, exponent });
        }
        self.words.insert(index, blocks.clone());
        Ok(blocks)
    }

    fn condition(&mut self, condition: &Cond) -> Read<Formula> {
        self.budget.tick()?;
        match condition {
            Cond::All(parts) => Ok(Formula::All(self.conditions(parts)?)),
            Cond::Any(parts) => Ok(Formula::Any(self.conditions(parts)?)),
            Cond::Not(inner) => Ok(self.condition(inner)?.negated()),
            Cond::Compare(left, relation, right) => self.comparison(left, *relation, right),
            // What a variable ranges over is already in its blocks.
            Cond::Over(word, letters)
                if self
                    .form
                    .letters_of(word)
                    .iter()
                    .all(|letter| letters.contains(letter)) =>
            {
                Ok(Formula::All(Vec::new()))
            }
            Cond::Member(word, language) => match word[..] {
                [
                    Item::Variable {
                        index,
                        reversed: false,
                    },
                ] if self.form.words[index].within == Some(*language) => {
                    self.word(index)?;
                    Ok(Formula::All(Vec::new()))
                }
                _ => Err(Stop::NotBlocks),
            },
            _ => Err(Stop::NotBlocks),
        }
    }

    fn conditions(&mut self, parts: &[Cond]) -> Read<Vec<Formula>> {
        parts.iter().map(|part| self.condition(part)).collect()
    }

    fn comparison(&mut self, left: &Num, relation: Relation, right: &Num) -> Read<Formula> {
        if relation.less == relation.greater
            && relation.less != relation.equal
            && let Some((difference, modulus)) = congruence(left, right).or(congruence(right, left))
        {
            let kind = match relation.equal {
                true => Test::Multiple(modulus),
                false => Test::NotMultiple(modulus),
            };
            return Ok(whichever(self.number(&difference)?, |term| {
                Ok(test(term, kind))
            })?);
        }
        let difference = self.number(&Num::binary(Op::Subtract, left.clone(), right.clone()))?;
        let strictness = if relation.equal { 0 } else { -1 };
        Ok(whichever(difference, |term| {
            Ok(match (relation.less, relation.equal, relation.greater) {
                (true, true, true) => Formula::All(Vec::new()),
                (false, false, false) => Formula::Any(Vec::new()),
                (false, true, false) => test(term, Test::Zero),
                (true, false, true) => test(term, Test::NotZero),
                (false, _, true) => test(term.shifted(strictness)?, Test::NotNegative),
                (true, _, false) => test(term.times(-1)?.shifted(strictness)?, Test::NotNegative),
            })
        })?)
    }

    fn number(&mut self, number: &Num) -> Read<Outcomes> {
        self.budget.tick()?;
        match number {
            Num::Constant(constant) => Ok(always(Term::number(*constant)?)),
            Num::Variable(index) => {
                if !self.numbers.contains_key(index) {
                    let variable = self.fresh(&self.form.numbers[*index]);
                    self.numbers.insert(*index, variable);
                }
                Ok(always(self.numbers[index].clone()))
            }
            Num::Binary(op, left, right) => {
                let lefts = self.number(left)?;
                let rights = self.number(right)?;
                let mut outcomes = Vec::new();
                for (if_left, left) in &lefts {
                    for (if_right, right) in &rights {
                        let both = [if_left.clone(), if_right.clone()];
                        outcomes.extend(under(&both, apply(*op, left, right)?));
                    }
                }
                if outcomes.len() > MOST_OUTCOMES {
                    return Err(too_large().into());
                }
                Ok(outcomes)
            }
            Num::Abs(inner) => {
                let mut outcomes = Vec::new();
                for (guard, term) in self.number(inner)? {
                    outcomes.extend(under(&[guard], apply(Op::Max, &term, &term.times(-1)?)?));
                }
                Ok(outcomes)
            }
            Num::Length(word) => self.count(word, None),
            Num::Count(word, part) => match &part[..] {
                [Item::Letters(letters)] if letters.len() == 1 => {
                    self.count(word, self.form.word(letters).first())
                }
                _ => Err(Stop::NotBlocks),
            },
            _ => Err(Stop::NotBlocks),
        }
    }

    /// How many symbols of `word` are `wanted`, or how many it has in all.
    fn count(&mut self, word: &[Item], wanted: Option<&Symbol>) -> Read<Outcomes> {
        let is_wanted = |symbol: &Symbol| wanted.is_none_or(|wanted| wanted == symbol);
        let mut sum = Term::default();
        for block in self.blocks(word)? {
            for choices in block.unit.positions() {
                if choices.iter().all(is_wanted) {
                    sum = sum.plus(&block.exponent)?;
                } else if choices.iter().any(is_wanted) {
                    return Err(Stop::NotBlocks);
                }
            }
        }
        Ok(always(sum))
    }
}

fn fixed(word: Word) -> Result<Block> {
    Ok(Block {
        unit: Unit::Fixed(word),
        exponent: Term::number(1)?,
    })
}

/// The shortest word of which `word` is a power.
fn root(word: &[Symbol]) -> Word {
    let repeats = |length: &usize| word.chunks(*length).all(|part| part == &word[..*length]);
    let length = (1..word.len()).find(repeats).unwrap_or(word.len());
    word[..length].into()
}

/// Joins neighbours that are really one block, as in `a^n a a^m`.
fn joined(blocks: Vec<Block>) -> Result<Vec<Block>> {
    let mut done: Vec<Block> = Vec::new();
    let mut between: Vec<Symbol> = Vec::new();
    for mut block in blocks {
        if let Unit::Fixed(word) = &block.unit {
            between.extend(word.iter().cloned());
            if let Some(Block {
                unit: Unit::Repeated(root),
                exponent,
            }) = done.last_mut()
            {
                while between.starts_with(root) {
                    between.drain(..root.len());
                    *exponent = exponent.shifted(1)?;
                }
            }
            continue;
        }
        if let Unit::Repeated(root) = &block.unit {
            while between.ends_with(root) {
                between.truncate(between.len() - root.len());
                block.exponent = block.exponent.shifted(1)?;
            }
        }
        if !between.is_empty() {
            done.push(fixed(std::mem::take(&mut between).into())?);
        }
        match done.last_mut() {
            Some(last) if last.unit == block.unit => {
                last.exponent = last.exponent.plus(&block.exponent)?;
            }
            _ => done.push(block),
        }
    }
    if !between.is_empty() {
        done.push(fixed(between.into())?);
    }
    Ok(done)
}

//! The values that the variables of a claim are tried on, at each stage of the search.

use deltahat_core::language::first_words;
use deltahat_core::regex::{Regex, Term};
use deltahat_core::{Alphabet, Class, Result, Word};
use deltahat_lang::claim::{Restriction, Sort};
use deltahat_lang::{Call, Set, Value};
use deltahat_proof::laws::candidates::{Pool, expressions, finite_sets};
use deltahat_proof::laws::{Sample, Sampler};

use super::setting::{Setting, new_symbols};
use crate::language::kinds::LANGUAGE;

const MOST_EXPRESSIONS: usize = 600;
const MOST_WORDS: usize = 300;
/// Numbers go this far, or less far beside languages, since they may be exponents.
const GREATEST_NUMBER: usize = 200;
const GREATEST_EXPONENT: usize = 6;
const WORDS_OF_EACH_CONSTANT: usize = 4;

/// Languages that are not regular, each with whether it is context-free.
const NOT_REGULAR: [(&str, bool); 6] = [
    ("a^n b^n | n >= 0", true),
    ("a^i b^j | i != j", true),
    ("a^n b^n a^m | n >= 1, m >= 1", true),
    ("a^m b^n a^n | n >= 1, m >= 1", true),
    ("a^(n^2) | n >= 0", false),
    ("a^n b^n a^n | n >= 1", false),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    Finite,
    /// Some variable is an infinite regular language.
    Regular,
    /// Some variable is a language of the claim, or a word of one.
    Constants,
    /// Some variable is not regular.
    NotRegular,
    /// Each variable is one word of this length, and no two words share a symbol. This refutes any
    /// false law of ∪, ·, * and reversal.
    Distinct(usize),
}

#[derive(Clone)]
enum Content {
    Words(Vec<Word>),
    Expression(Term),
    Given(Value),
}

#[derive(Clone)]
pub struct Choice {
    content: Content,
    pub sample: Option<Sample>,
    /// Whether it is one of those that its stage adds.
    pub is_new: bool,
}

impl Choice {
    fn given(value: Value) -> Self {
        Self {
            content: Content::Given(value),
            sample: None,
            is_new: false,
        }
    }

    fn marked_new(self) -> Self {
        Self {
            is_new: true,
            ..self
        }
    }

    pub fn value(&self, alphabet: &Alphabet) -> Value {
        match &self.content {
            Content::Words(words) => Value::Set(Set::over(alphabet, words.clone(), Value::from)),
            Content::Expression(term) => Value::new(Regex::new(term.clone(), alphabet.clone())),
            Content::Given(value) => value.clone(),
        }
    }

    fn suits(&self, restriction: Restriction) -> bool {
        match &self.content {
            Content::Words(words) => {
                !(restriction.is_infinite || restriction.is_nonempty && words.is_empty())
            }
            Content::Expression(_) | Content::Given(_) => restriction.sort != Sort::Finite,
        }
    }
}

pub struct Chooser<'a, 'b, 'c> {
    pub call: &'a Call<'b, 'c>,
    pub setting: &'a Setting<'a>,
    pub alphabet: &'a Alphabet,
    pub sampler: &'a Sampler,
}

impl Chooser<'_, '_, '_> {
    /// The choices for each variable, with about `most_sets` finite languages among them.
    pub fn pools(&self, stage: Stage, most_sets: usize) -> Result<Vec<Pool<Choice>>> {
        let languages = self.languages(stage, most_sets)?;
        let variables = &self.setting.claim.variables;
        let mut pools = Vec::new();
        for (place, variable) in variables.iter().enumerate() {
            let restriction = variable.restriction;
            let suitable = |level: &Vec<Choice>| {
                level
                    .iter()
                    .filter(|choice| choice.suits(restriction))
                    .cloned()
                    .collect()
            };
            pools.push(
                match (&self.setting.members[place], restriction.sort, stage) {
                    (Some(members), ..) => {
                        // Of an infinite language's words, the shorter come first.
                        let width = if members.is_all { usize::MAX } else { 4 };
                        let level =
                            |values: &[Value]| values.iter().cloned().map(Choice::given).collect();
                        members.values.chunks(width).map(level).collect()
                    }
                    (None, Sort::Number, _) => self.numbers(),
                    (None, _, Stage::Distinct(len)) => self.distinct(place, len, restriction),
                    (None, Sort::Word, _) => self.words(stage, restriction)?,
                    (None, ..) => {
                        let mut pool: Pool<Choice> = languages.iter().map(suitable).collect();
                        pool[1].extend(self.special(stage, restriction)?);
                        pool
                    }
                },
            );
        }
        Ok(pools)
    }

    fn set(&self, words: Vec<Word>) -> Choice {
        let sample = words
            .iter()
            .fold(0, |sample, word| sample | self.sampler.word(word));
        Choice {
            content: Content::Words(words),
            sample: Some(sample),
            is_new: false,
        }
    }

    fn word(&self, word: Word) -> Choice {
        Choice {
            sample: Some(self.sampler.word(&word)),
            ..Choice::given(word.into())
        }
    }

    fn languages(&self, stage: Stage, most_sets: usize) -> Result<Pool<Choice>> {
        let budget = self.call.budget();
        let sets = finite_sets(self.alphabet, most_sets, budget)?;
        let level = |sets: Vec<Vec<Word>>| sets.into_iter().map(|set| self.set(set)).collect();
        let mut pool: Pool<Choice> = sets.into_iter().map(level).collect();
        let most = match stage {
            Stage::Regular => MOST_EXPRESSIONS.min(4 * most_sets),
            Stage::NotRegular => 20,
            _ => return Ok(pool),
        };
        let found = expressions(self.alphabet, self.sampler, most, budget)?;
        pool.resize(pool.len().max(found.len()), Vec::new());
        for (level, expressions) in pool.iter_mut().zip(found) {
            level.extend(expressions.into_iter().map(|expression| Choice {
                content: Content::Expression(expression.term),
                sample: Some(expression.sample),
                is_new: stage == Stage::Regular,
            }));
        }
        Ok(pool)
    }

    /// What `stage` adds for a variable that is a language.
    fn special(&self, stage: Stage, restriction: Restriction) -> Result<Vec<Choice>> {
        let mut choices = Vec::new();
        let is_unrestricted = !restriction.is_nonempty && !restriction.is_infinite;
        if stage == Stage::Constants {
            choices.extend(
                self.words_of_constants()?
                    .into_iter()
                    .map(|word| self.set(vec![word])),
            );
            for constant in self.setting.constants.iter().filter(|_| is_unrestricted) {
                if matches!(constant, Value::Object(_)) && constant.class() == Some(Class::Regular)
                {
                    choices.push(Choice::given(constant.clone()));
                }
            }
            choices.retain(|choice| self.is_over_alphabet(choice));
        }
        if stage == Stage::NotRegular {
            for (description, is_context_free) in NOT_REGULAR {
                let sort = restriction.sort;
                if sort == Sort::Language || sort == Sort::ContextFree && is_context_free {
                    choices.push(Choice::given(self.call.define(
                        &LANGUAGE,
                        None,
                        description,
                    )?));
                }
            }
            choices.retain(|choice| self.is_over_alphabet(choice));
        }
        choices.retain(|choice| choice.suits(restriction));
        Ok(choices.into_iter().map(Choice::marked_new).collect())
    }

    fn is_over_alphabet(&self, choice: &Choice) -> bool {
        let language = choice.value(self.alphabet).language(self.alphabet);
        language.is_ok_and(|language| language.alphabet().union(self.alphabet) == *self.alphabet)
    }

    fn words_of_constants(&self) -> Result<Vec<Word>> {
        let mut words = Vec::new();
        for constant in &self.setting.constants {
            if constant.is_language_of(Class::ContextFree) {
                let language = constant.language(&self.setting.symbols)?;
                words.extend(
                    first_words(
                        language.as_ref(),
                        WORDS_OF_EACH_CONSTANT,
                        self.call.budget(),
                    )?
                    .0,
                );
            }
        }
        words.retain(|word| self.alphabet.encode(word).is_ok());
        words.sort();
        words.dedup();
        Ok(words)
    }

    fn words(&self, stage: Stage, restriction: Restriction) -> Result<Pool<Choice>> {
        const LONGEST: usize = 20;
        let mut pool: Pool<Choice> = vec![Vec::new(); LONGEST + 1];
        let is_allowed = |word: &Word| !(restriction.is_nonempty && word.is_empty());
        for word in self
            .alphabet
            .words(LONGEST)
            .take(MOST_WORDS)
            .filter(is_allowed)
        {
            pool[word.len()].push(self.word(word));
        }
        if stage == Stage::Constants {
            let own = self.words_of_constants()?.into_iter().filter(is_allowed);
            pool[1].extend(own.map(|word| self.word(word).marked_new()));
        }
        Ok(pool)
    }

    fn numbers(&self) -> Pool<Choice> {
        let mut places = 0..self.setting.claim.variables.len();
        let greatest = match places.any(|place| self.setting.is_language(place)) {
            true => GREATEST_EXPONENT,
            false => GREATEST_NUMBER,
        };
        (0..=greatest)
            .map(|number| vec![Choice::given(number.into())])
            .collect()
    }

    fn distinct(&self, place: usize, len: usize, restriction: Restriction) -> Pool<Choice> {
        let symbols = new_symbols(&self.setting.symbols, (place + 1) * len);
        let word = Word::from(&symbols[place * len..]);
        let choice = match restriction.sort {
            _ if restriction.is_infinite => return Vec::new(),
            Sort::Word => self.word(word),
            _ => self.set(vec![word]),
        };
        vec![vec![choice.marked_new()]]
    }
}

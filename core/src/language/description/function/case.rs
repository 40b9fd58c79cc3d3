//! One `{ input -> output | condition }`.

use std::sync::Arc;

use super::disguise::{
    ARROW, NUMERAL, REPLACE_FROM, REPLACE_TO, Replacements, STAND_INS, disguise,
};
use crate::language::description::Description;
use crate::language::description::evaluate::{Scope, Spelling};
use crate::language::description::parser::{self, Resolver};
use crate::language::description::range::Range;
use crate::language::description::search::{Fit, Search};
use crate::language::description::syntax::{
    Cond, Form, Item, Letter, Mentions, Num, Pattern, Relation, Variable, WordTest, WordVariable,
};
use crate::{Budget, Error, Limit, Parsed, Result, Symbol, Word};

/// A part of an output.
#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Spelled(Pattern, Replacements),
    /// The number in binary, without leading zeros.
    Numeral(Num),
}

/// A `bin(…)` in the input, which the pattern holds as a word variable.
#[derive(Clone, Debug)]
pub struct Numeral {
    pub word: usize,
    pub value: Num,
}

/// One rule of a [`Function`](super::Function).
pub struct Case {
    pub(super) body: String,
    pub(super) line: String,
    /// Its form has the variables that `output` names.
    pub(crate) domain: Arc<Description>,
    /// What it writes.
    pub output: Vec<Piece>,
    /// The binary numbers in the input.
    pub numerals: Vec<Numeral>,
}

impl Case {
    pub(super) fn parse(body: &str, resolve: Resolver, budget: &Budget) -> Result<Parsed<Self>> {
        let disguise = disguise(body)?;
        let parsed = parser::parse(&disguise.text, resolve, budget).map_err(|mut error| {
            error.message = error.message.replace(ARROW, "->").replace(NUMERAL, "bin");
            error.message = error.message.replace([REPLACE_FROM, REPLACE_TO], "replace");
            error
        })?;
        let mut form = parsed.value.0;
        let whole = disguise.input.start..disguise.output.end;
        let graph = std::mem::take(&mut form.heads[0].pattern);
        let sides = split_at(&graph, stand_in(&mut form, ARROW));
        let ([input, output], [_]) = (&sides[..], &form.heads[..]) else {
            let error = Error::new("a function has one pattern on each side of its arrow");
            return Err(error
                .at(whole)
                .with_hint("a comma that is a symbol is written ','"));
        };
        let output = pieces(&mut form, output, disguise.replacements);
        let numerals = set_input(&mut form, input);
        check_output(&mut form, &output).map_err(|error| error.at(whole))?;
        let typed = body[disguise.input].trim();
        typed.clone_into(&mut form.heads[0].text);
        let condition = &body[disguise.output.end..];
        let domain = format!("{typed} {condition}");
        // The parser took its alphabet from both sides of the arrow.
        form.alphabet = form.alphabet_of_heads();
        let domain = Description::of_form(&domain, one_line(&domain), form, budget)?;
        let case = Self {
            body: body.to_owned(),
            line: one_line(body),
            domain: Arc::new(domain),
            output,
            numerals,
        };
        Ok(Parsed {
            value: case,
            warnings: parsed.warnings,
        })
    }

    /// The text between its braces.
    pub fn body(&self) -> &str {
        &self.body
    }

    /// The same on one line.
    pub fn line(&self) -> &str {
        &self.line
    }

    /// The inputs that it applies to.
    pub fn domain(&self) -> &Arc<Description> {
        &self.domain
    }

    /// The symbols that an output may hold.
    pub(super) fn output_symbols(&self) -> Vec<Symbol> {
        let form = &self.domain.form;
        let of_piece = |piece: &Piece| match piece {
            Piece::Spelled(pattern, rules) => {
                replaced(&form.word(&form.letters_of(pattern)), rules)
            }
            Piece::Numeral(_) => Word::of_chars("01"),
        };
        self.output
            .iter()
            .flat_map(|piece| of_piece(piece).to_vec())
            .collect()
    }

    /// The outputs for `input`. The search ends once it has two.
    pub(super) fn outputs(&self, input: &Word, budget: &Budget) -> Result<Vec<Word>> {
        let form = &self.domain.form;
        let head = &form.heads[0];
        let mut outputs = Vec::new();
        let Some(letters) = form.letters(input) else {
            return Ok(outputs);
        };
        // Each reading that is found is ruled out, and the search is made again.
        let mut ruled_out = Vec::new();
        while outputs.len() < 2 {
            budget.check(Limit::Search, ruled_out.len().saturating_pow(2))?;
            let mut conditions = form.conditions(head);
            conditions.extend(&ruled_out);
            let (output, differs) = match Search::new(form, conditions, budget)
                .fit(&head.pattern, &letters)?
            {
                Fit::Yes(scope) => self.write(*scope)?,
                Fit::No => break,
                Fit::Unknown => {
                    let error = Error::new(format!("the output for {input} cannot be worked out"));
                    return Err(error.with_hint("write it in terms of the input's variables"));
                }
            };
            if !outputs.contains(&output) {
                outputs.push(output);
            }
            ruled_out.push(differs);
        }
        Ok(outputs)
    }

    /// The output for some values of the variables, and the condition that a piece of it differs.
    fn write(&self, mut scope: Scope) -> Result<(Word, Cond)> {
        let too_long = scope.budget.exceeded(Limit::WordLength);
        for range in &mut scope.numbers {
            *range = Range::point(range.low);
        }
        let mut output = Vec::new();
        let mut same = Vec::new();
        for piece in &self.output {
            match piece {
                Piece::Spelled(pattern, rules) => {
                    let Spelling::Known(letters) = scope.spell(pattern)? else {
                        return Err(too_long);
                    };
                    output.extend_from_slice(&replaced(&scope.form.word(&letters), rules));
                    same.extend(same_spelling(pattern, &scope)?);
                }
                Piece::Numeral(number) => {
                    let value = scope.exact(number)?.ok_or_else(|| too_long.clone())?;
                    output.extend_from_slice(&Word::of_chars(&value.to_str_radix(2)));
                    same.extend(same_values(&number.variables(), &scope));
                }
            }
            scope.budget.check(Limit::WordLength, output.len())?;
        }
        Ok((output.into(), Cond::Not(Box::new(Cond::All(same)))))
    }
}

/// That `pattern` spells what it does in `scope`.
fn same_spelling(pattern: &[Item], scope: &Scope) -> Result<Vec<Cond>> {
    let mut same = Vec::new();
    for item in pattern {
        match item {
            Item::Repeat(body, count) => {
                let value = scope.range(count)?.low as i64;
                same.push(count.clone().compared(Relation::EQUAL, value));
                same.extend(same_spelling(body, scope)?);
            }
            _ => same.extend(same_values(&std::slice::from_ref(item).variables(), scope)),
        }
    }
    Ok(same)
}

/// That each of `variables` has the value that it has in `scope`.
fn same_values(variables: &[Variable], scope: &Scope) -> Vec<Cond> {
    let same = |variable: &Variable| match *variable {
        Variable::Number(index) => {
            Num::Variable(index).compared(Relation::EQUAL, scope.numbers[index].low as i64)
        }
        Variable::Word(index) => {
            let value = Item::Letters(scope.words[index].clone().unwrap_or_default());
            Cond::Words(WordTest::Equals, vec![forwards(index)], vec![value])
        }
    };
    variables.iter().map(same).collect()
}

fn forwards(index: usize) -> Item {
    Item::Variable {
        index,
        reversed: false,
    }
}

pub fn replaced(word: &[Symbol], rules: &Replacements) -> Word {
    let image = |symbol: &Symbol| match rules.iter().find(|(from, _)| from == symbol) {
        Some((_, to)) => to.to_vec(),
        None => vec![symbol.clone()],
    };
    word.iter().flat_map(image).collect()
}

fn one_line(text: &str) -> String {
    let code = text
        .lines()
        .map(|line| line.split(" //").next().unwrap_or(line));
    let words: Vec<&str> = code.flat_map(str::split_whitespace).collect();
    words.join(" ")
}

/// The letter for `sign`, which is added if it is new.
fn stand_in(form: &mut Form, sign: char) -> Letter {
    let symbol = Symbol::from(sign);
    let known = form.symbols.iter().position(|known| *known == symbol);
    known.unwrap_or_else(|| {
        form.symbols.push(symbol);
        form.symbols.len() - 1
    }) as Letter
}

/// The stretches of `pattern` between the uses of `separator` outside repetitions.
fn split_at(pattern: &[Item], separator: Letter) -> Vec<Pattern> {
    let mut stretches = Vec::new();
    let mut current = Pattern::new();
    for item in pattern {
        let Item::Letters(letters) = item else {
            current.push(item.clone());
            continue;
        };
        for (index, run) in letters.split(|&letter| letter == separator).enumerate() {
            if index > 0 {
                stretches.push(std::mem::take(&mut current));
            }
            if !run.is_empty() {
                current.push(Item::Letters(run.to_vec()));
            }
        }
    }
    stretches.push(current);
    stretches
}

/// The number in `bin(…)`, if `item` is one.
fn numeral_value(item: &Item, numeral: Letter) -> Option<&Num> {
    match item {
        Item::Repeat(body, value) if *body == [Item::Letters(vec![numeral])] => Some(value),
        _ => None,
    }
}

fn pieces(form: &mut Form, output: &[Item], replacements: Vec<Replacements>) -> Vec<Piece> {
    let numeral = stand_in(form, NUMERAL);
    let close = stand_in(form, REPLACE_TO);
    let mut replacements = replacements.into_iter();
    let mut pieces = Vec::new();
    for stretch in split_at(output, stand_in(form, REPLACE_FROM)) {
        let mut parts = split_at(&stretch, close);
        let plain = parts.pop().unwrap_or_default();
        for inside in parts {
            pieces.push(Piece::Spelled(
                inside,
                replacements.next().unwrap_or_default(),
            ));
        }
        pieces.extend(
            plain
                .into_iter()
                .map(|item| match numeral_value(&item, numeral) {
                    Some(value) => Piece::Numeral(value.clone()),
                    None => Piece::Spelled(vec![item], Replacements::new()),
                }),
        );
    }
    pieces
}

/// Makes `input` the pattern of `form`, with a word variable for each `bin(…)`.
fn set_input(form: &mut Form, input: &[Item]) -> Vec<Numeral> {
    let numeral = stand_in(form, NUMERAL);
    let mut numerals = Vec::new();
    for item in input {
        let Some(value) = numeral_value(item, numeral) else {
            form.heads[0].pattern.push(item.clone());
            continue;
        };
        let zero = stand_in(form, '0');
        let one = stand_in(form, '1');
        let word = form.words.len();
        form.words.push(WordVariable {
            name: "the numeral".into(),
            letters: vec![zero, one],
            within: None,
        });
        let digits = vec![forwards(word)];
        let has_no_leading_zero = Cond::Any(vec![
            Num::Length(digits.clone()).compared(Relation::EQUAL, 1),
            Cond::Words(
                WordTest::Starts,
                digits.clone(),
                vec![Item::Letters(vec![one])],
            ),
        ]);
        let has_value = Cond::Compare(Num::Value(digits, 2), Relation::EQUAL, value.clone());
        form.heads[0]
            .guards
            .extend([has_no_leading_zero, has_value]);
        form.heads[0].pattern.push(forwards(word));
        numerals.push(Numeral {
            word,
            value: value.clone(),
        });
    }
    numerals
}

/// Refuses a `bin` inside a repetition, and a word in the output that the input does not give.
fn check_output(form: &mut Form, output: &[Piece]) -> Result<()> {
    let stand_ins = STAND_INS.map(|sign| stand_in(form, sign));
    for word in &mut form.words {
        word.letters.retain(|letter| !stand_ins.contains(letter));
    }
    let input = &form.heads[0].pattern;
    let mut letters = form.letters_of(input);
    let mut used = Vec::new();
    for piece in output {
        match piece {
            Piece::Spelled(pattern, _) => {
                letters.extend(form.letters_of(pattern));
                pattern.mention(&mut used);
            }
            Piece::Numeral(number) => number.mention(&mut used),
        }
    }
    if letters.iter().any(|letter| stand_ins.contains(letter)) {
        return Err(Error::new(
            "`bin` cannot be repeated, or stand inside `replace`",
        ));
    }
    let mut given = input.variables();
    let mut required = Vec::new();
    for (_, clause) in &form.clauses {
        clause.conjuncts(&mut required);
    }
    for condition in required {
        if let Cond::Words(WordTest::Equals, ..) = condition {
            condition.mention(&mut given);
        }
    }
    match used
        .iter()
        .find(|variable| matches!(variable, Variable::Word(_)) && !given.contains(variable))
    {
        Some(Variable::Word(index)) => {
            let name = &form.words[*index].name;
            Err(Error::new(format!(
                "the output uses {name}, which the input does not give"
            )))
        }
        _ => Ok(()),
    }
}

//! Conditions. From the loosest: the comma, `if … then`, `or`, `and`, `not`, comparisons.

use super::cursor::{group_end, name};
use super::state::Parser;
use crate::language::description::syntax::{Cond, Num, Op, Pattern, Relation, WordTest};
use crate::{Error, Result, Warning};

/// Conditions that must all hold, each with its text.
type Clauses = Vec<(String, Cond)>;
type Property = fn(Num) -> Cond;

enum Operand {
    Number(Num),
    Word(Pattern),
}

/// A spelling that begins another comes after it.
const RELATIONS: &[(&[&str], Relation)] = &[
    (&["!=", "≠", "<>", "≢"], Relation::UNEQUAL),
    (&["<=", "≤"], Relation::AT_MOST),
    (&[">=", "≥"], Relation::AT_LEAST),
    (&["==", "=", "≡"], Relation::EQUAL),
    (&["<"], Relation::LESS),
    (&[">"], Relation::GREATER),
];

const WORD_TESTS: &[(&[&str], WordTest)] = &[
    (&["contains"], WordTest::Contains),
    (&["starts", "starts_with", "startswith"], WordTest::Starts),
    (&["ends", "ends_with", "endswith"], WordTest::Ends),
];

fn joined(clauses: Clauses) -> Cond {
    Cond::All(clauses.into_iter().map(|(_, cond)| cond).collect())
}

impl Parser<'_, '_> {
    /// Everything after the bar.
    pub(super) fn clauses(&mut self) -> Result<Clauses> {
        let mut clauses = Vec::new();
        loop {
            let declares = self.eat_quantifier()?;
            if declares {
                self.declare_variables();
            }
            if !declares || !self.ends_declaration() {
                clauses.extend(self.implication()?);
            }
            if self.peek().is_empty() {
                return Ok(clauses);
            }
            let separated = self.eat(&[",", ";", ":"]);
            let linked = self.eat(&["where", "with", "and"]) || self.eat_phrase(&["such", "that"]);
            if !separated && !linked && !self.peek_name().eq_ignore_ascii_case("for") {
                let hint = "join conditions with a comma, `and` or `or`, and multiply with `*`";
                return Err(self.unexpected("the end of the condition").with_hint(hint));
            }
        }
    }

    /// Takes `for some` and the like, which change nothing: every variable is read that way.
    fn eat_quantifier(&mut self) -> Result<bool> {
        let start = self.next_at();
        let universal = ["all", "every", "each", "any", "no"]
            .iter()
            .any(|word| self.eat_phrase(&["for", word]));
        if universal || self.eat(&["∀"]) {
            let error = Error::new("a condition can say only `for some`").at(start..self.at);
            return Err(error.with_hint(
                "describe the words that break the rule, and take the complement with ~",
            ));
        }
        let declares = self.eat_phrase(&["for", "some"]) || self.eat(&["exists", "∃"]);
        if !declares {
            self.eat(&["for"]);
        }
        Ok(declares)
    }

    /// Notes the names after `for some`, and takes them unless a condition on them follows.
    fn declare_variables(&mut self) {
        let start = self.at;
        loop {
            let word = name(self.peek());
            self.declared.push(word.to_owned());
            self.at = self.next_at() + word.len();
            if word.is_empty() || !self.eat(&[","]) {
                break;
            }
        }
        if !self.ends_declaration() {
            self.at = start;
        }
    }

    fn ends_declaration(&self) -> bool {
        let is_link = ["where", "with", "such"]
            .iter()
            .any(|word| self.peek_name().eq_ignore_ascii_case(word));
        is_link || self.peek().is_empty() || self.peek().starts_with([':', ';'])
    }

    fn implication(&mut self) -> Result<Clauses> {
        let start = self.next_at();
        let depth = self.depth;
        self.descend()?;
        let opens_with_if = self.eat(&["if"]);
        let mut clauses = self.disjunction()?;
        if opens_with_if {
            self.eat(&[","]);
            self.expect("then")?;
        }
        if opens_with_if || self.eat(&["implies", "→", "->"]) {
            let either = vec![
                joined(clauses).negated_if(true),
                joined(self.implication()?),
            ];
            clauses = vec![(self.since(start), Cond::Any(either))];
        }
        self.depth = depth;
        Ok(clauses)
    }

    fn disjunction(&mut self) -> Result<Clauses> {
        let start = self.next_at();
        let mut alternatives = vec![self.conjunction()?];
        while self.eat(&["or", "∨", "||"]) {
            alternatives.push(self.conjunction()?);
        }
        if alternatives.len() == 1 {
            return Ok(alternatives.remove(0));
        }
        Ok(vec![(
            self.since(start),
            Cond::Any(alternatives.into_iter().map(joined).collect()),
        )])
    }

    fn conjunction(&mut self) -> Result<Clauses> {
        let mut clauses = Vec::new();
        while clauses.is_empty() || self.eat(&["and", "∧", "&&", "&"]) {
            let start = self.next_at();
            let condition = self.negation()?;
            clauses.push((self.since(start), condition));
        }
        Ok(clauses)
    }

    fn negation(&mut self) -> Result<Cond> {
        let mut negated = false;
        while self.eat(&["not", "¬", "!"]) {
            self.budget.tick()?;
            negated = !negated;
        }
        let outer = std::mem::take(&mut self.guards);
        let test = if self.opens_condition() {
            self.group()?
        } else {
            self.test()?
        };
        let mut guarded = std::mem::replace(&mut self.guards, outer);
        guarded.push(test);
        Ok(if guarded.len() == 1 {
            guarded.remove(0)
        } else {
            Cond::All(guarded)
        }
        .negated_if(negated))
    }

    /// Tells `(i = j or j = k)` from `(i + j) % 2 = 0`, by what follows the parenthesis.
    fn opens_condition(&self) -> bool {
        let end = self
            .peek()
            .starts_with('(')
            .then(|| group_end(self.text, self.next_at()));
        let Some(end) = end else { return false };
        let after = end.map_or("", |end| self.text[end..].trim_start());
        let links = [
            "and", "or", "then", "implies", "for", "where", "with", "such",
        ];
        after.is_empty()
            || after.starts_with([',', ';', ')', '∧', '∨', '&', '→'])
            || ["->", "||", "//"]
                .iter()
                .any(|sign| after.starts_with(sign))
            || links
                .iter()
                .any(|link| name(after).eq_ignore_ascii_case(link))
    }

    fn group(&mut self) -> Result<Cond> {
        self.expect("(")?;
        let mut clauses = self.implication()?;
        while self.eat(&[","]) {
            clauses.extend(self.implication()?);
        }
        if self.peek_name().eq_ignore_ascii_case("for") {
            let error =
                Error::new("`for some` applies to the whole condition").at(self.next_span());
            return Err(error.with_hint("move it outside the parentheses"));
        }
        self.expect(")").map(|()| joined(clauses))
    }

    fn test(&mut self) -> Result<Cond> {
        if let Some(holds) = [true, false]
            .into_iter()
            .find(|holds| self.eat(&[&holds.to_string()]))
        {
            return Ok(Cond::always(holds));
        }
        if let Some(&(_, test)) = WORD_TESTS.iter().find(|(spellings, _)| self.eat(spellings)) {
            self.expect("(")?;
            let word = self.subject()?;
            self.expect(",")
                .map_err(|error| error.with_hint("write contains(w, \"ab\")"))?;
            let part = self.pattern()?;
            return self.expect(")").map(|()| Cond::Words(test, word, part));
        }
        if let Some(property) = self.property() {
            self.expect("(")?;
            let number = self.number()?;
            return self.expect(")").map(|()| property(number));
        }
        // `i, j >= 1` says the same of each.
        let mut operands = Vec::new();
        while operands.is_empty() || self.eat(&[","]) {
            let operand = if self.starts_word() {
                Operand::Word(self.pattern()?)
            } else {
                Operand::Number(self.number()?)
            };
            operands.push(operand);
        }
        let rest = self.at;
        let mut tests = Vec::new();
        for operand in operands {
            self.at = rest;
            tests.push(match operand {
                Operand::Number(number) => self.about_number(number)?,
                Operand::Word(word) => self.about_word(word)?,
            });
        }
        Ok(Cond::All(tests))
    }

    fn property(&mut self) -> Option<Property> {
        let properties: [(&str, Property); 4] = [
            ("prime", Cond::Prime),
            ("square", Cond::Square),
            ("even", |number| number.leaves(0, Num::Constant(2))),
            ("odd", |number| number.leaves(1, Num::Constant(2))),
        ];
        properties
            .into_iter()
            .find(|(word, _)| self.eat(&[word]))
            .map(|(_, property)| property)
    }

    fn relation(&mut self) -> Option<Relation> {
        RELATIONS
            .iter()
            .find(|(spellings, _)| self.eat(spellings))
            .map(|(_, relation)| *relation)
    }

    /// Takes `in` or `not in`, and says whether it is the second.
    fn membership(&mut self) -> Option<bool> {
        let negated = self.eat(&["∉"]) || self.eat_phrase(&["not", "in"]);
        (negated || self.eat(&["in", "∈"])).then_some(negated)
    }

    fn about_word(&mut self, mut word: Pattern) -> Result<Cond> {
        if let Some(negated) = self.membership() {
            return Ok(self.word_in_domain(word)?.negated_if(negated));
        }
        let mut tests = Vec::new();
        loop {
            let start = self.next_at();
            match self.relation() {
                Some(relation @ (Relation::EQUAL | Relation::UNEQUAL)) => {
                    let other = self.pattern()?;
                    let left = std::mem::replace(&mut word, other.clone());
                    tests.push(
                        Cond::Words(WordTest::Equals, left, other).negated_if(!relation.equal),
                    );
                }
                Some(_) => {
                    let error =
                        Error::new("words are compared only by `=` and `!=`").at(start..self.at);
                    return Err(error.with_hint("compare their lengths: len(x) < len(y)"));
                }
                None if tests.is_empty() => {
                    return Err(self
                        .unexpected("`=`, `!=` or `in`")
                        .with_hint("see help(language) for the conditions"));
                }
                None => return Ok(Cond::All(tests)),
            }
        }
    }

    fn about_number(&mut self, mut number: Num) -> Result<Cond> {
        if let Some(negated) = self.membership() {
            return Ok(self.number_in_domain(number)?.negated_if(negated));
        }
        let says_is = self.eat(&["is"]);
        let negated = says_is && self.eat(&["not"]);
        if says_is {
            self.eat(&["a"]);
            self.eat(&["perfect"]);
        }
        match self.property() {
            Some(property) => return Ok(property(number).negated_if(negated)),
            None if says_is => {
                let error = self.unexpected("even, odd, prime or square");
                return Err(error.with_hint("a multiple of 3 is written n % 3 == 0"));
            }
            None => {}
        }
        let mut tests = Vec::new();
        loop {
            let is_congruence = self.peek().starts_with(['≡', '≢']);
            let Some(relation) = self.relation() else {
                break;
            };
            let other = self.number()?;
            let left = std::mem::replace(&mut number, other.clone());
            tests.push(self.comparison(left, relation, other, is_congruence)?);
        }
        if tests.is_empty() {
            return Err(self
                .unexpected("a comparison")
                .with_hint("write one as n >= 1, n % 2 == 0 or n in {1, 2}"));
        }
        self.warn_of_other_reading(&tests);
        Ok(Cond::All(tests))
    }

    /// Points out a chain of comparisons that some books would read as saying more.
    fn warn_of_other_reading(&mut self, chain: &[Cond]) {
        let is_unequal = |test: &Cond| matches!(test, Cond::Compare(_, Relation::UNEQUAL, _));
        let bounds_next_name = |rest: &str| {
            let rest =
                rest.trim_start_matches(|c: char| c == ',' || c == ' ' || c.is_alphanumeric());
            rest.starts_with(['<', '≤']) && !rest.starts_with("<>")
        };
        let message = match chain {
            [
                Cond::Compare(
                    Num::Constant(_),
                    Relation::LESS | Relation::AT_MOST,
                    Num::Variable(_),
                ),
            ] if self.peek().strip_prefix(',').is_some_and(|rest| {
                !name(rest.trim_start()).is_empty() && bounds_next_name(rest)
            }) =>
            {
                "A comma separates conditions, so 1 <= i, j <= 5 bounds i from below and j from \
                 above. To bound both on both sides, write 1 <= i <= 5, 1 <= j <= 5; to silence \
                 this, write i >= 1."
            }
            _ if chain.windows(2).any(|pair| pair.iter().all(is_unequal)) => {
                "i != j != k is read as i != j and j != k, so the first and the last may be equal. \
                 Write each comparison on its own to say which is meant."
            }
            _ => return,
        };
        self.warnings.push(Warning::new(message, None));
    }

    /// `n ≡ m mod 3`, `n = m (mod 3)` and `n = 1 mod 3` are congruences.
    fn comparison(
        &mut self,
        left: Num,
        relation: Relation,
        right: Num,
        is_congruence: bool,
    ) -> Result<Cond> {
        let is_constant = |number: &Num| matches!(number, Num::Constant(_));
        let (right, modulus) = match right {
            _ if relation.less != relation.greater => {
                return Ok(Cond::Compare(left, relation, right));
            }
            _ if self.eat_phrase(&["(", "mod"]) || self.eat_phrase(&["(", "%"]) => {
                let modulus = self.number()?;
                self.expect(")").map(|()| (right, modulus))?
            }
            Num::Binary(Op::Remainder, right, modulus)
                if is_congruence || is_constant(&right) && is_constant(&modulus) =>
            {
                (*right, *modulus)
            }
            _ if is_congruence => {
                return Err(self
                    .unexpected("a modulus")
                    .with_hint("write n ≡ 1 (mod 3)"));
            }
            _ => return Ok(Cond::Compare(left, relation, right)),
        };
        Ok(Num::binary(Op::Subtract, left, right)
            .leaves(0, modulus)
            .negated_if(!relation.equal))
    }
}

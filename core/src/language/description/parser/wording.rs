//! Conditions in words: `w ends with ab`, `w is not a palindrome`, `n is divisible by 2 or 3`.
//! Each becomes the test that its formula would give.

use super::cursor::{digits, name};
use super::state::Parser;
use super::vocabulary::{self, NOUNS, PARTS, SYMBOL_NOUNS};
use crate::language::description::syntax::{
    Cond, Item, Num, Part, Pattern, Relation, WordTest, reverse,
};
use crate::language::listing::attempt;
use crate::{Error, Result};

const STARTS: &[&str] = &["starts", "start", "begins", "begin"];
const ENDS: &[&str] = &["ends", "end"];
const HAS: &[&str] = &["contains", "contain", "has", "have"];
const OCCURS: &[&str] = &["occurs", "occur", "appears", "appear"];

/// Reads one member of a list such as `ab or ba`.
type Member<'m, P> = &'m mut dyn FnMut(&mut P) -> Result<Cond>;

impl Parser<'_, '_> {
    /// Whether a verb comes next, and not the function of the same name.
    pub(super) fn opens_predicate(&self) -> bool {
        let word = self.peek_name();
        let is_call = self.peek()[word.len()..].starts_with('(');
        vocabulary::is_verb(word) && !is_call
    }

    /// Whether a fixed word is the subject of what comes next, as in `01 is a substring of w`.
    pub(super) fn opens_sentence_on_word(&self) -> bool {
        let is_filler = |word: &&str| ["is", "does", "not", "a", "proper"].contains(word);
        let after = || self.peek().split_whitespace().skip(1).take(5);
        let next = after().find(|word| !is_filler(word)).unwrap_or("");
        let says_is = after().next() == Some("is");
        OCCURS.contains(&next) || says_is && vocabulary::part(next).is_some()
    }

    /// All that is said of `word`, as in `w starts with a, has even length and ends in b`.
    pub(super) fn predicates(&mut self, word: &Pattern) -> Result<Cond> {
        let mut listed = Vec::new();
        let mut says_and = false;
        loop {
            let mut alternatives = Vec::new();
            while alternatives.is_empty() || self.eat_before_verb(&["or"]) {
                let mut together = vec![self.predicate(word)?];
                while self.eat_before_verb(&["and"]) || self.eat_before_verb(&["but"]) {
                    together.push(self.predicate(word)?);
                }
                alternatives.push(Cond::all(together));
            }
            listed.push(Cond::any(alternatives));
            // The last link says what the commas before it mean.
            if !says_and && self.eat_before_verb(&[",", "or"]) {
                self.descend()?;
                listed.push(self.predicates(word)?);
                return Ok(Cond::Any(listed));
            }
            if self.eat_before_verb(&[",", "and"]) {
                says_and = true;
            } else if !self.eat_before_verb(&[","]) {
                return Ok(Cond::all(listed));
            }
        }
    }

    /// Takes `link` if a verb with no subject of its own follows.
    fn eat_before_verb(&mut self, link: &[&str]) -> bool {
        let start = self.at;
        let found = self.eat_phrase(link) && self.opens_predicate() && {
            let after_verb = &self.peek()[self.peek_name().len()..];
            !after_verb.trim_start().starts_with('(')
        };
        if !found {
            self.at = start;
        }
        found
    }

    fn predicate(&mut self, word: &Pattern) -> Result<Cond> {
        self.budget.tick()?;
        if let Some(negated) = self.eat_is() {
            if self.eat(&["in"]) {
                return Ok(self.word_in_domain(word.clone())?.negated_if(negated));
            }
            return self.list(negated, &mut |parser| parser.kind_of_word(word));
        }
        let negated = self.eat_phrase(&["does", "not"]) || self.eat_phrase(&["doesn'", "t"]);
        if self.eat(HAS) {
            return self.list(negated, &mut |parser| parser.possession(word));
        }
        if self.eat(OCCURS) {
            self.expect("in")?;
            let whole = self.subject()?;
            return Ok(self.occurrence(&whole, word.clone())?.negated_if(negated));
        }
        let starts = self.eat(STARTS);
        let ends = if starts {
            ENDS.iter().any(|verb| self.eat_phrase(&["and", verb]))
        } else {
            self.eat(ENDS)
        };
        if !starts && !ends {
            let error = self.unexpected("`contain`, `have`, `start with` or `end with`");
            return Err(error.with_hint("write it as in: w does not contain ab"));
        }
        if !self.eat(&["with", "in"]) {
            return Err(self
                .unexpected("`with`")
                .with_hint("write it as in: w ends with ab"));
        }
        if starts
            && ends
            && let Some(test) = self.same_ends(word)
        {
            return Ok(test.negated_if(negated));
        }
        self.list(negated, &mut |parser| {
            parser.eat(&["with"]);
            let (_, part) = parser.object()?;
            let mut tests = Vec::new();
            if starts {
                tests.push(Part::Prefix.test(part.clone(), word.clone()));
            }
            if ends {
                tests.push(Part::Suffix.test(part, word.clone()));
            }
            Ok(Cond::all(tests))
        })
    }

    /// Takes `is` or `is not`, and says whether it is the second.
    pub(super) fn eat_is(&mut self) -> Option<bool> {
        if self.eat_phrase(&["isn'", "t"]) {
            return Some(true);
        }
        self.eat(&["is"]).then(|| self.eat(&["not"]))
    }

    /// `the same symbol` or `different symbols`. Neither is true of ε, which has no first symbol.
    fn same_ends(&mut self, word: &Pattern) -> Option<Cond> {
        let [Item::Variable { index, .. }] = word[..] else {
            return None;
        };
        let at = |position| vec![Item::At(index, Num::Constant(position))];
        let same = Cond::Words(WordTest::Equals, at(1), at(-1));
        if SYMBOL_NOUNS
            .iter()
            .any(|noun| self.eat_phrase(&["the", "same", noun]))
        {
            return Some(same);
        }
        let differ = SYMBOL_NOUNS
            .iter()
            .any(|noun| self.eat_phrase(&["different", noun]));
        differ.then(|| Cond::All(vec![is_nonempty(word), same.negated_if(true)]))
    }

    /// One member, or several that share their verb: `ab or ba`, `neither aa nor bb`.
    fn list(&mut self, negated: bool, member: Member<Self>) -> Result<Cond> {
        let start = self.next_at();
        let says_neither = self.eat(&["neither"]);
        let says_both = self.eat(&["both"]);
        self.eat(&["either"]);
        let mut members = vec![member(self)?];
        while let Some(next) = self.further_member(&["or", "nor"], member)? {
            members.push(next);
        }
        if members.len() > 1 || says_neither {
            return Ok(Cond::Any(members).negated_if(negated != says_neither));
        }
        while let Some(next) = self.further_member(&["and", "but"], member)? {
            members.push(next);
        }
        if negated && members.len() > 1 && !says_both {
            let error = Error::new("`not … and …` can be read in two ways").at(start..self.at);
            return Err(error.with_hint("write `not … or …` for neither, or `not … both … and …`"));
        }
        Ok(Cond::all(members).negated_if(negated))
    }

    /// A member after one of `links`, unless what stands there is a condition of its own.
    fn further_member(&mut self, links: &[&str], member: Member<Self>) -> Result<Option<Cond>> {
        let mark = self.mark();
        if !self.eat(links) {
            return Ok(None);
        }
        let negated = self.eat(&["not"]);
        let has_variable = self.starts_word() && !self.peek().starts_with(['"', '\'']);
        if let Some(test) = attempt(member(self))? {
            // In `… and x, y in L`, the comma does not end the condition.
            let opens_names = has_variable && self.peek().starts_with(',');
            if self.ends_test() && !opens_names {
                return Ok(Some(test.negated_if(negated)));
            }
        }
        self.rewind(mark);
        Ok(None)
    }

    pub(super) fn ends_test(&self) -> bool {
        let rest = self.peek();
        rest.is_empty()
            || rest.starts_with([',', ';', ':', ')', '∧', '∨', '&', '→'])
            || rest.starts_with("->")
            || rest.starts_with("||")
            || vocabulary::is_link(name(rest))
    }

    /// What follows `w is`.
    fn kind_of_word(&mut self, word: &Pattern) -> Result<Cond> {
        if self.eat(&["of"]) {
            return self.quantity(word)?.ok_or_else(|| {
                self.unexpected("a length")
                    .with_hint("write it as in: w is of even length")
            });
        }
        if self.eat(&["empty"]) {
            return Ok(is_nonempty(word).negated_if(true));
        }
        if self.eat_nonempty() {
            return Ok(is_nonempty(word));
        }
        self.eat(&["a"]);
        if self.eat(&["palindrome"]) {
            let mut reversal = word.clone();
            reverse(&mut reversal);
            return Ok(Cond::Words(WordTest::Equals, word.clone(), reversal));
        }
        let is_proper = self.eat(&["proper"]);
        let Some(part) = self.eat_part() else {
            let error = self.unexpected("palindrome, empty, prefix, suffix or substring");
            return Err(error
                .with_hint("compare words with `=`; as a number, a word is |w| or value(w, 2)"));
        };
        self.expect("of")?;
        let whole = self.pattern()?;
        let mut tests = vec![part.test(word.clone(), whole.clone())];
        if is_proper {
            tests.push(is_shorter(word, &whole));
        }
        Ok(Cond::all(tests))
    }

    pub(super) fn eat_nonempty(&mut self) -> bool {
        self.eat(&["nonempty"]) || self.eat_phrase(&["non", "-", "empty"])
    }

    pub(super) fn eat_part(&mut self) -> Option<Part> {
        let found = PARTS.iter().find(|(spellings, _)| self.eat(spellings));
        found.map(|(_, part)| *part)
    }

    /// What follows `w has` or `w contains`.
    fn possession(&mut self, word: &Pattern) -> Result<Cond> {
        if let Some(test) = self.quantity(word)? {
            return Ok(test);
        }
        let (mut role, part) = self.object()?;
        if self.eat(&["as"]) {
            self.eat(&["a"]);
            role = Some(self.eat_part().ok_or_else(|| {
                self.unexpected("prefix, suffix or substring")
                    .with_hint("write it as in: w has ab as a substring")
            })?);
        }
        match role {
            None | Some(Part::Substring) => self.occurrence(word, part),
            Some(role) => Ok(role.test(part, word.clone())),
        }
    }

    /// That `part` occurs in `whole`, as often as the text goes on to say.
    fn occurrence(&mut self, whole: &Pattern, part: Pattern) -> Result<Cond> {
        let count = Num::Count(whole.clone(), part.clone());
        let counted = self.frequency(count)?;
        Ok(counted.unwrap_or_else(|| Part::Substring.test(part, whole.clone())))
    }

    /// A word with its article and noun, as in `the prefix ab` or `a 1`.
    fn object(&mut self) -> Result<(Option<Part>, Pattern)> {
        let start = self.at;
        self.eat(&["the", "a", "an"]);
        let role = self.eat_part();
        if role.is_none() && !self.eat(NOUNS) && !self.eat(SYMBOL_NOUNS) {
            self.at = start;
            self.eat_article()?;
        }
        Ok((role, self.pattern()?))
    }

    /// The `a` of `ends with a 1` is an article, unless it is a symbol too.
    fn eat_article(&mut self) -> Result<()> {
        let before = self.at;
        let start = self.next_at();
        let could_be_word = self.peek_name() == "a"
            && (self.alphabet.contains(&'a'.into()) || self.word_variable("a").is_some());
        let has_more = self.eat(&["the", "a", "an"])
            && self.rest().starts_with(char::is_whitespace)
            && !self.ends_pattern();
        if has_more && !could_be_word {
            return Ok(());
        }
        if has_more && !self.starts_word() {
            let symbol = self.next_span();
            self.at = symbol.end;
            let symbol = &self.text[symbol];
            if symbol.chars().count() == 1 && self.ends_pattern() {
                let error = Error::new(format!("`a {symbol}` can be read in two ways"));
                let hint = format!("write a{symbol} for the two symbols, or {symbol} for the one");
                return Err(error.at(start..self.at).with_hint(hint));
            }
        }
        self.at = before;
        Ok(())
    }

    /// What follows `n is`.
    pub(super) fn kinds_of_number(&mut self, number: &Num, negated: bool) -> Result<Cond> {
        // After `divisible by 2`, a bare `or 3` is another divisor.
        let mut lists_divisors = false;
        self.list(negated, &mut |parser| {
            parser.eat(&["a", "an"]);
            lists_divisors = parser.eat_phrase(&["divisible", "by"])
                || parser.eat_phrase(&["multiple", "of"])
                || lists_divisors
                    && (parser.eat(&["by", "of"]) || !digits(parser.peek()).is_empty());
            if lists_divisors {
                return Ok(number.clone().leaves(0, parser.numeral()?));
            }
            parser.kind_of_number(number.clone())
        })
    }

    fn kind_of_number(&mut self, number: Num) -> Result<Cond> {
        self.eat(&["perfect"]);
        if let Some(property) = self.property() {
            self.eat(&["number"]);
            return Ok(property(number));
        }
        if self.eat(&["positive"]) {
            return Ok(number.compared(Relation::GREATER, 0));
        }
        if self.eat(&["composite"]) {
            let is_prime = Cond::Prime(number.clone());
            let exceeds_one = number.compared(Relation::GREATER, 1);
            return Ok(Cond::All(vec![exceeds_one, is_prime.negated_if(true)]));
        }
        if let Some(relation) = self.bound() {
            return Ok(Cond::Compare(number, relation, self.numeral()?));
        }
        let error = self.unexpected("even, odd, prime, square, `divisible by` or `at least`");
        Err(error.with_hint("write the rest as a formula, as in n = 2^k for some k"))
    }
}

pub fn is_nonempty(word: &Pattern) -> Cond {
    Num::Length(word.clone()).compared(Relation::AT_LEAST, 1)
}

pub fn is_shorter(word: &Pattern, other: &Pattern) -> Cond {
    Cond::Compare(
        Num::Length(word.clone()),
        Relation::LESS,
        Num::Length(other.clone()),
    )
}

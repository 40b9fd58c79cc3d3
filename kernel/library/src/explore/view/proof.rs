//! The written proof of a law.

use deltahat_core::regex::{self, Regex};
use deltahat_core::{Budget, ErrorKind, Result, Symbol};
use deltahat_doc::{Doc, Equation, Table, Text, Tone, code, math, name, strong, sup, text};
use deltahat_lang::claim::{Sort, Variable};
use deltahat_proof::laws::{Case, Family, Operation, Reason, Statement, Step, Term, TruthTable};

use super::counterexample::listed;
use crate::explore::conjecture::{Setting, Translation};
use crate::proof::identity::by_laws;

const MOST_REGIONS_SHOWN: usize = 16;

/// The sentence that says what has been proved.
pub fn scope(setting: &Setting) -> Text {
    let noun = |variable: &Variable| {
        let restriction = variable.restriction;
        let size = match (restriction.is_infinite, restriction.is_nonempty) {
            (true, _) => "infinite ",
            (_, true) => "nonempty ",
            _ => "",
        };
        size.to_owned()
            + match restriction.sort {
                _ if variable.among.is_some() => "the values of",
                Sort::Language => "languages",
                Sort::ContextFree => "context-free languages",
                Sort::Regular => "regular languages",
                Sort::Finite => "finite languages",
                Sort::Word => "words",
                Sort::Number => "numbers",
            }
    };
    let groups = setting
        .claim
        .variables
        .chunk_by(|one, other| noun(one) == noun(other));
    let groups = groups.map(|group| {
        let names = group.iter().map(|variable| name(&variable.name));
        text!["all ", noun(&group[0]), " ", Text::join(names, ", ")]
    });
    text!["The claim holds for ", listed(groups), "."]
}

struct Writer<'a> {
    setting: &'a Setting<'a>,
    translation: &'a Translation,
}

pub fn written(
    setting: &Setting,
    translation: &Translation,
    cases: &[Case],
    budget: &Budget,
) -> Result<Doc> {
    let writer = Writer {
        setting,
        translation,
    };
    let mut doc = Doc::new();
    if cases.is_empty() {
        doc.paragraph(text![
            strong("Proof. "),
            "Its truth does not depend on the variables."
        ]);
    }
    for (index, case) in cases.iter().enumerate() {
        budget.tick()?;
        let opening = match cases.len() {
            1 => "Proof. ".to_owned(),
            _ => format!("Proof, part {}. ", index + 1),
        };
        let opening = text![strong(opening), writer.suppositions(case)];
        match writer.chain(case, budget)? {
            Some(chain) => {
                let method = "Read each variable as a letter, and write + for union. What is true \
                              of the regular expressions stays so when languages are put for \
                              the letters.";
                doc.paragraph(text![opening, method]).append(chain)
            }
            None => doc.append(writer.case(opening, case)),
        };
    }
    Ok(doc)
}

/// How tightly an operation binds, and its sign if it stands between its operands.
fn infix(operation: Operation) -> Option<(u8, &'static str)> {
    match operation {
        Operation::Union => Some((1, " ∪ ")),
        Operation::Intersection => Some((1, " ∩ ")),
        Operation::Difference => Some((1, " − ")),
        Operation::SymmetricDifference => Some((1, " △ ")),
        Operation::Concat => Some((2, "·")),
        _ => None,
    }
}

impl Writer<'_> {
    fn term(&self, term: &Term) -> Text {
        let (operation, operands) = match term {
            Term::Variable(place) => return name(&self.setting.claim.variables[*place].name),
            Term::Constant(place) => return code(&self.translation.constants[*place]),
            Term::Empty => return math("∅"),
            Term::Epsilon => return math("{ε}"),
            Term::Symbols => return math("Σ"),
            Term::Everything => return text![math("Σ"), sup("*")],
            Term::Apply(operation, operands) => (*operation, operands),
        };
        if let Some((level, sign)) = infix(operation) {
            let operand = |(place, operand): (usize, &Term)| match operand {
                Term::Apply(inner, _) if *inner == operation && place == 0 => self.term(operand),
                _ => self.operand(operand, level),
            };
            return Text::join(operands.iter().enumerate().map(operand), math(sign));
        }
        let raised = |sign: &str| text![self.operand(&operands[0], 4), sup(sign)];
        let function = match operation {
            Operation::Complement => return text![math("¬"), self.operand(&operands[0], 4)],
            Operation::Star => return raised("*"),
            Operation::Plus => return raised("+"),
            Operation::Reverse => return raised("R"),
            Operation::Power(times) => return raised(&times.to_string()),
            Operation::Prefixes => "prefixes",
            Operation::Suffixes => "suffixes",
            Operation::Substrings => "substrings",
            Operation::Subsequences => "subsequences",
            Operation::Rotations => "rotations",
            Operation::Half => "half",
            Operation::MinWords => "min_words",
            Operation::MaxWords => "max_words",
            Operation::Shuffle => "shuffle",
            Operation::LeftQuotient => "left_quotient",
            _ => "right_quotient",
        };
        let operands = operands.iter().map(|operand| self.term(operand));
        text![
            function,
            math("("),
            Text::join(operands, math(", ")),
            math(")")
        ]
    }

    /// `term`, in brackets unless it binds more tightly than `level`.
    fn operand(&self, term: &Term, level: u8) -> Text {
        use Operation::{Complement, Plus, Power, Reverse, Star};
        let own = match term {
            Term::Apply(Complement, _) => 3,
            Term::Apply(Star | Plus | Reverse | Power(_), _) | Term::Everything => 4,
            Term::Apply(operation, _) => infix(*operation).map_or(5, |(own, _)| own),
            Term::Constant(place) => {
                let typed = &self.translation.constants[*place];
                let is_closed =
                    typed.starts_with(['/', '{', '"']) && typed.ends_with(['/', '}', '"']);
                let has_operator = typed.contains([' ', '|', '&', '-']) && !is_closed;
                if has_operator { 1 } else { 5 }
            }
            _ => 5,
        };
        match own > level {
            true => self.term(term),
            false => text![math("("), self.term(term), math(")")],
        }
    }

    fn sides(&self, statement: &Statement, holds: bool) -> (Text, &'static str, Text) {
        match statement {
            Statement::Within(Term::Epsilon, right) => {
                (math("ε"), if holds { "∈" } else { "∉" }, self.term(right))
            }
            Statement::Within(word @ Term::Variable(place), right)
                if self.setting.claim.variables[*place].restriction.sort == Sort::Word =>
            {
                (
                    self.term(word),
                    if holds { "∈" } else { "∉" },
                    self.term(right),
                )
            }
            Statement::Within(left, Term::Empty) => {
                (self.term(left), if holds { "=" } else { "≠" }, math("∅"))
            }
            Statement::Within(left, right) => (
                self.term(left),
                if holds { "⊆" } else { "⊈" },
                self.term(right),
            ),
            Statement::Equal(left, right) => (self.term(left), "=", self.term(right)),
            Statement::Is(family, term) => {
                let family = match family {
                    Family::Finite => "finite",
                    Family::Regular => "regular",
                    Family::ContextFree => "context-free",
                };
                (
                    self.term(term),
                    if holds { "is" } else { "is not" },
                    family.into(),
                )
            }
        }
    }

    fn statement(&self, statement: &Statement, holds: bool) -> Text {
        let (left, relation, right) = self.sides(statement, holds);
        let relation = format!(" {relation} ");
        match statement {
            Statement::Is(..) => text![left, relation, right],
            _ => text![left, math(relation), right],
        }
    }

    fn suppositions(&self, case: &Case) -> Text {
        let mut supposed = Vec::new();
        for (place, statement) in case.assumed.iter().enumerate() {
            let Statement::Within(left, right) = statement else {
                supposed.push(self.statement(statement, true));
                continue;
            };
            // Two inclusions that make an equality are written as that, once.
            let converse = Statement::Within(right.clone(), left.clone());
            match case.assumed.iter().position(|other| *other == converse) {
                Some(other) if other < place => {}
                Some(_) => supposed
                    .push(self.statement(&Statement::Equal(left.clone(), right.clone()), true)),
                None => supposed.push(self.statement(statement, true)),
            }
        }
        supposed.extend(
            case.denied
                .iter()
                .map(|statement| self.statement(statement, false)),
        );
        match supposed.is_empty() {
            true => Text::default(),
            false => text!["Suppose that ", listed(supposed), ". "],
        }
    }

    /// A proof by the named laws of regular expressions, if `case` is a claim of that kind.
    fn chain(&self, case: &Case, budget: &Budget) -> Result<Option<Doc>> {
        let [
            Step {
                statement,
                reason: Reason::Letters(_),
            },
        ] = &case.steps[..]
        else {
            return Ok(None);
        };
        let (Statement::Within(left, right) | Statement::Equal(left, right)) = statement else {
            return Ok(None);
        };
        let regex = |term| {
            let term = self.expression(term)?;
            let alphabet = term.symbols();
            Some(Regex::new(term, alphabet))
        };
        let Some((left, right)) = regex(left).zip(regex(right)) else {
            return Ok(None);
        };
        match by_laws(
            &left,
            &right,
            matches!(statement, Statement::Within(..)),
            budget,
        ) {
            Err(error) if error.kind != ErrorKind::Interrupted => Ok(None),
            chain => chain,
        }
    }

    /// `term` with the name of each variable as a letter, if it has only ∪, · and *.
    fn expression(&self, term: &Term) -> Option<regex::Term> {
        let (operation, operands) = match term {
            Term::Variable(place) => {
                let letter = Symbol::new(&self.setting.claim.variables[*place].name);
                return (!letter.is_long()).then(|| regex::Term::symbol(letter));
            }
            Term::Empty => return Some(regex::Term::empty()),
            Term::Epsilon => return Some(regex::Term::epsilon()),
            Term::Apply(operation, operands) => (operation, operands),
            _ => return None,
        };
        let operands = operands.iter().map(|operand| self.expression(operand));
        let mut operands = operands.collect::<Option<Vec<_>>>()?;
        match operation {
            Operation::Union => Some(regex::Term::union(operands)),
            Operation::Concat => Some(regex::Term::concat(operands)),
            Operation::Star => operands.pop().map(regex::Term::star),
            _ => None,
        }
    }

    fn case(&self, opening: Text, case: &Case) -> Doc {
        let mut doc = Doc::new();
        if let [only] = &case.steps[..] {
            doc.paragraph(text![opening, self.argument(only)]);
            if let Reason::Venn(table) = &only.reason
                && table.regions.len() <= MOST_REGIONS_SHOWN
            {
                doc.push(self.truth_table(&only.statement, table));
            }
            return doc;
        }
        let line = |(index, step): (usize, &Step)| {
            let (left, relation, right) = self.sides(&step.statement, true);
            let reason = text![format!("({}) ", index + 1), short_reason(&step.reason)];
            Equation::new(left, relation, right).because(reason)
        };
        doc.paragraph(text![opening, "Each line holds for the reason beside it."]);
        doc.push(case.steps.iter().enumerate().map(line).collect::<Vec<_>>());
        doc
    }

    /// A proof of one step, in sentences.
    fn argument(&self, step: &Step) -> Text {
        let claim = self.statement(&step.statement, true);
        let is_equality = matches!(step.statement, Statement::Equal(..));
        match &step.reason {
            Reason::Letters(parts) if !parts.is_empty() => {
                let as_letters = if parts.len() == 1 {
                    " as a new letter"
                } else {
                    " as new letters"
                };
                let has_reversal = matches!(
                    &step.statement,
                    Statement::Within(left, right) | Statement::Equal(left, right)
                        if has_reversal(left) || has_reversal(right)
                );
                text![
                    if has_reversal {
                        "To reverse an expression, write it backwards and reverse each part. "
                    } else {
                        ""
                    },
                    "Read ",
                    listed(parts.iter().map(|part| self.term(part))),
                    as_letters,
                    ". Both sides of ",
                    claim,
                    " are then regular expressions, and their automata show that ",
                    if is_equality {
                        "they have the same words"
                    } else {
                        "each word of the left is in the right"
                    },
                    ". That stays so when languages are put for the letters, because substitution \
                     keeps unions, concatenations and stars."
                ]
            }
            Reason::Venn(table) if !table.parts.is_empty() => text![
                "Whether a word is in each side of ",
                claim,
                " depends only on whether it is in ",
                Text::join(table.parts.iter().map(|part| self.term(part)), " and in "),
                ". In each case that can arise, ",
                if is_equality {
                    "the sides agree."
                } else {
                    "a word of the left is in the right."
                }
            ],
            Reason::Closure => text![claim, ", ", short_reason(&step.reason), "."],
            reason => text![claim, ": ", short_reason(reason), "."],
        }
    }

    fn truth_table(&self, statement: &Statement, truth: &TruthTable) -> Table {
        let (Statement::Within(left, right) | Statement::Equal(left, right)) = statement else {
            return Table::default();
        };
        let is_shown = [left, right].map(|side| !truth.parts.contains(side));
        let sides = [left, right]
            .into_iter()
            .zip(is_shown)
            .filter(|(_, is_shown)| *is_shown);
        let columns = truth.parts.iter().chain(sides.map(|(side, _)| side));
        let mut table = Table::new(columns.map(|term| self.term(term)));
        let mark = |is_in: bool| math(if is_in { "∈" } else { "∉" });
        for region in &truth.regions {
            let sides = [region.in_left, region.in_right].into_iter().zip(is_shown);
            let sides = sides
                .filter(|(_, is_shown)| *is_shown)
                .map(|(is_in, _)| mark(is_in).toned(Tone::Accent));
            table.row(
                region
                    .in_parts
                    .iter()
                    .map(|&is_in| mark(is_in))
                    .chain(sides),
            );
        }
        table
    }
}

fn has_reversal(term: &Term) -> bool {
    match term {
        Term::Apply(Operation::Reverse, _) => true,
        Term::Apply(_, operands) => operands.iter().any(has_reversal),
        _ => false,
    }
}

fn short_reason(reason: &Reason) -> Text {
    match reason {
        Reason::Same => "the sides are the same".into(),
        Reason::Assumed => "that is supposed".into(),
        Reason::Letters(_) => "true of regular expressions, with a letter for each part".into(),
        Reason::Venn(_) => "by a truth table".into(),
        Reason::Closure => "by the closure properties of its operations".into(),
        Reason::Rule(rule, premises) if premises.is_empty() => (*rule).into(),
        Reason::Rule(rule, premises) => {
            let lines = premises
                .iter()
                .map(|premise| Text::from(format!("({})", premise + 1)));
            text!["by ", listed(lines), ": ", *rule]
        }
    }
}

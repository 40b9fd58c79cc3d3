//! The usual cures for ambiguity: levels of precedence, matched statements, and lists.
//!
//! Each rewrites the rules of one variable. None is certain to work, so the caller checks.

use deltahat_core::grammar::{Grammar, GrammarBuilder, Letter, VariableId, remove_useless};
use deltahat_core::{Budget, Error, Recorder, Result};

/// What the operator of `X → XX` is called in a list of levels.
pub const JUXTAPOSITION: &str = "juxtaposition";

/// The customary levels, lowest first, with whether each groups to the right.
const CUSTOM: &[(&[&str], bool)] = &[
    (&[";"], false),
    (&[","], false),
    (&[":="], true),
    (&["?"], true),
    (&["↔", "⇔", "<->", "iff"], false),
    (&["→", "⇒", "->", "=>", "implies"], true),
    (&["|", "||", "∨", "∪", "or"], false),
    (&["&", "&&", "∧", "∩", "and"], false),
    (
        &["=", "==", "!=", "≠", "<", ">", "<=", ">=", "≤", "≥"],
        false,
    ),
    (&["+", "-", "−"], false),
    (&["*", "/", "×", "÷", "%", "·", ".", "mod", "div"], false),
    (&[JUXTAPOSITION], false),
    (&["^", "**", "↑"], true),
];

/// Operators that bind equally tightly.
#[derive(Clone, Debug)]
pub struct Level {
    pub operators: Vec<String>,
    pub groups_right: bool,
}

/// Where an operator stands. Those that stand later bind tighter, unless levels are given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fixity {
    Infix,
    Prefix,
    Postfix,
}

/// What a variable of the new grammar is for.
#[derive(Clone, Debug)]
pub enum Role {
    /// Its rules add these operators.
    Level(Level, Fixity),
    /// What has no operator outside brackets.
    Operand,
    /// Any number of items, taken from the left.
    List,
    /// A matched statement or an open one.
    Statement,
    /// Every opening has its second part, which begins with this.
    Matched(String),
    /// Some opening lacks its second part, which begins with this.
    Open(String),
}

pub struct Rewritten {
    pub grammar: Grammar,
    /// By name. Empty if no cure applies.
    pub roles: Vec<(String, Role)>,
}

type Right = Vec<Letter>;

struct Operator {
    name: String,
    fixity: Fixity,
    /// The rule without its outer operands.
    middle: Right,
}

/// Applies the cure that fits each variable. `levels` are lowest first.
pub fn rewrite(grammar: &Grammar, levels: Option<&[Level]>, budget: &Budget) -> Result<Rewritten> {
    let old = remove_useless(grammar, budget, &mut Recorder::off())?;
    let mut rewriter = Rewriter {
        old: &old,
        builder: GrammarBuilder::new(old.alphabet().clone(), budget),
        taken: old
            .variables()
            .map(|variable| old.name(variable).to_owned())
            .collect(),
        roles: Vec::new(),
    };
    // The old variables keep their numbers, so that their rules can be copied.
    for variable in old.variables() {
        rewriter.builder.variable(old.name(variable));
    }
    let levels = levels
        .map(|levels| rewriter.spelled_out(levels))
        .transpose()?;
    for variable in old.variables() {
        budget.tick()?;
        rewriter.cure(variable, levels.as_deref())?;
    }
    Ok(Rewritten {
        roles: rewriter.roles,
        grammar: rewriter.builder.build(old.start())?,
    })
}

struct Rewriter<'g> {
    old: &'g Grammar,
    builder: GrammarBuilder<'g>,
    taken: Vec<String>,
    roles: Vec<(String, Role)>,
}

impl Rewriter<'_> {
    fn rights(&self, variable: VariableId) -> Vec<Right> {
        self.old
            .rules_of(variable)
            .iter()
            .map(|rule| rule.right().to_vec())
            .collect()
    }

    /// An operator is called by its first terminals, or else by its first variable.
    fn called(&self, middle: &[Letter]) -> String {
        let terminals = middle
            .iter()
            .take_while(|letter| letter.terminal().is_some())
            .count();
        match middle {
            [] => JUXTAPOSITION.to_owned(),
            _ => middle[..terminals.max(1)]
                .iter()
                .map(|&own| self.old.name(own))
                .collect(),
        }
    }

    /// The operators of `variable`, and its other rules.
    fn operators(&self, variable: VariableId) -> (Vec<Operator>, Vec<Right>) {
        let own = Letter::from(variable);
        let mut operators = Vec::new();
        let mut operands = Vec::new();
        for right in self.rights(variable) {
            let (fixity, middle) = match &right[..] {
                [only] if *only == own => continue,
                [first, middle @ .., last] if *first == own && *last == own => {
                    (Fixity::Infix, middle)
                }
                [middle @ .., last] if *last == own => (Fixity::Prefix, middle),
                [first, middle @ ..] if *first == own => (Fixity::Postfix, middle),
                _ => {
                    operands.push(right);
                    continue;
                }
            };
            operators.push(Operator {
                name: self.called(middle),
                fixity,
                middle: middle.to_vec(),
            });
        }
        (operators, operands)
    }

    /// With `+-` read as two operators. Fails on one that the grammar lacks, or that comes twice.
    fn spelled_out(&self, levels: &[Level]) -> Result<Vec<Level>> {
        let operators = self
            .old
            .variables()
            .flat_map(|variable| self.operators(variable).0);
        let mut known: Vec<String> = operators.map(|operator| operator.name).collect();
        known.sort();
        known.dedup();
        let mut seen = Vec::new();
        let mut spelled = Vec::new();
        for level in levels {
            let first = seen.len();
            for typed in &level.operators {
                let names = match known.contains(typed) {
                    true => vec![typed.clone()],
                    false => typed.chars().map(String::from).collect(),
                };
                for name in names {
                    if !known.contains(&name) {
                        let hint = match known.is_empty() {
                            true => "it has no operators; leave `precedence` out".to_owned(),
                            false => format!("its operators are {}", known.join(" ")),
                        };
                        let message = format!("`{typed}` is not an operator of this grammar");
                        return Err(Error::new(message).with_hint(hint));
                    }
                    if seen.contains(&name) {
                        let message = format!("`{name}` is given a precedence twice");
                        return Err(Error::new(message).with_hint("name each operator once"));
                    }
                    seen.push(name);
                }
            }
            spelled.push(Level {
                operators: seen[first..].to_vec(),
                groups_right: level.groups_right,
            });
        }
        Ok(spelled)
    }

    fn fresh(&mut self, wishes: &str) -> VariableId {
        let is_free =
            |name: &String| !self.taken.contains(name) && self.old.alphabet().find(name).is_none();
        let name = wishes
            .chars()
            .chain('A'..='Z')
            .map(String::from)
            .find(is_free);
        let variable = self.builder.fresh(name.as_deref().unwrap_or("X"));
        self.taken.extend(name);
        variable
    }

    fn record(&mut self, variable: VariableId, role: Role) {
        self.roles
            .push((self.builder.name(variable).to_owned(), role));
    }

    fn add(&mut self, head: VariableId, parts: &[&[Letter]]) -> Result<()> {
        self.builder.rule(head, parts.concat())
    }

    fn cure(&mut self, variable: VariableId, levels: Option<&[Level]>) -> Result<()> {
        let (operators, operands) = self.operators(variable);
        let has = |fixity| operators.iter().any(|operator| operator.fixity == fixity);
        let only_joins = matches!(&operators[..], [only] if only.middle.is_empty());
        if only_joins && operands.iter().any(Vec::is_empty) {
            return self.list(variable, &operands);
        }
        if has(Fixity::Infix) || (has(Fixity::Prefix) && has(Fixity::Postfix)) {
            let ranked = ranked(operators, levels)?;
            return self.layers(variable, &ranked, &operands);
        }
        let own = Letter::from(variable);
        for short in &operators {
            let opening = [&short.middle[..], &[own]].concat();
            let second_part =
                |long: &Operator| Some(long.middle.strip_prefix(&opening[..])?.to_vec());
            if let Some(second) = operators.iter().find_map(second_part)
                && has(Fixity::Prefix)
                && !second.is_empty()
            {
                return self.matched(variable, &short.middle, &second);
            }
        }
        for right in self
            .rights(variable)
            .into_iter()
            .filter(|right| *right != [own])
        {
            self.add(variable, &[&right])?;
        }
        Ok(())
    }

    /// `S → SS | α | ε` becomes `S → αS | ε`.
    fn list(&mut self, variable: VariableId, items: &[Right]) -> Result<()> {
        for item in items.iter().filter(|item| !item.is_empty()) {
            self.add(variable, &[item, &[variable.into()]])?;
        }
        self.record(variable, Role::List);
        self.add(variable, &[])
    }

    /// A variable for each level, which may hold only tighter operators outside brackets.
    fn layers(
        &mut self,
        variable: VariableId,
        levels: &[(Vec<Operator>, bool)],
        operands: &[Right],
    ) -> Result<()> {
        let wishes = if self.old.name(variable) == "E" {
            "TFPQ"
        } else {
            ""
        };
        let lone_operand = match operands {
            [only] if only.len() <= 1 => Some(only),
            _ => None,
        };
        let mut head = variable;
        for (at, (operators, groups_right)) in levels.iter().enumerate() {
            let is_last = at + 1 == levels.len();
            let tighter = match lone_operand.filter(|_| is_last) {
                Some(operand) => operand.clone(),
                None => vec![self.fresh(wishes).into()],
            };
            let same = [Letter::from(head)];

            for Operator { fixity, middle, .. } in operators {
                match fixity {
                    Fixity::Infix if *groups_right => self.add(head, &[&tighter, middle, &same])?,
                    Fixity::Infix => self.add(head, &[&same, middle, &tighter])?,
                    Fixity::Prefix => self.add(head, &[middle, &same])?,
                    Fixity::Postfix => self.add(head, &[&same, middle])?,
                }
            }
            self.add(head, &[&tighter])?;
            let names = operators
                .iter()
                .map(|operator| operator.name.clone())
                .collect();
            let level = Level {
                operators: names,
                groups_right: *groups_right,
            };
            self.record(head, Role::Level(level, operators[0].fixity));
            head = tighter
                .first()
                .and_then(|next| next.variable())
                .unwrap_or(head);
        }
        if lone_operand.is_none() {
            for operand in operands {
                self.add(head, &[operand])?;
            }
            self.record(head, Role::Operand);
        }
        Ok(())
    }

    /// For `S → αS | αSβS`, where each β goes with the nearest α that has none.
    fn matched(
        &mut self,
        variable: VariableId,
        opening: &[Letter],
        second: &[Letter],
    ) -> Result<()> {
        let matched = self.fresh("M");
        let open = self.fresh("U");
        let any = [Letter::from(variable)];
        self.add(variable, &[&[matched.into()]])?;
        self.add(variable, &[&[open.into()]])?;
        let both_parts = [opening, &[matched.into()], second].concat();
        self.add(matched, &[&both_parts, &[matched.into()]])?;
        self.add(open, &[opening, &any])?;
        self.add(open, &[&both_parts, &[open.into()]])?;
        let cured = [
            [opening, &any].concat(),
            [opening, &any, second, &any].concat(),
        ];
        for right in self.rights(variable) {
            if cured.contains(&right) || right == any {
                continue;
            }
            match right.strip_suffix(&any) {
                // It is as open as the statement that it ends with.
                Some(front) => {
                    self.add(matched, &[front, &[matched.into()]])?;
                    self.add(open, &[front, &[open.into()]])?;
                }
                None => self.add(matched, &[&right])?,
            }
        }
        self.record(variable, Role::Statement);
        self.record(matched, Role::Matched(self.called(second)));
        self.record(open, Role::Open(self.called(second)));
        Ok(())
    }
}

/// The operators by level, lowest first, with whether each level groups to the right.
fn ranked(operators: Vec<Operator>, given: Option<&[Level]>) -> Result<Vec<(Vec<Operator>, bool)>> {
    let is_infix = |name: &String| {
        operators
            .iter()
            .any(|other| other.fixity == Fixity::Infix && other.name == *name)
    };
    let mut places = Vec::new();
    for (at, operator) in operators.iter().enumerate() {
        let name = &operator.name;
        // A sign that is both infix and prefix, as minus is, is listed for its infix use.
        let may_be_listed = operator.fixity == Fixity::Infix || !is_infix(name);
        let mut levels = given.unwrap_or_default().iter().enumerate();
        let listed = levels.find(|(_, level)| may_be_listed && level.operators.contains(name));
        let custom = CUSTOM
            .iter()
            .position(|(names, _)| names.contains(&name.as_str()));
        places.push(match (listed, operator.fixity, custom) {
            (Some((rank, level)), fixity, _) => ((0, rank, fixity), level.groups_right),
            (None, Fixity::Infix, _) if given.is_some() && name != JUXTAPOSITION => {
                return Err(Error::new(format!("`{name}` is given no precedence"))
                    .with_hint("list every operator that stands between two operands"));
            }
            (None, Fixity::Infix, Some(rank)) => ((1, rank, Fixity::Infix), CUSTOM[rank].1),
            (None, Fixity::Infix, None) => ((2, at, Fixity::Infix), false),
            (None, fixity, _) => ((3, 0, fixity), false),
        });
    }
    let mut levels = std::collections::BTreeMap::new();
    for (operator, place) in operators.into_iter().zip(places) {
        levels.entry(place).or_insert_with(Vec::new).push(operator);
    }
    Ok(levels
        .into_iter()
        .map(|((_, groups_right), level)| (level, groups_right))
        .collect())
}

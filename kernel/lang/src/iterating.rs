//! Going through the members of a collection: list comprehensions and `for` loops.

use std::collections::HashSet;

use deltahat_core::finite::all_words;
use deltahat_core::{Alphabet, Answer, Budget, Class, Error, ErrorKind, Limit, Result};
use deltahat_doc::{Doc, Text, Tone, code, math, name, plural, text};

use crate::evaluate::{bounded, evaluate};
use crate::syntax::{Clause, Expr, ExprKind, Loop, Pattern, Statement};
use crate::tabulate::{Labelled, MOST_ROWS, Tabled, brief};
use crate::{Context, Host, Output, Session, Value, choosing, refusal};

/// The working of later members would repeat that of these.
const MOST_MEMBERS_EXPLAINED: usize = 10;
/// An error that has come out of many loops names only the innermost.
const LONGEST_MESSAGE: usize = 300;

/// The members of a list, a set or a finite regular language; `None` for any other value.
pub fn members_of(value: &Value, budget: &Budget) -> Result<Option<Vec<Value>>> {
    if let Some(tabled) = value.get::<Tabled>() {
        return Ok(Some(tabled.members.clone()));
    }
    Ok(match value {
        Value::List(members) => Some(members.to_vec()),
        Value::Set(members) => {
            let mut seen = HashSet::new();
            let is_new = |member: &&Value| match member.word(&Alphabet::default()) {
                Ok(word) => seen.insert(word),
                Err(_) => true,
            };
            Some(members.iter().filter(is_new).cloned().collect())
        }
        Value::Object(_) if value.class() == Some(Class::Regular) => {
            let nfa = value.language(&Alphabet::default())?.to_nfa(budget)?;
            let words = all_words(&nfa, budget.limit(Limit::Words), budget)?;
            words.map(|words| words.into_iter().map(Value::from).collect())
        }
        _ => None,
    })
}

/// The error for a value that has no [`members_of`].
pub(crate) fn cannot_go_through(context: &Context, value: &Value) -> Error {
    let hint = match value {
        Value::Name(name) => return refusal::unknown_name(context, name),
        Value::Number(number) => format!("a range is written 1..{number}"),
        _ if value.is_word() => "for its symbols, write [w[i] for i in 1..len(w)]".to_owned(),
        _ if value.class().is_some() => {
            let error = Error::new("this language may have too many words to go through");
            return error.with_hint("words(L, 5) lists those up to length 5");
        }
        _ => "give a list, a set or a range such as 1..5".to_owned(),
    };
    Error::new(format!(
        "{} has no members to go through",
        value.description()
    ))
    .with_hint(hint)
}

/// One pass: a value for each name of a pattern.
struct Round<'e> {
    values: Vec<Value>,
    /// How the member was typed, if it was.
    typed: Option<&'e str>,
    number: usize,
}

impl Round<'_> {
    /// What to call each value.
    fn labels(&self, budget: &Budget) -> Result<Vec<Text>> {
        let typed = self
            .typed
            .filter(|typed| self.values.len() == 1 && !typed.contains('\n'));
        let label = |value: &Value| match (value, typed) {
            (Value::Object(_), Some(typed)) => Ok(code(typed)),
            _ => Ok(brief(value, budget)?.unwrap_or_else(|| text!["member ", self.number])),
        };
        self.values.iter().map(label).collect()
    }

    /// As in `n = 3`.
    fn caption(&self, pattern: &Pattern, budget: &Budget) -> Result<Text> {
        let pairs = pattern.names.iter().zip(self.labels(budget)?);
        let equation =
            |(variable, label): (&String, Text)| text![name(variable), math(" = "), label];
        Ok(Text::join(pairs.map(equation), ", "))
    }

    fn blame(&self, pattern: &Pattern, error: Error, budget: &Budget) -> Error {
        match self.caption(pattern, budget) {
            Ok(caption) => when(&caption, error),
            Err(_) => error,
        }
    }
}

/// `error`, saying for which values of the variables it arose.
pub fn when(values: &Text, mut error: Error) -> Error {
    let values = values.plain();
    // A function that calls itself goes through the same loop many times.
    let variable = values
        .split_once(" = ")
        .map(|(name, _)| format!("when {name} = "));
    let is_told = variable.is_some_and(|start| error.message.starts_with(&start));
    if !is_told
        && error.kind != ErrorKind::Interrupted
        && error.message.len() + values.len() < LONGEST_MESSAGE
    {
        let inner = error
            .message
            .strip_prefix("when ")
            .unwrap_or(&error.message);
        error.message = format!("when {values}, {inner}");
    }
    error
}

fn rounds<'e>(
    context: &Context,
    source: &'e str,
    pattern: &Pattern,
    collection: &Expr,
) -> Result<Vec<Round<'e>>> {
    let value = context.quietly(|| evaluate(context, source, collection))?;
    let members = members_of(&value, context.budget)?
        .ok_or_else(|| cannot_go_through(context, &value).at(collection.span.clone()))?;
    let mut rounds = Vec::new();
    for (index, member) in members.into_iter().enumerate() {
        let typed = match &collection.kind {
            ExprKind::List(typed) => Some(&source[typed[index].span.clone()]),
            _ => None,
        };
        rounds.push(Round {
            values: take_apart(pattern, member)?,
            typed,
            number: index + 1,
        });
    }
    Ok(rounds)
}

fn take_apart(pattern: &Pattern, member: Value) -> Result<Vec<Value>> {
    let wanted = pattern.names.len();
    let found = match &member {
        _ if wanted == 1 => return Ok(vec![member]),
        Value::List(parts) if parts.len() == wanted => return Ok(parts.to_vec()),
        Value::List(parts) => format!("a list of {}", parts.len()),
        other => other.description().to_owned(),
    };
    let message = format!(
        "each member must have {}, but one is {found}",
        plural(wanted, "part")
    );
    Err(Error::new(message)
        .at(pattern.span.clone())
        .with_hint("two names go through pairs, as in for m, n in [(1, 2), (3, 4)]"))
}

/// A list being built by `[element for … if …]`.
struct Comprehension<'a, 'c> {
    context: &'a Context<'c>,
    source: &'a str,
    element: &'a Expr,
    members: Vec<Value>,
    /// How many values the members hold in all.
    size: usize,
    /// The values of the variables for each of the first members, if the list is to be shown.
    labels: Option<Vec<Vec<Text>>>,
}

pub(crate) fn comprehension(
    context: &Context,
    source: &str,
    element: &Expr,
    clauses: &[Clause],
) -> Result<Value> {
    let is_tabled = context.depth.get() == 1
        && context.wants_documents()
        && !matches!(element.kind, ExprKind::Name(_));
    let mut list = Comprehension {
        context,
        source,
        element,
        members: Vec::new(),
        size: 0,
        labels: is_tabled.then(Vec::new),
    };
    list.extend(clauses, &[])?;
    let value = bounded(context, Value::list(list.members))?;
    if let Some(labels) = list.labels {
        let parts = match &element.kind {
            ExprKind::List(parts) => &parts[..],
            _ => std::slice::from_ref(element),
        };
        let variables = clauses.iter().flat_map(|clause| match clause {
            Clause::For(pattern, _) => &pattern.names[..],
            Clause::If(_) => &[],
        });
        context.effects.borrow_mut().labelled = Some(Labelled {
            list: value.clone(),
            variables: variables.cloned().collect(),
            labels,
            headings: parts
                .iter()
                .map(|part| source[part.span.clone()].to_owned())
                .collect(),
        });
    }
    Ok(value)
}

impl Comprehension<'_, '_> {
    /// `labels` are those of the variables that earlier clauses have bound.
    fn extend(&mut self, clauses: &[Clause], labels: &[Text]) -> Result<()> {
        let context = self.context;
        match clauses.split_first() {
            None => self.add_member(labels),
            Some((Clause::If(question), later)) => {
                match choosing::condition(context, self.source, question)?.answer() {
                    Answer::Yes => self.extend(later, labels),
                    _ => Ok(()),
                }
            }
            Some((Clause::For(pattern, collection), later)) => {
                for round in rounds(context, self.source, pattern, collection)? {
                    let mut scope = context.scope();
                    for (variable, value) in pattern.names.iter().zip(&round.values) {
                        scope.push(variable, value.clone());
                    }
                    let mut labels = labels.to_vec();
                    if self.labels.is_some() && self.members.len() < MOST_ROWS {
                        labels.extend(round.labels(context.budget)?);
                    }
                    context
                        .within(scope, || context.deeper(|| self.extend(later, &labels)))
                        .map_err(|error| round.blame(pattern, error, context.budget))?;
                }
                Ok(())
            }
        }
    }

    fn add_member(&mut self, labels: &[Text]) -> Result<()> {
        let context = self.context;
        let member = || evaluate(context, self.source, self.element);
        let member = if self.members.len() < MOST_MEMBERS_EXPLAINED {
            member()?
        } else {
            context.quietly(member)?
        };
        self.size += member.extent().1;
        context.budget.check(Limit::Words, self.size)?;
        self.members.push(member);
        if let Some(rows) = self.labels.as_mut().filter(|rows| rows.len() < MOST_ROWS) {
            rows.push(labels.to_vec());
        }
        Ok(())
    }
}

/// Runs the loop `statement`, which starts on `line`. `session` changes only if all of it succeeds.
pub(crate) fn repeat(
    session: &mut Session,
    (statement, repeated): (&Statement, &Loop),
    source: &str,
    line: usize,
    budget: &mut Budget,
    host: &mut dyn Host,
) -> Result<()> {
    let context = Context::new(session, budget, host, false);
    let rounds = rounds(&context, source, &repeated.pattern, &statement.expression)?;
    let mut remarks = Doc::new();
    for (tone, note) in context.effects.take().notes {
        if tone == Tone::Warning {
            remarks.callout(tone, note);
        }
    }
    let lines = lines_of(session, statement, repeated, line);

    let mut trial = session.clone();
    let outer = session.running.caption.clone();
    let outer_names = session.running.scope.len();
    for round in rounds {
        budget.progress(round.number, "rounds")?;
        for (variable, value) in repeated.pattern.names.iter().zip(&round.values) {
            trial.running.scope.push(variable, value.clone());
        }
        let caption = round.caption(&repeated.pattern, budget)?;
        let separator = if outer.is_empty() { "" } else { ", " };
        trial.running.caption = text![&outer, separator, &caption];
        trial.running.is_captioned = false;
        for (inner, &line) in repeated.body.iter().zip(&lines) {
            let outcome = trial.run(inner, source, line, budget, host);
            outcome.map_err(|error| when(&caption, error.at(inner.span.clone())))?;
        }
        trial.running.scope.truncate(outer_names);
    }
    trial.running.caption = outer;
    trial.running.is_captioned = false;
    if outer_names == 0 {
        remarks.append(trial.running.end_loop());
    }
    if !remarks.is_empty() {
        let output = Output {
            line,
            ..Output::interim(remarks)
        };
        host.output(output, session.canvas(budget))?;
    }
    *session = trial;
    Ok(())
}

/// The line of each statement in the body of a loop that starts on `line`.
fn lines_of(session: &Session, statement: &Statement, repeated: &Loop, line: usize) -> Vec<usize> {
    let mut lines = Vec::new();
    let mut line = line;
    let mut counted = statement.span.start;
    for inner in &repeated.body {
        if let Some(cell) = &session.running.cell {
            let between = cell.typed_span(&(counted..inner.span.start));
            line += cell.typed[between].matches('\n').count();
        }
        counted = inner.span.start;
        lines.push(line);
    }
    lines
}

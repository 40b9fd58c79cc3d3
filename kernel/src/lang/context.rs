//! What builtins and notations can reach while one statement runs.

use std::cell::{Cell, RefCell};
use std::ops::Deref;
use std::path::PathBuf;

use deltahat_core::{Budget, Error, Limit, Parsed, Result, Span};

use super::call::Argument;
use super::parser::Parser;
use super::{Host, Session, Value, dispatch, evaluate};
use crate::view::{Doc, Text, Tone};

pub struct Context<'a> {
    pub(super) session: &'a Session,
    pub(super) budget: &'a Budget,
    pub(super) host: RefCell<&'a mut dyn Host>,
    pub(super) explaining: Cell<bool>,
    pub(super) depth: Cell<usize>,
    pub(super) effects: RefCell<Effects>,
}

/// What a statement leaves behind. None of it reaches the session unless the statement succeeds.
#[derive(Default)]
pub(super) struct Effects {
    pub working: Doc,
    /// The value whose display ends `working`.
    pub result_shown: Option<Value>,
    pub notes: Vec<(Tone, Text)>,
    pub bindings: Vec<(String, Value)>,
    pub limits: Vec<(Limit, usize)>,
}

impl<'a> Context<'a> {
    pub(super) fn new(
        session: &'a Session,
        budget: &'a Budget,
        host: &'a mut dyn Host,
        explaining: bool,
    ) -> Self {
        let host = RefCell::new(host);
        let explaining = Cell::new(explaining);
        Self {
            session,
            budget,
            host,
            explaining,
            depth: Cell::new(0),
            effects: RefCell::default(),
        }
    }

    pub fn budget(&self) -> &'a Budget {
        self.budget
    }

    pub fn session(&self) -> &'a Session {
        self.session
    }

    /// Whether the statement starts with `explain`.
    pub fn explaining(&self) -> bool {
        self.explaining.get()
    }

    /// Whether anybody will see displays. If not, costly evidence need not be built.
    pub fn wants_documents(&self) -> bool {
        self.host.borrow().wants_documents()
    }

    /// Adds working, if it is wanted. Start it with a title, and leave out the result: that is
    /// shown after it.
    pub fn explain(&self, working: impl FnOnce() -> Result<Doc>) -> Result<()> {
        if self.explaining() {
            let working = working()?;
            let mut effects = self.effects.borrow_mut();
            effects.working.append(working);
            effects.result_shown = None;
        }
        Ok(())
    }

    /// Does `work` without adding its working.
    pub fn quietly<T>(&self, work: impl FnOnce() -> T) -> T {
        let was = self.explaining.replace(false);
        let result = work();
        self.explaining.set(was);
        result
    }

    /// Tells the reader something about the result, under it.
    pub fn note(&self, note: impl Into<Text>) {
        self.remark(Tone::Muted, note.into());
    }

    /// Tells the reader that the result may not be what they meant. An assignment shows it too.
    pub fn warn(&self, warning: impl Into<Text>) {
        self.remark(Tone::Warning, warning.into());
    }

    fn remark(&self, tone: Tone, text: Text) {
        const MOST_NOTES: usize = 20;
        let notes = &mut self.effects.borrow_mut().notes;
        let note = (tone, text);
        if notes.len() < MOST_NOTES && !notes.contains(&note) {
            notes.push(note);
        }
    }

    /// Passes on the warnings of a parser, and gives the value.
    pub fn accept<T>(&self, parsed: Parsed<T>) -> T {
        parsed
            .warnings
            .into_iter()
            .for_each(|warning| self.warn(warning.message));
        parsed.value
    }

    /// Binds `name` once the statement has succeeded.
    pub fn bind(&self, name: &str, value: Value) {
        self.effects
            .borrow_mut()
            .bindings
            .push((name.to_owned(), value));
    }

    /// Changes a limit once the statement has succeeded.
    pub fn set_limit(&self, limit: Limit, most: usize) {
        self.effects.borrow_mut().limits.push((limit, most));
    }

    /// Calls another builtin, whose working joins this statement's.
    pub fn invoke(&self, function: &str, arguments: &[Value]) -> Result<Value> {
        self.invoke_with(function, arguments, &[])
    }

    /// As [`invoke`](Self::invoke), with options. A choice or flag is passed as a word.
    pub fn invoke_with(
        &self,
        function: &str,
        arguments: &[Value],
        options: &[(&str, Value)],
    ) -> Result<Value> {
        let arguments = arguments.iter().cloned().map(Argument::computed).collect();
        dispatch::dispatch(
            self,
            function,
            arguments,
            Argument::computed_options(options),
        )
    }

    /// Shows `doc` at once, as a game does between its moves.
    pub fn show_now(&self, doc: Doc) -> Result<()> {
        self.host
            .borrow_mut()
            .output(super::Output::interim(doc), self.budget)
    }

    /// Waits for a line from the user; `None` where nobody can answer.
    pub fn ask(&self, prompt: &str) -> Result<Option<String>> {
        let answer = self.host.borrow_mut().input(prompt);
        self.budget.restart_clock();
        self.budget.tick()?;
        Ok(answer)
    }

    /// Where a file that the user named is. Every file that a cell touches goes through here.
    pub fn path(&self, name: &str) -> Result<PathBuf> {
        let refusal = || {
            Error::new("files cannot be read or written here")
                .with_hint("type the definition in a cell")
        };
        Ok(self.session.directory().ok_or_else(refusal)?.join(name))
    }
}

/// A block being read. Spans in the errors of its reader count from the start of `body`.
pub struct Definition<'a, 'c> {
    pub(super) context: &'a Context<'c>,
    /// The text between the braces, comments included.
    pub body: &'a str,
    pub name: Option<&'a str>,
}

impl Definition<'_, '_> {
    /// The value of the expression that stands at `span` of the body.
    pub fn evaluate(&self, span: Span) -> Result<Value> {
        let source = &self.body[..span.end];
        let expression = Parser::new(source, span.start, self.budget).lone_expression()?;
        self.quietly(|| evaluate::value_of(self.context, source, &expression))
    }
}

impl<'c> Deref for Definition<'_, 'c> {
    type Target = Context<'c>;

    fn deref(&self) -> &Context<'c> {
        self.context
    }
}

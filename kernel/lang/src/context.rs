//! What builtins and notations can reach while one statement runs.

use std::cell::{Cell, RefCell};
use std::ops::Deref;
use std::path::PathBuf;

use deltahat_core::{Budget, Error, Limit, Parsed, Result, Span};
use deltahat_doc::render::Canvas;
use deltahat_doc::{Doc, Text, Tone};

use crate::claim::{SIGMA, Trying};
use crate::parser::Parser;
use crate::scope::Scope;
use crate::tabulate::Labelled;
use crate::{Argument, Host, Kind, Library, Session, Value, World, dispatch, evaluate};

pub struct Context<'a> {
    pub(crate) session: &'a Session,
    pub(crate) budget: &'a Budget,
    pub(crate) host: RefCell<&'a mut dyn Host>,
    pub(crate) explaining: Cell<bool>,
    pub(crate) depth: Cell<usize>,
    /// The name that the statement binds.
    pub(crate) target: Option<&'a str>,
    /// See [`is_only_for_membership`](Self::is_only_for_membership).
    pub(crate) only_for_membership: Cell<bool>,
    pub(crate) effects: RefCell<Effects>,
    scope: RefCell<Scope>,
    pub(crate) trying: Trying,
}

/// What a statement leaves behind. None of it reaches the session unless the statement succeeds.
#[derive(Default)]
pub(crate) struct Effects {
    pub working: Doc,
    /// The value whose display ends `working`.
    pub result_shown: Option<Value>,
    /// Whether `steps(…)` asked for the working.
    pub is_stepped: bool,
    pub notes: Vec<(Tone, Text)>,
    pub bindings: Vec<(String, Value)>,
    pub limits: Vec<(Limit, usize)>,
    /// See [`Context::repeats_draw`].
    pub draws: Vec<String>,
    /// The comprehension that is the whole of the statement, if one is.
    pub labelled: Option<Labelled>,
}

impl Effects {
    /// What a cell shows for `value`, the statement's own.
    pub fn show(&self, value: &Value, name: Option<&str>, budget: &Budget) -> Result<Doc> {
        match &self.labelled {
            Some(labelled) if dispatch::same(&labelled.list, value) => labelled.show(budget),
            _ => crate::show(value, name, budget),
        }
    }
}

impl<'a> Context<'a> {
    pub(crate) fn new(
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
            target: None,
            only_for_membership: Cell::new(false),
            effects: RefCell::default(),
            scope: RefCell::new(session.running.scope.clone()),
            trying: Trying::default(),
        }
    }

    /// What `name` means here: a parameter, the variable of a loop, or a name of the session.
    pub fn lookup(&self, name: &str) -> Option<Value> {
        match self.local(name) {
            None if name == SIGMA && self.trying.is_under_way() => self.trying.sigma(),
            None => self.session.get(name).cloned(),
            local => local,
        }
    }

    pub(crate) fn local(&self, name: &str) -> Option<Value> {
        self.scope.borrow().get(name).cloned()
    }

    pub(crate) fn scope(&self) -> Scope {
        self.scope.borrow().clone()
    }

    /// Does `work` with the names of `scope` in place of the present ones.
    pub(crate) fn within<T>(&self, scope: Scope, work: impl FnOnce() -> T) -> T {
        let outer = self.scope.replace(scope);
        let result = work();
        self.scope.replace(outer);
        result
    }

    /// Does `work` as one more level of nesting.
    pub(crate) fn deeper<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let depth = self.depth.replace(self.depth.get() + 1);
        let result = self
            .budget
            .check(Limit::Nesting, depth)
            .and_then(|()| work());
        self.depth.set(depth);
        result
    }

    pub fn budget(&self) -> &'a Budget {
        self.budget
    }

    pub fn session(&self) -> &'a Session {
        self.session
    }

    pub fn library(&self) -> &'static Library {
        self.session.library()
    }

    /// Reach a file through it only by a name from [`path`](Self::path).
    pub fn world(&self) -> &'a dyn World {
        self.session.world().as_ref()
    }

    pub fn canvas(&self) -> Canvas<'a> {
        self.session.canvas(self.budget)
    }

    /// Whether the statement starts with `explain`.
    pub fn explaining(&self) -> bool {
        self.explaining.get()
    }

    /// Whether a display of the result may be needed. If not, costly evidence need not be built.
    pub fn wants_documents(&self) -> bool {
        // A value that is kept or passed on may be drawn or saved, whatever the front end shows.
        let is_used_later = self.target.is_some() || self.depth.get() > 1;
        is_used_later || self.host.borrow().wants_documents()
    }

    /// Does `work`, whose result the caller will take a display from.
    pub fn for_display<T>(&self, work: impl FnOnce() -> T) -> T {
        let depth = self.depth.replace(self.depth.get() + 1);
        let result = self.quietly(work);
        self.depth.set(depth);
        result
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

    /// As [`explain`](Self::explain), for working that has the display of `result` inside it.
    pub fn explain_around(
        &self,
        result: &Value,
        working: impl FnOnce() -> Result<Doc>,
    ) -> Result<()> {
        self.explain(working)?;
        if self.explaining() {
            self.effects.borrow_mut().result_shown = Some(result.clone());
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

    /// Does `work` for its working alone, which is kept only if it says that it should be. Nothing
    /// else that it does has any effect.
    pub fn explain_if(&self, work: impl FnOnce() -> bool) -> bool {
        let before = self.effects.take();
        let is_kept = work();
        let own = self.effects.replace(before);
        if is_kept && !own.working.is_empty() {
            let mut effects = self.effects.borrow_mut();
            effects.working.append(own.working);
            effects.result_shown = own.result_shown;
        }
        is_kept
    }

    /// Whether the result of this call is only asked for a word, as that of `A & B` is in
    /// `w in A & B`. Then any form of the language will do.
    pub fn is_only_for_membership(&self) -> bool {
        self.only_for_membership.get()
    }

    /// Records a `draw`, which is the text of a random choice with no seed. Tells whether the same
    /// one was made earlier in this statement, or by one that bound another name.
    pub fn repeats_draw(&self, draw: String) -> bool {
        let draws = &mut self.effects.borrow_mut().draws;
        let mut others = self
            .session
            .draws
            .iter()
            .filter(|(name, _)| Some(name.as_str()) != self.target);
        let repeats = draws.contains(&draw) || others.any(|(_, theirs)| theirs.contains(&draw));
        draws.push(draw);
        repeats
    }

    /// Does `work`, and forgets its notes and warnings.
    pub fn without_remarks<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = self.effects.borrow().notes.len();
        let result = work();
        self.effects.borrow_mut().notes.truncate(before);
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
        let options = options
            .iter()
            .map(|(name, value)| ((*name).to_owned(), Argument::computed(value.clone())));
        dispatch::dispatch(self, function, arguments, options.collect())
    }

    /// The value of the block `kind name { body }`.
    pub fn define(&self, kind: &Kind, name: Option<&str>, body: &str) -> Result<Value> {
        let Some(notation) = &kind.notation else {
            return Err(Error::new(format!(
                "there is no kind of block called `{kind}`"
            )));
        };
        (notation.read)(&Definition {
            context: self,
            body,
            name,
        })
    }

    /// Shows `doc` at once, as a game does between its moves.
    pub fn show_now(&self, doc: Doc) -> Result<()> {
        self.host
            .borrow_mut()
            .output(crate::Output::interim(doc), self.canvas())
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
    pub(crate) context: &'a Context<'c>,
    /// The text between the braces, comments included.
    pub body: &'a str,
    pub name: Option<&'a str>,
}

impl Definition<'_, '_> {
    /// The value of the expression that stands at `span` of the body.
    pub fn evaluate(&self, span: Span) -> Result<Value> {
        let source = &self.body[..span.end];
        let expression =
            Parser::new(source, span.start, self.library(), self.budget).lone_expression()?;
        self.quietly(|| evaluate::value_of(self.context, source, &expression))
    }
}

impl<'c> Deref for Definition<'_, 'c> {
    type Target = Context<'c>;

    fn deref(&self) -> &Context<'c> {
        self.context
    }
}

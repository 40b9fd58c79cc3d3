//! The bindings of one notebook or script, and the running of its cells.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use deltahat_core::{Answer, Budget, Error, Limit, Limits, Monitor, Result};
use deltahat_doc::render::Canvas;
use deltahat_doc::{Block, Doc, Text, Tone, text};

use crate::context::Effects;
use crate::normalize::{normalize, normalize_plain};
use crate::parser::Parser;
use crate::running::{CellText, Running};
use crate::syntax::{Action, ExprKind, Statement};
use crate::{
    Context, Diagnostic, Host, Library, Manner, Output, Value, World, dispatch, evaluate, iterating,
};

/// The stack that a thread needs to run cells at many times the default nesting limit.
pub const STACK_BYTES: usize = 128 << 20;

/// Cloning is cheap; the clone shares the monitor.
#[derive(Clone)]
pub struct Session {
    world: Arc<dyn World>,
    bindings: BTreeMap<String, Value>,
    /// The unseeded random choices that went into the value of each name.
    pub(crate) draws: BTreeMap<String, Vec<String>>,
    /// What made the value of each name that was not written out.
    makers: BTreeMap<String, String>,
    limits: Limits,
    monitor: Arc<Monitor>,
    directory: Option<PathBuf>,
    confined: bool,
    /// How many files are being loaded, one inside another.
    load_depth: usize,
    /// Not so for text that a format's reader has written, which would go back to that reader.
    reads_pastes: bool,
    pub(crate) running: Running,
}

impl Session {
    /// A session whose file names are relative to `directory`.
    pub fn new(world: Arc<dyn World>, directory: impl Into<PathBuf>) -> Self {
        Self {
            directory: Some(directory.into()),
            confined: false,
            ..Self::confined(world, Limits::default())
        }
    }

    /// A session for other people's work: it has no files, and cannot raise `limits`.
    pub fn confined(world: Arc<dyn World>, limits: Limits) -> Self {
        Self {
            world,
            bindings: BTreeMap::new(),
            draws: BTreeMap::new(),
            makers: BTreeMap::new(),
            limits,
            monitor: Arc::default(),
            directory: None,
            confined: true,
            load_depth: 0,
            reads_pastes: true,
            running: Running::default(),
        }
    }

    /// An empty session, under the same limits and interrupts, for a file that this one loads.
    pub fn nested(&self, directory: impl Into<PathBuf>) -> Result<Self> {
        const DEEPEST: usize = 16;
        if self.load_depth == DEEPEST {
            return Err(Error::new("these files load each other without end")
                .with_hint("remove one of the loads"));
        }
        let directory = self.directory.as_ref().map(|_| directory.into());
        Ok(Self {
            bindings: BTreeMap::new(),
            draws: BTreeMap::new(),
            makers: BTreeMap::new(),
            directory,
            load_depth: self.load_depth + 1,
            ..self.clone()
        })
    }

    /// An empty, confined session under the same limits and interrupts, for text out of a data
    /// file.
    pub fn sealed(&self) -> Self {
        Self {
            monitor: self.monitor(),
            reads_pastes: false,
            ..Self::confined(self.world.clone(), self.limits.clone())
        }
    }

    /// A confined copy that obeys `monitor`, with each of `limits` lowered to at most its number.
    pub(crate) fn restricted(&self, limits: &[(Limit, usize)], monitor: Arc<Monitor>) -> Self {
        let mut copy = Self {
            monitor,
            directory: None,
            confined: true,
            ..self.clone()
        };
        for &(limit, most) in limits {
            copy.limits.set(limit, most.min(self.limits.get(limit)));
        }
        copy
    }

    /// The handle for interrupts and progress. The front end resets it before each cell.
    pub fn monitor(&self) -> Arc<Monitor> {
        self.monitor.clone()
    }

    pub fn world(&self) -> &Arc<dyn World> {
        &self.world
    }

    pub fn library(&self) -> &'static Library {
        self.world.library()
    }

    /// What this session's documents are drawn with.
    pub fn canvas<'a>(&'a self, budget: &'a Budget) -> Canvas<'a> {
        Canvas {
            tools: self.world.as_ref(),
            budget,
        }
    }

    pub fn directory(&self) -> Option<&Path> {
        self.directory.as_deref()
    }

    pub fn is_confined(&self) -> bool {
        self.confined
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.bindings.get(name)
    }

    pub fn bind(&mut self, name: &str, value: Value) {
        self.bind_made(name, value, None);
    }

    /// Binds a value that the function `maker` made.
    pub fn bind_made(&mut self, name: &str, value: Value, maker: Option<String>) {
        self.bindings.insert(name.to_owned(), value);
        match maker {
            Some(maker) => self.makers.insert(name.to_owned(), maker),
            None => self.makers.remove(name),
        };
    }

    /// The function or operator that made the value of `name`, if it was not written out.
    pub fn maker_of(&self, name: &str) -> Option<&str> {
        self.makers.get(name).map(String::as_str)
    }

    pub fn unbind(&mut self, name: &str) {
        self.bindings.remove(name);
        self.makers.remove(name);
    }

    pub fn bindings(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.bindings
            .iter()
            .map(|(name, value)| (name.as_str(), value))
    }

    /// A fresh budget under this session's limits and monitor.
    pub fn budget(&self) -> Budget {
        let meters = self.world.meters();
        Budget::new(self.limits.clone())
            .watched_by(self.monitor())
            .timed_by(meters.clock)
            .measuring_memory(meters.bytes_in_use)
    }

    /// Runs a cell up to its first error, on a thread with [`STACK_BYTES`] of stack.
    pub fn execute(&mut self, code: &str, host: &mut dyn Host) -> Result<(), Diagnostic> {
        let library = self.library();
        let mut budget = self.budget();
        let normalize = if self.reads_pastes {
            normalize
        } else {
            normalize_plain
        };
        let clean = budget
            .check(Limit::CellSize, code.len())
            .and_then(|()| guarded(|| normalize(code, library, &budget)));
        let clean = clean.map_err(|error| Diagnostic::new(error, code))?;
        let typed = code.to_owned();
        let cell = Arc::new(CellText { typed, clean });
        let clean = &cell.clean;
        self.running = Running::new(cell.clone());
        let mut at = 0;
        let mut line = 1;
        let mut counted = 0;
        loop {
            let step = guarded(|| {
                let mut parser = Parser::new(clean.text(), at, library, &budget);
                let Some(statement) = parser.statement()? else {
                    return Ok(None);
                };
                let next = parser.position();
                let start = clean.typed_position(statement.span.start);
                at = statement.span.start;
                clean.check(&statement.span)?;
                line += code.as_bytes()[counted..start]
                    .iter()
                    .filter(|byte| **byte == b'\n')
                    .count();
                counted = start;
                let run = self.run(&statement, clean.text(), line, &mut budget, host);
                run.map_err(|error| error.at(statement.span))
                    .map(|()| Some(next))
            });
            match step.map_err(|error| error.at(at..at)) {
                Ok(Some(next)) => at = next,
                Ok(None) => return Ok(()),
                Err(error) => return Err(self.running.diagnose(&cell, error)),
            }
        }
    }

    pub(crate) fn run(
        &mut self,
        statement: &Statement,
        source: &str,
        line: usize,
        budget: &mut Budget,
        host: &mut dyn Host,
    ) -> Result<()> {
        let documents = host.wants_documents();
        let target = match &statement.action {
            Action::Assign(name) | Action::Define(name) => Some(name.as_str()),
            Action::Show | Action::Assert | Action::Adopt => None,
            Action::Repeat(repeated) => {
                return iterating::repeat(self, (statement, repeated), source, line, budget, host);
            }
        };
        let mut context = Context::new(self, budget, host, statement.explain && documents);
        context.target = target;
        let value = match statement.action {
            Action::Assert => assert(&context, source, statement)?,
            _ => evaluate::value_of(&context, source, &statement.expression)?,
        };
        if matches!(statement.action, Action::Adopt) {
            adopt(&context, &value);
        }
        let mut effects = context.effects.take();
        let mut output = Output {
            line,
            ..output(statement, &value, &mut effects, documents, self, budget)?
        };
        if documents && shows_its_value(statement) && !effects.is_stepped {
            let controls = self.library().live.controls;
            output.controls = controls(&value, output.name.as_deref(), &output.doc, budget);
        }
        let has_output = output.value.is_some() || !output.doc.is_empty();
        if has_output && self.running.admits(&mut output, documents) {
            host.output(output, self.canvas(budget))?;
        }
        // The user may already have been told that this statement was interrupted.
        budget.tick()?;
        for (limit, most) in effects.limits {
            self.limits.set(limit, most);
            budget.set_limit(limit, most);
        }
        for (name, value) in effects.bindings {
            self.bind(&name, value);
        }
        if let Some(name) = target
            && !self.running.scope.assign(name, &value)
        {
            let scope = &self.running.scope;
            let maker = crate::provenance::maker(self, scope, &statement.expression, &value);
            self.bind_made(name, value, maker);
            self.draws.insert(name.to_owned(), effects.draws);
        }
        Ok(())
    }
}

/// Binds a paste that was given no name, and says so.
fn adopt(context: &Context, value: &Value) {
    let name = value.default_name();
    let replacing = match context.session().get(name) {
        Some(_) => ", in place of the earlier value of that name",
        None => "",
    };
    context.note(text![
        "It is called ",
        deltahat_doc::name(name),
        replacing,
        ". For another name, put ",
        deltahat_doc::code("Name ="),
        " in front."
    ]);
    context.bind(name, value.clone());
}

fn assert(context: &Context, source: &str, statement: &Statement) -> Result<Value> {
    let judgement = evaluate::judgement_of(context, source, &statement.expression)?;
    let headline = judgement.headline().1;
    if judgement.verdict.answer() != Answer::Yes {
        let facts: Text = if judgement.verdict.bound().is_some() {
            headline
        } else {
            judgement.reason
        };
        let message = format!("the assertion fails. {}", facts.plain());
        return Err(
            Error::new(message.trim_end_matches([' ', '.'])).at(statement.expression.span.clone())
        );
    }
    if judgement.verdict.bound().is_some() {
        context.warn(text!["Assertion: ", headline]);
    }
    Ok(judgement.into())
}

fn shows_its_value(statement: &Statement) -> bool {
    let is_shown_anyway = matches!(
        statement.action,
        Action::Show | Action::Define(_) | Action::Adopt
    );
    !statement.silent && (statement.explain || is_shown_anyway)
}

fn output(
    statement: &Statement,
    value: &Value,
    effects: &mut Effects,
    documents: bool,
    session: &Session,
    budget: &Budget,
) -> Result<Output> {
    let name = match (&statement.action, &statement.expression.kind) {
        (Action::Assign(name) | Action::Define(name), _) | (_, ExprKind::Name(name)) => {
            Some(name.clone())
        }
        (Action::Adopt, _) => Some(value.default_name().to_owned()),
        _ => None,
    };
    let is_expression = matches!(statement.action, Action::Show) && !statement.silent;
    let explains = statement.explain || effects.is_stepped;
    let shows = shows_its_value(statement) || (explains && !statement.silent);
    let mut output = Output {
        value: is_expression.then(|| value.clone()),
        name,
        ..Output::default()
    };
    if shows && documents {
        output.doc = std::mem::take(&mut effects.working);
        let has_working = !output.doc.is_empty();
        if !effects
            .result_shown
            .as_ref()
            .is_some_and(|shown| dispatch::same(shown, value))
        {
            if has_working {
                output.doc.title("Answer");
            }
            output
                .doc
                .append(effects.show(value, output.name.as_deref(), budget)?);
        }
        let manner = match (effects.is_stepped, has_working) {
            (true, _) => Manner::Stepped,
            (false, true) => Manner::Explained,
            (false, false) => Manner::Plain,
        };
        output.doc = (session.library().present)(output.doc, manner, budget)?;
        match value {
            _ if manner == Manner::Stepped && is_clickable(&output.doc) => {}
            _ if explains && !has_working => {
                output
                    .doc
                    .callout(Tone::Muted, "There is no working to show for this.");
            }
            Value::Object(object) if !has_working => output.diagram = object.diagram(),
            _ => {}
        }
    }
    for (tone, note) in effects
        .notes
        .drain(..)
        .filter(|(tone, _)| (shows && documents) || *tone == Tone::Warning)
    {
        output.doc.callout(tone, note);
    }
    Ok(output)
}

fn is_clickable(doc: &Doc) -> bool {
    let clicks = |block: &Block| matches!(block, Block::Stepper(_) | Block::Steps(_));
    doc.blocks.iter().any(clicks)
}

/// Turns a panic into an error.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| Err(internal_error(panic.as_ref())))
}

fn internal_error(panic: &(dyn std::any::Any + Send)) -> Error {
    let cause = panic
        .downcast_ref::<String>()
        .map(String::as_str)
        .or(panic.downcast_ref::<&str>().copied());
    Error::new(format!(
        "internal error: {}",
        cause.unwrap_or("no cause given")
    ))
    .with_hint(
        "this is a fault in deltahat, and your definitions are intact; please report it with this \
         cell",
    )
}

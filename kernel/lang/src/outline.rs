//! What the statements of a cell bind and use, found without running them.

use deltahat_core::{Budget, Limit, Result, Span};

use crate::normalize::{Normalized, normalize};
use crate::parser::Parser;
use crate::syntax::{Action, Clause, Expr, ExprKind, Statement};
use crate::{Diagnostic, Kind, Library, scan};

pub struct Outline {
    clean: Normalized,
    pub statements: Vec<Sketch>,
    /// Reading goes on from the line after each of these.
    pub errors: Vec<Diagnostic>,
}

/// Spans are in the outline's plain text.
#[derive(Default)]
pub struct Sketch {
    pub span: Span,
    pub binds: Option<String>,
    /// It is a paste with no name, so what it binds is known only once it has run.
    pub is_unnamed_paste: bool,
    /// It defines a function, so the calls and blocks below do not run until that is called.
    pub is_function: bool,
    /// The names that it binds if it is a loop.
    pub loop_binds: Vec<String>,
    /// The session's names that it reads, with those of the functions that are not builtins.
    pub uses: Vec<String>,
    /// Each function called, in lower case, with its arguments. A loop or a comprehension counts as
    /// a call of `for`, and likewise `if` and `forall`.
    pub calls: Vec<(String, Vec<Span>)>,
    /// Each name that is called, as typed. A cell may have defined it, even if a builtin has it.
    pub functions: Vec<String>,
    /// Each block, by its kind, with its body.
    pub blocks: Vec<(&'static Kind, Span)>,
}

const MOST_ERRORS: usize = 100;

impl Outline {
    pub fn new(code: &str, library: &Library, budget: &Budget) -> Result<Self> {
        budget.check(Limit::CellSize, code.len())?;
        let clean = normalize(code, library, budget)?;
        let text = clean.text();
        let mut statements = Vec::new();
        let mut errors = Vec::new();
        let mut at = 0;
        while errors.len() < MOST_ERRORS {
            budget.tick()?;
            let mut parser = Parser::new(text, at, library, budget);
            match parser.statement() {
                Ok(None) => break,
                Ok(Some(statement)) => {
                    statements.push(Sketch::of(&statement, library));
                    at = parser.position();
                }
                Err(error) => {
                    let place = error.span.as_ref().map_or(at, |span| span.start.max(at));
                    errors.push(Diagnostic::new(error, text));
                    at = (place + scan::line_len(&text[place..]) + 1).min(text.len());
                }
            }
        }
        Ok(Self {
            clean,
            statements,
            errors,
        })
    }

    pub fn text(&self) -> &str {
        self.clean.text()
    }

    /// Where a position in the plain text was typed.
    pub fn typed_position(&self, at: usize) -> usize {
        self.clean.typed_position(at)
    }
}

impl Sketch {
    fn of(statement: &Statement, library: &Library) -> Self {
        let sketch = Self {
            span: statement.span.clone(),
            binds: bound_by(statement).cloned(),
            is_unnamed_paste: matches!(statement.action, Action::Adopt),
            is_function: matches!(statement.expression.kind, ExprKind::Function(_)),
            ..Self::default()
        };
        let mut visitor = Visitor {
            sketch,
            library,
            locals: Vec::new(),
        };
        visitor.statement(statement);
        visitor.sketch
    }
}

fn bound_by(statement: &Statement) -> Option<&String> {
    match &statement.action {
        Action::Assign(name) | Action::Define(name) => Some(name),
        Action::Show | Action::Adopt | Action::Assert | Action::Repeat(_) => None,
    }
}

struct Visitor<'a> {
    sketch: Sketch,
    library: &'a Library,
    /// The parameters and variables that hide the session's names here.
    locals: Vec<&'a String>,
}

impl<'a> Visitor<'a> {
    fn statement(&mut self, statement: &'a Statement) {
        let Action::Repeat(repeated) = &statement.action else {
            return self.visit(&statement.expression);
        };
        self.note_form("for");
        self.visit(&statement.expression);
        let outer = self.locals.len();
        self.locals.extend(&repeated.pattern.names);
        for inner in &repeated.body {
            self.statement(inner);
            let bound = bound_by(inner).filter(|name| !self.locals.contains(name));
            self.sketch.loop_binds.extend(bound.cloned());
        }
        self.locals.truncate(outer);
    }

    fn note_form(&mut self, keyword: &str) {
        self.sketch.calls.push((keyword.to_owned(), Vec::new()));
    }

    fn note_use(&mut self, name: &String) {
        if !self.locals.contains(&name) {
            self.sketch.uses.push(name.clone());
        }
    }

    fn visit_all(&mut self, expressions: impl IntoIterator<Item = &'a Expr>) {
        for expression in expressions {
            self.visit(expression);
        }
    }

    fn visit(&mut self, expression: &'a Expr) {
        let outer = self.locals.len();
        match &expression.kind {
            ExprKind::Number(_) | ExprKind::Text(_) | ExprKind::Symbol(_) | ExprKind::Bare(_) => {}
            ExprKind::Paste(_) => {}
            ExprKind::Name(name) => self.note_use(name),
            ExprKind::List(members) | ExprKind::Set(members) => self.visit_all(members),
            ExprKind::Map(pairs) => self.visit_all(pairs.iter().map(|(_, value)| value)),
            ExprKind::Block { kind, body, .. } => self.sketch.blocks.push((kind, body.clone())),
            ExprKind::Not(question) => self.visit(question),
            ExprKind::Call(call) => {
                let spans = call.arguments.iter().map(|argument| argument.span.clone());
                let function = &call.function;
                self.sketch
                    .calls
                    .push((function.to_ascii_lowercase(), spans.collect()));
                if !call.is_operator {
                    self.sketch.functions.push(function.clone());
                    if function != "L" && self.library.overloads(function).next().is_none() {
                        self.note_use(function);
                    }
                }
                self.visit_all(&call.arguments);
                self.visit_all(call.options.iter().map(|option| &option.value));
            }
            ExprKind::Function(function) => {
                self.locals.push(&function.name);
                self.locals.extend(&function.parameters);
                self.visit(&function.body);
            }
            ExprKind::Comprehension(element, clauses) => {
                self.note_form("for");
                for clause in clauses {
                    match clause {
                        Clause::If(question) => self.visit(question),
                        Clause::For(pattern, collection) => {
                            self.visit(collection);
                            self.locals.extend(&pattern.names);
                        }
                    }
                }
                self.visit(element);
            }
            ExprKind::Choice(choice) => {
                self.note_form("if");
                self.visit_all([&choice.condition, &choice.then]);
                self.visit_all(&choice.otherwise);
            }
            ExprKind::ForAll(claim) => {
                self.note_form("forall");
                self.visit_all(&claim.over);
                self.visit_all(
                    claim
                        .variables
                        .iter()
                        .filter_map(|one| one.among.as_deref()),
                );
                self.locals
                    .extend(claim.variables.iter().map(|variable| &variable.name));
                self.visit(&claim.body);
            }
        }
        self.locals.truncate(outer);
    }
}

//! What the statements of a cell bind and use, found without running them.

use deltahat_core::{Budget, Limit, Result, Span};

use crate::normalize::{Normalized, normalize};
use crate::parser::Parser;
use crate::syntax::{Action, Expr, ExprKind};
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
    pub uses: Vec<String>,
    /// Each function called, with its arguments.
    pub calls: Vec<(String, Vec<Span>)>,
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
                    let is_unnamed_paste = matches!(statement.action, Action::Adopt);
                    let binds = match statement.action {
                        Action::Assign(name) | Action::Define(name) => Some(name),
                        Action::Show | Action::Adopt | Action::Assert => None,
                    };
                    let mut sketch = Sketch {
                        span: statement.span,
                        binds,
                        is_unnamed_paste,
                        ..Sketch::default()
                    };
                    sketch.visit(&statement.expression);
                    statements.push(sketch);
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
    fn visit(&mut self, expression: &Expr) {
        match &expression.kind {
            ExprKind::Number(_) | ExprKind::Text(_) | ExprKind::Symbol(_) | ExprKind::Bare(_) => {}
            ExprKind::Paste(_) => {}
            ExprKind::Name(name) => self.uses.push(name.clone()),
            ExprKind::List(members) | ExprKind::Set(members) => {
                members.iter().for_each(|member| self.visit(member))
            }
            ExprKind::Map(pairs) => pairs.iter().for_each(|(_, value)| self.visit(value)),
            ExprKind::Block { kind, body, .. } => self.blocks.push((kind, body.clone())),
            ExprKind::Not(question) => self.visit(question),
            ExprKind::Call(call) => {
                let arguments = call
                    .arguments
                    .iter()
                    .map(|argument| argument.span.clone())
                    .collect();
                self.calls
                    .push((call.function.to_ascii_lowercase(), arguments));
                let options = call.options.iter().map(|option| &option.value);
                call.arguments
                    .iter()
                    .chain(options)
                    .for_each(|inner| self.visit(inner));
            }
        }
    }
}

//! Functions that cells define, as in `boundary(L) = L* - L`.

use std::sync::Arc;

use deltahat_core::{Budget, Error, ErrorKind, Limit, Result};
use deltahat_doc::{Block, Doc, Text, code, math, name, plural, text};

use crate::kind::Kind;
use crate::normalize::Normalized;
use crate::running::CellText;
use crate::scope::Scope;
use crate::syntax::FunctionSyntax;
use crate::{Argument, Context, Object, Value, evaluate, refusal, scan, tabulate};

static OPERATION: Kind = Kind::new("operation", "a function of your own");

/// Its body sees its parameters, the variables of the loops around its definition, and whatever the
/// session's names mean when it is called.
pub struct OwnFunction {
    pub(crate) syntax: Arc<FunctionSyntax>,
    pub(crate) cell: Arc<CellText>,
    pub(crate) captured: Scope,
}

impl OwnFunction {
    pub(crate) fn define(context: &Context, source: &str, syntax: &Arc<FunctionSyntax>) -> Self {
        let cell = context.session.running.cell.clone().unwrap_or_else(|| {
            Arc::new(CellText {
                typed: source.to_owned(),
                clean: Normalized::unchanged(source),
            })
        });
        let function = Self {
            syntax: syntax.clone(),
            cell,
            captured: context.scope(),
        };
        function.warn_if_meant_otherwise(context, source);
        function
    }

    /// `size(M) = 3` and `δ(q, a) = p` define functions, which their authors may not have meant.
    fn warn_if_meant_otherwise(&self, context: &Context, source: &str) {
        let FunctionSyntax {
            name: own,
            parameters,
            body,
            ..
        } = self.syntax.as_ref();
        let body = &source[body.span.clone()];
        let is_used = |parameter: &String| body.contains(parameter.as_str());
        let is_bound = |parameter: &String| context.session.get(parameter).is_some();
        let is_builtin = own == "L" || context.library().overloads(own).next().is_some();
        let ignores_all = !parameters.is_empty() && !parameters.iter().any(is_used);
        if is_builtin && (ignores_all || !parameters.is_empty() && parameters.iter().all(is_bound))
        {
            context.warn(text![
                "This defines your own ",
                code(own),
                ", which hides the built-in one. To compare, write ",
                code("=="),
                "; to get the built-in one back, run ",
                code(format!("{own} = 0")),
                "."
            ]);
        } else if ignores_all {
            context.warn(text![
                "This defines a function ",
                code(own),
                " that ignores its parameters. To compare, write ",
                code("=="),
                "; the moves of a machine go inside its block."
            ]);
        }
    }

    /// As in `boundary(L)`.
    pub fn usage(&self) -> String {
        format!(
            "{}({})",
            self.syntax.name,
            self.syntax.parameters.join(", ")
        )
    }

    fn definition(&self) -> &str {
        &self.cell.typed[self.cell.typed_span(&self.syntax.span)]
    }

    /// The arguments in the order of the parameters. Any of the last may be given by name.
    pub(crate) fn arrange<T>(&self, mut given: Vec<T>, named: Vec<(&str, T)>) -> Result<Vec<T>> {
        let parameters = &self.syntax.parameters;
        let own = &self.syntax.name;
        let usage = || format!("it is called as {}", self.usage());
        if given.len() + named.len() != parameters.len() {
            let wanted = plural(parameters.len(), "argument");
            let count = given.len() + named.len();
            return Err(
                Error::new(format!("`{own}` takes {wanted}, not {count}")).with_hint(usage())
            );
        }
        let mut named = named;
        for parameter in &parameters[given.len()..] {
            let Some(place) = named.iter().position(|(name, _)| name == parameter) else {
                let message = format!("`{own}` is given no value for `{parameter}`");
                return Err(Error::new(message).with_hint(usage()));
            };
            given.push(named.swap_remove(place).1);
        }
        Ok(given)
    }

    /// Its value on `arguments`, one for each parameter. An error is left for the caller to place.
    pub(crate) fn call(&self, context: &Context, arguments: &[Argument]) -> Result<Value> {
        let mut scope = self.captured.clone();
        for (parameter, argument) in self.syntax.parameters.iter().zip(arguments) {
            scope.push(parameter, argument.value.clone());
        }
        context.explain(|| self.working(arguments, context.budget))?;
        let source = self.cell.clean.text();
        let value = context.within(scope, || {
            evaluate::value_of(context, source, &self.syntax.body)
        });
        value.map_err(|error| {
            let undefined = blame_unbound(context, &error, arguments);
            undefined.unwrap_or_else(|| self.trace(context, error))
        })
    }

    fn working(&self, arguments: &[Argument], budget: &Budget) -> Result<Doc> {
        let mut values = Vec::new();
        for (parameter, argument) in self.syntax.parameters.iter().zip(arguments) {
            let value = match &argument.value {
                Value::Object(_) if argument.source.is_some() => argument.label(),
                Value::Set(_) | Value::List(_) if argument.variable().is_some() => argument.label(),
                other => tabulate::brief(other, budget)?.unwrap_or_else(|| math("…")),
            };
            values.push((parameter, value));
        }
        let called = Text::join(values.iter().map(|(_, value)| value.clone()), ", ");
        let renamed: Vec<Text> = values
            .iter()
            .filter(|(parameter, value)| value.plain() != **parameter)
            .map(|(parameter, value)| text![name(*parameter), math(" = "), value])
            .collect();
        let mut sentence = text![
            "By definition, ",
            code(scan::on_one_line(self.definition()))
        ];
        if !renamed.is_empty() {
            sentence.push(text![". Here ", Text::join(renamed, " and ")]);
        }
        let mut doc = Doc::new();
        doc.title(text![code(&self.syntax.name), "(", called, ")"])
            .paragraph(text![sentence, "."]);
        Ok(doc)
    }

    /// Moves the place of `error`, which is in this function, to the trail.
    fn trace(&self, context: &Context, mut error: Error) -> Error {
        let own = &self.syntax.name;
        let place = error.span.take().unwrap_or(self.syntax.span.clone());
        if error.kind == ErrorKind::Interrupted {
            return error;
        }
        let mut trail = context.session.running.trail();
        if !trail.is_of(&error) {
            error.message = format!("in `{own}`, {}", error.message);
            trail.restart(&error);
        }
        let title = format!("in the definition of {}", self.usage());
        if !trail.has(&title) {
            trail.push(self.cell.diagnose(Error::new(title).at(place)));
        } else if error.kind == ErrorKind::Limit(Limit::Nesting) {
            error.hint = Some(match context.library().overloads(own).next() {
                Some(_) => format!(
                    "inside its definition, `{own}` is your function and not the built-in one; \
                     to use both, give yours another name"
                ),
                None => format!(
                    "`{own}` calls itself. It needs a case that ends, as in `if n == 0 then … \
                     else …`; if it has one, raise the limit with limits(nesting=…)"
                ),
            });
        }
        error
    }
}

/// A name with no binding may be a state's, so it is passed in. If not, the call is at fault.
fn blame_unbound(context: &Context, error: &Error, arguments: &[Argument]) -> Option<Error> {
    arguments.iter().find_map(|argument| {
        let refusal = refusal::unknown_name(context, argument.value.unbound_name()?);
        (refusal.message == error.message).then(|| argument.blame(refusal))
    })
}

impl Object for OwnFunction {
    fn kind(&self) -> &'static Kind {
        &OPERATION
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(Doc::of(Block::Code(self.definition().to_owned())))
    }

    fn source(&self, _: &str, _: &Budget) -> Result<Option<String>> {
        Ok(self
            .captured
            .is_empty()
            .then(|| self.definition().to_owned()))
    }
}

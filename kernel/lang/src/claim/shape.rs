//! The parts of a claim, with nothing yet put in for its variables.

use deltahat_core::{ErrorKind, Result};

use super::{Claim, SIGMA};
use crate::kind::Body;
use crate::scope::Scope;
use crate::syntax::{Choice, Clause, Expr, ExprKind, Invocation};
use crate::{Argument, Context, OwnFunction, Value, evaluate};

/// Writing out functions can double a claim at each call, so it stops at this many parts.
const MOST_PARTS: usize = 2_000;
const DEEPEST_CALL: usize = 24;

#[derive(Clone)]
pub enum Shape {
    /// By its place among the claim's variables.
    Variable(usize),
    /// A part with no variable in it, and how it was typed.
    Fixed(Value, String),
    Sigma,
    /// A builtin, in lower case, with no options.
    Call(String, Vec<Shape>),
    Not(Box<Shape>),
    Implies(Box<Shape>, Box<Shape>),
    /// Only evaluating it can tell what it is.
    Other,
}

impl Shape {
    fn size(&self) -> usize {
        match self {
            Self::Call(_, arguments) => 1 + arguments.iter().map(Self::size).sum::<usize>(),
            Self::Not(inner) => 1 + inner.size(),
            Self::Implies(premise, conclusion) => 1 + premise.size() + conclusion.size(),
            _ => 1,
        }
    }
}

pub struct Analysis {
    pub shape: Shape,
    /// Every fixed value that was met, even inside a [`Shape::Other`].
    pub fixed: Vec<Value>,
    /// Likewise, every builtin that is called on a variable.
    pub functions: Vec<String>,
    pub mentions_sigma: bool,
}

/// The text being analysed, and what its names stand for.
#[derive(Clone)]
struct Frame<'a> {
    source: &'a str,
    scope: Scope,
    /// The names whose values depend on the variables. They hide those of `scope`.
    open: Vec<(&'a str, Shape)>,
    calls: usize,
}

struct Analyser<'a, 'c> {
    context: &'a Context<'c>,
    parts: usize,
    fixed: Vec<Value>,
    functions: Vec<String>,
}

pub(super) fn analyse(context: &Context, claim: &Claim) -> Result<Analysis> {
    let variables = claim.variables.iter().enumerate();
    let frame = Frame {
        source: &claim.source,
        scope: claim.scope.clone(),
        open: variables
            .map(|(place, one)| (one.name.as_str(), Shape::Variable(place)))
            .collect(),
        calls: 0,
    };
    let mut analyser = Analyser {
        context,
        parts: 0,
        fixed: Vec::new(),
        functions: Vec::new(),
    };
    Ok(Analysis {
        shape: analyser.shape(&frame, &claim.body)?,
        fixed: analyser.fixed,
        functions: analyser.functions,
        mentions_sigma: false,
    })
}

impl Frame<'_> {
    fn open(&self, name: &str) -> Option<&Shape> {
        let found = self.open.iter().rfind(|(open, _)| *open == name);
        found.map(|(_, shape)| shape)
    }

    /// It errs towards yes, which costs a proof but never gives a wrong one.
    fn may_be_open(&self, expression: &Expr) -> bool {
        let typed = &self.source[expression.span.clone()];
        let only_in_powers = match &expression.kind {
            ExprKind::Number(_) | ExprKind::Symbol(_) => return false,
            ExprKind::Text(_) => true,
            ExprKind::Block { kind, .. } => kind.body() == Some(Body::Regex),
            _ => false,
        };
        let is_named = |(name, _): &(&str, Shape)| typed.contains(name);
        (typed.contains('^') || !only_in_powers) && self.open.iter().any(is_named)
    }
}

impl Analyser<'_, '_> {
    fn shape(&mut self, frame: &Frame, expression: &Expr) -> Result<Shape> {
        self.context.budget.tick()?;
        self.parts += 1;
        if self.parts > MOST_PARTS {
            return Ok(Shape::Other);
        }
        let typed = &frame.source[expression.span.clone()];
        match &expression.kind {
            ExprKind::Name(name) => {
                if let Some(shape) = frame.open(name) {
                    self.parts += shape.size();
                    return Ok(shape.clone());
                }
                if name == SIGMA && frame.scope.get(SIGMA).is_none() {
                    self.context.trying.mentions_sigma.set(true);
                    return Ok(Shape::Sigma);
                }
            }
            ExprKind::Not(inner) => return Ok(Shape::Not(self.shape(frame, inner)?.into())),
            ExprKind::Choice(choice) => return self.choice(frame, choice),
            ExprKind::Call(invocation) => return self.call(frame, invocation, typed),
            _ if frame.may_be_open(expression) => return self.look_inside(frame, expression),
            _ => {}
        }
        let context = self.context;
        let value = context.within(frame.scope.clone(), || {
            evaluate::evaluate(context, frame.source, expression)
        });
        self.settle(value, typed)
    }

    /// A part that fails may never be reached, so its error waits until the claim is tried.
    fn settle(&mut self, value: Result<Value>, typed: &str) -> Result<Shape> {
        match value {
            Ok(value) => {
                self.fixed.push(value.clone());
                Ok(Shape::Fixed(value, typed.to_owned()))
            }
            Err(error) if error.kind == ErrorKind::Interrupted => Err(error),
            Err(_) => Ok(Shape::Other),
        }
    }

    /// Finds the fixed values in a part that has no shape of its own.
    fn look_inside(&mut self, frame: &Frame, expression: &Expr) -> Result<Shape> {
        let mut frame = frame.clone();
        let mut parts: Vec<&Expr> = Vec::new();
        let mut hidden: Vec<&String> = Vec::new();
        match &expression.kind {
            ExprKind::List(members) | ExprKind::Set(members) => parts.extend(members),
            ExprKind::Comprehension(element, clauses) => {
                parts.push(element);
                for clause in clauses {
                    match clause {
                        Clause::If(question) => parts.push(question),
                        Clause::For(pattern, collection) => {
                            parts.push(collection);
                            hidden.extend(&pattern.names);
                        }
                    }
                }
            }
            ExprKind::ForAll(inner) => {
                parts.push(&inner.body);
                hidden.extend(inner.variables.iter().map(|variable| &variable.name));
            }
            _ => {}
        }
        frame
            .open
            .extend(hidden.into_iter().map(|name| (name.as_str(), Shape::Other)));
        for part in parts {
            self.shape(&frame, part)?;
        }
        Ok(Shape::Other)
    }

    fn choice(&mut self, frame: &Frame, choice: &Choice) -> Result<Shape> {
        let condition = self.shape(frame, &choice.condition)?;
        let Some(otherwise) = &choice.otherwise else {
            let conclusion = self.shape(frame, &choice.then)?;
            return Ok(Shape::Implies(condition.into(), conclusion.into()));
        };
        let holds = match &condition {
            Shape::Fixed(value, _) => value.judgement().and_then(|found| found.verdict.proved()),
            _ => None,
        };
        if let Some(holds) = holds {
            return self.shape(frame, if holds { &choice.then } else { otherwise });
        }
        self.shape(frame, &choice.then)?;
        self.shape(frame, otherwise)?;
        Ok(Shape::Other)
    }

    fn call(&mut self, frame: &Frame, invocation: &Invocation, typed: &str) -> Result<Shape> {
        let mut arguments = Vec::new();
        for argument in &invocation.arguments {
            arguments.push(self.shape(frame, argument)?);
        }
        if !invocation.options.is_empty() || frame.open(&invocation.function).is_some() {
            return Ok(Shape::Other);
        }
        let context = self.context;
        let callee = context.within(frame.scope.clone(), || {
            evaluate::callee(context, invocation)
        });
        let function = match callee {
            evaluate::Callee::Own(own) => return self.write_out(frame, &own, arguments),
            evaluate::Callee::Builtin(name) if name == "L" && arguments.len() == 1 => {
                return Ok(arguments.remove(0));
            }
            evaluate::Callee::Builtin(name) => name.to_ascii_lowercase(),
        };
        let fixed = |argument: &Shape| match argument {
            Shape::Fixed(value, _) => Some(Argument::computed(value.clone())),
            _ => None,
        };
        if let Some(values) = arguments.iter().map(fixed).collect() {
            let value = context
                .trying
                .dispatch(context, &function, values, Vec::new());
            if let settled @ Shape::Fixed(..) = self.settle(value, typed)? {
                return Ok(settled);
            }
        }
        self.functions.push(function.clone());
        Ok(Shape::Call(function, arguments))
    }

    fn write_out(
        &mut self,
        caller: &Frame,
        function: &OwnFunction,
        arguments: Vec<Shape>,
    ) -> Result<Shape> {
        let parameters = &function.syntax.parameters;
        if caller.calls == DEEPEST_CALL || arguments.len() != parameters.len() {
            return Ok(Shape::Other);
        }
        let mut frame = Frame {
            source: function.cell.clean.text(),
            scope: function.captured.clone(),
            open: Vec::new(),
            calls: caller.calls + 1,
        };
        for (parameter, argument) in parameters.iter().zip(arguments) {
            match argument {
                Shape::Fixed(value, _) => frame.scope.push(parameter, value),
                open => frame.open.push((parameter.as_str(), open)),
            }
        }
        self.shape(&frame, &function.syntax.body)
    }
}

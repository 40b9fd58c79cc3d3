//! The syntax tree of a statement. Blocks and regexes stay as text for their own notations to read.

use std::sync::Arc;

use deltahat_core::Span;
use num_bigint::BigInt;

use crate::Kind;

pub struct Statement {
    pub action: Action,
    pub expression: Expr,
    pub explain: bool,
    /// It ends with `;`.
    pub silent: bool,
    pub span: Span,
}

pub enum Action {
    Show,
    Assign(String),
    /// Binds the name and shows the value.
    Define(String),
    /// Shows a paste, and binds it to the usual name of its kind.
    Adopt,
    Assert,
    /// Runs statements for each member of the value.
    Repeat(Loop),
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub enum ExprKind {
    Number(BigInt),
    Text(String),
    /// In single quotes.
    Symbol(String),
    Name(String),
    /// An unquoted member of a set or map, which is a word unless it names one.
    Bare(String),
    List(Vec<Expr>),
    Set(Vec<Expr>),
    Map(Vec<(String, Expr)>),
    Block {
        kind: &'static Kind,
        name: Option<String>,
        body: Span,
    },
    /// Another tool's text.
    Paste(Span),
    Call(Invocation),
    Not(Box<Expr>),
    /// The whole of a statement that defines one.
    Function(Arc<FunctionSyntax>),
    /// `[element for … if …]`.
    Comprehension(Box<Expr>, Vec<Clause>),
    Choice(Box<Choice>),
    ForAll(Box<Quantified>),
}

/// A call, by name or by operator.
pub struct Invocation {
    pub function: String,
    /// An operator means the builtin, whatever functions the cells have defined.
    pub is_operator: bool,
    /// Where the name or the operator stands.
    pub head: Span,
    pub arguments: Vec<Expr>,
    pub options: Vec<NamedOption>,
}

pub struct NamedOption {
    pub name: String,
    pub span: Span,
    pub value: Expr,
}

/// `name(parameters) = body`.
pub struct FunctionSyntax {
    pub name: String,
    pub parameters: Vec<String>,
    pub body: Expr,
    pub span: Span,
}

/// The names after `for`. Several take each member apart.
pub struct Pattern {
    pub names: Vec<String>,
    pub span: Span,
}

pub struct Loop {
    pub pattern: Pattern,
    pub body: Vec<Statement>,
}

pub enum Clause {
    For(Pattern, Expr),
    If(Expr),
}

/// `if … then … else …`. With no `else`, it is an implication.
pub struct Choice {
    pub condition: Expr,
    pub then: Expr,
    pub otherwise: Option<Expr>,
}

/// `forall variables over alphabet: body`.
pub struct Quantified {
    pub variables: Vec<QuantifiedName>,
    pub over: Option<Expr>,
    pub body: Arc<Expr>,
}

#[derive(Clone)]
pub struct QuantifiedName {
    pub name: String,
    pub restriction: Restriction,
    /// What follows `in`.
    pub among: Option<Arc<Expr>>,
}

/// What a variable of a claim stands for.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Restriction {
    pub sort: Sort,
    pub is_nonempty: bool,
    pub is_infinite: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Sort {
    #[default]
    Language,
    ContextFree,
    Regular,
    Finite,
    Word,
    Number,
}

//! The syntax tree of a statement. Blocks and regexes stay as text for their own notations to read.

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
}

/// A call of a builtin, by name or by operator.
pub struct Invocation {
    pub function: String,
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

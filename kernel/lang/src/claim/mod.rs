//! `forall A, B: …`. The language only holds the claim, says what its parts are, and evaluates it
//! on given values. The library's builtin `forall` proves it or looks for a counterexample.

mod shape;

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use deltahat_core::{Alphabet, Budget, Error, Result, Word};
use deltahat_doc::{Block, Doc, Text};
pub use shape::{Analysis, Shape};

use crate::kind::Kind;
use crate::scope::Scope;
use crate::syntax::{Expr, Quantified};
pub use crate::syntax::{Restriction, Sort};
use crate::{Argument, Context, Judgement, Object, Value, dispatch, evaluate, iterating};

static CLAIM: Kind = Kind::new("claim", "a claim");

/// Inside a claim, this name means the alphabet of the languages that it is about.
pub(crate) const SIGMA: &str = "Σ";
const MOST_COMPARISONS: usize = 50;
/// A search takes as much of the stack as this many levels of nesting do.
const LEVELS_OF_A_SEARCH: usize = 16;

pub struct Claim {
    pub variables: Vec<Variable>,
    /// The alphabet after `over`, or that of the claim around this one.
    pub over: Option<Alphabet>,
    body: Arc<Expr>,
    source: String,
    scope: Scope,
}

pub struct Variable {
    pub name: String,
    pub restriction: Restriction,
    /// The list, set or language after `in`.
    pub among: Option<Value>,
}

/// A claim, evaluated on one value for each variable.
pub struct Trial {
    pub judgement: Judgement,
    /// Whether every condition on the way to it was proved.
    pub is_sure: bool,
    /// How many calls it took.
    pub work: usize,
    /// Those of `==`, `<=`, `<`, `in` and questions such as `is_empty`, in order.
    pub comparisons: Vec<Comparison>,
}

pub struct Comparison {
    /// Each as it was typed, with its value.
    pub sides: Vec<(Text, Value)>,
    pub judgement: Judgement,
}

/// The alphabet over which complements are taken.
#[derive(Clone, Default)]
enum Universe {
    /// Outside any claim, each language has its own.
    #[default]
    Own,
    /// A claim is being analysed, and its alphabet is yet to be chosen.
    Undecided,
    Of(Alphabet),
}

/// What evaluation keeps track of for the sake of a claim.
#[derive(Default)]
pub(crate) struct Trying {
    universe: RefCell<Universe>,
    mentions_sigma: Cell<bool>,
    calls: Cell<usize>,
    guesses: Cell<usize>,
    comparisons: RefCell<Vec<Comparison>>,
}

impl Trying {
    pub fn is_under_way(&self) -> bool {
        !matches!(*self.universe.borrow(), Universe::Own)
    }

    /// Records that a condition was followed though it is not proved.
    pub fn note_guess(&self) {
        self.guesses.set(self.guesses.get() + 1);
    }

    /// The value of Σ inside a claim.
    pub fn sigma(&self) -> Option<Value> {
        self.mentions_sigma.set(true);
        match &*self.universe.borrow() {
            Universe::Of(alphabet) => Some(letters(alphabet)),
            _ => None,
        }
    }

    /// Calls a builtin, and if a claim is being tried, does so over its alphabet.
    pub fn dispatch(
        &self,
        context: &Context,
        function: &str,
        arguments: Vec<Argument>,
        mut options: Vec<(String, Argument)>,
    ) -> Result<Value> {
        if !self.is_under_way() {
            return dispatch::dispatch(context, function, arguments, options);
        }
        self.calls.set(self.calls.get() + 1);
        let is = |names: &[&str]| names.iter().any(|name| function.eq_ignore_ascii_case(name));
        if is(&["complement", "is_universal"])
            && options.is_empty()
            && let [operand] = &arguments[..]
            && operand.value.class().is_some()
        {
            let over = Argument::computed(self.alphabet_for(operand)?);
            options.push(("over".to_owned(), over));
        }
        if !is(&["equivalent", "subset", "proper_subset", "member"]) && !function.starts_with("is_")
        {
            return dispatch::dispatch(context, function, arguments, options);
        }
        let side = |argument: &Argument| (argument.label(), argument.value.clone());
        let sides = arguments.iter().map(side).collect();
        let value = dispatch::dispatch(context, function, arguments, options)?;
        let mut comparisons = self.comparisons.borrow_mut();
        if let Some(judgement) = value.judgement()
            && comparisons.len() < MOST_COMPARISONS
        {
            comparisons.push(Comparison { sides, judgement });
        }
        Ok(value)
    }

    fn alphabet_for(&self, operand: &Argument) -> Result<Value> {
        let Universe::Of(alphabet) = &*self.universe.borrow() else {
            return Err(Error::new("the alphabet of the claim is not yet known"));
        };
        let language = operand.value.language(alphabet)?;
        let mut symbols = language.alphabet().symbols().iter();
        match symbols.find(|symbol| !alphabet.contains(symbol)) {
            None => Ok(letters(alphabet)),
            Some(foreign) => Err(operand
                .error(format!(
                    "the claim is over {alphabet}, but this has the symbol {foreign}"
                ))
                .with_hint("name the alphabet: forall A over {…}: …, or complement(…, over={…})")),
        }
    }

    /// Does `work` over `universe`, with no working and no remarks.
    fn over<T>(&self, context: &Context, universe: Universe, work: impl FnOnce() -> T) -> T {
        let outer = self.universe.replace(universe);
        let result = context.without_remarks(|| context.quietly(work));
        self.universe.replace(outer);
        result
    }
}

fn letters(alphabet: &Alphabet) -> Value {
    let words = alphabet
        .symbols()
        .iter()
        .map(|symbol| Word::from(vec![symbol.clone()]));
    Value::Set(words.map(Value::from).collect())
}

/// The verdict on `forall …`.
pub(crate) fn judge(context: &Context, source: &str, syntax: &Quantified) -> Result<Value> {
    let closed = |expression| context.quietly(|| evaluate::argument(context, source, expression));
    let mut variables = Vec::new();
    for variable in &syntax.variables {
        let among = variable.among.as_deref().map(closed).transpose()?;
        if let Some(among) = &among {
            let is_language =
                matches!(among.value, Value::Object(_)) && among.value.class().is_some();
            if !is_language && among.value.members().is_none() {
                return Err(among.blame(iterating::cannot_go_through(context, &among.value)));
            }
        }
        variables.push(Variable {
            name: variable.name.clone(),
            restriction: variable.restriction,
            among: among.map(|among| among.value),
        });
    }
    let outer = context.trying.universe.borrow().clone();
    let over = match (&syntax.over, outer) {
        (Some(over), _) => Some(closed(over)?.alphabet()?),
        (None, Universe::Of(outer)) => Some(outer),
        (None, Universe::Undecided) => {
            return Err(Error::new("the outer claim has no alphabet yet"));
        }
        (None, Universe::Own) => None,
    };
    let claim = Claim {
        variables,
        over,
        body: syntax.body.clone(),
        source: source[..syntax.body.span.end].to_owned(),
        scope: context.scope(),
    };
    let depth = context
        .depth
        .replace(context.depth.get() + LEVELS_OF_A_SEARCH);
    let verdict = context.invoke("forall", &[claim.into()]);
    context.depth.set(depth);
    verdict
}

impl Claim {
    /// What is claimed, as it was typed.
    pub fn text(&self) -> String {
        crate::scan::on_one_line(&self.source[self.body.span.clone()])
    }

    /// The claim with its functions written out and its fixed parts evaluated.
    pub fn analyse(&self, context: &Context) -> Result<Analysis> {
        let trying = &context.trying;
        trying.mentions_sigma.set(false);
        let analysis = trying.over(context, Universe::Undecided, || {
            shape::analyse(context, self)
        })?;
        Ok(Analysis {
            mentions_sigma: trying.mentions_sigma.get(),
            ..analysis
        })
    }

    /// Whether it holds of `values`. Complements are over `alphabet`, and Σ is that; with none,
    /// both mean what they do outside a claim.
    pub fn test(
        &self,
        context: &Context,
        values: &[Value],
        alphabet: Option<&Alphabet>,
    ) -> Result<Trial> {
        let mut scope = self.scope.clone();
        for (variable, value) in self.variables.iter().zip(values) {
            scope.push(&variable.name, value.clone());
        }
        let trying = &context.trying;
        let calls = trying.calls.get();
        let guesses = trying.guesses.get();
        let outer_comparisons = trying.comparisons.take();
        let universe = alphabet.cloned().map_or(Universe::Own, Universe::Of);
        let judgement = trying.over(context, universe, || {
            context.within(scope, || {
                evaluate::judgement_of(context, &self.source, &self.body)
            })
        });
        let comparisons = trying.comparisons.replace(outer_comparisons);
        Ok(Trial {
            judgement: judgement?,
            is_sure: trying.guesses.get() == guesses,
            work: (trying.calls.get() - calls).max(1),
            comparisons,
        })
    }
}

impl Object for Claim {
    fn kind(&self) -> &'static Kind {
        &CLAIM
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(Doc::of(Block::Code(self.text())))
    }
}

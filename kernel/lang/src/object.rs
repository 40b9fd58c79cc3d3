//! The values that a library adds to the language.

use std::any::Any;
use std::marker::PhantomData;
use std::sync::Arc;

use deltahat_core::{Budget, Language, Result};
use deltahat_doc::{Diagram, Doc, to_text};
use serde_json::{Value as Json, json};

use crate::kind::{self, Kind};
use crate::{Argument, Context, Judgement, Value};

/// A machine, grammar, verdict, trace or anything else that a topic adds to the language.
///
/// Rust lets a crate implement another crate's trait for a third crate's type only if the trait
/// mentions a type of its own. `Owner` is there for that, and means nothing more.
pub trait Object<Owner = ()>: Any + Send + Sync {
    fn kind(&self) -> &'static Kind;

    /// What it is, with an article, for a message that says why it will not do.
    fn noun(&self) -> &'static str {
        self.kind().noun
    }

    /// What a cell shows for it, in bounded time and size however large it is.
    fn show(&self, name: Option<&str>, budget: &Budget) -> Result<Doc>;

    /// Cell text that reads back as this value; a block defines `name`.
    fn source(&self, _name: &str, _budget: &Budget) -> Result<Option<String>> {
        Ok(None)
    }

    /// Its value under `deltahat run --json`.
    fn json(&self, name: &str, budget: &Budget) -> Result<Json> {
        let source = match self.source(name, budget)? {
            Some(source) => source,
            None => to_text(&self.show(None, budget)?),
        };
        Ok(json!({ "kind": self.kind().keyword, "source": source }))
    }

    /// The language that it denotes, if it does.
    fn language(self: Arc<Self>) -> Option<Arc<dyn Language>> {
        None
    }

    /// Called when it is `given` to a builtin that takes any language, beside the `others`. A value
    /// whose alphabet is only a guess gives the value that is to be used in its place.
    fn among_languages(
        self: Arc<Self>,
        _given: &Argument,
        _others: &[&Value],
        _context: &Context,
    ) -> Result<Option<Value>> {
        Ok(None)
    }

    /// What `assert`, `not`, `and` and `or` make of it: a verdict is itself, a run its outcome.
    fn judgement(&self) -> Option<Judgement> {
        None
    }

    /// Its one picture, if it has one and is small enough to draw.
    fn diagram(&self) -> Option<Diagram> {
        None
    }

    /// The value that it is a picture of, which a builtin may take in its place.
    fn subject(&self) -> Option<&Value> {
        None
    }
}

/// An [`Object`] of any type and owner, as a [`Value`] holds it.
pub trait AnyObject: Send + Sync {
    fn as_any(&self) -> Arc<dyn Any + Send + Sync>;
    fn kind(&self) -> &'static Kind;
    fn noun(&self) -> &'static str;
    fn show(&self, name: Option<&str>, budget: &Budget) -> Result<Doc>;
    fn source(&self, name: &str, budget: &Budget) -> Result<Option<String>>;
    fn json(&self, name: &str, budget: &Budget) -> Result<Json>;
    fn language(&self) -> Option<Arc<dyn Language>>;
    fn among_languages(
        &self,
        given: &Argument,
        others: &[&Value],
        context: &Context,
    ) -> Result<Option<Value>>;
    fn judgement(&self) -> Option<Judgement>;
    fn diagram(&self) -> Option<Diagram>;
    fn subject(&self) -> Option<&Value>;
}

impl Value {
    /// The value itself, or the machine that it is a picture of.
    pub fn subject(&self) -> &Self {
        match self {
            Self::Object(object) => object.subject().unwrap_or(self),
            _ => self,
        }
    }
}

pub(crate) fn hold<T: Object<Owner>, Owner: 'static>(object: Arc<T>) -> Arc<dyn AnyObject> {
    Arc::new(Held {
        object,
        owner: PhantomData,
    })
}

struct Held<T, Owner> {
    object: Arc<T>,
    owner: PhantomData<fn() -> Owner>,
}

impl<T: Object<Owner>, Owner> AnyObject for Held<T, Owner> {
    fn as_any(&self) -> Arc<dyn Any + Send + Sync> {
        match self.object.subject() {
            Some(Value::Object(subject)) => subject.as_any(),
            _ => self.object.clone(),
        }
    }

    fn subject(&self) -> Option<&Value> {
        self.object.subject()
    }

    fn kind(&self) -> &'static Kind {
        self.object.kind()
    }

    fn noun(&self) -> &'static str {
        self.object.noun()
    }

    fn show(&self, name: Option<&str>, budget: &Budget) -> Result<Doc> {
        self.object.show(name, budget)
    }

    fn source(&self, name: &str, budget: &Budget) -> Result<Option<String>> {
        self.object.source(name, budget)
    }

    fn json(&self, name: &str, budget: &Budget) -> Result<Json> {
        self.object.json(name, budget)
    }

    fn language(&self) -> Option<Arc<dyn Language>> {
        self.object.clone().language()
    }

    fn among_languages(
        &self,
        given: &Argument,
        others: &[&Value],
        context: &Context,
    ) -> Result<Option<Value>> {
        self.object.clone().among_languages(given, others, context)
    }

    fn judgement(&self) -> Option<Judgement> {
        self.object.judgement()
    }

    fn diagram(&self) -> Option<Diagram> {
        self.object.diagram()
    }
}

/// A document is the value of a builtin that only shows something.
impl Object for Doc {
    fn kind(&self) -> &'static Kind {
        &kind::DISPLAY
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(self.clone())
    }
}

//! Says why a name is unknown, or why no overload of a builtin takes the arguments.

use deltahat_core::{Class, Error};
use deltahat_doc::plural;

use crate::kind::Body;
use crate::library::Builtin;
use crate::signature::{OptionSignature, Signature};
use crate::types::{Role, Type};
use crate::{Argument, Context, OwnFunction, Value, did_you_mean};

pub fn unknown_name(context: &Context, name: &str) -> Error {
    let hint = match context.library().overloads(name).next() {
        Some(builtin) => format!("it is a function, called as {}", builtin.usage()),
        None => did_you_mean(name, context.session.bindings().map(|(bound, _)| bound))
            .unwrap_or_else(|| {
                format!("run the cell that defines it, or write \"{name}\" if it is a word")
            }),
    };
    Error::new(format!("`{name}` is not defined")).with_hint(hint)
}

pub fn unknown_function(context: &Context, function: &str) -> Error {
    let own = context
        .session
        .bindings()
        .filter(|(_, value)| value.is::<OwnFunction>());
    let mut known: Vec<&str> = own.map(|(name, _)| name).collect();
    for builtin in context.library().builtins() {
        known.push(builtin.name);
    }
    let hint = match context.lookup(function) {
        None if function == "L" => "L(M) takes one machine or grammar".to_owned(),
        Some(_) => format!("to run it on a word, write run({function}, \"…\")"),
        None => {
            did_you_mean(function, known).unwrap_or_else(|| "help() lists the functions".to_owned())
        }
    };
    Error::new(format!("there is no function `{function}`")).with_hint(hint)
}

pub fn unknown_option(builtin: &Builtin, name: &str, given: &Argument) -> Error {
    let signature = builtin.signature();
    let hint = did_you_mean(name, signature.options.iter().map(|option| option.name))
        .unwrap_or_else(|| format!("it is called as {}", builtin.usage()));
    given
        .error(format!("`{}` has no option `{name}` here", builtin.name))
        .with_hint(hint)
}

/// The error for a value that `option` does not accept.
pub fn wrong_option(context: &Context, option: &OptionSignature, given: &Argument) -> Error {
    let name = option.name;
    let choices = option.accepts.choices();
    if !choices.is_empty() {
        let spelled = given.name();
        let hint = did_you_mean(&spelled, choices.iter().copied())
            .unwrap_or_else(|| format!("the choices are {}", choices.join(", ")));
        return given
            .error(format!("`{name}` cannot be `{spelled}`"))
            .with_hint(hint);
    }
    if let Some(unbound) = given.value.unbound_name() {
        return given.blame(unknown_name(context, unbound));
    }
    let wanted = option.accepts.label;
    given.error(format!(
        "`{name}` takes {wanted}, not {}",
        given.value.description()
    ))
}

/// Blames the first argument that no overload takes, among those that take the earlier ones.
pub fn mismatch(context: &Context, function: &str, arguments: &[Argument]) -> Error {
    let overloads = || context.library().overloads(function);
    let Some(first) = overloads().next() else {
        return unknown_function(context, function);
    };
    let mut candidates: Vec<Signature> = overloads().map(Builtin::signature).collect();
    candidates.retain(|signature| signature.parameters.len() == arguments.len());
    if !candidates.is_empty() {
        for (place, given) in arguments.iter().enumerate() {
            let wanted_here = |signature: &Signature| signature.parameters[place].1;
            let wanted: Vec<Type> = candidates.iter().map(wanted_here).collect();
            candidates.retain(|signature| wanted_here(signature).accepts(given));
            if candidates.is_empty() {
                return wrong_argument(context, function, given, wanted);
            }
        }
    }
    Error::new(format!(
        "`{function}` does not take {}",
        plural(arguments.len(), "argument")
    ))
    .with_hint(format!("it is called as {}", first.usage()))
}

fn wrong_argument(
    context: &Context,
    function: &str,
    given: &Argument,
    mut wanted: Vec<Type>,
) -> Error {
    if let Some(name) = given.value.unbound_name() {
        return given.blame(unknown_name(context, name));
    }
    // A class of languages includes the narrower ones, so only the widest is named.
    let widest = wanted.iter().filter_map(class_of).max();
    wanted.retain(|one| class_of(one).is_none() || class_of(one) == widest);
    if let Some(class) = widest
        && given.value.kind().body() == Some(Body::SetBuilder)
    {
        return no_machine_for(function, given, class);
    }
    let is_number = matches!(given.value, Value::Number(_));
    let hint = if function == "times" {
        "`*` between two values multiplies numbers; concatenation is `A* . B`".to_owned()
    } else if is_number && wanted.iter().any(|one| one.role == Role::Word) {
        "a word goes in double quotes".to_owned()
    } else {
        format!("see help({function})")
    };
    let mut labels: Vec<&str> = wanted.iter().map(|one| one.label).collect();
    labels.sort_unstable();
    labels.dedup();
    let needed = labels.join(" or ");
    let message = format!(
        "`{function}` needs {needed} here, not {}",
        given.value.description()
    );
    given.error(message).with_hint(hint)
}

fn class_of(wanted: &Type) -> Option<Class> {
    match wanted.role {
        Role::Language(class) => Some(class),
        _ => None,
    }
}

/// The error for a description where a machine or grammar of `class` is needed.
fn no_machine_for(function: &str, given: &Argument, class: Class) -> Error {
    let form = match class {
        Class::Regular => "a finite automaton",
        _ => "a grammar or an automaton",
    };
    let hint = format!(
        "a description gives one only if it is finite-state. Write your own, check(…) it against \
         this, and give it to {function}; `w in L`, words(L, n) and comparisons need none"
    );
    let message = format!("`{function}` needs {form}, and none is built for this language");
    given.error(message).with_hint(hint)
}

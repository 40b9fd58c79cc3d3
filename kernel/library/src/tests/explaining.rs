//! A call has one value, whether or not it is explained and whichever front end runs it.

use deltahat_core::{Budget, Random, Result};
use deltahat_doc::render::Canvas;
use deltahat_lang::{Argument, Builtin, Host, Output, Session};

use crate::LIBRARY;

/// Something of each form that a parameter may take.
const SAMPLES: &str = r#"
    limits(search=3000, steps=3000, states=3000);
    dfa D { start p; accept q; p -> q : a; q -> p : b; r -> q : a };
    nfa N { start p; accept r; p -> p : a, b; p -> q : a; q -> r : b, ε };
    Long = determinize(nfa { start first; accept third; first -> first : a, b;
        first -> second : a; second -> third : a, b })
    R1 = /ab*/
    R2 = /(a+b)*a + ∅/
    grammar Linear { S -> aS | abA; A -> b | ε };
    grammar G { S -> aSb | A; A -> a | ε };
    grammar Type1 { S -> aSB | ab; bB -> bb };
    pda P { start p; stack Z; accept f; p -> p : a, ε / A; p -> q : b, A / ε; q -> f : ε, Z / Z };
    tm T { start p; accept f; p -> p : a / b, R; p -> f : _ / _, S };
    moore O { start p; output p = 0; p -> p : a, b };
    mealy Y { start p; p -> p : a / 0, b / 1 };
    Ends = { w in {a,b}* | ends(w, "ab") }
    Equal = { a^n b^n | n >= 1 }
    Some = {"a", "ab"}
    Word = "ab"
    Two = 2
    Images = {a -> "b", b -> "aa"}
    Languages = {a -> /a*/, b -> /b/}
    formula F { (x | y) & !x };
    graph H { a - b; b - c };
    pcp Tiles { ab / a; b / bb };
"#;

const CALLS_OF_EACH: usize = 10;

/// A front end that does or does not want displays.
struct Front {
    wants_documents: bool,
}

impl Host for Front {
    fn output(&mut self, _: Output, _: Canvas) -> Result<()> {
        Ok(())
    }

    fn wants_documents(&self) -> bool {
        self.wants_documents
    }
}

/// The JSON of what `statement` binds to `Result`, unless it fails.
fn value(session: &Session, statement: &str, wants_documents: bool) -> Option<String> {
    let mut session = session.clone();
    if let Err(error) = session.execute(statement, &mut Front { wants_documents }) {
        assert!(
            !error.message.contains("internal error"),
            "{statement}: {}",
            error.message
        );
        return None;
    }
    let json = session.get("Result")?.json("X", &Budget::default());
    Some(json.ok()?.to_string())
}

/// Adds to `faults` if `call` has more than one value, and tells whether it has any.
fn compare(session: &Session, call: &str, faults: &mut Vec<String>) -> bool {
    let Some(plain) = value(session, &format!("Result = {call}"), false) else {
        return false;
    };
    for statement in [
        format!("Result = {call}"),
        format!("explain Result = {call}"),
    ] {
        let other = value(session, &statement, true);
        if other.as_ref() != Some(&plain) {
            faults.push(format!("{statement}\n  gives {other:?}\n  and not {plain}"));
        }
    }
    true
}

/// A call of `builtin` on samples that it accepts, perhaps with a choice among its options.
fn random_call(session: &Session, builtin: &Builtin, random: &mut Random) -> Option<String> {
    let signature = builtin.signature();
    let mut arguments = Vec::new();
    for (_, wanted) in &signature.parameters {
        let fits = |(_, value): &(&str, &deltahat_lang::Value)| {
            wanted.accepts(&Argument::computed((*value).clone()))
        };
        let names: Vec<&str> = session
            .bindings()
            .filter(fits)
            .map(|(name, _)| name)
            .collect();
        if names.is_empty() {
            return None;
        }
        arguments.push(random.pick(&names).to_string());
    }
    for option in &signature.options {
        let choices = option.accepts.choices();
        if !choices.is_empty() && random.chance(40) {
            arguments.push(format!("{}={}", option.name, random.pick(choices)));
        }
    }
    Some(format!("{}({})", builtin.name, arguments.join(", ")))
}

#[test]
fn no_builtin_changes_its_value_on_the_samples() {
    let mut session = super::session();
    session.execute(SAMPLES, &mut Vec::new()).unwrap();
    let mut random = Random::new(1);
    let mut faults = Vec::new();
    let mut compared = std::collections::BTreeSet::new();
    for builtin in LIBRARY.builtins() {
        for _ in 0..CALLS_OF_EACH {
            if let Some(call) = random_call(&session, builtin, &mut random)
                && !compared.contains(&call)
                && compare(&session, &call, &mut faults)
            {
                compared.insert(call);
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(
        compared.len() > 500,
        "only {} calls were valid",
        compared.len()
    );
}

/// The samples cannot reach a builtin that takes, say, the name of a class; its example does.
#[test]
fn no_builtin_changes_its_value_in_its_example() {
    let mut faults = Vec::new();
    let mut skipped = Vec::new();
    for builtin in LIBRARY.builtins() {
        let (setup, last) = builtin
            .example
            .rsplit_once('\n')
            .unwrap_or(("", builtin.example));
        let mut session = super::session();
        let is_ready = session.execute(setup, &mut Vec::new()).is_ok();
        if !is_ready || !compare(&session, last.trim_start_matches("explain "), &mut faults) {
            skipped.push(builtin.name);
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert_eq!(skipped, ["export", "load", "save"], "only these need files");
}

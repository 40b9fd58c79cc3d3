//! `forall`: a claim about all languages is refuted by a smallest counterexample, or proved, or
//! left standing with an account of what was tried.

mod choices;
mod search;
mod setting;
mod translation;

use std::sync::Arc;

use deltahat_core::{Budget, Result, Verdict};
use deltahat_doc::Doc;
use deltahat_lang::claim::Claim;
use deltahat_lang::kind::{self, Kind};
use deltahat_lang::types::Type;
use deltahat_lang::{Arg, Argument, Builtin, Call, Judgement, Object, Topic, Value, takes, typed};
use deltahat_proof::laws::prove;
pub use search::{Counterexample, Tally};
use serde_json::{Map, Value as Json};
pub use setting::Setting;
pub use translation::Translation;

use self::search::Search;
use super::view::{counterexample, proof};

takes! {
    AClaim: Arc<Claim> = Type::new("a claim, as in forall A: A <= A*", Value::is::<Claim>),
    Argument::get
}

takes! {
    AConjecture: Arc<Refuted> = Type::new("a `forall` that is false", Value::is::<Refuted>),
    Argument::get
}

pub const TOPIC: Topic = Topic {
    title: "Conjectures",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "forall",
            summary: "`forall A, B: claim` gives the smallest counterexample, or a proof, or says \
                      what was tried. After a variable may come `finite`, `infinite`, `regular`, \
                      `context-free`, `nonempty`, `word`, `number`, or `in` and a list. \
                      `over {a, b}` before the colon fixes the alphabet.",
            example: "forall A, B: (A | B)* == A* | B*",
            run: &typed(["claim"], forall),
        },
        Builtin {
            name: "counterexample",
            summary: "The values that refute a `forall`, as a list in the order of its variables.",
            example: "counterexample(forall A, B: A . B == B . A)",
            run: &typed(["p"], values),
        },
    ],
};

/// A no, with the value of each variable.
struct Refuted {
    judgement: Judgement,
    values: Vec<(String, Value)>,
}

impl Object for Refuted {
    fn kind(&self) -> &'static Kind {
        &kind::VERDICT
    }

    fn show(&self, name: Option<&str>, budget: &Budget) -> Result<Doc> {
        self.judgement.show(name, budget)
    }

    fn json(&self, name: &str, budget: &Budget) -> Result<Json> {
        let mut values = Map::new();
        for (variable, value) in &self.values {
            values.insert(variable.clone(), value.source(variable, budget)?.into());
        }
        let mut keys = self.judgement.json(name, budget)?;
        keys["counterexample"] = values.into();
        Ok(keys)
    }

    fn judgement(&self) -> Option<Judgement> {
        Some(self.judgement.clone())
    }
}

fn values(_: &Call, refuted: Arg<AConjecture>) -> Result<Value> {
    Ok(Value::list(
        refuted.values.iter().map(|(_, value)| value.clone()),
    ))
}

fn forall(call: &Call, claim: Arg<AClaim>) -> Result<Value> {
    let setting = Setting::new(call, &claim)?;
    let mut search = Search::new(call, &setting);
    call.explain(|| Ok(counterexample::method(&setting)))?;
    if setting.is_exhaustive() {
        return match search.every_case()? {
            Some(found) => refuted(call, &setting, found),
            None => Ok(counterexample::all_cases(&search.tally).into()),
        };
    }
    // The smallest cases come first even for a law that can be proved. They find its mistakes of
    // typing, and they check the prover against the evaluator.
    if let Some(found) = search.smallest_cases()? {
        return refuted(call, &setting, found);
    }
    if let Some(translation) = &setting.translation
        && let Some(cases) = prove(&translation.law, call.budget())?
    {
        let written = proof::written(&setting, translation, &cases, call.budget())?;
        let judgement = Judgement::new(Verdict::exact(true), proof::scope(&setting));
        return Ok(judgement.with_evidence(written).into());
    }
    match search.larger_cases()? {
        Some(found) => refuted(call, &setting, found),
        None => Ok(counterexample::none_found(&setting, &search.tally).into()),
    }
}

fn refuted(call: &Call, setting: &Setting, found: Counterexample) -> Result<Value> {
    let judgement = counterexample::judgement(call, setting, &found)?;
    let names = setting
        .claim
        .variables
        .iter()
        .map(|variable| variable.name.clone());
    Ok(Value::new(Refuted {
        judgement,
        values: names.zip(found.values).collect(),
    }))
}

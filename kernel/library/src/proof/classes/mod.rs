//! Whether a language is regular or context-free, and whether a word makes a pumping proof.

mod evidence;
mod subject;
mod view;

use deltahat_core::finite::Dfa;
use deltahat_core::grammar::Grammar;
use deltahat_core::language::pumping::Lemma;
use deltahat_core::{Class, Result, Verdict, Word};
use deltahat_doc::{Doc, Text, Tone, text};
use deltahat_lang::types::{ALanguage, AName, AString, Type};
use deltahat_lang::{
    Arg, Argument, Builtin, Call, Judgement, Operand, Topic, Value, options, show, takes, typed,
};
use deltahat_proof::classes::{
    self, Family, Finding, Method, block_grammar, disprove, judge_word, mismatch_grammar,
    read_word, regularity,
};
use deltahat_proof::symbolic::{Build, Subject};
use subject::subject;
use view::Called;

use crate::design::justified;
use crate::language::pumping::WhichLemma;

/// The game lists every split of its word, so it cannot play a longer one.
const LONGEST_WORD_PLAYED: usize = 2_000;

pub const TOPIC: Topic = Topic {
    title: "Regular or context-free?",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "is_regular",
            summary: "Yes with the minimal DFA; no with a proof for every n, by the pumping \
                      lemma, closure or Myhill–Nerode; or unknown.",
            example: "is_regular({ a^n b^n | n >= 0 })",
            run: &typed(["L"], is_regular),
        },
        Builtin {
            name: "is_context_free",
            summary: "Yes with a grammar; no with a proof for every n, by the pumping lemma, \
                      closure or Ogden's lemma; or unknown.",
            example: "is_context_free({ a^n b^n c^n | n >= 0 })",
            run: &typed(["L"], is_context_free),
        },
        Builtin {
            name: "pumping_cases",
            summary: "Where n has no value: whether a word such as `a^n b^n` makes a proof for \
                      every n, and if not, the split that defeats it.",
            example: "pumping_cases({ a^i b^j | i > j }, n, \"a^(n+1) b^n\")",
            run: &typed(["L", "n", "w"], try_word),
        },
    ],
};

fn read_method(argument: &Argument) -> Result<Method> {
    let name = argument.name().to_lowercase();
    Ok(match name {
        _ if name.starts_with("pump") => Method::Pumping,
        _ if name.starts_with("closure") => Method::Closure,
        _ if name.starts_with("ogden") => Method::Ogden,
        _ => Method::Nerode,
    })
}

takes! {
    ARegularMethod: Method = Type::choice(|| &[
        "pumping", "closure", "nerode", "pump", "pumping_lemma", "pumping lemma",
        "closure_properties", "myhill_nerode", "myhill-nerode", "myhill–nerode", "myhill",
    ]),
    read_method
}

takes! {
    AContextFreeMethod: Method = Type::choice(|| &[
        "pumping", "closure", "ogden", "pump", "pumping_lemma", "pumping lemma",
        "closure_properties", "ogdens_lemma",
    ]),
    read_method
}

options! {
    struct RegularOptions {
        /// how to prove a no; by default the plainest way that works
        method: ARegularMethod,
    }
}

options! {
    struct ContextFreeOptions {
        /// how to prove a no; by default the plainest way that works
        method: AContextFreeMethod,
    }
}

/// A language, and what is asked of it.
struct Question<'q, 'a, 'c> {
    call: &'q Call<'a, 'c>,
    operand: &'q Operand,
    subject: Subject,
    called: Called,
    family: Family,
}

fn is_regular(call: &Call, operand: Arg<ALanguage>, options: RegularOptions) -> Result<Value> {
    let question = Question::new(call, &operand, Family::Regular)?;
    let answer = match question.automaton()? {
        Some(yes) => yes,
        None => question.disproof(options.method.get())?,
    };
    question.give(answer)
}

fn is_context_free(
    call: &Call,
    operand: Arg<ALanguage>,
    options: ContextFreeOptions,
) -> Result<Value> {
    let question = Question::new(call, &operand, Family::ContextFree)?;
    let answer = match question.grammar()? {
        Some(yes) => yes,
        None => question.disproof(options.method.get())?,
    };
    question.give(answer)
}

fn family_of(lemma: Lemma) -> Family {
    match lemma {
        Lemma::Regular => Family::Regular,
        Lemma::ContextFree => Family::ContextFree,
    }
}

fn try_word(
    call: &Call,
    operand: Arg<ALanguage>,
    constant: Arg<AName>,
    typed: Arg<AString>,
    which: WhichLemma,
) -> Result<Value> {
    let Value::Name(constant) = constant.value() else {
        let error = constant.error("this is neither a number nor a name without a value");
        return Err(error.with_hint("write n for a proof for every n, or a number for one n"));
    };
    let budget = call.budget();
    let word = read_word(&typed, constant, budget).map_err(|it| typed.argument.blame(it))?;
    let question = Question::new(call, &operand, family_of(which.chosen()))?;
    let subject = &question.subject;
    let finding = judge_word(subject, question.family, &word, budget)?;
    let trial = view::Trial {
        subject,
        called: &question.called,
        family: question.family,
        constant,
        word: &word,
    };
    let mut answer = trial.judgement(&finding, budget)?;
    if let Some(definition) = question.called.definition() {
        answer.reason.push(text![" Here ", definition, "."]);
    }
    if !matches!(finding, Finding::Works(_)) {
        let proof = disprove(subject, question.family, Some(Method::Pumping), budget)?;
        if let Some(classes::Argument::Pumping(pumping)) = proof.map(|it| it.argument) {
            let better = trial.better_word(&pumping, budget);
            answer.evidence.fold("A word that works", better);
        }
    }
    question.give(answer)
}

/// The word that a proof by the pumping lemma chooses for the constant `n`.
pub fn word_of_proof(
    call: &Call,
    operand: &Operand,
    lemma: Lemma,
    n: usize,
) -> Result<Option<Word>> {
    let subject = subject(call, operand)?;
    if let Build::Regular(_) = *subject.build {
        return Ok(None);
    }
    let proof = disprove(
        &subject,
        family_of(lemma),
        Some(Method::Pumping),
        call.budget(),
    )?;
    Ok(match proof.map(|proof| proof.argument) {
        Some(classes::Argument::Pumping(pumping)) => pumping.word_for(n, LONGEST_WORD_PLAYED),
        _ => None,
    })
}

impl<'q, 'a, 'c> Question<'q, 'a, 'c> {
    fn new(call: &'q Call<'a, 'c>, operand: &'q Operand, family: Family) -> Result<Self> {
        Ok(Self {
            call,
            operand,
            subject: subject(call, operand)?,
            called: Called::of(operand),
            family,
        })
    }

    /// The verdict is its own working.
    fn give(&self, answer: Judgement) -> Result<Value> {
        let value = Value::from(answer);
        let display = || show(&value, None, self.call.budget());
        self.call.explain_around(&value, display)?;
        Ok(value)
    }

    fn yes(&self, why: impl Into<Text>, witness: Option<Value>) -> Result<Option<Judgement>> {
        let mut evidence = Doc::new();
        evidence.paragraph(why);
        if let Some(witness) = witness {
            evidence.append(show(&witness, None, self.call.budget())?);
        }
        Ok(Some(self.proved(true, evidence)))
    }

    fn proved(&self, holds: bool, evidence: Doc) -> Judgement {
        let verb = if holds { " is " } else { " is not " };
        let reason = text![self.called.introduced(), verb, view::kind(self.family), "."];
        Judgement::new(Verdict::exact(holds), reason).with_evidence(evidence)
    }

    fn minimal_dfa(&self) -> Result<Option<(Dfa, Text)>> {
        let found = regularity(&self.subject, self.call.budget())?;
        let why = |insight| view::insight(&self.subject, &self.called.name, &insight);
        Ok(found.map(|(dfa, insight)| (dfa, why(insight))))
    }

    fn automaton(&self) -> Result<Option<Judgement>> {
        match self.minimal_dfa()? {
            Some((dfa, why)) => self.yes(
                text![why, " This is its minimal DFA."],
                Some(Value::new(dfa)),
            ),
            None if self.subject.language.class() == Class::Regular => self.yes(
                "It is given in a finite-state form. Its DFA is too large to show.",
                None,
            ),
            None => Ok(None),
        }
    }

    fn grammar(&self) -> Result<Option<Judgement>> {
        let budget = self.call.budget();
        let class = self.subject.language.class();
        if class == Class::Regular {
            let mut answer = self.automaton()?.map(|regular| regular.evidence);
            if let Some(evidence) = &mut answer {
                evidence.paragraph("Every regular language is context-free.");
            }
            return Ok(answer.map(|evidence| self.proved(true, evidence)));
        }
        if class == Class::ContextFree {
            return match self.operand.value.is::<Grammar>() {
                true => self.yes(
                    "Each rule of its grammar has one variable on the left.",
                    None,
                ),
                false => self.yes("A pushdown automaton accepts it.", None),
            };
        }
        if let Some((grammar, answer)) = justified::grammar(self.call, self.operand)? {
            let mut evidence = Doc::new();
            evidence.paragraph(text!["This grammar generates it. ", answer.idea]);
            evidence.append(show(&Value::new(grammar), None, budget)?);
            for table in answer.tables {
                evidence.push(table);
            }
            return Ok(Some(self.proved(true, evidence)));
        }
        if let Some((dfa, why)) = self.minimal_dfa()? {
            let why = text![why, " So it is even regular, with this minimal DFA."];
            return self.yes(why, Some(Value::new(dfa)));
        }
        if let Some(grammar) = mismatch_grammar(&self.subject, budget)? {
            let why = "A word belongs if it has no two halves of the right kind, which is a \
                       regular condition, or if its halves fail to match. For that one position \
                       is enough, so a grammar can choose it. This one generates the union.";
            return self.yes(why, Some(Value::new(grammar)));
        }
        match block_grammar(&self.subject, budget)? {
            Some((grammar, shapes)) => {
                self.yes(view::by_shapes(&shapes), Some(Value::new(grammar)))
            }
            None => Ok(None),
        }
    }

    fn disproof(&self, method: Option<Method>) -> Result<Judgement> {
        let budget = self.call.budget();
        let mut evidence = Doc::new();
        let mut proof = disprove(&self.subject, self.family, method, budget)?;
        if let (None, Some(method)) = (&proof, method) {
            proof = disprove(&self.subject, self.family, None, budget)?;
            let method = view::method(method);
            let remark = format!("No proof by {method} was found, so this one goes another way.");
            evidence.callout(Tone::Warning, remark);
        }
        let Some(proof) = proof else {
            return evidence::unknown(
                &self.subject,
                &self.called.introduced(),
                self.family,
                budget,
            );
        };
        evidence.append(view::proof(
            &self.subject,
            &self.called,
            &proof,
            None,
            budget,
        )?);
        Ok(self.proved(false, evidence))
    }
}

//! What the search for a counterexample found, or did not.

use deltahat_core::finite::Dfa;
use deltahat_core::language::first_words;
use deltahat_core::regex::Regex;
use deltahat_core::{Alphabet, Answer, Bound, Budget, Class, ErrorKind, Result, Verdict};
use deltahat_doc::{Doc, Table, Text, Tone, code, math, name, plural, set, text};
use deltahat_lang::claim::{Claim, Comparison, Sort};
use deltahat_lang::{Call, Judgement, Value, brief};

use crate::explore::conjecture::{Counterexample, Setting, Tally};

const FAILS: &str = "The claim fails for ";
const WORDS_SHOWN: usize = 8;
const MOST_CONDITIONS_SHOWN: usize = 4;
const LONGEST_EXPRESSION: usize = 30;

/// `a`, `a and b`, `a, b and c`.
pub fn listed(parts: impl IntoIterator<Item = Text>) -> Text {
    let mut parts: Vec<Text> = parts.into_iter().collect();
    let last = parts.pop().unwrap_or_default();
    match parts.is_empty() {
        true => last,
        false => text![Text::join(parts, ", "), " and ", last],
    }
}

/// As in `A = {a} and B = ∅`.
pub fn assignment(claim: &Claim, values: &[Value], budget: &Budget) -> Result<Text> {
    let mut equations = Vec::new();
    for (variable, value) in claim.variables.iter().zip(values) {
        let shown = match value.get::<Regex>() {
            Some(regex) => code(format!("/{}/", regex.term())),
            None => brief(value, budget)?.unwrap_or_else(|| value.description().into()),
        };
        equations.push(text![name(&variable.name), math(" = "), shown]);
    }
    Ok(listed(equations))
}

pub fn method(setting: &Setting) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["Does ", code(setting.claim.text()), " always hold?"]);
    doc.paragraph(if setting.is_exhaustive() {
        "There are finitely many cases, so try each in turn."
    } else {
        "One counterexample refutes it, so try small languages: finite sets first, in order of \
         their words and symbols in all, and then regular expressions. No number of cases proves \
         it. That takes an argument about every language."
    });
    doc
}

pub fn judgement(call: &Call, setting: &Setting, found: &Counterexample) -> Result<Judgement> {
    let own = &found.trial.judgement;
    let mut reason = text![
        FAILS,
        assignment(setting.claim, &found.values, call.budget())?
    ];
    let alphabet = found
        .alphabet
        .as_ref()
        .filter(|_| setting.depends_on_alphabet());
    if let Some(alphabet) = alphabet {
        reason.push(text![", over ", math("Σ = "), alphabet]);
    }
    match own.reason.runs.split_first() {
        None => reason.push("."),
        // A claim inside this one has its own counterexample.
        Some((first, rest)) if first.text == FAILS => reason.push(text![
            " and ",
            Text {
                runs: rest.to_vec()
            }
        ]),
        Some(_) => reason.push(text![". ", &own.reason]),
    }
    let mut evidence = Doc::new();
    if call.wants_documents()
        && let Some((last, earlier)) = found.trial.comparisons.split_last()
    {
        evidence = conditions(earlier, &own.reason);
        evidence.append(sides(call, last)?);
    }
    let is_wider = found
        .alphabet
        .as_ref()
        .is_some_and(|alphabet| *alphabet != setting.symbols);
    if is_wider && setting.over.is_none() && setting.symbols.len() > 1 {
        let usage = code(format!("forall … over {}: …", setting.symbols));
        evidence.callout(
            Tone::Muted,
            text![
                "A claim is about every alphabet. To keep to its own symbols, write ",
                usage
            ],
        );
    }
    Ok(Judgement::new(own.verdict.clone(), reason).with_evidence(evidence))
}

/// The facts that led to the last comparison, such as a premise, unless `told` has them.
fn conditions(earlier: &[Comparison], told: &Text) -> Doc {
    let told = told.plain();
    let reasons = earlier
        .iter()
        .map(|comparison| comparison.judgement.reason.clone());
    let reasons: Vec<Text> = reasons
        .filter(|reason| !told.contains(&reason.plain()))
        .collect();
    if reasons.is_empty() || reasons.len() > MOST_CONDITIONS_SHOWN {
        return Doc::new();
    }
    Doc::of(text!["For these values: ", Text::join(reasons, " ")])
}

/// A row for each side, with whether it has the word that parts them.
fn sides(call: &Call, comparison: &Comparison) -> Result<Doc> {
    let witness = comparison.judgement.verdict.witness();
    let mut table = Table::new(["Side", "Value"]).with_row_heads();
    table.head.extend(witness.map(|word| text!["Has ", word]));
    let mut shown = Vec::new();
    for (label, value) in &comparison.sides {
        let typed = label.plain();
        // A word or a number that was typed says what it is.
        let is_literal = typed.starts_with(|c: char| c.is_ascii_digit())
            && typed.parse::<u64>().is_ok()
            || value.is_word() && (typed.starts_with('"') && typed.ends_with('"') || typed == "ε");
        if is_literal || value.judgement().is_some() {
            continue;
        }
        let mut row = vec![code(&typed), contents(call, value, &typed)?];
        if let Some(word) = witness.filter(|_| value.class().is_some()) {
            let language = value.language(&word.iter().cloned().collect())?;
            row.push(match language.contains(word, call.budget())?.proved() {
                Some(true) => Text::from("yes").toned(Tone::Good),
                Some(false) => Text::from("no").toned(Tone::Bad),
                None => "unknown".into(),
            });
        }
        if !shown.contains(&row) {
            shown.push(row.clone());
            table.row(row);
        }
    }
    Ok(if shown.is_empty() {
        Doc::new()
    } else {
        Doc::of(table)
    })
}

/// A language by its first words, and if it is infinite, by a short expression too.
fn contents(call: &Call, value: &Value, typed: &str) -> Result<Text> {
    let budget = call.budget();
    if value.is_word() || !value.is_language_of(Class::ContextFree) {
        return Ok(brief(value, budget)?.unwrap_or_else(|| value.description().into()));
    }
    let language = value.language(&Alphabet::default())?;
    let (words, is_all) = first_words(language.as_ref(), WORDS_SHOWN, budget)?;
    let mut shown = set(words
        .iter()
        .map(Text::from)
        .chain((!is_all).then(|| math("…"))));
    if !is_all
        && let Some(expression) = expression_for(call, value)?
        && expression != typed
    {
        shown = text![code(expression), math(" = "), shown];
    }
    Ok(shown)
}

fn expression_for(call: &Call, value: &Value) -> Result<Option<String>> {
    const MOST_STATES: usize = 6;
    let convert = || {
        let minimal = call.invoke("minimize", std::slice::from_ref(value))?;
        let dfa = minimal.get::<Dfa>();
        match dfa.is_some_and(|dfa| dfa.states().len() <= MOST_STATES) {
            true => call.invoke("to_regex", &[minimal]).map(Some),
            false => Ok(None),
        }
    };
    let converted = match call.without_remarks(|| call.quietly(convert)) {
        Err(error) if error.kind == ErrorKind::Interrupted => return Err(error),
        converted => converted.ok().flatten(),
    };
    let forms = [Some(value.clone()), converted].into_iter().flatten();
    let expressions = forms.filter_map(|form| Some(format!("/{}/", form.get::<Regex>()?.term())));
    let shortest = expressions.min_by_key(|expression| expression.chars().count());
    Ok(shortest.filter(|expression| expression.chars().count() <= LONGEST_EXPRESSION))
}

/// The verdict if some case could not be settled either way.
fn unsettled(tally: &Tally) -> Option<Judgement> {
    let (case, trial) = tally.doubtful.as_ref()?;
    let verdict = Verdict::unknown(Bound::Count(tally.cases(), "cases"));
    let reason = text![
        "For ",
        case,
        " the claim is not settled. ",
        &trial.judgement.reason
    ];
    (trial.judgement.verdict.answer() != Answer::Yes).then(|| Judgement::new(verdict, reason))
}

pub fn all_cases(tally: &Tally) -> Judgement {
    let cases = plural(tally.cases(), "case");
    match (unsettled(tally), &tally.doubtful) {
        (Some(unknown), _) => unknown,
        (None, Some((case, trial))) => {
            let bound = trial.judgement.verdict.bound();
            let bound = bound.unwrap_or(Bound::Count(tally.cases(), "cases"));
            let reason = text![
                format!("None of the {cases} fails, but that for "),
                case,
                " is not proved."
            ];
            Judgement::new(Verdict::holds_up_to(bound), reason)
        }
        (None, None) => {
            let reason = format!("The claim has {cases}, and holds in each.");
            Judgement::new(Verdict::exact(true), reason)
        }
    }
}

pub fn none_found(setting: &Setting, tally: &Tally) -> Judgement {
    let bound = Bound::Count(tally.cases(), "cases");
    if tally.cases() == 0 {
        return Judgement::new(
            Verdict::unknown(bound),
            "No value was found to try the claim on.",
        );
    }
    let reason = "No counterexample was found, and no proof.";
    let judgement =
        unsettled(tally).unwrap_or_else(|| Judgement::new(Verdict::holds_up_to(bound), reason));
    judgement.with_evidence(Doc::of(account(setting, tally)))
}

fn account(setting: &Setting, tally: &Tally) -> Text {
    let variables = || {
        setting
            .claim
            .variables
            .iter()
            .filter(|variable| variable.among.is_none())
    };
    let has_symbols = variables().any(|variable| variable.restriction.sort != Sort::Number);
    let has_languages =
        variables().any(|one| !matches!(one.restriction.sort, Sort::Number | Sort::Word));
    let infinite = if tally.has_irregular {
        "infinite languages"
    } else {
        "regular expressions"
    };
    let mut counts = Vec::new();
    if tally.finite > 0 {
        let what = if has_languages {
            " with finite sets"
        } else {
            ""
        };
        counts.push(format!("{}{what}", plural(tally.finite, "case")));
    }
    if tally.infinite > 0 {
        counts.push(format!(
            "{} with {infinite}",
            plural(tally.infinite, "case")
        ));
    }
    let mut account = text!["Tried, smallest first: ", counts.join(" and ")];
    if has_symbols {
        account.push(text![
            ", over ",
            listed(tally.alphabets.iter().map(Text::from))
        ]);
    }
    account.push(".");
    if let Some(length) = tally.sample_length {
        let more = tally.sampled;
        account.push(format!(
            " In {more} more, only short words were compared, none longer than {length}."
        ));
    }
    account
}

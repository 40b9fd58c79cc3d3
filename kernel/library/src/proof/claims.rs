//! Chooses the argument for a verdict, by the question that it answers.

use deltahat_core::grammar::Grammar;
use deltahat_core::regex::Regex;
use deltahat_core::{Answer, Class, ErrorKind, Result};
use deltahat_doc::{Block, Doc, Tone, strong, text, to_text};
use deltahat_lang::{Argument, Call, Judgement, Question, Value, show};

use super::{counterexample, identity};

/// Longer working is folded away.
const MOST_LINES_OPEN: usize = 45;

/// The whole display: a headline, and the argument for it. `judgement` is that of `claim`.
pub fn written(call: &Call, claim: &Value, judgement: &Judgement) -> Result<Doc> {
    let mut doc = Doc::new();
    let Some(holds) = judgement.verdict.proved() else {
        return Ok(unproved(judgement));
    };
    let (tone, answer) = if holds {
        (Tone::Good, "Proved.")
    } else {
        (Tone::Bad, "Disproved.")
    };
    let gap = if judgement.reason.is_empty() { "" } else { " " };
    doc.callout(tone, text![strong(answer), gap, &judgement.reason]);
    let argument = match judgement.question() {
        Some(question) => argument(call, question, judgement, holds != question.is_negated)?,
        None => judgement.evidence.clone(),
    };
    if argument.is_empty() && !claim.is::<Judgement>() {
        // A run or a solution shows its own grounds, under a headline like the one above.
        let own = show(claim, None, call.budget())?.blocks.into_iter();
        doc.blocks
            .extend(own.skip_while(|block| matches!(block, Block::Callout(..))));
    }
    doc.append(argument);
    Ok(doc)
}

fn unproved(judgement: &Judgement) -> Doc {
    let outcome = match (judgement.verdict.answer(), judgement.verdict.bound()) {
        (Answer::Yes, Some(bound)) => {
            format!("A search as far as {bound} agrees with the claim, but shows nothing beyond.")
        }
        (Answer::No, Some(bound)) => {
            format!("A search as far as {bound} does not bear it out, but does not disprove it.")
        }
        (_, Some(bound)) => format!("A search as far as {bound} settles nothing."),
        (_, None) => "Neither a proof nor a counterexample was found.".to_owned(),
    };
    let mut doc = Doc::new();
    doc.callout(Tone::Warning, text![strong("Not proved."), " ", outcome]);
    if !judgement.reason.is_empty() {
        doc.paragraph(&judgement.reason);
    }
    if !judgement.evidence.is_empty() {
        doc.fold("What was tried", judgement.evidence.clone());
    }
    doc
}

/// Why the builtin gave `answer` to `question`.
fn argument(call: &Call, question: &Question, judgement: &Judgement, answer: bool) -> Result<Doc> {
    let is_comparison = matches!(question.function, "equivalent" | "subset");
    let are_languages = question
        .arguments
        .iter()
        .all(|given| given.value.class().is_some());
    match (question.function, &question.arguments[..]) {
        ("both" | "either", [p, q]) => {
            let is_one_enough = answer == (question.function == "either");
            return parts(
                call,
                [p.value.clone(), q.value.clone()],
                is_one_enough.then_some(answer),
            );
        }
        ("proper_subset", [inner, outer]) if are_languages => {
            let within = call.delegate("subset", &[inner, outer])?;
            let covers = call.delegate("subset", &[outer, inner])?.judgement();
            let lacks = covers.map(|covers| covers.negated().into());
            let both = [within].into_iter().chain(lacks);
            return parts(call, both, (!answer).then_some(false));
        }
        _ if !judgement.evidence.is_empty() => return Ok(judgement.evidence.clone()),
        (_, [left, right]) if is_comparison && are_languages => {
            if let Some(word) = judgement.verdict.witness().filter(|_| !answer) {
                return counterexample::written(call, word, [left, right]);
            }
            if answer
                && let Some(left) = left.value.get::<Regex>()
                && let Some(right) = right.value.get::<Regex>()
            {
                let is_inclusion = question.function == "subset";
                return identity::written(&left, &right, is_inclusion, call.budget());
            }
        }
        ("member", [word, grammar]) if !answer => {
            if let Some(table) = cyk_table(call, grammar, word)? {
                return Ok(table);
            }
        }
        _ => {}
    }
    // Only a pure question is safe to ask again.
    let is_pure = is_comparison
        || matches!(question.function, "member" | "check")
        || question.function.starts_with("is_");
    if !is_pure {
        return Ok(Doc::new());
    }
    match within_limits(question.worked(call))? {
        Some((_, working)) => Ok(shortened(working)),
        None => Ok(Doc::new()),
    }
}

/// The verdict stands even if its working cannot be had, so only an interrupt is passed on.
pub fn within_limits<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind == ErrorKind::Interrupted => Err(error),
        result => Ok(result.ok()),
    }
}

/// The argument for each part of a claim, or only for the first whose answer is `deciding`.
fn parts(
    call: &Call,
    parts: impl IntoIterator<Item = Value>,
    deciding: Option<bool>,
) -> Result<Doc> {
    let mut doc = Doc::new();
    for (part, heading) in parts.into_iter().zip(["The first part", "The second part"]) {
        let Some(judgement) = part.judgement() else {
            continue;
        };
        if deciding.is_none() || judgement.verdict.proved() == deciding {
            doc.step(heading).append(written(call, &part, &judgement)?);
            if deciding.is_some() {
                break;
            }
        }
    }
    Ok(doc)
}

/// The table that rules out every derivation of `word`, if `grammar` is context-free.
fn cyk_table(call: &Call, grammar: &Argument, word: &Argument) -> Result<Option<Doc>> {
    const LONGEST_WORD: usize = 12;
    let is_short = word
        .value
        .text()
        .is_some_and(|text| (1..=LONGEST_WORD).contains(&text.len()));
    let is_context_free =
        grammar.value.is::<Grammar>() && grammar.value.is_language_of(Class::ContextFree);
    if !is_short || !is_context_free {
        return Ok(None);
    }
    let table = within_limits(call.for_display(|| call.delegate("cyk", &[grammar, word])))?;
    let Some(table) = table else {
        return Ok(None);
    };
    let mut doc = Doc::new();
    doc.paragraph(
        "The CYK table lists, for each part of the word, every variable that derives it in \
         Chomsky normal form. The start variable is not listed for the whole word.",
    );
    let shown = show(&table, None, call.budget())?.blocks.into_iter();
    doc.blocks
        .extend(shown.skip_while(|block| matches!(block, Block::Callout(..))));
    Ok(Some(doc))
}

/// Working without its result, which the headline has given, and with its preparations folded.
fn shortened(working: Doc) -> Doc {
    let mut blocks = working.blocks;
    let is_title = |block: &Block| matches!(block, Block::Heading(1, _));
    let is_result =
        |block: &Block| matches!(block, Block::Heading(2, title) if title.plain() == "Result");
    let start = blocks.iter().rposition(is_title);
    let mut last = blocks.split_off(start.unwrap_or(0));
    last.truncate(last.iter().rposition(is_result).unwrap_or(last.len()));
    last.retain(|block| !is_title(block));
    let mut doc = Doc::new();
    if !blocks.is_empty() {
        doc.fold("The constructions that it starts from", Doc { blocks });
    }
    let mut main = Doc { blocks: last };
    if to_text(&main).lines().count() > MOST_LINES_OPEN {
        let details = main.blocks.split_off(1);
        main.fold("The working", Doc { blocks: details });
    }
    doc.append(main);
    doc
}

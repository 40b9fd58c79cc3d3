//! Parse trees as values: one, several, or their number.

use std::sync::Arc;

use deltahat_core::grammar::{self, Grammar, ParseTree};
use deltahat_core::{Budget, Result};
use deltahat_doc::{Diagram, Doc, Tone, text};
use deltahat_lang::types::{ANumber, AWord};
use deltahat_lang::{Arg, Call, Kind, Named, Object, TypedWord, Value, options};

use super::membership::parse;
use super::view::derivation as show;
use super::{AContextFreeGrammar, kinds};

const TREES_BY_DEFAULT: usize = 6;
const MOST_TREES_SHOWN: usize = 50;

struct Tree(Arc<Grammar>, ParseTree);

impl Object for Tree {
    fn kind(&self) -> &'static Kind {
        &kinds::TREE
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(show::tree(&self.0, &self.1))
    }

    fn diagram(&self) -> Option<Diagram> {
        show::plain_tree(&self.0, &self.1)
    }
}

pub(super) fn parse_tree(
    call: &Call,
    grammar: Arg<AContextFreeGrammar>,
    word: Arg<AWord>,
) -> Result<Value> {
    let word = word.over(grammar.alphabet(), call)?;
    let tree = match parse(call, &grammar, &word)? {
        Ok(tree) => tree,
        Err(outcome) => return Ok(outcome.into()),
    };
    call.explain(|| {
        let mut doc = Doc::new();
        doc.title(text!["A parse tree of ", &word]);
        doc.paragraph(
            "Each step of a derivation gives the variable that it rewrites the right side of the \
             rule as children.",
        );
        doc.append(show::derivation(&grammar, &tree.leftmost()));
        Ok(doc)
    })?;
    Ok(Tree(grammar.content, tree).into())
}

options! {
    pub(super) struct HowMany {
        /// how many to draw, up to 50; 6 by default
        most: ANumber,
    }
}

pub(super) fn parse_trees(
    call: &Call,
    grammar: Arg<AContextFreeGrammar>,
    word: Arg<AWord>,
    options: HowMany,
) -> Result<Value> {
    first_trees(call, &grammar, &word, &options.most)
}

fn first_trees(
    call: &Call,
    grammar: &Grammar,
    word: &TypedWord,
    most: &Named<ANumber>,
) -> Result<Value> {
    let word = word.over(grammar.alphabet(), call)?;
    if let Err(outcome) = parse(call, grammar, &word)? {
        return Ok(outcome.into());
    }
    let most = match most.given() {
        Some(most) => most.argument.count()?.min(MOST_TREES_SHOWN),
        None => TREES_BY_DEFAULT,
    };
    let trees = grammar::parse_trees(grammar, &word, most, call.budget())?;
    let count = grammar::count_trees(grammar, &word, call.budget())?;
    let has = match &count {
        Some(count) => format!(
            "{count} parse tree{}",
            if *count == 1_u8.into() { "" } else { "s" }
        ),
        None => "infinitely many parse trees".to_owned(),
    };
    let shown = match trees.len() {
        shown if shown == 0 || count == Some(shown.into()) => String::new(),
        1 => "; here is one".to_owned(),
        shown => format!("; here are {shown}"),
    };
    call.explain(|| {
        let mut doc = Doc::new();
        doc.title(text!["The leftmost derivations of ", &word])
            .paragraph("Each tree has exactly one.");
        doc.columns(
            trees
                .iter()
                .map(|tree| show::derivation(grammar, &tree.leftmost())),
        );
        Ok(doc)
    })?;
    let mut doc = Doc::of(text![&word, " has ", has, shown, "."]);
    doc.append(show::trees(grammar, &trees));
    Ok(doc.into())
}

pub(super) fn count_trees(
    call: &Call,
    grammar: Arg<AContextFreeGrammar>,
    typed: Arg<AWord>,
) -> Result<Value> {
    let word = typed.over(grammar.alphabet(), call)?;
    call.explain(|| {
        let mut doc = Doc::new();
        doc.title(text!["The parse trees of ", &word]).paragraph(
            "For a variable and a part of the word, add up over its rules and over the ways to \
             divide the part among a rule's symbols; for each way, multiply the numbers of trees \
             of the pieces.",
        );
        let trees = call.quietly(|| first_trees(call, &grammar, &typed, &Named::absent()))?;
        doc.append(deltahat_lang::show(&trees, None, call.budget())?);
        Ok(doc)
    })?;
    if let Some(count) = grammar::count_trees(&grammar, &word, call.budget())? {
        return Ok(Value::Number(count.into()));
    }
    let mut doc = Doc::new();
    doc.callout(
        Tone::Warning,
        "Infinitely many: a variable in the tree derives itself with nothing beside it.",
    );
    Ok(doc.into())
}

//! Machines that decide a language.

use std::sync::Arc;

use deltahat_core::finite::Dfa;
use deltahat_core::grammar::Grammar;
use deltahat_core::language::Description;
use deltahat_core::{Alphabet, Budget, Class, Language, Result, SymbolId};

use super::cell::Content;
use super::draft::{ACCEPT, Draft, REJECT, State};
use super::placement::Placement;
use super::plan::{Design, PartName, Stage};
use super::reading::automata::{all_words, lifted};
use super::reading::conditions;
use super::reading::equal_blocks::{EqualBlocks, equal_blocks};
use super::reading::formula::Formula;
use super::reading::layout::{Layout, Part};
use super::routines::in_step::in_step;
use super::routines::matching::{self, Mirror};
use super::routines::scanning::{Spelling, Strangers, scan};
use super::routines::{Exits, parsing, pieces};
use super::tidy::tidy;

/// A language, by how it is put together.
#[derive(Clone)]
pub enum Target {
    /// A regular language.
    Regular(Arc<Dfa>),
    /// A description that [`check_description`] lets through.
    Described(Arc<Description>),
    /// A context-free language.
    Generated(Arc<Grammar>),
    /// The other words over an alphabet.
    Complement(Arc<Target>, Alphabet),
    /// A union.
    Either(Arc<Target>, Arc<Target>),
    /// An intersection.
    Both(Arc<Target>, Arc<Target>),
    /// A concatenation.
    Concat(Arc<Target>, Arc<Target>),
    /// Any number of words in a row.
    Star(Arc<Target>),
}

const HALT: Exits = Exits {
    yes: ACCEPT,
    no: REJECT,
};

/// A deterministic machine with one tape that halts on every word over `alphabet`, and accepts
/// those in `target`.
pub fn decider(target: &Target, alphabet: &Alphabet, budget: &Budget) -> Result<Design> {
    let mut draft = Draft::new(alphabet, None, budget);
    let start = decide(&mut draft, target, HALT)?;
    tidy(draft, start)
}

/// Fails, with the reason, if the routines cannot test for `description`.
pub fn check_description(description: &Description, budget: &Budget) -> Result<()> {
    let mut draft = Draft::new(description.alphabet(), None, budget);
    described(&mut draft, description, HALT).map(drop)
}

/// An exit that does not halt gets the tape as it was.
fn decide(draft: &mut Draft, target: &Target, exits: Exits) -> Result<State> {
    draft.check_size()?;
    let (start, stage) = match target {
        Target::Regular(dfa) => (regular(draft, dfa, exits)?, Stage::Automaton),
        Target::Described(description) => return described(draft, description, exits),
        Target::Generated(grammar) => (parsing::parse(draft, grammar, exits)?, Stage::Parse),
        Target::Complement(inner, alphabet) => {
            let mut start = decide(draft, inner, exits.swapped())?;
            if draft
                .input
                .iter()
                .any(|&letter| !alphabet.contains(draft.letters.symbol(letter)))
            {
                start = regular(
                    draft,
                    &all_words(alphabet.clone())?,
                    Exits {
                        yes: start,
                        ..exits
                    },
                )?;
            }
            (start, Stage::Complement)
        }
        Target::Either(first, second) => {
            let no = decide(draft, second, exits)?;
            (decide(draft, first, Exits { no, ..exits })?, Stage::Either)
        }
        Target::Both(first, second) => {
            let yes = decide(draft, second, exits)?;
            (decide(draft, first, Exits { yes, ..exits })?, Stage::Both)
        }
        Target::Concat(first, second) => {
            let first = |draft: &mut Draft, exits| decide(draft, first, exits);
            let second = |draft: &mut Draft, exits| decide(draft, second, exits);
            (
                pieces::concat(draft, &first, &second, exits)?,
                Stage::Concat,
            )
        }
        Target::Star(piece) => (
            pieces::star(draft, &|draft, exits| decide(draft, piece, exits), exits)?,
            Stage::Star,
        ),
    };
    draft.stages.push(stage);
    Ok(start)
}

fn regular(draft: &mut Draft, dfa: &Dfa, exits: Exits) -> Result<State> {
    let symbols: Vec<_> = draft
        .input
        .iter()
        .map(|&letter| Some(draft.letters.symbol(letter).clone()))
        .collect();
    let spelling = |(position, &letter)| Spelling {
        symbol: SymbolId::new(position),
        read: Content::Letter(letter),
        write: Content::Letter(letter),
    };
    let spellings: Vec<Spelling> = draft.input.iter().enumerate().map(spelling).collect();
    let dfa = lifted(dfa, &symbols, draft.budget)?;
    scan(draft, &dfa, &spellings, Strangers::Refuse, exits)
}

fn described(draft: &mut Draft, description: &Description, exits: Exits) -> Result<State> {
    if description.class() == Class::Regular {
        draft.stages.push(Stage::Automaton);
        return regular(draft, &description.to_dfa(draft.budget)?, exits);
    }
    let form = description.form();
    if let Some(equal) = equal_blocks(form)?
        && let Some(blocks) = single_letters(draft, &equal)
    {
        let first_part = draft.parts.len();
        draft.parts.extend((1..=blocks.len()).map(PartName::Block));
        let exits = exits.restored(draft);
        let start = in_step(draft, &blocks, first_part, equal.least == 0, exits);
        draft.stages.push(Stage::InStep(blocks));
        return start;
    }
    let mut next = exits.no;
    for head in form.heads.iter().rev() {
        let (layout, formula) = conditions::read(form, head, &[], draft.budget)?;
        next = pattern(
            draft,
            &layout,
            formula.into_conjuncts(),
            Exits { no: next, ..exits },
        )?;
    }
    if form.heads.len() > 1 {
        draft.stages.push(Stage::Either);
    }
    Ok(next)
}

/// Each block's letter and factor, if the blocks are as [`in_step`] needs them.
fn single_letters(draft: &Draft, equal: &EqualBlocks) -> Option<Vec<(SymbolId, usize)>> {
    let mut blocks = Vec::new();
    for block in &equal.blocks {
        match &block.unit[..] {
            [symbol] if block.factor > 0 && block.constant == 0 => {
                blocks.push((draft.letters.id(symbol)?, block.factor))
            }
            _ => return None,
        }
    }
    let differ = blocks.windows(2).all(|pair| pair[0].0 != pair[1].0);
    (blocks.len() > 1 && differ && equal.least <= 1).then_some(blocks)
}

fn pattern(
    draft: &mut Draft,
    layout: &Layout,
    mut tests: Vec<Formula>,
    exits: Exits,
) -> Result<State> {
    if let Some(mirror) = plain_mirror(draft, layout, &tests) {
        let all: Vec<Content> = draft.input.iter().copied().map(Content::Letter).collect();
        draft.stages.push(Stage::Mirror);
        return Ok(matching::mirror(draft, &all, &mirror, exits));
    }
    let placement = Placement::new(draft, layout, &mut tests)?;
    let exits = exits.restored(draft);
    placement.enter(draft, false, exits.no, |draft, no| {
        placement.test_all(draft, &tests, Exits { no, ..exits })
    })
}

/// w w^R and w c w^R can be matched from the ends, without finding the middle first.
fn plain_mirror(draft: &Draft, layout: &Layout, tests: &[Formula]) -> Option<Mirror> {
    let [
        Formula::Same {
            first: 0,
            second,
            reversed: true,
        },
    ] = *tests
    else {
        return None;
    };
    let letters_of = |part| {
        let letters = layout
            .kinds_of(part)
            .filter_map(|kind| layout.kinds[kind].letter);
        letters
            .filter_map(|letter| draft.letters.id(&layout.form.symbols[letter as usize]))
            .collect()
    };
    let centres = match (&layout.parts[..], second) {
        ([_, _], 1) => Vec::new(),
        ([_, Part::Fixed(centre), _], 2) if centre.len() == 1 => letters_of(1),
        _ => return None,
    };
    Some(Mirror {
        paired: letters_of(0),
        allows_even: centres.is_empty(),
        centres,
    })
}

//! Machines that compute a function. The general method finds the parts of the input, builds the
//! output to its right, and erases the input.

use deltahat_core::language::Function;
use deltahat_core::language::description::function::{Case, Piece, Replacements, replaced};
use deltahat_core::language::description::syntax::{Item, Num};
use deltahat_core::{Budget, Error, Result, Symbol, Word};

use super::cell::{Cell, Content, FIRST_LOOP};
use super::draft::{ACCEPT, Draft, REJECT, State};
use super::in_place::{after_input, in_place};
use super::placement::{Labelling, Placement};
use super::plan::{Design, Job, Stage};
use super::reading::conditions;
use super::reading::formula::Formula;
use super::reading::layout::{Layout, Part};
use super::routines::loops::{self, Amount, Step, subtracts};
use super::routines::{Exits, binary};
use super::tidy::tidy;

/// One case of a function, as read.
struct Rule<'f> {
    layout: Layout<'f>,
    tests: Vec<Formula>,
    input: &'f [Item],
    output: &'f [Piece],
}

impl<'f> Rule<'f> {
    fn read(case: &'f Case, budget: &Budget) -> Result<Self> {
        let form = case.domain().form();
        let head = &form.heads[0];
        let (layout, formula) = conditions::read(form, head, &case.numerals, budget)?;
        Ok(Self {
            layout,
            tests: formula.into_conjuncts(),
            input: &head.pattern,
            output: &case.output,
        })
    }

    /// What its parts are, less the names of the variables.
    fn outline(&self) -> Vec<(u8, Word)> {
        let form = self.layout.form;
        let outline = |part: &Part| match part {
            Part::Fixed(word) => (0, form.word(word)),
            Part::Block(unit, _) => (1, form.word(unit)),
            Part::Word { index, .. } => (2, form.word(&form.words[*index].letters)),
            Part::Numeral { .. } => (3, Word::empty()),
        };
        self.layout.parts.iter().map(outline).collect()
    }

    fn has_numerals(&self) -> bool {
        self.layout
            .parts
            .iter()
            .any(|part| matches!(part, Part::Numeral { .. }))
    }
}

/// A deterministic machine with one tape that turns each input of `function` into its output, and
/// accepts with its head on the output's first symbol. On other words it may do anything.
pub fn computer(function: &Function, budget: &Budget) -> Result<Design> {
    let mut draft = Draft::new(
        function.alphabet(),
        Some(&function.output_alphabet()),
        budget,
    );
    let mut rules = Vec::new();
    for case in function.cases() {
        rules.push(Rule::read(case, budget)?);
    }
    let mut start = None;
    if let [only] = &rules[..] {
        start = in_place(&mut draft, &only.layout, only.input, only.output)?;
    }
    if start.is_none() {
        start = with_same_parts(&mut draft, &rules)?;
    }
    let start = match start {
        Some(start) => start,
        None => case_by_case(&mut draft, &rules)?,
    };
    if rules.len() > 1 {
        draft.stages.push(Stage::Cases);
    }
    tidy(draft, start)
}

/// Finds the parts once for all the cases, if one pass can. The last case needs no test.
fn with_same_parts(draft: &mut Draft, rules: &[Rule]) -> Result<Option<State>> {
    if rules
        .iter()
        .any(|rule| rule.outline() != rules[0].outline())
    {
        return Ok(None);
    }
    let shared = Placement::new(draft, &rules[0].layout, &mut Vec::new())?;
    if !matches!(shared.labelling, Labelling::Needless | Labelling::OnePass) {
        return Ok(None);
    }
    let start = shared.enter(draft, true, REJECT, |draft, _| {
        let mut next = None;
        for rule in rules.iter().rev() {
            let placement = shared.for_layout(&rule.layout);
            let yes = write(draft, &placement, rule)?;
            next = Some(match next {
                Some(no) => placement.test_all(draft, &rule.tests, Exits { yes, no })?,
                None => yes,
            });
        }
        to_tallies(draft, &shared, next.unwrap_or(REJECT))
    });
    start.map(Some)
}

fn case_by_case(draft: &mut Draft, rules: &[Rule]) -> Result<State> {
    if rules.iter().any(Rule::has_numerals) {
        return Err(Error::new(
            "each `bin` must end at a separator, and stand in the same place in every case",
        ));
    }
    let mut next = REJECT;
    for rule in rules.iter().rev() {
        let mut tests = rule.tests.clone();
        let placement = Placement::new(draft, &rule.layout, &mut tests)?;
        let no = draft.restore(next);
        next = placement.enter(draft, false, no, |draft, no| {
            let yes = write(draft, &placement, rule)?;
            placement.test_all(draft, &tests, Exits { yes, no })
        })?;
    }
    Ok(next)
}

fn to_tallies(draft: &mut Draft, placement: &Placement, mut then: State) -> Result<State> {
    for (position, part) in placement.layout.parts.iter().enumerate().rev() {
        if let (Part::Numeral { .. }, &[zero, one, tally]) = (
            part,
            &placement.cells(placement.layout.kinds_of(position))[..],
        ) {
            then = binary::to_unary(draft, [zero, one], tally, then)?;
            draft.stages.push(Stage::Tallies);
        }
    }
    Ok(then)
}

/// Builds the output, clears up and accepts.
fn write(draft: &mut Draft, placement: &Placement, rule: &Rule) -> Result<State> {
    let rest = after_input(rule.input, rule.output);
    let mut steps = Vec::new();
    for piece in rest.as_deref().unwrap_or(rule.output) {
        match piece {
            Piece::Spelled(pattern, rules) => spell(draft, placement, pattern, rules, &mut steps)?,
            Piece::Numeral(Num::Constant(value)) => steps.push(Step::Write(output_cells(
                draft,
                &Word::of_chars(&format!("{value:b}")),
            ))),
            Piece::Numeral(value) => {
                let digits = output_cells(draft, &Word::of_chars("01"));
                steps.push(Step::Numeral(
                    placement.amount(value)?,
                    [digits[0], digits[1]],
                ));
            }
        }
    }
    if rest.is_none()
        && let Some(word) = only_fixed(&steps)
    {
        draft.stages.push(Stage::Answer);
        return answer(draft, &word);
    }
    let finish = if rest.is_some() {
        draft.restore(ACCEPT)
    } else {
        erase_input(draft)
    };
    let mut stages = vec![Stage::Append];
    stages.extend(steps.iter().flat_map(stages_of));
    stages.push(if rest.is_some() {
        Stage::KeepInput
    } else {
        Stage::EraseInput
    });
    draft.stages.extend(stages.into_iter().rev());
    loops::steps(draft, &steps, FIRST_LOOP, finish)
}

fn only_fixed(steps: &[Step]) -> Option<Vec<Content>> {
    let mut word = Vec::new();
    for step in steps {
        let Step::Write(cells) = step else {
            return None;
        };
        word.extend(
            cells
                .iter()
                .map(|&content| Cell::of(content).restored().content),
        );
    }
    Some(word)
}

/// Erases everything, and writes `word`.
fn answer(draft: &mut Draft, word: &[Content]) -> Result<State> {
    let write = match *word {
        [only] => draft.state(Job::Append, move |_, _| Cell::of(only).stay(ACCEPT)),
        _ => draft.append(word, ACCEPT)?,
    };
    let erase = draft.state(Job::Erase, move |this, cell| {
        if cell.is_blank() {
            cell.stay(write)
        } else {
            Cell::BLANK.right(this)
        }
    });
    draft.erasers.insert(erase);
    Ok(erase)
}

fn erase_input(draft: &mut Draft) -> State {
    let input = draft.input.clone();
    let back = draft.rewind(ACCEPT);
    let erase = draft.state(Job::Erase, move |this, cell| match cell.content {
        Content::Blank => cell.left(back),
        Content::Output(_) => cell.restored().right(this),
        Content::Letter(letter) if !input.contains(&letter) => cell.right(this),
        _ => Cell::BLANK.right(this),
    });
    draft.erasers.insert(erase);
    erase
}

fn output_cells(draft: &Draft, word: &[Symbol]) -> Vec<Content> {
    let cell = |letter| {
        if draft.input.contains(&letter) {
            Content::Output(letter)
        } else {
            Content::Letter(letter)
        }
    };
    word.iter()
        .filter_map(|symbol| draft.letters.id(symbol))
        .map(cell)
        .collect()
}

/// Adds the steps that write `pattern`.
fn spell(
    draft: &Draft,
    placement: &Placement,
    pattern: &[Item],
    rules: &Replacements,
    steps: &mut Vec<Step>,
) -> Result<()> {
    let layout = placement.layout;
    let image = |letters: &[_]| output_cells(draft, &replaced(&layout.form.word(letters), rules));
    for item in pattern {
        steps.push(match item {
            Item::Letters(letters) => Step::Write(image(letters)),
            Item::Repeat(body, count) => {
                let mut inside = Vec::new();
                spell(draft, placement, body, rules, &mut inside)?;
                Step::Repeat(placement.amount(count)?, inside)
            }
            Item::Variable { index, reversed } => {
                let not_given =
                    || Error::new("a word in the output is not a part of the input's pattern");
                let (part, on_tape) = layout.place_of(*index).ok_or_else(not_given)?;
                let pair = |kind: usize| {
                    Some((
                        placement.contents[kind],
                        image(&[layout.kinds[kind].letter?]),
                    ))
                };
                Step::Copy {
                    images: layout.kinds_of(part).filter_map(pair).collect(),
                    reversed: on_tape != *reversed,
                }
            }
            Item::At(..) => return Err(Error::new("it uses a position in a word")),
        });
    }
    Ok(())
}

fn stages_of(step: &Step) -> Vec<Stage> {
    match step {
        Step::Copy { reversed, .. } => vec![Stage::Copy {
            reversed: *reversed,
        }],
        Step::Repeat(amount, body) => stages_of_amount(amount)
            .into_iter()
            .chain(body.iter().flat_map(stages_of))
            .collect(),
        Step::Numeral(amount, _) => [vec![Stage::CountUp], stages_of_amount(amount)].concat(),
        Step::Write(_) | Step::CountUp | Step::Cross(..) => Vec::new(),
    }
}

fn stages_of_amount(amount: &Amount) -> Vec<Stage> {
    match amount {
        Amount::Linear(total, _) if total.weights.is_empty() => Vec::new(),
        Amount::Linear(total, divisor) => {
            let repeat = Stage::Repeat {
                cells: total.raising(),
                divisor: *divisor,
            };
            subtracts(total)
                .then_some(Stage::Cancel)
                .into_iter()
                .chain([repeat])
                .collect()
        }
        Amount::Remainder(_, modulus) => vec![Stage::Remainder(*modulus)],
        Amount::Sum(terms) => terms.iter().flat_map(stages_of_amount).collect(),
        Amount::Product(..) => vec![Stage::Multiply],
        Amount::Choice(..) => vec![Stage::Choose],
    }
}

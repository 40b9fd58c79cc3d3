//! How a run ended, and the configurations on the way.

use std::ops::RangeInclusive;

use deltahat_core::turing::{Configuration, Ending, Run, Shift, TapeKind, Tm, Transition};
use deltahat_core::{Bound, Budget, Result, Word};
use deltahat_doc::{
    Doc, Equation, Frame, Stepper, Strip, Table, Text, Tone, math, plural, symbols, text,
};

use super::machine::{delta, equation, legible_diagram, state, symbol};
use crate::machine::view::MOST_ROWS;

/// Cells shown on each side of a head.
const REACH: isize = 30;
const WIDEST_STRIP: isize = 32;
const MOST_STRIPS: usize = 12;
/// The search for turns of the head gives up after this many steps.
const MOST_STEPS_CONDENSED: usize = 1_000_000;

/// Sentences that say where the run ended and why.
pub fn reason(machine: &Tm, input: &Word, run: &Run, output: &Word) -> Text {
    let last = run.last();
    let steps = plural(run.steps(), "step");
    let at = state(machine, last.state());
    let searched = plural(run.explored().unwrap_or_default(), "configuration");
    let mut reason = match run.ending() {
        Ending::Foreign => {
            let blank = machine.symbol(machine.blank());
            let foreign = input
                .iter()
                .find(|symbol| *symbol != blank && !machine.admits(symbol));
            return text![
                foreign.map(Text::from).unwrap_or_default(),
                " is not an input symbol, so the machine is not started."
            ];
        }
        Ending::Accepted if run.explored().is_some() => {
            text![
                "A shortest accepting branch enters ",
                at,
                format!(" after {steps}; the search saw {searched}.")
            ]
        }
        Ending::Accepted => text![
            "The machine enters the accept state ",
            at,
            format!(" after {steps}.")
        ],
        Ending::Rejected => text![
            "The machine enters the reject state ",
            at,
            format!(" after {steps}.")
        ],
        Ending::Stuck => {
            let undefined = delta(machine, last.state(), last.scanned());
            text![
                "The machine halts in ",
                at,
                format!(" after {steps}, as "),
                undefined,
                " is not defined."
            ]
        }
        Ending::FellOff => {
            text![
                format!("After {steps}, in "),
                at,
                ", a head would fall off the left end of the tape."
            ]
        }
        Ending::Repeats { since } => {
            let repeats = format!(
                "The configuration after {steps} is the same as {}",
                moment(since)
            );
            return text![repeats, ", so the machine never halts and does not accept."];
        }
        Ending::Drifts { since } => {
            let again = format!(
                "After {steps} the machine is in the same state as {}, further along the tape",
                moment(since)
            );
            return text![
                again,
                ", and all that it will read is the same. So it never halts and does not accept."
            ];
        }
        Ending::NoBranchAccepts => {
            return text![format!(
                "No branch accepts: the search saw all that can be reached, {searched}."
            )];
        }
        Ending::Unfinished(bound) => return unfinished(run, bound),
        _ => Text::default(),
    };
    reason.push(text![
        if machine.tapes() > 1 {
            " Tape 1 holds "
        } else {
            " The tape holds "
        },
        output,
        "."
    ]);
    reason
}

fn moment(step: usize) -> String {
    if step == 0 {
        "at the start".to_owned()
    } else {
        format!("after {}", plural(step, "step"))
    }
}

fn unfinished(run: &Run, bound: Bound) -> Text {
    let (fact, setting) = match bound {
        Bound::Steps(_) if run.explored().is_some() => {
            (format!("No branch accepts within {bound}"), "steps=…")
        }
        Bound::Steps(_) => (
            format!("The machine is still running after {bound}"),
            "steps=… or limits(steps=…)",
        ),
        _ if run.explored().is_some() => (
            format!("None of the first {bound} accepts"),
            "limits(search=…)",
        ),
        _ => (
            format!(
                "The machine has used more than {bound} in {}",
                plural(run.steps(), "step")
            ),
            "limits(word_length=…)",
        ),
    };
    text![format!(
        "{fact}. That proves nothing either way; {setting} sets the bound."
    )]
}

/// One tape around its heads. With one head the state stands before the scanned symbol, as in
/// `x q1 bb`; with more, scanned symbols are in brackets.
pub(super) fn tape_text(machine: &Tm, now: &Configuration, tape: usize) -> Text {
    let heads = heads_on(machine, now, tape);
    let ends = now.tapes()[tape]
        .written()
        .into_iter()
        .flat_map(|written| [*written.start(), *written.end()]);
    let origin = matches!(
        machine.tape_kind(),
        TapeKind::OneWay | TapeKind::OneWayStrict
    )
    .then_some(0);
    let marks = ends.chain(heads.iter().copied()).chain(origin);
    let (low, high) = marks.fold((heads[0], heads[0]), |(low, high), at| {
        (low.min(at), high.max(at))
    });
    let shown = low.max(heads[0] - REACH)..=high.min(heads[0] + REACH);
    let cell = |position| now.tapes()[tape].get(position);
    let gap = if shown
        .clone()
        .any(|position| machine.symbol(cell(position)).is_long())
    {
        " "
    } else {
        ""
    };
    let mut text = math(if low < *shown.start() { "…" } else { "" });
    let mut plain = String::new();
    for position in shown.clone() {
        let separator = if position == *shown.start() { "" } else { gap };
        if !heads.contains(&position) {
            plain += &format!("{separator}{}", symbol(machine, cell(position)).plain());
            continue;
        }
        text.push(symbols(std::mem::take(&mut plain)));
        let scanned = symbol(machine, cell(position));
        text.push(if machine.heads() == 1 {
            let before = if position == *shown.start() { "" } else { " " };
            text![
                before,
                state(machine, now.state()).toned(Tone::Accent),
                " ",
                scanned
            ]
        } else {
            text![
                separator,
                text![math("["), scanned, math("]")].toned(Tone::Accent)
            ]
        });
    }
    text![
        text,
        symbols(plain),
        math(if high > *shown.end() { "…" } else { "" })
    ]
}

fn heads_on<'a>(machine: &Tm, now: &'a Configuration, tape: usize) -> &'a [isize] {
    if machine.tapes() == 1 {
        now.heads()
    } else {
        &now.heads()[tape..=tape]
    }
}

/// Configurations, as a chain of ⊢ for one head and as a table for more.
struct Listing<'m> {
    machine: &'m Tm,
    chain: Vec<Equation>,
    table: Table,
    previous: usize,
}

impl<'m> Listing<'m> {
    fn new(machine: &'m Tm) -> Self {
        let tapes = (1..=machine.tapes()).map(|tape| format!("Tape {tape}"));
        let table = Table::new(
            ["Step".to_owned(), "State".to_owned()]
                .into_iter()
                .chain(tapes),
        );
        Self {
            machine,
            chain: Vec::new(),
            table,
            previous: 0,
        }
    }

    fn add(&mut self, step: usize, now: &Configuration, reason: Text) {
        let machine = self.machine;
        if machine.heads() == 1 {
            let relation = match step - self.previous {
                0 => "",
                1 => "⊢",
                _ => "⊢*",
            };
            self.chain
                .push(Equation::new("", relation, tape_text(machine, now, 0)).because(reason));
        } else {
            let tapes = (0..machine.tapes()).map(|tape| tape_text(machine, now, tape));
            self.table.row(
                [step.into(), state(machine, now.state())]
                    .into_iter()
                    .chain(tapes),
            );
        }
        self.previous = step;
    }

    /// Adds the last configuration if the listing stopped short of it.
    fn finish(mut self, run: &Run, left_out: &str) -> Doc {
        let stopped_at = self.previous;
        let skipped = run.steps() > self.previous;
        if skipped {
            self.add(
                run.steps(),
                run.last(),
                format!("step {}", run.steps()).into(),
            );
        }
        let mut doc = if self.machine.heads() == 1 {
            Doc::of(self.chain)
        } else {
            Doc::of(self.table)
        };
        if run.steps() > stopped_at + 1 {
            doc.callout(
                Tone::Muted,
                format!(
                    "The {left_out} between steps {stopped_at} and {} are left out.",
                    run.steps()
                ),
            );
        }
        doc
    }
}

/// The tape of a machine with one head, each time that the head has changed it and turns back to
/// the right.
pub fn passes(machine: &Tm, run: &Run, budget: &Budget) -> Result<Doc> {
    const MOST_PASSES: usize = 20;
    let mut listing = Listing::new(machine);
    let mut replay = run.replay(machine);
    let mut heading = Shift::Right;
    let mut has_written = false;
    let mut passes = 0;
    listing.add(0, replay.now(), Text::default());
    while let Some(transition) = replay.step() {
        budget.tick()?;
        let action = transition.actions[0];
        let turns_right = heading == Shift::Left && action.shift == Shift::Right;
        heading = action.shift;
        has_written |= action.read != action.write;
        if turns_right && has_written && replay.steps() < run.steps() {
            has_written = false;
            passes += 1;
            listing.add(
                replay.steps(),
                replay.now(),
                format!("pass {passes}").into(),
            );
        }
        if passes == MOST_PASSES {
            return Ok(listing.finish(run, "passes"));
        }
    }
    if run.steps() > 0 {
        listing.add(
            run.steps(),
            run.last(),
            format!("halts after {}", plural(run.steps(), "step")).into(),
        );
    }
    Ok(listing.finish(run, "passes"))
}

/// The instantaneous descriptions.
pub fn descriptions(machine: &Tm, run: &Run) -> Doc {
    let mut listing = Listing::new(machine);
    let mut replay = run.replay(machine);
    listing.add(0, replay.now(), Text::default());
    while replay.steps() < MOST_ROWS
        && let Some(transition) = replay.step()
    {
        listing.add(replay.steps(), replay.now(), equation(machine, transition));
    }
    listing.finish(run, "configurations")
}

/// The configurations at which a head turns round.
pub fn turns(machine: &Tm, run: &Run, budget: &Budget) -> Result<Doc> {
    let mut listing = Listing::new(machine);
    let mut ahead = run.replay(machine);
    let mut behind = run.replay(machine);
    let mut headings = vec![Shift::Stay; machine.heads()];
    let mut found = 0;
    listing.add(0, ahead.now(), "step 0".into());
    while let Some(transition) = ahead.step() {
        budget.tick()?;
        let mut turned = false;
        for (heading, action) in headings
            .iter_mut()
            .zip(&transition.actions)
            .filter(|(_, a)| a.shift != Shift::Stay)
        {
            turned |= heading.offset() == -action.shift.offset();
            *heading = action.shift;
        }
        if turned {
            listing.add(
                behind.steps(),
                behind.now(),
                format!("step {}", behind.steps()).into(),
            );
            found += 1;
        }
        if found >= MOST_ROWS / 2 || ahead.steps() >= MOST_STEPS_CONDENSED {
            return Ok(listing.finish(run, "turns"));
        }
        behind.step();
    }
    if run.steps() > 0 {
        listing.add(
            run.steps(),
            run.last(),
            format!("step {}", run.steps()).into(),
        );
    }
    Ok(listing.finish(run, "turns"))
}

/// The tapes and heads, a strip for each track. The cells of `frame` are shown if they fit.
pub fn strips(machine: &Tm, now: &Configuration, frame: &Configuration) -> Vec<Strip> {
    let tracks =
        (0..machine.tapes()).flat_map(|tape| (0..machine.tracks()).map(move |track| (tape, track)));
    let strip = |(tape, track): (usize, usize)| {
        let heads = heads_on(machine, now, tape);
        let shown = window(machine, frame.tapes()[tape].used(), heads[0]);
        let label = match (machine.tapes(), machine.tracks()) {
            (1, 1) => "tape".to_owned(),
            (_, 1) => format!("tape {}", tape + 1),
            (1, _) => format!("track {}", track + 1),
            _ => format!("tape {}, track {}", tape + 1, track + 1),
        };
        Strip {
            label,
            cells: shown
                .clone()
                .map(|at| {
                    machine
                        .on_track(now.tapes()[tape].get(at), track)
                        .to_string()
                })
                .collect(),
            heads: heads
                .iter()
                .filter(|at| shown.contains(at))
                .map(|at| at.abs_diff(*shown.start()))
                .collect(),
            ..Strip::default()
        }
    };
    tracks.take(MOST_STRIPS).map(strip).collect()
}

fn window(machine: &Tm, used: RangeInclusive<isize>, head: isize) -> RangeInclusive<isize> {
    let kind = machine.tape_kind();
    // One blank is shown on each side where the tape goes on.
    let mut low = *used.start();
    if kind == TapeKind::TwoWay {
        low -= 1;
    }
    let mut high = *used.end();
    if kind != TapeKind::Bounded {
        high += 1;
    }
    let first = (head - WIDEST_STRIP / 2)
        .min(high - WIDEST_STRIP + 1)
        .max(low);
    first..=high.min(first + WIDEST_STRIP - 1)
}

/// The run to click through, beside its descriptions.
pub fn stepper(machine: &Tm, run: &Run) -> Stepper {
    let mut replay = run.replay(machine);
    while replay.steps() < MOST_ROWS && replay.step().is_some() {}
    let widest = replay.now().clone();
    let mut replay = run.replay(machine);
    let link = |taken: &Transition| {
        let mut all = machine.transitions().iter();
        all.position(|known| std::ptr::eq(known, taken))
    };
    let frame = |step: usize, now: &Configuration, transition: Option<&Transition>| Frame {
        caption: transition.map_or(
            text!["Start in ", state(machine, now.state())],
            |transition| text![format!("Step {step}: "), equation(machine, transition)],
        ),
        nodes: vec![now.state().index()],
        links: transition.and_then(link).into_iter().collect(),
        strips: strips(machine, now, &widest),
        ..Frame::default()
    };
    let mut frames = vec![frame(0, replay.now(), None)];
    while replay.steps() < MOST_ROWS
        && let Some(transition) = replay.step()
    {
        frames.push(frame(replay.steps(), replay.now(), Some(transition)));
    }
    Stepper {
        diagram: legible_diagram(machine),
        frames,
        fallback: descriptions(machine, run),
        ..Stepper::default()
    }
}

//! Concatenation and star. The test for a piece is run with the rest of the input hidden from it.

use deltahat_core::Result;

use super::Exits;
use crate::turing::cell::{Cell, Marks};
use crate::turing::draft::{Draft, State, too_large};
use crate::turing::plan::Job;

/// Builds the test for a piece. It must leave the piece as it was.
pub type Test<'t> = &'t dyn Fn(&mut Draft, Exits) -> Result<State>;

/// Each level of nesting takes this many bits of a cell's zones.
const BITS: u32 = 3;

/// The zones of one level.
#[derive(Clone, Copy)]
struct Zones {
    /// A piece may begin here.
    start: Marks,
    /// The cell is before the piece.
    passed: Marks,
    /// The cell is outside the piece.
    hidden: Marks,
}

impl Zones {
    fn unused(draft: &Draft) -> Result<Self> {
        let used = Marks::BITS - draft.hidden.leading_zeros();
        if used + BITS > Marks::BITS {
            return Err(too_large());
        }
        Ok(Self {
            start: 1 << used,
            passed: 2 << used,
            hidden: 4 << used,
        })
    }

    fn test(self, draft: &mut Draft, test: Test, exits: Exits) -> Result<State> {
        let outer = draft.hidden;
        draft.hidden |= self.passed | self.hidden;
        let start = test(draft, exits);
        draft.hidden = outer;
        start
    }

    fn cleared(self, draft: &mut Draft, then: State) -> State {
        let all = self.start | self.passed | self.hidden;
        draft.sweep(Job::Restore, move |cell| without(cell, all), then)
    }

    fn all_hidden(self, draft: &mut Draft, then: State) -> State {
        draft.sweep(Job::Zone, move |cell| with(cell, self.hidden), then)
    }

    /// Whether the cell is after the piece.
    fn is_ahead(self, cell: Cell) -> bool {
        cell.zones & (self.hidden | self.passed) == self.hidden
    }

    /// Makes `extend` add a cell to the piece, or else enter `at_end` at the right end.
    fn define_extend(self, draft: &mut Draft, extend: State, test: State, at_end: State) {
        let back = draft.rewind(test);
        draft.define(extend, move |cell| match self.is_ahead(cell) {
            true => without(cell, self.hidden).left(back),
            false if cell.is_blank() => cell.stay(at_end),
            false => cell.right(extend),
        });
    }
}

fn with(cell: Cell, zones: Marks) -> Cell {
    Cell {
        zones: cell.zones | zones,
        ..cell
    }
}

fn without(cell: Cell, zones: Marks) -> Cell {
    Cell {
        zones: cell.zones & !zones,
        ..cell
    }
}

fn enter_past(draft: &mut Draft, zone: Marks, then: State) -> State {
    draft.state(Job::EnterPiece, move |this, cell| match cell.zones & zone {
        0 => cell.stay(then),
        _ => cell.right(this),
    })
}

/// Tries each prefix in turn for the first piece.
pub fn concat(draft: &mut Draft, first: Test, second: Test, exits: Exits) -> Result<State> {
    let zones = Zones::unused(draft)?;
    let swap = move |cell: Cell| Cell {
        zones: cell.zones ^ zones.hidden,
        ..cell
    };
    let extend = draft.reserve(Job::Extend);
    let after_second = Exits {
        yes: zones.cleared(draft, exits.yes),
        no: draft.sweep(Job::Zone, swap, extend),
    };
    let test_second = zones.test(draft, second, after_second)?;
    let enter_second = enter_past(draft, zones.hidden, test_second);
    let after_first = Exits {
        yes: draft.sweep(Job::Zone, swap, enter_second),
        no: extend,
    };
    let test_first = zones.test(draft, first, after_first)?;
    let no = zones.cleared(draft, exits.no);
    zones.define_extend(draft, extend, test_first, no);
    Ok(zones.all_hidden(draft, test_first))
}

/// From each place where a piece may begin, from left to right, tries every piece, and notes the
/// place after each that passes.
pub fn star(draft: &mut Draft, piece: Test, exits: Exits) -> Result<State> {
    let zones = Zones::unused(draft)?;
    let yes = zones.cleared(draft, exits.yes);
    let no = zones.cleared(draft, exits.no);
    let extend = draft.reserve(Job::Extend);
    let note = draft.state(Job::NoteStart, move |this, cell| {
        match zones.is_ahead(cell) {
            true => with(cell, zones.start).stay(extend),
            false if cell.is_blank() => cell.stay(yes),
            false => cell.right(this),
        }
    });
    let test = zones.test(
        draft,
        piece,
        Exits {
            yes: note,
            no: extend,
        },
    )?;
    let enter = enter_past(draft, zones.passed, test);
    let pass = move |cell: Cell| with(without(cell, zones.start), zones.passed);
    let to_next_start = draft.state(Job::NextStart, move |this, cell| {
        match cell.zones & zones.start {
            0 if cell.is_blank() => cell.stay(no),
            0 => pass(cell).right(this),
            _ => cell.stay(extend),
        }
    });
    let leave_start = draft.state(Job::NextStart, move |this, cell| {
        match cell.zones & zones.passed {
            0 if cell.is_blank() => cell.stay(no),
            0 => pass(cell).right(to_next_start),
            _ => cell.right(this),
        }
    });
    let advance = zones.all_hidden(draft, leave_start);
    zones.define_extend(draft, extend, enter, advance);
    let begin = zones.all_hidden(draft, extend);
    Ok(draft.state(Job::Begin, move |_, cell| {
        cell.stay(if cell.is_blank() { exits.yes } else { begin })
    }))
}

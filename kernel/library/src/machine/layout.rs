//! The layout that a machine of any kind carries with it.

use deltahat_core::finite::{Dfa, Nfa};
use deltahat_core::layout::{Layout, UNIT};
use deltahat_core::pushdown::Pda;
use deltahat_core::transducer::{Mealy, Moore};
use deltahat_core::turing::{PostMachine, Tm};
use deltahat_core::{Budget, Result, StateNames};
use deltahat_doc::Point;
use deltahat_doc::render::drawing;
use deltahat_lang::Value;

/// Gives `Some($result)` for whichever kind of `$machine` the value is, unless a Post machine.
macro_rules! of_any_machine {
    ($value:expr, |$machine:ident| $result:expr) => {
        None.or_else(|| $value.get::<Dfa>().map(|$machine| $result))
            .or_else(|| $value.get::<Nfa>().map(|$machine| $result))
            .or_else(|| $value.get::<Moore>().map(|$machine| $result))
            .or_else(|| $value.get::<Mealy>().map(|$machine| $result))
            .or_else(|| $value.get::<Pda>().map(|$machine| $result))
            .or_else(|| $value.get::<Tm>().map(|$machine| $result))
    };
}

/// The states of a machine, which know its layout.
pub fn states_of(value: &Value) -> Option<StateNames> {
    if let Some(machine) = value.get::<PostMachine>() {
        return Some(machine.program().states().clone());
    }
    of_any_machine!(value, |machine| machine.states().clone())
}

/// The same machine with another layout.
pub fn with_layout(value: &Value, layout: &Layout) -> Option<Value> {
    if let Some(machine) = value.get::<PostMachine>() {
        return Some(Value::new(
            machine.as_ref().clone().with_layout(layout.clone()),
        ));
    }
    of_any_machine!(value, |machine| {
        Value::new(machine.as_ref().clone().with_layout(layout.clone()))
    })
}

/// The value with no layout, for comparing its source with another's.
pub fn without_layout(value: &Value) -> Value {
    with_layout(value, &Layout::default()).unwrap_or_else(|| value.clone())
}

/// Where each state is drawn, whether or not its author said, in the units of a `layout` line.
/// `None` if the value is no machine, or is too large to draw.
pub fn places(value: &Value, budget: &Budget) -> Result<Option<Vec<Point>>> {
    match value {
        Value::Object(object) if object.kind().is_machine => match object.diagram() {
            Some(diagram) => drawing::places(&diagram, budget),
            None => Ok(None),
        },
        _ => Ok(None),
    }
}

/// The same machine with its states at `places`, in the units of a `layout` line.
pub fn with_places(value: &Value, places: &[Point]) -> Option<Value> {
    let states = states_of(value)?;
    let in_pixels = |&(x, y): &Point| Some((x * UNIT, y * UNIT));
    let layout = Layout {
        places: places.iter().take(states.len()).map(in_pixels).collect(),
        scale: states.layout().and_then(|layout| layout.scale),
        ..Layout::default()
    };
    with_layout(value, &layout)
}

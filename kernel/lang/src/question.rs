//! The call behind a verdict, kept so that a proof can be written for it afterwards.

use std::sync::Arc;

use deltahat_core::Result;
use deltahat_doc::Doc;

use crate::{Argument, Call, Context, Judgement, Value, dispatch};

/// Without a bound, verdicts on verdicts would keep a chain as long as the loop that made them.
const DEEPEST: usize = 6;

#[derive(Clone)]
pub struct Question {
    /// The name of the builtin; `A == B` is `equivalent`.
    pub function: &'static str,
    pub arguments: Arc<[Argument]>,
    options: Arc<[(String, Argument)]>,
    /// Whether the verdict is the opposite of what the builtin gave.
    pub is_negated: bool,
    depth: usize,
}

/// Lets `result`, if it is a verdict, remember the call that gave it.
pub(crate) fn record(call: &Call, result: &Value) {
    let Some(judgement) = result.get::<Judgement>() else {
        return;
    };
    let depth_of = |argument: &Argument| Some(argument.value.get::<Judgement>()?.question()?.depth);
    let depth = 1 + call
        .arguments()
        .iter()
        .filter_map(depth_of)
        .max()
        .unwrap_or(0);
    if depth <= DEEPEST {
        judgement.question.get_or_init(|| Question {
            function: call.function(),
            arguments: call.arguments().into(),
            options: call.options().into(),
            is_negated: false,
            depth,
        });
    }
}

impl Question {
    /// Asks it again as `explain` would, with no effect on the statement. Gives the builtin's own
    /// result, never negated, and the working.
    pub fn worked(&self, context: &Context) -> Result<(Value, Doc)> {
        let before = context.effects.take();
        let was_explaining = context.explaining.replace(true);
        let arguments = self.arguments.to_vec();
        let result = dispatch::dispatch(context, self.function, arguments, self.options.to_vec());
        context.explaining.set(was_explaining);
        let own = context.effects.replace(before);
        Ok((result?, own.working))
    }
}

//! The working of the constructions that give a PDA: the idea, then the new moves part by part.

use deltahat_core::Recorder;
use deltahat_core::pushdown::{AddedMove, Pda, Purpose};
use deltahat_doc::{Doc, Equation, Tone, plural};

use super::machine::equation;

const MOST_MOVES_LISTED: usize = 80;

/// What is said about one construction.
pub struct Method {
    pub title: &'static str,
    pub idea: &'static str,
    /// For each part, its heading and its rule.
    pub parts: &'static [(Purpose, &'static str, &'static str)],
    /// Why the result is right.
    pub conclusion: &'static str,
}

pub fn working(method: &Method, result: &Pda, recorder: &Recorder<AddedMove>) -> Doc {
    let mut doc = Doc::new();
    doc.title(method.title).paragraph(method.idea);
    for (purpose, heading, rule) in method.parts {
        let moves: Vec<_> = recorder
            .steps()
            .iter()
            .filter(|step| step.purpose == *purpose)
            .collect();
        if moves.is_empty() {
            continue;
        }
        let lines: Vec<Equation> = moves
            .iter()
            .take(MOST_MOVES_LISTED)
            .map(|step| equation(result, &step.added))
            .collect();
        doc.step(*heading).paragraph(*rule).push(lines);
        doc.left_out(moves.len().saturating_sub(MOST_MOVES_LISTED), "move");
    }
    if recorder.left_out() > 0 {
        doc.callout(
            Tone::Muted,
            format!(
                "The working leaves out the last {}.",
                plural(recorder.left_out(), "move")
            ),
        );
    }
    doc.step("Why it is right").paragraph(method.conclusion);
    doc
}

const KEEP_MOVES: (Purpose, &str, &str) = (
    Purpose::Simulate,
    "Keep the moves",
    "Every given move stays as it is.",
);
const MARK_BOTTOM: (Purpose, &str, &str) = (
    Purpose::Start,
    "Mark the bottom",
    "A new start state puts the old starting stack on top of a new marker, and enters the old \
     start state.",
);
const ENTER: (Purpose, &str, &str) = (
    Purpose::Start,
    "Enter",
    "An ε-move sets up the stack that a given machine starts with, and enters its start state.",
);
const LEAVE: (Purpose, &str, &str) = (
    Purpose::Finish,
    "Leave on acceptance",
    "Wherever a given machine would accept, in a final state or with only the marker left, an \
     ε-move may leave it.",
);
const CLEAR: (Purpose, &str, &str) = (
    Purpose::Drain,
    "Clear the stack",
    "What the machine left on the stack is popped, down to and with the marker.",
);
const MATCH: (Purpose, &str, &str) = (
    Purpose::Match,
    "Match terminals",
    "A terminal on top must be the next input symbol: δ(q, a, a) ∋ (q, ε).",
);

pub const BY_FINAL_STATE: Method = Method {
    title: "From empty stack to final state",
    idea: "A machine cannot see that its stack is empty, so we put a marker underneath. The old \
           stack is empty exactly when the marker is on top.",
    parts: &[
        MARK_BOTTOM,
        KEEP_MOVES,
        (
            Purpose::Finish,
            "Accept on seeing the marker",
            "From every old state, the marker leads to a new final state.",
        ),
    ],
    conclusion: "No old move touches the marker, and only the marker leads to the final state. So \
                 the new machine can reach that state after reading w exactly when the old one \
                 can read w and empty its stack.",
};

pub const BY_EMPTY_STACK: Method = Method {
    title: "From final state to empty stack",
    idea: "Whenever the machine is in a final state, it may stop and pop everything. A marker \
           underneath keeps the stack from becoming empty by accident.",
    parts: &[
        MARK_BOTTOM,
        KEEP_MOVES,
        (
            Purpose::Finish,
            "Leave the final states",
            "From each final state, with any symbol on top, an ε-move enters a new state.",
        ),
        (
            Purpose::Drain,
            "Empty the stack",
            "The new state pops every symbol and reads nothing.",
        ),
    ],
    conclusion: "The marker can be popped only at or after a final state, and from then on \
                 nothing is read. So the new machine can read w and empty its stack exactly when \
                 the old one can read w and end in a final state.",
};

pub const EXPAND_AND_MATCH: Method = Method {
    title: "From a grammar to a PDA: expand and match",
    idea: "The machine follows a leftmost derivation. It has one state q, its stack starts with \
           the start variable, and it accepts by empty stack.",
    parts: &[
        (
            Purpose::Expand,
            "Expand variables",
            "Each rule A → α gives δ(q, ε, A) ∋ (q, α).",
        ),
        MATCH,
    ],
    conclusion: "At every moment, the input read so far followed by the stack is a left \
                 sentential form, and every such form can be reached. So the stack can be emptied \
                 on w exactly when the grammar derives w.",
};

pub const FROM_GREIBACH: Method = Method {
    title: "From Greibach normal form to a PDA",
    idea: "Each rule starts with a terminal, so one move can apply the rule and read that \
           terminal. There is one state q, the stack starts with the start variable, and the \
           machine accepts by empty stack.",
    parts: &[(
        Purpose::Expand,
        "A move for each rule",
        "A → aα gives δ(q, a, A) ∋ (q, α), and S → ε gives δ(q, ε, S) ∋ (q, ε).",
    )],
    conclusion: "After k steps of a leftmost derivation, the form is k terminals followed by \
                 variables. After the same k moves the machine has read those terminals and holds \
                 those variables, so it empties its stack on w exactly when the grammar derives w.",
};

pub const FROM_AUTOMATON: Method = Method {
    title: "From a finite automaton to a PDA",
    idea: "A finite automaton is a PDA that never uses its stack. The states, the start state and \
           the final states stay the same.",
    parts: &[(
        Purpose::Simulate,
        "A move for each move",
        "A move from p to q on a gives δ(p, a, Z₀) ∋ (q, Z₀).",
    )],
    conclusion: "The stack is always Z₀, so the two machines have the same runs. A DFA gives a \
                 deterministic PDA.",
};

pub const UNION: Method = Method {
    title: "The union of two PDAs",
    idea: "A new start state guesses which machine will accept. States with the same name are \
           told apart by primes.",
    parts: &[ENTER, KEEP_MOVES, LEAVE],
    conclusion: "After its first move a run stays in one machine, so it can accept exactly when \
                 one of the two does.",
};

pub const CONCAT: Method = Method {
    title: "The concatenation of two PDAs",
    idea: "Run the first machine, guess where its word ends, clear the stack, and run the second. \
           Each runs above a marker.",
    parts: &[ENTER, KEEP_MOVES, LEAVE, CLEAR],
    conclusion: "The middle state is reached, with an empty stack, exactly after a word of the \
                 first machine; the final state exactly after a further word of the second.",
};

pub const REPEAT: Method = Method {
    title: "Repeating a PDA",
    idea: "Run the machine above a marker. Whenever it accepts, it may clear the stack and begin \
           again.",
    parts: &[
        ENTER,
        KEEP_MOVES,
        LEAVE,
        CLEAR,
        (
            Purpose::Link,
            "Go round again",
            "An ε-move leads from the end back to the start.",
        ),
    ],
    conclusion: "Each round starts and ends with an empty stack and reads one word of the given \
                 machine. For the star, the start state is final, which allows no rounds at all.",
};

pub const REVERSE: Method = Method {
    title: "The reversal of a PDA",
    idea: "The new machine undoes an accepting run of the old one, from its last configuration to \
           its first.",
    parts: &[
        (
            Purpose::Start,
            "Guess the end",
            "Above a marker, guess the stack and the state with which the old run accepted.",
        ),
        (
            Purpose::Simulate,
            "Turn each move round",
            "δ(p, a, α) ∋ (q, β) becomes δ(q, a, β) ∋ (p, α).",
        ),
        (
            Purpose::Finish,
            "Check the beginning",
            "Accept in the old start state, if the stack is the one that it started with.",
        ),
    ],
    conclusion: "The accepting runs of the two machines are the same sequences of configurations \
                 in opposite orders, so they read opposite words.",
};

pub const PRODUCT: Method = Method {
    title: "The product of a PDA and a DFA",
    idea: "Run both at once. A state is a pair (p, s) of a state of each, and the stack is the \
           PDA's; the DFA needs none. Only pairs that can be reached are built.",
    parts: &[(
        Purpose::Simulate,
        "Pair the moves",
        "δ(p, a, X) ∋ (q, γ) gives δ((p, s), a, X) ∋ ((q, t), γ), where the DFA moves from s to t \
         on a. On ε the DFA stays in s.",
    )],
    conclusion: "After any input, the first part of the state follows a run of the PDA and the \
                 second is the state of the DFA. A pair is final when both parts are, so the \
                 machine accepts the words that both accept.",
};

pub const COMPLEMENT: Method = Method {
    title: "The complement of a deterministic PDA",
    idea: "Swapping final and other states is not enough: the machine may stop early, loop on ε, \
           or pass through both sorts of state after its last symbol. So each state q gets a flag \
           for the time since the last symbol was read: (q, 0) has not accepted yet, (q, 1) has, \
           and (q, 2) has not and has no ε-move left. Where the stack could become empty, a \
           marker goes under it first.",
    parts: &[
        (
            Purpose::Simulate,
            "Carry the flag",
            "Each move is kept. Accepting sets the flag to 1, and reading a symbol starts it \
             afresh.",
        ),
        (
            Purpose::Finish,
            "Give up on accepting",
            "With flag 0 and no ε-move to make, the machine sets flag 2 before it reads on.",
        ),
        (
            Purpose::Escape,
            "Read to the end",
            "A missing move, or ε-moves that would never end, lead to a dead state that reads all \
             the rest. A loop that accepts goes by way of a state that is not final.",
        ),
    ],
    conclusion: "The final states are the dead state and those with flag 2. The machine reads \
                 every word to its end in one way, and is then in one of them exactly when the \
                 given machine has not accepted.",
};

pub const INVERSE_HOMOMORPHISM: Method = Method {
    title: "The inverse image under a homomorphism",
    idea: "On reading a, the new machine feeds h(a) to the old one. A state [q, x] holds the old \
           state q and the part x of an image that is still to be fed.",
    parts: &[
        (
            Purpose::Load,
            "Fill the buffer",
            "With an empty buffer, reading a loads h(a).",
        ),
        (
            Purpose::Simulate,
            "Feed the old machine",
            "Each old move becomes an ε-move, which takes its symbol from the buffer.",
        ),
    ],
    conclusion: "The final states are [q, ε] for final q. The machine reaches one on w exactly \
                 when the old machine accepts h(w).",
};

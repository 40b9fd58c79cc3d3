//! What is said about each construction on Turing machines.

use deltahat_core::turing::Role;

pub struct Method {
    pub title: &'static str,
    pub idea: &'static str,
    /// For each job, in the order of a run: a heading, and what its moves do.
    pub parts: &'static [(Role, &'static str, &'static str)],
    pub conclusion: &'static str,
}

pub const FROM_DFA: Method = Method {
    title: "From a DFA to a Turing machine",
    idea: "A DFA is a Turing machine that only reads and only moves right. It needs one new \
           state, to accept at the end of the input.",
    parts: &[
        (
            Role::Simulate,
            "Read the input",
            "For each move δ(p, a) = q of the DFA, leave the a as it is, move right and enter q.",
        ),
        (
            Role::Finish,
            "Accept at the end",
            "The first blank is the end of the input. Accept there if the state is final.",
        ),
    ],
    conclusion: "After i steps the machine is in the state that the DFA reaches on the first i \
                 symbols. So it accepts the same words, and halts on a word of length n within n \
                 + 1 steps: every regular language is decidable.",
};

pub const FROM_PDA: Method = Method {
    title: "From a PDA to a Turing machine",
    idea: "Tape 1 holds the input, with its head on the next symbol. Tape 2 holds the stack, with \
           the top at the right and under the head; a blank there means that the stack is empty.",
    parts: &[
        (
            Role::Prepare,
            "Start the stack",
            "Write the first stack symbol on tape 2.",
        ),
        (
            Role::Simulate,
            "Make each move",
            "To read, move right on tape 1; an ε-move leaves that head alone. To pop, erase and \
             move left on tape 2; to push, write further right. A move that changes several cells \
             goes through new states, one for each cell.",
        ),
        (
            Role::Finish,
            "Accept",
            "Once tape 1 shows a blank all input is read. Accept if the PDA would.",
        ),
    ],
    conclusion: "Whenever the machine is in a state of the PDA, its tapes hold a configuration \
                 that the PDA can reach, and it can reach each of them. It has the choices that \
                 the PDA has; determinize removes them.",
};

pub const SINGLE_TAPE: Method = Method {
    title: "From several tapes or heads to one",
    idea: "Divide one tape into tracks: one for each tape, followed by one for each head, which \
           is blank but for a ^ where that head is. A cell lists its tracks, as in [a,^,_,_], and \
           a plain a has blanks below it. Between moves the real head is at or left of the \
           leftmost ^.",
    parts: &[
        (
            Role::Prepare,
            "Mark the heads",
            "Every head starts on the first cell.",
        ),
        (
            Role::Collect,
            "Sweep right to read",
            "At each ^, note the symbol above it in the state: [q,a,?] has found a under head 1 \
             and not yet met head 2. Once all are known, choose the move of the given machine. \
             Other cells are passed over.",
        ),
        (
            Role::Update,
            "Sweep left to write and move",
            "The state holds the next state and what each head has still to do: in [p,xR,✓] head \
             1 must write x and move right, and head 2 is done. A ^ is moved by stepping aside, \
             marking and stepping back. When all are done, one step left leads to the next state.",
        ),
    ],
    conclusion: "Each pair of sweeps turns the tracks of one configuration into those of the \
                 next. After t moves the marks are at most 2t cells apart, so t moves take O(t²) \
                 steps.",
};

pub const DETERMINIZE: Method = Method {
    title: "From a nondeterministic to a deterministic Turing machine",
    idea: "Following one branch might never end, so try all branches of length 1, then all of \
           length 2, and so on. Tape 1 keeps the input. The last tape holds an address, whose ith \
           digit says which choice to take at step i. The tapes between are those of the given \
           machine.",
    parts: &[
        (
            Role::Prepare,
            "Write the first address",
            "The address is 1. The $ before it says that no branch has survived yet.",
        ),
        (Role::Load, "Start a branch", "Copy the input to tape 2."),
        (
            Role::Simulate,
            "Follow the address",
            "Take the choice that the next digit names. A □ is written for a blank, so that the \
             used cells can be found again. If the given machine accepts, accept.",
        ),
        (
            Role::GiveUp,
            "End the branch",
            "Stop if there is no such choice, or if the address is used up. In that case the \
             branch may go further, which is noted by turning $ into +.",
        ),
        (
            Role::Erase,
            "Clear the work tapes",
            "Find the right end of the used cells, and erase leftwards.",
        ),
        (
            Role::Advance,
            "Go to the next address",
            "Add one at the digit where the branch stopped, carrying leftwards. After the last \
             address of a length, reject if no branch survived, and otherwise add a digit.",
        ),
    ],
    conclusion: "An accepting branch has some finite address, and only finitely many addresses \
                 come before it. If all branches halt, some length has no survivor and the \
                 machine rejects. With at most b choices a step, a branch of t steps may be \
                 reached only after about bᵗ others.",
};

const DUPLICATE: (Role, &str, &str) = (
    Role::Load,
    "Copy the input",
    "Machine A works from tape 1. Machine B gets tapes of its own, and a copy of the input.",
);
const TAKE_TURNS: (Role, &str, &str) = (
    Role::Simulate,
    "Take turns",
    "In state [p,q,A], machine A is in p, machine B is in q, and it is A's turn to make a move on \
     its own tapes.",
);
const DROP_OUT: (Role, &str, &str) = (
    Role::GiveUp,
    "Go on without a machine that stops",
    "A machine that halts without accepting is marked ✗, and the other runs alone. When both \
     have, reject.",
);

pub const UNION: Method = Method {
    title: "A Turing machine for the union",
    idea: "Running A first will not do: it might loop on a word that B accepts. So run both side \
           by side, a step of each in turn, and accept as soon as either accepts.",
    parts: &[DUPLICATE, TAKE_TURNS, DROP_OUT],
    conclusion: "If either accepts after t steps, this accepts within 2t steps of the copying, \
                 whatever the other does. So recognisable languages are closed under union. If \
                 both always halt then so does this, so decidable languages are too.",
};

pub const DECIDER: Method = Method {
    title: "A decider from two recognisers",
    idea: "A recognises a language and B its complement. Run both side by side, a step of each in \
           turn. Accept when A accepts, and reject when B accepts.",
    parts: &[DUPLICATE, TAKE_TURNS, DROP_OUT],
    conclusion: "Every word is accepted by exactly one of the two, after finitely many steps, so \
                 this machine always halts with the right answer. A language is decidable just \
                 when it and its complement are recognisable.",
};

pub const INTERSECTION: Method = Method {
    title: "A Turing machine for the intersection",
    idea: "Run A, and if it accepts, run B on a copy of the input.",
    parts: &[
        DUPLICATE,
        (
            Role::Simulate,
            "Run A, then B",
            "Where A would accept, enter the start state of B. Accept where B does.",
        ),
    ],
    conclusion: "It accepts just when both do. If A loops, the word is not in the intersection \
                 anyway. If both always halt then so does this, so recognisable and decidable \
                 languages are both closed under intersection.",
};

pub const SWAP: Method = Method {
    title: "A decider for the complement",
    idea: "Make the machine deterministic, and exchange its answers: accept states reject, and \
           reject states accept.",
    parts: &[(
        Role::GiveUp,
        "Accept where it was stuck",
        "Having no move meant rejecting. It now leads to a new accept state.",
    )],
    conclusion: "The new machine makes the same moves, and gives the opposite answer whenever it \
                 gives one. So it decides the complement if the given machine halts on every \
                 input. Where that loops this loops too, and the word is in neither language: the \
                 construction fails for recognisers.",
};

const RUN_IT: (Role, &str, &str) = (
    Role::Simulate,
    "Run the machine",
    "Make its moves on the work tapes.",
);

pub const CONCAT: Method = Method {
    title: "A Turing machine for the concatenation",
    idea: "Guess where the input splits into uv. Run A on u, and if it accepts, run B on v.",
    parts: &[
        (
            Role::Guess,
            "Split the input",
            "Copy symbols to A's tape, change over at any point, and copy the rest to B's.",
        ),
        (
            Role::Simulate,
            "Run A, then B",
            "Each starts at the left end of its own tape.",
        ),
    ],
    conclusion: "Some branch accepts just when some split has u in L(A) and v in L(B). There are \
                 finitely many splits, so if A and B always halt, every branch does.",
};

pub const STAR: Method = Method {
    title: "A Turing machine for the star",
    idea: "Cut a piece that is not empty off the input, check it with the given machine, and \
           repeat until nothing is left.",
    parts: &[
        (
            Role::Guess,
            "Guess a piece",
            "Accept if the input is used up. Otherwise copy one or more symbols to tape 2.",
        ),
        RUN_IT,
        (
            Role::Erase,
            "Clear up for the next piece",
            "A □ was written for each blank, so the used cells have no gaps.",
        ),
    ],
    conclusion: "Some branch accepts just when the input splits into words of the language. There \
                 are finitely many such splits, so if the given machine always halts, every \
                 branch does.",
};

pub const REVERSE: Method = Method {
    title: "A Turing machine for the reversal",
    idea: "Seen in a mirror, the input is its own reversal. So start at its other end, and \
           exchange left and right.",
    parts: &[
        (
            Role::Prepare,
            "Go to the last symbol",
            "Move right to the first blank, and step back.",
        ),
        (
            Role::Simulate,
            "Mirror each move",
            "Every L becomes R, and every R becomes L.",
        ),
    ],
    conclusion: "The run on w is the mirror image of the given machine's run on w reversed. It \
                 halts when that does, with the same answer.",
};

pub const PREIMAGE: Method = Method {
    title: "A Turing machine for the inverse image",
    idea: "A word w is in h⁻¹(L) when h(w) is in L. So compute h(w), and run the given machine on \
           it.",
    parts: &[
        (
            Role::Load,
            "Apply h",
            "For each input symbol, write its image on tape 2.",
        ),
        RUN_IT,
    ],
    conclusion: "Computing h(w) always ends, so this machine halts whenever the given one does, \
                 and with its answer.",
};

pub const IMAGE: Method = Method {
    title: "A Turing machine for the image",
    idea: "A word w is in h(L) when h(x) = w for some x in L. So guess x, and run the given \
           machine on it.",
    parts: &[
        (
            Role::Guess,
            "Guess x",
            "Write any symbol on tape 2 whose image comes next in the input, and pass that image.",
        ),
        RUN_IT,
    ],
    conclusion: "Some branch accepts just when there is such an x, so recognisable languages are \
                 closed under homomorphism. If h erases a symbol there are infinitely many x to \
                 try, and even a decider gives only a recogniser.",
};

pub const UNIVERSAL: Method = Method {
    title: "The universal machine",
    idea: "Its input is the code of a machine M, then 111, then a word w. Tape 1 keeps the code. \
           Tape 2 holds the symbol that M scans and all to its right, each symbol Xⱼ as 0ʲ1. Tape \
           3 holds all to the left, each as 10ʲ. Tape 4 holds the state qᵢ as 0ⁱ.",
    parts: &[
        (
            Role::Prepare,
            "Check the code",
            "Each move must be five runs of 0s. A malformed code is a machine that accepts \
             nothing.",
        ),
        (
            Role::Load,
            "Set up M's first configuration",
            "Move w to tape 2, 0 as 01 and 1 as 001, and write q1 on tape 4.",
        ),
        (
            Role::Advance,
            "Begin a step",
            "Go back to the first move of the code. If tape 2 is empty, M scans a blank, 0001.",
        ),
        (
            Role::Finish,
            "See whether M accepts",
            "Its accept state is q2.",
        ),
        (
            Role::Collect,
            "Find the move",
            "Compare the first two runs of a move with tapes 4 and 2. If they differ, skip past \
             the next 11. If no move fits, M is stuck, and so is this machine.",
        ),
        (
            Role::Update,
            "Make the move",
            "Copy the third run to tape 4 and the fourth to tape 2. For R, pass a symbol from \
             tape 2 to tape 3; for L, back.",
        ),
    ],
    conclusion: "After each round the tapes hold the next configuration of M. So it accepts, \
                 rejects or loops just as M does on w. The universal language is therefore \
                 recognisable, though by diagonalisation it is not decidable.",
};

pub const GRAMMAR: Method = Method {
    title: "From a Turing machine to a grammar",
    idea: "A sentential form is a configuration between the ends L and R, with the state before \
           the scanned cell. A cell [a,X] remembers that it held the input symbol a, or ε if it \
           was blank, and now holds X.",
    parts: &[
        (
            Role::Guess,
            "Guess a word",
            "Derive the first configuration of any input.",
        ),
        (
            Role::Simulate,
            "Run the machine",
            "Each move rewrites the state and the second halves of the cells beside it. At L or R \
             a blank cell is added.",
        ),
        (
            Role::Finish,
            "Keep the word if it is accepted",
            "An accept state becomes E, which walks to L. Together they then turn each cell into \
             its first half.",
        ),
    ],
    conclusion: "Variables can vanish only through E, and only an accept state gives E. So the \
                 grammar derives w just when the machine accepts w: every recognisable language \
                 is of type 0.",
};

"""Cell text for the benchmarks, as functions of a size."""

import random

# For each state and symbol read: what it writes, where it moves and the next state.
BUSY_BEAVER = {
    "A": (("1", "R", "B"), ("1", "L", "C")),
    "B": (("1", "R", "C"), ("1", "R", "B")),
    "C": (("1", "R", "D"), ("0", "L", "E")),
    "D": (("1", "L", "A"), ("1", "L", "D")),
    "E": (("1", "R", "H"), ("0", "L", "A")),
}
EXPRESSIONS = "grammar G { E -> E+T | T; T -> T*F | F; F -> (E) | a };\n"
SUMS = "grammar G { E -> E+E | a };\n"
COUNTER = """tm T {
  start r; blank _
  r -> r : 0 / 0, R; r -> r : 1 / 1, R; r -> c : _ / _, L
  c -> c : 1 / 0, L; c -> r : 0 / 1, R; c -> r : _ / 1, R
};
"""


def from_the_end_moves(n: int) -> list[tuple[int, str, int]]:
    """The NFA for "the nth symbol from the end is a"; state n is final."""
    return [(0, "a", 0), (0, "b", 0), (0, "a", 1)] + [(i, symbol, i + 1) for i in range(1, n) for symbol in "ab"]


def block(kind: str, name: str, moves: list[tuple[int, str, int]], finals: list[int]) -> str:
    arrows = "\n".join(f"q{source} -> q{target} : {symbol}" for source, symbol, target in moves)
    accept = ", ".join(f"q{state}" for state in finals)
    return f"{kind} {name} {{\nstart q0; accept {accept}\n{arrows}\n}}"


def from_the_end(n: int, name: str = "N") -> str:
    return block("nfa", name, from_the_end_moves(n), [n]) + ";\n"


def random_moves(states: int, seed: int) -> list[tuple[int, str, int]]:
    """A complete DFA in which every state is reachable."""
    draw = random.Random(seed)
    return [move for i in range(states) for move in [(i, "a", (i + 1) % states), (i, "b", draw.randrange(states))]]


def random_dfa(states: int, seed: int = 1, name: str = "M") -> str:
    return block("dfa", name, random_moves(states, seed), list(range(0, states, 3)))


def busy_beaver() -> str:
    moves = "\n".join(
        f"{state} -> {target} : {read} / {write}, {shift}"
        for state, row in BUSY_BEAVER.items()
        for read, (write, shift, target) in enumerate(row)
    )
    return f"tm T {{\nstart A; accept H; blank 0\n{moves}\n}};\n"


def chain_grammar(variables: int) -> str:
    rules = "\n".join(f"<v{i}> -> a <v{i + 1}> b <v{i + 1}> | c | ε" for i in range(variables))
    return f"grammar G {{\n{rules}\n<v{variables}> -> a\n}};\n"


def multiples(modulus: int, remainder: int, name: str) -> str:
    """The DFA for binary numerals with this remainder."""
    return block("dfa", name, [(i, str(b), (2 * i + b) % modulus) for i in range(modulus) for b in (0, 1)], [remainder])

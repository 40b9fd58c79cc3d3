"""How long a default check takes, and how many wrong answers it catches."""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from measure import duration, print_table, script
from mutants import Model, changes, evaluate, models, mutants, unnamed

SUMS = "N -> DN | D; D -> 0|1|2|3|4|5|6|7|8|9"
SWAPS = "A B -> B A; B A -> A B; A C -> C A; C A -> A C; B C -> C B; C B -> B C"
HALVES = """tm { alphabet a, b; start p; accept f; p -> f : _ -> S
  p -> q : a / _, R;  q -> q : a, b -> R;  q -> r : _ -> L
  r -> s : b / _, L;  s -> s : a, b -> L;  s -> p : _ -> R }"""

CHECKS = {
    "A grammar, against blocks": (
        "grammar { S -> aSd | A | B; A -> aAc | M; B -> bBd | M; M -> bMc | ε }",
        "{ a^m b^n c^p d^q | m + n = p + q }",
    ),
    "A grammar, wrong from a⁵¹ on": ("grammar { S -> aSb | aS | ε }", "{ a^i b^j | j <= i <= j + 50 }"),
    "A grammar, against counts": ("grammar { S -> aSbS | bSaS | ε }", "{ w in {a,b}* | #a(w) = #b(w) }"),
    "Two grammars over 14 symbols": (
        f"grammar {{ E -> E+T | T; T -> T*F | F; F -> (E) | N; {SUMS} }}",
        f"grammar {{ E -> E+E | E*E | (E) | N; {SUMS} }}",
    ),
    "A Turing machine": (HALVES, "{ a^n b^n | n >= 0 }"),
    "A type 1 grammar, against blocks": (
        "grammar { S -> aSBC | aBC; C B -> B C; a B -> a b; b B -> b b; b C -> b c; c C -> c c }",
        "{ a^n b^n c^n | n >= 1 }",
    ),
    "A type 1 grammar, against counts": (
        f"grammar {{ S -> ABC | ABCS; {SWAPS}; A -> a; B -> b; C -> c }}",
        "{ w in {a,b,c}^+ | #a(w) = #b(w), #b(w) = #c(w) }",
    ),
}

# The deeper search goes on while the specification has at most this many words, or the alphabet has
# where the answer is a machine that must be run on each.
MOST_WORDS = 60_000
GREATEST_LENGTH = 60
# A type 1 grammar cannot list its words much further.
TYPE_1_LENGTH = 9
# Where that stops short, it also tries every word one edit away from so many long members.
LONG_MEMBERS = 150


def outcome(verdict: dict[str, Any]) -> str:
    if verdict["exact"]:
        return "correct" if verdict["answer"] else "not correct"
    return f"yes up to {verdict['bound']}" if verdict["answer"] else "unknown"


def timings() -> Iterator[list[str]]:
    for name, (answer, specification) in CHECKS.items():
        sample = script(f"check({answer}, {specification})", 3)
        yield [name, outcome(sample.answer), duration(sample.seconds)]


class DeepSearch:
    """Whether a mutant really differs. With `upto=`, a check lists words and does nothing else, so
    this shares no proof and no drawn word with the default check."""

    def __init__(self, program: str, model: Model) -> None:
        self.program = program
        self.model = model
        self.members: list[str] = []
        self.sparse_length = 0
        for length in range(4, GREATEST_LENGTH + 1, 2):
            [words] = evaluate(program, f"limits(words={MOST_WORDS});\n{model.setup}", [f"words(Spec, {length})"])
            if words is None:
                break
            self.members = words
            self.sparse_length = length
        self.alphabet = sorted(set("".join(self.members)))

    def differs(self, mutant: str) -> bool:
        questions = [f"equivalent(X, Spec, upto={self.length()})"]
        if self.model.value["kind"] in ("tm", "lba"):
            words = ", ".join(f'"{word}"' for word in self.near_members())
            questions.append(f"equivalent(X & {{{words}}}, Spec & {{{words}}}, upto={GREATEST_LENGTH + 1})")
        verdicts = evaluate(self.program, f"{self.model.setup}\nX = {mutant};", questions)
        return any(verdict and verdict["answer"] is False for verdict in verdicts)

    def length(self) -> int:
        if self.model.value.get("type", 2) < 2:
            return TYPE_1_LENGTH
        if self.model.value["kind"] not in ("tm", "lba"):
            return self.sparse_length
        lengths = range(GREATEST_LENGTH + 1)
        return max(length for length in lengths if len(self.alphabet) ** length <= 2 * MOST_WORDS)

    def near_members(self) -> list[str]:
        chosen = random.Random(1).sample(self.members, min(LONG_MEMBERS, len(self.members)))
        near = {"".join(changed) for word in chosen for changed in changes(list(word), self.alphabet)}
        return sorted(near.union(chosen))


def judge(program: str, model: Model, most: int | None, deep: str) -> Iterator[tuple[str, str]]:
    """Each mutant, or a seeded sample of `most`, with what became of it."""
    [words] = evaluate(program, model.setup, ["words(Spec, 7)"])
    chosen = mutants(model, sorted(set("".join(words))))
    if most is not None:
        chosen = random.Random(model.exercise).sample(chosen, min(most, len(chosen)))
    original = unnamed(model.value["source"])
    checks = [f"check({answer}, Spec)" for answer in [original, *chosen]]
    [of_original, *verdicts] = evaluate(program, model.setup, checks)
    if not of_original["answer"]:
        raise RuntimeError(f"the model answer to {model.exercise} is refused")
    search = None
    for mutant, verdict in zip(chosen, verdicts):
        if verdict is None:
            yield mutant, "ill-formed"
        elif verdict["answer"] is None:
            yield mutant, "undecided"
        elif not verdict["answer"]:
            yield mutant, "caught"
        else:
            search = search or DeepSearch(deep, model)
            yield mutant, "missed" if search.differs(mutant) else "same"


def power(program: str = "deltahat", most: int | None = None, deep: str | None = None) -> dict[str, Counter[str]]:
    """What became of the mutants, by kind of answer. `deep` is the program for the deeper search."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for model in models(program):
        for mutant, fate in judge(program, model, most, deep or program):
            counts[model.value["kind"]][fate] += 1
            if fate == "missed":
                print(f"Missed in {model.exercise}:\n{mutant}")
    return {**counts, "all": sum(counts.values(), Counter())}


def share_caught(counts: Counter[str]) -> float:
    """An undecided mutant gets no marks, but it counts here as wrong and not caught."""
    return counts["caught"] / (counts["caught"] + counts["missed"] + counts["undecided"])


def report() -> None:
    print_table(["Default check", "Verdict", "Time"], timings())
    fates = ["same", "caught", "undecided", "missed"]
    rows = [
        [kind, *(str(counts[fate]) for fate in fates), f"{share_caught(counts):.2%}"]
        for kind, counts in power().items()
    ]
    print_table(["Mutants of", "Same language", "Caught", "Undecided", "Missed", "Share caught"], rows)

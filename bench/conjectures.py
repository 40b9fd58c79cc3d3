"""Conjectures at the size of a course: refuted, proved, and left standing after the whole search."""

from measure import duration, median_of, print_table, process

CLAIMS = [
    "forall A, B: (A | B)* == A* | B*",
    "forall A, B, C: A . (B & C) == A . B & A . C",
    "forall A, B: half(A . B) == half(A) . half(B)",
    "forall A: is_finite(max_words(A))",
    "forall A, B: (A | B)* == (A* . B*)*",
    "forall A, B, C: A - (B | C) == (A - B) - C",
    "forall A, B: (A & B)* <= A* & B*",
    "forall A, B, X: if X == A . X | B and ε not in A then X == A* . B",
    "forall A: substrings(A) == prefixes(suffixes(A))",
    "forall A, B: rotations(A . B) == rotations(B . A)",
    "forall A, B: if A . B == B . A then A* . B* == B* . A*",
]


def row(claim: str) -> list[str]:
    sample = median_of(lambda: process(["deltahat", "run", "-"], claim), 3)
    verdict = sample.answer.split(".")[0]
    return ["`" + claim.replace("|", "\\|") + "`", verdict, duration(sample.seconds)]


def report() -> None:
    print_table(["Claim", "Verdict", "Time"], map(row, CLAIMS))

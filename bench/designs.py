"""Design questions at the size of a course, each with its whole written answer."""

from collections.abc import Iterator

from measure import duration, median_of, print_table, process

COUNTS = '{ w in {a,b}* | count(w,"a") = 2 * count(w,"b") }'
ENDINGS = '{ w in {a,b}* | not ends(w,"ab") and not ends(w,"ba") }'

CALLS = [
    "design(dfa, { w in {0,1}* | value(w,2) % 7 = 0 })",
    'design(nfa, { w in {0,1}* | w[-3] = "0" })',
    f"design(regex, {ENDINGS})",
    "design(grammar, { a^m b^n c^p d^q | m + n = p + q })",
    f"design(grammar, {COUNTS})",
    "design(pda, { a^i b^j c^k | i != j or j != k })",
    "design(pda, { w c w^R | w in {a,b}* })",
    "design(tm, { a^n b^n c^n | n >= 1 })",
    "design(tm, { w w | w in {a,b}* })",
    "design(tm, { 0^m # 0^n -> 0^(m*n) | m, n >= 0 })",
    "describe(/(a+b)*aba(a+b)*/)",
    "describe(grammar { S -> aSb | aS | ε })",
    "disambiguate(grammar { E -> E+E | E*E | (E) | a })",
]


def seconds(call: str) -> float:
    return median_of(lambda: process(["deltahat", "run", "-"], f"explain {call}"), 3).seconds


def rows() -> Iterator[list[str]]:
    for call in CALLS:
        yield ["`" + call.replace("|", "\\|") + "`", duration(seconds(call))]


def report() -> None:
    print_table(["Explained", "Time"], rows())

"""Whether languages of a course are regular or context-free, each with its written proof."""

from collections.abc import Iterator

from measure import duration, median_of, print_table, process

CALLS = [
    "is_regular({ a^i b^j | i != j })",
    "is_regular({ a^i b^j c^k | if i = 1 then j = k })",
    "is_regular({ w in {a,b}* | w = w^R }, method=nerode)",
    "is_regular({ a^p | prime(p) })",
    "is_regular(grammar { S -> (S)S | ε })",
    'is_regular({ w in {0,1}* | count(w, "01") = count(w, "10") })',
    "is_regular({ w x w^R | w, x in {a,b}^+ })",
    "is_regular({ w in {0,1}* | prime(value(w, 2)) })",
    "is_context_free({ a^i b^j c^k | i < j < k })",
    "is_context_free({ a^i b^j c^k | i != j, j != k })",
    "is_context_free({ w w | w in {a,b}* })",
    "is_context_free({ a^i b^j c^(i*j) | i, j >= 0 })",
    "is_context_free(~{ a^n b^n c^n | n >= 0 })",
    "pumping_cases({ a^i b^j | i != j }, n, a^n b^(n+1))",
    "pumping_cases({ w w | w in {a,b}* }, n, a^n b a^n b, lemma=context_free)",
]


def seconds(call: str) -> float:
    return median_of(lambda: process(["deltahat", "run", "-"], call), 3).seconds


def rows() -> Iterator[list[str]]:
    for call in CALLS:
        yield ["`" + call.replace("|", "\\|") + "`", duration(seconds(call))]


def report() -> None:
    print_table(["Proved", "Time"], rows())

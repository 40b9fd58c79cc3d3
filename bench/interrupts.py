"""How long an interrupt takes to stop each long computation, through a real kernel."""

import queue
import time
from collections.abc import Iterator

import workloads as w
from measure import PATIENCE, Kernel, duration, kernel, print_table

LIMITS = "limits(states=10^9, rules=10^9, steps=10^15, search=10^9, words=10^9, regex_size=10^9, memory=8000);\n"
DELAYS = (0.15, 0.4, 0.9, 1.7)

# The work, its definitions, and the statement to interrupt.
JOBS = [
    ("Subset construction", w.from_the_end(26), "size(determinize(N))"),
    ("Minimisation", w.from_the_end(22) + "D = determinize(N)", "size(minimize(D))"),
    ("Product", f"{w.random_dfa(4000)};{w.random_dfa(4001, 2, 'N')};", "size(M & N)"),
    ("State elimination", w.random_dfa(300) + ";", "size(to_regex(M))"),
    ("Listing words", "", "len(words(/(a+b)*/, 22))"),
    ("Counting words", w.random_dfa(300) + ";", "count_words(M, 100000) > 0"),
    ("Set-builder", "", "len(words({ w in {0,1}* | prime(value(w, 2) + len(w)) }, 40))"),
    ("Earley parsing", w.SUMS, '"a+"^3000 . "a" in G'),
    ("Counting parse trees", w.SUMS, 'count_trees(G, "a+"^600 . "a")'),
    ("Ambiguity", "grammar G { S -> aSa | bSb | cSc | ε };", "is_ambiguous(G, upto=60)"),
    ("Bounded equivalence", "grammar G { S -> aSbS | bSaS | ε };", "equivalent(G, cnf(G), upto=40)"),
    ("PDA membership", w.SUMS + "P = to_pda(G)", '"a+"^3000 . "a" in P'),
    ("Turing machine", w.COUNTER, 'run(T, "0", steps=10^15)'),
    ("Layout", w.random_dfa(240) + ";", "M\n" * 200),
]


def latency(running: Kernel, code: str, delay: float) -> float | None:
    """From the interrupt to the reply; None if the work ended first."""
    running.client.execute(code)
    try:
        running.client.get_shell_msg(timeout=delay)
        return None
    except queue.Empty:
        start = time.perf_counter()
        running.manager.interrupt_kernel()
        running.client.get_shell_msg(timeout=PATIENCE)
        return time.perf_counter() - start


def rows() -> Iterator[list[str]]:
    for work, setup, code in JOBS:
        with kernel("deltahat") as running:
            running.run(LIMITS + setup)
            waits = [wait for delay in DELAYS if (wait := latency(running, code, delay)) is not None]
        yield [work, str(len(waits)), duration(max(waits)) if waits else "ends before any interrupt"]


def report() -> None:
    print_table(["Interrupted", "Times", "Longest wait"], rows())

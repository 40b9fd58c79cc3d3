"""Each main operation at one size and at ten times that, and the largest jobs."""

import json
import re
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import workloads as w
from measure import Sample, duration, median_of, print_table, process, script

# The work, the order of growth that it needs, the smaller size, and the script for a size.
OPERATIONS: list[tuple[str, str, int, Callable[[int], str]]] = [
    ("Read and minimise a DFA (states)", "n log n", 5_000, lambda n: w.random_dfa(n) + ";size(minimize(M))"),
    ("Run a DFA (symbols)", "n", 200_000, lambda n: w.random_dfa(7) + f';run(M, "a"^{n})'),
    (
        "Product of two DFAs (states)",
        "n²",
        50,
        lambda n: f"{w.random_dfa(n)};{w.random_dfa(n + 1, 2, 'N')};size(M & N)",
    ),
    ("NFA inclusion (states)", "n²", 30, lambda n: w.from_the_end(n) + "N <= N | /b/"),
    ("NFA equivalence (states)", "n²", 30, lambda n: w.from_the_end(n) + f"N == /(a+b)*a(a+b)^{n - 1}/"),
    ("Count words (length)", "n²", 2_000, lambda n: f"count_words(/(0+10)*(ε+1)/, {n}) > 0"),
    (
        "Set-builder to DFA (states)",
        "n log n",
        1_001,
        lambda n: f"size(to_dfa({{w in {{0,1}}* | value(w,2) % {n} == 0}}))",
    ),
    ("Parse, left recursion (symbols)", "n", 10_000, lambda n: w.EXPRESSIONS + f'"a+(a*a+a)*"^{n // 10} . "a" in G'),
    ("Parse, right recursion (symbols)", "n", 10_000, lambda n: f'grammar G {{ S -> aS | b }};"a"^{n} . "b" in G'),
    ("Parse, ambiguous (symbols)", "n³", 100, lambda n: w.SUMS + f'"a+"^{n // 2} . "a" in G'),
    ("Chomsky normal form (variables)", "n", 200, lambda n: w.chain_grammar(n) + "size(cnf(G))"),
    (
        "Run a PDA (symbols)",
        "n",
        10_000,
        lambda n: f'grammar G {{ S -> aSb | ε }};"a"^{n // 2} . "b"^{n // 2} in to_pda(G)',
    ),
    ("Run a Turing machine (steps)", "n", 5_000_000, lambda n: w.COUNTER + f'run(T, "0", steps={n})'),
]


def cost(sample: Sample) -> str:
    return f"{duration(sample.seconds)}, {sample.megabytes:.0f} MB"


def growth_rows() -> Iterator[list[str]]:
    for work, order, size, text in OPERATIONS:
        small, large = script(text(size), 3), script(text(10 * size), 3)
        yield [work, order, f"{size:,}", cost(small), cost(large)]


def notebook(cells: list[str]) -> str:
    blank: dict[str, object] = {"cell_type": "code", "metadata": {}, "outputs": [], "execution_count": None}
    return json.dumps(
        {"nbformat": 4, "nbformat_minor": 4, "metadata": {}, "cells": [{**blank, "source": c} for c in cells]}
    )


def marking() -> Sample:
    """Eight DFAs and two grammars each; one DFA in four is wrong, and so gets a drawn trace."""
    moduli, powers = range(2, 10), (1, 2)
    master = [f"exercise E{m} {{ language {{w in {{0,1}}* | value(w,2) % {m} == 0}}; require a DFA }}" for m in moduli]
    master += [f"exercise C{k} {{ language {{a^n b^({k}*n) | n >= 0}}; require a CFG }}" for k in powers]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "in").mkdir()
        (folder / "master.ipynb").write_text(notebook(master))
        for student in range(300):
            cells = [w.multiples(m, int((student + m) % 4 == 0), "M") + f"\nanswer(E{m}, M)" for m in moduli]
            cells += [f"grammar G {{ S -> aS{'b' * k} | ε }}\nanswer(C{k}, G)" for k in powers]
            # An answer that marking has seen before costs nothing, so no two are written alike.
            cells = [re.sub(r"\b(q|S)(?=\d|\b)", rf"\g<1>{student}", cell.replace("aS", "a S ")) for cell in cells]
            (folder / "in" / f"s{student}.ipynb").write_text(notebook(master + cells))
        command = ["deltahat", "grade", f"{folder}/master.ipynb", f"{folder}/in", "-o", f"{folder}/out"]
        sample = median_of(lambda: process(command), 3)
        totals = [line.split(",")[1] for line in (folder / "out/marks.csv").read_text().splitlines()[1:]]
        if totals != ["8"] * 300:
            raise RuntimeError(f"unexpected marks: {set(totals)}")
        return sample


def report() -> None:
    print_table(["Operation (what n counts)", "Needs", "n", "At n", "At 10n"], growth_rows())
    subsets = script(w.from_the_end(22) + "size(determinize(N))", 3)
    if subsets.answer != 2**22:
        raise RuntimeError(f"unexpected size: {subsets.answer}")
    rows = [["2²² subsets", cost(subsets), "1 GB"], ["Mark 300 submissions of 10 exercises", cost(marking()), "10 s"]]
    print_table(["Work", "deltahat", "Goal"], rows)

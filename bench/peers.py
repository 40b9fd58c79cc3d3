"""deltahat beside other tools on the same work. A row is printed only if the answers agree."""

import itertools
import re
import statistics
from collections.abc import Iterator
from functools import partial
from typing import Any

import psutil
import tock
import workloads
from automata.fa.dfa import DFA
from automata.fa.nfa import NFA
from automata.tm.dtm import DTM
from measure import Kernel, Sample, call, duration, kernel, median_of, print_table, process, script

Row = list[str]
BEAVER_STEPS = 47_176_870
PEER_BEAVER_STEPS = 200_000


def agree(ours: Any, theirs: Any) -> None:
    if ours != theirs:
        raise RuntimeError(f"the answers differ: {ours} and {theirs}")


def row(work: str, peer: str, ours: Sample, theirs: Sample, goal: str) -> Row:
    agree(ours.answer, theirs.answer)
    ratio = f"{theirs.seconds / ours.seconds:,.1f}×"
    return [work, duration(ours.seconds), f"{peer}, {duration(theirs.seconds)}", ratio, goal]


def draw(running: Kernel, seed: int) -> bool:
    if running.manager.kernel_name == "deltahat":
        return "image/svg+xml" in running.run(workloads.random_dfa(7, seed))
    table: dict[str, dict[str, str]] = {}
    for source, symbol, target in workloads.random_moves(7, seed):
        table.setdefault(f"q{source}", {})[symbol] = f"q{target}"
    code = (
        f"from automata.fa.dfa import DFA\nDFA(states={set(table)}, input_symbols={{'a', 'b'}}, transitions={table}, "
        "initial_state='q0', final_states={'q0', 'q3', 'q6'})"
    )
    return "image/svg+xml" in running.run(code)


def launch(name: str) -> Sample:
    manager = kernel(name)
    try:
        return call(lambda: draw(manager.__enter__(), 0))
    finally:
        manager.__exit__(None, None, None)


def diagrams() -> list[Sample]:
    """Ours and theirs. The kernels take turns of 20 cells, so that a slow spell of the machine falls on both."""
    with kernel("deltahat") as ours, kernel("python3") as theirs:
        timed: list[tuple[Kernel, list[Sample]]] = [(ours, []), (theirs, [])]
        for first in range(0, 200, 20):
            for running, samples in timed:
                samples += [call(partial(draw, running, seed)) for seed in range(first, first + 20)]
        return [
            Sample(statistics.median(s.seconds for s in samples), all(s.answer for s in samples), resident(running))
            for running, samples in timed
        ]


def resident(running: Kernel) -> float:
    """In megabytes."""
    return psutil.Process(running.manager.provisioner.pid).memory_info().rss / 1e6  # type: ignore[union-attr]


def notebook_rows() -> Iterator[Row]:
    peer = "ipykernel + automata-lib"
    ours, theirs = median_of(lambda: launch("deltahat")), median_of(lambda: launch("python3"))
    agree(True, ours.answer)
    yield row("Launch to first diagram", peer, ours, theirs, "2.5×")
    ours, theirs = diagrams()
    yield row("A new 7-state DFA, cell to diagram", peer, ours, theirs, "5×")
    ratio = f"{theirs.megabytes / ours.megabytes:.1f}×"
    yield ["Kernel memory after that", f"{ours.megabytes:.0f} MB", f"{peer}, {theirs.megabytes:.0f} MB", ratio, "4×"]


def openfst(n: int) -> Sample:
    arcs = "".join(f"{p} {q} {ord(symbol)}\n" for p, symbol, q in workloads.from_the_end_moves(n)) + f"{n}\n"
    sample = process(["sh", "-c", "fstcompile --acceptor | fstdeterminize | fstminimize | fstinfo"], arcs)
    sample.answer = int(re.findall(r"# of states\s+(\d+)", sample.answer)[0])
    return sample


def automata_lib(n: int) -> int:
    table: dict[int, dict[str, set[int]]] = {state: {} for state in range(n + 1)}
    for source, symbol, target in workloads.from_the_end_moves(n):
        table[source].setdefault(symbol, set()).add(target)
    nfa = NFA(states=set(table), input_symbols={"a", "b"}, transitions=table, initial_state=0, final_states={n})
    return len(DFA.from_nfa(nfa, minify=True).states)


def regex_automata(n: int) -> Sample:
    sample = process(["regex-automata-peer", f"[ab]*a[ab]{{{n - 1}}}$"])
    sample.answer = int(sample.answer)
    return sample


def subset_rows() -> Iterator[Row]:
    large, small = (script(workloads.from_the_end(n) + "size(minimize(determinize(N)))") for n in (18, 16))
    work = "Determinise and minimise “18th symbol from the end”"
    yield row(work, "OpenFst", large, median_of(lambda: openfst(18), 3), "15×")
    yield row("The same at 16", "automata-lib", small, median_of(lambda: call(lambda: automata_lib(16)), 3), "60×")
    yield row(
        "The same at 16", "regex-automata (determinising only)", small, median_of(lambda: regex_automata(16), 3), "1×"
    )


def beaver_tape(steps: int) -> str:
    table = {
        state: {str(read): (target, write, shift) for read, (write, shift, target) in enumerate(moves)}
        for state, moves in workloads.BUSY_BEAVER.items()
    }
    machine = DTM(
        states={*table, "H"},
        input_symbols={"1"},
        tape_symbols={"0", "1"},
        transitions=table,
        initial_state="A",
        blank_symbol="0",
        final_states={"H"},
    )
    configuration = next(itertools.islice(machine.read_input_stepwise(""), steps, None))
    return configuration.tape.get_symbols_as_str().strip("0")


def beaver_row() -> Row:
    theirs = median_of(lambda: call(lambda: beaver_tape(PEER_BEAVER_STEPS)), 3)
    ours = script(workloads.busy_beaver() + 'run(T, "")')
    agree((ours.answer["steps"], ours.answer["output"].count("1")), (BEAVER_STEPS, 4098))
    early = script(workloads.busy_beaver() + f'run(T, "", steps={PEER_BEAVER_STEPS})', 1).answer["output"]
    ours, theirs = Sample(ours.seconds / BEAVER_STEPS, early), Sample(theirs.seconds / PEER_BEAVER_STEPS, theirs.answer)
    return row("The five-state busy beaver, per step", "automata-lib", ours, theirs, "2,000×")


def pushdown_row() -> Row:
    word = "a" + "+a" * 39
    # Tock's notation has no symbol `+`.
    machine = tock.from_grammar(tock.Grammar.from_lines(["E -> E p E", "E -> a"]))
    theirs = median_of(lambda: call(lambda: tock.run(machine, list(word.replace("+", "p"))).has_path()), 3)
    ours = script(workloads.SUMS + f'run(to_pda(G), "{word}")')
    ours.answer = ours.answer["answer"]
    return row("PDA of `E -> E+E \\| a` on 79 symbols", "Tock", ours, theirs, "200×")


def report() -> None:
    rows = itertools.chain(notebook_rows(), subset_rows(), (measure() for measure in (beaver_row, pushdown_row)))
    print_table(["Work", "deltahat", "Peer", "Ratio", "Goal"], rows)

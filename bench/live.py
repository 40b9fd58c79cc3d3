"""From a keystroke's request to its reply, in a live output. The page's painting is not counted."""

import statistics
import time
import uuid
from collections.abc import Iterator
from typing import Any

from measure import PATIENCE, Kernel, duration, kernel, print_table

Request = dict[str, Any]

MACHINES = [
    ("a DFA of 7 states", "design(dfa, { w in {0,1}* | value(w,2) % 7 = 0 })", "1011001110001101"),
    ("a PDA", "design(pda, { w w^R | w in {a,b}* })", "abbabaabbaababba"),
    ("a Turing machine", "design(tm, { a^n b^n c^n | n >= 1 })", "aaaaabbbbbccccc"),
]
OPERANDS = [
    ("a regex", "intersection", "(a+b)*ab(a+b)*"),
    ("a regex", "concat", "a*b(a+b)a*"),
    ("a description", "union", '{ w in {a,b}* | count(w,"b") % 3 = 0 }'),
]


def seconds(running: Kernel, request: Request) -> float:
    content = {"comm_id": uuid.uuid4().hex, "target_name": "deltahat.live", "data": request}
    start = time.perf_counter()
    running.client.shell_channel.send(running.client.session.msg("comm_open", content))
    while (reply := running.client.get_iopub_msg(timeout=PATIENCE))["msg_type"] != "comm_close":
        pass
    if reply["content"]["data"]["status"] != "ok":
        raise RuntimeError(reply["content"])
    return time.perf_counter() - start


def prefixes(text: str) -> list[str]:
    return [text[:length] for length in range(1, len(text) + 1)]


def keystrokes(running: Kernel) -> Iterator[tuple[str, list[Request]]]:
    for noun, code, word in MACHINES:
        stored: Any = running.run(code)["application/vnd.deltahat.live.v1+json"]
        words = [{"ask": "run", "machine": stored["machine"], "word": typed} for typed in prefixes(word)]
        yield f"A word, in {noun}", words
    running.run('Even = minimize({ w in {a,b}* | count(w,"a") % 2 = 0 })')
    for noun, operation, operand in OPERANDS:
        pairs = [[{"text": "Even"}, {"text": typed, "edited": True}] for typed in prefixes(operand)]
        requests = [{"ask": "explore", "operation": operation, "operands": pair} for pair in pairs]
        yield f"An operand of `{operation}`, as {noun}", requests
    moves = [f"q{state} -> q{(2 * state + bit) % 7} : {bit}" for state in range(7) for bit in (0, 1)]
    blocks = [f"dfa M {{ start q0; accept q0; {'; '.join(moves[:count])} }}" for count in range(1, len(moves) + 1)]
    yield "An arrow, in the editor", [{"ask": "drawing", "block": block, "name": "M"} for block in blocks]


def rows() -> Iterator[list[str]]:
    with kernel("deltahat") as running:
        for title, requests in keystrokes(running):
            times = [seconds(running, request) for request in requests]
            yield [title, duration(statistics.median(times)), duration(max(times))]


def report() -> None:
    print_table(["Typed", "Median keystroke", "Slowest"], rows())

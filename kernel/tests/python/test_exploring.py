"""Functions, loops and conjectures across the cells of a running kernel."""

import json
import random
import re
import subprocess

import pytest
from driver import BINARY


def values(script):
    run = subprocess.run([BINARY, "run", "--json", "-"], input=script, text=True, capture_output=True, check=True)
    return [json.loads(line) for line in run.stdout.splitlines()]


def test_an_error_points_into_a_function_of_an_earlier_cell(kernel):
    kernel.run("// ∪ is no one byte\nfirst(L₁) = shortest(L₁)")
    reply = kernel.run("1\n\nfirst(/a/ & /b/)").reply
    shown = re.sub("\x1b\\[[0-9;]*m", "", "".join(reply["traceback"]))
    assert "3 | first(/a/ & /b/)" in shown
    assert "2 | first(L₁) = shortest(L₁)\n  |                      ^^\n" in shown


def test_a_loop_that_fails_changes_nothing(kernel):
    kernel.run("total = 0; n = 7")
    reply = kernel.run("for n in 1..5 { total = total + n; New = n; assert n < 4 }").reply
    assert reply["evalue"].startswith("when n = 4,")
    assert kernel.run("[total, n]").text == "[0, 7]"
    assert kernel.run("New").reply["status"] == "error"


@pytest.mark.parametrize(
    "endless",
    [
        "for m in 1..100000 { for n in 1..100000 { total = n } }",
        "[1 for m in 1..100000 for n in 1..100000 if n < 0]",
        "f(n) = if n == 0 then 0 else f(n - 1) + f(n - 1)\ntotal = f(80)",
        "forall m, n in 1..100000: m + n > 0",
    ],
)
def test_an_interrupt_stops_it_and_keeps_the_bindings(kernel, endless):
    kernel.run("total = 0")
    request = kernel.api.execute(endless)
    kernel.await_broadcast(request, "update_display_data")
    kernel.manager.interrupt_kernel()
    assert kernel.result(request).reply["ename"] == "Interrupted"
    assert kernel.run("total").text == "0"


@pytest.mark.parametrize(
    ("code", "status"),
    [
        ("for n in 1..3 {", "incomplete"),
        ("for n in 1..3 {\n  n", "incomplete"),
        ("for n in 1..3 { n }", "complete"),
        ("f(L) =", "incomplete"),
        ("f(n) = if n == 0 then", "incomplete"),
        ("forall A, B:", "incomplete"),
        ("[n for n in 1..3", "incomplete"),
        ("for = 1", "complete"),
        ("for n in 1..3 )", "invalid"),
    ],
)
def test_a_console_knows_when_to_wait(kernel, code, status):
    assert kernel.ask("is_complete_request", code=code).reply["status"] == status


@pytest.mark.parametrize(
    ("code", "offer"),
    [
        ("bound", "boundary"),
        ("foral", "forall"),
        ("forall A reg", "regular"),
        ("f(first_one) = first_o", "first_one"),
        ("for number in 1..3 { minimize(M, method=ta", "table"),
        ("for number in 1..3 { numb", "number"),
        ("for n in 1..3 { dfa M { acc", "accept"),
    ],
)
def test_completion_knows_the_new_forms(kernel, code, offer):
    kernel.run("boundary(L) = L* - L")
    assert offer in kernel.ask("complete_request", code=code, cursor_pos=len(code)).reply["matches"]


def test_inspection_shows_a_definition(kernel):
    kernel.run("boundary(L) = L* - L")
    reply = kernel.ask("inspect_request", code="boundary(", cursor_pos=9).reply
    assert "L* - L" in reply["data"]["text/plain"]


def test_json_has_each_value_of_a_loop_and_each_run():
    lines = values('for n in 1..2 {\n\n  n * n\n}\nrun(/a*/, ["a", "b"], true)')
    assert [(line["line"], line["value"]) for line in lines[:2]] == [(3, 1), (3, 4)]
    runs = [(run["word"], run["answer"], run["agrees"]) for run in lines[2]["value"]]
    assert runs == [("a", True, True), ("b", False, False)]


def term(choose, depth):
    if depth == 0:
        return choose(["A", "A", "B", "B", "/a/", "{ε}"])
    shape = choose(["({} | {})", "({} & {})", "({} - {})", "({} . {})", "({})*", "({})^R", "(~{})", "prefixes({})"])
    return shape.format(term(choose, depth - 1), term(choose, choose(range(depth))))


def test_a_proof_survives_other_cases_and_a_counterexample_is_one():
    choose = random.Random(1).choice
    claims = [f"{term(choose, choose([1, 2]))} <= {term(choose, choose([1, 2]))}" for _ in range(24)]
    verdicts = [line["value"] for line in values("\n".join(f"forall A, B over {{a, b}}: {claim}" for claim in claims))]
    checks, expected = [], []
    for claim, verdict in zip(claims, verdicts, strict=True):
        cases = {"A": "{}, {ε, ab}, /a*b/", "B": "{b}, {a, aba}, /(ab)*/"}
        cases = verdict.get("counterexample", cases)
        checks.append(f"forall A in [{cases['A']}], B in [{cases['B']}] over {{a, b}}: {claim}")
        expected.append(verdict["answer"])
    assert [line["value"]["answer"] for line in values("\n".join(checks))] == expected
    assert {verdict["answer"] for verdict in verdicts if verdict["exact"]} == {True, False}

"""The requests of live outputs, as the extension sends them."""

import itertools
import json
import secrets

import pytest
from driver import EVEN

LIVE = "application/vnd.deltahat.live.v1+json"
SLOW = "determinize(to_nfa(/(a+b)*a/ . /a+b/^30))"


def send(kernel, ask, **request):
    data = {"ask": ask, "sender": "test", **request}
    return kernel.send("comm_open", {"comm_id": secrets.token_hex(), "target_name": "deltahat.live", "data": data})


def reply(kernel, request):
    return kernel.await_broadcast(request, "comm_close")["content"]["data"]


def explore(kernel, operation, *operands, minimal=False):
    operands = [{"text": text, "edited": True} for text in operands]
    return reply(kernel, send(kernel, "explore", operation=operation, operands=operands, minimal=minimal))


def controls(kernel, code):
    return kernel.run(code).outputs[-1]["data"].get(LIVE)


@pytest.mark.parametrize(
    ("machine", "word", "verdict"),
    [
        (EVEN, "0^4", "Accepted"),
        ("to_nfa(/a*b/)", "aa", "Rejected"),
        ("moore M { start p; output p = 1; p -> p : a }", "aa", "111"),
        ("mealy M { start p; p -> p : a / 01 }", "aa", "0101"),
        ("to_pda(grammar { S -> aSb | ε })", "aabb", "Accepted"),
        ("tm T { start p; accept f; p -> p : a -> R; p -> f : _ -> S }", "aa", "Accepted"),
        ("post Q { start p; accept f; p -> f : a, ε / A }", "a", "Accepted"),
    ],
)
def test_every_machine_has_a_box_that_needs_no_binding(kernel, machine, word, verdict):
    box = controls(kernel, machine)
    kernel.run("Even = 0; M = 0; T = 0; Q = 0")
    answer = reply(kernel, send(kernel, "run", machine=box["machine"], word=word))
    assert verdict in answer["html"] and answer["current"] and box["picture"]


def test_a_large_machine_is_run_by_its_name_and_other_values_have_no_box(kernel):
    box = controls(kernel, "Big = minimize(/(a+b)*a/ . /a+b/^11)\nBig")
    assert box["by_name"] and "Accepted" in reply(kernel, send(kernel, "run", machine="Big", word="a^12"))["html"]
    assert controls(kernel, "/a*/") is None


def test_the_code_of_every_operation_gives_the_machine_on_show(kernel):
    kernel.run("Ends = minimize(/(a+b)*b/)")
    menu = controls(kernel, "explore(Ends, Ends)")["operations"]
    for (operation, _), minimal in itertools.product(menu, [False, True]):
        answer = explore(kernel, operation, "Ends - to_dfa(/b/) // c", "ab*", minimal=minimal)
        assert "html" in answer["venn"], (operation, answer)
        assert controls(kernel, answer["code"])["automaton"] == answer["result"]["box"]["automaton"], operation


def test_every_entry_of_the_closure_table_opens(kernel):
    table = controls(kernel, "closure_table()")
    for family, operation in itertools.product(table["classes"], table["operations"]):
        answer = reply(kernel, send(kernel, "closure", operation=operation, **{"class": family}))
        assert "closed under" in answer.get("html", ""), (family, operation, answer)


def test_a_workbench_in_a_loop_does_not_rest_on_the_loops_variable(kernel):
    left, _ = controls(kernel, "for n in 2..2 { explore(/a/^n, /b/) }")["operands"]
    machine = explore(kernel, "star", left)["operands"][0]["box"]["machine"]
    assert "Accepted" in reply(kernel, send(kernel, "run", machine=machine, word="aa"))["html"]


def test_the_workbench_takes_languages_that_are_not_regular(kernel):
    answer = explore(kernel, "intersection", "{ a^n b^n | n >= 0 }", "/(aa)*b*/", minimal=True)
    machine = answer["result"]["box"]["machine"]
    for word, verdict in [("aabb", "Accepted"), ("ab", "Rejected")]:
        assert verdict in reply(kernel, send(kernel, "run", machine=machine, word=word))["html"]


@pytest.mark.parametrize(
    ("operand", "message"),
    [
        ("Evn", "Even"),
        ("", "type a regular expression"),
        ("Even = /a/", ""),
        ("size(Even)", "not a language"),
        ('save(Even, "written.dh")', "files cannot"),
        (SLOW, "too much work"),
    ],
)
def test_a_bad_entry_gets_a_message_and_changes_nothing(kernel, operand, message):
    kernel.run(EVEN)
    answer = explore(kernel, "union", "/0/", operand)
    assert message in answer["operands"][1]["message"] and "html" in answer["operands"][0]
    assert "code" not in answer and kernel.run("size(Even)").text == "2"


def test_slow_work_gives_way_to_the_next_keystroke_and_to_a_cell(kernel):
    slow = send(kernel, "run", machine=SLOW, word="a")
    quick = send(kernel, "run", machine="to_dfa(/a/)", word="a")
    assert reply(kernel, slow)["status"] == "abandoned" and reply(kernel, quick)["status"] == "ok"
    slow = send(kernel, "run", machine=SLOW, word="a")
    cell = kernel.api.execute("1")
    assert reply(kernel, slow)["status"] == "abandoned" and kernel.result(cell).text == "1"


@pytest.mark.parametrize("data", [None, 7, {}, {"ask": "new"}, {"ask": "explore", "operation": "star"}])
def test_a_malformed_request_is_answered(kernel, data):
    request = kernel.send("comm_open", {"comm_id": "c", "target_name": "deltahat.live", "data": data})
    assert "message" in json.dumps(reply(kernel, request))


def test_only_a_block_that_is_being_edited_gets_an_editor_above_its_error(kernel):
    block = "dfa M { start p; p -> p : a; p -> q : a };"
    editor, error = kernel.run(f"x = 1\n{block}\nedit(M)").outputs
    assert editor["data"][LIVE]["unfinished"] and error["output_type"] == "error"
    for code in [block, f"{block}\nedit(N)", f"nothing()\n{block}\nedit(M)"]:
        assert [output["output_type"] for output in kernel.run(code).outputs] == ["error"]

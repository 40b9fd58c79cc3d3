"""Work that would exhaust the machine is refused by name, under a 2 GB cap, with the session intact."""

import random
import resource

import pytest
from driver import EVEN, running_kernel

CAP = 2 * 10**9


def dense(states):
    draw = random.Random(1)
    moves = "\n".join(f"q{p} -> q{draw.randrange(states)} : {symbol}" for p in range(states) for symbol in "abcdefghij")
    return f"dfa D {{\nstart q0; accept q1\n{moves}\n}}"


def cycle_of_variables(count):
    rules = "\n".join(f"<v{i}> -> <v{(i + 1) % count}> a | <v{(i + 1) % count}> b | c" for i in range(count))
    return f"grammar G {{\n{rules}\n}};"


REFUSED = {
    "subsets": ("limits(states=200000);\nsize(determinize(/(a+b)*a(a+b)^40/))", "states"),
    "memory": ("limits(memory=60);\nsize(determinize(/(a+b)*a(a+b)^400/))", "memory"),
    "regex": (dense(40) + ";\nto_regex(D)", "regex_size"),
    "gnf": (cycle_of_variables(30) + "gnf(G, method=substitution)", "rules"),
    "power": ('"a" in /a^1000000000/', "regex_size"),
    "word": ('"a"^1000000000', "word_length"),
    "words": ("words(/(a+b)*/, 60)", "words"),
    "brackets": ("(" * 200_000 + "1" + ")" * 200_000, "nesting"),
    "brackets in a regex": ("/" + "(" * 200_000 + "a" + ")" * 200_000 + "/", "nesting"),
    "brackets in a condition": ("{ a^n | " + "(" * 200_000 + "n" + ")" * 200_000 + " > 1 }", "nesting"),
    "brackets in a formula": ("formula F { " + "(" * 200_000 + "x" + ")" * 200_000 + " }", "nesting"),
    "operators": ("/a/" + " | /a/" * 200_000, "nesting"),
    "doubling list": ("L = [1]\n" + "L = [L, L]\n" * 60, "words"),
    "cell": ("1 " * 2_100_000, "cell_size"),
    "output": ('limits(output=10000);\nsource("a"^20000)', "output"),
}

SUMMARISED = {
    "writes for ever": 'tm T { start p; blank _; p -> q : _ / a, R; q -> p : _ / b, R };\ntrace(T, "")',
    "dense diagram": dense(200),
    "huge working": "explain minimize(/(a+b)*a(a+b)^13/)",
    "long trace": EVEN + ';\ntrace(Even, "01"^100000)',
}

# For each limit: a value that the cell passes, and a cell that works under the default.
ADJUSTED = {
    "cell_size": (10_000, "1" + " " * 20_000),
    "file_size": (100, 'load("padded.dh");'),
    "nesting": (10, "(" * 20 + "1" + ")" * 20),
    "states": (10, "size(determinize(/(a+b)*a(a+b)^5/))"),
    "rules": (2, "grammar G { S -> a | b | c };"),
    "steps": (100, '"a"^30 in grammar { S -> SS | a }'),
    "search": (10, "words({ w w | w in {a,b}* }, 8)"),
    "words": (10, "words(/(a+b)*/, 4)"),
    "word_length": (10, '"a"^11'),
    "regex_size": (3, "/abcd/"),
    "output": (10_000, 'source("a"^20000)'),
}


@pytest.fixture
def capped():
    with running_kernel({"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))}) as kernel:
        assert kernel.run(EVEN + ";").reply["status"] == "ok"
        yield kernel
        assert kernel.run("size(Even)").text == "2"


@pytest.mark.parametrize("case", REFUSED)
def test_the_refusal_names_its_limit(capped, case):
    code, limit = REFUSED[case]
    reply = capped.run(code).reply
    assert reply["status"] == "error" and f"`{limit}` limit" in reply["evalue"], reply.get("evalue")


def test_each_limit_can_be_lowered_and_raised_again(tmp_path):
    (tmp_path / "padded.dh").write_text("R = /a/" + " " * 200)
    with running_kernel({"cwd": str(tmp_path)}) as kernel:
        for limit, (low, code) in ADJUSTED.items():
            assert kernel.run(f"limits({limit}={low});").reply["status"] == "ok", limit
            assert f"`{limit}` limit" in kernel.run(code).reply.get("evalue", ""), limit
            assert kernel.run(f"limits({limit}={5_000 if limit == 'nesting' else 1_000_000});").reply["status"] == "ok"
            assert kernel.run(code).reply["status"] == "ok", limit


@pytest.mark.parametrize("case", SUMMARISED)
def test_a_huge_display_is_summarised(capped, case):
    result = capped.run(SUMMARISED[case])
    assert result.text and sum(len(form) for output in result.outputs for form in output["data"].values()) < 3_000_000


def test_an_interrupt_has_one_answer_however_long_the_work_takes_to_unwind(capped):
    search = "L = is_ambiguous(grammar { S -> aSa | bSb | cSc | ε }, upto=60)"
    request = capped.api.execute(f"limits(words=10^9, search=10^9);\n{search}")
    queued = capped.api.execute("Never = 1")
    capped.await_broadcast(request, "update_display_data")
    capped.manager.interrupt_kernel()
    result = capped.result(request)
    assert result.reply["ename"] == "Interrupted" and result.kinds[-2:] == ["error", "idle"]
    assert capped.result(queued).reply["status"] == "aborted"
    assert capped.run("1 + 1").text == "2"
    assert "is not defined" in capped.run("L").reply["evalue"]

"""Worksheets and `deltahat grade`, on notebooks and JFLAP files written here."""

import pytest
from nbformat import v4
from submissions import EVEN, EVEN_JFF, grade, run, write

SET_EVEN = 'exercise Even {\n  marks 3\n  language { w in {0,1}* | count(w, "0") % 2 == 0 }\n  require a DFA\n}'
SET_PAIRS = "exercise Pairs {\n  marks 2\n  language { a^n b^n | n >= 0 }\n  require a CFG\n}"
SET_COUNT = "exercise Count {\n  ask How many?\n  value 4711\n}"
PAIRS = "grammar G { S -> aSb | ε }\nanswer(Pairs, G)"


@pytest.fixture
def master(tmp_path):
    return write(
        tmp_path / "master.ipynb",
        SET_EVEN,
        "dfa Draft { start SECRET; accept SECRET; SECRET -> o : 0; o -> SECRET : 0; SECRET -> SECRET : 1; o -> o : 1 }",
        "M = Draft\nanswer(Even, M)",
        'trace(M, "00")',
        v4.new_markdown_cell("**Solution.** The SECRET is parity."),
        SET_PAIRS + "\n// Solution: SECRET\n" + PAIRS + "\n" + SET_COUNT,
        v4.new_code_cell('"SECRET"', metadata={"tags": ["solution"]}),
        v4.new_code_cell('M = "public"\nM', metadata={"note": "SECRET"}),
        "answer(Count, 4711)",
    )


@pytest.mark.parametrize("extension", ["ipynb", "html", "md", "tex"])
def test_a_worksheet_has_the_questions_and_no_trace_of_a_solution(deltahat, master, extension):
    assert run(deltahat, "export", master, "-o", master, "--execute").returncode == 0
    sheet = master.with_name(f"sheet.{extension}")
    done = run(deltahat, "export", master, "-o", sheet, "--worksheet")
    assert done.returncode == 0, done.stderr
    text = sheet.read_text()
    assert all(word in text for word in ["Even", "Pairs", "How many?", "public"])
    assert not any(secret in text for secret in ["SECRET", "4711", "aSb", "Draft", "trace("])
    assert ("Answer to Pairs." in text) == (extension == "ipynb")


LEAKS = {
    "hash": ["# Solution\nX = 1\n\nSECRET = 2"],
    "plural": ["// Solutions\n\n// SECRET prose\n\n// #a is SECRET\n\nSECRET = 2"],
    "emphasis": ["// **Solution.** First.\n\n// Then SECRET."],
    "beside": ['X = "SECRET" // solution'],
    "divider": ["// %% solution\nSECRET = 2\n// %%"],
    "unnamed": ['exercise { value "SECRET" }\nexercise { value "SECRET" }'],
    "subroutine": [
        "tm SECRET { start p; accept f; p -> f : 0 / 0, R }",
        "tm T { start p; accept f; p -> f : call SECRET }\nanswer(Even, T)",
    ],
    "description": ["// solution\nSECRET = /a/", "exercise Next { value 1 }", "{ w w | w in SECRET }"],
    "section": [v4.new_markdown_cell("## Solution"), v4.new_markdown_cell("### Step\nSECRET"), '"SECRET"'],
    "paragraph": [
        v4.new_markdown_cell(
            "Why?\n\n**Solution.** ![](attachment:SECRET.png)", attachments={"SECRET.png": {"image/png": "AAAA"}}
        )
    ],
    "removed": [
        v4.new_markdown_cell("SECRET", metadata={"tags": ["remove-cell"]}),
        v4.new_code_cell('"SEC" . "RET"', metadata={"tags": ["remove-output"]}),
    ],
    "loop": ["R = /a/\nfor n in 1..2 { SECRET = R }", "answer(Even, SECRET)"],
    "function": ["SECRET(L) = L*", "answer(Even, SECRET(/a/))"],
    "rust": ['%%rust\ncell("answer(Even, SECRET)");'],
}


@pytest.mark.parametrize("case", LEAKS)
def test_no_way_of_writing_a_solution_survives(deltahat, tmp_path, case):
    cells = [SET_EVEN, *LEAKS[case], SET_COUNT, '"public"']
    masters = [] if case in ("hash", "plural", "emphasis", "divider") else [write(tmp_path / "in.ipynb", *cells)]
    if case != "rust" and all(isinstance(cell, str) for cell in cells):
        masters.append(tmp_path / "in.dh")
        masters[-1].write_text("\n\n".join(cells))
    for master in masters:
        done = run(deltahat, "export", master, "-o", tmp_path / "sheet.ipynb", "--worksheet")
        assert (done.returncode, done.stderr) == (0, "")
        text = (tmp_path / "sheet.ipynb").read_text()
        assert "SECRET" not in text and all(word in text for word in ["exercise Even", "How many?", "public"])


def test_a_worksheet_warns_of_what_may_be_a_solution(deltahat, tmp_path):
    master = write(
        tmp_path / "in.ipynb",
        "Wanted = /a*/\nShown = /b*/\nEarly = /a/",
        "exercise A { language Wanted; hidden }",
        "exercise B { given Shown; language ~Shown; hidden }",
        "exercise C { language /a/ }\nanswer(C, Early)",
        "exercise D {\n // solution\n language /a/ }",
    )
    done = run(deltahat, "export", master, "-o", tmp_path / "sheet.md", "--worksheet")
    assert done.returncode == 0 and [line.split("`")[1] for line in done.stderr.splitlines()] == [
        "Wanted",
        "Early",
        "D",
    ]


def test_a_computed_answer_is_reported(deltahat, master):
    folder, spec = master.parent / "in", '{ w in {0,1}* | count(w, "0") % 2 == 0 }'
    write(folder / "direct.ipynb", f"answer(Even, to_dfa({spec}))")
    write(folder / "renamed.ipynb", f"D = minimize({spec})", "Even = D")
    write(folder / "honest.ipynb", f"M = to_dfa({spec})", EVEN, "answer(Even, M)\nanswer(Count, 4700 + 11)")
    write(folder / "blank.ipynb", EVEN.replace("dfa M", "dfa Even"), SET_EVEN)
    rows = grade(deltahat, master, folder)
    assert {student: (row["total"], row["problems"]) for student, row in rows.items()} == {
        "direct": ("3", "the answer to `Even` is computed by `to_dfa`, not written out"),
        "renamed": ("3", "the answer to `Even` is computed by `minimize`, not written out"),
        "honest": ("4", ""),
        "blank": ("0", ""),
    }


def test_a_worksheet_is_refused_where_a_solution_could_stay_behind(deltahat, tmp_path):
    unreadable = write(tmp_path / "a.ipynb", SET_EVEN, EVEN + "\nanswer(Even, M")
    shown = write(tmp_path / "b.ipynb", "// solution\n" + EVEN, "exercise E { language M }")
    for notebook, cause in [(unreadable, "never closed"), (shown, "which a solution defines")]:
        done = run(deltahat, "export", notebook, "-o", tmp_path / "sheet.html", "--worksheet")
        assert done.returncode == 1 and "cell 2" in done.stderr and cause in done.stderr
    assert not (tmp_path / "sheet.html").exists()


def test_marks_come_from_the_master_and_a_fault_costs_only_its_own(deltahat, master):
    folder = master.parent / "in"
    right = [EVEN + "\nanswer(Even, M)", PAIRS, "answer(Count,\n 4700\n + 11)"]
    write(folder / "ada.ipynb", *right)
    write(folder / "forger.ipynb", "exercise Even { language /1/ }", "answer(Even, to_dfa(/1/))")
    write(folder / "stale.ipynb", EVEN, "dfa M { accept e }\nanswer(Even, M)", "oops(", PAIRS)
    slow = "X = size(determinize(/(a+b)*a(a+b)^40/))\nlimits(seconds=1000)\nanswer(Count, X)"
    write(folder / "slow.ipynb", slow, *right[:2])
    write(folder / "files.ipynb", 'Y = save(/a/, "leak.dh")', 'answer(Even, load("../master.ipynb"))', "%%rust\n1")
    write(folder / "=1+1.ipynb", 'answer(Even, "<script>alert(1)</script>" == 1)', "answer(Evn, 1)")
    (folder / "named.dh").write_text(EVEN.replace("dfa M", "dfa Even"))
    (folder / "damaged.ipynb").write_text("{")
    (folder / "jflap").mkdir()
    (folder / "jflap" / "hw1_even.jff").write_text(EVEN_JFF)

    rows = grade(deltahat, master, folder, "--seconds", "4", "--memory", "100")
    totals = {student: int(row["total"]) for student, row in rows.items()}
    expected = {"ada": 6, "forger": 0, "stale": 2, "slow": 5, "files": 0, "'=1+1": 0, "named": 3, "damaged": 0}
    assert totals == {**expected, "jflap": 3}
    assert rows["ada"]["Even check"] == "correct" and rows["ada"]["out of"] == "6"
    assert rows["ada"]["Pairs check"] == "correct"
    assert [rows[name]["Even check"] for name in ("forger", "stale", "damaged")] == ["wrong", "error", "missing"]
    assert "did you mean `Even`" in rows["'=1+1"]["problems"]
    assert "Rust cells are not run" in rows["files"]["problems"] and not list(master.parent.rglob("leak.dh"))
    out = master.parent / "out"
    assert "wrongly rejects" in (out / "forger.html").read_text()
    assert "<script>alert" not in (out / "=1+1.html").read_text()
    assert "4711" not in (out / "slow.html").read_text()


def test_a_worksheet_cannot_be_the_master(deltahat, master):
    sheet = master.with_name("sheet.ipynb")
    assert run(deltahat, "export", master, "-o", sheet, "--worksheet").returncode == 0
    done = run(deltahat, "grade", sheet, master, "-o", master.parent / "out")
    assert done.returncode == 1 and "this is a worksheet" in done.stderr


def test_exercises_that_the_master_loads_are_marked_too(deltahat, tmp_path):
    (tmp_path / "bank.dh").write_text(SET_EVEN)
    master = write(tmp_path / "master.ipynb", 'load("bank.dh")', SET_PAIRS)
    write(tmp_path / "in/one.ipynb", 'load("bank.dh")', f"{EVEN}\nanswer(Even, M)", SET_PAIRS, PAIRS)
    assert run(deltahat, "grade", master, tmp_path / "in", "-o", tmp_path / "out").returncode == 0
    assert (tmp_path / "out/marks.csv").read_text().splitlines()[1].startswith("one,5,")

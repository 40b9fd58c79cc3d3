"""Answer cells, marks given by hand, and the class report."""

import copy
import csv
import shutil

import nbformat
import pytest
from driver import ROOT
from nbformat import v4
from submissions import EVEN, EVEN_LANGUAGE, grade, put, read_csv, run, write

SET_Q1 = f"exercise Q1 {{ marks 4; language {EVEN_LANGUAGE}; require a DFA; partial }}"
SET_Q2 = "exercise Q2 { marks 2; language /0*1/ }"
SET_Q3 = "exercise Q3 {\n marks 3\n ask Why?\n}"
ONE = "dfa X { start p; accept q; p -> p : 0; p -> q : 1 }"
EVEN_X = EVEN.replace("dfa M", "dfa X")
ODD = EVEN.replace("accept e", "accept o")


@pytest.fixture
def master(tmp_path):
    return write(tmp_path / "master.ipynb", SET_Q1, f"{EVEN}\nanswer(Q1, M)", SET_Q2)


def hand_in(deltahat, master, students):
    """Fills in the students' notebook. Each student gives an edit for each answer cell."""
    sheet = master.with_name("sheet.ipynb")
    assert run(deltahat, "export", master, "-o", sheet, "--worksheet").returncode == 0
    blank = nbformat.read(sheet, 4)
    (master.parent / "in").mkdir(exist_ok=True)
    for student, edits in students.items():
        notebook = copy.deepcopy(blank)
        cells = [cell for cell in notebook.cells if "deltahat" in cell.metadata]
        for cell, edit in zip(cells, edits, strict=True):
            cell.source = edit.replace("STUB", cell.source)
        nbformat.write(notebook, master.parent / "in" / f"{student}.ipynb")
    return master.parent / "in"


def marks(rows):
    return {student: (row["Q1"], row["Q2"]) for student, row in rows.items()}


def waiting(master):
    return {(row["student"], row["exercise"]) for row in read_csv(master.parent / "out/by-hand.csv") if row["why"]}


def test_an_answer_cell_belongs_to_its_exercise(deltahat, master):
    students = {
        "plain": [f"STUB{EVEN}", "STUB/0*1/"],
        "erased": [EVEN, ONE],
        "above": [f"{EVEN}\nSTUB", f"{ONE}\nSTUB"],
        "tested": [f'STUB{EVEN}\ntrace(M, "00")\n~M', f"STUB{ONE}\nanswer(Q2, X)"],
        "copied": [f"STUB{EVEN}\nanswer(Q1, M)", f"// Answer to Q1.\n{ONE}\nanswer(Q1, X)"],
        "stale": [f"STUB{EVEN_X}", "STUBanswer(Q2, X)"],
        "draft": [f"STUB{EVEN}", f"STUB{ONE}\nTry = /1/"],
        "typo": ["STUBdfa M { start e; accept e", "STUB"],
        "blank": ["STUB", "STUB"],
    }
    rows = grade(deltahat, master, hand_in(deltahat, master, students))
    full = dict.fromkeys(["plain", "erased", "above", "tested", "copied"], ("4", "2"))
    assert marks(rows) == {**full, "stale": ("4", "0"), "draft": ("4", "0"), "typo": ("0", "0"), "blank": ("0", "0")}
    assert waiting(master) == {("stale", "Q2"), ("draft", "Q2"), ("typo", "Q1")}
    assert rows["stale"]["Q2 check"] == "missing"
    assert rows["plain"]["problems"] == rows["blank"]["problems"] == ""


def test_the_template_of_earlier_releases_loses_no_marks(deltahat, master):
    def stub(name):
        return f"// Define your answer here as X, then hand it in with the next line.\n// answer({name}, X)"

    def used(name):
        return stub(name).replace("// answer", "answer")

    folder = master.parent / "in"
    write(folder / "comment.ipynb", SET_Q1, f"{stub('Q1')}\n{EVEN_X}", SET_Q2, f"{ONE}\n{stub('Q2')}")
    write(folder / "early.ipynb", SET_Q1, f"{used('Q1')}\n{EVEN_X}", SET_Q2, f"{used('Q2')}\n{ONE}")
    write(folder / "stale.ipynb", SET_Q1, f"{EVEN_X}\n{used('Q1')}", SET_Q2, f"R = /0*1/\n{used('Q2')}")
    write(folder / "below.ipynb", SET_Q1, stub("Q1"), EVEN, SET_Q2, stub("Q2"), ONE)
    write(folder / "unsaid.ipynb", EVEN, "answer(Q2, /0*1/)")
    rows = grade(deltahat, master, folder)
    assert marks(rows) == {**dict.fromkeys(["comment", "early", "stale", "below"], ("4", "2")), "unsaid": ("0", "2")}
    assert waiting(master) == {("unsaid", "Q1")}


def test_functions_and_loops_are_run_and_count_as_computing(deltahat, tmp_path):
    master = write(tmp_path / "master.ipynb", "exercise Q1 { language /aaa/; require written out }", SET_Q2)
    loop = "R = /a/\nfor n in 1..2 { R = R . /a/ }\nanswer(Q1, R)"
    write(tmp_path / "in/ada.ipynb", loop, "ending(L) = L . /1/\nanswer(Q2, ending(/0*/))")
    rows = grade(deltahat, master, tmp_path / "in")
    assert marks(rows) == {"ada": ("0", "2")}
    assert "Apart from that, the language is right" in (tmp_path / "out/ada.html").read_text()


def edit_csv(path, edit, delimiter=","):
    rows = read_csv(path)
    edit(rows)
    with open(path, "w", encoding="cp1252", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), delimiter=delimiter)
        writer.writeheader()
        writer.writerows(rows)


def test_the_lecturers_marks_survive_a_rerun(deltahat, tmp_path):
    master = write(tmp_path / "master.ipynb", SET_Q1, SET_Q2, SET_Q3)
    students = {"ada": [EVEN, ONE, "STUB By *parity*. <script>alert(1)</script>"], "bob": [ODD, ONE, "STUB"]}
    folder = hand_in(deltahat, master, students)
    out = tmp_path / "out"
    grade(deltahat, master, folder)
    page = (out / "by-hand.html").read_text()
    assert "<em>parity</em>" in page and "<script>alert" not in page and "No written answer" in page
    assert waiting(master) == {("ada", "Q3"), ("bob", "Q3")}

    def mark_by_hand(rows):
        rows[0].update(mark="2,5", comment="Très bien")
        rows.append({"student": "Ada", "exercise": "q2", "mark": "1"})

    edit_csv(out / "marks.csv", lambda rows: rows[1].update(Q3="0.5"))
    edit_csv(out / "by-hand.csv", mark_by_hand, delimiter=";")
    for _ in range(2):
        rows = grade(deltahat, master, folder)
        assert (rows["ada"]["total"], rows["bob"]["Q3"]) == ("7.5", "0.5")
        assert rows["ada"]["Q2 check"] == "marked by hand (was: correct)"
        assert "needs a person" not in rows["ada"]["problems"] + rows["bob"]["problems"]
    assert "Très bien" in (out / "ada.html").read_text()

    hand_in(deltahat, master, {"ada": [EVEN, ONE, "STUB Another reason."]})
    rows = grade(deltahat, master, folder)
    assert rows["ada"]["total"] == "7.5" and "has changed since it was marked" in rows["ada"]["problems"]

    typed = (out / "by-hand.csv").read_text().replace("2,5", "25")
    put(out, {"by-hand.csv": typed})
    done = run(deltahat, "grade", master, folder, "-o", out)
    assert done.returncode == 1 and "row 2: `25` is not a mark for `Q3`" in done.stderr
    assert (out / "by-hand.csv").read_text() == typed


def test_stored_answer_cells_and_marks_still_count(deltahat, tmp_path):
    stored = shutil.copytree(ROOT / "kernel/tests/stored/marking", tmp_path / "stored")
    put(stored, {"out/by-hand.csv": (stored / "by-hand.csv").read_bytes()})
    row = grade(deltahat, stored / "master.dh", stored / "in")["ada"]
    assert (row["Q1"], row["Q2"], row["problems"]) == ("2", "2.5", "")


def test_the_report_groups_equivalent_answers(deltahat, master):
    longer = "dfa M { start e; accept o; e -> o : 0; o -> f : 0; f -> o : 0; e -> e : 1; o -> o : 1; f -> f : 1 }"
    students = {"ada": [ODD, ONE], "bob": [longer, ONE], "cy": [EVEN.replace("; o -> o : 1", ""), ONE]}
    rows = grade(deltahat, master, hand_in(deltahat, master, students))
    assert rows["cy"]["Q1 check"] == "partly correct" and 2 < float(rows["cy"]["Q1"]) < 4
    assert "add a move from" in (master.parent / "out/cy.html").read_text()
    report = (master.parent / "out/class-report.html").read_text().replace("\xa0", " ")
    assert "ada; bob<" in report and "The commonest faults" in report and "No mark needs a person" in report


def nbgrader(make, source, **flags):
    return make(source, metadata={"nbgrader": {"grade": False, "solution": False, **flags}})


@pytest.mark.parametrize("extension", ["ipynb", "html"])
def test_a_worksheet_honours_nbgrader(deltahat, tmp_path, extension):
    master = write(
        tmp_path / "master.ipynb",
        SET_Q2,
        "Before = 1\n// BEGIN SOLUTION\nR = /0*1/ // SECRET\n// END SOLUTION\nAfter = 2\nanswer(Q2, R)",
        'assert "01" in R\n### BEGIN HIDDEN TESTS\nassert not "1000" in R // SECRET\n### END HIDDEN TESTS',
        "dfa Gapped {\n start p\n // BEGIN SOLUTION\n accept SECRET\n p -> SECRET : a\n // END SOLUTION\n}",
        nbgrader(v4.new_code_cell, '"SECRET"', solution=True),
        nbgrader(v4.new_markdown_cell, "SECRET", solution=True, grade=True),
        v4.new_markdown_cell("Task\n\n=== BEGIN MARK SCHEME ===\nSECRET\n=== END MARK SCHEME ===\n\nClosing"),
        v4.new_markdown_cell("Question\n\n### BEGIN SOLUTION\nSECRET\n### END SOLUTION\n\nSequel"),
    )
    sheet = tmp_path / f"sheet.{extension}"
    done = run(deltahat, "export", master, "-o", sheet, "--worksheet")
    assert (done.returncode, done.stderr) == (0, "")
    text = sheet.read_text()
    assert "SECRET" not in text and "BEGIN" not in text
    assert all(word in text for word in ["Before", "After", "assert", "Gapped", "Task", "Closing", "Sequel"])


def test_nbgraders_regions_in_a_script(deltahat, tmp_path):
    script = "// BEGIN SOLUTION\nA = 1\n\n// SECRET\n\nSECRET = 2\n// END SOLUTION\n\nAfter = 3\n"
    put(tmp_path, {"in.dh": script, "open.dh": "// BEGIN HIDDEN TESTS\nassert 1 == 1"})
    assert run(deltahat, "export", tmp_path / "in.dh", "-o", tmp_path / "a.md", "--worksheet").returncode == 0
    text = (tmp_path / "a.md").read_text()
    assert "After" in text and "SECRET" not in text
    done = run(deltahat, "export", tmp_path / "open.dh", "-o", tmp_path / "b.md", "--worksheet")
    assert done.returncode == 1 and "has no `END HIDDEN TESTS`" in done.stderr

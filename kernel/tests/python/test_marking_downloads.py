"""Marking what Moodle, Canvas, Gradescope and students really hand over."""

import json

import pytest
from submissions import EVEN, EVEN_JFF, EVEN_LANGUAGE, ODD_JFF, grade, put, read_csv, run, write, zipped

SET_Q1 = f"exercise q1 {{ marks 2; language {EVEN_LANGUAGE} }}"
SET_Q2A = f"exercise q02a {{ marks 2.5; language ~{EVEN_LANGUAGE} }}"
BOTH = {"q1.jff": EVEN_JFF, "Q2 a.jff": ODD_JFF}


@pytest.fixture
def master(tmp_path):
    return write(tmp_path / "homework.ipynb", SET_Q1, SET_Q2A)


def download(master, files):
    return put(master.parent, {"download.zip": zipped(files)}) / "download.zip"


def totals(rows, key="name"):
    return {row[key]: row["total"] for row in rows.values()}


def test_a_file_for_another_exercise_is_never_marked_for_the_only_one(deltahat, tmp_path):
    master = write(tmp_path / "master.ipynb", SET_Q1)
    files = {
        "ada/x_q1.jff": EVEN_JFF,
        "ada/x_q2.jff": ODD_JFF,
        "bob/x_q2.jff": EVEN_JFF,
        "cy/machine.jff": EVEN_JFF,
        "di/q1.jff": EVEN_JFF,
        "di/q1 (2).jff": ODD_JFF,
    }
    rows = grade(deltahat, master, put(tmp_path / "in", files))
    assert totals(rows) == {"ada": "2", "bob": "0", "cy": "2", "di": "2"}
    assert "x_q2.jff: its name matches no exercise" in rows["ada"]["problems"]
    assert "two files answer `q1`" in rows["di"]["problems"]
    assert [row["student"] for row in read_csv(tmp_path / "out/by-hand.csv")] == ["bob", "di"]


def test_loose_files_of_one_student_make_one_row(deltahat, master):
    files = {"ada_q1.jff": EVEN_JFF, "ada_Q02A.jff": ODD_JFF, "bob_q02_a.jff": ODD_JFF}
    rows = grade(deltahat, master, put(master.parent / "in", files))
    assert totals(rows, "student") == {"ada": "4.5", "bob_q02_a": "2.5"}


def test_students_with_numbers_for_names_are_not_taken_for_exercises(deltahat, master):
    files = {"p1.jff": EVEN_JFF, "p2.jff": EVEN_JFF, "1.dh": "answer(q1, /1/)", "2.dh": f"{EVEN}\nanswer(q1, M)"}
    rows = grade(deltahat, master, put(master.parent / "in", files), "--exercise", "q1")
    assert totals(rows, "student") == {"p1": "2", "p2": "2", "1": "0", "2": "2"}


def test_a_moodle_download(deltahat, master):
    files = {
        "Zoë Ng_11_assignsubmission_file_/x_q1.jff": EVEN_JFF,
        "Zoë Ng_11_assignsubmission_file_/x_q02_a.jff": ODD_JFF,
        "Zoë Ng_11_assignsubmission_onlinetext_/onlinetext.html": "<p>Hello</p>",
        "Zoë Ng_12_assignsubmission_file/work.zip": zipped({"hw\\q1.jff": EVEN_JFF, "__MACOSX/._q1.jff": "x"}),
        "=Al_13_assignsubmission_file_q1.jff": ODD_JFF,
        "=Al_13_assignsubmission_file_q2a.jff": ODD_JFF,
        "Bo_14_assignsubmission_file/photo.jpg": b"\xff\xd8",
    }
    rows = grade(deltahat, master, download(master, files))
    assert totals(rows, "id") == {"11": "4.5", "12": "2", "13": "2.5", "14": "0"}
    assert list(next(iter(rows.values())))[-3:] == ["problems", "name", "id"]
    sheet = read_csv(master.parent / "out/moodle.csv")
    assert {row["Identifier"]: (row["Full name"], row["Grade"]) for row in sheet} == {
        "Participant 11": ("Zoë Ng", "4.5"),
        "Participant 12": ("Zoë Ng", "2"),
        "Participant 13": ("'=Al", "2.5"),
        "Participant 14": ("Bo", ""),
    }
    assert "Last modified (grade)" in sheet[0]


def test_a_canvas_download(deltahat, master):
    files = {
        "ngzoe_101_9001_q1-1.jff": EVEN_JFF,
        "ngzoe_101_9002_q2a.jff": ODD_JFF,
        "ali_LATE_102_9003_mine.zip": zipped({"q1.jff": EVEN_JFF}),
    }
    rows = grade(deltahat, master, download(master, files), "--assignment", "Sheet 1")
    assert totals(rows) == {"ngzoe": "4.5", "ali": "2"}
    assert (master.parent / "out/canvas.csv").read_text(encoding="utf-8-sig").splitlines() == [
        "Student,ID,SIS User ID,SIS Login ID,Section,Sheet 1",
        "Points Possible,,,,,4.5",
        "ali,102,,,,2",
        "ngzoe,101,,,,4.5",
    ]


def test_a_gradescope_export(deltahat, master):
    people = (
        "---\nsubmission_7:\n  :submitters:\n  - :name: Zoë Ng\n    :sid: '0012'\n  - :name: Al\n    :sid: A3\n"
        "  :created_at: 2026-01-01 10:00:00.000000000 Z\n"
        "submission_8:\n  :submitters:\n  - :name: Bo\n    :sid:\n"
    )
    files = {f"assignment_1_export/submission_7/{name}": text for name, text in BOTH.items()}
    files["assignment_1_export/submission_8/q1.jff"] = EVEN_JFF
    files["assignment_1_export/submission_metadata.yml"] = people
    rows = grade(deltahat, master, download(master, files))
    assert [(row["name"], row["id"], row["total"]) for row in rows.values()] == [
        ("Zoë Ng; Al", "0012; A3", "4.5"),
        ("Bo", "", "2"),
    ]
    assert json.loads((master.parent / "out/gradescope/submission_8/results.json").read_text())["score"] == 2


def test_as_gradescopes_autograder(deltahat, master):
    put(master.parent / "submission", {"q1.jff": ODD_JFF, "second.dh": "answer(q02a, /1*0(1+01*0)*/)"})
    put(master.parent, {"submission_metadata.json": json.dumps({"users": [{"name": "Al", "id": 5}]})})
    assert totals(grade(deltahat, master, master.parent / "submission")) == {"Al": "2.5"}
    results = json.loads((master.parent / "out/results.json").read_text())
    assert [(test["name"], test["score"], test["max_score"]) for test in results["tests"]] == [
        ("q1", 0, 2),
        ("q02a", 2.5, 2.5),
    ]
    assert results["score"] == 2.5 and "should be the start state" in results["tests"][0]["output"]


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        (BOTH, {"download": "4.5"}),
        ({"hw/q1/dfa.jff": EVEN_JFF, "hw/q2a/dfa.jff": ODD_JFF, "hw/notes.pdf": "%PDF"}, {"download": "4.5"}),
        ({"in/ada/q1.jff": EVEN_JFF, "in/bob.zip": zipped(BOTH)}, {"ada": "2", "bob": "4.5"}),
        ({"ada.dh": f"{EVEN}\nanswer(q1, M)", "bob.dh": "1"}, {"ada": "2", "bob": "0"}),
    ],
)
def test_a_plain_archive_is_a_student_or_a_class(deltahat, master, files, expected):
    assert totals(grade(deltahat, master, download(master, files))) == expected


def test_a_bad_archive_is_refused_by_name_and_costs_nobody_else(deltahat, master):
    deep = zipped(BOTH)
    for _ in range(4):
        deep = zipped({"inner.zip": deep})
    outside = master.parent / "escaped.jff"
    files = {
        "ada.zip": zipped({**BOTH, "../../escaped.jff": EVEN_JFF, str(outside): EVEN_JFF}),
        "big.zip": zipped({"zeros.txt": bytes(201_000_000)}),
        "deep.zip": deep,
        "cut.zip": zipped(BOTH)[:100],
    }
    rows = grade(deltahat, master, put(master.parent / "in", files))
    assert totals(rows) == {"ada": "4.5", "big": "0", "deep": "0", "cut": "0"}
    assert "../../escaped.jff is refused" in rows["ada"]["problems"]
    assert not list(master.parent.parent.rglob("escaped.jff"))
    assert "big.zip is refused: it unpacks to more than 200 MB" in rows["big"]["problems"]
    assert "inner.zip is refused: it is too deep" in rows["deep"]["problems"]
    assert {row["student"] for row in read_csv(master.parent / "out/by-hand.csv")} == {"big", "deep", "cut"}
    done = run(deltahat, "grade", master, master.parent / "in/cut.zip", "-o", master.parent / "out")
    assert done.returncode == 1 and "cut.zip: it cannot be unpacked" in done.stderr


def test_a_jflap_label_that_was_probably_meant_otherwise_goes_to_a_person(deltahat, tmp_path):
    master = write(tmp_path / "master.ipynb", "exercise q1 { language /(0+1)*/ }")
    commas = (
        '<structure><type>fa</type><automaton><state id="0"><initial/><final/></state>'
        "<transition><from>0</from><to>0</to><read>0,1</read></transition></automaton></structure>"
    )
    rows = grade(deltahat, master, put(tmp_path / "in", {"ada.jff": commas}))
    assert rows["ada"]["total"] == "0" and "probably meant, would earn 1 mark" in rows["ada"]["problems"]

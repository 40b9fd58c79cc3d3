"""Solved exercises and worksheets as handouts."""

import json
import re

import pytest
from driver import EVEN
from handouts import EXERCISE, code, deltahat_in, export, write_notebook
from nbformat.v4 import new_markdown_cell

PARTS = r"""exercise Q1 {
  title Words over $\Sigma$
  part a
    marks 2.5
    ask Give an expression for the words of odd length.
    language /a(aa)*/
    hidden
  part b
    marks 4
    space 7
    ask Is it *finite*?
    solution No, by Dirichlet.
}"""


def handout(tmp_path, *cells, options=(), kind="md"):
    """The text of the export, and its warnings."""
    write_notebook(tmp_path / "in.ipynb", *(code(cell) if isinstance(cell, str) else cell for cell in cells))
    done = deltahat_in(tmp_path, "export", "in.ipynb", "-o", f"out.{kind}", "--execute", *options)
    assert done.returncode == 0, done.stderr
    return (tmp_path / f"out.{kind}").read_text(), done.stderr


@pytest.mark.parametrize("kind", ["md", "html", "tex"])
def test_a_solved_exercise_is_its_question_and_its_answer(tmp_path, kind):
    solution = "// solution\n// Count to two.\ndfa M { start p; accept q; p -> q : a; q -> p : a }\nanswer(Odd, M)"
    text, warnings = handout(tmp_path, EXERCISE, solution, kind=kind)
    assert "Solution." in text and "Count to two." in text and not warnings
    assert "Correct" not in text and "answer(" not in text and "// solution" not in text


@pytest.mark.parametrize("options", [(), ("--hide-source",)])
@pytest.mark.parametrize(
    ("goal", "solution", "shown"),
    [
        ("value 12", "answer(E, 5 + 7)", "The answer is 12."),
        ("value true", "assert answer(E, true)", "The answer is true."),
        ("value 6", "A = 2\nB = A * 3\nanswer(E, B)", "The answer is 6."),
        ("language /a*/; hidden", "dfa M { start only; accept only; only -> only : a };\nanswer(E, M)", "only"),
    ],
)
def test_an_answer_that_no_output_shows_is_not_lost(tmp_path, options, goal, solution, shown):
    text, _ = handout(tmp_path, f"exercise E {{ {goal} }}", solution, options=options)
    assert shown in text and "Correct" not in text
    stored = export(tmp_path / "in.ipynb", "in.ipynb", "--execute")
    assert export(stored, "out.md", *options).read_text() == text


def test_an_answer_is_shown_once(tmp_path):
    text, _ = handout(tmp_path, EXERCISE, "explain M = minimize(/a(aa)*/)", "answer(Odd, M)")
    without, _ = handout(tmp_path, EXERCISE, "// solution\nexplain M = minimize(/a(aa)*/)")
    assert text == without


def test_source_stays_where_the_output_needs_it(tmp_path):
    text, _ = handout(tmp_path, EXERCISE, '// solution\nR = /a(aa)*/\n"aaa" in R\nanswer(Odd, R)')
    assert '"aaa" in R' in text and "answer(" not in text and "// solution" not in text
    text, _ = handout(tmp_path, EXERCISE, "// solution\nStep = /a(aa)*/\nexplain minimize(Step)")
    assert "Step = /a(aa)*/" in text and "explain" not in text


def test_only_a_wrong_model_answer_is_warned_of(tmp_path):
    text, warnings = handout(tmp_path, EXERCISE, "// solution\nanswer(Odd, /a*/)")
    assert "Not correct." in text and re.search(r"cell 2: .*model answer to `Odd`.*wrongly accepts", warnings)
    wrong = "answer(Odd, /a*/)"
    text, warnings = handout(tmp_path, EXERCISE, wrong, "// solution\nanswer(Odd, /a(aa)*/)", wrong)
    assert text.count("Not correct.") == 2 and not warnings


def test_remarks_go_and_limits_stay(tmp_path):
    cells = [
        'tm T { start p; accept f; p -> f : a / a, R }\nsave(T, "t.dh")',
        "{a*}",
        "grammar G { S -> aS | a };\nis_ambiguous(grammar { S -> aSa | bSb | ε }, upto=4)",
        "exercise E { given G; language G }",
        "// solution\ndfa M { start p; accept q; p -> q : a; q -> q : a; alphabet a, b }\nanswer(E, M)",
    ]
    text, warnings = handout(tmp_path, *cells, options=["--hide-source"])
    assert not any(remark in text for remark in ["is a guess", "Saved", "read as one word", "Type 3", "partial"])
    assert "cell 2" in warnings and "read as one word" in warnings
    assert "The blank is" in text and "up to length 4" in text


def test_each_part_has_its_solution(tmp_path):
    text, _ = handout(tmp_path, PARTS, "answer(Q1a, /(aa)*a/)")
    assert "Words over Σ (6.5 marks)" in text and "**Solution (a).**" in text and "Dirichlet" in text


def test_a_worksheet_has_a_name_line_a_total_and_room(tmp_path):
    cells = [new_markdown_cell("# Sheet\n\n## Questions"), PARTS, "answer(Q1a, /(aa)*a/)", EXERCISE]
    page, _ = handout(tmp_path, *cells, options=["--worksheet"], kind="html")
    assert "Name:" in page and "Total: 7.5 marks" in page and "<nav" not in page and "Dirichlet" not in page
    assert re.findall(r"class='answer-space' style='height:(\d+)cm", page) == ["4", "7", "2"]
    tex, _ = handout(tmp_path, *cells, options=["--worksheet"], kind="tex")
    assert r"\dhname{7.5 marks}" in tex and r"\dhspace{7}" in tex and r"\tableofcontents" not in tex
    assert "Name:" not in handout(tmp_path, *cells, kind="html")[0]


@pytest.mark.parametrize("kind", ["md", "html", "tex"])
def test_powers_in_prose_and_titles_have_no_caret(tmp_path, kind):
    prose = new_markdown_cell("# On a^(2^n)\n\nTake a^n b^(2n), but not `x^y`.")
    text, _ = handout(tmp_path, prose, "exercise E {\n title Not a^(2^n)\n value 1\n}", kind=kind)
    body = re.sub(r"<title>.*</title>|\\subsection\[.*?\]", "", text)
    assert len(re.findall(r"textasciicircum" if kind == "tex" else r"\^", body)) == 1


@pytest.mark.parametrize(("kind", "picture"), [("md", "!["), ("html", "<img"), ("tex", r"\begin{tikzpicture}")])
def test_markdown_shows_values(tmp_path, kind, picture):
    prose = new_markdown_cell("It has {eval}`size(Even) + 700` states:\n\n{eval}`Even`\n\nType `` {eval}`x` ``.")
    later = new_markdown_cell("| Now |\n|---|\n| {eval}`Even` |")
    text, warnings = handout(tmp_path, EVEN + ";", prose, "Even = 4321", later, options=["--hide-source"], kind=kind)
    assert "702" in text and "4321" in text and text.count(picture) == 1 and text.count("eval") == 1 and not warnings
    stored = export(tmp_path / "in.ipynb", "in.ipynb", "--execute")
    number, machine = json.loads(stored.read_text())["cells"][1]["metadata"]["user_expressions"]
    assert number["expression"] == "size(Even) + 700" and number["result"]["data"]["text/plain"] == "702"
    assert machine["result"]["status"] == "ok" and "image/svg+xml" in machine["result"]["data"]
    assert export(stored, f"out.{kind}", "--hide-source").read_text() == text


def test_a_value_that_is_missing_or_secret_is_warned_of(tmp_path):
    cells = [EXERCISE, "// solution\nSecret = 4321", new_markdown_cell("# Next\n\nIt is {eval}`Secret`.")]
    assert "4321" in handout(tmp_path, *cells, options=["--hide-source"])[0]
    done = deltahat_in(tmp_path, "export", "in.ipynb", "-o", "out.md")
    assert "has no stored value" in done.stderr
    stored = export(tmp_path / "in.ipynb", "in.ipynb", "--execute")
    assert "4321" not in export(stored, "sheet.ipynb", "--worksheet").read_text()
    text, warnings = handout(tmp_path, *cells, options=["--worksheet"])
    assert "4321" not in text and "cell 3: {eval}`Secret` has no value" in warnings

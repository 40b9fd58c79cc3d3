"""What `deltahat export` includes, and how it fails."""

import json
import re

import nbformat
import pytest
from driver import EVEN, execute_notebook
from handouts import code, deltahat_in, export, lecture, run, write_notebook
from nbformat.v4 import new_markdown_cell, new_output

TEXT_FORMATS = ["html", "tex", "md"]


def test_stored_outputs_are_what_the_kernel_sends(tmp_path):
    source = lecture(tmp_path / "in.ipynb")
    stored = export(source, "out.ipynb", "--execute")
    notebook = nbformat.read(stored, 4)
    nbformat.validate(notebook)
    sent = execute_notebook(source)
    assert [cell.get("outputs") for cell in notebook.cells] == [cell.get("outputs") for cell in sent.cells]
    first = stored.read_text()
    assert first == nbformat.writes(notebook) + "\n", "saving it in Jupyter would change it"
    assert export(stored, "out.ipynb", "--execute").read_text() == first


@pytest.mark.parametrize("kind", TEXT_FORMATS)
def test_stored_outputs_export_as_fresh_ones_do(tmp_path, kind):
    source = lecture(tmp_path / "in.ipynb")
    fresh = export(source, f"out.{kind}", "--execute").read_text()
    assert "Accepted" in fresh
    assert export(export(source, "in.ipynb", "--execute"), f"out.{kind}").read_text() == fresh


@pytest.mark.parametrize("kind", TEXT_FORMATS)
def test_tags_and_hidden_source(tmp_path, kind):
    cells = [
        code("A = 1000 + 1; A", "remove-cell"),
        code("A + 2000", "remove-input"),
        code("A + 4000", "remove_output"),
    ]
    source = write_notebook(tmp_path / "in.ipynb", *cells, code("A + 6000"))

    def shown(*options):
        text = export(source, f"out.{kind}", "--execute", *options).read_text()
        return set(re.findall(r"\b[1-7]00[01]\b", text))

    assert shown() == {"3001", "4000", "6000", "7001"}
    assert shown("--hide-source") == {"3001", "7001"}


@pytest.mark.parametrize("kind", [*TEXT_FORMATS, "ipynb"])
def test_a_worksheet_has_the_question_and_no_solution(tmp_path, kind):
    solved = export(lecture(tmp_path / "in.ipynb"), "in.ipynb", "--execute")
    sheet = export(solved, f"sheet.{kind}", "--worksheet").read_text()
    assert "An odd length" in sheet and "Secret" not in sheet and "Secret" in solved.read_text()


def test_a_worksheet_cannot_replace_its_master(tmp_path):
    before = lecture(tmp_path / "in.ipynb").read_text()
    assert deltahat_in(tmp_path, "export", "in.ipynb", "-o", "./in.ipynb", "--worksheet").returncode == 1
    assert (tmp_path / "in.ipynb").read_text() == before


@pytest.mark.parametrize("kind", [*TEXT_FORMATS, "pdf", "ipynb"])
def test_a_failure_names_the_cell_and_writes_nothing(tmp_path, kind):
    write_notebook(tmp_path / "in.ipynb", new_markdown_cell("Hello"), code(EVEN), code("minimise_it(Even)"))
    (tmp_path / f"out.{kind}").write_text("earlier")
    done = deltahat_in(tmp_path, "export", "in.ipynb", "-o", f"out.{kind}", "--execute")
    assert done.returncode == 1 and "in.ipynb, cell 3" in done.stderr and "minimise_it" in done.stderr
    assert (tmp_path / f"out.{kind}").read_text() == "earlier"
    assert len(list(tmp_path.iterdir())) == 2


def test_an_expected_error_is_shown(tmp_path):
    source = write_notebook(tmp_path / "in.ipynb", code("Nowhere", "raises-exception"), code("6 * 7"))
    nbformat.validate(nbformat.read(export(source, "out.ipynb", "--execute"), 4))
    text = export(source, "out.md", "--execute").read_text()
    assert "`Nowhere` is not defined" in text and "42" in text and "\x1b" not in text


def test_rust_cells_and_cells_that_need_them_keep_their_outputs(tmp_path):
    def ran(source, text):
        return code(source, execution_count=9, outputs=[new_output("stream", text=text)])

    source = write_notebook(tmp_path / "in.ipynb", ran("%%rust\nbind()", "one"), ran("Bound", "two"), ran("3", "old"))
    done = deltahat_in(tmp_path, "export", source, "-o", "out.md", "--execute")
    text = (tmp_path / "out.md").read_text()
    assert "one" in text and "two" in text and "old" not in text and "cell 2" in done.stderr


def test_an_old_notebook_of_another_kernel(tmp_path):
    outputs = [
        {"output_type": "stream", "name": "stdout", "text": ["pri", "nted\n"]},
        {"output_type": "error", "ename": "E", "evalue": "v", "traceback": ["\x1b[31mZeroDivision\x1b[0m"]},
        {"output_type": "display_data", "metadata": {}, "data": {"text/html": "<b>bold</b><script>run()</script>"}},
        {"output_type": "display_data", "data": {"application/vnd.deltahat.doc.v1": "AAAA", "text/plain": "spare"}},
    ]
    cells = [{"cell_type": "code", "source": "1/0", "outputs": outputs}, {"cell_type": "code", "source": ["x"]}]
    old = {"nbformat": 4, "nbformat_minor": 0, "metadata": {"kernelspec": {"name": "python3"}}, "cells": cells}
    (tmp_path / "old.ipynb").write_text(json.dumps(old))
    page = export(tmp_path / "old.ipynb", "out.html").read_text()
    assert all(text in page for text in ["printed", ">ZeroDivision<", "<b>bold</b>", "spare"]) and "<script" not in page
    assert "`python3` kernel" in deltahat_in(tmp_path, "export", "old.ipynb", "-o", "out.html", "--execute").stderr


@pytest.mark.parametrize(
    ("content", "output", "message"),
    [
        ("{", "out.html", "not a Jupyter notebook"),
        ('{"nbformat": 3, "worksheets": []}', "out.html", "nbformat 3"),
        ('{"cells": [{"cell_type": "code", "source": 1}]}', "out.html", "cell 1"),
        ('{"cells": []}', "out.docx", ".html, .pdf, .tex, .md or .ipynb"),
    ],
)
def test_bad_input_gets_a_message(tmp_path, content, output, message):
    (tmp_path / "in.ipynb").write_text(content)
    done = deltahat_in(tmp_path, "export", "in.ipynb", "-o", output)
    assert done.returncode == 1 and message in done.stderr


def test_missing_outputs_and_pictures_are_reported(tmp_path):
    (tmp_path / "private.txt").write_text("not for a handout")
    write_notebook(tmp_path / "in.ipynb", new_markdown_cell("![a](private.txt) ![b](attachment:gone.png)"), code("1"))
    done = deltahat_in(tmp_path, "export", "in.ipynb", "-o", "out.html")
    assert done.returncode == 0 and all(word in done.stderr for word in ["--execute", "private.txt", "gone.png"])
    assert "base64" not in (tmp_path / "out.html").read_text()


def test_markdown_links_to_its_pictures(tmp_path):
    text = export(lecture(tmp_path / "in.ipynb"), "my notes.md", "--execute").read_text()
    links = re.findall(r"!\[.*\]\((.*)\)", text)
    assert sorted(tmp_path / link for link in links) == sorted((tmp_path / "my-notes_files").iterdir())
    assert {link.rsplit(".")[-1] for link in links} == {"png", "svg"}
    assert "### Exercise 1: An odd length" in text and "$\\{a^n \\mid n \\ge 0\\}$" in text


def test_a_cell_can_export_its_own_notebook(tmp_path):
    call = 'export("self.ipynb", "self.md", execute=true, hide_source=true, title="Mine")'
    write_notebook(tmp_path / "self.ipynb", code("6 * 7"), code(call))
    assert "Wrote self.md" in run(tmp_path, call)
    assert (tmp_path / "self.md").read_text() == "# Mine\n\n42\n"


def test_a_new_export_leaves_no_picture_of_the_old_one(tmp_path):
    source = write_notebook(tmp_path / "in.ipynb", code("// solution\n" + EVEN))
    export(source, "out.md", "--execute")
    (tmp_path / "out_files" / "mine.svg").write_text("")
    export(lecture(tmp_path / "other.ipynb"), "out.tex")
    export(source, "out.md", "--worksheet")
    assert sorted(path.name for path in (tmp_path / "out_files").iterdir()) == ["mine.svg", "picture-1.png"]


def test_decomposed_accents_reach_latex_composed(tmp_path):
    def tex(name):
        source = write_notebook(tmp_path / "in.ipynb", new_markdown_cell(f"## {name}\n\n`{name}`"), code(f"// {name}"))
        return export(source, "out.tex").read_text()

    assert tex("e\u0301") == tex("\u00e9")


def test_a_written_notebook_names_its_language_as_the_kernel_does(tmp_path):
    (tmp_path / "in.dh").write_text("1 + 1")
    written = export(tmp_path / "in.dh", "out.ipynb")
    language = nbformat.read(written, 4).metadata.language_info
    assert language == execute_notebook(write_notebook(tmp_path / "bare.ipynb", code("1"))).metadata.language_info


def test_numbers_that_json_lacks_are_read_and_kept(tmp_path):
    values = {"odd": [float("nan"), float("inf"), float("-inf")], "words": 'NaN \\" Infinity'}
    cell = {"cell_type": "markdown", "metadata": values, "source": "NaN stays"}
    (tmp_path / "in.ipynb").write_text(json.dumps({"nbformat": 4, "metadata": {}, "cells": [cell]}))
    assert "NaN stays" in export(tmp_path / "in.ipynb", "out.md").read_text()
    kept = json.loads(export(tmp_path / "in.ipynb", "out.ipynb").read_text())["cells"][0]["metadata"]
    assert json.dumps(kept) == json.dumps(values)

"""Names that mean something in HTML, DOT or TeX stay text in every file."""

import re
import xml.etree.ElementTree as ET

from handouts import AWKWARD_NAMES, awkward_machine, code, compile_latex, export, pdf_pages, run, write_notebook
from nbconvert.filters import markdown2html
from nbformat.v4 import new_markdown_cell
from PIL import Image


def test_names_stay_text_in_markdown(tmp_path):
    source = write_notebook(tmp_path / "in.ipynb", code(awkward_machine()), new_markdown_cell("<script>x</script>"))
    html = markdown2html(export(source, "out.md", "--execute", "--hide-source").read_text())
    assert "<script" not in html and html.count("<tr>") == len(AWKWARD_NAMES) + 1


def test_names_stay_text_in_latex(tmp_path):
    (tmp_path / "private.tex").write_text("LEAKED")
    prose = "# \\input{private}\n\n\\input{private} $\\input{private}$ `\\input{private}` 文\n\n    \\end{dhcode}"
    source = write_notebook(tmp_path / "in.ipynb", new_markdown_cell(prose), code(awkward_machine()))
    text = "".join(pdf_pages(compile_latex(export(source, "out.tex", "--execute"))))
    assert "LEAKED" not in text and text.count("\\input{private}") == 4
    assert all(name in text for name in AWKWARD_NAMES)


def test_names_stay_text_in_every_file(tmp_path):
    run(tmp_path, awkward_machine() + "".join(f'\nsave(Awkward, "f.{kind}")' for kind in ["svg", "dot", "tex", "png"]))
    drawn = ET.parse(tmp_path / "f.svg").iterfind(".//{*}text")
    assert set(AWKWARD_NAMES) <= {"".join(text.itertext()) for text in drawn}
    quoted = re.findall(r'label="((?:[^"\\]|\\.)*)"', (tmp_path / "f.dot").read_text())
    assert {re.sub(r"\\(.)", r"\1", label).replace("&amp;", "&") for label in quoted} == set(AWKWARD_NAMES)
    assert "\\input" in pdf_pages(compile_latex(tmp_path / "f.tex"))[0]
    assert Image.open(tmp_path / "f.png").convert("L").getextrema() == (27, 255)

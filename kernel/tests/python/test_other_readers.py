"""Stored outputs where styles are stripped, and in other programs' LaTeX."""

import base64
import re
import shutil
import subprocess
import sys

import nbformat
import pytest
from handouts import code, compile_latex, export, pdf_pages, write_notebook

CELLS = [
    "dfa M { start even; accept even; even -> odd : a; odd -> even : a }",
    'trace(M, "aa")',
    "explain determinize(to_nfa(/a*b/))",
    "steps(minimize(M))",
    "{ a^(2^n) | n >= 0 }",
]


@pytest.fixture(scope="module")
def notebook(tmp_path_factory):
    source = write_notebook(tmp_path_factory.mktemp("readers") / "in.ipynb", *map(code, CELLS))
    return export(source, "ran.ipynb", "--execute")


def bundles(notebook):
    return [output.data for cell in nbformat.read(notebook, 4).cells for output in cell.outputs]


def test_equations_keep_their_lines_with_no_styles(page, notebook):
    html = "".join(bundle["text/html"] for bundle in bundles(notebook))
    html = re.sub(r"<(style|script)>.*?</\1>", "", html, flags=re.DOTALL)
    page.set_content(html)
    page.evaluate("document.querySelectorAll('[style]').forEach(part => part.removeAttribute('style'))")
    rows = page.locator(".dh-equations tr").evaluate_all(
        "rows => rows.map(row => [...row.children].map(part => part.getBoundingClientRect().top))"
    )
    assert len(rows) > 10 and all(len(set(tops)) == 1 for tops in rows)
    assert page.locator(".dh-heading b").count() > 3


def test_a_tower_of_powers_has_no_caret(notebook):
    tower = bundles(notebook)[-1]
    assert "^" not in tower["text/html"] and "<sup><sup><i>n</i></sup></sup>" in tower["text/html"]
    assert "^{2{}^{n}}" in tower["text/latex"]


def test_every_diagram_has_a_form_for_tex(notebook, tmp_path):
    for bundle in bundles(notebook):
        if "<img" in bundle["text/html"]:
            assert "\\begin{tikzpicture}" in bundle["text/latex"]
        assert ("image/svg+xml" in bundle) == ("application/pdf" in bundle)
    picture = tmp_path / "machine.pdf"
    picture.write_bytes(base64.b64decode(bundles(notebook)[0]["application/pdf"]))
    assert {"even", "odd", "a"} == set(pdf_pages(picture)[0].split())


def test_nbconvert_makes_latex_that_compiles(notebook):
    has_package = subprocess.run(["kpsewhich", "tcolorbox.sty"], capture_output=True).returncode == 0
    if not (shutil.which("pandoc") and has_package):
        pytest.skip("nbconvert's LaTeX needs pandoc and the extra packages of TeX Live")
    subprocess.run([sys.executable, "-m", "nbconvert", "--to", "latex", notebook], check=True, capture_output=True)
    text = "".join(pdf_pages(compile_latex(notebook.with_suffix(".tex"))))
    assert "Subset construction" in text and "[Diagram" not in text

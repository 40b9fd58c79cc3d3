"""PDF from the browser, and LaTeX through pdflatex."""

import re
import subprocess

import pytest
from driver import EVEN, ROOT
from handouts import (
    code,
    compile_latex,
    deltahat_in,
    export,
    lecture,
    pdf_pages,
    write_notebook,
)
from PIL import Image, ImageOps


@pytest.fixture
def chapters(tmp_path):
    return lecture(tmp_path / "02-first.ipynb", "Parity"), lecture(tmp_path / "05-second.ipynb", "Again")


def test_a_booklet_has_numbered_pages_that_its_contents_point_to(chapters):
    booklet = export(chapters[0], "book.pdf", chapters[1], "--execute", "--title", "The course")
    pages = pdf_pages(booklet)
    assert "The course" in pages[0] and not any("Play" in page for page in pages)
    assert [page.split()[-1] for page in pages] == [str(number + 1) for number in range(len(pages))]
    for entry in ["Parity", "Again", "Exercise 2.1", "Exercise 5.1"]:
        number = int(re.search(rf"{entry}.*?\s\s+(\d+)", pages[0])[1])
        assert entry in pages[number - 1]
    subprocess.run(["pdftoppm", "-r", "40", "-gray", "-png", booklet, booklet.with_suffix("")], check=True)
    for picture in booklet.parent.glob("book-*.png"):
        image = ImageOps.invert(Image.open(picture).convert("L"))
        left, top, right, _ = image.getbbox()
        assert left > 20 and top > 20 and right < image.width - 20, "ink in the margin"


def test_no_diagram_is_cut_by_a_page_break(tmp_path):
    cells = [
        code("dfa M { start top; top -> mid : a; mid -> low : a };"),
        *[code("draw(M, direction=down)") for _ in range(9)],
    ]
    pages = pdf_pages(export(write_notebook(tmp_path / "in.ipynb", *cells), "out.pdf", "--execute", "--hide-source"))
    assert len(pages) > 1 and sum(page.count("top") for page in pages) == 9
    assert all(page.count("top") == page.count("low") for page in pages)


def test_without_a_browser_the_html_is_left(tmp_path):
    write_notebook(tmp_path / "in.ipynb", code(EVEN))
    (tmp_path / "out.pdf").write_text("earlier")
    done = deltahat_in(tmp_path, "export", "in.ipynb", "-o", "out.pdf", "--execute", DELTAHAT_BROWSER="./absent")
    assert done.returncode == 1 and "no browser" in done.stderr and "out.html" in done.stderr
    assert "dh-diagram" in (tmp_path / "out.html").read_text() and (tmp_path / "out.pdf").read_text() == "earlier"


def test_latex_compiles_with_editable_diagrams(chapters):
    tex = export(chapters[0], "book.tex", chapters[1], "--execute")
    assert re.search(r"\\node\[state, accepting, initial\] \(n0\).*\$e\$", tex.read_text())
    assert re.search(r"\\draw\[->\] \(n0\) to\[bend left=\d+\] node .* \(n1\);", tex.read_text())
    text = "".join(pdf_pages(compile_latex(tex)))
    assert all(words in text for words in ["5. Again", "Exercise 2.1", "5% of it & a <noun>.", "Accepted"])


def test_the_whole_course_compiles_as_latex(tmp_path):
    done = deltahat_in(tmp_path, "export", *sorted(ROOT.glob("notebooks/*.ipynb")), "-o", "course.tex")
    assert done.returncode == 0 and "not understood" not in done.stderr, done.stderr
    assert "Missing character" not in compile_latex(tmp_path / "course.tex").with_suffix(".log").read_text("latin-1")

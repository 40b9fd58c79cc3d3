"""PDF from the browser, and LaTeX through pdflatex."""

import re
import shutil
import subprocess
import sys

import pytest
from conftest import MAC_CHROME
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
from nbformat.v4 import new_markdown_cell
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


def script(path, body):
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return str(path)


def test_a_booklet_is_printed_once(chapters, tmp_path):
    browser = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome", MAC_CHROME])))
    counting = script(tmp_path / "browser", f'echo >> "{tmp_path}/runs"; exec "{browser}" "$@"')
    done = deltahat_in(tmp_path, "export", *chapters, "-o", "book.pdf", "--execute", DELTAHAT_BROWSER=counting)
    assert done.returncode == 0 and (tmp_path / "runs").read_text() == "\n"
    read = subprocess.run(["pdftotext", tmp_path / "book.pdf", "-"], capture_output=True, text=True)
    assert not read.stderr, "the file is damaged"


def test_a_few_lines_do_not_get_a_page_of_their_own(tmp_path):
    source = write_notebook(tmp_path / "in.ipynb", new_markdown_cell("A line.\n\n" * 40))
    assert len(pdf_pages(export(source, "out.pdf"))) == 1


def test_a_failure_gives_its_cause_and_not_the_last_line_of_the_log(tmp_path):
    log = [
        "[1:1:0101/1.0:ERROR:dbus/bus.cc:408] Failed to connect to the bus",
        "[1:1:0101/1.0:ERROR:chrome/browser/process_singleton_posix.cc:340] Failed to create the lock",
        "[1:1:0101/1.0:ERROR:chrome/app/chrome_main_delegate.cc:520] Aborting now",
        "[1:1:0101/1.0:WARNING:content/zygote.cc:1] Socket closed",
    ]
    browser = script(tmp_path / "browser", "\n".join(f"echo '{line}' >&2" for line in log))
    write_notebook(tmp_path / "in.ipynb", code("1"))
    done = deltahat_in(tmp_path, "export", "in.ipynb", "-o", "out.pdf", DELTAHAT_BROWSER=browser)
    assert done.returncode == 1 and "could not print: Failed to create the lock." in done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="it replaces a function of the C library")
def test_a_folder_without_symbolic_links(tmp_path):
    """As on a USB stick, which a test cannot mount."""
    (tmp_path / "stick.c").write_text(
        "#include <errno.h>\n#include <fcntl.h>\n#include <string.h>\n#include <unistd.h>\n"
        "int symlink(const char *to, const char *at) {\n"
        '  if (strstr(at, "/stick/")) { errno = EPERM; return -1; }\n'
        "  return symlinkat(to, AT_FDCWD, at);\n}\n"
    )
    subprocess.run(["cc", "-shared", "-fPIC", "-o", "stick.so", "stick.c"], cwd=tmp_path, check=True)
    write_notebook(tmp_path / "in.ipynb", new_markdown_cell("Printed"))
    (tmp_path / "stick").mkdir()
    done = deltahat_in(tmp_path, "export", "in.ipynb", "-o", "stick/out.pdf", LD_PRELOAD=str(tmp_path / "stick.so"))
    assert done.returncode == 0, done.stderr
    assert [path.name for path in (tmp_path / "stick").iterdir()] == ["out.pdf"]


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

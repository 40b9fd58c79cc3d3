"""Where the pages of a handout break, in the browser's PDF and in LaTeX's."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest
from handouts import code, compile_latex, export, pdf_pages, write_notebook
from nbformat.v4 import new_markdown_cell
from PIL import Image, ImageOps

TUTORIAL = Path(__file__).parent / "samples" / "tutorial.dh"
pytestmark = pytest.mark.parametrize("kind", ["pdf", "tex"])


def printed(source: Path, kind: str, *options: object) -> Path:
    written = export(source, f"out.{kind}", *options, "--execute")
    return written if kind == "pdf" else compile_latex(written)


def lines_of(pdf: Path) -> list[list[str]]:
    """The lines of each page, without its number."""
    return [[line.strip() for line in page.splitlines() if line.strip()][:-1] for page in pdf_pages(pdf)]


def fills(pdf: Path) -> list[float]:
    """How far down each page the ink goes."""
    subprocess.run(["pdftoppm", "-r", "30", "-gray", "-png", pdf, pdf.parent / "page"], check=True)
    found = []
    for picture in sorted(pdf.parent.glob("page-*.png")):
        image = ImageOps.invert(Image.open(picture).convert("L"))
        ink = image.crop((0, 0, image.width, int(image.height * 0.94))).getbbox()
        found.append(ink[3] / image.height if ink else 0)
        picture.unlink()
    return found


def test_four_solved_exercises_fit_five_pages(tmp_path, kind):
    pdf = printed(Path(shutil.copy(TUTORIAL, tmp_path)), kind)
    text = "".join(pdf_pages(pdf))
    assert len(pdf_pages(pdf)) <= 5 and min(fills(pdf)) > 0.2
    assert text.count("Solution.") == 4 and "Accepted" in text
    assert not any(words in text for words in ["Correct", "Contents", "answer(", "^(", "Type 2"])


def test_each_question_of_a_worksheet_has_its_room_on_its_page(tmp_path, kind):
    pdf = printed(Path(shutil.copy(TUTORIAL, tmp_path)), kind, "--worksheet")
    pages = pdf_pages(pdf)
    assert re.search(r"Name:.*Total: 20 marks", pages[0]) and "Contents" not in pages[0]
    assert all(page.count("Exercise") == page.count("Required") > 0 for page in pages)
    assert all(lines[0].startswith("Exercise") for lines in lines_of(pdf)[1:])


def test_nothing_is_stranded_wherever_the_break_falls(tmp_path, kind):
    """Each chapter is two lines longer than the last, so the break moves through its ending."""
    table = "| Top | row |\n|---|---|\n" + "| inner | row |\n" * 9 + "| Foot | row |"
    chapters = []
    for lines in range(14, 42, 2):
        cells = [
            new_markdown_cell("# Chapter\n\n" + "A line of filling.\n\n" * lines),
            new_markdown_cell(f"### Heading\n\nIt introduces a table.\n\n{table}"),
            code('{"first" -> 1, "b" -> 2, "c" -> 3, "d" -> 4, "e" -> 5, "last" -> 6}\n"closing"', "remove-input"),
        ]
        chapters.append(write_notebook(tmp_path / f"{lines}.ipynb", *cells))
    pdf = printed(chapters[0], kind, *chapters[1:])
    assert len(pdf_pages(pdf)) > len(chapters) + 4 and min(fills(pdf)) > 0.2
    for lines in lines_of(pdf):
        page = "\n".join(lines)
        assert page.count("Heading") == page.count("introduces") == page.count("Top") == page.count("Foot")
        assert page.count("first") == page.count("last") == page.count("closing")

"""The whole course as one handout, from its stored outputs. PDF needs Chrome, Chromium or Edge."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import duration, median_of, print_table, process

NOTEBOOKS = sorted(str(path) for path in (Path(__file__).parents[1] / "notebooks").glob("[0-9]*.ipynb"))


def row(output: Path) -> list[str]:
    sample = median_of(lambda: process(["deltahat", "export", *NOTEBOOKS, "-o", str(output)]), 3)
    return [f"`{output.name}`", duration(sample.seconds), f"{output.stat().st_size / 1e6:.1f} MB"]


def rows() -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        for extension in ["html", "tex", "pdf"]:
            yield row(Path(folder) / f"course.{extension}")


def report() -> None:
    print_table(["The course as", "Time", "Size"], rows())

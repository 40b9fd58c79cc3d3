"""Notebooks to export, and the programs that read the results."""

import base64
import io
import os
import re
import subprocess
from pathlib import Path
from typing import Any

import nbformat
from driver import BINARY, EVEN, PATIENCE
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from PIL import Image

KERNEL = {"kernelspec": {"name": "deltahat", "display_name": "deltahat", "language": "deltahat"}}
EXERCISE = "exercise Odd {\n title An odd length\n language /a(aa)*/\n}"
AWKWARD_NAMES = ["<script>alert(1)</script>", '"];', "\\input", "$&%#_^~{", "]]>"]


def awkward_machine() -> str:
    """A chain whose states and symbols mean something in HTML, DOT or TeX."""
    names = ["'" + name.replace("\\", "\\\\") + "'" for name in AWKWARD_NAMES]
    moves = [f"{here} -> {there} : {there}" for here, there in zip(names, names[1:], strict=False)]
    return "\n".join([f"dfa Awkward {{ start {names[0]}; accept {names[-1]}", *moves, "}"])


def code(source: str, *tags: str, **fields: Any) -> Any:
    return new_code_cell(source, metadata={"tags": list(tags)}, **fields)


def write_notebook(path: Path, *cells: Any, **fields: Any) -> Path:
    nbformat.write(new_notebook(cells=list(cells), **{"metadata": KERNEL, **fields}), path)
    return path


def lecture(path: Path, title: str = "Parity") -> Path:
    picture = io.BytesIO()
    Image.new("RGB", (40, 30), "teal").save(picture, "PNG")
    attachments = {"swatch.png": {"image/png": base64.b64encode(picture.getvalue()).decode()}}
    prose = (
        f"# {title}\n\n## Counting\n\nThe set $\\{{a^n \\mid n \\ge 0\\}}$, 5% of it & a <noun>.\n\n"
        "$$\n\\hat\\delta(q, wa)\n= \\delta(\\hat\\delta(q, w), a)\n$$\n\n"
        "| State | Meaning |\n|---|---|\n| $e$ | **even** |\n\n1. One\n   - two\n\n![A swatch](attachment:swatch.png)"
    )
    return write_notebook(
        path,
        new_markdown_cell(prose, attachments=attachments),
        code(EVEN),
        code('trace(Even, "010")'),
        code("explain determinize(to_nfa(/(a+b)*ab/))"),
        code(EXERCISE),
        code("// solution\nSecret = /(aa)*a/\nanswer(Odd, Secret)"),
    )


def deltahat_in(folder: Path, *arguments: object, text: str = "", **settings: str) -> subprocess.CompletedProcess[str]:
    command = [str(BINARY), *map(str, arguments)]
    environment = {**os.environ, **settings}
    return subprocess.run(
        command, cwd=folder, env=environment, input=text, capture_output=True, text=True, timeout=5 * PATIENCE
    )


def export(source: Path, name: str, *more: object) -> Path:
    done = deltahat_in(source.parent, "export", source, *more, "-o", name)
    assert done.returncode == 0, done.stderr
    return source.parent / name


def run(folder: Path, cell: str, **settings: str) -> str:
    done = deltahat_in(folder, "run", "-", text=cell, **settings)
    assert done.returncode == 0, done.stderr
    return done.stdout


def compile_latex(path: Path) -> Path:
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", path.name]
    done = subprocess.run(command, cwd=path.parent, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    return path.with_suffix(".pdf")


def pdf_pages(path: Path) -> list[str]:
    """The text of each page."""
    return subprocess.check_output(["pdftotext", "-layout", path, "-"], text=True).split("\f")[:-1]


def embedded_svgs(html: str) -> list[str]:
    return [base64.b64decode(data).decode() for data in re.findall(r"data:image/svg\+xml;base64,([\w+/=]+)", html)]

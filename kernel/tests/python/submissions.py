"""Notebooks, JFLAP files and archives for the tests of marking."""

import csv
import io
import subprocess
import zipfile
from pathlib import Path

import nbformat
from nbformat import NotebookNode, v4

EVEN = "dfa M { start e; accept e; e -> o : 0; o -> e : 0; e -> e : 1; o -> o : 1 }"
EVEN_LANGUAGE = '{ w in {0,1}* | count(w, "0") % 2 == 0 }'
EVEN_JFF = """<structure><type>fa</type><automaton>
<state id="0"><initial/><final/></state><state id="1"/>
<transition><from>0</from><to>1</to><read>0</read></transition>
<transition><from>1</from><to>0</to><read>0</read></transition>
<transition><from>0</from><to>0</to><read>1</read></transition>
<transition><from>1</from><to>1</to><read>1</read></transition>
</automaton></structure>"""
ODD_JFF = EVEN_JFF.replace("<final/>", "").replace('<state id="1"/>', '<state id="1"><final/></state>')


def write(path: Path, *cells: str | NotebookNode) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    made = [v4.new_code_cell(cell) if isinstance(cell, str) else cell for cell in cells]
    nbformat.write(v4.new_notebook(cells=made, metadata={"draft": "SECRET"}), path)
    return path


def put(folder: Path, files: dict[str, str | bytes]) -> Path:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def zipped(files: dict[str, str | bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL)


def read_csv(path: Path) -> list[dict[str, str]]:
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def grade(deltahat: Path, master: Path, *arguments: str | Path) -> dict[str, dict[str, str]]:
    """The rows of the table of marks, which is written in `out` beside the master."""
    out = master.parent / "out"
    done = run(deltahat, "grade", master, *arguments, "-o", out)
    assert done.returncode == 0, done.stderr
    return {row["student"]: row for row in read_csv(out / "marks.csv")}

"""Every notebook of the course runs from top to bottom."""

import shutil

import nbformat
import pytest
from driver import COMPANION, ROOT, execute_notebook, has_rust_cells

COURSE = ROOT / "notebooks"
NOTEBOOKS = [
    str(path.relative_to(COURSE)) for path in sorted(COURSE.rglob("*.ipynb")) if ".ipynb_checkpoints" not in path.parts
]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_notebook_runs(name, tmp_path):
    # In a copy, since cells may save files.
    path = shutil.copytree(COURSE, tmp_path / "course") / name
    if has_rust_cells(nbformat.read(path, as_version=4)) and not COMPANION.exists():
        pytest.skip("./test.sh builds the companion for Rust cells")
    cells = [cell for cell in execute_notebook(path).cells if cell.cell_type == "code"]
    outputs = [output for cell in cells for output in cell.outputs]
    assert outputs or not cells
    for output in outputs:
        assert "internal error" not in output.get("evalue", "")
        assert "data" not in output or not output.data["text/plain"].startswith("Working for")

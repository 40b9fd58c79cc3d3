"""JupyterLab and Notebook 7 in a real browser."""

import json
import os
import secrets
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from driver import EVEN, PATIENCE, execute_notebook, wait_until
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect

expect.set_options(timeout=PATIENCE * 1000)
KERNEL = {"kernelspec": {"name": "deltahat", "display_name": "deltahat", "language": "deltahat"}}
TRACE = 'trace(Even, "010")'


def write_notebook(path, *cells):
    nbformat.write(new_notebook(cells=[new_code_cell(cell) for cell in cells], metadata=KERNEL), path)
    return path


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Holds saved.ipynb, whose outputs this server never signed."""
    path = write_notebook(tmp_path_factory.mktemp("lab") / "saved.ipynb", EVEN, TRACE)
    nbformat.write(execute_notebook(path), path)
    return path.parent


@pytest.fixture(scope="module")
def address(folder):
    token = secrets.token_hex()
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0"]
    offline = [
        "--LabApp.news_url=",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    with subprocess.Popen([*command, *offline], cwd=folder, env={**os.environ, "JUPYTER_TOKEN": token}) as server:
        try:
            record = Path(os.environ["JUPYTER_RUNTIME_DIR"], f"jpserver-{server.pid}.json")
            wait_until(lambda: record.exists() and record.read_text().endswith("}"))
            port = json.loads(record.read_text())["port"]
            yield lambda path: f"http://127.0.0.1:{port}/{path}?token={token}&reset"
        finally:
            server.terminate()


def open_notebook(page, url):
    page.goto(url)
    expect(page.locator(".jp-CodeCell .cm-content").first).to_be_visible()
    expect(page.get_by_text("deltahat | Idle")).to_be_visible()


def run_cell(page, index):
    cell = page.locator(".jp-CodeCell").nth(index)
    cell.locator(".cm-content").click()
    page.keyboard.press("Control+Enter")
    return cell


def expect_diagram(cell):
    diagram = cell.locator("img:visible, .dh-stepper svg:visible").first
    expect(diagram).to_be_visible()
    assert diagram.evaluate("async image => (await image.decode?.(), image.getBoundingClientRect().width)") > 100


def test_a_typed_machine_is_drawn_and_its_trace_steps(page, address, folder):
    write_notebook(folder / "typed.ipynb", "", TRACE)
    open_notebook(page, address("lab/tree/typed.ipynb"))
    page.locator(".jp-CodeCell .cm-content").first.fill(EVEN)
    expect_diagram(run_cell(page, 0))

    stepper = run_cell(page, 1).locator(".dh-stepper")
    position = stepper.locator(".dh-count")
    expect(position).to_be_visible()
    start = position.inner_text()
    stepper.get_by_label("Forward").click()
    expect(position).not_to_have_text(start)
    page.keyboard.press("ArrowLeft")
    expect(position).to_have_text(start)


def test_the_pumping_game_is_played_in_the_page(page, address, folder):
    write_notebook(folder / "game.ipynb", "pumping_game({ a^n b^n | n >= 0 }, n=3)")
    open_notebook(page, address("lab/tree/game.ipynb"))
    cell = run_cell(page, 0)
    for prompt, answer in [("Your word", "aaaaabbbbb"), ("Your i", "2")]:
        field = cell.locator(".jp-Stdin", has_text=prompt).locator("input")
        field.fill(answer)
        field.press("Enter")
    expect(cell.locator(".jp-OutputArea")).to_contain_text("You win")


def test_an_untrusted_notebook_shows_its_diagrams(page, address):
    open_notebook(page, address("lab/tree/saved.ipynb"))
    definition, trace = (page.locator(".jp-CodeCell").nth(index).locator(".jp-OutputArea") for index in (0, 1))
    expect_diagram(definition)
    expect_diagram(trace)
    expect(trace).to_contain_text("⊢", use_inner_text=True)
    assert trace.locator("script").count() == 0, "the notebook was trusted"


def test_tab_completes(page, address, folder):
    write_notebook(folder / "tab.ipynb", "")
    open_notebook(page, address("lab/tree/tab.ipynb"))
    editor = page.locator(".jp-CodeCell .cm-content")
    editor.click()
    page.keyboard.type("\\delta")
    page.keyboard.press("Tab")
    page.locator(".jp-Completer-item", has_text="δ").click()
    expect(editor).to_have_text("δ")


@pytest.mark.parametrize("application", ["lab/tree", "notebooks"])
def test_cells_are_highlighted(page, address, folder, application):
    code = 'dfa M { start p // note\n p -> p : a / b }\nexplain run(M, "w") == /a*/'
    name = f"colours-{application[0]}.ipynb"
    write_notebook(folder / name, code, "%%rust\nfn f() {} // note")
    page.goto(address(f"{application}/{name}"))
    cell, rust = (page.locator(".jp-CodeCell .cm-content").nth(index) for index in (0, 1))

    def colour(editor, text):
        token = editor.locator(".cm-line span").get_by_text(text, exact=True)
        return token.first.evaluate("token => getComputedStyle(token).color")

    keyword, comment = colour(cell, "dfa"), colour(cell, "// note")
    assert keyword == colour(cell, "start") == colour(cell, "explain") == colour(rust, "fn")
    assert len({keyword, comment, colour(cell, '"w"'), colour(cell, "/a*/"), colour(cell, "->")}) == 5
    assert colour(rust, "// note") == comment

"""Values in the Markdown cells of JupyterLab."""

import nbformat
from driver import EVEN, wait_until
from handouts import code, export, write_notebook
from lab import open_notebook
from nbformat.v4 import new_markdown_cell
from playwright.sync_api import expect

PROSE = "It has {eval}`size(Even) + 700` states, and {eval}`Absent`.\n\n{eval}`Even`\n\nType `` {eval}`x` ``."


def choose(page, *path):
    page.get_by_role("menuitem", name=path[0], exact=True).click()
    for label in path[1:]:
        page.locator(".lm-Menu-itemLabel").get_by_text(label, exact=True).click()


def test_running_a_cell_shows_and_stores_its_values(page, address, folder):
    path = write_notebook(folder / "values.ipynb", code(EVEN + ";"), new_markdown_cell(PROSE), code("Even = 5"))
    open_notebook(page, address("lab/tree/values.ipynb"))
    prose = page.locator(".jp-MarkdownCell .jp-RenderedMarkdown")
    expect(prose).to_contain_text("run this cell for its value")
    choose(page, "Run", "Run All Cells")
    expect(prose).to_contain_text("It has 702 states, and Absent (`Absent` is not defined")
    expect(prose).to_contain_text("Type {eval}`x`.")
    expect(prose.locator("img")).to_be_visible()
    page.keyboard.press("Control+s")
    wait_until(lambda: "user_expressions" in path.read_text())
    assert "It has 702 states" in export(path, "values.md").read_text()


def test_stored_values_show_in_both_themes_and_run_no_script(page, address, folder):
    path = write_notebook(folder / "stored.ipynb", code(EVEN + ";"), new_markdown_cell(PROSE))
    notebook = nbformat.read(export(path, "stored.ipynb", "--execute"), 4)
    notebook.cells[1].metadata.user_expressions[0].result.data["text/html"] = "<b onclick='alert(1)'>702</b>"
    nbformat.write(notebook, path)
    open_notebook(page, address("lab/tree/stored.ipynb"))
    prose = page.locator(".jp-MarkdownCell .jp-RenderedMarkdown")
    expect(prose).to_contain_text("It has 702 states")
    expect(prose.locator("[onclick]")).to_have_count(0)
    expect(prose.locator("img")).to_have_css("filter", "none")
    choose(page, "Settings", "Theme", "JupyterLab Dark")
    expect(prose.locator("img")).not_to_have_css("filter", "none")
    choose(page, "Settings", "Theme", "JupyterLab Light")
    expect(prose.locator("img")).to_have_css("filter", "none")

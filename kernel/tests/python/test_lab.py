"""JupyterLab and Notebook 7 in a real browser."""

import nbformat
import pytest
from driver import EVEN, execute_notebook
from lab import open_notebook, run_cell, write_notebook
from playwright.sync_api import expect

TRACE = 'trace(Even, "010")'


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


def test_an_untrusted_notebook_shows_its_diagrams(page, address, folder):
    path = write_notebook(folder / "saved.ipynb", EVEN, TRACE)
    nbformat.write(execute_notebook(path), path)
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


@pytest.mark.parametrize(
    ("label", "file", "sign"),
    [
        ("Notes as HTML", "menu.html", "dh-diagram"),
        ("Worksheet as a Notebook", "menu-worksheet.ipynb", "dfa Even"),
        ("Slides as HTML", "menu-slides.html", "dh-diagram"),
    ],
)
def test_the_file_menu_exports_what_is_on_the_screen(page, address, folder, label, file, sign):
    write_notebook(folder / "menu.ipynb", EVEN)
    open_notebook(page, address("lab/tree/menu.ipynb"))
    expect_diagram(run_cell(page, 0))
    page.get_by_role("menuitem", name="File", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Export with deltahat").click()
    page.locator(".lm-Menu").get_by_text(label).click()
    expect(page.get_by_text(f"Wrote {file}")).to_be_visible()
    assert sign in (folder / file).read_text()

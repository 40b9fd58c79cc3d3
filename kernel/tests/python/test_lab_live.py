"""The box, the workbench, the table of closure properties and the editor, in a real JupyterLab."""

import base64
import json
import shutil
import subprocess

import pytest
from driver import EVEN, ROOT, wait_until
from lab import open_notebook, restart_kernel, run_cell, source_of, write_notebook
from playwright.sync_api import expect

BALANCED = "pda P { start p; accept by empty stack; p -> p : a, ε / A; p -> q : b, A / ε; q -> q : b, A / ε }"
TALL = {"width": 1280, "height": 2600}
ENDS_IN_B = '{ w in {a,b}* | ends(w, "b") }'


@pytest.fixture
def notebook(page, address, folder, request):
    """Opens a new notebook with these cells, in a window that holds them all."""

    def opened(*cells):
        path = write_notebook(folder / f"{request.node.originalname}.ipynb", *cells)
        page.set_viewport_size(TALL)
        open_notebook(page, address(f"lab/tree/{path.name}"))
        return path

    return opened


def markup_of(picture):
    return base64.b64decode(picture.get_attribute("src").split(",")[1]).decode()


def type_word(within, word):
    within.get_by_label("Word", exact=True).fill(word)


def test_the_verdict_and_the_path_follow_each_keystroke(page, notebook):
    notebook(EVEN, BALANCED, "Even = /1/")
    even, balanced = run_cell(page, 0), run_cell(page, 1)
    run_cell(page, 2)
    even.get_by_label("Word").click()
    for key, verdict, path in [("0", "Rejected", "e –0→ o"), ("0", "Accepted", "e –0→ o –0→ e")]:
        page.keyboard.press(key)
        expect(even.locator(".dh-run")).to_contain_text(verdict)
        expect(even.locator(".dh-path")).to_have_text(path)
    assert "#e0-1" in markup_of(even.locator("img"))
    type_word(even, "0^3")
    expect(even.locator(".dh-run")).to_contain_text("Rejected. On 000")
    type_word(even, "<img src=x>")
    expect(even.locator(".dh-run")).to_contain_text("<img")
    assert even.locator(".dh-run img").count() == 0

    type_word(balanced, "aab")
    expect(balanced.locator(".dh-run")).to_contain_text("Rejected")
    page.keyboard.type("b")
    expect(balanced.locator(".dh-run")).to_contain_text("Accepted")
    expect(balanced.locator(".dh-run")).to_contain_text("p → p → p → q → q")


def test_the_workbench_is_driven_and_writes_its_code(page, notebook):
    notebook(f"EndsB = {ENDS_IN_B}\nexplore(/a(a+b)*/, EndsB)", "closure_table()")
    bench = run_cell(page, 0).locator(".dh-workbench")
    left, right, result = (bench.get_by_role("region", name=name, exact=True) for name in ("A", "B", "Result"))
    bench.get_by_label("Operation").select_option("intersection")
    expect(result).to_contain_text("Intersection")
    type_word(bench, "aa")
    for pane, verdict in [(left, "Accepted"), (right, "Rejected"), (result, "Rejected")]:
        expect(pane.locator(".dh-run")).to_contain_text(verdict)

    bench.get_by_label("Operand B").fill("/(a/")
    expect(right.locator(".dh-message")).to_be_visible()
    expect(bench.get_by_text("Write into a new cell")).to_be_disabled()
    bench.get_by_label("Operand B").fill("(aa)*")
    expect(result.locator(".dh-run")).to_contain_text("Accepted")
    assert "✓" in markup_of(bench.get_by_role("region", name="Venn diagram").locator("img"))
    bench.get_by_label("Form of the result").select_option("minimal")
    expect(result).to_contain_text("A DFA with 4 states")

    bench.get_by_text("Write into a new cell").click()
    written = page.locator(".jp-CodeCell").nth(1)
    expect(written.locator("img")).to_have_attribute("alt", result.locator("img").get_attribute("alt"))
    assert source_of(written) == "minimize(minimize(/a(a+b)*/) & minimize(/(aa)*/))"

    table = run_cell(page, 2)
    table.get_by_title("closure(context_free, intersection)").click()
    expect(table.locator(".dh-argument")).to_contain_text("not closed under intersection")


def test_a_stored_untrusted_notebook_is_live_but_runs_no_stored_script(page, address, folder):
    shutil.copy(ROOT / "kernel/tests/stored/live1/notes.ipynb", folder)
    page.set_viewport_size(TALL)
    open_notebook(page, address("lab/tree/notes.ipynb"))
    even, balanced, bench, editor, table = (page.locator(".jp-CodeCell").nth(index) for index in range(5))
    expect(editor.locator(".dh-state")).to_have_count(2)
    expect(table.locator(".dh-entry")).to_have_count(60)
    for cell, word in [(even, "00"), (balanced, "ab")]:
        type_word(cell, word)
        expect(cell.locator(".dh-run")).to_contain_text("Accepted")
    assert page.locator(".dh-static style, .dh-static script").count() == 0, "the notebook was trusted"
    bench.get_by_label("Operand A").click()
    expect(bench).to_contain_text("Run the cells above")
    expect(bench.locator(".dh-static img").first).to_be_visible()
    run_cell(page, 0)
    bench.get_by_label("Operand A").click()
    expect(bench.get_by_text("Write into a new cell")).to_be_enabled()


class Sheet:
    """The editor in a cell, under a mouse."""

    def __init__(self, cell):
        self.cell = cell
        self.page = cell.page
        expect(cell.locator(".dh-sheet")).to_be_visible()

    def press(self, button):
        self.cell.get_by_role("toolbar").get_by_role("button", name=button, exact=True).click()

    def click(self, x, y, **how):
        self.cell.locator(".dh-sheet-picture").click(position={"x": x, "y": y}, **how)

    def drag(self, start, end):
        box = self.cell.locator(".dh-sheet-picture").bounding_box()
        self.page.mouse.move(box["x"] + start[0], box["y"] + start[1])
        self.page.mouse.down()
        self.page.mouse.move(box["x"] + end[0], box["y"] + end[1], steps=3)
        self.page.mouse.up()

    def connect(self, start, end, label):
        self.drag(start, end)
        self.cell.get_by_label("Label", exact=True).fill(label)
        self.page.keyboard.press("Enter")


def test_a_dfa_is_drawn_with_the_mouse_and_then_checked(page, notebook, deltahat):
    path = notebook("edit(dfa)", f"check(M, {ENDS_IN_B})")
    cell = run_cell(page, 0)
    sheet = Sheet(cell)
    first, second, spare = (110, 160), (310, 160), (460, 160)
    for place in (first, spare, second):
        sheet.click(*place)
    sheet.press("Arrow")
    moves = [(first, first, "a"), (first, second, "b"), (second, first, "a"), (second, second, "b")]
    for start, end, label in [*moves, (first, spare, "c")]:
        sheet.connect(start, end, label)
    sheet.click(*second, button="right")
    cell.get_by_role("menuitemcheckbox", name="Final").click()
    sheet.press("Delete")
    sheet.click(*spare)
    sheet.click(*first)
    sheet.press("Undo")
    sheet.press("Move")
    sheet.drag(second, (260, 210))
    sheet.click(260, 210, click_count=2)
    cell.get_by_label("State name").fill("q1")
    page.keyboard.press("Enter")
    expect(cell.locator(".dh-status")).to_contain_text("Run the cell")
    assert source_of(cell).splitlines() == [
        "dfa M {",
        "  states q0, q1",
        "  start q0",
        "  accept q1",
        "  q0 -> q0 : a",
        "  q0 -> q1 : b",
        "  q1 -> q0 : a",
        "  q1 -> q1 : b",
        "  layout q0 (0, 0.5), q1 (1.5, 1)",
        "};",
        "edit(M)",
    ]
    type_word(cell, "ab")
    expect(cell.locator(".dh-reached")).to_have_text("q1")

    # The saved output is the drawing, though the cell has not been run since.
    page.keyboard.press("Control+s")
    wait_until(lambda: "final states {q1}" in path.read_text())
    cell.get_by_role("button", name="Run the cell").click()
    expect(run_cell(page, 1).locator(".jp-OutputArea")).to_contain_text("M accepts exactly")
    subprocess.run([deltahat, "export", path, "--execute", "-o", path.with_suffix(".html")], check=True)
    assert "accepts exactly" in path.with_suffix(".html").read_text()


def test_an_invalid_drawing_made_by_keyboard_survives_a_restart(page, notebook):
    notebook("edit(dfa)")
    cell = run_cell(page, 0)
    cell.locator(".dh-sheet").focus()
    for key in ["n", "n", "f", "a", "Enter", "x", "Enter", "a", "Tab", "Enter", "x", "Enter"]:
        page.keyboard.press(key)
    for key in ["a", "Enter", "}", "Enter", "ArrowRight"]:
        page.keyboard.press(key)
    expect(cell.locator(".dh-status.dh-bad")).to_be_visible()
    drawn = source_of(cell)
    assert "q1 -> q1 : x\n  q1 -> q0 : x\n  q0 -> q0 : '}'\n  layout q0 (0.1, 0), q1 (1.5, 0)" in drawn

    restart_kernel(page)
    run_cell(page, 0)
    expect(cell.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_be_visible()
    expect(cell.locator(".dh-state")).to_have_count(2)
    expect(cell.locator(".dh-arrow")).to_have_count(3)
    assert source_of(cell) == drawn
    cell.get_by_label("Kind").select_option("nfa")
    type_word(cell, "}")
    expect(cell.locator(".dh-run")).to_contain_text("Rejected. It ends in {q0}")
    Sheet(cell).press("Undo")
    assert source_of(cell) == drawn


MACHINES = [
    "dfa M {\n        a  '}'\n ->* 'it\\'s'  start1 -\n start1  'it\\'s' start1 // a comment\n}",
    "M = to_dfa(/(a+b)*ab/)",
    "nfa M { start p, q; accept q; p -> q : ε, ',', long }",
    "moore M { start p; output p = 10; output q = ε; p -> q : a }",
    "mealy M { start p; outputs tea; p -> q : a / tea; q -> p : b / ε }",
    "pda M { start p; stack Z0; accept by empty stack; p -> p : '(', Z0 / AZ0 | ')', A Z0 / ε }",
    "tm M { start p; accept y; reject n; tape one-way; p -> y : a / b, R; p -> n : a / _, L }",
    "tm M { start p; accept y; tapes 2; δ(p, a, _) = (y, (a, R), (x, L)) }",
    "tm M { start p; accept y; tracks 2; p -> y : a / [a,x], R }",
    "lba M { start p; accept y; p -> p : a -> R; p -> y : > -> L }",
]


def test_every_kind_of_machine_is_the_same_after_an_edit(page, notebook, deltahat):
    def printed(code):
        command = [deltahat, "run", "--json", "-"]
        lines = subprocess.check_output(command, input=f"{code}\nM", text=True).splitlines()
        source = json.loads(lines[-1])["value"]["source"]
        return [line for line in source.splitlines() if not line.startswith("  layout")]

    notebook("")
    cell = page.locator(".jp-CodeCell").first
    for machine in MACHINES:
        cell.locator(".cm-content").fill(f"{machine};\nedit(M)")
        count = cell.locator(".jp-InputPrompt").inner_text()
        run_cell(page, 0)
        expect(cell.locator(".jp-InputPrompt")).not_to_have_text(count)
        expect(cell.locator(".jp-InputPrompt")).not_to_contain_text("*")
        expect(cell.locator(".dh-sheet")).to_be_visible()
        cell.locator(".dh-sheet").focus()
        page.keyboard.press("Tab")
        page.keyboard.press("ArrowDown")
        expect(cell.locator(".dh-status")).to_contain_text("Run the cell")
        edited = source_of(cell)
        assert "layout" in edited and printed(edited) == printed(machine), edited
        assert ("// a comment" in edited) == ("// a comment" in machine)

"""Stepped working, traces and slides, on a screen of 1280 by 720."""

import base64
import re
from pathlib import Path

import pytest
from handouts import code, deltahat_in, export, write_notebook
from nbformat.v4 import new_code_cell, new_markdown_cell
from playwright.sync_api import expect
from test_export_html import open_offline

COURSE = Path(__file__).parents[3] / "notebooks"
SETUP = """
nfa N { start p; accept r; p -> p : a, b; p -> q : a; q -> r : b, ε };
dfa A { start e; accept e; e -> o : a; o -> e : a; e -> e : b; o -> o : b };
dfa B { start x; accept y; x -> x : a; x -> y : b; y -> y : a, b };
grammar G { S -> aSb | SS | ε };
grammar C { S -> AB | BC; A -> BA | a; B -> CC | b; C -> AB | a };
"""
STEPPED = [
    "determinize(N)",
    "remove_epsilon(N)",
    "A & B",
    "minimize(random_dfa(6, seed=3))",
    "minimize(random_dfa(6, seed=3), method=table)",
    "to_nfa(/(a+b)*ab/)",
    "to_regex(A & B)",
    "cnf(G)",
    'cyk(C, "baaba")',
    "lr0_items(G)",
    "to_pda(G)",
]
# The text and pictures in `box` that can be seen and pass its edges.
STRAYS = """box => {
  const edge = box.getBoundingClientRect(), strays = [];
  const walk = document.createTreeWalker(box, NodeFilter.SHOW_TEXT), range = document.createRange();
  const parts = [...box.querySelectorAll('img')].map(image => [image, image, image.alt]);
  while (walk.nextNode()) parts.push([walk.currentNode.parentElement, walk.currentNode, walk.currentNode.data]);
  for (const [holder, node, name] of parts) {
    if (!name.trim() || !holder.checkVisibility({visibilityProperty: true})) continue;
    range.selectNode(node);
    const at = range.getBoundingClientRect();
    const passes = Math.max(edge.left - at.left, edge.top - at.top, at.right - edge.right, at.bottom - edge.bottom);
    if (at.width && passes > 1) strays.push(name);
  }
  return strays;
}"""
WALK = f"""() => {{
  const strays = {STRAYS}, screen = document.querySelector('main'), faults = [];
  for (let before; before !== screen.dataset.stop; ) {{
    before = screen.dataset.stop;
    const boxes = [screen, screen.querySelector('.current .body')];
    faults.push(...boxes.flatMap(strays).map(name => `${{location.hash}}: ${{name}}`));
    dispatchEvent(new KeyboardEvent('keydown', {{key: 'ArrowRight'}}));
  }}
  return faults;
}}"""


@pytest.fixture
def screen(page):
    page.set_viewport_size({"width": 1280, "height": 720})
    return page


def open_cell(screen, folder, source):
    notebook = write_notebook(folder / "in.ipynb", code(SETUP + source))
    return open_offline(screen, export(notebook, "out.html", "--execute", "--hide-source"))


def svg_of(image):
    return base64.b64decode(image.get_attribute("src").split(",")[1]).decode()


@pytest.mark.parametrize("work", STEPPED)
def test_every_step_fits_the_screen(screen, tmp_path, work):
    trouble = open_cell(screen, tmp_path, f"steps({work})")
    live = screen.locator(".dh-steps > .dh-live")
    assert live.bounding_box()["height"] < 720
    seen = set()
    count = int(live.locator("input").get_attribute("max")) + 1
    for _ in range(count):
        assert live.evaluate(STRAYS) == []
        seen.add(live.locator("> :not(.dh-controls)").evaluate_all("parts => parts.map(p => p.innerHTML).join()"))
        live.get_by_title("Forward").click()
    assert len(seen) == count > 1 and not trouble


def test_the_dfa_grows_and_its_states_stay_where_they_are(screen, tmp_path):
    open_cell(screen, tmp_path, "steps(determinize(N))")
    live = screen.locator(".dh-steps > .dh-live")
    hidden, places = [], set()
    for _ in range(int(live.locator("input").get_attribute("max"))):
        picture = live.locator("img").nth(1)
        drawing, rules = svg_of(picture).rsplit("<style>", 1)
        hidden.append(len(re.findall(r"#n\d+,#s", rules)))
        places.add((drawing, str(picture.bounding_box()["width"])))
        live.get_by_title("Forward").click()
    assert hidden == sorted(hidden, reverse=True) and hidden[0] > hidden[-1] == 0
    assert len(places) == 1


def test_a_stepped_trace_keeps_its_outcome_and_lights_one_label(screen, tmp_path):
    open_cell(screen, tmp_path, 'steps(trace(B, "bab"))')
    for step in range(1, 4):
        expect(screen.get_by_text("Accepted.")).to_be_hidden()
        screen.get_by_title("Forward").click()
        expect(screen.locator(".dh-line:visible")).to_have_count(step + 1)
        expect(screen.locator(".dh-line").nth(step)).to_have_class("dh-line dh-current")
        drawing, rules = svg_of(screen.locator("img.dh-live")).rsplit("<style>", 1)
        (label,) = set(re.findall(r"#(l\d+)", rules))
        assert re.search(f"id='{label}'>(?:<[^>]*>)*(.)", drawing)[1] == "bab"[step - 1]
    expect(screen.get_by_text("Accepted.")).to_be_visible()


@pytest.mark.parametrize("notebook", sorted(COURSE.glob("[01]*.ipynb")), ids=lambda path: path.stem)
def test_nothing_in_the_course_is_off_the_edge_of_a_slide(screen, tmp_path, notebook):
    done = deltahat_in(tmp_path, "export", notebook, "-o", "talk.html", "--slides")
    assert done.returncode == 0, done.stderr
    trouble = open_offline(screen, tmp_path / "talk.html")
    assert screen.evaluate(WALK) == [] and not trouble
    assert screen.locator(".page").count() > 3


def test_huge_things_are_cut_or_shrunk_and_none_is_lost(screen, tmp_path):
    items = "\n".join(f"{n}. Item {n}" for n in range(1, 61))
    cells = [
        new_markdown_cell(f"# Big\n\n## {'A long heading ' * 20}\n\n{items}\n\n{'word ' * 900}"),
        code(SETUP + "\n".join(f"// line {n}" for n in range(70))),
        code("random_dfa(40, seed=1)"),
        code(f'trace(A, "{"ab" * 40}")'),
        code("steps(determinize(N))"),
    ]
    open_offline(screen, export(write_notebook(tmp_path / "in.ipynb", *cells), "talk.html", "--slides", "--execute"))
    assert screen.evaluate(WALK) == []
    expect(screen.locator("li")).to_have_text([f"Item {n}" for n in range(1, 61)])


def test_slide_types_are_honoured(screen, tmp_path):
    def cell(new, source, slide_type):
        return new(source, metadata={"slideshow": {"slide_type": slide_type}})

    notebook = write_notebook(
        tmp_path / "in.ipynb",
        cell(new_markdown_cell, "# Talk", "slide"),
        cell(new_code_cell, "Secret = /a*/", "skip"),
        cell(new_markdown_cell, "## One\n\nFirst\n\n## Not a new slide", "slide"),
        cell(new_markdown_cell, "Later", "fragment"),
        cell(new_markdown_cell, "Say this", "notes"),
        cell(new_markdown_cell, "Last", "subslide"),
    )
    open_offline(screen, export(notebook, "talk.html", "--slides", "--execute"))
    expect(screen.locator(".page")).to_have_count(3)
    expect(screen.get_by_text("Secret")).to_have_count(0)
    screen.keyboard.press("ArrowRight")
    expect(screen.get_by_text("Not a new slide")).to_be_visible()
    expect(screen.get_by_text("Later")).to_be_hidden()
    screen.keyboard.press("Space")
    expect(screen.get_by_text("Later")).to_be_visible()
    expect(screen.get_by_text("Say this")).to_be_hidden()
    screen.keyboard.press("n")
    expect(screen.get_by_text("Say this")).to_be_visible()


def test_slides_are_only_html(tmp_path):
    done = deltahat_in(tmp_path, "export", COURSE / "00-tour.ipynb", "-o", "talk.pdf", "--slides")
    assert done.returncode != 0 and ".html" in done.stderr

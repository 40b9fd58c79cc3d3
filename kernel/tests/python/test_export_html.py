"""Exported pages in a browser that has no network."""

import subprocess
import sys

import pytest
from handouts import AWKWARD_NAMES, EXERCISE, awkward_machine, code, embedded_svgs, export, lecture, write_notebook
from nbformat.v4 import new_markdown_cell
from playwright.sync_api import expect


def open_offline(page, path):
    """Gives a list that collects script errors, dialogs and attempts to fetch."""
    trouble = []
    page.context.set_offline(True)
    page.route("http*://**", lambda route: route.abort())
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or trouble.append(request.url))
    page.on("pageerror", trouble.append)
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    page.goto(path.as_uri())
    return trouble


@pytest.fixture(scope="module")
def notes(tmp_path_factory):
    return export(lecture(tmp_path_factory.mktemp("html") / "in.ipynb"), "notes.html", "--execute")


def test_the_page_is_complete(page, notes):
    trouble = open_offline(page, notes)
    expect(page).to_have_title("Parity")
    expect(page.locator("nav")).to_have_count(0)
    assert page.locator("math").count() == 3 and page.locator("math[display=block] mover").count() == 2
    expect(page.locator("main")).to_contain_text("5% of it & a <noun>.")
    widths = page.evaluate("[...document.images].map(image => image.naturalWidth)")
    assert widths[0] == 40 and len(widths) > 3 and min(widths[1:]) > 100
    assert not trouble


def test_a_long_page_has_contents(page, tmp_path):
    prose = new_markdown_cell("## Counting\n\n" + "A line.\n\n" * 500)
    open_offline(page, export(write_notebook(tmp_path / "in.ipynb", prose, code(EXERCISE)), "long.html", "--execute"))
    expect(page.locator("nav a")).to_have_text(["Counting", "Exercise 1: An odd length"])
    for link in page.locator("nav a").all():
        expect(page.locator(link.get_attribute("href"))).to_contain_text(link.inner_text())


def test_maths_has_the_font_of_the_text(page, notes):
    open_offline(page, notes)
    fonts = "[...document.querySelectorAll('main p, mi, mn')].map(one => getComputedStyle(one).fontFamily)"
    assert len(set(page.evaluate(fonts))) == 1
    assert page.evaluate("getComputedStyle(document.querySelector('mi')).fontStyle") == "italic"


def test_the_stepper_steps(page, notes):
    trouble = open_offline(page, notes)
    stepper = page.locator(".dh-stepper")
    count = stepper.locator(".dh-count")

    def lit():
        svg = embedded_svgs(stepper.locator("img:visible").get_attribute("src"))[0]
        return svg.split(":is(")[1].split(")")[0]

    assert (count.inner_text(), lit()) == ("0 / 3", "#n0")
    stepper.get_by_label("Forward").click()
    assert (count.inner_text(), lit()) == ("1 / 3", "#n1,#e0-1>path,#l0")
    page.keyboard.press("End")
    stepper.get_by_label("Back").click()
    assert (count.inner_text(), lit()) == ("2 / 3", "#n1,#e1-1>path,#l3")
    stepper.get_by_label("Play").click()
    expect(count).to_have_text("3 / 3")
    page.emulate_media(media="print")
    expect(count).to_be_hidden()
    expect(stepper.locator("img:visible")).to_have_count(1)
    assert not trouble


def test_without_scripts_the_trace_is_static(browser, notes):
    with browser.new_context(java_script_enabled=False, offline=True) as context:
        page = context.new_page()
        page.goto(notes.as_uri())
        assert page.locator(".dh-stepper").inner_text().count("⊢") == 3
        assert page.locator(".dh-stepper img").is_visible() and page.locator("button").count() == 0


def test_names_stay_text(page, tmp_path):
    prose = "<script>alert(2)</script>\n\n<b onclick='alert(3)'>bold</b> [link](javascript:alert(4))"
    trace = 'trace(Awkward, "\\"];")'
    source = write_notebook(tmp_path / "in.ipynb", new_markdown_cell(prose), code(awkward_machine()), code(trace))
    trouble = open_offline(page, export(source, "out.html", "--execute", "--title", "</title><script>"))
    page.get_by_label("Forward").click()
    page.get_by_text("bold").click()
    # One script is the stepper's, and one the word box's.
    assert page.locator("script").count() == 2 and page.locator("main a[href]").count() == 0
    assert all(name in page.locator("table").first.inner_text() for name in AWKWARD_NAMES)
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert page.title() == "</title><script>" and not trouble


@pytest.mark.parametrize(("kind", "name"), [("html", "in.html"), ("slides", "in.slides.html")])
def test_nbconvert_keeps_diagrams_and_steppers(page, tmp_path, kind, name):
    stored = export(lecture(tmp_path / "in.ipynb"), "in.ipynb", "--execute")
    subprocess.run([sys.executable, "-m", "nbconvert", "--to", kind, stored], check=True, capture_output=True)
    open_offline(page, tmp_path / name)
    assert page.locator("img.dh-diagram").count() >= 3 and page.locator(".dh table").count() >= 2
    page.get_by_label("Forward").dispatch_event("click")
    expect(page.locator(".dh-count")).to_have_text("1 / 3")

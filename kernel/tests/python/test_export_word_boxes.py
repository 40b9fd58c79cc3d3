"""A finite automaton's box in an exported page, where there is no kernel."""

import itertools
import json
import subprocess

import pytest
from driver import ROOT
from playwright.sync_api import expect

MACHINES = [
    *(f"random_nfa(4, seed={seed}, epsilon=true)" for seed in range(4)),
    "trim(random_dfa(4, seed=1))",
    "nfa { start p; accept q; p -> q : ab, '</script>'; q -> p : b, 'ba' }",
]
WORDS = ["".join(letters) for length in range(5) for letters in itertools.product("ab", repeat=length)]


@pytest.fixture
def exported(deltahat, tmp_path):
    script = tmp_path / "machines.dh"
    script.write_text("\n".join([*MACHINES, "to_pda(/a/)"]))
    subprocess.run([deltahat, "export", script, "-o", tmp_path / "machines.html"], check=True)
    return (tmp_path / "machines.html").as_uri()


def test_each_verdict_in_the_page_is_the_kernels(page, exported, deltahat):
    page.goto(exported)
    boxes = page.locator(".dh-word-box")
    expect(boxes).to_have_count(len(MACHINES))
    verdicts = """(box, words) => words.map(word => {
        const input = box.querySelector('input');
        input.focus();
        input.value = word;
        input.dispatchEvent(new Event('input'));
        return box.querySelector('b')?.textContent === 'Accepted.';
    })"""
    for index, machine in enumerate(MACHINES):
        words = WORDS if index < len(MACHINES) - 1 else ["ab", "abb", "ab ba ab", "abb ab", "</script>"]
        code = f"M = {machine}\n" + "".join(f'"{word}" in M\n' for word in words)
        lines = subprocess.check_output([deltahat, "run", "--json", "-"], input=code, text=True).splitlines()
        expected = [json.loads(line)["value"]["answer"] for line in lines[-len(words) :]]
        assert boxes.nth(index).evaluate(verdicts, words) == expected, machine
    boxes.first.get_by_label("Word").fill("a^2")
    expect(boxes.first).to_contain_text("Type a word over {a, b} in full")
    page.emulate_media(media="print")
    expect(boxes.first).to_be_hidden()


def test_a_page_that_runs_no_scripts_has_no_controls(browser, exported):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(exported)
        assert page.locator("img").count() > len(MACHINES) and page.locator("input").count() == 0


def test_a_stored_notebook_gets_its_boxes_without_being_run(page, deltahat, tmp_path):
    notes = tmp_path / "notes.html"
    subprocess.run([deltahat, "export", ROOT / "kernel/tests/stored/live1/notes.ipynb", "-o", notes], check=True)
    page.goto(notes.as_uri())
    box = page.locator(".dh-word-box").first
    box.get_by_label("Word").fill("010")
    expect(box).to_contain_text("Accepted")

"""A JupyterLab server, and its notebooks as a browser sees them."""

import json
import os
import secrets
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import nbformat
from driver import PATIENCE, wait_until
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import Locator, Page, expect

expect.set_options(timeout=PATIENCE * 1000)
KERNEL = {"kernelspec": {"name": "deltahat", "display_name": "deltahat", "language": "deltahat"}}
# Name the Python of another environment to test with the JupyterLab that is installed there.
PYTHON = os.environ.get("DELTAHAT_TEST_LAB_PYTHON", sys.executable)

Address = Callable[[str], str]


@contextmanager
def serving(folder: Path) -> Iterator[Address]:
    token = secrets.token_hex()
    command = [PYTHON, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0"]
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


def write_notebook(path: Path, *cells: str) -> Path:
    nbformat.write(new_notebook(cells=[new_code_cell(cell) for cell in cells], metadata=KERNEL), path)
    return path


def open_notebook(page: Page, url: str) -> None:
    page.goto(url)
    expect(page.locator(".jp-CodeCell .cm-content").first).to_be_visible()
    expect(page.get_by_text("deltahat | Idle")).to_be_visible()


def run_cell(page: Page, index: int) -> Locator:
    cell = page.locator(".jp-CodeCell").nth(index)
    cell.locator(".cm-content").click()
    page.keyboard.press("Control+Enter")
    return cell


def source_of(cell: Locator) -> str:
    return "\n".join(cell.locator(".cm-line").all_text_contents())


def restart_kernel(page: Page) -> None:
    page.get_by_role("menuitem", name="Kernel", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Restart Kernel…", exact=True).click()
    with page.expect_response(lambda response: "/restart" in response.url):
        page.locator(".jp-Dialog-button.jp-mod-accept").click()
    expect(page.get_by_text("deltahat | Idle")).to_be_visible()

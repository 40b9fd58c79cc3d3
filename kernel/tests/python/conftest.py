"""Fixtures for the tests that drive the real binary. They touch none of the user's Jupyter files."""

import os
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

import pytest
from driver import BINARY, PATIENCE, Client, running_kernel
from playwright.sync_api import Browser, Page, sync_playwright

MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"


@pytest.fixture(scope="session", autouse=True)
def deltahat(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Path]:
    """The binary, installed as the kernel `deltahat`."""
    assert BINARY.exists(), "run ./test.sh, or cargo build first"
    home = tmp_path_factory.mktemp("jupyter")
    with pytest.MonkeyPatch.context() as patch:
        for name in ("DATA", "CONFIG", "RUNTIME"):
            patch.setenv(f"JUPYTER_{name}_DIR", str(home / name.lower()))
        patch.setenv("JUPYTER_PREFER_ENV_PATH", "0")
        # Naming a lasting folder saves compiling the library for Rust cells on every run.
        patch.setenv("XDG_CACHE_HOME", os.environ.get("DELTAHAT_TEST_CACHE", str(home / "cache")))
        subprocess.run([BINARY, "install"], check=True, capture_output=True)
        yield BINARY


@pytest.fixture
def kernel() -> Iterator[Client]:
    with running_kernel() as client:
        yield client


# Playwright holds the thread's event loop, which the blocking kernel client also needs.
@pytest.fixture(scope="module")
def browser() -> Iterator[Browser]:
    program = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome", MAC_CHROME])), None)
    assert program, "the browser tests need Chromium or Chrome"
    with sync_playwright() as playwright:
        # Chromium's sandbox does not start as root.
        browser = playwright.chromium.launch(
            executable_path=program, chromium_sandbox=os.geteuid() != 0, args=["--disable-gpu", "--disable-quic"]
        )
        yield browser
        browser.close()


@pytest.fixture
def page(browser: Browser) -> Iterator[Page]:
    with browser.new_context(viewport={"width": 1280, "height": 1000}) as context:
        context.set_default_timeout(PATIENCE * 1000)
        yield context.new_page()

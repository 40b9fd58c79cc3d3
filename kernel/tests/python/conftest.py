"""Fixtures for the tests that drive the real binary. They change none of the user's files."""

import os
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

import pytest
from driver import BINARY, DEVELOPER, PATIENCE, Client, running_kernel
from lab import Address, serving
from playwright.sync_api import Browser, Page, sync_playwright

MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
# How the names begin of variables that move files or libraries from their usual places.
REDIRECTS = (
    "XDG_",
    "JUPYTER",
    "DELTAHAT_",
    "EVCXR_",
    "CARGO_HOME",
    "CARGO_TARGET_DIR",
    "RUSTUP_HOME",
    "RUSTUP_TOOLCHAIN",
    "RUST_SRC_PATH",
    "LD_LIBRARY_PATH",
    "DYLD_",
)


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


def copy_rustup(home: Path) -> None:
    """Gives `home` the toolchain in use, unless that is the system's and has no place in a home.

    Links would not do: rustc resolves them, and finds libraries by the real paths.
    """
    answer = subprocess.check_output(["rustc", "--print", "sysroot"], env=DEVELOPER, text=True)
    toolchain = Path(answer.strip())
    rustup = shutil.which("rustup", path=DEVELOPER["PATH"])
    if rustup is None or toolchain.parent.name != "toolchains":
        return
    copy = home / ".rustup/toolchains" / toolchain.name
    shutil.copytree(toolchain, copy, ignore=shutil.ignore_patterns("share"))
    settings = f'version = "12"\ndefault_toolchain = "{toolchain.name}"\n'
    (home / ".rustup/settings.toml").write_text(settings)
    shutil.copy(rustup, home / ".cargo/bin/rustup")
    for tool in ("cargo", "rustc"):
        (home / ".cargo/bin" / tool).symlink_to("rustup")


def copy_downloads(home: Path) -> None:
    """The crates fetched so far, and the settings that say where cargo and pip fetch more."""
    real_home = Path(DEVELOPER["HOME"])
    real_cargo = Path(DEVELOPER.get("CARGO_HOME", real_home / ".cargo"))
    for part in ("registry/index", "registry/cache"):
        if (real_cargo / part).exists():
            shutil.copytree(real_cargo / part, home / ".cargo" / part)
    settings = {
        ".cargo/config.toml": real_cargo / "config.toml",
        ".config/pip/pip.conf": real_home / ".config/pip/pip.conf",
        ".pip/pip.conf": real_home / ".pip/pip.conf",
    }
    for name, original in settings.items():
        if original.exists():
            (home / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(original, home / name)


@pytest.fixture(scope="session")
def home_folder(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Path]:
    """Laid out as a user's is. There is only one, so that what is compiled in it is reused."""
    folder = tmp_path_factory.mktemp("home")
    for part in (".cargo/bin", ".cache", ".local"):
        (folder / part).mkdir(parents=True)
    copy_rustup(folder)
    copy_downloads(folder)
    yield folder
    shutil.rmtree(folder)


@pytest.fixture(scope="module")
def home(home_folder: Path) -> Iterator[Path]:
    """Moves a file's tests into `home_folder`, with every setting at its default."""
    with pytest.MonkeyPatch.context() as patch:
        for name in list(os.environ):
            if name.startswith(REDIRECTS):
                patch.delenv(name)
        patch.setenv("HOME", str(home_folder))
        # What the developer has installed must not stand in for what a test installs.
        real_home = Path(DEVELOPER["HOME"])
        hidden = [real_home / ".cargo/bin", real_home / ".local/bin"]
        path = [folder for folder in os.get_exec_path() if Path(folder) not in hidden]
        patch.setenv("PATH", os.pathsep.join([str(home_folder / ".cargo/bin"), *path]))
        yield home_folder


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


@pytest.fixture(scope="module")
def folder(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The folder that `address` serves."""
    return tmp_path_factory.mktemp("lab")


@pytest.fixture(scope="module")
def address(folder: Path) -> Iterator[Address]:
    with serving(folder) as address:
        yield address

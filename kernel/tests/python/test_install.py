"""Each way of installing, in an ordinary home folder, ends with a kernel that runs the tour."""

import json
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import nbformat
import pytest
from driver import BINARY, COMPANION, DEVELOPER, ROOT, TARGET, running_kernel, script, wait_until
from jupyter_core.paths import jupyter_data_dir

# Builds from another folder must not replace the binary under test, but can share dependencies.
BUILD = {"CARGO_TARGET_DIR": str(TARGET / "installation"), "MATURIN_PEP517_ARGS": "--profile dev"}
INSTALL_SCRIPT = [ROOT / "install.sh", "--debug"]
CARGO_PLACES = ["HOME", "PATH", "CARGO_HOME", "RUSTUP_HOME", "RUSTUP_TOOLCHAIN"]

needs_companion = pytest.mark.skipif(not COMPANION.exists(), reason="./test.sh builds it")


def call(*command, cwd=None, status=0, **variables):
    done = subprocess.run(command, cwd=cwd, env={**os.environ, **variables}, capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture(autouse=True)
def data(home, tmp_path, monkeypatch):
    """Jupyter's data folder, in a home where deltahat is not installed."""
    monkeypatch.chdir(tmp_path)
    yield Path(jupyter_data_dir())
    for folder in (".local", "Library"):
        shutil.rmtree(home / folder, ignore_errors=True)
    for program in home.glob(".cargo/bin/deltahat*"):
        program.unlink()


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree, committed or not, as a git repository elsewhere."""
    copy = tmp_path_factory.mktemp("repository")
    listing = ["git", "ls-files", "--cached", "--others", "--exclude-standard"]
    for name in call(*listing, cwd=ROOT, **DEVELOPER).splitlines():
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    for arguments in (["init"], ["add", "."], ["commit", "--no-verify", "-m", "Snapshot"]):
        call(*git, *arguments, cwd=copy)
    return copy


def assert_runs_the_tour(program, tmp_path, python=sys.executable):
    """Uses the Jupyter of `python`."""
    listing = [python, "-m", "jupyter_client.kernelspecapp", "list", "--json"]
    kernel = json.loads(subprocess.check_output(listing))["kernelspecs"]["deltahat"]
    folder = Path(kernel["resource_dir"])
    assert Path(kernel["spec"]["argv"][0].format(resource_dir=folder)).samefile(program)
    assert (folder / "logo-64x64.png").exists()
    extension = folder / "../../labextensions/jupyterlab-deltahat"
    assert (extension / json.loads((extension / "package.json").read_text())["jupyterlab"]["_build"]["load"]).exists()
    assert "ok   Kernel" in call(program, "doctor")

    call(program, "new", tmp_path / "course")
    tour = tmp_path / "course/00-tour.ipynb"
    call(python, "-m", "nbconvert", "--clear-output", tour)
    call(python, "-m", "nbconvert", "--execute", "--inplace", tour)
    cells = nbformat.read(tour, as_version=4).cells
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert any("image/svg+xml" in output.get("data", {}) for output in outputs)


def assert_pip_installs(requirement, tmp_path):
    """The venv is not activated, as when its jupyter is started by its full path."""
    venv = tmp_path / "a venv"
    python = venv / "bin/python"
    call(sys.executable, "-m", "venv", venv)
    call(python, "-m", "pip", "install", "--no-cache-dir", requirement, **BUILD)

    # Lending it our Jupyter is quicker than installing another.
    [packages] = venv.glob("lib/python*/site-packages")
    (packages / "jupyter.pth").write_text(sysconfig.get_path("purelib"))
    for program, module in [("jupyter", "jupyter_core"), ("jupyter-lab", "jupyterlab")]:
        script(venv / "bin" / program, f'exec "{python}" -m {module} "$@"')
    assert_runs_the_tour(venv / "bin/deltahat", tmp_path, python)


def test_pip_installs_a_wheel(repository, tmp_path):
    call(sys.executable, "-m", "maturin", "build", "--profile", "dev", "--out", tmp_path, cwd=repository, **BUILD)
    [wheel] = tmp_path.glob("*.whl")
    assert any(name.endswith("kernels/deltahat/kernel.json") for name in zipfile.ZipFile(wheel).namelist())
    assert_pip_installs(wheel, tmp_path)


def test_pip_installs_from_git(repository, tmp_path):
    assert_pip_installs(f"git+{repository.as_uri()}", tmp_path)


def test_cargo_installs_from_git(repository, home, tmp_path):
    source = ["--git", repository.as_uri(), "deltahat"]
    call("cargo", "install", "--debug", "--locked", *source, **BUILD)
    call("deltahat", "install")
    assert_runs_the_tour(home / ".cargo/bin/deltahat", tmp_path)


@pytest.fixture
def stubs(tmp_path):
    """Programs that install.sh finds before any others."""
    # Cargo would compile every dependency again for another home, so it alone gets the real one.
    settings = [f"{name}={value}" for name, value in DEVELOPER.items() if name in CARGO_PLACES]
    script(tmp_path / "stubs/cargo", f'exec env {shlex.join(settings)} cargo "$@"')
    script(tmp_path / "stubs/jupyter-lab", "echo 4")
    return tmp_path / "stubs"


@pytest.fixture
def for_script(stubs):
    """The variables of install.sh, which nothing that it installs is run with."""
    return {"PATH": f"{stubs}{os.pathsep}{os.environ['PATH']}", "CARGO_TARGET_DIR": str(TARGET)}


def test_the_script_brings_jupyter_repeats_and_undoes_itself(stubs, for_script, home, data, tmp_path):
    for name in ("jupyter-lab", "jupyter-notebook"):
        script(stubs / name, "exit 127")
    assert "JupyterLab goes in" in call(*INSTALL_SCRIPT, **for_script)
    private = home / ".local/share/deltahat"
    assert_runs_the_tour(home / ".local/bin/deltahat", tmp_path, private / "venv/bin/python")

    opened = tmp_path / "opened"
    record_page = f'cat "${{1#file://}}" > {opened}.new 2>&1; mv {opened}.new {opened}'
    browser = script(tmp_path / "browser", record_page)
    environment = {**os.environ, **for_script, "BROWSER": str(browser)}
    command = [*INSTALL_SCRIPT, "--open"]
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            wait_until(opened.exists)
        finally:
            server.terminate()
        assert "JupyterLab goes in" not in server.stdout.read()
    assert "00-tour.ipynb" in opened.read_text()

    cache = home / ".cache/deltahat"
    cache.mkdir(exist_ok=True)
    for _ in range(2):
        call(*INSTALL_SCRIPT, "--uninstall")
    assert not list(home.glob(".local/bin/*"))
    assert not list(data.glob("*/*deltahat"))
    assert not private.exists()
    assert not cache.exists()


def test_the_script_puts_programs_where_it_is_told(for_script, home, tmp_path):
    call(*INSTALL_SCRIPT, **for_script, DELTAHAT_BIN_DIR="my bin")
    assert "ok   Kernel" in call(tmp_path / "my bin/deltahat", "doctor")
    assert not (home / ".local/bin").exists()
    call(*INSTALL_SCRIPT, "--uninstall", DELTAHAT_BIN_DIR="my bin")
    assert not list(tmp_path.glob("my bin/*"))


@needs_companion
def test_the_script_installs_rust_cells_that_need_no_checkout(for_script, home):
    call(*INSTALL_SCRIPT, "--with-rust", **for_script)
    report = call(home / ".local/bin/deltahat", "doctor")
    assert f"ok   Rust cells    {home}/.local/bin/deltahat-rust" in report
    with running_kernel() as kernel:
        assert kernel.run('%%rust\nget::<Dfa>("/a*/").accepts(&Word::of_chars("aa"))').text == "true"
        dependencies = kernel.run("%%rust\n:show_deps").text
    assert f"{home}/.cache/deltahat" in dependencies
    assert str(ROOT) not in dependencies


def test_install_goes_where_it_is_told(tmp_path):
    for arguments, variables, place in [
        (["--user"], {"JUPYTER_DATA_DIR": str(tmp_path / "data")}, "data"),
        ([], {"JUPYTER_DATA_DIR": "", "XDG_DATA_HOME": "", "HOME": str(tmp_path / "me")}, "me/**"),
        (["--prefix", "opt"], {}, "opt/share/jupyter"),
        (["--sys-prefix"], {"VIRTUAL_ENV": str(tmp_path / "env")}, "env/share/jupyter"),
    ]:
        call(BINARY, "install", *arguments, **variables)
        [spec] = tmp_path.glob(f"{place}/kernels/deltahat/kernel.json")
        assert json.loads(spec.read_text())["argv"] == [str(BINARY), "kernel", "{connection_file}"]
        call(BINARY, "uninstall", *arguments, **variables)
        assert not spec.parent.exists()
    assert "cannot be used with" in call(BINARY, "install", "--user", "--sys-prefix", status=2)
    assert "cannot write" in call(BINARY, "install", "--prefix", BINARY, status=1)


def test_the_doctor_names_each_fault_and_its_remedy(tmp_path, data):
    # Copies have no companion beside them, so no time goes on Rust cells.
    program = shutil.copy(BINARY, tmp_path / "deltahat")
    other = shutil.copy(BINARY, tmp_path / "other")
    assert "not registered with Jupyter; run `deltahat install`" in call(program, "doctor", status=1)
    call(other, "install")
    report = call(other, "doctor", PATH="")
    assert "pip install jupyterlab" in report and "--with-rust" in report
    assert "starts another copy" in call(program, "doctor")
    other.unlink()
    assert "which is gone; run `deltahat install`" in call(program, "doctor", status=1)
    (data / "kernels/deltahat/kernel.json").write_text("{")
    assert "no valid kernel.json" in call(program, "doctor", status=1)


@pytest.fixture
def spare_cache(home):
    """Keeps what a broken toolchain compiles from the other tests."""
    cache = home / ".cache"
    kept = cache.rename(home / "kept")
    yield cache
    shutil.rmtree(cache, ignore_errors=True)
    kept.rename(cache)


@needs_companion
@pytest.mark.parametrize(
    ("linker", "cause", "hint"),
    [
        ("exit 1", "linking with `cc` failed", "C linker"),
        ('while [ "$1" != -o ]; do shift; done; echo rubbish > "$2"', "dlopen failed", "rustup"),
    ],
    ids=["cannot link", "cannot load"],
)
def test_the_doctor_tries_a_rust_cell(linker, cause, hint, spare_cache, tmp_path):
    call(BINARY, "install")
    script(tmp_path / "broken/cc", linker)
    # The kernel itself can start, so the status is 0.
    report = call(BINARY, "doctor", PATH=f"{tmp_path / 'broken'}{os.pathsep}{os.environ['PATH']}")
    finding, remedy = report.split("note Rust cells")[1].split("hint: ")
    assert cause in finding
    assert hint in remedy


def test_the_doctor_sees_a_companion_that_stops(tmp_path):
    program = shutil.copy(BINARY, tmp_path)
    call(program, "install")
    version = call(program, "--version").split()[1]
    script(tmp_path / "deltahat-rust", f"""echo '{{"version": "{version}"}}'""")
    finding = call(program, "doctor").split("note Rust cells")[1]
    assert "the Rust evaluator stopped" in finding
    assert "--with-rust" in finding


def test_new_writes_the_course_and_overwrites_nothing(tmp_path):
    call(BINARY, "new", "term/one")
    names = sorted(path.name for path in (tmp_path / "term/one").glob("*.ipynb"))
    assert names == sorted(path.name for path in (ROOT / "notebooks").glob("*.ipynb"))
    (tmp_path / "term/one" / names[0]).write_text("my work")
    (tmp_path / "term/one" / names[-1]).unlink()
    assert "Wrote 1 file" in call(BINARY, "new", "term/one")
    assert (tmp_path / "term/one" / names[0]).read_text() == "my work"


def test_the_library_packages_on_its_own(repository):
    assert "Packaged" in call("cargo", "package", "--locked", "-p", "deltahat-core", cwd=repository, **BUILD)

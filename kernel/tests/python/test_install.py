"""Each way of installing ends with a kernel that runs the tour."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from driver import BINARY, COMPANION, ROOT, TARGET, execute_notebook, running_kernel, wait_until
from jupyter_client.kernelspec import KernelSpecManager

# Builds from another folder must not replace the binary under test, but can share their dependencies.
BUILD = {"CARGO_TARGET_DIR": str(TARGET / "installation"), "MATURIN_PEP517_ARGS": "--profile dev"}


def call(*command, cwd=None, status=0, **variables):
    done = subprocess.run(command, cwd=cwd, env={**os.environ, **variables}, capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def script(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


@pytest.fixture(autouse=True)
def data(tmp_path, monkeypatch):
    """Jupyter's data folder, with no kernel in it."""
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "data"))
    monkeypatch.chdir(tmp_path)
    return tmp_path / "data"


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree, committed or not, as a git repository elsewhere."""
    copy = tmp_path_factory.mktemp("repository")
    for name in call("git", "ls-files", "--cached", "--others", "--exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    for arguments in (["init"], ["add", "."], ["commit", "--no-verify", "-m", "Snapshot"]):
        call(*git, *arguments, cwd=copy)
    return copy


def assert_runs_the_tour(program, tmp_path):
    spec = KernelSpecManager().get_kernel_spec("deltahat")
    assert Path(spec.argv[0].format(resource_dir=spec.resource_dir)).samefile(program)
    assert Path(spec.resource_dir, "logo-64x64.png").exists()
    assert Path(spec.resource_dir, "../../labextensions/jupyterlab-deltahat/static/remoteEntry.js").exists()
    assert "ok   Kernel" in call(program, "doctor")
    call(program, "new", tmp_path / "course")
    cells = execute_notebook(tmp_path / "course/00-tour.ipynb").cells
    assert any("image/svg+xml" in output.get("data", {}) for cell in cells for output in cell.get("outputs", []))


def pip_install(requirement, tmp_path, monkeypatch):
    venv = tmp_path / "a venv"
    call(sys.executable, "-m", "venv", venv)
    call(venv / "bin/python", "-m", "pip", "install", "--no-cache-dir", requirement, **BUILD)
    # The venv is not activated, as when its jupyter is started by its full path.
    monkeypatch.setenv("JUPYTER_PATH", str(venv / "share/jupyter"))
    return venv / "bin/deltahat"


def test_pip_installs_a_wheel(repository, tmp_path, monkeypatch):
    call(sys.executable, "-m", "maturin", "build", "--out", tmp_path, cwd=repository, **BUILD)
    [wheel] = tmp_path.glob("*.whl")
    assert any(name.endswith("kernels/deltahat/kernel.json") for name in zipfile.ZipFile(wheel).namelist())
    assert_runs_the_tour(pip_install(wheel, tmp_path, monkeypatch), tmp_path)


def test_pip_installs_from_git(repository, tmp_path, monkeypatch):
    assert_runs_the_tour(pip_install(f"git+{repository.as_uri()}", tmp_path, monkeypatch), tmp_path)


def test_cargo_installs_from_git(repository, tmp_path):
    call(
        "cargo", "install", "--debug", "--locked", "--root", tmp_path, "--git", repository.as_uri(), "deltahat", **BUILD
    )
    call(tmp_path / "bin/deltahat", "install")
    assert_runs_the_tour(tmp_path / "bin/deltahat", tmp_path)


@pytest.fixture
def install_script(tmp_path, monkeypatch):
    monkeypatch.setenv("DELTAHAT_BIN_DIR", str(tmp_path / "my bin"))
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "share"))
    monkeypatch.setenv("PATH", f"{tmp_path / 'stubs'}{os.pathsep}{os.environ['PATH']}")
    return [ROOT / "install.sh", "--debug"]


def test_the_script_brings_its_own_jupyter_repeats_and_undoes_itself(install_script, tmp_path, data, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    for name in ("jupyter-lab", "jupyter-notebook"):
        script(tmp_path / "stubs" / name, "exit 127")
    assert "JupyterLab goes in" in call(*install_script)
    assert_runs_the_tour(tmp_path / "my bin/deltahat", tmp_path)

    opened = tmp_path / "opened"
    browser = script(tmp_path / "browser", f'cat "${{1#file://}}" > {opened}.new 2>&1; mv {opened}.new {opened}')
    environment = {**os.environ, "BROWSER": str(browser)}
    with subprocess.Popen([*install_script, "--open"], env=environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            wait_until(opened.exists)
        finally:
            server.terminate()
        assert "JupyterLab goes in" not in server.stdout.read()
    assert "00-tour.ipynb" in opened.read_text()

    for _ in range(2):
        call(*install_script, "--uninstall")
    left = [*(tmp_path / "my bin").iterdir(), *data.glob("*/*deltahat"), *tmp_path.glob("share/deltahat")]
    assert not left


@pytest.mark.skipif(not COMPANION.exists(), reason="./test.sh builds the companion")
def test_the_script_installs_rust_cells_that_need_no_checkout(install_script, tmp_path):
    script(tmp_path / "stubs/jupyter-lab", "echo 4")
    call(*install_script, "--with-rust")
    assert f"Rust cells    {tmp_path}/my bin/deltahat-rust" in call(tmp_path / "my bin/deltahat", "doctor")
    with running_kernel() as kernel:
        assert kernel.run('%%rust\nget::<Dfa>("/a*/").accepts(&Word::of_chars("aa"))').text == "true"
        dependencies = kernel.run("%%rust\n:show_deps").text
    assert os.environ["XDG_CACHE_HOME"] in dependencies and str(ROOT) not in dependencies


def test_install_goes_where_it_is_told(tmp_path):
    for arguments, variables, place in [
        (["--user"], {}, "data"),
        ([], {"JUPYTER_DATA_DIR": "", "XDG_DATA_HOME": "", "HOME": str(tmp_path / "home")}, "home/**"),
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
    assert "not registered with Jupyter; run `deltahat install`" in call(BINARY, "doctor", status=1)
    copy = Path(shutil.copy(BINARY, tmp_path))
    call(copy, "install")
    report = call(copy, "doctor", PATH="", HOME=str(tmp_path))
    assert "pip install jupyterlab" in report and "--with-rust" in report
    assert "starts another copy" in call(BINARY, "doctor")
    copy.unlink()
    assert "which is gone; run `deltahat install`" in call(BINARY, "doctor", status=1)
    (data / "kernels/deltahat/kernel.json").write_text("{")
    assert "no valid kernel.json" in call(BINARY, "doctor", status=1)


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

"""Real Rust cells, compiled and run through the kernel in an ordinary home folder."""

import os
import re
import shutil
import subprocess

import pytest
from driver import BINARY, COMPANION, EVEN, has_ended, running_kernel, script, wait_until

needs_companion = pytest.mark.skipif(not COMPANION.exists(), reason="./test.sh builds the companion")


@pytest.fixture(scope="module", autouse=True)
def installed(home):
    subprocess.run([BINARY, "install"], check=True)
    yield
    subprocess.run([BINARY, "uninstall"], check=True)


@pytest.fixture(scope="class")
def shared():
    with running_kernel() as kernel:
        kernel.run(EVEN)
        yield kernel


def rust(kernel, code):
    return kernel.run(f"%%rust\n{code}")


def report(result):
    assert result.reply["status"] == "error"
    return re.sub("\x1b\\[[0-9;]*m", "", "\n".join(result.reply["traceback"]))


def interrupt_after(kernel, code, kind):
    request = kernel.api.execute(f"%%rust\n{code}")
    kernel.await_broadcast(request, kind)
    kernel.manager.interrupt_kernel()
    assert kernel.result(request).reply["ename"] == "Interrupted"


@needs_companion
class TestOneSession:
    def test_the_companion_starts_at_the_first_rust_cell(self, shared):
        assert not shared.process.children()
        result = rust(shared, "6 * 7")
        assert result.text == "42"
        assert "update_display_data" in result.kinds

    def test_variables_and_functions_persist(self, shared):
        assert rust(shared, "fn double(n: usize) -> usize { 2 * n }\nlet mut seen = vec![double(1)];").text == ""
        assert rust(shared, "seen.push(double(2));\nseen").text == "[2, 4]"
        assert rust(shared, ":vars").text == "seen: Vec<usize>"

    def test_values_cross_in_both_directions(self, shared):
        code = """
            let even: Dfa = get("Even");
            set("Odd", &finite::complement(&even, &Budget::default())?);
            set("Words", &get::<Vec<Word>>("words(Even, 2)"));
            set("odd_text", "a \\"b\\";%n:");
            set("n", &(get::<Dfa>("minimize(/a*b/)").states().len() + get::<usize>("size(Even)")));
            get::<bool>("Odd == ~Even")"""
        assert rust(shared, code).text == "true"
        assert shared.run("n").text == "5"
        assert shared.run("Words").text == shared.run("words(Even, 2)").text
        assert rust(shared, 'println!("{}", get::<String>("odd_text"));').text == 'a "b";%n:'

    def test_every_kind_of_machine_comes_back_the_same(self, shared):
        kinds = {
            "Dfa": "dfa { start '{p}'; accept '{p}'; '{p}' -> '{p}' : '}', ';' }",
            "Nfa": "nfa { start p; accept q; p -> q : ε, a }",
            "Regex": "/('/'+'id')*/",
            "Grammar": "grammar { S -> aSb | ε }",
            "Pda": "pda { start p; stack Z; accept q; p -> q : a, Z / aZ }",
            "Tm": "tm { start p; accept q; p -> q : a / b, R }",
            "Tm_bounded": "lba { start p; accept q; p -> q : a / b, R }",
            "Mealy": "mealy { start p; p -> p : a / 1 }",
            "Moore": "moore { start p; output p = 0; p -> p : a }",
        }
        assert shared.run("\n".join(f"{kind} = {text}" for kind, text in kinds.items())).text == ""
        before = shared.run("\n".join(f"source({kind})" for kind in kinds)).text
        assert (
            rust(shared, "\n".join(f'set("{kind}", &get::<{kind.split("_")[0]}>("{kind}"));' for kind in kinds)).text
            == ""
        )
        assert shared.run("\n".join(f"source({kind})" for kind in kinds)).text == before

    def test_drawings_and_printing_keep_their_order(self, shared):
        code = """
            print!("one"); show(&get::<Dfa>("Even"));
            eprintln!("two"); cell("size(Even)"); println!("three");
            get::<Nfa>("/ab/")"""
        outputs = rust(shared, code).outputs
        seen = [output.get("text") or "image/svg+xml" in output["data"] for output in outputs]
        assert seen == ["one", True, "two\n", False, "three\n", True]

    def test_an_unfinished_line_is_printed(self, shared):
        assert rust(shared, 'use std::io::Write;\nprint!("half"); std::io::stdout().flush().unwrap();').text == "half"

    def test_a_borrowed_last_value_is_printed(self, shared):
        assert rust(shared, "let names = vec![1, 2];\nnames.iter().collect::<Vec<_>>()").text == "[1, 2]"

    def test_a_compile_error_has_its_place(self, shared):
        text = report(rust(shared, 'let fine = 1;\nlet _ = "é"; let wrong: u8 = "δδ";'))
        assert "mismatched types" in text
        assert '3 | let _ = "é"; let wrong: u8 = "δδ";\n  | ' + " " * 29 + "^^^^\n" in text

    def test_a_panic_has_its_place_and_keeps_earlier_variables(self, shared):
        rust(shared, "let kept = 7;")
        text = report(rust(shared, "let mut n = 1;\nassert!(n < 2);\nn += 1;\nassert!(n < 2);\nn += 5;"))
        assert "assertion failed: n < 2" in text and "5 | assert!(n < 2);\n  | ^^^^^^^" in text
        text = report(rust(shared, '\nget::<Dfa>("Evem")'))
        assert "did you mean `Even`" in text and "3 | get" in text
        assert rust(shared, "kept").text == "7"

    def test_an_error_passed_on_fails_the_cell(self, shared):
        assert "invalid digit" in report(rust(shared, 'let number: u8 = "x".parse()?;'))

    def test_an_interrupt_keeps_the_notebook_and_the_functions(self, shared):
        rust(shared, "fn five() -> u8 { 5 }")
        interrupt_after(shared, 'println!("go"); loop { std::hint::spin_loop() }', "stream")
        assert shared.run("size(Even)").text == "2"
        assert rust(shared, "five()").text == "5"

    def test_a_cell_interrupted_before_it_starts_never_runs(self, shared):
        rust(shared, "let mut count = 1;")
        interrupt_after(shared, "count += 1; loop { std::hint::spin_loop() }", "execute_input")
        assert rust(shared, "count").text == "1"

    def test_a_crash_and_a_flood_are_errors_in_their_cells(self, shared):
        assert "crashed" in report(rust(shared, "std::process::exit(3);"))
        assert "`output` limit" in report(rust(shared, 'loop { println!("{}", "x".repeat(1000)); }'))
        assert rust(shared, "1 + 1").text == "2"

    def test_dependencies(self, shared, tmp_path):
        (tmp_path / "Cargo.toml").write_text('[package]\nname = "helper"\nedition = "2021"\n[lib]\npath = "lib.rs"\n')
        (tmp_path / "lib.rs").write_text("pub const ANSWER: u8 = 42;")
        commands = f':dep helper = {{ path = "{tmp_path}" }}\n:dep hex = "0.4"'
        assert rust(shared, f"{commands}\nhex::encode([helper::ANSWER])").text == '"2a"'

    def test_completion(self, shared):
        rust(shared, 'let machine = get::<Dfa>("Even");')
        code = '%%rust\n"δ"; machine.is_acc'

        def completed():
            reply = shared.ask("complete_request", code=code, cursor_pos=len(code)).reply
            return [code[: reply["cursor_start"]] + match for match in reply["matches"]]

        wait_until(completed)
        assert completed()[0].startswith(code + "epting")

    def test_no_process_outlives_a_killed_kernel(self, shared):
        shared.await_broadcast(shared.api.execute('%%rust\nprintln!("go"); loop { std::hint::spin_loop() }'), "stream")
        children = shared.process.children(recursive=True)
        assert len(children) >= 2
        shared.process.kill()
        wait_until(lambda: all(map(has_ended, children)))


def test_without_the_companion_a_cell_says_how_to_get_it(deltahat, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    subprocess.run([shutil.copy(deltahat, tmp_path), "install"], check=True)
    with running_kernel({"env": {"HOME": str(tmp_path), "PATH": os.defpath}}) as kernel:
        assert "./install.sh --with-rust" in report(rust(kernel, "1"))
        assert kernel.run("1").text == "1"


@needs_companion
def test_without_a_compiler_a_cell_says_how_to_get_one(tmp_path):
    with running_kernel({"env": {"HOME": str(tmp_path), "PATH": str(tmp_path)}}) as kernel:
        for _ in range(2):
            assert "rustup.rs" in report(rust(kernel, "1"))


@needs_companion
def test_a_jupyter_started_from_the_desktop_uses_rustup(home, tmp_path):
    """Its path lacks ~/.cargo/bin, and may have the system's rustc, which is another version."""
    if not (home / ".rustup").exists():
        pytest.skip("Rust was not installed by rustup")
    script(tmp_path / "rustc", "echo /usr/lib/another-rust")
    path = f"{tmp_path}{os.pathsep}{os.defpath}"
    with running_kernel({"env": {"HOME": str(home), "PATH": path}}) as kernel:
        assert rust(kernel, "6 * 7").text.endswith("42")


@needs_companion
def test_the_libraries_of_old_cells_are_removed(home):
    platform = subprocess.check_output(["rustc", "--print", "host-tuple"], text=True).strip()
    folder = home / ".cache/deltahat/rust-cells/1/build/target" / platform / "debug"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "libcode_1000.so").touch()
    with running_kernel() as kernel:
        assert rust(kernel, "1").text == "1"
    libraries = [path.stem for path in folder.glob("libcode_*")]
    assert "libcode_1" in libraries
    assert "libcode_1000" not in libraries


@needs_companion
def test_no_toolchain_component_is_installed_unasked(tmp_path):
    """rustup is replaced by a script that only records what it is asked."""
    sysroot = subprocess.run(["rustc", "--print", "sysroot"], capture_output=True, text=True, check=True).stdout.strip()
    script(tmp_path / "bin/rustup", f'echo "$@" >> {tmp_path}/asked\nexit 1')
    path = os.pathsep.join([str(tmp_path / "bin"), f"{sysroot}/bin", os.environ["PATH"]])
    assert shutil.which("rustup", path=path) == str(tmp_path / "bin/rustup")
    with running_kernel({"env": {**os.environ, "PATH": path, "RUST_SRC_PATH": "none"}}) as kernel:
        result = rust(kernel, "let typed: Vec<u8> = vec![1];\ntyped.len()")
        assert "rustup component add rust-src" in result.text and result.text.endswith("1")
    assert "component" not in (tmp_path / "asked").read_text()

"""The messaging protocol, beyond what the conformance suite checks."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from socket import create_connection

import psutil
import pytest
import zmq
from driver import ENDLESS, EVEN, PATIENCE, has_ended, running_kernel, wait_until
from jupyter_client.connect import write_connection_file
from jupyter_client.session import Session


def test_outputs_come_in_order_between_busy_and_idle(kernel):
    result = kernel.run(f"{EVEN}\nsize(Even)\nx = 1")
    assert result.kinds == ["busy", "execute_input", "display_data", "execute_result", "idle"]
    assert {"text/plain", "text/html", "image/svg+xml"} <= result.outputs[0]["data"].keys()
    assert result.outputs[1]["execution_count"] == result.reply["execution_count"] == 1


@pytest.mark.parametrize(
    ("channel", "kind"),
    [("shell", kind) for kind in ("kernel_info", "complete", "inspect", "is_complete", "history", "comm_info")]
    + [("control", "kernel_info"), ("control", "interrupt")],
)
def test_every_request_is_answered_between_busy_and_idle(kernel, channel, kind):
    result = kernel.ask(f"{kind}_request", channel)
    assert result.kinds == ["busy", "idle"]
    assert result.reply["status"] in ("ok", "complete")


def test_silent_and_unstored_cells_are_not_counted(kernel):
    assert kernel.run("x = 5; x", silent=True).kinds == ["busy", "idle"]
    assert kernel.run("x", store_history=False).text == "5"
    assert kernel.run("y = x").reply["execution_count"] == 1
    assert kernel.ask("history_request", hist_access_type="tail", n=9).reply["history"] == [[1, 1, "y = x"]]


def test_user_expressions_are_evaluated_and_bind_nothing(kernel):
    values = kernel.run("x = 5", user_expressions={"good": "x", "bad": "y", "binding": "x = 6"}).reply
    assert values["user_expressions"]["good"]["data"]["text/plain"].strip() == "5"
    assert values["user_expressions"]["bad"]["status"] == "error"
    assert kernel.run("x").text == "5"


def test_an_error_shows_its_place_and_keeps_earlier_statements(kernel):
    result = kernel.run("x = 1\nsourse(x)")
    assert result.kinds[-2:] == ["error", "idle"]
    assert "did you mean `source`" in result.reply["evalue"]
    assert "^^^^^^" in result.reply["traceback"][0]
    assert kernel.run("x").text == "1"


@pytest.mark.parametrize(("stop", "status"), [(True, "aborted"), (False, "ok")])
def test_stop_on_error_aborts_only_the_cells_already_sent(kernel, stop, status):
    failing = kernel.api.execute(ENDLESS, stop_on_error=stop)
    waiting = [kernel.api.execute("1"), kernel.api.kernel_info(), kernel.api.execute("2")]
    kernel.await_broadcast(failing, "display_data")
    kernel.manager.interrupt_kernel()
    assert [kernel.result(request).reply["status"] for request in [failing, *waiting]] == [
        "error",
        status,
        "ok",
        status,
    ]
    assert kernel.run("3").text == "3"


@pytest.mark.parametrize("by", ["message", "signal"])
def test_an_interrupt_stops_the_cell_and_keeps_the_bindings(kernel, by):
    kernel.run(EVEN)
    request = kernel.api.execute(ENDLESS)
    kernel.await_broadcast(request, "execute_input")
    kernel.manager.interrupt_kernel() if by == "message" else kernel.process.send_signal(signal.SIGINT)
    assert kernel.result(request).reply["ename"] == "Interrupted"
    assert kernel.run("size(Even)").text == "2"


def test_an_interrupt_with_nothing_running_is_forgotten(kernel):
    kernel.ask("interrupt_request", "control")
    assert kernel.run("1").text == "1"


def test_long_work_shows_progress_and_leaves_none_behind(kernel):
    request = kernel.send("execute_request", {"code": f"7\n{ENDLESS}"}, metadata={"cellId": "c"})
    line = kernel.await_broadcast(request, "update_display_data")["content"]["data"]["text/plain"]
    assert line.startswith("Working for") and line.endswith("steps")
    assert kernel.ask("kernel_info_request", "control").reply["implementation"] == "deltahat"
    kernel.manager.interrupt_kernel()
    result = kernel.result(request)
    assert result.kinds[-4:] == ["clear_output", "execute_result", "error", "idle"]


def test_a_terminal_is_never_sent_an_output_twice(kernel):
    result = kernel.run(f"7\n{ENDLESS}".replace("steps=10^15)", "steps=10^15, seconds=2)", 1))
    assert result.reply["ename"] == "LimitExceeded"
    assert result.kinds.count("execute_result") == 1 and "clear_output" not in result.kinds


GAME = "pumping_game({ a^n b^n | n >= 0 }, n=3)"


def test_a_game_asks_over_stdin_and_ends_when_nobody_can_answer(kernel):
    unattended = kernel.run(GAME)
    assert unattended.text and not kernel.api.stdin_channel.msg_ready()
    request = kernel.api.execute(GAME, allow_stdin=True)
    for prompt, answer in [("Your word", "aaaaabbbbb"), ("Your i", "2")]:
        question = kernel.api.get_stdin_msg(timeout=PATIENCE)
        assert question["parent_header"]["msg_id"] == request and question["content"]["prompt"].startswith(prompt)
        kernel.api.input(answer)
    assert kernel.result(request).text != unattended.text


def test_a_question_waits_for_a_client_whose_stdin_connects_late(kernel):
    session, manager = Session(key=kernel.api.session.key), kernel.manager
    with manager.connect_shell(session.bsession) as shell:
        request = session.send(shell, "execute_request", {"code": GAME, "allow_stdin": True})["msg_id"]
        kernel.await_broadcast(request, "display_data")
        time.sleep(0.3)
        with manager.connect_stdin(session.bsession) as stdin:
            assert stdin.poll(PATIENCE * 1000)
            assert session.recv(stdin)[1]["content"]["prompt"].startswith("Your word")


def test_an_interrupt_ends_the_wait_for_an_answer(kernel):
    request = kernel.api.execute(GAME, allow_stdin=True)
    kernel.api.get_stdin_msg(timeout=PATIENCE)
    kernel.manager.interrupt_kernel()
    assert kernel.result(request).reply["ename"] == "Interrupted"


def test_the_heartbeat_answers_during_work(kernel):
    kernel.await_broadcast(kernel.api.execute(ENDLESS), "execute_input")
    with kernel.manager.connect_hb() as heart:
        heart.send(b"ping")
        assert heart.poll(PATIENCE * 1000) and heart.recv() == b"ping"


def test_cursor_positions_count_code_points(kernel):
    code = '"𝔸δ"; sourc(1)'
    reply = kernel.ask("complete_request", code=code, cursor_pos=code.index("(")).reply
    assert (code[reply["cursor_start"] : reply["cursor_end"]], reply["matches"]) == ("sourc", ["source"])


def test_inspection_draws_a_bound_machine(kernel):
    kernel.run(EVEN)
    assert "<img" in kernel.ask("inspect_request", code="size(Even)", cursor_pos=7).reply["data"]["text/html"]
    assert not kernel.ask("inspect_request", code="Odd", cursor_pos=99).reply["found"]


def test_bad_messages_are_dropped(kernel):
    session, socket = kernel.api.session, kernel.api.shell_channel.socket
    request = session.msg("execute_request", {"code": "forged = 1"})
    good = session.serialize(request)

    def signed(*parts):
        return [good[0], session.sign(parts), *parts]

    for frames in [
        Session(key=b"another key").serialize(request),
        Session(key=b"").serialize(request),
        good[1:],
        good[:-1],
        [b""],
        signed(b"{}", *good[3:]),
        signed(*good[2:5], b"[]"),
        signed(*good[2:5], b'{"code": "\xff"}'),
        signed(*good[2:5], b"[" * 100_000),
    ]:
        socket.send_multipart(frames)
    assert "forged" in kernel.run("forged").reply["evalue"]


GREETING = b"\xff\0\0\0\0\0\0\0\0\x7f\x03\0NULL".ljust(64, b"\0")
READY = b"\x04\x1c\x05READY\x0bSocket-Type\0\0\0\x06DEALER"
PETABYTE = (1 << 50).to_bytes(8, "big")


@pytest.mark.parametrize("channel", ["shell", "control", "stdin", "hb", "iopub"])
def test_a_client_that_breaks_the_framing_is_dropped(kernel, channel):
    for sent in [
        b"GET / HTTP/1.1\r\n".ljust(64),
        GREETING + b"\x06" + PETABYTE,
        GREETING + READY + b"\x02" + PETABYTE,
        GREETING + READY + b"\x04\x00" + b"\x04\x01\xff" + b"\x06" + PETABYTE,
    ]:
        with create_connection(("127.0.0.1", getattr(kernel.manager, f"{channel}_port")), PATIENCE) as client:
            client.sendall(sent)
            with suppress(ConnectionResetError):
                while client.recv(4096):
                    pass
        assert kernel.run("1").text == "1"
    assert kernel.ask("kernel_info_request", "control").reply["status"] == "ok"


def test_a_long_path_for_temporary_files_does_no_harm(tmp_path):
    folder = tmp_path / ("long" * 40)
    folder.mkdir()
    with running_kernel({"env": {**os.environ, "TMPDIR": str(folder)}}) as kernel:
        assert kernel.run("1").text == "1"


def test_unknown_requests_and_comms_are_refused(kernel):
    assert kernel.ask("usage_request", "control").reply["status"] == "error"
    assert kernel.ask("execute_request", code=7).reply["status"] == "error"
    request = kernel.send("comm_open", {"comm_id": "c", "target_name": "widgets", "data": {}})
    assert kernel.await_broadcast(request, "comm_close")["content"]["comm_id"] == "c"


def test_a_subscriber_is_welcomed_and_gets_only_its_topic(kernel):
    with zmq.Context() as context, context.socket(zmq.SUB) as socket:
        socket.rcvtimeo = PATIENCE * 1000
        socket.subscribe(b"execute_result")
        socket.connect(f"tcp://127.0.0.1:{kernel.manager.iopub_port}")
        assert json.loads(socket.recv_multipart()[-1]) == {"subscription": "execute_result"}
        kernel.run("1")
        assert socket.recv_multipart()[0] == b"execute_result"


@pytest.mark.parametrize("session", [{"key": b""}, {"signature_scheme": "hmac-sha512"}])
def test_other_ways_of_signing(session):
    with running_kernel(session=Session(**session)) as kernel:
        assert kernel.run("1").text == "1"


@pytest.mark.parametrize("killed", [False, True])
@pytest.mark.parametrize("transport", ["tcp", "ipc"])
def test_a_restart_forgets_the_bindings(transport, killed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with running_kernel(transport=transport, ip="127.0.0.1" if transport == "tcp" else "socket") as kernel:
        assert kernel.run("x = 1; x").text == "1"
        kernel.manager.restart_kernel(now=killed)
        wait_until(lambda: kernel.api.get_iopub_msg(timeout=PATIENCE)["msg_type"] == "iopub_welcome")
        reply = kernel.run("x").reply
        assert (reply["status"], reply["execution_count"]) == ("error", 1)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("channel", "busy"), [("control", False), ("control", True), ("shell", False)])
def test_shutdown_is_answered_and_clean(kernel, channel, busy):
    if busy:
        kernel.await_broadcast(kernel.api.execute(ENDLESS), "execute_input")
    process = kernel.manager.provisioner.process
    assert kernel.ask("shutdown_request", channel, restart=True).reply == {"status": "ok", "restart": True}
    assert process.wait(PATIENCE) == 0


def test_the_kernel_ends_with_its_parent(deltahat, tmp_path):
    file, ports = write_connection_file(str(tmp_path / "kernel.json"), ip="127.0.0.1")
    command = [sys.executable, "-c", "import subprocess, sys; subprocess.run(sys.argv[1:])", deltahat, "kernel", file]
    with subprocess.Popen(command) as parent, zmq.Context() as context, context.socket(zmq.REQ) as heart:
        heart.connect(f"tcp://127.0.0.1:{ports['hb_port']}")
        heart.send(b"ping")
        assert heart.poll(PATIENCE * 1000)
        [child] = psutil.Process(parent.pid).children()
        parent.kill()
    wait_until(lambda: has_ended(child))


@pytest.mark.parametrize(
    ("text", "complaint"),
    [("", "not a connection file"), ('{"key": ""}', "iopub_port"), ('{"key": "k", "signature_scheme": "x"}', "scheme")],
)
def test_a_bad_connection_file_is_explained(deltahat, tmp_path, text, complaint):
    (tmp_path / "kernel.json").write_text(text)
    done = subprocess.run([deltahat, "kernel", tmp_path / "kernel.json"], capture_output=True, text=True)
    assert done.returncode == 1 and complaint in done.stderr


def test_files_are_relative_to_the_notebook(tmp_path):
    with running_kernel({"cwd": os.fspath(tmp_path)}) as kernel:
        assert kernel.run(f'{EVEN};\nsave(Even, "even.dh");\nsize(load("even.dh"))').text == "2"
    assert (tmp_path / "even.dh").exists()

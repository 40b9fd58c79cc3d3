"""Where the programs are, and a kernel driven as a front end drives it."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
import psutil
from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.manager import KernelManager
from nbclient import NotebookClient

ROOT = Path(__file__).resolve().parents[3]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
BINARY = Path(os.environ.get("DELTAHAT_BINARY", TARGET / "debug/deltahat")).resolve()
COMPANION = BINARY.with_name("deltahat-rust")
# The environment as it was before any fixture changed it.
DEVELOPER = dict(os.environ)

# Long enough for a busy machine; a test waits this long only when it is about to fail.
PATIENCE = 120

EVEN = "dfa Even { start e; accept e; e -> o : 0; o -> e : 0; e -> e : 1; o -> o : 1 }"
# Runs until it is interrupted, in constant memory.
ENDLESS = """limits(steps=10^15);
tm Counter {
  start r; blank _
  r -> r : 0 / 0, R; r -> r : 1 / 1, R; r -> c : _ / _, L
  c -> c : 1 / 0, L; c -> r : 0 / 1, R; c -> r : _ / 1, R
};
run(Counter, "0", steps=10^15)"""

Message = dict[str, Any]


def wait_until(condition: Callable[[], object], patience: float = PATIENCE) -> None:
    deadline = time.monotonic() + patience
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)


def script(path: Path, text: str) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


def has_ended(process: psutil.Process) -> bool:
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@dataclass
class Result:
    reply: Message
    broadcasts: list[Message]

    @property
    def kinds(self) -> list[str]:
        return [message["content"].get("execution_state", message["msg_type"]) for message in self.broadcasts]

    @property
    def outputs(self) -> list[Message]:
        """What the output area holds at the end."""
        area: list[Message] = []
        for message in self.broadcasts:
            if message["msg_type"] == "clear_output":
                area.clear()
            elif message["msg_type"] in ("stream", "display_data", "execute_result", "error"):
                area.append({"output_type": message["msg_type"], **message["content"]})
        return area

    @property
    def text(self) -> str:
        assert self.reply["status"] == "ok", "\n".join(self.reply.get("traceback", []))
        return "".join(output.get("text") or output["data"]["text/plain"] for output in self.outputs).strip()


class Client:
    def __init__(self, manager: KernelManager) -> None:
        self.manager = manager
        # A session of its own, since the session's id is the address of its replies.
        self.api = BlockingKernelClient()
        self.api.load_connection_info(manager.get_connection_info())
        self.api.start_channels(hb=False)
        assert self.api.get_iopub_msg(timeout=PATIENCE)["msg_type"] == "iopub_welcome"

    @property
    def process(self) -> psutil.Process:
        return psutil.Process(self.manager.provisioner.pid)  # type: ignore[union-attr]

    def send(self, kind: str, content: Message, channel: str = "shell", metadata: Message | None = None) -> str:
        message = self.api.session.msg(kind, content, metadata=metadata)
        getattr(self.api, f"{channel}_channel").send(message)
        return message["msg_id"]

    def broadcasts(self, request: str) -> Iterator[Message]:
        """The messages that a request causes, up to its idle."""
        while True:
            message = self.api.get_iopub_msg(timeout=PATIENCE)
            if message["parent_header"].get("msg_id") == request:
                yield message
                if message["content"].get("execution_state") == "idle":
                    return

    def await_broadcast(self, request: str, kind: str) -> Message:
        return next(message for message in self.broadcasts(request) if message["msg_type"] == kind)

    def result(self, request: str, channel: str = "shell") -> Result:
        """Fails unless the next reply is the one to `request`."""
        broadcasts = list(self.broadcasts(request))
        reply = getattr(self.api, f"{channel}_channel").get_msg(timeout=PATIENCE)
        assert reply["parent_header"]["msg_id"] == request
        return Result(reply["content"], broadcasts)

    def ask(self, kind: str, channel: str = "shell", **content: Any) -> Result:
        return self.result(self.send(kind, content, channel), channel)

    def run(self, code: str, **options: Any) -> Result:
        return self.result(self.api.execute(code, **{"allow_stdin": False, **options}))


@contextmanager
def running_kernel(launch: Message | None = None, **settings: Any) -> Iterator[Client]:
    manager = KernelManager(kernel_name="deltahat", **settings)
    manager.start_kernel(**(launch or {}))
    try:
        client = Client(manager)
        try:
            yield client
        finally:
            client.api.stop_channels()
    finally:
        manager.shutdown_kernel()


def has_rust_cells(notebook: nbformat.NotebookNode) -> bool:
    return any(cell.cell_type == "code" and cell.source.lstrip().startswith("%%rust") for cell in notebook.cells)


def execute_notebook(path: Path) -> nbformat.NotebookNode:
    """Fails at the first error in a cell that is not tagged `raises-exception`."""
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    NotebookClient(notebook, timeout=None, resources={"metadata": {"path": str(path.parent)}}).execute()
    return notebook

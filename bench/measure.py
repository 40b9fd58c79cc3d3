"""Timing of whole processes and of kernels."""

import json
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.manager import KernelManager

REPEATS = 5
PATIENCE = 120


@dataclass
class Sample:
    seconds: float
    answer: Any
    megabytes: float = 0


def median_of(measure: Callable[[], Sample], repeats: int = REPEATS) -> Sample:
    samples = [measure() for _ in range(repeats)]
    return Sample(statistics.median(s.seconds for s in samples), samples[0].answer, max(s.megabytes for s in samples))


def process(command: list[str], given: str = "") -> Sample:
    """Wall time, standard output and peak memory."""
    with tempfile.TemporaryFile("w+") as source, tempfile.NamedTemporaryFile("r") as usage:
        source.write(given)
        source.seek(0)
        # A child's peak would count this interpreter's pages, so GNU time starts it.
        timed = ["/usr/bin/time", "-f", "%M", "-o", usage.name, *command]
        start = time.perf_counter()
        done = subprocess.run(timed, stdin=source, capture_output=True, text=True)
        seconds = time.perf_counter() - start
        if done.returncode:
            raise RuntimeError(f"{command} failed: {done.stdout[-300:]}{done.stderr[-300:]}")
        return Sample(seconds, done.stdout, int(usage.read()) / 1000)


def script(text: str, repeats: int = REPEATS) -> Sample:
    """A whole `deltahat run`; the answer is its last value."""
    sample = median_of(lambda: process(["deltahat", "run", "--json", "-"], text), repeats)
    sample.answer = json.loads(sample.answer.splitlines()[-1])["value"]
    return sample


def call(work: Callable[[], Any]) -> Sample:
    start = time.perf_counter()
    answer = work()
    return Sample(time.perf_counter() - start, answer)


@dataclass
class Kernel:
    manager: KernelManager
    client: BlockingKernelClient

    def run(self, code: str) -> dict[str, str]:
        """The last display of a cell."""
        shown: list[dict[str, str]] = [{}]
        reply = self.client.execute_interactive(
            code, timeout=PATIENCE, output_hook=lambda message: shown.append(message["content"].get("data", shown[-1]))
        )
        if reply["content"]["status"] != "ok":
            raise RuntimeError(reply["content"])
        return shown[-1]


@contextmanager
def kernel(name: str) -> Iterator[Kernel]:
    manager = KernelManager(kernel_name=name)
    manager.start_kernel(stderr=subprocess.DEVNULL)
    client = manager.blocking_client()
    client.start_channels(hb=False)
    try:
        # Both kernels greet a subscriber, which spares the fixed 0.2 s of `wait_for_ready`.
        while client.get_iopub_msg(timeout=PATIENCE)["msg_type"] != "iopub_welcome":
            pass
        yield Kernel(manager, client)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


@contextmanager
def private_kernelspec() -> Iterator[None]:
    with tempfile.TemporaryDirectory() as home:
        os.environ["JUPYTER_DATA_DIR"] = home
        subprocess.run(["deltahat", "install"], check=True, capture_output=True)
        yield


def duration(seconds: float) -> str:
    scale, unit = next(((s, u) for s, u in [(1, "s"), (1e-3, "ms"), (1e-6, "µs")] if seconds >= s), (1e-9, "ns"))
    return f"{seconds / scale:.3g} {unit}"


def print_table(head: list[str], rows: Iterable[list[str]]) -> None:
    print("\n| " + " | ".join(head) + " |\n" + "|---" * len(head) + "|")
    for row in rows:
        print("| " + " | ".join(row) + " |", flush=True)

"""`vodis serve` in a process of its own, on ports that are free."""

import re
import subprocess
import sys
import threading
import time
import urllib.error
import urllib.request
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Self

from prometheus_client.parser import text_string_to_metric_families

NOW = "2026-03-02T08:00"
PATIENCE_SECONDS = 180

_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def wait_until(condition: Callable[[], object], seconds: float = PATIENCE_SECONDS) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError
        time.sleep(0.05)


def get(url: str) -> tuple[int, str]:
    try:
        with _DIRECT.open(url, timeout=PATIENCE_SECONDS) as response:
            return response.status, response.read().decode()
    except urllib.error.HTTPError as error:
        with error:
            return error.code, error.read().decode()


class Server:
    """Use it in a `with` block, which waits until it is ready. `prefix` goes before the command."""

    def __init__(self, *flags: object, now: str = NOW, prefix: Sequence[str] = ()) -> None:
        ports = "--port", "0", "--audiosocket", "0"
        command = [*prefix, sys.executable, "-m", "app", "serve", *ports, "--now", now]
        self.process = subprocess.Popen(
            [*command, *map(str, flags)], stderr=subprocess.PIPE, text=True
        )
        self.log = ""
        threading.Thread(target=self._collect, daemon=True).start()

    def __enter__(self) -> Self:
        wait_until(lambda: "Serving on" in self.log or self.process.poll() is not None)
        if not (
            ports := re.search(r"Serving on \S+:(\d+), and AudioSocket on \S+:(\d+)", self.log)
        ):
            raise RuntimeError(f"the server did not start:\n{self.log}")
        self.port, self.audiosocket = map(int, ports.groups())
        self.url = f"http://127.0.0.1:{self.port}"
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _trace: object) -> None:
        if error:
            error.add_note(f"The server's log:\n{self.log}")
        self.process.terminate()
        try:
            self.process.wait(10)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()

    def _collect(self) -> None:
        assert self.process.stderr
        with self.process.stderr as lines:
            for line in lines:
                self.log += line

    def metric(self, name: str, **labels: str) -> float:
        families = text_string_to_metric_families(get(f"{self.url}/metrics")[1])
        samples = (sample for family in families for sample in family.samples)
        return sum(
            s.value for s in samples if s.name == name and labels.items() <= s.labels.items()
        )

    def family(self) -> list[Path]:
        """The /proc folders of the server, its workers and their synthesisers."""
        found = [Path(f"/proc/{self.process.pid}")]
        others = {stat.parent: _fields(stat.parent) for stat in Path("/proc").glob("[0-9]*/stat")}
        for parent in found:
            found += [folder for folder, fields in others.items() if fields[1:2] == [parent.name]]
        return found

    def megabytes(self) -> float:
        return sum(int(_fields(folder)[21]) for folder in self.family()) * 4096 / 1e6

    def cpu_seconds(self) -> float:
        return sum(int(ticks) for folder in self.family() for ticks in _fields(folder)[11:15]) / 100


def _fields(folder: Path) -> list[str]:
    """Those of `stat` that follow the process's name."""
    try:
        return (folder / "stat").read_text().rpartition(")")[2].split()
    except OSError:
        return []

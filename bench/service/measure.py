#!/usr/bin/env python3
"""Measures the live service on simulated cycles. Exits with 1 if a reply is wrong or missing."""

import argparse
import asyncio
import contextlib
import csv
import json
import multiprocessing
import os
import socket
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
CLOCKTWIN = str(ROOT / "bin" / "clocktwin")
LABELS = ("lock", "state", "side")
LOOPBACK = "127.0.0.1"
CYCLE_SECONDS = 1.3
# Java compiles for the first tens of thousands of cycles, so each stretch of round trips is reported apart.
STRETCHES = 6
PRUNE_PAUSE_SECONDS = 10
JOURNAL = Path("store", "journal.sqlite")
BYTES_PER_CYCLE = """
    SELECT page_count * page_size / (SELECT count(*) FROM cycles) FROM pragma_page_count, pragma_page_size
"""


@dataclass
class Service:
    pid: int
    tcp_port: int

    def cpu_seconds(self) -> float:
        fields = Path(f"/proc/{self.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def live_heap_mb(self) -> float:
        """What is left after a full collection, which the histogram forces."""
        histogram = subprocess.check_output(["jcmd", str(self.pid), "GC.class_histogram"], text=True)
        return int(histogram.split()[-1]) / 1e6

    def resident_mb(self) -> float:
        return int(Path(f"/proc/{self.pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


class Run:
    """A simulated run that repeats without end, each cycle later than the one before."""

    def __init__(self) -> None:
        with open(ROOT / "cli/src/test/resources/runs/interleaved.csv", encoding="utf-8") as file:
            self.tails = [
                json.dumps({k: v if k in LABELS else float(v) for k, v in row.items() if k != "time"})[1:]
                for row in csv.DictReader(file)
            ]

    def line(self, index: int, clock: str = "bench") -> bytes:
        seconds = 1e9 + CYCLE_SECONDS * index
        return f'{{"clock": "{clock}", "time": {seconds:.1f}, {self.tails[index % len(self.tails)]}\n'.encode()


@contextlib.contextmanager
def running_service(folder: Path) -> Iterator[Service]:
    command = [CLOCKTWIN, "run", "--profile", "sr87-ramsey", "--http", "0", "--tcp", "0", "--json"]
    command += ["--store", str(folder / "store")]
    environment = {"CLOCKTWIN_JAVA_OPTS": "-Xmx256m", **os.environ, "CLOCKTWIN_TOKEN": ""}
    with open(folder / "log", "wb") as log:
        process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, env=environment)
    try:
        assert process.stdout
        where = json.loads(process.stdout.readline() or sys.exit((folder / "log").read_text()))
        yield Service(process.pid, int(where["tcp"].rpartition(":")[2]))
    finally:
        process.terminate()
        process.wait()


def require_stored(reply: bytes) -> None:
    if b'"status":"ok"' not in reply and b'"status":"pending"' not in reply:
        sys.exit(f"a cycle got the reply {reply!r}")


def connect(port: int) -> socket.socket:
    connection = socket.create_connection((LOOPBACK, port))
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return connection


def percentile_ms(seconds: list[float], percent: int) -> float:
    return 1e3 * statistics.quantiles(seconds, n=100)[percent - 1]


def verdict(is_met: bool) -> str:
    return "met" if is_met else "missed"


def column(file: Path, query: str) -> list[Any]:
    with contextlib.closing(sqlite3.connect(file)) as database:
        return [value for value, in database.execute(query)]


def echo(listener: socket.socket, file: Path) -> None:
    """The peer: it commits each line as durably as the twin does, and sends it back."""
    database = sqlite3.connect(file, isolation_level=None)
    database.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE lines (line)")
    connection, _ = listener.accept()
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    for line in connection.makefile("rb"):
        database.execute("INSERT INTO lines VALUES (?)", (line,))
        connection.sendall(line)


def round_trip(folder: Path, run: Run, cycles: int) -> None:
    """One sender that waits for each reply. Twin and peer take turns, so that both meet the same disk and load."""
    listener = socket.create_server((LOOPBACK, 0))
    multiprocessing.get_context("fork").Process(target=echo, args=(listener, folder / "echo.db"), daemon=True).start()
    times: dict[str, list[float]] = {"twin": [], "echo": []}
    with running_service(folder) as service:
        sockets = {"twin": connect(service.tcp_port), "echo": connect(listener.getsockname()[1])}
        replies = {name: connection.makefile("rb") for name, connection in sockets.items()}
        for start in range(0, STRETCHES * cycles, 100):
            for name, connection in sockets.items():
                for line in map(run.line, range(start, start + 100)):
                    began = time.perf_counter()
                    connection.sendall(line)
                    reply = replies[name].readline()
                    times[name].append(time.perf_counter() - began)
                    if name == "twin":
                        require_stored(reply)
                    elif reply != line:
                        sys.exit("the echo differs")
    if column(folder / JOURNAL, "SELECT record FROM cycles ORDER BY cycle") != [
        line.decode().strip() for line in column(folder / "echo.db", "SELECT line FROM lines")
    ]:
        sys.exit("the journal and the echo server hold different lines")
    for first in range(0, STRETCHES * cycles, cycles):
        print(f"round trips from {first}:", end="")
        for percent in (50, 99):
            twin, peer = (percentile_ms(times[name][first : first + cycles], percent) for name in times)
            print(f" percentile {percent}, {twin:.2f} ms against {peer:.2f}, ratio {twin / peer:.1f};", end="")
        print(f" goal of 2: {verdict(twin <= 2 * peer)}")


async def one_clock(port: int, run: Run, number: int, start: float, delays: list[list[float]]) -> None:
    """Sends ten cycles a second. A delay counts from when the cycle was due, so that a backlog shows."""
    reader, writer = await asyncio.open_connection(LOOPBACK, port)

    async def send() -> None:
        for index in range(10 * len(delays)):
            await asyncio.sleep(start + index / 10 - time.monotonic())
            writer.write(run.line(index, f"clock {number}"))

    sending = asyncio.create_task(send())
    for index in range(10 * len(delays)):
        require_stored(await reader.readline())
        delays[index // 10].append(time.monotonic() - start - index / 10)
    await sending
    writer.close()


async def many_clocks(folder: Path, run: Run, clocks: int, seconds: int) -> None:
    delays: list[list[float]] = [[] for _ in range(seconds)]
    with running_service(folder) as service:
        start = time.monotonic() + 1
        senders = asyncio.gather(
            *(one_clock(service.tcp_port, run, n, start + n / clocks / 10, delays) for n in range(clocks))
        )
        await asyncio.sleep(1 + seconds / 2)
        cpu, began = service.cpu_seconds(), time.monotonic()
        await senders
        cores = (service.cpu_seconds() - cpu) / (time.monotonic() - began)
    for first in range(0, seconds, seconds // 4):
        quarter = [delay for second in delays[first : first + seconds // 4] for delay in second]
        median, tail = percentile_ms(quarter, 50), percentile_ms(quarter, 99)
        print(f"{clocks} clocks at 10 Hz, from {first} s: median {median:.0f} ms, percentile 99 {tail:.0f} ms")
    print(f"the service used {cores:.2f} cores in the second half")
    print(f"goal, no backlog at the end: {verdict(percentile_ms(delays[-1], 50) < 100)}")


def prune(journal: Path) -> int:
    """Removes all but the newest cycles, and counts them. `store prune` gives way to the service, and falls behind."""
    with contextlib.closing(sqlite3.connect(journal, timeout=60, isolation_level="IMMEDIATE")) as database, database:
        [(last,)] = database.execute("SELECT max(position) - 1000 FROM results")
        old_cycles = "SELECT cycle FROM results WHERE position <= ?"
        removed = database.execute(f"DELETE FROM cycles WHERE cycle IN ({old_cycles})", (last,)).rowcount
        database.execute("DELETE FROM results WHERE position <= ?", (last,))
    return removed


def keep_pruning(folder: Path, stop: threading.Event) -> int:
    removed = 0
    try:
        while not stop.wait(PRUNE_PAUSE_SECONDS):
            if removed == 0:
                [size] = column(folder / JOURNAL, BYTES_PER_CYCLE)
                print(f"{size} bytes of journal for a cycle", flush=True)
            removed += prune(folder / JOURNAL)
    finally:
        stop.set()
    return removed


def soak(folder: Path, run: Run, seconds: int) -> None:
    """One sender at full rate. The store is pruned meanwhile, or it would grow by tens of GB."""
    stop = threading.Event()
    with running_service(folder) as service, connect(service.tcp_port) as connection, ThreadPoolExecutor() as threads:

        def send() -> None:
            index = 0
            while not stop.is_set():
                connection.sendall(b"".join(map(run.line, range(index, index + 100))))
                index += 100
            connection.shutdown(socket.SHUT_WR)

        threading.Thread(target=send, daemon=True).start()
        pruning = threads.submit(keep_pruning, folder, stop)
        began, reports, cycles = time.monotonic(), 0, 0
        try:
            for cycles, reply in enumerate(connection.makefile("rb"), 1):
                require_stored(reply)
                elapsed = time.monotonic() - began
                if elapsed > (reports + 1) * seconds / 10 and not stop.is_set():
                    reports += 1
                    memory = f"resident {service.resident_mb():.0f} MB, live heap {service.live_heap_mb():.0f} MB"
                    store = f"journal {(folder / JOURNAL).stat().st_size / 1e9:.1f} GB"
                    print(f"{elapsed:.0f} s: {cycles} cycles, {memory}, {store}", flush=True)
                    if reports == 10:
                        stop.set()
        finally:
            stop.set()
        print(f"{cycles / elapsed:.0f} cycles a second, with {1e6 * service.cpu_seconds() / cycles:.0f} us of CPU each")
        removed = pruning.result()
    [kept] = column(folder / JOURNAL, "SELECT count(*) FROM cycles")
    if removed + kept != cycles:
        sys.exit(f"{cycles} cycles were acknowledged, but {removed} pruned and {kept} kept")
    restart(folder, run, range(removed, cycles))


def restart(folder: Path, run: Run, kept: range) -> None:
    """A much used store must open as a new one does, and still know its first and its last cycle."""
    began = time.monotonic()
    with running_service(folder) as service, connect(service.tcp_port) as connection:
        connection.sendall(b"".join(map(run.line, (kept[0], kept[-1], kept.stop))))
        replies = connection.makefile("rb")
        if [json.loads(replies.readline()).get("duplicate", False) for _ in range(3)] != [True, True, False]:
            sys.exit("after a restart, old and new cycles are not told apart")
        print(f"a restart on this store answered after {time.monotonic() - began:.1f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["round-trip", "clocks", "soak"])
    parser.add_argument("--cycles", type=int, default=20_000, help="round trips in each stretch")
    parser.add_argument("--clocks", type=int, default=200)
    parser.add_argument("--seconds", type=int, help="60 for clocks, 3600 for soak")
    parser.add_argument("--folder", help="on the disk to measure; by default that of temporary files")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=arguments.folder) as name:
        folder = Path(name)
        run = Run()
        if arguments.what == "round-trip":
            round_trip(folder, run, arguments.cycles)
        elif arguments.what == "clocks":
            asyncio.run(many_clocks(folder, run, arguments.clocks, arguments.seconds or 60))
        else:
            soak(folder, run, arguments.seconds or 3600)


if __name__ == "__main__":
    main()

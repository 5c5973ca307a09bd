"""Prints one row for each peer. Exits with 1 if an answer disagrees; a missed goal is only reported."""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Callable

import atom_by_atom
import collective

HERE = Path(__file__).resolve().parent
TARGET_ERROR = 0.003


def ours(model: str) -> tuple[float, float, float]:
    """Processor seconds for one prediction, its shift, and its sampling error."""
    java = Path(os.environ["JAVA_HOME"], "bin", "java") if "JAVA_HOME" in os.environ else "java"
    jar = HERE.parents[1] / "cli" / "target" / "clocktwin.jar"
    command = [str(java), "-XX:+UseSerialGC", "-cp", str(jar), str(HERE / "Predictions.java"), model]
    seconds, shift, error = map(float, subprocess.check_output(command, text=True).split())
    return seconds, shift, error


def timed(peer: Callable[[], float], repeats: int) -> tuple[float, float]:
    """The median processor time after one run to warm up, and the shift."""
    shift, seconds = peer(), []
    for _ in range(repeats):
        start = time.process_time()
        peer()
        seconds.append(time.process_time() - start)
    return statistics.median(seconds), shift


def report(work: str, seconds: float, peer_seconds: float, goal: int, gap_hz: float, allowed_hz: float) -> bool:
    ratio = peer_seconds / seconds
    agrees = abs(gap_hz) <= allowed_hz
    print(
        f"{work:34} {1e3 * seconds:9.3f} {1e3 * peer_seconds:10.1f} {ratio:9.1f} {goal:6}"
        f" {'met' if ratio >= goal else 'missed':7} {abs(gap_hz):8.1e} {'agree' if agrees else 'DISAGREE'}",
        flush=True,
    )
    return agrees


def collective_row(model: str, peer_name: str, peer: Callable[[], float], repeats: int, goal: int) -> bool:
    seconds, shift, _ = ours(model)
    peer_seconds, peer_shift = timed(peer, repeats)
    return report(f"Sr, {model}, against {peer_name}", seconds, peer_seconds, goal, shift - peer_shift, 1e-6)


def sampled_row() -> bool:
    """Each time is scaled to a standard error of 0.3 %, since the error falls with the root of the work."""
    seconds, shift, error = ours("mode-twa")
    cloud = atom_by_atom.Cloud()
    start = time.process_time()
    peer_shift, peer_error = atom_by_atom.shift_and_error_hz(cloud)
    peer_seconds = time.process_time() - start
    print(f"  ours {shift:.4f} ± {error:.4f} Hz in {seconds:.2f} s;", end=" ")
    print(f"NumPy {peer_shift:.4f} ± {peer_error:.4f} Hz in {peer_seconds:.2f} s")
    return report(
        "Yb, mode-twa, against NumPy",
        seconds * (error / shift / TARGET_ERROR) ** 2,
        peer_seconds * (peer_error / shift / TARGET_ERROR) ** 2,
        10,
        shift - peer_shift,
        4 * (error**2 + peer_error**2) ** 0.5,
    )


def main(names: list[str]) -> int:
    rows: list[tuple[str, Callable[[], bool]]] = [
        ("qutip", lambda: collective_row("exact", "QuTiP", collective.qutip_exact, 3, 10_000)),
        ("scipy", lambda: collective_row("exact", "SciPy", collective.scipy_exact, 51, 30)),
        ("scipy", lambda: collective_row("twa", "SciPy", collective.scipy_twa, 51, 30)),
        ("numpy", sampled_row),
    ]
    if not set(names) <= {name for name, _ in rows}:
        print("usage: run [qutip] [scipy] [numpy]", file=sys.stderr)
        return 2
    print(f"{'processor time':34} {'ours, ms':>9} {'peer, ms':>10} {'ratio':>9} {'goal':>6} {'':7} {'gap, Hz':>8}")
    return 0 if all([row() for name, row in rows if not names or name in names]) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

"""Finds Java and the program, and is the ``clocktwin`` command."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from pathlib import Path

from ._errors import ClockTwinError

HOW_TO_GET_JAVA = (
    "Java 17 or later is needed, on the PATH or in JAVA_HOME: get it with 'conda install -c conda-forge openjdk',"
    " 'apt install default-jre-headless' or 'brew install openjdk', or from https://adoptium.net"
)

PROGRAM = Path(__file__).with_name("program")

# The same as the archive's launcher gives.
_TUNING = [
    "-XX:+IgnoreUnrecognizedVMOptions",
    "-XX:+UseSerialGC",
    "-XX:InlineSmallCode=800",
    "-XX:FreqInlineSize=100",
    "-XX:+UseCondCardMark",
]


def command() -> list[str]:
    """The words that start the program."""
    jar = PROGRAM / "clocktwin.jar"
    if not jar.is_file():
        raise ClockTwinError(f"{jar} is missing: install the wheel that bin/package builds")
    options = os.environ.get("CLOCKTWIN_JAVA_OPTS", "").split()
    return [_find_java(), *_TUNING, *_huge_pages(), *options, "-jar", str(jar)]


def main() -> None:
    try:
        words = [*command(), *sys.argv[1:]]
    except ClockTwinError as failure:
        sys.exit(f"clocktwin: {failure}")
    if sys.platform == "win32":  # Its exec returns to the shell at once.
        sys.exit(subprocess.call(words))
    os.execv(words[0], words)


def _huge_pages() -> list[str]:
    """They save a tenth of a replay. Java warns on standard output if the kernel has none, so it is asked first."""
    try:
        modes = Path("/sys/kernel/mm/transparent_hugepage/enabled").read_text(encoding="ascii")
    except OSError:
        return []
    return ["-XX:+UseTransparentHugePages"] if "[madvise]" in modes else []


def _find_java() -> str:
    home = os.environ.get("JAVA_HOME")
    java = (home and shutil.which("java", path=os.path.join(home, "bin"))) or shutil.which("java")
    if not java:
        raise ClockTwinError(HOW_TO_GET_JAVA)
    return java

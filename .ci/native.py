#!/usr/bin/env python3
"""Builds the C library with one engine, then runs its tests, the Python package's, and the C and Python samples in the docs.

With --measure, it builds every engine and times a call to each instead.
"""
import re
import sys
import tempfile
from functools import partial
from pathlib import Path

from toolkit import CONSUMERS, ROOT, Command, Tally, build, compile_c, get_tools, require, run

NATIVE = ROOT / "artifacts/native"
PACKAGE = {"PYTHONPATH": str(ROOT / "artifacts/python"), "PYTHONDONTWRITEBYTECODE": "1"}

# A sample is a whole program. A block of text right after it is what it prints.
SAMPLE = re.compile(r"^```(c|python)\n(.*?)^```\n(?:\n```text\n(.*?)^```$)?", re.MULTILINE | re.DOTALL)


def run_c(source: Path, scratch: Path) -> str:
    return run([compile_c(source, NATIVE, scratch, "-pthread")], scratch)


def run_sample(language: str, code: str, printed: str | None, scratch: Path) -> None:
    source = scratch / ("sample.c" if language == "c" else "sample.py")
    source.write_text(code, "utf-8")
    output = run_c(source, scratch) if language == "c" else run([sys.executable, source], scratch, PACKAGE)
    require(printed in (None, output), f"it printed:\n{output}")


def check(scratch: Path) -> int:
    build(ROOT, "native", "baseline")
    tally = Tally()
    tally.check("the C tests", lambda: run_c(ROOT / "native/tests/test_abi.c", scratch))
    tally.check("the Python tests", lambda: run([sys.executable, ROOT / "native/tests/test_package.py"], scratch, PACKAGE))
    for page in ROOT / "README.md", ROOT / "native/README.md", *sorted(ROOT.glob("docs/*.md")):
        for number, sample in enumerate(SAMPLE.finditer(page.read_text("utf-8")), 1):
            tally.check(f"sample {number} of {page.relative_to(ROOT)}", partial(run_sample, *sample.groups(), scratch))
    return tally.finish()


def measure(scratch: Path) -> int:
    build(ROOT, "native")
    callers: dict[str, Command] = {
        "C": [compile_c(CONSUMERS / "consumer.c", NATIVE, scratch)], "Python": [sys.executable, CONSUMERS / "consumer.py"]}
    for switch, value in ("DOTNET_EnableAVX512", "1"), ("DOTNET_EnableAVX512", "0"), ("DOTNET_EnableAVX2", "0"):
        for name, command in callers.items():
            time, width = run([*command, "time"], scratch, PACKAGE | {switch: value}).splitlines()
            print(f"{width}, from {name}: {time}")
    return 0


if __name__ == "__main__":
    get_tools({"numpy": "python3-numpy"})
    with tempfile.TemporaryDirectory() as folder:
        sys.exit((measure if sys.argv[1:] == ["--measure"] else check)(Path(folder)))

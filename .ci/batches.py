#!/usr/bin/env python3
"""Checks that batches of the published program survive kill -9, signals and a full disk. Linux only.

With --measure, it times a million small problems instead, and gives the peak memory. That needs GNU time.
"""
import json
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path

PROGRAM = str(Path(__file__).resolve().parent.parent / "artifacts/bin/frackernel")
ITEMS = 60_000


def run(*command: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, text=True, capture_output=True, stdin=subprocess.DEVNULL, timeout=120)


def require(condition: bool, evidence: object) -> None:
    if not condition:
        raise AssertionError(evidence)


def wait_until(condition: Callable[[], bool], what: str, pause: float = 0.01) -> None:
    deadline = time.monotonic() + 60
    while not condition():
        require(time.monotonic() < deadline, f"timed out waiting for {what}")
        time.sleep(pause)


def write_problems(name: str, count: int, bad_item: int = 0) -> None:
    """Item k minimises x + k / (x + 1) on 0 <= x <= k, whose optimum is 2 sqrt(k) - 1."""
    problem = ('{"name": "pK", "variables": [{"lower": 0, "upper": K}], "ratios": '
               '[{"numerator": [1, 0], "denominator": [0, 1]}, {"numerator": [0, K], "denominator": [1, 1]}]}\n')
    with open(name, "w") as file:
        file.writelines("not a problem\n" if k == bad_item else problem.replace("K", str(k)) for k in range(1, count + 1))


def require_answers(lines: Iterable[str], count: int, bad_item: int = 0) -> None:
    """Each problem of write_problems has its right answer, once and in order."""
    k = 0
    for k, result in enumerate(map(json.loads, lines), 1):
        if k == bad_item:
            require(result["status"] == "invalid", result)
        else:
            require(result["name"] == f"p{k}" and abs(result["objective"] / (2 * k**0.5 - 1) - 1) < 2e-6, result)
    require(k == count, f"{k} results of {count}")


def run_checks(checks: list[Callable[[], None]]) -> int:
    failed = 0
    for check in checks:
        try:
            check()
            print(f"ok      {check.__name__}", flush=True)
        except (AssertionError, ValueError, subprocess.TimeoutExpired) as error:
            failed += 1
            print(f"FAILED  {check.__name__}: {error}", flush=True)
    print(f"{len(checks) - failed} passed, {failed} failed")
    return 1 if failed else 0


def resumable(output: str) -> list[str]:
    return [PROGRAM, "batch", "in.jsonl", "--output", output, "--resume"]


def stop_midway(output: Path, how: signal.Signals) -> int:
    before = output.stat().st_size
    with subprocess.Popen(resumable(output.name), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        wait_until(lambda: output.stat().st_size > before + 10_000, "more results")
        process.send_signal(how)
    return process.returncode


def require_completion(output: Path) -> None:
    kept = output.read_bytes().rpartition(b"\n")[0]
    require(0 < kept.count(b"\n") < ITEMS - 1, "the run was not stopped midway")
    require(run(*resumable(output.name)).returncode == 0, "it did not resume")
    require(output.read_bytes().startswith(kept), "earlier results were rewritten")
    require_answers(output.read_text().splitlines(), ITEMS)


def signals() -> None:
    output = Path("stopped.jsonl")
    output.touch()
    for how, code in [(signal.SIGKILL, -9), (signal.SIGTERM, 4), (signal.SIGKILL, -9)]:
        require(stop_midway(output, how) == code, f"the exit code after {how.name}")
    require_completion(output)


def full_disk() -> None:
    if run("unshare", "--map-root-user", "--mount", "true").returncode == 0:
        script = 'mkdir disk && mount -t tmpfs -o size=300k tmpfs disk && "$@"; code=$?; cp disk/full.jsonl .; exit $code'
        done = run("unshare", "--map-root-user", "--mount", "sh", "-c", script, "sh", *resumable("disk/full.jsonl"))
    else:
        print("no small disk can be mounted here, so a limit on file size stands in for it")
        script = 'trap "" XFSZ; ulimit -f 600; DOTNET_EnableWriteXorExecute=0 exec "$@"'
        done = run("sh", "-c", script, "sh", *resumable("full.jsonl"))
    require(done.returncode == 1 and "--resume carries on" in done.stderr, done)
    require(Path("full.jsonl").read_bytes().endswith(b"\n"), "the last line is torn")
    require_completion(Path("full.jsonl"))


def closed_pipe() -> None:
    done = run("bash", "-c", 'yes "$(head -n 1 in.jsonl)" | timeout 20 "$0" batch - | head -n 1; exit ${PIPESTATUS[1]}', PROGRAM)
    require(done.returncode == 128 + signal.SIGPIPE and "optimal" in done.stdout, done)


def slow_problem() -> str:
    """Many absolute ratios of either sign in six variables: far more than a few seconds of work."""
    draw = random.Random(1)
    ratios = [{"numerator": [draw.gauss(0, 1) for _ in range(7)], "denominator": [*(draw.uniform(-1, 1) for _ in range(6)), 6.01],
               "transform": "abs", "weight": draw.choice([-1, 1])} for _ in range(20_000)]
    return json.dumps({"variables": [{"lower": -1, "upper": 1}] * 6, "ratios": ratios}) + "\n"


def time_batch(label: str, *flags: str) -> Iterable[str]:
    Path("out.jsonl").unlink(missing_ok=True)
    done = run("time", "--format=%e s, %M KiB", *resumable("out.jsonl"), *flags)
    print(f"{label:40} {done.stderr.splitlines()[-1]}")
    return Path("out.jsonl").read_text().splitlines()


def measure() -> int:
    for count, threads in [(100_000, 2), (1_000_000, 2), (1_000_000, 1)]:
        write_problems("in.jsonl", count)
        require_answers(time_batch(f"{count:,} problems, --threads {threads}", "--threads", str(threads)), count)
    Path("in.jsonl").write_text(slow_problem() + Path("in.jsonl").read_text())
    slow, *others = time_batch("the same behind one of 10 s, --threads 2", "--threads", "2", "--time-limit", "10")
    require(json.loads(slow)["seconds"] >= 10, slow)
    require_answers(others, 1_000_000)
    return 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="frackernel-") as folder:
        os.chdir(folder)
        write_problems("in.jsonl", ITEMS)
        sys.exit(measure() if "--measure" in sys.argv else run_checks([signals, full_disk, closed_pipe]))

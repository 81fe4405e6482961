#!/usr/bin/env python3
"""Tries the limits of docs/limits.md on the published program, with its heap capped. Linux only.

With --time, it measures how far large solves overrun a time limit and Ctrl-C instead. That needs an idle machine, and takes
minutes. Words after the flag pick the cases whose names hold one of them.
"""
import gzip
import itertools
import json
import math
import os
import random
import select
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

PROGRAM = str(Path(__file__).resolve().parent.parent / "artifacts/bin/frackernel")
MEBIBYTE = 1 << 20
MOST_OVERRUN = 0.1


class Case(NamedTuple):
    name: str
    command: str
    content: Callable[[], str | bytes]
    expected: str = ""
    heap: int = 256


def start(case: Case, *flags: str, capped: bool = False) -> subprocess.Popen[str]:
    command, *own = case.command.split()
    cap = {"DOTNET_GCHeapHardLimit": f"{case.heap * MEBIBYTE:x}"} if capped else {}
    return subprocess.Popen([PROGRAM, command, "input", *own, *flags], env=os.environ | cap, text=True,
                            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE)


def finish(process: subprocess.Popen[str]) -> list[dict[str, Any]]:
    try:
        output, error = process.communicate(timeout=120)
    finally:
        process.kill()
    if process.returncode not in (0, 2, 3, 4) or "   at " in error:
        return [{"status": f"exit code {process.returncode}", "message": error}]
    return [json.loads(line) for line in output.splitlines()]


def write(case: Case) -> None:
    content = case.content()
    Path("input").write_bytes(content.encode() if isinstance(content, str) else content)


def bomb(head: str, piece: str) -> bytes:
    """10 GiB of text in about 10 MiB."""
    return gzip.compress(head.encode()) + gzip.compress(piece.encode() * (8 * MEBIBYTE // len(piece))) * 1280


def generated(family: str, ratios: int, variables: int) -> bytes:
    return subprocess.run([PROGRAM, "generate", family, str(ratios), str(variables)], capture_output=True, check=True).stdout


def total(count: int, first: int = 0) -> str:
    return " + ".join(f"x{j}" for j in range(first, first + count))


def each(template: str, count: int, separator: str = "\n") -> str:
    return separator.join(template.replace("#", str(j)) for j in range(count))


def ring(points: Iterable[tuple[float, float]]) -> str:
    return json.dumps({"vertices": list(points)})


def comb(teeth: int) -> str:
    """Every tooth spans the whole width."""
    return ring(itertools.chain(*([(1, 2 * k), (99, 2 * k), (99, 2 * k + 1), (1, 2 * k + 1)] for k in range(teeth)),
                                [(0, 2 * teeth), (0, 0)]))


SMALL_PROBLEM = '{"variables": [{"lower": 0, "upper": 9}], "ratios": [{"numerator": [1, 1], "denominator": [1, 2]}]}\n'
RATIO = '{"numerator": [0.25, -0.5, 0.125, 1], "denominator": [0.125, 0.25, 0.5, 2]}'
CUBE = '"variables": [{"lower": 0, "upper": 1}, {"lower": 0, "upper": 1}, {"lower": 0, "upper": 1}]'
UNPACK = "unpack the file first"


def million_ratios() -> str:
    return f'{{{CUBE}, "ratios": [{", ".join([RATIO] * 1_000_000)}]}}'


SIZES = [
    Case("a million ratios", "solve", million_ratios, "optimal", heap=512),
    Case("the same without the memory", "solve", million_ratios, "limit the machine's memory ran out", heap=128),
    Case("the same in a batch that goes on", "batch --threads 1", lambda: million_ratios() + "\n" + SMALL_PROBLEM,
         "memory ran out; optimal", heap=320),
    Case("a packed batch that is longer than the heap", "batch",
         lambda: gzip.compress((SMALL_PROBLEM[:-1] + " " * 4000 + "\n").encode() * 1000) * 50, "optimal", heap=64),
    Case("gzip bomb: JSON", "solve", lambda: bomb('{"variables": [', "{},"), UNPACK),
    Case("gzip bomb: one line of a batch", "batch", lambda: bomb("", "0"), UNPACK),
    Case("gzip bomb: blank lines of a batch", "batch", lambda: bomb("", "\n"), UNPACK),
    Case("gzip bomb: table", "dea --inputs a --outputs b", lambda: bomb("a,b\n", "1,2\n"), UNPACK),
    Case("gzip bomb: cameras", "triangulate", lambda: bomb("2000000000 0\n", "0 "), UNPACK),
    Case("gzip bomb: polygon", "star-cover", lambda: bomb("[", "[0,0],\n"), "longer than 32000000 characters"),
    Case("gzip bomb: stored results", "merge", lambda: bomb('{"item":1', " "), UNPACK),
    Case("many large products", "solve", lambda: "min " + each(f"({total(500)}) * ({total(500)}) / (y + #)", 200, " + "),
         "multiplies out", heap=512),
    Case("a long row under each part of a maximum", "solve",
         lambda: f"min y s.t. max({each('y#', 20_000, ', ')}) + {total(20_000)} <= 1", "multiplies out", heap=1024),
    Case("a table of 21 million cells", "sharpe", lambda: ("," * 999 + "1\n") * 21_000, "limit of 20000000 cells"),
    Case("sparse rows under a square root", "solve",
         lambda: f"max x0 / sqrt({total(50_000)} + 1) s.t.\n" + each("r#: 0 <= x# <= 1", 50_000), "memory limit"),
    Case("sparse ratios in fixed variables", "solve",
         lambda: f"min {each('1 / (y + x#)', 50_000, ' + ')} s.t. 1 <= y <= 2\n" + each("x# = 1", 50_000), "memory limit"),
    Case("a sparse linear program", "solve",
         lambda: "max x0 / (x1 + 1) s.t.\n" + each("r#: 0 <= x# <= 1", 50_000), "optimal"),
    Case("a comb of 240,000 vertices", "star-cover --time-limit 0", lambda: comb(60_000), "time limit"),
    Case("a comb of 280,000 vertices", "star-cover", lambda: comb(70_000), "250000 vertices at most"),
]


def check_size(case: Case) -> bool:
    write(case)
    started = time.monotonic()
    outcomes = (f"{result['status']} {result.get('message', '')}" for result in finish(start(case, "--json", capped=True)))
    outcome = "; ".join(dict.fromkeys(outcomes))
    print(f"{case.name:45} {time.monotonic() - started:5.2f} s  {outcome.splitlines()[0][:75]}")
    if case.expected not in outcome:
        print(f"  expected {case.expected}, but got {outcome[:1000]}")
    return case.expected in outcome


def form(variables: Iterable[int], least: float = 0, most: float = 1) -> str:
    return " + ".join(f"{random.uniform(least, most):.6f} x{j}" for j in variables)


def sparse_rows(count: int) -> str:
    rows = "\n".join(f"{form(random.sample(range(count), 8))} <= 1.3" for _ in range(count))
    return f"\ns.t.\n{rows}\n" + each("0 <= x# <= 1", count)


def dense_ratios(count: int, variables: int) -> list[str]:
    return [f"({form(range(variables), -1)} + 1) / ({form(range(variables))} + 1)" for _ in range(count)]


def knapsack(variables: int, rows: int) -> str:
    limits = "\n".join(f"{form(range(variables))} <= {variables / 8}" for _ in range(rows))
    return f"max ({form(range(variables), 1, 2)}) / (0.001 x0 + 5)\ns.t.\n{limits}\nbinary {each('x#', variables, ' ')}"


def with_rows(problem: bytes, count: int) -> str:
    """Rows that touch the unit ball make the most vertices."""
    data = json.loads(problem)
    normals = [[random.uniform(-1, 1) for _ in data["variables"]] for _ in range(count)]
    return json.dumps(data | {"constraints": [{"coefficients": row, "upper": math.hypot(*row)} for row in normals]})


def landmarks(count: int) -> str:
    """One camera, with a fifth of its observations far off."""
    points = [(random.uniform(-3, 3), random.uniform(-3, 3), random.uniform(1, 9)) for _ in range(count)]
    pixels = ([500 * side / z + (900 if k % 5 == 0 else 1) * random.uniform(-1, 1) for side in (x, y)]
              for k, (x, y, z) in enumerate(points))
    return (f"1 {count} {count}\n" + "".join(f"0 {k} {u} {v}\n" for k, (u, v) in enumerate(pixels))
            + "0 0 0 0 0 0 500 0 0\n" + "".join(f"{x} {y} {-z}\n" for x, y, z in points))


def table(rows: int, row: Callable[[], Iterable[float]]) -> str:
    return "".join(",".join(f"{value:.7f}" for value in row()) + "\n" for _ in range(rows))


def noisy_root() -> tuple[float, float]:
    t = random.random()
    return t, math.sqrt(t) + random.uniform(0, 1e-3)


NO_INTEGERS = "min x + y + z s.t. 1.41421356237 x - 3.14159265359 y + 0.71828182846 z = 0.123456; integer x, y, z; "
TIMES = [
    Case("sum: a million ratios, 3 variables", "solve", lambda: generated("l1", 1_000_000, 3)),
    Case("sum: a million ratios, 6 variables", "solve", lambda: generated("poles", 1_000_000, 6)),
    Case("sum: a million ratios, 10 variables", "solve", lambda: generated("smooth", 1_000_000, 10)),
    Case("sum: 40 rows, 10 variables", "solve", lambda: with_rows(generated("ridges", 100, 10), 40)),
    Case("sum: 300 rows, 6 variables", "solve", lambda: with_rows(generated("ridges", 10_000, 6), 300)),
    Case("sum: 10,000 ratios, 20 variables", "solve", lambda: generated("smooth", 10_000, 20)),
    Case("sum: 10 ratios, 1,000 variables", "solve", lambda: generated("wide", 10, 1000)),
    Case("sum: 20,000 sparse rows", "solve", lambda: "min " + " + ".join(dense_ratios(5, 20_000)) + sparse_rows(20_000)),
    Case("min-max: a million ratios", "solve", lambda: generated("min-max", 1_000_000, 3)),
    Case("min-max: a million ratios, dual", "solve --method dual", lambda: generated("min-max", 1_000_000, 10)),
    Case("min-max: the least of a million", "solve --aggregate min", lambda: generated("min-max", 1_000_000, 3)),
    Case("min-max: 100,000 ratios, bisection", "solve --method bisection", lambda: generated("min-max", 100_000, 3)),
    Case("min-max: 2,000 ratios, 1,000 variables", "solve", lambda: generated("min-max", 2000, 1000)),
    Case("ratio: 100,000 sparse rows", "solve", lambda: "min " + dense_ratios(1, 100_000)[0] + sparse_rows(100_000)),
    Case("ratio: Martos", "solve --method martos", lambda: "min " + dense_ratios(1, 5000)[0] + sparse_rows(5000)),
    Case("integers: 5,000 binaries, 100 rows", "solve", lambda: knapsack(5000, 100)),
    Case("integers: unbounded", "solve", lambda: NO_INTEGERS + "x, y, z >= 0"),
    Case("integers: up to 1e9", "solve", lambda: NO_INTEGERS + "0 <= x, y, z <= 1e9"),
    Case("quadratic: 100,000 ratios", "solve", lambda: "min " + " + ".join(
        f"({form([0], -1)} * x1 + {form([2], -1)} * x0 + 1) / ({form(range(3), -1)} + 4)" for _ in range(100_000))
        + " s.t. -1 <= x0, x1, x2 <= 1"),
    Case("sharpe: 1,000 assets", "sharpe", lambda: table(1200, lambda: (random.gauss(0.01, 0.1) for _ in range(1000)))),
    Case("pareto: 10,000 sparse rows", "pareto", lambda: "min " + " + ".join(dense_ratios(2, 10_000)) + sparse_rows(10_000)),
    Case("pareto: 100,000 points", "pareto --points 100000", lambda: generated("smooth", 3, 4)),
    Case("locate: 50,000 landmarks, l2", "locate", lambda: landmarks(50_000)),
    Case("locate: 50,000 landmarks, l1", "locate --cost l1", lambda: landmarks(50_000)),
    Case("locate: 50,000 landmarks, linf", "locate --cost linf", lambda: landmarks(50_000)),
    Case("star-cover: 50,000 vertices", "star-cover", lambda: comb(12_500)),
    Case("build-direction: 50,000 vertices", "build-direction",
         lambda: ring((math.cos(math.tau * k / 50_000), math.sin(math.tau * k / 50_000)) for k in range(50_000))),
    Case("approximate: 500,000 samples", "approximate --degree 5/5", lambda: table(500_000, noisy_root)),
    Case("approximate: degree 60", "approximate --degree 60/60", lambda: table(20_000, noisy_root)),
]


def overrun(case: Case, limit: float) -> float:
    result = finish(start(case, "--threads", "1", "--json", "--time-limit", str(limit)))[-1]
    if result["status"] == "invalid" or "seconds" not in result:
        raise AssertionError(result)
    return max(0.0, float(result["seconds"]) - limit)


def delay_of_interruption(case: Case) -> float:
    """From the signal to the first byte of the report. The signal comes about half a second into the solve."""
    started = time.monotonic()
    finish(start(case, "--threads", "1", "--json", "--time-limit", "0"))
    wait = time.monotonic() - started + 0.5
    process = start(case, "--threads", "1")
    assert process.stdout is not None
    if not select.select([process.stdout], [], [], wait)[0]:
        process.send_signal(signal.SIGINT)
    signalled = time.monotonic()
    select.select([process.stdout], [], [], 120)
    delay = time.monotonic() - signalled
    process.kill()
    process.communicate()
    return delay


def check_time(case: Case) -> bool:
    random.seed(1)
    write(case)
    worst, limit = max((overrun(case, limit), limit) for limit in (0, 0.03, 0.06, 0.1, 0.15, 0.22, 0.33, 0.5, 1))
    delay = delay_of_interruption(case)
    print(f"{case.name:45} {1000 * worst:4.0f} ms over a limit of {limit:4} s; {1000 * delay:4.0f} ms after Ctrl-C", flush=True)
    return max(worst, delay) <= MOST_OVERRUN


def main(arguments: list[str]) -> int:
    check, cases = (check_time, TIMES) if "--time" in arguments else (check_size, SIZES)
    words = [word for word in arguments if word != "--time"] or [""]
    with tempfile.TemporaryDirectory(prefix="frackernel-") as folder:
        os.chdir(folder)
        passes = [check(case) for case in cases if any(word in case.name for word in words)]
    print(f"{passes.count(True)} passed, {passes.count(False)} failed")
    return 0 if all(passes) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

#!/usr/bin/env python3
"""Checks covers, supports and efficiency scores against the reference tables of a shared folder.

Usage: .ci/shapes.py SHARED [--full]

--full also solves the polygons of over 2,000 vertices.
"""

import csv
import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

PROGRAM = Path(__file__).resolve().parent.parent / "artifacts" / "bin" / "frackernel"
TOLERANCE = 2e-6

# The tables print ten digits, so a bound may exceed them by this much.
PRINTING = 1e-9
MOST_VERTICES = 2000

Check = tuple[str, str | None]


def solve(arguments: list[str], text: str) -> dict[str, Any]:
    command = [str(PROGRAM), arguments[0], "-", *arguments[1:], "--json", "--threads", "1", "--time-limit", "10"]
    output = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=False).stdout
    return {result.get("name"): result for result in map(json.loads, output.splitlines())}


def column(table: Path, key: str, value: str) -> dict[str, float]:
    with table.open(encoding="utf-8") as file:
        return {row[key]: float(row[value]) for row in csv.DictReader(file)}


def fault(result: Any, expected: float | None) -> str | None:
    if result is None:
        return "there is no result"
    if result["status"] != "optimal":
        return f"{result['status']}: {result.get('message')}"
    if expected is None:
        return None
    if not abs(result["objective"] - expected) <= TOLERANCE * abs(expected):
        return f"the objective is {result['objective']}, not {expected}"
    sign = 1 if result["bound"] <= result["objective"] else -1
    if not sign * (result["bound"] - expected) <= PRINTING * abs(expected):
        return f"the bound {result['bound']} cuts off {expected}"
    return None


def check_polygons(folder: Path, full: bool) -> Iterator[Check]:
    polygons = map(json.loads, (folder / "polygons.jsonl").read_text(encoding="utf-8").splitlines())
    chosen = [polygon for polygon in polygons if full or len(polygon["vertices"]) <= MOST_VERTICES]
    for arguments, table, value in [
        (["star-cover"], "star-hull-reference.csv", "star_hull_area"),
        (["build-direction", "--cost", "area"], "support-reference.csv", "area"),
        (["build-direction", "--cost", "contact"], "support-reference.csv", "contact_exact"),
    ]:
        results = solve(arguments, "\n".join(map(json.dumps, chosen)))
        expected = column(folder / table, "name", value)
        for name in (polygon["name"] for polygon in chosen):
            yield f"{' '.join(arguments)}, {name}", fault(results.get(name), expected.get(name))


def check_schools(folder: Path) -> Iterator[Check]:
    table = (folder / "charnes1981.csv").read_text(encoding="utf-8")
    results = solve(["dea", "--inputs", "x1,x2,x3,x4,x5", "--outputs", "y1,y2,y3"], table)
    for name, score in column(folder / "charnes1981-ccr.csv", "firm", "ccr").items():
        yield f"dea, {name}", fault(results.get(name), score)


def main(arguments: list[str]) -> int:
    if not arguments or arguments[1:] not in ([], ["--full"]):
        print(__doc__, file=sys.stderr)
        return 2
    data = Path(arguments[0]) / "data"
    checks = [*check_polygons(data / "polygons", "--full" in arguments), *check_schools(data / "other")]
    failures = [f"{name}: {cause}" for name, cause in checks if cause is not None]
    print(*failures, f"{len(checks) - len(failures)} passed, {len(failures)} failed", sep="\n")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

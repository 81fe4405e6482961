#!/usr/bin/env python3
"""Checks the sharpe command on OR-Library's port1, against its known ratio and against the weights that it prints.

usage: sharpe.py SHARED_FOLDER
"""

import json
import math
import subprocess
import sys
from pathlib import Path

BEST_LONG_ONLY = 0.2104419269


def ratio_of(path: Path, weights: list[float], risk_free: float) -> float:
    lines = [[float(word) for word in line.split()] for line in path.read_text().splitlines() if line.strip()]
    assets, pairs = lines[1:len(weights) + 1], lines[len(weights) + 1:]
    risks = [weight * deviation for weight, (_, deviation) in zip(weights, assets)]
    variance = sum((1 if i == j else 2) * value * risks[int(i) - 1] * risks[int(j) - 1] for i, j, value in pairs)
    return (sum(weight * mean for weight, (mean, _) in zip(weights, assets)) - risk_free) / math.sqrt(variance)


def holds(path: Path, flags: list[str], risk_free: float, least: float, most: float) -> bool:
    command = ["artifacts/bin/frackernel", "sharpe", str(path), "--json", "--risk-free", str(risk_free), *flags]
    result = json.loads(subprocess.run(command, capture_output=True, text=True).stdout)
    if result["status"] != "optimal":
        return False
    weights, objective = result["x"], result["objective"]
    return bool(abs(sum(weights) - 1) < 1e-9 and least <= min(weights) and max(weights) <= most
                and abs(ratio_of(path, weights, risk_free) - objective) < 1e-10
                and 0 <= result["bound"] - objective <= 1e-6
                and (flags or risk_free or abs(objective - BEST_LONG_ONLY) < 1e-10))


def main() -> int:
    path = Path(sys.argv[1], "data", "other", "port1.txt")
    runs: list[tuple[list[str], float, float, float]] = [
        ([], 0, 0, 1),
        (["--max-weight", "0.1"], 0.001, 0, 0.1),
        (["--short"], 0, -math.inf, math.inf),
        (["--short", "--min-weight", "-0.05"], 0.004, -0.05, math.inf),
        ([], 0.02, 0, 1),
    ]
    failed = [run for run in runs if not holds(path, *run)]
    for run in failed:
        print(f"wrong: {run}")
    print(f"{len(runs) - len(failed)} passed, {len(failed)} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())

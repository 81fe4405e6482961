#!/usr/bin/env python3
"""Checks `frackernel triangulate` against the reference values for four real scenes.

Usage: .ci/triangulation.py SHARED
"""
import csv
import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

PROGRAM = Path(__file__).resolve().parent.parent / "artifacts" / "bin" / "frackernel"
TOLERANCE = 2e-6
LADYBUG = "problem-49-7776-pre.txt"

# Tracks, the squared error of the stored points, and the sum of the tracks' least L2 costs.
SCENES = {
    LADYBUG: (7776, 1701824.92, 98483.7257),
    "tears-of-steel-03_2a.txt": (71, 10439.2872, 10621.1512),
    "colmap-crane-mast": (2122, 11682.6708, 11624.5472),
    "Balbianello.out": (544, 253.856646, 257.039048),
}

Result = dict[str, Any]
Check = tuple[str, bool]
Vector = list[float]


class Bal:
    """A BAL file, read and projected here so that the program's points are valued independently."""

    def __init__(self, path: Path) -> None:
        words = iter(path.read_text().split())
        cameras, points, observations = (int(next(words)) for _ in range(3))
        self.tracks: list[list[tuple[int, float, float]]] = [[] for _ in range(points)]
        for _ in range(observations):
            camera, point = int(next(words)), int(next(words))
            self.tracks[point].append((camera, float(next(words)), float(next(words))))
        self.cameras = [[float(next(words)) for _ in range(9)] for _ in range(cameras)]

    def write(self, path: Path) -> None:
        rows = [f"{camera} {point} {x!r} {y!r}" for point, track in enumerate(self.tracks) for camera, x, y in track]
        numbers = [repr(number) for camera in self.cameras for number in camera] + ["0 0 0"] * len(self.tracks)
        path.write_text("\n".join([f"{len(self.cameras)} {len(self.tracks)} {len(rows)}", *rows, *numbers, ""]))

    def cost(self, track: int, result: Result, cost: str) -> float:
        """The cost at a result's point or along its ray. A camera at the limit point counts nothing."""
        residuals = []
        for index, x, y in self.tracks[track]:
            camera = self.cameras[index]
            seen = rotate(camera[:3], result.get("ray") or result["x"])
            if not result.get("ray"):
                seen = [a + b for a, b in zip(seen, camera[3:6])]
            if result["status"] == "unattained" and math.hypot(*seen) < 1e-12:
                continue
            if seen[2] >= 0:
                return math.inf
            focal, k1, k2 = camera[6:]
            factor = 1.0
            for _ in range(20):
                square = (x * x + y * y) / (focal * factor) ** 2
                factor = 1 + k1 * square + k2 * square * square
            residuals += [abs(focal * seen[0] / seen[2] + x / factor), abs(focal * seen[1] / seen[2] + y / factor)]
        return {"l2": sum(r * r for r in residuals), "l1": sum(residuals), "linf": max(residuals)}[cost]


def rotate(vector: Vector, point: Vector) -> Vector:
    angle = math.hypot(*vector)
    axis = [value / angle for value in vector]
    along = sum(a * p for a, p in zip(axis, point)) * (1 - math.cos(angle))
    cross = [axis[j - 2] * point[j - 1] - axis[j - 1] * point[j - 2] for j in range(3)]
    return [p * math.cos(angle) + c * math.sin(angle) + a * along for p, c, a in zip(point, cross, axis)]


def triangulate(scene: Path, cost: str) -> list[Result]:
    command = [str(PROGRAM), "triangulate", str(scene), "--cost", cost, "--json", "--threads", "1"]
    return [json.loads(line) for line in subprocess.run(command, capture_output=True, text=True).stdout.splitlines()]


def is_close(value: float, expected: float, tolerance: float = TOLERANCE) -> bool:
    return abs(value - expected) <= tolerance * max(1, abs(expected))


def is_proved(result: Result) -> bool:
    return result["status"] in ("optimal", "unattained") and is_close(result["bound"], result["objective"], 1e-6)


def place(result: Result) -> str:
    return "finite" if result["status"] == "optimal" else "infinity" if result.get("ray") else "camera"


def check_scenes(data: Path) -> Iterator[Check]:
    for name, (tracks, stored, least) in SCENES.items():
        results = triangulate(data / name, "l2")
        yield f"{name}: every track is proved", len(results) == tracks and all(map(is_proved, results))
        yield f"{name}: error of the stored points", is_close(sum(result["stored_error"] for result in results), stored, 1e-8)
        yield f"{name}: sum of L2", is_close(sum(result["objective"] for result in results), least)


def check_table(data: Path, table: str, scratch: Path) -> Iterator[Check]:
    """Solves the table's tracks under each cost. No point found under one cost may beat the bound of another."""
    with open(data / table, newline="") as file:
        rows = list(csv.DictReader(file))
    scene = Bal(data / LADYBUG)
    scene.tracks = [scene.tracks[int(row["track"])] for row in rows]
    for row, views in zip(rows, scene.tracks):
        if "camera" in row:
            views[:] = [(seen[0], float(row["x"]), float(row["y"])) if seen[0] == int(row["camera"]) else seen for seen in views]
    scene.write(scratch)
    results = {cost: triangulate(scratch, cost) for cost in ("l2", "l1", "linf")}
    for cost, found in results.items():
        yield f"{table} {cost}: a result for each track", len(found) == len(rows)
        for track, (row, result) in enumerate(zip(rows, found)):
            holds = is_proved(result) and is_close(scene.cost(track, result, cost), result["objective"])
            rivals = (scene.cost(track, other[track], cost) for other in results.values())
            holds = holds and min(rivals) >= result["bound"] * (1 - 1e-9)
            if holds and cost in row:
                holds = is_close(result["objective"], float(row[cost])) and place(result) == row[f"{cost}_at"]
            yield f"{table} {cost} track {row['track']}: {result}", holds


def main() -> int:
    if len(sys.argv) != 2:
        print(__doc__, file=sys.stderr)
        return 2
    data = Path(sys.argv[1]) / "data" / "triangulation"
    checks = list(check_scenes(data))
    with tempfile.TemporaryDirectory() as folder:
        for table in ("ladybug-reference.csv", "ladybug-outlier-reference.csv"):
            checks += check_table(data, table, Path(folder) / "sample.txt")
    failures = [name for name, holds in checks if not holds]
    for name in failures:
        print(f"FAILED {name}")
    print(f"{len(checks) - len(failures)} passed, {len(failures)} failed")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())

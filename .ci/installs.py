#!/usr/bin/env python3
"""Proves every way of installing, outside the checkout. It takes some minutes, and tests what is committed.

It clones the repository and uses the clone. Then it copies the built packages out, deletes its code, and uses them alone.
Each program solves two problems, and prints "optimal OBJECTIVE BOUND X1" for each:

- The sum of u/v + v/u for u = x + i, v = i y + 2 and i = 1 to 500, on [0, 4]^2. Each pair is at least 2, so the least value of
  the 1,000 ratios is 1000, at (2, 1).
- The greatest (1 x1 + 2 x2 + ... + 200 x200) / (1 + the sum of x), on [0, 1]^200 with that sum at most 10. The last ten variables
  give 1955 / 11. This needs HiGHS, which is shown by taking HiGHS away.
"""
import json
import os
import platform
import shutil
import sys
import tempfile
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from toolkit import CONSUMERS, EXE, IS_WINDOWS, ROOT, Tally, build, build_script, compile_c, get_tools, require, run

LIBRARIES = "FracKernel", "FracKernel.Applications", "FracKernel.Formats"
CAN_EMULATE = (platform.system(), platform.machine()) == ("Linux", "x86_64")

# QEMU's processors, some with one feature taken away, and the vector width that each must get. QEMU has no AVX-512.
PROCESSORS = {
    "qemu64": 128, "core2duo": 128, "Nehalem": 128, "SandyBridge": 128, "Opteron_G5": 128, "Haswell": 256, "EPYC": 256,
    **{f"Haswell,-{feature}": 128 for feature in ("xsave", "avx2", "fma", "bmi2", "movbe", "abm", "f16c")}}


def write_problems(folder: Path) -> None:
    pairs = [([1, 0, i], [0, i, 2]) for i in range(1, 501)]
    total = {
        "variables": [{"lower": 0, "upper": 4}] * 2,
        "ratios": [{"numerator": f, "denominator": g} for u, v in pairs for f, g in ((u, v), (v, u))]}
    wide = {
        "sense": "maximize", "variables": [{"lower": 0, "upper": 1}] * 200,
        "ratios": [{"numerator": [*range(1, 201), 0], "denominator": [1] * 201}],
        "constraints": [{"coefficients": [1] * 200, "upper": 10}]}
    (folder / "wide.json").write_text(json.dumps(wide))
    (folder / "both.jsonl").write_text(f"{json.dumps(total)}\n{json.dumps(wide)}\n")


def require_optimum(line: str, optimum: float, sign: int, first: float) -> None:
    require(line.startswith("optimal "), line)
    objective, bound, x = map(float, line.split()[1:])
    require(abs(objective / optimum - 1) <= 1e-6 and 0 <= sign * (1 - bound / optimum) + 1e-15 <= 2e-6, line)
    require(abs(x - first) < 0.1, line)


def require_answers(solve: Callable[[Mapping[str, str]], str]) -> list[str]:
    """Gives the lines that come after the answers."""
    total, wide, *rest = solve({}).splitlines()
    require_optimum(total, 1000, +1, first=2)
    require_optimum(wide, 1955 / 11, -1, first=0)
    total, wide, *_ = solve({"FRACKERNEL_HIGHS": str(ROOT / "no-such-library")}).splitlines()
    require_optimum(total, 1000, +1, first=2)
    require("needs the HiGHS library" in wide, wide)
    return rest


class Site:
    """A folder for projects that use FracKernel."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        folder.mkdir()
        write_problems(folder)

    def solve(self, *command: str | Path) -> list[str]:
        return require_answers(partial(run, list(command), self.folder))

    def use_tool(self, *command: str | Path) -> None:
        def solve(variables: Mapping[str, str]) -> str:
            output = run([*command, "batch", "both.jsonl", "--json", "--exit-zero"], self.folder, variables)
            results = map(json.loads, output.splitlines())
            return "\n".join(r.get("message") or f"{r['status']} {r['objective']} {r['bound']} {r['x'][0]}" for r in results)

        require_answers(solve)

    def new_console(self) -> Path:
        project = self.folder / "Console1"
        run(["dotnet", "new", "console", "--no-restore", "-o", project], self.folder)
        shutil.copy(CONSUMERS / "Program.cs", project)
        return project

    def use_project_reference(self, clone: Path) -> None:
        project = self.new_console()
        run(["dotnet", "add", "reference", clone / "src/FracKernel.Formats/FracKernel.Formats.csproj"], project)
        self.solve("dotnet", "run", "-c", "Release", "--project", project)

    def use_packages(self, feed: Path) -> None:
        """The project has a package cache of its own, so an earlier build of the same version cannot stand in."""
        project, version = self.new_console(), next(feed.glob("FracKernel.Cli.*.nupkg")).stem.removeprefix("FracKernel.Cli.")
        cache = self.folder.parent / "cache"  # The SDK cannot link ahead of time from a cache whose path has a space.
        os.environ["NUGET_PACKAGES"] = str(cache)
        (project / "nuget.config").write_text("<configuration />")
        run(["dotnet", "nuget", "add", "source", feed, "--name", "frackernel", "--configfile", "nuget.config"], project)
        for name in LIBRARIES:
            require((feed / f"{name}.{version}.snupkg").exists(), f"{name} has no symbols")
            run(["dotnet", "add", "package", name, "--version", version], project)
            require((cache / f"{name.lower()}/{version}/lib/net10.0/{name}.xml").exists(), f"{name} has no docs")
        self.solve("dotnet", "run", "-c", "Release", "--project", project)

    def publish(self, setting: str) -> None:
        """Publishes the project of use_packages, with all of the core kept in, used or not. Any warning fails."""
        roots = '<Project><ItemGroup><TrimmerRootAssembly Include="FracKernel;FracKernel.Applications" /></ItemGroup></Project>'
        (self.folder / "Directory.Build.props").write_text(roots)
        strict = ["-p:TrimmerSingleWarn=false", "-warnaserror"]
        run(["dotnet", "publish", "Console1", "--use-current-runtime", f"-p:{setting}=true", *strict, "-o", setting], self.folder)
        self.solve(self.folder / setting / f"Console1{EXE}")

    def install_tool(self, feed: Path) -> None:
        run(["dotnet", "tool", "install", "FracKernel.Cli", "--source", feed, "--tool-path", "tool"], self.folder)
        self.use_tool(self.folder / f"tool/frackernel{EXE}")

    def use_c(self, native: Path) -> None:
        self.solve(compile_c(CONSUMERS / "consumer.c", native, self.folder))

    def require_width(self, bits: int, *emulator: str) -> None:
        """Runs the program of use_c."""
        rest = self.solve(*emulator, self.folder / "consumer")
        require(rest == [f"{bits} bits"], rest)

    def use_python(self, package: Path) -> None:
        run([sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "venv"], self.folder)
        python = self.folder / ("venv/Scripts/python.exe" if IS_WINDOWS else "venv/bin/python")
        run([python, "-m", "pip", "install", "--no-index", "--no-build-isolation", "--force-reinstall", "--no-deps", package])
        self.solve(python, "-I", CONSUMERS / "consumer.py")
        run([python, "-I", ROOT / "native/tests/test_package.py"], self.folder)


def widest_here() -> int:
    flags = Path("/proc/cpuinfo").read_text().split()
    return 512 if "avx512vl" in flags else 256 if "avx2" in flags else 128


def check_clone(tally: Tally, clone: Path, site: Site) -> None:
    tally.check("clone: the build script's run", lambda: site.use_tool(*build_script(clone), "run"))
    tally.check("clone: a console project", lambda: site.use_project_reference(clone))
    tally.check("clone: pack", lambda: build(clone, "pack"))
    tally.check("clone: native", lambda: build(clone, "native"))
    tally.check("clone: C", lambda: site.use_c(clone / "artifacts/native"))
    tally.check("clone: Python", lambda: site.use_python(clone / "artifacts/python"))


def check_packages(tally: Tally, built: Path, site: Site) -> None:
    tally.check("packages: a console project", lambda: site.use_packages(built / "packages"))
    tally.check("packages: trimmed", lambda: site.publish("PublishTrimmed"))
    tally.check("packages: compiled ahead of time", lambda: site.publish("PublishAot"))
    tally.check("packages: the tool", lambda: site.install_tool(built / "packages"))
    tally.check("packages: the wheel", lambda: site.use_python(next(built.glob("*.whl"))))
    tally.check("packages: C", lambda: site.use_c(built / "native"))
    if CAN_EMULATE:
        tally.check(f"packages: C at {widest_here()} bits on this processor", lambda: site.require_width(widest_here()))
        for model, bits in PROCESSORS.items():
            tally.check(f"packages: C at {bits} bits on {model}", partial(site.require_width, bits, "qemu-x86_64", "-cpu", model))


def main(scratch: Path) -> int:
    tally, clone, built = Tally(), scratch / "a clone", scratch / "built"
    run(["git", "clone", "--quiet", ROOT.as_uri(), clone])
    check_clone(tally, clone, Site(scratch / "from clone"))
    for name in "packages", "native":
        shutil.copytree(clone / "artifacts" / name, built / name)
    run([sys.executable, "-m", "pip", "wheel", "--no-deps", "--no-build-isolation", "-w", built, clone / "artifacts/python"])
    shutil.rmtree(clone / "artifacts")
    shutil.rmtree(clone / "src")
    check_packages(tally, built, Site(scratch / "from packages"))
    return tally.finish()


if __name__ == "__main__":
    get_tools(
        {name: f"python3-{name}" for name in ("numpy", "pip", "setuptools", "wheel")},
        {"qemu-x86_64": "qemu-user"} if CAN_EMULATE else {})
    os.environ["MSBUILDDISABLENODEREUSE"] = "1"
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        sys.exit(main(Path(folder).resolve()))

"""What native.py and installs.py share: running programs, getting their tools, and counting checks."""
import importlib.util
import os
import shutil
import subprocess
import sys
import traceback
from collections.abc import Callable, Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CONSUMERS = ROOT / ".ci/consumers"
IS_WINDOWS = os.name == "nt"
EXE = ".exe" if IS_WINDOWS else ""
Command = list[str | Path]


def run(command: Command, folder: Path = ROOT, variables: Mapping[str, str] = {}) -> str:
    """Gives the standard output of a command that must succeed."""
    done = subprocess.run(
        command, cwd=folder, env={**os.environ, **variables}, stdin=subprocess.DEVNULL, capture_output=True,
        encoding="utf-8", errors="replace", timeout=1200)
    require(done.returncode == 0, f"{' '.join(map(str, command))} exited with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def require(condition: object, evidence: object) -> None:
    if not condition:
        raise AssertionError(evidence)


def build_script(checkout: Path) -> Command:
    return ["pwsh", "-NoProfile", "-File", checkout / "build.ps1"] if IS_WINDOWS else [checkout / "build.sh"]


def build(checkout: Path, *words: str) -> None:
    run([*build_script(checkout), *words], checkout)


def compile_c(source: Path, native: Path, folder: Path, *flags: str) -> Path:
    """Links a program to the library in `native`. Windows has no run path, so there the libraries go beside the program."""
    program, libraries = folder / f"{source.stem}{EXE}", native / "lib"
    if IS_WINDOWS:
        shutil.copytree(libraries, folder, dirs_exist_ok=True)
    link = [str(libraries / "frackernel.dll")] if IS_WINDOWS else [f"-L{libraries}", "-lfrackernel", f"-Wl,-rpath,{libraries}"]
    strict = ["-std=c99", "-O1", "-Wall", "-Wextra", "-Werror"]
    run(["gcc" if IS_WINDOWS else "cc", *strict, source, f"-I{native / 'include'}", *link, "-lm", *flags, "-o", program])
    return program


def get_tools(modules: Mapping[str, str], programs: Mapping[str, str] = {}) -> None:
    """Each maps to its Debian package. If one is missing on Debian, this installs it and starts again under Debian's Python."""
    missing = [name for name in modules if not importlib.util.find_spec(name)] + [n for n in programs if not shutil.which(n)]
    if not missing:
        return
    if not shutil.which("apt-get") or "FRACKERNEL_TOOLS_TRIED" in os.environ:
        sys.exit(f"{sys.argv[0]} needs {', '.join(missing)}")
    packages = [*modules.values(), *programs.values()]
    states = subprocess.run(["dpkg-query", "-Wf", "${db:Status-Status}\n", *packages], capture_output=True, text=True).stdout
    if states.split().count("installed") < len(packages):
        run(["apt-get", "update", "-qq"])
        install: Command = ["apt-get", "install", "-y", "-qq", "--no-install-recommends", "-o", "DPkg::Lock::Timeout=300"]
        run([*install, *packages], variables={"DEBIAN_FRONTEND": "noninteractive"})
    os.execve("/usr/bin/python3", ["/usr/bin/python3", *sys.argv], {**os.environ, "FRACKERNEL_TOOLS_TRIED": "1"})


class Tally:
    """Runs checks, and goes on after one fails."""

    def __init__(self) -> None:
        self.passed = self.failed = 0

    def check(self, name: str, action: Callable[[], object]) -> None:
        try:
            action()
            self.passed += 1
            print(f"ok      {name}", flush=True)
        except (AssertionError, OSError, ValueError, subprocess.TimeoutExpired):
            self.failed += 1
            print(f"FAILED  {name}\n{traceback.format_exc()}", flush=True)

    def finish(self) -> int:
        print(f"{self.passed} passed, {self.failed} failed")
        return int(self.failed > 0)

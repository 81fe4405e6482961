"""The calls. Each thread has a solver of its own, which keeps its memory from one solve to the next."""
import threading
import weakref
from collections.abc import Callable, Iterable
from ctypes import c_char_p, c_void_p, sizeof
from dataclasses import dataclass
from functools import partial

from . import _abi
from ._abi import check, library
from ._convert import Binding, options_struct, result_from_json
from ._interrupt import Interrupter
from ._problem import Options, Problem
from ._result import Result


def solve(problem: Problem, options: Options | None = None) -> Result:
    """Solves a problem. Malformed or unsupported input raises ValueError."""
    given, answer = _abi.Problem(), _abi.Result()
    binding = Binding(problem, given, answer)
    check(_call(library.fk_solve, given, options_struct(options), answer))
    return binding.result()


def solve_batch(problems: Iterable[Problem], options: Options | None = None) -> list[Result]:
    """Solves problems in one call, on ``options.threads`` threads, and gives their results in order.

    A wrong shape raises ValueError before any is solved. A problem that the solver refuses, as for a NaN, gets
    ``Status.INVALID``, and the rest go on.
    """
    listed = list(problems)
    given, answers = (_abi.Problem * len(listed))(), (_abi.Result * len(listed))()
    bindings = []
    for k, problem in enumerate(listed):
        try:
            bindings.append(Binding(problem, given[k], answers[k]))
        except ValueError as error:
            raise ValueError(f"problem {k}: {error}") from error
    code = _call(library.fk_solve_batch, given, len(listed), options_struct(options), answers)
    if code != _abi.ERROR_INVALID:
        check(code)
    return [binding.result() for binding in bindings]


def solve_text(text: str, options: Options | None = None) -> Result:
    """Solves a problem written as JSON or .frac. Malformed or unsupported input raises ValueError."""
    utf8, answer = text.encode(), c_char_p()
    check(_call(library.fk_solve_text, utf8, len(utf8), options_struct(options), answer))
    return result_from_json(answer.value or b"")


@dataclass(frozen=True)
class Info:
    """What the library runs on."""

    version: str
    vector_bits: int
    highs: str | None
    """The version of HiGHS, or None if there is no usable one."""


def info() -> Info:
    """Describes the installation. This loads HiGHS."""
    facts = _abi.Info(sizeof(_abi.Info))
    check(library.fk_get_info(facts))
    return Info(facts.version.decode(), facts.vector_bits, facts.highs and facts.highs.decode())


class _Solver:
    def __init__(self) -> None:
        self.handle = c_void_p()
        check(library.fk_create(self.handle))
        weakref.finalize(self, library.fk_destroy, self.handle).atexit = False
        is_main = threading.current_thread() is threading.main_thread()
        self.interrupter = Interrupter(partial(library.fk_cancel, self.handle)) if is_main else None


_thread = threading.local()


def _call(function: Callable[..., int], *arguments: object) -> int:
    if not hasattr(_thread, "solver"):
        _thread.solver = _Solver()
    solver: _Solver = _thread.solver
    call = partial(function, solver.handle, *arguments)
    return solver.interrupter.run(call) if solver.interrupter else call()

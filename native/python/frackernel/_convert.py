"""Between the package's classes and the library's structs."""
import json
import math
from collections.abc import Sequence
from ctypes import sizeof
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _abi
from ._problem import Options, Problem
from ._result import Result, Status

_STATUSES = {word: Status[word.upper()] for word in _abi.STATUSES}


class Binding:
    """Points a problem's struct and its result's at arrays, which live as long as this does."""

    def __init__(self, problem: Problem, given: _abi.Problem, answer: _abi.Result) -> None:
        self._arrays, self._answer = _arrays_of(problem), answer
        given.size, answer.size = sizeof(given), sizeof(answer)
        given.sense = _code("sense", problem.sense, _abi.SENSES)
        given.aggregate = _code("aggregate", problem.aggregate, _abi.AGGREGATES)
        for name, array in self._arrays.items():
            setattr(given, name, _view(array))
        self._x, self._ray = np.empty(given.lower.length), np.empty(given.lower.length)
        answer.x, answer.ray = _view(self._x), _view(self._ray)

    def result(self) -> Result:
        answer, word = self._answer, _abi.STATUSES[self._answer.status]
        return Result(
            _STATUSES[word], answer.message.decode() or word, _if_known(self._x), answer.objective, answer.bound, answer.gap,
            answer.nodes, answer.seconds, _if_known(self._ray), answer.ratio if answer.ratio >= 0 else None)


def result_from_json(text: bytes) -> Result:
    keys = {key: value for key, value in json.loads(text).items() if value is not None}
    x, ray = (np.array(keys[key], np.float64) if key in keys else None for key in ("x", "ray"))
    objective, bound, gap = (float(keys.get(key, math.nan)) for key in ("objective", "bound", "gap"))
    return Result(
        _STATUSES[keys["status"]], keys.get("message", keys["status"]), x, objective, bound, gap,
        keys["nodes"], keys["seconds"], ray, keys.get("ratio"), keys.get("constraint"), tuple(keys["variables"]))


def options_struct(options: Options | None) -> _abi.Options | None:
    """In C, zero asks for the default, so a zero here becomes the least positive number."""
    if options is None:
        return None
    if not isinstance(options, Options):
        raise ValueError(f"options must be a frackernel.Options, not a {type(options).__name__}")
    if not isinstance(options.method, str):
        raise ValueError(f"method must be a word such as 'auto', not {options.method!r}")
    least = math.ulp(0)
    seconds = math.inf if options.time_limit is None else _number("time_limit", options.time_limit)
    nodes = 0 if options.node_limit is None else _count("node_limit", options.node_limit, bits=64)
    return _abi.Options(
        sizeof(_abi.Options), _number("gap", options.gap) or least, seconds or least, nodes,
        _count("memory_limit", options.memory_limit, bits=64), options.method.encode(),
        _count("threads", options.threads, bits=32), bool(options.positive_denominators))


def _arrays_of(problem: Problem) -> dict[str, NDArray[Any]]:
    """The library checks lengths. Only here can a transposed matrix be told from a right one."""
    numerators = _matrix("numerators", problem.numerators)
    m, n = numerators.shape[0], numerators.shape[1] - 1
    if m < 1 or n < 1:
        raise ValueError(f"numerators has shape {numerators.shape}: it needs a row of coefficients and a constant for each ratio")
    rows = None if problem.rows is None else _matrix("rows", problem.rows)
    if rows is not None and rows.shape[1] != n:
        raise ValueError(f"rows has {rows.shape[1]} columns, but numerators has {n} and a last one for the constants")
    r = 0 if rows is None else len(rows)
    if r > 0 and problem.row_lower is None and problem.row_upper is None:
        raise ValueError("rows needs row_lower, row_upper or both")
    if rows is None and not (problem.row_lower is None and problem.row_upper is None):
        raise ValueError("row_lower and row_upper need rows")
    arrays = {
        "numerators": numerators,
        "denominators": _matrix("denominators", problem.denominators, columns=n + 1),
        "lower": _limits("lower", problem.lower, n, -math.inf),
        "upper": _limits("upper", problem.upper, n, math.inf),
        "rows": rows,
        "row_lower": None if problem.row_lower is None else _limits("row_lower", problem.row_lower, r, -math.inf),
        "row_upper": None if problem.row_upper is None else _limits("row_upper", problem.row_upper, r, math.inf),
        "weights": None if problem.weights is None else _vector("weights", problem.weights, m),
        "transforms": None if problem.transforms is None else _transforms(problem.transforms, m),
        "integer": None if problem.integer is None else _flags("integer", problem.integer, n),
    }
    return {name: array for name, array in arrays.items() if array is not None}


def _doubles(name: str, value: ArrayLike) -> NDArray[np.float64]:
    if isinstance(value, np.ma.MaskedArray) and np.any(value.mask):
        raise ValueError(f"{name} has masked entries; fill them first")
    try:
        array = np.asarray(value)
        if array.dtype == object and all(isinstance(entry, Real) for entry in array.flat):
            array = array.astype(np.float64)
        array = array.astype(np.float64, order="C", casting="same_kind", copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} is not an array of real numbers: {error}") from error
    return array if array.flags.aligned else array.copy()


def _matrix(name: str, value: ArrayLike, columns: int | None = None) -> NDArray[np.float64]:
    """A vector is taken as one row."""
    array = _doubles(name, value)
    if array.ndim not in (1, 2) or columns not in (None, array.shape[-1]):
        raise ValueError(f"{name} has shape {array.shape}, and must be a matrix{f' of {columns} columns' if columns else ''}")
    return array if array.ndim == 2 else array[np.newaxis]


def _vector(name: str, value: ArrayLike, length: int) -> NDArray[np.float64]:
    array = _doubles(name, value)
    if array.shape not in ((), (length,)):
        raise ValueError(f"{name} has shape {array.shape}, not ({length},)")
    return array if array.ndim == 1 else array.repeat(length)


def _limits(name: str, value: Any, length: int, infinity: float) -> NDArray[np.float64]:
    """None is no limit, as in SciPy."""
    if isinstance(value, list | tuple):
        value = [infinity if limit is None else limit for limit in value]
    return _vector(name, infinity if value is None else value, length)


def _flags(name: str, value: ArrayLike, length: int) -> NDArray[np.int32]:
    """SciPy's 2 and 3, for semi-continuous variables, must not pass for True."""
    array = _vector(name, value, length)
    if not np.all((array == 0) | (array == 1)):
        raise ValueError(f"{name} must hold only True and False, or 1 and 0")
    return array.astype(np.int32)


def _transforms(words: str | Sequence[str], length: int) -> NDArray[np.int32]:
    if isinstance(words, str):
        return np.full(length, _code("transforms", words, _abi.TRANSFORMS), np.int32)
    if len(words) != length:
        raise ValueError(f"transforms has length {len(words)}, not {length}")
    return np.array([_code("transforms", word, _abi.TRANSFORMS) for word in words], np.int32)


def _code(name: str, word: str, words: tuple[str, ...]) -> int:
    if word not in words:
        raise ValueError(f"{name}: {word!r} is not one of {', '.join(words)}")
    return words.index(word)


def _number(name: str, value: object) -> float:
    if not isinstance(value, Real):
        raise ValueError(f"{name} must be a number, not {value!r}")
    return float(value)


def _count(name: str, value: int, bits: int) -> int:
    """ctypes would silently wrap a number that is too large."""
    if not _number(name, value) >= 1:
        raise ValueError(f"{name} must be 1 or more, not {value}")
    return int(min(value, (1 << bits - 1) - 1))


def _view(array: NDArray[Any]) -> tuple[int, int]:
    return array.ctypes.data, array.size


def _if_known(values: NDArray[np.float64]) -> NDArray[np.float64] | None:
    return None if math.isnan(values[0]) else values

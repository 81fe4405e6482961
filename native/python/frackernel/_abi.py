"""frackernel.h, for ctypes, which releases the GIL for the length of each call."""
import ctypes
import sys
from ctypes import POINTER, Structure, c_char_p, c_double, c_int32, c_int64, c_size_t, c_void_p
from pathlib import Path

OK, ERROR_ARGUMENT, ERROR_INVALID, ERROR_BUSY, ERROR_MEMORY = range(5)
SENSES = ("minimize", "maximize")
AGGREGATES = ("sum", "max", "min")
TRANSFORMS = ("identity", "abs", "square")
STATUSES = ("invalid", "optimal", "infeasible", "unbounded", "unattained", "denominator_vanishes", "limit")


class Array(Structure):
    _fields_ = [("data", c_void_p), ("length", c_size_t)]


class Problem(Structure):
    _fields_ = [
        ("size", c_size_t), ("sense", c_int32), ("aggregate", c_int32), ("lower", Array), ("upper", Array),
        ("numerators", Array), ("denominators", Array), ("weights", Array), ("transforms", Array),
        ("rows", Array), ("row_lower", Array), ("row_upper", Array), ("integer", Array)]


class Options(Structure):
    _fields_ = [
        ("size", c_size_t), ("gap", c_double), ("time_limit", c_double), ("node_limit", c_int64), ("memory_limit", c_int64),
        ("method", c_char_p), ("threads", c_int32), ("positive_denominators", c_int32)]


class Result(Structure):
    _fields_ = [
        ("size", c_size_t), ("x", Array), ("ray", Array), ("status", c_int32), ("ratio", c_int32), ("objective", c_double),
        ("bound", c_double), ("gap", c_double), ("seconds", c_double), ("nodes", c_int64), ("message", c_char_p)]


class Info(Structure):
    _fields_ = [("size", c_size_t), ("version", c_char_p), ("highs", c_char_p), ("vector_bits", c_int64)]


def _load() -> ctypes.CDLL:
    name = {"win32": "frackernel.dll", "darwin": "libfrackernel.dylib"}.get(sys.platform, "libfrackernel.so")
    try:
        return ctypes.CDLL(str(Path(__file__).resolve().parent / "lib" / name))
    except OSError as error:
        raise ImportError(f"{error}. Run ./build.sh native on this platform, and install artifacts/python") from error


library = _load()
library.fk_error_message.restype = c_char_p
library.fk_get_info.argtypes = [POINTER(Info)]
library.fk_create.argtypes = [POINTER(c_void_p)]
library.fk_destroy.argtypes = library.fk_cancel.argtypes = [c_void_p]
library.fk_solve.argtypes = [c_void_p, POINTER(Problem), POINTER(Options), POINTER(Result)]
library.fk_solve_batch.argtypes = [c_void_p, POINTER(Problem), c_size_t, POINTER(Options), POINTER(Result)]
library.fk_solve_text.argtypes = [c_void_p, c_char_p, c_size_t, POINTER(Options), POINTER(c_char_p)]


def check(code: int) -> None:
    """Raises what an error code stands for."""
    if code != OK:
        kind = {ERROR_ARGUMENT: ValueError, ERROR_INVALID: ValueError, ERROR_MEMORY: MemoryError}.get(code, RuntimeError)
        raise kind(library.fk_error_message().decode())

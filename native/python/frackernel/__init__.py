"""Fractional programming with proved bounds: the global optimum of a sum of ratios, or of their largest or least."""
from ._problem import Options, Problem
from ._result import Result, Status
from ._solve import Info, info, solve, solve_batch, solve_text

__all__ = ["Info", "Options", "Problem", "Result", "Status", "info", "solve", "solve_batch", "solve_text"]

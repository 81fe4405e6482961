"""Tests of the Python package. .ci/native.py runs them."""
import math
import os
import signal
import sys
import threading
import time
import tracemalloc
import unittest
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction
from typing import Any
from unittest import mock

import numpy as np

from frackernel import Options, Problem, Status, _abi, solve, solve_batch, solve_text

# x + 9 / (x + 1) is least, 5, at x = 2.
SUM = Problem([[1, 0], [0, 9]], [[0, 1], [1, 1]], lower=0, upper=8)

# The optima fill four dimensions, and covering them to so fine a gap would take far longer than the time limit.
ENDLESS = "min (a + b)/(c + d) + (c + d)/(a + b) + (e + a)/(f + c) + (f + c)/(e + a) s.t. 1 <= a, b, c, d, e, f <= 9"
PATIENCE = 20
FINE = Options(gap=1e-11, time_limit=PATIENCE, method="branch-and-bound")


class Answers(unittest.TestCase):
    def test_a_result_reads_like_scipys(self) -> None:
        result = solve(SUM)
        self.assertEqual((result.success, result.status, result.message), (True, 0, "optimal"))
        self.assertTrue(5 - 1e-5 <= result.bound <= 5 <= result.fun + 1e-12 <= 5 + 1e-5)
        self.assertTrue(result.gap <= 1e-6 and result.nodes > 0 and result.ray is None and result.ratio is None)
        assert result.x is not None
        self.assertAlmostEqual(result.x[0], 2, places=2)

    def test_every_field_reaches_the_solver(self) -> None:
        cases: list[tuple[dict[str, Any], float]] = [
            ({"sense": "maximize"}, 9),
            ({"aggregate": "max"}, (math.sqrt(37) - 1) / 2),
            ({"aggregate": "max", "integer": True}, 3),
            ({"weights": [1, 4]}, 11),
            ({"weights": [Fraction(1), 4]}, 11),
            ({"rows": [2], "row_upper": 1}, 6.5),
            ({"rows": [[2], [1]], "row_lower": [7, -np.inf]}, 5.5),
            ({"lower": 3.5, "transforms": ["square", "abs"]}, 14.25),
            ({"lower": [3.5], "transforms": "square"}, 16.25),
        ]
        for fields, optimum in cases:
            with self.subTest(fields):
                self.assertAlmostEqual(solve(replace(SUM, **fields)).fun, optimum, places=4)

    def test_statuses(self) -> None:
        empty, pole = solve(replace(SUM, lower=9)), solve(replace(SUM, lower=-3))
        self.assertEqual((empty.status, empty.success, empty.x), (Status.INFEASIBLE, False, None))
        self.assertEqual((pole.status, pole.ratio), (Status.DENOMINATOR_VANISHES, 1))
        self.assertTrue(solve(replace(SUM, lower=-3), Options(positive_denominators=True)).success)
        for far in solve(Problem([0, 9], [1, 1], lower=0)), solve_text("min 9 / (x + 1) s.t. x >= 0"):
            self.assertTrue(far.status is Status.UNATTAINED and far.ray is not None and far.ray[0] > 0)
        self.assertIs(solve(replace(SUM, upper=np.inf, sense="maximize")).status, Status.UNBOUNDED)
        self.assertIs(solve(SUM, Options(time_limit=0)).status, Status.LIMIT)
        self.assertIs(solve(SUM, Options(node_limit=1)).status, Status.LIMIT)
        self.assertTrue(solve(SUM, Options(node_limit=2**64 + 1)).success)

    def test_text_reaches_quadratic_forms(self) -> None:
        self.assertAlmostEqual(solve_text("max (2 x^2 + 2 x y + 2 y^2) / (x^2 + y^2)").fun, 3, places=5)

    def test_a_batch_goes_on_past_an_invalid_problem(self) -> None:
        tops = [*range(1, 30), math.nan, *range(30, 60)]
        results = solve_batch((replace(SUM, numerators=[[1, 0], [0, top]]) for top in tops), Options(threads=2))
        np.testing.assert_allclose([result.fun for result in results], 2 * np.sqrt(tops) - 1, rtol=2e-6)
        self.assertIs(results[29].status, Status.INVALID)
        self.assertIn("ratios[1].numerator", results[29].message)
        self.assertEqual(solve_batch([]), [])

    def test_none_is_no_limit(self) -> None:
        for upper in None, [None]:
            self.assertIs(solve(replace(SUM, upper=upper, sense="maximize")).status, Status.UNBOUNDED)
        self.assertTrue(solve(SUM, Options(time_limit=None, node_limit=None)).success)

    def test_text_names_its_variables(self) -> None:
        self.assertEqual(solve_text("max y / (x + 1) s.t. 0 <= x <= 1, 2 <= y <= 3").variables, ("y", "x"))
        commented = '// one variable\n{"variables": [{"lower": 1}], "ratios": [{"numerator": [1, 0], "denominator": [0, 1]}]}'
        self.assertEqual(solve_text(commented).fun, 1)

    def test_bad_input_is_named(self) -> None:
        masked: Any = np.ones(2).view(np.ma.MaskedArray)
        masked[0] = np.ma.masked
        cases: list[tuple[dict[str, Any], str]] = [
            ({"numerators": [[1, 0], [np.nan, 9]]}, r"ratios\[1\].numerator: NaN"),
            ({"numerators": [[1j, 0], [0, 9]]}, "numerators is not an array of real numbers"),
            ({"numerators": []}, "numerators has shape"),
            ({"denominators": [[0, 1, 1, 1]]}, "denominators has shape"),
            ({"denominators": [0, 1]}, "denominators has length 2, not 4"),
            ({"upper": [1, 2]}, r"upper has shape \(2,\), not \(1,\)"),
            ({"weights": [1, None]}, "weights is not an array"),
            ({"weights": masked}, "weights has masked entries"),
            ({"integer": [2]}, "integer must hold only True and False"),
            ({"rows": [[1, 1]], "row_upper": 1}, "numerators has 1 and a last one for the constants"),
            ({"rows": [[1]]}, "rows needs"),
            ({"row_upper": 1}, "need rows"),
            ({"sense": "max"}, "'max' is not one of minimize, maximize"),
            ({"transforms": []}, "transforms has length 0"),
        ]
        for fields, words in cases:
            with self.subTest(fields), self.assertRaisesRegex(ValueError, words):
                solve(replace(SUM, **fields))
        self.assertRaisesRegex(ValueError, "problem 1: upper", solve_batch, [SUM, replace(SUM, upper=[1, 2])])
        self.assertRaisesRegex(ValueError, "line 1", solve_text, "min x +* 2")
        self.assertRaisesRegex(ValueError, "threads", solve, SUM, Options(threads=0))
        for name in "gap", "threads", "method":
            unset: dict[str, Any] = {name: None}
            self.assertRaisesRegex(ValueError, f"{name} must be", solve, SUM, Options(**unset))


class Arrays(unittest.TestCase):
    def setUp(self) -> None:
        self.top, self.bottom = np.tile([[1.0, 0], [0, 9]], (20_000, 1)), np.tile([[0.0, 1], [1, 1]], (20_000, 1))

    def test_the_library_reads_the_callers_own_memory(self) -> None:
        self.top.flags.writeable = False
        with mock.patch.object(_abi.library, "fk_solve", wraps=_abi.library.fk_solve) as call:
            self.assertAlmostEqual(solve(Problem(self.top, self.bottom, lower=0, upper=8)).fun / 20_000, 5, places=4)
        given = call.call_args.args[1]
        self.assertEqual((given.numerators.data, given.denominators.data), (self.top.ctypes.data, self.bottom.ctypes.data))

    def test_only_another_layout_or_type_is_copied(self) -> None:
        for top in self.top, np.asfortranarray(self.top), self.top.astype(np.float32), self.top.repeat(2, axis=1)[:, ::2]:
            tracemalloc.start()
            [result] = solve_batch([Problem(top, self.bottom, lower=0, upper=8)])
            _, peak = tracemalloc.get_traced_memory()
            tracemalloc.stop()
            self.assertEqual(peak > self.top.nbytes / 4, top is not self.top)
            self.assertAlmostEqual(result.fun / 20_000, 5, places=4)


class Threads(unittest.TestCase):
    def test_threads_solve_side_by_side(self) -> None:
        with ThreadPoolExecutor(4) as pool:
            self.assertEqual({result.fun for result in pool.map(solve, [SUM] * 200)}, {solve(SUM).fun})

    def test_the_gil_is_released_and_ctrl_c_stops_a_solve(self) -> None:
        """The timer's thread can only run if the solve lets go of the GIL."""
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        start = time.monotonic()
        with self.assertRaises(KeyboardInterrupt):
            threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
            solve_text(ENDLESS, FINE)
        self.assertLess(time.monotonic() - start, PATIENCE)
        self.assertEqual(signal.set_wakeup_fd(-1), -1)
        self.assertTrue(solve(SUM).success)

    @unittest.skipUnless(sys.platform == "linux", "needs fork")
    def test_a_forked_child_is_refused(self) -> None:
        solve(SUM)
        if (child := os.fork()) == 0:
            try:
                solve(SUM)
            except RuntimeError as error:
                os._exit(int("spawn" not in str(error)))
            finally:
                os._exit(2)
        self.assertEqual(os.waitpid(child, 0)[1], 0)


if __name__ == "__main__":
    unittest.main()

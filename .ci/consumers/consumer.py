"""Solves the two problems of installs.py. With an argument, it times the first instead."""
import sys
import timeit

import numpy as np

import frackernel as fk

u = np.array([[1, 0, i] for i in range(1, 501)], float)
v = np.array([[0, i, 2] for i in range(1, 501)], float)
SUM = fk.Problem(np.vstack([u, v]), np.vstack([v, u]), lower=0, upper=4)
WIDE = fk.Problem([*range(1, 201), 0], np.ones(201), lower=0, upper=1, rows=np.ones(200), row_upper=10, sense="maximize")

if sys.argv[1:]:
    best = min(timeit.repeat(lambda: fk.solve(SUM), repeat=15, number=200)) / 200
    print(f"{1e6 * best:.1f} us a call")
else:
    for result in fk.solve_batch([SUM, WIDE]):
        print(f"failed: {result.message}" if result.x is None else f"{result.message} {result.fun} {result.bound} {result.x[0]}")
print(fk.info().vector_bits, "bits")

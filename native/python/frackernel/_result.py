"""What a solve gives back."""
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray


class Status(IntEnum):
    """How a solve ended. The first four numbers mean what they do in SciPy's ``linprog`` and ``milp``."""

    OPTIMAL = 0
    LIMIT = 1
    INFEASIBLE = 2
    UNBOUNDED = 3
    UNATTAINED = 4
    DENOMINATOR_VANISHES = 5
    INVALID = 6


@dataclass(frozen=True, eq=False)
class Result:
    """The true optimum lies between ``bound`` and ``fun``, whatever the status. A number that is unknown or infinite is NaN."""

    status: Status
    message: str
    x: NDArray[np.float64] | None
    """The best point, or the one where a denominator vanishes."""
    fun: float
    """The objective at x."""
    bound: float
    """A value that no feasible point beats, rounding allowed for."""
    gap: float
    nodes: int
    seconds: float
    ray: NDArray[np.float64] | None
    """The direction in which an unbounded or unattained objective improves."""
    ratio: int | None
    """The ratio, from 0, whose denominator vanishes."""
    constraint: int | None = None
    """From ``solve_text``: the row, from 0, whose denominator vanishes."""
    variables: tuple[str, ...] | None = None
    """From ``solve_text``: the names of x's entries."""

    @property
    def success(self) -> bool:
        """Whether x is proved optimal, to the gap."""
        return self.status is Status.OPTIMAL

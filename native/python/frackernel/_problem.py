"""What a solve is given."""
import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from numpy.typing import ArrayLike

Transform = Literal["identity", "abs", "square"]
Limits = ArrayLike | Sequence[float | None] | None


@dataclass(frozen=True, eq=False)
class Problem:
    """The aggregate of m terms ``weight * transform(numerator(x) / denominator(x))`` in n variables, subject to
    ``lower <= x <= upper`` and ``row_lower <= rows @ x <= row_upper``.

    An array that is C-contiguous and float64 is passed as it is, and any other is converted at each solve. In place of a
    vector, one value stands for all. A limit of None is infinite.
    """

    numerators: ArrayLike
    """Shape (m, n + 1): for each ratio, its coefficients and then its constant."""
    denominators: ArrayLike
    """The same shape."""
    _: KW_ONLY
    lower: Limits = -math.inf
    upper: Limits = math.inf
    weights: ArrayLike | None = None
    transforms: Transform | Sequence[Transform] | None = None
    rows: ArrayLike | None = None
    """Shape (r, n)."""
    row_lower: Limits = None
    row_upper: Limits = None
    integer: ArrayLike | None = None
    """True where a variable takes whole values."""
    sense: Literal["minimize", "maximize"] = "minimize"
    aggregate: Literal["sum", "max", "min"] = "sum"


@dataclass(frozen=True, kw_only=True)
class Options:
    """When a solve may stop, and how it goes about it."""

    gap: float = 1e-6
    """The relative gap at which a point counts as optimal."""
    time_limit: float | None = None
    """Seconds for each problem."""
    node_limit: int | None = None
    memory_limit: int = 1 << 30
    """Bytes that one search may hold."""
    threads: int = 1
    """Shared within a long sum, or between the problems of a batch."""
    method: str = "auto"
    """A word of ``frackernel solve --method``, such as "dinkelbach"."""
    positive_denominators: bool = False
    """Keep to where every denominator is positive, instead of reporting one that vanishes."""

"""A stand-in for scipy.optimize.linear_sum_assignment."""

import functools
import math
import os
import warnings
from typing import Any

from .client import Client
from .errors import JobError


def linear_sum_assignment(cost_matrix: Any, maximize: bool = False) -> tuple[Any, Any]:
    """Returns the rows and the columns of the least total, or of the greatest, with SciPy's signature and errors.

    The server is the one in ASSIGNQ_URL and ASSIGNQ_KEY. The indices are arrays, or lists without NumPy.
    """
    try:
        import numpy
    except ImportError:
        return _assign(_checked_lists(cost_matrix, maximize), maximize)
    if isinstance(cost_matrix, numpy.ndarray):
        costs = numpy.asarray(cost_matrix).astype("float64", casting="safe", copy=False)
    else:
        costs = numpy.asarray(cost_matrix, dtype="float64")
    _check_dimensions(costs.ndim)
    if costs.size:
        _check_best(costs.max() if maximize else costs.min(), maximize)
    rows, columns = _assign(costs, maximize)
    return numpy.array(rows, dtype="int64"), numpy.array(columns, dtype="int64")


def _checked_lists(matrix: Any, maximize: bool) -> list[list[float]]:
    dimensions, first = 0, matrix
    while isinstance(first, (list, tuple)):
        dimensions, first = dimensions + 1, first[0] if first else None
    _check_dimensions(dimensions)
    costs = [[math.nan if cell is None else float(cell) for cell in row] for row in matrix]
    for row in costs:
        if len(row) != len(costs[0]):
            raise ValueError("setting an array element with a sequence: the rows differ in length")
        for cell in row:
            _check_best(cell, maximize)
    return costs


def _check_dimensions(dimensions: int) -> None:
    if dimensions != 2:
        raise ValueError(f"expected a matrix (2-D array), got a {dimensions} array")


def _check_best(cost: float, maximize: bool) -> None:
    if math.isnan(cost) or cost == (math.inf if maximize else -math.inf):
        raise ValueError("matrix contains invalid numeric entries")


def _assign(costs: Any, maximize: bool) -> tuple[list[int], list[int]]:
    if len(costs) == 0 or len(costs[0]) == 0:
        return [], []
    client = _client(os.getpid(), os.environ.get("ASSIGNQ_URL"), os.environ.get("ASSIGNQ_KEY"))
    try:
        result = client.solve(costs, objective="max_sum" if maximize else "min_sum")
    except JobError as failure:
        if failure.result.status == "invalid":
            raise ValueError(failure.result.error) from failure
        raise
    if result.status == "infeasible":
        raise ValueError("cost matrix is infeasible")
    if result.status == "feasible":
        warnings.warn("; ".join(["the assignment is not proven best", *result.warnings]), RuntimeWarning, stacklevel=3)
    return [pair.row for pair in result.pairs], [pair.column for pair in result.pairs]


@functools.lru_cache(maxsize=1)
def _client(_process: int, url: str | None, key: str | None) -> Client:
    """A forked process gets a client of its own, as it must not share its parent's connections."""
    return Client(url, key)

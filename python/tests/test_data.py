"""NumPy, SciPy and pandas data, against a real server."""

from contextlib import closing

import numpy as np
import pandas as pd
import pytest
import scipy.optimize
import scipy.sparse

import assignq
from assignq import Client
from assignq.encoding import Form, as_problem

COSTS = np.random.default_rng(1).integers(1, 1000, (70, 90))


def least_total(costs: np.ndarray) -> float:
    return costs[scipy.optimize.linear_sum_assignment(costs)].sum()


@pytest.mark.parametrize("size", [5, 70])
@pytest.mark.parametrize("convert", [
    np.ndarray.tolist, np.asarray, np.asfortranarray, np.float32, np.float16, lambda a: a.astype(">i2"),
    lambda a: a.astype(object), np.ma.masked_array, pd.DataFrame, scipy.sparse.csc_matrix, scipy.sparse.coo_array,
])
def test_every_kind_of_matrix_gives_the_same_total(client: Client, convert, size: int) -> None:
    costs = COSTS[:size]
    result = client.solve(convert(costs), objective="min_sum", tags={"size": np.int64(size)})
    assert (result.value, result.tags) == (least_total(costs), {"size": size})


@pytest.mark.parametrize("matrix", [COSTS, scipy.sparse.csr_matrix(COSTS)])
def test_large_matrices_go_in_binary(matrix) -> None:
    with closing(Form()) as form:
        form.add_problem(as_problem(matrix, {}))
        assert b"\x93NUMPY" in form.rewound().read()


def test_each_problem_of_a_batch_keeps_its_own_fields(client: Client) -> None:
    problems = [{"costs": COSTS, "objective": "min_sum", "id": "a"}, [[3]], COSTS.T, {"costs": -COSTS, "objective": "max_sum"}]
    results = list(client.results(client.submit(problems)))
    assert [(one.id, one.objective) for one in results] == [
        ("a", "min_sum"), ("problem-2", "minimax"), ("problem-3", "minimax"), ("problem-4", "max_sum")]
    assert results[0].value == -results[3].value == least_total(COSTS)


@pytest.mark.parametrize("size", [2, 5000])
def test_a_stored_zero_is_a_cost_and_an_absent_cell_is_forbidden(client: Client, size: int) -> None:
    lines = np.arange(size)
    result = client.solve(scipy.sparse.coo_matrix((np.zeros(size), (lines, lines[::-1]))), objective="max_sum")
    assert [pair.column for pair in result.pairs] == lines[::-1].tolist()


def test_frames_keep_their_names(client: Client) -> None:
    frame = pd.DataFrame({"weld": [1, 2, None], "paint": [5, 9, None]}, index=["Ana", "Bo", "Cy"])
    with pytest.warns(UserWarning, match="2 missing cells are forbidden"):
        result = client.solve(frame, partial=True, column_max=pd.Series({"paint": 0, "weld": 2}))
    assert frame.isna().sum().sum() == 2
    plan = result.to_frame()
    assert plan[["row_name", "column_name"]].values.tolist() == [["Ana", "weld"], ["Bo", "weld"], ["Cy", None]]
    assert plan["column"].isna().tolist() == [False, False, True]
    assert assignq.to_frame([client.solve([[None]])])["status"].tolist() == ["infeasible"]


def test_points_come_from_frames_and_arrays(client: Client) -> None:
    couriers = pd.DataFrame({"x": [0, 10], "y": [0, 0]}, index=["Ana", "Bo"])
    result = client.solve(row_points=couriers, column_points=np.array([[13, 4], [0, 1]]))
    assert result.pairs == [(0, 1, 1, "Ana", None), (1, 0, 5, "Bo", None)]


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("costs", [
    COSTS / 7 + np.random.default_rng(2).random(COSTS.shape), [[4, 1], [2, 9], [3, 7]], [[]], np.zeros((0, 3)), [],
    3, [[[1]]], [[1, 2], [3]], [["a"]], [[None]], [[1j]], np.array([[1j]]), np.array([["1"]]), np.eye(2, dtype=bool)[:1],
    [[np.inf, 1], [2, 3]], [[-np.inf, 1], [2, 3]], [[np.inf, 1], [np.inf, 2]], [[-np.inf]], [[np.nan, 1]],
])
def test_linear_sum_assignment_behaves_as_scipys(client: Client, costs, maximize: bool) -> None:
    def outcome(solve) -> object:
        try:
            return [(indices.dtype, indices.tolist()) for indices in solve(cost_matrix=costs, maximize=maximize)]
        except (ValueError, TypeError) as error:
            return repr(error)

    assert outcome(assignq.linear_sum_assignment) == outcome(scipy.optimize.linear_sum_assignment)

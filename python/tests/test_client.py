"""The calls, against a real server."""

from datetime import datetime, timedelta
from pathlib import Path

import pytest

import assignq
from assignq import Client, Pair


def test_one_problem_is_solved(client: Client) -> None:
    result = client.solve([[4, 1, None], [2, 0, 5], [3, 2, 2]], row_names=["Ana", "Bo", "Cy"], alternatives=1)
    assert (result.status, result.value, result.total) == ("optimal", 2, 5)
    assert result.pairs[0] == Pair(0, 1, 1, "Ana")
    assert [other.value for other in result.alternatives] == [4]
    assert "R1" in client.solve([[None]]).message


def test_a_slow_answer_is_awaited(client: Client) -> None:
    client._hold = 0
    assert client.solve({"costs": [[7]], "id": "mine"}).id == "mine"


def test_errors_carry_the_servers_explanation(client: Client) -> None:
    with pytest.raises(assignq.JobError, match="invalid: .*objective"):
        client.solve([[1]], objective="best")
    with pytest.raises(assignq.APIError, match="job ragged: ") as refusal:
        client.submit([{"id": "ragged", "costs": [[1, 2], [3]]}], strict=True)
    assert (refusal.value.status, refusal.value.code) == (422, "invalid_jobs")
    with pytest.raises(assignq.APIError, match="unknown or revoked"):
        Client(key="wrong").submit([[[1] * 1000] * 3000])


def test_a_batch_streams_up_and_down(client: Client) -> None:
    batch = client.submit(([[k, 500], [500, k]] for k in range(300)), name="streamed", objective="min_sum")
    assert [(one.id, one.value) for one in client.results(batch)] == [(f"problem-{k + 1}", 2 * k) for k in range(300)]
    assert next(client.compact_results(batch.id)).assignment == [0, 1]
    assert client.wait(batch).counts["optimal"] == 300
    recent = client.batches(name="streamed", state="done", since=datetime.now() - timedelta(hours=1))
    assert [found.id for found in recent] == [batch.id]


def test_a_batch_is_awaited_canceled_and_retried(client: Client) -> None:
    batch = client.submit([[[1]]], at=timedelta(hours=1), idempotency_key="later")
    assert client.submit([[[1]]], at=timedelta(hours=1), idempotency_key="later").id == batch.id
    with pytest.raises(assignq.WaitTimeout, match="still queued. The batch starts at"):
        client.wait(batch, timeout=0)
    assert client.cancel(batch).state == "canceled"
    assert [result.status for result in client.results(client.retry(batch))] == ["optimal"]


def test_files_go_with_their_loads(client: Client, tmp_path: Path) -> None:
    costs, loads = tmp_path / 'the "night".csv', tmp_path / "loads.csv"
    costs.write_text("who,weld,paint\nAna,1,5\nBo,1,6\nCy,1,4\n")
    loads.write_text("task,max\npaint,1\nweld,2\n")
    [result] = client.results(client.submit_files(costs, column_loads=loads))
    assert (result.id, [pair.column_name for pair in result.pairs]) == (costs.name, ["weld", "weld", "paint"])

"""The calls that a program makes."""

import json
import math
import os
import ssl
import time
from collections.abc import Iterable, Iterator
from contextlib import closing
from datetime import datetime
from urllib.parse import quote

from .encoding import Form, as_problem
from .errors import APIError, JobError, WaitTimeout
from .results import JSON, Batch, CompactResult, Result, State
from .transport import NETWORK_ERRORS, Transport, whole_lines

DEFAULT_URL = "http://127.0.0.1:8080"
# A stream that lasted this many seconds was cut for being idle, and not for a fault.
IDLE_STREAM = 5.0
SIDE_FILES = ("row_loads", "column_loads", "row_points", "column_points")
Path = str | os.PathLike[str]


class Client:
    """One server and one API key, by default those in ASSIGNQ_URL and ASSIGNQ_KEY. Threads may share a client.

    A request that fails for a passing cause is sent again up to `retries` times, and never stores a batch twice.
    `timeout` is how many seconds the server may stay silent.
    """

    def __init__(self, url: str | None = None, key: str | None = None, *, retries: int = 6, timeout: float = 600,
                 tls: ssl.SSLContext | None = None) -> None:
        key = (key or os.environ.get("ASSIGNQ_KEY") or "").strip()
        if not key:
            raise ValueError("give an API key, or set ASSIGNQ_KEY; `assignq keys create NAME` makes one")
        self._transport = Transport(url or os.environ.get("ASSIGNQ_URL") or DEFAULT_URL, key, retries, timeout, tls)

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._transport.close()

    def solve(self, costs: object = None, *, timeout: float = math.inf, idempotency_key: str | None = None,
              **fields: object) -> Result:
        """Solves one problem ahead of any backlog, and raises JobError unless it has an answer. Infeasible is one.

        `costs` is a list of rows, an array, a sparse matrix, a frame or a whole problem as a dict, and `fields` are
        the problem's other fields. After `timeout` seconds it raises WaitTimeout, or the last failure if the
        server is not answering.
        """
        deadline = time.monotonic() + timeout
        with closing(Form()) as form:
            form.add_problem({"id": "problem", **as_problem(costs, fields)})
            form.finish()
            response, body = self._transport.call("POST", "/v1/solve", {}, form, idempotency_key, deadline)
        if response.status == 202:
            ended = self.wait(Batch.parse(json.loads(body)), deadline - time.monotonic())
            [result] = map(Result.parse, self._follow(ended, "jsonl", deadline))
        else:
            result = Result.parse(json.loads(body))
        if result.status in ("invalid", "failed", "canceled"):
            raise JobError(result)
        return result

    def submit(self, problems: Iterable[object], *, idempotency_key: str | None = None, **options: object) -> Batch:
        """Stores a batch. Each problem is what `solve` takes, and only one is in memory at a time.

        `options` are those of POST /v1/batches, such as name, priority, at, due, webhook and objective.
        """
        with closing(Form()) as form:
            for number, problem in enumerate(problems, 1):
                form.add_problem({"id": f"problem-{number}", **as_problem(problem, {}, options.get("metric"))})
            return self._store(form, options, idempotency_key)

    def submit_files(self, *paths: Path, idempotency_key: str | None = None, **options: object) -> Batch:
        """Stores files of any format as a batch. row_loads, column_loads, row_points and column_points are paths too."""
        with closing(Form()) as form:
            for path in paths:
                form.add_file("file", path)
            for field in SIDE_FILES:
                if field in options:
                    form.add_file(field, str(options.pop(field)))
            return self._store(form, options, idempotency_key)

    def results(self, batch: Batch | str) -> Iterator[Result]:
        """Yields every job's result in input order, each as soon as it is there."""
        return map(Result.parse, self._follow(batch, "jsonl"))

    def compact_results(self, batch: Batch | str) -> Iterator[CompactResult]:
        """Is like `results`, but quicker, with only each row's column and the value."""
        return map(CompactResult.parse, self._follow(batch, "compact"))

    def batch(self, batch: Batch | str) -> Batch:
        """Returns a batch as it stands now."""
        return Batch.parse(self._json("GET", _path(batch), {}))

    def batches(self, *, name: str | None = None, state: State | None = None, since: datetime | None = None,
                until: datetime | None = None) -> Iterator[Batch]:
        """Yields the key's batches, newest first."""
        query: JSON = {"name": name, "state": state, "since": since, "until": until}
        while True:
            page = self._json("GET", "/v1/batches", query)
            yield from map(Batch.parse, page["batches"])
            if page["next_cursor"] is None:
                return
            query["cursor"] = page["next_cursor"]

    def wait(self, batch: Batch | str, timeout: float = math.inf) -> Batch:
        """Returns a batch once every job has a result, or raises WaitTimeout after `timeout` seconds."""
        deadline = time.monotonic() + timeout
        while not (latest := Batch.parse(self._json("GET", _path(batch), {}, deadline))).ended:
            if time.monotonic() >= deadline:
                raise WaitTimeout(latest)
        return latest

    def cancel(self, batch: Batch | str) -> Batch:
        """Cancels what is unfinished, and keeps the finished results."""
        return Batch.parse(self._json("POST", _path(batch) + "/cancel", {}))

    def retry(self, batch: Batch | str) -> Batch:
        """Runs the failed and canceled jobs again."""
        return Batch.parse(self._json("POST", _path(batch) + "/retry", {}))

    def _store(self, form: Form, options: JSON, idempotency_key: str | None) -> Batch:
        form.finish()
        return Batch.parse(json.loads(self._transport.call("POST", "/v1/batches", options, form, idempotency_key)[1]))

    def _json(self, method: str, path: str, query: JSON, wait_until: float | None = None) -> JSON:
        answer: JSON = json.loads(self._transport.call(method, path, query, wait_until=wait_until)[1])
        return answer

    def _follow(self, batch: Batch | str, form: str, deadline: float = math.inf) -> Iterator[JSON]:
        """Takes a stream up again after its last whole line, until every job has had one."""
        jobs = (batch if isinstance(batch, Batch) else self.batch(batch)).jobs
        query: JSON = {"follow": True, "format": form, "from": 0}
        failures = 0
        while query["from"] < jobs:
            opened = math.inf
            try:
                with self._transport.open("GET", _path(batch) + "/results", query, {}, deadline=deadline) as response:
                    opened = time.monotonic()
                    for line in whole_lines(response):
                        query["from"], failures = query["from"] + 1, 0
                        yield json.loads(line)
                if query["from"] < jobs:  # a proxy may end a broken stream as if it were whole
                    raise ConnectionError(f"the results ended after {query['from']} of {jobs}")
            except (APIError, *NETWORK_ERRORS) as failure:
                was_idle = time.monotonic() - opened >= min(IDLE_STREAM, self._transport.hold)
                if query["from"] < jobs and (not was_idle or time.monotonic() >= deadline):
                    self._transport.pause_or_raise(failures, failure, deadline)
                    failures += 1


def _path(batch: Batch | str) -> str:
    return "/v1/batches/" + quote(batch.id if isinstance(batch, Batch) else str(batch), safe="")

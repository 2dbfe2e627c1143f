"""HTTP requests that are safe to repeat, over connections that are kept."""

import http.client
import itertools
import json
import math
import random
import ssl
import time
import uuid
import weakref
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from email.utils import parsedate_to_datetime
from urllib.parse import urlencode, urlsplit

from .encoding import Form
from .errors import APIError, Error, Unreachable

NETWORK_ERRORS = (OSError, http.client.HTTPException)
PASSING_STATUSES = (408, 409, 429, 502, 503, 504)
FIRST_PAUSE, LONGEST_PAUSE = 0.25, 8.0
BLOCK_BYTES = 1 << 16
# The server is asked to hold a request for this many seconds at most, which proxies allow.
LONGEST_HOLD = 25.0
# A connection idle for this many seconds is not used again, as a firewall may have dropped it without a word.
LONGEST_IDLE = 60.0
# Past a deadline, an attempt under way has this many seconds to be answered, and one more for so many bytes sent.
GRACE, GRACE_BYTES = 2.0, 5_000_000
Idle = deque[tuple[http.client.HTTPConnection, float]]


class Transport:
    """Follows no redirect, which would take the key elsewhere. Threads may share one."""

    def __init__(self, url: str, key: str, retries: int, timeout: float, tls: ssl.SSLContext | None) -> None:
        self._url = urlsplit(url)
        if self._url.scheme not in ("http", "https") or not self._url.hostname or self._url.username:
            raise ValueError("the server's URL must be like http://127.0.0.1:8080")
        if not (key.isascii() and key.isprintable()):
            raise ValueError("the API key holds characters that no key has")
        self._key, self._timeout, self._tls, self.retries = key, timeout, tls, retries
        self.hold = min(LONGEST_HOLD, timeout / 2)
        self._idle: Idle = deque()
        weakref.finalize(self, _close_all, self._idle)

    def close(self) -> None:
        _close_all(self._idle)

    def call(self, method: str, path: str, query: Mapping[str, object], form: Form | None = None,
             idempotency_key: str | None = None, wait_until: float | None = None) -> tuple[http.client.HTTPResponse, bytes]:
        """Returns a successful response and its body. Every attempt has the same idempotency key.

        With `wait_until`, a time by time.monotonic, the server may hold its answer until then, and retries end there.
        """
        headers = {"Idempotency-Key": idempotency_key or str(uuid.uuid4())} if method == "POST" else {}
        attempts, deadline = itertools.count(), math.inf if wait_until is None else wait_until
        while True:
            if wait_until is not None:
                query = {**query, "wait": f"{min(max(deadline - time.monotonic(), 0), self.hold):.3f}s"}
            try:
                with self.open(method, path, query, headers, form, deadline) as response:
                    return response, response.read()
            except (APIError, *NETWORK_ERRORS) as failure:
                self.pause_or_raise(next(attempts), failure, deadline)

    @contextmanager
    def open(self, method: str, path: str, query: Mapping[str, object], headers: Mapping[str, str],
             form: Form | None = None, deadline: float = math.inf) -> Iterator[http.client.HTTPResponse]:
        """Makes one attempt. A kept connection that the server has closed does not count as one."""
        headers = {**headers, **(form.headers() if form else {}), "Authorization": f"Bearer {self._key}"}
        target = f"{self._url.path.rstrip('/')}{path}?{_query_string(query)}"
        grace = GRACE + int(headers.get("Content-Length", 0)) / GRACE_BYTES
        connection = self._connection()
        connection.timeout = min(self._timeout, max(deadline - time.monotonic(), 0) + grace)
        kept = connection.sock is not None
        try:
            try:
                response = _exchange(connection, method, target, headers, form)
            except (ConnectionError, ssl.SSLError):
                if not kept:
                    raise
                connection.close()  # its next request connects again
                response = _exchange(connection, method, target, headers, form)
            if response.status >= 300:
                raise _refusal(response)
            yield response
        except BaseException:
            connection.close()
            raise
        self._idle.append((connection, time.monotonic()))

    def pause_or_raise(self, attempt: int, failure: BaseException, deadline: float = math.inf) -> None:
        """Waits before the next attempt, or raises if there should be none."""
        backoff = min(FIRST_PAUSE * 2 ** min(attempt, 10), LONGEST_PAUSE) * random.uniform(0.5, 1)
        asked, left = failure.retry_after if isinstance(failure, APIError) else 0, deadline - time.monotonic()
        lasting = isinstance(failure, APIError) and failure.status not in PASSING_STATUSES
        if lasting or isinstance(failure, ssl.SSLCertVerificationError) or attempt >= self.retries or left <= max(asked, 0):
            if isinstance(failure, Error):
                raise failure
            raise Unreachable(f"assignq at {self._url.geturl()} is not answering: {failure!r}") from failure
        time.sleep(min(max(backoff, asked), left))

    def _connection(self) -> http.client.HTTPConnection:
        with suppress(IndexError):  # none is idle
            while True:
                connection, since = self._idle.pop()
                if time.monotonic() - since < LONGEST_IDLE:
                    return connection
                connection.close()
        if self._url.scheme == "https":
            return http.client.HTTPSConnection(self._url.netloc, blocksize=BLOCK_BYTES, context=self._tls)
        return http.client.HTTPConnection(self._url.netloc, blocksize=BLOCK_BYTES)


def _exchange(connection: http.client.HTTPConnection, method: str, target: str, headers: Mapping[str, str],
              form: Form | None) -> http.client.HTTPResponse:
    if connection.sock is not None:
        connection.sock.settimeout(connection.timeout)
    # The server may have refused the request without waiting for its body.
    with suppress(BrokenPipeError, ConnectionResetError):
        connection.request(method, target, form.rewound() if form else None, headers)
    return connection.getresponse()


def whole_lines(response: http.client.HTTPResponse) -> Iterator[bytes]:
    """Yields lines as they arrive, and raises if the response is cut short."""
    pieces: list[bytes] = []
    while block := response.read1(BLOCK_BYTES):
        *ends, rest = block.split(b"\n")
        for end in ends:
            yield b"".join([*pieces, end])
            pieces = []
        pieces.append(rest)
    if any(pieces) or response.length:
        raise http.client.IncompleteRead(b"")
    response.close()


def _close_all(idle: Idle) -> None:
    while idle:
        idle.pop()[0].close()


def _query_string(query: Mapping[str, object]) -> str:
    lists = {name: value if isinstance(value, (list, tuple)) else [value] for name, value in query.items()}
    return urlencode([(name, _spell(value)) for name, values in lists.items() for value in values if value is not None])


def _spell(value: object) -> str:
    if isinstance(value, datetime):
        return (value if value.tzinfo else value.astimezone()).isoformat()
    if isinstance(value, timedelta):
        return f"{value.total_seconds():f}s"
    return str(value).lower() if isinstance(value, bool) else str(value)


def _refusal(response: http.client.HTTPResponse) -> APIError:
    text = response.read(1 << 20).decode(errors="replace")
    try:
        details = json.loads(text)
        refusal = APIError(response.status, details["code"], details["detail"], details.get("errors", ()))
    except (ValueError, KeyError, TypeError):  # a proxy's own page
        refusal = APIError(response.status, "", text.strip()[:200] or response.reason)
    refusal.retry_after = _seconds_until(response.getheader("Retry-After", "0"))
    return refusal


def _seconds_until(retry_after: str) -> float:
    if retry_after.isdecimal():
        return int(retry_after)
    try:
        return parsedate_to_datetime(retry_after).timestamp() - time.time()
    except ValueError:
        return 0

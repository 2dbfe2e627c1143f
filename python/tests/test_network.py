"""Retries and broken streams, against a scripted server, and webhooks from the real one."""

import http.server
import json
import queue
import socket
import threading
import time
from collections.abc import Iterator

import pytest

import assignq

BATCH = {"id": "7", "name": "", "state": "done", "jobs": 2, "finished": 2, "counts": {}, "finished_at": None,
         "created_at": "2027-01-31T22:00:00.12345Z"}


def response(status: int, body: object = "", *headers: str) -> bytes:
    text = json.dumps(body)
    lines = [f"HTTP/1.1 {status} X", f"Content-Length: {len(text)}", "Connection: close", *headers, "", text]
    return "\r\n".join(lines).encode()


def stream(text: str, ending: str) -> bytes:
    return f"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n{len(text):x}\r\n{text}\r\n{ending}".encode()


class Scripted(http.server.HTTPServer):
    """Answers each request with the next bytes of its script, and hangs up."""

    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.script: list[bytes] = []
        self.requests: queue.Queue = queue.Queue()


class Handler(http.server.BaseHTTPRequestHandler):
    def do_POST(self) -> None:
        self.server.requests.put((self.path, self.headers, self.rfile.read(int(self.headers["Content-Length"] or 0))))
        self.wfile.write(self.server.script.pop(0))

    do_GET = do_POST


@pytest.fixture
def scripted() -> Iterator[Scripted]:
    with Scripted() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.shutdown()


@pytest.fixture
def pauses(monkeypatch: pytest.MonkeyPatch) -> list[float]:
    taken: list[float] = []
    monkeypatch.setattr(time, "sleep", taken.append)
    return taken


def test_a_request_is_repeated_whole_under_one_key(scripted: Scripted, pauses: list[float]) -> None:
    scripted.script = [b"", response(429, "", "Retry-After: 17"), response(502), response(202, BATCH)]
    assert assignq.Client(scripted.url, "key").submit(iter([[[1]]])).id == "7"
    [(key, body)] = {(headers["Idempotency-Key"], body) for _, headers, body in scripted.requests.queue}
    assert key and b'"costs":[[1]]' in body
    assert len(pauses) == 3 and pauses[1] == 17


def test_retries_end_and_a_redirect_is_not_followed(scripted: Scripted, pauses: list[float]) -> None:
    client = assignq.Client(scripted.url, "key", retries=1)
    scripted.script = [b"", b"", response(307, "", f"Location: {scripted.url}/elsewhere")]
    with pytest.raises(assignq.Unreachable):
        client.batch("7")
    with pytest.raises(assignq.APIError, match="307"):
        client.batch("7")
    assert scripted.requests.qsize() == 3


def test_a_stream_that_breaks_or_ends_early_is_taken_up(scripted: Scripted, pauses: list[float]) -> None:
    a, b, c, d = (json.dumps({"id": name, "status": "optimal", "value": 1, "assignment": [0]}) + "\n" for name in "abcd")
    client, batch, end = assignq.Client(scripted.url, "key", retries=1), response(200, {**BATCH, "jobs": 4}), "0\r\n\r\n"
    scripted.script = [batch, stream(a + b[:9], ""), stream(b, ""), stream(c, end), stream(d, end)]
    assert [one.id for one in client.compact_results("7")] == ["a", "b", "c", "d"]
    assert [path.split("from=")[1] for path, _, _ in list(scripted.requests.queue)[1:]] == ["0", "1", "2", "3"]
    scripted.script = [batch, stream(a, end), b"HTTP/1.0 200 OK\r\n\r\n"]
    with pytest.raises(assignq.Unreachable, match="after 1 of 4"):
        list(client.compact_results("7"))


def test_a_dead_idle_connection_costs_no_retry(scripted: Scripted) -> None:
    # The server hangs up after each answer, without having said that it would.
    scripted.script = [response(200, BATCH).replace(b"Connection: close\r\n", b"")] * 3
    client = assignq.Client(scripted.url, "key", retries=0)
    assert [client.batch("7").id, client.cancel("7").id, client.submit([[[1]]]).id] == ["7"] * 3


def test_retries_end_at_the_deadline(scripted: Scripted, monkeypatch: pytest.MonkeyPatch) -> None:
    pauses: list[float] = []
    monkeypatch.setattr(time, "sleep", pauses.append)
    monkeypatch.setattr(time, "monotonic", lambda: sum(pauses))
    client = assignq.Client(scripted.url, "key")
    scripted.script = [b""] * 7
    with pytest.raises(assignq.Unreachable):
        client.solve([[1]], timeout=2)
    assert sum(pauses) == pytest.approx(2) and scripted.requests.queue[-1][0].endswith("wait=0.000s")
    scripted.script = [response(429, "", "Retry-After: 17")]
    with pytest.raises(assignq.APIError, match="429"):
        client.wait("7", timeout=2)
    assert sum(pauses) == pytest.approx(2)


def test_a_silent_server_is_given_up_on_after_the_deadline(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(assignq.transport, "GRACE", 0.01)
    with socket.create_server(("127.0.0.1", 0)) as silent, pytest.raises(assignq.Unreachable, match="timed out"):
        assignq.Client(f"http://127.0.0.1:{silent.getsockname()[1]}", "key").solve([[1]], timeout=0.05)


def test_a_real_webhook_is_verified(client: assignq.Client, server: dict[str, str], scripted: Scripted,
                                    monkeypatch: pytest.MonkeyPatch) -> None:
    scripted.script = [response(200)]
    batch = client.submit([[[1]]], webhook=scripted.url)
    _, headers, body = scripted.requests.get(timeout=60)
    secret = server["WEBHOOK_SECRET"]
    event = assignq.verify_webhook(secret, headers, body)
    assert (event.type, event.batch.id, event.batch.ended) == ("batch.done", batch.id, True)
    for wrong in [("whsec_AAAA", headers, body), (secret, headers, body + b" "), (secret, {}, body)]:
        with pytest.raises(assignq.SignatureError):
            assignq.verify_webhook(*wrong)
    later = time.time() + 3600
    monkeypatch.setattr(time, "time", lambda: later)
    with pytest.raises(assignq.SignatureError, match="not sent within"):
        assignq.verify_webhook(secret, headers, body)

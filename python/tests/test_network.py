"""Retries and broken streams, against a scripted server, and webhooks from the real one."""

import http.server
import json
import queue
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


def test_a_broken_stream_is_taken_up_after_its_last_whole_line(scripted: Scripted, pauses: list[float]) -> None:
    a, b, c = (json.dumps({"id": name, "status": "optimal", "value": 1, "assignment": [0]}) + "\n" for name in "abc")
    scripted.script = [stream(a + b[:9], ""), stream(b, ""), stream(c, "0\r\n\r\n")]
    assert [one.id for one in assignq.Client(scripted.url, "key", retries=1).compact_results("7")] == ["a", "b", "c"]
    assert [path.split("from=")[1] for path, _, _ in scripted.requests.queue] == ["0", "1", "2"]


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

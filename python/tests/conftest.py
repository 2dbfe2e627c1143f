"""A real server, on an embedded stack of its own."""

import os
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pytest

import assignq

PACKAGE = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def server() -> Iterator[dict[str, str]]:
    """Yields the environment that points a client at the server."""
    # Not in pytest's folders, which the account that Postgres runs under cannot enter.
    with tempfile.TemporaryDirectory(prefix="assignq-python-", dir="/tmp") as data, tempfile.TemporaryDirectory() as folder:
        program = os.environ.get("ASSIGNQ_PROGRAM") or f"{folder}/assignq"
        if not os.path.exists(program):
            subprocess.run(["go", "build", "-o", program, "./cmd/assignq"], cwd=PACKAGE.parent, check=True)
        kept = {name: os.environ.get(name, "") for name in ("PATH", "ASSIGNQ_POSTGRES_BIN")}
        environment = {**kept, "HOME": folder, "ASSIGNQ_DATA": data}
        command = [program, "up", "--listen", "127.0.0.1:0", "--webhook-allow", "127.0.0.1", "--log-level", "error"]
        with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True) as process:
            try:
                said = ""
                while not (url := re.search(r"is up at (\S+)\. ", said)):
                    line = process.stderr.readline()
                    assert line, said
                    said += line
                key = subprocess.check_output([program, "keys", "create", "test"], env=environment, text=True).strip()
                secret = subprocess.check_output([program, "keys", "secret", "test"], env=environment, text=True)
                yield {"ASSIGNQ_URL": url[1], "ASSIGNQ_KEY": key, "WEBHOOK_SECRET": secret.strip()}
            finally:
                process.terminate()
                process.communicate()


@pytest.fixture
def client(server: dict[str, str], monkeypatch: pytest.MonkeyPatch) -> Iterator[assignq.Client]:
    for name, value in server.items():
        monkeypatch.setenv(name, value)
    with assignq.Client(timeout=60) as client:
        yield client

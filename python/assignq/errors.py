"""What the client raises."""

from collections.abc import Sequence

from .results import Batch, Result


class Error(Exception):
    """The base of the errors below."""


class APIError(Error):
    """The server refused a request. `code` is for programs, and `errors` lists a strict batch's invalid jobs."""

    retry_after: float = 0

    def __init__(self, status: int, code: str, detail: str, errors: Sequence[str] = ()) -> None:
        super().__init__(status, code, detail, errors)
        self.status, self.code, self.detail, self.errors = status, code, detail, list(errors)

    def __str__(self) -> str:
        return "\n".join([f"{self.detail} (HTTP {self.status})", *self.errors])


class Unreachable(Error, ConnectionError):
    """The server gave no whole answer, however often it was asked."""


class JobError(Error):
    """A job is invalid, failed or canceled."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return f"the job is {self.result.status}: {self.result.error}"


class WaitTimeout(Error):
    """A batch did not end in time. It goes on, and can be awaited again or canceled."""

    def __init__(self, batch: Batch) -> None:
        super().__init__(batch)
        self.batch = batch

    def __str__(self) -> str:
        return " ".join([f"batch {self.batch.id} is still {self.batch.state}.", *self.batch.notices])


class SignatureError(Error):
    """A request is not a recent webhook signed with the secret."""

"""What the server answers. Fields that a later server adds are in `raw`."""

import dataclasses
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar

if TYPE_CHECKING:
    import pandas

JSON = dict[str, Any]
Status = Literal["optimal", "feasible", "infeasible", "invalid", "failed", "canceled"]
State = Literal["queued", "running", "done", "canceled"]
Record = TypeVar("Record", "Result", "CompactResult", "Batch")


class Pair(NamedTuple):
    """One row given one column. Indices count from 0."""

    row: int
    column: int
    cost: float
    row_name: str | None = None
    column_name: str | None = None


class UnassignedRow(NamedTuple):
    row: int
    row_name: str | None = None


class Alternative(NamedTuple):
    """One of the next best assignments."""

    value: float | None
    total: float | None
    pairs: list[Pair]


@dataclass(frozen=True)
class Result:
    """What became of one job. `message` says why it is infeasible, and `error` why it has no answer."""

    id: str
    status: Status
    objective: str
    value: float | None
    total: float | None
    pairs: list[Pair] = field(repr=False)
    unassigned_rows: list[UnassignedRow] = field(repr=False)
    alternatives: list[Alternative] = field(repr=False)
    raw: JSON = field(repr=False)
    what_if: list[list[Any]] | None = field(default=None, repr=False)
    certificate: JSON | None = field(default=None, repr=False)
    moves: int | None = None
    message: str | None = None
    error: str | None = None
    tags: JSON | None = None
    warnings: list[str] = field(default_factory=list)

    @staticmethod
    def parse(raw: JSON) -> "Result":
        return _fill(
            Result, raw, pairs=_pairs(raw),
            unassigned_rows=[UnassignedRow(row["row"], row.get("row_name")) for row in raw.get("unassigned_rows", ())],
            alternatives=[Alternative(one["value"], one["total"], _pairs(one)) for one in raw.get("alternatives", ())],
        )

    def to_frame(self) -> "pandas.DataFrame":
        """Returns the pairs and the rows left out, as `assignq.to_frame` does."""
        return to_frame([self])


@dataclass(frozen=True)
class CompactResult:
    """A result without names or proof. `assignment` has each row's column or None, or with row loads its columns."""

    id: str
    status: Status
    value: float | None
    assignment: list[int | None] | list[list[int]] | None = field(repr=False)
    raw: JSON = field(repr=False)
    message: str | None = None
    error: str | None = None
    tags: JSON | None = None
    warnings: list[str] = field(default_factory=list)

    @staticmethod
    def parse(raw: JSON) -> "CompactResult":
        return _fill(CompactResult, raw)


@dataclass(frozen=True)
class Batch:
    """A batch as it stood when it was asked for. `notices` say which jobs are invalid, or what holds it up."""

    id: str
    name: str
    state: State
    jobs: int
    finished: int
    counts: dict[Status, int]
    created_at: datetime
    finished_at: datetime | None
    raw: JSON = field(repr=False)
    notices: list[str] = field(default_factory=list)

    @staticmethod
    def parse(raw: JSON) -> "Batch":
        finished_at = raw["finished_at"] and parse_time(raw["finished_at"])
        return _fill(Batch, raw, created_at=parse_time(raw["created_at"]), finished_at=finished_at)

    @property
    def ended(self) -> bool:
        return self.finished_at is not None


def to_frame(results: Iterable[Result]) -> "pandas.DataFrame":
    """Returns a line for each pair and each row left out, or one for a job that has neither. It needs pandas."""
    import pandas

    lines: list[tuple[object, ...]] = []
    for result in results:
        job = (result.id, result.status, result.value)
        own: list[tuple[object, ...]] = [*result.pairs]
        own += [(left.row, None, None, left.row_name, None) for left in result.unassigned_rows]
        lines += [job + line for line in own or [(None,) * len(Pair._fields)]]
    frame = pandas.DataFrame(lines, columns=["id", "status", "value", *Pair._fields])
    return frame.astype({"value": "float64", "row": "Int64", "column": "Int64", "cost": "float64"})


def parse_time(text: str) -> datetime:
    # Python 3.10 takes no Z, and a fraction only of three or six digits.
    padded = re.sub(r"\.\d+", lambda fraction: fraction[0].ljust(7, "0")[:7], text)
    return datetime.fromisoformat(padded.replace("Z", "+00:00"))


def _pairs(raw: JSON) -> list[Pair]:
    return [Pair(p["row"], p["column"], p["cost"], p.get("row_name"), p.get("column_name")) for p in raw["pairs"]]


def _fill(kind: type[Record], raw: JSON, **converted: object) -> Record:
    values: JSON = {known.name: raw[known.name] for known in dataclasses.fields(kind) if known.name in raw}
    values.update(converted, raw=raw)
    return kind(**values)

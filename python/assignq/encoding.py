"""Turns problems into the body of a request.

NumPy, SciPy and pandas are never imported first here: data of theirs can exist only once they are loaded.
"""

import json
import math
import os
import shutil
import sys
import tempfile
import uuid
import warnings
from collections.abc import Mapping
from datetime import timedelta
from typing import IO, Any

from .points import align_frames
from .results import JSON

# From this many cells on, binary is worth a part of its own.
BINARY_CELLS = 4096
# A server takes 1,000 parts, so a batch's later arrays go as text.
BINARY_PARTS = 900
MEMORY_BYTES = 8 << 20
SIDES = ("row", "column")


class Form:
    """A multipart body. It waits in a temporary file, so that it can be larger than memory and be sent again."""

    def __init__(self) -> None:
        self._file: IO[bytes] = tempfile.SpooledTemporaryFile(MEMORY_BYTES)
        self._boundary = uuid.uuid4().hex
        self._parts = 0
        self._in_lines = False

    def close(self) -> None:
        self._file.close()

    def add_file(self, field: str, path: "os.PathLike[str] | str") -> None:
        self._begin(field, os.path.basename(path))
        with open(path, "rb") as file:
            shutil.copyfileobj(file, self._file)

    def add_problem(self, problem: JSON) -> None:
        costs = problem.get("costs")
        if _cells(costs) >= BINARY_CELLS and self._parts < BINARY_PARTS:
            self._begin("problem", "problem.json")
            self._write_json({name: value for name, value in problem.items() if name != "costs"})
            self._add_matrix(costs)
            return
        if not self._in_lines:
            self._begin("file", "problems.jsonl")
            self._in_lines = True
        self._write_json(_with_entries(problem) if _is_sparse(costs) else problem)

    def finish(self) -> None:
        self._file.write(f"\r\n--{self._boundary}--\r\n".encode())

    def headers(self) -> dict[str, str]:
        size = self._file.seek(0, os.SEEK_END)
        return {"Content-Type": f"multipart/form-data; boundary={self._boundary}", "Content-Length": str(size)}

    def rewound(self) -> IO[bytes]:
        self._file.seek(0)
        return self._file

    def _begin(self, field: str, name: str) -> None:
        quoted = name.translate({ord("\\"): "\\\\", ord('"'): '\\"', **dict.fromkeys([*range(32), 127], "?")})
        head = f'\r\n--{self._boundary}\r\nContent-Disposition: form-data; name="{field}"; filename="{quoted}"\r\n\r\n'
        self._file.write(head.encode(errors="replace"))
        self._parts += 1
        self._in_lines = False

    def _write_json(self, problem: JSON) -> None:
        self._file.write(json.dumps(problem, separators=(",", ":"), default=_plain).encode() + b"\n")

    def _add_matrix(self, costs: Any) -> None:
        if not _is_sparse(costs):
            self._begin("file", "costs.npy")
            sys.modules["numpy"].lib.format.write_array(_Sink(self._file), costs, allow_pickle=False)
            return
        self._begin("file", "costs.npz")
        sys.modules["scipy.sparse"].save_npz(_Sink(self._file), costs, compressed=False)


class _Sink:
    """Hides a file's position, from which a zip would count its offsets."""

    def __init__(self, file: IO[bytes]) -> None:
        self.write, self.flush, self.read = file.write, file.flush, file.read


def as_problem(data: object, fields: Mapping[str, object], default_metric: object = None) -> JSON:
    """Returns a problem's fields, given some of them in a mapping or its costs alone. Frames give their names."""
    given = data if isinstance(data, Mapping) else {"costs": data}
    problem: JSON = {name: value for name, value in {**given, **fields}.items() if value is not None}
    costs = problem.get("costs")
    if _is(costs, "pandas", "DataFrame"):
        _take_frame(problem)
    elif _is_sparse(costs):
        problem["costs"] = _canonical(costs)
    elif _is(costs, "numpy", "ndarray"):
        problem["costs"] = _numeric(costs)
    framed = [side for side in SIDES if _is(problem.get(f"{side}_points"), "pandas", "DataFrame")]
    align_frames(problem, [f"{side}_points" for side in framed], default_metric)
    for side in framed:
        _name_lines(problem, side, problem[f"{side}_points"].index)
    for side in SIDES:
        for field in (f"{side}_min", f"{side}_max", f"{side}_capacity"):
            if _is(problem.get(field), "pandas", "Series"):
                problem[field] = _loads(problem[field], problem.get(f"{side}_names"))
    return problem


def _take_frame(problem: JSON) -> None:
    frame = problem["costs"]
    _name_lines(problem, "row", frame.index)
    _name_lines(problem, "column", frame.columns)
    if gaps := int(frame.isna().to_numpy().sum()):
        warnings.warn(f"the frame's {gaps} missing cells are forbidden pairs; fill them with inf to say so", stacklevel=4)
    problem["costs"] = frame.to_numpy(dtype="float64", na_value=math.inf, copy=True) if gaps else _numeric(frame.to_numpy())


def _name_lines(problem: JSON, side: str, index: Any) -> None:
    if not index.equals(sys.modules["pandas"].RangeIndex(len(index))):
        problem.setdefault(f"{side}_names", [str(label) for label in index])


def _loads(series: Any, names: object) -> object:
    """A series goes by its labels if the lines have names, so that its order does not matter."""
    loads = series.astype(object).where(series.notna(), None)
    if names is None or series.index.equals(sys.modules["pandas"].RangeIndex(len(series))):
        return loads.tolist()
    return {str(label): load for label, load in loads.items()}


def _numeric(array: Any) -> Any:
    numpy = sys.modules["numpy"]
    if array.ndim != 2:
        raise ValueError(f"costs must have 2 dimensions, not {array.ndim}")
    if array.dtype.kind not in "biufO":
        raise TypeError(f"costs must be real numbers, not {array.dtype}")
    if numpy.ma.isMaskedArray(array):
        array = array.astype("float64").filled(math.inf)
    array = numpy.asarray(array)
    if array.dtype.kind == "O":
        return numpy.where(numpy.equal(array, None), math.inf, array).astype("float64")
    return array if array.dtype.kind in "iu" or array.dtype == "float32" else array.astype("float64", copy=False)


def _canonical(matrix: Any) -> Any:
    """As in SciPy's own matching, a stored zero is a cost and an absent cell a forbidden pair."""
    rows = matrix.tocsr().astype("float64", casting="same_kind", copy=True)
    rows.sum_duplicates()
    return rows


def _with_entries(problem: JSON) -> JSON:
    cells = problem["costs"].tocoo()
    entries = list(zip(cells.row.tolist(), cells.col.tolist(), cells.data.tolist()))
    rest = {name: value for name, value in problem.items() if name != "costs"}
    return {**rest, "rows": cells.shape[0], "columns": cells.shape[1], "entries": entries}


def _cells(costs: Any) -> int:
    return int(costs.size) if _is_sparse(costs) or _is(costs, "numpy", "ndarray") else 0


def _plain(value: Any) -> object:
    if isinstance(value, timedelta):
        return f"{value.total_seconds():f}s"
    if _is(value, "pandas", "DataFrame"):
        return value.to_numpy().tolist()
    if hasattr(value, "tolist"):
        return value.tolist()
    if hasattr(value, "__float__"):  # as a database's Decimal
        return float(value)
    raise TypeError(f"a problem cannot hold a {type(value).__name__}")


def _is(value: object, module: str, kind: str) -> bool:
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], kind))


def _is_sparse(value: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(value))

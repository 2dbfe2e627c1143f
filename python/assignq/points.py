"""Reads the titles of frames of points, as the server reads those of files."""

import re
import warnings
from dataclasses import dataclass
from typing import Any

from .results import JSON

DEGREES = ["latitude", "longitude"]
DEGREE_WORDS = (
    {"lat", "latitude", "latitud", "latitudine", "breite", "breitengrad"},
    {"lon", "lng", "long", "longitude", "longitud", "longitudine", "länge", "längengrad"},
)


@dataclass
class _Side:
    field: str
    frame: Any
    titles: list[str]

    def keep(self, columns: list[int]) -> None:
        self.frame, self.titles = self.frame.iloc[:, columns], [self.titles[column] for column in columns]


def align_frames(problem: JSON, fields: list[str], default_metric: object) -> None:
    """Puts the coordinates of the frames in `fields` in one order, and lets titles of degrees choose the metric."""
    # The numbers that pandas gives to untitled columns say nothing.
    sides = [_Side(field, problem[field], [str(title).strip().casefold() for title in problem[field].columns])
             for field in fields if not all(isinstance(title, int) for title in problem[field].columns)]
    metric = problem.get("metric", default_metric)
    for side in sides:
        if degrees := _find_degrees(side.frame.columns):
            side.titles[degrees[0]], side.titles[degrees[1]] = DEGREES
            if metric in (None, "haversine"):
                side.keep(degrees)
                metric = problem["metric"] = "haversine"
    if metric == "haversine":
        for side in sides:
            _put_north_first(side)
        if len(sides) == 1:
            warnings.warn(f"only {sides[0].field} has titles, so the other points are read as latitude and then longitude",
                          stacklevel=4)
    if len(sides) == 2:
        _match(*sides)
    problem.update({side.field: side.frame for side in sides})


def _words(title: object) -> list[str]:
    """Splits "pickupLat (deg)" into pickup and lat."""
    main = re.split(r"(?<=.)[(\[]", str(title))[0]
    return [word.removesuffix("s") for word in re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", main).lower())]


def _find_degrees(titles: Any) -> list[int]:
    """Returns the columns of latitude and longitude if there is one of each, and otherwise none."""
    north, east = ([column for column, words in enumerate(map(_words, titles)) if len(words) <= 3 and known.intersection(words)]
                   for known in DEGREE_WORDS)
    return north + east if len(north) == len(east) == 1 and north != east else []


def _put_north_first(side: _Side) -> None:
    """As on a map, y is the latitude."""
    if side.titles == ["x", "y"]:
        side.keep([1, 0])
    if side.titles not in (DEGREES, ["y", "x"]):
        raise ValueError(f"haversine needs one latitude and one longitude, but {side.field} has {list(side.frame.columns)}")
    side.titles = DEGREES


def _match(rows: _Side, columns: _Side) -> None:
    if rows.titles == columns.titles:
        return
    if sorted(rows.titles) != sorted(columns.titles) or len(set(rows.titles)) < len(rows.titles):
        raise ValueError(f"the coordinates differ: {rows.field} has {list(rows.frame.columns)}, but {columns.field} has "
                         f"{list(columns.frame.columns)}; rename them, or pass arrays to pair them in order")
    columns.keep([columns.titles.index(title) for title in rows.titles])

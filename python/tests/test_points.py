"""The titles of frames of points. No server is needed."""

import pandas as pd
import pytest

from assignq.encoding import as_problem


def point(**coordinates: object) -> pd.DataFrame:
    return pd.DataFrame([coordinates])


@pytest.mark.parametrize("rows, columns, metric, expected", [
    (point(lon=2, lat=1), point(Latitude=3, lng=4), None, ([1, 2], [3, 4], "haversine")),
    (point(pickupLon=2, load=9, pickupLat=1), point(drop_lon=4, drop_lat=3), None, ([1, 2], [3, 4], "haversine")),
    (point(x=2, y=1), point(lon=4, lat=3), None, ([1, 2], [3, 4], "haversine")),
    (point(x=2, y=1), point(y=3, x=4), "haversine", ([1, 2], [3, 4], "haversine")),
    (point(lon=1, lat=2), point(latitude=4, longitude=3), "manhattan", ([1, 2], [3, 4], "manhattan")),
    (point(age=1, pay=2), point(Pay=4, Age=3), None, ([1, 2], [3, 4], None)),
    (point(b=1, a=2), pd.DataFrame([[3, 4]]), None, ([1, 2], [3, 4], None)),
])
def test_titles_order_the_coordinates_and_choose_the_metric(rows, columns, metric, expected) -> None:
    problem = as_problem(None, {"row_points": rows, "column_points": columns, "metric": metric})
    assert (problem["row_points"].iloc[0].tolist(), problem["column_points"].iloc[0].tolist(), problem.get("metric")) == expected


@pytest.mark.parametrize("rows, columns", [
    (point(a=1, b=2), point(a=1, c=2)), (point(a=1, b=2), point(c=1, d=2)), (point(a=1), point(a=1, b=2)),
    (point(lat=1, lon=2), point(a=1, b=2)),
])
def test_titles_that_do_not_match_are_refused(rows, columns) -> None:
    with pytest.raises(ValueError, match="column_points has"):
        as_problem(None, {"row_points": rows, "column_points": columns})


def test_an_untitled_side_beside_degrees_gets_a_warning() -> None:
    with pytest.warns(UserWarning, match="latitude and then longitude"):
        assert as_problem(None, {"row_points": point(lon=2, lat=1), "column_points": [[3, 4]]})["metric"] == "haversine"


def test_titles_do_not_override_the_metric_of_a_batch() -> None:
    places = point(lat=1, lon=2)
    assert "metric" not in as_problem({"row_points": places, "column_points": places}, {}, "manhattan")
